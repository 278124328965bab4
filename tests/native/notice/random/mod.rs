//! Writes random schedules as notices. Each import must equal its schedule, or ask about every difference.
//!
//! `RANDOM_NOTICES=5000 cargo test --test native notice::random -- --nocapture` runs more of them, and
//! prints the share that needs no question.

mod formats;
mod layout;
mod truth;
mod wording;

use std::collections::BTreeMap;

use formats::{Format, save};
use gas_tariff_model::tariff::{ChargedOn, Schedule};
use gas_tariff_model::value::Decimal;
use gas_tariff_notice::draft::{Draft, DraftCharge};
use gas_tariff_notice::{Destination, Review, Topic};
use layout::{Beside, Writer};

use super::support::*;

/// All that prices a charge.
fn pricing_of(charge: &DraftCharge) -> String {
    let number =
        |text: &str| text.parse().map_or("_".into(), |number: Decimal| number.normalize().to_string());
    let rows: Vec<_> =
        charge.rows.iter().map(|row| format!("{}<{}", number(&row.rate), number(&row.up_to))).collect();
    let per = if charge.on == ChargedOn::Gas.word() && rows.len() == 1 { "" } else { &charge.per };
    format!("{}/{per} flat={} {:?} {rows:?}", charge.on, charge.flat, &charge.season[1..])
}

/// Each charge in each zone and each service, with the titles of its rates.
fn contents(draft: &Draft, suffix: &str) -> Vec<(String, Vec<String>)> {
    let mut all = Vec::new();
    for tariff in &draft.tariffs {
        for charge in
            tariff.charges.iter().filter(|charge| charge.rows.iter().any(|row| !row.rate.is_empty()))
        {
            let titles: Vec<_> = (0..charge.rows.len())
                .map(|at| format!("{}{suffix}: {}", tariff.title(), charge.row_label(at)))
                .collect();
            let zones = tariff.zones.split(", ");
            all.extend(
                zones.map(|zone| (format!("{} {zone} {}", tariff.id, pricing_of(charge)), titles.clone())),
            );
        }
    }
    for service in draft.services.iter().filter(|service| !service.row.rate.is_empty()) {
        let rate = decimal(&service.row.rate).normalize();
        all.push((format!("{} {rate}", service.label), vec![format!("services{suffix}: {}", service.label)]));
    }
    all
}

/// The differences from the schedule that no question is about.
fn unasked(review: &Review, draft: &Draft, schedule: &Schedule, writer: &Writer) -> Vec<String> {
    let is_latest = *draft == review.draft;
    let (read, right) = (contents(draft, if is_latest { "" } else { " (2026-27)" }), Draft::of(schedule));
    let in_question =
        || review.amounts().filter(|amount| matches!(amount.destination, Destination::Question(_)));
    let is_asked = |figure: Decimal| {
        in_question().any(|amount| amount.printed.trim_start_matches('$').parse() == Ok(figure))
    };
    let asks = |topic| review.questions.iter().any(|question| question.topic == topic);
    let mut unasked = Vec::new();

    // A charge that is missing or differs has an amount in question.
    let charges = schedule.tariffs.iter().flat_map(|tariff| &tariff.charges);
    let figures =
        charges.map(|charge| charge.rows().map(|row| writer.figure(charge, row.rate)).collect::<Vec<_>>());
    let figures: Vec<_> =
        figures.chain(schedule.services.iter().map(|service| vec![service.rate.0])).collect();
    let right_contents = contents(&right, "");
    for ((own, _), figures) in right_contents.iter().zip(&figures) {
        if read.iter().all(|(other, _)| other != own) && !figures.iter().copied().any(is_asked) {
            unasked.push(format!("missing: {own}"));
        }
    }
    // So has one that should not be there, unless it is what is left of a charge that has.
    for (own, titles) in read.iter().filter(|(own, _)| right_contents.iter().all(|(other, _)| other != own)) {
        let spots: Vec<_> = review
            .rates
            .iter()
            .filter(|one| titles.contains(&one.title()))
            .filter_map(|one| one.spot)
            .collect();
        let printed = review.amounts().filter(|amount| spots.contains(&amount.spot));
        let printed: Vec<Decimal> =
            printed.filter_map(|amount| amount.printed.trim_start_matches('$').parse().ok()).collect();
        let related =
            figures.iter().filter(|all| all.iter().any(|figure| printed.contains(figure))).flatten();
        if !related.chain(&printed).copied().any(is_asked) {
            unasked.push(format!("extra: {own}"));
        }
    }
    let is_any_read = !read.is_empty();
    if is_any_read
        && (&draft.from, &draft.to) != (&right.from, &right.to)
        && !asks(Topic::Dates)
        && !asks(Topic::Year)
    {
        unasked.push(format!("dates: {} to {}", draft.from, draft.to));
    }
    unasked.extend((is_any_read && draft.gst != right.gst && !asks(Topic::Gst)).then(|| "GST".into()));
    unasked
}

#[test]
fn an_import_equals_its_schedule_or_asks_about_every_difference() {
    let count = std::env::var("RANDOM_NOTICES").map_or(250, |count| count.parse().unwrap());
    let (mut tally, mut failures) = (BTreeMap::new(), Vec::new());
    for seed in 1..=count {
        let random = &mut Random(seed * 7919 + 13);
        let schedule = truth::schedule(random);
        let writer = Writer::write(random, &schedule);
        let format =
            random.pick(&[Format::Pdf, Format::Workbook, Format::WebPage, Format::Text, Format::CopiedText]);
        let is_guided = random.one_in(2);
        let text = writer.lines.iter().map(|line| line.join(" | ")).collect::<Vec<_>>().join("\n");
        let import = import(is_guided.then(|| truth::earlier(&schedule)));
        let Ok(review) = review_with(save(random, &writer.lines, format), &import) else {
            failures.push(format!("seed {seed}, {format:?}: refused\n{text}"));
            continue;
        };

        let mut wrong = unasked(&review, &review.draft, &schedule, &writer);
        if writer.beside == Beside::LastYear && review.is_clean() {
            let earlier = Schedule { services: Vec::new(), ..truth::earlier(&schedule) };
            wrong.extend(unasked(&review, &review.other_years[0], &earlier, &writer));
        } else if review.is_clean() {
            assert_eq!(review.other_years, [], "seed {seed}");
        }
        if !wrong.is_empty() {
            failures.push(format!("seed {seed}, {format:?}: {wrong:#?}\n{text}\n{}", review.document()));
        }
        let (clean, all) = tally.entry((format, is_guided)).or_insert((0, 0));
        (*clean, *all) = (*clean + u64::from(review.is_clean()), *all + 1);
    }
    for ((format, is_guided), (clean, all)) in &tally {
        println!(
            "{format:?}, {} a guide: {clean} of {all} need no question",
            if *is_guided { "with" } else { "without" }
        );
    }
    assert!(
        failures.is_empty(),
        "{} of {count} failed. The first:\n{}",
        failures.len(),
        failures[..failures.len().min(3)].join("\n")
    );
    // An importer that asked about everything would pass the rest.
    assert!(tally.values().map(|(clean, _)| clean).sum::<u64>() * 3 > count, "{tally:?}");
}
