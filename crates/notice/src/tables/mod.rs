//! Finds each amount in a notice, with all that its row, its column and its headings say of it.

mod columns;
mod row;
mod sentences;

use std::borrow::Cow;

use columns::Columns;
use gas_tariff_model::Error;
use row::NoticeRow;
pub(super) use sentences::gst_of;

use super::amount::Amount;
use super::clues::{BlockRange, Facts, TextPosition, Vocabulary};
use super::error::NoticeError;
use super::source::{Alignment, Cell, TextLine};
use super::words::is_prose;

const MOST_AMOUNTS: usize = 5000;
/// A heading further than this above a table is not its own.
const NEAR_LINES: usize = 12;
/// A year or a zone is forgotten after this many lines with no rates.
const FAR_LINES: usize = 60;

/// One amount and what the notice says about it, or a blank where a block's amount should be.
#[derive(Debug, Clone, Default)]
pub(super) struct Interpretation {
    /// Counts the tables. One that goes on over a page or a subheading is the same table.
    pub table: usize,
    /// Tells apart the runs of blocks in a table: its column or, if blocks run across, its row.
    pub lane: usize,
    /// The position of its line.
    pub line: usize,
    pub place: String,
    /// Its row's label, its column's header and its cell.
    pub words: String,
    /// What its charge or service is called.
    pub label: String,
    pub rate: Option<Amount>,
    pub base: Option<Amount>,
    /// The limit that "+ $0.79/GJ over 125" repeats.
    pub base_range: Option<BlockRange>,
    /// What its cell and its row say.
    pub own: Facts,
    /// Those, and what its column says.
    pub near: Facts,
    /// Those, and what the headings say.
    pub all: Facts,
    /// True if its tariff is only the last that was named, some way above.
    pub is_tariff_carried: bool,
    pub is_in_sentence: bool,
    pub doubt: Option<&'static str>,
}

struct TableReader<'a> {
    vocabulary: &'a Vocabulary<'a>,
    /// The facts from earlier headings and rows that still apply.
    context: Facts,
    is_tariff_carried: bool,
    /// Whether the GST basis was marked on one tariff or zone, and so does not pass to the next.
    is_gst_its_own: bool,
    /// The columns of the last table that had rates.
    columns: Option<Columns>,
    /// The lines above the last table whose columns were zones.
    header: Vec<TextLine>,
    table: usize,
    interpretations: Vec<Interpretation>,
}

/// Whether a line is a caption, a header or a subheading, or a sentence that introduces a table.
fn is_heading(line: &TextLine) -> bool {
    let [only] = &line.cells[..] else { return !line.cells.iter().any(|cell| is_prose(&cell.text)) };
    let text = &only.text;
    let count = text.split(' ').count();
    let introduces = text.ends_with(':') || text.contains(" below") || text.contains(" following ");
    let is_fragment = text.starts_with(char::is_lowercase) && (count > 4 || text.ends_with('.'));
    let is_bullet = text.starts_with("- ") && count > 5;
    introduces && count <= 30 || !(is_prose(text) || is_fragment || is_bullet)
}

