//! Charts as positions and labels, so that a view only draws them and does no sums on money.

use gas_tariff_model::value::text::{dollars, grouped};
use gas_tariff_model::value::{Exact, Money, Period};
use serde::{Deserialize, Serialize};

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

impl Chart {
    /// A bar for each amount, beside its name. A negative amount is drawn by its size.
    pub fn bars(axis: &str, amounts: &[(String, Money)]) -> Self {
        let names: Vec<_> =
            amounts.iter().map(|(name, amount)| format!("{name}: {}", amount.dollars())).collect();
        let sizes: Vec<_> = amounts.iter().map(|(_, amount)| Exact::from(amount.abs())).collect();
        Self::of_bars(Axis::dollars(axis, sizes.iter().copied().chain([Exact::ZERO])), &names, sizes)
    }

    /// A bar for each count, beside its name.
    pub fn counts(axis: &str, counts: &[(String, u64)]) -> Self {
        let names: Vec<_> =
            counts.iter().map(|(name, count)| format!("{name}: {}", grouped(count))).collect();
        let sizes: Vec<_> = counts.iter().map(|&(_, count)| Exact::scaled(count.into(), 0)).collect();
        // An axis that reaches this far has only whole numbers on it.
        let ends = [Exact::ZERO, (MOST_TICKS - 1).into()];
        Self::of_bars(Axis::numbers(axis, sizes.iter().copied().chain(ends)), &names, sizes)
    }

    fn of_bars(x: Axis, names: &[String], sizes: Vec<Exact>) -> Self {
        let axis = &x.label;
        let mut plot = Plot::new(format!("{axis}. {}.", names.join("; ")), x, Axis::names(names));
        let bar = |(place, size): (u32, Exact)| vec![(Exact::ZERO, place.into()), (size, place.into())];
        plot.add("", SeriesKind::Bars, &Vec::from_iter((0..).zip(sizes).map(bar)));
        plot.finish()
    }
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
        Self::round(label, &Vec::from_iter(values), |value, _| grouped(figure(value)))
    }

    /// Between round amounts that hold all the values.
    pub fn dollars(label: &str, values: impl IntoIterator<Item = Exact>) -> Self {
        Self::round(label, &Vec::from_iter(values), |value, step| {
            if value.is_zero() || step < 2000.into() {
                dollars(figure(value))
            } else if step < 1_000_000.into() {
                dollars(figure(value / 1000.into())) + "k"
            } else {
                dollars(figure(value / 1_000_000.into())) + "m"
            }
        })
    }

    /// `word` is given a tick's value and the step between ticks.
    fn round(label: &str, values: &[Exact], word: fn(Exact, Exact) -> String) -> Self {
        let low = values.iter().copied().reduce(Exact::min).unwrap_or(Exact::ZERO);
        let high = values.iter().copied().fold(low, Exact::max);
        let start = |step: Exact| {
            let nearest = low.quotient_to(step, 0).map_or(low, |steps| Exact::from(steps) * step);
            if nearest > low { nearest - step } else { nearest }
        };
        let reaches = |step: Exact, count: u32| start(step) + step * count.into() >= high;
        let mut steps =
            (0..24).flat_map(|power| [1, 2, 5].map(|lead| Exact::scaled(lead * 10_i128.pow(power), 2)));
        let step = steps.find(|&step| reaches(step, MOST_TICKS)).unwrap_or(Exact::ONE);
        let count = (1..MOST_TICKS).find(|&count| reaches(step, count)).unwrap_or(MOST_TICKS);
        let least = start(step);
        let tick = |index: u32| Tick {
            at: index * PLOT_SIZE / count,
            label: word(least + step * index.into(), step),
        };
        Self { label: label.into(), least, span: step * count.into(), ticks: (0..=count).map(tick).collect() }
    }

    /// The days of a period, numbered from 0, labelled by month.
    pub fn days(label: &str, period: Period) -> Self {
        let mut axis =
            Self { label: label.into(), least: Exact::ZERO, span: period.days().into(), ticks: Vec::new() };
        let starts: Vec<_> = period.dates().filter(|date| date.day() == 1 || *date == period.from).collect();
        for date in starts.iter().step_by(starts.len().div_ceil(4).max(1)) {
            let at = axis.place(date.days_since(period.from).unsigned_abs().into());
            axis.ticks.push(Tick { at, label: format!("{} {}", &date.month_and_year()[..3], date.year()) });
        }
        axis
    }

    /// One place for each name, numbered from 0, with the first at the top.
    pub fn names(names: &[String]) -> Self {
        let count = Exact::from(names.len() as u32);
        let least = count - Exact::ratio(1, 2);
        let mut axis = Self { label: String::new(), least, span: -count, ticks: Vec::new() };
        for (index, name) in (0_u32..).zip(names) {
            axis.ticks.push(Tick { at: axis.place(index.into()), label: name.clone() });
        }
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

/// A tick's value. One that is too large to write has no label.
fn figure(value: Exact) -> String {
    value.round_trimmed(2).map_or(String::new(), |value| value.to_string())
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
        if runs.iter().any(|run| !run.is_empty()) {
            let place = |&(x, y): &(Exact, Exact)| (self.x.place(x), self.y.place(y));
            let runs = runs.iter().map(|run| run.iter().map(place).collect()).collect();
            self.chart.series.push(Series { name: name.into(), kind, runs });
        }
    }

    /// Adds upright lines at those of `values` that are inside the plot.
    pub fn mark(&mut self, label: &str, values: &[Exact]) {
        let places = values.iter().map(|&value| self.x.place(value));
        self.chart.marks = places.filter(|at| (1..PLOT_SIZE).contains(at)).collect();
        self.chart.marks_label = label.into();
    }

    /// The finished chart.
    pub fn finish(self) -> Chart {
        let Self { x, y, chart } = self;
        Chart { x_label: x.label, y_label: y.label, x_ticks: x.ticks, y_ticks: y.ticks, ..chart }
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
