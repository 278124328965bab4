//! An analysis in words, tables and charts.

use super::{Analysis, DataFaults, MeterData};
use crate::Catalogue;
use crate::document::{Axis, Document, Plot, Section, SeriesKind};
use crate::value::text::{count, grouped, listed};
use crate::value::{Date, Exact, Gigajoules, Money};

/// Lists of dates are cut short here. The JSON has them whole.
const LISTED: usize = 10;

fn gj(gas: impl std::fmt::Display) -> String {
    format!("{} GJ", grouped(gas))
}

fn dollars(amount: Option<Money>) -> String {
    amount.map(Money::dollars).unwrap_or_default()
}

fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(LISTED);
    listed(items.take(LISTED).chain((more > 0).then(|| format!("{} more", grouped(more)))), "and")
}

impl DataFaults {
    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.missing.is_empty() {
            let days = count(self.missing.iter().map(|gap| gap.days()).sum::<u32>(), "day");
            warnings.push(format!(
                "Missing: {days}, {}. Nothing is filled in, so a peak or overrun on them is not seen.",
                some_of(self.missing.iter().map(ToString::to_string))
            ));
        }
        for (dates, what, treatment) in [
            (&self.repeated, "Repeated", "Each is counted once."),
            (
                &self.conflicting,
                "Repeated with different figures",
                "The later row is used. Remove the wrong one.",
            ),
            (&self.out_of_order, "Out of order", "They are put in date order."),
            (&self.incomplete, "Incomplete", "Only the intervals given are counted."),
            (
                &self.unbalanced,
                "Hours do not add up to the day's total",
                "The total is used, unless the headers are clock times.",
            ),
        ] {
            warnings.extend(
                (!dates.is_empty()).then(|| {
                    format!("{what}: {}. {treatment}", some_of(dates.iter().map(|date| date.long())))
                }),
            );
        }
        warnings.extend(self.unreadable.iter().map(|reason| format!("Not read. {reason}")));
        warnings
    }
}

impl Analysis {
    /// The analysis of a site's data in words, tables and charts.
    pub fn to_document(&self, catalogue: &Catalogue, network: &str, series: &MeterData) -> Document {
        let _ = (catalogue, network);
        let sections = [
            Some(self.overview()),
            self.advice(),
            Some(self.daily_use(series)),
            self.overrun_list(),
            self.hour_list(),
            Some(self.bills()),
            self.next_year(),
            self.reduction(),
        ];
        Document::new(sections.into_iter().flatten())
    }

    fn overview(&self) -> Section {
        let mut section =
            Section::new(if self.estimated { "Summary, with estimated rates" } else { "Summary" });
        section.warnings = self.faults.warnings().into_iter().chain(self.notes.iter().cloned()).collect();
        section.fact("Data", format!("{} ({})", self.period, count(self.period.days(), "day")));
        let scaled = if self.days_of_data < 365 {
            format!(", scaled up from {}", count(self.days_of_data, "day"))
        } else {
            String::new()
        };
        section.fact("Yearly use", format!("{}{scaled}", gj(self.yearly_gj)));
        facts(
            &mut section,
            self.class
                .as_ref()
                .map(|class| ("Class it implies".into(), format!("{class}; the distributor decides"))),
        );
        facts(
            &mut section,
            self.peak_day.map(|(date, gas)| ("Peak day".into(), format!("{} on {}", gj(gas), date.long()))),
        );
        facts(
            &mut section,
            self.peak_hour.map(|(date, hour, gas)| {
                ("Peak hour".into(), format!("{} in hour {hour} of {}", gj(gas), date.long()))
            }),
        );
        facts(
            &mut section,
            self.load_factor_percent.map(|percent| ("Load factor".into(), format!("{percent}%"))),
        );
        section.fact("MDQ on the last day", gj(self.final_mdq));
        facts(
            &mut section,
            self.total.map(|total| {
                (
                    "Network charges".into(),
                    format!("{} ex GST ({} inc GST)", total.ex_gst.dollars(), total.inc_gst.dollars()),
                )
            }),
        );
        section.notes.extend(self.start_hour.map(|hour| {
            format!("Clock times are grouped into gas days that start at {hour}:00, Eastern Standard Time.")
        }));
        section.notes.extend(
            self.peak_day.is_none().then(|| {
                "Monthly reads cannot show a peak day or an overrun, so no MDQ is recommended.".into()
            }),
        );
        section.notes.extend(self.rules.iter().map(|rule| format!("Rules: {rule}.")));
        section
    }

