//! One request's bill: its amounts, working, notes and errors.

use gas_tariff_model::ErrorCode;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::LineKind;
use gas_tariff_report::bill::NETWORK_ONLY;

use crate::support::*;

const VOLUME: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-07-30";

#[test]
fn meter_readings_convert_to_the_market_operators_megajoules() {
    for (meter, gas) in [
        ("previous_index=0 current_index=200 heating_value=39.81", "8.749"),
        ("previous_index=0 current_index=200 heating_value=41.89", "9.207"),
        ("previous_index=9800 current_index=145 dials=4 meter_unit=imperial heating_value=38.55", "41.39"),
        // 100.000000000001 × 1.00000000000001 × 38.0050000000001 is just over 3,800.5, in 45 digits.
        (
            "previous_index=0 current_index=100.000000000001 \
             pressure_factor=1.00000000000001 heating_value=38.0050000000001",
            "3.801",
        ),
    ] {
        assert_eq!(
            quote(&format!("{VOLUME} pressure_factor=1.0989 {meter}")).unwrap().gj.unwrap().to_string(),
            gas
        );
    }
}

#[test]
fn a_half_cent_made_of_thirtieths_rounds_up() {
    // 8,461.30 + 5 × 8.91 = 8,505.85 a month, and three thirtieths of it is 850.585.
    let bill =
        quote("network=envestra tariff=D zone=riverview from=2011-09-01 to=2011-09-03 mdq=55").unwrap();
    assert_eq!(totals(&bill), "850.59 + 85.06 = 935.65");
}

#[test]
fn two_gst_bases_are_rounded_apart_and_added() {
    let catalogue = with(moved("Allgas 2008-09", "2010-07-01", "2011-06-30"));
    let bill =
        quote_with(&catalogue, "network=allgas tariff=volume from=2011-06-15 to=2011-07-15 gj=100").unwrap();
    assert_eq!(totals(&bill), "751.93 + 75.20 = 827.13");
    assert_eq!(
        bill.lines.iter().map(|line| line.amount.0).sum::<gas_tariff_model::value::Decimal>().to_string(),
        "827.1300"
    );
    assert_eq!(bill.lines.last().unwrap().kind, LineKind::Gst);
}

#[test]
fn parts_on_one_basis_are_added_exactly_and_rounded_once() {
    let catalogue = with(moved("Allgas 2014-15", "2012-07-01", "2013-06-30"));
    let ex_gst = |text: &str| {
        quote_with(&catalogue, &format!("network=allgas tariff=volume {text}")).unwrap().ex_gst.to_string()
    };
    // At 0.7 GJ a day: 16 × (0.5539 + 6.37826) = 110.91456 and 15 × (0.7062 + 8.21142) = 133.7643.
    assert_eq!(ex_gst("from=2012-06-15 to=2012-06-30 gj=11.2"), "110.91");
    assert_eq!(ex_gst("from=2012-07-01 to=2012-07-15 gj=10.5"), "133.76");
    assert_eq!(ex_gst("from=2012-06-15 to=2012-07-15 gj=21.7"), "244.68");
    // Each part takes its own readings: 0.5539 + 9.1118, then 0.7062. The service is the last day's, 20.28.
    assert_eq!(ex_gst("from=2012-06-30 to=2012-07-01 daily_gj=1,0 services=special-meter-read"), "30.65");
}

#[test]
fn a_loaded_schedule_overrides_a_built_in_one_on_its_own_dates() {
    let catalogue = with(moved("Allgas 2014-15", "2011-07-11", "2011-07-20"));
    let bill = quote_with(&catalogue, &format!("{VOLUME} gj=0")).unwrap();
    // 20 × 0.5539 + 10 × 0.7062
    assert_eq!((bill.ex_gst.to_string().as_str(), bill.schedules.len()), ("18.14", 3));
    assert_says(&bill.notes.join(" "), "overrides the built-in Allgas 2011-12");
}

