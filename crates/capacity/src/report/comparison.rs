//! Several sites side by side.

use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Decimal, Money};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Chart, Headline, Section};

use super::rows::SITE_HEADINGS;
use super::{HINDSIGHT, MHQ_SAVING_IS_SEPARATE};
use crate::Analysis;
use crate::portfolio::{Portfolio, SiteResult};

/// The chart has the sites that would save most.
const MOST_BARS: usize = 8;

impl Portfolio {
    pub(super) fn comparison(&self, headroom: Decimal) -> Vec<Section> {
        let with_headroom = |what| format!("{what} at peak + {}%", headroom);
        let mut sites = self.table(
            "Each site",
            &[
                ("Class", "tariff"),
                ("MDQ", "mdq"),
                ("Overruns", "overruns"),
                ("Their cost", "overrun_cost_ex_gst"),
                ("Best MDQ", "best_mdq"),
                ("MDQ saving", "mdq_saving_ex_gst"),
                ("MHQ", "mhq"),
                (&with_headroom("MHQ"), "mhq_with_headroom"),
                ("MHQ saving", "mhq_saving_ex_gst"),
            ],
        );
        sites.chart_column("MDQ saving");
        sites.note("The MDQ is that of a site's last day. MDQs and MHQs are in GJ.");
        sites.note("A best MDQ or an MHQ that would have cost more is shown as saving nothing.");
        let classes = self.table(
            "Both classes",
            &[
                ("GJ a year", "yearly_gj"),
                ("Implied class", "class_implied"),
                ("As volume", "volume_class_ex_gst"),
                ("As demand", "demand_class_ex_gst"),
            ],
        );
        let mut headroom = self.table(
            "Headroom",
            &[
                ("Peak day", "peak_day_gj"),
                (&with_headroom("MDQ"), "mdq_with_headroom"),
                ("Saving on the bills", "saving_with_headroom_ex_gst"),
                ("Cost of the headroom", "headroom_cost_ex_gst"),
            ],
        );
        headroom.note(
            "The saving is after the cost of the headroom, which is measured from an MDQ at the peak day. \
             A saving below zero is an extra cost.",
        );
        let mut doubts = Section::new("Sites to check");
        let rows = self
            .sites
            .iter()
            .map(|site| (site.label(), site.things_to_check()))
            .filter(|(_, all)| !all.is_empty());
        doubts.rows(&["Site", "Why"], rows.map(|(site, all)| vec![site.into(), all.join(" ").into()]));
        let head = self.head(doubts.table.as_ref().map_or(0, |grid| grid.rows.len()));
        let has_headroom = self.analyses().any(|analysis| !analysis.headroom.is_empty());
        let tables = [sites, doubts, classes].into_iter().chain(has_headroom.then_some(headroom));
        let tables = tables.filter(|section| section.table.is_some());
        [head].into_iter().chain(tables).collect()
    }

    /// Some columns of the sites' rows, each under a heading for people.
    fn table(&self, title: &str, columns: &[(&str, &str)]) -> Section {
        let place = |name| SITE_HEADINGS.iter().position(|own| *own == name).expect("it is a listed heading");
        let places: Vec<_> = columns.iter().map(|&(_, name)| place(name)).collect();
        let row = |site: &SiteResult| {
            let mut cells = site.cells();
            if let Some(analysis) = &site.analysis {
                let name =
                    |tariff: &str| analysis.cost_in(tariff).map_or(tariff, |class| &class.name).to_owned();
                cells[place("tariff")] = name(&analysis.tariff).into();
                cells[place("class_implied")] = analysis.class.as_deref().map(name).into();
            }
            let is_in_doubt = site.analysis.as_ref().is_some_and(Analysis::is_in_doubt);
            let label = site.label() + if is_in_doubt { " (incomplete)" } else { "" };
            [label.into()].into_iter().chain(places.iter().map(|&at| cells[at].clone())).collect()
        };
        let headings =
            Vec::from_iter(["Site"].into_iter().chain(columns.iter().map(|(heading, _)| *heading)));
        let mut section = Section::new(title);
        section.rows(&headings, self.sites.iter().map(row));
        section
    }

    fn head(&self, doubted: usize) -> Section {
        let mut head = Section::new("Capacity of every site");
        let (on_mdq, on_mhq) = (self.mdq_saving(), self.mhq_saving());
        let priced = self.analyses().filter_map(Analysis::charges).count();
        let charges: Money = self.analyses().filter_map(Analysis::charges).sum();
        let has_best_mdq = self.sites.iter().any(|site| site.mdq_saving().is_some());
        // Part of a year may lack the peak, so its saving is shown in the table but is not the answer.
        let whole_years =
            self.sites.iter().filter(|site| site.analysis.as_ref().is_some_and(|all| all.whole_year));
        let mut bars =
            Vec::from_iter(whole_years.clone().filter_map(|site| Some((site.label(), site.mdq_saving()?))));
        let can_advise = !bars.is_empty();
        bars.retain(|&(_, saving)| saving > Money::ZERO);
        let mut headline = if priced == 0 {
            Headline::new("No total", "", "There are no rates for some months of the data.")
        } else if can_advise {
            let sites = count(self.sites.len(), "site");
            let mut sentence = format!("Better MDQs would have saved this, at {} of {sites}.", bars.len());
            if whole_years.clone().count() < self.analyses().count() {
                sentence += " Sites with less than a year of data are not counted.";
            }
            let by_mhq: Money = whole_years.filter_map(SiteResult::mhq_saving).sum();
            if by_mhq > Money::ZERO {
                sentence += &format!(
                    " Separately, lower MHQs would have saved {}, if the distributor agreed to them.",
                    by_mhq.dollars()
                );
            }
            let saving: Money = bars.iter().map(|&(_, saving)| saving).sum();
            Headline::new(saving.dollars(), "less, excluding GST", sentence)
        } else {
            let sentence =
                "The sites' network charges. Another MDQ is advised only from a whole year of daily data.";
            Headline::new(charges.dollars(), "excluding GST", sentence)
        };
        for (applies, label) in [
            (self.sites.iter().any(|site| !site.assumed.is_empty()), Label::CapacityAssumed),
            (priced > 0 && priced < self.sites.len(), Label::SitesLeftOut),
        ] {
            headline.labels.extend(applies.then_some(label));
        }
        head.headline = Some(headline);
        head.warnings = self.warnings.clone();
        if doubted > 0 {
            head.warn(
                WarningKind::DoubtfulRows,
                format!("There is something to check at {}. See below.", count(doubted, "site")),
            );
        }
        head.warn(WarningKind::Assumption, HINDSIGHT);
        bars.sort_by_key(|&(_, saving)| -saving);
        bars.truncate(MOST_BARS);
        head.chart =
            (!bars.is_empty()).then(|| Chart::bars("The largest savings on the MDQ, excluding GST", &bars));
        head.fact("Sites priced", format!("{priced} of {}", self.sites.len()));
        if priced > 0 {
            head.fact("Their charges, ex GST", charges);
        }
        if has_best_mdq {
            head.fact("MDQ saving on these days, ex GST", on_mdq);
        }
        if self.analyses().any(|analysis| analysis.chosen_mhq().is_some()) {
            head.fact("MHQ saving on these days, ex GST", on_mhq);
            head.note(MHQ_SAVING_IS_SEPARATE);
        }
        head
    }
}
