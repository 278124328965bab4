//! Makes the site's HTML, and the downloads of each schedule, from the same data that prices bills.
//!
//! It returns the files' contents, and never writes them.

mod apps;
mod arrangements;
mod frame;
mod glossary;
mod lookup;
mod menu;
mod parts;
mod retailers;
mod schedule;
mod sitemap;

pub use frame::Assets;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_regulation::terms::Terms;
use gas_tariff_report::schedule_csv;
pub use sitemap::site_url;

/// The path and contents of each file, for a site at the address `url`.
pub fn files(rates: &Rates, url: &str, assets: &Assets) -> Vec<(String, String)> {
    let catalogue = &rates.catalogue;
    let mut files = vec![("tariffs/schema.json".to_owned(), Schedule::json_schema())];
    let mut pages = apps::pages();
    pages.extend([lookup::index(rates), glossary::page(), retailers::page(rates)]);
    pages.extend(catalogue.networks().iter().map(|network| lookup::distributor(rates, network)));
    pages.push(arrangements::index(rates));
    pages.extend(Terms::all(catalogue).map(|terms| arrangements::page(rates, terms)));
    for entry in catalogue.entries() {
        let schedule = &entry.schedule;
        pages.push(schedule::page(rates, entry));
        let stem = schedule::file_stem(catalogue, schedule);
        files.push((format!("tariffs/{stem}.csv"), schedule_csv(schedule)));
        files.push((format!("tariffs/{stem}.json"), schedule.to_json()));
    }
    files.push(("sitemap.xml".into(), sitemap::sitemap(url, &pages)));
    files.push(("robots.txt".into(), sitemap::robots(url)));
    files.extend(pages.into_iter().map(|page| (page.path.clone(), page.html(assets).into_string())));
    files
}
