//! Says which tariff a table is for, where its headings do not, and which of the guide's charges a series is.

use gas_tariff_model::tariff::{Charge, ChargedOn, Tariff};
use gas_tariff_model::value::distinct;

use super::RateMatcher;
use crate::clues::{Facts, TextPosition};
use crate::series::Series;

/// The id of a new distributor's tariff that has no name.
const UNNAMED: &str = "standard";

/// Whether a series has a charge's limits.
pub(super) fn has_limits_of(series: &Series, charge: &Charge) -> bool {
    let limits = charge.rows().map(|row| row.up_to.map(|end| end.0));
    limits.eq(series.rows.iter().map(|row| row.up_to))
}

/// What a series is charged on in a tariff: blocks of no named quantity are its MDQ's, if
/// it has no gas charge.
pub(super) fn quantity(series: &Series, tariff: Option<&Tariff>) -> Option<ChargedOn> {
    let is_by_capacity =
        tariff.is_some_and(|tariff| !tariff.charges_on(ChargedOn::Gas) && tariff.charges_on(ChargedOn::Mdq));
    if series.on == Some(ChargedOn::Gas) && series.has_blocks && is_by_capacity {
        Some(ChargedOn::Mdq)
    } else {
        series.on
    }
}

impl Series {
    /// Whether its label says no more than what kind of charge it is.
    pub(super) fn is_plain(&self) -> bool {
        self.on.is_some()
            && (self.has_blocks || self.first.near.words.is_empty() || self.on == Some(ChargedOn::Overrun))
    }
}

