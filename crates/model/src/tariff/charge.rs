//! One charge of a tariff: a rate, or blocks of rates, on one quantity.

use serde::{Deserialize, Serialize};

use crate::value::text::grouped;
use crate::value::{Date, Exact, MonthDay, Number, Per, Period};

/// One charge of a tariff. It has either a `rate` or `blocks`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Charge {
    /// Its name on a bill.
    pub label: String,
    /// The quantity that it is charged on.
    pub on: ChargedOn,
    /// The time that the rate is for; for gas, the time that the blocks are sized for.
    pub per: Per,
    /// A single rate, in dollars.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rate: Option<Number>,
    /// How gas fills the blocks when daily readings are given.
    #[serde(default, skip_serializing_if = "is_default")]
    pub basis: BlockBasis,
    /// The part of each year in which it applies, if not all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub season: Option<Season>,
    /// True if the whole charge is a pass-through, which is dropped when rates are varied.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pass_through: bool,
    /// Marginal blocks, from zero upwards.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub blocks: Vec<Block>,
}

/// The quantity that a charge is on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum ChargedOn {
    /// The site itself: a fixed charge.
    Site,
    /// Each GJ delivered.
    Gas,
    /// Each GJ of maximum daily quantity.
    Mdq,
    /// Each GJ of maximum hourly quantity.
    Mhq,
    /// Each GJ of a day's gas above the MDQ.
    Overrun,
}

/// How gas fills blocks when daily readings are given. A total is always spread evenly.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum BlockBasis {
    /// The billing period's gas is pooled, as if every day were the average day.
    #[default]
    Average,
    /// Each day, month, quarter or year fills the blocks with its own gas.
    Actual,
}

/// One block of a charge.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// Where it starts, in GJ.
    pub above: Number,
    /// Where it ends, in GJ. The last block has no end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub up_to: Option<Number>,
    /// The printed charge for all the blocks below. It only checks the rates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base: Option<Number>,
    /// Dollars for each GJ in the block.
    pub rate: Number,
    /// True if the rate is a minimum for the whole first block, however little of it is used.
    #[serde(default, skip_serializing_if = "is_default")]
    pub flat: bool,
}

/// The part of each year in which a charge applies. It may run past New Year.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, try_from = "SeasonText")]
#[cfg_attr(feature = "schema", schemars(!try_from))]
pub struct Season {
    /// Its name on a bill.
    pub name: String,
    /// Its first day.
    pub from: MonthDay,
    /// Its last day.
    pub to: MonthDay,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SeasonText {
    name: String,
    from: String,
    to: String,
}

impl TryFrom<SeasonText> for Season {
    type Error = String;
    fn try_from(text: SeasonText) -> Result<Self, String> {
        let [from, to] = MonthDay::read_ends(&text.from, &text.to)?;
        Ok(Self { name: text.name, from, to })
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl ChargedOn {
    /// Every kind of charge.
    pub const ALL: [Self; 5] = [Self::Site, Self::Gas, Self::Mhq, Self::Mdq, Self::Overrun];

    /// The word for it in files and responses.
    pub fn word(self) -> &'static str {
        match self {
            Self::Site => "site",
            Self::Gas => "gas",
            Self::Mdq => "mdq",
            Self::Mhq => "mhq",
            Self::Overrun => "overrun",
        }
    }

    /// A heading for all charges of this kind.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Site => "Fixed",
            Self::Gas => "Gas",
            Self::Mdq => "MDQ",
            Self::Mhq => "MHQ",
            Self::Overrun => "Overrun",
        }
    }
}

impl Season {
    /// Whether the day is in the season.
    pub fn contains(&self, date: Date) -> bool {
        let day = MonthDay::from(date);
        if self.from <= self.to {
            self.from <= day && day <= self.to
        } else {
            self.from <= day || day <= self.to
        }
    }
}

impl Block {
    /// How much of `quantity` falls in this block when its limits are multiplied by `periods`.
    pub fn share(&self, quantity: Exact, periods: Exact) -> Exact {
        let start = Exact::from(self.above) * periods;
        let over = quantity - start;
        if over.is_negative() {
            return Exact::ZERO;
        }
        let Some(end) = self.up_to else { return over };
        over.min(Exact::from(end) * periods - start)
    }

    /// As in "first 1.7 GJ", "1.7 to 10 GJ" or "over 10 GJ"; empty for a block that holds everything.
    pub fn range(&self) -> String {
        self.range_in("GJ")
    }

