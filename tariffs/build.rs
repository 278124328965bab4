//! Validates this folder and packs it for `lib.rs` to embed. A bad file fails the build, and no bundle
//! needs a TOML parser to read the built-in data.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

use gas_tariff_model::tariff::{
    AccessArrangement, BuiltIn, Calendar, Places, Problem, RetailRules, RevenueFile, Rulebook, Rules,
    Schedule, overlap_problem,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn main() {
    println!("cargo::rerun-if-changed=.");
    if let Err(message) = compile() {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn compile() -> Result<(), String> {
    let calendars = read_folder("calendars", Calendar::problems)?;
    if calendars.iter().filter(|calendar| calendar.default).count() != 1 {
        return Err("tariffs/calendars: exactly one calendar must have default = true.".into());
    }
    let arrangements = read_folder("arrangements", AccessArrangement::problems)?;
    let as_json = |schedule| serde_json::to_string(schedule).expect("a schedule is plain data");
    let places = read(Path::new("reference/places.toml"), Places::problems)?;
    let built_in = BuiltIn {
        distributors: places.distributors.clone(),
        networks: read_folder("networks", |_| Vec::new())?,
        price_paths: arrangements.iter().map(AccessArrangement::price_path).collect(),
        reference: read(Path::new("reference/figures.toml"), |_| Vec::new())?,
        typical: read(Path::new("reference/typical.toml"), |_| Vec::new())?,
        schedules: schedules()?.iter().map(as_json).collect(),
    };
    pack("built_in.postcard", &built_in)?;
    pack("revenue.postcard", &read_folder("revenue", RevenueFile::problems)?)?;
    pack("terms.postcard", &read_folder("terms", |book: &Rulebook| book.problems(&arrangements))?)?;
    pack("rules.postcard", &Rules { arrangements, calendars })?;
    pack("retail.postcard", &read::<RetailRules>(Path::new("reference/retail.toml"), |_| Vec::new())?)?;
    pack("places.postcard", &places)
}

fn pack<T: Serialize + DeserializeOwned>(name: &str, data: &T) -> Result<(), String> {
    let folder = env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?;
    let path = Path::new(&folder).join(name);
    let bytes = postcard::to_allocvec(data).map_err(|error| at(&path, [error]))?;
    postcard::from_bytes::<T>(&bytes).map_err(|error| at(&path, [error]))?;
    fs::write(&path, bytes).map_err(|error| at(&path, [error]))
}

fn schedules() -> Result<Vec<Schedule>, String> {
    let paths = files_in("schedules")?;
    let mut schedules = Vec::new();
    for path in &paths {
        let bytes = fs::read(path).map_err(|error| at(path, [error]))?;
        let schedule = Schedule::parse_bytes(&bytes).map_err(|problems| at(path, problems))?;
        for (other, other_path) in schedules.iter().zip(&paths) {
            if let Some(problem) = overlap_problem(&schedule, other, &other_path.display().to_string()) {
                return Err(at(path, [problem]));
            }
        }
        schedules.push(schedule);
    }
    Ok(schedules)
}

fn files_in(folder: &str) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(folder).map_err(|error| at(Path::new(folder), [error]))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "toml" || end == "json"));
    paths.sort();
    Ok(paths)
}

fn read_folder<T: DeserializeOwned>(
    folder: &str,
    problems_of: impl Fn(&T) -> Vec<Problem>,
) -> Result<Vec<T>, String> {
    files_in(folder)?.iter().map(|path| read(path, &problems_of)).collect()
}

fn read<T: DeserializeOwned>(path: &Path, problems_of: impl Fn(&T) -> Vec<Problem>) -> Result<T, String> {
    let text = fs::read_to_string(path).map_err(|error| at(path, [error]))?;
    let data = toml::from_str(&text).map_err(|error| at(path, [error]))?;
    let problems = problems_of(&data);
    if problems.is_empty() { Ok(data) } else { Err(at(path, problems)) }
}

fn at(path: &Path, problems: impl IntoIterator<Item = impl Display>) -> String {
    problems.into_iter().map(|problem| format!("tariffs/{}: {problem}\n", path.display())).collect()
}
