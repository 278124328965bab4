//! The result as JSON. One site's figures are at the top level, and several sites' are under `sites`.

use gas_tariff_model::value::{Money, Number, Period};
use gas_tariff_pricing::diagnostics::{Label, Warning};
use serde::{Serialize, Serializer};

use crate::Analysis;
use crate::classes::ClassCost;
use crate::headroom::{Headroom, MhqOption};
use crate::meter_data::DataProblems;
use crate::portfolio::{Portfolio, SiteResult};

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    body: Body<'a>,
    /// Absent for one site with an MDQ, whose figures include its notes.
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<Vec<String>>,
    labels: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    One(Figures<'a>),
    Several { sites: &'a [SiteResult], mdq_saving_ex_gst: Money, mhq_saving_ex_gst: Money },
}

#[derive(Serialize)]
#[serde(untagged)]
enum Figures<'a> {
    WithMdq(&'a Analysis),
    WithoutMdq {
        #[serde(flatten)]
        period: Period,
        yearly_gj: Number,
        class: Option<&'a str>,
        faults: &'a DataProblems,
        tariff: &'a str,
        classes: &'a [ClassCost],
        headroom_percent: Number,
        headroom: &'a [Headroom],
        mhq_options: &'a [MhqOption],
    },
}

fn figures(analysis: &Analysis) -> Figures<'_> {
    if analysis.has_mdq() {
        return Figures::WithMdq(analysis);
    }
    Figures::WithoutMdq {
        period: analysis.period,
        yearly_gj: analysis.yearly_gj,
        class: analysis.class.as_deref(),
        faults: &analysis.problems,
        tariff: &analysis.tariff,
        classes: &analysis.classes,
        headroom_percent: analysis.headroom_percent,
        headroom: &analysis.headroom,
        mhq_options: &analysis.mhq_options,
    }
}

pub(crate) fn site_figures<S: Serializer>(analysis: &Option<Analysis>, to: S) -> Result<S::Ok, S::Error> {
    analysis.as_ref().map(figures).serialize(to)
}

pub(crate) fn messages<S: Serializer>(warnings: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    Warning::messages(warnings).serialize(serializer)
}

impl Serialize for Portfolio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let headline = self.document.sections.first().and_then(|section| section.headline.as_ref());
        let labels = headline.map_or(Vec::new(), |headline| Label::texts(&headline.labels));
        if let [SiteResult { analysis: Some(analysis), warnings, .. }] = &self.sites[..] {
            let mut analysis = analysis.clone();
            analysis.notes.extend([&self.warnings[..], warnings, &self.file_warnings].concat());
            let notes = (!analysis.has_mdq()).then(|| Warning::messages(&analysis.notes));
            return Json { body: Body::One(figures(&analysis)), notes, labels }.serialize(serializer);
        }
        let body = Body::Several {
            sites: &self.sites,
            mdq_saving_ex_gst: self.mdq_saving(),
            mhq_saving_ex_gst: self.mhq_saving(),
        };
        let notes = Some(Warning::messages(&[&self.warnings[..], &self.file_warnings].concat()));
        Json { body, notes, labels }.serialize(serializer)
    }
}
