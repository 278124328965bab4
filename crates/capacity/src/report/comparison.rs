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
            [site.label().into()].into_iter().chain(places.iter().map(|&at| cells[at].clone())).collect()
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
        let saving =
            |site: &SiteResult| Some((site.label(), site.mdq_saving().filter(|by| *by > Money::ZERO)?));
        let mut bars: Vec<_> = self.sites.iter().filter_map(saving).collect();
        let mut sentence = format!(
            "Better MDQs would have saved this, at {} of {}.",
            bars.len(),
            count(self.sites.len(), "site")
        );
        if on_mhq > Money::ZERO {
            sentence += &format!(
                " Separately, lower MHQs would have saved {}, if the distributor agreed to them.",
                on_mhq.dollars()
            );
        }
        let mut headline = Headline::new(on_mdq.dollars(), "less, excluding GST", sentence);
        if priced == 0 {
            headline = Headline::new("No total", "", "There are no rates for some months of the data.");
        } else if !has_best_mdq {
            let sentence =
                "The sites' network charges. A saving shows only in the daily data of a site with an MDQ.";
            headline = Headline::new(charges.dollars(), "excluding GST", sentence);
        }
        for (applies, label) in [
            (self.analyses().any(|one| !one.problems.missing.is_empty()), Label::DaysMissing),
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
            head.fact("MDQ saving, ex GST", on_mdq);
        }
        if self.analyses().any(|analysis| analysis.chosen_mhq().is_some()) {
            head.fact("MHQ saving, ex GST", on_mhq);
            head.note(MHQ_SAVING_IS_SEPARATE);
        }
        head
    }
}
