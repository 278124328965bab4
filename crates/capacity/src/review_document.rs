//! A review in words and tables.

use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Cell, Document, Headline, Section};

use super::document::gj;
use super::{MeterData, Review, Use};

/// Why a saving on the MHQ is never added to that on the MDQ.
pub(crate) const MHQ_IS_THEIRS: &str = "The distributor sets the MHQ and need not lower it, \
    so this saving is kept apart from the MDQ's.";

impl Review {
    /// The site's analysis, with its headroom, MHQ and classes, given what the review was made from.
    pub fn document(
        &self,
        catalogue: &Catalogue,
        request: &Request,
        data: &MeterData,
    ) -> Result<Document, Error> {
        let Some(analysis) = self.analysis() else {
            return Ok(Document::new([self.use_alone(), self.class_table()]));
        };
        let mut document = analysis.document_for(catalogue, request, data)?;
        if let Some(option) = self.mhq().filter(|option| option.saving_ex_gst > Money::ZERO) {
            let (mhq, saving) = (gj(option.mhq), option.saving_ex_gst.dollars());
            document.sections[0]
                .fact("MHQ saving, kept apart", format!("{saving} ex GST, at an MHQ of {mhq}"));
            if let Some(headline) = document.headline_mut() {
                headline.sentence += &format!(
                    " Apart from that, an MHQ of {mhq} would have saved {saving}, if the distributor agreed \
                     to it."
                );
            }
        }
        let has_ratchet = catalogue
            .arrangement_near(&catalogue.network(&request.network)?.id, analysis.period.to)
            .is_some_and(|arrangement| arrangement.capacity.ratchet.is_some());
        let choices = [self.headroom_table(has_ratchet), self.mhq_table(request), self.class_table()];
        let at = 1 + usize::from(analysis.recommendation.is_some());
        document.sections.splice(at..at, choices.into_iter().filter(|section| section.table.is_some()));
        Ok(document)
    }

    /// Whether its gas implies another class, and what its classes' costs rest on if days are missing.
    pub(crate) fn class_doubts(&self) -> Vec<String> {
        let (Use { class, problems, .. }, mut doubts) = (self.usage(), Vec::new());
        let (own, implied) = (self.class(&self.tariff), class.and_then(|tariff| self.class(&tariff)));
        if let Some((own, implied)) =
            own.zip(implied).filter(|(own, implied)| own.is_demand != implied.is_demand)
        {
            let costs = implied.ex_gst.zip(own.ex_gst).map_or(String::new(), |(other, now)| {
                format!(", where it would pay {} and not {}", other.dollars(), now.dollars())
            });
            doubts.push(format!("It is on {}, but its gas implies {}{costs}.", own.name, implied.name));
        }
        if !problems.missing.is_empty() {
            doubts.push("For its yearly gas and its cost on volume, a missing day is an average one.".into());
        }
        doubts
    }

    fn use_alone(&self) -> Section {
        let Use { period, yearly_gj, class, problems } = self.usage();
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
        section.warnings = WarningKind::Incomplete.each(&problems.warnings());
        section.warnings.extend(WarningKind::ActionNeeded.each(&self.class_doubts()));
        section.fact("Data", period.to_string());
        section.fact("Yearly use", gj(yearly_gj));
        section.facts.extend(class.map(|class| ("Class it implies".into(), class.into())));
        section
    }

    fn headroom_table(&self, has_ratchet: bool) -> Section {
        let mut section = Section::new("Headroom above the peak day");
        let is_charged = self.headroom.iter().any(|option| option.overrun_ex_gst.is_some());
        let mut headings = vec!["Headroom", "MDQ (GJ)", "Saving on the bills", "Cost of the headroom"];
        if is_charged {
            headings.push("One such day without it");
            section.note(
                "The last column is the overrun charge for one day that reaches that MDQ, with the MDQ left \
                 at the peak. Headroom pays only if such days would cost more than it does.",
            );
        } else if has_ratchet {
            headings.push("Each day after a lift to it");
            section.note(
                "An overrun has no charge of its own, but repeated overruns lift the MDQ to the highest day. \
                 The last column is what each later day then costs. The distributor need not deliver \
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

    fn mhq_table(&self, request: &Request) -> Section {
        let mut section = Section::new("An MHQ nearer the peak hour");
        section.warn(WarningKind::Assumption, MHQ_IS_THEIRS);
        section.facts.extend(request.mhq.map(|mhq| ("Agreed MHQ".into(), gj(mhq).into())));
        let rows = self
            .mhq_options
            .iter()
            .map(|one| vec![Cell::Percent(one.percent.0), one.mhq.into(), one.saving_ex_gst.into()]);
        section.rows(&["Headroom", "MHQ (GJ)", "Saving on the bills"], rows);
        section.note("Each is priced with the MDQ as it was, excluding GST. A saving below zero is a cost.");
        section
    }

    fn class_table(&self) -> Section {
        let mut section = Section::new("The same gas in each class");
        let rows = self
            .classes
            .iter()
            .map(|one| vec![Cell::text(&one.name), one.ex_gst.into(), Cell::text(&one.basis)]);
        section.warnings.extend(
            self.analysis().iter().flat_map(|_| WarningKind::ActionNeeded.each(&self.class_doubts())),
        );
        section.rows(&["Class", "Charges ex GST", "Priced on"], rows);
        section
            .note("The distributor assigns the class, by the last 12 months' gas. A site cannot choose it.");
        section
    }
}
