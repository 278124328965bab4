//! Plans as a site holds them: a small file for each area, which is the first two digits of a postcode.

use std::collections::BTreeMap;

use gas_tariff_model::tariff::Places;
use serde::Serialize;

use super::area::{Postcode, known};
use super::file::PLANS_FORMAT;
use super::plan::{Plan, postcode_run};

const POSTCODES: usize = 10_000;
const POSTCODES_IN_AN_AREA: usize = 100;

/// Which areas have a file.
#[derive(Serialize)]
pub struct Index {
    /// The version of this format.
    gas_tariff_plan_index: u32,
    /// As in "40".
    areas: Vec<String>,
}

/// Plans, sorted into areas.
pub struct Published<'a> {
    /// The text of each area's plan file.
    pub files: BTreeMap<String, String>,
    /// The plans that do not say where they are offered.
    pub unplaced: Vec<&'a Plan>,
}

#[derive(Serialize)]
struct AreaFile {
    gas_tariff_plans: u32,
    plans: Vec<Plan>,
}

/// Whether a plan is offered at each postcode, of `all`.
fn offered(plan: &Plan, all: &[Postcode]) -> Vec<bool> {
    let mut offered = vec![false; POSTCODES];
    if plan.postcodes.is_empty() {
        for distributor in plan.distributors.iter().filter_map(|name| known(name)) {
            for (is_offered, postcode) in offered.iter_mut().zip(all) {
                *is_offered |= postcode.may_have(distributor);
            }
        }
    }
    for (runs, is_offered) in [(&plan.postcodes, true), (&plan.excluded_postcodes, false)] {
        for (first, last) in runs.iter().filter_map(|run| postcode_run(run)) {
            if let (Ok(first), Ok(last)) = (first.parse::<usize>(), last.parse()) {
                offered[first..=last].fill(is_offered);
            }
        }
    }
    offered
}

/// As in "4000" and "4005-4014", where the first of `offered` is the postcode `first`.
fn runs(mut first: usize, offered: &[bool]) -> Vec<String> {
    let mut runs = Vec::new();
    for run in offered.chunk_by(|one, next| one == next) {
        match run {
            [true] => runs.push(format!("{first:04}")),
            [true, ..] => runs.push(format!("{first:04}-{:04}", first + run.len() - 1)),
            _ => {}
        }
        first += run.len();
    }
    runs
}

impl<'a> Published<'a> {
    /// Each area's copy of a plan lists only that area's postcodes.
    pub fn of(plans: &'a [Plan], places: &Places) -> Self {
        let all: Vec<_> =
            (0..POSTCODES).filter_map(|number| Postcode::new(&format!("{number:04}"), places).ok()).collect();
        let (mut areas, mut unplaced) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for plan in plans {
            let offered = offered(plan, &all);
            if !offered.contains(&true) {
                unplaced.push(plan);
            }
            let bare = Plan { postcodes: Vec::new(), excluded_postcodes: Vec::new(), ..plan.clone() };
            for (area, offered) in offered.chunks(POSTCODES_IN_AN_AREA).enumerate() {
                let postcodes = runs(area * POSTCODES_IN_AN_AREA, offered);
                if !postcodes.is_empty() {
                    // One that is placed by its distributor must not seem to have named these postcodes.
                    let copy = if plan.postcodes.is_empty() {
                        plan.clone()
                    } else {
                        Plan { postcodes, ..bare.clone() }
                    };
                    areas.entry(format!("{area:02}")).or_default().push(copy);
                }
            }
        }
        let file = |plans| {
            serde_json::to_string(&AreaFile { gas_tariff_plans: PLANS_FORMAT, plans })
                .expect("plans are plain data")
        };
        Self { files: areas.into_iter().map(|(area, plans)| (area, file(plans))).collect(), unplaced }
    }

    /// The list of its areas.
    pub fn index(&self) -> Index {
        Index { gas_tariff_plan_index: 1, areas: self.files.keys().cloned().collect() }
    }
}