impl TableReader<'_> {
    /// Reads a run of rows under the lines above it. It gives false if they hold no rates.
    fn read(&mut self, above: &[TextLine], rows: &[NoticeRow], notes: &[TextLine]) -> bool {
        let (far, near) = above.split_at(above.len().saturating_sub(NEAR_LINES));

        let (mut found, headings) = Columns::find(self.vocabulary, near, rows);
        if found.have_zones() {
            self.header = near.to_vec();
        } else if near.len() == 1
            && self.columns.as_ref().is_some_and(|old| old.have_zones() && old.all.len() < found.all.len())
        {
            // Cells were merged across columns in the rows above, and are not in these.
            found = Columns::find(self.vocabulary, &self.header, rows).0;
        }
        if above.iter().any(|line| line.starts_sheet) {
            (self.context.rates_year, self.context.zones, self.columns) = (None, None, None);
        }
        let facts_of = |text: &str| self.vocabulary.facts(text, TextPosition::Heading);
        let narrowed = |wider: Facts, facts: Facts| facts.or(&wider);
        let heading_facts: Vec<_> = headings.iter().map(|text| facts_of(text)).collect();
        let marks_one_table = heading_facts.iter().any(|facts| {
            facts.gst.is_some() && (facts.tariff.is_some() || facts.zones.is_some() || facts.is_service)
        });
        let stated = heading_facts.into_iter().fold(Facts::default(), narrowed);
        let distant = far.iter().filter(|line| is_heading(line)).map(|line| facts_of(&line.text()));
        let distant = distant.fold(Facts::default(), narrowed);

        let has_caption = headings.iter().any(|text| is_caption(text));
        let is_new = stated.tariff.is_some() && stated.tariff != self.context.tariff
            || stated.zones.is_some() && stated.zones != self.context.zones
            || stated.is_service && !self.context.is_service
            || has_caption;
        let may_go_on = far.is_empty() && !has_caption && !(is_new && stated.gst.is_some());
        let earlier = self.columns.as_ref().filter(|earlier| may_go_on && found.go_on_from(earlier, is_new));
        let goes_on = earlier.is_some() && !is_new;
        let columns = earlier.map_or(found.clone(), |earlier| earlier.moved_to(&found));

        let mut kept = if goes_on { self.context.clone() } else { self.context.identity() };
        kept.gst.take_if(|_| is_new && self.is_gst_its_own);
        let is_gst_its_own = marks_one_table || !is_new && self.is_gst_its_own;
        let mut wider =
            Facts { tariff: distant.tariff.clone(), gst: distant.gst, ..Facts::default() }.or(&kept);
        if above.len() > FAR_LINES {
            (wider.rates_year, wider.zones) = (None, None);
        } else {
            wider.rates_year = distant.rates_year.or(wider.rates_year);
        }
        wider.gst = sentences::gst_of(notes, false).or(wider.gst);
        if columns.have_zones() {
            wider.zones = None;
        }
        let mut context = stated.clone().or(&wider);
        let mut is_tariff_carried = stated.tariff.is_none() && (!goes_on || self.is_tariff_carried);
        let table = self.table + usize::from(!goes_on);
        let mut interpretations = Vec::new();
        for row in rows {
            let (label, facts) = row.label(self.vocabulary, &columns);
            // A tariff or a zone in a cell that is merged down a column is printed only on its first row.
            if facts.tariff.is_some() && facts.tariff != context.tariff && !is_tariff_carried {
                context.zones = stated.zones.clone();
            }
            is_tariff_carried &= facts.tariff.is_none();
            context = Facts {
                season: facts.season.clone().filter(|_| facts.range.is_some()),
                gst: None,
                rates_year: None,
                ..facts.identity()
            }
            .or(&context);
            let of_row = row.interpretations(self.vocabulary, &columns, &label, &facts).into_iter();
            interpretations.extend(of_row.map(|one| Interpretation {
                table,
                is_tariff_carried: is_tariff_carried && one.near.tariff.is_none(),
                all: one.near.clone().or(&context),
                ..one
            }));
        }
        let is_rate = |one: &Interpretation| {
            one.rate.is_some_and(|rate| {
                rate.has_dollar
                    || one.all.describe_a_charge()
                    || one.all.is_service
                    || one.all.in_cents.is_some()
            })
        };
        if !interpretations.iter().any(is_rate) {
            return false;
        }
        if columns.have_zones() {
            context.zones = None;
        }
        // A table of costs or forecasts says nothing of the year of the next.
        if !interpretations.iter().any(|one| {
            one.rate.is_some_and(|rate| rate.has_dollar)
                || one.own.describe_a_charge()
                || one.near.range.is_some()
        }) {
            context.rates_year = self.context.rates_year;
        }
        (self.context, self.is_tariff_carried, self.columns, self.table) =
            (context, is_tariff_carried, Some(columns), table);
        self.is_gst_its_own = is_gst_its_own;
        self.interpretations.extend(interpretations);
        true
    }
}

fn is_caption(text: &str) -> bool {
    let text = text.to_lowercase();
    text.starts_with("table ") && !text.contains("cont")
}

/// The cells of some lines that start on one side of a place across the page.
fn side_of(lines: &[TextLine], is_on_side: impl Fn(&Cell) -> bool) -> Vec<TextLine> {
    let side = |line: &TextLine| TextLine {
        cells: line.cells.iter().filter(|cell| is_on_side(cell)).cloned().collect(),
        ..line.clone()
    };
    lines.iter().map(side).collect()
}

