//! The pages that the wasm bundles draw in. Their frame shows before the wasm arrives.

use maud::{Markup, html};

use crate::frame::Page;

fn page(name: &str, bundle: &'static str, title: &str, lead: &str) -> Page {
    let body = html! {
        #app data-page=(name) { p #loading role="status" { "Loading…" } }
        noscript {
            p.standing {
                "This page needs JavaScript. "
                a href="tariffs/index.html" { "The tables of rates" } " do not."
            }
        }
    };
    Page {
        path: format!("{name}.html"),
        title: title.into(),
        heading: title.into(),
        lead: lead.into(),
        bundle,
        body,
    }
}

/// Where the network's charge sits in a gas bill. It gives way to the answer.
fn primer() -> Markup {
    let stages = [
        ("The gas", "Bought from producers."),
        ("Transmission", "Long pipelines carry it to your city."),
        ("The network", "Street pipes and your meter. This is the charge that is worked out here."),
        ("Your retailer", "Pays for all three, adds its own costs, and sends you one bill."),
    ];
    html! {
        aside.primer aria-labelledby="primer" {
            h2 #primer { "One of four things in a gas bill" }
            ol {
                @for (name, about) in stages {
                    li.ours[name == "The network"] { strong { (name) } " " (about) }
                }
            }
            p { "You cannot choose your distributor, and its charge is the same with any retailer." }
            p {
                "For all four together, " a href="check.html" { "check your whole bill" } " or "
                a href="plans.html" { "compare retail plans" } "."
            }
        }
    }
}

fn property_questions() -> Page {
    let lead = "Find your gas distributor, and what it charges for the pipes and the meter.";
    let page = page("index", "site", "Gas network charge calculator", lead);
    let body = html! { .front { (page.body) (primer()) } };
    Page { heading: "What does it cost to get gas to your door?".into(), body, ..page }
}

pub fn pages() -> Vec<Page> {
    vec![
        property_questions(),
        page(
            "check",
            "retail",
            "Check my gas bill",
            "Copy a few figures from your bill, and see whether it adds up. Nothing leaves your device.",
        ),
        page(
            "plans",
            "retail",
            "Compare retail gas plans",
            "See what each plan at your postcode would cost you for a year, against what you pay now.",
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
            "Short answers from a distributor's terms, each with its clause.",
        ),
        page(
            "price",
            "tools",
            "Price a file",
            "For retailers: the network charges of every row of a spreadsheet or CSV file.",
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
            "Move a year of bills forward, with new rates and growth, and get the cost of each month.",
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
            "Every overcharge that your audits have found, from its dispute to the money recovered.",
        ),
        page(
            "capacity",
            "tools",
            "Capacity for large sites",
            "From a year of meter data: your overruns, your bills, and the MDQ that would have cost least.",
        ),
        page(
            "schedules",
            "tools",
            "Your own rates",
            "Import your distributor's notice or type its rates, and every page here prices with them.",
        ),
        page(
            "changes",
            "tools",
            "What changed between two schedules",
            "Any two schedules side by side: every rate, and what typical sites would pay.",
        ),
        page(
            "vary",
            "tools",
            "Vary a schedule",
            "Move a schedule on a year by its access arrangement's formula, test a proposal against the \
             price controls, or work out a pass-through.",
        ),
    ]
}
