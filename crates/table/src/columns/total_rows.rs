//! Tells a total that carries dates from a site whose name has the word "total".
//!
//! "Grand total" is one on its face. "July total" or "Bakery Total" is one only if other rows add up to it,
//! which takes a pass of its own. "Total Tools" is a site, unless there are rows for "Tools" that do.

use std::collections::{HashMap, HashSet};

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::words::is_among;
use gas_tariff_model::value::{Decimal, Exact, Period, TariffYear, names};
use gas_tariff_pricing::diagnostics::WarningKind;

use super::clues::period_in;
use super::skip::RowKind;
use super::{Layout, Role, Row, Run, Table};
use crate::cell::{Figure, month_of};

const SURE_WORDS: &str = "totals subtotal subtotals grandtotal";
/// What is totalled, where no site would be called so.
const SURE_SUBJECTS: &str = "all allsites sites site usage consumption gj mj charges billed invoice \
    year period quarter month annual quarterly monthly overall q1 q2 q3 q4 ytd todate";
/// Words that join "total" to what is totalled.
const JOINING_WORDS: &str = "for of all the";
const MOST_WARNINGS: usize = 5;

/// A cell that reads like a total's label, with what it says is totalled.
#[derive(Clone, Copy)]
enum Label<'a> {
    /// "Grand total" or "July total", which a site is hardly ever called.
    Sure,
    /// "Total", which is also a company.
    Bare,
    /// "Bakery Total" or "Total for Bakery", which is more often a total than not.
    Likely(&'a str),
    /// "Total Bakery" or "Total Tools", which is more often a site.
    Unlikely(&'a str),
}

fn says_total(text: &str) -> bool {
    names::same(text, "total") || is_among(text, SURE_WORDS)
}

/// As in "Sum", "July total" or "Total (GJ)", in a row with no dates. "Dim Sum" is a restaurant.
pub(super) fn is_undated_total(cell: &str) -> bool {
    let label = cell.split_once([':', '(']).map_or(cell, |(label, _)| label);
    says_total(label) || names::same(label, "sum") || cell.rsplit(' ').next().is_some_and(says_total)
}

/// As in "GST", "Total inc GST" or "Amount due", under an invoice's rows.
pub(super) fn is_invoice_footer(cell: &str) -> bool {
    const SUMS: &str = "total subtotal gst tax amount balance";
    const OTHERS: &str = "inc incl including inclusive ex excl excluding exclusive plus add before of this \
        the due payable owing now to pay invoice net gross grand sub charges current new previous opening \
        closing brought carried forward aud";
    let words = || cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words().any(|word| is_among(word, SUMS))
        && words().all(|word| is_among(word, SUMS) || is_among(word, OTHERS))
}

impl<'a> Label<'a> {
    /// This is asked of every row, and is quick to say no.
    #[inline]
    fn of(cell: &'a str) -> Option<Self> {
        let bytes = cell.as_bytes();
        if matches!(bytes, [] | [b'0'..=b'9', .., b'0'..=b'9']) {
            return None;
        }
        let has_word = bytes.windows(5).any(|five| five.eq_ignore_ascii_case(b"total"));
        if has_word { Self::with_word(trim(cell)) } else { Self::in_other_words(cell) }
    }

    /// What pivot tables and reports write in place of "total".
    #[inline]
    fn in_other_words(cell: &'a str) -> Option<Self> {
        let is = |text: &str, word: &str| text.eq_ignore_ascii_case(word);
        if ["all sites", "ytd", "year to date"].iter().any(|words| is(cell, words)) {
            return Some(Self::Sure);
        } else if is(cell, "sum") {
            return Some(Self::Bare);
        }
        let summed = cell.split_at_checked(7).filter(|(start, _)| is(start, "sum of ")).map(|(_, rest)| rest);
        let result = cell
            .split_at_checked(cell.len().checked_sub(7)?)
            .filter(|(_, end)| is(end, " result"))
            .map(|(rest, _)| rest);
        summed.or(result).map(Self::of_subject)
    }

    fn with_word(cell: &'a str) -> Option<Self> {
        if says_total(cell) {
            return Some(if cell.eq_ignore_ascii_case("total") { Self::Bare } else { Self::Sure });
        }
        // The end is tried first, as "Total Tools Total" is the total of a site called Total Tools.
        let cuts = || cell.match_indices([' ', ':', '(']).map(|(at, _)| cell.split_at(at));
        if let Some((subject, word)) = cuts().rev().take(3).filter(|(_, word)| says_total(word)).last() {
            return Some(if is_among(word, SURE_WORDS) { Self::Sure } else { Self::of_subject(subject) });
        }
        let (word, rest) = cuts().take(2).filter(|(word, _)| says_total(word)).last()?;
        let mut subject = trim(rest);
        while let Some((_, more)) =
            subject.split_once(' ').filter(|(first, _)| is_among(first, JOINING_WORDS))
        {
            subject = more;
        }
        let is_set_apart = subject != trim(rest) || subject.starts_with([':', '-']) || subject.ends_with(')');
        Some(match Self::of_subject(subject) {
            _ if is_among(word, SURE_WORDS) => Self::Sure,
            Self::Likely(subject) if !is_set_apart => Self::Unlikely(subject),
            label => label,
        })
    }

    fn of_subject(subject: &'a str) -> Self {
        let subject = subject.trim_matches(|c: char| !c.is_alphanumeric());
        let is_month = subject.starts_with(char::is_alphabetic)
            && [subject, &format!("{subject} 2000")].iter().any(|text| month_of(text).is_some());
        let is_sure = is_month || TariffYear::parse(subject).is_some() || is_among(subject, SURE_SUBJECTS);
        if is_sure { Self::Sure } else { Self::Likely(subject) }
    }

    /// "Total Tools" is, until there has been a row for "Tools".
    fn is_likely_a_site(self, by_subject: &HashMap<String, Sum>) -> bool {
        matches!(self, Self::Unlikely(_)) && by_subject.get(&self.subject()).is_none_or(|sum| sum.rows == 0)
    }

    fn subject(self) -> String {
        match self {
            Self::Likely(subject) | Self::Unlikely(subject) => names::folded(subject).collect(),
            Self::Sure | Self::Bare => String::new(),
        }
    }
}

impl<'a> Row<'a> {
    #[inline]
    fn label(&self) -> Option<(Label<'a>, &'a str)> {
        let mut cells = self.layout.label_columns.iter().map(|&at| self.cells.get(at));
        cells.find_map(|cell| Label::of(cell).map(|label| (label, cell)))
    }

    fn has_own(&self, role: Role) -> bool {
        !self.text(role).is_empty() && Label::of(self.text(role)).is_none()
    }

    /// A site called Total has its own MIRN or tariff. With its own MIRN, a site may have almost any name.
    #[inline]
    pub(super) fn data_or_total(&self) -> RowKind {
        match self.label() {
            None => RowKind::Data,
            Some((label, name))
                if says_total(name)
                    && !self.has_own(Role::Mirn)
                    && !(matches!(label, Label::Bare) && self.has_own(Role::Tariff)) =>
            {
                RowKind::Total
            }
            Some(_) if self.layout.total_rows.binary_search(&self.number).is_ok() => RowKind::Total,
            Some(_) => RowKind::NamedLikeTotal,
        }
    }

    /// What a row that is named like a total would be the total of.
    pub(super) fn totalled(&self) -> String {
        self.label().map_or(String::new(), |(label, _)| label.subject())
    }

    /// The first quantity or amount, which a total would add up, and the days that it is for.
    fn summand(&self) -> Summand {
        let is_summed =
            |role: Role| role.adds_up() && !matches!(role, Role::PreviousIndex | Role::CurrentIndex);
        let at = self.layout.columns.iter().position(|column| is_summed(column.role));
        let figure = at.and_then(|at| {
            self.layout.locale.read_number(Role::Gas, Figure::read(self.cell(at)).number).ok()
        });
        Summand { figure, days: period_in(self, self.layout.locale.dates) }
    }
}

#[derive(Clone, Copy)]
struct Summand {
    figure: Option<Decimal>,
    days: Option<Period>,
}

#[derive(Clone, Copy)]
struct Sum {
    rows: u32,
    figure: Exact,
    last_days: Option<Period>,
}

impl Sum {
    const NONE: Self = Self { rows: 0, figure: Exact::ZERO, last_days: None };

    fn add(&mut self, row: Summand) {
        self.rows += 1;
        self.figure += row.figure.map_or(Exact::ZERO, Exact::from);
        self.last_days = row.days;
    }

    /// Whether at least so many rows come to a total, to as many decimals as it has. One row alone must
    /// also be for some of its days.
    fn makes(self, total: Summand, least_rows: u32) -> bool {
        let is_elsewhere = self.rows == 1
            && self.last_days.zip(total.days).is_some_and(|(own, all)| own.overlap(all).is_none());
        self.rows >= least_rows
            && !is_elsewhere
            && total.figure.is_some_and(|figure| self.figure.round(figure.scale()) == Ok(figure))
    }
}

/// A row that is named like a total.
struct Doubtful {
    row: u32,
    name: String,
    own: Summand,
    has_mirn: bool,
    /// Whether the file has dates and this row has none, so that it could not be priced.
    lacks_dates: bool,
    /// The rows since the last total.
    run: Sum,
    above: Sum,
}

impl Table<'_> {
    /// Marks the rows that others add up to. `subjects` are what their names say that they total.
    pub(super) fn find_totals(&mut self, subjects: HashSet<String>, run: &Run<'_>) -> Result<(), Error> {
        let mut by_subject: HashMap<_, _> =
            subjects.into_iter().map(|subject| (subject, Sum::NONE)).collect();
        let (mut since_total, mut all) = (Sum::NONE, Sum::NONE);
        let mut doubtful = Vec::new();
        let mut name = String::new();
        let mut see = |row: &Row<'_>, kind: RowKind| {
            let (label, own) = (row.label(), row.summand());
            if let Some((_, name)) = label.filter(|_| kind == RowKind::NamedLikeTotal) {
                let has_mirn = row.has_own(Role::Mirn);
                let dates = &row.layout.date_columns;
                let lacks_dates = !dates.is_empty() && dates.iter().all(|&at| row.cell(at).is_empty());
                doubtful.push(Doubtful {
                    row: row.number,
                    name: name.into(),
                    own,
                    has_mirn,
                    lacks_dates,
                    run: since_total,
                    above: all,
                });
            }
            let is_site =
                kind.is_data() && label.is_none_or(|(label, _)| label.is_likely_a_site(&by_subject));
            if !is_site {
                since_total = if label.is_some() { Sum::NONE } else { since_total };
                return;
            }
            since_total.add(own);
            all.add(own);
            for &at in &row.layout.label_columns {
                name.clear();
                name.extend(names::folded(row.cell(at)));
                if let Some(sum) = by_subject.get_mut(&name).filter(|_| !name.is_empty()) {
                    sum.add(own);
                }
            }
        };
        self.for_each_chunk(run, |layout, chunk| {
            layout.rows(chunk, &mut see);
            Ok(())
        })?;
        for row in doubtful {
            row.decide(&by_subject, all, &mut self.layout);
        }
        Ok(())
    }
}

