//! What a bill has to say beside its figures. A note is turned into text only when it is shown.

use std::fmt;

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Class, Schedule, Service, Status};
use gas_tariff_model::value::text::{grouped, listed};
use gas_tariff_model::value::{Decimal, Exact, Number, Per};

use super::Observer;
use crate::request::Metered;

/// A warning, or an assumption that we make where the sources are silent or conflict.
#[derive(Debug, Clone, Copy)]
pub enum Note<'a> {
    /// The rates are proposed or estimated.
    Provisional(&'a Schedule),
    /// The schedule's own warning.
    FromSchedule(&'a str),
    /// The schedule is the user's own, and perhaps overrides a built-in one.
    Own(&'a Schedule, Option<&'a Schedule>),
    /// The dates were priced with rates that did not apply on them.
    OtherDates(&'a Schedule),
    /// The field makes no difference to this bill.
    Unused(Field),
    /// The usage does not look like the tariff's class.
    Misclassed(&'a Class),
    /// The MHQ is above the MDQ.
    MhqAboveMdq,
    /// The heating value or the pressure factor is outside its typical range.
    Unusual(Field, [Number; 2]),
    /// The gas is far more than one home uses.
    MuchForAHome,
    /// The gas in MJ is so little that it may be GJ.
    LittleInMj,
    /// The service is not offered on the tariff.
    NotOffered(&'a Service),
    /// Overruns need daily readings, and there are none.
    OverrunsLeftOut,
    /// The overrun is the least that a total of gas allows.
    LeastOverrun,
    /// That overrun is shared between schedules or seasons, whose rates for it may differ.
    SharedOverrun,
    /// The meter is taken to have passed zero.
    Rollover,
    /// Assumption: how read dates become charged days.
    ReadDates,
    /// Assumption: how read dates become charged days, when the previous read's day is charged.
    PreviousReadDay,
    /// Assumption: how the meter's readings became energy.
    Metered {
        /// The metered volume.
        cubic_metres: Exact,
        /// The pressure factor.
        pressure_factor: Decimal,
        /// The heating value.
        heating_value: Decimal,
        /// Their rounded product.
        megajoules: i128,
    },
    /// Assumption: a total is spread evenly over the days.
    SpreadEvenly,
    /// Assumption: what counts as an overrun.
    Overruns,
    /// Assumption: how part of a month, quarter or year is charged.
    PartPeriods(Per),
    /// Assumption: how a period is shared between seasons.
    Seasons,
    /// Assumption: how a period is shared between schedules.
    Split,
    /// Assumption: a service's own condition.
    OfService(&'a Service),
    /// Assumption: when and how the total is rounded.
    Rounding,
}

impl Note<'_> {
    /// True for an assumption, false for a warning.
    #[inline]
    pub fn is_reading(&self) -> bool {
        matches!(
            self,
            Self::ReadDates
                | Self::PreviousReadDay
                | Self::Metered { .. }
                | Self::SpreadEvenly
                | Self::Overruns
                | Self::PartPeriods(_)
                | Self::Seasons
                | Self::Split
                | Self::OfService(_)
                | Self::Rounding
        )
    }

    /// Whether it is worth repeating beside each of many rows. A note that the rates are the user's own is
    /// not.
    #[inline]
    pub fn is_warning(&self) -> bool {
        !self.is_reading() && !matches!(self, Self::Own(_, None))
    }

    /// Tells `observer` how a meter's indexes became energy.
    pub(crate) fn report_metered(metered: &Metered, observer: &mut impl Observer) {
        let Metered { rolled_over, cubic_metres, pressure_factor, heating_value, megajoules, .. } = *metered;
        if rolled_over {
            observer.note(Note::Rollover);
        }
        observer.note(Note::Metered { cubic_metres, pressure_factor, heating_value, megajoules });
    }
}

impl fmt::Display for Note<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Provisional(schedule) if schedule.status == Status::Estimated => {
                write!(f, "Estimate: the {} rates are estimated, not published.", schedule.title())
            }
            Self::Provisional(schedule) => {
                write!(f, "The {} rates are a proposal. The approved rates may differ.", schedule.title())
            }
            Self::FromSchedule(text) => f.write_str(text),
            Self::Own(own, None) => {
                write!(f, "The {} rates are from your own schedule.", own.title())
            }
            Self::Own(own, Some(built_in)) => write!(
                f,
                "Your own schedule {} overrides the built-in {} on these dates.",
                own.title(),
                built_in.title()
            ),
            Self::OtherDates(schedule) => write!(
                f,
                "Priced with the {} rates, which are for {}. They are not the prices for these dates.",
                schedule.title(),
                schedule.period()
            ),
            Self::Unused(field) => write!(f, "The {} is not used for this bill.", field.label()),
            Self::MhqAboveMdq => f.write_str("The MHQ is above the MDQ. Check that they are not swapped."),
            Self::Unusual(field, [least, most]) => {
                write!(f, "The {} is typically from {least} to {most}. Check it on the bill.", field.label())
            }
            Self::LittleInMj => f.write_str("This is very little gas. Check that it is in MJ, and not GJ."),
            Self::MuchForAHome => {
                f.write_str("This is far more gas than one home uses. Check the figure and its unit.")
            }
            Self::Misclassed(Class { name, about, .. }) => write!(
                f,
                "This usage does not look like the {name} class. {about} The distributor decides the class."
            ),
            Self::NotOffered(Service { label, offered_on, .. }) => {
                let tariffs = listed(offered_on, "or");
                write!(f, "{label} is offered only on tariff {tariffs}. It is priced here at that rate.")
            }
            Self::OverrunsLeftOut => {
                f.write_str("Overrun charges are left out, because they need daily readings.")
            }
            Self::LeastOverrun => f.write_str(
                "This is a minimum. It charges the least overrun that the total gas allows. \
                 Daily readings may show more.",
            ),
            Self::SharedOverrun => f.write_str(
                "The overrun is shared between schedules or seasons by days. If their overrun rates differ, \
                 daily readings could also give a lower total.",
            ),
            Self::Rollover => f.write_str(
                "The current reading is below the previous one, so we assume that the meter rolled over \
                 past zero.",
            ),
            Self::ReadDates => f.write_str(
                "The days charged run from the day after the previous read \
                 through the day of the current read.",
            ),
            Self::PreviousReadDay => f.write_str(
                "The days charged run from the day of the previous read \
                 through the day before the current read.",
            ),
            Self::Metered { cubic_metres, pressure_factor, heating_value, megajoules } => write!(
                f,
                "From the meter: {} m³ × {pressure_factor} × {heating_value} MJ/m³ = {} MJ, \
                 rounded to a whole MJ.",
                cubic_metres.round_trimmed(9).map_or_else(|_| "too many".into(), grouped),
                grouped(megajoules)
            ),
            Self::SpreadEvenly => {
                f.write_str("Without daily readings, the gas is spread evenly over the days.")
            }
            Self::Overruns => f.write_str(
                "The overrun rate applies to each day's gas above the MDQ, and leaves the MDQ unchanged.",
            ),
            Self::PartPeriods(per) => {
                write!(f, "Part of a {} is charged in proportion to its days.", per.word())
            }
            Self::Seasons => f.write_str(
                "Each season's rates apply to the days in that season, and to the gas used on them.",
            ),
            Self::Split => f.write_str(
                "The period is split where the rates change. \
                 Each part uses its own daily readings, or a share of the gas in proportion to its days.",
            ),
            Self::OfService(service) => f.write_str(&service.reading),
            Self::Rounding => f.write_str(
                "Charges are added exactly and rounded once to the cent, half up. \
                 GST is worked out from that total.",
            ),
        }
    }
}
