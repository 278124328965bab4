//! Many sites' capacity as one table.

use std::collections::BTreeSet;
use std::iter::repeat;

use gas_tariff_bills::listing::{Listed, Listing};
use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::count;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};

use super::{CapacityOptions, Portfolio, Savings, SiteReview};
use crate::{MHQ_IS_THEIRS, MeterData, Review, Use};

/// The chart has the sites that would save most.
const MOST_BARS: usize = 8;

const SITE_HEADINGS: [&str; 24] = [
    "site",
    "name",
    "network",
    "zone",
    "from",
    "to",
    "yearly_gj",
    "tariff",
    "class_implied",
    "charges_ex_gst",
    "volume_class_ex_gst",
    "demand_class_ex_gst",
    "mdq",
    "peak_day_gj",
    "best_mdq",
    "mdq_saving_ex_gst",
    "mdq_with_headroom",
    "headroom_cost_ex_gst",
    "saving_with_headroom_ex_gst",
    "mhq",
    "peak_hour_gj",
    "mhq_with_headroom",
    "mhq_saving_ex_gst",
    "note",
];

impl SiteReview {
    fn label(&self) -> String {
        self.name.as_ref().map_or(self.site.clone(), |name| format!("{name} ({})", self.site))
    }

    /// The document of a site that is reviewed alone, out of so many in its file.
    pub(super) fn document(
        &self,
        catalogue: &Catalogue,
        data: &MeterData,
        of: usize,
    ) -> Result<Document, Error> {
        let Some(review) = &self.review else { return Ok(Document::default()) };
        let mut document = review.document(catalogue, &self.request, data)?;
        let head = &mut document.sections[0];
        head.warnings.extend(WarningKind::DoubtfulRows.each(&self.warnings));
        if of > 1 {
            head.title = format!("{}: {}", head.title, self.label());
        }
        Ok(document)
    }

    /// What the best MDQ and the suggested MHQ would save. One that would cost more saves nothing.
    fn savings(&self) -> Savings<Option<Money>> {
        let Some(review) = &self.review else { return Savings::default() };
        let best = review.analysis().and_then(|all| all.recommendation.as_ref());
        Savings {
            on_mdq: best.map(|best| best.saving_ex_gst.max(Money::ZERO)),
            on_mhq: review.mhq().map(|option| option.saving_ex_gst.max(Money::ZERO)),
        }
    }

    /// Its error, or whatever makes its figures less sure.
    fn doubts(&self) -> Vec<String> {
        let mut doubts = self.warnings.clone();
        doubts.extend(self.error.iter().map(|error| format!("Not analysed. {}", error.in_plain_words())));
        let Some(review) = &self.review else { return doubts };
        let Use { period, problems, .. } = review.usage();
        doubts.extend(problems.warnings().into_iter().take(6).chain(review.class_doubts()));
        if period.days() < 365 {
            doubts.push(format!(
                "The data has {}, and a whole year may have a higher peak.",
                count(period.days(), "day")
            ));
        }
        let Some(analysis) = review.analysis() else {
            let unpriced = review.classes.iter().filter(|class| class.ex_gst.is_none());
            doubts.extend(unpriced.map(|class| format!("{}: {}", class.name, class.basis)));
            return doubts;
        };
        let unpriced = analysis.months.iter().find_map(|month| month.error.as_ref());
        doubts.extend(unpriced.map(|error| format!("It has no total. {}", error.in_plain_words())));
        if analysis.peak_day.is_none() {
            doubts.push("Monthly reads cannot show a peak day, so no MDQ is recommended.".into());
        }
        let lifts = analysis.overruns.iter().filter(|overrun| overrun.lifted_to.is_some());
        if let Some(first) = lifts.clone().next() {
            let times = count(lifts.count(), "time");
            doubts.push(format!("Overruns lifted its MDQ {times}, starting from {} GJ.", first.mdq));
        }
        if !analysis.hours_above_mhq.is_empty() {
            doubts.push(format!("It passed its MHQ in {}.", count(analysis.hours_above_mhq.len(), "hour")));
        }
        doubts
    }

