//! The page that ranks retail plans.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{
    Button, CopyButton, Facts, Folded, HeadlineView, Notes, PrintButton, Warnings, When,
};
use gas_tariff_forms::retail::{Card, Comparison, MOST_BILLS};
use leptos::prelude::*;

use crate::answers::{Problems, Terms};
use crate::boxes::{Either, Figure, PickAmong, Rows};
use crate::market::{Fetched, PlanFiles, Supply};
use crate::page::{Page, Step, site_sheet, url};
use crate::questions::{Prices, USES};
use crate::sheet::Sheet;

const CARDS_AT_ONCE: usize = 10;
const USAGES: &[(&str, &str)] =
    &[("usual", "A usual household"), ("bills", "My bills"), ("year", "A year's gas")];
/// The first needs bills.
const NOW: &[(&str, &str)] = &[
    ("bills", "My bills' totals"),
    ("rates", "My rates"),
    ("plan", "A plan in the list"),
    ("none", "Nothing"),
];

#[component]
pub fn ComparePage(root: web_sys::HtmlElement, fetch: js_sys::Function) -> impl IntoView {
    let sheet = site_sheet(&root);
    let supply = Supply::follow(sheet, fetch);
    let shown = RwSignal::new(CARDS_AT_ONCE);
    let compared = Memo::new(move |_| {
        supply.market.read().compare(&sheet.rates.read(), &sheet.typed.read(), today(), shown.get())
    });
    let has_postcode = move || sheet.typed.read().postcode(&sheet.rates.read()).is_some();
    // Without the site's plans there is no ranking, unless the visitor has brought some.
    let hitch = Memo::new(move |_| match supply.fetched.get() {
        Fetched::Waiting if has_postcode() => Some(None),
        Fetched::Failed(why) => Some(Some(why)),
        _ => None,
    });
    let is_held =
        move || hitch.read().as_ref().is_some_and(|why| why.is_none() || supply.files.read().is_empty());
    let problems = Signal::derive(move || compared.get().err().filter(|_| !is_held()).unwrap_or_default());
    let ticker = Signal::derive(move || match &*compared.read() {
        Ok(comparison) if !is_held() => comparison.headline.to_string(),
        _ => "No answer yet".into(),
    });
    let ranking = move || match compared.get() {
        _ if is_held() => ().into_any(),
        Ok(comparison) => view! { <Ranking sheet supply comparison shown /> }.into_any(),
        Err(errors) => view! { <Problems sheet title="No answer yet" errors /> }.into_any(),
    };
    let notice = move || match hitch.get() {
        None => ().into_any(),
        Some(None) => view! { <p>"Loading the plans…"</p> }.into_any(),
        Some(Some(why)) => view! {
            <p class="standing">
                {why + " "}<Button quiet=true on_click=move || *supply.tries.write() += 1>"Try again"</Button>
            </p>
        }
        .into_any(),
    };
    let answer = move || view! { <div role="status">{notice}</div>{ranking}<NotAdvice /> };
    view! {
        <Page sheet problems ticker ask="Compare plans" answer guide=|| view! { <Guide /> }>
            <Questions sheet supply />
        </Page>
    }
}

#[component]
fn Questions(sheet: Sheet, supply: Supply) -> impl IntoView {
    let distributors = Memo::new(move |_| {
        let mut all = supply.market.read().distributors(&sheet.rates.read(), &sheet.typed.read());
        all.push(("any".into(), "I don't know".into()));
        all
    });
    let has_several = move || distributors.read().len() > 2;
    let plans = Memo::new(move |_| supply.market.read().menu(&sheet.rates.read(), &sheet.typed.read()));
    let has_bills = move || sheet.is("usage_mode", "bills");
    let bill = move |row: usize, _| {
        view! {
            <div class="pair dates aside">
                <Figure sheet id=format!("from{row}") />
                <Figure sheet id=format!("to{row}") />
                <Figure sheet id=format!("mj{row}") />
                <When is=move || sheet.is("now_mode", "bills")>
                    <Figure sheet id=format!("total{row}") />
                </When>
            </div>
        }
        .into_any()
    };
    view! {
        <Step title="Where is the property?">
            <Figure sheet id="postcode" />
            <p class="hint">"Its first two digits are sent to this site, to fetch that area's plans."</p>
            <When is=has_several><PickAmong sheet id="distributor" among=distributors /></When>
            <Either sheet id="use" among=USES />
        </Step>
        <Step title="How much gas does it use?">
            <Either sheet id="usage_mode" among=USAGES />
            <When is=has_bills><Rows sheet id="bills" counts=1..=MOST_BILLS row=bill /></When>
            <When is=move || sheet.is("usage_mode", "year")><Figure sheet id="year_mj" /></When>
        </Step>
        <Step title="What do you pay now?">
            <When is=has_bills><Either sheet id="now_mode" among=NOW /></When>
            <When is=move || !has_bills()><Either sheet id="now_mode" among=&NOW[1..] /></When>
            <When is=move || sheet.is("now_mode", "rates")><Prices sheet is_checked=false /></When>
            <When is=move || sheet.is("now_mode", "plan")><PickAmong sheet id="plan" among=plans /></When>
        </Step>
        <PlanFiles supply />
    }
}

#[component]
fn Ranking(sheet: Sheet, supply: Supply, comparison: Comparison, shown: RwSignal<usize>) -> impl IntoView {
    let Comparison { headline, facts, warnings, cards, priced, not_priced, notes, .. } = comparison;
    let left = priced - cards.len();
    let more = (left > 0).then(|| {
        let show = move || {
            sheet.focus(&format!("plan-{}", shown.get_untracked()));
            *shown.write() += CARDS_AT_ONCE;
        };
        view! {
            <p>
                {format!("{left} more cost at least as much. ")}
                <Button quiet=true on_click=show>"Show more"</Button>
            </p>
        }
    });
    let not_priced = (!not_priced.is_empty()).then(|| {
        let summary =
            format!("Not priced: {}", gas_tariff_model::value::text::count(not_priced.len(), "plan"));
        view! { <Folded summary><Notes items=not_priced /></Folded> }
    });
    let cards = cards.into_iter().enumerate().map(|(at, card)| view! { <PlanCard at card /> }).collect_view();
    let caveat =
        move || (!supply.files.read().is_empty()).then_some("Your files are not in it, so send those too.");
    view! {
        <article class="bill">
            <HeadlineView title="Retail gas plans" headline><Facts class="brief" facts /></HeadlineView>
            <Warnings items=warnings />
            <ol class="plans">{cards}</ol>
            {more}
            {not_priced}
            <Notes items=notes />
        </article>
        <div class="actions"><CopyButton url=move || url(sheet) caveat /><PrintButton /></div>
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
            ". Western Australia and Tasmania are not in the regulator's data."
        </p>
    }
}

#[component]
fn Guide() -> impl IntoView {
    view! {
        <div class="sample">
            <h2>"What you will see"</h2>
            <ul>
                <li>"Each plan's cost for a year of your gas, cheapest first."</li>
                <li>"The discounts that everyone gets are in that cost. Conditional ones are beside it."</li>
                <li>"One-off credits and occasional fees are listed, and never mixed in."</li>
            </ul>
            <NotAdvice />
        </div>
    }
}
