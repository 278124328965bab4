//! Writes the site's static files. It is an example because a second binary would stop `cargo install --git`.
//!
//! `pages write FOLDER ASSETS` writes them, given a JSON map from each asset's name to its path.
//! `pages fields` lists the fields of a request, for the scripts that need their names.

use std::error::Error;
use std::path::Path;
use std::{env, fs, io};

use gas_tariff_model::subject::Field;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_site::{Assets, files, site_url};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments[..] {
        [verb, folder, assets] if verb == "write" => write(Path::new(folder), &serde_json::from_str(assets)?),
        [verb] if verb == "fields" => Ok(serde_json::to_writer(io::stdout(), Field::ALL)?),
        _ => Err("usage: pages write FOLDER ASSETS, or pages fields".into()),
    }
}

fn write(folder: &Path, assets: &Assets) -> Result<(), Box<dyn Error>> {
    let url = site_url(env::var("SITE_URL").ok())?;
    for (name, contents) in files(&Rates::of(Catalogue::shipped()), &url, assets) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, contents)?;
    }
    Ok(())
}
