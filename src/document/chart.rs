//! Charts as positions and labels, so that a view only draws them and does no sums on money.

use serde::{Deserialize, Serialize};

use crate::value::text::{dollars, grouped};
use crate::value::{Exact, Period};

/// Positions run from 0 at the left and bottom to this at the right and top.
pub const PLOT_SIZE: u32 = 10_000;
const MOST_TICKS: u32 = 5;

/// A chart, laid out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    /// What it shows, for someone who cannot see it.
    pub description: String,
    /// The name of the horizontal axis.
    pub x_label: String,
    /// The name of the vertical axis.
    pub y_label: String,
    /// Labels along the bottom.
    pub x_ticks: Vec<Tick>,
    /// Labels up the side.
    pub y_ticks: Vec<Tick>,
    /// Upright lines, such as block edges.
    pub marks: Vec<u32>,
    /// What the upright lines are.
    pub marks_label: String,
    /// What is drawn.
    pub series: Vec<Series>,
}

/// A labelled position on an axis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tick {
    /// The position.
    pub at: u32,
    /// The label.
    pub label: String,
}

/// One named set of points.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// Its name in the key.
    pub name: String,
    /// How it is drawn.
    pub kind: SeriesKind,
    /// Runs of points. A line breaks between runs.
    pub runs: Vec<Vec<(u32, u32)>>,
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum SeriesKind {
    /// Joined points.
    Line,
    /// Separate points.
    Dots,
    /// A bar for each run, from its first point along to its second.
    Bars,
}

/// A scale from values to positions.
#[derive(Debug, Clone)]
pub struct Axis {
    label: String,
    least: Exact,
    span: Exact,
    ticks: Vec<Tick>,
}

impl Axis {
    /// Between round numbers that hold all the values.
    pub fn numbers(label: &str, values: impl IntoIterator<Item = Exact>) -> Self {
        Self::round(label, &values.into_iter().collect::<Vec<_>>(), |value, _| grouped(value))
    }

    /// Between round amounts that hold all the values.
    pub fn dollars(label: &str, values: impl IntoIterator<Item = Exact>) -> Self {
        Self::round(label, &values.into_iter().collect::<Vec<_>>(), |value, step| {
            match value.strip_suffix("000") {
                Some(thousands) if step >= 2000.into() => match thousands.strip_suffix("000") {
                    Some(millions) if step >= 1_000_000.into() => dollars(millions) + "m",
                    _ => dollars(thousands) + "k",
                },
                _ => dollars(value),
            }
        })
    }

    /// `word` is given a tick's value and the step between ticks.
    fn round(label: &str, values: &[Exact], word: fn(&str, Exact) -> String) -> Self {
        let [low, high] =
            [Exact::min, Exact::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(Exact::ZERO));
        let start = |step: Exact| {
            let nearest = Exact::from(low.quotient_to(step, 0).unwrap_or_default()) * step;
            if nearest > low { nearest - step } else { nearest }
        };
        let reaches = |step: Exact, count: u32| start(step) + step * count.into() >= high;
        let mut steps =
            (0..24).flat_map(|power| [1, 2, 5].map(|lead| Exact::scaled(lead * 10_i128.pow(power), 2)));
        let step = steps.find(|&step| reaches(step, MOST_TICKS)).unwrap_or(Exact::ONE);
        let count = (1..MOST_TICKS).find(|&count| reaches(step, count)).unwrap_or(MOST_TICKS);
        let tick = |index: u32| Tick {
            at: index * PLOT_SIZE / count,
            label: word(
                &(start(step) + step * index.into()).round_trimmed(2).unwrap_or_default().to_string(),
                step,
            ),
        };
        Self {
            label: label.into(),
            least: start(step),
            span: step * count.into(),
            ticks: (0..=count).map(tick).collect(),
        }
    }

    /// The days of a period, numbered from 0, labelled by month.
    pub fn days(label: &str, period: Period) -> Self {
        let starts: Vec<_> = period.dates().filter(|date| date.day() == 1 || *date == period.from).collect();
        let tick = |date: &crate::value::Date| Tick {
            at: (u64::from(date.days_since(period.from).unsigned_abs()) * u64::from(PLOT_SIZE)
                / u64::from(period.days().max(1))) as u32,
            label: format!("{} {}", &date.month_and_year()[..3], date.year()),
        };
        let ticks = starts.iter().step_by(starts.len().div_ceil(4).max(1)).map(tick).collect();
        Self { label: label.into(), least: Exact::ZERO, span: period.days().into(), ticks }
    }

    /// One place for each name, numbered from 0, with the first at the top.
    pub fn names(names: &[String]) -> Self {
        let count = names.len() as u32;
        let mut axis = Self {
            label: String::new(),
            least: Exact::from(count) - Exact::ratio(1, 2),
            span: -Exact::from(count),
            ticks: Vec::new(),
        };
        axis.ticks = (0..)
            .zip(names)
            .map(|(index, name): (u32, _)| Tick { at: axis.place(index.into()), label: name.clone() })
            .collect();
        axis
    }

    /// The value at the far end.
    pub fn end(&self) -> Exact {
        self.least + self.span
    }

    fn place(&self, value: Exact) -> u32 {
        let share = (value - self.least).quotient_to(self.span, PLOT_SIZE.ilog10());
        share.map_or(0, |share| share.mantissa().clamp(0, PLOT_SIZE.into()) as u32)
    }
}

/// A chart under construction.
#[derive(Debug, Clone)]
pub struct Plot {
    x: Axis,
    y: Axis,
    chart: Chart,
}

impl Plot {
    /// Empty axes.
    pub fn new(description: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { x, y, chart: Chart { description: description.into(), ..Chart::default() } }
    }

    /// Adds a series, unless it has no points.
    pub fn add(&mut self, name: &str, kind: SeriesKind, runs: &[Vec<(Exact, Exact)>]) {
        let place = |run: &Vec<(Exact, Exact)>| {
            run.iter().map(|&(x, y)| (self.x.place(x), self.y.place(y))).collect()
        };
        if runs.iter().any(|run| !run.is_empty()) {
            self.chart.series.push(Series {
                name: name.into(),
                kind,
                runs: runs.iter().map(place).collect(),
            });
        }
    }

    /// Adds upright lines at those of `values` that are inside the plot.
    pub fn mark(&mut self, label: &str, values: &[Exact]) {
        self.chart.marks = values
            .iter()
            .map(|&value| self.x.place(value))
            .filter(|at| (1..PLOT_SIZE).contains(at))
            .collect();
        self.chart.marks_label = label.into();
    }

    /// The finished chart.
    pub fn finish(self) -> Chart {
        Chart {
            x_label: self.x.label,
            y_label: self.y.label,
            x_ticks: self.x.ticks,
            y_ticks: self.y.ticks,
            ..self.chart
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn an_axis_runs_between_round_numbers() {
        assert_eq!(labels(Axis::numbers("", [234.into(), 282.into()])), ["220", "240", "260", "280", "300"]);
        assert_eq!(labels(Axis::dollars("", [Exact::ZERO, 10_173.into()])), ["$0", "$5k", "$10k", "$15k"]);
    }
}
