//! Validates `tariffs/` and writes it as compact JSON for the catalogue to embed, so that no
//! bundle needs a TOML parser to read the shipped schedules.

#![allow(dead_code, unused_imports, reason = "the library's modules are shared whole")]

#[path = "src/tariff/mod.rs"]
mod tariff;
#[cfg(not(feature = "toml"))]
#[path = "src/tariff/toml_file.rs"]
mod toml_file;
#[path = "src/value/mod.rs"]
mod value;

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tariff::terms::{Holidays, Terms};
use tariff::{Arrangement, Network, Reference, Schedule};

fn main() {
    println!("cargo::rerun-if-changed=tariffs");
    // Builds for speed inline the arithmetic. Builds for size cannot afford to.
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "3") {
        println!("cargo::rustc-cfg=for_speed");
    }
    if let Err(message) = compile() {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn compile() -> Result<(), String> {
    let networks = each("tariffs/networks", checked::<Network>)?;
    let terms = each("tariffs/arrangements", checked::<Terms>)?;
    let mut arrangements = each("tariffs/arrangements", checked::<Arrangement>)?;
    for arrangement in arrangements.iter_mut().filter_map(Value::as_object_mut) {
        arrangement.retain(|key, _| !["controls", "capacity", "invoices", "credit"].contains(&key.as_str()));
    }
    let reference = checked::<Reference>(Path::new("tariffs/reference/figures.toml"))?;
    let holidays = checked::<Holidays>(Path::new("tariffs/reference/holidays.toml"))?;

    write("schedules.json", serde_json::to_string(&schedules()?).map_err(|error| error.to_string())?)?;
    write("networks.json", json!(networks).to_string())?;
    write("arrangements.json", json!(arrangements).to_string())?;
    write("terms.json", json!(terms).to_string())?;
    write("reference.json", reference.to_string())?;
    write("holidays.json", holidays.to_string())
}

fn schedules() -> Result<Vec<Schedule>, String> {
    let report = |path: &Path, faults: Vec<tariff::Fault>| {
        faults.iter().map(|fault| format!("{}: {fault}\n", path.display())).collect::<String>()
    };
    let files = each("tariffs/schedules", |path| {
        let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let schedule = Schedule::parse_bytes(&bytes).map_err(|faults| report(path, faults))?;
        Ok((path.to_owned(), schedule))
    })?;
    for (index, (path, schedule)) in files.iter().enumerate() {
        for (other_path, other) in &files[..index] {
            if let Some(fault) = tariff::overlap_fault(schedule, other, &other_path.display().to_string()) {
                return Err(report(path, vec![fault]));
            }
        }
    }
    Ok(files.into_iter().map(|(_, schedule)| schedule).collect())
}

fn each<T>(folder: &str, load: impl Fn(&Path) -> Result<T, String>) -> Result<Vec<T>, String> {
    let entries = fs::read_dir(folder).map_err(|error| format!("{folder}: {error}"))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "toml" || end == "json"));
    paths.sort();
    paths.iter().map(|path| load(path)).collect()
}

/// A data file as JSON, once it has been seen to fit `T`.
fn checked<T: DeserializeOwned>(path: &Path) -> Result<Value, String> {
    let value = read(path)?;
    T::deserialize(&value).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(value)
}

fn read(path: &Path) -> Result<Value, String> {
    let at = |error: &dyn std::fmt::Display| format!("{}: {error}", path.display());
    toml::from_str(&fs::read_to_string(path).map_err(|error| at(&error))?).map_err(|error| at(&error))
}

fn write(name: &str, json: String) -> Result<(), String> {
    let folder = env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?;
    fs::write(Path::new(&folder).join(name), json).map_err(|error| format!("{name}: {error}"))
}
