//! The Web Worker that reads the tools page's files.

use std::io::{self, Read, Seek, SeekFrom};

use gas_tariff::session::Session;
use gas_tariff::table::Input;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::wasm_bindgen;

/// Each read of a browser's file is a round trip to another process, so reads are large.
const BLOCK_BYTES: u64 = 4 << 20;
/// A file is read in several passes, so this many blocks are kept.
const KEPT_BLOCKS: usize = 24;

#[wasm_bindgen]
extern "C" {
    /// The files of one command, and the way to report progress.
    #[derive(Clone)]
    #[wasm_bindgen(
        typescript_type = "{ read(file: number, start: number, end: number): Uint8Array, progress(percent: number): void }"
    )]
    pub type Host;
    #[wasm_bindgen(method, catch)]
    fn read(host: &Host, file: usize, start: f64, end: f64) -> Result<Uint8Array, wasm_bindgen::JsValue>;
    #[wasm_bindgen(method)]
    fn progress(host: &Host, percent: u32);
}

struct BrowserFile {
    host: Host,
    index: usize,
    size: u64,
    position: u64,
    /// The file's first blocks and the one last fetched, with where each starts.
    blocks: Vec<(u64, Uint8Array)>,
}

impl Read for BrowserFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let start = self.position / BLOCK_BYTES * BLOCK_BYTES;
        let at = match self.blocks.iter().position(|(known, _)| *known == start) {
            Some(at) => at,
            None => {
                let block = self
                    .host
                    .read(self.index, start as f64, (start + BLOCK_BYTES) as f64)
                    .map_err(|_| io::Error::other("it has changed or moved since it was chosen"))?;
                self.blocks.truncate(KEPT_BLOCKS - 1);
                self.blocks.push((start, block));
                self.blocks.len() - 1
            }
        };
        let from = (self.position - start) as u32;
        let part = self.blocks[at].1.subarray(from, from.saturating_add(buffer.len() as u32));
        let count = part.length() as usize;
        part.copy_to(&mut buffer[..count]);
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for BrowserFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(offset) => self.size.saturating_add_signed(offset),
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}

/// The results of the last job.
#[wasm_bindgen]
pub struct Desk(Session);

#[wasm_bindgen]
impl Desk {
    /// With no results yet.
    pub fn empty() -> Self {
        Self(Session::default())
    }

    /// Answers a command about files of these sizes.
    pub fn answer(&mut self, command: &str, sizes: Vec<f64>, host: &Host) -> String {
        // Each growth of wasm memory makes the browser collect garbage, so it grows once, by about the results' size.
        let room = sizes.last().map_or(0, |&size| (size as usize).min(100 << 20) * 2);
        let mut spare = Vec::<u8>::new();
        let _ = spare.try_reserve(room);
        drop(std::hint::black_box(spare));
        let open = |(index, size): (usize, f64)| {
            let file =
                BrowserFile { host: host.clone(), index, size: size as u64, position: 0, blocks: Vec::new() };
            (Box::new(file) as Box<dyn Input>, size as u64)
        };
        self.0.answer(command, sizes.into_iter().enumerate().map(open).collect(), &|percent| {
            host.progress(percent)
        })
    }

    /// The results, or the dispute file, as the parts of a CSV file.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>[]")]
    pub fn download(&self, disputes: bool) -> Array {
        let results = if disputes { &self.0.disputes } else { &self.0.results };
        let mark =
            results.chunks().any(|chunk| !chunk.is_ascii()).then_some(gas_tariff::csv_text::BYTE_ORDER_MARK);
        mark.into_iter().chain(results.chunks()).map(|chunk| Uint8Array::from(chunk.as_bytes())).collect()
    }
}
