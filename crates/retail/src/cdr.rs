//! Reads a plan as the Consumer Data Right's energy standard writes it.
//!
//! Collectors add keys and nulls of their own, so an unknown key is ignored. A known key that
//! changes the price, and whose value is not understood, stops the plan from being priced.

use gas_tariff_model::tariff::Season;
use gas_tariff_model::value::text::{capitalised, dollars, quoted};
use gas_tariff_model::value::{Date, DateOrder, Decimal, MonthDay, Number, distinct, parse_date};
use serde::Deserialize;
use serde_json::Value;

use super::plan::{Customer, Discount, Membership, Off, Plan, Rates, Step};
use super::rules::RULES;

const MINUTES_IN_A_DAY: i32 = 24 * 60;

/// Why a plan is not priced.
type Reason = String;

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or("").trim()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The items of a list that the price depends on.
fn list<'a>(parent: &'a Value, key: &str) -> Result<&'a [Value], Reason> {
    match &parent[key] {
        Value::Array(items) if items.iter().all(Value::is_object) => Ok(items),
        Value::Null => Ok(&[]),
        _ => Err(format!("The plan's {key} is not a list of objects.")),
    }
}

fn number(parent: &Value, key: &str) -> Result<Number, Reason> {
    Number::deserialize(&parent[key]).map_err(|_| format!("The plan's {key} is missing, or is not a number."))
}

/// The `rate` of a discount or a fee, which is a fraction.
fn percent(parent: &Value) -> Result<Number, Reason> {
    let percent = number(parent, "rate")?.0.checked_mul(Decimal::ONE_HUNDRED);
    percent
        .map(|percent| Number(percent.normalize()))
        .ok_or_else(|| "The rate of a discount or fee is out of range.".into())
}

fn unsupported(key: &str, value: &Value) -> Reason {
    if value.is_null() {
        return format!("The plan's {key} is missing.");
    }
    let given = quoted(value.to_string().trim_matches('"'));
    format!("The plan's {key} is {given}, which gas-tariff cannot price.")
}

/// "LATE_PAYMENT" as "Late payment".
fn in_words(code: &Value) -> String {
    capitalised(&text(code).to_lowercase().replace('_', " "))
}

/// Some pieces of a plan's text as one line, without blanks or repeats.
fn line<'a>(pieces: impl IntoIterator<Item = &'a str>) -> String {
    let pieces = pieces.into_iter().map(|piece| piece.split_whitespace().collect::<Vec<_>>().join(" "));
    distinct(pieces.filter(|piece| !piece.is_empty())).join(": ")
}

/// The day of a time such as `2026-09-30T14:00:00Z`, at `ahead` minutes from UTC.
fn local_day(time: &Value, ahead: i32) -> Option<Date> {
    let (day, clock) = text(time).split_once(['T', ' ']).unwrap_or((text(time), ""));
    let day = parse_date(day, DateOrder::DayFirst).ok()?;
    // Any other time is local already.
    if !clock.ends_with('Z') && !clock.ends_with("+00:00") {
        return Some(day);
    }
    let part = |at: usize| clock.get(at..at + 2)?.parse::<i32>().ok();
    Some(day.add_days((part(0)? * 60 + part(3)? + ahead).div_euclid(MINUTES_IN_A_DAY)))
}

/// Whether it is a plan, and not some other JSON.
pub(super) fn is_plan(json: &Value) -> bool {
    json["planId"].is_string()
}

pub(super) fn read(json: &Value) -> Plan {
    let [least_ahead, most_ahead] = RULES.utc_offset_minutes;
    let texts = |key: &str| {
        let all = items(&json["geography"][key]).iter();
        all.map(|item| item.as_str().map_or_else(|| item.to_string(), String::from)).collect()
    };
    let mut plan = Plan {
        retailer: line([text(&json["brandName"])]),
        name: line([text(&json["displayName"])]),
        customer: match text(&json["customerType"]) {
            "RESIDENTIAL" => Some(Customer::Home),
            "BUSINESS" => Some(Customer::Business),
            _ => None,
        },
        from: local_day(&json["effectiveFrom"], most_ahead),
        // A plan that ends at midnight is not offered on the day that then starts.
        to: local_day(&json["effectiveTo"], least_ahead - 1),
        as_at: local_day(&json["lastUpdated"], most_ahead),
        distributors: texts("distributors"),
        postcodes: texts("includedPostcodes"),
        excluded_postcodes: texts("excludedPostcodes"),
        ..Plan::blank(text(&json["planId"]).into())
    };
    read_terms(&mut plan, &json["gasContract"]);
    plan.not_priced = read_prices(&mut plan, json).err();
    plan
}

fn read_terms(plan: &mut Plan, contract: &Value) {
    for rule in items(&contract["eligibility"]) {
        let kind = if text(&rule["type"]) == "OTHER" { String::new() } else { in_words(&rule["type"]) };
        plan.conditions.push(line([&*kind, text(&rule["information"]), text(&rule["description"])]));
    }
    if !text(&contract["benefitPeriod"]).is_empty() {
        plan.conditions.push(line(["Benefit period", text(&contract["benefitPeriod"])]));
    }
    for gift in items(&contract["incentives"]) {
        plan.credits.push(line(["displayName", "description", "eligibility"].map(|key| text(&gift[key]))));
    }
    for extra in items(&contract["greenPowerCharges"]) {
        plan.fees.push(line(["Optional", text(&extra["displayName"]), text(&extra["description"])]));
    }
}

