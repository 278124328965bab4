//! A bill: its total, any warning, a picture of it, its charges, and the exact working folded away.

use gas_tariff_forms::{Bar, Statement, StatementRow};
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_pricing::billing::Bill;
use gas_tariff_report::NETWORK_ONLY;
use leptos::prelude::*;

use crate::kit::{Bars, Facts, Folded, HeadlineView, Notes, Shares, Warnings};

/// Any children are drawn between the total and its warnings.
#[component]
pub fn BillView(statement: Statement, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let exact_rows = statement.exact_rows();
    let derivation = statement.bill.derivation().into_iter().cloned().collect();
    let Statement { bill, headline, site, warnings, facts, parts, rows, fills, sources, method, .. } =
        statement;
    let facts = facts.into_iter().map(|(name, value)| (name.into(), value)).collect();
    let other_total = bill.other_read_day.as_ref().map(|other| {
        let (least, total) = (if bill.minimum { "at least " } else { "" }, other.inc_gst.dollars());
        format!("If the day of the other read is charged instead, the total is {least}{total}.")
    });
    let sums = sums_of(&bill);
    let shares =
        (!parts.is_empty()).then(|| view! { <Shares title="What you pay for, including GST" parts /> });
    let fill = |(title, bars): (String, Vec<Bar>)| view! { <h4>{title}</h4><Bars bars /> };
    let fills = (!fills.is_empty()).then(|| {
        view! {
            <Folded summary="How the price blocks fill" extra=true>
                <div part="blocks">{fills.into_iter().map(fill).collect_view()}</div>
            </Folded>
        }
    });
    view! {
        <article class="bill">
            <HeadlineView title="Network charges" headline><Facts class="brief" facts /></HeadlineView>
            {children.map(|children| children())}
            <Warnings items=warnings />
            <p class="scope">{NETWORK_ONLY}{other_total.map(|text| format!(" {text}"))}</p>
            <div class="more">
                {shares}
                <h3>{site}</h3>
                <Charges class="working" rows sums=sums.clone() />
                <p class="scope" part="schedule">{sources.join(" ")}</p>
                <div class="folds">
                    {fills}
                    <Folded summary="The exact working" extra=true>
                        <Charges class="working exact" rows=exact_rows sums />
                        <Notes items=derivation />
                    </Folded>
                    <Folded summary="How this was worked out"><Notes items=method /></Folded>
                </div>
            </div>
        </article>
    }
}

fn sums_of(bill: &Bill) -> Vec<(String, String)> {
    let (excluding, including) =
        (("Total excluding GST", bill.ex_gst), ("Total including GST", bill.inc_gst));
    let sums = match bill.lines_gst {
        GstBasis::Excluded => [excluding, ("GST", bill.gst), including],
        GstBasis::Included => [including, ("GST included", bill.gst), excluding],
    };
    sums.into_iter().map(|(label, amount)| (label.into(), amount.dollars())).collect()
}

/// The rows add up to the first of the sums.
#[component]
pub fn Charges(class: &'static str, rows: Vec<StatementRow>, sums: Vec<(String, String)>) -> impl IntoView {
    let heading = |name: &'static str| view! { <th scope="col">{name}</th> };
    let row = |StatementRow { label, about, quantity, rate, amount, .. }| {
        view! {
            <tr>
                <th scope="row">{label}<small>{about}</small></th>
                <td>{quantity}</td>
                <td class=if rate.is_empty() { "" } else { "rate" }>{rate.clone()}</td>
                <td>{amount}</td>
            </tr>
        }
    };
    let sum = |(label, amount): (String, String)| {
        view! { <tr><th scope="row" colspan="3">{label}</th><td>{amount}</td></tr> }
    };
    view! {
        <table class=class part="working">
            <thead><tr>{Vec::from(["Charge", "Quantity", "Rate", "Amount"].map(heading))}</tr></thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
            <tfoot>{sums.into_iter().map(sum).collect_view()}</tfoot>
        </table>
    }
}