    fn advice(&self) -> Option<Section> {
        let best = self.recommendation.as_ref()?;
        let mut section = Section::new(if best.overruns_priced {
            "The MDQ that would have cost least"
        } else {
            "The cheapest MDQ that could have been requested"
        });
        section.warn(
            "This is hindsight: next year's use will differ, and the distributor must agree to any MDQ.",
        );
        section.fact("MDQ", gj(best.mdq));
        section.fact("Charges at that MDQ", format!("{} ex GST", best.cost_ex_gst.dollars()));
        let direction = if best.saving_ex_gst < Money::ZERO { "more" } else { "less" };
        section
            .fact("Against the bills below", format!("{} {direction}", best.saving_ex_gst.abs().dollars()));
        section.note(if best.overruns_priced {
            "Overrun charges are included. Of equally cheap MDQs, the highest is given."
        } else {
            "No day may exceed a requested MDQ, so none below the peak is offered, even where letting overruns lift a low one looks cheaper."
        });

        let points: Vec<(Exact, Exact)> =
            best.curve.iter().map(|&(mdq, cost)| (mdq.into(), cost.into())).collect();
        let [mdqs, costs] = [0, 1].map(|at| points.iter().map(move |point| <[Exact; 2]>::from(*point)[at]));
        let description = format!("Charges against MDQ. They are least at {}.", gj(best.mdq));
        let mut plot =
            Plot::new(description, Axis::numbers("MDQ (GJ)", mdqs), Axis::dollars("Charges, ex GST", costs));
        plot.add("Charges", SeriesKind::Line, std::slice::from_ref(&points));
        plot.add("Least cost", SeriesKind::Dots, &[vec![(best.mdq.into(), best.cost_ex_gst.into())]]);
        plot.mark("Block edge", &best.block_edges.iter().map(|&edge| edge.into()).collect::<Vec<_>>());
        section.chart = Some(plot.finish());
        section.rows(
            &["MDQ (GJ)", "Charges ex GST"],
            best.curve.iter().map(|(mdq, cost)| vec![grouped(mdq), cost.dollars()]),
        );
        Some(section)
    }

    fn daily_use(&self, series: &MeterData) -> Section {
        let mut section = Section::new("Daily use against the MDQ");
        let at = |date: Date| Exact::from(date.days_since(self.period.from).unsigned_abs());
        let usage: Vec<_> =
            series.within(self.period).map(|(days, gas)| (days, gas / days.days().into())).collect();
        let joined = usage.chunk_by(|a, b| a.0.to.add_days(1) == b.0.from);
        let ends = |&(days, gas): &(crate::value::Period, Exact)| {
            [(at(days.from), gas), (at(days.to), gas)].into_iter().take(days.days().min(2) as usize)
        };
        let runs: Vec<Vec<_>> = joined.map(|run| run.iter().flat_map(ends).collect()).collect();
        let changes = || self.mdq_changes.iter().filter(|change| change.from <= self.period.to);
        let until = changes().skip(1).map(|change| change.from).chain([self.period.to]);
        let steps = changes()
            .zip(until)
            .flat_map(|(change, to)| [(at(change.from), change.mdq.into()), (at(to), change.mdq.into())])
            .collect();

        let most = usage
            .iter()
            .map(|(_, gas)| *gas)
            .chain(changes().map(|change| change.mdq.into()))
            .fold(Exact::ZERO, Exact::max);
        let description = format!(
            "Gas used each day against the MDQ in force, with {}.",
            count(self.overruns.len(), "overrun")
        );
        let mut plot = Plot::new(
            description,
            Axis::days("Gas day", self.period),
            Axis::numbers("GJ a day", [Exact::ZERO, most]),
        );
        plot.add(if series.reads.is_empty() { "Gas used" } else { "Average day" }, SeriesKind::Line, &runs);
        plot.add("MDQ in force", SeriesKind::Line, &[steps]);
        plot.add(
            "Overrun",
            SeriesKind::Dots,
            &[self.overruns.iter().map(|overrun| (at(overrun.date), overrun.gj.into())).collect()],
        );
        section.chart = Some(plot.finish());
        section.rows(
            &["From", "MDQ (GJ)", "Why"],
            self.mdq_changes
                .iter()
                .map(|change| vec![change.from.long(), grouped(change.mdq), change.reason.clone()]),
        );
        section
    }

    fn overrun_list(&self) -> Option<Section> {
        let mut section = Section::new("Overruns");
        let rows = self.overruns.iter().map(|overrun| {
            vec![
                overrun.date.long(),
                grouped(overrun.gj),
                grouped(overrun.mdq),
                dollars(overrun.cost_ex_gst),
                overrun.effect.clone(),
            ]
        });
        section.rows(&["Day", "Gas (GJ)", "MDQ (GJ)", "Cost ex GST", "What it did"], rows);
        if self.overruns.is_empty() {
            section.note("No day was above the MDQ in force.");
        } else if self.overruns.iter().any(|overrun| overrun.lifted_to.is_some()) {
            section.note("The cost of a lift runs until the MDQ is next set afresh, or the data ends.");
            section.note("Reading: a billing period is a calendar month, a lift applies from the next day, later overruns lift it again, and the 12 months roll.");
        }
        self.peak_day.map(|_| section)
    }

