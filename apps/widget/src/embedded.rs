//! The calculator in someone else's page. It touches nothing outside the element that it is given.

use std::any::Any;

use leptos::prelude::*;

use gas_tariff_web::calculator::{Calculator, Limits, Rates};
use gas_tariff_web::controls::live;
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields};
use gas_tariff::value::json::Reader;
use gas_tariff::{Bill, Catalogue, Error};

/// What the element's attributes and properties say.
#[derive(Default)]
struct Settings {
    fields: Fields,
    /// What the visitor had typed before the element was taken out of the page.
    restore: Option<Fields>,
    lock: String,
    hide: String,
    /// Tariff files, as JSON.
    schedules: Vec<String>,
}

impl Settings {
    /// The JSON is a list: the fields, those to restore, `lock`, `hide`, and then each tariff file.
    fn read(json: &str) -> Self {
        let items = Reader::new(json).entries(*b"[]").unwrap_or_default();
        let mut items = items.into_iter().map(|(_, text)| text);
        let mut next = || items.next().unwrap_or_default();
        let (fields, restore) =
            (Fields::from_json(&next()).unwrap_or_default(), Fields::from_json(&next()).ok());
        Self { fields, restore, lock: next(), hide: next(), schedules: items.collect() }
    }

    fn catalogue(&self) -> (Catalogue, Option<Error>) {
        let mut catalogue = Catalogue::shipped();
        let fault = self.schedules.iter().find_map(|schedule| catalogue.load_json(schedule).err());
        (catalogue, fault)
    }

    fn limits(&self, mut fault: Option<Error>) -> Limits {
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
    fn form(&self, catalogue: &Catalogue, limits: &Limits) -> Form {
        let mut form = Form::example(catalogue, &self.fields);
        for &field in limits.hidden.iter().chain(&limits.locked).filter(|&&field| !self.fields.has(field)) {
            form.typed.set(field, "");
        }
        form
    }
}

pub struct Embedded {
    calculator: Calculator,
    settings: Settings,
    schedule_fault: Option<Error>,
    /// The form as the settings alone make it. While it is unchanged, the visitor has typed nothing.
    untouched: Form,
    _mounted: Box<dyn Any>,
    owner: Owner,
}

impl Embedded {
    pub fn mount(parent: web_sys::HtmlElement, settings: &str, report: impl Fn(String) + 'static) -> Self {
        let settings = Settings::read(settings);
        let (catalogue, schedule_fault) = settings.catalogue();
        let limits = settings.limits(schedule_fault.clone());
        let untouched = settings.form(&catalogue, &limits);
        let form =
            settings.restore.as_ref().map_or_else(|| untouched.clone(), |typed| Form::new(&catalogue, typed));
        // A root of its own, so that removing one calculator never disposes of another's signals.
        let owner = Owner::new_root(None);
        let (calculator, mounted) = owner.with(|| {
            let report = StoredValue::new_local(report);
            let calculator = Calculator::new(Rates::of(catalogue), form, false);
            calculator.limits.set(limits);
            // A view with nothing to show costs less code than an effect.
            let reporter = live(move || {
                let json = calculator
                    .outcome
                    .read()
                    .as_ref()
                    .map_or_else(|errors| errors[0].to_json(), Bill::to_json);
                report.with_value(|report| report(json));
                ().into_any()
            });
            let mounted = leptos::mount::mount_to(parent, move || {
                calculator.beside(vec![calculator.result(), reporter].into_any())
            });
            (calculator, mounted)
        });
        Self { calculator, settings, schedule_fault, untouched, _mounted: Box::new(mounted), owner }
    }

    /// Applies what has changed, and keeps the rest of what the visitor has typed.
    pub fn update(&mut self, settings: &str) {
        let (settings, calculator) = (Settings::read(settings), self.calculator);
        if settings.schedules != self.settings.schedules {
            let catalogue;
            (catalogue, self.schedule_fault) = settings.catalogue();
            calculator.rates.set(Rates::of(catalogue));
        }
        let (rates, limits) =
            (calculator.rates.get_untracked(), settings.limits(self.schedule_fault.clone()));
        let (fresh, mut form) = (settings.form(&rates.catalogue, &limits), calculator.form.get_untracked());
        if form == self.untouched {
            form = fresh.clone();
        } else {
            let changed = |field: Field| fresh.typed.get(field) != self.untouched.typed.get(field);
            let given = |field: Field| settings.fields.get(field) != self.settings.fields.get(field);
            let fixed = |field: Field| limits.locked.contains(&field) || limits.hidden.contains(&field);
            let follows = |field: Field| {
                changed(field) && matches!(field, Field::Network | Field::Tariff | Field::Zone)
            };
            for &field in Field::ALL.iter().filter(|&&field| given(field) || fixed(field) || follows(field)) {
                form.set(field, fresh.typed.get(field));
            }
            form.use_ids(&rates.catalogue);
        }
        calculator.limits.set(limits);
        calculator.form.set(form);
        (self.settings, self.untouched) = (settings, fresh);
    }

    pub fn request(&self) -> String {
        serde_json::to_string(&untrack(|| self.calculator.fields())).unwrap_or_default()
    }
}

impl Drop for Embedded {
    fn drop(&mut self) {
        self.owner.cleanup();
    }
}
