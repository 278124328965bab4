//! Matches what a notice holds with an earlier schedule, or makes a draft of it without one.

mod assign;
mod charges;
mod choose;
mod heading;
mod rate;
mod services;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, GstBasis, Network, Schedule};
use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_pricing::catalogue::Rates;

use super::clues::{Facts, Vocabulary};
use super::error::NoticeError;
use super::notice_details::NoticeDetails;
use super::review::Review;
use super::series::{Series, gather};
use super::source::Notice;
use super::tables::interpretations;

/// What is known of a notice before it is read.
#[derive(Debug, Clone)]
pub struct Import {
    /// The network that the rates are for, by its id or a new name.
    pub network: String,
    /// An earlier schedule, whose tariffs, zones and blocks the rates are matched with.
    pub guide: Option<Schedule>,
    /// The first day, whatever the notice says. It also chooses among several years' rates.
    pub from: Option<Date>,
    /// The last day, whatever the notice says.
    pub to: Option<Date>,
    /// The GST basis, whatever the notice says. It also chooses between columns with and without GST.
    pub gst: Option<GstBasis>,
    /// What to cite as the source, such as the file's name.
    pub title: String,
    today: Date,
    /// The tariff and zones of a table that names none.
    pub(super) within: Facts,
}

impl Import {
    /// An import with no guide. `today` only suggests the dates of a notice that has none.
    pub fn new(network: impl Into<String>, today: Date) -> Self {
        let title = "The distributor's notice".into();
        Self {
            network: network.into(),
            guide: None,
            from: None,
            to: None,
            gst: None,
            title,
            today,
            within: Facts::default(),
        }
    }
}

/// One import under way.
struct RateMatcher<'a> {
    import: &'a Import,
    guide: Option<&'a Schedule>,
    vocabulary: &'a Vocabulary<'a>,
    details: NoticeDetails,

    series: Vec<Series>,
    /// For each series, whether it has been taken, or set aside for another that says the same.
    is_used: Vec<bool>,
    basis: GstBasis,
    /// The basis of the rates that are taken as they are printed. Any others are restated.
    printed_basis: GstBasis,
    /// The whole years since the guide ended.
    years_since: i32,
    review: Review,
}

impl RateMatcher<'_> {
    /// Amounts that look like rates and were not taken may be charges that the draft lacks.
    fn report_unused(&mut self) {
        const MOST_QUOTED: usize = 5;
        let used = || {
            self.series
                .iter()
                .zip(&self.is_used)
                .filter(|(_, is_used)| **is_used)
                .map(|(series, _)| &series.first)
        };
        let is_rate = |series: &&Series| {
            let is_among_rates = used()
                .any(|other| other.table == series.first.table && !other.is_in_sentence)
                && used().all(|other| other.line != series.first.line);
            if is_among_rates
                && !series.first.is_in_sentence
                && !series.is_of_other_year
                && series
                    .first
                    .rate
                    .is_some_and(|rate| rate.has_dollar || rate.value.is_some_and(|value| value.scale() > 0))
            {
                return true;
            }
            let has_unit = series.first.near.for_each.is_some()
                || series.first.near.per.is_some()
                || series.has_limits && !series.first.is_in_sentence;
            let is_in_money = series.facts().in_cents.is_some()
                && series.rows.iter().any(|row| row.rate.is_some_and(|rate| !rate.is_zero()));
            series.on.is_some()
                && has_unit
                && is_in_money
                && (series.on != Some(ChargedOn::Site) || series.first.near.per.is_some())
        };
        let unused = self.series.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        let mut unused: Vec<_> = unused.map(|(series, _)| series).filter(is_rate).collect();
        unused.dedup_by_key(|series| series.first.line);
        for series in unused.iter().take(MOST_QUOTED) {
            self.review.doubts.push(format!(
                "{}: \"{}\" looks like a rate, but was not imported. \
                Add it if it is charged on top of the others.",
                series.first.place, series.first.words
            ));
        }
        if unused.len() > MOST_QUOTED {
            let places = gas_tariff_model::value::distinct(
                unused[MOST_QUOTED..].iter().map(|series| &series.first.place),
            );
            let more = count(unused.len() - MOST_QUOTED, "more row");
            self.review
                .doubts
                .push(format!("{more} with rates were not imported, starting at: {}.", places[0]));
        }
    }
}

