//! The register in figures and in words.

use gas_tariff_model::value::text::{capitalised, count};
use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};
use serde::Serialize;

use super::{Item, Register, State};

/// A deadline is warned of for so many days.
const SOON_DAYS: i32 = 30;

/// What the register comes to, excluding GST.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Totals {
    /// How many overcharges are found or disputed.
    pub open: usize,
    /// What they still overcharge.
    pub open_ex_gst: Money,
    /// What has come back, of any overcharge.
    pub recovered_ex_gst: Money,
    /// What the distributor has refused.
    pub rejected_ex_gst: Money,
    /// What is not being pursued.
    pub written_off_ex_gst: Money,
}

impl State {
    /// As in "Written off".
    pub fn label(self) -> String {
        capitalised(&self.name().replace('-', " "))
    }
}

impl Item {
    /// As in "INV1 T7", for the line that it is against.
    pub fn line_name(&self) -> String {
        let line = self.line();
        match format!("{} {}", line.invoice, line.transaction).trim() {
            "" => line.period.map_or(String::new(), |days| days.to_string()),
            name => name.into(),
        }
    }

    /// As in "Claim by 7 November 2012", or nothing.
    pub fn deadline_in_words(&self, today: Date) -> String {
        self.deadline(today).map_or(String::new(), |(what, day)| {
            format!("{what} by {}{}", day.long(), if day < today { " (passed)" } else { "" })
        })
    }

    /// What has happened to it since it was found, or nothing.
    pub fn progress(&self) -> String {
        let mut sentences = Vec::new();
        if let Some(answer) = &self.answer {
            let day = answer.date.map_or(String::new(), |day| format!(" on {}", day.long()));
            let agreed = answer.agreed_ex_gst.dollars();
            sentences.push(format!("The distributor answered{day} that the line should be {agreed}."));
            sentences.extend((!answer.comment.is_empty()).then(|| format!("It said: “{}”", answer.comment)));
        }
        for line in &self.lines[1..] {
            let what = if line.ex_gst < Money::ZERO { "Credited" } else { "Billed again at" };
            let on = if line.invoice.is_empty() { String::new() } else { format!(" on {}", line.invoice) };
            sentences.push(format!("{what} {}{on}.", line.ex_gst.abs().dollars()));
        }
        sentences.join(" ")
    }

    fn row(&self, today: Date) -> Vec<Cell> {
        let said = [&*self.cause, &self.progress(), &self.comment].join(" ");
        vec![
            Cell::text(self.id),
            self.state.label().into(),
            (&self.site).into(),
            self.line_name().into(),
            self.unrecovered().into(),
            self.recovered().into(),
            self.age(today).into(),
            self.deadline_in_words(today).into(),
            said.split_whitespace().collect::<Vec<_>>().join(" ").into(),
        ]
    }
}

impl Register {
    /// What it comes to.
    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        for item in &self.items {
            totals.open += usize::from(item.state.is_open());
            totals.recovered_ex_gst += item.recovered();
            *match item.state {
                State::Rejected => &mut totals.rejected_ex_gst,
                State::WrittenOff => &mut totals.written_off_ex_gst,
                _ => &mut totals.open_ex_gst,
            } += item.unrecovered();
        }
        totals
    }

    /// A warning of the deadlines that are near or have passed.
    pub(crate) fn deadline_warning(&self, today: Date) -> Option<String> {
        let days = || self.items.iter().filter_map(|item| item.deadline(today)).map(|(_, day)| day);
        let soon = || days().filter(|day| (0..=SOON_DAYS).contains(&day.days_since(today)));
        let mut sentences = Vec::from_iter(soon().min().map(|first| {
            let all = count(soon().count(), "overcharge");
            format!("Deadlines within {SOON_DAYS} days: {all}, from {}.", first.long())
        }));
        match days().filter(|&day| day < today).count() {
            0 => {}
            late => sentences.push(format!("Past the last day to claim: {}.", count(late, "overcharge"))),
        }
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// What is open, and what has become of the rest.
    pub fn summary(&self, today: Date) -> Section {
        let totals = self.totals();
        let mut section = Section::new("Disputes");
        let sentence = format!(
            "Open: {} of {}. {} has been recovered.",
            totals.open,
            count(self.items.len(), "overcharge"),
            totals.recovered_ex_gst.dollars()
        );
        section.headline =
            Some(Headline::new(totals.open_ex_gst.dollars(), "still open, excluding GST", sentence));
        section
            .warnings
            .extend(self.deadline_warning(today).map(|text| WarningKind::ActionNeeded.says(text)));
        let parts = [
            ("Open", totals.open_ex_gst),
            ("Recovered", totals.recovered_ex_gst),
            ("Rejected", totals.rejected_ex_gst),
            ("Written off", totals.written_off_ex_gst),
        ];
        parts.iter().for_each(|&(name, amount)| section.fact(&format!("{name}, ex GST"), amount));
        let bars = parts.map(|(name, amount)| (name.to_owned(), amount));
        section.chart = (!self.items.is_empty()).then(|| Chart::bars("Overcharges, excluding GST", &bars));
        section
    }

    /// Its overcharges with the open ones first, and of those the soonest deadline and then the largest.
    pub fn by_urgency(&self, today: Date) -> Vec<&Item> {
        let mut items: Vec<_> = self.items.iter().collect();
        items.sort_by_cached_key(|item| {
            let deadline = item.deadline(today).map(|(_, day)| day);
            (!item.state.is_open(), deadline.is_none_or(|day| day < today), deadline, -item.unrecovered())
        });
        items
    }

    /// The summary, and a table of the open overcharges or of them all.
    pub fn document(&self, today: Date, shows_all: bool) -> Document {
        let mut list = Section::new(if shows_all { "Every overcharge" } else { "Open overcharges" });
        let items = self.by_urgency(today).into_iter().filter(|item| shows_all || item.state.is_open());
        let headings =
            ["No.", "State", "Site", "Line", "Not recovered", "Recovered", "Days old", "Deadline", "About"];
        list.rows(&headings, items.map(|item| item.row(today)));
        Document::new([self.summary(today)].into_iter().chain(Some(list).filter(|list| list.table.is_some())))
    }
}
