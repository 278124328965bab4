//! Draws a section of a tool's findings.

use gas_tariff_report::{Cell, Grid, Section, SeriesKind};
use leptos::prelude::*;

use crate::chart::ChartView;
use crate::kit::{Facts, Folded, HeadlineView, Notes, ScrollBox, Warnings};

/// A table longer than this, under a chart of lines, is folded away.
const SHORT_TABLE: usize = 6;
/// A cell with more text than this needs a wide column.
pub const LONG_TEXT: usize = 32;

/// A section with a headline is a page's answer: its figure, its warnings, its picture and then the rest.
/// Any children are drawn below the warnings.
#[component]
pub fn SectionView(mut section: Section, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let title = section.title.clone();
    let Some(headline) = section.headline.take() else {
        let class = if section.is_assumptions { "card assumptions" } else { "card" };
        return view! { <section class=class><h2>{title}</h2><SectionBody section /></section> }.into_any();
    };
    let warnings = std::mem::take(&mut section.warnings);
    view! {
        <section class="answer">
            <HeadlineView title headline />
            <Warnings items=warnings />
            {children.map(|children| children())}
            <SectionBody section />
        </section>
    }
    .into_any()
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
    let facts: Vec<_> = facts.into_iter().map(|(name, value)| (name, value.to_string())).collect();
    view! {
        <Warnings items=warnings />
        {chart.map(|chart| view! { <ChartView chart /> })}
        {(!facts.is_empty()).then(|| view! { <Facts class="facts" facts /> })}
        {table}
        <Notes items=notes />
    }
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
