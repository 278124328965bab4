//! The form that asks about a property, and the statement that answers it.

use std::sync::LazyLock;

use gas_tariff_forms::{ELSEWHERE, Form, Scope, Statement, Usage};
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Label, Warning};
use gas_tariff_pricing::request::Link;

use crate::support::*;

static RATES: LazyLock<Rates> = LazyLock::new(|| Rates::of(SHIPPED.clone()));
const TODAY: &str = "2026-12-26";
const QUARTER: &str = "from=2011-07-01 to=2011-09-30";

fn at(place: &str, usage: Usage, typed: &str) -> Form {
    let mut form = Form::blank(&SHIPPED, date(TODAY));
    form.set_place(&RATES, place);
    form.set_usage(&RATES, usage);
    for (field, text) in fields(typed).iter() {
        form.set(field, text);
    }
    form
}

fn site(form: &Form) -> String {
    [Field::Network, Field::Tariff, Field::Zone].map(|field| form.typed.get(field)).join(" ").trim().into()
}

fn answer(form: &Form) -> Statement {
    form.answer(&RATES, date(TODAY)).unwrap()
}

fn statement(typed: &str) -> Statement {
    answer(&Form::new(&SHIPPED, &fields(typed)))
}

#[test]
fn a_place_suggests_its_network_and_never_guesses_between_two() {
    let mut report = String::new();
    for (place, expected) in [
        ("4000", "envestra R brisbane"),
        (" 12 Smith St, Kedron QLD 4031 ", "envestra R brisbane"),
        ("4700", "envestra R northern"),
        ("gladstone", "envestra R northern"),
        ("4217", "allgas volume"),
        ("4114", ""),
        ("Brisbane", ""),
        ("5410 000 101", "allgas volume"),
        ("5420000000", "envestra R"),
        ("5410", "agn-south-australia"),
        ("55000002784", ""),
        ("55000002785", ""),
        ("2000", "jemena"),
        ("4870", ""),
        ("5410 0001", ""),
        ("4000 Pacific Hwy Loganholme", ""),
        ("Unit 12/1234 Logan Rd Mt Gravatt 4122, Australia", "allgas volume"),
        ("Narnia", ""),
    ] {
        let form = at(place, Usage::Home, "");
        assert_eq!(site(&form), expected, "{place}");
        report += &format!("{place:?}\n    {}\n", form.property.find(&RATES).message);
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_statement_names_the_distributor_the_tariff_and_any_zone() {
    let site = |typed| statement(&format!("{QUARTER} {typed}")).site;
    assert_eq!(site("network=allgas tariff=volume gj=1"), "Allgas Energy, Volume");
    assert_eq!(site("network=allgas services=disconnection"), "Allgas Energy, ancillary services");
    assert_eq!(
        site("network=envestra tariff=R zone=brisbane gj=1"),
        "Australian Gas Networks, Tariff R (domestic), Brisbane"
    );
}

#[test]
fn each_area_of_a_network_can_be_chosen_and_gives_its_zones() {
    for network in SHIPPED.networks() {
        for area in &network.areas {
            let mut form = at("", Usage::Large, "");
            form.set_area(&RATES, &area.name);
            assert_eq!(
                (form.typed.get(Field::Network), form.possible_zones(&RATES)),
                (&*network.id, area.zones.clone())
            );
        }
    }
    let mut form = at("4000", Usage::Home, "");
    form.set_area(&RATES, ELSEWHERE);
    assert_eq!(site(&form), "");
}

#[test]
fn victorias_australian_gas_networks_is_not_queenslands() {
    let mut form = at("3000", Usage::Home, "mj=1000");
    assert_eq!(form.distributors_without_rates(&RATES).len(), 3);
    form.pick(&RATES, Field::Network, "agn-victoria");
    assert_eq!(form.distributors_without_rates(&RATES)[0].name, "Australian Gas Networks (Victoria)");
    assert!(form.answer(&RATES, date(TODAY)).is_err());
}

#[test]
fn a_distributor_is_found_once_its_rates_are_loaded() {
    let rates = Rates::of(with(schedule_file("schedules/atco-2026.toml")));
    let mut form = Form::blank(&rates.catalogue, date(TODAY));
    form.set_place(&rates, "6000");
    assert!(form.distributors_without_rates(&rates).is_empty());
    form.pick(&rates, Field::Tariff, "B2");
    form.set(Field::Mj, "1000");
    let statement = form.answer(&rates, date(TODAY)).unwrap();
    assert_eq!((statement.headline.labels, statement.warnings), (vec![], vec![]));
}

#[test]
fn the_dates_start_as_the_last_whole_quarter() {
    for (today, from, to) in [
        ("2026-12-31", "1 July 2026", "30 September 2026"),
        ("2027-01-01", "1 October 2026", "31 December 2026"),
        ("2026-05-31", "1 January 2026", "31 March 2026"),
    ] {
        let form = Form::blank(&SHIPPED, date(today));
        assert_eq!([Field::From, Field::To].map(|field| form.typed.get(field)), [from, to]);
    }
}

#[test]
fn an_unknown_zone_gives_each_total_and_no_bill() {
    let form = at("4101", Usage::Large, "from=1/2/2012 to=29/2/2012 mdq=310 mhq=22.5");
    let zones = form.answer(&RATES, date(TODAY)).unwrap_err().zones.unwrap();
    // DZ01 is 29 × (238.915 + 35 × 0.2713 + 22.5 × 2.1645) = 8,616.24, and its GST.
    assert_eq!(zones.headline.to_string(), "2011-12 rates: $9,477.86 to $22,849.55 including GST");
    assert_eq!(Vec::from_iter(zones.totals.iter().map(|total| &total.zone)), ["DZ01", "DZ02", "DZ03"]);
}

#[test]
fn changing_the_network_fills_in_no_mhq_and_no_zone() {
    let mut form = at("4000", Usage::Large, &format!("{QUARTER} mdq=100"));
    assert_eq!(site(&form), "envestra D brisbane");
    form.pick(&RATES, Field::Network, "allgas");
    assert_eq!((site(&form), &*form.property.place), ("allgas demand".into(), ""));
    assert_eq!(form.answer(&RATES, date(TODAY)).unwrap_err().errors[0].field, "mhq");
}

#[test]
fn example_figures_stay_marked_through_links_and_files_until_each_is_replaced() {
    // With no current rates anywhere, the example is an estimate.
    let example = Form::example_home(&Rates::of(SHIPPED.with_only(shipped("Envestra 2011-12"))), date(TODAY));
    let fragment = example.link(&RATES.listing);
    assert_eq!(Link::parse(&fragment).unwrap().fields.get(Field::Mj), "4,500");
    let (mut form, _) = Form::from_fragment(&RATES, &fragment).unwrap();
    let marked = answer(&form);
    assert_eq!(Label::texts(&marked.headline.labels), ["Example", "Estimate"]);
    assert_says(&marked.to_csv(), "Total including GST,\"Example, estimated\"");
    assert_says(&marked.to_json(), r#"{"labels":["Example","Estimate"],"days":92"#);
    assert_eq!(marked.file_stem(), "example-estimate-gas-network-2026-09-30");

    form.set(Field::Mj, "900");
    assert_eq!(answer(&form).example.unwrap(), "Example values are used for the property.");
    form.set_place(&RATES, "4005");
    assert_eq!(Label::texts(&answer(&form).headline.labels), ["Estimate"]);
}

#[test]
fn the_example_still_prices_when_this_years_cpi_is_not_on_record() {
    let today = date("2040-01-01");
    let statement = Form::example_home(&RATES, today).answer(&RATES, today).unwrap();
    assert_eq!(Label::texts(&statement.headline.labels), ["Example", "2011-12 rates"]);
}

#[test]
fn a_link_holds_a_postcode_but_never_a_mirn_or_an_address() {
    let link = |place| at(place, Usage::Home, "").link(&RATES.listing);
    assert!(link("12 Smith St 4217").starts_with("postcode=4217&use=home&from="));
    assert!(link("5410000101").starts_with("use=home&from="));
}

#[test]
fn the_rates_have_one_label_and_at_most_one_warning() {
    let now = "network=allgas tariff=volume from=2026-07-01 to=2026-09-30 gj=1";
    for (typed, label, warning) in [
        (format!("{now} estimate=true"), "Estimate", Some("an estimate, not a published price")),
        (format!("{now} rates_of=2011-12"), "2011-12 rates", Some("not the prices for these dates")),
        (format!("{now} rates_of=2014-15"), "Proposed 2014-15 rates", Some("carbon loading")),
        (format!("{now} {QUARTER}"), "2011-12 rates", None),
    ] {
        let statement = statement(&typed);
        assert_eq!(Label::texts(&statement.headline.labels), [label]);
        assert_eq!(statement.warnings.len(), usize::from(warning.is_some()), "{typed}");
        assert_says(&Warning::messages(&statement.warnings).concat(), warning.unwrap_or(""));
    }
    let old = run(
        "quote --network allgas --tariff volume --from 1/7/2026 --to 1/7/2026 --gj 1 \
         --rates-of 2011-12 --csv",
        "",
    );
    assert_says(&old.out, "Total including GST,2011-12 rates");
}

#[test]
fn a_bill_in_mj_is_stated_in_mj_and_cents() {
    let statement = statement(&format!("network=envestra tariff=R zone=brisbane {QUARTER} mj=4500"));
    let rows = statement
        .rows
        .iter()
        .map(|row| format!("{}: {} {} {}", row.label, row.quantity, row.rate, row.amount));
    // 92 × 0.36, 0.7544 × 23.63, 1.7664 × 16.87 and 1.9792 × 8.02 make 96.62.
    let expected = [
        "92 days 36c $33.12",
        "first 8.2 MJ a day: 754.4 MJ 2.363c $17.83",
        "1.687c $29.80",
        "0.802c $15.87",
    ];
    assert_eq!(statement.rows.len(), expected.len());
    rows.zip(expected).for_each(|(row, expected)| assert_says(&row, expected));
    // 33.12 × 1.1, and the rest of 106.28.
    assert_eq!(Vec::from_iter(statement.parts.iter().map(|part| &part.figure)), ["$36.43", "$69.85"]);
    assert_eq!(statement.exact_rows()[1].amount, "$17.8265");
}

#[test]
fn a_meters_working_has_both_readings_its_rollover_and_its_unit() {
    let meter = "previous_index=9900 current_index=20 dials=4 meter_unit=imperial \
        heating_value=38 pressure_factor=1.01";
    let statement = statement(&format!("network=allgas tariff=volume {QUARTER} {meter}"));
    assert_says(
        &statement.method[0],
        "20 − 9,900 + 10,000 for the rollover = 120 hundreds of cubic feet, each 2.832 m³",
    );
    // 50.9588 and 118.8452 show as 169.81 together, and their sum is 169.80.
    assert_eq!(statement.rows.last().map(|row| (&*row.label, &*row.amount)), Some(("Rounding", "-$0.01")));
}

#[test]
fn a_likely_typing_error_is_priced_with_one_warning() {
    let meter = "previous_index=0 current_index=10";
    for (place, usage, typed, warning) in [
        ("4350", Usage::Large, "zone=DZ07 mdq=100 mhq=200".to_owned(), "The MHQ is above the MDQ"),
        ("4000", Usage::Home, "mj=5.2".into(), "in MJ, and not GJ"),
        ("4000", Usage::Home, "gj=4500".into(), "far more gas than one home"),
        ("4350", Usage::Home, "gj=4500".into(), "far more gas than one home"),
        (
            "4350",
            Usage::Home,
            format!("{meter} heating_value=38 pressure_factor=101.09"),
            "pressure factor is typically",
        ),
        (
            "4350",
            Usage::Home,
            format!("{meter} heating_value=377.5 pressure_factor=1"),
            "heating value is typically",
        ),
    ] {
        let warnings = answer(&at(place, usage, &format!("{QUARTER} {typed}"))).warnings;
        assert_eq!(warnings.len(), 1, "{typed}");
        assert_says(&warnings[0].message, warning);
    }
    assert_eq!(answer(&at("4350", Usage::Business, &format!("{QUARTER} gj=900"))).warnings, []);
}

#[test]
fn comparing_tariffs_asks_for_what_each_needs_but_not_of_a_home() {
    for (usage, asks) in [(Usage::Business, true), (Usage::Home, false)] {
        let mut form = at("4217", usage, "");
        form.scope = Scope::EveryTariff;
        assert_eq!(
            [Field::Zone, Field::Mdq, Field::Mhq].map(|field| form.needs(&RATES.listing, field)),
            [asks; 3]
        );
    }
}

#[test]
fn a_zone_that_makes_no_difference_is_not_asked_for() {
    assert_eq!(
        answer(&at("4303", Usage::Home, &format!("{QUARTER} mj=4500"))).bill.inc_gst.to_string(),
        "106.28"
    );
    assert!(at("4303", Usage::Large, "mdq=100").answer(&RATES, date(TODAY)).unwrap_err().zones.is_some());
}

#[test]
fn every_blank_box_is_reported_at_once_and_money_is_not_gas() {
    let problems = |typed| {
        let errors = at("4350", Usage::Home, typed).answer(&RATES, date(TODAY)).unwrap_err().errors;
        Vec::from_iter(errors.iter().map(|error| error.field.to_string())).join(" ")
    };
    assert_eq!(problems("previous_index=1"), "current_index heating_value pressure_factor");
    assert_eq!(problems("mj=$230"), "mj");
}
