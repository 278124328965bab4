//! All that the pages keep in the browser's local and session storage. `static/js/storage.js` has what the
//! scripts keep.
//!
//! Values are text, so that a bundle needs no JSON library to use this. Where the browser blocks storage,
//! every read finds nothing and every write fails.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::storage::{LocalStorage, SessionStorage, Storage};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{PageTransitionEvent, StorageEvent};

/// The user's own schedules, as JSON tariff files, by network and first day.
pub const SCHEDULES: Family = Family::new("gas-tariff:schedule:", None, Area::Local);
/// The editor's unsaved drafts, by the time at which each was started.
pub const DRAFTS: Family = Family::new("gas-tariff:draft:", None, Area::Local);
/// The user's own revenue figures, as TOML, by network and first day.
pub const REVENUE: Family = Family::new("gas-tariff:revenue:", None, Area::Local);
/// The register of overcharges, and a checksum of its last backup.
pub const REGISTER: Family = Family::new("gas-tariff:register", None, Area::Local);
/// How the audit's files were last read, for other tabs and for next month.
pub const AUDIT_CHOICES: Family = Family::new("gas-tariff:audit:", Some(1), Area::Local);
/// What has been entered on each tool's page, by the page's path.
pub const PAGE_INPUTS: Family = Family::new("gas-tariff:work:", Some(1), Area::Session);
/// Everything that the site has in local storage, even from a later release. A backup holds this.
pub const ALL_LOCAL: Family = Family::new("gas-tariff:", None, Area::Local);

#[derive(Clone, Copy)]
enum Area {
    /// Shared by every tab, and kept between visits.
    Local,
    /// Kept until the tab is closed.
    Session,
}

/// The keys that start with one prefix. Its methods take whole keys, because drafts and backups hold them.
#[derive(Clone, Copy)]
pub struct Family {
    prefix: &'static str,
    /// The version that follows the prefix. There is none if each value states its own format.
    version: Option<u32>,
    area: Area,
}

impl Family {
    const fn new(prefix: &'static str, version: Option<u32>, area: Area) -> Self {
        Self { prefix, version, area }
    }

    /// The whole key for a name.
    pub fn key(self, name: &str) -> String {
        match self.version {
            Some(version) => format!("{}{version}:{name}", self.prefix),
            None => format!("{}{name}", self.prefix),
        }
    }

    /// The name in a key, if the key is one of this family's.
    pub fn name_in(self, key: &str) -> Option<&str> {
        key.strip_prefix(self.key("").as_str())
    }

    /// Whether a key is one of this family's.
    pub fn owns(self, key: &str) -> bool {
        self.name_in(key).is_some()
    }

    /// `gloo` throws where the browser blocks storage, so the browser is asked first.
    fn storage(self) -> Option<web_sys::Storage> {
        match self.area {
            Area::Local => window().local_storage().ok().flatten().map(|_| LocalStorage::raw()),
            Area::Session => window().session_storage().ok().flatten().map(|_| SessionStorage::raw()),
        }
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    /// Returns false, and keeps any old value, if storage is full or blocked.
    #[must_use]
    pub fn set(self, key: &str, text: &str) -> bool {
        self.storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
    }

    /// Stores a value or, if it does not fit, removes the old one so that it cannot come back.
    pub fn set_or_remove(self, key: &str, text: &str) {
        if !self.set(key, text) {
            self.remove(key);
        }
    }

    pub fn remove(self, key: &str) {
        if let Some(storage) = self.storage() {
            let _ = storage.remove_item(key);
        }
    }

    /// Each of the family's keys, with its text.
    pub fn entries(self) -> BTreeMap<String, String> {
        let mut entries = BTreeMap::new();
        let Some(storage) = self.storage() else { return entries };
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?);
        for key in keys.filter(|key| self.owns(key)) {
            if let Some(text) = self.get(&key) {
                entries.insert(key, text);
            }
        }
        entries
    }

    /// Calls `then` whenever another tab may have changed one of the family's keys. That includes a return
    /// to this page by Back, because the page gets no events while it is away.
    pub fn on_change_elsewhere(self, then: impl Fn() + Clone + 'static) {
        let on_return = then.clone();
        EventListener::new(&window(), "storage", move |event| {
            if event.unchecked_ref::<StorageEvent>().key().is_none_or(|key| self.owns(&key)) {
                then();
            }
        })
        .forget();
        EventListener::new(&window(), "pageshow", move |event| {
            if event.unchecked_ref::<PageTransitionEvent>().persisted() {
                on_return();
            }
        })
        .forget();
    }
}
