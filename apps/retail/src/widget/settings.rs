//! What the element's attributes and properties say, in retail mode.

use gas_tariff_app_web::site;
use gas_tariff_forms::retail::RetailerPlans;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_retail::find;
use serde::Deserialize;

use crate::engine::{read_customer, read_files};

/// The boxes that a host can fill in, lock and hide.
const BOXES: [&str; 5] = ["from", "to", "mj", "postcode", "plan"];

#[derive(Clone, Default, PartialEq, Deserialize)]
pub struct Settings {
    /// Files of plans, and tariff files, as JSON text.
    plans: Vec<String>,
    pub schedules: Vec<String>,
    from: String,
    to: String,
    mj: String,
    postcode: String,
    plan: String,
    customer: String,
    lock: String,
    hide: String,
    network_share: bool,
    pub heading: String,
    pub cta_text: String,
    /// A whole address, whose scheme the script has checked.
    cta_url: String,
}

/// The settings, once they have been parsed and checked.
#[derive(Default, PartialEq)]
pub struct Setup {
    pub retailer: RetailerPlans,
    /// The text that each box starts with.
    pub given: Vec<(&'static str, String)>,
    pub locked: Vec<&'static str>,
    pub hidden: Vec<&'static str>,
}

fn boxes_named(attribute: &'static str, names: &str) -> Result<Vec<&'static str>, Error> {
    let mut ids = Vec::new();
    for name in names.split([' ', ',']).filter(|name| !name.is_empty()) {
        match (name, BOXES.into_iter().find(|id| *id == name)) {
            ("all", _) => ids.extend(BOXES),
            ("period", _) => ids.extend(["from", "to"]),
            ("gas", _) => ids.push("mj"),
            (_, Some(id)) => ids.push(id),
            (_, None) => {
                let why = format!(
                    "{} is not a field in retail mode. Use plan, postcode, period or gas.",
                    quoted(name)
                );
                return Err(Error::new(ErrorCode::UnknownField, attribute, why));
            }
        }
    }
    Ok(ids)
}

impl Settings {
    pub fn catalogue(&self) -> Result<Catalogue, Error> {
        let mut catalogue = site::catalogue();
        self.schedules.iter().try_for_each(|schedule| catalogue.load_json(schedule))?;
        Ok(catalogue)
    }

    pub fn setup(&self) -> Result<Setup, Error> {
        let (locked, hidden) = (boxes_named("lock", &self.lock)?, boxes_named("hide", &self.hide)?);
        let (mut plans, mut plan) = (read_files(&self.plans)?, String::new());
        // The visitor's choice, and the call to action, name a plan by its id.
        plans.iter().try_for_each(|plan| find(&plans, &plan.id).map(|_| ()))?;
        if !self.plan.is_empty() {
            plan.clone_from(&find(&plans, &self.plan)?.id);
            if locked.contains(&"plan") || hidden.contains(&"plan") {
                plans.retain(|one| one.id == plan);
            }
        }
        let retailer = RetailerPlans {
            plans,
            customer: read_customer(&self.customer)?,
            shows_share: self.network_share,
        };
        let texts = [&self.from, &self.to, &self.mj, &self.postcode, &plan];
        let given = BOXES.into_iter().zip(texts.map(String::clone)).collect();
        Ok(Setup { retailer, given, locked, hidden })
    }

    /// Where the call to action leads for a plan, if there is one.
    pub fn link(&self, plan: &str) -> Option<String> {
        let id = String::from(js_sys::encode_uri_component(plan));
        let url = self.cta_url.replace("{plan}", &id).replace("%7Bplan%7D", &id);
        (!url.is_empty()).then_some(url)
    }
}
