//! The pages that the wasm bundles draw in. Their frame shows before the wasm arrives.

use maud::{Markup, html};

use super::Page;
use crate::{Section, Site};

pub(crate) const IMPORTER: &str = "schedules.html";

fn page(name: &str, bundle: &'static str, title: &str, lead: &str) -> Page {
    let body = html! { #app data-page=(name) { p #loading role="status" { "Loading…" } } };
    Page { bundle, ..Page::new(&format!("{name}.html"), title, lead, body) }
}

fn without_script(site: &Site) -> Markup {
    html! {
        noscript {
            p.callout {
                "This page needs JavaScript. "
                @if site.has(Section::Rates) {
                    a href="tariffs/index.html" { "The tables of rates" } " work without it."
                }
            }
        }
    }
}

/// Where the network's charge sits in a gas bill. It is hidden once there is an answer.
fn primer(site: &Site) -> Markup {
    // Each stage's name, its description, and whether this site prices it.
    let stages = [
        ("The gas", "Your retailer buys the gas from producers.", false),
        ("Transmission", "Long pipelines carry the gas to your city.", false),
        ("The network", "The street pipes and your meter. This calculator works out this charge.", true),
        ("Your retailer", "Pays for all three, adds its own costs, and sends you one bill.", false),
    ];
    html! {
        aside.primer aria-labelledby="primer" {
            h2 #primer { "The network is one of four parts of your gas bill" }
            ol {
                @for (name, about, is_priced) in stages {
                    li.ours[is_priced] { strong { (name) } " " (about) }
                }
            }
            p { "You cannot choose your distributor, and its charge is the same with any retailer." }
            @if site.has(Section::Retail) {
                p {
                    "To cover all four parts, " a href="check.html" { "check your whole bill" } " or "
                    a href="plans.html" { "compare retail plans" } "."
                }
            }
        }
    }
}

fn property_questions(site: &Site) -> Page {
    let lead = match site.rates.catalogue.only_network() {
        Some(only) => {
            format!("Work out what {} charges for the pipes and the meter.", site.rates.places.name_of(only))
        }
        None => "Find your gas distributor, and what it charges for the pipes and the meter.".into(),
    };
    let page = page("index", "site", "Gas network charge calculator", &lead);
    let body = html! { .front { (page.body) (primer(site)) } };
    Page { heading: "What does it cost to get gas to your door?".into(), body, ..page }
}

/// The page of a visitor's own rates, as a preview has it for the host.
pub(crate) fn importer() -> Page {
    let lead =
        "Import a notice or enter its rates. Then export the tariff file, and put it in your rates folder.";
    page("schedules", "tools", "Add a year's rates", lead)
}

/// Every such page, whether or not the site has it.
pub(super) fn pages(site: &Site) -> Vec<Page> {
    let with_note = |page: Page| Page { body: html! { (without_script(site)) (page.body) }, ..page };
    [property_questions(site)].into_iter().chain(others()).map(with_note).collect()
}

fn others() -> Vec<Page> {
    vec![
        page(
            "check",
            "retail",
            "Check my gas bill",
            "Copy a few figures from your bill, to see whether it adds up. Nothing leaves your device.",
        ),
        page(
            "plans",
            "retail",
            "Compare retail gas plans",
            "See what each plan at your postcode would cost you for a year, compared with what you pay now.",
        ),
        page(
            "compare",
            "site",
            "Compare network charges",
            "See what the same property would pay in other years or zones, or with more or less gas.",
        ),
        page(
            "revenue",
            "tools",
            "Where your network charge goes",
            "What a distributor's charges pay for, and what a change in its costs would do to your bill.",
        ),
        page(
            "terms",
            "tools",
            "Dates, meters and transfers",
            "Work out deadlines, meter test credits and transfer costs from a distributor's terms.",
        ),
        page(
            "price",
            "tools",
            "Price a file",
            "For retailers: work out the network charges for every row of a spreadsheet or CSV file.",
        ),
        page(
            "impact",
            "tools",
            "Bill impact",
            "Price one file of bills under two schedules, and see who pays more and who pays less.",
        ),
        page(
            "forecast",
            "tools",
            "Next year's cost",
            "Forecast each month's cost from a year of bills, new rates and expected growth.",
        ),
        page(
            "audit",
            "tools",
            "Audit an invoice",
            "For retailers: check every line of a distributor's invoice, and dispute what is wrong.",
        ),
        page(
            "disputes",
            "tools",
            "Disputes",
            "Track each overcharge that your audits find, from dispute to recovery.",
        ),
        page(
            "capacity",
            "tools",
            "Capacity for large sites",
            "Use a year of meter data to find your overruns, your bills and your cheapest MDQ.",
        ),
        page(
            "schedules",
            "tools",
            "Your own rates",
            "Import your distributor's notice or enter its rates, and every page will use them.",
        ),
        page(
            "changes",
            "tools",
            "What changed between two schedules",
            "Compare any two schedules rate by rate, and see what typical sites would pay.",
        ),
        page(
            "vary",
            "tools",
            "Vary a schedule",
            "Work out next year's rates with the access arrangement's formula, test a proposal against the \
             price controls, or work out a pass-through.",
        ),
    ]
}
