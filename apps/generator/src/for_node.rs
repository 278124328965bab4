//! What `npm/site` and `scripts/bundle.js` call.

use gas_tariff_model::subject::Field;
use gas_tariff_model::value::Date;
use gas_tariff_site::{Files, Folder, Options};
use js_sys::{Array, Map, Uint8Array};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    /// The host's folder. `read` throws a reason, as text.
    #[wasm_bindgen(typescript_type = "{ read(path: string, most: number): Uint8Array, rates(): string[] }")]
    pub type HostFolder;
    #[wasm_bindgen(method, catch, js_name = read)]
    fn bytes(folder: &HostFolder, path: &str, most: usize) -> Result<Vec<u8>, JsValue>;
    #[wasm_bindgen(method, js_name = rates)]
    fn names(folder: &HostFolder) -> Vec<String>;
}

impl Folder for HostFolder {
    fn read(&self, path: &str, most: usize) -> Result<Vec<u8>, String> {
        self.bytes(path, most).map_err(|why| why.as_string().unwrap_or("it cannot be read".into()))
    }

    fn rates(&self) -> Vec<String> {
        self.names()
    }
}

/// The names of a request's fields, for the scripts that need them.
#[wasm_bindgen(js_name = requestFields)]
pub fn request_fields() -> Vec<String> {
    Field::ALL.iter().map(|field| field.name().into()).collect()
}

/// The scripts, styles and wasm that every site is made from.
#[wasm_bindgen]
#[derive(Default)]
pub struct Kit(Files);

#[wasm_bindgen]
impl Kit {
    /// With no files yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one of its files.
    pub fn add(&mut self, path: String, bytes: Vec<u8>) {
        self.0.insert(path, bytes);
    }

    /// The site's files and the warnings or, if it cannot be built, no files and the errors. Each message
    /// is a file's path and what is said about it.
    #[wasm_bindgen(unchecked_return_type = "[Map<string, Uint8Array> | undefined, [string, string][]]")]
    pub fn build(&self, folder: &HostFolder, url: Option<String>, is_preview: bool) -> Array {
        let now = js_sys::Date::new_0();
        let today = Date::new(now.get_full_year() as i32, now.get_month() + 1, now.get_date());
        let options = Options { today: today.unwrap_or_default(), url, is_preview };
        let (files, messages) = match gas_tariff_site::build(folder, &self.0, &options) {
            Ok(built) => {
                let files = Map::new();
                for (path, bytes) in built.files {
                    files.set(&path.into(), &Uint8Array::from(&bytes[..]));
                }
                (files.into(), built.warnings)
            }
            Err(errors) => (JsValue::UNDEFINED, errors),
        };
        let messages = messages.into_iter().map(|one| Array::of2(&one.file.into(), &one.text.into()));
        Array::of2(&files, &messages.collect::<Array>())
    }
}
