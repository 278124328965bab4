//! Plans without any page, for JavaScript. Requests come in as JSON, and answers go out as objects.

use gas_tariff_app_web::site;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_retail::{Customer, Plan, Postcode, Usage, current, find, read_some_plans};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::to_js;

/// A set of retail plans. A method that fails throws its error's fields.
#[wasm_bindgen]
pub struct Plans {
    plans: Vec<Plan>,
    catalogue: Catalogue,
}

/// Each plan in some files, once.
pub fn read_files(files: &[String]) -> Result<Vec<Plan>, Error> {
    let read: Result<Vec<_>, _> = files.iter().map(|text| read_some_plans(text)).collect();
    Ok(current(read.map_err(|error| Error::new(error.code, "plans", error.to_string()))?.concat()))
}

/// Blank means any kind of customer.
pub fn read_customer(text: &str) -> Result<Option<Customer>, Error> {
    match text {
        "" => Ok(None),
        "home" => Ok(Some(Customer::Home)),
        "business" => Ok(Some(Customer::Business)),
        _ => {
            let why = format!("{} is not a kind of customer. Use home or business.", quoted(text));
            Err(Error::new(ErrorCode::InvalidValue, "customer", why))
        }
    }
}

fn or_throw<T>(answer: impl FnOnce() -> Result<T, Error>) -> Result<T, JsValue> {
    answer().map_err(|error| to_js(&error))
}

#[wasm_bindgen]
impl Plans {
    /// Reads a file of plans, in either format.
    pub fn read(text: String) -> Result<Plans, JsValue> {
        or_throw(|| Ok(Self { plans: read_files(&[text])?, catalogue: site::catalogue() }))
    }

    /// Prices the plans that may be offered at a postcode to a kind of customer, cheapest first.
    pub fn rank(
        &self,
        request: &str,
        postcode: Option<String>,
        customer: &str,
        distributor: &str,
    ) -> Result<JsValue, JsValue> {
        or_throw(|| {
            let (request, customer) = (Request::from_json(request)?, read_customer(customer)?);
            let postcode =
                postcode.map(|text| Postcode::new(&text, &gas_tariff_data::places())).transpose()?;
            let plans = self
                .plans
                .iter()
                .filter(|plan| plan.is_for(postcode.as_ref(), customer) && plan.is_on(distributor));
            Ok(to_js(&Usage::of(&self.catalogue, &request)?.rank(plans).plans))
        })
    }

    /// Prices one plan and, if `billed` is present, checks that total against the price.
    pub fn price(&self, id: &str, request: &str, billed: Option<String>) -> Result<JsValue, JsValue> {
        or_throw(|| {
            let (plan, request) = (find(&self.plans, id)?, Request::from_json(request)?);
            let usage = Usage::of(&self.catalogue, &request)?;
            let mut answer = usage.rank([plan]).plans.remove(0);
            answer.price.as_ref().map_err(Error::clone)?;
            answer.check = billed.map(|billed| usage.check(plan, &billed)).transpose()?;
            Ok(to_js(&answer))
        })
    }
}
