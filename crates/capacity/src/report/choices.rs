//! What one site could change: its MDQ, its MHQ and its class.

use gas_tariff_model::value::Money;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Section};

use super::{MHQ_SAVING_IS_SEPARATE, charts, gj};
use crate::Analysis;
use crate::next_year::NextYear;
use crate::optimum::Recommendation;

const ROUNDING_NOTE: &str = "Costs and savings are rounded once, but bills are rounded each month, \
    so they can differ by a few cents.";

impl Analysis {
    pub(super) fn headroom_table(&self, has_ratchet: bool) -> Section {
        let mut section = Section::new("Headroom above the peak day");
        let is_charged = self.headroom.iter().any(|option| option.overrun_ex_gst.is_some());
        let mut headings = vec!["Headroom", "MDQ (GJ)", "Saving on the bills", "Cost of the headroom"];
        if is_charged {
            headings.push("One overrun day instead");
            section.note(
                "The last column is the overrun charge for one day that reaches that MDQ, with the MDQ left \
                 at the peak. Headroom pays only if such days would cost more than it does.",
            );
        } else if has_ratchet {
            headings.push("Extra per day if raised to it");
            section.note(
                "An overrun has no charge of its own, but repeated overruns raise the MDQ to the highest \
                 day. The last column is what each later day then costs. The distributor need not deliver \
                 above the MDQ.",
            );
        }
        let rows = self.headroom.iter().map(|option| {
            let amounts = [option.saving_ex_gst, option.extra_ex_gst];
            let overrun = option.overrun_ex_gst.unwrap_or(option.daily_extra_ex_gst);
            let mut row = vec![Cell::Percent(option.percent.0), option.mdq.into()];
            row.extend(amounts.into_iter().chain([overrun]).map(Cell::Money));
            row.truncate(headings.len());
            row
        });
        section.rows(&headings, rows);
        section.note("Amounts are for the days of the data, excluding GST. A saving below zero is a cost.");
        section
    }

    pub(super) fn mhq_table(&self) -> Section {
        let mut section = Section::new("An MHQ nearer the peak hour");
        section.warn(WarningKind::Assumption, MHQ_SAVING_IS_SEPARATE);
        section.facts.extend(self.final_mhq.map(|mhq| ("Agreed MHQ".into(), gj(mhq).into())));
        let rows = self
            .mhq_options
            .iter()
            .map(|one| vec![Cell::Percent(one.percent.0), one.mhq.into(), one.saving_ex_gst.into()]);
        section.rows(&["Headroom", "MHQ (GJ)", "Saving on the bills"], rows);
        section.note("Each is priced with the MDQ as it was, excluding GST. A saving below zero is a cost.");
        section
    }

    pub(super) fn class_table(&self) -> Section {
        let mut section = Section::new("The same gas in each class");
        let rows = self
            .classes
            .iter()
            .map(|one| vec![Cell::text(&one.name), one.ex_gst.into(), Cell::text(&one.basis)]);
        // A site with no MDQ has these in its summary.
        if self.has_mdq() {
            section.warnings = self.class_warnings();
        }
        section.rows(&["Class", "Charges ex GST", "Priced on"], rows);
        section
            .note("The distributor assigns the class, by the last 12 months' gas. A site cannot choose it.");
        section
    }

    pub(super) fn reduction(&self) -> Section {
        let mut section = Section::new("Asking for a lower MDQ");
        let Some(check) = &self.reduction else {
            section.note(
                "No terms for a reduction are on record for this network and year. \
                 A change of MDQ is agreed with the distributor.",
            );
            return section;
        };
        let answer = match (check.eligible, check.yearly_saving_ex_gst) {
            (true, Some(_)) => "Met, subject to conditions",
            (true, None) => "Met, but there is nothing to gain",
            (false, _) => "No",
        };
        section.fact("Low-use test", format!("{answer}. {}", check.reason));
        section.fact(
            if check.eligible { "Earliest start" } else { "Earliest start, if needs have fallen" },
            format!("{}, for a request received on {}", check.earliest_start.long(), check.received.long()),
        );
        if let (Some(mdq), Some(saving)) = (check.new_mdq, check.yearly_saving_ex_gst) {
            section.fact("Saving", format!("{} ex GST, at an MDQ of {}", saving.dollars(), gj(mdq)));
            section.fact("Rates", &check.rates);
        }
        section.note(format!(
            "A permanent, material fall in the site's needs is the other reason for a reduction ({}). \
             Either way, you attest that no day will exceed the new MDQ.",
            check.clause
        ));
        section
    }
}

impl Recommendation {
    pub(super) fn section(&self, too_short: Option<String>) -> Section {
        let mut section;
        if self.overruns_priced {
            section = Section::new("The MDQ that would have cost least");
            section.note("Overrun charges are included. Of equally cheap MDQs, the highest is shown.");
        } else {
            section = Section::new("The cheapest MDQ that could have been requested");
            section.note(
                "No day may exceed a requested MDQ, so none below the peak is offered, even where letting \
                 overruns raise a low MDQ looks cheaper.",
            );
        }
        section.warnings.extend(too_short.map(|text| WarningKind::Assumption.says(text)));
        section.fact("MDQ", gj(self.mdq));
        section.fact("Charges at that MDQ", format!("{} ex GST", self.cost_ex_gst.dollars()));
        let direction = if self.saving_ex_gst < Money::ZERO { "more" } else { "less" };
        section
            .fact("Against the bills below", format!("{} {direction}", self.saving_ex_gst.abs().dollars()));
        section.note(ROUNDING_NOTE);
        section.chart = Some(charts::cost_against_mdq(self));
        let rows = self.curve.iter().map(|&(mdq, cost)| vec![mdq.into(), Cell::Money(cost)]);
        section.rows(&["MDQ (GJ)", "Charges ex GST"], rows);
        section
    }
}

impl NextYear {
    pub(super) fn section(&self) -> Section {
        let mut section = Section::new(format!("The MDQ the distributor would set for {}", self.year));
        if !self.complete {
            section.warn(
                WarningKind::Incomplete,
                format!("The data does not cover all of {}, so the MDQ may be higher.", self.window),
            );
        }
        if let Some(mdq) = self.with_interval_metering {
            section.fact("With interval metering", gj(mdq));
        }
        if let Some(mdq) = self.without_interval_metering {
            section.fact("Without interval metering", gj(mdq));
        }
        section.fact("That year's charges", format!("{} ex GST", self.cost_ex_gst.dollars()));
        let direction = if self.extra_ex_gst < Money::ZERO { "less" } else { "more" };
        section.fact(
            "Against this year's first MDQ",
            format!("{} {direction} than at {}", self.extra_ex_gst.abs().dollars(), gj(self.compared_with)),
        );
        section.fact("Rates", &self.rates);
        section.notes.clone_from(&self.working);
        section
    }
}
