//! What an import found, for a person to check before any bill is priced with it.

use gas_tariff_model::tariff::{ChargedOn, Problem, Schedule};
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_model::value::{DecimalMark, Exact, Number, parse_number};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Cell, Document, Headline, Section};
use serde::{Deserialize, Serialize};

use crate::draft::{Draft, DraftCharge, DraftRow, DraftTariff};

/// The name under which services are listed among the tariffs.
pub(super) const SERVICES: &str = "services";

/// One rate, beside the words that it came from.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RateFound {
    /// The tariff and zones, or "services".
    pub tariff: String,
    /// The charge and its block, or the service.
    pub name: String,
    /// As in "$/GJ".
    pub unit: String,
    /// True if the rate is for each GJ.
    #[serde(default)]
    pub(crate) is_per_gj: bool,
    /// `None` if the rate was not found.
    pub rate: Option<Number>,
    /// The guide's rate, on the same GST basis.
    pub was: Option<Number>,
    /// The rise from that.
    pub percent: Option<Number>,
    /// As in "Page 3".
    pub place: String,
    /// Its row's label, its column's header and its cell, as printed.
    pub words: String,
    /// Why it may be wrong.
    pub doubts: Vec<String>,
    /// What has changed, or what was done to it.
    pub remarks: Vec<String>,
}

/// A draft of a schedule, and where each of its rates came from.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    /// The rates. One that was not found is blank.
    pub draft: Draft,
    /// Each rate of each tariff that was found, and each service.
    pub rates: Vec<RateFound>,
    /// Doubts about the whole, and the tariffs that are missing.
    pub doubts: Vec<String>,
    /// How the dates and the GST basis were found, and what else has changed.
    pub remarks: Vec<String>,
    /// True if the import's GST basis overrode the one that the notice states.
    #[serde(default)]
    pub(crate) is_gst_overridden: bool,
}

impl RateFound {
    /// Whether a person must look at it.
    pub fn is_in_doubt(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// As in "demand, DZ01: MDQ, first 50 GJ".
    pub fn title(&self) -> String {
        format!("{}: {}", self.tariff, self.name)
    }

    /// As in `Page 3: "Base charge | $0.55"`.
    pub fn source(&self) -> String {
        if self.words.is_empty() { self.place.clone() } else { format!("{}: \"{}\"", self.place, self.words) }
    }

    /// Its row in a draft, unless that has been renamed or removed.
    pub fn row_in<'a>(&self, draft: &'a mut Draft) -> Option<&'a mut DraftRow> {
        if self.tariff == SERVICES {
            return draft
                .services
                .iter_mut()
                .find(|service| service.label == self.name)
                .map(|service| &mut service.row);
        }
        let tariff = draft.tariffs.iter_mut().find(|tariff| tariff.title() == self.tariff)?;
        tariff.charges.iter_mut().find_map(|charge| {
            let at = (0..charge.rows.len()).find(|&at| charge.row_label(at) == self.name)?;
            charge.rows.get_mut(at)
        })
    }
}

/// The percentage by which a rate is above the one that it was.
pub(super) fn rise(rate: Option<Number>, was: Option<Number>) -> Option<Number> {
    let was = Exact::from(was?);
    ((Exact::from(rate?) - was) * 100.into()).quotient_to(was, 2).ok().map(Number)
}

/// Without its overrun charge a tariff still prices every bill that has no daily readings.
fn is_dispensable(charge: &DraftCharge) -> bool {
    charge.on == ChargedOn::Overrun.word() && charge.rows.iter().all(|row| row.rate.is_empty())
}

impl Review {
    /// Whether nothing is missing or in doubt.
    pub fn is_clean(&self) -> bool {
        self.to_check() == 0
    }

    /// How many doubts and gaps there are.
    pub fn to_check(&self) -> usize {
        self.doubts.len() + self.rates.iter().filter(|rate| rate.is_in_doubt()).count()
    }

    /// The answer, the doubts about the whole, and the remarks.
    pub fn summary(&self) -> Section {
        let found = count(self.rates.iter().filter(|found| found.rate.is_some()).count(), "rate");
        let sentence = match self.to_check() {
            0 => "Nothing is missing or in doubt. Even so, compare the rates with the notice.".into(),
            1 => "1 thing is missing or in doubt.".into(),
            many => format!("{many} things are missing or in doubt."),
        };
        let mut section = Section::new("From the notice");
        section.headline = Some(Headline::new(found, "found", sentence));
        section.warnings = WarningKind::FileLayout.each(&self.doubts);
        section.notes.clone_from(&self.remarks);
        section
    }

