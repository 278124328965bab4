//! The calculator's fields. Only those that the chosen tariff needs are shown.

use leptos::prelude::*;

use super::Calculator;
use crate::controls::{Control, Options, folded, group, keyed, live, options, shown, ticked};
use gas_tariff::ErrorCode;
use gas_tariff::form::GasMode;
use gas_tariff::request::{Field, pairs, pairs_text};
use gas_tariff::tariff::{ChargedOn, Network};

const GAS_MODES: [(GasMode, (&str, &str)); 4] = [
    (GasMode::Mj, ("mj", "MJ")),
    (GasMode::Gj, ("gj", "GJ")),
    (GasMode::Meter, ("meter", "Meter readings")),
    (GasMode::Daily, ("daily", "Daily")),
];

/// A field's label, and what it means to someone holding a bill.
fn wording(field: Field) -> (&'static str, &'static str) {
    match field {
        Field::Network => ("Network", ""),
        Field::Tariff => ("Tariff", ""),
        Field::Zone => ("Zone", "Only the distributor can say which zone an address is in."),
        Field::From => ("First day", "Day/month/year"),
        Field::To => ("Last day", "This day is charged too"),
        Field::PreviousReadDate => ("Previous read date", "Day/month/year"),
        Field::CurrentReadDate => ("Current read date", "The last day charged"),
        Field::Mj => ("Gas used (MJ)", "Megajoules, as on a household bill."),
        Field::Gj => ("Gas used (GJ)", "Gigajoules. 1 GJ is 1,000 MJ."),
        Field::DailyGj => {
            ("Gas each day (GJ)", "One figure for each day. Paste a column from a spreadsheet.")
        }
        Field::PreviousIndex => ("Previous reading", ""),
        Field::CurrentIndex => ("Current reading", ""),
        Field::HeatingValue => ("Heating value", "MJ in a cubic metre, from your bill. Often 37 to 38."),
        Field::PressureFactor => ("Pressure factor", "From your bill, sometimes as the correction factor."),
        Field::Dials => ("Dials (optional)", "Needed only if the meter passed zero."),
        Field::MeterUnit => ("Meter counts", ""),
        Field::Mdq => ("MDQ (GJ)", "Maximum daily quantity: the most gas the site is set to take in a day."),
        Field::Mhq => ("MHQ (GJ)", "Maximum hourly quantity: the most it has agreed to take in an hour."),
        Field::RatesOf => ("Rates to use", ""),
        _ => ("Estimate years that have no schedule", ""),
    }
}

impl Calculator {
    fn control(self, field: Field) -> Control {
        let (label, hint) = wording(field);
        let is_menu = matches!(field, Field::Network | Field::Tariff);
        let put = move |text: String| {
            if is_menu { self.choose(field, &text) } else { self.form.update(|form| form.set(field, &text)) }
        };
        // The ways on from uncovered dates are buttons beside the result.
        let message = move || {
            self.error(field).map(|error| {
                if error.code == ErrorCode::NoSchedule {
                    "There is no schedule for this.".into()
                } else {
                    error.to_string()
                }
            })
        };
        Control::new(field.name(), label, move || self.typed(field), put)
            .hint(hint)
            .error(message)
            .locked(move || self.is_fixed(field))
    }

    pub(super) fn with_network<T: Default>(self, read: impl FnOnce(&Network) -> T) -> T {
        self.rates.read().catalogue.network(&self.typed(Field::Network)).map(read).unwrap_or_default()
    }

    fn menu_options(self, field: Field) -> Options {
        let network = self.with_network(Network::clone);
        self.with(|form, listing| match field {
            Field::Network => {
                listing.iter().map(|network| (network.id.clone(), network.name.clone())).collect()
            }
            Field::Tariff => {
                let tariffs = form.network(listing).into_iter().flat_map(|network| &network.tariffs);
                tariffs
                    .map(|tariff| (tariff.id.clone(), tariff.name.clone()))
                    .chain(options(&[("", "None: services only")]))
                    .collect()
            }
            Field::Zone => form
                .tariff(listing)
                .iter()
                .flat_map(|tariff| &tariff.zones)
                .map(|zone| (zone.clone(), network.zone_name(zone).into()))
                .collect(),
            Field::MeterUnit => options(&[("", "Cubic metres"), ("imperial", "100 cubic feet")]),
            _ => {
                let years = self
                    .rates
                    .read()
                    .catalogue
                    .years(&network)
                    .into_iter()
                    .map(|year| (year.to_string(), format!("The rates of {year}")));
                options(&[("", "Those in force on the dates")]).into_iter().chain(years).collect()
            }
        })
    }

    fn field(self, field: Field) -> AnyView {
        let draw = move || match field {
            Field::Network => self
                .control(field)
                .live_hint(move || self.with_network(|network| network.about.clone()))
                .menu(move || self.menu_options(field)),
            Field::Tariff => {
                let about = move || {
                    self.with_network(|network| {
                        network.class(&self.typed(field)).map(|class| class.about.clone())
                    })
                    .unwrap_or_default()
                };
                self.control(field).live_hint(about).menu(move || self.menu_options(field))
            }
            Field::Zone | Field::MeterUnit | Field::RatesOf => {
                self.control(field).menu(move || self.menu_options(field))
            }
            Field::DailyGj => {
                let optional = move || {
                    format!(
                        "{}{}",
                        wording(field).0,
                        if self.charges_for_gas() { "" } else { ", optional, for overruns" }
                    )
                };
                self.control(field).live_label(optional).lines()
            }
            Field::Estimate => {
                let put = move |text: String| self.form.update(|form| form.set(field, &text));
                Control::new(
                    field.name(),
                    wording(field).0,
                    move || ticked(self.form.read().estimates()),
                    put,
                )
                .locked(move || self.is_fixed(field))
                .tick()
            }
            _ if Field::PERIOD.contains(&field) => self.control(field).text(),
            _ => self.control(field).number(),
        };
        shown(move || self.shows(field), draw)
    }

