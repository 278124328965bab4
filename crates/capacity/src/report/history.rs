//! What happened at one site: its MDQ, its overruns and its bills.

use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::{count, grouped, listed};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Section};

use crate::Analysis;

/// One number is a figure, and several are a phrase.
fn numbers(numbers: Vec<Decimal>, joiner: &str) -> Cell {
    match numbers[..] {
        [only] => only.into(),
        _ => listed(numbers.iter().map(grouped), joiner).into(),
    }
}

impl Analysis {
    pub(super) fn daily_use(&self) -> Section {
        let mut section = Section::new("Daily use against the MDQ");
        let changes = self.mdq_changes.iter();
        let rows =
            changes.map(|change| vec![change.from.into(), change.mdq.into(), Cell::text(&change.reason)]);
        section.rows(&["From", "MDQ (GJ)", "Why"], rows);
        section
    }

    pub(super) fn overrun_list(&self) -> Section {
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
        section.rows(&["Day", "Gas (GJ)", "MDQ (GJ)", "Cost ex GST", "Effect"], rows);
        if self.may_lack_peak {
            section.note(
                "This list and the bills below are incomplete: there may be overruns that the data lacks.",
            );
        } else if self.overruns.is_empty() {
            section.note("No day was above the MDQ in force.");
        }
        if self.overruns.iter().any(|overrun| overrun.lifted_to.is_some()) {
            section.note("The cost of an increase runs until the MDQ is next reset, or the data ends.");
            section.note(
                "Assumption: a billing period is a calendar month, an increase applies from the next day, \
                 later overruns raise the MDQ again, and the 12 months are a rolling period.",
            );
        }
        section
    }

    pub(super) fn hour_list(&self) -> Section {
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

    pub(super) fn bills(&self) -> Section {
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
}
