//! Each box's label, and where on a bill its figure is printed.

use gas_tariff_forms::retail::{Typed, days_typed};

/// The id of a box in a row, without its row, and that row: `rate2` is `("rate", "2")`.
pub fn split(id: &str) -> (&str, &str) {
    let id = id.strip_prefix("new_").filter(|&rest| rest != "from").unwrap_or(id);
    id.split_at(id.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// It is whole by itself, so that a list of faults or a printed page can use it.
pub fn label(typed: &Typed, id: &str) -> String {
    let (unit, each) = if typed.in_units() { ("units", "a unit") } else { ("MJ", "an MJ") };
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
        ("off", row) => format!("Discount {row} is off"),
        (name, _) => fixed_label(name).to_owned(),
    };
    if is_new && id != "new_from" { format!("New prices. {text}") } else { text }
}

fn fixed_label(name: &str) -> &'static str {
    match name {
        "read_dates" => "These are the dates of two meter readings",
        "gas_mode" => "The bill gives the gas as",
        "units" => "Gas used (units)",
        "previous_index" => "Previous meter reading",
        "current_index" => "Current meter reading",
        "heating_value" => "Heating value",
        "pressure_factor" => "Pressure factor",
        "dials" => "Number of dials",
        "per_unit" => "The rates are for units, as in Western Australia",
        "gst" => "The rates are printed",
        "daily" => "Supply charge (cents a day)",
        "blocks" => "Rates for gas",
        "per" => "The blocks' sizes are",
        "per_days" => "Days that the sizes are for",
        "change" => "The prices changed part way through",
        "new_from" => "First day of the new prices",
        "discounts" => "Discounts in percent",
        "concession" => "Concession or rebate ($)",
        "credits" => "Other credits ($)",
        "fees" => "Fees ($)",
        "postcode" => "Postcode",
        "use" => "The property is",
        "network" | "distributor" => "Distributor",
        "usage_mode" => "Work it out from",
        "year_mj" => "Gas in a year (MJ)",
        "bills" => "Number of bills",
        "now_mode" => "Compare the plans with",
        "plan" => "Plan",
        _ => "",
    }
}

pub fn hint(typed: &Typed, id: &str) -> String {
    if let ("to", Some(days)) = (id, days_typed(typed)) {
        return format!(
            "That is {}. Your bill should say the same.",
            gas_tariff_model::value::text::count(days, "day")
        );
    }
    match id {
        "from" => "Usually called the billing or supply period.",
        "mj" => "Megajoules: the total of the usage lines.",
        "units" => "Western Australian bills count gas in units.",
        "heating_value" => "Beside the readings. Often 37 to 39.",
        "pressure_factor" => "Or the correction factor. About 1.",
        "dials" => "The current reading is lower. If the meter passed zero, give its number of digits.",
        "gst" => "The heading above the rates says which. If it prints both, copy those with GST.",
        "daily" => "Or the daily or service charge. If it is in dollars, type the $ too.",
        "blocks" => "Count the usage lines. They may be called steps, blocks or tiers.",
        "rate1" => "Beside the usage. If it is in dollars, type the $ too.",
        "per" if typed.is("per", "bill") => "Copy the gas on each usage line but the last.",
        "per" => "Give each block's own size, and not where it ends.",
        "concession" | "fees" => "With GST, as it changes the total.",
        "credits" => "Such as a joining credit. Not payments.",
        "total" => {
            "The new charges with GST, after everything above. Leave out any earlier balance or payment."
        }
        "total1" => "With GST, before any concession or credit.",
        "network" | "distributor" => {
            "Your bill names it, usually beside the number for faults and emergencies."
        }
        "bills" => "A whole year of bills gives the best answer.",
        _ => "",
    }
    .into()
}
