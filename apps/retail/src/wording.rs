//! Each box's label, and where on a bill its figure is printed.

use gas_tariff_forms::retail::{Typed, days_typed};
use gas_tariff_model::value::text::count;

/// The id of a box in a row, without its row, and that row: `rate2` is `("rate", "2")`.
pub fn split(id: &str) -> (&str, &str) {
    let id = id.strip_prefix("new_").filter(|&rest| rest != "from").unwrap_or(id);
    id.split_at(id.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// A box's label. It makes sense on its own, so that a list of errors or a printed page can use it.
pub fn label(typed: &Typed, id: &str) -> String {
    let (unit, each) = if typed.in_units() { ("units", "per unit") } else { ("MJ", "per MJ") };
    let is_new = id.starts_with("new_");
    let has_blocks = !typed.is(if is_new { "new_blocks" } else { "blocks" }, "1");
    let text = match split(id) {
        ("from", "") if typed.has("read_dates") => "Previous read date".into(),
        ("to", "") if typed.has("read_dates") => "Current read date".into(),
        ("from", "") => "First day".into(),
        ("to", "") => "Last day".into(),
        ("mj", "") => "Gas used (MJ)".into(),
        ("from", row) => format!("Bill {row}: first day"),
        ("to", row) => format!("Bill {row}: last day"),
        ("mj", row) => format!("Bill {row}: gas (MJ)"),
        ("total", "") => "Total of this bill ($)".into(),
        ("total", row) => format!("Bill {row}: charges ($)"),
        ("size", row) => format!("Block {row}: size ({unit})"),
        ("rate", row) if has_blocks => format!("Block {row}: cents {each}"),
        ("rate", _) => format!("Gas rate (cents {each})"),
        ("gas_before", _) => format!("Gas at the old prices ({unit}, optional)"),
        ("discount", row) => format!("Discount {row} (%)"),
        ("off", row) => format!("Discount {row} applies to"),
        (name, _) => fixed_label(name).to_owned(),
    };
    if is_new && id != "new_from" { format!("New prices. {text}") } else { text }
}

fn fixed_label(name: &str) -> &'static str {
    match name {
        "read_dates" => "These are the dates of two meter readings",
        "gas_mode" => "The bill shows gas used as",
        "units" => "Gas used (units)",
        "previous_index" => "Previous meter reading",
        "current_index" => "Current meter reading",
        "heating_value" => "Heating value",
        "pressure_factor" => "Pressure factor",
        "dials" => "Number of dials",
        "per_unit" => "The rates are per unit, as in Western Australia",
        "gst" => "The bill shows its rates",
        "daily" => "Supply charge (cents per day)",
        "blocks" => "Number of gas rates",
        "per" => "The block sizes are",
        "per_days" => "Number of days that the block sizes cover",
        "change" => "The prices changed during this bill",
        "new_from" => "First day of the new prices",
        "discounts" => "Number of percentage discounts",
        "concession" => "Concession or rebate ($)",
        "credits" => "Other credits ($)",
        "fees" => "Fees ($)",
        "postcode" => "Postcode",
        "use" => "The property is",
        "network" | "distributor" => "Distributor",
        "usage_mode" => "Base my gas use on",
        "year_mj" => "Gas used per year (MJ)",
        "bills" => "Number of bills",
        "now_mode" => "Compare the plans with",
        "plan" => "Plan",
        _ => "",
    }
}

pub fn hint(typed: &Typed, id: &str) -> String {
    if let ("to", Some(days)) = (id, days_typed(typed)) {
        return format!("That is {}. Your bill should say the same.", count(days, "day"));
    }
    match id {
        "from" => "Usually called the billing or supply period.",
        "mj" => "Add up the megajoules (MJ) on your bill's usage lines.",
        "units" => "Western Australian bills count gas in units.",
        "heating_value" => "Look beside the meter readings. It is often 37 to 39.",
        "pressure_factor" => "Also called the correction factor. It is close to 1.",
        "dials" => {
            "The current reading is lower than the previous one. If the meter rolled over to zero, enter how \
             many digits it has."
        }
        "gst" => "Check the heading above the rates. If the bill shows both, copy the rates with GST.",
        "daily" => "Also called the daily or service charge. If it is in dollars, include the $ sign.",
        "blocks" => "Count the usage lines. They may be called steps, blocks or tiers.",
        "rate1" => "Look beside the gas used. If the rate is in dollars, include the $ sign.",
        "per" if typed.is("per", "bill") => "Copy the amount of gas from each usage line except the last.",
        "per" => "Enter the size of each block, not the point where it ends.",
        "concession" | "fees" => "Enter the amount including GST.",
        "credits" => "For example, a sign-up credit. Do not include payments.",
        "total" => {
            "Enter the new charges including GST, after discounts, credits and fees. Leave out any earlier \
             balance or payment."
        }
        "total1" => "Enter the charges including GST, before any concession or credit.",
        "network" | "distributor" => {
            "Your bill names your distributor, usually beside the phone number for faults and emergencies."
        }
        "bills" => "A whole year of bills gives the best answer.",
        _ => "",
    }
    .into()
}
