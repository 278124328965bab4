//! What the element's attributes and properties say.

use serde::Deserialize;

use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields};
use gas_tariff::{Catalogue, Error};
use gas_tariff_web::calculator::Limits;

#[derive(Deserialize)]
pub struct Settings {
    pub fields: Fields,
    /// What the visitor had typed before the element was taken out of the page.
    pub restore: Option<Fields>,
    lock: String,
    hide: String,
    /// Tariff files, as JSON text. Read from objects, their unknown keys would go unnoticed.
    pub schedules: Vec<String>,
}

impl Settings {
    /// The schedules as far as the first that has a fault, and that fault.
    pub fn catalogue(&self) -> (Catalogue, Option<Error>) {
        let mut catalogue = Catalogue::shipped();
        let fault = self.schedules.iter().find_map(|schedule| catalogue.load_json(schedule).err());
        (catalogue, fault)
    }

    pub fn limits(&self, mut fault: Option<Error>) -> Limits {
        let mut named = |names: &str| {
            let mut fields = Vec::new();
            for name in names.split([' ', ',']).filter(|name| !name.is_empty()) {
                match (name, Field::named(&name.replace('-', "_"))) {
                    ("all", _) => fields.extend(Field::ALL),
                    ("period", _) => fields.extend(Field::PERIOD),
                    ("gas", _) => fields.extend(Field::ALL.iter().filter(|field| field.is_gas())),
                    (_, Ok(field)) => fields.push(field),
                    (_, Err(error)) => fault = fault.take().or(Some(error)),
                }
            }
            fields
        };
        Limits { locked: named(&self.lock), hidden: named(&self.hide), fault }
    }

    /// An example value may stand in a field only where the visitor can see and change it.
    pub fn form(&self, catalogue: &Catalogue, limits: &Limits) -> Form {
        let mut form = Form::example(catalogue, &self.fields);
        for &field in Field::ALL {
            if limits.fixes(field) && !self.fields.has(field) {
                form.typed.set(field, "");
            }
        }
        form
    }
}
