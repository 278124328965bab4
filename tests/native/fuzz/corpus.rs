//! Runs the fuzz targets' checks on `tests/data/fuzz`: their seeds, and all that they have found.

use std::fs;

use super::invariants;
use crate::support::data;

#[test]
fn what_the_fuzzers_found_stays_fixed() {
    let targets = [
        ("values", invariants::values as fn(&[u8])),
        ("tables", invariants::tables),
        ("schedules", invariants::schedules),
        ("links", invariants::links),
        ("notices", invariants::notices),
        ("plans", invariants::plans),
    ];
    for (target, check) in targets {
        for file in fs::read_dir(data(&format!("fuzz/{target}"))).unwrap().map(|entry| entry.unwrap().path())
        {
            let bytes = fs::read(&file).unwrap();
            assert!(std::panic::catch_unwind(|| check(&bytes)).is_ok(), "{}", file.display());
        }
    }
}