    fn hour_list(&self) -> Option<Section> {
        let mut section = Section::new("Hours above the MHQ");
        section.warn(format!("The agreed MHQ was exceeded in {}. No charge for that is published, but the distributor need not deliver above it.", count(self.hours_above_mhq.len(), "hour")));
        let days = self.hours_above_mhq.chunk_by(|a, b| a.0 == b.0).map(|hours| {
            let highest = hours.iter().map(|hour| hour.2).max().unwrap_or(Gigajoules::ZERO);
            vec![hours[0].0.long(), listed(hours.iter().map(|hour| hour.1), "and"), grouped(highest)]
        });
        section.rows(&["Gas day", "Hours of the gas day", "Highest (GJ)"], days);
        section.table.is_some().then_some(section)
    }

    fn bills(&self) -> Section {
        let mut section = Section::new("Month by month");
        let unpriced: Vec<_> = self.months.iter().filter_map(|month| month.error.as_ref()).collect();
        section.warnings.extend(
            unpriced
                .first()
                .map(|first| format!("{} could not be priced. {first}", count(unpriced.len(), "month"))),
        );
        let charged = self.months.iter().any(|month| month.overrun_ex_gst.is_some());
        let rows = self.months.iter().map(|month| {
            let name = format!(
                "{}{}",
                month.period.from.month_and_year(),
                if month.estimated { " (estimate)" } else { "" }
            );
            let mut cells = vec![
                name,
                month.period.days().to_string(),
                grouped(month.gj),
                month.peak_gj.map(grouped).unwrap_or_default(),
                listed(month.mdq.iter().map(grouped), "then"),
            ];
            cells.extend(charged.then(|| dollars(month.overrun_ex_gst)));
            cells.extend(
                [
                    month.amounts.map(|bill| bill.ex_gst),
                    month.amounts.map(|bill| bill.gst),
                    month.amounts.map(|bill| bill.inc_gst),
                ]
                .map(dollars),
            );
            cells
        });
        let headings =
            ["Month", "Days", "Gas (GJ)", "Peak (GJ)", "MDQ (GJ)", "Overruns", "Ex GST", "GST", "Inc GST"];
        section.rows(
            &headings.into_iter().filter(|&heading| charged || heading != "Overruns").collect::<Vec<_>>(),
            rows,
        );
        section
    }

    fn next_year(&self) -> Option<Section> {
        let next = self.next_year.as_ref()?;
        let mut section = Section {
            notes: next.working.clone(),
            ..Section::new(format!("The MDQ the distributor would set for {}", next.year))
        };
        section.warnings.extend(
            (!next.complete).then(|| {
                format!("The data does not cover all of {}, so the MDQ may be higher.", next.window)
            }),
        );
        facts(
            &mut section,
            next.with_interval_metering.map(|mdq| ("With interval metering".into(), gj(mdq))),
        );
        facts(&mut section, next.without_interval_metering.map(|mdq| ("Without it".into(), gj(mdq))));
        section.fact("That year's charges", format!("{} ex GST", next.cost_ex_gst.dollars()));
        let direction = if next.extra_ex_gst < Money::ZERO { "less" } else { "more" };
        section.fact(
            "Cost of this year's peak",
            format!("{} {direction} than at {}", next.extra_ex_gst.abs().dollars(), gj(next.compared_with)),
        );
        section.fact("Rates", &next.rates);
        Some(section)
    }

    fn reduction(&self) -> Option<Section> {
        let mut section = Section::new("Asking for a lower MDQ");
        let Some(check) = &self.reduction else {
            section.note("No terms for a reduction are on record for this network and year. A change of MDQ is agreed with the distributor.");
            return Some(section);
        };
        section.fact(
            "On the ground of use",
            format!("{}. {}", if check.eligible { "Yes" } else { "No" }, check.reason),
        );
        section.fact(
            if check.eligible { "Earliest start" } else { "Earliest start, on the other ground" },
            format!("{}, for a request received on {}", check.earliest_start.long(), check.received.long()),
        );
        if let Some((mdq, saving)) = check.new_mdq.zip(check.yearly_saving_ex_gst) {
            section.fact("Yearly saving", format!("{} ex GST, at an MDQ of {}", saving.dollars(), gj(mdq)));
            section.fact("Rates", &check.rates);
        }
        section.note(format!("A permanent, material fall in the site's needs is the other ground ({}). Either way, you attest that no day will exceed the new MDQ.", check.clause));
        Some(section)
    }
}

fn facts(section: &mut Section, fact: Option<(String, String)>) {
    if let Some((name, value)) = fact {
        section.fact(&name, value);
    }
}
