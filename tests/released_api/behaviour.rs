//! What released functions return. The figures come from `docs/`, `tariffs/` or the sums shown.

use gas_tariff::billing::{charged_period, metered_gas};
use gas_tariff::capacity::{Options, Series, analyse};
use gas_tariff::catalogue::{holidays, terms_near, terms_on};
use gas_tariff::compare::{Across, Comparison};
use gas_tariff::report::{
    Grid, NETWORK_ONLY, Report, Section, changes_section, controls_section, is_figure, rate_tables,
    recovery_section,
};
use gas_tariff::request::Spelling;
use gas_tariff::tariff::terms::RatchetRule;
use gas_tariff::tariff::{Formula, GstBasis};
use gas_tariff::value::{Date, DateOrder, Decimal, DecimalMark, GasUnit, Gigajoules, Period, TariffYear};
use gas_tariff::variation::pass_through::Claim;
use gas_tariff::variation::{Sold, SoldRow, Step, controls, vary};
use gas_tariff::{Catalogue, Error, ErrorCode, Request, Schedule, quote};

/// 92 × 0.5539 + 156.4 × 9.1118 + 93.6 × 6.6813 = 2,101.414.
pub const VOLUME: &str = "network=allgas tariff=volume from=2011-07-01 to=2011-09-30 gj=250";
/// 31 × (15 × 2.1645 + 145.645 + 75 × 0.6218) = 31 × 224.7475 = 6,967.1725.
pub const DEMAND: &str =
    "network=allgas tariff=demand zone=DZ01 from=2011-07-01 to=2011-07-31 mdq=200 mhq=15";

pub fn request(fields: &str) -> Request {
    Request::from_pairs(fields.split_whitespace().map(|field| field.split_once('=').unwrap())).unwrap()
}

pub fn date(text: &str) -> Date {
    Spelling::AUSTRALIAN.date("date", text).unwrap()
}

pub fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn year(text: &str) -> TariffYear {
    TariffYear::parse(text).unwrap()
}

pub fn allgas<'a>(catalogue: &'a Catalogue, day: &str) -> &'a Schedule {
    &catalogue.in_force(catalogue.network("allgas").unwrap(), date(day)).unwrap().schedule
}

pub fn section<'a>(report: &'a Report, title: &str) -> &'a Section {
    let found = report.0.iter().find(|section| section.title == title);
    found.unwrap_or_else(|| panic!("no section {title} in:\n{report}"))
}

pub fn fact<'a>(section: &'a Section, name: &str) -> &'a str {
    let found = section.facts.iter().find(|(own, _)| own == name);
    found.unwrap_or_else(|| panic!("no fact {name} in {section:?}")).1.trim()
}

pub fn rows(section: &Section) -> &[Vec<String>] {
    &section.table.as_ref().unwrap().rows
}

fn row<'a>(section: &'a Section, first: &str) -> &'a [String] {
    let found = rows(section).iter().find(|row| row[0].starts_with(first));
    found.unwrap_or_else(|| panic!("no row {first} in {section:?}"))
}

pub fn blame<T: std::fmt::Debug>(result: Result<T, Error>) -> (ErrorCode, String) {
    let error = result.unwrap_err();
    (error.code, error.field.to_string())
}

fn hand_built() -> Section {
    let mut section = Section::new("Title");
    section.warn("Careful.");
    section.fact("Sum", "$1,234.50");
    section.fact("Longer", 7);
    let cells = [["Tea, hot", "$1,234.00", "a"], ["=1+1", "$0.50", ""]];
    section.rows(&["Item", "Cost", "Note"], cells.map(|row| row.map(String::from).to_vec()));
    section.note("Done.");
    section
}

#[test]
fn a_bill_reports_its_working_and_totals() {
    let report = quote(&Catalogue::shipped(), &request(VOLUME)).unwrap().report();
    assert_eq!(fact(section(&report, "Allgas, Volume"), "Gas"), "250 GJ");
    let base = row(section(&report, "Working, excluding GST"), "Base charge");
    assert_eq!(base[1..], ["92", "day", "0.5539", "50.9588", "Appendix B, section 1"]);
    let totals = ["Excluding GST", "GST", "Including GST"].map(|name| fact(section(&report, "Total"), name));
    assert_eq!(totals, ["$2,101.41", "$210.14", "$2,311.55"]);
    assert_eq!(report.0.last().unwrap().notes.last().unwrap(), NETWORK_ONLY);
}

