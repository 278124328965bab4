//! An analysis in words, tables and charts.

use std::fmt::Display;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, grouped, listed};
use gas_tariff_model::value::{Date, Decimal, Money};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Cell, Document, Headline, Section};

use super::{Analysis, DataProblems, MeterData, NextYear, Recommendation, charts};

/// Lists of dates are cut short here. The JSON has them whole.
const LISTED: usize = 10;

pub(super) fn gj(gas: impl Display) -> String {
    format!("{} GJ", grouped(gas))
}

fn some_of<T>(items: &[T], word: impl Fn(&T) -> String) -> String {
    let mut words: Vec<_> = items.iter().take(LISTED).map(word).collect();
    if items.len() > LISTED {
        words.push(format!("{} more", grouped(items.len() - LISTED)));
    }
    listed(words, "and")
}

/// One number is a figure, and several are a phrase.
fn numbers(numbers: Vec<Decimal>, joiner: &str) -> Cell {
    match numbers[..] {
        [only] => only.into(),
        _ => listed(numbers.iter().map(grouped), joiner).into(),
    }
}

const UNROUNDED: &str =
    "Costs and savings are rounded once, and bills each month, so they can differ by a few cents.";

impl DataProblems {
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.missing.is_empty() {
            let days = count(self.missing.iter().map(|gap| gap.days()).sum::<u32>(), "day");
            warnings.push(format!(
                "Missing: {days}, {}. A peak or overrun on them is not seen.",
                some_of(&self.missing, ToString::to_string)
            ));
        }
        let mut warn = |dates: &[Date], what: &str, treatment: &str| {
            if !dates.is_empty() {
                warnings.push(format!("{what}: {}. {treatment}", some_of(dates, |date| date.long())));
            }
        };
        warn(&self.repeated, "Repeated", "Each is counted once.");
        warn(
            &self.conflicting,
            "Repeated with different figures",
            "The later row is used. Remove the wrong one.",
        );
        warn(&self.out_of_order, "Out of order", "They are put in date order.");
        warn(&self.incomplete, "Missing some intervals", "Only the intervals given are counted.");
        warn(
            &self.unbalanced,
            "Hours do not add up to the day's total",
            "The total is used, unless the headers are clock times.",
        );
        warnings.extend(self.unreadable.iter().map(|reason| format!("{reason} The row is left out.")));
        warnings
    }
}

impl Analysis {
    /// The analysis in words, tables and charts, given what it was made from.
    pub fn document(&self, catalogue: &Catalogue, network: &str, data: &MeterData) -> Document {
        let mut overview = self.overview(&catalogue.calendar(network).time_zone);
        overview.headline = Some(self.headline());
        overview.chart = Some(charts::use_against_mdq(self, data));
        let mut sections = vec![overview];
        if let Some(best) = &self.recommendation {
            sections.push(best.section());
        }
        sections.push(self.daily_use());
        if self.peak_day.is_some() {
            sections.push(self.overrun_list());
        }
        if !self.hours_above_mhq.is_empty() {
            sections.push(self.hour_list());
        }
        sections.push(self.bills());
        if let Some(next) = &self.next_year {
            sections.push(next.section());
        }
        sections.push(self.reduction());
        Document::new(sections)
    }

    /// The same, saying which site and rates the request gave.
    pub fn document_for(
        &self,
        catalogue: &Catalogue,
        request: &Request,
        data: &MeterData,
    ) -> Result<Document, Error> {
        let network = catalogue.network(&request.network)?;
        let mut document = self.document(catalogue, &request.network, data);
        let mut site = vec![network.name.clone(), network.zone_name(&request.zone).into()];
        site.extend(request.mdq.map(|mdq| format!("MDQ {} at the start", gj(mdq))));
        site.extend(request.mhq.map(|mhq| format!("MHQ {}", gj(mhq))));
        site.retain(|part| !part.is_empty());
        document.sections[0].fact("Site", site.join(", "));

        Ok(document)
    }

    fn headline(&self) -> Headline {
        let Some(total) = self.total else {
            return Headline::new("No total", "", "There are no rates for some months of the data.");
        };
        let (charges, period) = (total.ex_gst.dollars(), self.period);
        let mut headline = match &self.recommendation {
            Some(best) if best.saving_ex_gst > Money::ZERO => Headline::new(
                best.saving_ex_gst.dollars(),
                "less, excluding GST",
                format!(
                    "An MDQ of {} would have saved this. The charges for {period} were {charges}.",
                    gj(best.mdq)
                ),
            ),
            best => {
                let verdict =
                    if best.is_some() { " No other MDQ on offer would have cost less." } else { "" };
                Headline::new(charges, "excluding GST", format!("The network charges of {period}.{verdict}"))
            }
        };
        if !self.problems.missing.is_empty() {
            headline.labels.push(Label::DaysMissing);
        }
        headline
    }