    fn range_in(&self, unit: &str) -> String {
        match (self.above.0.is_zero(), self.up_to) {
            (true, None) => String::new(),
            (true, Some(end)) => format!("first {} {unit}", grouped(end)),
            (false, Some(end)) => format!("{} to {} {unit}", grouped(self.above), grouped(end)),
            (false, None) => format!("over {} {unit}", grouped(self.above)),
        }
    }
}

impl Charge {
    /// A charge with no label or rates yet.
    pub fn blank(on: ChargedOn, per: Per) -> Self {
        Self {
            label: String::new(),
            on,
            per,
            rate: None,
            basis: BlockBasis::Average,
            season: None,
            pass_through: false,
            blocks: Vec::new(),
        }
    }

    /// The blocks, with a single rate as one block that holds everything.
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = Block> + '_ {
        self.rate
            .map(|rate| Block { rate, ..Block::default() })
            .into_iter()
            .chain(self.blocks.iter().copied())
    }

    /// Every rate, in the order of [`Charge::rows`].
    pub fn rates_mut(&mut self) -> impl Iterator<Item = &mut Number> {
        self.rate.iter_mut().chain(self.blocks.iter_mut().map(|block| &mut block.rate))
    }

    /// The runs of a period's days on which the charge applies.
    pub fn days_in(&self, period: Period) -> Vec<Period> {
        let Some(season) = &self.season else { return vec![period] };
        let mut runs: Vec<Period> = Vec::new();
        let years = period.from.year() - 1..=period.to.year();
        for days in years.filter_map(|year| season.from.run_to(season.to, year)?.overlap(period)) {
            match runs.last_mut() {
                Some(run) if run.to.add_days(1) == days.from => run.to = days.to,
                _ => runs.push(days),
            }
        }
        runs
    }

    /// What all the blocks before the one at `index` cost when full.
    pub fn base_of(&self, index: usize) -> Exact {
        let full = |block: &Block| match block.up_to {
            Some(end) if !block.flat => (Exact::from(end) - block.above.into()) * block.rate.into(),
            _ => block.rate.into(),
        };
        self.blocks.iter().take(index).map(full).sum()
    }

    /// The label with its season, as in "Gas (winter)".
    pub fn title(&self) -> String {
        self.season
            .as_ref()
            .map_or_else(|| self.label.clone(), |season| format!("{} ({})", self.label, season.name))
    }

    /// The name of one row, as in "Gas, first 1.7 GJ a day".
    pub fn row_label(&self, block: &Block) -> String {
        self.labelled(&self.row_range(block))
    }

    /// As in "first 1.7 GJ a day"; empty for a row that holds everything.
    pub fn row_range(&self, block: &Block) -> String {
        self.row_range_in(block, "GJ")
    }

    /// The same, for a block whose limits are in another unit.
    pub fn row_range_in(&self, block: &Block, unit: &str) -> String {
        let range = block.range_in(unit);
        if self.on == ChargedOn::Gas && !range.is_empty() { range + " a " + self.per.word() } else { range }
    }

    /// The charge's title followed by a block's range, if it has one.
    pub fn labelled(&self, range: &str) -> String {
        if range.is_empty() { self.title() } else { format!("{}, {range}", self.title()) }
    }

    /// What one row's rate is paid for, as in "day", "GJ" or "GJ-day".
    pub fn unit(&self, block: &Block) -> String {
        match self.on {
            ChargedOn::Gas | ChargedOn::Overrun => "GJ".into(),
            ChargedOn::Mdq | ChargedOn::Mhq if !block.flat => format!("GJ-{}", self.per.word()),
            _ => self.per.word().into(),
        }
    }

    /// The unit of one row's rate as the tables print it, as in "$/GJ of MDQ/day".
    pub fn rate_unit(&self, block: &Block) -> String {
        self.rate_unit_with(block, ChargedOn::Mdq.heading())
    }

    /// The same, with a network's own name for the MDQ.
    pub fn rate_unit_with(&self, block: &Block, demand_name: &str) -> String {
        match self.on {
            ChargedOn::Mdq if !block.flat => format!("$/GJ of {demand_name}/{}", self.per.word()),
            ChargedOn::Mhq if !block.flat => format!("$/GJ of MHQ/{}", self.per.word()),
            _ => format!("$/{}", self.unit(block)),
        }
    }
}
