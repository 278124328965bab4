//! What a host should look at in rates that can be published.

use gas_tariff_forms::overview::running_out;
use gas_tariff_model::tariff::{Network, Problem, Schedule, Status};
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::Catalogue;

use crate::own_rates::{MOST_PROBLEMS_IN_A_FILE, OwnRates};
use crate::{Message, Section, Site};

/// A network that moves to another kind of year may have one long schedule.
const LONGEST_USUAL_MONTHS: i32 = 18;
const NOT_A_TARIFF_FILE: &str = "it is not published, because only the .toml and .json files in rates/ are. \
    To make one from a notice, run gas-tariff-site serve and open the importer.";
const NEGOTIATED: &str = "status: these rates are negotiated, and anyone can read them on the site. If they \
    are private, take this file out.";
const NOT_CLASSED: &str = "for: no tariff says who it is for, so visitors must choose theirs. Add \
    for = [\"home\"], [\"business\"] or [\"large\"] to each.";
const NO_FEES: &str = "no tariff file lists any services, so the page of fees is empty. Add them, or leave \
    out \"fees\".";

pub(crate) fn warnings(own: &OwnRates, site: &Site, today: Date) -> Vec<Message> {
    let (catalogue, built_in) = (&site.rates.catalogue, Catalogue::shipped());
    let mut warnings: Vec<_> =
        own.left_out.iter().map(|path| Message::new(path, NOT_A_TARIFF_FILE)).collect();
    for network in catalogue.networks() {
        let files: Vec<_> = own.files.iter().filter(|file| file.schedule.network == network.id).collect();
        let lapse = running_low(site, network, today);
        let Some(newest) = files.last() else {
            warnings.extend(
                lapse.filter(|_| catalogue.is_limited()).map(|text| Message::setting("networks", text)),
            );
            continue;
        };
        for (at, file) in files.iter().enumerate() {
            let (schedule, before) =
                (&file.schedule, at.checked_sub(1).map(|before| &files[before].schedule));
            let mut doubts =
                Vec::from_iter((schedule.status == Status::Negotiated).then(|| NEGOTIATED.into()));
            let replaced = built_in.schedules_of(network).map(|entry| &entry.schedule);
            let mut replaced = replaced.filter(|old| old.period().overlap(schedule.period()).is_some());
            // A slip in a year that is over has had its warnings.
            let is_live = schedule.to >= today;
            let earlier = replaced.next().or(before.filter(|_| is_live));
            doubts.extend(earlier.and_then(|earlier| left_out(schedule, earlier)));
            if is_live {
                doubts.extend(too_long(schedule));
                doubts.extend(before.and_then(|before| gap(before, schedule)));
                doubts.extend(
                    catalogue
                        .surprises(schedule)
                        .iter()
                        .take(MOST_PROBLEMS_IN_A_FILE)
                        .map(Problem::to_string),
                );
            }
            warnings.extend(doubts.into_iter().map(|text: String| Message::new(&file.path, text)));
        }
        warnings.extend(lapse.map(|text| Message::new(&newest.path, format!("to: {text}"))));
        let is_classed = built_in.network(&network.id).is_ok()
            || network.classes.iter().any(|one| !one.used_for.is_empty());
        if site.has(Section::Calculator) && !is_classed {
            warnings.push(Message::new(&newest.path, NOT_CLASSED));
        }
    }
    if site.has(Section::Fees) && site.schedules.iter().all(|shown| shown.schedule.services.is_empty()) {
        warnings.push(Message::setting("sections", NO_FEES));
    }
    warnings
}

/// A warning if a network's rates have run out, or soon will.
fn running_low(site: &Site, network: &Network, today: Date) -> Option<String> {
    let (days, _) = running_out(&site.rates, network).filter(|(days, _)| days.from <= today)?;
    let verb = if today > days.to { "ran out" } else { "run out" };
    Some(format!(
        "the {} rates {verb} on {}. Import the next notice, put its file in rates/, and build again.",
        site.rates.places.name_of(network),
        days.to.long()
    ))
}

fn too_long(schedule: &Schedule) -> Option<String> {
    (schedule.to >= schedule.from.add_months(LONGEST_USUAL_MONTHS)).then(|| {
        format!("to: these rates are for {}, and most last one year. Check the dates.", schedule.period())
    })
}

fn gap(before: &Schedule, after: &Schedule) -> Option<String> {
    let gap = Period { from: before.to.add_days(1), to: after.from.add_days(-1) };
    let fix = "Check the dates, or add the missing rates.";
    (gap.from <= gap.to).then(|| format!("from: no file of yours covers {gap}. {fix}"))
}

/// The tariffs, kinds of charge and services of the schedule that one replaces or follows, which it lacks.
fn left_out(schedule: &Schedule, earlier: &Schedule) -> Option<String> {
    let mut lost = Vec::new();
    for old in &earlier.tariffs {
        match schedule.counterpart(old) {
            None => lost.push(format!("tariff {}", old.title())),
            Some(new) => {
                let gone =
                    old.charges.iter().find(|charge| !charge.pass_through && !new.charges_on(charge.on));
                lost.extend(
                    gone.map(|charge| format!("{} in tariff {}", quoted(&charge.label), old.title())),
                );
            }
        }
    }
    let gone = earlier.services.iter().filter(|old| schedule.services.iter().all(|new| new.id != old.id));
    lost.extend(gone.map(|service| format!("the service {}", quoted(&service.label))));
    (!lost.is_empty()).then(|| {
        format!(
            "tariffs: it leaves out {}, which {} has. A file holds all of a network's rates for its dates, \
             so add any that still apply.",
            listed(lost.iter().take(MOST_PROBLEMS_IN_A_FILE), "and"),
            earlier.title()
        )
    })
}
