//! The columns of a run of rows, and what their headers say.

use gas_tariff_model::value::distinct;

use super::row::NoticeRow;
use super::{is_caption, is_heading};
use crate::clues::{Facts, TextPosition, Vocabulary};
use crate::source::{Alignment, Cell, Span, TextLine};
use crate::words::{any_phrase, words};

const MOST_COLUMNS: usize = 60;
/// This many subheadings may stand between a header and the first row.
const MOST_SUBHEADINGS: usize = 3;

/// What a column holds, if not rates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ColumnKind {
    Tariffs,
    Zones,
    LowerLimits,
    UpperLimits,
    /// Changes, codes, or the GST by itself.
    Other,
}

fn column_kind(header: &str) -> Option<ColumnKind> {
    const WHOLE: [(ColumnKind, &[&str]); 5] = [
        (ColumnKind::Tariffs, &["reference|network? tariff class|code|name|category?", "customer? class"]),
        (ColumnKind::Zones, &["tariff|pricing|demand? zone|zones|region|area"]),
        (
            ColumnKind::LowerLimits,
            &["block? from|above|over|lower|min|minimum|start limit|bound? gj|mj|tj? day|month|year?"],
        ),
        (
            ColumnKind::UpperLimits,
            &["block? up? to|upper|max|maximum|end limit|bound? gj|mj|tj? day|month|year?"],
        ),
        (
            ColumnKind::Other,
            &["gst amount|component?", "no|number|ref|code|clause|page|note|notes|quantity|revenue"],
        ),
    ];
    let all = words(header);
    let words: Vec<_> = all.iter().filter(|word| word.is_letters() && !word.is("per")).cloned().collect();
    let is_change = |at: usize| words[at].is("change|increase|decrease|difference|movement|variance");
    if (0..words.len().min(3)).any(is_change) || header.contains('%') && !header.contains("GST") {
        return Some(ColumnKind::Other);
    }
    let whole = WHOLE.iter().find(|(_, phrases)| any_phrase(&words, phrases) == Some(words.len()));
    whole
        .map(|&(kind, _)| kind)
        .filter(|&kind| kind == ColumnKind::Other || !all.iter().any(|word| word.is_digits() || word.is("$")))
}

#[derive(Debug, Clone)]
pub(super) struct Column {
    pub span: Span,
    pub header: String,
    pub facts: Facts,
    pub kind: Option<ColumnKind>,
}

#[derive(Debug, Clone)]
pub(super) struct Columns {
    /// Those that have amounts.
    pub all: Vec<Column>,
    /// The headers of the others.
    pub of_labels: Vec<(Span, ColumnKind)>,
    /// False if a row's amounts go to the columns only by their order.
    is_aligned: bool,
}

/// Where the amounts stand, and whether that can be trusted.
fn spans(rows: &[NoticeRow]) -> (Vec<Span>, bool) {
    let mut all: Vec<Span> = rows.iter().flat_map(|row| &row.amounts).map(|(cell, _)| cell.span).collect();
    all.sort_by(|a, b| a.left.total_cmp(&b.left));
    let mut spans: Vec<Span> = Vec::new();
    for span in all {
        match spans.last_mut() {
            Some(last) if last.overlaps(span) => *last = last.with(span),
            _ => spans.push(span),
        }
    }
    let Some(fullest) = rows.iter().max_by_key(|row| row.amounts.len()) else { return (spans, false) };
    let least = rows.iter().map(|row| row.alignment).min();
    let count = fullest.amounts.len();
    let is_aligned = match least {
        Some(Alignment::Exact) => spans.len() >= count,
        Some(Alignment::Loose) => spans.len() == count,
        _ => false,
    };
    if !is_aligned {
        spans = fullest.amounts.iter().map(|(cell, _)| cell.span).collect();
    }
    spans.truncate(MOST_COLUMNS);
    (spans, is_aligned)
}