#[test]
fn a_report_prints_with_figures_flush_right() {
    let lines = [
        "Title",
        "  ! Careful.",
        "  Sum     $1,234.50",
        "  Longer  7",
        "  Item           Cost  Note",
        "  Tea, hot  $1,234.00  a",
        "  =1+1          $0.50",
        "  - Done.",
        "",
        "Next",
    ];
    assert_eq!(Report(vec![hand_built(), Section::new("Next")]).to_string(), lines.join("\n") + "\n");
}

#[test]
fn a_report_is_csv_with_plain_numbers_and_no_formulas() {
    let lines = [
        "Title",
        "Careful.",
        "Sum,1234.50",
        "Longer,7",
        "Item,Cost,Note",
        "\"Tea, hot\",1234.00,a",
        "'=1+1,0.50,",
        "Done.",
    ];
    assert_eq!(Report(vec![hand_built()]).to_csv(), lines.join("\n") + "\n\n");
}

#[test]
fn figures_are_numbers_amounts_and_percentages() {
    assert!(["7", "1,234.5", "-$3.00", "+$3.00", "+10.89%"].into_iter().all(is_figure));
    assert!(!["", "$", "DZ01", "2011-12", "5 GJ"].into_iter().any(is_figure));

    let cells = [["1", "$2", "3", ""], ["4", "", "five", ""]];
    let grid = Grid { headings: vec![], rows: cells.map(|row| row.map(String::from).to_vec()).to_vec() };
    // The first column names the rows, and a blank cell counts neither way.
    assert_eq!([0, 1, 2, 3, 4].map(|at| grid.is_numeric(at)), [false, true, false, false, false]);
}

#[test]
fn rate_tables_show_either_gst_basis() {
    let catalogue = Catalogue::shipped();
    let schedule = allgas(&catalogue, "2011-07-01");
    // 0.5539 × 1.1 and 18.96 × 1.1.
    for (basis, base, read) in
        [(GstBasis::Excluded, "$0.5539", "$18.96"), (GstBasis::Included, "$0.60929", "$20.856")]
    {
        let tables = rate_tables(&catalogue, schedule, basis);
        assert_eq!(rows(&tables[0].0)[0], ["Base charge", base, "$/day"]);
        assert_eq!(rows(&tables.last().unwrap().0)[0], ["Special meter read", read]);
        let columns: Vec<_> = tables.iter().flat_map(|(_, tariffs)| tariffs.to_vec()).collect();
        assert_eq!(columns, schedule.tariffs);
    }
}

#[test]
fn an_entry_tells_of_its_source() {
    let catalogue = Catalogue::shipped();
    let entry = catalogue.in_force(catalogue.network("allgas").unwrap(), date("2014-07-01")).unwrap();
    let about = entry.about();
    assert_eq!(fact(&about, "Status"), "proposed");
    assert_eq!(fact(&about, "Source"), "Allgas Notification of Annual Tariff Increase, 14 April 2014");
    assert_eq!(about.warnings, entry.schedule.notes);
    assert_eq!(about.notes.len(), entry.schedule.pass_throughs.len() + entry.schedule.source.repairs.len());
    assert!(about.notes[0].contains("carbon") && about.notes[0].contains("$0.1119"));
}

#[test]
fn changes_set_new_rates_beside_old() {
    let catalogue = Catalogue::shipped();
    let old = allgas(&catalogue, "2011-07-01");
    let new = vary(&catalogue, old, &Step::after(&catalogue, old)).unwrap();
    let changes = changes_section(&catalogue, old, &new);
    // 0.5539 × 179.5 / 176.7 × 1.0915 = 0.61416, and 0.6142 / 0.5539 = 1.10886.
    assert_eq!(rows(&changes)[0], ["volume", "Base charge", "0.5539", "0.6142", "+10.89%", "$/day"]);
    assert_eq!(changes.table.unwrap().headings[2..4], ["2011-12", "2012-13"]);
}

