//! Works out a pass-through.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Card, TextBox, When};
use gas_tariff_app_web::site::has_network;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::Number;
use gas_tariff_report::Section;
use gas_tariff_tools::variation::NETWORK;
use gas_tariff_tools::variation::pass_through::{
    ACTUAL_COST, COST, DEMAND_MDQ, DEMAND_MHQ, DEMAND_TJ, PASS_THROUGH, RECOVERED, REVENUE, TOTAL_TJ, YEAR,
};
use gas_tariff_tools::{Given, Input};
use leptos::prelude::*;

use super::{SectionOrError, Variation, text};

const SAMPLE_IS_FOR: &str = "allgas 2014-15";

#[component]
pub(super) fn PassThroughCard(variation: Variation) -> impl IntoView {
    let year = variation.year;
    let has_mhq = variation.base.read_value().tariffs.iter().any(|tariff| tariff.charges_on(ChargedOn::Mhq));
    let capacity = if has_mhq { &DEMAND_MHQ } else { &DEMAND_MDQ };
    let figures = [&COST, &RECOVERED, &ACTUAL_COST, &TOTAL_TJ, &DEMAND_TJ, capacity, &REVENUE]
        .map(|input| (input, variation.input::<String>(input.name)));
    // Its working, and its loadings on gas, MHQ and MDQ.
    let recovery = Memo::new(move |_| -> Result<(Section, [Option<Number>; 3]), Error> {
        let mut given = Given::default();
        given.set(NETWORK.name, &*variation.base.read_value().network).set(YEAR.name, year.to_string());
        figures.iter().for_each(|(input, text)| given.values.set(input.name, text.get()));
        let mut outcome = variation.work.run_now(&PASS_THROUGH, &given)?;
        let worked = outcome.detail;
        let loadings = [Some(worked.per_gj), worked.per_gj_mhq_day, worked.per_gj_mdq_month];
        Ok((outcome.document.sections.swap_remove(0), loadings))
    });
    let adopt = move || {
        if let Ok((_, rates)) = recovery.get_untracked() {
            for (shown, rate) in [variation.on_gas, variation.on_mhq, variation.on_mdq].iter().zip(rates) {
                shown.set(text(rate));
            }
            variation.is_late.set(false);
            focus("loading-gas");
        }
    };
    let with_samples = move || figures.into_iter().filter(|(input, _)| !input.sample.is_empty());
    let is_sample = move || with_samples().all(|(input, text)| *text.read() == input.sample);
    let suits_sample = format!("{} {year}", variation.base.read_value().network) == SAMPLE_IS_FOR;
    let is_misplaced = move || is_sample() && !suits_sample;
    let try_sample = move || with_samples().for_each(|(input, text)| text.set(input.sample.into()));
    let figure_box = |(input, value): (&'static Input, RwSignal<String>)| {
        view! { <TextBox id=input.name label=input.label value /> }
    };
    view! {
        <Card title=format!("Work out a pass-through for {year}")>
            <p class="hint">
                "Each year's pass-through corrects for the costs of two years earlier. Enter dollars \
                 excluding GST. You can enter a sum, such as 328,070 + 718,843."
            </p>
            <div class="pair">{figures.into_iter().map(figure_box).collect_view()}</div>
            <When is=has_mhq && has_network("allgas")>
                <div class="actions">
                    <Button quiet=true on_click=try_sample>"Try Allgas's carbon figures of 2014"</Button>
                </div>
            </When>
            <div class="stack" role="status" id="recovery">
                <When is=move || figures.iter().any(|(_, text)| !text.read().is_empty())>
                    {move || view! { <SectionOrError result=recovery.get().map(|(section, _)| section) /> }}
                </When>
                <When is=is_misplaced>
                    <p class="hint">"This is an example. Its loadings belong to Allgas's 2014-15 rates."</p>
                </When>
                <When is=move || recovery.read().is_ok() && !is_misplaced()>
                    <div class="actions">
                        <Button on_click=adopt>"Add these loadings to the variation"</Button>
                    </div>
                </When>
            </div>
        </Card>
    }
}
