//! A bill as a document.

use crate::billing::{Bill, ScheduleUsed, Standing};
use crate::catalogue::Origin;
use crate::document::{Cell, Document, Section};
use crate::value::Period;
use crate::value::text::{count, dollars, grouped};

/// What every front end says of a total.
pub const NETWORK_ONLY: &str = "This is only the network part of a gas bill: \
    what the distributor charges the retailer to deliver the gas.";

impl ScheduleUsed {
    /// When the rates applied, their standing and their source, in a sentence.
    pub fn describe(&self) -> String {
        let info = &self.info;
        let own = if info.origin == Origin::Own { "your own schedule, " } else { "" };
        let dates = Period { from: info.from, to: info.to };
        format!("For {dates}; {own}{}, {}. Source: {}.", info.status.word(), info.gst.phrase(), info.source)
    }
}

impl Bill {
    /// The bill as a document.
    pub fn document(&self) -> Document {
        let mut head =
            Section::new(format!("{}{}", self.title, if self.estimated { " (estimate)" } else { "" }));
        head.warnings.clone_from(&self.notes);
        head.fact("Period", format!("{} ({})", self.period(), count(self.days, "day")));
        if let Some(gj) = self.gj {
            head.fact("Gas", format!("{} GJ", grouped(gj)));
        }
        for used in &self.schedules {
            head.fact("Schedule", format!("{}. {}", used.info.title, used.describe()));
        }

        let mut working = Section::new(format!("Working, {}", self.lines_gst.phrase()));
        let several = self.schedules.len() > 1;
        let rows = self.lines.iter().map(|line| {
            let label = match line.schedule.and_then(|at| self.schedules.get(at)) {
                Some(used) if several => format!("{}: {}", used.info.year, line.label),
                _ => line.label.clone(),
            };
            let (unit, source) = (Cell::text(&line.unit), Cell::text(&line.source));
            vec![label.into(), line.quantity.into(), unit, line.rate.into(), line.amount.into(), source]
        });
        working.rows(&["Charge", "Quantity", "Unit", "Rate $", "Amount $", "Source"], rows);

        let mut total = Section::new(match Standing::of(self).label(None) {
            _ if self.estimated => "Estimated total".into(),
            Some(label) => format!("Total ({label})"),
            None => "Total".into(),
        });
        total.is_sum = true;
        total.fact("Excluding GST", self.ex_gst);
        total.fact("GST", self.gst);
        total.fact("Including GST", self.inc_gst);
        let per_gj = self.average_per_gj.map_or(String::new(), |each| format!(", {} a GJ", dollars(each)));
        total.fact("Average", format!("{} a day{per_gj}, including GST", dollars(self.average_per_day)));

        let mut method = Section::new("How it was worked out");
        method.notes.extend(self.derivation().into_iter().chain(&self.readings).cloned());
        method.note(NETWORK_ONLY);
        Document::new(vec![head, working, total, method])
    }
}
