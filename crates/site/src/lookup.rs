//! The pages that lead to each schedule: one for all the distributors, and one for each. They need no script.

use gas_tariff_forms::Statement;
use gas_tariff_model::tariff::{Network, Schedule};
use gas_tariff_model::value::text::{capitalised, grouped, listed};
use gas_tariff_pricing::catalogue::{Entry, Rates};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_report::{Chart, Headline};
use maud::{Markup, html};

use crate::frame::Page;
use crate::parts::{bars, headline, table};
use crate::schedule::file_stem;

/// As in "australian-gas-networks.html".
pub(crate) fn file_of(rates: &Rates, network: &Network) -> String {
    let name = rates.places.name_of(network).to_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    format!("{}.html", words.collect::<Vec<_>>().join("-"))
}

/// A typical home's year at a schedule's rates, labelled with that schedule's year.
fn typical_home(rates: &Rates, schedule: &Schedule) -> Option<Statement> {
    let mut statement = gas_tariff_forms::overview::typical_home(rates, schedule)?;
    if statement.headline.labels.is_empty() {
        statement.headline.labels.push(Label::rates_of(schedule.year()));
    }
    Some(statement)
}

/// What the newest of some schedules came to for a typical home, and a picture of them all.
pub(crate) fn answer<'a>(
    rates: &Rates,
    entries: impl Iterator<Item = &'a Entry>,
    lead: Option<&Schedule>,
) -> Markup {
    let mut newest: Option<(&Schedule, Headline)> = None;
    let mut amounts = Vec::new();
    for Entry { schedule, .. } in entries {
        let Some(statement) = typical_home(rates, schedule) else { continue };
        // A typical home is not the same in every state.
        let mj =
            rates.catalogue.network(&schedule.network).map(|network| grouped(rates.typical_home(network).1));
        let name = format!(
            "{} {}, {} MJ",
            rates.network_name(&schedule.network),
            schedule.year(),
            mj.unwrap_or_default()
        );
        amounts.push((name, statement.bill.inc_gst));
        let is_lead = match lead {
            Some(lead) => lead == schedule,
            None => newest.as_ref().is_none_or(|(other, _)| other.from < schedule.from),
        };
        if is_lead {
            newest = Some((schedule, statement.headline));
        }
    }
    let title = if lead.is_some() { "What these rates cost" } else { "The newest rates here" };
    html! {
        @if let Some((_, figure)) = newest {
            section.answer.split {
                (headline(title, &figure))
                (bars(&Chart::bars("Yearly cost for a typical home, including GST", &amounts)))
            }
        }
    }
}

/// A place for the rates that the host publishes, and each warning that rates are about to run out.
/// `static.js` shows a warning on its days, and hides anything with `data-unless` once that network, or
/// any, has published rates.
fn added(rates: &Rates, only: Option<&Network>) -> Markup {
    let networks =
        rates.catalogue.networks().iter().filter(|network| only.is_none_or(|only| only == *network));
    html! {
        #published.stack data-network=[only.map(|network| &network.id)] hidden {}
        @for network in networks {
            @if let Some((days, warning)) = gas_tariff_forms::overview::running_out(rates, network) {
                ul.warnings data-unless=(network.id) data-from=(days.from) data-to=(days.to) hidden {
                    li { (warning) }
                }
            }
        }
    }
}

pub(crate) fn index(rates: &Rates) -> Page {
    let networks = rates.catalogue.networks();
    let body = html! {
        .stack {
            (added(rates, None))
            div data-unless="" { (answer(rates, rates.catalogue.entries().iter(), None)) }
            .cards {
                @for network in networks {
                    section.card {
                        h2 { a href=(file_of(rates, network)) { (rates.places.full_name_of(network)) } }
                        p { (network.about) }
                        (schedules(rates, network))
                    }
                }
            }
            .cards { (this_year()) (others(rates)) }
        }
    };
    let names = listed(networks.iter().map(|network| rates.places.name_of(network)), "and");
    let lead = format!("The gas distribution tariffs of {names}, year by year.");
    Page::new("tariffs/index.html", "Published gas network rates", &lead, body)
}

pub(crate) fn distributor(rates: &Rates, network: &Network) -> Page {
    let body = html! {
        .stack {
            (added(rates, Some(network)))
            div data-unless="" { (answer(rates, rates.catalogue.schedules_of(network), None)) }
            .cards {
                section.card { h2 { "Schedules" } (schedules(rates, network)) }
                section.card {
                    h2 { "Tariffs" }
                    dl.glossary {
                        @for class in &network.classes { div { dt { (class.name) } dd { (class.about) } } }
                    }
                }
            }
            (this_year())
        }
    };
    let lead =
        format!("The rates of {}, year by year. {}", rates.places.full_name_of(network), network.about);
    let title = format!("{} gas network tariffs", rates.places.name_of(network));
    Page::new(&format!("tariffs/{}", file_of(rates, network)), &title, &lead, body)
}

fn schedules(rates: &Rates, network: &Network) -> Markup {
    let headings = html! { @for name in ["Schedule", "Status"] { th scope="col" { (name) } } };
    let rows = html! {
        @for Entry { schedule, .. } in rates.catalogue.schedules_of(network) {
            tr {
                th scope="row" {
                    a href={ (file_stem(&rates.catalogue, schedule)) ".html" } { (schedule.title()) }
                    " " small { (schedule.period()) }
                }
                td { (capitalised(schedule.status.word())) }
            }
        }
    };
    table(&format!("{} schedules", network.name), &headings, &rows)
}

fn this_year() -> Markup {
    html! {
        section #this-year.card.prose {
            h2 { "Where to get this year's rates" }
            p {
                "A distributor changes its rates each year, most of them on 1 July. It publishes them on "
                "its own website, as its reference tariffs or network tariff schedule. The "
                a href="https://www.aer.gov.au/" { "Australian Energy Regulator" }
                " also publishes each annual tariff variation that it approves. "
                "Western Australia's are with the "
                a href="https://www.erawa.com.au/" { "Economic Regulation Authority" } "."
            }
            p {
                a href="../schedules.html" { "Import your distributor's notice" }
                ", and every page will use its rates."
            }
            p {
                "To compare retailers' whole prices, use the government's "
                a href="https://www.energymadeeasy.gov.au/" { "Energy Made Easy" } " or, in Victoria, "
                a href="https://compare.energy.vic.gov.au/" { "Victorian Energy Compare" } "."
            }
        }
    }
}

fn others(rates: &Rates) -> Markup {
    let all = rates.places.distributors().iter();
    let others = all.filter(|one| rates.network_of(one).is_none());
    let headings = html! { th scope="col" { "Distributor" } th scope="col" { "Where" } };
    let rows = html! {
        @for one in others {
            tr data-unless=(one.network) { th scope="row" { (one.name) } td { (capitalised(&one.state)) } }
        }
    };
    html! {
        section.card {
            h2 { "Distributors with no rates here" }
            (table("Other distributors", &headings, &rows))
        }
    }
}