    /// One cell for each of [`SITE_HEADINGS`].
    fn cells(&self) -> Vec<Cell> {
        let review = self.review.as_ref();
        let (analysis, usage) = (review.and_then(Review::analysis), review.map(Review::usage));
        // Of two volume classes, a home's own is the one to show.
        let class = |is_demand| {
            let own = review?.class(&review?.tariff).into_iter();
            own.chain(&review?.classes).find(|class| class.is_demand == is_demand)?.ex_gst
        };
        let (headroom, savings) = (review.and_then(Review::with_headroom), self.savings());
        vec![
            Cell::text(&self.site),
            self.name.as_ref().into(),
            Cell::text(&self.request.network),
            Cell::text(&self.request.zone),
            usage.as_ref().map(|all| all.period.from).into(),
            usage.as_ref().map(|all| all.period.to).into(),
            usage.as_ref().map(|all| all.yearly_gj).into(),
            review.map(|all| &all.tariff).into(),
            usage.and_then(|all| all.class).into(),
            review.and_then(Review::charges).into(),
            class(false).into(),
            class(true).into(),
            analysis.map(|all| all.final_mdq).into(),
            analysis.and_then(|all| all.peak_day).map(|(_, gas)| gas).into(),
            analysis.and_then(|all| all.recommendation.as_ref()).map(|best| best.mdq).into(),
            savings.on_mdq.into(),
            headroom.map(|option| option.mdq).into(),
            headroom.map(|option| option.extra_ex_gst).into(),
            headroom.map(|option| option.saving_ex_gst).into(),
            analysis.and(self.request.mhq).into(),
            analysis.and_then(|all| all.peak_hour).map(|(.., gas)| gas).into(),
            review.and_then(Review::mhq).map(|option| option.mhq).into(),
            savings.on_mhq.into(),
            self.doubts().join(" ").into(),
        ]
    }
}

impl Portfolio {
    /// The savings of all the sites.
    pub(super) fn savings(&self) -> Savings<Money> {
        let each = || self.sites.iter().map(SiteReview::savings);
        Savings {
            on_mdq: each().filter_map(|site| site.on_mdq).sum(),
            on_mhq: each().filter_map(|site| site.on_mhq).sum(),
        }
    }

    /// One site's whole analysis, or a table of several.
    pub fn document(&self) -> Document {
        if let Some(alone) = &self.alone {
            let mut document = alone.clone();
            if let Some(headline) = document.headline_mut() {
                headline.labels.splice(..0, rates_of(&self.sites).label(None));
            }
            document.sections[0].warnings.extend(WarningKind::DoubtfulRows.each(&self.warnings));
            document.sections.push(self.assumptions.clone());
            return document;
        }
        let with_headroom = |what| format!("{what} at peak + {}%", self.headroom);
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
                ("That implies", "class_implied"),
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
        let rows =
            self.sites.iter().map(|site| (site.label(), site.doubts())).filter(|(_, all)| !all.is_empty());
        doubts.rows(&["Site", "Why"], rows.map(|(site, all)| vec![site.into(), all.join(" ").into()]));
        let head = self.head(doubts.table.as_ref().map_or(0, |grid| grid.rows.len()));
        let has_headroom =
            self.sites.iter().any(|site| site.review.iter().any(|one| !one.headroom.is_empty()));
        let tables = [sites, doubts, classes].into_iter().chain(has_headroom.then_some(headroom));
        let tables = tables.filter(|section| section.table.is_some());
        Document::new([head].into_iter().chain(tables).chain([self.assumptions.clone()]))
    }

