//! The terms that the site uses.

use maud::html;

use super::Page;

/// A term, a colon and its meaning on each line.
const TERMS: &str = include_str!("glossary.txt");

pub(super) fn page() -> Page {
    let terms = TERMS.lines().map(|line| line.split_once(": ").expect("each line has a term and a meaning"));
    let body = html! {
        dl.glossary { @for (term, meaning) in terms { div { dt { (term) } dd { (meaning) } } } }
    };
    Page::new("glossary.html", "Glossary", "The words on a gas network bill, in plain terms.", body)
}
