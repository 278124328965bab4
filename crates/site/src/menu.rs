//! The site's pages, grouped by who they are for.

use maud::{Markup, html};

use crate::{Section, Site};

/// A page in a menu.
pub(crate) struct Item {
    pub path: &'static str,
    name: &'static str,
    pub section: Section,
}

const fn item(path: &'static str, name: &'static str, section: Section) -> Item {
    Item { path, name, section }
}

/// Each group's name leads to its first page.
const GROUPS: [(&str, &[Item]); 4] = [
    (
        "Your bill",
        &[
            item("index.html", "Calculator", Section::Calculator),
            item("compare.html", "Compare", Section::Calculator),
            item("revenue.html", "Where it goes", Section::Business),
            item("check.html", "Check my bill", Section::Retail),
            item("plans.html", "Retail plans", Section::Retail),
            item("glossary.html", "Glossary", Section::Help),
        ],
    ),
    (
        "Rates",
        &[
            item("tariffs/index.html", "Published rates", Section::Rates),
            item("fees.html", "Fees", Section::Fees),
            item("schedules.html", "Your own rates", Section::Business),
            item("changes.html", "What changed", Section::Rates),
            item("arrangements/index.html", "Arrangements", Section::Business),
        ],
    ),
    (
        "Business tools",
        &[
            item("price.html", "Price a file", Section::Business),
            item("impact.html", "Bill impact", Section::Business),
            item("forecast.html", "Next year's cost", Section::Business),
            item("audit.html", "Audit an invoice", Section::Business),
            item("disputes.html", "Disputes", Section::Business),
            item("capacity.html", "Capacity", Section::Business),
            item("terms.html", "Terms", Section::Business),
        ],
    ),
    (
        "Publishing",
        &[
            item("vary.html", "Vary a schedule", Section::Business),
            item("retailers.html", "Widget", Section::Developers),
        ],
    ),
];

/// Every page that a menu can have.
pub(crate) fn items() -> impl Iterator<Item = &'static Item> {
    GROUPS.iter().flat_map(|(_, items)| *items)
}

/// The menus, as one page shows them.
pub(crate) struct Menu<'a> {
    /// That page's path.
    here: &'a str,
    /// The way from it to the top of the site.
    root: &'a str,
    /// The groups that the site has. One with a single page goes by that page's name.
    groups: Vec<(&'static str, Vec<&'static Item>)>,
}

impl<'a> Menu<'a> {
    pub(crate) fn new(site: &Site, here: &'a str, root: &'a str) -> Self {
        let group = |(name, items): (&'static str, &'static [Item])| {
            let items: Vec<_> = items.iter().filter(|item| site.has_page(item.path)).collect();
            Some((if items.len() > 1 { name } else { items.first()?.name }, items))
        };
        Self { here, root, groups: GROUPS.into_iter().filter_map(group).collect() }
    }

    /// The value of `aria-current` for a link to a page: it may be this page, or head this page's folder.
    fn current(&self, path: &str) -> Option<&'static str> {
        match self.here.split_once('/') {
            _ if path == self.here => Some("page"),
            Some((folder, _)) if path.starts_with(folder) => Some("true"),
            _ => None,
        }
    }

    fn is_in(&self, pages: &[&Item]) -> bool {
        pages.iter().any(|item| self.current(item.path).is_some())
    }

    /// `figures.js` adds the visitor's figures to each link that is marked to follow them.
    pub(crate) fn link(&self, path: &str, current: Option<&str>, content: &Markup) -> Markup {
        let follows = matches!(path, "index.html" | "compare.html");
        html! { a href={ (self.root) (path) } aria-current=[current] data-follows[follows] { (content) } }
    }

    fn list(&self, pages: &[&Item], marks_current: bool) -> Markup {
        html! {
            ul {
                @for Item { path, name, .. } in pages {
                    li { (self.link(path, self.current(path).filter(|_| marks_current), &html! { (name) })) }
                }
            }
        }
    }

    pub(crate) fn groups(&self) -> Markup {
        html! {
            nav aria-label="Site" {
                ul {
                    @for (name, pages) in &self.groups {
                        @let current = self.is_in(pages).then_some("true");
                        li { (self.link(pages[0].path, current, &html! { (name) })) }
                    }
                }
            }
        }
    }

    /// The pages of this page's group.
    pub(crate) fn neighbours(&self) -> Markup {
        let own = self.groups.iter().filter(|(_, pages)| pages.len() > 1 && self.is_in(pages));
        html! {
            @for (name, pages) in own {
                nav.neighbours aria-label=(name) { .wide { (self.list(pages, true)) } }
            }
        }
    }

    pub(crate) fn every_page(&self) -> Markup {
        html! {
            nav aria-label="Every page" {
                @for (name, pages) in &self.groups { div { h2 { (name) } (self.list(pages, false)) } }
            }
        }
    }
}
