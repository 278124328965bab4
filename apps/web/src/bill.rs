//! A bill: its total, what rates it rests on, how the blocks fill, and the working.
//!
//! No element in the widget is wholly literal. Leptos would build it with `innerHTML`, which a host
//! that requires Trusted Types forbids.

use leptos::prelude::*;

use super::browser::today;
use super::controls::{folded, group, list, paragraph};
use gas_tariff::billing::NETWORK_ONLY;
use gas_tariff::billing::{Bill, BlockFill, Fill, Line, LineKind, ScheduleUsed};
use gas_tariff::catalogue::Origin;
use gas_tariff::tariff::{GstBasis, Status};
use gas_tariff::value::Money;
use gas_tariff::value::text::{count, dollars, grouped};

pub fn bill_view(bill: &Bill) -> AnyView {
    let method = bill.derivation().into_iter().chain(&bill.readings).cloned().collect();
    view! {
        <article class="bill">
            {total(bill)}
            {bill.schedules.iter().map(standing).collect::<Vec<_>>()}
            {list("warnings", bill.notes.clone())}
            {paragraph("scope", NETWORK_ONLY)}
            <div class="more">
                {bill.blocks.iter().filter(|_| bill.blocks.len() <= MOST_PICTURES).map(|fill| blocks(bill, fill)).collect::<Vec<_>>()}
                {working(bill)}
                {group("method", vec![folded("How it was worked out", true, list("notes", method))])}
            </div>
        </article>
    }
    .into_any()
}

/// A period over many years would otherwise repeat one picture down the page.
const MOST_PICTURES: usize = 4;

fn fact(name: &'static str, value: String) -> AnyView {
    view! { <div><dt>{name}</dt><dd>{value}</dd></div> }.into_any()
}

fn total(bill: &Bill) -> AnyView {
    let gas = bill.gj.map(|gj| format!(", {} GJ", grouped(gj))).unwrap_or_default();
    let mut facts = vec![
        fact("Without GST", bill.ex_gst.dollars()),
        fact("GST", bill.gst.dollars()),
        fact("Average a day", dollars(bill.average_per_day)),
    ];
    facts.extend(bill.average_per_gj.map(|average| fact("Average a GJ", dollars(average))));
    view! {
        <header class="total" part="total">
            <h2>{if bill.estimated { "Estimated network charges" } else { "Network charges" }}</h2>
            <p class="amount"><strong part="amount">{bill.inc_gst.dollars()}</strong>" including GST"</p>
            {paragraph("what", bill.title.clone())}
            {paragraph("what", format!("{} ({}){gas}", bill.period(), count(bill.days, "day")))}
            <dl>{facts}</dl>
        </header>
    }
    .into_any()
}

fn standing(used: &ScheduleUsed) -> AnyView {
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
    view! { <p class="standing" part="schedule"><strong>{verdict}</strong>{format!(" {}. {}", info.title, used.describe())}</p> }.into_any()
}

fn blocks(bill: &Bill, fill: &Fill) -> AnyView {
    let row = |block: &BlockFill| {
        let filled = block.size.map_or_else(
            || format!("{} GJ", grouped(block.used.short())),
            |size| format!("{} of {} GJ", grouped(block.used.short()), grouped(size.short())),
        );
        let whole = "100%";
        let unused = if block.used.0.is_zero() { "unused" } else { "" };
        view! {
            <li class=unused>
                <span>{format!("{} at {}{}", block.range, dollars(block.rate), block.rate_unit.trim_start_matches('$'))}</span>
                <span class="figure">{filled}</span>
                <svg aria-hidden="true" height="12" width="100%">
                    <rect class="track" width=whole height="12" rx="3" />
                    <rect class="fill" width=format!("{}%", block.percent) height="12" rx="3" />
                </svg>
            </li>
        }.into_any()
    };
    let year = bill
        .schedules
        .get(fill.schedule)
        .filter(|_| bill.schedules.len() > 1)
        .map(|used| format!(", {}", used.info.year))
        .unwrap_or_default();
    let what = fill.label.strip_prefix("Gas").map_or_else(|| fill.label.clone(), |rest| format!("gas{rest}"));
    view! { <div class="blocks" part="blocks"><h3>{format!("How the {what} fills the price blocks{year}")}</h3><ul>{fill.blocks.iter().map(row).collect::<Vec<_>>()}</ul></div> }.into_any()
}

fn working(bill: &Bill) -> AnyView {
    let row = |line: &Line| {
        let year = line.schedule.and_then(|at| bill.schedules.get(at)).filter(|_| bill.schedules.len() > 1);
        let year = year
            .map(|used| format!("{}, {}, {}. ", used.info.year, used.priced, line.gst.phrase()))
            .unwrap_or_default();
        let detail = if line.detail.is_empty() { String::new() } else { format!("{}. ", line.detail) };
        let (quantity, rate) = match line.kind {
            LineKind::Rounding => Default::default(),
            _ if line.unit == "each" => (grouped(line.quantity), dollars(line.rate)),
            _ if line.unit == "GJ" => (format!("{} GJ", grouped(line.quantity.short())), dollars(line.rate)),
            _ => (count(line.quantity.short(), &line.unit), dollars(line.rate)),
        };
        view! {
            <tr>
                <th scope="row">{line.label.clone()}<small>{format!("{year}{detail}{}", line.source)}</small></th>
                <td class="quantity">{quantity}</td>
                <td class=if rate.is_empty() { "" } else { "rate" }>{rate.clone()}</td>
                <td>{dollars(line.amount)}</td>
            </tr>
        }
        .into_any()
    };
    let sum = |label: &'static str, amount: Money| {
        view! { <tr><th scope="row" colspan="3">{label}</th><td>{amount.dollars()}</td></tr> }.into_any()
    };
    let title = "The working";
    let sums = match bill.lines_gst {
        GstBasis::Excluded => [
            sum("Total excluding GST", bill.ex_gst),
            sum("GST", bill.gst),
            sum("Total including GST", bill.inc_gst),
        ],
        GstBasis::Included => [
            sum("Total including GST", bill.inc_gst),
            sum("GST included", bill.gst),
            sum("Total excluding GST", bill.ex_gst),
        ],
    };
    view! {
        <h3>{title}</h3>
        <table class="working" part="working">
            <thead><tr>{["Charge", "Quantity", "Rate", "Amount"].into_iter().map(|name| view! { <th scope="col">{name}</th> }.into_any()).collect::<Vec<_>>()}</tr></thead>
            <tbody>{bill.lines.iter().map(row).collect::<Vec<_>>()}</tbody>
            <tfoot>{Vec::from(sums)}</tfoot>
        </table>
    }
    .into_any()
}
