//! The markup of answers, tables and cards on the static pages. It matches what the components draw.

use std::fmt::Display;

use gas_tariff_model::tariff::Schedule;
use gas_tariff_report::{Chart, Grid, Headline, Section};
use maud::{Markup, html};

/// The height of each row of a chart of bars, in pixels.
const BAR_ROW: usize = 46;

pub(super) fn headline(title: &str, headline: &Headline) -> Markup {
    html! {
        header.total {
            h2 { (title) }
            p.amount {
                @for label in &headline.labels { span.tag { (label) } " " }
                strong { (headline.figure) } " " span.unit { (headline.unit) }
            }
            p.sentence { (headline.sentence) }
        }
    }
}

/// A chart that [`Chart::bars`] made.
pub(super) fn bars(chart: &Chart) -> Markup {
    let across = |at: u32| format!("{}.{:02}%", at / 100, at % 100);
    let ends = chart.series.iter().flat_map(|series| &series.runs).filter_map(|run| run.last());
    let height = chart.y_ticks.len() * BAR_ROW;
    let last = chart.x_ticks.len().saturating_sub(1);
    let anchor = |at: usize| {
        if at == 0 {
            "start"
        } else if at == last {
            "end"
        } else {
            "middle"
        }
    };
    html! {
        figure.chart.bars {
            svg.series-0 role="img" aria-label=(chart.description) width="100%" height=(height) {
                @for (at, tick) in chart.x_ticks.iter().enumerate() {
                    line.grid x1=(across(tick.at)) x2=(across(tick.at)) y1="0" y2="100%" {}
                    text x=(across(tick.at)) y="100%" dy="18" text-anchor=(anchor(at)) { (tick.label) }
                }
                @for (row, (name, &(end, _))) in chart.y_ticks.iter().zip(ends).enumerate() {
                    @let y = row * BAR_ROW + BAR_ROW / 2;
                    text.name x="2" y=(y - 5) { (name.label) }
                    rect y=(y) width=(across(end)) height="16" {}
                }
            }
            p.axis.x { (chart.x_label) }
        }
    }
}

/// The title of the document that a schedule comes from, as a link if it has one.
pub(super) fn source(schedule: &Schedule) -> Markup {
    let source = &schedule.source;
    html! { @if source.url.is_empty() { (source.title) } @else { a href=(source.url) { (source.title) } } }
}

pub(super) fn table(title: &str, headings: &Markup, rows: &Markup) -> Markup {
    html! {
        .scroll role="group" tabindex="0" aria-label={ "Table: " (title) } {
            table { thead { tr { (headings) } } tbody { (rows) } }
        }
    }
}

/// What a table's last column holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LastColumn {
    /// Cells like those of any other column.
    Ordinary,
    /// Each row's unit, which goes under the row's name so that it fits on a phone.
    Units,
}

fn grid(title: &str, grid: &Grid, last_column: LastColumn) -> Markup {
    let has_units = last_column == LastColumn::Units;
    let width = grid.headings.len() - usize::from(has_units);
    let class = |column: usize| grid.figures[column].then_some("figure");
    let headings = html! { @for at in 0..width { th scope="col" class=[class(at)] { (grid.headings[at]) } } };
    let rows = html! {
        @for row in &grid.rows {
            tr {
                th scope="row" { (row[0]) @if has_units { " " small { (row[width]) } } }
                @for at in 1..width { td class=[class(at)] { (row[at]) } }
            }
        }
    };
    table(title, &headings, &rows)
}

fn list(class: &str, items: &[impl Display]) -> Markup {
    html! { @if !items.is_empty() { ul class=(class) { @for text in items { li { (text) } } } } }
}

pub(super) fn card(title: &str, section: &Section, last_column: LastColumn, actions: &Markup) -> Markup {
    html! {
        section.card {
            h2 { (title) }
            (list("warnings", &section.warnings))
            @if !section.facts.is_empty() {
                dl.facts { @for (name, value) in &section.facts { div { dt { (name) } dd { (value) } } } }
            }
            @if let Some(table) = &section.table { (grid(title, table, last_column)) }
            (list("notes", &section.notes))
            (actions)
        }
    }
}
