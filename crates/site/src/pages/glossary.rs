//! The terms that the site uses.

use maud::html;

use super::Page;
use crate::Site;

/// A term, a colon and its meaning on each line. A term that only one page uses ends with " | " and its path.
const TERMS: &str = include_str!("glossary.txt");

pub(super) fn page(site: &Site) -> Page {
    let used = TERMS.lines().filter_map(|line| match line.split_once(" | ") {
        Some((line, page)) => site.has_page(page).then_some(line),
        None => Some(line),
    });
    let terms = used.map(|line| line.split_once(": ").expect("each line has a term and a meaning"));
    let body = html! {
        dl.glossary { @for (term, meaning) in terms { div { dt { (term) } dd { (meaning) } } } }
    };
    Page::new("glossary.html", "Glossary", "The words on a gas network bill, in plain terms.", body)
}
