//! The register of overcharges: what each audit found, and what has become of it.
//!
//! It is one JSON file, which the command line and the site both open. An audit adds to it, and a later
//! audit settles what has been cancelled and billed again.

mod file;
mod item;
mod report;
mod settle;

use std::collections::BTreeSet;

pub use file::MAX_BYTES;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, error_kinds};
pub(crate) use item::{Answer, InvoiceLine};
pub use item::{Item, State};
pub use report::Totals;
pub(crate) use settle::{Changes, Finding, Seen};

error_kinds! {
    enum RegisterError {
        Damaged { why: String } => InvalidFile, Setting::Register,
            "This file is not a complete register, so it has not been changed. {why} Restore it from a \
             backup.";
        Later => InvalidFile, Setting::Register,
            "This register is from a later release, so it has not been changed. Update gas-tariff.";
        TooLarge => InvalidFile, Setting::Register,
            "The register is above the limit of {} MB. Start another for this year.", MAX_BYTES >> 20;
        NoSuchItem { id: u32 } => InvalidValue, Setting::Register,
            "The register has no overcharge {id}. Enter a number from the register's list.";
    }
}

/// Every overcharge that has been found.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Register {
    items: Vec<Item>,
}

impl Register {
    /// Its overcharges, in the order found.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    fn item_mut(&mut self, id: u32) -> Result<&mut Item, Error> {
        Ok(self.items.iter_mut().find(|item| item.id == id).ok_or(RegisterError::NoSuchItem { id })?)
    }

    /// Moves an overcharge to a state. One that is marked as recovered counts in full.
    pub fn mark(&mut self, id: u32, state: State, today: Date) -> Result<(), Error> {
        self.item_mut(id).map(|item| item.move_to(state, today))
    }

    /// Marks as disputed those of some overcharges that are only found.
    pub fn dispute(&mut self, ids: &[u32], today: Date) {
        let ids: BTreeSet<_> = ids.iter().collect();
        let found = self.items.iter_mut().filter(|item| item.state == State::Found && ids.contains(&item.id));
        found.for_each(|item| item.move_to(State::Disputed, today));
    }

    /// Replaces an overcharge's comment.
    pub fn comment(&mut self, id: u32, text: &str) -> Result<(), Error> {
        self.item_mut(id).map(|item| item.comment = text.into())
    }
}
