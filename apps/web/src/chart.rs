//! Draws a chart. Text is placed by percentage outside any scaled drawing, to keep its size on a phone.

use gas_tariff_report::{Chart, PLOT_SIZE, Series, SeriesKind, Tick};
use leptos::prelude::*;

/// The height of a plot in pixels, and of each row in a chart of bars.
const HEIGHT: usize = 240;
const BAR_ROW: usize = 46;
/// The number of colours that the style sheet has for series.
const COLOURS: usize = 6;

fn across(at: u32) -> String {
    format!("{}.{:02}%", at / 100, at % 100)
}

fn down(at: u32) -> String {
    across(PLOT_SIZE - at)
}

#[component]
pub fn ChartView(chart: Chart) -> impl IntoView {
    let bars = chart.series.iter().any(|series| series.kind == SeriesKind::Bars);
    let height = if bars { chart.y_ticks.len() * BAR_ROW } else { HEIGHT };
    let key_entry = |class: String, name: String| view! { <span class=class>{name}</span> };
    let mut key = Vec::new();
    let mut drawings = Vec::new();
    for (at, series) in chart.series.into_iter().enumerate() {
        let class =
            if series.kind == SeriesKind::Dots { "dots".into() } else { format!("series-{}", at % COLOURS) };
        if !series.name.is_empty() {
            key.push(key_entry(class.clone(), series.name.clone()));
        }
        drawings.push(view! { <g class=class><Shapes series /></g> });
    }
    if !chart.marks.is_empty() {
        key.push(key_entry("mark".into(), chart.marks_label));
    }
    view! {
        <figure class=if bars { "chart bars" } else { "chart" }>
            <p class="axis">{chart.y_label}</p>
            <svg role="img" aria-label=chart.description width="100%" height=height>
                {chart.x_ticks.into_iter().map(|tick| view! { <XTick tick bars /> }).collect_view()}
                {chart.y_ticks.into_iter().map(|tick| view! { <YTick tick bars /> }).collect_view()}
                {chart.marks.into_iter().map(|at| view! { <Upright class="mark" at /> }).collect_view()}
                {drawings}
            </svg>
            <p class="axis x">{chart.x_label}</p>
            <figcaption>{key}</figcaption>
        </figure>
    }
}

#[component]
fn Upright(class: &'static str, at: u32) -> impl IntoView {
    view! { <line class=class x1=across(at) x2=across(at) y1="0" y2="100%" /> }
}

#[component]
fn XTick(tick: Tick, bars: bool) -> impl IntoView {
    let anchor = match tick.at {
        0 if bars => "start",
        9000.. => "end",
        _ => "middle",
    };
    view! {
        <Upright class="grid" at=tick.at />
        <text x=across(tick.at) y="100%" dy="18" text-anchor=anchor>{tick.label}</text>
    }
}

#[component]
fn YTick(tick: Tick, bars: bool) -> impl IntoView {
    let y = down(tick.at);
    if bars {
        return view! { <text class="name" x="0" y=y dx="2" dy="-5" text-anchor="start">{tick.label}</text> }
            .into_any();
    }
    view! {
        <line class="grid" x1="0" x2="100%" y1=y.clone() y2=y.clone() />
        <text x="0" y=y dx="-6" dy="4" text-anchor="end">{tick.label}</text>
    }
    .into_any()
}

#[component]
fn Shapes(series: Series) -> impl IntoView {
    match series.kind {
        SeriesKind::Line => {
            let mut path = String::new();
            for (at, &(x, y)) in series.runs.iter().flat_map(|run| run.iter().enumerate()) {
                let y = PLOT_SIZE - y;
                path += &if at == 0 { format!("M{x} {y}h0") } else { format!("L{x} {y}") };
            }
            let view_box = format!("0 0 {PLOT_SIZE} {PLOT_SIZE}");
            view! { <svg viewBox=view_box preserveAspectRatio="none"><path d=path /></svg> }.into_any()
        }
        SeriesKind::Dots => {
            let dot = |&(x, y): &(u32, u32)| view! { <circle cx=across(x) cy=down(y) r="5" /> };
            series.runs.iter().flatten().map(dot).collect_view().into_any()
        }
        SeriesKind::Bars => {
            let bar = |run: &Vec<(u32, u32)>| {
                let &(from, y) = run.first()?;
                let width = run.last()?.0.saturating_sub(from);
                Some(view! { <rect x=across(from) y=down(y) width=across(width) height="16" /> })
            };
            series.runs.iter().filter_map(bar).collect_view().into_any()
        }
    }
}
