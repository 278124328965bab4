//! The gas that the retailer's reads show and that no invoice charges for, with the amount to accrue.

use gas_tariff_bills::output::Rows;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{Date, Gigajoules, Money, Period};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::Pricer;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::request::RequestError;
use gas_tariff_report::{Cell, Section};

use super::Audit;
use super::evidence::portions;
use super::reads::{Read, sum};
use super::right::Right;

const MOST_SHOWN: usize = 20;
const HEADER: [&str; 6] = ["site", "from", "to", "gj", "accrue_ex_gst", "note"];

/// Some days of one site that were read and not billed.
#[derive(Debug)]
pub(super) struct UnbilledPeriod {
    site: String,
    days: Period,
    gas: Gigajoules,
    ex_gst: Option<Money>,
    /// Why it cannot be priced.
    note: Option<String>,
}

#[derive(Debug, Default)]
pub(super) struct Unbilled {
    pub rows: Vec<UnbilledPeriod>,
    /// The first day on which a read may end to be counted.
    since: Option<Date>,
    unpriced: usize,
    ex_gst: Money,
    is_provisional: bool,
}

impl Audit {
    /// Older reads were for older invoices, so only those count that end in or after the month in which
    /// this invoice's first period ends.
    pub(super) fn unbilled(&self, catalogue: &Catalogue) -> Unbilled {
        let (evidence, mut pricer) = (&self.evidence, Pricer::with_daily_overruns_only(catalogue));
        let since = self.ledger.turnover.first_end.map(Date::first_of_month);
        let mut unbilled = Unbilled { since, ..Unbilled::default() };
        // With no site in common, the files may only be naming them differently.
        let are_matched = evidence.reads.all.iter().any(|read| !evidence.invoiced.of(read.key).is_empty());
        let is_comparable = |read: &Read| are_matched || read.ids.mirn != 0 && evidence.invoiced.has_mirns;
        let is_charged = |read: &Read| {
            let days = read.period;
            let mut charged = evidence.invoiced.of(read.key).iter().filter_map(|mention| mention.charged);
            // Days between reads can be counted from either end.
            charged
                .any(|charged| charged.overlap(days).is_some_and(|both| both.days() > 1 || days.days() == 1))
        };
        let is_unbilled = |read: &&Read| {
            since.is_some_and(|day| day <= read.period.to) && is_comparable(read) && !is_charged(read)
        };
        let reads: Vec<_> = evidence.reads.all.iter().filter(is_unbilled).collect();
        let are_one_run = |one: &&Read, next: &&Read| {
            let is_next_day = one.period.days() == 1
                && next.period == Period { from: one.period.to.add_days(1), to: one.period.to.add_days(1) };
            one.ids == next.ids && is_next_day
        };
        for run in reads.chunk_by(are_one_run) {
            let days = Period { from: run[0].period.from, to: run[run.len() - 1].period.to };
            let gas = sum(run.iter().map(|read| read.gas)).unwrap_or_default();
            let Some(right) = self.accrue(&mut pricer, run, days, gas).transpose() else { continue };
            let (amount, note) = match right {
                Ok(right) => {
                    unbilled.is_provisional |= right.is_unapproved();
                    (Some(right.amounts.ex_gst), None)
                }
                Err(error) => (None, Some(error.in_plain_words())),
            };
            let site = evidence.reads.name(run[0]);
            unbilled.rows.push(UnbilledPeriod { site, days, gas, ex_gst: amount, note });
            unbilled.unpriced += usize::from(amount.is_none());
            unbilled.ex_gst += amount.unwrap_or_default();
        }
        unbilled
    }

    /// There is nothing to accrue for a site that the retailer had lost.
    fn accrue(
        &self,
        pricer: &mut Pricer<'_>,
        run: &[&Read],
        days: Period,
        gas: Gigajoules,
    ) -> Result<Option<Right>, Error> {
        let (evidence, ids) = (&self.evidence, run[0].ids);
        evidence.sites.bad.check(ids)?;
        let mut request = self.defaults.clone();
        request.services = Vec::new();
        run[0].terms.apply(&mut request, true)?;
        request.set_period(days);
        request.clear_gas();
        request.daily_gj = (run.len() > 1).then(|| run.iter().map(|read| read.gas).collect());
        request.gj = request.daily_gj.is_none().then_some(gas);
        let (portions, _) = portions(evidence.sites.of(ids, &evidence.invoiced), request, days)?;
        if portions.iter().any(|portion| portion.request.tariff.is_empty()) {
            return Err(RequestError::Missing { field: Field::Tariff }.into());
        }
        (!portions.is_empty())
            .then(|| Right::of(pricer, &portions, &mut String::new(), &mut Default::default()))
            .transpose()
    }
}

impl Unbilled {
    pub fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        let rows = self.rows.iter().map(|UnbilledPeriod { site, days, gas, ex_gst, note }| {
            vec![
                site.into(),
                days.from.into(),
                days.to.into(),
                (*gas).into(),
                (*ex_gst).into(),
                note.as_ref().into(),
            ]
        });
        output.table("Rows", &HEADER, rows)
    }

    /// The amount to accrue, as far as it is known.
    pub fn amount(&self) -> String {
        match self.unpriced {
            0 => format!("{} ex GST", self.ex_gst.dollars()),
            unpriced if unpriced == self.rows.len() => "An unknown amount".into(),
            _ => format!("At least {} ex GST", self.ex_gst.dollars()),
        }
    }

    pub fn section(&self) -> Option<Section> {
        let since = self.since.filter(|_| !self.rows.is_empty())?;
        let mut section = Section::new("Read, but not billed");
        section.fact("To accrue", format!("{} for {}", self.amount(), count(self.rows.len(), "period")));
        if self.unpriced > 0 {
            section.warn(
                WarningKind::Incomplete,
                format!("That leaves out {}, which cannot be priced.", count(self.unpriced, "period")),
            );
        }
        if self.is_provisional {
            section.warn(
                WarningKind::Rates,
                "This amount is based on proposed or estimated rates, or on another year's rates.",
            );
        }
        let rows =
            self.rows.iter().take(MOST_SHOWN).map(|UnbilledPeriod { site, days, gas, ex_gst, note }| {
                vec![site.into(), Cell::text(days), (*gas).into(), (*ex_gst).into(), note.as_ref().into()]
            });
        section.rows(&["Site", "Period", "GJ", "Ex GST", "Note"], rows);
        if self.rows.len() > MOST_SHOWN {
            section.note(format!("These are the first {MOST_SHOWN} of {}.", grouped(self.rows.len())));
        }
        section.note(format!(
            "These reads end on or after {}, and none of the invoices charges for them.",
            since.long()
        ));
        Some(section)
    }
}
