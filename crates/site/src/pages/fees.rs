//! The page of each network's ancillary fees. It needs no script.

use std::cmp::Reverse;

use gas_tariff_model::tariff::{Network, Schedule, Service};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Money, distinct};
use gas_tariff_pricing::billing::Amounts;
use maud::{Markup, html};

use super::Page;
use super::dated::{Standing, by_day, foremost, undated};
use super::parts::{source, table};
use crate::site::Shown;
use crate::{Section, Site};

fn row(site: &Site, network: &Network, schedule: &Schedule, service: &Service) -> Markup {
    let amounts = Money::round(service.rate.into())
        .and_then(|total| Amounts::from_total(total, schedule.gst, site.rates.catalogue.reference()))
        .expect("a rate is under a million dollars");
    let tariffs = listed(service.offered_on.iter().map(|id| network.tariff_name(id)), "and");
    html! {
        tr.variant[!service.variant_of.is_empty()] {
            th scope="row" {
                (service.label) " "
                small {
                    (service.about) " "
                    @if !tariffs.is_empty() { "Only for " (tariffs) ". " }
                }
            }
            td.figure { (amounts.inc_gst.dollars()) }
            td.figure { (amounts.ex_gst.dollars()) }
        }
    }
}

fn card(site: &Site, network: &Network, shown: &Shown, day: Option<Date>) -> Markup {
    let schedule = &shown.schedule;
    let standing = day.map(|day| Standing::of(schedule, day));
    let title = format!("{} fees for {}", site.rates.places.name_of(network), schedule.when());
    let headings = html! {
        th scope="col" { "Service" }
        @for name in ["With GST", "Without GST"] { th.figure scope="col" { (name) } }
    };
    let rows =
        html! { @for service in schedule.grouped_services() { (row(site, network, schedule, service)) } };
    let conditions = schedule.services.iter().map(|service| &service.reading);
    let notes = distinct(schedule.notes.iter().chain(conditions).filter(|note| !note.is_empty()));
    html! {
        section.card.fee-list {
            h2 { (title) }
            p {
                @if let Some(standing) = standing { (standing.tag()) " " }
                "These prices are for " (schedule.period()) ". "
                @if standing == Some(Standing::Past) {
                    strong { "They have ended, and today's may differ. " }
                }
                @if schedule.status.is_provisional() {
                    strong { "They are " (schedule.status.word()) ", so the approved prices may differ. " }
                }
            }
            (table(&title, &headings, &rows))
            @if !notes.is_empty() {
                details { summary { "Notes on this schedule" } @for note in notes { p { (note) } } }
            }
            p.hint {
                "Source: " (source(schedule)) ". "
                @if site.has(Section::Rates) {
                    a.no-print href={ "tariffs/" (shown.stem) ".html" } {
                        "See all the " (schedule.year()) " rates"
                    }
                }
            }
        }
    }
}

fn of_network(site: &Site, network: &Network) -> Markup {
    let mut all = site.schedules_of(network);
    all.retain(|shown| !shown.schedule.services.is_empty());
    let on = |day: Date| {
        let lead = foremost(&all, day).filter(|(_, standing)| *standing != Standing::Next);
        let next = all.iter().find(|shown| day < shown.schedule.from).copied();
        let both = lead.map(|(shown, _)| shown).into_iter().chain(next);
        html! { @for shown in both { (card(site, network, shown, Some(day))) } }
    };
    html! {
        @if all.is_empty() {
            p.callout {
                "This site does not list the fees of " (site.rates.places.name_of(network)) ". "
                "Ask your retailer what a job would cost."
            }
        } @else {
            (by_day(&all, on))
            (undated(&html! { @for shown in all.iter().rev() { (card(site, network, shown, None)) } }))
        }
    }
}

pub(super) fn page(site: &Site) -> Page {
    let newest_fees = |network: &&Network| {
        let own = site.schedules_of(network).into_iter().map(|shown| &shown.schedule);
        Reverse(own.filter(|schedule| !schedule.services.is_empty()).map(|schedule| schedule.to).max())
    };
    let mut networks: Vec<_> = site.rates.catalogue.networks().iter().collect();
    networks.sort_by_key(newest_fees);
    let body = html! { #lookup.stack.questions { @for network in networks { (of_network(site, network)) } } };
    let lead = "What the distributor charges your retailer for a one-off job, such as a special meter \
        read. Your retailer may charge you a different amount.";
    Page::new("fees.html", "Fees for extra services", lead, body)
}
