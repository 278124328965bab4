//! Holds `npm/engine.d.ts` to the Rust types. The browser tests compile real answers against it too.

use std::collections::BTreeSet;

use gas_tariff_model::ErrorCode;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Schedule;
use serde_json::Value;

const TYPES: &str = include_str!("../../../npm/engine.d.ts");

/// One declaration, without its comments.
fn declared(name: &str) -> String {
    let is_it = |text: &&str| text.split(' ').nth(1) == Some(name);
    let lines = TYPES.split("\nexport ").find(is_it).unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with(['/', '*'])).collect()
}

fn properties(declaration: &str) -> BTreeSet<String> {
    let names = declaration.split([' ', '{']).filter_map(|word| word.strip_suffix(':'));
    names.map(String::from).collect()
}

fn words(declaration: &str) -> BTreeSet<String> {
    declaration.split('\'').skip(1).step_by(2).map(String::from).collect()
}

/// Gathers a schema's constants, and its properties as TypeScript spells them.
fn gather(schema: &Value, properties: &mut BTreeSet<String>, words: &mut BTreeSet<String>) {
    words.extend(schema["const"].as_str().map(String::from));
    for name in schema["properties"].as_object().into_iter().flat_map(|all| all.keys()) {
        let is_required =
            schema["required"].as_array().is_some_and(|all| all.contains(&name.as_str().into()));
        properties.insert(format!("{name}{}", if is_required { "" } else { "?" }));
    }
    let objects = schema.as_object().into_iter().flat_map(|object| object.values());
    for inner in objects.chain(schema.as_array().into_iter().flatten()) {
        gather(inner, properties, words);
    }
}

#[test]
fn a_request_has_every_field_and_no_other() {
    let typed = properties(&declared("QuoteRequest").replace('?', ""));
    assert_eq!(typed, Field::ALL.iter().map(|field| field.name().into()).collect());
}

#[test]
fn every_error_code_is_listed() {
    let mut codes = BTreeSet::new();
    gather(schemars::schema_for!(ErrorCode).as_value(), &mut BTreeSet::new(), &mut codes);
    assert_eq!(words(&declared("ErrorCode")), codes);
}

#[test]
fn a_schedule_has_the_properties_and_words_of_a_tariff_file() {
    let (mut names, mut constants) = Default::default();
    gather(&serde_json::from_str(&Schedule::json_schema()).unwrap(), &mut names, &mut constants);
    let types = ["Schedule", "Charge", "GstBasis", "Status", "ChargedOn"].map(declared).concat();
    assert_eq!((properties(&types), words(&types)), (names, constants));
}
