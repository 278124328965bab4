use std::fs;

use gas_tariff_site::{Built, Files, Folder, Message, Options, build};

pub use crate::support::*;

pub const THIS_YEAR: &str = "rates/example-gas-2026-27.toml";
pub const LAST_YEAR: &str = "rates/example-gas-2025-26.toml";

/// A host's folder.
#[derive(Clone)]
pub struct Host(pub Files);

impl Folder for Host {
    fn read(&self, path: &str, _: usize) -> Result<Vec<u8>, String> {
        self.0.get(path).cloned().ok_or("it is not there".into())
    }

    fn rates(&self) -> Vec<String> {
        self.0.keys().filter_map(|path| path.strip_prefix("rates/")).map(String::from).collect()
    }
}

fn in_repository(path: &str) -> Vec<u8> {
    fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn kit() -> Files {
    let scripts = [
        ("assets/site.js", "{{site.wasm}} {{lent-tools.js}} SITE_SETUP"),
        ("assets/tools.js", "{{tools.wasm}} {{worker.js}} {{notice.js}}"),
        ("sw.js", "OFFLINE_SETUP"),
    ];
    let empty = "assets/site.wasm assets/tools.wasm assets/lent-tools.js assets/worker.js assets/notice.js \
        assets/retail.js assets/retailers.js assets/static.js assets/old-browser.js assets/site.css \
        icons/icon.svg icons/icon-192.png icons/icon-512.png embed/gas-tariff.js embed/retail.js \
        plans/index.json";
    let texts = empty.split_whitespace().map(|path| (path, "")).chain(scripts);
    let plans = ("examples/plans.json".into(), in_repository("tariffs/examples/plans.json"));
    texts.map(|(path, text)| (path.into(), text.into())).chain([plans]).collect()
}

impl Host {
    pub fn example() -> Self {
        let file = |path: &str| (path.to_owned(), in_repository(&format!("examples/example-gas/{path}")));
        Self(["site.toml", "logo.svg", THIS_YEAR, LAST_YEAR].map(file).into())
    }

    /// A folder with only these settings.
    pub fn of(settings: &str) -> Self {
        Self(Files::new()).with("site.toml", format!("format = 1\n{settings}"))
    }

    pub fn with(mut self, path: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.0.insert(path.into(), contents.into());
        self
    }

    pub fn text(&self, path: &str) -> String {
        String::from_utf8(self.0[path].clone()).unwrap()
    }

    pub fn edited(self, path: &str, from: &str, to: &str) -> Self {
        let text = self.text(path);
        assert_says(&text, from);
        self.with(path, text.replacen(from, to, 1))
    }

    pub fn build_on(&self, today: &str) -> Result<Built, Vec<Message>> {
        build(self, &kit(), &Options { today: date(today), ..Options::default() })
    }

    pub fn site(&self) -> Files {
        self.build_on("2026-12-01").unwrap().files
    }

    /// Its errors, or else its warnings, one to a line.
    pub fn messages_on(&self, today: &str) -> String {
        let (kind, messages) = match self.build_on(today) {
            Ok(built) => ("warning", built.warnings),
            Err(errors) => ("error", errors),
        };
        messages.iter().map(|message| format!("{kind}: {message}\n")).collect()
    }
}

/// The text of the file whose path starts like this.
pub fn file<'a>(site: &'a Files, start: &str) -> &'a str {
    let (_, bytes) = site.iter().find(|(path, _)| path.starts_with(start)).expect(start);
    std::str::from_utf8(bytes).unwrap()
}

pub fn style_sheet(site: &Files) -> &str {
    file(site, site.keys().find(|path| path.ends_with(".css")).unwrap())
}
