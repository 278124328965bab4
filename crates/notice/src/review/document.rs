//! A review as text and tables.

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Exact, Number};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Document, Headline, Section};

use super::{Destination, Question, Review};
use crate::diff::percent_cell;

/// A question lists this many of its amounts.
const MOST_QUOTED: usize = 3;

/// The percentage by which a figure is above the one that it was.
fn rise(now: Option<impl Into<Exact>>, was: Option<impl Into<Exact>>) -> Cell {
    let rise = |(now, was): (Exact, Exact)| ((now - was) * 100.into()).quotient_to(was, 2).ok();
    percent_cell(now.map(Into::into).zip(was.map(Into::into)).and_then(rise).map(Number))
}

impl Question {
    /// Its first few amounts, each with the words around it.
    pub fn quotations(&self) -> Vec<String> {
        let mut lines: Vec<_> =
            self.amounts.iter().take(MOST_QUOTED).map(|(spot, source)| format!("{spot}, {source}")).collect();
        let more = self.amounts.len() - lines.len();
        lines.extend((more > 0).then(|| format!("and {}", count(more, "more amount"))));
        lines
    }

    /// The question and its amounts, as one paragraph.
    pub fn in_full(&self) -> String {
        let about = if self.amounts.is_empty() {
            String::new()
        } else {
            format!(" ({})", self.quotations().join("; "))
        };
        format!("{}{about}", self.text)
    }
}

impl Review {
    /// The answer, and the remarks.
    pub fn summary(&self) -> Section {
        let tally = |is: fn(&Destination) -> bool| self.amounts().filter(|one| is(&one.destination)).count();
        let sentence = match self.questions.len() {
            0 => "There are no questions. Even so, compare the rates with the notice.".into(),
            1 => "1 question is open.".into(),
            many => format!("{many} questions are open."),
        };
        let found = count(self.rates.iter().filter(|found| found.rate.is_some()).count(), "rate");
        let mut section = Section::new("From the notice");
        section.headline = Some(Headline::new(found, "found", sentence));
        section.note(format!(
            "The notice has {}: {} used, {} left out and {} in question.",
            count(self.amounts().count(), "amount"),
            tally(|one| matches!(one, Destination::Rates(_))),
            tally(|one| matches!(one, Destination::LeftOut(_))),
            tally(|one| matches!(one, Destination::Question(_))),
        ));
        section.notes.extend(self.remarks.iter().cloned());
        section
    }

    /// An example year on each tariff, beside the guide's.
    pub fn bills_section(&self) -> Section {
        let has_old = self.bills.iter().any(|one| one.was.is_some());
        let rows = self.bills.iter().map(|one| {
            let name =
                format!("{}: {}{}", one.tariff, one.site, if one.is_absurd { " (looks wrong)" } else { "" });
            let mut row = vec![name.into(), one.bill.into()];
            row.extend(
                [one.was.map_or(Cell::Empty, Cell::from), rise(Some(one.bill), one.was)]
                    .into_iter()
                    .filter(|_| has_old),
            );
            row
        });
        let mut section = Section::new("A typical year's bill, including GST");
        section.rows(
            &["Example site", "Bill", "Earlier schedule", "Change"][..if has_old { 4 } else { 2 }],
            rows,
        );
        section
    }

    /// Every rate that was found, with its change and its source.
    pub fn rates_section(&self) -> Section {
        let rows =
            self.rates.iter().filter(|found| found.rate.is_some() || found.spot.is_some()).map(|found| {
                let from =
                    found.spot.map_or(found.source.clone(), |spot| format!("{spot}, {}", found.source));
                let (unit, change) = (Cell::text(&found.unit), rise(found.rate, found.was));
                vec![found.title().into(), found.rate.into(), unit, found.was.into(), change, from.into()]
            });
        let mut section = Section::new("Every rate");
        section.rows(&["Charge", "Rate", "Unit", "Was", "Change", "From"], rows);
        section
    }

    /// The amounts that are in no rate. A table that is wholly left out is one row.
    fn other_amounts(&self) -> Section {
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        for (at, table) in self.tables.iter().enumerate() {
            if let Some(why) = table.left_out().filter(|_| table.amounts().count() > 1) {
                rows.push(vec![
                    (at + 1).to_string().into(),
                    "All".into(),
                    format!("Left out. {why}").into(),
                    table.title().into(),
                ]);
                continue;
            }
            for amount in table.amounts() {
                let what = match &amount.destination {
                    Destination::Rates(_) => continue,
                    Destination::LeftOut(why) => format!("Left out. {why}"),
                    Destination::Question(at) => format!("See question {}.", at + 1),
                };
                rows.push(vec![
                    amount.spot.to_string().into(),
                    Cell::text(&amount.printed),
                    what.into(),
                    Cell::text(&amount.source),
                ]);
            }
        }
        let mut section = Section::new("The other amounts");
        section.rows(&["Where", "Amount", "Outcome", "From"], rows);
        section
    }

    /// The whole review, for a terminal.
    pub fn document(&self) -> Document {
        let mut summary = self.summary().led_by_headline();
        let numbered =
            (1..).zip(&self.questions).map(|(number, one)| format!("Question {number}: {}", one.text));
        summary.warnings = numbered.map(|text| WarningKind::FileLayout.says(text)).collect();
        let tables = [self.rates_section(), self.other_amounts(), self.bills_section()];
        let has_rows = |section: &Section| section.table.as_ref().is_some_and(|table| !table.rows.is_empty());
        Document::new([summary].into_iter().chain(tables.into_iter().filter(has_rows)))
    }
}
