//! Draws a chart. Text is placed by percentage outside any scaled drawing, so it keeps its size on a phone.

use leptos::prelude::*;

use gas_tariff::document::{Chart, PLOT_SIZE, Series, SeriesKind};

/// The height of a plot in pixels, and of each row in a chart of bars.
const HEIGHT: usize = 240;
const BAR_ROW: usize = 46;

fn across(at: u32) -> String {
    format!("{}.{:02}%", at / 100, at % 100)
}

fn down(at: u32) -> String {
    across(PLOT_SIZE - at)
}

fn draw(class: String, series: &Series) -> AnyView {
    let shapes = match series.kind {
        SeriesKind::Line => {
            let point = |(at, &(x, y)): (usize, &(u32, u32))| {
                if at == 0 { format!("M{x} {}h0", PLOT_SIZE - y) } else { format!("L{x} {}", PLOT_SIZE - y) }
            };
            let path: String = series.runs.iter().flat_map(|run| run.iter().enumerate().map(point)).collect();
            view! { <svg viewBox=format!("0 0 {PLOT_SIZE} {PLOT_SIZE}") preserveAspectRatio="none"><path d=path /></svg> }.into_any()
        }
        SeriesKind::Dots => series
            .runs
            .iter()
            .flatten()
            .map(|&(x, y)| view! { <circle cx=across(x) cy=down(y) r="5" /> })
            .collect_view()
            .into_any(),
        SeriesKind::Bars => {
            let ends = series.runs.iter().filter_map(|run| run.first().zip(run.last()));
            ends.map(|(&(from, y), &(to, _))| view! { <rect x=across(from) y=down(y) width=across(to.saturating_sub(from)) height="16" /> }).collect_view().into_any()
        }
    };
    view! { <g class=class>{shapes}</g> }.into_any()
}

pub fn chart_view(chart: &Chart) -> AnyView {
    let bars = chart.series.iter().any(|series| series.kind == SeriesKind::Bars);
    let class = |at: usize, series: &Series| {
        if series.kind == SeriesKind::Dots { "dots".into() } else { format!("series-{}", at % 6) }
    };
    let upright = |class: &'static str, at: u32| view! { <line class=class x1=across(at) x2=across(at) y1="0" y2="100%" /> };
    let x_ticks = chart.x_ticks.iter().map(|tick| {
        let anchor = match tick.at {
            0 if bars => "start",
            9000.. => "end",
            _ => "middle",
        };
        view! { {upright("grid", tick.at)}<text x=across(tick.at) y="100%" dy="18" text-anchor=anchor>{tick.label.clone()}</text> }
    });
    let y_ticks = chart.y_ticks.iter().map(|tick| {
        let (dx, dy, anchor) = if bars { ("2", "-5", "start") } else { ("-6", "4", "end") };
        let line = (!bars).then(|| view! { <line class="grid" x1="0" x2="100%" y1=down(tick.at) y2=down(tick.at) /> });
        view! { {line}<text class=if bars { "name" } else { "" } x="0" y=down(tick.at) dx=dx dy=dy text-anchor=anchor>{tick.label.clone()}</text> }
    });
    let key = chart.series.iter().enumerate().map(|(at, series)| (class(at, series), series.name.clone()));
    let key = key.chain((!chart.marks.is_empty()).then(|| ("mark".into(), chart.marks_label.clone())));
    view! {
        <figure class=if bars { "chart bars" } else { "chart" }>
            <p class="axis">{chart.y_label.clone()}</p>
            <svg role="img" aria-label=chart.description.clone() width="100%" height=if bars { chart.y_ticks.len() * BAR_ROW } else { HEIGHT }>
                {x_ticks.collect_view()}
                {y_ticks.collect_view()}
                {chart.marks.iter().map(|&at| upright("mark", at)).collect_view()}
                {chart.series.iter().enumerate().map(|(at, series)| draw(class(at, series), series)).collect_view()}
            </svg>
            <p class="axis x">{chart.x_label.clone()}</p>
            <figcaption>{key.map(|(class, name)| view! { <span class=class>{name}</span> }).collect_view()}</figcaption>
        </figure>
    }
    .into_any()
}
