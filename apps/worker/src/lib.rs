//! The Web Worker that reads the tools page's files. [`Command`] describes its messages.

mod browser;

use browser::Browser;
use gas_tariff_report::csv_text::BYTE_ORDER_MARK;
use gas_tariff_tools::worker::{Browser as _, Command, Download, PageError, Session};
use js_sys::{Array, Uint8Array};
use serde::Serialize;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

/// Answers the page's commands, and keeps the rows of the last run.
#[wasm_bindgen]
#[derive(Default)]
pub struct FileWorker {
    session: Session,
}

#[wasm_bindgen]
impl FileWorker {
    /// With no rows yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Answers a [`Command`].
    pub fn answer(&mut self, command: JsValue, browser: &Browser) -> Result<JsValue, JsError> {
        let to_js = Serializer::json_compatible();
        let answer = match from_value(command)? {
            Command::Run(task) => {
                if let Some(last) =
                    task.files.iter().map(|file| file.names.len()).sum::<usize>().checked_sub(1)
                {
                    grow_memory(browser.size(last));
                }
                self.session.run(*task, browser).serialize(&to_js)
            }
            Command::Recognise { files } => Session::recognise(files, browser).serialize(&to_js),
            Command::Page { query, start } => self.session.page(&query, start).serialize(&to_js),
            Command::Working { position } => self.session.working(position).serialize(&to_js),
            Command::Workbook { title, document } => {
                self.session.make_workbook(&title, &document).err().map(PageError::from).serialize(&to_js)
            }
        };
        Ok(answer?)
    }

    /// The parts of the file that a [`Download`] names.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>[]")]
    pub fn download(&self, which: JsValue) -> Result<Array, JsError> {
        let parts = Array::new();
        let mut is_ascii = true;
        let which = from_value(which)?;
        self.session.download(which, &mut |csv| {
            is_ascii &= csv.is_ascii();
            parts.push(&Uint8Array::from(csv));
            Ok(())
        })?;
        if !is_ascii && which != Download::Workbook {
            parts.unshift(&Uint8Array::from(BYTE_ORDER_MARK.as_bytes()));
        }
        Ok(parts)
    }
}

/// Each growth of wasm memory makes the browser collect garbage, so it grows once, by about the rows' size.
fn grow_memory(file_bytes: u64) {
    let mut room = Vec::<u8>::new();
    // If there is not that much, memory grows as it is needed.
    let _ = room.try_reserve(file_bytes.min(100 << 20) as usize * 2);
    drop(std::hint::black_box(room));
}
