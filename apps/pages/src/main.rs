//! Writes the site's HTML, and the downloads of each schedule, from the same data that prices bills.
//!
//! Usage: `pages FOLDER ASSETS`, where `ASSETS` is a JSON map from each asset's name to its path.

mod apps;
mod frame;
mod glossary;
mod lookup;
mod retailers;

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use gas_tariff::{Catalogue, Schedule};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (folder, assets) = arguments.next().zip(arguments.next()).ok_or("usage: pages FOLDER ASSETS")?;
    let (folder, assets): (_, frame::Assets) = (PathBuf::from(folder), serde_json::from_str(&assets)?);
    let catalogue = Catalogue::shipped();
    fs::create_dir_all(folder.join("tariffs"))?;

    let mut pages = apps::pages();
    pages.extend([lookup::index(&catalogue), glossary::page(), retailers::page(&catalogue)]);
    for entry in catalogue.entries() {
        let schedule = &entry.schedule;
        pages.push(lookup::schedule(&catalogue, entry));
        for (kind, text) in [("csv", schedule.to_csv()), ("json", schedule.to_json())] {
            fs::write(
                folder.join(format!("tariffs/{}.{kind}", lookup::file_stem(&catalogue, schedule))),
                text,
            )?;
        }
    }
    for page in pages {
        fs::write(folder.join(&page.path), page.html(&assets).into_string())?;
    }
    Ok(fs::write(folder.join("tariffs/schema.json"), Schedule::json_schema())?)
}
