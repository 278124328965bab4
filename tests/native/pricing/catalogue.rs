//! The built-in and loaded schedules, and what the catalogue says about them.

use std::fs;

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::Period;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_report::rate_tables;

use crate::support::*;

#[test]
fn every_structure_is_priced() {
    let mut catalogue = with(schedule_file("schedules/every-structure.toml"));
    catalogue.load(schedule_file("schedules/atco-2026.toml")).unwrap();
    for (request, ex_gst) in [
        // 357.85 + 100.01 × 9.05 + 99.99 × 5.40
        ("network=atco tariff=B2 from=2026-01-01 to=2026-12-31 gj=200", "1802.89"),
        // 73/365 of 357.85, and 10 × 9.05
        ("network=atco tariff=B2 from=2026-01-01 to=2026-03-14 gj=10", "162.07"),
        // Half a month: 15.50, and a block of 5 GJ: 5 × 5 + 3 × 2
        ("tariff=monthly from=2023-09-01 to=2023-09-15 gj=8", "46.50"),
        // 31/30 + 1. September's one day has a block of 1/3 GJ, and all the gas: 5/3 + 2 × 8/3
        ("tariff=monthly from=2023-09-30 to=2023-10-01 daily_gj=3,0", "9.03"),
        // 46 days of a leap year at $1, and half a quarter's block: 46 × 4 + 54 × 1
        ("tariff=quarterly from=2023-07-01 to=2023-08-15 gj=100", "284.00"),
        // 10 winter days with 20 GJ: 10 × 10 + 10 × 6. 5 summer days with 10 GJ: 30
        ("tariff=seasonal from=2023-09-21 to=2023-10-05 gj=30", "190.00"),
        // Summer runs over New Year: 2 × 3
        ("tariff=seasonal from=2023-12-31 to=2024-01-01 gj=2", "6.00"),
        // 2/31 × 6.2 × 5 + 2 × 1 + 2/366 × (3,660 + 10 × 183) + 1 × 20
        ("tariff=capacity zone=west from=2023-07-01 to=2023-07-02 mdq=20 mhq=5 daily_gj=21,20", "54.00"),
    ] {
        assert_eq!(
            quote_with(&catalogue, &format!("network=wattle {request}")).unwrap().ex_gst.to_string(),
            ex_gst,
            "{request}"
        );
    }
}

/// Builds a copy of the crate with one more file in `tariffs/`.
#[test]
fn a_new_distributor_needs_only_a_file() {
    let (root, copy) = (
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")),
        std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-distributor"),
    );
    let _ = fs::remove_dir_all(&copy);
    fs::create_dir_all(&copy).unwrap();
    let parts = ["Cargo.lock", "crates", "tariffs"].map(|name| root.join(name));
    assert!(std::process::Command::new("cp").arg("-R").args(parts).arg(&copy).status().unwrap().success());
    let file = fs::read_to_string(data("schedules/atco-2026.toml")).unwrap().replace("atco", "westgas");
    fs::write(copy.join("tariffs/schedules/westgas-2026.toml"), file).unwrap();
    // Another version lets the copy share the build of the dependencies without replacing this build.
    let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let workspace = &manifest[manifest.find("[workspace]").unwrap()..];
    let workspace = workspace.replace(", \"apps/*\"", "").replace(env!("CARGO_PKG_VERSION"), "0.0.0");
    let package = r#"
        package = { name = "ask", edition = "2024" }
        bin = [{ name = "ask", path = "ask.rs" }]
        dependencies = { gas-tariff-pricing.workspace = true, serde_json.workspace = true }
    "#;
    fs::write(copy.join("Cargo.toml"), package.to_owned() + &workspace).unwrap();
    let program = r##"fn main() {
        let json = r#"{"network": "westgas", "tariff": "b2", "from": "2026-01-01", "to": "2026-12-31",
            "gj": 200}"#;
        let request = gas_tariff_pricing::Request::from_json(json).unwrap();
        let bill = gas_tariff_pricing::quote(&gas_tariff_pricing::Catalogue::shipped(), &request).unwrap();
        println!("{}", serde_json::to_string(&bill).unwrap());
    }"##;
    fs::write(copy.join("ask.rs"), program).unwrap();

    let arguments = "run --quiet --offline --package ask";
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let output = std::process::Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .current_dir(&copy)
        .env("CARGO_TARGET_DIR", target)
        .output()
        .unwrap();
    let bill: serde_json::Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    assert_eq!(
        (bill["ex_gst"].as_str(), bill["schedules"][0]["origin"].as_str()),
        (Some("1802.89"), Some("shipped"))
    );
}