fn read_prices(plan: &mut Plan, json: &Value) -> Result<(), Reason> {
    let contract = &json["gasContract"];
    match text(&json["fuelType"]) {
        "GAS" | "" if contract.is_object() => {}
        "GAS" | "" => {
            return Err("The plan has no gasContract. Use the plan's detail, not its summary.".into());
        }
        _ => return Err(unsupported("fuelType", &json["fuelType"])),
    }
    if text(&contract["pricingModel"]) != "SINGLE_RATE" {
        return Err(unsupported("pricingModel", &contract["pricingModel"]));
    }
    if !list(contract, "controlledLoad")?.is_empty() {
        return Err("The plan has a controlled load, which gas-tariff cannot price.".into());
    }
    for charge in list(json, "meteringCharges")? {
        if !charge["period"].is_null() {
            return Err("The plan has a recurring charge for metering, which depends on the meter.".into());
        }
        let amount = format!("from {}", dollars(number(charge, "minimumValue")?));
        plan.fees.push(line([text(&charge["displayName"]), &amount, text(&charge["description"])]));
    }
    plan.seasons = list(contract, "tariffPeriod")?.iter().map(read_season).collect::<Result<_, _>>()?;
    if let [only] = &mut plan.seasons[..]
        && let Some(season) = &mut only.during
    {
        season.name.clear();
    }
    list(contract, "discounts")?.iter().try_for_each(|discount| read_discount(plan, discount))?;
    list(contract, "fees")?.iter().try_for_each(|fee| read_fee(plan, fee))
}

fn read_season(period: &Value) -> Result<Rates, Reason> {
    if text(&period["rateBlockUType"]) != "singleRate" {
        return Err(unsupported("rateBlockUType", &period["rateBlockUType"]));
    }
    if !matches!(text(&period["dailySupplyChargeType"]), "SINGLE" | "") {
        return Err(unsupported("dailySupplyChargeType", &period["dailySupplyChargeType"]));
    }
    if !list(period, "demandCharges")?.is_empty() {
        return Err("The plan has demand charges, which gas-tariff cannot price.".into());
    }
    let step = |block: &Value| {
        if !matches!(text(&block["measureUnit"]), "MJ" | "") {
            return Err(unsupported("measureUnit", &block["measureUnit"]));
        }
        let mj = if block["volume"].is_null() { None } else { Some(number(block, "volume")?) };
        Ok(Step { mj, rate: number(block, "unitPrice")? })
    };
    let single = &period["singleRate"];
    let blocks: Vec<_> = list(single, "rates")?.iter().map(step).collect::<Result<_, _>>()?;
    let span = RULES.spans.iter().find(|span| span.block.as_deref() == Some(text(&single["period"])));
    if span.is_none() && blocks.len() > 1 {
        return Err(unsupported("blocks' period", &single["period"]));
    }
    let day = |key: &str| {
        let date = parse_date(&format!("2024-{}", text(&period[key])), DateOrder::DayFirst);
        date.map(MonthDay::from).map_err(|_| unsupported(key, &period[key]))
    };
    let name = line([text(&period["displayName"])]);
    Ok(Rates {
        during: Some(Season { name, from: day("startDate")?, to: day("endDate")? }),
        daily: number(period, "dailySupplyCharge")?,
        per: span.map(|span| span.name.clone()),
        per_days: None,
        blocks,
        side: None,
    })
}

fn read_discount(plan: &mut Plan, discount: &Value) -> Result<(), Reason> {
    let (name, about) = (text(&discount["displayName"]), text(&discount["description"]));
    let method = text(&discount["methodUType"]);
    let off = match method {
        "percentOfBill" => Off::Bill,
        "percentOfUse" => Off::Usage,
        "fixedAmount" => {
            plan.credits.push(line([name, &dollars(number(&discount[method], "amount")?), about]));
            return Ok(());
        }
        _ => return Err(unsupported("discount's method", &discount["methodUType"])),
    };
    let condition = match text(&discount["type"]) {
        "GUARANTEED" => None,
        "CONDITIONAL" if about.is_empty() => Some(line([name, &in_words(&discount["category"])])),
        "CONDITIONAL" => Some(line([about])),
        _ => return Err(unsupported("discount's type", &discount["type"])),
    };
    if condition.is_none() && !about.is_empty() {
        plan.conditions.push(line([name, about]));
    }
    let (percent, until) = (percent(&discount[method])?, local_day(&discount["endDate"], 0));
    plan.discounts.push(Discount { name: line([name]), percent, off, condition, until });
    Ok(())
}

fn read_fee(plan: &mut Plan, fee: &Value) -> Result<(), Reason> {
    let (name, term) = (in_words(&fee["type"]), text(&fee["term"]));
    let span = RULES.spans.iter().find(|span| span.fee.as_deref() == Some(term));
    match (text(&fee["type"]), span) {
        ("MEMBERSHIP", Some(span)) => {
            plan.memberships.push(Membership {
                name,
                amount: number(fee, "amount")?,
                per: span.name.clone(),
            });
            return Ok(());
        }
        ("MEMBERSHIP", None) if term != "FIXED" => {
            return Err(unsupported("membership's term", &fee["term"]));
        }
        ("CONTRIBUTION" | "OTHER", Some(_)) => {
            return Err("The plan has a recurring fee, and does not say whether everyone pays it.".into());
        }
        _ => {}
    }
    let amount = match (number(fee, "amount"), percent(fee), span) {
        (_, Ok(percent), _) if term == "PERCENT_OF_BILL" => format!("{percent}%"),
        (Ok(amount), _, Some(span)) => format!("{} a {}", dollars(amount), span.name),
        (Ok(amount), _, None) => dollars(amount),
        (Err(_), ..) => String::new(),
    };
    plan.fees.push(line([&*name, &amount, text(&fee["description"])]));
    Ok(())
}
