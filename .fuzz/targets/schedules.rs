#![no_main]

#[allow(dead_code, reason = "each target calls one check")]
#[path = "../../tests/native/fuzz/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::schedules(bytes));
