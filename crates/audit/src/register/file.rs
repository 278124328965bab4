//! The register's file.

use std::collections::BTreeSet;

use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use serde::Deserialize;

use super::{Item, Register, RegisterError};
use crate::billed::MOST_CENTS;

/// The version of the register's format.
const FORMAT: u32 = 1;
/// The largest register, which is some 300,000 overcharges.
pub const MAX_BYTES: usize = 256 << 20;

#[derive(Deserialize)]
struct Version {
    gas_tariff_register: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "gas_tariff_register")]
    _version: u32,
    overcharges: Vec<Item>,
}

fn damaged(error: &serde_json::Error) -> RegisterError {
    let why = format!("The problem is at line {}, column {}.", error.line(), error.column());
    RegisterError::Damaged { why }
}

fn is_sound(item: &Item) -> bool {
    let mut amounts = item.lines.iter().flat_map(|line| [Some(line.ex_gst), line.right_ex_gst]).flatten();
    item.lines.first().is_some_and(|line| line.right_ex_gst.is_some())
        && item.overcharge() > Money::ZERO
        && item.id < u32::MAX / 2
        && amounts.all(|amount| amount.cents().abs() < MOST_CENTS)
}

impl Register {
    /// Reads a register's file.
    ///
    /// # Errors
    ///
    /// If any of it is damaged. Nothing is read from such a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(RegisterError::TooLarge.into());
        }
        let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let version: Version = serde_json::from_slice(json).map_err(|error| damaged(&error))?;
        if version.gas_tariff_register != FORMAT {
            return Err(RegisterError::Later.into());
        }
        let file: File = serde_json::from_slice(json).map_err(|error| damaged(&error))?;
        let mut ids = BTreeSet::new();
        match file.overcharges.iter().find(|item| !is_sound(item) || !ids.insert(item.id)) {
            Some(item) => {
                let why = format!("Overcharge {} is there twice, or its amounts make no sense.", item.id);
                Err(RegisterError::Damaged { why }.into())
            }
            None => Ok(Self { items: file.overcharges }),
        }
    }

    /// Its file, with one overcharge on each line.
    ///
    /// # Errors
    ///
    /// If that would be too large to read again.
    pub fn to_json(&self) -> Result<String, Error> {
        let mut json = format!("{{\"gas_tariff_register\":{FORMAT},\"overcharges\":[");
        for (at, item) in self.items.iter().enumerate() {
            json += if at == 0 { "\n" } else { ",\n" };
            json += &serde_json::to_string(item).expect("an overcharge is plain data");
        }
        json += "\n]}\n";
        if json.len() > MAX_BYTES { Err(RegisterError::TooLarge.into()) } else { Ok(json) }
    }
}
