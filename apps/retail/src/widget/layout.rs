//! The retail widget's form, and its price beside or below it.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::{Binding, Facts, HeadlineView, Menu, MenuItem, Warnings, When};
use gas_tariff_forms::retail::{Offer, RetailerPlans};
use gas_tariff_model::{Error, ErrorCode};
use leptos::prelude::*;
use web_sys::{Element, FocusEvent};

use super::settings::{Settings, Setup};
use crate::answers::{Problems, ShareView, Terms};
use crate::boxes::Figures;
use crate::questions::DatesAndGas;
use crate::state::FormState;

#[component]
pub fn Layout(
    form: FormState,
    settings: RwSignal<Settings>,
    setup: RwSignal<Setup>,
    offer: Memo<Result<Offer, Vec<Error>>>,
) -> impl IntoView {
    let items = move || {
        let plans = setup.try_with(|setup| {
            let offered = setup.retailer.offered(&form.rates.read(), &form.typed.read(), today());
            offered.into_iter().map(|plan| MenuItem::new(&plan.id, plan.title())).collect::<Vec<_>>()
        });
        plans.unwrap_or_default()
    };
    let id_in = move |retailer: &RetailerPlans| {
        Some(retailer.chosen(&form.rates.read(), &form.typed.read(), today())?.id.clone())
    };
    let chosen = move || setup.try_with(|setup| id_in(&setup.retailer)).flatten().unwrap_or_default();
    let has_menu = move || items().len() > 1 && !form.is_hidden("plan");
    let asks_postcode =
        move || setup.read().retailer.depends_on_postcode() || setup.read().retailer.shows_share;
    let heading = move || Some(settings.read().heading.clone()).filter(|text| !text.is_empty());
    let result = move || match offer.get() {
        Ok(offer) => view! { <Price settings=settings.get() offer /> }.into_any(),
        Err(errors) => view! { <Problems form title="No price yet" errors /> }.into_any(),
    };
    let ticker = move || match &*offer.read() {
        Ok(offer) => offer.headline.to_string(),
        Err(errors) if errors[0].code == ErrorCode::MissingField => "No price yet.".into(),
        Err(errors) => format!("No price. {}", errors[0]),
    };
    let entered = move |event: FocusEvent| form.typing_in.set(event_target::<Element>(&event).id());
    view! {
        <div class="calculator stack">
            {move || heading().map(|text| view! { <h2 part="heading">{text}</h2> })}
            <div class="columns">
                <form part="form" aria-label="Your gas" novalidate on:focusin=entered
                    on:submit=|event| event.prevent_default()>
                    <When is=asks_postcode><Figures form class="stack" ids=&["postcode"] /></When>
                    <When is=has_menu>
                        <Menu id="plan" label="Plan" items locked=move || form.is_locked("plan")
                            value=Binding::new(chosen, move |id| form.set("plan", id)) />
                    </When>
                    <DatesAndGas form />
                    <p class="ticker" role="status" part="ticker">{ticker}</p>
                </form>
                <section class="result" part="result" id=RESULT tabindex="-1" aria-label="Result">
                    {result}
                </section>
            </div>
        </div>
    }
}

#[component]
fn Price(settings: Settings, offer: Offer) -> impl IntoView {
    let Offer { plan_id, headline, facts, card, share, .. } = offer;
    let action = settings.link(&plan_id).map(|href| {
        let text = if settings.cta_text.is_empty() { "Choose this plan".into() } else { settings.cta_text };
        view! { <p><a class="button primary" part="button cta" href=href target="_top">{text}</a></p> }
    });
    let (title, if_met, warnings) = (card.title.clone(), card.if_met.clone(), card.warnings.clone());
    view! {
        <article class="bill">
            <HeadlineView title headline><Facts class="brief" facts /></HeadlineView>
            {if_met.map(|text| view! { <p>{text}</p> })}
            <Warnings items=warnings />
            {action}
            <Terms card />
            {share.map(|share| view! { <ShareView share /> })}
        </article>
    }
}
