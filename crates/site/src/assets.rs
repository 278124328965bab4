//! Takes from the kit the scripts, styles and wasm that a site's pages lead to, and no others.
//!
//! `scripts/bundle.js` makes the kit. Its scripts name other assets as `{{site.wasm}}`, and have
//! `SITE_SETUP` where they need to know about the site.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use gas_tariff_retail::{Plan, read_plans};
use serde_json::{Value, json};

use crate::own_rates::OwnRates;
use crate::{Files, Section, Site};

const SETUP: &str = "SITE_SETUP";
const EXAMPLE_PLANS: &str = "examples/plans.json";

pub(crate) fn digest(contents: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Whether each example plan is for one of the site's networks.
fn kept_examples(kit: &Files, site: &Site) -> Vec<bool> {
    let plans = read_plans(&String::from_utf8_lossy(&kit[EXAMPLE_PLANS])).expect("the examples are plans");
    let is_here = |(network, _)| site.rates.places.distributor(network).is_some();
    let is_kept = |plan: &Plan| !site.rates.catalogue.is_limited() || plan.network().is_some_and(is_here);
    plans.iter().map(is_kept).collect()
}

pub(crate) struct Assets<'a> {
    kit: &'a Files,
    site: &'a Site,
    /// The JSON that `static/js/setup.js` exports.
    setup: String,
    /// The names of the site's own tariff files.
    rates: Vec<String>,
    theme: String,
    is_preview: bool,
    /// Each asset's path in the site, by its name.
    paths: BTreeMap<String, String>,
    files: Files,
}

impl<'a> Assets<'a> {
    pub(crate) fn new(
        kit: &'a Files,
        site: &'a Site,
        own: &OwnRates,
        theme: String,
        is_preview: bool,
    ) -> Self {
        let files = own.published().map(|(name, json)| json!({ "name": name, "json": json }));
        let setup = json!({
            "networks": own.rates.networks,
            "rates": Vec::from_iter(files),
            "sections": Vec::from_iter(site.sections.iter().map(|section| section.word())),
            "pages": site.menu,
            "hasExamplePlans": kept_examples(kit, site).contains(&true),
            "isPreview": is_preview,
        });
        let rates = own.published().map(|(name, _)| name.clone()).collect();
        let (paths, files) = Default::default();
        let mut assets = Self { kit, site, setup: setup.to_string(), rates, theme, is_preview, paths, files };
        assets.add("site.css");
        assets.add("old-browser.js");
        assets
    }

    /// Adds a page's script, and whatever that loads.
    pub(crate) fn add_bundle(&mut self, name: &str) {
        self.add(&format!("{name}.js"));
    }

    /// Adds a file under a name that changes with its contents, so that no cache can mix two builds.
    pub(crate) fn insert(&mut self, name: &str, contents: Vec<u8>) -> String {
        let (stem, extension) = name.rsplit_once('.').expect("each asset's name has an ending");
        let path = format!("assets/{stem}-{}.{extension}", digest(&contents));
        self.paths.insert(name.into(), path.clone());
        self.files.insert(path.clone(), contents);
        path
    }

    /// Adds one of the kit's icons, and returns its path.
    pub(crate) fn add_icon(&mut self, name: &str) -> String {
        let path = format!("icons/{name}");
        self.files.insert(path.clone(), self.kit[&path].clone());
        path
    }

    /// Some scripts can load an asset that only a page of another section would ask for.
    fn is_wanted(&self, name: &str) -> bool {
        match name {
            "worker.js" => self.site.has(Section::Business),
            "notice.js" => self.site.has(Section::Business) || self.is_preview,
            "lent-tools.js" => self.site.has_page("revenue.html"),
            _ => true,
        }
    }

    fn add(&mut self, name: &str) {
        if self.paths.contains_key(name) || !self.is_wanted(name) {
            return;
        }
        let bytes = &self.kit[&format!("assets/{name}")];
        let contents = match name.rsplit('.').next() {
            Some("js") => self.script(bytes).into(),
            Some("css") => [bytes, self.theme.as_bytes()].concat(),
            _ => bytes.clone(),
        };
        self.insert(name, contents);
    }

    fn script(&mut self, bytes: &[u8]) -> String {
        let mut script = String::from_utf8_lossy(bytes).into_owned();
        for name in self.kit.keys().filter_map(|path| path.strip_prefix("assets/")) {
            let placeholder = format!("{{{{{name}}}}}");
            if script.contains(&placeholder) {
                self.add(name);
                let path = self.path(name).unwrap_or_default();
                script = script.replace(&placeholder, path.trim_start_matches("assets/"));
            }
        }
        // The host's text goes in last, so that none of it is taken for a placeholder.
        script.replace(SETUP, &self.setup)
    }

    /// Where the asset with a name is, if the site has it.
    pub(crate) fn path(&self, name: &str) -> Option<&str> {
        self.paths.get(name).map(String::as_str)
    }

    /// The assets, and the files that keep their names because other sites link to them.
    pub(crate) fn files(&self) -> Files {
        let mut files = self.files.clone();
        let [has_retail, has_embed] = [Section::Retail, Section::Developers].map(|one| self.site.has(one));
        for (path, bytes) in self.kit {
            let contents = match path.split_once('/') {
                Some(("embed", name)) if !has_embed || name.starts_with("retail.") && !has_retail => continue,
                Some(("embed", name)) if name.ends_with(".js") => {
                    String::from_utf8_lossy(bytes).replace(SETUP, &self.setup).into()
                }
                Some(("embed", _)) => bytes.clone(),
                Some(("plans", _)) if has_retail => bytes.clone(),
                _ if path == EXAMPLE_PLANS && has_retail => self.example_plans(),
                _ => continue,
            };
            files.insert(path.clone(), contents);
        }
        files
    }

    /// The file of example plans, without those of networks that the site has left out.
    fn example_plans(&self) -> Vec<u8> {
        let mut file: Value =
            serde_json::from_slice(&self.kit[EXAMPLE_PLANS]).expect("the examples are JSON");
        let mut is_kept = kept_examples(self.kit, self.site).into_iter();
        file["plans"].as_array_mut().expect("they are a list").retain(|_| is_kept.next() == Some(true));
        format!("{file:#}\n").into()
    }

    /// The script that keeps `files` for offline use. A preview has none, so that it is never out of date.
    pub(crate) fn service_worker(&self, files: &Files, build: &str) -> Option<(String, Vec<u8>)> {
        let paths_of =
            |names: [&str; 2]| Vec::from_iter(names.into_iter().filter_map(|name| self.path(name)));
        let (for_notices, for_added) =
            (paths_of(["notice.js", "notice.wasm"]), paths_of(["generator.js", "generator.wasm"]));
        let later = [&for_notices[..], &for_added].concat();
        let is_cached = |path: &&String| match path.split('/').next() {
            Some("embed") => ["embed/gas-tariff.js", "embed/gas-tariff.wasm"].contains(&path.as_str()),
            Some("rates" | "plans" | "sitemap.xml" | "robots.txt") => false,
            _ => !later.contains(&path.as_str()),
        };
        let offline = json!({
            "build": build,
            "files": Vec::from_iter(files.keys().filter(is_cached)),
            "later": later,
            "rates": self.rates,
            "forAddedRates": for_added,
        });
        let script =
            String::from_utf8_lossy(&self.kit["sw.js"]).replace("OFFLINE_SETUP", &offline.to_string());
        (!self.is_preview).then(|| ("sw.js".into(), script.into()))
    }
}
