//! Draws a section of a tool's findings.

use leptos::prelude::*;

use crate::chart::ChartView;
use crate::kit::{Folded, Notes, ScrollBox, Warnings};
use gas_tariff::document::{Cell, Grid, Section, SeriesKind};

/// A table longer than this, under a chart of lines, is folded away.
const SHORT_TABLE: usize = 6;
/// A cell with more text than this needs a wide column.
pub const LONG_TEXT: usize = 32;

#[component]
pub fn SectionView(section: Section) -> impl IntoView {
    view! { <section class="card"><h2>{section.title.clone()}</h2><SectionBody section /></section> }
}

#[component]
pub fn SectionBody(section: Section) -> impl IntoView {
    let Section { title, warnings, facts, chart, table, notes, .. } = section;
    let has_lines = chart.iter().flat_map(|chart| &chart.series).any(|one| one.kind == SeriesKind::Line);
    let table = table.map(|grid| {
        if has_lines && grid.rows.len() > SHORT_TABLE {
            view! { <Folded summary="The figures as a table"><GridView title grid /></Folded> }.into_any()
        } else {
            view! { <GridView title grid /> }.into_any()
        }
    });
    let fact = |(name, value): (String, Cell)| view! { <Fact name value=value.to_string() /> };
    let facts = (!facts.is_empty())
        .then(|| view! { <dl class="facts">{facts.into_iter().map(fact).collect_view()}</dl> });
    view! {
        <Warnings items=warnings />
        {facts}
        {chart.map(|chart| view! { <ChartView chart /> })}
        {table}
        <Notes items=notes />
    }
}

/// One term of a `dl`.
#[component]
pub(crate) fn Fact(#[prop(into)] name: String, value: String) -> impl IntoView {
    view! { <div><dt>{name}</dt><dd>{value}</dd></div> }
}

#[component]
fn GridView(title: String, grid: Grid) -> impl IntoView {
    let alignment = |column: usize| if grid.figures[column] { "figure" } else { "" };
    let heading = |(column, name): (usize, &String)| {
        view! { <th scope="col" class=alignment(column)>{name.clone()}</th> }
    };
    let cell = |(column, cell): (usize, &Cell)| {
        let text = cell.to_string();
        let class = if text.len() > LONG_TEXT { "long" } else { alignment(column) };
        view! { <td class=class>{text}</td> }
    };
    let row = |cells: &Vec<Cell>| {
        view! {
            <tr>
                <th scope="row">{cells.first().map(Cell::to_string)}</th>
                {cells.iter().enumerate().take(grid.headings.len()).skip(1).map(cell).collect_view()}
            </tr>
        }
    };
    let headings = grid.headings.iter().enumerate().map(heading).collect_view();
    let rows = grid.rows.iter().map(row).collect_view();
    view! {
        <ScrollBox title>
            <table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table>
        </ScrollBox>
    }
}
