//! What names a site in each file, so that evidence is matched on whatever it shares with the invoice.

use gas_tariff_model::value::Period;
use gas_tariff_table::columns::{Role, Row};
use gas_tariff_table::mirn;

/// The keys of a row's identifiers. Zero is none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Ids {
    pub mirn: u64,
    pub meter: u64,
    pub site: u64,
}

impl Ids {
    pub fn of(row: &Row<'_>) -> Self {
        let key = |role| mirn::key(row.text(role));
        let mirn = if row.text(Role::Mirn).is_empty() { 0 } else { mirn::site_key(row) };
        Self { mirn, meter: key(Role::Meter), site: key(Role::Site) }
    }

    /// Those that it has, the most exact first.
    pub fn each(self) -> impl Iterator<Item = u64> + Clone {
        [self.mirn, self.meter, self.site].into_iter().filter(|&key| key != 0)
    }

    /// The one that its own file knows the site by.
    pub fn own(self) -> u64 {
        [self.mirn, self.site, self.meter].into_iter().find(|&key| key != 0).unwrap_or(0)
    }
}

/// What people call a row's site: its MIRN, or else its name or its meter's number.
pub(super) fn site_name<'a>(row: &Row<'a>) -> &'a str {
    let names = [mirn::of(row).0, row.text(Role::Site), row.text(Role::Meter)];
    names.into_iter().find(|name| !name.is_empty()).unwrap_or("")
}

/// One identifier of one invoice row.
pub(super) struct Mention {
    pub id: u64,
    /// Tells apart the supplies that share the identifier.
    pub supply: u32,
    /// The days of haulage that the row charges for.
    pub charged: Option<Period>,
}

/// Every identifier in the invoices.
#[derive(Default)]
pub(super) struct Invoiced {
    pub mentions: Vec<Mention>,
    pub has_mirns: bool,
}

impl Invoiced {
    pub fn sort(&mut self) {
        self.mentions.sort_unstable_by_key(|mention| mention.id);
    }

    pub fn of(&self, id: u64) -> &[Mention] {
        with_key(&self.mentions, id, |mention| mention.id)
    }

    /// Whether it names several supplies, as a customer's name may.
    pub fn is_shared(&self, id: u64) -> bool {
        self.of(id).windows(2).any(|pair| pair[0].supply != pair[1].supply)
    }

    /// The key under which a row of evidence is found. Where both files have MIRNs, nothing else counts.
    pub fn key_for(&self, ids: Ids) -> u64 {
        if ids.mirn != 0 && self.has_mirns {
            return ids.mirn;
        }
        ids.each().find(|&id| !self.of(id).is_empty()).unwrap_or(ids.own())
    }
}

/// Those of some sorted items that have a key.
pub(super) fn with_key<T>(items: &[T], key: u64, key_of: impl Fn(&T) -> u64) -> &[T] {
    let rest = &items[items.partition_point(|item| key_of(item) < key)..];
    &rest[..rest.iter().take_while(|item| key_of(item) == key).count()]
}
