//! The page that ranks retail plans.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{
    Button, CopyButton, Facts, Folded, HeadlineView, Notes, PrintButton, Warnings, When,
};
use gas_tariff_forms::retail::{Card, Comparison, MOST_BILLS};
use gas_tariff_model::value::text::count;
use leptos::prelude::*;

use crate::answers::{Problems, Terms};
use crate::boxes::{Figure, FormRadios, LiveMenu, Rows};
use crate::market::{Fetched, PlanFiles, PlanSources};
use crate::page::{Page, Step, site_form, url};
use crate::questions::{Prices, USES};
use crate::state::FormState;

const CARDS_AT_ONCE: usize = 10;
const USAGES: &[(&str, &str)] =
    &[("usual", "A typical household"), ("bills", "My bills"), ("year", "My yearly gas use")];
/// The first choice is offered only when the visitor has entered bills.
const NOW: &[(&str, &str)] = &[
    ("bills", "The totals on my bills"),
    ("rates", "My rates"),
    ("plan", "A plan in the list"),
    ("none", "Don't compare"),
];

#[component]
pub fn ComparePage(root: web_sys::HtmlElement, fetch: js_sys::Function) -> impl IntoView {
    let form = site_form(&root);
    let sources = PlanSources::follow(form, fetch);
    let shown = RwSignal::new(CARDS_AT_ONCE);
    let compared = Memo::new(move |_| {
        sources.market.read().compare(&form.rates.read(), &form.typed.read(), today(), shown.get())
    });
    let has_postcode = move || form.typed.read().postcode(&form.rates.read()).is_some();
    // Without the site's plans there is no ranking, unless the visitor has brought some.
    let fetch_problem = Memo::new(move |_| match sources.fetched.get() {
        Fetched::Waiting if has_postcode() => Some(None),
        Fetched::Failed(why) => Some(Some(why)),
        _ => None,
    });
    let is_blocked = move || {
        fetch_problem.read().as_ref().is_some_and(|why| why.is_none() || sources.files.read().is_empty())
    };
    let problems = Signal::derive(move || compared.get().err().filter(|_| !is_blocked()).unwrap_or_default());
    let ticker = Signal::derive(move || match &*compared.read() {
        Ok(comparison) if !is_blocked() => comparison.headline.to_string(),
        _ => "No answer yet".into(),
    });
    let ranking = move || match compared.get() {
        _ if is_blocked() => ().into_any(),
        Ok(comparison) => view! { <Ranking form sources comparison shown /> }.into_any(),
        Err(errors) => view! { <Problems form title="No answer yet" errors /> }.into_any(),
    };
    let notice = move || match fetch_problem.get() {
        None => ().into_any(),
        Some(None) => view! { <p>"Loading the plans…"</p> }.into_any(),
        Some(Some(why)) => view! {
            <p class="callout">
                {why + " "}
                <Button quiet=true on_click=move || *sources.tries.write() += 1>"Try again"</Button>
            </p>
        }
        .into_any(),
    };
    let answer = move || view! { <div role="status">{notice}</div>{ranking}<NotAdvice /> };
    view! {
        <Page form problems ticker ask="Compare plans" answer guide=|| view! { <Guide /> }>
            <Questions form sources />
        </Page>
    }
}

