//! The columns of the market's own layouts, whose headers are fixed and do not always mean what they say.

use gas_tariff_model::value::names;

use super::headings::Heading;
use super::{Purpose, Role};

/// Every invoice layout has these, as do disputes, their answers and payments.
const OPENING: [&str; 4] = ["NMI", "NMI_Checksum", "Invoice_Number", "Transaction_ID"];
/// On a demand invoice it is the MDQ, in MJ.
pub(super) const MDQ_IN_MJ: &str = "Expected_MHQ";

const COLUMNS: &[(Role, &str)] = &[
    (Role::Billed, "Charge_TP Excluded_Service_Charge"),
    (Role::Mdq, MDQ_IN_MJ),
    (Role::VariableCharge, "Variable_Charge_1"),
    (Role::FixedCharge, "Fixed_Charge_1"),
    (Role::OverrunCharge, "Variable_Charge_3"),
    (
        Role::UncheckedCharge,
        "Variable_Charge_2 Variable_Charge_4 Fixed_Charge_2 Fixed_Charge_3 Fixed_Charge_4",
    ),
    (Role::Service, "Line_Description"),
    (Role::ServiceCount, "Quantity"),
    (Role::Job, "Work_Request_Number"),
    (Role::AfterHours, "After_Hours_Ind"),
    (Role::Agreed, "Agreed_Amount_GST_Excl"),
    (Role::Ignore, "Max_MHQTY Max_MHQTP Distributor_ID"),
];

fn has(headings: &[Heading], name: &str) -> bool {
    headings.iter().any(|heading| names::same(&heading.meant, name))
}

/// Whether these are the headers of one of the market's billing files.
pub(super) fn is_billing(headings: &[Heading], purpose: Purpose) -> bool {
    purpose == Purpose::Invoice && OPENING.iter().all(|name| has(headings, name))
}

/// The role of a column of such a file, if its header alone would not give it.
pub(super) fn role(header: &str, headings: &[Heading]) -> Option<Role> {
    let is_services = has(headings, "Excluded_Services_Code");
    if names::same(header, "Period") {
        // Only a demand invoice has no other dates.
        return has(headings, MDQ_IN_MJ).then_some(Role::Month);
    }
    let found = COLUMNS.iter().find(|(_, all)| all.split(' ').any(|name| names::same(name, header)));
    found
        .map(|&(role, _)| role)
        .filter(|role| is_services || !matches!(role, Role::Service | Role::ServiceCount))
}