#[test]
fn names_are_matched_however_they_are_written() {
    let period = [("from", "2011-07-01"), ("to", "2011-07-31"), ("mdq", "200"), ("mhq", "15"), ("gj", "1")];
    for (network, tariff, zone, expected) in [
        ("ALLGAS", "Demand", "Zone 1", "allgas demand DZ01"),
        ("APT Allgas", "demand tariff", "dz10", "allgas demand DZ10"),
        ("allgas", "demand", "7", "allgas demand DZ07"),
        ("Australian Gas Networks", "Tariff R", "Northern Zone", "envestra R northern"),
        ("agn", "d", "RIVERVIEW", "envestra D riverview"),
    ] {
        let request = Request::from_pairs(
            [("network", network), ("tariff", tariff), ("zone", zone)].into_iter().chain(period),
        )
        .unwrap();
        let bill = gas_tariff_pricing::quote(&SHIPPED, &request).unwrap();
        assert_eq!(format!("{} {} {}", bill.network, bill.tariff.unwrap(), bill.zone.unwrap()), expected);
    }
}

#[test]
fn each_error_names_its_field_and_the_fix() {
    use ErrorCode::*;
    for (change, code, field, fix) in [
        ("gj=", MissingField, "gj", "For a vacant site, enter 0"),
        ("gj=1,5", InvalidNumber, "gj", "1,234.5"),
        ("mj=5", ConflictingFields, "gj", "Keep one"),
        ("to=2011-06-30", InvalidPeriod, "to", "swap the dates"),
        ("to=2011-02-30", InvalidDate, "to", "not a day in the calendar"),
        ("previous_read_date=2011-06-30", ConflictingFields, "previous_read_date", "two ways"),
        ("gj= daily_gj=1,2", WrongDayCount, "daily_gj", "30 days"),
        ("gj= daily_gj=1;;2", InvalidNumber, "daily_gj", "Reading 2"),
        (
            "gj= previous_index=9990 current_index=10 heating_value=38 pressure_factor=1",
            MeterBackwards,
            "current_index",
            "meter exchange",
        ),
        (
            "gj= previous_index=1 current_index=10 pressure_factor=1",
            MissingField,
            "heating_value",
            "on the bill",
        ),
        ("network=algas", UnknownNetwork, "network", "Did you mean 'allgas'?"),
        ("tariff=R", UnknownTariff, "tariff", "volume or demand"),
        ("tariff=", MissingField, "tariff", "volume or demand"),
        ("tariff=demand", MissingField, "zone", "DZ01"),
        ("tariff=demand zone=11", UnknownZone, "zone", "DZ10"),
        ("tariff=demand zone=1 mdq=60", MissingField, "mhq", "hourly"),
        ("services=disconection", UnknownService, "services", "Did you mean 'disconnection'?"),
        ("services=disconnection:1.5", OutOfRange, "services", "whole number"),
        ("from=2012-06-15 to=2012-07-15", NoSchedule, "to", "2012-07-01 to 2012-07-15"),
        ("rates_of=2012-13", NoSchedule, "rates_of", "estimate"),
        ("from=2005-07-01 to=2005-07-02 estimate=true", NoSchedule, "estimate", "before the first"),
        ("from=2027-07-01 to=2027-07-02 estimate=true", MissingCpi, "cpi", "2027-28"),
    ] {
        let error = quote(&format!("{VOLUME} gj=5 {change}")).unwrap_err();
        assert_eq!((error.code, &*error.field), (code, field), "{change}");
        assert_says(&error.message, fix);
    }
    let unknown = Request::from_json(r#"{"tarif": "volume"}"#).unwrap_err();
    assert_eq!((unknown.code, &*unknown.field), (UnknownField, "tarif"));
    assert_says(&unknown.message, "Did you mean 'tariff'?");
}

#[test]
fn warnings_and_assumptions_are_listed_separately() {
    assert_eq!(quote(&format!("{VOLUME} gj=5")).unwrap().notes, [""; 0]);
    for (change, note) in [
        ("mdq=100", "MDQ is not used"),
        ("gj=900", "does not look like the Volume class"),
        ("rates_of=2014-15", "a proposal"),
        ("rates_of=2006-07", "not the prices for these dates"),
        ("network=envestra tariff=D zone=brisbane mdq=1", "Overrun charges are left out"),
        (
            "network=envestra tariff=D zone=brisbane mdq=100 services=reconnection",
            "offered only on tariff R or C",
        ),
    ] {
        assert_says(&quote(&format!("{VOLUME} gj=5 {change}")).unwrap().notes.join(" "), note);
    }
    let bill = quote(
        "network=envestra tariff=R zone=brisbane gj=1 \
         previous_read_date=2011-06-30 current_read_date=2011-07-30",
    )
    .unwrap();
    assert_says(&bill.readings.join(" "), "spread evenly");
    assert_says(&bill.readings.join(" "), "the day after the previous read");
    assert_eq!(bill.notes, [""; 0]);
}

#[test]
fn a_bill_shows_its_working_and_averages() {
    let bill = quote(&format!("{VOLUME} gj=60")).unwrap();
    let lines: Vec<_> = bill
        .lines
        .iter()
        .map(|line| format!("{} {} × {} = {}", line.quantity, line.unit, line.rate, line.amount))
        .collect();
    // 16.617 + 464.7018 + 60.1317 = 541.4505
    assert_eq!(
        lines,
        [
            "30 day × 0.5539 = 16.6170",
            "51 GJ × 9.1118 = 464.7018",
            "9 GJ × 6.6813 = 60.1317",
            "1 bill × -0.0005 = -0.0005"
        ]
    );
    assert_eq!(bill.lines[0].source, "Appendix B, section 1");
    // 595.60 over 30 days, and over 60 GJ.
    assert_eq!(
        [bill.average_per_day, bill.average_per_gj.unwrap()].map(|average| average.to_string()),
        ["19.8533", "9.9267"]
    );
    // 9 of the second block's 249 GJ.
    assert_eq!(bill.blocks[0].blocks.iter().map(|block| block.percent).collect::<Vec<_>>(), [100, 4, 0]);
}

#[test]
fn part_of_a_year_is_explained_in_days() {
    let bill = quote("network=atco tariff=B3 from=2026-01-01 to=2026-04-01 gj=0").unwrap();
    let fixed = &bill.lines[0];
    assert_eq!(fixed.detail, "91 days, which is 91/365 of a year");
    // 91 / 365 × 177.04
    assert_eq!([fixed.quantity, fixed.amount].map(|number| number.to_string()), ["0.249315068", "44.1387"]);
}

#[test]
fn services_alone_use_the_last_days_schedule() {
    // 2 × 52.07
    assert_eq!(
        totals(&quote("network=allgas from=2011-06-01 to=2011-07-01 services=disconnection:2").unwrap()),
        "104.14 + 10.41 = 114.55"
    );
}

#[test]
fn read_day_chooses_the_days_charged_and_the_bill_shows_the_other_total() {
    // Ten days at 0.5539. No schedule covers 30 June.
    let reads =
        "network=allgas tariff=volume gj=0 previous_read_date=2011-06-30 current_read_date=2011-07-10";
    assert_eq!(totals(&quote(reads).unwrap()), "5.54 + 0.55 = 6.09");
    assert_eq!(quote(&format!("{reads} read_day=previous")).unwrap_err().code, ErrorCode::NoSchedule);
    assert_eq!(quote(&format!("{reads} read_day=both")).unwrap_err().field, "read_day");

    // Envestra's tariff D is by the month, so a day of February costs more than one of March.
    let site = "network=envestra tariff=D zone=brisbane mdq=50";
    let demand = format!("{site} previous_read_date=2012-02-29 current_read_date=2012-03-31");
    let [current, previous] =
        ["current", "previous"].map(|day| quote(&format!("{demand} read_day={day}")).unwrap());
    let between = |from, to| quote(&format!("{site} from={from} to={to}")).unwrap();
    assert_eq!(current.inc_gst, between("2012-03-01", "2012-03-31").inc_gst);
    assert_eq!(previous.inc_gst, between("2012-02-29", "2012-03-30").inc_gst);
    assert_says(
        &current.readings.join(" "),
        &format!("(read_day previous), the total is {}", previous.inc_gst.dollars()),
    );
    assert_says(
        &previous.readings.join(" "),
        &format!("(read_day current), the total is {}", current.inc_gst.dollars()),
    );
}

#[test]
fn ten_terajoules_in_a_leap_year_fit_the_demand_class() {
    let year = "network=allgas tariff=demand zone=DZ01 mdq=50 mhq=5 from=2011-07-01 to=2012-06-30";
    let is_warned =
        |gas| quote(&format!("{year} gj={gas}")).unwrap().notes.join(" ").contains("does not look like");
    assert_eq!([is_warned(10_000), is_warned(9999)], [false, true]);
}

#[test]
fn a_2014_15_bill_warns_that_the_carbon_loading_ended() {
    let bill = quote("network=allgas tariff=volume from=2015-04-01 to=2015-06-30 gj=5").unwrap();
    assert_says(&bill.notes.join(" "), "no longer being collected by May 2015");
}

/// 92 × 0.5539 + 156.4 × 9.1118 + 93.6 × 6.6813 = 2,101.414.
const QUARTER_OF_VOLUME: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-09-30 gj=250";

#[test]
fn a_bill_reports_its_working_and_totals() {
    let report = gas_tariff_report::bill_document(&quote(QUARTER_OF_VOLUME).unwrap());
    assert_eq!(fact(section(&report, "Allgas, Volume"), "Gas"), "250 GJ");
    let base = row_starting(section(&report, "Working, excluding GST"), "Base charge");
    assert_eq!(base[1..], ["92", "day", "0.5539", "50.9588", "Appendix B, section 1"]);
    let totals = ["Excluding GST", "GST", "Including GST"].map(|name| fact(section(&report, "Total"), name));
    assert_eq!(totals, ["$2,101.41", "$210.14", "$2,311.55"]);
    assert_eq!(report.sections.last().unwrap().notes.last().unwrap(), NETWORK_ONLY);
}

const JULY_ON_D: &str = "network=envestra tariff=D zone=brisbane from=2011-07-01 to=2011-07-31 mdq=100";

#[test]
fn a_total_is_charged_the_overrun_that_it_proves_as_a_minimum() {
    // The MDQ costs 13,210.10 a month, and each GJ over 31 × 100 costs 15.
    for (change, ex_gst, is_minimum, is_left_out) in [
        ("gj=6200", "59710.10", true, false),
        ("mj=3101000", "13225.10", true, false),
        ("gj=3100", "13210.10", false, true),
        ("gj=100", "13210.10", false, false),
        // One day's total is its daily reading: 13,210.10 / 31 + 50 × 15.
        ("gj=150 to=2011-07-01", "1176.13", false, false),
    ] {
        let bill = quote(&format!("{JULY_ON_D} {change}")).unwrap();
        let says = |words| bill.notes.join(" ").contains(words);
        assert_eq!((&*bill.ex_gst.to_string(), bill.minimum), (ex_gst, is_minimum), "{change}");
        assert_eq!([says("a minimum"), says("left out")], [is_minimum, is_left_out], "{change}");
        assert!(!says("not used") && !says("shared"), "{change}");
    }
    let command = format!("quote --{} --gj 6200", JULY_ON_D.replace(' ', " --"));
    assert_says(&run(&command, "").out, "Total (Minimum)");
    assert_says(&run(&command, "").out, "Overrun (minimum)");
    assert_says(&run(&format!("{command} --csv"), "").out, "Total including GST,Minimum,,,,65681.11");
    assert_eq!(picked(&run(&format!("{command} --json"), "").json(0), "inc_gst minimum"), "65681.11 true");
}

#[test]
fn a_least_overrun_across_schedules_is_shared_by_days_and_says_so() {
    // June and July: 2 × 13,210.10 + (6,200 − 61 × 100) × 15.
    let catalogue = with(moved("Envestra 2011-12", "2010-07-01", "2011-06-30"));
    let bill = quote_with(&catalogue, &format!("{JULY_ON_D} from=2011-06-01 gj=6200")).unwrap();
    assert_eq!((&*bill.ex_gst.to_string(), bill.minimum), ("27920.20", true));
    assert_says(&bill.notes.join(" "), "shared between schedules");
}

#[test]
fn only_proposed_rates_and_charged_overruns_set_their_flags() {
    let demand = format!("{VOLUME} tariff=demand zone=DZ01 mdq=100 mhq=5 gj=6200");
    let flags = |change| quote(&format!("{demand} {change}")).map(|bill| [bill.proposed, bill.minimum]);
    assert_eq!(flags("rates_of=2011-12").unwrap(), [false, false]);
    assert_eq!(flags("rates_of=2014-15").unwrap(), [true, false]);
    assert_eq!(flags("rates_of=2012-13 estimate=true").unwrap(), [false, false]);
}

#[test]
fn the_default_read_day_is_the_networks_even_for_loaded_rates() {
    let reads = "tariff=volume gj=1 previous_read_date=2011-08-01 current_read_date=2011-09-01";
    for (id, name, first_day) in [
        ("multinet", "", "2011-08-01"),
        ("ausnet-gas", "AusNet Services", "2011-08-01"),
        ("agnv", "Australian Gas Networks (Victoria)", "2011-08-01"),
        ("jemena", "", "2011-08-02"),
        ("unlisted", "", "2011-08-02"),
    ] {
        let mut schedule = shipped("Allgas 2011-12");
        (schedule.network, schedule.network_name) = (id.into(), name.into());
        let (catalogue, text) = (with(schedule), format!("network={id} {reads}"));
        let (bill, mut request) = (quote_with(&catalogue, &text).unwrap(), request(&text));
        assert_eq!(bill.from, date(first_day), "{id}");
        assert_eq!(request.period_in(&catalogue).unwrap(), bill.period());
        request.settle_read_day(&catalogue);
        assert_eq!(request.period().unwrap(), bill.period());
    }
}

#[test]
fn western_australia_charges_the_day_of_the_previous_read() {
    // 1 October to 31 December: 92/365 × 177.04 + 4 × 6.13 = 69.14, or 76.05 with GST.
    let file =
        "NMI,Previous_Read_Date,Current_Read_Date,Consumed_Energy\n5600000017,2026-10-01,2027-01-01,4000";
    let price = |flags| run(&format!("price - --network atco --tariff B3 {flags}"), file);
    assert_eq!(column(&price("").out, "inc_gst"), ["76.05"]);
    assert_eq!(price("--read-day current").status, 1);

    // With the rates doubled for 2025, 31 December costs 2 × 177.04 / 365, and 1 January half of that.
    let mut dear = moved("ATCO 2026", "2025-01-01", "2025-12-31");
    for block in dear.tariffs.iter_mut().flat_map(|one| &mut one.charges).filter_map(|one| one.rate.as_mut())
    {
        block.0 *= decimal("2");
    }
    let day = "network=atco tariff=B3 gj=0 previous_read_date=2025-12-31 current_read_date=2026-01-01";
    let bill = quote_with(&with(dear), day).unwrap();
    assert_eq!(
        [bill.ex_gst, bill.other_read_day.unwrap().ex_gst].map(|sum| sum.to_string()),
        ["0.97", "0.49"]
    );
}