    /// Some columns of the sites' rows, each under a heading for people.
    fn table(&self, title: &str, columns: &[(&str, &str)]) -> Section {
        let place = |name| SITE_HEADINGS.iter().position(|own| *own == name).expect("it is a listed heading");
        let places: Vec<_> = columns.iter().map(|&(_, name)| place(name)).collect();
        let row = |site: &SiteReview| {
            let mut cells = site.cells();
            if let Some(review) = &site.review {
                let name = |tariff: &str| review.class(tariff).map_or(tariff, |class| &class.name).to_owned();
                cells[place("tariff")] = name(&review.tariff).into();
                cells[place("class_implied")] = review.usage().class.as_deref().map(name).into();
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
        let Savings { on_mdq, on_mhq } = self.savings();
        let reviews = || self.sites.iter().filter_map(|site| site.review.as_ref());
        let priced = reviews().filter_map(Review::charges).count();
        let saving =
            |site: &SiteReview| Some((site.label(), site.savings().on_mdq.filter(|by| *by > Money::ZERO)?));
        let mut bars: Vec<_> = self.sites.iter().filter_map(saving).collect();
        let mut sentence = format!(
            "Better MDQs would have saved this, at {} of {}.",
            bars.len(),
            count(self.sites.len(), "site")
        );
        if on_mhq > Money::ZERO {
            sentence += &format!(
                " Apart from that, lower MHQs would have saved {}, if the distributor agreed to them.",
                on_mhq.dollars()
            );
        }
        let mut headline = Headline::new(on_mdq.dollars(), "less, excluding GST", sentence);
        if priced == 0 {
            headline = Headline::new("No total", "", "There are no rates for some months of the data.");
        } else if self.sites.iter().all(|site| site.savings().on_mdq.is_none()) {
            let charges = reviews().filter_map(Review::charges).sum::<Money>().dollars();
            let sentence =
                "The sites' network charges. A saving shows only in the daily data of a site with an MDQ.";
            headline = Headline::new(charges, "excluding GST", sentence);
        }
        headline.labels.extend(rates_of(&self.sites).label(None));
        for (applies, label) in [
            (reviews().any(|one| !one.usage().problems.missing.is_empty()), Label::DaysMissing),
            (self.sites.iter().any(|site| !site.assumed.is_empty()), Label::CapacityAssumed),
            (priced > 0 && priced < self.sites.len(), Label::SitesLeftOut),
        ] {
            headline.labels.extend(applies.then_some(label));
        }
        head.headline = Some(headline);
        head.warnings = WarningKind::DoubtfulRows.each(&self.warnings);
        if doubted > 0 {
            head.warn(
                WarningKind::DoubtfulRows,
                format!("There is something to check at {}. See below.", count(doubted, "site")),
            );
        }
        head.warn(
            WarningKind::Assumption,
            "This is hindsight: next year's use will differ, and the distributor must agree to any MDQ.",
        );
        bars.sort_by_key(|&(_, saving)| -saving);
        bars.truncate(MOST_BARS);
        head.chart =
            (!bars.is_empty()).then(|| Chart::bars("The largest savings on the MDQ, excluding GST", &bars));
        head.fact("Sites priced", format!("{priced} of {}", self.sites.len()));
        if priced > 0 {
            head.fact("Their charges, ex GST", reviews().filter_map(Review::charges).sum::<Money>());
        }
        if self.sites.iter().any(|site| site.savings().on_mdq.is_some()) {
            head.fact("MDQ saving, ex GST", on_mdq);
        }
        if reviews().any(|review| review.mhq().is_some()) {
            head.fact("MHQ saving, ex GST", on_mhq);
            head.note(MHQ_IS_THEIRS);
        }
        head
    }
}

fn rates_of(sites: &[SiteReview]) -> RatesUsed {
    let mut all = RatesUsed::default();
    sites.iter().filter_map(|site| site.review.as_ref()).for_each(|review| all.merge(review.rates.clone()));
    all
}

pub(super) fn assumptions(sites: &[SiteReview], brief: &CapacityOptions) -> Section {
    let mut section = Section::assumptions();
    let reviews = || sites.iter().filter_map(|site| site.review.as_ref());
    let rates = rates_of(sites).names();
    if !rates.is_empty() {
        section.fact("Rates", rates);
    }
    section.fact("Headroom above each peak", Cell::Percent(brief.headroom));
    section.note("Amounts are for the days of a site's own data, billed by the calendar month.");
    if sites.len() > 1 {
        section
            .note("The distributor assigns each class, by the last 12 months' gas. A site cannot choose it.");
        section
            .note("A volume site is priced in the demand class at its own peaks, where its data shows them.");
        let analyses = || reviews().filter_map(Review::analysis);
        let rules: BTreeSet<_> = analyses().flat_map(|all| &all.rules).collect();
        section.notes.extend(rules.iter().map(|rule| format!("Rules: {rule}.")));
        // Those of a single site, such as a part day, are in its own analysis.
        let mut notes: Vec<_> = analyses().flat_map(|all| &all.notes).collect();
        notes.sort();
        let common = notes.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
        section.notes.extend(common.map(|same| same[0].clone()));
    }
    section
}

impl Listed for Portfolio {
    fn listings(&self) -> Vec<Listing<'_>> {
        let months = self.sites.iter().flat_map(|site| {
            let analysis = site.review.iter().filter_map(Review::analysis);
            analysis.flat_map(|all| all.months.iter().zip(repeat(&all.problems))).map(|(month, problems)| {
                vec![
                    Cell::text(&site.site),
                    month.period.from.into(),
                    month.period.to.into(),
                    problems.days_missing_in(month.period).into(),
                    month.known_gj(problems).into(),
                    month.peak_gj.into(),
                    month.mdq.last().copied().into(),
                    month.overrun_ex_gst.into(),
                    month.amounts.map(|bill| bill.ex_gst).into(),
                    month.amounts.map(|bill| bill.inc_gst).into(),
                ]
            })
        });
        let month_headings = [
            "site",
            "from",
            "to",
            "days_missing",
            "gj",
            "peak_day_gj",
            "last_mdq",
            "overrun_ex_gst",
            "ex_gst",
            "inc_gst",
        ];
        vec![
            Listing::new("Sites", &SITE_HEADINGS, self.sites.iter().map(SiteReview::cells)),
            Listing::new("Months", &month_headings, months),
        ]
    }
}
