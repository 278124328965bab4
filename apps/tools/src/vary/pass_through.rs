//! Works out a pass-through.

use super::{Variation, outcome};
use crate::card;
use gas_tariff::Error;
use gas_tariff::document::recovery_section;
use gas_tariff::escalation::pass_through::{Claim, Recovery};
use gas_tariff_web::controls::{Control, button, group, paragraph};
use leptos::prelude::*;

impl Variation {
    pub(super) fn pass_through(self) -> AnyView {
        let texts: [RwSignal<String>; Claim::FIGURES.len()] = Default::default();
        let recovery = move || -> Result<Recovery, Error> {
            Claim::parse(&texts.map(|text| text.get()))?
                .work_out(&self.base.read_value().network, self.on_record.read_value().year())
        };
        let adopt = move || {
            if let Ok(recovery) = untrack(recovery) {
                self.loadings[0].set(recovery.per_gj.to_string());
                self.loadings[1]
                    .set(recovery.per_gj_mhq_day.map(|rate| rate.to_string()).unwrap_or_default());
                gas_tariff_web::browser::focus("loading-gas");
            }
        };
        let result = move || {
            let adoptable = recovery()
                .is_ok()
                .then(|| group("actions", vec![button("Add these loadings to the variation", false, adopt)]));
            texts
                .iter()
                .any(|text| !text.read().is_empty())
                .then(|| (outcome(recovery().map(|recovery| recovery.section())), adoptable))
        };
        let boxes = Claim::FIGURES
            .iter()
            .zip(texts)
            .map(|((name, label), text)| Control::of(*name, label, text).text())
            .collect();
        let about = paragraph(
            "hint",
            "Each year settles the year two years back. Dollars exclude GST, and a figure can be a sum such as 328,070 + 718,843.",
        );
        let title = format!("Work out a pass-through for {}", self.on_record.read_value().year());
        card(
            &title,
            vec![
                about,
                group("pair", boxes),
                view! { <div class="stack" role="status" id="recovery">{result}</div> }.into_any(),
            ],
        )
    }
}