#[test]
fn controls_show_their_headroom() {
    let catalogue = Catalogue::shipped();
    let old = allgas(&catalogue, "2011-07-01");
    let mut step = Step::after(&catalogue, old);
    step.cpi = Some(gas_tariff::variation::Cpi::Percent(decimal("9")));
    step.set_x(old, None, "0").unwrap();
    let mut sold = Sold::none(old);
    let quantity = gas_tariff::value::Number(decimal("10000"));
    sold.set_all(&[SoldRow { quantity, ..sold.rows().unwrap().remove(0) }]).unwrap();
    let mut proposed = old.clone();
    proposed.tariffs[0].charges[0].rate = Some(gas_tariff::value::Number(decimal("0.60929")));

    let section = controls_section(&controls::test(&catalogue, &sold, &proposed, &step).unwrap());
    // The base charge earned $5,539 and rises 10%. The limits are 1.09, and 1.09 × 1.02 = 1.1118.
    assert_eq!(row(&section, "Basket")[1..], ["Breached", "9.0000%", "10.0000%", "-1.0000%", "-$55.39"]);
    assert_eq!(row(&section, "Rebalancing")[1..], ["Within", "11.1800%", "10.0000%", "1.1800%", "$65.36"]);
    assert_eq!(section.warnings.len(), 1);
}

#[test]
fn a_claim_is_worked_out_as_in_the_2014_notice() {
    let figures = ["1163081", "1046913", "1026489", "10215", "7000 + 15", "2743", ""].map(String::from);
    let claim = Claim::parse(&figures).unwrap();
    assert_eq!((claim.demand_tj, claim.revenue), (decimal("7015"), None));
    let recovery = claim.work_out("allgas", year("2014-15")).unwrap();
    let values: Vec<_> = recovery.steps().into_iter().map(|(_, value)| value).collect();
    // 1% of $80,500,000, and 1,163,081 - 20,424.
    for (value, figure) in
        values.iter().zip(["$805,000.00", "$20,424.00", "$1,142,657.00", "$0.1119", "$0.7838"])
    {
        assert!(value.contains(figure), "{value} lacks {figure}");
    }
    assert_eq!((values.len(), recovery.material), (5, Some(true)));
    assert_eq!(recovery_section(&recovery).facts, recovery.steps());

    let words = ["lots", "", "", "", "", "", ""].map(String::from);
    assert_eq!(blame(Claim::parse(&words)), (ErrorCode::InvalidNumber, "cost".into()));
    let no_gas = Claim::default().work_out("allgas", year("2014-15"));
    assert_eq!(blame(no_gas), (ErrorCode::OutOfRange, "total_tj".into()));
}

#[test]
fn a_bill_is_compared_across_zones_years_and_tariffs() {
    let (catalogue, request) = (Catalogue::shipped(), request(DEMAND));
    let mut comparison = Comparison::new(&catalogue, &request, GstBasis::Excluded).unwrap();
    let zones = comparison.across(Across::Zones).unwrap();
    assert_eq!(rows(&zones).len(), 10);
    assert_eq!(row(&zones, "DZ01")[1..3], ["$6,967.17", "$0.00"]);
    // 31 × (15 × 3.0795 + 238.025 + 75 × 1.3566) = 11,964.8375.
    assert_eq!(row(&zones, "DZ02")[1..3], ["$11,964.84", "+$4,997.67"]);
    assert!(zones.chart.is_some());

    let years = comparison.across(Across::Years).unwrap();
    let names: Vec<_> = rows(&years).iter().map(|row| &row[0]).collect();
    assert_eq!(names, ["2006-07", "2008-09", "2011-12", "2014-15 (proposed)"]);

    // The volume tariff needs gas, which the request lacks.
    let tariffs = comparison.across(Across::Tariffs).unwrap();
    assert_eq!((rows(&tariffs).len(), tariffs.warnings.len()), (1, 1));
}

