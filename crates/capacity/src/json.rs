//! The result as JSON. One site's figures are at the top level, and several sites' are under `sites`.

use gas_tariff_model::value::Money;
use gas_tariff_pricing::diagnostics::{Label, Warning};
use gas_tariff_table::Question;
use serde::{Serialize, Serializer};

use crate::Analysis;
use crate::portfolio::{Portfolio, SiteResult};

#[derive(Serialize)]
struct Json<'a, Q> {
    #[serde(flatten)]
    body: Body<'a>,
    labels: Vec<String>,
    complete: bool,
    questions: Vec<Q>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    One(Box<Analysis>),
    Several {
        sites: &'a [SiteResult],
        mdq_saving_ex_gst: Money,
        mhq_saving_ex_gst: Money,
        notes: Vec<String>,
    },
}

pub(crate) fn messages<S: Serializer>(warnings: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    Warning::messages(warnings).serialize(serializer)
}

impl Serialize for Portfolio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let body = if let [SiteResult { analysis: Some(analysis), warnings, .. }] = &self.sites[..] {
            let mut analysis = Box::new(analysis.clone());
            analysis.notes.extend([&self.warnings[..], warnings, &self.file_warnings].concat());
            Body::One(analysis)
        } else {
            Body::Several {
                sites: &self.sites,
                mdq_saving_ex_gst: self.mdq_saving(),
                mhq_saving_ex_gst: self.mhq_saving(),
                notes: Warning::messages(&[&self.warnings[..], &self.file_warnings].concat()),
            }
        };
        let headline = self.document.sections.first().and_then(|section| section.headline.as_ref());
        let labels = headline.map_or(Vec::new(), |headline| Label::texts(&headline.labels));
        let questions = self.questions.iter().map(Question::for_json).collect();
        Json { body, labels, complete: self.is_complete(), questions }.serialize(serializer)
    }
}
