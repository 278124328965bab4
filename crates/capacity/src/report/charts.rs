//! The charts of an analysis.

use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{Date, Exact};
use gas_tariff_report::{Axis, Chart, Plot, SeriesKind};

use crate::optimum::Recommendation;
use crate::{Analysis, MeterData};

pub(super) fn cost_against_mdq(best: &Recommendation) -> Chart {
    let points: Vec<(Exact, Exact)> =
        best.curve.iter().map(|&(mdq, cost)| (mdq.into(), cost.into())).collect();
    let mut plot = Plot::new(
        format!("Charges against MDQ. They are least at {} GJ.", grouped(best.mdq)),
        Axis::numbers("MDQ (GJ)", points.iter().map(|&(mdq, _)| mdq)),
        Axis::dollars("Charges, ex GST", points.iter().map(|&(_, cost)| cost)),
    );
    plot.add("Charges", SeriesKind::Line, &[points]);
    plot.add("Least cost", SeriesKind::Dots, &[vec![(best.mdq.into(), best.cost_ex_gst.into())]]);
    plot.mark("Block edge", &best.block_edges.iter().map(|&edge| edge.into()).collect::<Vec<_>>());
    plot.finish()
}

pub(super) fn use_against_mdq(analysis: &Analysis, data: &MeterData) -> Chart {
    let Analysis { period, mdq_changes, overruns, .. } = analysis;
    let at = |date: Date| Exact::from(date.days_since(period.from).unsigned_abs());
    let usage: Vec<_> = data.within(*period).map(|(days, gas)| (days, gas / days.days().into())).collect();
    // A gap in the data breaks the line.
    let mut lines = Vec::new();
    for run in usage.chunk_by(|(days, _), (next, _)| days.to.add_days(1) == next.from) {
        let mut line: Vec<_> =
            run.iter().flat_map(|&(days, gas)| [(at(days.from), gas), (at(days.to), gas)]).collect();
        line.dedup();
        lines.push(line);
    }
    let mut steps = Vec::new();
    for (index, change) in mdq_changes.iter().enumerate() {
        if change.from <= period.to {
            let until = mdq_changes.get(index + 1).map_or(period.to, |next| next.from.min(period.to));
            steps.extend([(at(change.from), change.mdq.into()), (at(until), change.mdq.into())]);
        }
    }
    let dots = overruns.iter().map(|overrun| (at(overrun.date), overrun.gj.into())).collect();

    let most = lines.iter().flatten().chain(&steps).map(|&(_, gas)| gas).fold(Exact::ZERO, Exact::max);
    let mut plot = Plot::new(
        format!("Gas used each day against the MDQ in force, with {}.", count(overruns.len(), "overrun")),
        Axis::days("Gas day", *period),
        Axis::numbers("GJ a day", [Exact::ZERO, most]),
    );
    plot.add(if data.reads.is_empty() { "Gas used" } else { "Average day" }, SeriesKind::Line, &lines);
    plot.add("MDQ in force", SeriesKind::Line, &[steps]);
    plot.add("Overrun", SeriesKind::Dots, &[dots]);
    plot.finish()
}
