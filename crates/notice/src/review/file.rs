//! A review's drafts as tariff files, even while questions are open.

use gas_tariff_model::tariff::{ChargedOn, Problem, Schedule};
use gas_tariff_model::value::text::{count, listed};

use super::{Question, Review};
use crate::draft::{Draft, DraftCharge, DraftTariff};

/// Without its overrun charge a tariff still prices every bill that has no daily readings.
fn is_dispensable(charge: &DraftCharge) -> bool {
    charge.on == ChargedOn::Overrun.word() && charge.is_blank()
}

/// Each tariff as a schedule by itself, if it can price a bill.
pub(crate) fn whole_tariffs(draft: &Draft) -> Vec<Option<Schedule>> {
    let mut alone = draft.clone();
    alone.services.clear();
    let schedule = |tariff: &DraftTariff| {
        alone.tariffs = vec![tariff.clone()];
        alone.tariffs[0].charges.retain(|charge| !is_dispensable(charge));
        alone.schedule().ok()
    };
    draft.tariffs.iter().map(schedule).collect()
}

fn unfinished(draft: &Draft) -> Vec<&DraftTariff> {
    draft
        .tariffs
        .iter()
        .zip(whole_tariffs(draft))
        .filter(|(_, whole)| whole.is_none())
        .map(|(tariff, _)| tariff)
        .collect()
}

impl Review {
    /// The schedule of every tariff in one of its drafts that has all its rates. While a question is open,
    /// its bills say so.
    ///
    /// # Errors
    ///
    /// Its problems, as when no tariff is whole.
    pub fn schedule(&self, draft: &Draft) -> Result<Schedule, Vec<Problem>> {
        let (unfinished, mut whole) = (unfinished(draft), draft.clone());
        if unfinished.len() < draft.tariffs.len() {
            whole.tariffs.retain(|tariff| !unfinished.contains(&tariff));
            whole
                .tariffs
                .iter_mut()
                .for_each(|tariff| tariff.charges.retain(|charge| !is_dispensable(charge)));
        }
        let mut schedule = whole.schedule()?;
        schedule.source.repairs = self.questions.iter().map(Question::in_full).collect();
        if !unfinished.is_empty() {
            let titles = listed(unfinished.iter().map(|tariff| format!("tariff {}", tariff.title())), "and");
            schedule.source.repairs.push(format!("Left out because a rate or a limit is missing: {titles}."));
        }
        if !self.is_clean() {
            schedule.notes.push(format!(
                "The {} rates were read from a notice with {} still open, and have not been checked.",
                schedule.year(),
                count(self.questions.len(), "question")
            ));
        }
        Ok(schedule)
    }

    /// The same as a TOML tariff file. A tariff that is not whole follows as a comment, with its blanks.
    #[cfg(feature = "toml")]
    pub fn to_toml(&self, draft: &Draft) -> String {
        let text = |text: &str| toml::Value::from(text).to_string().replace('\n', " ");
        let mut file = match self.schedule(draft) {
            Ok(schedule) => schedule.to_toml(),
            Err(_) => {
                let Draft { network, from, to, gst, status, title, .. } = draft;
                let keys = [
                    ("network", network),
                    ("from", from),
                    ("to", to),
                    ("gst", gst),
                    ("status", status),
                    ("source.title", title),
                ];
                let lines = keys.map(|(key, value)| format!("{key} = {}\n", text(value)));
                format!("format = {}\n{}", gas_tariff_model::tariff::FORMAT_VERSION, lines.concat())
            }
        };
        for tariff in unfinished(draft).into_iter().filter(|tariff| !tariff.is_blank()) {
            let zones = tariff
                .zones
                .split(", ")
                .filter(|zone| !zone.is_empty())
                .map(text)
                .collect::<Vec<_>>()
                .join(", ");
            file += "\n# Fill in the blanks, and remove the # from each line.\n";
            file +=
                &format!("# [[tariffs]]\n# id = {}\n# zones = [{zones}]\n# charges = [\n", text(&tariff.id));
            for DraftCharge { label, on, per, basis, season: [name, from, to], flat, rows, .. } in
                &tariff.charges
            {
                file += &format!(
                    "#   {{ label = {}, on = \"{on}\", per = \"{per}\", basis = \"{basis}\", ",
                    text(label)
                );
                if !name.is_empty() {
                    file +=
                        &format!("season = {{ name = {}, from = \"{from}\", to = \"{to}\" }}, ", text(name));
                }
                if let [only] = &rows[..] {
                    file += &format!("rate = \"{}\" }},\n", only.rate);
                    continue;
                }
                file += "blocks = [\n";
                for (at, row) in rows.iter().enumerate() {
                    let above = at.checked_sub(1).map_or("0", |before| &rows[before].up_to);
                    let up_to = if at + 1 < rows.len() {
                        format!("up_to = \"{}\", ", row.up_to)
                    } else {
                        String::new()
                    };
                    let flat = if *flat && at == 0 { ", flat = true" } else { "" };
                    file +=
                        &format!("#     {{ above = \"{above}\", {up_to}rate = \"{}\"{flat} }},\n", row.rate);
                }
                file += "#   ] },\n";
            }
            file += "# ]\n";
        }
        file
    }
}
