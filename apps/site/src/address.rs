//! Keeps the calculation in the URL's fragment, so that it can be shared and gone back to.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::calculator::Calculator;
use gas_tariff_app_web::saved;
use gas_tariff_forms::{Form, Scope};
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::text::quoted;
use gas_tariff_pricing::catalogue::{Origin, Rates};
use gas_tariff_pricing::request::Link;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::compared::Compared;

/// The target of the link that skips to the content.
const ANCHOR: &str = "main";

#[derive(Clone, Copy)]
pub struct Address {
    calculator: Calculator,
    is_comparison: bool,
    /// What the comparison page shows, once that has been chosen.
    pub compared: RwSignal<Option<Compared>>,
    /// Counts the times that the whole form has been replaced.
    pub forms_opened: RwSignal<u32>,
    /// Why the link that was opened could not be read.
    link_error: RwSignal<Option<String>>,
    /// The own schedules that the link's sender used.
    sender_schedules: RwSignal<String>,
    /// The fragment that the form last matched.
    current: StoredValue<String>,
    /// True while keystrokes are adding to one step of the history.
    editing: StoredValue<bool>,
}

/// The FNV-1a hash of a schedule's rates.
fn digest(schedule: &Schedule) -> u32 {
    let mut hash = 0x811c_9dc5_u32;
    for byte in gas_tariff_report::schedule_csv(schedule).bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    }
    hash
}

/// The page's own address, and its fragment.
fn page_and_fragment() -> (String, String) {
    let href = window().location().href().expect("a page can read its own address");
    let (page, fragment) = href.split_once('#').unwrap_or((&href, ""));
    (page.into(), fragment.trim_start_matches('#').into())
}

/// The form in a fragment, or why it cannot be read.
fn read_link(rates: &Rates, fragment: &str) -> Result<Option<(Form, Link)>, String> {
    match fragment {
        "" | ANCHOR => Ok(None),
        _ if !fragment.contains('=') => Err("It does not contain a calculation.".into()),
        _ => Form::from_fragment(rates, fragment).map(Some).map_err(|error| error.to_string()),
    }
}

impl Address {
    pub fn follow(calculator: Calculator, is_comparison: bool) -> Self {
        let address = Self {
            calculator,
            is_comparison,
            compared: RwSignal::default(),
            forms_opened: RwSignal::default(),
            link_error: RwSignal::default(),
            sender_schedules: RwSignal::default(),
            current: StoredValue::default(),
            editing: StoredValue::default(),
        };
        address.open();
        EventListener::new(&window(), "hashchange", move |_| address.open()).forget();
        Effect::new(move || {
            if let Some(fragment) = address.fragment_to_keep() {
                address.record(fragment);
            }
        });
        address
    }

    /// The own schedules behind the bill on screen, each with a digest of its rates.
    pub fn own(self) -> String {
        let rates = self.calculator.rates.get();
        let Ok(statement) = &*self.calculator.answer.read() else { return String::new() };
        let mut names = Vec::new();
        for info in
            statement.bill.schedules.iter().map(|used| &used.info).filter(|info| info.origin == Origin::Own)
        {
            let own = rates.catalogue.entries().iter().filter(|entry| entry.origin == Origin::Own);
            let latest = own
                .map(|entry| &entry.schedule)
                .filter(|schedule| schedule.network == info.network && schedule.from <= info.from)
                .max_by_key(|schedule| schedule.from);
            if let Some(schedule) = latest {
                names.push(format!("{} [{:08x}]", schedule.title(), digest(schedule)));
            }
        }
        names.dedup();
        names.join(", ")
    }

    /// Whether the form is as it starts.
    pub fn is_blank(self) -> bool {
        let (form, blank) =
            (self.calculator.form.read(), Form::blank(&self.calculator.rates.read().catalogue, today()));
        form.typed == blank.typed
    }

    /// The fragment of the link to this calculation. It is empty until the form is started.
    pub fn fragment(self) -> String {
        let fields = self.calculator.fields();
        if !fields.has(Field::Network) || self.is_blank() {
            return String::new();
        }
        let view = self.compared.get().map_or(String::new(), Compared::to_link);
        let link = Link { fields, own: self.own(), view };
        self.calculator.form.read().fragment(&self.calculator.rates.read().listing, &link)
    }

    /// The fragment, unless the place is being retyped: the last complete calculation is then kept.
    pub fn fragment_to_keep(self) -> Option<String> {
        Some(self.fragment()).filter(|fragment| self.is_blank() || !fragment.is_empty())
    }

    pub fn url(self) -> String {
        let ((page, _), fragment) = (page_and_fragment(), self.fragment());
        if fragment.is_empty() { page } else { format!("{page}#{fragment}") }
    }

    fn scope(self) -> Scope {
        self.compared.get_untracked().filter(|_| self.is_comparison).map_or(Scope::OwnTariff, Compared::scope)
    }

    pub fn compare(self, compared: Compared) {
        self.compared.set(Some(compared));
        self.calculator.form.write().scope = self.scope();
    }

    pub fn replace_form(self, mut form: Form) {
        form.scope = self.scope();
        self.calculator.form.set(form);
        *self.forms_opened.write() += 1;
    }

    fn open(self) {
        let (_, fragment) = page_and_fragment();
        if fragment == ANCHOR && self.forms_opened.get_untracked() > 0 {
            return;
        }
        let rates = self.calculator.rates.get_untracked();
        let opened = read_link(&rates, &fragment);
        self.link_error.set(opened.clone().err());
        let opened = opened.ok().flatten();
        self.calculator.is_asked.set(opened.is_some());
        let (form, Link { own, view, .. }) =
            opened.unwrap_or_else(|| (Form::blank(&rates.catalogue, today()), Link::default()));
        self.sender_schedules.set(own);
        self.compared.set(if view.is_empty() { None } else { Some(Compared::from_link(&view)) });
        self.replace_form(form);
        self.current.set_value(untrack(|| self.fragment()));
        self.editing.set_value(false);
    }

    fn record(self, fragment: String) {
        if *self.current.read_value() == fragment {
            return;
        }
        let url = untrack(|| self.url());
        if let Ok(history) = window().history() {
            // A browser that limits how often this may be called catches up at the next change.
            let _ = if self.editing.get_value() {
                history.replace_state_with_url(&JsValue::NULL, "", Some(&url))
            } else {
                history.push_state_with_url(&JsValue::NULL, "", Some(&url))
            };
        }
        self.editing.set_value(true);
        self.current.set_value(fragment);
        self.link_error.set(None);
        if untrack(|| self.own()) == *self.sender_schedules.read_untracked() {
            self.sender_schedules.set(String::new());
        }
    }

    /// Ends the current step of the history, once the change that led here has been recorded.
    pub fn end_history_step(self) {
        Timeout::new(0, move || self.editing.set_value(false)).forget();
    }

    pub fn warning(self) -> Option<String> {
        if let Some(why) = self.link_error.get() {
            return Some(format!(
                "This link is damaged, so its figures cannot be shown. {why} Ask for the link again."
            ));
        }
        let sender_schedules = self.sender_schedules.get();
        if sender_schedules.is_empty() || sender_schedules == self.own() {
            return None;
        }
        let name = quoted(sender_schedules.split_once(" [").map_or(&sender_schedules, |(name, _)| name));
        let fix = if saved::are_used() {
            " Ask for their tariff file, and import it under Your own rates."
        } else {
            ""
        };
        Some(format!(
            "This link was priced with the sender's own schedule, {name}, and this browser does not have the \
             same rates. Your figures may differ from theirs.{fix}"
        ))
    }
}
