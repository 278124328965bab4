//! Brings one retailer's file of plans up to date.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_retail::{MAX_BYTES, PLANS_FORMAT};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::client::{Client, FetchError};
use crate::failure::Failure;
use crate::output::{Destination, json_line, tell};

const LIST: &str = "?fuelType=GAS&type=ALL&effective=CURRENT&page-size=1000";
const MOST_PAGES: u64 = 100;
/// After this many plans in a row fail, the service is taken to be down.
const MOST_FAILURES: u32 = 3;
const PLANS_BETWEEN_REPORTS: usize = 25;
const UNSAFE_IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'@').remove(b'-').remove(b'_');

/// JSON by its plan's id.
type ById = BTreeMap<String, Value>;

fn id_of(plan: &Value) -> Option<String> {
    plan["planId"].as_str().filter(|id| !id.is_empty()).map(String::from)
}

/// The summary of each current plan.
fn list(client: &mut Client<'_>) -> Result<ById, String> {
    let is_complete = |json: &Value| {
        json["data"]["plans"].as_array().is_some_and(|plans| plans.iter().all(|plan| id_of(plan).is_some()))
    };
    let mut plans = ById::new();
    for page in 1..=MOST_PAGES {
        let json =
            client.get(&format!("{LIST}&page={page}"), "1", is_complete).map_err(|error| match error {
                FetchError::NotFound => "the service has no such retailer (404). Check its code".into(),
                other => other.reason(),
            })?;
        let before = plans.len();
        let listed = json["data"]["plans"].as_array().into_iter().flatten();
        plans.extend(listed.filter_map(|plan| Some((id_of(plan)?, plan.clone()))));
        let has_more =
            json["meta"]["totalPages"].as_u64().map_or(json["links"]["next"].is_string(), |last| page < last);
        let total = json["meta"]["totalRecords"].as_u64().unwrap_or(0);
        if !has_more && total <= plans.len() as u64 {
            return Ok(plans);
        }
        if !has_more || plans.len() == before {
            return Err(format!("its list of plans ends early, after {}", count(plans.len(), "plan")));
        }
    }
    Err(format!("its list has more than {MOST_PAGES} pages"))
}

/// The responses in a finished file. One of the user's own, or of a later release, is never replaced.
fn saved(path: &Path) -> Result<ById, String> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(ById::new()),
        read => read.map_err(|error| format!("{} cannot be read: {error}", path.display()))?,
    };
    let file: Value = serde_json::from_slice(&bytes).unwrap_or(Value::Null);
    match file["plans"].as_array() {
        Some(plans) if file["gas_tariff_plans"] == PLANS_FORMAT && file["source"] == SOURCE => {
            Ok(by_id(plans.iter().cloned()))
        }
        _ => Err(format!(
            "{} is damaged, or was not written by this command. Move or delete it",
            path.display()
        )),
    }
}

const SOURCE: &str = "Fetched from the Australian Energy Regulator's product reference data";

fn by_id(responses: impl Iterator<Item = Value>) -> ById {
    responses.filter_map(|response| Some((id_of(&response["data"])?, response))).collect()
}

/// A placeholder for a plan that has never been fetched, so that it is listed with the reason.
fn placeholder(id: &str, summary: &Value, why: &str) -> Value {
    let text = |key: &str| summary[key].as_str().unwrap_or("");
    let list = |key: &str| summary["geography"][key].as_array().cloned().unwrap_or_default();
    json!({
        "id": id, "retailer": text("brandName"), "name": text("displayName"), "gst": "excluded",
        "distributors": list("distributors"), "postcodes": list("includedPostcodes"),
        "not_priced": format!("The plan could not be fetched: {why}."),
    })
}

/// Returns whether every plan is current. After an error, the retailer's file is as it was.
pub fn update(client: &mut Client<'_>, folder: &Path, today: Date) -> Result<bool, String> {
    let code = client.retailer;
    let (path, journal_path) = (folder.join(format!("{code}.json")), folder.join(format!(".{code}.partial")));
    let unwritable = |error: std::io::Error| format!("{} cannot be written: {error}", journal_path.display());
    let mut known = saved(&path)?;
    let summaries = list(client)?;
    if summaries.is_empty() && !known.is_empty() {
        return Err("it now lists no plans. If it has stopped selling gas, delete its file".into());
    }
    // Each response is added to the journal as it comes, so that a run that is cut off loses nothing.
    let journal = String::from_utf8_lossy(&fs::read(&journal_path).unwrap_or_default()).into_owned();
    known.extend(by_id(journal.lines().filter_map(|line| serde_json::from_str(line).ok())));
    let mut journal = File::options().append(true).create(true).open(&journal_path).map_err(unwritable)?;

    let (mut plans, mut fetched, mut failed, mut failed_in_a_row) = (Vec::new(), 0, 0, 0);
    for (at, (id, summary)) in summaries.iter().enumerate() {
        if at % PLANS_BETWEEN_REPORTS == 0 {
            tell(format_args!("{code}: at plan {} of {}\n", at + 1, summaries.len()));
        }
        let (earlier, updated) = (known.remove(id), &summary["lastUpdated"]);
        if let Some(same) = earlier.as_ref().filter(|one| updated.is_string() && one["listed"] == *updated) {
            plans.push(json!({"as_at": today, "listed": updated, "data": same["data"]}));
            continue;
        }
        let rest = format!("/{}", utf8_percent_encode(id, UNSAFE_IN_A_PATH));
        let is_complete = |json: &Value| {
            let plan = &json["data"];
            plan["planId"] == **id && (plan["gasContract"].is_object() || plan["fuelType"] == "ELECTRICITY")
        };
        match client.get(&rest, "3", is_complete) {
            Ok(json) => {
                let response = json!({"as_at": today, "listed": updated, "data": json["data"]});
                // The line before may have been cut off.
                write!(journal, "\n{response}").map_err(unwritable)?;
                plans.push(response);
                (fetched, failed_in_a_row) = (fetched + 1, 0);
            }
            Err(FetchError::GiveUp(why)) => return Err(why),
            Err(error) => {
                // A plan that is listed and then not found says nothing of the service's health.
                failed_in_a_row += u32::from(!matches!(error, FetchError::NotFound));
                let why = error.reason();
                if failed_in_a_row == MOST_FAILURES {
                    return Err(why);
                }
                let kept =
                    if earlier.is_some() { " Its earlier copy is kept, with its own date." } else { "" };
                tell(format_args!("{code}: plan {}: {why}.{kept}\n", quoted(id)));
                plans.push(earlier.unwrap_or_else(|| placeholder(id, summary, &why)));
                failed += 1;
            }
        }
    }
    let file = json_line(&json!({"gas_tariff_plans": PLANS_FORMAT, "source": SOURCE, "plans": plans}));
    if file.len() > MAX_BYTES {
        return Err(format!("its plans are above the limit of {} MB", MAX_BYTES >> 20));
    }
    Destination::open(Some(&path), &[]).and_then(|output| output.put(&file)).map_err(|Failure(why)| why)?;
    drop(journal);
    fs::remove_file(&journal_path).map_err(unwritable)?;
    tell(format_args!("{code}: {}, {fetched} fetched, {failed} failed.\n", count(plans.len(), "plan")));
    Ok(failed == 0)
}
