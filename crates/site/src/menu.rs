//! The site's pages, grouped by who they are for.

use maud::{Markup, html};

/// A page's path and its name.
type Item = (&'static str, &'static str);

/// Each group's name leads to its first page.
const GROUPS: [(&str, &[Item]); 4] = [
    (
        "Your bill",
        &[
            ("index.html", "Calculator"),
            ("compare.html", "Compare"),
            ("revenue.html", "Where it goes"),
            ("check.html", "Check my bill"),
            ("plans.html", "Retail plans"),
            ("glossary.html", "Glossary"),
        ],
    ),
    (
        "Rates",
        &[
            ("tariffs/index.html", "Published rates"),
            ("schedules.html", "Your own rates"),
            ("changes.html", "What changed"),
            ("arrangements/index.html", "Arrangements"),
        ],
    ),
    (
        "Business tools",
        &[
            ("price.html", "Price a file"),
            ("impact.html", "Bill impact"),
            ("forecast.html", "Next year's cost"),
            ("audit.html", "Audit an invoice"),
            ("disputes.html", "Disputes"),
            ("capacity.html", "Capacity"),
            ("terms.html", "Terms"),
        ],
    ),
    ("Publishing", &[("vary.html", "Vary a schedule"), ("retailers.html", "Widget")]),
];

/// The menus, as one page shows them.
pub(crate) struct Menu<'a> {
    /// That page's path.
    pub here: &'a str,
    /// The way from it to the top of the site.
    pub root: &'a str,
}

impl Menu<'_> {
    /// The value of `aria-current` for a link to a page: it may be this page, or head this page's folder.
    fn current(&self, path: &str) -> Option<&'static str> {
        match self.here.split_once('/') {
            _ if path == self.here => Some("page"),
            Some((folder, _)) if path.starts_with(folder) => Some("true"),
            _ => None,
        }
    }

    fn is_in(&self, pages: &[Item]) -> bool {
        pages.iter().any(|(path, _)| self.current(path).is_some())
    }

    /// `figures.js` adds the visitor's figures to each link that is marked to follow them.
    pub(crate) fn link(&self, path: &str, current: Option<&str>, content: &Markup) -> Markup {
        let follows = matches!(path, "index.html" | "compare.html");
        html! { a href={ (self.root) (path) } aria-current=[current] data-follows[follows] { (content) } }
    }

    fn list(&self, pages: &[Item], marks_current: bool) -> Markup {
        html! {
            ul {
                @for (path, name) in pages {
                    li { (self.link(path, self.current(path).filter(|_| marks_current), &html! { (name) })) }
                }
            }
        }
    }

    pub(crate) fn groups(&self) -> Markup {
        html! {
            nav aria-label="Site" {
                ul {
                    @for (name, pages) in GROUPS {
                        li { (self.link(pages[0].0, self.is_in(pages).then_some("true"), &html! { (name) })) }
                    }
                }
            }
        }
    }

    /// The pages of this page's group.
    pub(crate) fn neighbours(&self) -> Markup {
        html! {
            @for (name, pages) in GROUPS.iter().filter(|(_, pages)| self.is_in(pages)) {
                nav.neighbours aria-label=(name) { .wide { (self.list(pages, true)) } }
            }
        }
    }

    pub(crate) fn every_page(&self) -> Markup {
        html! {
            nav aria-label="Every page" {
                @for (name, pages) in GROUPS { div { h2 { (name) } (self.list(pages, false)) } }
            }
        }
    }
}
