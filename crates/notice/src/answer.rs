//! What a person says about a part of a notice, in the form `2B4:drop` or `2,3:zone=north`.

use std::fmt;
use std::str::FromStr;

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{
    Date, DateOrder, Decimal, DecimalMark, MonthDay, Per, Period, TariffYear, parse_date, parse_number,
};
use serde::{Deserialize, Serialize};

use crate::clues::{block_named, season_days_at};
use crate::spot::Spot;
use crate::words::words;

/// Declares an enum whose variants each have a word.
macro_rules! worded {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($(#[$doc])* $variant,)* }

        impl $name {
            const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The word for it in an answer.
            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }
    };
}

worded! {
    /// What a question is about. Questions are asked in this order, since an answer may settle later ones.
    Topic {
        /// The network.
        Network = "network",
        /// The file as a whole.
        File = "file",
        /// Whether a table has any rates.
        Table = "table",
        /// The tariff that some rates belong to.
        Tariff = "tariff",
        /// Their zones.
        Zone = "zone",
        /// A heading or a header that is not understood.
        Heading = "heading",
        /// The name of a row.
        Words = "words",
        /// A unit.
        Unit = "unit",
        /// The limits of blocks.
        Blocks = "blocks",
        /// A season.
        Season = "season",
        /// That the rates are final.
        Approved = "approved",
        /// That the rates are only proposed.
        Proposed = "proposed",
        /// The dates.
        Dates = "dates",
        /// The year of some rates, in a notice that has several.
        Year = "year",
        /// GST.
        Gst = "gst",
        /// A figure that is damaged, uneven or hidden.
        Figure = "figure",
        /// Amounts that disagree.
        Conflict = "conflict",
        /// An amount in a sentence.
        Sentence = "sentence",
        /// A note that may change the rates.
        Note = "note",
        /// A difference from the earlier schedule.
        Change = "change",
        /// A rate that is far from the earlier one.
        Size = "size",
        /// What the notice lacks.
        Missing = "missing",
        /// A typical year's bill.
        Bill = "bill",
    }
}

worded! {
    /// What an answer says.
    Key {
        /// Leave it out.
        Drop = "drop",
        /// Read it, although it would be left out.
        Use = "use",
        /// It has been read rightly, as far as a [`Topic`] goes.
        Accept = "accept",
        /// The rate that it is, by name.
        Rate = "rate",
        /// Its figure, in the notice's own unit.
        Value = "value",
        /// Its tariff.
        Tariff = "tariff",
        /// Its zones.
        Zone = "zone",
        /// What it is charged on.
        On = "on",
        /// The name of a further charge, or of a service.
        Charge = "charge",
        /// The time that it is for, or that its block is sized for.
        Per = "per",
        /// Dollars or cents.
        Money = "money",
        /// The gas that it is for.
        Energy = "energy",
        /// Its block.
        Block = "block",
        /// Its season.
        Season = "season",
        /// Whether it includes GST.
        Gst = "gst",
        /// Its year, or the first day of that.
        Year = "year",
        /// A rate that the notice lacks, as `NAME=DOLLARS`.
        Enter = "enter",
        /// A charge or a year to leave out, by name.
        Omit = "omit",
        /// A season's days, as `NAME=1 June to 30 September`.
        Days = "days",
        /// Copy the earlier schedule's rates where the notice has none.
        Copy = "copy",
    }
}

pub(crate) const PERS: [Per; 4] = [Per::Day, Per::Month, Per::Quarter, Per::Year];

pub(crate) fn number_in(text: &str) -> Option<Decimal> {
    parse_number(text, DecimalMark::Point).ok()
}

pub(crate) fn year_in(text: &str) -> Option<Date> {
    TariffYear::parse(text).map(|year| year.period().from).or(parse_date(text, DateOrder::DayFirst).ok())
}

/// As in "2026-27", or "1 October 2026" for rates that start part-way through a year.
pub fn year_name(from: Date) -> String {
    let year = TariffYear::naming(Period::months_from(from, 12));
    if year.period().from == from { year.to_string() } else { from.long() }
}

pub(crate) fn gst_word(basis: GstBasis) -> &'static str {
    if basis == GstBasis::Included { "included" } else { "excluded" }
}

/// Reads "1 May to 31 May and 1 October to 31 October".
pub(crate) fn days_in(text: &str) -> Option<Vec<[MonthDay; 2]>> {
    let run = |words: Vec<_>| season_days_at(&words).filter(|&(_, length)| length == words.len());
    text.split(" and ").map(|part| Some(run(words(part))?.0)).collect()
}

