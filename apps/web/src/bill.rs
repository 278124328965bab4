//! A bill: its total, what rates it rests on, how the blocks fill, and the working.

use leptos::prelude::*;

use crate::browser::today;
use crate::kit::{Folded, Notes, Warnings};
use crate::section::Fact;
use gas_tariff::billing::{Bill, BlockFill, Fill, Line, LineKind, NETWORK_ONLY, ScheduleUsed};
use gas_tariff::catalogue::Origin;
use gas_tariff::tariff::{GstBasis, Status};
use gas_tariff::value::Money;
use gas_tariff::value::text::{count, dollars, grouped};

/// A period over many years would otherwise repeat one picture down the page.
const MOST_PICTURES: usize = 4;

#[component]
pub fn BillView(bill: Bill) -> impl IntoView {
    let method = bill.derivation().into_iter().chain(&bill.readings).cloned().collect();
    let fills = if bill.blocks.len() <= MOST_PICTURES { bill.blocks.clone() } else { Vec::new() };
    let other_total = bill.other_read_day.as_ref().map(|other| {
        format!("With the other read's day charged instead, the total is {}.", other.inc_gst.dollars())
    });
    let picture = |fill: Fill| view! { <Blocks used=one_of_several(&bill, fill.schedule) fill /> };
    view! {
        <article class="bill">
            <Total bill=bill.clone() />
            {bill.schedules.iter().cloned().map(|used| view! { <Standing used /> }).collect_view()}
            <Warnings items=bill.notes.clone() />
            {other_total.map(|text| view! { <p class="scope">{text}</p> })}
            <p class="scope">{NETWORK_ONLY}</p>
            <div class="more">
                {fills.into_iter().map(picture).collect_view()}
                <Working bill />
                <div class="method">
                    <Folded summary="How it was worked out" open=true><Notes items=method /></Folded>
                </div>
            </div>
        </article>
    }
}

/// The schedule at a position, if the bill has others to tell it from.
fn one_of_several(bill: &Bill, at: usize) -> Option<ScheduleUsed> {
    if bill.schedules.len() > 1 { bill.schedules.get(at).cloned() } else { None }
}

#[component]
fn Total(bill: Bill) -> impl IntoView {
    let gas = bill.gj.map_or(String::new(), |gj| format!(", {} GJ", grouped(gj)));
    view! {
        <header class="total" part="total">
            <h2>{if bill.estimated { "Estimated network charges" } else { "Network charges" }}</h2>
            <p class="amount"><strong part="amount">{bill.inc_gst.dollars()}</strong>" including GST"</p>
            <p class="what">{bill.title.clone()}</p>
            <p class="what">{format!("{} ({}){gas}", bill.period(), count(bill.days, "day"))}</p>
            <dl>
                <Fact name="Without GST" value=bill.ex_gst.dollars() />
                <Fact name="GST" value=bill.gst.dollars() />
                <Fact name="Average a day" value=dollars(bill.average_per_day) />
                {bill.average_per_gj.map(|rate| view! { <Fact name="Average a GJ" value=dollars(rate) /> })}
            </dl>
        </header>
    }
}

#[component]
fn Standing(used: ScheduleUsed) -> impl IntoView {
    let info = &used.info;
    let verdict = match (info.status, info.origin) {
        (Status::Estimated, Origin::Own) => "An estimate from your own schedule.",
        (Status::Estimated, _) => "An estimate, not a published price.",
        (_, Origin::Own) => "Your own schedule.",
        (Status::Proposed, _) if info.to < today() => "Historical, proposed rates, not today's prices.",
        (Status::Proposed, _) => "Proposed rates.",
        _ if info.to < today() => "Historical rates, not today's prices.",
        _ => "Published rates.",
    };
    let source = format!(" {}. {}", info.title, used.describe());
    view! { <p class="standing" part="schedule"><strong>{verdict}</strong>{source}</p> }
}

#[component]
fn Blocks(fill: Fill, used: Option<ScheduleUsed>) -> impl IntoView {
    let year = used.map_or(String::new(), |used| format!(", {}", used.info.year));
    let what = match fill.label.strip_prefix("Gas") {
        Some(rest) => format!("gas{rest}"),
        None => fill.label,
    };
    view! {
        <div class="blocks" part="blocks">
            <h3>{format!("How the {what} fills the price blocks{year}")}</h3>
            <ul>{fill.blocks.into_iter().map(|block| view! { <BlockBar block /> }).collect_view()}</ul>
        </div>
    }
}

#[component]
fn BlockBar(block: BlockFill) -> impl IntoView {
    let used = grouped(block.used.short());
    let filled = match block.size {
        Some(size) => format!("{used} of {} GJ", grouped(size.short())),
        None => format!("{used} GJ"),
    };
    let unit = block.rate_unit.trim_start_matches('$');
    let bar = |class: &'static str, percent: String| {
        view! { <rect class=class width=percent + "%" height="12" rx="3" /> }
    };
    view! {
        <li class=if block.used.0.is_zero() { "unused" } else { "" }>
            <span>{format!("{} at {}{unit}", block.range, dollars(block.rate))}</span>
            <span class="figure">{filled}</span>
            <svg aria-hidden="true" height="12" width="100%">
                {bar("track", "100".into())}
                {bar("fill", block.percent.to_string())}
            </svg>
        </li>
    }
}

#[component]
fn Working(bill: Bill) -> impl IntoView {
    let heading = |name: &'static str| view! { <th scope="col">{name}</th> };
    let row = |line: &Line| {
        let used = line.schedule.and_then(|at| one_of_several(&bill, at));
        view! { <WorkingLine line=line.clone() used /> }
    };
    let sum = |label: &'static str, amount: Money| {
        view! { <tr><th scope="row" colspan="3">{label}</th><td>{amount.dollars()}</td></tr> }
    };
    let excluding = sum("Total excluding GST", bill.ex_gst);
    let including = sum("Total including GST", bill.inc_gst);
    let sums = match bill.lines_gst {
        GstBasis::Excluded => vec![excluding, sum("GST", bill.gst), including],
        GstBasis::Included => vec![including, sum("GST included", bill.gst), excluding],
    };
    view! {
        <h3>{"The working"}</h3>
        <table class="working" part="working">
            <thead><tr>{["Charge", "Quantity", "Rate", "Amount"].map(heading).collect_view()}</tr></thead>
            <tbody>{bill.lines.iter().map(row).collect_view()}</tbody>
            <tfoot>{sums}</tfoot>
        </table>
    }
}

#[component]
fn WorkingLine(line: Line, used: Option<ScheduleUsed>) -> impl IntoView {
    let mut about = String::new();
    if let Some(used) = used {
        about += &format!("{}, {}, {}. ", used.info.year, used.priced, line.gst.phrase());
    }
    if !line.detail.is_empty() {
        about += &format!("{}. ", line.detail);
    }
    let has_rate = line.kind != LineKind::Rounding;
    let quantity = match &*line.unit {
        "each" => grouped(line.quantity),
        "GJ" => format!("{} GJ", grouped(line.quantity.short())),
        unit => count(line.quantity.short(), unit),
    };
    view! {
        <tr>
            <th scope="row">{line.label}<small>{about + &line.source}</small></th>
            <td class="quantity">{has_rate.then_some(quantity)}</td>
            <td class=if has_rate { "rate" } else { "" }>{has_rate.then(|| dollars(line.rate))}</td>
            <td>{dollars(line.amount)}</td>
        </tr>
    }
}
