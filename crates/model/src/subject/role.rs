//! What a column can mean.

use serde::{Deserialize, Serialize};

use super::Field;
use crate::value::names;
use crate::value::text::quoted;

/// What a file is read for. It decides which roles its columns can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    /// A billing period in each row.
    Usage,
    /// A billing period and a billed amount in each row.
    Invoice,
    /// A site's tariff, zone and capacity in each row.
    Sites,
    /// Gas by the hour, day or month.
    Intervals,
    /// The quantity sold at one rate in each row.
    Quantities,
}

/// The kind of value that a role's cells hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    /// Anything that is not a date or a number.
    Text,
    /// A date, a month or a period.
    Date,
    /// A quantity or an amount of money.
    Number,
}

macro_rules! roles {
    ($($variant:ident $name:literal $label:literal $kind:ident [$($purpose:ident)*],)*) => {
        /// What a column means.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(try_from = "String", into = "String")]
        pub enum Role {
            $(#[doc = $label] $variant,)*
        }

        impl Role {
            /// Every role.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a flag, which is also a header that is always understood.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Its name in a menu.
            pub fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)* }
            }

            /// Its name and its label, for a message that is read on a page or in a terminal.
            pub fn both_names(self) -> String {
                format!("{} ('{}')", self.name(), self.label())
            }

            /// The kind of value that its cells hold.
            pub fn kind(self) -> CellKind {
                match self { $(Self::$variant => CellKind::$kind,)* }
            }

            /// Whether a file read for `purpose` can have it.
            pub fn serves(self, purpose: Purpose) -> bool {
                match self {
                    $(Self::$variant => [$(Purpose::$purpose),*].contains(&purpose),)*
                }
            }
        }
    };
}

roles! {
    Ignore "ignore" "Not used" Text [Usage Invoice Sites Intervals Quantities],
    Mirn "mirn" "MIRN" Text [Usage Invoice Sites Intervals],
    Checksum "checksum" "MIRN check digit" Text [Usage Invoice Sites],
    Site "site" "Site name" Text [Usage Invoice Sites Intervals],
    Network "network" "Network" Text [Usage Invoice Sites Intervals],
    Tariff "tariff" "Tariff" Text [Usage Invoice Sites Intervals Quantities],
    Zone "zone" "Zone" Text [Usage Invoice Sites Intervals Quantities],
    From "from" "First day" Date [Usage Invoice Sites Intervals],
    To "to" "Last day" Date [Usage Invoice Sites Intervals],
    PreviousReadDate "previous_read_date" "Previous read date" Date [Usage Invoice Intervals],
    CurrentReadDate "current_read_date" "Current read date" Date [Usage Invoice Intervals],
    Period "period" "First and last day together" Date [Usage Invoice Intervals],
    Month "month" "Month" Date [Usage Invoice Intervals],
    Gj "gj" "Gas in GJ" Number [Usage Invoice Intervals],
    Mj "mj" "Gas in MJ" Number [Usage Invoice Intervals],
    Tj "tj" "Gas in TJ" Number [Usage Invoice Intervals],
    Gas "gas" "Gas, unit not stated" Number [Usage Invoice Intervals],
    Unit "unit" "Unit of the gas" Text [Usage Invoice Intervals],
    DailyGj "daily_gj" "List of daily GJ" Text [Usage Invoice],
    PreviousIndex "previous_index" "Previous meter reading" Number [Usage Invoice Intervals],
    CurrentIndex "current_index" "Current meter reading" Number [Usage Invoice Intervals],
    HeatingValue "heating_value" "Heating value" Number [Usage Invoice Intervals],
    PressureFactor "pressure_factor" "Pressure factor" Number [Usage Invoice Intervals],
    Dials "dials" "Number of dials" Text [Usage Invoice Intervals],
    MeterUnit "meter_unit" "Metric or imperial" Text [Usage Invoice Intervals],
    Mdq "mdq" "MDQ" Number [Usage Invoice Sites Intervals],
    Mhq "mhq" "MHQ" Number [Usage Invoice Sites Intervals],
    Services "services" "Services with counts" Text [Usage Invoice],
    Service "service" "Name of one service" Text [Usage Invoice],
    ServiceCount "service_count" "Count of a service" Number [Usage Invoice],
    ServiceDate "service_date" "Date of the service" Date [Usage Invoice],
    RatesOf "rates_of" "Year of the rates" Text [Usage Invoice],
    Estimate "estimate" "Allow an estimate" Text [Usage Invoice],
    Cpi "cpi" "CPI for estimates" Text [Usage Invoice],
    Billed "billed" "Billed, GST not stated" Number [Invoice],
    BilledExGst "billed_ex_gst" "Billed, excluding GST" Number [Invoice],
    BilledIncGst "billed_inc_gst" "Billed, including GST" Number [Invoice],
    BilledGst "billed_gst" "Billed GST" Number [Invoice],
    FixedCharge "fixed_charge" "Billed fixed charge" Number [Invoice],
    VariableCharge "variable_charge" "Billed charge for gas" Number [Invoice],
    OtherCharge "other_charge" "Billed demand or service charge" Number [Invoice],
    BillingDays "billing_days" "Number of days" Number [Usage Invoice],
    Invoice "invoice_number" "Invoice number" Text [Invoice],
    Transaction "transaction_id" "Transaction ID" Text [Invoice],
    OldTransaction "old_transaction_id" "ID of the transaction adjusted" Text [Invoice],
    OldInvoice "old_invoice_number" "Invoice of the transaction adjusted" Text [Invoice],
    TransactionDate "transaction_date" "Transaction date" Date [Invoice],
    Adjustment "adjustment_indicator" "New, credited, cancelled or re-billed" Text [Invoice],
    Negotiated "negotiated" "On a negotiated tariff" Text [Sites],
    GasDay "gas_day" "Gas day" Date [Intervals],
    Date "date" "Date, or date and time" Date [Intervals],
    Time "time" "Time or hour" Text [Intervals],
    HourOfDay "hour_of_day" "Gas in one hour of the gas day" Number [Intervals],
    OperatingDays "operating_days" "Days of operation" Number [Intervals],
    DayAfter "day_after" "Day after the last day" Date [Usage Invoice Intervals],
    ReadDay "read_day" "Which read's day is charged" Text [Usage Invoice Intervals],
    CubicMetres "cubic_metres" "Gas in cubic metres" Number [Usage Invoice],
    EstimatedGas "estimated_gas" "Estimated gas, where the gas is blank" Number [Usage Invoice Intervals],
    ReadType "read_type" "Actual or estimated read" Text [Usage Intervals],
    Correction "correction" "Reason for a corrected read" Text [Usage],
    Meter "meter_number" "Meter number" Text [Usage Invoice Sites Intervals],
    TimeZone "time_zone" "Time zone" Text [Usage Invoice Intervals],
    RateName "rate_name" "Name of the rate" Text [Quantities],
    Sold "sold" "Quantity sold" Number [Quantities],
    OverrunCharge "overrun_charge" "Billed overrun charge" Number [Invoice],
    UncheckedCharge "unchecked_charge" "Billed charge that no schedule has" Number [Invoice],
    Job "work_request" "Number of a service's job" Text [Invoice],
    AfterHours "after_hours" "Service done after hours" Text [Invoice],
    Agreed "agreed_ex_gst" "Amount agreed in a dispute, excluding GST" Number [Invoice],
    Resolved "resolution_date" "Date of a dispute's answer" Date [Invoice],
    DisputeComment "dispute_comment" "Comment on a dispute" Text [Invoice],
    Place "site_detail" "Tells sites of one name apart" Text [Usage Invoice Sites Intervals],
    Supply "meter_detail" "Tells a site's meters apart" Text [Usage Invoice Sites Intervals],
    Fuel "fuel" "Gas or another fuel" Text [Usage Invoice Intervals],
    Status "row_status" "Marks rows that are cancelled or a budget" Text [Usage],
    SiteGas "site_gas" "Gas of the site in the header" Number [Intervals],
}

