//! Saved links and tariff files keep opening. The files in `tests/data/released` are only ever added to.

use gas_tariff_forms::Form;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::request::Link;
use serde_json::Value;

use super::support::*;

#[test]
fn links_still_open() {
    for (fragment, inc_gst) in released()["links"].as_object().unwrap() {
        let form = Form::new(&SHIPPED, &Link::parse(fragment).unwrap().fields);
        assert_eq!(
            form.answer(&Rates::of(SHIPPED.clone()), date("2026-07-01")).unwrap().bill.inc_gst.to_string(),
            inc_gst.as_str().unwrap()
        );
    }
}

#[test]
fn format_1_still_opens_whole() {
    let stored: Value =
        serde_json::from_slice(&std::fs::read(data("released/format-1.json")).unwrap()).unwrap();
    for name in ["released/format-1.toml", "released/format-1.json"] {
        assert_eq!(serde_json::to_value(schedule_file(name)).unwrap(), stored);
    }
}
