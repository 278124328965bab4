//! Editing a draft schedule, and pasting rates into it.

use gas_tariff_model::value::TariffYear;
use gas_tariff_notice::draft::Draft;

use super::support::*;

fn next_year() -> Draft {
    Draft::next_from(&shipped("Allgas 2014-15"), TariffYear::parse("2026-27").unwrap().period())
}

#[test]
fn a_new_year_starts_blank_and_leaves_out_untouched_tariffs() {
    let mut draft = next_year();
    assert_says(&draft.schedule().unwrap_err()[0].message, "no rates have been entered yet");
    draft.tariffs[0].charges[0].rows[0].rate = "$0.90".into();
    assert_says(
        &draft.schedule().unwrap_err()[0].to_string(),
        "tariff volume, 'Gas, first 1.7 GJ a day': the rate is blank",
    );
    draft.paste(0, "Base Charge\t0.90\nUp to 1.7 GJ a day\t15.5\nNext 8.3 GJ\t11\nOver 10 GJ\t8\n").unwrap();
    let schedule = draft.schedule().unwrap();
    assert_eq!((schedule.tariffs.len(), schedule.services.len(), schedule.pass_throughs.len()), (1, 0, 0));
    // 9 + 17 × 15.5 + 3 × 11
    assert_eq!(
        quote_with(&with(schedule), "network=allgas tariff=volume from=2026-07-01 to=2026-07-10 gj=20")
            .unwrap()
            .ex_gst
            .to_string(),
        "305.50"
    );
}

#[test]
fn a_pasted_table_fills_a_zone_from_each_column_and_skips_the_bases() {
    let mut draft = next_year();
    let table = "MHQ ($/GJ of MHQ/day) $4.10 $5.20\n50GJ or less ($/day) $1,100.00 $150.00\n\
        50 to 125 $1,100.00 + $1.50/GJ $150.00 + $2.50/GJ\n\
        125 to 275 $1,212.50 + $1.00/GJ $337.50 + $2.00/GJ\n\
        275 to 525 $1,362.50 + $0.50/GJ $637.50 + $1.00/GJ\n\
        over 525 $1,487.50 + $0.40/GJ $887.50 + $0.30/GJ";
    assert_says(&draft.paste(1, table).unwrap(), "demand, DZ01; demand, DZ02");
    let schedule = draft.schedule().unwrap();
    let rates = |at: usize| {
        schedule.tariffs[at]
            .charges
            .iter()
            .flat_map(|charge| charge.rows())
            .map(|row| row.rate.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!([rates(0), rates(1)], ["4.10 1100.00 1.50 1.00 0.50 0.40", "5.20 150.00 2.50 2.00 1.00 0.30"]);
    assert_says(&draft.paste(0, "$1 $2 $3").unwrap_err(), "has 3 rates, but this tariff has 4");
}

#[test]
fn editing_a_schedule_keeps_all_that_prices_it() {
    let mut schedule = schedule_file("schedules/every-structure.toml");
    schedule.tariffs[3].charges[2].blocks[1].base = None;
    assert_eq!(Draft::of(&schedule).schedule(), Ok(schedule));
}

#[test]
fn a_seasons_days_are_read_day_first_unless_written_as_a_tariff_file_does() {
    let season_of = |from: &str, to: &str| {
        let mut draft = next_year();
        draft.keep_old_rates();
        draft.tariffs[0].charges[0].season = ["winter", from, to].map(String::from);
        let mut rest = draft.tariffs[0].charges[0].clone();
        rest.season = ["rest", "2 September", "31 May"].map(String::from);
        draft.tariffs[0].charges.push(rest);
        let season = draft.schedule().unwrap().tariffs[0].charges[0].season.clone().unwrap();
        [season.from.long(), season.to.long()]
    };
    for (from, to) in [("1/6", "1/9"), ("06-01", "09-01"), ("1 June", "Sep 1")] {
        assert_eq!(season_of(from, to), ["1 June", "1 September"]);
    }
}
