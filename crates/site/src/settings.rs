//! `site.toml`. Its keys are read one by one, so that every error names its key and all are reported.

use gas_tariff_model::encoding::text_of;
use gas_tariff_model::tariff::MAX_FILE_BYTES;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::{is_web_address, quoted};
use toml::{Table, Value};

use crate::colour::Colour;
use crate::image::Image;
use crate::{Folder, Message};

pub(crate) const SETTINGS: &str = "site.toml";
const FORMAT: i64 = 1;
const MOST_CHARACTERS: usize = 2000;

/// A part of the site that a host can leave out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// The calculator, and its comparisons.
    Calculator,
    /// The tables of rates, and what changed between them.
    Rates,
    /// The ancillary fees.
    Fees,
    /// The glossary.
    Help,
    /// The check of a retail bill, and retail plans.
    Retail,
    /// The tools for files, invoices, notices and terms.
    Business,
    /// The widget, its builder and the engine.
    Developers,
}

impl Section {
    /// Every section.
    pub const ALL: [Self; 7] = [
        Self::Calculator,
        Self::Rates,
        Self::Fees,
        Self::Help,
        Self::Retail,
        Self::Business,
        Self::Developers,
    ];

    /// Its name in `site.toml`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Calculator => "calculator",
            Self::Rates => "rates",
            Self::Fees => "fees",
            Self::Help => "help",
            Self::Retail => "retail",
            Self::Business => "business",
            Self::Developers => "developers",
        }
    }

    /// The section with a name, or why there is none.
    pub fn named(word: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|section| names::same(section.word(), word)).ok_or_else(|| {
            format!("{} is not a section. {}", quoted(word), names::choices(word, &Self::ALL.map(Self::word)))
        })
    }
}

pub(crate) struct Settings {
    pub name: Option<String>,
    /// It ends in a slash.
    pub url: Option<String>,
    pub logo: Option<Image>,
    /// What is behind the logo, if it does not stand straight on the header.
    pub logo_background: Option<Colour>,
    pub icon: Option<Image>,
    pub accent: Option<Colour>,
    pub dark_accent: Option<Colour>,
    pub header: Option<Colour>,
    /// As the host wrote them. There are none if the site has every network.
    pub networks: Vec<String>,
    pub sections: Vec<Section>,
    pub contact: Option<String>,
    pub disclaimer: Option<String>,
}

struct Reader {
    /// The keys that have not been read yet.
    table: Table,
    known: Vec<&'static str>,
    errors: Vec<Message>,
}

impl Reader {
    fn value<T>(&mut self, key: &'static str, read: impl FnOnce(Value) -> Result<T, String>) -> Option<T> {
        self.known.push(key);
        read(self.table.remove(key)?).map_err(|why| self.errors.push(Message::setting(key, why))).ok()
    }

    /// Blank text is the same as none.
    fn text<T>(&mut self, key: &'static str, read: impl FnOnce(&str) -> Result<T, String>) -> Option<T> {
        let read = |value: Value| match value.as_str().map(str::trim) {
            None => Err(format!("this must be text. Put it in quotes, as in {key} = \"…\".")),
            Some("") => Ok(None),
            Some(text) if text.chars().count() > MOST_CHARACTERS => {
                Err(format!("it is longer than the limit of {MOST_CHARACTERS} characters. Shorten it."))
            }
            Some(text) => read(text).map(Some),
        };
        self.value(key, read).flatten()
    }

    fn list<T>(
        &mut self,
        key: &'static str,
        example: &str,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Option<Vec<T>> {
        let not_a_list = || format!("this must be a list of names in quotes, as in {key} = [\"{example}\"].");
        self.value(key, |value| match value.as_array().ok_or_else(not_a_list)?.as_slice() {
            [] => Err("the list is empty. Name at least one, or remove the line to have them all.".into()),
            items => items.iter().map(|item| read(item.as_str().ok_or_else(not_a_list)?.trim())).collect(),
        })
    }
}

/// A site's address, ending in a slash.
fn address(url: &str) -> Result<String, String> {
    if !is_web_address(url) || url.contains([' ', '?', '#', '"', '<', '>']) {
        let fix = "Write it in full, as in https://example.com/tariffs/.";
        return Err(format!("{} is not the address of a site. {fix}", quoted(url)));
    }
    Ok(format!("{}/", url.trim_end_matches("index.html").trim_end_matches('/')))
}

fn table_of(folder: &dyn Folder) -> Result<Table, String> {
    let bytes = folder.read(SETTINGS, MAX_FILE_BYTES).map_err(|why| {
        format!("{why}. Name the folder that has it, or make one with gas-tariff-site init.")
    })?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err("it is larger than the limit of 1 MB. Keep only settings in it.".into());
    }
    let text = text_of(&bytes);
    let mut table = text.parse::<Table>().map_err(|error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let at = before.filter(|&byte| byte == b'\n').count();
        format!(
            "line {}, {}: {}. Write each key once, with text in straight quotes, as in \
             name = \"Example Gas\". In a path, use / and not \\.",
            at + 1,
            quoted(text.lines().nth(at).unwrap_or_default().trim()),
            error.message()
        )
    })?;
    match table.remove("format") {
        Some(Value::Integer(FORMAT)) => Ok(table),
        Some(Value::Integer(other)) => Err(format!(
            "format: version {other} is unknown. Update gas-tariff-site, or write format = {FORMAT}."
        )),
        _ => Err(format!("format: the file must state its version. Write format = {FORMAT} at the top.")),
    }
}

impl Settings {
    /// `url` overrides the file's.
    pub(crate) fn read(folder: &dyn Folder, url: Option<&str>) -> Result<Self, Vec<Message>> {
        let table = table_of(folder).map_err(|why| vec![Message::new(SETTINGS, why)])?;
        let mut file = Reader { table, known: vec!["format"], errors: Vec::new() };
        let words = |text: &str| Ok(text.to_owned());
        let backing = |text: &str| if text == "none" { Ok(None) } else { Colour::parse(text).map(Some) };
        let mut settings = Self {
            name: file.text("name", words),
            url: file.text("url", address),
            logo: file.text("logo", |path| Image::read(folder, path)),
            logo_background: file.text("logo_background", backing).unwrap_or(Some(Colour::WHITE)),
            icon: file.text("icon", |path| Image::read(folder, path)),
            accent: file.text("accent", Colour::parse),
            dark_accent: file.text("dark_accent", Colour::parse),
            header: file.text("header", Colour::parse),
            networks: file.list("networks", "example-gas", words).unwrap_or_default(),
            sections: file.list("sections", "calculator", Section::named).unwrap_or(Section::ALL.into()),
            contact: file.text("contact", words),
            disclaimer: file.text("disclaimer", words),
        };
        let Reader { table, known, mut errors } = file;
        for key in table.keys() {
            let choices = names::choices(key, &known);
            errors.push(Message::new(SETTINGS, format!("{} is not a setting. {choices}", quoted(key))));
        }
        match url.map(address) {
            Some(Ok(url)) => settings.url = Some(url),
            Some(Err(why)) => errors.push(Message::setting("url, as given by --url", why)),
            None => {}
        }
        if errors.is_empty() { Ok(settings) } else { Err(errors) }
    }
}
