//! A bill as a spreadsheet.

use super::{Bill, Standing};
use crate::catalogue::Origin;
use crate::csv_text::CsvText;

impl Bill {
    /// The working, totals, notes and readings as CSV. Every row of an estimate says that it is one, and
    /// the totals name any rates that are proposed or are for other dates.
    pub fn to_csv(&self) -> String {
        let label = Standing::of(self).label(None).unwrap_or_default();
        self.to_csv_marked(if self.estimated { "estimated" } else { &label })
    }

    /// The same, with `overall` as the status of the rows that are about the whole bill.
    pub(crate) fn to_csv_marked(&self, overall: &str) -> String {
        let mut csv = CsvText::with_header(&[
            "item", "status", "quantity", "unit", "rate", "amount", "gst", "from", "to", "schedule", "source",
        ]);
        csv.text(&self.title).text(overall).whole(self.days.into()).text("day").blanks(3);
        csv.cell(self.from).cell(self.to).blanks(2).end_row();
        for line in &self.lines {
            let used = line.schedule.and_then(|at| self.schedules.get(at));
            let days = used.map_or(self.period(), |used| used.priced);
            let name = used.map(|used| match used.info.origin {
                Origin::Own => format!("{} (your own)", used.info.title),
                Origin::Shipped => used.info.title.clone(),
            });
            csv.text(&line.label).text(used.map_or(overall, |used| used.info.status.word()));
            csv.cell(line.quantity).text(&line.unit).cell(line.rate).cell(line.amount);
            csv.text(line.gst.phrase()).cell(days.from).cell(days.to);
            csv.optional(name).text(&line.source).end_row();
        }
        for (label, amount) in
            [("Total excluding GST", self.ex_gst), ("GST", self.gst), ("Total including GST", self.inc_gst)]
        {
            csv.text(label).text(overall).blanks(3).money(amount).blanks(5).end_row();
        }
        let notes = self.notes.iter().map(|note| format!("Note: {note}"));
        let steps = self.derivation().into_iter().map(|step| format!("Estimate: {step}"));
        let readings = self.readings.iter().map(|reading| format!("Reading: {reading}"));
        for text in notes.chain(steps).chain(readings) {
            csv.text(&text).text(overall).blanks(9).end_row();
        }
        csv.finish()
    }
}