#[test]
fn a_bill_is_placed_on_its_curve_and_beside_the_other_class() {
    let (catalogue, request) = (Catalogue::shipped(), request(VOLUME));
    let mut comparison = Comparison::new(&catalogue, &request, GstBasis::Excluded).unwrap();
    let curve = comparison.curve().unwrap();
    // 92 × 0.5539 = 50.9588, and the first block adds 156.4 × 9.1118 = 1,425.08552.
    assert_eq!(row(&curve, "0")[1], "$50.96");
    assert_eq!(row(&curve, "156.4")[1..], ["$1,476.04", "Block edge"]);
    assert_eq!(row(&curve, "250")[1..], ["$2,101.41", "Your usage"]);
    assert!(curve.chart.is_some());

    // The MDQ is 10,000 / 365 / 50% and the MHQ a 24th of that.
    // Volume: 366 × 0.5539 + 622.2 × 9.1118 + 3,037.8 × 6.6813 + 6,340 × 4.7342 = 56,183.3705.
    // Demand: 366 × (2.28 × 2.1645 + 79.51 + 4.8 × 0.8818) = 32,456.0382.
    let classes = comparison.classes(50).unwrap();
    assert_eq!(row(&classes, "10,000")[1..], ["54.8", "2.28", "$56,183.37", "$32,456.04"]);
}

#[test]
fn an_analysis_reports_its_overruns() {
    let gas = [180_u32, 230, 240, 150].map(|gj| Gigajoules::new(gj, GasUnit::Gj).unwrap());
    let series = Series::daily(date("2011-07-01"), gas);
    let site = request("network=allgas zone=DZ01 mdq=200 mhq=15");
    let report = analyse(&Catalogue::shipped(), &series, &site, &Options::default()).unwrap().report(&series);
    let summary = section(&report, "Summary");
    assert_eq!(fact(summary, "Peak day"), "240 GJ on 3 July 2011");
    // The second overrun lifts the MDQ from the next day: 4 × 224.7475 + 40 × 0.6218 = 923.862.
    assert_eq!(fact(summary, "MDQ on the last day"), "240 GJ");
    assert_eq!(fact(summary, "Network charges"), "$923.86 ex GST ($1,016.25 inc GST)");
    let costs: Vec<_> = rows(section(&report, "Overruns")).iter().map(|row| &row[3]).collect();
    assert_eq!(costs, ["$0.00", "$24.87"]);
    assert!(section(&report, "Daily use against the MDQ").chart.is_some());
}

#[test]
fn capacity_options_are_set_by_name() {
    let (catalogue, mut options) = (Catalogue::shipped(), Options::default());
    assert_eq!(["allgas", "AGN"].map(|network| options.start_hour_for(&catalogue, network)), [8, 8]);
    for (name, text) in [
        ("start_hour", "6"),
        ("start_hour", " "),
        ("seasonality", "1.1"),
        ("operating_days", "5"),
        ("agreed_mdq", "true"),
        ("request_date", "3/7/2012"),
        ("last_reduction", "2011-08-01"),
        ("last_refusal", "2012-02-01"),
    ] {
        options.set(name, text).unwrap();
    }
    let expected = Options {
        start_hour: Some(6),
        seasonality: Some(decimal("1.1")),
        operating_days: Some(5),
        agreed_mdq: true,
        request_date: Date::new(2012, 7, 3),
        last_reduction: Date::new(2011, 8, 1),
        last_refusal: Date::new(2012, 2, 1),
    };
    assert_eq!(options, expected);
    assert_eq!(options.start_hour_for(&catalogue, "allgas"), 6);
    assert_eq!(blame(options.set("start_hour", "24")), (ErrorCode::OutOfRange, "start_hour".into()));
    assert_eq!(blame(options.set("colour", "red")), (ErrorCode::UnknownField, "colour".into()));
}

