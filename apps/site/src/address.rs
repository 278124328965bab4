//! Keeps the calculation in the URL's fragment, so that it can be shared and gone back to.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::wasm_bindgen;

use gas_tariff::catalogue::Origin;
use gas_tariff::form::Form;
use gas_tariff::request::{Fields, Link};
use gas_tariff::value::text::quoted;
use gas_tariff_web::browser;
use gas_tariff_web::calculator::Calculator;
use gas_tariff_web::controls::button;

#[wasm_bindgen]
extern "C" {
    /// The clipboard is absent on a page served without HTTPS, which makes this call throw.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    async fn write_clipboard(text: &str) -> Result<JsValue, JsValue>;
}

#[derive(Clone, Copy)]
pub struct Address {
    calculator: Calculator,
    pub view: RwSignal<String>,
    /// Why the link that was opened could not be read.
    damage: RwSignal<Option<String>>,
    /// The own schedules that the link's sender used.
    senders: RwSignal<String>,
    /// The fragment that the form last matched.
    current: StoredValue<String>,
    /// True while keystrokes are adding to one step of the history.
    editing: StoredValue<bool>,
}

impl Address {
    pub fn follow(calculator: Calculator) -> Self {
        let (view, damage, senders) = Default::default();
        let address = Self {
            calculator,
            view,
            damage,
            senders,
            current: StoredValue::new(String::new()),
            editing: StoredValue::new(false),
        };
        address.open();
        window_event_listener(leptos::ev::hashchange, move |_| address.open());
        Effect::new(move || address.record(address.fragment()));
        address
    }

    /// The own schedules behind the bill on show, each with a digest of its rates.
    fn own(self) -> String {
        let (outcome, rates) = (self.calculator.outcome.read(), self.calculator.rates.read());
        let Ok(bill) = &*outcome else { return String::new() };
        let mut names = Vec::new();
        for info in bill.schedules.iter().map(|used| &used.info).filter(|info| info.origin == Origin::Own) {
            let own = rates
                .catalogue
                .entries()
                .iter()
                .filter(|entry| entry.origin == Origin::Own)
                .map(|entry| &entry.schedule);
            if let Some(schedule) = own
                .filter(|own| own.network == info.network && own.from <= info.from)
                .max_by_key(|own| own.from)
            {
                let digest = schedule
                    .to_csv()
                    .bytes()
                    .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
                names.push(format!("{} [{digest:08x}]", schedule.title()));
            }
        }
        names.dedup();
        names.join(", ")
    }

    pub fn fragment(self) -> String {
        Link { fields: self.calculator.fields(), own: self.own(), view: self.view.get() }.fragment()
    }

    fn open(self) {
        let (fragment, rates) = (browser::fragment(), self.calculator.rates.get_untracked());
        // A fragment with no fields is an anchor in the page.
        let link = fragment.contains('=').then(|| Link::parse(&fragment));
        if fragment == "main" && !self.current.read_value().is_empty() {
            return;
        }
        let damage = match &link {
            Some(Err(error)) => Some(error.message.clone()),
            None if !fragment.is_empty() && fragment != "main" => Some("It holds no calculation.".into()),
            _ => None,
        };
        self.damage.set(damage.map(|why| {
            format!("This link is damaged, so an example is shown instead. {why} Ask for the link again.")
        }));
        let link = link.and_then(Result::ok);
        self.calculator.form.set(link.as_ref().map_or_else(
            || Form::example(&rates.catalogue, &Fields::default()),
            |link| Form::new(&rates.catalogue, &link.fields),
        ));
        let Link { own, view, .. } = link.unwrap_or_default();
        self.senders.set(own);
        self.view.set(view);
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
        set_timeout(move || self.editing.set_value(false), Duration::ZERO);
    }

    pub fn warning(self) -> Option<String> {
        let senders = self.senders.get();
        let differs = !senders.is_empty() && senders != self.own();
        self.damage.get().or_else(|| {
            let name = quoted(senders.split(" [").next().unwrap_or_default());
            differs.then(|| format!("This link was priced with the sender's own schedule, {name}, and this browser does not have the same rates. Any figure here may differ from theirs. Ask for their tariff file, and import it under Your schedules."))
        })
    }

    pub fn copy_button(self) -> AnyView {
        let said = RwSignal::new("");
        let copy = move || {
            let page = window().location().href().unwrap_or_default();
            let url =
                format!("{}#{}", page.split('#').next().unwrap_or_default(), untrack(|| self.fragment()));
            let own = !untrack(|| self.own()).is_empty();
            leptos::task::spawn_local(async move {
                let copied = write_clipboard(&url).await.is_ok();
                said.try_set(match (copied, own) {
                    (true, false) => "Link copied.",
                    (true, true) => "Link copied. It depends on your own schedule, so send that file too.",
                    (false, _) => "The browser would not copy it. Copy the address bar instead.",
                });
            });
        };
        view! { {button("Copy link", false, copy)}<p class="said" role="status">{move || said.get()}</p> }
            .into_any()
    }
}