#[component]
fn Questions(form: FormState, sources: PlanSources) -> impl IntoView {
    let distributors = Memo::new(move |_| {
        let mut all = sources.market.read().distributors(&form.rates.read(), &form.typed.read());
        all.push(("any".into(), "I don't know".into()));
        all
    });
    let has_several = move || distributors.read().len() > 2;
    let plans = Memo::new(move |_| sources.market.read().menu(&form.rates.read(), &form.typed.read()));
    let has_bills = move || form.is("usage_mode", "bills");
    let bill = move |row: usize, _| {
        view! {
            <div class="pair dates aside">
                <Figure form id=format!("from{row}") />
                <Figure form id=format!("to{row}") />
                <Figure form id=format!("mj{row}") />
                <When is=move || form.is("now_mode", "bills")>
                    <Figure form id=format!("total{row}") />
                </When>
            </div>
        }
        .into_any()
    };
    view! {
        <Step title="Where is the property?">
            <Figure form id="postcode" />
            <p class="hint">"Only the first two digits of your postcode are sent to this site, to fetch the \
                plans for your area."</p>
            <When is=has_several><LiveMenu form id="distributor" among=distributors /></When>
            <FormRadios form id="use" among=USES />
        </Step>
        <Step title="How much gas do you use?">
            <FormRadios form id="usage_mode" among=USAGES />
            <When is=has_bills><Rows form id="bills" counts=1..=MOST_BILLS row=bill /></When>
            <When is=move || form.is("usage_mode", "year")><Figure form id="year_mj" /></When>
        </Step>
        <Step title="What do you pay now?">
            <When is=has_bills><FormRadios form id="now_mode" among=NOW /></When>
            <When is=move || !has_bills()><FormRadios form id="now_mode" among=&NOW[1..] /></When>
            <When is=move || form.is("now_mode", "rates")><Prices form is_checked=false /></When>
            <When is=move || form.is("now_mode", "plan")><LiveMenu form id="plan" among=plans /></When>
        </Step>
        <PlanFiles sources />
    }
}

#[component]
fn Ranking(
    form: FormState,
    sources: PlanSources,
    comparison: Comparison,
    shown: RwSignal<usize>,
) -> impl IntoView {
    let Comparison { headline, facts, warnings, cards, priced, not_priced, notes, .. } = comparison;
    let left = priced - cards.len();
    let more = (left > 0).then(|| {
        let show = move || {
            form.focus(&format!("plan-{}", shown.get_untracked()));
            *shown.write() += CARDS_AT_ONCE;
        };
        view! {
            <p>
                {format!("More plans that cost the same or more: {left}. ")}
                <Button quiet=true on_click=show>"Show more"</Button>
            </p>
        }
    });
    let not_priced = (!not_priced.is_empty()).then(|| {
        let summary = format!("{} could not be priced", count(not_priced.len(), "plan"));
        view! { <Folded summary><Notes items=not_priced /></Folded> }
    });
    let cards = cards.into_iter().enumerate().map(|(at, card)| view! { <PlanCard at card /> }).collect_view();
    let caveat = move || {
        (!sources.files.read().is_empty())
            .then_some("The link does not include your plan files, so send those too.")
    };
    view! {
        <article class="bill">
            <HeadlineView title="Retail gas plans" headline><Facts class="brief" facts /></HeadlineView>
            <Warnings items=warnings />
            <ol class="plans">{cards}</ol>
            {more}
            {not_priced}
            <Notes items=notes />
        </article>
        <div class="actions"><CopyButton url=move || url(form) caveat /><PrintButton /></div>
    }
}

#[component]
fn PlanCard(at: usize, card: Card) -> impl IntoView {
    let Card { title, total, against_now, if_met, warnings, .. } = card.clone();
    view! {
        <li id=format!("plan-{at}") tabindex="-1">
            <header>
                <h3>{title}</h3>
                <p><strong>{total}</strong>" a year"</p>
            </header>
            {against_now.map(|text| view! { <p class="news">{text}</p> })}
            {if_met.map(|text| view! { <p>{text}</p> })}
            <Warnings items=warnings />
            <Terms card />
        </li>
    }
}

#[component]
fn NotAdvice() -> impl IntoView {
    view! {
        <p class="scope">
            "This is not advice, and not every plan is offered at every address. The government compares "
            "every offer at "<a href="https://www.energymadeeasy.gov.au/">"Energy Made Easy"</a>
            " and, for Victoria, at "
            <a href="https://compare.energy.vic.gov.au/">"Victorian Energy Compare"</a>
            ". The regulator's data does not cover Western Australia or Tasmania."
        </p>
    }
}

#[component]
fn Guide() -> impl IntoView {
    view! {
        <div class="sample">
            <h2>"What you will see"</h2>
            <ul>
                <li>"What each plan would cost you for a year, cheapest first."</li>
                <li>"The cost includes the discounts that everyone gets. Conditional discounts are shown \
                    separately."</li>
                <li>"One-off credits and occasional fees are listed, but are not included in the cost."</li>
            </ul>
            <NotAdvice />
        </div>
    }
}