impl TableReader<'_> {
    /// Reads a run of rows, which starts on line `first`, as one table or as two that stand side by side.
    fn read_run(&mut self, above: &[TextLine], run: &[TextLine], first: usize, notes: &[TextLine]) -> bool {
        let rows = |lines: &[TextLine]| -> Vec<NoticeRow> {
            let numbered = (first..).zip(lines).filter(|(_, line)| !line.cells.is_empty());
            numbered.map(|(at, line)| NoticeRow::of(at, line)).collect()
        };
        let whole = rows(run);
        let gutters = whole
            .iter()
            .filter(|row| row.alignment == Alignment::Exact)
            .filter_map(|row| row.second_label(self.vocabulary));
        let gutters: Vec<f32> = gutters.collect();
        let Some(gutter) = gutters.iter().copied().reduce(f32::min).filter(|_| gutters.len() > 1) else {
            return self.read(above, &whole, notes);
        };
        let mut has_rates = false;
        for is_left in [true, false] {
            let side = |lines| side_of(lines, |cell| (cell.span.left < gutter - 4.0) == is_left);
            let mut above = side(above);
            above.retain(|line| !line.cells.is_empty());
            self.columns = None;
            has_rates |= self.read(&above, &rows(&side(run)), notes);
        }
        has_rates
    }
}

/// `context` is what is known before the first line.
pub(super) fn interpretations(
    vocabulary: &Vocabulary<'_>,
    lines: &[TextLine],
    context: Facts,
) -> Result<Vec<Interpretation>, Error> {
    let mut reader = TableReader {
        vocabulary,
        context,
        is_tariff_carried: true,
        is_gst_its_own: false,
        columns: None,
        header: Vec::new(),
        table: 0,
        interpretations: Vec::new(),
    };
    let mut is_row: Vec<_> =
        (0..lines.len()).map(|at| row::has_amounts(&lines[at]) && !row::is_page_number(lines, at)).collect();
    for at in 1..lines.len() {
        is_row[at] = is_row[at] || is_row[at - 1] && row::is_blank_block(vocabulary, &lines[at]);
    }
    let run_end = |from: usize, of_rows: bool| {
        (from..lines.len()).find(|&at| is_row[at] != of_rows).unwrap_or(lines.len())
    };
    let captions: Vec<_> = (0..lines.len()).filter(|&at| is_caption(&lines[at].text())).collect();
    let is_first_below =
        captions.first().is_some_and(|&at| lines[at].text().split([' ', ':', '.']).nth(1) == Some("1"));
    let is_last_below = captions.last().is_some_and(|&last| !is_row[last..].contains(&true));
    let are_captions_below =
        captions.iter().all(|&at| at > 0 && is_row[at - 1]) && (is_first_below || is_last_below);
    let (mut above, mut first) = (0, run_end(0, false));
    while first < lines.len() {
        let end = run_end(first, true);
        let next = run_end(end, false);
        // A lone line that only looks like a row, such as a page's foot, leaves the
        // headings above it in force.
        let mut headings = Cow::from(&lines[above..first]);
        if are_captions_below {
            let own = lines.get(end).filter(|line| is_caption(&line.text()));
            headings = own
                .into_iter()
                .chain(headings.iter().filter(|line| !is_caption(&line.text())))
                .cloned()
                .collect();
        }
        let has_rates = reader.read_run(&headings, &lines[first..end], first, &lines[end..next]);
        if has_rates || end - first > 1 || end - above > NEAR_LINES * 20 {
            above = end;
            reader.columns.take_if(|_| !has_rates);
        }
        if reader.interpretations.len() > MOST_AMOUNTS {
            return Err(NoticeError::TooLong { limit: MOST_AMOUNTS, of: "amounts" }.into());
        }
        first = next;
    }
    let mut interpretations = reader.interpretations;
    let (in_cents, of_services) = (sentences::in_cents(lines), gst_of(lines, true));
    for interpretation in &mut interpretations {
        interpretation.all.in_cents = interpretation.all.in_cents.or(in_cents);
        if !interpretation.near.describe_a_charge() {
            interpretation.all.gst = interpretation.near.gst.or(of_services).or(interpretation.all.gst);
        }
    }
    interpretations
        .extend(sentences::interpretations(vocabulary, lines, &is_row).into_iter().take(MOST_AMOUNTS));
    Ok(interpretations)
}
