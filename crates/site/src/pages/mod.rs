//! What each page says, inside its frame.

mod apps;
mod arrangements;
mod dated;
mod fees;
mod glossary;
mod lookup;
mod parts;
mod retailers;
mod schedule;

pub(crate) use apps::{IMPORTER, importer};
use gas_tariff_regulation::terms::Terms;
use maud::Markup;

use crate::{Section, Site};

pub(crate) struct Page {
    /// Its place in the site.
    pub path: String,
    /// Its name in a tab, and in a search engine's results.
    pub title: String,
    pub heading: String,
    /// The sentence under the heading, which is also what a search engine shows.
    pub lead: String,
    /// The name of its script and, if it has one, its wasm.
    pub bundle: &'static str,
    pub body: Markup,
}

impl Page {
    /// A page that is headed by its title, and has only the static pages' script.
    fn new(path: &str, title: &str, lead: &str, body: Markup) -> Self {
        let heading = title.into();
        Self { path: path.into(), title: title.into(), heading, lead: lead.into(), bundle: "static", body }
    }
}

/// The pages in the site's menus, and those that they lead to.
pub(crate) fn all(site: &Site) -> Vec<Page> {
    let catalogue = &site.rates.catalogue;
    let mut pages = apps::pages(site);
    pages.extend([lookup::index(site), fees::page(site), glossary::page(site), retailers::page(site)]);
    pages.push(arrangements::index(&site.rates));
    pages.retain(|page| site.has_page(&page.path));
    if site.has(Section::Rates) {
        pages.extend(catalogue.networks().iter().map(|network| lookup::distributor(site, network)));
        pages.extend(site.schedules.iter().map(|shown| schedule::page(site, shown)));
    }
    if site.has(Section::Business) {
        pages.extend(Terms::all(catalogue).map(|terms| arrangements::page(&site.rates, terms)));
    }
    pages
}
