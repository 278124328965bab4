//! `gas_tariff::report`.

use std::convert::identity;
use std::fmt::{Debug, Display};

use gas_tariff::catalogue::Catalogue;
use gas_tariff::report;
use gas_tariff::report::{
    Axis, Chart, Grid, NETWORK_ONLY, PLOT_SIZE, Plot, Report, Section, Series, SeriesKind, Tick,
};
use gas_tariff::tariff::{GstBasis, Schedule, Tariff};
use gas_tariff::value::{Exact, Period};
use gas_tariff::variation::pass_through::Recovery;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::AutoTraits;

const _: &str = NETWORK_ONLY;
const _: u32 = PLOT_SIZE;

fn functions() {
    let _: fn(&Catalogue, &Schedule, &Schedule) -> Section = report::changes_section;
    let _: fn(&gas_tariff::variation::controls::Report) -> Section = report::controls_section;
    let _: fn(&str) -> bool = report::is_figure;
    let _: for<'a> fn(&Catalogue, &'a Schedule, GstBasis) -> Vec<(Section, &'a [Tariff])> =
        report::rate_tables;
    let _: fn(&Recovery) -> Section = report::recovery_section;
}

implements! { Axis: Debug + Clone + AutoTraits }

fn axis() {
    let _: fn(&str, Period) -> Axis = Axis::days;
    let _: fn(&[String]) -> Axis = Axis::names;
    let _: fn(&Axis) -> Exact = Axis::end;
}

fn axis_numbers(label: &str, values: impl IntoIterator<Item = Exact>) -> Axis {
    Axis::numbers(label, values)
}

fn axis_dollars(label: &str, values: impl IntoIterator<Item = Exact>) -> Axis {
    Axis::dollars(label, values)
}

has_only_fields! {
    Chart => description: String, x_label: String, y_label: String, x_ticks: Vec<Tick>, y_ticks: Vec<Tick>,
        marks: Vec<u32>, marks_label: String, series: Vec<Series>
}
implements! { Chart: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_only_fields! { Grid => headings: Vec<String>, rows: Vec<Vec<String>> }
implements! { Grid: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

fn grid() {
    let _: fn(&Grid, usize) -> bool = Grid::is_numeric;
}

implements! { Plot: Debug + Clone + AutoTraits }

fn plot() {
    let _: fn(&mut Plot, &str, SeriesKind, &[Vec<(Exact, Exact)>]) = Plot::add;
    let _: fn(&mut Plot, &str, &[Exact]) = Plot::mark;
    let _: fn(Plot) -> Chart = Plot::finish;
}

fn plot_new(description: impl Into<String>, x: Axis, y: Axis) -> Plot {
    Plot::new(description, x, y)
}

implements! {
    Report: Display + Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits
}

fn report() {
    let _: fn(&Report) -> String = Report::to_csv;
}

fn report_field(Report(inner): Report) -> Report {
    Report(identity::<Vec<Section>>(inner))
}

has_only_fields! {
    Section => title: String, warnings: Vec<String>, facts: Vec<(String, String)>, chart: Option<Chart>,
        table: Option<Grid>, notes: Vec<String>
}
implements! { Section: Debug + Clone + Default + PartialEq + Serialize + DeserializeOwned + AutoTraits }

fn section_new(title: impl Into<String>) -> Section {
    Section::new(title)
}

fn section_fact(this: &mut Section, name: &str, value: impl Display) {
    Section::fact(this, name, value)
}

fn section_note(this: &mut Section, text: impl Into<String>) {
    Section::note(this, text)
}

fn section_warn(this: &mut Section, text: impl Into<String>) {
    Section::warn(this, text)
}

fn section_rows(this: &mut Section, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
    Section::rows(this, headings, rows)
}

has_only_fields! { Series => name: String, kind: SeriesKind, runs: Vec<Vec<(u32, u32)>> }
implements! { Series: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }

has_only_variants! { SeriesKind => Line, Dots, Bars }
implements! { SeriesKind: Debug + Clone + Copy + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits }

has_only_fields! { Tick => at: u32, label: String }
implements! { Tick: Debug + Clone + PartialEq + Serialize + DeserializeOwned + AutoTraits }
