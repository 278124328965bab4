//! Picks, from many plans, those that a customer could take.

use gas_tariff_model::Error;
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::names::folded;
use gas_tariff_model::value::text::{listed, quoted, trim};

use super::area::{Postcode, known};
use super::error::RetailError;
use super::plan::{Customer, Plan};

/// Each plan once, in the order given. Of two copies of a retailer's plan, the later is current.
pub fn current(plans: Vec<Plan>) -> Vec<Plan> {
    let mut placed: Vec<_> = plans.into_iter().enumerate().collect();
    placed.sort_by(|(_, one), (_, other)| {
        (&one.id, &one.retailer, other.as_at).cmp(&(&other.id, &other.retailer, one.as_at))
    });
    placed.dedup_by(|(_, older), (_, newer)| {
        let is_copy = older.id == newer.id && older.retailer == newer.retailer;
        older == newer || is_copy && older.as_at < newer.as_at
    });
    placed.sort_by_key(|&(at, _)| at);
    placed.into_iter().map(|(_, plan)| plan).collect()
}

/// The plan with an id, in any case.
///
/// # Errors
///
/// If there is none, or more than one.
pub fn find<'a>(plans: &'a [Plan], id: &str) -> Result<&'a Plan, Error> {
    let mut found = plans.iter().filter(|plan| plan.id.eq_ignore_ascii_case(trim(id)));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (Some(_), Some(_)) => Err(RetailError::SharedId { id: id.into() }.into()),
        (None, _) => {
            let known = listed(plans.iter().take(3).map(|plan| quoted(&plan.id)), "or");
            Err(RetailError::NoSuchPlan { id: id.into(), known }.into())
        }
    }
}

impl Plan {
    /// Whether it may be offered at a postcode to a kind of customer, as far as either is known.
    pub fn is_for(&self, postcode: Option<&Postcode>, customer: Option<Customer>) -> bool {
        self.customer.zip(customer).is_none_or(|(own, wanted)| own == wanted)
            && postcode.is_none_or(|postcode| postcode.is_served_by(self))
    }

    /// Whether the name of one of its distributors has these words, or it names none.
    pub fn is_on(&self, distributor: &str) -> bool {
        let wanted: String = folded(distributor).collect();
        let has_words = |name: &String| folded(name).collect::<String>().contains(&wanted);
        self.distributors.is_empty() || self.distributors.iter().any(has_words)
    }

    /// Whether it may be offered in the distributor's area that has this key.
    pub fn is_in(&self, key: &str) -> bool {
        let mut own = self.distributors.iter().map(|name| key_of(name));
        self.distributors.is_empty() || own.any(|own| key.starts_with(own))
    }
}

/// Retailers spell one distributor's area in several ways, which share a key.
fn key_of(name: &str) -> &str {
    known(name).map_or(name.trim(), |known| &known.starts)
}

/// The key and the name of each distributor's area that some plans are for. Areas that have all the same
/// plans are listed as one.
pub fn distributors(plans: &[&Plan]) -> Vec<(String, String)> {
    let mut names: Vec<_> = plans.iter().flat_map(|plan| &plan.distributors).collect();
    names.sort();
    names.dedup();
    let keys = distinct(names.iter().map(|name| key_of(name)));
    let is_narrowest = |key: &&&str| keys.iter().all(|other| other == *key || !other.starts_with(**key));
    let mut areas: Vec<(Vec<bool>, String, String)> = Vec::new();
    for &key in keys.iter().filter(is_narrowest) {
        let name = names.iter().find(|name| key_of(name) == key).map_or(key, |name| name.trim());
        let offered: Vec<_> = plans.iter().map(|plan| plan.is_in(key)).collect();
        match areas.iter_mut().find(|(same, ..)| *same == offered) {
            Some((.., names)) => *names += &format!(", {name}"),
            None => areas.push((offered, key.into(), name.into())),
        }
    }
    areas.into_iter().map(|(_, key, name)| (key, name)).collect()
}