    /// Every rate with its change and its source. Those in doubt are first, and then those with a remark.
    /// `draft` is this review's, with any corrections that have been made to it.
    pub fn table(&self, mut draft: Draft) -> Section {
        let mut rates: Vec<_> = self.rates.iter().collect();
        rates.sort_by_key(|rate| (!rate.is_in_doubt(), rate.remarks.is_empty()));
        let rows = rates.into_iter().map(|found| {
            let read = found.rate.map_or(String::new(), |rate| rate.to_string());
            let (rate, percent, check) = match found.row_in(&mut draft).map(|row| row.rate.trim()) {
                Some(typed) if typed != read => {
                    let rate = parse_number(typed, DecimalMark::Point).ok().map(Number);
                    (rate, rise(rate, found.was), "Edited")
                }
                _ => (found.rate, found.percent, if found.is_in_doubt() { "Check" } else { "" }),
            };
            let percent = percent.map_or(Cell::Empty, |percent| Cell::PercentChange(percent.0));
            let source =
                [found.source()].into_iter().chain(found.remarks.clone()).collect::<Vec<_>>().join(" ");
            vec![
                found.title().into(),
                rate.into(),
                Cell::text(&found.unit),
                found.was.into(),
                percent,
                check.into(),
                source.into(),
            ]
        });
        let mut section = Section::new("Every rate");
        section.rows(&["Charge", "Rate", "Unit", "Was", "Change", "Doubt", "From"], rows);
        section
    }

    /// A sentence for each rate that is in doubt.
    fn rates_in_doubt(&self) -> impl Iterator<Item = String> {
        self.rates.iter().filter(|found| found.is_in_doubt()).map(|found| {
            let rate = found.rate.map_or("no rate".into(), |rate| rate.to_string());
            format!("{}: {rate}. {} {}", found.title(), found.doubts.join(" "), found.source())
                .trim_end()
                .into()
        })
    }

    /// The whole review, for a terminal.
    pub fn document(&self) -> Document {
        let mut summary = self.summary().led_by_headline();
        summary.warnings.extend(self.rates_in_doubt().map(|text| WarningKind::FileLayout.says(text)));
        Document::new([summary, self.table(self.draft.clone())])
    }

    /// The tariffs that can price a bill, and the others.
    fn whole_and_unfinished(&self) -> (Vec<DraftTariff>, Vec<&DraftTariff>) {
        let (mut whole, mut unfinished) = (Vec::new(), Vec::new());
        for tariff in &self.draft.tariffs {
            let mut alone = self.draft.clone();
            alone.services.clear();
            alone.tariffs = vec![tariff.clone()];
            alone.tariffs[0].charges.retain(|charge| !is_dispensable(charge));
            if alone.schedule().is_ok() { whole.append(&mut alone.tariffs) } else { unfinished.push(tariff) }
        }
        (whole, unfinished)
    }

    /// The schedule of every tariff that has all its rates. If anything is in doubt, its bills say so.
    ///
    /// # Errors
    ///
    /// Its problems, as when no tariff is whole.
    pub fn schedule(&self) -> Result<Schedule, Vec<Problem>> {
        let (whole, unfinished) = self.whole_and_unfinished();
        let mut draft = self.draft.clone();
        if !whole.is_empty() {
            draft.tariffs = whole;
        }
        let mut schedule = draft.schedule()?;
        schedule.source.repairs = self.doubts.iter().cloned().chain(self.rates_in_doubt()).collect();
        if !unfinished.is_empty() {
            let titles = listed(unfinished.iter().map(|tariff| format!("tariff {}", tariff.title())), "and");
            schedule.source.repairs.push(format!("Left out because a rate or a limit is missing: {titles}."));
        }
        if !self.is_clean() {
            schedule.notes.push(format!(
                "The {} rates were read from a notice with {} in doubt, and have not been checked.",
                schedule.year(),
                count(self.to_check(), "thing")
            ));
        }
        Ok(schedule)
    }

    /// The same as a TOML tariff file. A tariff that is not whole follows as a comment, with its blanks.
    #[cfg(feature = "toml")]
    pub fn to_toml(&self) -> String {
        let text = |text: &str| toml::Value::from(text).to_string().replace('\n', " ");
        let mut file = match self.schedule() {
            Ok(schedule) => schedule.to_toml(),
            Err(_) => {
                let Draft { network, from, to, gst, status, title, .. } = &self.draft;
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
        for tariff in self.whole_and_unfinished().1.into_iter().filter(|tariff| !tariff.is_blank()) {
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
