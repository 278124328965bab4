//! A forecast in words, tables and a chart.

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Money, Period};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};

use super::Forecast;
use crate::charges::least_overrun;

/// A year of bills on staggered quarterly reads spans up to fifteen months.
const A_YEAR_IN_DAYS: std::ops::RangeInclusive<u32> = 360..=460;
/// What one site's bills for a year come to, when its reads fall early or late.
const A_SITES_YEAR_IN_DAYS: std::ops::RangeInclusive<u64> = 350..=380;
/// The chart has a bar for each month, unless there are more than this.
const MOST_BARS: usize = 18;

impl Forecast {
    /// The total, its assumptions, and its months and tariffs.
    pub fn document(&self) -> Document {
        let Some((span, year)) = self.days else { return self.rows.without_answer("Next year's cost") };
        let mut months = Section::new("By calendar month");
        let rows = self.by(|&(month, _)| month).into_iter();
        months.rows(
            &["Month", "Ex GST"],
            rows.map(|(first, cost)| vec![first.month_and_year().into(), cost.into()]),
        );
        months.chart_column("Ex GST");
        let mut tariffs = Section::new("By tariff");
        let rows = self.by(|(_, tariff)| tariff).into_iter();
        tariffs.rows(&["Tariff", "Ex GST"], rows.map(|(tariff, cost)| vec![tariff.into(), cost.into()]));
        let sections =
            [self.head(span, year), self.assumptions()].into_iter().chain(self.rows.to_check.section());
        Document::new(sections.chain([months, tariffs]))
    }

    pub(super) fn head(&self, span: Period, year: Period) -> Section {
        let (options, total) = (self.options, self.total);
        let mut head = Section::new(format!("Cost at the rates of {}", options.rates));
        let sentence = format!("The network charges of the file's bills, moved to {span}.");
        let mut headline = Headline::new(total.ex_gst.dollars(), "excluding GST", sentence);
        headline.labels = [vec![Label::Forecast], self.rates.status_labels()].concat();
        headline
            .labels
            .extend((self.minimums > 0).then_some(Label::Minimum).into_iter().chain(self.rows.label()));
        head.headline = Some(headline);
        self.rows.warn(&mut head);
        if self.minimums > 0 {
            head.warn(WarningKind::Assumption, least_overrun(self.minimums));
        }
        if !A_YEAR_IN_DAYS.contains(&span.days()) {
            head.warn(
                WarningKind::Incomplete,
                format!(
                    "The bills span {}, so this is not one year's cost. Nothing is scaled up or left out. \
                     For a year's cost, use twelve months of bills for each site.",
                    count(span.days(), "day")
                ),
            );
        } else if let Some(days) = self.days_a_site.filter(|days| !A_SITES_YEAR_IN_DAYS.contains(days)) {
            head.warn(
                WarningKind::Incomplete,
                format!(
                    "The average site has bills for {}, so this is not one year's cost of every site. \
                     Nothing is scaled up or left out. For a year's cost, use twelve months of bills for \
                     each site.",
                    count(days, "day")
                ),
            );
        }
        if self.lost_leap_days > 0 {
            let rows = count(self.lost_leap_days, "row");
            head.note(format!("The new year has no 29 February, so the haulage of {rows} is left out."));
        }
        let months = self.by(|&(month, _)| month);
        let bars: Vec<_> = months.iter().map(|(first, &cost)| (first.month_and_year(), cost)).collect();
        head.chart = (bars.len() <= MOST_BARS).then(|| Chart::bars("Charges by month, excluding GST", &bars));

        let (plain, with_gas) = (self.without_growth, self.with_gas_growth);
        head.fact("With no growth", plain);
        head.fact("Growth in gas", Cell::MoneyChange(with_gas - plain));
        head.fact("Growth in sites", Cell::MoneyChange(total.ex_gst - with_gas));
        head.fact("Excluding GST", total.ex_gst);
        head.fact("GST", total.gst);
        head.fact("Including GST", total.inc_gst);
        head.is_sum = true;
        let outside = months.iter().filter(|(first, _)| !year.contains(**first));
        let outside: Money = outside.map(|(_, &cost)| cost).sum();
        if outside != Money::ZERO {
            let amount = outside.dollars();
            head.note(format!(
                "Of the total, {amount} is for months outside {year}. Those months are priced at the same \
                 rates."
            ));
        }
        head
    }

    pub(super) fn assumptions(&self) -> Section {
        let mut section = Section::assumptions();
        section.fact("Rates", self.rates.names());
        let moved = match self.years_ahead {
            0 => "Not at all".into(),
            years @ 1.. => format!("Forward by {}", count(years, "year")),
            years => format!("Back by {}", count(-years, "year")),
        };
        section.fact("Dates moved", moved);
        section.fact("Growth in sites", Cell::PercentChange(self.options.site_growth));
        section.fact("Growth in each site's gas", Cell::PercentChange(self.options.gas_growth));
        self.rows.add_facts(&mut section);
        section.notes = [
            "Each growth rate is applied once, however many years the dates move.",
            "A bill's gas grows before it is priced, so the growth falls in its last block. \
             MDQ, MHQ and services stay as they are.",
            "New sites are assumed to be like those in the file, and to be connected for the whole \
             period.",
            "A bill that gains or loses a 29 February keeps its gas, unless the gas is listed day by day.",
            "Each bill is shared between its calendar months by days, whatever the weather.",
        ]
        .map(String::from)
        .into();
        section.notes.extend(self.rates.notes());
        section
    }
}
