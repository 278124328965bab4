//! The register of overcharges: what each audit found, and what has become of it.
//!
//! It is one JSON file, which the command line and the site both open. It also remembers every line that has
//! been audited, so that each audit can restate the balance of the accounts that it adds to.

mod answers;
mod file;
mod format_1;
mod item;
mod report;
mod update;

use std::collections::BTreeSet;

pub use answers::read_answers;
pub use file::MAX_BYTES;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::Date;
use gas_tariff_model::{Error, error_kinds};
use item::{Answer, InvoiceLine};
pub use item::{Item, State};
pub use report::Totals;
pub(crate) use update::Update;

use crate::history::History;

/// A message lists no more overcharges or lines than this.
const MOST_NAMED: usize = 10;

error_kinds! {
    pub(crate) enum RegisterError {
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

/// Every overcharge that has been found, and every line that has been audited.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Register {
    items: Vec<Item>,
    pub(crate) history: History,
}

impl Register {
    /// Its overcharges, in the order found.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Whether it has no overcharges and remembers no lines.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty() && self.history.blocks.is_empty()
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
