//! Every line that has been audited, packed into blocks that are opened only for the days they cover.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE;
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_table::map_in_order;

use crate::line::Line;
use crate::register::RegisterError;

/// No block that an audit writes unpacks to this much.
const MOST_UNPACKED: u64 = 64 << 20;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct History {
    /// How many lines are held of each file.
    pub files: Vec<u32>,
    pub blocks: Vec<Block>,
}

/// Some lines in the postcard format, deflated and then in Base64.
#[derive(Clone)]
pub(crate) struct Block {
    /// The days that its lines bear on, unless that may be any.
    pub days: Option<Period>,
    /// The CRC-32 of its text.
    pub checksum: u32,
    /// Fetches that text, which a long register leaves in its file.
    pub fetch: Arc<dyn Fn() -> io::Result<Vec<u8>> + Send + Sync>,
}

/// A line's block, and its position in that.
pub(crate) type Spot = (u32, u32);

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        (self.days, self.checksum) == (other.days, other.checksum)
    }
}

impl std::fmt::Debug for Block {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (self.days, self.checksum).fmt(f)
    }
}

fn damaged(_: impl Sized) -> Error {
    RegisterError::Damaged { why: "Some of its audited lines cannot be read.".into() }.into()
}

/// The line that some unpacked bytes start with, and the rest of them.
pub(crate) fn next_line(bytes: &[u8]) -> Result<(Line<'_>, &[u8]), Error> {
    let (line, rest): (Line<'_>, _) = postcard::take_from_bytes(bytes).map_err(damaged)?;
    if line.days.is_some_and(|days| days.to < days.from) { Err(damaged(())) } else { Ok((line, rest)) }
}

impl Block {
    /// There is no block of no lines.
    pub fn of(lines: &[Line<'_>]) -> Option<Self> {
        let days = lines.iter().map(Line::reach).reduce(|all, own| Some(all?.spanning(own?)))?;
        let add = |bytes, line| postcard::to_extend(line, bytes).expect("a line is plain data");
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::new(3));
        let packed = packer.write_all(&lines.iter().fold(Vec::new(), add)).and_then(|()| packer.finish());
        let text = URL_SAFE.encode(packed.expect("it is written to memory")).into_bytes();
        Some(Self { days, checksum: crc32fast::hash(&text), fetch: Arc::new(move || Ok(text.clone())) })
    }

    pub fn text(&self) -> Result<Vec<u8>, Error> {
        let text = (self.fetch)().map_err(damaged)?;
        self.verify(&text).map(|()| text)
    }

    pub fn verify(&self, text: &[u8]) -> Result<(), Error> {
        if crc32fast::hash(text) == self.checksum { Ok(()) } else { Err(damaged(())) }
    }

    fn unpack(&self) -> Result<Vec<u8>, Error> {
        let (packed, mut bytes) = (URL_SAFE.decode(self.text()?).map_err(damaged)?, Vec::new());
        DeflateDecoder::new(&*packed).take(MOST_UNPACKED).read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

/// Each line in some unpacked bytes, with its own bytes.
fn lines_in(mut bytes: &[u8]) -> Result<Vec<(Line<'_>, &[u8])>, Error> {
    let mut lines = Vec::new();
    while !bytes.is_empty() {
        let (line, rest) = next_line(bytes)?;
        lines.push((line, &bytes[..bytes.len() - rest.len()]));
        bytes = rest;
    }
    Ok(lines)
}

impl History {
    /// Gives `take` each line that `pick` picks, with its bytes, from the blocks that cover some days.
    pub fn search<T: Send>(
        &self,
        (blocks, days): (Range<usize>, Period),
        threads: usize,
        pick: impl Fn(&Line<'_>) -> Option<T> + Sync,
        mut take: impl FnMut(Spot, T, &[u8]),
    ) -> Result<(), Error> {
        let mut blocks =
            blocks.filter(|&at| self.blocks[at].days.is_none_or(|own| own.overlap(days).is_some()));
        let open = |(): &mut (), at: usize| {
            let bytes = self.blocks[at].unpack()?;
            let lines = (0..).zip(lines_in(&bytes)?);
            let picked = lines
                .filter_map(|(index, (line, own))| Some(((at as u32, index), pick(&line)?, own.to_vec())));
            Ok::<_, Error>(Vec::from_iter(picked))
        };
        map_in_order(
            threads,
            || Ok(blocks.next()),
            || (),
            open,
            |picked| {
                picked.map(|all| all.into_iter().for_each(|(spot, found, bytes)| take(spot, found, &bytes)))
            },
        )
    }

    /// Removes some lines, any block that is left with none, and any such file at the end.
    pub fn forget(&mut self, spots: Vec<Spot>) -> Result<(), Error> {
        let mut by_block = BTreeMap::<_, Vec<_>>::new();
        spots.into_iter().for_each(|(block, index)| by_block.entry(block as usize).or_default().push(index));
        for (at, mut indexes) in by_block.into_iter().rev() {
            let (bytes, mut kept) = (self.blocks[at].unpack()?, Vec::new());
            indexes.sort_unstable();
            for (index, (line, _)) in (0..).zip(lines_in(&bytes)?) {
                match self.files.get_mut(line.file as usize) {
                    Some(held) if indexes.binary_search(&index).is_ok() => *held = held.saturating_sub(1),
                    _ => kept.push(line),
                }
            }
            self.blocks.splice(at..=at, Block::of(&kept));
        }
        while self.files.pop_if(|held| *held == 0).is_some() {}
        Ok(())
    }
}
