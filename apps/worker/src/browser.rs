//! The files of one command, read through the browser.

use std::io::{self, Read, Seek, SeekFrom};

use gas_tariff_table::source::ReadSeek;
use gas_tariff_tools::worker;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Each read of a browser's file is a round trip to another process, so reads are large.
const BLOCK_BYTES: u64 = 4 << 20;
/// A file is read in several passes, so this many blocks are kept.
const KEPT_BLOCKS: usize = 24;

#[wasm_bindgen]
extern "C" {
    /// The files of one command, and the way to report progress. See `static/js/workers/worker.js`.
    #[wasm_bindgen(typescript_type = "{ size(file: number): number, \
        read(file: number, start: number, end: number): Uint8Array, progress(percent: number): void }")]
    pub type Browser;
    #[wasm_bindgen(method, js_name = size)]
    fn file_size(browser: &Browser, file: usize) -> f64;
    #[wasm_bindgen(method, catch)]
    fn read(browser: &Browser, file: usize, start: f64, end: f64) -> Result<Uint8Array, JsValue>;
    #[wasm_bindgen(method, js_name = progress)]
    fn report_progress(browser: &Browser, percent: u32);
}

impl worker::Browser for Browser {
    fn size(&self, file: usize) -> u64 {
        self.file_size(file) as u64
    }

    fn open(&self, file: usize) -> Box<dyn ReadSeek + '_> {
        Box::new(File { browser: self, index: file, size: self.size(file), position: 0, blocks: Vec::new() })
    }

    fn progress(&self, percent: u32) {
        self.report_progress(percent);
    }
}

struct File<'a> {
    browser: &'a Browser,
    index: usize,
    size: u64,
    position: u64,
    /// The file's first blocks and the one last fetched, with where each starts.
    blocks: Vec<(u64, Uint8Array)>,
}

impl Read for File<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let start = self.position / BLOCK_BYTES * BLOCK_BYTES;
        let at = match self.blocks.iter().position(|(known, _)| *known == start) {
            Some(at) => at,
            None => {
                let block = self
                    .browser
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

impl Seek for File<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(offset) => self.size.saturating_add_signed(offset),
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}
