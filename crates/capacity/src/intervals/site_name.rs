//! What a row calls its site.

use gas_tariff_table::columns::{Role, Row};
use gas_tariff_table::mirn;

/// A site's MIRN and name, either of which may be blank.
#[derive(Debug, Clone, Default)]
pub struct SiteName {
    mirn: String,
    name: String,
    /// Their keys, or zero. A MIRN that a spreadsheet has destroyed has none.
    keys: [u64; 2],
}

impl SiteName {
    pub fn of(row: &Row<'_>) -> Self {
        Self { mirn: mirn::of(row).0.into(), name: row.text(Role::Site).into(), keys: Self::keys_in(row) }
    }

    fn keys_in(row: &Row<'_>) -> [u64; 2] {
        let of_mirn = if row.text(Role::Mirn).is_empty() { 0 } else { mirn::site_key(row) };
        [of_mirn, mirn::key(row.text(Role::Site))]
    }

    /// The key that tells a row's site from the others in its file, or zero if it names none.
    pub fn key_in(row: &Row<'_>) -> u64 {
        let key = Self::keys_in(row).into_iter().find(|&key| key != 0);
        key.unwrap_or_else(|| mirn::key(row.text(Role::Mirn)))
    }

    /// The keys by which another file may know it.
    pub fn keys(&self) -> impl Iterator<Item = u64> + use<> {
        self.keys.into_iter().filter(|&key| key != 0)
    }

    /// Whether both have MIRNs, and those differ.
    pub fn is_other_than(&self, other: &Self) -> bool {
        self.keys[0] != 0 && other.keys[0] != 0 && self.keys[0] != other.keys[0]
    }

    /// Its MIRN, or else its name.
    pub fn id(&self) -> &str {
        if self.keys[0] != 0 || self.name.is_empty() { &self.mirn } else { &self.name }
    }

    /// Its name, if it has one as well as a MIRN.
    pub fn also(&self) -> Option<&str> {
        Some(&*self.name).filter(|name| !name.is_empty() && *name != self.id())
    }
}
