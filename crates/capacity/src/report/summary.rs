//! One site's sections in order, and the summary that leads them.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Gigajoules, Money};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Cell, Headline, Section};

use super::{HINDSIGHT, charts, first_few, gj};
use crate::next_year::NextYear;
use crate::{Analysis, MeterData};

impl Analysis {
    pub(super) fn sections(
        &self,
        catalogue: &Catalogue,
        request: &Request,
        data: &MeterData,
    ) -> Result<Vec<Section>, Error> {
        let network = catalogue.network(&request.network)?;
        let mut summary = self.summary(catalogue.time_zone(&request.network).0);
        if !self.has_mdq() {
            summary.warnings.extend(self.class_warnings());
            return Ok(vec![summary, self.class_table()]);
        }
        summary.chart = Some(charts::use_against_mdq(self, data));
        let mut site = vec![network.name.clone(), network.zone_name(&request.zone).into()];
        site.extend(request.mdq.map(|mdq| format!("MDQ {} at the start", gj(mdq))));
        site.extend(request.mhq.map(|mhq| format!("MHQ {}", gj(mhq))));
        site.retain(|part| !part.is_empty());
        summary.fact("Site", site.join(", "));
        if let Some(option) = self.chosen_mhq().filter(|option| option.saving_ex_gst > Money::ZERO)
            && let Some(headline) = summary.headline.as_mut().filter(|_| self.whole_year)
        {
            let (mhq, saving) = (gj(option.mhq), option.saving_ex_gst.dollars());
            headline.sentence += &format!(
                " Separately, an MHQ of {mhq} would have saved {saving}, if the distributor agreed to it."
            );
            summary.fact("Separate MHQ saving", format!("{saving} ex GST, at an MHQ of {mhq}"));
        }

        let has_ratchet = catalogue
            .arrangement_near(&network.id, self.period.to)
            .is_some_and(|arrangement| arrangement.capacity.ratchet.is_some());
        let choices = [self.headroom_table(has_ratchet), self.mhq_table(), self.class_table()];
        let mut sections = vec![summary];
        sections.extend(self.recommendation.as_ref().map(|best| best.section(self.too_short())));
        sections.extend(choices.into_iter().filter(|section| section.table.is_some()));
        sections.push(self.daily_use());
        sections.extend(self.peak_day.map(|_| self.overrun_list()));
        sections.extend((!self.hours_above_mhq.is_empty()).then(|| self.hour_list()));
        sections.push(self.bills());
        sections.extend(self.next_year.as_ref().map(NextYear::section));
        sections.extend((!self.may_lack_peak).then(|| self.reduction()));
        Ok(sections)
    }

    fn headline(&self) -> Headline {
        let Some(charges) = self.charges().map(Money::dollars) else {
            let why = if self.has_mdq() {
                "There are no rates for some months of the data."
            } else {
                "The reason is beside each class."
            };
            return Headline::new("No total", "", why);
        };
        let period = self.period;
        let verdict = match &self.recommendation {
            None if !self.has_mdq() => " The site has no MDQ to change.",
            None if self.may_lack_peak => {
                return Headline::new("No recommendation", "", "The data may lack the site's peak.");
            }
            None => "",
            Some(best) if best.saving_ex_gst <= Money::ZERO => " No other MDQ on offer would have cost less.",
            Some(_) if !self.whole_year => " A year of data is needed before another MDQ can be advised.",
            Some(best) => {
                let mdq = gj(best.mdq);
                let sentence = format!(
                    "An MDQ of {mdq} would have saved this. The charges for {period} were {charges}."
                );
                return Headline::new(best.saving_ex_gst.dollars(), "less, excluding GST", sentence);
            }
        };
        Headline::new(charges, "excluding GST", format!("The network charges of {period}.{verdict}"))
    }

    fn summary(&self, time_zone: &str) -> Section {
        let mut section =
            Section::new(if self.estimated { "Summary, with estimated rates" } else { "Summary" });
        section.headline = Some(self.headline());
        let unpriced: Vec<_> = self.month_errors().collect();
        if let Some(first) = unpriced.first() {
            let (months, why) = (count(unpriced.len(), "month"), first.in_plain_words());
            section.warn(
                WarningKind::Incomplete,
                format!("There is no total, because {months} could not be priced. {why}"),
            );
        }
        section.warnings.extend(self.problems.warnings().into_iter().chain(self.what_is_lacking()));
        section.warnings.extend(self.notes.clone());
        section
            .warnings
            .extend(self.recommendation.as_ref().map(|_| WarningKind::Assumption.says(HINDSIGHT)));
        section.fact("Data", format!("{} ({})", self.period, count(self.period.days(), "day")));
        let mut yearly_use = gj(self.yearly_gj);
        if self.days_of_data < 365 {
            yearly_use += &format!(", scaled up from {}", count(self.days_of_data, "day"));
        }
        section.fact("Yearly use", yearly_use);
        if let Some(class) = &self.class {
            section.fact("Class implied by use", format!("{class}; the distributor decides"));
        }
        if let Some((date, gas)) = self.peak_day {
            section.fact("Peak day", format!("{} on {}", gj(gas), date.long()));
        }
        if let Some((date, hour, gas)) = self.peak_hour {
            section.fact("Peak hour", format!("{} in hour {hour} of {}", gj(gas), date.long()));
        }
        if let Some(percent) = self.load_factor_percent {
            section.fact("Load factor", Cell::Percent(percent.0));
        }
        if let Some(mdq) = self.final_mdq {
            section.fact("MDQ on the last day", gj(mdq));
        }
        if !self.mhq_changes.is_empty() {
            let change = |(from, mhq): &(Date, Gigajoules)| format!("{} from {}", gj(mhq), from.long());
            section.fact("Changes of MHQ", first_few(&self.mhq_changes, 5, change));
        }
        if let Some(total) = self.total {
            let charges = format!("{} ex GST ({} inc GST)", total.ex_gst.dollars(), total.inc_gst.dollars());
            section.fact(if self.is_in_doubt() { "Incomplete charges" } else { "Network charges" }, charges);
        }
        if let Some(hour) = self.start_hour {
            section
                .note(format!("Clock times are grouped into gas days that start at {hour}:00, {time_zone}."));
        }
        if self.has_mdq() && self.peak_day.is_none() {
            section.note("Monthly reads cannot show a peak day or an overrun, so no MDQ is recommended.");
        }
        section.notes.extend(self.rules.iter().map(|rule| format!("Rules: {rule}.")));
        section
    }
}
