//! The retail mode of `<gas-tariff-calculator>`. It touches nothing outside its own element.

mod layout;
mod settings;

use std::any::Any;
use std::sync::Arc;

use gas_tariff_app_web::browser::today;
use gas_tariff_forms::retail::Typed;
use gas_tariff_model::Error;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;
use layout::Layout;
use leptos::prelude::*;
use settings::{Settings, Setup};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::sheet::Sheet;
use crate::to_js;

/// One mounted widget. Freeing it unmounts it. A fault in the settings is thrown, as its error's fields.
#[wasm_bindgen]
pub struct RetailWidget {
    sheet: Sheet,
    settings: RwSignal<Settings>,
    setup: RwSignal<Setup>,
    mounted: Option<Box<dyn Any>>,
    owner: Owner,
}

#[wasm_bindgen]
impl RetailWidget {
    /// Draws it in `parent`. `restore` is what the visitor had typed before the element was taken out of the
    /// page, and `report` gets each price or error.
    pub fn mount(
        parent: web_sys::HtmlElement,
        settings: JsValue,
        restore: Option<String>,
        #[wasm_bindgen(unchecked_param_type = "(type: 'price' | 'error', detail: any) => void")]
        report: js_sys::Function,
    ) -> Result<RetailWidget, JsValue> {
        // A root of its own, so that removing one widget never disposes of another's signals.
        let owner = Owner::new_root(None);
        let (sheet, given, setup) = owner.with(|| {
            (Sheet::new(&parent, Rates::of(Catalogue::shipped())), RwSignal::default(), RwSignal::default())
        });
        let mut widget = Self { sheet, settings: given, setup, mounted: None, owner };
        widget.update(settings)?;
        if let Some(typed) = restore.and_then(|fragment| Typed::from_fragment(&fragment).ok()) {
            sheet.typed.set(typed);
        }
        let draw = move || {
            let offer = Memo::new(move |_| {
                setup.read().shop.offer(&sheet.rates.read(), &sheet.typed.read(), today())
            });
            sheet.blame_for(move || offer.get().err().unwrap_or_default());
            Effect::new(move || {
                let (kind, detail) = match &*offer.read() {
                    Ok(offer) => ("price", to_js(offer)),
                    Err(errors) => ("error", to_js(&errors[0])),
                };
                let _ = report.call2(&JsValue::NULL, &kind.into(), &detail);
            });
            view! { <Layout sheet settings=given setup offer /> }
        };
        widget.mounted = Some(Box::new(widget.owner.with(|| leptos::mount::mount_to(parent, draw))));
        Ok(widget)
    }

    /// Applies the settings that have changed, and keeps the rest of what the visitor has typed.
    pub fn update(&self, settings: JsValue) -> Result<(), JsValue> {
        self.apply(serde_wasm_bindgen::from_value(settings)?).map_err(|error| to_js(&error))
    }

    /// What the visitor has typed.
    pub fn request(&self) -> String {
        self.sheet.typed.read_untracked().fragment()
    }
}

impl RetailWidget {
    fn apply(&self, settings: Settings) -> Result<(), Error> {
        let (sheet, setup) = (self.sheet, settings.setup()?);
        if settings.schedules != self.settings.read_untracked().schedules {
            sheet.rates.set(Arc::new(Rates::of(settings.catalogue()?)));
        }
        for given @ (id, text) in &setup.given {
            let is_fixed = setup.locked.contains(id) || setup.hidden.contains(id);
            if is_fixed || !self.setup.read_untracked().given.contains(given) {
                sheet.set(id, text);
                // What the host gives is in MJ, and is the days charged.
                match *id {
                    "mj" => sheet.set("gas_mode", ""),
                    "from" | "to" => sheet.set("read_dates", ""),
                    _ => {}
                }
            }
        }
        sheet.locked.set(setup.locked.clone());
        sheet.hidden.set(setup.hidden.clone());
        self.setup.set(setup);
        self.settings.set(settings);
        Ok(())
    }
}

impl Drop for RetailWidget {
    fn drop(&mut self) {
        self.owner.cleanup();
    }
}