    fn fields_in(self, class: &'static str, fields: &[Field]) -> AnyView {
        group(class, fields.iter().map(|&field| self.field(field)).collect())
    }

    fn charges_for_gas(self) -> bool {
        self.with(|form, listing| form.charges_on(listing, ChargedOn::Gas))
    }

    /// A switch is offered only while the visitor may change every field that it swaps.
    fn switch(
        self,
        swaps: fn(Field) -> bool,
        applies: fn(Self) -> bool,
        draw: impl Fn() -> AnyView + Send + Sync + 'static,
    ) -> AnyView {
        shown(
            move || applies(self) && !Field::ALL.iter().any(|&field| swaps(field) && self.is_fixed(field)),
            draw,
        )
    }

    fn period_switch(self) -> AnyView {
        let value = move || if self.form.read().read_dates { "reads" } else { "days" }.into();
        let put = move |value: String| self.form.update(|form| form.read_dates = value == "reads");
        Control::new("period_mode", "Period", value, put)
            .choice(&[("days", "First and last day"), ("reads", "Read dates")])
    }

    fn gas_switch(self) -> AnyView {
        let value = move || GAS_MODES[self.form.read().gas as usize].1.0.into();
        let put = move |value: String| {
            self.form.update(|form| {
                form.gas =
                    GAS_MODES.iter().find(|(_, option)| option.0 == value).map_or(form.gas, |(mode, _)| *mode)
            })
        };
        Control::new("gas_mode", "Gas", value, put).choice(&GAS_MODES.map(|(_, option)| option))
    }

    fn entries(self, field: Field) -> Vec<(String, String)> {
        pairs(field, self.typed(field).trim()).unwrap_or_default()
    }

    /// A box for one entry of `services` or `cpi`.
    fn entry(self, field: Field, name: String, label: &str) -> AnyView {
        let (id, own) = (format!("{}-{name}", field.name()), name.clone());
        let value = move || {
            self.entries(field)
                .into_iter()
                .find(|(known, _)| *known == own)
                .map(|(_, value)| value)
                .unwrap_or_default()
        };
        let (is_blank, own) = (value.clone(), name.clone());
        let error = move || {
            self.error(field)
                .filter(|error| {
                    error.suggestion.as_deref().map_or_else(|| !is_blank().is_empty(), |year| year == own)
                })
                .map(|error| error.to_string())
        };
        let put = move |text: String| {
            let others = untrack(|| self.entries(field)).into_iter().filter(|(known, _)| *known != name);
            let text = pairs_text(others.chain([(name.clone(), text)]));
            self.form.update(|form| form.set(field, &text));
        };
        Control::new(id, label, value, put).error(error).locked(move || self.is_fixed(field)).number()
    }

    fn services(self) -> AnyView {
        let names = move || {
            let mut names = self.with(|form, listing| {
                form.network(listing).map(|network| network.services.clone()).unwrap_or_default()
            });
            let typed: Vec<_> = self
                .entries(Field::Services)
                .into_iter()
                .map(|(name, _)| name)
                .filter(|name| !names.contains(name))
                .collect();
            names.extend(typed);
            (names, self.typed(Field::Tariff).is_empty())
        };
        keyed(names, move |(names, alone)| {
            let label = |name: &str| {
                name.chars()
                    .map(|c| if c == '-' { ' ' } else { c })
                    .enumerate()
                    .map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
                    .collect::<String>()
            };
            let boxes: Vec<_> =
                names.iter().map(|name| self.entry(Field::Services, name.clone(), &label(name))).collect();
            let open = alone || !self.typed(Field::Services).is_empty();
            if boxes.is_empty() {
                return ().into_any();
            }
            folded("Extra services: how many of each", open, group("pair", boxes))
        })
    }

    /// A box for each year whose CPI was given or asked for. A box stays while its text is retyped.
    fn cpi(self) -> AnyView {
        let years = Memo::new(move |before: Option<&Vec<String>>| {
            let mut years = before.cloned().unwrap_or_default();
            let asked = self.error(Field::Cpi).and_then(|error| error.suggestion.clone()).map(String::from);
            for year in self.entries(Field::Cpi).into_iter().map(|(year, _)| year).chain(asked) {
                years.extend((!years.contains(&year)).then_some(year));
            }
            years
        });
        let entry = move |year: String| self.entry(Field::Cpi, year.clone(), &format!("CPI for {year} (%)"));
        live(move || group("pair", years.get().into_iter().map(entry).collect()))
    }

    pub(super) fn form_fields(self) -> Vec<AnyView> {
        vec![
            self.switch(
                |field| matches!(field, Field::Network | Field::Tariff | Field::Zone),
                |_| true,
                move || self.guide(),
            ),
            self.fields_in("stack", &[Field::Network, Field::Tariff, Field::Zone]),
            self.switch(|field| Field::PERIOD.contains(&field), |_| true, move || self.period_switch()),
            self.fields_in("pair", Field::PERIOD),
            self.switch(Field::is_gas, Self::charges_for_gas, move || self.gas_switch()),
            self.fields_in("pair", &[Field::Mdq, Field::Mhq]),
            self.fields_in("stack", &[Field::Mj, Field::Gj, Field::DailyGj]),
            self.fields_in("pair", Field::METER),
            shown(move || self.shows(Field::Services), move || self.services()),
            self.fields_in("stack", &[Field::RatesOf, Field::Estimate]),
            shown(move || self.shows(Field::Cpi), move || self.cpi()),
        ]
    }
}