impl RateMatcher<'_> {
    /// How like a charge a series is, if it can be that charge at all. Zero is only by its kind.
    pub(super) fn likeness(&self, series: &Series, tariff: &Tariff, charge: &Charge) -> Option<usize> {
        let label = self.vocabulary.facts(&charge.label, TextPosition::Label);
        let words = &series.first.near.words;
        let shared = label.words.iter().filter(|word| words.contains(word)).count();
        let season = charge.season.as_ref().map(|season| &season.name);
        // "Base charge", with no unit, is whatever the guide's base charge is on.
        let has_no_unit =
            series.facts().per.is_none() && series.facts().for_each.is_none() && !series.has_blocks;
        let is_namesake = has_no_unit
            && (shared > 0 || series.first.near.is_fixed && label.is_fixed && label.words.is_empty());
        if quantity(series, Some(tariff)) != Some(charge.on) && !is_namesake
            || series.facts().season.as_ref() != season
        {
            return None;
        }
        let is_only = || {
            tariff
                .charges
                .iter()
                .filter(|other| other.on == charge.on && !other.pass_through && other.season == charge.season)
                .count()
                == 1
        };
        if shared > 0 && !series.first.is_in_sentence {
            Some(1 + shared)
        } else if charge.pass_through {
            None
        } else {
            Some(usize::from(series.is_plain() && (label.words.is_empty() || is_only())))
        }
    }

    /// Whether a series is a charge of a tariff beyond doubt.
    pub(super) fn is_recognised(&self, series: &Series) -> bool {
        let Some(id) = series.facts().tariff.as_ref().filter(|_| !series.first.is_in_sentence) else {
            return false;
        };
        let mut tariffs =
            self.guide.iter().flat_map(|guide| &guide.tariffs).filter(|tariff| tariff.id == *id);
        let is_guides = tariffs.any(|tariff| {
            tariff.charges.iter().any(|charge| self.likeness(series, tariff, charge) > Some(0))
        });
        let has_unit =
            series.facts().in_cents.is_some() && series.first.near.describe_a_charge() || series.has_blocks;
        let Facts { in_cents, per, for_each, is_fixed, .. } = *series.facts();
        let looks_priced =
            in_cents.is_some() || per.is_some() || for_each.is_some() || is_fixed || series.has_blocks;
        is_guides && looks_priced || series.is_plain() && has_unit
    }

    /// The guide's tariffs that a table could be, and those of them that have its limits too.
    fn candidates(&self, table: &[&Series]) -> [Vec<String>; 2] {
        let fits = |tariff: &Tariff, series: &Series, by_limits: bool| {
            let zones = series
                .facts()
                .zones
                .as_ref()
                .filter(|_| !series.first.is_tariff_carried || series.first.near.zones.is_some());
            let is_named = series.facts().measure.is_some() || series.first.own.is_usage;
            let is_charge = |charge: &Charge| {
                let is_same_kind = series.on == Some(charge.on)
                    || !is_named && has_limits_of(series, charge) && series.has_blocks;
                is_same_kind && (!by_limits || has_limits_of(series, charge))
            };
            tariff.charges.iter().any(is_charge)
                && zones.is_none_or(|zones| zones.iter().any(|zone| tariff.zones.contains(zone)))
        };
        let telling: Vec<_> =
            table.iter().filter(|series| series.is_plain() && series.on != Some(ChargedOn::Site)).collect();
        let guide = self.guide.iter().flat_map(|guide| &guide.tariffs);
        [false, true].map(|by_limits| {
            let is_candidate = |id: &&String| {
                let has = |series: &&&Series| {
                    guide.clone().any(|tariff| tariff.id == **id && fits(tariff, series, by_limits))
                };
                !telling.is_empty() && telling.iter().all(has)
            };
            distinct(guide.clone().map(|tariff| &tariff.id))
                .into_iter()
                .filter(is_candidate)
                .cloned()
                .collect()
        })
    }

    pub(super) fn assign_tariffs(&mut self) {
        let is_open = |series: &Series| {
            !series.first.is_in_sentence
                && (series.first.is_tariff_carried || series.facts().tariff.is_none())
        };
        for table in
            distinct(self.series.iter().filter(|series| is_open(series)).map(|series| series.first.table))
        {
            let is_own = |series: &Series| is_open(series) && series.first.table == table;
            let own: Vec<_> = self.series.iter().filter(|series| is_own(series)).collect();
            let carried = own[0].facts().tariff.clone();
            let [by_kind, by_limits] = self.candidates(&own);
            let (id, is_by_limits) = match (&by_kind[..], &by_limits[..]) {
                ([only], _)
                    if carried.as_ref().is_none_or(|id| {
                        self.guide.is_some_and(|guide| guide.tariff_ids().contains(&&**id))
                    }) =>
                {
                    (only, false)
                }
                (_, [only]) if carried.as_ref().is_none_or(|id| id != only && by_kind.contains(id)) => {
                    (only, true)
                }
                _ => continue,
            };
            let place = own[0].first.place.clone();
            self.series
                .iter_mut()
                .filter(|series| is_own(series))
                .for_each(|series| series.first.all.tariff = Some(id.clone()));
            if is_by_limits {
                self.review.doubts.push(format!(
                    "{place}: the table does not name its tariff. \
                     We assume that it is {id}, because the blocks match."
                ));
            }
        }
        self.name_new_tariffs();
    }

    /// A new tariff is "V residential" only if there is another V.
    fn name_new_tariffs(&mut self) {
        let known = self.guide.map_or(Vec::new(), |guide| guide.tariff_ids());
        let names = distinct(self.series.iter().filter_map(|series| series.facts().tariff.clone()));
        let code_of = |name: &str| {
            name.split_once(' ')
                .map(|(code, _)| code.to_owned())
                .filter(|code| code.len() <= 3 && !code.contains(char::is_lowercase))
        };
        let has_none = self.guide.is_none() && !self.series.iter().any(|series| self.is_recognised(series));
        let is_whole_table = |table: usize| {
            self.series.iter().any(|one| {
                one.first.table == table
                    && one.is_plain()
                    && one.on != Some(ChargedOn::Site)
                    && one.facts().in_cents.is_some()
            })
        };
        let tables: Vec<_> = distinct(self.series.iter().map(|series| series.first.table))
            .into_iter()
            .filter(|&table| table > 0 && is_whole_table(table))
            .collect();
        for series in &mut self.series {
            let tariff = &mut series.first.all.tariff;
            if let Some(code) = tariff.as_deref().filter(|name| !known.contains(name)).and_then(code_of) {
                if names.iter().filter(|other| code_of(other).as_ref() == Some(&code)).count() == 1 {
                    *tariff = Some(code);
                }
            } else if has_none && tables.contains(&series.first.table) {
                *tariff = Some(UNNAMED.into());
            }
        }
        if has_none {
            self.review
                .doubts
                .push(format!("No tariff is named, so the rates are listed under the name \"{UNNAMED}\"."));
        }
    }

    /// Takes the guide's limits for blocks that are only numbered, and drops blanks that
    /// the guide has no block for.
    pub(super) fn fit_blocks(series: &mut Series, charge: &Charge) {
        if !series.has_blocks || has_limits_of(series, charge) {
            return;
        }
        if !series.has_limits && series.rows.len() == charge.blocks.len() {
            for (row, block) in series.rows.iter_mut().zip(&charge.blocks) {
                (row.above, row.up_to) = (block.above.0, block.up_to.map(|end| end.0));
                row.doubts.push(
                    "The notice only numbers its blocks, so the limits are copied from the earlier \
                     schedule."
                        .into(),
                );
            }
            return;
        }
        let mut without_blanks = series.clone();
        without_blanks.lay_out(true);
        if has_limits_of(&without_blanks, charge) {
            *series = without_blanks;
        }
    }
}
