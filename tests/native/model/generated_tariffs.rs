//! What must hold for any generated season or damaged tariff file.

use gas_tariff_model::tariff::{Charge, ChargedOn, Schedule, Season};
use gas_tariff_model::value::{MonthDay, Per, Period};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

/// Any day of a leap year, and often one beside 29 February or New Year.
fn season_end() -> impl Strategy<Value = MonthDay> {
    prop_oneof![0..366, select(vec![0, 58, 59, 60, 365])]
        .prop_map(|at| date("2000-01-01").add_days(at).into())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_seasonal_charge_applies_on_exactly_its_seasons_days(
        from in season_end(), to in season_end(), start in 0..3000, length in 0..1500,
    ) {
        let season = Season { name: String::new(), from, to };
        let from = date("2006-07-01").add_days(start);
        let period = Period { from, to: from.add_days(length) };
        let days: Vec<_> = period.dates().filter(|&day| season.contains(day)).collect();
        let runs = Charge { season: Some(season), ..Charge::blank(ChargedOn::Gas, Per::Day) }.days_in(period);
        prop_assert_eq!(Vec::from_iter(runs.iter().flat_map(|run| run.dates())), days);
        prop_assert!(runs.windows(2).all(|pair| pair[1].from.days_since(pair[0].to) > 1));
    }

    #[test]
    fn a_damaged_tariff_file_is_read_or_refused_with_a_place(
        at: Index,
        length in 0..12_usize,
        text in awkward_text(),
    ) {
        let mut file = std::fs::read(data("schedules/every-structure.toml")).unwrap();
        let start = at.index(file.len() - length);
        file.splice(start..start + length, text.bytes());
        match Schedule::parse_bytes(&file) {
            Ok(schedule) => prop_assert_eq!(Schedule::parse(&schedule.to_toml()), Ok(schedule)),
            Err(problems) => prop_assert!(!problems[0].place.is_empty()),
        }
    }
}
