//! The market's codes for tariffs, which are not the schedules' own names for them.

use gas_tariff_model::tariff::Usage;
use gas_tariff_model::value::{Exact, names};
use gas_tariff_pricing::{Catalogue, Request};

/// The tariff in a Western Australian code such as `1B3R`, which the site's own characters may follow, and
/// whether it is negotiated.
fn western(code: &str) -> Option<(&str, bool)> {
    let (tariff, kind) = code.get(..4)?.trim_start_matches('1').split_at_checked(2)?;
    Some((tariff, kind.eq_ignore_ascii_case("n")))
}

/// Replaces a request's tariff with the one that its code stands for, if only one can be meant.
pub fn read_tariff_code(request: &mut Request, catalogue: &Catalogue) {
    let code = &*request.tariff;
    let Some(Ok(network)) =
        (!code.is_empty() && !request.network.is_empty()).then(|| catalogue.network(&request.network))
    else {
        return;
    };
    let tariffs = || {
        let priced = catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs);
        network.classes.iter().map(|class| &*class.tariff).chain(priced.map(|tariff| &*tariff.id))
    };
    if tariffs().any(|id| names::same(id, code)) {
        return;
    }
    let meant = if names::same(code.trim_start_matches(|c: char| c.is_ascii_digit()), "demand") {
        network.class_for(Usage::Large, Exact::ZERO).map(|class| &*class.tariff)
    } else if names::same(code, "commercial") {
        network.class_for(Usage::Business, Exact::ZERO).map(|class| &*class.tariff)
    } else {
        western(code).and_then(|(tariff, is_negotiated)| {
            let id = tariffs().find(|id| id.eq_ignore_ascii_case(tariff))?;
            Some(if is_negotiated { "negotiated" } else { id })
        })
    };
    if let Some(tariff) = meant {
        request.tariff = tariff.into();
    }
}
