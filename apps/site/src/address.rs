//! Keeps the calculation in the URL's fragment, so that it can be shared and gone back to.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::compared::Compared;
use gas_tariff::Schedule;
use gas_tariff::catalogue::Origin;
use gas_tariff::form::Form;
use gas_tariff::request::{Fields, Link};
use gas_tariff::value::text::quoted;
use gas_tariff_web::calculator::Calculator;
use gas_tariff_web::kit::Button;

/// The target of the link that skips to the content.
const ANCHOR: &str = "main";

#[wasm_bindgen]
extern "C" {
    /// The clipboard is absent on a page served without HTTPS, which makes this call throw.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    async fn write_clipboard(text: &str) -> Result<JsValue, JsValue>;
}

#[derive(Clone, Copy)]
pub struct Address {
    calculator: Calculator,
    /// What the comparison page shows, once that has been chosen.
    pub compared: RwSignal<Option<Compared>>,
    /// Why the link that was opened could not be read.
    damage: RwSignal<Option<String>>,
    /// The own schedules that the link's sender used.
    senders: RwSignal<String>,
    /// The fragment that the form last matched.
    current: StoredValue<String>,
    /// True while keystrokes are adding to one step of the history.
    editing: StoredValue<bool>,
}

fn href() -> String {
    window().location().href().expect("a page can read its own address")
}

/// The FNV-1a hash of a schedule's rates.
fn digest(schedule: &Schedule) -> u32 {
    let mut hash = 0x811c_9dc5_u32;
    for byte in schedule.to_csv().bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    }
    hash
}

/// The link in a fragment, or why it cannot be read.
fn read_link(fragment: &str) -> Result<Option<Link>, String> {
    match fragment {
        "" | ANCHOR => Ok(None),
        _ if !fragment.contains('=') => Err("It holds no calculation.".into()),
        _ => Link::parse(fragment).map(Some).map_err(|error| error.to_string()),
    }
}

impl Address {
    pub fn follow(calculator: Calculator) -> Self {
        let address = Self {
            calculator,
            compared: RwSignal::default(),
            damage: RwSignal::default(),
            senders: RwSignal::default(),
            current: StoredValue::default(),
            editing: StoredValue::default(),
        };
        address.open();
        EventListener::new(&window(), "hashchange", move |_| address.open()).forget();
        Effect::new(move || address.record(address.fragment()));
        address
    }

    /// The own schedules behind the bill on show, each with a digest of its rates.
    fn own(self) -> String {
        let rates = self.calculator.rates.get();
        let Ok(bill) = &*self.calculator.bill.read() else { return String::new() };
        let mut names = Vec::new();
        for info in bill.schedules.iter().map(|used| &used.info).filter(|info| info.origin == Origin::Own) {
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

    pub fn fragment(self) -> String {
        let view = self.compared.get().map_or(String::new(), Compared::to_link);
        Link { fields: self.calculator.fields(), own: self.own(), view }.fragment()
    }

    fn open(self) {
        let href = href();
        let fragment = href.split_once('#').map_or("", |(_, fragment)| fragment.trim_start_matches('#'));
        if fragment == ANCHOR && !self.current.read_value().is_empty() {
            return;
        }
        let link = read_link(fragment);
        self.damage.set(link.clone().err());
        let link = link.ok().flatten();
        let rates = self.calculator.rates.get_untracked();
        self.calculator.form.set(match &link {
            Some(link) => Form::new(&rates.catalogue, &link.fields),
            None => Form::example(&rates.catalogue, &Fields::default()),
        });
        let Link { own, view, .. } = link.unwrap_or_default();
        self.senders.set(own);
        self.compared.set(if view.is_empty() { None } else { Some(Compared::from_link(&view)) });
        self.current.set_value(untrack(|| self.fragment()));
        self.editing.set_value(false);
    }

    fn record(self, fragment: String) {
        if *self.current.read_value() == fragment {
            return;
        }
        let url = format!("#{fragment}");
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
        self.damage.set(None);
        if untrack(|| self.own()) == *self.senders.read_untracked() {
            self.senders.set(String::new());
        }
    }

    /// Ends the current step of the history, once the change that led here has been recorded.
    pub fn settle(self) {
        Timeout::new(0, move || self.editing.set_value(false)).forget();
    }

    pub fn warning(self) -> Option<String> {
        if let Some(why) = self.damage.get() {
            return Some(format!(
                "This link is damaged, so an example is shown instead. {why} Ask for the link again."
            ));
        }
        let senders = self.senders.get();
        if senders.is_empty() || senders == self.own() {
            return None;
        }
        let name = quoted(senders.split_once(" [").map_or(&senders, |(name, _)| name));
        Some(format!(
            "This link was priced with the sender's own schedule, {name}, and this browser does not have the \
             same rates. Any figure here may differ from theirs. Ask for their tariff file, and import it \
             under Your schedules."
        ))
    }
}

#[component]
pub fn CopyLink(address: Address) -> impl IntoView {
    let said = RwSignal::new("");
    let copy = move || {
        let href = href();
        let page = href.split_once('#').map_or(&*href, |(page, _)| page);
        let url = format!("{page}#{}", address.fragment());
        let uses_own = !address.own().is_empty();
        leptos::task::spawn_local(async move {
            said.try_set(match write_clipboard(&url).await {
                Ok(_) if uses_own => "Link copied. It depends on your own schedule, so send that file too.",
                Ok(_) => "Link copied.",
                Err(_) => "The browser would not copy it. Copy the address bar instead.",
            });
        });
    };
    view! {
        <Button on_click=copy>"Copy link"</Button>
        <p class="said" role="status">{move || said.get()}</p>
    }
}
