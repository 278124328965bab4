//! Chooses among what a notice prints more than once: for two years, on both GST bases, or in two places.

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::text::{dollars, listed};
use gas_tariff_model::value::{Date, Decimal, Exact, Period, TariffYear, distinct};

use super::RateMatcher;
use crate::clues::RatesYear;
use crate::series::{ParsedRate, Series};
use crate::source::TextLine;
use crate::tables::gst_of;

fn name_of(rates_year: RatesYear) -> String {
    match rates_year {
        RatesYear::Old => "the current ones".into(),
        RatesYear::New => "the new ones".into(),
        RatesYear::From(from) if (from.day(), from.month()) == (1, 7) => {
            format!("those of {}", TariffYear::financial(from))
        }
        RatesYear::From(from) => format!("those from {}", from.long()),
    }
}

/// One in the last printed place.
fn last_place(rate: Decimal) -> Exact {
    Decimal::new(1, rate.scale()).into()
}

impl RateMatcher<'_> {
    /// Keeps the series of one year, and gives that year.
    pub(super) fn choose_year(&mut self) -> Option<RatesYear> {
        let recognised: Vec<_> = self.series.iter().filter(|series| self.is_recognised(series)).collect();
        let rows_of = |rates_year: RatesYear| -> usize {
            recognised
                .iter()
                .filter(|series| series.facts().rates_year == Some(rates_year))
                .map(|series| series.rows.len())
                .sum()
        };
        let all = distinct(recognised.iter().filter_map(|series| series.facts().rates_year));
        let undated: usize = recognised
            .iter()
            .filter(|series| series.facts().rates_year.is_none())
            .map(|series| series.rows.len())
            .sum();
        let most = all.iter().map(|&rates_year| rows_of(rates_year)).max()?;
        // A year with few rates is that of some other table.
        let mut rates_years: Vec<_> =
            all.iter().copied().filter(|&rates_year| rows_of(rates_year) * 2 >= most).collect();
        rates_years.sort();
        let holds = |year: &RatesYear, date| match *year {
            RatesYear::From(from) => Period::months_from(from, 12).contains(date),
            _ => false,
        };
        let asked = self
            .import
            .from
            .and_then(|date| all.iter().copied().filter(|rates_year| holds(rates_year, date)).max());
        let starts = self.details.starts();
        let announced = rates_years
            .iter()
            .copied()
            .rfind(|rates_year| starts.iter().any(|&start| holds(rates_year, start)));
        let chosen = asked.or(announced.filter(|_| rates_years.len() > 2)).or(rates_years.last().copied())?;
        // Rates that are dated before the notice's own start are the old ones, if others have no date.
        let is_past = |&start: &Date| match chosen {
            RatesYear::From(from) => start > Period::months_from(from, 12).to,
            _ => false,
        };
        if asked.is_none() && undated * 2 >= most && (chosen == RatesYear::Old || starts.iter().any(is_past))
        {
            self.series.retain(|series| series.facts().rates_year.is_none());
            self.review
                .remarks
                .push(format!("The notice also has older rates, {}, which are left out.", name_of(chosen)));
            return None;
        }
        if rates_years.len() > 1 {
            let others = listed(
                rates_years
                    .iter()
                    .filter(|&&rates_year| rates_year != chosen)
                    .map(|&rates_year| name_of(rates_year)),
                "or",
            );
            let text = format!(
                "The notice has rates for more than one year. These are {}, and not {others}.",
                name_of(chosen)
            );
            let is_sure = asked.is_some() || rates_years.len() == 2 || announced.is_some();
            if is_sure { &mut self.review.remarks } else { &mut self.review.doubts }.push(text);
        }
        // A table for another year is kept, to be reported, unless this year has one like it.
        let lines: Vec<_> = self
            .series
            .iter()
            .filter(|series| series.facts().rates_year == Some(chosen))
            .map(|series| series.first.line)
            .collect();
        for series in &mut self.series {
            let is_other = series.facts().rates_year.is_some_and(|rates_year| rates_year != chosen);
            series.is_of_other_year = is_other;
            if is_other
                && (lines.contains(&series.first.line)
                    || series.facts().rates_year.is_some_and(|rates_year| rates_years.contains(&rates_year)))
            {
                series.rows.clear();
            }
        }
        self.series.retain(|series| !series.rows.is_empty());
        Some(chosen).filter(|_| asked.is_some() || most * 2 >= undated)
    }

    /// This year's series that are marked with a basis, or with none.
    fn marked(&self, basis: Option<GstBasis>) -> impl Iterator<Item = &Series> {
        let is_wanted = |series: &&Series| self.is_recognised(series) && !series.is_of_other_year;
        self.series.iter().filter(is_wanted).filter(move |series| series.facts().gst == basis)
    }

    /// The basis that most series are marked with, if any are.
    fn typical_basis(&self) -> Option<GstBasis> {
        let count = |basis| self.marked(Some(basis)).count();
        let (excluded, included) = (count(GstBasis::Excluded), count(GstBasis::Included));
        let typical = if included > excluded { GstBasis::Included } else { GstBasis::Excluded };
        (excluded + included > 0).then_some(typical)
    }

    /// A table's own mark comes first, then a sentence about the whole notice, and then the other tables'.
    pub(super) fn choose_basis(&mut self, lines: &[TextLine]) {
        let whole = gst_of(lines, false);
        if let Some(typical) =
            self.typical_basis().filter(|&typical| typical != whole.unwrap_or(GstBasis::Excluded))
            && self.marked(None).any(|series| !series.first.is_in_sentence)
        {
            self.review.doubts.push(format!(
                "Only some tables are marked as {}. The others are treated as {}.",
                typical.phrase(),
                whole.unwrap_or(typical).phrase()
            ));
            for series in &mut self.series {
                series.first.all.gst = series.facts().gst.or(whole);
            }
        }
        let has_both = [GstBasis::Excluded, GstBasis::Included]
            .into_iter()
            .all(|basis| self.marked(Some(basis)).next().is_some());
        let stated = self.typical_basis().or(whole);
        let assumed = self.guide.map_or(GstBasis::Excluded, |guide| guide.gst);
        self.basis = self.import.gst.or(stated).unwrap_or(assumed);
        // An overruled basis is what the tables are taken to be on, unless they have it too.
        self.printed_basis = if has_both { self.basis } else { stated.unwrap_or(self.basis) };
        let basis = self.basis.phrase();
        match stated {
            None if self.import.gst.is_none() => {
                self.review.doubts.push(format!(
                    "The notice does not say clearly whether its rates include GST. \
                    They are treated as {basis}."
                ));
            }
            Some(stated) if self.printed_basis != self.basis => {
                self.review.is_gst_overridden = true;
                self.review.remarks.push(format!(
                    "The notice shows its rates as {}. They are treated as {basis}, as you asked.",
                    stated.phrase()
                ));
            }
            _ => self.review.remarks.push(format!("The rates are treated as {basis}.")),
        }
        self.review.draft.gst = if self.basis == GstBasis::Included { "included" } else { "excluded" }.into();
    }

    fn basis_of(&self, series: &Series) -> GstBasis {
        series.facts().gst.unwrap_or(self.printed_basis)
    }

    /// The best of some series that could each be one charge, checked against the others.
    /// Greater ranks are better.
    pub(super) fn best_of<R: Ord>(
        &mut self,
        candidates: &[usize],
        rank: impl Fn(&Series) -> R,
    ) -> Option<Series> {
        let score = |at: usize| {
            let series = &self.series[at];
            let is_among_blocks =
                self.series.iter().any(|other| other.has_limits && other.first.table == series.first.table);
            let is_in_money =
                series.first.near.in_cents.is_some() || series.first.near.is_fixed || series.has_blocks;
            (!series.first.is_in_sentence, rank(series), is_among_blocks, is_in_money)
        };
        let best = candidates.iter().map(|&at| score(at)).max()?;
        let equals: Vec<_> = candidates.iter().copied().filter(|&at| score(at) == best).collect();
        let at = *equals
            .iter()
            .find(|&&at| self.basis_of(&self.series[at]) == self.printed_basis)
            .unwrap_or(&equals[0]);
        let mut chosen = self.series[at].clone();
        for &other in equals.iter().filter(|&&other| other != at) {
            self.compare(&mut chosen, &self.series[other]);
        }
        let printed = self.basis_of(&chosen);
        for row in chosen.rows.iter_mut().filter(|_| printed != self.printed_basis) {
            row.rate = row.rate.and_then(|rate| {
                self.vocabulary
                    .reference
                    .restate(rate.into(), printed, self.printed_basis)
                    .round_trimmed(6)
                    .ok()
            });
            (row.base, row.as_decimal) = (Vec::new(), None);
            row.doubts.push(format!(
                "This rate is printed only {}, so it was converted to match the others.",
                printed.phrase()
            ));
        }
        if chosen.first.is_in_sentence && chosen.on != Some(ChargedOn::Overrun) {
            chosen
                .rows
                .iter_mut()
                .for_each(|row| row.doubts.push("This rate comes from a sentence, not from a table.".into()));
        }
        equals.into_iter().for_each(|at| self.is_used[at] = true);
        Some(chosen)
    }

    /// Doubts each rate that another printing of its charge disagrees with.
    fn compare(&self, chosen: &mut Series, other: &Series) {
        let (own_basis, other_basis) = (self.basis_of(chosen), self.basis_of(other));
        for (at, row) in chosen.rows.iter_mut().enumerate() {
            let Some(ParsedRate { rate: Some(theirs), place, .. }) = other.rows.get(at) else { continue };
            let restated = self.vocabulary.reference.restate((*theirs).into(), other_basis, own_basis);
            let slack = |rate| {
                if own_basis == other_basis { Exact::ZERO } else { last_place(rate).max(last_place(*theirs)) }
            };
            if row.rate.is_some_and(|rate| (restated - rate.into()).abs() <= slack(rate)) {
                row.is_damaged &= other.rows[at].is_damaged;
            } else if own_basis == other_basis && chosen.first.line == other.first.line {
                (row.rate, row.base, row.is_damaged) = (None, Vec::new(), false);
                row.doubts =
                    vec!["The row has several amounts, and no header says which one is this rate.".into()];
            } else if row.doubts.len() < 3 {
                let basis = if own_basis == other_basis {
                    String::new()
                } else {
                    format!(" {}", other_basis.phrase())
                };
                row.doubts.push(format!(
                    "The notice also shows {}{basis} for this rate, which does not agree: {place}.",
                    dollars(theirs)
                ));
            }
        }
    }
}