impl Role {
    /// The roles that give a row's gas as one quantity.
    pub const GAS: [Self; 4] = [Self::Gj, Self::Mj, Self::Tj, Self::Gas];

    /// The roles that hold an invoice row's total.
    pub const BILLED: [Self; 3] = [Self::Billed, Self::BilledExGst, Self::BilledIncGst];
    /// The roles that hold one of an invoice row's charges.
    pub const ITEMISED: [Self; 5] = [
        Self::FixedCharge,
        Self::VariableCharge,
        Self::OtherCharge,
        Self::OverrunCharge,
        Self::UncheckedCharge,
    ];

    /// Whether its values are summed across rows, so that one value cannot be copied to several rows.
    pub fn adds_up(self) -> bool {
        match self.kind() {
            CellKind::Number => !matches!(
                self,
                Self::Mdq | Self::Mhq | Self::HeatingValue | Self::PressureFactor | Self::BillingDays
            ),
            _ => matches!(self, Self::Services | Self::DailyGj),
        }
    }

    /// Whether several columns can have it at once.
    pub fn repeats(self) -> bool {
        matches!(
            self,
            Self::Ignore
                | Self::Adjustment
                | Self::ServiceCount
                | Self::FixedCharge
                | Self::VariableCharge
                | Self::OtherCharge
                | Self::OverrunCharge
                | Self::UncheckedCharge
                | Self::HourOfDay
                | Self::Place
                | Self::Supply
                | Self::SiteGas
        )
    }

    /// The field of a request that has the same name.
    pub fn field(self) -> Option<Field> {
        Field::ALL.iter().copied().find(|field| field.name() == self.name())
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.name().into()
    }
}

impl TryFrom<String> for Role {
    type Error = String;
    fn try_from(name: String) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|role| names::same(role.name(), &name)).ok_or_else(|| {
            let choices =
                names::choices(&name, &Self::ALL.iter().map(|role| role.name()).collect::<Vec<_>>());
            format!("{} is not a known column meaning. {choices}", quoted(&name))
        })
    }
}
