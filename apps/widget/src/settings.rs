//! What the element's attributes and properties say.

use gas_tariff_app_web::calculator::Limits;
use gas_tariff_app_web::site;
use gas_tariff_forms::Form;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::request::Fields;
use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::wasm_bindgen;

/// What the element's attributes and properties say.
#[wasm_bindgen]
pub struct Settings {
    pub(crate) fields: Fields,
    lock: String,
    hide: String,
    /// Tariff files, as JSON text. Read from objects, their unknown keys would go unnoticed.
    pub(crate) schedules: Vec<String>,
}

/// The fields that an object has as text. Reading it with serde would add 8 kB, mostly for its errors.
pub fn fields_of(object: &Object) -> Fields {
    let mut fields = Fields::default();
    for &field in Field::ALL {
        let text = Reflect::get(object, &field.name().into()).ok().and_then(|value| value.as_string());
        fields.set(field, text.unwrap_or_default());
    }
    fields
}

#[wasm_bindgen]
impl Settings {
    /// `lock` and `hide` are those attributes' lists of names.
    #[wasm_bindgen(constructor)]
    pub fn new(fields: &Object, lock: String, hide: String, schedules: Vec<String>) -> Self {
        Self { fields: fields_of(fields), lock, hide, schedules }
    }
}

impl Settings {
    /// The schedules up to the first invalid one, and that one's error.
    pub(crate) fn catalogue(&self) -> (Catalogue, Option<Error>) {
        let mut catalogue = site::catalogue();
        let problem = self.schedules.iter().find_map(|schedule| catalogue.load_json(schedule).err());
        (catalogue, problem)
    }

    pub(crate) fn limits(&self, mut problem: Option<Error>) -> Limits {
        let mut named = |names: &str| {
            let mut fields = Vec::new();
            for name in names.split([' ', ',']).filter(|name| !name.is_empty()) {
                match (name, Field::named(&name.replace('-', "_"))) {
                    ("all", _) => fields.extend(Field::ALL),
                    ("period", _) => fields.extend(Field::PERIOD),
                    ("gas", _) => fields.extend(Field::ALL.iter().filter(|field| field.is_gas())),
                    (_, Ok(field)) => fields.push(field),
                    (_, Err(error)) => problem = problem.take().or(Some(error)),
                }
            }
            fields
        };
        Limits { locked: named(&self.lock), hidden: named(&self.hide), problem }
    }

    /// An example value may stand in a field only where the visitor can see and change it.
    pub(crate) fn form(&self, catalogue: &Catalogue, limits: &Limits) -> Form {
        let mut form = Form::example(catalogue, &self.fields);
        for &field in Field::ALL {
            let is_known = field == Field::Network && catalogue.only_network().is_some();
            if limits.fixes(field) && !self.fields.has(field) && !is_known {
                form.typed.set(field, "");
            }
        }
        form
    }
}
