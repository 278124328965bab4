//! The retail mode of `<gas-tariff-calculator>`. It touches nothing outside its own element.

mod layout;
mod settings;

use std::any::Any;

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::site;
use gas_tariff_forms::retail::Typed;
use gas_tariff_model::Error;
use gas_tariff_pricing::catalogue::Rates;
use layout::Layout;
use leptos::prelude::*;
use settings::{Settings, Setup};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::state::FormState;
use crate::to_js;

/// One mounted widget. Freeing it unmounts it. An error in the settings is thrown, as its error's fields.
#[wasm_bindgen]
pub struct RetailWidget {
    form: FormState,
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
        let form = owner.with(|| FormState::new(&parent, Rates::of(site::catalogue())));
        let (given, setup) = owner.with(|| (RwSignal::default(), RwSignal::default()));
        let mut widget = Self { form, settings: given, setup, mounted: None, owner };
        widget.update(settings)?;
        if let Some(typed) = restore.and_then(|fragment| Typed::from_fragment(&fragment).ok()) {
            form.typed.set(typed);
        }
        let draw = move || {
            let offer = Memo::new(move |_| {
                setup.read().retailer.offer(&form.rates.read(), &form.typed.read(), today())
            });
            form.show_errors_of(move || offer.get().err().unwrap_or_default());
            Effect::new(move || {
                let (kind, detail) = match &*offer.read() {
                    Ok(offer) => ("price", to_js(offer)),
                    Err(errors) => ("error", to_js(&errors[0])),
                };
                let _ = report.call2(&JsValue::NULL, &kind.into(), &detail);
            });
            view! { <Layout form settings=given setup offer /> }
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
        self.form.typed.read_untracked().fragment()
    }
}

impl RetailWidget {
    fn apply(&self, settings: Settings) -> Result<(), Error> {
        let (form, setup) = (self.form, settings.setup()?);
        if settings.schedules != self.settings.read_untracked().schedules {
            form.rates.set(Rates::of(settings.catalogue()?));
        }
        for given @ (id, text) in &setup.given {
            let is_fixed = setup.locked.contains(id) || setup.hidden.contains(id);
            if is_fixed || !self.setup.read_untracked().given.contains(given) {
                form.set(id, text);
                // The host's gas is always in MJ, and its dates are the first and last days charged.
                match *id {
                    "mj" => form.set("gas_mode", ""),
                    "from" | "to" => form.set("read_dates", ""),
                    _ => {}
                }
            }
        }
        form.locked.set(setup.locked.clone());
        form.hidden.set(setup.hidden.clone());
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
