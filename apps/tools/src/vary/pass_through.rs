//! Works out a pass-through.

use leptos::prelude::*;

use super::{SectionOrError, Variation, text};
use gas_tariff::Error;
use gas_tariff::controls::Claim;
use gas_tariff::document::Section;
use gas_tariff::subject::Setting;
use gas_tariff::tariff::ChargedOn;
use gas_tariff::value::Number;
use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Button, Card, TextBox, When};

/// The carbon pass-through in the Allgas Notification of Annual Tariff Increase, 14 April 2014.
const SAMPLE: [&str; 6] = ["1,163,081", "1,046,913", "1,026,489", "10,215", "7,015", "2,743"];
const SAMPLE_IS_FOR: &str = "allgas 2014-15";

#[component]
pub(super) fn PassThroughCard(variation: Variation) -> impl IntoView {
    let year = variation.on_record.read_value().year();
    let figures: [RwSignal<String>; Claim::SETTINGS.len()] = Default::default();
    let total_mdq = RwSignal::new(String::new());
    Claim::SETTINGS.iter().zip(figures).for_each(|((setting, _), text)| variation.keep(setting.name(), text));
    variation.keep(Setting::DemandMdq.name(), total_mdq);
    let has_mhq = variation.base.read_value().tariffs.iter().any(|tariff| tariff.charges_on(ChargedOn::Mhq));
    // Its working, and its loadings on gas, MHQ and MDQ.
    let recovery = move || -> Result<(Section, [Option<Number>; 3]), Error> {
        let mut claim = Claim::default();
        for (&(setting, _), figure) in Claim::SETTINGS.iter().zip(figures) {
            claim.read(setting, &figure.read())?;
        }
        let (catalogue, network) = (&variation.work.rates().catalogue, &variation.base.read_value().network);
        let (mut section, loadings) = if has_mhq || claim.demand_tj.is_zero() {
            let worked = claim.recovery(catalogue, network, year)?;
            (worked.section(), [Some(worked.per_gj), worked.per_gj_mhq_day, None])
        } else {
            let worked = claim.recovery_on_mdq(catalogue, network, year, &total_mdq.read())?;
            (worked.section(), [Some(worked.recovery.per_gj), None, Some(worked.per_gj_mdq_month)])
        };
        section.warnings.extend(claim.doubt().map(String::from));
        Ok((section, loadings))
    };
    let adopt = move || {
        if let Ok((_, rates)) = untrack(recovery) {
            for (shown, rate) in [variation.on_gas, variation.on_mhq, variation.on_mdq].iter().zip(rates) {
                shown.set(text(rate));
            }
            variation.is_late.set(false);
            focus("loading-gas");
        }
    };
    let is_sample = move || figures.iter().zip(SAMPLE).all(|(figure, text)| *figure.read() == text);
    let suits_sample = format!("{} {year}", variation.base.read_value().network) == SAMPLE_IS_FOR;
    let is_misplaced = move || is_sample() && !suits_sample;
    let try_sample = move || figures.iter().zip(SAMPLE).for_each(|(figure, text)| figure.set(text.into()));
    let figure_box = move |(&(setting, label), value): (&(Setting, &'static str), RwSignal<String>)| {
        let (setting, label, value) = match setting {
            Setting::DemandMhq if !has_mhq => {
                (Setting::DemandMdq, "Demand class's total MDQ (GJ)", total_mdq)
            }
            _ => (setting, label, value),
        };
        view! { <TextBox id=setting.name() label value /> }
    };
    view! {
        <Card title=format!("Work out a pass-through for {year}")>
            <p class="hint">
                "Each year settles the year two years back. Dollars exclude GST, \
                 and a figure can be a sum such as 328,070 + 718,843."
            </p>
            <div class="pair">{Claim::SETTINGS.iter().zip(figures).map(figure_box).collect_view()}</div>
            <When is=has_mhq>
                <div class="actions">
                    <Button quiet=true on_click=try_sample>"Try Allgas's carbon figures of 2014"</Button>
                </div>
            </When>
            <div class="stack" role="status" id="recovery">
                <When is=move || figures.iter().any(|figure| !figure.read().is_empty())>
                    {move || view! { <SectionOrError result=recovery().map(|(section, _)| section) /> }}
                </When>
                <When is=is_misplaced>
                    <p class="hint">"This is an example. Its loadings belong to Allgas's 2014-15 rates."</p>
                </When>
                <When is=move || recovery().is_ok() && !is_misplaced()>
                    <div class="actions">
                        <Button on_click=adopt>"Add these loadings to the variation"</Button>
                    </div>
                </When>
            </div>
        </Card>
    }
}
