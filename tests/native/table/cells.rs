//! Times and periods that are written in one cell.

use gas_tariff_model::value::DateOrder;
use gas_tariff_table::cell::{Clock, period_of};

#[test]
fn a_range_is_told_from_a_time_zone() {
    for (text, minute_in_queensland) in [
        ("08:00-09:00", 8 * 60),
        ("8:00 - 9:00", 8 * 60),
        ("1/7/2011 11:00 pm to 12:00 am", 23 * 60),
        ("08:00:00-09:00:00", 8 * 60),
        ("2011-07-01T08:00-09:00", 27 * 60),
        ("2011-07-01 08:00:00-05:00", 23 * 60),
        ("2011-07-01T22:00:00.000Z", 32 * 60),
        ("2012-01-01 09:00 AEDT", 8 * 60),
        ("08:00 +0930", 8 * 60 + 30),
        ("22:00:00 +0000 UTC", 32 * 60),
        ("08:00 GMT+10", 8 * 60),
        ("12:00:00 AM", 0),
    ] {
        assert_eq!(Clock::read(text).map(|clock| clock.minute(600)), Some(minute_in_queensland), "{text}");
    }
    for text in ["25:00", "08:61", "13:00 am", "08:00 soon", "08:00 +99", "8"] {
        assert!(Clock::read(text).is_none(), "{text}");
    }
}

#[test]
fn short_periods_take_what_they_lack_from_their_end() {
    let read =
        |text| period_of(text, DateOrder::DayFirst).map(|period| format!("{} {}", period.from, period.to));
    for (text, expected) in [
        ("1 Jul - 30 Sep 2011", "2011-07-01 2011-09-30"),
        ("1/7 to 30/9/11", "2011-07-01 2011-09-30"),
        ("Jul 1 – Sep 30, 2011", "2011-07-01 2011-09-30"),
        ("Jul-Sep 2011", "2011-07-01 2011-09-30"),
        ("Jul-11 - Sep-11", "2011-07-01 2011-09-30"),
        ("1-31 July 2011", "2011-07-01 2011-07-31"),
        ("15 Nov - 14 Feb 2012", "2011-11-15 2012-02-14"),
        ("December to February 2012", "2011-12-01 2012-02-29"),
    ] {
        assert_eq!(read(text).as_deref(), Some(expected), "{text}");
    }
    for text in [
        "1 Jul - 30 Sep",
        "1-7-2011",
        "2011-12",
        "Jul-11",
        "Q1 2011",
        "20-3 July 2011",
        "1-3 2011",
        "07/11 - 09/11",
        "07/11-09/11",
    ] {
        assert_eq!(read(text), None, "{text}");
    }
}