    fn overview(&self, time_zone: &str) -> Section {
        let mut section =
            Section::new(if self.estimated { "Summary, with estimated rates" } else { "Summary" });
        let unpriced: Vec<_> = self.months.iter().filter_map(|month| month.error.as_ref()).collect();
        if let Some(first) = unpriced.first() {
            let (months, why) = (count(unpriced.len(), "month"), first.in_plain_words());
            section.warn(
                WarningKind::Incomplete,
                format!("There is no total, because {months} could not be priced. {why}"),
            );
        }
        section.warnings.extend(WarningKind::Incomplete.each(&self.problems.warnings()));
        section.warnings.extend(WarningKind::Assumption.each(&self.notes));
        section.fact("Data", format!("{} ({})", self.period, count(self.period.days(), "day")));
        let mut yearly_use = gj(self.yearly_gj);
        if self.days_of_data < 365 {
            yearly_use += &format!(", scaled up from {}", count(self.days_of_data, "day"));
        }
        section.fact("Yearly use", yearly_use);
        if let Some(class) = &self.class {
            section.fact("Class it implies", format!("{class}; the distributor decides"));
        }
        if let Some((date, gas)) = self.peak_day {
            section.fact("Peak day", format!("{} on {}", gj(gas), date.long()));
        }
        if let Some((date, hour, gas)) = self.peak_hour {
            section.fact("Peak hour", format!("{} in hour {hour} of {}", gj(gas), date.long()));
        }
        if let Some(percent) = self.load_factor_percent {
            section.fact("Load factor", Cell::Percent(percent.0));
        }
        section.fact("MDQ on the last day", gj(self.final_mdq));
        if let Some(total) = self.total {
            let charges = format!("{} ex GST ({} inc GST)", total.ex_gst.dollars(), total.inc_gst.dollars());
            section.fact("Network charges", charges);
        }
        if let Some(hour) = self.start_hour {
            section
                .note(format!("Clock times are grouped into gas days that start at {hour}:00, {time_zone}."));
        }
        if self.peak_day.is_none() {
            section.note("Monthly reads cannot show a peak day or an overrun, so no MDQ is recommended.");
        }
        section.notes.extend(self.rules.iter().map(|rule| format!("Rules: {rule}.")));
        section
    }

    fn daily_use(&self) -> Section {
        let mut section = Section::new("Daily use against the MDQ");
        let changes = self.mdq_changes.iter();
        let rows =
            changes.map(|change| vec![change.from.into(), change.mdq.into(), Cell::text(&change.reason)]);
        section.rows(&["From", "MDQ (GJ)", "Why"], rows);
        section
    }

    fn overrun_list(&self) -> Section {
        let mut section = Section::new("Overruns");
        let rows = self.overruns.iter().map(|day| {
            vec![
                day.date.into(),
                day.gj.into(),
                day.mdq.into(),
                day.cost_ex_gst.into(),
                Cell::text(&day.effect),
            ]
        });
        section.rows(&["Day", "Gas (GJ)", "MDQ (GJ)", "Cost ex GST", "What it did"], rows);
        if self.overruns.is_empty() {
            section.note("No day was above the MDQ in force.");
        } else if self.overruns.iter().any(|overrun| overrun.lifted_to.is_some()) {
            section.note("The cost of a lift runs until the MDQ is next set afresh, or the data ends.");
            section.note(
                "Reading: a billing period is a calendar month, a lift applies from the next day, \
                 later overruns lift it again, and the 12 months roll.",
            );
        }
        section
    }

    fn hour_list(&self) -> Section {
        let mut section = Section::new("Hours above the MHQ");
        section.warn(
            WarningKind::ActionNeeded,
            format!(
                "The agreed MHQ was exceeded in {}. \
             No charge for that is published, but the distributor need not deliver above it.",
                count(self.hours_above_mhq.len(), "hour")
            ),
        );
        let rows = self.hours_above_mhq.chunk_by(|(date, ..), (next, ..)| date == next).map(|day| {
            let (date, ..) = day[0];
            let hours = day.iter().map(|&(_, hour, _)| hour.into()).collect();
            let highest = day.iter().map(|&(.., gas)| gas).max();
            vec![date.into(), numbers(hours, "and"), highest.into()]
        });
        section.rows(&["Gas day", "Hours of the gas day", "Highest (GJ)"], rows);
        section
    }

