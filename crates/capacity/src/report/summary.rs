//! One site's sections in order, and the summary that leads them.

use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Cell, Headline, Section};

use super::{charts, gj};
use crate::next_year::NextYear;
use crate::optimum::Recommendation;
use crate::{Analysis, MeterData};

impl Analysis {
    pub(super) fn sections(
        &self,
        catalogue: &Catalogue,
        request: &Request,
        data: &MeterData,
    ) -> Result<Vec<Section>, Error> {
        if !self.has_mdq() {
            return Ok(vec![self.summary_without_mdq(), self.class_table()]);
        }
        let network = catalogue.network(&request.network)?;
        let mut summary = self.summary(&catalogue.calendar(&request.network).time_zone);
        summary.chart = Some(charts::use_against_mdq(self, data));
        let mut site = vec![network.name.clone(), network.zone_name(&request.zone).into()];
        site.extend(request.mdq.map(|mdq| format!("MDQ {} at the start", gj(mdq))));
        site.extend(request.mhq.map(|mhq| format!("MHQ {}", gj(mhq))));
        site.retain(|part| !part.is_empty());
        summary.fact("Site", site.join(", "));
        let mut headline = self.headline();
        if let Some(option) = self.chosen_mhq().filter(|option| option.saving_ex_gst > Money::ZERO) {
            let (mhq, saving) = (gj(option.mhq), option.saving_ex_gst.dollars());
            summary.fact("Separate MHQ saving", format!("{saving} ex GST, at an MHQ of {mhq}"));
            headline.sentence += &format!(
                " Separately, an MHQ of {mhq} would have saved {saving}, if the distributor agreed to it."
            );
        }
        summary.headline = Some(headline);

        let has_ratchet = catalogue
            .arrangement_near(&network.id, self.period.to)
            .is_some_and(|arrangement| arrangement.capacity.ratchet.is_some());
        let choices = [self.headroom_table(has_ratchet), self.mhq_table(request), self.class_table()];
        let mut sections = vec![summary];
        sections.extend(self.recommendation.as_ref().map(Recommendation::section));
        sections.extend(choices.into_iter().filter(|section| section.table.is_some()));
        sections.push(self.daily_use());
        sections.extend(self.peak_day.map(|_| self.overrun_list()));
        sections.extend((!self.hours_above_mhq.is_empty()).then(|| self.hour_list()));
        sections.push(self.bills());
        sections.extend(self.next_year.as_ref().map(NextYear::section));
        sections.push(self.reduction());
        Ok(sections)
    }

    fn headline(&self) -> Headline {
        let Some(total) = self.total else {
            return Headline::new("No total", "", "There are no rates for some months of the data.");
        };
        let (charges, period) = (total.ex_gst.dollars(), self.period);
        let mut headline = match &self.recommendation {
            Some(best) if best.saving_ex_gst > Money::ZERO => Headline::new(
                best.saving_ex_gst.dollars(),
                "less, excluding GST",
                format!(
                    "An MDQ of {} would have saved this. The charges for {period} were {charges}.",
                    gj(best.mdq)
                ),
            ),
            best => {
                let verdict =
                    if best.is_some() { " No other MDQ on offer would have cost less." } else { "" };
                Headline::new(charges, "excluding GST", format!("The network charges of {period}.{verdict}"))
            }
        };
        if !self.problems.missing.is_empty() {
            headline.labels.push(Label::DaysMissing);
        }
        headline
    }

    fn summary(&self, time_zone: &str) -> Section {
        let mut section =
            Section::new(if self.estimated { "Summary, with estimated rates" } else { "Summary" });
        let unpriced: Vec<_> = self.month_errors().collect();
        if let Some(first) = unpriced.first() {
            let (months, why) = (count(unpriced.len(), "month"), first.in_plain_words());
            section.warn(
                WarningKind::Incomplete,
                format!("There is no total, because {months} could not be priced. {why}"),
            );
        }
        section.warnings.extend(self.problems.warnings());
        section.warnings.extend(self.notes.clone());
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
        section.fact("MDQ on the last day", self.final_mdq.map(gj));
        if let Some(total) = self.total {
            let charges = format!("{} ex GST ({} inc GST)", total.ex_gst.dollars(), total.inc_gst.dollars());
            section.fact("Network charges", charges);
        }
        if let Some(hour) = self.start_hour {
            section
                .note(format!("Clock times are grouped into gas days that start at {hour}:00, {time_zone}."));
        }
        if self.peak_day.is_none() {
            section.note("Monthly reads cannot show a peak day or an overrun, so no MDQ is recommended.");
        }
        section.notes.extend(self.rules.iter().map(|rule| format!("Rules: {rule}.")));
        section
    }

    fn summary_without_mdq(&self) -> Section {
        let Self { period, yearly_gj, class, problems, .. } = self;
        let mut section = Section::new("Summary");
        let mut headline = match self.charges() {
            Some(charges) => {
                let sentence = format!("The network charges of {period}. The site has no MDQ to change.");
                Headline::new(charges.dollars(), "excluding GST", sentence)
            }
            None => Headline::new("No total", "", "The reason is beside each class."),
        };
        headline.labels.extend((!problems.missing.is_empty()).then_some(Label::DaysMissing));
        section.headline = Some(headline);
        section.warnings = problems.warnings();
        section.warnings.extend(self.class_warnings());
        section.fact("Data", period.to_string());
        section.fact("Yearly use", gj(yearly_gj));
        section.facts.extend(class.as_ref().map(|class| ("Class implied by use".into(), class.into())));
        section
    }
}
