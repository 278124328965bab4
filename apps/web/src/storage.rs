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
pub const SCHEDULES: Family = Family { prefix: "gas-tariff:schedule:", area: Area::Local };
/// The editor's unsaved drafts, by the time at which each was started.
pub const DRAFTS: Family = Family { prefix: "gas-tariff:draft:", area: Area::Local };
/// The user's own revenue figures, as TOML, by network and first day.
pub const REVENUE: Family = Family { prefix: "gas-tariff:revenue:", area: Area::Local };
/// The register of overcharges, and a checksum of its last backup.
pub const REGISTER: Family = Family { prefix: "gas-tariff:register", area: Area::Local };
/// How the audit's files were last read, for other tabs and for next month.
pub const AUDIT_CHOICES: Family = Family { prefix: "gas-tariff:audit:1:", area: Area::Local };
/// What has been entered on each tool's page, by the page's path.
pub const PAGE_INPUTS: Family = Family { prefix: "gas-tariff:work:1:", area: Area::Session };
/// Everything that the site has in local storage, even from a later release. A backup holds this.
pub const ALL_LOCAL: Family = Family { prefix: "gas-tariff:", area: Area::Local };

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
    /// It ends in a version, unless each value states its own format.
    prefix: &'static str,
    area: Area,
}

impl Family {
    /// The whole key for a name.
    pub fn key(self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// The name in a key, if the key is one of this family's.
    pub fn name_in(self, key: &str) -> Option<&str> {
        key.strip_prefix(self.prefix)
    }

    /// Whether a key is one of this family's.
    pub fn owns(self, key: &str) -> bool {
        key.starts_with(self.prefix)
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
