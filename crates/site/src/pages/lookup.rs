//! The pages that lead to each schedule: one for all the distributors, and one for each. They need no script.

use gas_tariff_forms::overview::running_out;
use gas_tariff_model::tariff::{Class, Network};
use gas_tariff_model::value::text::{capitalised, grouped, listed};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_report::Chart;
use maud::{Markup, html};

use super::Page;
use super::dated::{between, by_day, foremost, tag, undated};
use super::parts::{bars, headline, table};
use crate::site::Shown;
use crate::{Section, Site};

/// As in "australian-gas-networks.html".
pub(super) fn file_of(rates: &Rates, network: &Network) -> String {
    let name = rates.places.name_of(network).to_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-");
    format!("{}.html", if stem.is_empty() { &network.id } else { &stem })
}

/// What a typical home comes to under each of some schedules, beside a `figure` for one of them.
pub(super) fn answer(rates: &Rates, schedules: &[&Shown], figure: &Markup) -> Markup {
    let bar = |Shown { schedule, home, .. }: &&Shown| {
        // A typical home is not the same in every state.
        let mj = grouped(rates.typical_home(rates.catalogue.network(&schedule.network).ok()?).1);
        let name = format!("{} {}, {mj} MJ", rates.network_name(&schedule.network), schedule.when());
        Some((name, home.as_ref()?.bill.inc_gst))
    };
    let amounts: Vec<_> = schedules.iter().filter_map(bar).collect();
    html! {
        @if !amounts.is_empty() {
            section.answer.split {
                (figure)
                (bars(&Chart::bars("Yearly cost for a typical home, including GST", &amounts)))
            }
        }
    }
}

/// What the rates of the visitor's day cost a typical home, and any warning that rates are running out.
fn today(site: &Site, networks: &[&Network]) -> Markup {
    let mut all: Vec<_> = networks.iter().flat_map(|network| site.schedules_of(network)).collect();
    all.retain(|shown| shown.home.is_some());
    let figure = |title: &str, shown: &Shown| Some(headline(title, &shown.home.as_ref()?.headline));
    let on = |day| {
        let (shown, standing) = foremost(&all, day)?;
        figure(&format!("{} rates", standing.word()), shown)
    };
    let newest = all.iter().max_by_key(|shown| shown.schedule.from);
    let figures = html! {
        (by_day(&all, |day| on(day).unwrap_or_default()))
        (undated(&newest.and_then(|shown| figure("The newest rates here", shown)).unwrap_or_default()))
    };
    html! {
        @for (days, warning) in networks.iter().filter_map(|network| running_out(&site.rates, network)) {
            (between(Some(days.from), Some(days.to), &html! { ul.warnings { li { (warning) } } }))
        }
        (answer(&site.rates, &all, &figures))
    }
}

pub(super) fn index(site: &Site) -> Page {
    let (rates, catalogue) = (&site.rates, &site.rates.catalogue);
    let networks: Vec<_> = catalogue.networks().iter().collect();
    let body = match catalogue.only_network() {
        Some(only) => distributor(site, only).body,
        None => html! {
            #lookup.stack {
                (today(site, &networks))
                .cards {
                    @for network in &networks {
                        section.card {
                            h2 { a href=(file_of(rates, network)) { (rates.places.full_name_of(network)) } }
                            p { (network.about) }
                            (schedules(site, network))
                        }
                    }
                }
                @if !catalogue.is_limited() { .cards { (this_year(site)) (others(rates)) } }
            }
        },
    };
    let names = listed(networks.iter().map(|network| rates.places.name_of(network)), "and");
    let lead = format!("The gas distribution tariffs of {names}, year by year.");
    Page::new("tariffs/index.html", "Published gas network rates", &lead, body)
}

pub(super) fn distributor(site: &Site, network: &Network) -> Page {
    let rates = &site.rates;
    let body = html! {
        #lookup.stack {
            (today(site, &[network]))
            .cards {
                section.card { h2 { "Schedules" } (schedules(site, network)) }
                (tariffs(site, network))
                (zones(network))
            }
            @if !rates.catalogue.is_limited() { (this_year(site)) }
        }
    };
    let lead =
        format!("The rates of {}, year by year. {}", rates.places.full_name_of(network), network.about);
    let title = format!("{} gas network tariffs", rates.places.name_of(network));
    Page::new(&format!("tariffs/{}", file_of(rates, network)), &title, lead.trim_end(), body)
}

/// Who a tariff is for, in the network's own words if it has any.
pub(super) fn about_tariff(network: &Network, id: &str) -> Option<String> {
    let class = network.class(id)?;
    let kinds = listed(class.used_for.iter().map(|usage| usage.plural()), "and");
    let own = Some(class.about.clone()).filter(|about| !about.is_empty());
    own.or((!kinds.is_empty()).then(|| format!("For {kinds}.")))
}

fn tariffs(site: &Site, network: &Network) -> Markup {
    let all = site.schedules_of(network);
    let has_rates =
        |class: &&Class| all.iter().any(|one| one.schedule.tariff_ids().contains(&&*class.tariff));
    let classes: Vec<_> = network.classes.iter().filter(has_rates).collect();
    html! {
        @if !classes.is_empty() {
            section.card {
                h2 { "Tariffs" }
                dl.glossary {
                    @for Class { name, tariff, .. } in classes {
                        div { dt { (name) } dd { (about_tariff(network, tariff).unwrap_or_default()) } }
                    }
                }
            }
        }
    }
}

fn zones(network: &Network) -> Markup {
    let placed = || network.description.zones.iter().filter(|zone| !zone.postcodes.trim().is_empty());
    html! {
        @if placed().next().is_some() {
            section.card {
                h2 { "Zones" }
                dl.glossary {
                    @for zone in placed() {
                        div { dt { (network.zone_name(&zone.id)) } dd { "Postcodes " (zone.postcodes) } }
                    }
                }
            }
        }
    }
}

fn schedules(site: &Site, network: &Network) -> Markup {
    let all = site.schedules_of(network);
    let headings = html! { @for name in ["Schedule", "Status"] { th scope="col" { (name) } } };
    let rows = html! {
        @for Shown { schedule, stem, .. } in all.iter().rev() {
            tr {
                th scope="row" {
                    a href={ (stem) ".html" } { (schedule.network_name) " " (schedule.when()) }
                    " " (tag(&all, schedule)) " "
                    small { (schedule.period()) }
                }
                td { (capitalised(schedule.status.word())) }
            }
        }
    };
    table(&format!("{} schedules", network.name), &headings, &rows)
}

fn this_year(site: &Site) -> Markup {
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
            @if site.has(Section::Business) {
                p {
                    a href="../schedules.html" { "Import your distributor's notice" }
                    ", and every page will use its rates."
                }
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
            tr { th scope="row" { (one.name) } td { (capitalised(&one.state)) } }
        }
    };
    html! {
        section.card {
            h2 { "Distributors with no rates here" }
            (table("Other distributors", &headings, &rows))
        }
    }
}
