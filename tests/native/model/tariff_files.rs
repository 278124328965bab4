//! Reading and validating tariff files.

use std::fs;

use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Number;

use crate::support::*;

#[test]
fn a_tariff_file_is_at_most_a_megabyte() {
    let mut file = std::fs::read(data("schedules/atco-2026.toml")).unwrap();
    file.resize(1 << 20, b' ');
    Schedule::parse_bytes(&file).unwrap();
    file.push(b' ');
    assert_says(&Schedule::parse_bytes(&file).unwrap_err()[0].message, "1 MB");
}

#[test]
fn each_broken_file_is_refused_with_its_name_place_and_fix() {
    let entries = fs::read_dir(data("broken")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let mut messages = Vec::new();
    for name in names {
        let ran = run(&format!("check broken/{name}"), "");
        assert_eq!(ran.status, 2, "{name}");
        messages.push(ran.err.replace(" error: 1 of 1 file cannot be used.", ""));
    }
    insta::assert_snapshot!("broken_files", messages.join("\n"));
}

#[test]
fn two_files_may_not_cover_one_day() {
    let ran = run("check schedules/atco-2026.toml schedules/atco-2026.toml", "");
    assert_says(
        &ran.err,
        "schedules/atco-2026.toml also covers 1 January 2026 to 31 December 2026. Change the dates",
    );
    assert_eq!(run("--tariffs schedules --tariffs schedules/atco-2026.toml tariffs", "").status, 2);
}

#[test]
fn a_rate_far_from_last_years_is_only_a_warning() {
    let mut next = moved("Allgas 2014-15", "2015-07-01", "2016-06-30");
    assert_eq!(SHIPPED.surprises(&next), []);
    next.tariffs[0].charges[0].rate = Some(Number("70.62".parse().unwrap()));
    assert_says(
        &SHIPPED.surprises(&next)[0].to_string(),
        "tariff volume, 'Base charge': 70.62 is far from 0.7062 in Allgas 2014-15",
    );
    assert_eq!(next.problems(), []);
}

#[test]
fn a_schedule_survives_toml_and_json_in_common_encodings() {
    for schedule in SHIPPED
        .entries()
        .iter()
        .map(|entry| entry.schedule.clone())
        .chain([schedule_file("schedules/every-structure.toml")])
    {
        let windows = format!("\u{feff}{}", schedule.to_toml().replace('\n', "\r\n"));
        let utf16: Vec<u8> =
            format!("\u{feff}{}", schedule.to_json()).encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Schedule::parse_bytes(windows.as_bytes()).as_ref(), Ok(&schedule));
        assert_eq!(Schedule::parse_bytes(&utf16), Ok(schedule));
    }
}

#[test]
fn the_published_schema_and_the_manuals_example_are_current() {
    let docs = |name: &str| fs::read_to_string(data(&format!("../../docs/{name}"))).unwrap();
    assert!(
        docs("tariff.schema.json") == Schedule::json_schema(),
        "run: gas-tariff schema > docs/tariff.schema.json"
    );
    let manual = docs("reference/tariff-files.md");
    let example = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(Schedule::parse(example), Ok(schedule_file("schedules/atco-2026.toml")));
}
