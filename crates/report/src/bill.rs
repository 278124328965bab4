//! A bill as a document.

use gas_tariff_model::value::text::{count, dollars, grouped};
use gas_tariff_pricing::billing::{Bill, TimeCharged};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};

use crate::{Cell, Document, Section};

/// What every front end says of a total.
pub const NETWORK_ONLY: &str = "This is only the network part of a gas bill: \
    what the distributor charges the retailer to deliver the gas.";

/// The bill as a document.
pub fn bill_document(bill: &Bill) -> Document {
    let mut head = Section::new(format!("{}{}", bill.title, if bill.estimated { " (estimate)" } else { "" }));
    head.warnings = WarningKind::Input.each(&bill.notes);
    head.fact("Period", format!("{} ({})", bill.period(), count(bill.days, "day")));
    if let Some(gj) = bill.gj {
        head.fact("Gas", format!("{} GJ", grouped(gj)));
    }
    for used in &bill.schedules {
        head.fact("Schedule", format!("{}. {}", used.info.title, used.describe()));
    }

    let mut working = Section::new(format!("Working, {}", bill.lines_gst.phrase()));
    let several = bill.schedules.len() > 1;
    let rows = bill.lines.iter().map(|line| {
        let label = match line.schedule.and_then(|at| bill.schedules.get(at)) {
            Some(used) if several => format!("{}: {}", used.info.year, line.label),
            _ => line.label.clone(),
        };
        let (quantity, unit) = match &line.time {
            Some(TimeCharged { days, fraction: Some(fraction), .. }) => {
                ((*days).into(), format!("day = {fraction}"))
            }
            _ => (line.quantity.into(), line.unit.clone()),
        };
        vec![
            label.into(),
            quantity,
            unit.into(),
            line.rate.into(),
            line.amount.into(),
            Cell::text(&line.source),
        ]
    });
    working.rows(&["Charge", "Quantity", "Unit", "Rate $", "Amount $", "Source"], rows);

    let mut total = Section::new(match &bill.labels(None)[..] {
        [] => "Total".into(),
        [Label::Estimate] => "Estimated total".into(),
        labels => format!("Total ({})", Label::texts(labels).join(", ")),
    });
    total.is_sum = true;
    total.fact("Excluding GST", bill.ex_gst);
    total.fact("GST", bill.gst);
    total.fact("Including GST", bill.inc_gst);
    let per_gj = bill.average_per_gj.map_or(String::new(), |each| format!(", {} per GJ", dollars(each)));
    total.fact("Average", format!("{} per day{per_gj}, including GST", dollars(bill.average_per_day)));

    let mut method = Section::new("How it was worked out");
    method.notes.extend(bill.derivation().into_iter().chain(&bill.readings).cloned());
    method.note(NETWORK_ONLY);
    Document::new(vec![head, working, total, method])
}
