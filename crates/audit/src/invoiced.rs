//! The identifiers in the invoices, so that evidence is matched on whatever it shares with them.

use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::value::Period;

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
    pub(crate) fn key_for(&self, ids: SiteId) -> u64 {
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
