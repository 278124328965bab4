//! The notice's own tables, with each amount marked by where it went.

use gas_tariff_app_web::kit::{Card, Keyed, ScrollBox};
use gas_tariff_notice::{Destination, MarkedAmount, MarkedRow, MarkedTable, Spot, letters};
use leptos::prelude::*;

use super::Reviewing;

pub(super) fn id_of(spot: Spot) -> String {
    format!("spot-{spot}")
}

/// A part of a table, which opens its dialog.
#[component]
fn SpotButton(state: Reviewing, spot: Spot, class: &'static str, children: Children) -> impl IntoView {
    view! {
        <button type="button" id=id_of(spot) class=format!("plain {class}") aria-haspopup="dialog"
            on:click=move |_| state.selected.set(Some(spot))>{children()}</button>
    }
}

#[component]
fn AmountView(state: Reviewing, amount: MarkedAmount) -> impl IntoView {
    let (class, mark) = match amount.destination {
        Destination::Rates(titles) if titles.len() > 1 => {
            ("amount-used", format!("{} and {} more", titles[0], titles.len() - 1))
        }
        Destination::Rates(titles) => ("amount-used", titles.concat()),
        Destination::LeftOut(why) => ("amount-left-out", format!("Left out. {why}")),
        Destination::Question(at) => ("amount-asked", format!("Question {}", at + 1)),
    };
    view! {
        <SpotButton state spot=amount.spot class>
            <strong>{amount.printed}</strong><small>{mark}</small>
        </SpotButton>
    }
}

#[component]
fn GridView(state: Reviewing, spot: Spot, table: MarkedTable) -> impl IntoView {
    let header = |(column, header): (usize, String)| {
        let (spot, letter) = (Spot { column: Some(column), ..spot }, letters(column));
        view! {
            <th scope="col">
                <SpotButton state spot class="part"><small>{letter}</small>" "{header}</SpotButton>
            </th>
        }
    };
    let cell = move |(text, amounts): (String, Vec<MarkedAmount>)| {
        let has_words = amounts.first().is_none_or(|only| only.printed != text);
        view! {
            <td>
                {has_words.then(|| view! { <span class="hint">{text}</span> })}
                {amounts.into_iter().map(|amount| view! { <AmountView state amount /> }).collect_view()}
            </td>
        }
    };
    let row = |(at, MarkedRow { label, cells })| {
        let spot = Spot { row: Some(at), ..spot };
        view! {
            <tr>
                <th scope="row">
                    <SpotButton state spot class="part"><small>{at + 1}</small>" "{label}</SpotButton>
                </th>
                {cells.into_iter().map(cell).collect_view()}
            </tr>
        }
    };
    let corner = if table.corner.is_empty() { "Row".into() } else { table.corner };
    let (headers, rows) =
        (table.headers.into_iter().enumerate().map(header), table.rows.into_iter().enumerate().map(row));
    let (headers, rows) = (headers.collect_view(), rows.collect_view());
    view! {
        <ScrollBox title=spot.name()>
            <table><thead><tr><th scope="col">{corner}</th>{headers}</tr></thead><tbody>{rows}</tbody></table>
        </ScrollBox>
    }
}

/// A table that is wholly left out shows only its title and the reason.
#[component]
fn TableView(state: Reviewing, at: usize, table: MarkedTable) -> impl IntoView {
    let (spot, title) = (Spot { table: Some(at), ..Spot::default() }, table.title());
    let body = match table.left_out().filter(|_| table.amounts().count() > 1) {
        Some(why) => view! { <p class="hint">{format!("All of it is left out. {why}")}</p> }.into_any(),
        None => view! { <GridView state spot table /> }.into_any(),
    };
    view! {
        <div class="notice-table">
            <h3><SpotButton state spot class="part"><small>{at + 1}</small>" "{title}</SpotButton></h3>
            {body}
        </div>
    }
}

#[component]
pub(super) fn Tables(state: Reviewing) -> impl IntoView {
    let table = move |at: usize| {
        let draw =
            move |table: Option<MarkedTable>| table.map(|table| view! { <TableView state at table /> });
        view! { <Keyed key=move || state.review.read().tables.get(at).cloned() children=draw /> }
    };
    view! {
        <Card title="The notice's tables">
            <p class="hint no-print">
                "Each amount shows where it went. Choose one to move it, correct it or leave it out. \
                 Choose a row, a column or a table's title to say what it is."
            </p>
            <Keyed key=move || state.review.read().tables.len()
                children=move |count| (0..count).map(table).collect_view() />
        </Card>
    }
}
