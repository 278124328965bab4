//! What the checks find, and what is said or asked about it.

use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_model::value::{GasUnit, Period};
use gas_tariff_table::{Choices, Mapping, Question, Role, Row, RowAnswer};

use super::Checks;
use super::list::Seen;

/// What is odd about some rows. Where a row has several findings, the first kind here is its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The second row repeats the first in every cell.
    Duplicate,
    /// The second row is the sum of others, from the first on.
    Total,
    /// The first row replaces the second.
    Replaced,
    /// The second row may be the sum of others.
    MaybeTotal,
    /// The rows of the second row's site may be the sum of the other sites'.
    SumOfSites,
    /// The rows from the first to the second repeat earlier ones, and name no site.
    RepeatedBlock,
    /// The rows name no site, and would clash if they were one site's.
    OneSite,
    /// A log has two readings for one day.
    TwoReadings,
    /// The reading that ends the first row and starts the second is out of order.
    FalseReading,
    /// One period ends on the day that the next starts.
    SharedDay,
    /// Both rows charge a site for the same days.
    Overlap,
    /// They would, if a row is the site's that it is guessed to be.
    MaybeOverlap,
    /// The second row's meter readings take in some of the first's gas.
    SharedGas,
    /// One MIRN has two meters for the same days.
    TwoMeters,
    /// The second row has hundreds of times the gas of the first, the next highest of its site.
    TooHigh,
    /// The second row has a thousandth of the gas of the first, and looks as if it is in GJ.
    TooLow,
    /// The second row has far more gas than its tariff is for.
    TooMuch,
    /// A site with no MIRN has two meters for the same days, and each has the daily charges.
    SecondMeter,
    /// No row covers some of a site's days.
    Gap,
}

impl Kind {
    /// Whether it proves a row to be no charge.
    pub fn is_proved(self) -> bool {
        self <= Self::Replaced
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Duplicate => "duplicate",
            Self::Total => "total",
            Self::Replaced => "replaced read",
            Self::MaybeTotal | Self::SumOfSites => "possible total",
            Self::RepeatedBlock => "repeated block",
            Self::OneSite => "possibly one site",
            Self::TwoReadings => "two readings",
            Self::FalseReading => "reading out of order",
            Self::SharedDay => "shared day",
            Self::Overlap => "overlap",
            Self::MaybeOverlap => "possible overlap",
            Self::SharedGas => "overlapping readings",
            Self::TwoMeters | Self::SecondMeter => "second meter",
            Self::TooHigh => "very high figure",
            Self::TooLow => "very low figure",
            Self::TooMuch => "too much for the tariff",
            Self::Gap => "gap",
        }
    }
}

/// Something odd about two rows.
#[derive(Debug, Clone, Copy)]
pub struct Finding {
    /// What it is.
    pub kind: Kind,
    pub(super) rows: [u32; 2],
    pub(super) days: Period,
}

impl Finding {
    /// Why a row is left out.
    pub fn note(&self, mapping: &Mapping, is_estimate: bool) -> String {
        let other = mapping.row_name(self.rows[0]);
        match self.kind {
            Kind::Duplicate => format!("This row repeats row {other}, and is not in the totals."),
            Kind::Total => "This row is the sum of other rows, and is not in the totals.".into(),
            _ if is_estimate => {
                format!("This estimate is replaced by row {other}, and is not in the totals.")
            }
            _ => format!("This read is replaced by row {other}, and is not in the totals."),
        }
    }

