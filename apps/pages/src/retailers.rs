//! The page on which a retailer sets up the widget. `static/js/retailers.js` brings it to life.

use gas_tariff::Catalogue;
use maud::{Markup, html};

use crate::frame::Page;

fn field(id: &str, label: &str, control: &Markup) -> Markup {
    html! { .field { label for=(id) { (label) } (control) } }
}

fn menu(id: &str, label: &str, options: &[(impl AsRef<str>, impl AsRef<str>)]) -> Markup {
    field(
        id,
        label,
        &html! { select id=(id) name=(id) { @for (value, text) in options { option value=(value.as_ref()) { (text.as_ref()) } } } },
    )
}

/// Each tariff in each zone, as `network|tariff|zone`.
fn sites(catalogue: &Catalogue) -> Vec<(String, String)> {
    let mut sites = vec![(String::new(), "The usual example".into())];
    for (network, listing) in catalogue.networks().iter().zip(catalogue.listing()) {
        for tariff in &listing.tariffs {
            for zone in tariff.zones.iter().map(String::as_str).chain(tariff.zones.is_empty().then_some("")) {
                let name = format!("{}, {}, {}", network.name, tariff.name, network.zone_name(zone));
                sites.push((
                    format!("{}|{}|{zone}", network.id, tariff.id),
                    name.trim_end_matches(", ").into(),
                ));
            }
        }
    }
    sites
}

pub fn page(catalogue: &Catalogue) -> Page {
    let colours = [
        ("accent", "Accent", "#0b5c75"),
        ("text", "Text", "#16232b"),
        ("background", "Background", "#ffffff"),
    ];
    let body = html! {
        script type="module" src="embed/gas-tariff.js" {}
        noscript { p.standing { "This page needs JavaScript." } }
        .configurator {
            form #options.card aria-label="Widget options" {
                h2 { "Options" }
                (menu("site", "Start on", &sites(catalogue)))
                (menu("fix", "That choice is", &[("", "Open to change"), ("lock", "Locked"), ("hide", "Hidden")]))
                label.tick { input type="checkbox" name="hide" value="services"; "Hide the extra services" }
                label.tick { input type="checkbox" name="hide" value="rates-of estimate"; "Hide other years and estimates" }
                label.tick { input type="checkbox" name="compact"; "Compact: no hints or working" }
                .pair {
                    @for (id, label, colour) in colours { (field(id, label, &html! { input type="color" id=(id) name=(id) value=(colour); })) }
                    (menu("radius", "Corners", &[("6", "Rounded"), ("0", "Square"), ("14", "Very round")]))
                }
                p #advice.error role="status" {}
                (menu("font", "Type", &[("", "The system's"), ("Georgia, serif", "Serif"), ("Arial, sans-serif", "Arial")]))
                (field("schedules", "Address of your own schedules (optional)", &html! {
                    input #schedules type="text" name="schedules" placeholder="/rates/2026-27.json" aria-describedby="schedules-hint";
                    p #schedules-hint.hint { "A JSON file exported from " a href="schedules.html" { "Your schedules" } ". It goes in the snippet, not the preview." }
                }))
                (menu("kind", "Embed it as", &[("element", "An element"), ("iframe", "An iframe, for a CSP you cannot change")]))
            }
            .stack {
                section.card {
                    h2 { "Paste this into your page" }
                    pre { code #snippet {} }
                    .actions { button #copy.primary type="button" { "Copy the snippet" } p #said role="status" {} }
                    p.hint { "Under a strict CSP, move the style rule into your own style sheet, and allow this site and 'wasm-unsafe-eval'." }
                }
                h2 { "Preview" }
                #preview {}
            }
        }
    };
    let lead = "Put the calculator on your own site, in your own colours. It runs in the visitor's browser and touches nothing else on the page.";
    Page {
        path: "retailers.html".into(),
        title: "The widget for retailers".into(),
        lead: lead.into(),
        bundle: "retailers",
        body,
    }
}