impl Key {
    /// The values that it may have, if they are few.
    fn choices(self) -> Vec<&'static str> {
        match self {
            Self::Drop | Self::Use | Self::Copy => vec![""],
            Self::Accept => Topic::ALL.iter().map(|topic| topic.word()).collect(),
            Self::On => ChargedOn::ALL.map(ChargedOn::word).into_iter().chain(["service"]).collect(),
            Self::Per => PERS.map(Per::word).into(),
            Self::Money => vec!["dollars", "cents"],
            Self::Energy => vec!["gj", "mj", "flat"],
            Self::Gst => vec!["excluded", "included"],
            _ => Vec::new(),
        }
    }

    /// What its value should be, if this one will not do.
    fn refuses(self, value: &str) -> Option<String> {
        let after_name = value.rsplit_once('=').map(|(_, after)| after);
        let (is_valid, wanted) = match (self, &self.choices()[..]) {
            (_, [""]) => (value.is_empty(), "no value"),
            (_, all @ [_, ..]) => return (!all.contains(&value)).then(|| listed(all, "or")),
            (Self::Value, _) => (number_in(value).is_some(), "a number, such as 12.40"),
            (Self::Block, _) => (
                value == "none" || block_named(value).is_some(),
                "a block such as \"first 1.7\", \"next 8.3\", \"1.7 to 10\", \"over 10\", \"rest\" or \
                 \"none\"",
            ),
            (Self::Year, _) => (year_in(value).is_some(), "a year or its first day, such as 2026-27"),
            (Self::Enter, _) => {
                (after_name.and_then(number_in).is_some(), "a rate's name, = and its dollars")
            }
            (Self::Days, _) => (
                after_name.and_then(days_in).is_some(),
                "a season, = and days such as 1 June to 30 September",
            ),
            _ => (value.contains(char::is_alphanumeric), "a name"),
        };
        (!is_valid).then(|| wanted.into())
    }
}

/// What a person says about some parts of a notice. A later answer overrules an earlier one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Answer {
    pub(crate) spots: Vec<Spot>,
    pub(crate) key: Key,
    pub(crate) value: String,
}

impl Answer {
    /// An answer about one part.
    ///
    /// # Errors
    ///
    /// What the value should be, if it does not suit the key.
    pub fn new(spot: Spot, key: Key, value: &str) -> Result<Self, String> {
        let value = value.trim();
        let value = if key.choices().is_empty() { value.into() } else { value.to_lowercase() };
        match key.refuses(&value) {
            Some(wanted) => Err(format!("{} takes {wanted}, and not {}.", key.word(), quoted(&value))),
            None => Ok(Self { spots: vec![spot], key, value }),
        }
    }

    /// Whether it says anything of an amount. Some answers about the notice speak of none of them.
    pub(crate) fn speaks_of(&self, amount: Spot) -> bool {
        let own = [
            Topic::Network,
            Topic::File,
            Topic::Approved,
            Topic::Proposed,
            Topic::Dates,
            Topic::Note,
            Topic::Missing,
            Topic::Bill,
        ];
        let accepted = self.value_of(Spot::default(), Key::Accept);
        !matches!(self.key, Key::Enter | Key::Omit | Key::Days | Key::Copy)
            && !own.iter().any(|topic| accepted == Some(topic.word()))
            && self.spots.iter().any(|spot| spot.covers(amount))
    }

    /// Its value, if it says this of exactly this part.
    pub fn value_of(&self, spot: Spot, key: Key) -> Option<&str> {
        (self.spots == [spot] && self.key == key).then_some(&self.value)
    }

    /// A short description, for a list of answers.
    pub fn describe(&self) -> String {
        let value = &self.value;
        let (name, figure) = value.rsplit_once('=').unwrap_or_default();
        let what = match self.key {
            Key::Drop => "left out".into(),
            Key::Use => "not left out".into(),
            Key::Accept => format!("confirmed, for the question about \"{value}\""),
            Key::Rate => format!("put in {value}"),
            Key::Enter | Key::Days => format!("{name} is {figure}"),
            Key::Omit => format!("{value} is left out"),
            Key::Copy => "missing rates are copied from the earlier schedule".into(),
            Key::On => format!("charged on {value}"),
            Key::Gst => format!("GST is {value}"),
            key => format!("{} {value}", key.word()),
        };
        format!("{}: {what}", listed(self.spots.iter().map(|spot| spot.name()), "and"))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spots: Vec<_> = self.spots.iter().map(Spot::to_string).collect();
        let equals = if self.value.is_empty() { "" } else { "=" };
        write!(f, "{}:{}{equals}{}", spots.join(","), self.key.word(), self.value)
    }
}

impl FromStr for Answer {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (spots, said) = text.split_once(':').ok_or("write it as WHERE:WHAT, such as 2B4:drop.")?;
        let (word, value) = said.split_once('=').unwrap_or((said, ""));
        let words = || listed(Key::ALL.iter().map(|key| key.word()), "or");
        let key = Key::ALL.iter().find(|key| key.word().eq_ignore_ascii_case(word.trim()));
        let key = key.ok_or_else(|| format!("{} is not one of {}.", quoted(word), words()))?;
        let spot = |text: &str| {
            let forms = "a table (2), a column (2B), a row (2.4), an amount (2B4) or notice";
            Spot::parse(text.trim()).ok_or_else(|| format!("{} is not {forms}.", quoted(text)))
        };
        let spots = spots.split(',').map(spot).collect::<Result<_, _>>()?;
        Ok(Self { spots, ..Self::new(Spot::default(), *key, value)? })
    }
}

impl TryFrom<String> for Answer {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Answer> for String {
    fn from(answer: Answer) -> Self {
        answer.to_string()
    }
}