impl Doubtful {
    fn decide(&self, by_subject: &HashMap<String, Sum>, all: Sum, layout: &mut Layout) {
        let Some(label) = Label::of(&self.name) else { return };
        let subject = by_subject.get(&label.subject()).filter(|sum| sum.rows > 0);
        let adds_up =
            |least_rows| [self.run, self.above, all].iter().any(|sum| sum.makes(self.own, least_rows));
        let totals_its_subject = subject.is_some_and(|sum| {
            self.own.figure.is_none() || sum.makes(self.own, 1) || self.run.makes(self.own, 1)
        });
        // One row above may well have the same figure as a site.
        let is_total = totals_its_subject
            || match label {
                Label::Sure => adds_up(1) || (self.own.figure.is_none() && all.rows > 0),
                _ if self.lacks_dates => adds_up(1),
                Label::Bare | Label::Likely(_) => !self.has_mirn && adds_up(2),
                Label::Unlikely(_) => false,
            };
        let is_suspect = match label {
            Label::Sure => true,
            _ if self.has_mirn => false,
            Label::Likely(_) => true,
            Label::Bare => adds_up(1),
            Label::Unlikely(_) => adds_up(2) || subject.is_some(),
        };
        if is_total {
            layout.total_rows.push(self.row);
        } else if is_suspect && all.rows > 0 && layout.warnings.len() < MOST_WARNINGS {
            let (row, name) = (layout.row_name(self.row), quoted(&self.name));
            layout.warnings.push(
                WarningKind::FileLayout
                    .says(format!("Row {row} ({name}) is read as a site. If it is a total, remove it.")),
            );
        }
    }
}
