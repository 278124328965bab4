//! A request's period and metered gas, and its errors as JSON.

use gas_tariff_model::value::Period;
use gas_tariff_model::{Error, ErrorCode};

use crate::support::*;

#[test]
fn an_errors_json_has_its_code_field_message_and_suggestion() {
    let error = Error::new(ErrorCode::OutOfRange, "rent", "Say \"less\".");
    let json = r#"{"code":"out_of_range","field":"rent","message":"Say \"less\"."}"#;
    assert_eq!(serde_json::to_string(&error).unwrap(), json);
    assert_eq!(error.to_json(), format!(r#"{{"error":{json}}}"#));

    let error = quote("network=allgas tariff=volume from=2006-01-01 to=2006-01-31 gj=1").unwrap_err();
    assert_eq!((error.code, error.suggestion.as_deref()), (ErrorCode::NoSchedule, Some("2006-07")));
    assert!(error.to_json().ends_with(r#","suggestion":"2006-07"}}"#));
}

#[test]
fn the_period_starts_the_day_after_the_previous_read() {
    let period = request("previous_read_date=2011-06-30 current_read_date=2011-09-30").period();
    assert_eq!(period, Ok(Period { from: date("2011-07-01"), to: date("2011-09-30") }));
    let refusal = |fields| code_and_field(request(fields).period());
    assert_eq!(refusal("from=2011-07-01"), (ErrorCode::MissingField, "to".into()));
    assert_eq!(refusal("from=2011-07-02 to=2011-07-01"), (ErrorCode::InvalidPeriod, "to".into()));
}

#[test]
fn metered_gas_is_rounded_to_a_megajoule() {
    let gas = |fields| {
        let request = request(&format!("heating_value=38.5 pressure_factor=1.0109 {fields}"));
        request.metered_gas(SHIPPED.reference()).map(|gas| gas.to_string())
    };
    // 100 × 1.0109 × 38.5 = 3,891.965 MJ, and 2.832 times that is 11,022.04.
    assert_eq!(gas("previous_index=50 current_index=150").unwrap(), "3.892");
    assert_eq!(gas("previous_index=9950 current_index=50 dials=4").unwrap(), "3.892");
    assert_eq!(gas("previous_index=50 current_index=150 meter_unit=imperial").unwrap(), "11.022");
    let backwards = gas("previous_index=9950 current_index=50");
    assert_eq!(code_and_field(backwards), (ErrorCode::MeterBackwards, "current_index".into()));
}
