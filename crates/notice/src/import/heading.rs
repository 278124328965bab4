//! The draft's network, dates and status.

use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Period, TariffYear};
use gas_tariff_pricing::catalogue::Rates;

use super::RateMatcher;
use crate::clues::RatesYear;
use crate::draft::Draft;

impl RateMatcher<'_> {
    fn period(&mut self, rates_year: Option<RatesYear>) -> Period {
        let (import, guide) = (self.import, self.guide);
        let line = self
            .series
            .iter()
            .find(|series| self.is_recognised(series) && !series.is_of_other_year)
            .map_or(0, |series| series.first.line);
        let found = self.details.dates(rates_year, line);
        let next = guide
            .map(|guide| guide.to.add_days(1))
            .filter(|&next| Period::months_from(next, 12).to >= import.today);
        let this_year = guide.map_or(TariffYear::financial(import.today).period().from, |guide| {
            import.today.last_anniversary_of(guide.from)
        });
        let from = import.from.or(found.as_ref().map(|found| found.from));
        let from = from.or(import.to.map(|to| to.add_days(1).add_months(-12))).or(next).unwrap_or(this_year);
        let stated_end = found
            .as_ref()
            .and_then(|found| found.to)
            .filter(|&to| Period { from, to }.days() > 0 && to <= Period::months_from(from, 13).to);
        let year_start =
            |from: Date| guide.map_or(from, |guide| from.last_anniversary_of(guide.to.add_days(1)));
        let period = Period {
            from,
            to: import.to.or(stated_end).unwrap_or(Period::months_from(year_start(from), 12).to),
        };

        let (doubts, remarks) = (&mut self.review.doubts, &mut self.review.remarks);
        let has_end = import.to.or(stated_end).is_some();
        match found {
            None if import.from.is_none() => {
                doubts.push(format!("The notice gives no dates. {period} is a guess."))
            }
            Some(found) if import.from.is_none() && !found.others.is_empty() => {
                let others = listed(found.others.iter().take(4).map(|other| other.long()), "and");
                doubts.push(format!(
                    "We assume that the rates are for {period}, but the notice also mentions rates from \
                     {others}."
                ));
            }
            _ if import.from.is_none()
                && year_start(from) != from
                && !self.details.starts().contains(&from) =>
            {
                doubts.push(format!(
                    "We assume that the rates are for {period}, but the earlier schedule's year starts on a \
                     different day."
                ));
            }
            _ if !has_end && guide.is_none() && !matches!((from.day(), from.month()), (1, 1 | 7)) => {
                doubts.push(format!(
                    "No last day is given, and the first is not 1 January or 1 July. {period} is a guess."
                ));
            }
            _ if !has_end && year_start(from) != from => {
                doubts.push(format!(
                    "The rates start part-way through a year, so we assume that they end with that year: \
                     {period}."
                ));
            }
            _ if !has_end => remarks
                .push(format!("No last day is given, so we assume that the rates run for a year: {period}.")),
            _ => remarks.push(format!("The rates are for {period}.")),
        }
        period
    }

    pub(super) fn start_draft(&mut self, rates_year: Option<RatesYear>) {
        let period = self.period(rates_year);
        self.years_since = self.guide.map_or(0, |guide| period.from.year() - guide.to.year());
        let mut draft = self.guide.map_or_else(Draft::default, |guide| Draft::next_from(guide, period));
        draft.network.clone_from(&self.import.network);
        (draft.from, draft.to) = (period.from.to_string(), period.to.to_string());
        draft.title.clone_from(&self.import.title);
        let status = self.details.status();
        draft.status = status.word().into();
        if status.is_provisional() {
            self.review
                .remarks
                .push("The notice reads as a proposal, so the rates are marked as proposed.".into());
        }
        self.review.remarks.push(match self.guide {
            Some(guide) => format!("The rates are matched with those of {}.", guide.title()),
            None => "There was no earlier schedule to check the rates against.".into(),
        });
        draft.tariffs.clear();
        self.review.draft = draft;
    }

    /// Doubts a notice that names another distributor, and never this one.
    pub(super) fn check_distributor(&mut self, rates: &Rates) {
        let named = self.details.networks(rates);
        let own =
            rates.catalogue.network(&self.import.network).map_or(&self.import.network, |network| &network.id);
        let own_name = rates.network_name(own);
        if let Some(other) = named.first().map(|id| rates.network_name(id))
            && (self.guide.is_some() || rates.catalogue.network(own).is_ok())
            && !named.iter().any(|id| own_name.starts_with(rates.network_name(id)))
        {
            self.review.doubts.insert(
                0,
                format!("The notice names {other}, and not {own_name}. Check that it is the right notice."),
            );
        }
    }
}