impl Columns {
    /// The columns of `rows`, and the texts above them that speak for the whole table, from the top down.
    pub fn find(vocabulary: &Vocabulary<'_>, above: &[TextLine], rows: &[NoticeRow]) -> (Self, Vec<String>) {
        let (spans, is_aligned) = spans(rows);
        let blank = |span| Column { span, header: String::new(), facts: Facts::default(), kind: None };
        let mut columns =
            Self { all: spans.into_iter().map(blank).collect(), of_labels: Vec::new(), is_aligned };
        let (mut headings, mut header_lines) = (Vec::new(), Vec::new());
        let (mut is_in_header, mut has_header, mut was_bare) = (true, false, false);
        for (distance, line) in above.iter().rev().enumerate() {
            // Unaligned headers run together, and may then be as long as a sentence.
            is_in_header &= is_heading(line) || distance == 0 && !line.text().ends_with('.');
            let taken =
                if is_in_header && !is_caption(&line.text()) { columns.take_headers(line, rows) } else { 0 };
            header_lines.extend(is_in_header.then(|| line.text()));
            if is_heading(line) {
                // A header that is alone on its line may be centred over the whole table.
                let wide = if taken <= 1 { &line.cells[..] } else { columns.over_labels(line) };
                headings.push(wide.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" "));
            }
            // The header of the labels may be centred between two lines of the others.
            let is_short = line.text().split(' ').count() <= 3 && !was_bare;
            let is_past =
                taken == 0 && is_aligned && if has_header { !is_short } else { distance >= MOST_SUBHEADINGS };
            was_bare = taken == 0;
            is_in_header &= !is_past && !is_caption(&line.text());
            has_header |= taken > 0;
        }
        for column in &mut columns.all {
            let mut cells =
                rows.iter().flat_map(|row| &row.amounts).filter(|(cell, _)| cell.span.overlaps(column.span));
            let has_money = cells.any(|(cell, _)| cell.text.contains(['$', '.']));
            column.kind = column_kind(&column.header)
                .filter(|&kind| kind != ColumnKind::Tariffs && !(kind == ColumnKind::Zones && has_money));
            column.facts = vocabulary.facts(&column.header, TextPosition::Column);
        }
        columns.share_spanning_headers();
        if !columns.are_distinct()
            || columns.have_zones() && columns.rated().any(|column| column.facts.zones.is_none())
        {
            columns.name_in_order(vocabulary, &header_lines);
        }
        columns.name_zones_by_header(vocabulary);
        headings.reverse();
        (columns, headings)
    }

    /// The first cells of a line, which end before the amounts start.
    fn over_labels<'a>(&self, line: &'a TextLine) -> &'a [Cell] {
        let start = self.all.first().map_or(0.0, |first| first.span.left);
        &line.cells[..line.cells.partition_point(|cell| cell.span.right <= start)]
    }

    /// Puts each cell of a line over its columns, and counts those that have any.
    fn take_headers(&mut self, line: &TextLine, rows: &[NoticeRow]) -> usize {
        let labels: Vec<Span> =
            rows.iter().take(20).flat_map(|row| &row.labels).map(|cell| cell.span).collect();
        if line.alignment == Alignment::None || !self.is_aligned {
            return 0;
        }
        let mut taken = 0;
        for cell in line.cells.iter().rev() {
            let mut under: Vec<usize> =
                (0..self.all.len()).filter(|&at| self.all[at].span.overlaps(cell.span)).collect();
            let is_over_label = labels.iter().any(|label| label.overlaps(cell.span));
            if line.cells.len() == 1 && (is_over_label || under.len() > 1) {
                continue;
            }
            if under.is_empty() && is_over_label {
                self.of_labels.extend(column_kind(&cell.text).map(|kind| (cell.span, kind)));
            } else if under.is_empty() && labels.iter().any(|label| label.right <= cell.span.left) {
                under.extend(self.nearest(cell.span, line));
            }
            taken += usize::from(!under.is_empty());
            for at in under {
                self.all[at].header = format!("{} {}", cell.text, self.all[at].header).trim_end().into();
            }
        }
        taken
    }

    /// The column that a header is set beside, as one flush left is beside figures flush right.
    /// A column that has a header of its own on the line takes no other.
    fn nearest(&self, header: Span, line: &TextLine) -> Option<usize> {
        let gap =
            |at: &usize| (self.all[*at].span.left - header.right).max(header.left - self.all[*at].span.right);
        let is_free = |at: &usize| !line.cells.iter().any(|cell| cell.span.overlaps(self.all[*at].span));
        (0..self.all.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(is_free)
    }

    /// A header over several columns is printed over one.
    /// Where the headers under it repeat, they show its reach.
    fn share_spanning_headers(&mut self) {
        let parts: [fn(&Facts) -> Facts; 4] = [
            |facts| Facts { gst: facts.gst, ..Facts::default() },
            |facts| Facts { rates_year: facts.rates_year, ..Facts::default() },
            |facts| Facts { zones: facts.zones.clone(), ..Facts::default() },
            |facts| Facts {
                range: facts.range,
                is_fixed: facts.is_fixed,
                for_each: facts.for_each,
                season: facts.season.clone(),
                ..Facts::default()
            },
        ];
        for part in parts {
            let mut rated: Vec<_> = self.all.iter_mut().filter(|column| column.kind.is_none()).collect();
            let lower: Vec<_> = rated.iter().map(|column| part(&column.facts)).collect();
            let mut starts = vec![0];
            for at in 1..lower.len() {
                starts.extend(lower[starts[starts.len() - 1]..at].contains(&lower[at]).then_some(at));
            }
            if starts.len() < 2 || starts.len() == lower.len() {
                continue;
            }
            starts.push(lower.len());
            for ends in starts.windows(2) {
                let group = &mut rated[ends[0]..ends[1]];
                let shared =
                    group.iter().fold(Facts::default(), |shared, column| shared.or(&column.facts.identity()));
                for column in group {
                    column.facts = column.facts.clone().or(&shared);
                }
            }
        }
    }

    fn rated(&self) -> impl Iterator<Item = &Column> {
        self.all.iter().filter(|column| column.kind.is_none())
    }

    fn are_distinct(&self) -> bool {
        let all: Vec<_> =
            self.rated().map(|column| Facts { words: Vec::new(), ..column.facts.clone() }).collect();
        distinct(&all).len() == all.len() && (all.len() == 1 || !all.contains(&Facts::default()))
    }

    /// Where positions show nothing, the headers' names go to the columns in order, if they fit.
    /// `lines` are from the bottom up.
    fn name_in_order(&mut self, vocabulary: &Vocabulary<'_>, lines: &[String]) {
        for count in 1..=lines.len() {
            let text = lines[..count].iter().rev().map(String::as_str).collect::<Vec<_>>().join(" ");
            let mut named = self.clone();
            let mut rated: Vec<_> = named.all.iter_mut().filter(|column| column.kind.is_none()).collect();
            let mut facts = vec![Facts::default(); rated.len()];
            for sequence in vocabulary.sequences(&text) {
                let Some(reach) = facts.len().checked_div(sequence.len()) else { continue };
                if sequence.len() > 1 && reach * sequence.len() == facts.len() {
                    facts = facts
                        .into_iter()
                        .enumerate()
                        .map(|(at, own)| own.or(&sequence[at / reach]))
                        .collect();
                }
            }
            for (column, facts) in rated.iter_mut().zip(facts) {
                column.header =
                    facts.zones.iter().flatten().chain(&facts.tariff).cloned().collect::<Vec<_>>().join(" ");
                column.facts = facts;
            }
            if named.are_distinct() {
                return *self = named;
            }
        }
    }

    /// Columns that differ only in their words, or stand among zones, are zones that have those names.
    fn name_zones_by_header(&mut self, vocabulary: &Vocabulary<'_>) {
        let names: Vec<_> = self.rated().map(|column| &column.facts.words).collect();
        let are_named = names.len() > 1 && distinct(&names).len() > 1 && !names.contains(&&Vec::new());
        if !self.have_zones() && (self.are_distinct() || !are_named) {
            return;
        }
        for column in
            self.all.iter_mut().filter(|column| column.facts.zones.is_none() && column.kind.is_none())
        {
            let is_name = |word: &&str| !vocabulary.facts(word, TextPosition::Column).words.is_empty();
            let name = column.header.split(' ').filter(is_name).collect::<Vec<_>>().join(" ").to_lowercase();
            column.facts.zones = (!name.is_empty()).then(|| vec![vocabulary.zone_named(&name)]);
        }
    }

    pub fn have_zones(&self) -> bool {
        self.all.iter().any(|column| column.facts.zones.is_some())
    }

    /// Whether these have no headers of their own, and are those of the table before.
    pub fn go_on_from(&self, earlier: &Self, is_new_table: bool) -> bool {
        let has_facts =
            |column: &&Column| Facts { words: Vec::new(), ..column.facts.clone() } != Facts::default();
        let headed = self.all.iter().filter(has_facts).count();
        if self.all.len() == earlier.all.len() {
            let is_repeat = self.all.iter().zip(&earlier.all).all(|(own, old)| own.facts == old.facts);
            return is_repeat
                || headed == 0
                || headed == 1 && self.all.len() > 1 && !is_new_table && !self.have_zones();
        }
        let stands_under_one =
            |own: &Column| earlier.all.iter().filter(|old| old.span.overlaps(own.span)).count() == 1;
        !is_new_table
            && headed == 0
            && self.all.len() < earlier.all.len()
            && (!self.is_aligned || self.all.iter().all(stands_under_one))
    }

    /// The same headers, for rows that may stand elsewhere on another page.
    pub fn moved_to(&self, later: &Self) -> Self {
        let mut moved = Self { is_aligned: later.is_aligned, ..self.clone() };
        if later.all.len() == self.all.len() {
            moved.all.iter_mut().zip(&later.all).for_each(|(column, new)| column.span = new.span);
        }
        moved
    }

    /// The column of each of a row's amounts, unless that cannot be told.
    pub fn positions(&self, row: &NoticeRow) -> Option<Vec<usize>> {
        if row.amounts.len() == self.all.len() {
            return Some((0..self.all.len()).collect());
        }
        let column_of =
            |span| self.all.iter().position(|column| column.span.overlaps(span)).filter(|_| self.is_aligned);
        let positions: Vec<_> =
            row.amounts.iter().map(|(cell, _)| column_of(cell.span)).collect::<Option<_>>()?;
        positions.is_sorted_by(|a, b| a < b).then_some(positions)
    }
}
