//! The calculator inside `<gas-tariff-calculator>`. It touches nothing outside its own element.

mod layout;
mod settings;

use std::any::Any;
use std::sync::Arc;

use gas_tariff_app_web::calculator::{Calculator, Host};
use gas_tariff_forms::Form;
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::catalogue::Rates;
use layout::Layout;
use leptos::prelude::*;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use settings::{Settings, fields_of};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// One mounted calculator. Freeing it unmounts it.
#[wasm_bindgen]
pub struct Widget {
    calculator: Calculator,
    settings: Settings,
    schedule_problem: Option<Error>,
    /// The form as the settings alone make it. While it is unchanged, the visitor has typed nothing.
    untouched: Form,
    _mounted: Box<dyn Any>,
    owner: Owner,
}

fn to_object(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect("answers and requests are plain data")
}

#[wasm_bindgen]
impl Widget {
    /// Draws a calculator in `parent`. `restore` is what the visitor had typed before the element was taken
    /// out of the page, and `report` gets each bill or error.
    pub fn mount(
        parent: web_sys::HtmlElement,
        settings: Settings,
        restore: Option<js_sys::Object>,
        #[wasm_bindgen(unchecked_param_type = "(type: 'quote' | 'error', detail: any) => void")]
        report: js_sys::Function,
    ) -> Self {
        let (catalogue, schedule_problem) = settings.catalogue();
        let limits = settings.limits(schedule_problem.clone());
        let untouched = settings.form(&catalogue, &limits);
        let mut form = match &restore {
            Some(typed) => Form::new(&catalogue, &fields_of(typed)),
            None => untouched.clone(),
        };
        form.mark_examples_from(&untouched);
        // A root of its own, so that removing one calculator never disposes of another's signals.
        let owner = Owner::new_root(None);
        let calculator =
            owner.with(|| Calculator::new(Host::Widget, &parent, Rates::of(catalogue), form, limits));
        let draw = move || {
            Effect::new(move || {
                let (kind, detail) = match &*calculator.answer.read() {
                    Ok(statement) => {
                        let bill = to_object(&statement.bill);
                        let is_example = statement.example.is_some();
                        let _ = js_sys::Reflect::set(&bill, &"example".into(), &is_example.into());
                        ("quote", bill)
                    }
                    Err(unpriced) => ("error", to_object(&unpriced.errors[0])),
                };
                let _ = report.call2(&JsValue::NULL, &kind.into(), &detail);
            });
            view! { <Layout calculator /> }
        };
        let mounted = owner.with(|| leptos::mount::mount_to(parent, draw));
        Self { calculator, settings, schedule_problem, untouched, _mounted: Box::new(mounted), owner }
    }

    /// Applies the settings that have changed, and keeps the rest of what the visitor has typed.
    pub fn update(&mut self, settings: Settings) {
        if settings.schedules != self.settings.schedules {
            let (catalogue, problem) = settings.catalogue();
            self.calculator.rates.set(Arc::new(Rates::of(catalogue)));
            self.schedule_problem = problem;
        }
        let rates = self.calculator.rates.get_untracked();
        let limits = settings.limits(self.schedule_problem.clone());
        let fresh = settings.form(&rates.catalogue, &limits);
        let mut form = self.calculator.form.get_untracked();
        if form == self.untouched {
            form = fresh.clone();
        } else {
            for &field in Field::ALL {
                let is_given_anew = settings.fields.get(field) != self.settings.fields.get(field);
                let has_followed = matches!(field, Field::Network | Field::Tariff | Field::Zone)
                    && fresh.typed.get(field) != self.untouched.typed.get(field);
                if is_given_anew || has_followed || limits.fixes(field) {
                    form.set(field, fresh.typed.get(field));
                }
            }
            form.use_ids(&rates.catalogue);
            form.mark_examples_from(&fresh);
        }
        self.calculator.limits.set(limits);
        self.calculator.form.set(form);
        self.settings = settings;
        self.untouched = fresh;
    }

    /// The request on screen.
    pub fn request(&self) -> JsValue {
        to_object(&untrack(|| self.calculator.fields()))
    }
}

impl Drop for Widget {
    fn drop(&mut self) {
        self.owner.cleanup();
    }
}
