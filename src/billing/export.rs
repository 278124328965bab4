//! A bill as a spreadsheet.

use super::Bill;
use crate::catalogue::Origin;
use crate::csv_text::CsvText;

impl Bill {
    /// The working, totals, notes and readings as CSV. Every row of an estimate says that it is one.
    pub fn to_csv(&self) -> String {
        let mut csv = CsvText::with_header(&[
            "item", "status", "quantity", "unit", "rate", "amount", "gst", "from", "to", "schedule", "source",
        ]);
        let overall = if self.estimated { "estimated" } else { "" };
        csv.text(&self.title).text(overall).whole(self.days.into()).text("day").text("").text("").text("");
        csv.cell(self.from).cell(self.to).text("").text("").end_row();
        for line in &self.lines {
            let used = line.schedule.and_then(|at| self.schedules.get(at));
            let days = used.map_or(self.period(), |used| used.priced);
            let name = used.map(|used| {
                format!(
                    "{}{}",
                    used.info.title,
                    if used.info.origin == Origin::Own { " (your own)" } else { "" }
                )
            });
            csv.text(&line.label).text(used.map_or(overall, |used| used.info.status.word()));
            csv.cell(line.quantity)
                .text(&line.unit)
                .cell(line.rate)
                .cell(line.amount)
                .text(line.gst.phrase());
            csv.cell(days.from).cell(days.to).optional(name).text(&line.source).end_row();
        }
        let totals =
            [("Total excluding GST", self.ex_gst), ("GST", self.gst), ("Total including GST", self.inc_gst)];
        let totals = totals.into_iter().map(|(label, amount)| (label.to_owned(), Some(amount)));
        let notes = self.notes.iter().map(|note| format!("Note: {note}"));
        let steps = self.derivation().into_iter().map(|step| format!("Estimate: {step}"));
        let readings = self.readings.iter().map(|reading| format!("Reading: {reading}"));
        for (label, amount) in totals.chain(notes.chain(steps).chain(readings).map(|text| (text, None))) {
            csv.text(&label).text(overall).text("").text("").text("").optional(amount);
            (0..5).fold(&mut csv, |csv, _| csv.text("")).end_row();
        }
        csv.finish()
    }
}