    /// The question that a row waits for.
    pub(super) fn question(&self, row: &Row<'_>, checks: &Checks) -> Question {
        let (mapping, days) = (row.mapping, self.days);
        let ([first, second], keys) =
            (self.rows.map(|row| mapping.row_name(row)), self.rows.map(|row| mapping.row_key(row)));
        let both = |answer| Choices::rows(&keys[0], answer).and(Choices::rows(&keys[1], answer));
        let either = |text: String| {
            let question =
                Question::new(text).answer_rows(format!("Leave out row {first}"), &keys[0], RowAnswer::Skip);
            question.answer_rows(format!("Leave out row {second}"), &keys[1], RowAnswer::Skip)
        };
        if self.kind == Kind::SharedDay
            && let Some(question) = mapping.last_day_question("A period starts on the day that another ends")
        {
            return question;
        }
        match self.kind {
            Kind::MaybeTotal => Question::new(format!(
                "The gas in row {second} is about the sum of other rows: is it their total?"
            ))
            .answer_rows("It is a total: leave it out", &keys[1], RowAnswer::Skip)
            .answer_rows("It is a site", &keys[1], RowAnswer::Keep),
            Kind::SumOfSites => {
                let key = checks.groups.get(&self.rows[1]).map_or(&keys[1], |(_, key)| key);
                let site =
                    checks.seen(self).and_then(Seen::name).unwrap_or(format!("the site in row {second}"));
                Question::new(format!("The gas of {site} is the sum of the other sites': is it their total?"))
                    .answer_rows("It is a total: leave it out", key, RowAnswer::Skip)
                    .answer_rows("It is a site", key, RowAnswer::Keep)
            }
            Kind::RepeatedBlock => {
                let block = format!("{}-{}", keys[0], mapping.own_number(self.rows[1]));
                Question::new(format!(
                    "Rows {first} to {second} repeat earlier rows, and name no site: were they \
                     included twice?"
                ))
                .answer_rows("Yes, leave them out", &block, RowAnswer::Skip)
                .answer_rows("No, they are other bills", &block, RowAnswer::Keep)
            }
            Kind::OneSite => {
                let are = |is_one| Choices { one_site: Some(is_one), ..Choices::default() };
                let mut question = Question::new(
                    "No column names the site, and the amounts of some rows depend on it: are the \
                     rows all one site's?",
                )
                .answer("They are one site's", are(true));
                if let Some(at) = mapping.sheet_column() {
                    question = question.answer("Each sheet is a site", mapping.choose(at, Role::Site));
                }
                if checks.is_log { question } else { question.answer("They are separate sites", are(false)) }
            }
            Kind::TwoReadings => either(format!(
                "Rows {first} and {second} have different readings of one meter on one day: which is \
                 wrong?"
            ))
            .answer("Neither: the meter was changed that day", both(RowAnswer::Keep)),
            Kind::FalseReading if checks.is_log => either(format!(
                "The readings in rows {first} and {second} cannot both be right, as the meter \
                     would run backwards: which is wrong?"
            )),
            Kind::FalseReading => Question::new(format!(
                "The reading that ends row {first} and starts row {second} is out of order with \
                 those around it: if it cannot be corrected, can both rows be left out?"
            ))
            .answer("Leave out both", both(RowAnswer::Skip)),
            Kind::SharedGas => either(format!(
                "Row {second} starts from a reading below the one that ends row {first}, so some gas \
                 would be charged twice: is that right?"
            ))
            .answer("Yes, the meter was changed", both(RowAnswer::Keep)),
            Kind::TooHigh | Kind::TooLow | Kind::TooMuch => self.figure_question(row, checks),
            Kind::TwoMeters => either(format!(
                "Rows {first} and {second} are two meters of one MIRN for {days}, so each would have \
                 the daily charges: is that right?"
            ))
            .answer("Charge both", both(RowAnswer::Keep)),
            _ => {
                let site = checks.seen(self).and_then(Seen::name).unwrap_or("one site".into());
                let both_do = if self.kind == Kind::Overlap { "both" } else { "both seem to" };
                let question = either(format!(
                    "Rows {first} and {second} {both_do} charge {site} for {days}: which should be left out?"
                ));
                let question = question.answer("Neither: charge both", both(RowAnswer::Keep));
                checks.telling_column.into_iter().fold(question, |question, at| {
                    let label = format!(
                        "They are different sites, named in column {}",
                        quoted(&mapping.columns[at].name)
                    );
                    question.answer(label, mapping.choose(at, Role::Place))
                })
            }
        }
    }

    /// The question about a figure that stands out, and about those of its site that are like it.
    fn figure_question(&self, row: &Row<'_>, checks: &Checks) -> Question {
        let (mapping, seen) = (row.mapping, checks.seen(self));
        let [other, own] = self.rows.map(|row| mapping.row_name(row));
        let site = seen.and_then(Seen::name).map_or(String::new(), |site| format!(" ({site})"));
        let (has, other) = match seen.map(|seen| &seen.gas).filter(|gas| !gas.contains(&String::new())) {
            Some([typical, odd]) => (format!(" {odd}, which is"), format!("the {typical} in row {other}")),
            None => (String::new(), format!("row {other}")),
        };
        let (odd, unit, name) = match self.kind {
            Kind::TooHigh => (format!("hundreds of times as much a day as {other}"), GasUnit::Mj, "MJ"),
            Kind::TooLow => (format!("hundreds of times less a day than {other}"), GasUnit::Gj, "GJ"),
            _ => ("far more GJ than its tariff is for".into(), GasUnit::Mj, "MJ"),
        };
        let (asks, it_is, leave_out, key) = match checks.groups.get(&self.rows[1]) {
            Some((rows, key)) => {
                let asks = format!(", as with {}: are they right?", count(rows - 1, "other row"));
                (asks, "They are", format!("all {rows}"), key.clone())
            }
            None => (": is it right?".into(), "It is", format!("row {own}"), mapping.row_key(self.rows[1])),
        };
        let mut question = Question::new(format!("Row {own}{site} has{has} {odd}{asks}"));
        let gas =
            Role::GAS.iter().find_map(|&role| mapping.position(role).filter(|_| !row.text(role).is_empty()));
        if let Some(at) = gas.filter(|&at| mapping.columns[at].unit != Some(unit))
            && row.text(Role::Mdq).is_empty()
        {
            question = question.answer_rows(format!("{it_is} in {name}"), &key, RowAnswer::In(unit));
            if self.kind == Kind::TooMuch && checks.is_all_too_much && !mapping.has_any(&[Role::Unit]) {
                question = question.answer("The whole column is in MJ", mapping.choose(at, Role::Mj));
            }
        }
        let question = question.answer_rows(format!("{it_is} right"), &key, RowAnswer::Keep);
        question.answer_rows(format!("Leave out {leave_out}"), &key, RowAnswer::Skip)
    }
}
