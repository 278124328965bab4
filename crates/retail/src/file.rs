//! Files of plans, in this project's format or the regulator's.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::file::reworded;
use gas_tariff_model::value::Date;
use serde::Deserialize;
use serde_json::Value;

use super::cdr;
use super::error::RetailError;
use super::plan::Plan;

/// The version of the format of plan files.
pub const PLANS_FORMAT: u32 = 1;
/// The largest file of plans.
pub const MAX_BYTES: usize = 64 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PlansFile {
    #[serde(rename = "gas_tariff_plans")]
    _version: u32,
    as_at: Option<Date>,
    #[serde(rename = "source")]
    _source: Option<String>,
    plans: Vec<Value>,
}

/// Reads JSON, or says where it is not what is wanted.
fn read_as<'a, T: Deserialize<'a>>(json: &'a Value) -> Result<T, String> {
    serde_path_to_error::deserialize(json).map_err(|error| {
        let why = reworded(&error.inner().to_string()).replace(" = ", ": ");
        if error.path().iter().len() == 0 { why } else { format!("{}: {why}", error.path()) }
    })
}

/// The regulator's plan, alone or inside its response.
fn regulators_plan(json: &Value) -> Option<Plan> {
    let plan = cdr::read([json, &json["data"]].into_iter().find(|json| cdr::is_plan(json))?);
    Some(Plan { as_at: Date::deserialize(&json["as_at"]).ok().or(plan.as_at), ..plan })
}

fn own_file(json: &Value) -> Result<Vec<Plan>, Error> {
    let version = &json["gas_tariff_plans"];
    if *version != PLANS_FORMAT {
        return Err(RetailError::Version { given: version.to_string() }.into());
    }
    let file: PlansFile = read_as(json).map_err(|problem| RetailError::Invalid { problem })?;
    let plan = |(at, json): (usize, &Value)| {
        let plan = regulators_plan(json).map_or_else(|| read_as(json), Ok).unwrap_or_else(|problem| {
            let id = json["id"].as_str().map_or_else(|| format!("plan {}", at + 1), String::from);
            Plan { not_priced: Some(problem), ..Plan::blank(id) }
        });
        Plan { as_at: plan.as_at.or(file.as_at), ..plan }
    };
    Ok(file.plans.iter().enumerate().map(plan).collect())
}

/// Adds the plans in some JSON, and counts whatever else stands in a plan's place.
fn gather(json: &Value, plans: &mut Vec<Plan>, others: &mut usize) -> Result<(), Error> {
    if json.get("gas_tariff_plans").is_some() {
        plans.extend(own_file(json)?);
    } else if let Some(all) = json.as_array().or(json["data"]["plans"].as_array()) {
        all.iter().try_for_each(|json| gather(json, plans, others))?;
    } else if let Some(plan) = regulators_plan(json) {
        plans.push(plan);
    } else {
        *others += 1;
    }
    Ok(())
}

/// Reads a plan file, or the regulator's plans: one, a list, or one on each line. A plan with a problem is
/// kept, and says why when it is priced. JSON of another kind has no plans.
///
/// # Errors
///
/// If the text is too long or is not JSON, or has other things among its plans.
pub fn read_plans(text: &str) -> Result<Vec<Plan>, Error> {
    if text.len() > MAX_BYTES {
        return Err(RetailError::TooLarge { megabytes: MAX_BYTES >> 20 }.into());
    }
    let (mut plans, mut others) = (Vec::new(), 0);
    for json in serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}')).into_iter() {
        let json =
            json.map_err(|error| RetailError::NotJson { line: error.line(), column: error.column() })?;
        gather(&json, &mut plans, &mut others)?;
    }
    if others > 0 && !plans.is_empty() {
        return Err(RetailError::NotAllPlans { others }.into());
    }
    Ok(plans.into_iter().map(Plan::checked).collect())
}

/// [`read_plans`], for a file that was given as one of plans.
///
/// # Errors
///
/// Also if it has none.
pub fn read_some_plans(text: &str) -> Result<Vec<Plan>, Error> {
    Some(read_plans(text)?).filter(|plans| !plans.is_empty()).ok_or_else(|| RetailError::NoPlans.into())
}
