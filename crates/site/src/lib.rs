//! Makes a whole static site from a host's settings and tariff files, with the same data that prices bills.
//!
//! It is given what it reads and returns what it makes. It never touches a file or a clock.

mod assets;
mod colour;
mod doubts;
mod frame;
mod image;
mod menu;
mod own_rates;
mod pages;
mod settings;
mod site;
mod sitemap;
mod theme;

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use assets::Assets;
use frame::Frame;
use gas_tariff_model::value::Date;
use own_rates::OwnRates;
pub use settings::Section;
use settings::{SETTINGS, Settings};
pub use site::Site;

/// Files by their paths, which are relative and have forward slashes.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The host's folder, which holds `site.toml`.
pub trait Folder {
    /// A file's bytes, up to one more than `most`. An error is a reason, as in "it is not there".
    fn read(&self, path: &str, most: usize) -> Result<Vec<u8>, String>;

    /// The name of everything in `rates/`.
    fn rates(&self) -> Vec<String>;
}

/// How a site is built, beyond what its folder says.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// It decides the warnings, and never the site.
    pub today: Date,
    /// The site's address, in place of the one in `site.toml`.
    pub url: Option<String>,
    /// Whether the site is only for its host to look at. It then has the importer, and is never cached.
    pub is_preview: bool,
}

/// An error or a warning about one of the host's files.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Message {
    /// The file's path in the host's folder.
    pub file: String,
    /// The key or the line, what is wrong there, and the fix.
    pub text: String,
}

impl Message {
    fn new(file: &str, text: impl Display) -> Self {
        Self { file: file.into(), text: text.to_string() }
    }

    /// A message about a key of `site.toml`.
    fn setting(key: &str, text: impl Display) -> Self {
        Self::new(SETTINGS, format!("{key}: {text}"))
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.text)
    }
}

/// A finished site.
#[derive(Debug)]
pub struct Built {
    /// All of it.
    pub files: Files,
    /// What the host should look at.
    pub warnings: Vec<Message>,
}

/// Builds the site in `folder`. `kit` has the scripts, styles and wasm that every site is made from.
///
/// # Errors
/// What is wrong with the settings or, if nothing is, with the tariff files.
pub fn build(folder: &dyn Folder, kit: &Files, options: &Options) -> Result<Built, Vec<Message>> {
    let settings = Settings::read(folder, options.url.as_deref())?;
    let own = OwnRates::read(folder, &settings.networks)?;
    let site = Site::new(&own.rates, &settings.sections).expect("each file has been checked");
    let (theme, mut warnings) = theme::style_sheet(&settings);
    warnings.extend(doubts::warnings(&own, &site, options.today));

    let mut pages = site.pages();
    let mut files = site.downloads();
    files.extend(own.files());
    match &settings.url {
        Some(url) => files.extend(sitemap::files(url, &pages)),
        None if options.is_preview => {}
        None => warnings.push(Message::setting(
            "url",
            "the site has no address, so it has no sitemap. Add url = \"https://example.com/tariffs/\".",
        )),
    }
    if options.is_preview {
        pages.retain(|page| page.path != pages::IMPORTER);
        pages.push(pages::importer());
    }
    let mut assets = Assets::new(kit, &site, &own, theme, options.is_preview);
    let frame = Frame::new(&site, &settings, &mut assets, options.is_preview);
    pages.iter().for_each(|page| assets.add_bundle(page.bundle));
    let draw = |build: &str| {
        let drawn = pages.iter().map(|page| (page.path.clone(), frame.around(page, &assets, build)));
        Vec::from_iter(drawn.chain(frame.front_door(build)))
    };
    files.extend(assets.files());
    files.insert("manifest.webmanifest".into(), frame.manifest().into());

    // Each page names its build, so that the offline cache never mixes two.
    let build = assets::digest(&(&files, draw("")));
    for (path, html) in draw(&build) {
        if files.insert(path.clone(), html.into()).is_some() {
            let fix = "Give one of the networks another network_name.";
            return Err(vec![Message::new("rates", format!("two pages would be at {path}. {fix}"))]);
        }
    }
    files.extend(assets.service_worker(&files, &build));
    Ok(Built { files, warnings })
}
