//! Short labels, such as "Estimate", that are shown wherever a figure is shown.

use std::fmt;

use gas_tariff_model::value::text::{capitalised, listed};
use gas_tariff_model::value::{Period, TariffYear};
use serde::{Deserialize, Serialize};

/// Why a figure is not simply the approved price of the user's own, complete inputs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Label {
    /// It is worked out from example inputs.
    Example,
    /// It is worked out from the gas that a typical household uses.
    TypicalHousehold,
    /// It is worked out from estimated rates.
    Estimate,
    /// It is worked out from these rates, which are proposed or are not those of its dates.
    Rates(Vec<RatesYear>),
    /// It charges the least overrun that a total of gas allows, and the real one may be more.
    Minimum,
    /// Another label applies, but only to some of the rows.
    InPart(Box<Label>),
    /// It is about a year that has not happened.
    Forecast,
    /// Some rows could not be priced, or a question about the file is open.
    Incomplete,
    /// Some of an invoice's rows could not be checked.
    PartlyChecked,
    /// Some sites could not be analysed.
    SitesLeftOut,
    /// Some sites took the MDQ or MHQ that was entered for them all.
    CapacityAssumed,
    /// The meter data has gaps.
    DaysMissing,
    /// It is worked out from the terms of the arrangement of these days.
    Terms(Period),
    /// It is worked out from the network's costs in these days.
    Costs(Period),
    /// It is worked out from the user's own revenue figures.
    OwnFigures,
    /// The meter's size was not entered.
    SmallMeterAssumed,
    /// The public holidays of its dates are not known.
    HolidaysNotCounted,
}

/// One year's rates, as a [`Label`] names them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RatesYear {
    /// Their tariff year.
    pub year: TariffYear,
    /// True if they have not been approved.
    pub is_proposed: bool,
}

impl Label {
    /// The label that names one year's approved rates.
    pub fn rates_of(year: TariffYear) -> Self {
        Self::Rates(vec![RatesYear { year, is_proposed: false }])
    }

    /// The words of each label.
    pub fn texts(labels: &[Self]) -> Vec<String> {
        labels.iter().map(Self::to_string).collect()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Example => f.write_str("Example"),
            Self::TypicalHousehold => f.write_str("Typical household"),
            Self::Estimate => f.write_str("Estimate"),
            Self::Rates(years) => write!(f, "{} rates", capitalised(&listed(years, "and"))),
            Self::Minimum => f.write_str("Minimum"),
            Self::InPart(label) => write!(f, "{label}, in part"),
            Self::Forecast => f.write_str("Forecast"),
            Self::Incomplete => f.write_str("Incomplete"),
            Self::PartlyChecked => f.write_str("Partly checked"),
            Self::SitesLeftOut => f.write_str("Some sites left out"),
            Self::CapacityAssumed => f.write_str("Capacity assumed"),
            Self::DaysMissing => f.write_str("Days missing"),
            Self::Terms(period) => write!(f, "{} terms", period.years_name()),
            Self::Costs(period) => write!(f, "{} costs", period.years_name()),
            Self::OwnFigures => f.write_str("Your figures"),
            Self::SmallMeterAssumed => f.write_str("Small meter assumed"),
            Self::HolidaysNotCounted => f.write_str("Holidays not counted"),
        }
    }
}

impl fmt::Display for RatesYear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_proposed { "proposed " } else { "" }, self.year)
    }
}