#[test]
fn atcos_2026_rates_are_built_in() {
    for (request, ex_gst) in [
        // 177.04 + 15 × 6.13
        ("tariff=B3 to=2026-12-31 gj=15", "268.99"),
        // 357.85 + 100.01 × 9.05 + 99.99 × 5.40
        ("tariff=B2 to=2026-12-31 gj=200", "1802.89"),
        // A fifth of the year: 285.194 + 1,000 × 5.41 + 500 × 4.65
        ("tariff=B1 to=2026-03-14 gj=1500", "8020.19"),
        // 28,190.01 + 10,000 × 2.74 + 5,000 × 1.45
        ("tariff=A2 to=2026-12-31 gj=15000", "62840.01"),
    ] {
        assert_eq!(
            quote(&format!("network=atco from=2026-01-01 {request}")).unwrap().ex_gst.to_string(),
            ex_gst
        );
    }
    let error = quote("network=atco tariff=A1 from=2026-01-01 to=2026-01-31 gj=1").unwrap_err();
    assert_says(&error.message, "no rates for A1. This tariff is charged by distance");
    assert_eq!(SHIPPED.calendar("atco").utc_offset_minutes, 480);
}

#[test]
fn a_real_zone_missing_from_a_schedule_is_not_treated_as_a_typo() {
    let mut partial = moved("Allgas 2011-12", "2026-07-01", "2027-06-30");
    partial.tariffs.truncate(2);
    let request = "network=allgas tariff=demand zone=DZ05 from=2026-07-01 to=2026-07-31 mdq=100 mhq=10";
    let error = quote_with(&with(partial), request).unwrap_err();
    assert_says(&error.message, "has no rates for zone DZ05. Load a schedule");
}

#[test]
fn the_nearest_arrangement_is_found_for_any_day() {
    let period = |day| SHIPPED.arrangement_near("allgas", date(day)).unwrap().period();
    assert_eq!(period("2012-01-01"), Period { from: date("2011-07-01"), to: date("2016-06-30") });
    assert_eq!(period("2000-01-01").from, date("2006-07-01"));
    assert!(SHIPPED.arrangement_near("nowhere", date("2012-01-01")).is_none());
}

#[test]
fn rate_tables_show_either_gst_basis() {
    let schedule = &shipped("Allgas 2011-12");
    // 0.5539 × 1.1 and 18.96 × 1.1.
    for (basis, base, read) in
        [(GstBasis::Excluded, "$0.5539", "$18.96"), (GstBasis::Included, "$0.60929", "$20.856")]
    {
        let tables = rate_tables(&SHIPPED, schedule, basis);
        assert_eq!(rows(&tables[0].0)[0], ["Base charge", base, "$/day"]);
        assert_eq!(rows(&tables.last().unwrap().0)[0], ["Special meter read", read]);
        let columns: Vec<_> = tables.iter().flat_map(|(_, tariffs)| tariffs.to_vec()).collect();
        assert_eq!(columns, schedule.tariffs);
    }
}

#[test]
fn a_schedule_shows_its_status_source_and_notes() {
    let entry = SHIPPED.in_force(SHIPPED.network("allgas").unwrap(), date("2014-07-01")).unwrap();
    let about = gas_tariff_report::about_schedule(entry);
    assert_eq!(fact(&about, "Status"), "proposed");
    assert_eq!(fact(&about, "Source"), "Allgas Notification of Annual Tariff Increase, 14 April 2014");
    assert_eq!(Warning::messages(&about.warnings), entry.schedule.notes);
    assert_eq!(about.notes.len(), entry.schedule.pass_throughs.len() + entry.schedule.source.repairs.len());
    assert!(about.notes[0].contains("carbon") && about.notes[0].contains("$0.1119"));
}