#[test]
fn terms_are_found_on_or_near_a_day() {
    let terms = terms_on("allgas", date("2012-01-01")).unwrap();
    assert_eq!(terms.period(), Period { from: date("2011-07-01"), to: date("2016-06-30") });
    assert_eq!(terms.capacity.gas_day_start_hour, 8);
    assert_eq!(terms.capacity.ratchet.as_ref().unwrap().rule, RatchetRule::SecondInTwelveMonths);
    assert_eq!(terms.capacity.setting.as_ref().unwrap().seasonality.0, decimal("1.3"));
    assert_eq!(terms.capacity.reduction.as_ref().unwrap().notice_days, 28);
    assert_eq!(terms.controls.rebalancing.unwrap().0, decimal("0.02"));
    assert_eq!((terms.invoices.as_ref().unwrap().due_days, terms.credit.as_ref().unwrap().months), (14, 3));

    assert!(terms_on("allgas", date("2000-01-01")).is_none());
    assert_eq!(terms_near("allgas", date("2000-01-01")).unwrap().from, date("2006-07-01"));
    assert!(terms_near("nowhere", date("2012-01-01")).is_none());

    let holidays = holidays();
    assert_eq!((holidays.from, holidays.to), (date("2011-01-01"), date("2030-12-31")));
    assert!(holidays.weekdays.contains(&date("2011-12-27")));
    assert!(!holidays.weekdays.contains(&date("2011-12-25")));
}

#[test]
fn an_arrangement_gives_its_x_factors() {
    let catalogue = Catalogue::shipped();
    let x = |day, name, tariff| {
        catalogue.arrangement("allgas", date(day)).unwrap().x(year(name), tariff).map(|x| x.to_string())
    };
    assert_eq!(x("2012-07-01", "2012-13", "volume").unwrap(), "-0.0915");
    assert_eq!(x("2008-07-01", "2008-09", "demand").unwrap(), "0.002");
    assert_eq!(x("2008-07-01", "2012-13", "demand"), None);
    let first = catalogue.arrangement("allgas", date("2006-07-01")).unwrap();
    assert_eq!(first.variation.formula, Formula::CpiMinusX);
    assert!(catalogue.arrangement("allgas", date("2006-06-30")).is_none());
}

#[cfg(feature = "toml")]
#[test]
fn one_file_is_read_as_both_terms_and_arrangement() {
    let text = r#"
        network = "wattle"
        title = "An invented arrangement"
        from = "2020-07-01"
        to = "2025-06-30"

        [variation]
        clause = "1"
        formula = "cpi-times-one-minus-x"
        haulage_decimals = 4
        x = [{ year = "2021-22", tariff = "small", value = "-0.05" }, { value = "0" }]
        service_rounding = [{ below = "20", decimals = 1 }, { decimals = 0 }]
        loadings = [{ year = "2021-22", add = [{ name = "levy", on = "gas", rate = "0.1" }] }]

        [controls]
        clause = "2"
        basket_per_tariff = true
        rebalancing = "0.02"
        side_limit = { tariff = "small", above_cpi_percent = "3", largest_gj_a_year = "10000" }
        materiality_percent = "1"
        revenue = [{ year = "2021-22", dollars = "1000000" }]

        [capacity]
        clause = "3"
        gas_day_start_hour = 7
        ratchet = { clause = "3.1", rule = "second-billing-period" }

        [capacity.setting]
        window_ends_month = 6
        other_windows = [{ year = "2022-23", window_ends_month = 4 }]
        seasonality = "1.2"
        readings = ["A reading."]

        [capacity.reduction]
        clause = "3.2"
        threshold_percent = "90"
        quiet_months = 12
        notice_days = 28
        months_after_reduction = 12
        months_after_refusal = 6

        [invoices]
        clause = "4"
        due_days = 21
        dispute_days = 7
        claim_months = 12
        interest_margin_percent = "2"
        interest_year_days = 365

        [credit]
        clause = "5"
        months = 2
        basis = "two months' charges"
    "#;
    let terms: gas_tariff::tariff::terms::Terms = toml::from_str(text).unwrap();
    assert_eq!((&*terms.network, terms.capacity.gas_day_start_hour), ("wattle", 7));
    assert_eq!(terms.controls.side_limit.unwrap().tariff, "small");
    assert_eq!(terms.capacity.setting.unwrap().other_windows[0].window_ends_month, 4);
    assert_eq!((terms.invoices.unwrap().due_days, terms.credit.unwrap().months), (21, 2));

    let arrangement: gas_tariff::tariff::Arrangement = toml::from_str(text).unwrap();
    let x = |tariff| arrangement.x(year("2021-22"), tariff).unwrap().to_string();
    assert_eq!([x("small"), x("large")], ["-0.05", "0"]);
    assert_eq!(arrangement.variation.loadings[0].add[0].name, "levy");
    assert_eq!(arrangement.variation.service_rounding.len(), 2);
}

