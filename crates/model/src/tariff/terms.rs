//! An access arrangement's price controls, capacity rules and invoice terms.

use serde::{Deserialize, Serialize};

use crate::value::{Date, Number, TariffYear};

/// The limits on a yearly variation.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Controls {
    /// The clause that sets them.
    pub clause: String,
    /// True if each tariff is a basket of its own, false if all make one basket.
    pub basket_per_tariff: bool,
    /// How far one tariff may rise above the basket's limit, as a fraction.
    pub rebalancing: Option<Number>,
    /// The limit on one customer's rise.
    pub side_limit: Option<SideLimit>,
    /// The share of a year's revenue at which a pass-through event is material.
    pub materiality_percent: Number,
    /// The revenue that the share is taken of.
    #[serde(default)]
    pub revenue: Vec<Revenue>,
}

/// The limit on the rise in one customer's price per GJ.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SideLimit {
    /// The tariff that it protects.
    pub tariff: String,
    /// Percentage points allowed above CPI.
    pub above_cpi_percent: Number,
    /// The yearly use of the largest customer on that tariff.
    pub largest_gj_a_year: Number,
}

/// One year's smoothed revenue.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Revenue {
    /// The year.
    pub year: TariffYear,
    /// The revenue.
    pub dollars: Number,
}

/// How a demand site's MDQ is set and changed.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CapacityTerms {
    /// The clause that sets the MDQ.
    pub clause: String,
    /// The hour at which a gas day starts.
    pub gas_day_start_hour: u32,
    /// How the distributor sets each year's MDQ. Without it, the MDQ is negotiated.
    pub setting: Option<MdqSetting>,
    /// What overruns do to the MDQ. Without it, they leave it alone.
    pub ratchet: Option<Ratchet>,
    /// How to ask for a lower MDQ, if the terms are known.
    pub reduction: Option<Reduction>,
}

/// How the distributor sets each year's MDQ.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MdqSetting {
    /// The last month of the twelve that the MDQ is taken from.
    pub window_ends_month: u32,
    /// Years whose own schedule names another month.
    #[serde(default)]
    pub other_windows: Vec<OtherWindow>,
    /// Multiplies the highest monthly average day of a site without interval metering.
    pub seasonality: Number,
    /// Choices made where the sources are silent or conflict.
    #[serde(default)]
    pub readings: Vec<String>,
}

/// A year whose MDQ is taken from different months.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OtherWindow {
    /// The year that the MDQ is for.
    pub year: TariffYear,
    /// The last month of the twelve.
    pub window_ends_month: u32,
}

/// What overruns do to the MDQ.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ratchet {
    /// The clause that sets it.
    pub clause: String,
    /// Which overrun lifts the MDQ.
    pub rule: RatchetRule,
}

/// Which overrun lifts the MDQ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RatchetRule {
    /// One in a second billing period of the contract year, to that year's highest day.
    SecondBillingPeriod,
    /// The second within twelve months, to the highest day of those months.
    SecondInTwelveMonths,
}

/// How to ask for a lower MDQ.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reduction {
    /// The clause that sets it.
    pub clause: String,
    /// The share of the MDQ that no day may have reached.
    pub threshold_percent: Number,
    /// The months for which use must have stayed below that share.
    pub quiet_months: i32,
    /// The least notice before the new MDQ starts.
    pub notice_days: i32,
    /// The wait after a reduction.
    pub months_after_reduction: i32,
    /// The wait after lodging a request that was refused.
    pub months_after_refusal: i32,
}

/// When invoices fall due and can be disputed.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InvoiceTerms {
    /// The clauses that set them.
    pub clause: String,
    /// Days from the invoice date to payment.
    pub due_days: i32,
    /// Days from receipt to a dispute.
    pub dispute_days: i32,
    /// Months from the invoice date to a claim.
    pub claim_months: i32,
    /// Percentage points a year added to the reference rate for late interest.
    pub interest_margin_percent: Number,
    /// The days in a year of interest.
    pub interest_year_days: u32,
}

/// The credit support asked of a retailer without a rating or a guarantor.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CreditTerms {
    /// The clause that sets it.
    pub clause: String,
    /// Months of charges.
    pub months: u32,
    /// Which months those are, in a sentence.
    pub basis: String,
}

/// The public holidays of the state whose business days the invoice terms use.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Holidays {
    /// The first day that the list covers.
    pub from: Date,
    /// The last day that the list covers.
    pub to: Date,
    /// Holidays that fall on a weekday.
    pub weekdays: Vec<Date>,
}

impl Holidays {
    /// Whether a day is a weekday, and not a holiday on record.
    pub fn is_business_day(&self, day: Date) -> bool {
        day.weekday() < 5 && !self.weekdays.contains(&day)
    }

    /// The day itself if it is a business day, or else the last business day before it.
    pub fn business_day_by(&self, mut day: Date) -> Date {
        while !self.is_business_day(day) {
            day = day.add_days(-1);
        }
        day
    }
}
