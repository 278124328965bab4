//! The ways to add a schedule: from a notice, from a tariff file, or by typing.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{Binding, Button, FileButton, Menu, MenuItem, When};
use gas_tariff_app_web::{saved, site};
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Period;
use gas_tariff_notice::draft::Draft;
use gas_tariff_pricing::catalogue::{Entry, Rates};
use gas_tariff_pricing::escalation::estimate;
use gloo::file::File;
use leptos::prelude::*;

use super::notice::{NoticeBox, NoticeReader};
use super::unsaved::Unsaved;
use super::{Library, menu_item, read_tariff_file};

/// The value in the menu for starting from no schedule.
pub const NO_BASE: &str = "none";

impl Library {
    /// The network of the visitor's last calculation. It may have no rates.
    pub fn visitors_network(self, rates: &Rates) -> Option<String> {
        let form = self.visitors_form(rates)?;
        let lacking = form.distributors_without_rates(rates).first().map(|one| one.network.clone());
        lacking.or(Some(form.typed.get(Field::Network).into())).filter(|network| !network.is_empty())
    }

    /// The schedule with a value in the menu. Failing that it is the newest of a network, or the first one's.
    pub(super) fn base(self, rates: &Rates, chosen: &str, network: Option<&str>) -> Entry {
        let typical = &rates.catalogue.networks()[0].id;
        let rank = |entry: &&Entry| {
            let own = &entry.schedule.network;
            (menu_item(entry).value == chosen, Some(&**own) == network, own == typical, entry.schedule.to)
        };
        rates.catalogue.entries().iter().rev().max_by_key(rank).expect("some schedules are built in").clone()
    }

    pub(super) async fn import(self, file: File) {
        let name = file.name();
        let saved = read_tariff_file(&file).await.and_then(|schedule| {
            let rates = untrack(|| self.rates());
            if !rates.namesakes(&schedule.network).is_empty() {
                self.edit(Unsaved::of(Draft::of(&schedule)));
                return Ok(format!("{name} is open below. Choose which network it is for."));
            }
            if !saved::are_used() {
                self.edit(Unsaved::of(Draft::of(&schedule)));
                return Ok(format!("{name} is open below."));
            }
            let doubts = rates.catalogue.surprises(&schedule).len();
            saved::save(&schedule, None)?;
            Ok(match doubts {
                0 => format!("Imported {name}."),
                _ => format!(
                    "Imported {name}. Rates that are far from the previous schedule's: {doubts}. Choose Edit \
                     to check them."
                ),
            })
        });
        self.message.set(Some(saved.map_err(|why| {
            format!("Could not import {name}. Your saved schedules have not changed. {why}")
        })));
        self.refresh();
    }
}

/// The year after a schedule or, if that is over, the one that holds today.
fn next_period(schedule: &Schedule) -> Period {
    let next = Period::months_from(schedule.to.add_days(1), 12);
    if next.to < today() { Period::months_from(today().last_anniversary_of(next.from), 12) } else { next }
}

#[component]
pub fn NewSchedule(library: Library, reader: StoredValue<NoticeReader, LocalStorage>) -> impl IntoView {
    let chosen = RwSignal::new(String::new());
    let base = move || {
        let rates = library.rates();
        library.base(&rates, &chosen.read(), library.visitors_network(&rates).as_deref())
    };
    let begin = move || {
        let (rates, schedule) = untrack(|| (library.rates(), base().schedule));
        let mut draft = Draft::next_from(&schedule, next_period(&schedule));
        let lacking =
            library.visitors_network(&rates).filter(|network| rates.catalogue.network(network).is_err());
        match &**chosen.read_untracked() {
            NO_BASE => draft.for_another_network(lacking.unwrap_or_default()),
            "" => lacking.into_iter().for_each(|network| draft.move_to(network)),
            _ => {}
        }
        library.edit(Unsaved::of(draft));
    };
    // An estimate, so that whatever is priced with it says so.
    let try_sample = move || {
        let (catalogue, schedule) = untrack(|| (library.rates().catalogue, base().schedule));
        let next_day = schedule.to.add_days(1);
        let network = catalogue.network(&schedule.network);
        match network.and_then(|network| estimate(&catalogue, network, next_day, &[])) {
            Ok(sample) => library.edit(Unsaved::of(Draft::of(&sample.schedule))),
            Err(error) => library.message.set(Some(Err(error.in_plain_words()))),
        }
    };
    let take = move |file| leptos::task::spawn_local(library.import(file));
    let items = move || {
        let none = MenuItem::new(NO_BASE, "A blank schedule for a new distributor");
        library.rates().catalogue.entries().iter().map(menu_item).chain([none]).collect::<Vec<_>>()
    };
    let shown = move || if *chosen.read() == NO_BASE { NO_BASE.into() } else { menu_item(&base()).value };
    view! {
        <Menu id="start-from" label="Start from" items
            value=Binding::new(shown, move |value| chosen.set(value))
            hint="The new rates use this schedule's tariffs and blocks. Its rates are not copied." />
        <NoticeBox library reader chosen />
        <div class="actions">
            <Button on_click=begin>"Enter new rates"</Button>
            <FileButton id="import" accept=".toml,.json" label="Import a tariff file" take />
            <Button quiet=true on_click=try_sample>"Try sample rates"</Button>
        </div>
        <When is=site::has_page("tariffs/index.html") && site::rates().networks.is_empty()>
            <p class="hint">
                <a href="tariffs/index.html#this-year">"Where to find this year's schedule"</a>
            </p>
        </When>
    }
}