#[test]
fn the_period_starts_the_day_after_the_previous_read() {
    let period = charged_period(&request("previous_read_date=2011-06-30 current_read_date=2011-09-30"));
    assert_eq!(period, Ok(Period { from: date("2011-07-01"), to: date("2011-09-30") }));
    let refusal = |fields| blame(charged_period(&request(fields)));
    assert_eq!(refusal("from=2011-07-01"), (ErrorCode::MissingField, "to".into()));
    assert_eq!(refusal("from=2011-07-02 to=2011-07-01"), (ErrorCode::InvalidPeriod, "to".into()));
}

#[test]
fn metered_gas_is_rounded_to_a_megajoule() {
    let catalogue = Catalogue::shipped();
    let gas = |fields| {
        let request = request(&format!("heating_value=38.5 pressure_factor=1.0109 {fields}"));
        metered_gas(&request, catalogue.reference(), &mut ()).map(|gas| gas.to_string())
    };
    // 100 × 1.0109 × 38.5 = 3,891.965 MJ, and 2.832 times that is 11,022.04.
    assert_eq!(gas("previous_index=50 current_index=150").unwrap(), "3.892");
    assert_eq!(gas("previous_index=9950 current_index=50 dials=4").unwrap(), "3.892");
    assert_eq!(gas("previous_index=50 current_index=150 meter_unit=imperial").unwrap(), "11.022");
    let backwards = gas("previous_index=9950 current_index=50");
    assert_eq!(blame(backwards), (ErrorCode::MeterBackwards, "current_index".into()));
}

#[test]
fn a_spelling_blames_the_callers_own_field() {
    let own = Spelling::AUSTRALIAN;
    let other = Spelling { dates: DateOrder::MonthFirst, mark: DecimalMark::Comma, day_numbers: true };
    assert_eq!(own.date("moved_in", "3/7/2011").ok(), Date::new(2011, 7, 3));
    assert_eq!(other.date("moved_in", "3/7/2011").ok(), Date::new(2011, 3, 7));
    assert_eq!(own.number("rent", "1,234.5"), Ok(decimal("1234.5")));
    assert_eq!(other.number("rent", "1.234,5"), Ok(decimal("1234.5")));
    assert_eq!(own.gas("stove", "4,500", GasUnit::Mj).unwrap().to_string(), "4.5");
    assert_eq!(own.gas("stove", "2 GJ", GasUnit::Mj).unwrap().to_string(), "2");

    assert_eq!(blame(own.date("moved_in", "40725")), (ErrorCode::InvalidDate, "moved_in".into()));
    assert_eq!(blame(own.number("rent", "lots")), (ErrorCode::InvalidNumber, "rent".into()));
    assert_eq!(blame(own.gas("stove", "lots", GasUnit::Gj)), (ErrorCode::InvalidNumber, "stove".into()));
    assert_eq!(blame(own.gas("stove", "-1", GasUnit::Gj)), (ErrorCode::OutOfRange, "stove".into()));
}

#[test]
fn a_callers_error_is_like_the_librarys() {
    let made = charged_period(&request("from=2011-07-01")).unwrap_err();
    let own = Error::new(ErrorCode::MissingField, String::from("to"), made.to_string());
    assert_eq!(own, made);
    assert_eq!((own.to_json(), &own.message), (made.to_json(), &made.message));
    assert_ne!(Error::new(ErrorCode::MissingField, "to", "Other words."), made);

    let error = Error::new(ErrorCode::OutOfRange, "rent", "Say \"less\".");
    let json = r#"{"code":"out_of_range","field":"rent","message":"Say \"less\"."}"#;
    assert_eq!(serde_json::to_string(&error).unwrap(), json);
    assert_eq!(error.to_json(), format!(r#"{{"error":{json}}}"#));

    let uncovered = request("network=allgas tariff=volume from=2006-01-01 to=2006-01-31 gj=1");
    let error = quote(&Catalogue::shipped(), &uncovered).unwrap_err();
    assert_eq!((error.code, error.suggestion.as_deref()), (ErrorCode::NoSchedule, Some("2006-07")));
    assert!(error.to_json().ends_with(r#","suggestion":"2006-07"}}"#));
}
