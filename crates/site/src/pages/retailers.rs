//! The page on which a retailer sets up the widget. `static/js/retailers.js` makes it interactive.

use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_report::Headline;
use maud::{Markup, html};

use super::Page;
use super::parts::headline;
use crate::{Section, Site};

fn field(id: &str, label: &str, control: &Markup) -> Markup {
    html! { .field { label for=(id) { (label) } (control) } }
}

fn menu(id: &str, label: &str, options: &[(impl AsRef<str>, impl AsRef<str>)]) -> Markup {
    let options =
        html! { @for (value, text) in options { option value=(value.as_ref()) { (text.as_ref()) } } };
    field(id, label, &html! { select id=(id) name=(id) { (options) } })
}

fn colour(id: &str, label: &str, value: &str) -> Markup {
    field(id, label, &html! { input type="color" id=(id) name=(id) value=(value); })
}

fn tick(name: &str, value: Option<&str>, label: &str) -> Markup {
    html! { label.tick { input type="checkbox" name=(name) value=[value]; (label) } }
}

/// Each tariff in each zone, as `network|tariff|zone`.
fn sites(rates: &Rates) -> Vec<(String, String)> {
    let mut sites = vec![(String::new(), "The default example".into())];
    for (network, listing) in rates.catalogue.networks().iter().zip(&rates.listing) {
        for tariff in &listing.tariffs {
            let value = format!("{}|{}|", network.id, tariff.id);
            let name = format!("{}, {}", rates.places.name_of(network), tariff.name);
            for zone in &tariff.zones {
                sites.push((format!("{value}{zone}"), format!("{name}, {}", network.zone_name(zone))));
            }
            if tariff.zones.is_empty() {
                sites.push((value, name));
            }
        }
    }
    sites
}

fn retail_options() -> Markup {
    let text = |id: &str, label: &str, example: &str| {
        field(id, label, &html! { input type="text" id=(id) name=(id) placeholder=(example); })
    };
    let file = html! {
        input #plans-file type="file" accept=".json,.jsonl" aria-describedby="plans-hint";
        p #plans-hint.hint {
            "Choose a plan file, or the regulator's JSON, to preview your own plans."
        }
    };
    html! {
        #retail-options.stack hidden {
            (text("plans", "Address of your plans", "/plans.json"))
            (field("plans-file", "The same file, for the preview", &file))
            (text("plan", "Show only the plan with this id (optional)", ""))
            (text("heading", "Heading (optional)", "What would you pay?"))
            (text("cta-url", "Address of your sign-up page (optional)", "/join?plan={plan}"))
            (text("cta-text", "Sign-up button text (optional)", "Choose this plan"))
            (tick("network-share", None, "Show the network's share"))
        }
    }
}

fn options(site: &Site) -> Markup {
    let fixes = [("", "Editable"), ("lock", "Locked"), ("hide", "Hidden")];
    let modes = [("network", "Network charges"), ("retail", "Your whole retail price")];
    let fonts = [("", "System font"), ("Georgia, serif", "Serif"), ("Arial, sans-serif", "Arial")];
    let kinds = [("element", "An element"), ("iframe", "An iframe, for a CSP you cannot change")];
    let schedules = html! {
        input #schedules type="text" name="schedules" placeholder="/rates/2026-27.json"
            aria-describedby="schedules-hint";
        p #schedules-hint.hint {
            @if site.has(Section::Business) {
                "A JSON file exported from " a href="schedules.html" { "Your own rates" }
                ". The preview uses the rates saved in this browser."
            } @else {
                "A tariff file in JSON. The widget has this site's rates already."
            }
        }
    };
    html! {
        form #options.card.inputs aria-label="Widget options" {
            h2 { "Options" }
            @if site.has(Section::Retail) { (menu("mode", "What the widget shows", &modes)) }
            #network-options.stack {
                (menu("site", "Starting tariff", &sites(&site.rates)))
                (menu("fix", "The starting tariff is", &fixes))
                (tick("hide", Some("services"), "Hide the extra services"))
                (tick("hide", Some("rates-of estimate"), "Hide other years and estimates"))
            }
            @if site.has(Section::Retail) { (retail_options()) }
            (tick("compact", None, "Compact: no hints or working"))
            .pair {
                (colour("accent", "Accent", "#0b5c75"))
                (colour("text", "Text", "#16232b"))
                (colour("background", "Background", "#ffffff"))
                (menu("radius", "Corners", &[("6", "Rounded"), ("0", "Square"), ("14", "Very round")]))
            }
            p #advice.error role="status" {}
            (menu("font", "Font", &fonts))
            (field("schedules", "Address of your own schedules (optional)", &schedules))
            (menu("kind", "Embed it as", &kinds))
        }
    }
}

pub(super) fn page(site: &Site) -> Page {
    let promise =
        "The widget runs in the visitor's browser, needs no server, and touches nothing else on the page.";
    let answer = Headline::new("One snippet", "to paste into your page", promise);
    let body = html! {
        script type="module" src="embed/gas-tariff.js" {}
        noscript { p.callout { "This page needs JavaScript." } }
        .stack {
            .tool-layout.has-result {
                section.result {
                    (headline("The widget", &answer))
                    ul #needs-address.warnings hidden {
                        li {
                            "The preview uses some rates that this snippet cannot load. Export those "
                            "rates as JSON and publish the files. Then reload this page, or "
                            "enter their addresses under Options."
                        }
                    }
                    ul #needs-plans.warnings hidden {
                        li { "Publish your plans at /plans.json, or enter their address under Options." }
                    }
                    pre { code #snippet {} }
                    .actions {
                        button #copy.primary type="button" { "Copy the snippet" }
                        p #copy-status role="status" {}
                    }
                    p.hint {
                        "Under a strict CSP, move the style rule into your own style sheet, "
                        "and allow this site and 'wasm-unsafe-eval'."
                    }
                    h2.no-print { "Preview" }
                    p #no-examples.hint hidden {
                        "To see a preview, choose your file of plans under Options."
                    }
                    #preview.no-print {}
                }
                (options(site))
            }
        }
    };
    let lead = "For retailers: put the calculator on your own site, in your own colours.";
    Page { bundle: "retailers", ..Page::new("retailers.html", "The calculator on your site", lead, body) }
}
