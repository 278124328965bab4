//! A bill as a spreadsheet.

use gas_tariff_pricing::billing::Bill;
use gas_tariff_pricing::catalogue::Origin;
use gas_tariff_pricing::diagnostics::Label;

use crate::csv_text::CsvText;

/// The working, totals, notes and assumptions as CSV. Every row of an estimate says that it is one, and
/// the totals carry the bill's labels.
pub fn bill_csv(bill: &Bill) -> String {
    bill_csv_with_labels(bill, &bill.labels(None))
}

/// The same, with these labels as the status of the rows that are about the whole bill.
pub fn bill_csv_with_labels(bill: &Bill, labels: &[Label]) -> String {
    let word = |label: &Label| if *label == Label::Estimate { "estimated".into() } else { label.to_string() };
    let overall = &Vec::from_iter(labels.iter().map(word)).join(", ");
    let mut csv = CsvText::with_header(&[
        "item", "status", "quantity", "unit", "rate", "amount", "gst", "from", "to", "schedule", "source",
    ]);
    csv.text(&bill.title).text(overall).whole(bill.days.into()).text("day").blanks(3);
    csv.cell(bill.from).cell(bill.to).blanks(2).end_row();
    for line in &bill.lines {
        let used = line.schedule.and_then(|at| bill.schedules.get(at));
        let days = used.map_or(bill.period(), |used| used.priced);
        let name = used.map(|used| match used.info.origin {
            Origin::Own => format!("{} (your own)", used.info.title),
            Origin::BuiltIn => used.info.title.clone(),
        });
        csv.text(&line.label).text(used.map_or(&**overall, |used| used.info.status.word()));
        csv.cell(line.quantity).text(&line.unit).cell(line.rate).cell(line.amount);
        csv.text(line.gst.phrase()).cell(days.from).cell(days.to);
        csv.optional(name).text(&line.source).end_row();
    }
    for (label, amount) in
        [("Total excluding GST", bill.ex_gst), ("GST", bill.gst), ("Total including GST", bill.inc_gst)]
    {
        csv.text(label).text(overall).blanks(3).money(amount).blanks(5).end_row();
    }
    let notes = bill.notes.iter().map(|note| format!("Note: {note}"));
    let steps = bill.derivation().into_iter().map(|step| format!("Estimate: {step}"));
    let readings = bill.readings.iter().map(|reading| format!("Assumption: {reading}"));
    for text in notes.chain(steps).chain(readings) {
        csv.text(&text).text(overall).blanks(9).end_row();
    }
    csv.finish()
}
