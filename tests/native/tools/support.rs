//! Stands in for a page and its browser.

use std::io::Cursor;

use gas_tariff_table::source::ReadSeek;
use gas_tariff_tools::worker::{Browser, Download, Findings, Session, Task};
use gas_tariff_tools::{FileToRead, Given, Value};
use serde_json::{from_str, to_string};

pub use crate::support::*;

struct Files(Vec<Vec<u8>>);

impl Browser for Files {
    fn size(&self, file: usize) -> u64 {
        self.0[file].len() as u64
    }

    fn open(&self, file: usize) -> Box<dyn ReadSeek + '_> {
        Box::new(Cursor::new(&self.0[file]))
    }

    fn progress(&self, _: u32) {}
}

/// What a page would send to its worker.
pub struct Page {
    pub task: Task,
    files: Files,
}

/// What came back, and the session that has the downloads.
pub struct Worked {
    pub findings: Findings,
    session: Session,
}

impl Page {
    /// `values` and `request` are written as `name=value name=value`.
    pub fn new(tool: &str, values: &str, request: &str) -> Self {
        let mut given = Given { request: fields(request), ..Given::default() };
        for (name, value) in values.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            given.set(name, value);
        }
        let now = chrono::Local::now().date_naive();
        let task = Task { tool: tool.into(), given, today: date(&now.to_string()), ..Task::default() };
        Self { task, files: Files(Vec::new()) }
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.task.given.set(name, value);
        self
    }

    pub fn file(mut self, input: &str, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        let choices = Default::default();
        self.task.files.push(FileToRead { input: input.into(), names: vec![name.into()], choices });
        self.files.0.push(bytes.into());
        self
    }

    /// Adds a file of `tests/data`.
    pub fn data(self, input: &str, name: &str) -> Self {
        self.file(input, name, std::fs::read(data(name)).unwrap())
    }

    /// The task and the answer both cross as plain data, as they do in a browser.
    pub fn run(&self) -> Worked {
        let mut session = Session::default();
        let findings = session.run(from_str(&to_string(&self.task).unwrap()).unwrap(), &self.files);
        Worked { findings: from_str(&to_string(&findings).unwrap()).unwrap(), session }
    }
}

impl Worked {
    pub fn download(&self, which: Download) -> String {
        let mut bytes = Vec::new();
        let mut keep = |part: &[u8]| {
            bytes.extend_from_slice(part);
            Ok(())
        };
        self.session.download(which, &mut keep).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    pub fn error(&self) -> &str {
        &self.findings.error.as_ref().expect("the tool did not stop").message
    }
}
