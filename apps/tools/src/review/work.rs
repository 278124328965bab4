//! A notice and all that the user has said about it. The review is worked out from these at each change.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::site::is_preview;
use gas_tariff_model::tariff::{GstBasis, Schedule};
use gas_tariff_model::value::{Date, DateOrder, parse_date};
use gas_tariff_notice::draft::DraftDescription;
use gas_tariff_notice::{Answer, Import, Key, Notice, Review, Spot, Topic};
use gas_tariff_pricing::catalogue::{Entry, Rates};
use serde::{Deserialize, Serialize};

use crate::schedules::{NO_BASE, menu_item};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct NoticeWork {
    /// The file's name.
    pub name: String,
    pub notice: Notice,
    /// Empty until the user has confirmed it.
    pub network: String,
    /// The guide's value in the menu. Any value that is not one of the network's stands for its newest.
    pub guide: String,
    pub from: String,
    pub to: String,
    pub gst: Option<GstBasis>,
    /// Empty for the one that the notice suggests.
    pub status: String,
    /// The answers that each click gave, so that a click can be undone.
    pub steps: Vec<Vec<Answer>>,
    /// What the user has said about the network. Until they say anything, the guide's description stands.
    #[serde(default)]
    pub description: Option<DraftDescription>,
    /// The notice's title. Empty for one that says only where the rates came from.
    #[serde(default)]
    pub title: String,
}

pub fn typed_date(text: &str) -> Result<Option<Date>, String> {
    let date = (!text.trim().is_empty()).then(|| parse_date(text, DateOrder::DayFirst));
    date.transpose().map_err(|why| why.explain(text))
}

impl NoticeWork {
    pub fn new(name: &str, notice: Notice, network: &str, guide: String) -> Self {
        let (from, to, status, gst, steps, description, title) = Default::default();
        Self {
            name: name.into(),
            notice,
            network: network.into(),
            guide,
            from,
            to,
            gst,
            status,
            steps,
            description,
            title,
        }
    }

    /// The id that the network's other schedules have, if it has any.
    fn network_id(&self, rates: &Rates) -> Option<String> {
        let network = match rates.places.distributor(&self.network) {
            Some(distributor) => rates.network_of(distributor),
            None => rates.catalogue.network(&self.network).ok(),
        };
        network.map(|network| network.id.clone())
    }

    /// The network's schedules, the newest first.
    pub fn guides<'r>(&self, rates: &'r Rates) -> Vec<&'r Entry> {
        let id = self.network_id(rates);
        let entries = rates.catalogue.entries().iter();
        let mut own: Vec<_> = entries.filter(|entry| Some(&entry.schedule.network) == id.as_ref()).collect();
        own.sort_by_key(|entry| std::cmp::Reverse(entry.schedule.to));
        own
    }

    pub fn guide<'r>(&self, rates: &'r Rates) -> Option<&'r Entry> {
        let all = self.guides(rates);
        let chosen = all.iter().find(|entry| menu_item(entry).value == self.guide);
        chosen.or(all.first()).copied().filter(|_| self.guide != NO_BASE)
    }

    pub fn review(&self, rates: &Rates) -> Result<Review, String> {
        let mut import = Import::new(self.network_id(rates).unwrap_or(self.network.clone()), today());
        import.guide = self.guide(rates).map(|entry| entry.schedule.clone());
        import.title = match self.title.trim() {
            // A host publishes the title, and the name of their file is no business of a visitor's.
            "" if is_preview() => "The distributor's notice of rates".into(),
            "" => format!("Imported from {}", self.name),
            title => title.into(),
        };
        [import.from, import.to] = [&self.from, &self.to].map(|text| typed_date(text).ok().flatten());
        (import.gst, import.answers) = (self.gst, self.steps.concat());
        // A status chosen from the menu replaces the draft's, so there is no need to ask for one.
        let chosen = Answer::new(Spot::default(), Key::Accept, Topic::Proposed.word()).ok();
        import.answers.extend(chosen.filter(|_| !self.status.is_empty()));
        let mut review = self.notice.review(rates, &import).map_err(|error| error.to_string())?;
        for draft in [&mut review.draft].into_iter().chain(&mut review.other_years) {
            if !self.status.is_empty() {
                draft.status.clone_from(&self.status);
            }
            if is_preview() {
                draft.tariffs.iter_mut().for_each(|tariff| tariff.clause.clear());
            }
            if let Some(description) = &self.description {
                draft.description.clone_from(description);
            }
        }
        Ok(review)
    }

    /// The schedule of each year, once nothing is left to settle.
    pub fn schedules(&self, review: &Review, rates: &Rates) -> Option<Vec<Schedule>> {
        let is_settled = review.is_clean() && typed_date(&self.from).and(typed_date(&self.to)).is_ok();
        let mut all = review.drafts().map(|draft| draft.schedule().ok()).collect::<Option<Vec<_>>>()?;
        all.iter_mut().for_each(|schedule| rates.name_distributor(schedule));
        is_settled.then_some(all)
    }
}
