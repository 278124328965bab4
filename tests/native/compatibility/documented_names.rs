//! The JSON keys, error codes, flags and columns that programs rely on.
//! The files in `tests/data/released` are only ever added to.

use gas_tariff_table::Role;
use serde_json::Value;

use super::support::*;

fn texts(value: &Value) -> impl Iterator<Item = &str> {
    value.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

#[test]
fn requests_keep_their_totals_and_responses_their_fields() {
    let released = released();
    for case in released["requests"].as_array().unwrap() {
        let response: Value = serde_json::from_str(
            &gas_tariff_pricing::quote_json(&SHIPPED, &case["request"].to_string()).unwrap(),
        )
        .unwrap();
        assert_eq!(response["inc_gst"], case["inc_gst"], "{}", case["request"]);
    }
    let response: Value = serde_json::from_str(
        &gas_tariff_pricing::quote_json(&SHIPPED, &released["requests"][0]["request"].to_string()).unwrap(),
    )
    .unwrap();
    for (kind, pointers) in released["response"].as_object().unwrap() {
        let is_kind = |value: &Value| {
            matches!(
                (&**kind, value),
                ("string", Value::String(_))
                    | ("number", Value::Number(_))
                    | ("boolean", Value::Bool(_))
                    | ("array", Value::Array(_))
            )
        };
        texts(pointers).for_each(|pointer| {
            assert!(response.pointer(pointer).is_some_and(is_kind), "{pointer} is a {kind}")
        });
    }
}

#[test]
fn errors_keep_their_codes() {
    let released = released();
    for case in released["errors"].as_array().unwrap() {
        let mut request = released["requests"][0]["request"].clone();
        case["change"].as_object().unwrap().iter().for_each(|(name, value)| request[name] = value.clone());
        let error: Value = serde_json::from_str(
            &gas_tariff_pricing::quote_json(&SHIPPED, &request.to_string()).unwrap_err(),
        )
        .unwrap();
        assert_eq!([&error["error"]["code"], &error["error"]["field"]], [&case["code"], &case["field"]]);
    }
}

#[test]
fn commands_keep_their_flags_and_columns() {
    let released = released();
    for (command, flags) in released["flags"].as_object().unwrap() {
        let help = run(&format!("{command} --help"), "").out;
        flags.as_str().unwrap().split(' ').for_each(|flag| {
            assert!(help.split([' ', '\n', '[']).any(|word| word == flag), "{command} {flag}")
        });
    }
    for (command, header) in released["headers"].as_object().unwrap() {
        assert_says(run(command, "").out.lines().next().unwrap(), header.as_str().unwrap());
    }
    for name in released["column_meanings"].as_str().unwrap().split(' ') {
        assert_eq!(Role::try_from(name.to_owned()).unwrap().name(), name);
    }
}
