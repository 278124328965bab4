//! What stops a test of the price controls, or a pass-through.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Field, Setting};
use gas_tariff_model::tariff::Problem;
use gas_tariff_model::value::text::quoted;

error_kinds! {
    pub(super) enum ControlsError {
        NoControls { schedule: String } => InvalidValue, Field::Network,
            "No price controls are on record for {schedule}. Add its arrangement to tariffs/arrangements.";
        NotNextYear { old: String, new: String } => InvalidSchedule, Setting::Proposed,
            "{new} starts more than a year after {old} ends, and the controls limit one year's change. \
             Test it against the schedule just before it.";
        ChargesDiffer { tariff: String, charge: String } => InvalidSchedule, Setting::Proposed,
            "The two schedules differ in {} of tariff {tariff}, so one set of quantities cannot be used for \
             both. Use a file of meter reads instead, which is priced under each schedule. \
             The tariffs and zones must still match.", quoted(charge);
        Quantity { row: Box<super::SoldRow>, schedule: String } => InvalidValue, Setting::Quantities,
            "{} {} {} is negative, repeated, or not a rate of {schedule}. \
             Enter one quantity of 0 or more for each rate.", row.tariff, row.zone, quoted(&row.label);
        TotalGas => OutOfRange, Setting::TotalTj, "Enter the gas forecast for all customers. \
         It must be above 0 TJ.";
        DemandGas => OutOfRange, Setting::DemandTj,
            "The demand class's gas cannot be negative, or more than the gas of all customers.";
        DemandMhq => OutOfRange, Setting::DemandMhq, "Enter the demand class's total MHQ. \
         It must be above 0 GJ.";
        DemandMdq => OutOfRange, Setting::DemandMdq, "Enter the demand class's total MDQ. \
         It must be above 0 GJ.";
        NoDemandGas => MissingField, Setting::DemandTj, "Enter the demand class's gas, which sets its share \
         of the cost.";
        NoMdqCharge => InvalidValue, Setting::PassThrough,
            "No tariff of the schedule charges for MDQ. Put the pass-through on another charge.";
        Unusable { problem: Problem } => OutOfRange, Setting::PassThrough,
            "The pass-through on MDQ cannot be used: {problem}";
    }
}
