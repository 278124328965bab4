//! Runs tools for a page. The page sends a [`Command`] to its Web Worker, which hands it to a [`Session`].

mod browser;
mod protocol;
mod session;

pub use browser::Browser;
pub use protocol::{Command, Download, Findings, PAGE_ROWS, PageError, Recognised, RowRequests, Task};
pub use session::Session;
