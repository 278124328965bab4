//! A reference page for each access arrangement, from its terms on record.

use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_regulation::terms::Terms;
use maud::html;

use super::Page;
use super::parts::{LastColumn, card};

fn file_of(terms: Terms<'_>) -> String {
    format!("{}.html", terms.name().to_lowercase().replace(' ', "-"))
}

pub(super) fn index(rates: &Rates) -> Page {
    let body = html! {
        .cards {
            @for terms in Terms::all(&rates.catalogue) {
                section.card {
                    h2 { a href=(file_of(terms)) { (terms.name()) } }
                    p { (rates.network_name(terms.network())) ", " (terms.period()) "." }
                }
            }
        }
    };
    let lead = "The terms on which each network carried gas, with the clause of each rule.";
    Page::new("arrangements/index.html", "Access arrangements", lead, body)
}

pub(super) fn page(rates: &Rates, terms: Terms<'_>) -> Page {
    let rulebook = gas_tariff_data::terms().into_iter().find(|book| book.name == terms.name());
    let rules = rulebook.map_or(Vec::new(), |book| book.rules);
    // The document starts with a section for each rule. This page sets a rule's clause apart from its text.
    let sections = terms.document(&rates.catalogue).sections;
    let (tables, others): (Vec<_>, Vec<_>) =
        sections.iter().skip(rules.len()).partition(|section| section.table.is_some());
    let body = html! {
        .stack.questions {
            p.callout {
                "The terms of other years may differ. Each clause is from " cite { (terms.title()) } "."
            }
            .cards.even {
                @for rule in &rules {
                    section.card {
                        h2 { (rule.name) }
                        p { (rule.text) }
                        p.hint { "Source: " (rule.clause) "." }
                    }
                }
                @for section in others {
                    section.card { h2 { (section.title) } @for note in &section.notes { p { (note) } } }
                }
            }
            @for section in tables { (card(&section.title, section, LastColumn::Ordinary, &html! {})) }
            #app data-page=(terms.name()) { p #loading role="status" { "Loading its calculations…" } }
            p.no-print { a href="../terms.html" { "Work out a date, a meter test or a transfer" } }
        }
    };
    let title = format!("The access arrangement of {}", terms.name());
    let lead = format!(
        "The rules and time limits of {} from {}.",
        rates.network_name(terms.network()),
        terms.period()
    );
    Page { bundle: "tools", ..Page::new(&format!("arrangements/{}", file_of(terms)), &title, &lead, body) }
}