    fn bills(&self) -> Section {
        let mut section = Section::new("Month by month");
        let overruns_charged = self.months.iter().any(|month| month.overrun_ex_gst.is_some());
        let mut headings = vec!["Month", "Days", "Gas (GJ)", "Peak (GJ)", "MDQ (GJ)"];
        if overruns_charged {
            headings.push("Overruns");
        }
        headings.extend(["Ex GST", "GST", "Inc GST"]);
        let rows = self.months.iter().map(|month| {
            let name = month.period.from.month_and_year() + if month.estimated { " (estimate)" } else { "" };
            let mdq = numbers(month.mdq.iter().map(|mdq| mdq.decimal()).collect(), "then");
            let gas = month.known_gj(&self.problems).into();
            let mut row = vec![name.into(), month.period.days().into(), gas, month.peak_gj.into(), mdq];
            if overruns_charged {
                row.push(month.overrun_ex_gst.into());
            }
            if let Some(bill) = month.amounts {
                row.extend([bill.ex_gst, bill.gst, bill.inc_gst].map(Cell::Money));
            }
            row.resize(headings.len(), Cell::Empty);
            row
        });
        section.rows(&headings, rows);
        section.chart_column("Ex GST");
        section
    }

    fn reduction(&self) -> Section {
        let mut section = Section::new("Asking for a lower MDQ");
        let Some(check) = &self.reduction else {
            section.note(
                "No terms for a reduction are on record for this network and year. \
                 A change of MDQ is agreed with the distributor.",
            );
            return section;
        };
        let answer = match (check.eligible, check.yearly_saving_ex_gst) {
            (true, Some(_)) => "Met, subject to conditions",
            (true, None) => "Met, but there is nothing to gain",
            (false, _) => "No",
        };
        section.fact("On the ground of use", format!("{answer}. {}", check.reason));
        section.fact(
            if check.eligible { "Earliest start" } else { "Earliest start, on the other ground" },
            format!("{}, for a request received on {}", check.earliest_start.long(), check.received.long()),
        );
        if let (Some(mdq), Some(saving)) = (check.new_mdq, check.yearly_saving_ex_gst) {
            section.fact("Saving", format!("{} ex GST, at an MDQ of {}", saving.dollars(), gj(mdq)));
            section.fact("Rates", &check.rates);
        }
        section.note(format!(
            "A permanent, material fall in the site's needs is the other ground ({}). \
             Either way, you attest that no day will exceed the new MDQ.",
            check.clause
        ));
        section
    }
}

impl Recommendation {
    fn section(&self) -> Section {
        let mut section;
        if self.overruns_priced {
            section = Section::new("The MDQ that would have cost least");
            section.note("Overrun charges are included. Of equally cheap MDQs, the highest is given.");
        } else {
            section = Section::new("The cheapest MDQ that could have been requested");
            section.note(
                "No day may exceed a requested MDQ, so none below the peak is offered, \
                 even where letting overruns lift a low one looks cheaper.",
            );
        }
        section.warn(
            WarningKind::Assumption,
            "This is hindsight: next year's use will differ, and the distributor must agree to any MDQ.",
        );
        section.fact("MDQ", gj(self.mdq));
        section.fact("Charges at that MDQ", format!("{} ex GST", self.cost_ex_gst.dollars()));
        let direction = if self.saving_ex_gst < Money::ZERO { "more" } else { "less" };
        section
            .fact("Against the bills below", format!("{} {direction}", self.saving_ex_gst.abs().dollars()));
        section.note(UNROUNDED);
        section.chart = Some(charts::cost_against_mdq(self));
        let rows = self.curve.iter().map(|&(mdq, cost)| vec![mdq.into(), Cell::Money(cost)]);
        section.rows(&["MDQ (GJ)", "Charges ex GST"], rows);
        section
    }
}

impl NextYear {
    fn section(&self) -> Section {
        let mut section = Section::new(format!("The MDQ the distributor would set for {}", self.year));
        if !self.complete {
            section.warn(
                WarningKind::Incomplete,
                format!("The data does not cover all of {}, so the MDQ may be higher.", self.window),
            );
        }
        if let Some(mdq) = self.with_interval_metering {
            section.fact("With interval metering", gj(mdq));
        }
        if let Some(mdq) = self.without_interval_metering {
            section.fact("Without it", gj(mdq));
        }
        section.fact("That year's charges", format!("{} ex GST", self.cost_ex_gst.dollars()));
        let direction = if self.extra_ex_gst < Money::ZERO { "less" } else { "more" };
        section.fact(
            "Cost of this year's peak",
            format!("{} {direction} than at {}", self.extra_ex_gst.abs().dollars(), gj(self.compared_with)),
        );
        section.fact("Rates", &self.rates);
        section.notes.clone_from(&self.working);
        section
    }
}
