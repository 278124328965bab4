//! Picks network, tariff and zone from where a site is, what its gas is for and how much it uses.

use leptos::prelude::*;

use super::Calculator;
use crate::kit::{Binding, Folded, Menu, MenuItem};
use gas_tariff::request::Field;
use gas_tariff::value::Number;
use gas_tariff::value::text::{grouped, listed};

const HOME: &str = "home";
const SMALL: &str = "small";
const LARGE: &str = "large";

#[component]
pub fn Guide(calculator: Calculator) -> impl IntoView {
    let area = RwSignal::new(String::new());
    let purpose = RwSignal::new(HOME.to_owned());
    let size = RwSignal::new(SMALL.to_owned());
    let conclusion = RwSignal::new(None);
    let answer = move |signal: RwSignal<String>| {
        let set = move |text| {
            signal.set(text);
            let yearly_gj = if size.get() == LARGE { large_from(calculator) } else { Number::default() };
            conclusion.set(follow(calculator, &area.get(), purpose.get() == HOME, yearly_gj));
        };
        Binding::new(move || signal.get(), set)
    };
    let areas = move || {
        let rates = calculator.rates.read();
        let areas = rates.catalogue.networks().iter().flat_map(|network| &network.areas);
        areas.map(|area| MenuItem::new(&area.name, &area.name)).collect::<Vec<_>>()
    };
    let purposes = MenuItem::list(&[(HOME, "One home"), ("other", "A business, or several homes")]);
    let sizes = move || {
        let line = grouped(large_from(calculator));
        MenuItem::list(&[(SMALL, &format!("Under {line} GJ")), (LARGE, &format!("{line} GJ or more"))])
    };
    view! {
        <div class="guide">
            <Folded summary="Not sure of your network or tariff?">
                <div class="stack">
                    <Menu id="guide-area" label="Where is the property?" value=answer(area) items=areas />
                    <Menu id="guide-use" label="What is the gas mainly for?"
                        value=answer(purpose) items=purposes />
                    <Menu id="guide-size" label="How much does it use in a year?"
                        hint="Only a factory, a hospital or the like reaches the higher figure."
                        value=answer(size) items=sizes />
                    <p class="answer" role="status">{move || conclusion.get()}</p>
                </div>
            </Folded>
        </div>
    }
}

/// The yearly use, in GJ, at which a site becomes a large one.
fn large_from(calculator: Calculator) -> Number {
    let rates = calculator.rates.read();
    let mut classes = rates.catalogue.networks().iter().flat_map(|network| &network.classes);
    classes.find_map(|class| class.from_gj).expect("a shipped network has a class for large sites")
}

/// Applies the answers, and says what they led to.
fn follow(calculator: Calculator, area: &str, is_home: bool, yearly_gj: Number) -> Option<String> {
    let rates = calculator.rates.get_untracked();
    let mut networks = rates.catalogue.networks().iter();
    let (network, area) =
        networks.find_map(|network| Some((network, network.areas.iter().find(|one| one.name == area)?)))?;
    let class = network.class_for(is_home, yearly_gj.into())?;
    calculator.choose(Field::Network, &network.id);
    calculator.choose(Field::Tariff, &class.tariff);
    let mut answer = format!("That is {}, {}.", network.name, class.name);
    if calculator.shows(Field::Zone) {
        calculator.choose(Field::Zone, area.zones.first()?);
        if area.zones.len() > 1 {
            answer += &format!(" Ask the distributor whether the zone is {}.", listed(&area.zones, "or"));
        }
    }
    Some(answer)
}
