//! The page that checks a retail bill.

use gas_tariff_app_web::Charges;
use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{CopyButton, Folded, HeadlineView, Notes, PrintButton, Warnings, When};
use gas_tariff_forms::retail::{BillCheck, networks_at};
use leptos::prelude::*;

use crate::answers::{Listed, Problems, ShareView};
use crate::boxes::{Figure, Figures, FormRadios, LiveMenu};
use crate::page::{Page, Step, site_form, url};
use crate::questions::{DatesAndGas, Prices, USES};
use crate::state::FormState;

const EXTRAS: &[&str] = &["concession", "credits", "fees"];

#[component]
pub fn CheckPage(root: web_sys::HtmlElement) -> impl IntoView {
    let form = site_form(&root);
    let checked = Memo::new(move |_| BillCheck::of(&form.rates.read(), &form.typed.read(), today()));
    let networks = Memo::new(move |_| networks_at(&form.rates.read(), &form.typed.read()));
    let has_several = move || networks.read().len() > 1;
    let problems = Signal::derive(move || checked.get().err().unwrap_or_default());
    let ticker =
        Signal::derive(move || checked.get().map_or("No answer yet".into(), |one| one.headline.figure));
    let answer = move || {
        move || match checked.get() {
            Ok(check) => view! { <CheckResult form check /> }.into_any(),
            Err(errors) => view! { <Problems form title="No answer yet" errors /> }.into_any(),
        }
    };
    view! {
        <Page form problems ticker ask="Check my bill" answer guide=|| view! { <SampleBill /> }>
            <div class="narrow-only">
                <Folded summary="Where is each figure on a bill?" extra=true><SampleBill /></Folded>
            </div>
            <Step title="Billing period and gas used"><DatesAndGas form /></Step>
            <Step title="Rates"><Prices form is_checked=true /></Step>
            <Step title="Bill total">
                <Figures form class="pair" ids=EXTRAS />
                <Figure form id="total" />
            </Step>
            <Step title="The network's share (optional)">
                <Figure form id="postcode" />
                <When is=has_several><LiveMenu form id="network" among=networks /></When>
                <FormRadios form id="use" among=USES />
            </Step>
        </Page>
    }
}

#[component]
fn CheckResult(form: FormState, check: BillCheck) -> impl IntoView {
    let BillCheck { is_wrong, headline, causes, causes_title, warnings, basis, lines, share, notes, .. } =
        check;
    let next = "If your figures match the bill, ask your retailer to explain the difference. Your state's \
        energy ombudsman can help for free if the retailer does not.";
    view! {
        <article class="bill">
            <HeadlineView title="Your gas bill" headline />
            <Warnings items=warnings />
            <Listed title=causes_title items=causes />
            {is_wrong.then(|| view! { <p class="scope">{next}</p> })}
            <div class="more">
                <h3>{basis}</h3>
                <Charges class="working" rows=lines.rows sums=lines.sums />
                <ShareView share has_link=true />
                <Notes items=notes />
            </div>
        </article>
        <div class="actions">
            <a class="button primary" href=format!("plans.html#{}", check.to_compare)>"Compare plans"</a>
            <CopyButton url=move || url(form) caveat=Some("Anyone with the link can see these figures.") />
            <PrintButton />
        </div>
    }
}

/// The numbers are those of the form's steps.
#[component]
fn SampleBill() -> impl IntoView {
    let lines = [
        ("1", "Billing period", "1 Jul to 30 Sep 2026 (92 days)"),
        ("1", "Gas used", "2,500 MJ"),
        ("2", "Supply charge", "92 days at 99c, incl. GST"),
        ("2", "Usage, step 1", "1,840 MJ at 6.6c"),
        ("2", "Usage, step 2", "660 MJ at 4.4c"),
        ("2", "Pay on time discount", "10% of usage"),
        ("3", "Concession", "$20.00 CR"),
        ("3", "Total new charges", "$206.51"),
    ];
    let line = |(step, name, figure)| view! { <div data-step=step><dt>{name}</dt><dd>{figure}</dd></div> };
    let filled_in = "#from=2026-07-01&to=2026-09-30&mj=2500&gst=included&daily=99&blocks=2&per=bill\
        &size1=1840&rate1=6.6&rate2=4.4&discounts=1&discount1=10&off1=usage&concession=20&total=206.51\
        &postcode=4000&v=1";
    view! {
        <figure class="sample">
            <figcaption>
                "Look on the second page, under a heading such as “Understand your bill”. "
                "The amount due on the first page may include an earlier balance."
            </figcaption>
            <dl>{lines.into_iter().map(line).collect_view()}</dl>
            <a href=filled_in>"Check this example bill"</a>
        </figure>
    }
}