impl Notice {
    /// Finds the rates, and says where each came from and what is missing or in doubt.
    ///
    /// # Errors
    ///
    /// If the notice has no rates, or too many amounts.
    pub fn review(&self, rates: &Rates, import: &Import) -> Result<Review, Error> {
        let unknown = Network::default();
        let known = import.guide.as_ref().map_or(&import.network, |guide| &guide.network);
        let network = rates.catalogue.network(known).unwrap_or(&unknown);
        let vocabulary = &Vocabulary::new(network, import.guide.as_ref(), rates.catalogue.reference());
        let series = gather(interpretations(vocabulary, &self.lines, import.within.clone())?);
        let mut matcher = RateMatcher {
            import,
            guide: import.guide.as_ref(),
            vocabulary,
            details: NoticeDetails::of(self),

            is_used: Vec::new(),
            series,
            basis: GstBasis::Excluded,
            printed_basis: GstBasis::Excluded,
            years_since: 0,
            review: Review::default(),
        };
        matcher.assign_tariffs();
        let rates_year = matcher.choose_year();
        matcher.is_used = vec![false; matcher.series.len()];
        matcher.start_draft(rates_year);
        matcher.choose_basis(&self.lines);
        matcher.fill_tariffs();
        matcher.fill_services();
        let has_gas = matcher.review.rates.iter().any(|found| found.is_per_gj && found.rate.is_some());
        let is_electricity = !has_gas && matcher.details.says_in(0..usize::MAX, "kwh|kva");
        let has_rates = matcher.review.rates.iter().any(|found| found.rate.is_some()) && !is_electricity;
        let pictures = self.pictures();
        if !has_rates && !self.damaged_pages.is_empty() {
            return Err(NoticeError::Damaged.into());
        } else if !has_rates && self.picture_pages.len() * 4 > self.lines.len() {
            return Err(NoticeError::Scan.into());
        } else if !has_rates {
            return Err(
                NoticeError::NoRates { pictures: pictures.map_or(String::new(), |text| text + " ") }.into()
            );
        }
        matcher.report_unused();
        matcher.check_distributor(rates);
        matcher.mark_outliers();
        if let Some(line) = matcher.details.percentage_on_top().map(|at| &self.lines[at]) {
            let (place, text) = (&line.place, line.text());
            matcher.review.doubts.push(format!(
                "{place}: \"{text}\" may change the rates by a percentage, which has not been applied."
            ));
        }
        let review = &mut matcher.review;
        if !self.damaged_pages.is_empty() {
            let pages = listed(self.damaged_pages.iter().take(10), "and");
            review.doubts.push(format!(
                "These pages are damaged, so rates may be missing or misread: {pages}. Download it again."
            ));
        }
        if self.has_hidden_cells {
            // With a guide, a hidden rate shows as a new charge or as a clash.
            let list = if import.guide.is_some() { &mut review.remarks } else { &mut review.doubts };
            list.push("The workbook has hidden rows or columns, which are read like the others.".into());
        }
        // With a guide, whatever a picture hides shows as a gap.
        if import.guide.is_some() && review.is_clean() { &mut review.remarks } else { &mut review.doubts }
            .extend(pictures);
        Ok(matcher.review)
    }

    fn pictures(&self) -> Option<String> {
        let pages = listed(self.picture_pages.iter().take(10), "and");
        (!pages.is_empty())
            .then(|| format!("Any rates in the pictures on these pages could not be read: {pages}."))
    }
}
