//! The limits on a request, each from both sides.

use gas_tariff_model::ErrorCode;
use gas_tariff_model::tariff::Schedule;

use crate::support::*;

#[test]
fn a_request_is_refused_just_past_each_limit() {
    let volume = "network=allgas tariff=volume from=2011-07-01 to=2011-07-01 rates_of=2011-12";
    let meter = "previous_index=0 current_index=1 heating_value=1 pressure_factor=1";
    for (within, past, named) in [
        ("gj=1000000000", "gj=1000000000.00001", "1,000,000,000"),
        ("mj=1000000000000", "mj=1000000000001", "1,000,000,000"),
        ("gj=0", "gj=-0.000000001", "negative"),
        ("gj=0 services=reconnection:1000000", "gj=0 services=reconnection:1000001", "1,000,000"),
        ("gj=0 to=2021-07-07", "gj=0 to=2021-07-08", "3,660"),
        (&format!("{meter} heating_value=1000"), &format!("{meter} heating_value=1000.001"), "at most 1,000"),
        (&format!("{meter} pressure_factor=0.000001"), &format!("{meter} pressure_factor=0"), "above 0"),
        (&format!("{meter} dials=12"), &format!("{meter} dials=13"), "1 to 12"),
        (&format!("{meter} dials=1"), &format!("{meter} dials=0"), "1 to 12"),
    ] {
        quote(&format!("{volume} {within}")).unwrap();
        let error = quote(&format!("{volume} {past}")).unwrap_err();
        assert_eq!(error.code, ErrorCode::OutOfRange, "{past}");
        assert_says(&error.message, named);
    }
}

#[test]
fn the_largest_bill_is_still_exact() {
    let file = std::fs::read_to_string(data("schedules/atco-2026.toml")).unwrap();
    let charge = r#"charges = [{ label = "MDQ", on = "mdq", per = "day", rate = "999999.999999" }]"#;
    let catalogue =
        with(Schedule::parse(&format!("{}{charge}", file.split("charges").next().unwrap())).unwrap());
    let bill = quote_with(
        &catalogue,
        "network=atco tariff=B2 from=2011-07-01 to=2021-07-07 rates_of=2026 mdq=1000000000",
    )
    .unwrap();
    // (10^15 − 10^3) × 3,660
    assert_eq!(bill.ex_gst.to_string(), "3659999999996340000.00");
}
