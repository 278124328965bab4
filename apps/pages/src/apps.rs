//! The pages that the wasm bundles draw in. Their frame shows before the wasm arrives.

use maud::html;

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
    Page { path: format!("{name}.html"), title: title.into(), lead: lead.into(), bundle, body }
}

pub fn pages() -> Vec<Page> {
    vec![
        page(
            "index",
            "site",
            "Gas network charge calculator",
            "What a Queensland gas distributor charges to deliver gas to one site, to the cent and with \
             the working. Change the example to match your bill.",
        ),
        page(
            "compare",
            "site",
            "Compare network charges",
            "Price one site's usage in other years, zones or tariffs, and see how the cost grows with \
             use.",
        ),
        page(
            "price",
            "tools",
            "Price a file",
            "Price every row of a spreadsheet or CSV file, with totals by tariff, zone and month.",
        ),
        page(
            "audit",
            "tools",
            "Audit an invoice",
            "Check every line of a distributor's invoice against the schedules, see why a line is wrong, \
             and export the dispute file.",
        ),
        page(
            "capacity",
            "tools",
            "Capacity for a demand site",
            "From a year of meter data: your overruns, your bills, next year's MDQ, and the MDQ that would \
             have cost least.",
        ),
        page(
            "schedules",
            "tools",
            "Your schedules",
            "The shipped rates are historical. Enter this year's from your distributor's schedule, and \
             every page here will price with them.",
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
