//! What makes a site's figures less certain.

use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};

use super::{first_few, gj};
use crate::Analysis;
use crate::meter_data::DataProblems;
use crate::portfolio::SiteResult;

/// Lists of dates are cut short here. The JSON has them whole.
const MOST_DATES: usize = 10;

impl DataProblems {
    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if !self.missing.is_empty() {
            let days = count(self.missing.iter().map(|gap| gap.days()).sum::<u32>(), "day");
            warnings.push(WarningKind::Incomplete.says(format!(
                "Missing: {days}, {}. Any peak or overrun on those days is not counted.",
                first_few(&self.missing, MOST_DATES, ToString::to_string)
            )));
        }
        let mut warn = |dates: &[Date], what: &str, treatment: &str| {
            if !dates.is_empty() {
                let dates = first_few(dates, MOST_DATES, |date| date.long());
                warnings.push(WarningKind::DoubtfulRows.says(format!("{what}: {dates}. {treatment}")));
            }
        };
        let alike = self.repeated.iter().filter(|date| self.conflicting.binary_search(date).is_err());
        warn(&Vec::from_iter(alike.copied()), "Repeated", "Each is counted once.");
        warn(&self.conflicting, "Repeated with different figures", "Those figures are left out.");
        warn(&self.out_of_order, "Out of order", "They are put in date order.");
        warn(&self.incomplete, "Missing some intervals", "Only the intervals in the file are counted.");
        warn(
            &self.unbalanced,
            "Hours do not add up to the day's total",
            "The total is used, unless the headers are clock times.",
        );
        warn(&self.estimated, "Estimated or not measured", "The file's figures are used.");
        if !self.unchanging.is_empty() {
            warnings.push(WarningKind::DoubtfulRows.says(format!(
                "The gas is the same on every day of {}, as it would be if the meter had stopped.",
                first_few(&self.unchanging, MOST_DATES, ToString::to_string)
            )));
        }
        for reason in &self.unreadable {
            warnings.push(
                WarningKind::Incomplete
                    .says(format!("{reason} The row is left out until you correct or delete it.")),
            );
        }
        warnings
    }
}

impl Analysis {
    /// Why nothing is recommended or the charges are incomplete, and how to go on.
    pub(super) fn what_is_lacking(&self) -> Option<Warning> {
        let text = if let Some(gas) = self.least_overrun_gj {
            format!(
                "The reads show at least {} above the MDQ, and the charges leave out that overrun. \
                 Use daily data to price it.",
                gj(gas)
            )
        } else if !self.may_lack_peak {
            return None;
        } else if self.has_open_question || !self.problems.unreadable.is_empty() {
            "Nothing is recommended, because the peak may be in a row that must be checked first.".into()
        } else {
            "Nothing is recommended, because the peak may be on a day whose gas is not fully known. Add the \
             measured gas of those days. If you know that they had no peak, tick 'Accept gaps \
             in the data' or add --accept-gaps."
                .into()
        };
        Some(WarningKind::Incomplete.says(text))
    }

    /// Why a saving on part of a year is no advice for the future.
    pub(super) fn too_short(&self) -> Option<String> {
        (!self.whole_year && self.recommendation.is_some()).then(|| {
            let days = count(self.period.days(), "day");
            format!(
                "The data has only {days} and may lack the year's peak, so do not lower the MDQ or MHQ on it."
            )
        })
    }

    /// Whether its gas implies another class, and what its classes' costs rest on if days are missing.
    pub(super) fn class_warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let own = self.cost_in(&self.tariff);
        let implied = self.class.as_ref().and_then(|tariff| self.cost_in(tariff));
        if let Some((own, implied)) =
            own.zip(implied).filter(|(own, implied)| own.is_demand != implied.is_demand)
        {
            let costs = implied.ex_gst.zip(own.ex_gst).map_or(String::new(), |(other, now)| {
                format!(", where it would pay {} and not {}", other.dollars(), now.dollars())
            });
            let text =
                format!("The site is on {}, but its gas use implies {}{costs}.", own.name, implied.name);
            warnings.push(WarningKind::ActionNeeded.says(text));
        }
        if !self.problems.missing.is_empty() {
            let text = "For the yearly gas and the cost on a volume tariff, \
                each missing day is assumed to be an average day.";
            warnings.push(WarningKind::Assumption.says(text));
        }
        warnings
    }
}

impl SiteResult {
    /// Its error, or whatever makes its figures less sure.
    pub(super) fn things_to_check(&self) -> Vec<String> {
        let mut reasons = Warning::messages(&self.warnings);
        reasons.extend(self.error.iter().map(|error| format!("Not analysed. {}", error.in_plain_words())));
        let Some(analysis) = &self.analysis else { return reasons };
        let problems = analysis.problems.warnings().into_iter().take(6);
        let warnings = problems.chain(analysis.what_is_lacking()).chain(analysis.class_warnings());
        reasons.extend(warnings.map(|warning| warning.message).chain(analysis.too_short()));
        if !analysis.has_mdq() {
            let unpriced = analysis.classes.iter().filter(|class| class.ex_gst.is_none());
            reasons.extend(unpriced.map(|class| format!("{}: {}", class.name, class.basis)));
            return reasons;
        }
        let unpriced = analysis.month_errors().next();
        reasons.extend(unpriced.map(|error| format!("The site has no total. {}", error.in_plain_words())));
        if analysis.peak_day.is_none() {
            reasons.push("Monthly reads cannot show a peak day, so no MDQ is recommended.".into());
        }
        let lifts = analysis.overruns.iter().filter(|overrun| overrun.lifted_to.is_some());
        if let Some(first) = lifts.clone().next() {
            let times = count(lifts.count(), "time");
            reasons.push(format!("Overruns raised the site's MDQ {times}, starting from {} GJ.", first.mdq));
        }
        if !analysis.hours_above_mhq.is_empty() {
            reasons.push(format!(
                "The site exceeded its MHQ in {}.",
                count(analysis.hours_above_mhq.len(), "hour")
            ));
        }
        reasons
    }
}
