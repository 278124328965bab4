//! Says whether each amount includes GST, and which basis the schedule has.

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::distinct;

use super::Importer;
use crate::answer::{Key, Topic, gst_word};
use crate::entry::{Choice, Entry, EntryKind};
use crate::notice_details::GstStatement;

fn is_wanted(entry: &Entry<'_>) -> bool {
    entry.is_placed() || !entry.pointed_at().is_empty()
}

impl Importer<'_> {
    /// An amount's own mark comes first, then its table's notes, and then a sentence about the whole notice.
    pub(super) fn choose_basis(&mut self) {
        let notice = self.notice;
        let agreed = |statements: &[GstStatement], of_services: bool| {
            let general = statements.iter().filter(|one| one.is_general && one.is_of_services == of_services);
            let bases = distinct(general.map(|one| one.basis));
            bases.first().copied().filter(|_| bases.len() == 1)
        };
        let all = notice.gst_statements(0..notice.text.len());
        let [whole, of_services] = [false, true].map(|of_services| agreed(&all, of_services));
        let opening = notice
            .tables
            .first()
            .and_then(|first| agreed(&notice.gst_statements(0..first.notes.start), false));
        let noted =
            notice.tables.iter().map(|table| agreed(&notice.gst_statements(table.notes.clone()), false));
        // Notes that contradict the opening may be meant for the next table.
        let noted: Vec<_> =
            noted.map(|own| own.filter(|&own| opening.is_none_or(|opening| opening == own))).collect();
        for entry in &mut self.entries {
            let of_kind = of_services.filter(|_| entry.kind == Some(EntryKind::Service));
            let noted = entry.spot.table.and_then(|at| noted[at]);
            entry.facts.gst = entry.facts.gst.or(of_kind).or(noted).or(whole);
        }
        let marks: Vec<_> =
            self.entries.iter().filter(|one| is_wanted(one)).filter_map(|one| one.facts.gst).collect();
        let included = marks.iter().filter(|&&mark| mark == GstBasis::Included).count();
        let stated = distinct(marks.iter().copied());
        let typical = if included * 2 > marks.len() { GstBasis::Included } else { GstBasis::Excluded };
        let assumed = if marks.is_empty() { self.guide.map_or(typical, |guide| guide.gst) } else { typical };
        let basis = self.import.gst.unwrap_or(assumed);
        let is_overruled = self.import.gst.is_some() && stated.len() == 1 && stated != [basis];
        for entry in &mut self.entries {
            // Rates that are marked as excluding GST are taken to speak for the rest, since that is usual.
            let is_implied = self.import.gst.is_some()
                || stated == [GstBasis::Excluded] && all.iter().all(|one| one.basis == GstBasis::Excluded);
            if entry.facts.gst.is_none() && is_wanted(entry) && !is_implied {
                let choice = |label, basis| Choice::new(label, Key::Gst, gst_word(basis));
                let choices = vec![
                    choice("It excludes GST", GstBasis::Excluded),
                    choice("It includes GST", GstBasis::Included),
                ];
                entry.ask(Topic::Gst, "The notice does not say clearly whether this includes GST.", choices);
            }
            entry.facts.gst = entry.facts.gst.filter(|_| !is_overruled).or(Some(basis));
        }
        self.basis = basis;
        self.review.is_gst_overridden = is_overruled;
        self.remark(match stated.first().filter(|_| is_overruled) {
            Some(stated) => format!(
                "The notice shows its rates as {}. They are treated as {}, as you asked.",
                stated.phrase(),
                basis.phrase()
            ),
            None => format!("The rates are treated as {}.", basis.phrase()),
        });
    }
}
