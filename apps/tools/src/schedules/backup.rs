//! Backs up everything that the site keeps between visits. Restoring adds items, and never replaces any.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use gas_tariff_app_web::browser::{download, first_bytes, today};
use gas_tariff_app_web::kit::{Button, FileButton};
use gas_tariff_app_web::saved;
use gas_tariff_app_web::storage::{ALL_LOCAL, DRAFTS, SCHEDULES};
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::text::count;
use gas_tariff_notice::draft::Draft;
use gloo::file::File;
use gloo::file::futures::read_as_bytes;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::{Deserialize, Serialize};

use super::unsaved::Unsaved;
use super::{Library, unsaved};
use crate::Announcement;
use crate::site_list::SiteList;

const FORMAT: u32 = 2;
/// Room for all that a browser lets a site store, and a list of millions of sites.
const MAX_BYTES: usize = 256 << 20;
const CLEARED: &str = "A backup has your rates, and the audit's register and site list. Keep one, because \
    browsers can clear saved data. Safari does so after seven days without a visit, and a private window \
    does so when it closes.";

#[derive(Serialize, Deserialize)]
struct BackupFile {
    gas_tariff_backup: u32,
    /// The text under each key.
    #[serde(default)]
    items: BTreeMap<String, String>,
    /// Each file of the audit's site list, by name and in Base64. Format 1 has none.
    #[serde(default)]
    site_list: BTreeMap<String, String>,
}

enum Restored {
    Added,
    AlreadyHere,
    /// It differs from a schedule that is here.
    AsDraft,
    /// It differs from something else that is here.
    Kept,
}

/// Returns `None` if storage is full.
fn restore_item(key: &str, text: &str) -> Option<Restored> {
    let here = ALL_LOCAL.entries();
    let schedule = Schedule::from_json(text).ok().filter(|_| SCHEDULES.owns(key));
    let is_same =
        |other: &String| other == text || schedule.is_some() && Schedule::from_json(other).ok() == schedule;
    if here.values().any(is_same) {
        return Some(Restored::AlreadyHere);
    }
    match schedule {
        Some(schedule) if saved::load().catalogue.load(schedule.clone()).is_ok() => {
            saved::save(&schedule, None).is_ok().then_some(Restored::Added)
        }
        Some(schedule) => {
            let unsaved = Unsaved::of(Draft::of(&schedule));
            let is_here = here.values().any(|other| Unsaved::read(other).as_ref() == Some(&unsaved));
            (is_here || unsaved.store(&unsaved::new_key())).then_some(Restored::AsDraft)
        }
        None if !here.contains_key(key) => ALL_LOCAL.set(key, text).then_some(Restored::Added),
        None if DRAFTS.owns(key) => DRAFTS.set(&unsaved::new_key(), text).then_some(Restored::Added),
        None => Some(Restored::Kept),
    }
}

async fn encoded(list: SiteList) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for file in list.get().await {
        files.extend(read_as_bytes(&file).await.map(|bytes| (file.name(), STANDARD.encode(bytes))));
    }
    files
}

async fn restore(bytes: &[u8], list: SiteList) -> Result<String, String> {
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let damaged =
        "This file is not a complete backup from this page. To add one schedule, use Import a tariff file.";
    let file: BackupFile = serde_json::from_slice(json).map_err(|_| damaged)?;
    if !(1..=FORMAT).contains(&file.gas_tariff_backup) {
        return Err(
            "This backup is from a newer version of the site. Reload the page to update, then try again."
                .into(),
        );
    }
    let decode = |(name, text): (&String, _)| STANDARD.decode(text).map(|bytes| File::new(name, &*bytes));
    let sites = file.site_list.iter().map(decode).collect::<Result<Vec<_>, _>>().map_err(|_| damaged)?;
    let mut counts = [0; 4];
    if !sites.is_empty() {
        let restored = match encoded(list).await {
            here if here == file.site_list => Restored::AlreadyHere,
            here if !here.is_empty() => Restored::Kept,
            _ => {
                list.put(&sites);
                Restored::Added
            }
        };
        counts[restored as usize] += 1;
    }
    for (key, text) in file.items.iter().filter(|(key, _)| ALL_LOCAL.owns(key)) {
        let full = "This browser's storage is full or switched off, so only part of the backup was restored. \
            Keep the backup file.";
        counts[restore_item(key, text).ok_or(full)? as usize] += 1;
    }
    let [added, here, as_drafts, kept] = counts;
    let others = [
        (here, "Already saved"),
        (as_drafts, "Different from a saved schedule, so restored as a draft"),
        (kept, "Different from what is already saved, so not restored"),
    ];
    let others =
        others.into_iter().filter(|&(count, _)| count > 0).map(|(count, what)| format!(" {what}: {count}."));
    Ok(format!("Restored {}.{}", count(added, "item"), others.collect::<String>()))
}

#[component]
pub fn Backup(library: Library) -> impl IntoView {
    let (message, list) = (RwSignal::new(None), expect_context::<SiteList>());
    let back_up = move || {
        spawn_local(async move {
            let file = BackupFile {
                gas_tariff_backup: FORMAT,
                items: ALL_LOCAL.entries(),
                site_list: encoded(list).await,
            };
            let is_empty = file.items.is_empty() && file.site_list.is_empty();
            message.set(is_empty.then(|| Err("There is nothing to back up yet.".into())));
            if !is_empty {
                let json = serde_json::to_string_pretty(&file).expect("a backup is text");
                download(&format!("gas-tariff-backup-{}.json", today()), &json);
            }
        });
    };
    let take = move |file| {
        spawn_local(async move {
            let restored = async { restore(&first_bytes(&file, MAX_BYTES).await?, list).await }.await;
            library.refresh();
            message.set(Some(restored.map_err(|why| format!("{}: {why}", file.name()))));
        });
    };
    view! {
        <div class="backup">
            <p class="hint">{CLEARED}</p>
            <div class="actions">
                <Button on_click=back_up>"Download a backup"</Button>
                <FileButton id="restore" accept=".json" label="Restore a backup" take />
            </div>
            <Announcement message />
        </div>
    }
}
