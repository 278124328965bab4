//! Writes the site's HTML, and the downloads of each schedule, from the same data that prices bills.
//!
//! `pages write FOLDER ASSETS` writes them, given a JSON map from each asset's name to its path.
//! `pages fields` lists the fields of a request, for the scripts that need their names.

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

use std::error::Error;
use std::fs;
use std::path::Path;

use gas_tariff::form::Rates;
use gas_tariff::request::Field;
use gas_tariff::terms::Terms;
use gas_tariff::{Catalogue, Schedule};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [verb, folder, assets] if verb == "write" => write(Path::new(folder), &serde_json::from_str(assets)?),
        [verb] if verb == "fields" => Ok(serde_json::to_writer(std::io::stdout(), Field::ALL)?),
        _ => Err("usage: pages write FOLDER ASSETS, or pages fields".into()),
    }
}

fn write(folder: &Path, assets: &frame::Assets) -> Result<(), Box<dyn Error>> {
    let rates = Rates::of(Catalogue::shipped());
    let catalogue = &rates.catalogue;
    fs::create_dir_all(folder.join("tariffs"))?;

    let mut pages = apps::pages();
    pages.extend([lookup::index(&rates), glossary::page(), retailers::page(&rates)]);
    pages.extend(catalogue.networks().iter().map(|network| lookup::distributor(&rates, network)));
    fs::create_dir_all(folder.join("arrangements"))?;
    pages.push(arrangements::index(&rates));
    pages.extend(Terms::all(catalogue).map(|terms| arrangements::page(&rates, terms)));
    for entry in catalogue.entries() {
        let schedule = &entry.schedule;
        pages.push(schedule::page(&rates, entry));
        let stem = schedule::file_stem(catalogue, schedule);
        fs::write(folder.join(format!("tariffs/{stem}.csv")), schedule.to_csv())?;
        fs::write(folder.join(format!("tariffs/{stem}.json")), schedule.to_json())?;
    }
    let site = sitemap::site_url()?;
    fs::write(folder.join("sitemap.xml"), sitemap::sitemap(&site, &pages))?;
    fs::write(folder.join("robots.txt"), sitemap::robots(&site))?;
    for page in pages {
        fs::write(folder.join(&page.path), page.html(assets).into_string())?;
    }
    Ok(fs::write(folder.join("tariffs/schema.json"), Schedule::json_schema())?)
}
