//! Picks network, tariff and zone from where a site is, what its gas is for and how much it uses.

use leptos::prelude::*;

use super::Calculator;
use crate::controls::{Control, folded, group, live_text, options};
use gas_tariff::request::Field;
use gas_tariff::value::text::{grouped, listed};
use gas_tariff::value::{Exact, Number};

impl Calculator {
    /// The yearly use, in GJ, at which a site becomes a large one.
    fn large_from(self) -> Option<Number> {
        self.rates
            .read()
            .catalogue
            .networks()
            .iter()
            .flat_map(|network| &network.classes)
            .find_map(|class| class.from_gj)
    }

    /// Applies the answers, and says what they led to.
    fn follow(self, area: &str, domestic: bool, large: bool) -> Option<String> {
        let rates = self.rates.get_untracked();
        let (network, area) =
            rates.catalogue.networks().iter().find_map(|network| {
                Some((network, network.areas.iter().find(|known| known.name == area)?))
            })?;
        let yearly = self.large_from().filter(|_| large).map_or(Exact::ZERO, Exact::from);
        let class = network.class_for(domestic, yearly)?;
        self.choose(Field::Network, &network.id);
        self.choose(Field::Tariff, &class.tariff);
        let mut answer = format!("That is {}, {}.", network.name, class.name);
        if self.shows(Field::Zone) {
            self.choose(Field::Zone, area.zones.first()?);
            if area.zones.len() > 1 {
                answer += &format!(" Ask the distributor whether the zone is {}.", listed(&area.zones, "or"));
            }
        }
        Some(answer)
    }

    pub(super) fn guide(self) -> AnyView {
        let answers = [String::new(), "home".into(), "small".into()].map(RwSignal::new);
        let said = RwSignal::new(String::new());
        let ask = move |at: usize, id: &str, label: &str| {
            Control::new(
                id,
                label,
                move || answers[at].get(),
                move |answer| {
                    answers[at].set(answer);
                    let [area, purpose, size] = answers.map(|answer| answer.get_untracked());
                    said.set(
                        untrack(|| self.follow(&area, purpose == "home", size == "large"))
                            .unwrap_or_default(),
                    );
                },
            )
        };
        let areas = move || {
            self.rates
                .read()
                .catalogue
                .networks()
                .iter()
                .flat_map(|network| &network.areas)
                .map(|area| (area.name.clone(), area.name.clone()))
                .collect()
        };
        let sizes = move || {
            let line = grouped(self.large_from().unwrap_or_default());
            options(&[("small", &format!("Under {line} GJ")), ("large", &format!("{line} GJ or more"))])
        };
        let questions = vec![
            ask(0, "guide-area", "Where is the property?").menu(areas),
            ask(1, "guide-use", "What is the gas mainly for?")
                .menu(|| options(&[("home", "One home"), ("other", "A business, or several homes")])),
            ask(2, "guide-size", "How much does it use in a year?")
                .hint("Only a factory, a hospital or the like reaches the higher figure.")
                .menu(sizes),
            view! { <p class="answer" role="status">{live_text(move || said.get())}</p> }.into_any(),
        ];
        group("guide", vec![folded("Not sure of your network or tariff?", false, group("stack", questions))])
    }
}
