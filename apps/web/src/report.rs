//! Draws a report.

use leptos::prelude::*;

use super::chart::chart_view;
use super::controls::{folded, list};
use gas_tariff::document::{Grid, Section, SeriesKind};

/// A table longer than this, under a chart of lines, is folded away.
const SHORT_TABLE: usize = 6;
/// A cell with more text than this needs a wide column.
pub const LONG_TEXT: usize = 32;

pub fn section_view(section: &Section) -> AnyView {
    view! { <section class="card"><h2>{section.title.clone()}</h2>{section_body(section)}</section> }
        .into_any()
}

pub fn section_body(section: &Section) -> AnyView {
    let fact = |(name, value): &(String, String)| view! { <div><dt>{name.clone()}</dt><dd>{value.clone()}</dd></div> };
    let has_lines =
        section.chart.iter().flat_map(|chart| &chart.series).any(|series| series.kind == SeriesKind::Line);
    let table = section.table.as_ref().map(|grid| match grid_view(&section.title, grid) {
        table if has_lines && grid.rows.len() > SHORT_TABLE => folded("The figures as a table", false, table),
        table => table,
    });
    view! {
        {list("warnings", section.warnings.clone())}
        {(!section.facts.is_empty()).then(|| view! { <dl class="facts">{section.facts.iter().map(fact).collect_view()}</dl> })}
        {section.chart.as_ref().map(chart_view)}
        {table}
        {list("notes", section.notes.clone())}
    }
    .into_any()
}

fn grid_view(title: &str, grid: &Grid) -> AnyView {
    let classes: Vec<_> =
        (0..grid.headings.len()).map(|column| if grid.is_numeric(column) { "figure" } else { "" }).collect();
    let row = |cells: &Vec<String>| {
        let rest = cells.iter().zip(&classes).skip(1).map(|(cell, &class)| {
            let class = if cell.len() > LONG_TEXT { "long" } else { class };
            view! { <td class=class>{cell.clone()}</td> }
        });
        view! { <tr><th scope="row">{cells.first().cloned()}</th>{rest.collect_view()}</tr> }
    };
    view! {
        <div class="scroll" role="group" tabindex="0" aria-label=format!("Table: {title}")>
            <table>
                <thead><tr>{grid.headings.iter().zip(&classes).map(|(name, class)| view! { <th scope="col" class=*class>{name.clone()}</th> }).collect_view()}</tr></thead>
                <tbody>{grid.rows.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
