//! The register's file.

use std::collections::BTreeSet;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use gas_tariff_model::Error;
use gas_tariff_model::value::{Money, Period};
use serde::{Deserialize, Serialize};

use super::{Item, Register, RegisterError, format_1};
use crate::billed::MOST_CENTS;
use crate::history::{Block, History};

/// The version of the register's format.
const FORMAT: u32 = 2;
/// The largest register, which is some 13 million lines or 300,000 overcharges.
pub const MAX_BYTES: usize = 256 << 20;

#[derive(Deserialize)]
struct Version {
    gas_tariff_register: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    #[serde(rename = "gas_tariff_register")]
    version: u32,
    overcharges: Vec<Item>,
    #[serde(default)]
    lines_of_each_file: Vec<u32>,
    #[serde(default, borrow)]
    audited_lines: Vec<StoredBlock<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredBlock<'a> {
    days: Option<Period>,
    crc32: u32,
    packed: &'a str,
}

pub(super) fn damaged(error: serde_json::Error) -> Error {
    let why = format!("The problem is at line {}, column {}.", error.line(), error.column());
    RegisterError::Damaged { why }.into()
}

fn is_sound(item: &Item) -> bool {
    item.against < item.lines.len()
        && (Money::ZERO..=item.overcharge_ex_gst).contains(&item.balance_ex_gst)
        && item.id < u32::MAX / 2
        && item.overcharge_ex_gst.cents() < MOST_CENTS * i128::from(u32::MAX)
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a register is plain data")
}

impl Register {
    /// Reads a register's file.
    ///
    /// # Errors
    ///
    /// If any of it is damaged. Nothing is read from such a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let copy: Arc<[u8]> = bytes.into();
        Self::from_file(bytes, move |range| Ok(copy[range].into()))
    }

    /// The same, but its audited lines are left in the file, and `fetch` reads a range of that when they are
    /// needed.
    pub fn from_file(
        bytes: &[u8],
        fetch: impl Fn(Range<usize>) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(RegisterError::TooLarge.into());
        }
        let (json, fetch) = (bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), Arc::new(fetch));
        let is_later =
            || serde_json::from_slice(json).is_ok_and(|own: Version| own.gas_tariff_register > FORMAT);
        let file: File<'_> = match serde_json::from_slice(json) {
            Ok(file @ File { version: 1..=FORMAT, .. }) => file,
            Err(error) if !is_later() => return Err(damaged(error)),
            _ => return Err(RegisterError::Later.into()),
        };
        let block = |StoredBlock { days, crc32, packed }: StoredBlock<'_>| {
            let (start, fetch) = (packed.as_ptr().addr() - bytes.as_ptr().addr(), fetch.clone());
            let range = start..start + packed.len();
            let block = Block { days, checksum: crc32, fetch: Arc::new(move || fetch(range.clone())) };
            block.verify(packed.as_bytes()).map(|()| block)
        };
        let blocks = file.audited_lines.into_iter().map(block).collect::<Result<_, _>>()?;
        let mut register =
            Self { items: file.overcharges, history: History { files: file.lines_of_each_file, blocks } };
        if file.version == 1 {
            format_1::migrate(json, &mut register)?;
        }
        let mut ids = BTreeSet::new();
        if let Some(item) = register.items.iter().find(|item| !is_sound(item) || !ids.insert(item.id)) {
            let why = format!("Overcharge {} is there twice, or its amounts make no sense.", item.id);
            return Err(RegisterError::Damaged { why }.into());
        }
        Ok(register)
    }

    /// Writes its file, with one overcharge or block on each line.
    ///
    /// # Errors
    ///
    /// If that would be too large to read again.
    pub fn write(&self, sink: &mut dyn FnMut(&str) -> Result<(), Error>) -> Result<(), Error> {
        let mut size = 0;
        let mut put = |text: String| {
            size += text.len();
            if size > MAX_BYTES { Err(RegisterError::TooLarge.into()) } else { sink(&text) }
        };
        let between = |at| if at == 0 { "\n" } else { ",\n" };
        let items: String =
            self.items.iter().enumerate().map(|(at, item)| between(at).to_owned() + &json(item)).collect();
        let files = json(&self.history.files);
        put(format!(
            "{{\"gas_tariff_register\":{FORMAT},\"overcharges\":[{items}\n],\
             \"lines_of_each_file\":{files},\"audited_lines\":["
        ))?;
        for (at, block) in self.history.blocks.iter().enumerate() {
            // Base64 has nothing to escape.
            let (days, crc32, packed) = (json(&block.days), block.checksum, block.text()?);
            let packed = str::from_utf8(&packed).unwrap_or_default();
            put(format!("{}{{\"days\":{days},\"crc32\":{crc32},\"packed\":\"{packed}\"}}", between(at)))?;
        }
        put("\n]}\n".into())
    }

    /// The same, as text.
    pub fn to_json(&self) -> Result<String, Error> {
        let mut json = String::new();
        self.write(&mut |text| {
            json += text;
            Ok(())
        })?;
        Ok(json)
    }
}
