//! What a site holds: its rates, its sections and so its pages.

use gas_tariff_forms::Statement;
use gas_tariff_forms::overview::typical_home;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, Network, Schedule};
use gas_tariff_pricing::catalogue::{Rates, SiteRates};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_regulation::revenue::RevenueFigures;
use gas_tariff_regulation::terms::Terms;
use gas_tariff_report::schedule_csv;

use crate::pages::{self, Page};
use crate::{Files, Section, menu};

/// A schedule, as the pages show it.
pub(crate) struct Shown {
    pub schedule: Schedule,
    /// The name of its page and its downloads, without an ending.
    pub stem: String,
    /// A typical home's year at its rates, labelled with its year.
    pub home: Option<Statement>,
}

/// A site's contents, without its name or its look.
pub struct Site {
    pub(crate) rates: Rates,
    pub(crate) sections: Vec<Section>,
    /// Earliest first.
    pub(crate) schedules: Vec<Shown>,
    /// The paths of the pages in its menus.
    pub(crate) menu: Vec<&'static str>,
}

impl Site {
    /// # Errors
    /// If one of the tariff files cannot be used.
    pub fn new(rates: &SiteRates, sections: &[Section]) -> Result<Self, Error> {
        let rates = Rates::of(rates.catalogue()?);
        let mut all: Vec<_> = rates.catalogue.entries().iter().map(|entry| entry.schedule.clone()).collect();
        all.sort_by_key(|schedule| schedule.from);
        let mut schedules = Vec::<Shown>::new();
        for schedule in all {
            // A second schedule in one year is told apart by its first day.
            let mut stem = schedule.slug();
            if schedules.iter().any(|earlier| earlier.stem == stem) {
                stem += &format!("-from-{}", schedule.from);
            }
            let mut home = typical_home(&rates, &schedule);
            if let Some(home) = home.as_mut().filter(|home| home.headline.labels.is_empty()) {
                home.headline.labels.push(Label::rates_of(schedule.year()));
            }
            schedules.push(Shown { schedule, stem, home });
        }
        let mut site = Self { rates, sections: sections.into(), schedules, menu: Vec::new() };
        let is_kept = |item: &&menu::Item| site.has(item.section) && site.has_content_for(item.path);
        site.menu = menu::items().filter(is_kept).map(|item| item.path).collect();
        Ok(site)
    }

    /// Some pages would be empty for some networks.
    fn has_content_for(&self, path: &str) -> bool {
        let catalogue = &self.rates.catalogue;
        match path {
            "terms.html" | "arrangements/index.html" => Terms::all(catalogue).next().is_some(),
            "revenue.html" => {
                RevenueFigures::shipped().iter().any(|one| catalogue.network(&one.network).is_ok())
            }
            "changes.html" => self.schedules.len() > catalogue.networks().len(),
            "capacity.html" => {
                let mut tariffs = self.schedules.iter().flat_map(|shown| &shown.schedule.tariffs);
                tariffs.any(|tariff| tariff.charges_on(ChargedOn::Mdq))
            }
            _ => true,
        }
    }

    pub(crate) fn has(&self, section: Section) -> bool {
        self.sections.contains(&section)
    }

    /// Whether the menus have the page at this path.
    pub(crate) fn has_page(&self, path: &str) -> bool {
        self.menu.contains(&path)
    }

    /// A network's schedules, earliest first.
    pub(crate) fn schedules_of(&self, network: &Network) -> Vec<&Shown> {
        self.schedules.iter().filter(|shown| shown.schedule.network == network.id).collect()
    }

    pub(crate) fn pages(&self) -> Vec<Page> {
        pages::all(self)
    }

    /// The files that its pages offer.
    pub fn downloads(&self) -> Files {
        let mut files = Files::new();
        for Shown { schedule, stem, .. } in self.schedules.iter().filter(|_| self.has(Section::Rates)) {
            files.insert(format!("tariffs/{stem}.csv"), schedule_csv(schedule).into());
            files.insert(format!("tariffs/{stem}.json"), schedule.to_json().into());
        }
        if self.has(Section::Developers) {
            files.insert("tariffs/schema.json".into(), Schedule::json_schema().into());
        }
        files
    }

    /// The heading, the sentence under it and the HTML that follows, of the page at a path.
    pub fn content(&self, path: &str) -> Option<[String; 3]> {
        let page = self.pages().into_iter().find(|page| page.path == path)?;
        Some([page.heading, page.lead, page.body.into_string()])
    }
}
