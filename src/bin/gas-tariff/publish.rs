//! `gas-tariff publish-plans`.

use std::fs;
use std::path::{Path, PathBuf};

use gas_tariff_model::value::text::{count, listed, quoted};
use gas_tariff_retail::Published;

use crate::failure::{Ending, Failure};
use crate::output::{Destination, json_line, tell, warn};
use crate::retail::read_all;

const INDEX: &str = "index.json";
const MOST_NAMED: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// Files of plans, or folders of them. Together they replace the site's plans
    #[arg(required = true, value_name = "PLAN_FILE_OR_DIR")]
    paths: Vec<PathBuf>,
    /// The built site
    #[arg(long, value_name = "DIR", default_value = "dist")]
    site: PathBuf,
}

/// The area of a file such as `40.json`.
fn area_of(path: &Path) -> Option<&str> {
    let area = path.file_name()?.to_str()?.strip_suffix(".json")?;
    (area.len() == 2 && area.bytes().all(|byte| byte.is_ascii_digit())).then_some(area)
}

pub fn run(args: &Args) -> Ending {
    let folder = args.site.join("plans");
    if !folder.join(INDEX).is_file() {
        let why =
            "this is not a built site with the retail section. Build one, and name its folder with --site.";
        return Err(Failure::at(&args.site, why));
    }
    let (plans, is_whole) = read_all(&args.paths)?;
    if !is_whole {
        return Err(Failure("The site's plans are unchanged. Fix or remove the damaged files.".into()));
    }
    let published = Published::of(&plans, &gas_tariff_data::places());
    if !published.unplaced.is_empty() {
        let ids = published.unplaced.iter().take(MOST_NAMED).map(|plan| quoted(&plan.id));
        warn(format_args!(
            "Left out {} with no postcodes or known distributor, such as {}.",
            count(published.unplaced.len(), "plan"),
            listed(ids, "and")
        ));
    }
    if published.files.is_empty() {
        return Err(Failure("No plan says where it is offered. The site's plans are unchanged.".into()));
    }
    let write = |name: &str, text: &str| Destination::open(Some(&folder.join(name)), &[])?.put(text);
    // The index never names a file that is not there.
    published.files.iter().try_for_each(|(area, text)| write(&format!("{area}.json"), text))?;
    write(INDEX, &json_line(&published.index()))?;
    for path in fs::read_dir(&folder)?.flatten().map(|entry| entry.path()) {
        if area_of(&path).is_some_and(|area| !published.files.contains_key(area)) {
            fs::remove_file(&path).map_err(|error| Failure::at(&path, error))?;
        }
    }
    let (plans, areas) = (plans.len() - published.unplaced.len(), published.files.len());
    tell(format_args!("{}: {} in {}.\n", folder.display(), count(plans, "plan"), count(areas, "area")));
    Ok(true)
}
