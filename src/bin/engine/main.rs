//! The engine without any page, for JavaScript. JSON goes in, and each answer is left on a tape.

mod tape;

use gas_tariff::{Catalogue, Error, Request};
use serde::Serialize;
use tape::Tape;
use wasm_bindgen::prelude::wasm_bindgen;

/// It is 2 kB smaller than the default, which Leptos's bundles would keep beside it.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

/// The shipped schedules and any that have been loaded. A method gives false if its answer is an error.
#[wasm_bindgen]
pub struct Engine {
    catalogue: Catalogue,
    tape: Tape,
}

impl Engine {
    fn answer(&mut self, answer: Result<impl Serialize, Error>, keyed: bool) -> bool {
        match &answer {
            Ok(value) => self.tape.record(value, keyed),
            Err(error) => self.tape.record(error, true),
        }
        answer.is_ok()
    }
}

#[wasm_bindgen]
impl Engine {
    /// An engine with the shipped schedules.
    pub fn shipped() -> Self {
        Self { catalogue: Catalogue::shipped(), tape: Tape::default() }
    }

    /// Prices a request. The bill is left on the tape without its keys.
    pub fn quote(&mut self, request: &str) -> bool {
        self.answer(
            Request::from_json(request).and_then(|request| gas_tariff::quote(&self.catalogue, &request)),
            false,
        )
    }

    /// Lists every network, with its schedules and tariffs.
    pub fn networks(&mut self) -> bool {
        self.answer(Ok(self.catalogue.listing()), true)
    }

    /// Loads a tariff file.
    pub fn load(&mut self, schedule: &str) -> bool {
        let loaded = self.catalogue.load_json(schedule);
        self.answer(loaded.map(|()| true), true)
    }

    /// The address of the tape's steps.
    pub fn steps(&self) -> *const u32 {
        self.tape.steps.as_ptr()
    }

    /// The address of the tape's text.
    pub fn text(&self) -> *const u8 {
        self.tape.text.as_ptr()
    }

    /// The length of that text in bytes.
    pub fn length(&self) -> usize {
        self.tape.text.len()
    }
}

fn main() {}
