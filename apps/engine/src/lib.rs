//! The engine without any page, for JavaScript. Requests come in as JSON, and answers go out as objects.

use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_pricing::billing::{Amounts, Outcome, Pricer};
use gas_tariff_pricing::catalogue::SiteRates;
use gas_tariff_pricing::{Catalogue, Request};
use js_sys::Array;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// A bill's totals, without its working.
#[derive(Serialize)]
struct Totals {
    days: u32,
    ex_gst: Money,
    gst: Money,
    inc_gst: Money,
    estimated: bool,
    proposed: bool,
    minimum: bool,
}

#[derive(Serialize)]
struct Failure {
    error: Error,
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect("an answer is plain data")
}

fn totals_of(pricer: &mut Pricer<'_>, request: &str) -> Result<Totals, Error> {
    let Outcome { period, amounts, estimated, is_proposed: proposed, is_minimum: minimum, .. } =
        pricer.price(&Request::from_json(request)?, &mut ())?;
    let Amounts { ex_gst, gst, inc_gst } = amounts;
    Ok(Totals { days: period.days(), ex_gst, gst, inc_gst, estimated, proposed, minimum })
}

/// The built-in schedules and any that have been loaded. A method that fails throws its error's fields.
#[wasm_bindgen]
pub struct Engine(Catalogue);

#[wasm_bindgen]
impl Engine {
    /// An engine with the built-in schedules and a site's own, for that site's networks.
    #[wasm_bindgen(constructor)]
    pub fn new(networks: Vec<String>, schedules: Vec<String>) -> Result<Engine, JsValue> {
        SiteRates { networks, schedules }.catalogue().map(Self).map_err(|error| to_js(&error))
    }

    /// Prices a request, with its working.
    pub fn quote(&self, request: &str) -> Result<JsValue, JsValue> {
        match Request::from_json(request).and_then(|request| gas_tariff_pricing::quote(&self.0, &request)) {
            Ok(bill) => Ok(to_js(&bill)),
            Err(error) => Err(to_js(&error)),
        }
    }

    /// Replaces each request in the list with its totals or its error. An item that is not text has
    /// been refused already, and is left as it is.
    pub fn totals(&self, requests: &Array) {
        // One pricer for the whole list estimates each year only once.
        let mut pricer = Pricer::new(&self.0);
        for at in 0..requests.length() {
            let Some(request) = requests.get(at).as_string() else { continue };
            let answer = match totals_of(&mut pricer, &request) {
                Ok(totals) => to_js(&totals),
                Err(error) => to_js(&Failure { error }),
            };
            requests.set(at, answer);
        }
    }

    /// Lists every network, with its schedules and tariffs.
    pub fn networks(&self) -> JsValue {
        to_js(&self.0.listing())
    }

    /// Loads a tariff file.
    pub fn load(&mut self, schedule: &str) -> Result<(), JsValue> {
        self.0.load_json(schedule).map_err(|error| to_js(&error))
    }
}
