//! The forms for a whole retail bill. The bills and the plans are invented.

use std::fs;
use std::sync::LazyLock;

use gas_tariff_forms::retail::{BillCheck, Comparison, Market, RetailerPlans, Source, Typed};
use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_retail::{Plan, read_plans};
use serde_json::{Value, json};

use crate::support::*;

static RATES: LazyLock<Rates> = LazyLock::new(|| Rates::of(Catalogue::shipped()));

/// 100 days at a dollar, and 10,000 MJ at 5 cents.
const BILL: &str = "from=2026-07-01&to=2026-10-08&mj=10000&gst=included&daily=100&rate1=5&total=600";

fn today() -> Date {
    Date::new(2026, 12, 1).unwrap()
}

/// A later box replaces an earlier one.
fn typed(boxes: &str) -> Typed {
    Typed::from_fragment(&format!("{boxes}&v=1")).unwrap()
}

fn check(changes: &str) -> Result<BillCheck, Vec<Error>> {
    BillCheck::of(&RATES, &typed(&format!("{BILL}&{changes}")), today())
}

fn problems<T: std::fmt::Debug>(answer: Result<T, Vec<Error>>) -> String {
    answer.unwrap_err().iter().map(|error| format!("{}: {error}\n", error.field)).collect()
}

#[test]
fn a_bill_adds_up_however_it_is_printed() {
    const TWO: &str = "blocks=2&rate2=2";
    const CHANGE: &str = "change=yes&new_from=2026-08-10&new_daily=200&new_rate1=10";
    for (changes, total) in [
        ("daily=$1.00 per day&rate1=$0.05/MJ".to_owned(), "$600.00"),
        ("daily=100c a day&rate1=5.000 ¢/MJ&mj=10 GJ".into(), "$600.00"),
        ("gst=excluded".into(), "$660.00"),
        ("from=30/6/2026&read_dates=yes".into(), "$600.00"),
        // 250 m³ × 40 × 1, on a meter that has passed zero.
        (
            "gas_mode=meter&previous_index=9900&current_index=150&dials=4&heating_value=40&pressure_factor=1"
                .into(),
            "$600.00",
        ),
        // 100 + 1,200 × 0.20 + 800 × 0.10
        ("gas_mode=units&units=2000&blocks=2&per=day&size1=12&rate1=20&rate2=10".into(), "$420.00"),
        // 100 + 6,000 × 0.05 + 4,000 × 0.02, in four ways.
        (format!("{TWO}&per=bill&size1=6,000 MJ"), "$480.00"),
        (format!("{TWO}&per=day&size1=60"), "$480.00"),
        (format!("{TWO}&per=month&size1=1825"), "$480.00"),
        (format!("{TWO}&per=days&per_days=91&size1=5460"), "$480.00"),
        // 40 + 4,000 × 0.05 + 120 + 6,000 × 0.10
        (CHANGE.into(), "$960.00"),
        // 40 + 7,000 × 0.05 + 120 + 3,000 × 0.10
        (format!("{CHANGE}&gas_before=7000"), "$810.00"),
        // 40 + 5,000 × 0.05 + 2,000 × 0.02 + 120 + 1,000 × 0.10 + 2,000 × 0.04
        (format!("{CHANGE}&gas_before=7000&{TWO}&per=bill&size1=5000&new_size1=1000&new_rate2=4"), "$630.00"),
        // 600 − 50 − 30
        ("discounts=2&discount1=10%25&off1=usage&discount2=5&off2=bill".into(), "$520.00"),
        ("concession=-20.50&credits=$25.00 CR&fees=1.75".into(), "$556.25"),
        ("credits=700".into(), "100.00 CR"),
        ("fees=10 CR".into(), "590"),
        // 100 + 90 m³ × 40 / 3.6 × 0.20
        (
            "gas_mode=meter&previous_index=0&current_index=90&heating_value=40&pressure_factor=1&per_unit=yes\
             &rate1=20"
                .into(),
            "300",
        ),
        // (600 − 50) × 0.9; 600 × 0.9 × 0.95; and 60 MJ a day in a month of 30 days.
        ("discounts=1&discount1=10&off1=bill&concession=50".into(), "495"),
        ("discounts=2&discount1=10&off1=bill&discount2=5&off2=bill".into(), "513"),
        (format!("{TWO}&per=month&size1=1800"), "480"),
    ] {
        let answer = check(&format!("{changes}&total={total}")).unwrap();
        assert_eq!(answer.headline.figure, "Your bill adds up", "{changes}");
        assert!(!answer.headline.sentence.contains("Rounding") && answer.warnings.is_empty(), "{changes}");
    }
}

#[test]
fn a_bill_that_does_not_add_up_is_told_the_likely_cause() {
    const CHANGE: &str = "change=yes&new_from=2026-08-10&new_daily=200&new_rate1=10";
    for (changes, answer, cause) in [
        ("total=660".to_owned(), "$60.00 more", "GST is added to these rates"),
        ("total=601".into(), "$1.00 more", "one day more"),
        ("concession=20".into(), "$20.00 more", "leaves out the concession"),
        ("concession=20&total=578".into(), "$2.00 less", "the concession is before GST"),
        ("discounts=1&discount1=10&off1=bill&total=550".into(), "$10.00 more", "off the gas alone"),
        (format!("{CHANGE}&total=1200"), "$240.00 more", "new prices are charged for every day"),
        (
            "discounts=2&discount1=10&off1=usage&discount2=2&off2=bill&total=550".into(),
            "$12.00 more",
            "of 2% is not",
        ),
        ("mj=3600&total=150".into(), "$130.00 less", "per unit of 3.6 MJ"),
        ("total=777".into(), "$177.00 more", "None of the common billing mistakes"),
    ] {
        let checked = check(&changes).unwrap();
        assert_eq!(checked.headline.figure, format!("Your bill is {answer} than these rates add up to"));
        assert_eq!(checked.causes.len(), 1, "{:?}", checked.causes);
        assert_says(&checked.causes[0], cause);
    }
}

#[test]
fn a_check_is_inconclusive_when_the_figures_cannot_settle_it() {
    // 40 + 5,000 × 0.05 + 60 + 5,000 × 0.06, where a share by days gives 660.
    let split = check("change=yes&new_from=2026-08-10&new_daily=100&new_rate1=6&total=650").unwrap();
    assert_eq!((&*split.headline.figure, split.is_wrong), ("One more figure is needed", false));
    // The rate's rounding is worth 1.50 on this much gas, but the dollar is exactly one day.
    let day = check("mj=30000&total=1601").unwrap();
    assert_eq!(day.headline.figure, "Your bill may not add up");
    assert_says(&day.causes[0], "one day more");
    assert_eq!(check("mj=30000&total=1600.60").unwrap().headline.figure, "Your bill adds up");
}

#[test]
fn each_error_names_its_box_and_says_how_to_fix_it() {
    let mut report = String::new();
    for (changes, id) in [
        ("gst=", "gst"),
        ("rate1=0.05", "rate1"),
        ("daily=1.00", "daily"),
        ("daily=$1c", "daily"),
        ("to=2026-06-01", "to"),
        ("blocks=2&rate2=2&size1=60", "per"),
        ("blocks=2&rate2=2&size1=60000&per=bill", "size1"),
        ("blocks=2&rate2=2&size1=60&per=days&per_days=0", "per_days"),
        ("change=yes&new_from=2026-07-01&new_daily=100&new_rate1=5", "new_from"),
        ("change=yes&new_from=2026-08-01&new_daily=100&new_rate1=5&gas_before=10001", "gas_before"),
        ("discounts=1&discount1=$10&off1=bill", "discount1"),
        ("total=600.005", "total"),
        ("postcode=400", "postcode"),
    ] {
        let errors = check(changes).unwrap_err();
        assert_eq!(Vec::from_iter(errors.iter().map(|error| &*error.field)), [id], "{changes}");
        report += &format!("{changes}\n    {}\n", errors[0]);
    }
    insta::assert_snapshot!(report);
    assert_eq!(problems(BillCheck::of(&RATES, &Typed::default(), today())).lines().count(), 7);
    let warning = check("rate1=500").unwrap().warnings.remove(0);
    assert_eq!(warning.kind, WarningKind::Input);
    assert_says(&warning.message, "500 cents per MJ is unusually high");
}

#[test]
fn no_text_in_any_box_panics_or_leaves_a_problem_unnamed() {
    let full = format!(
        "{BILL}&blocks=2&per=bill&size1=50&rate2=2&change=yes&new_from=2026-08-01&gas_before=500&new_daily=99\
         &new_size1=9&new_rate1=5&new_rate2=2&discounts=1&discount1=5&off1=bill&concession=1&postcode=4000\
         &usage_mode=bills&bills=1&from1=2026-01-01&to1=2026-03-31&mj1=900&total1=99&now_mode=bills"
    );
    let market = market(json!([flat("a", "1", "0.05")]));
    for id in full.split('&').map(|pair| pair.split('=').next().unwrap()) {
        for text in
            ["", "0", "-1", "99999999.99999999", "1e28", "0.00000001c", "é¢", "1/1/1900", "31/12/9999"]
        {
            let typed = typed(&format!("{full}&{id}={text}"));
            let errors = [
                BillCheck::of(&RATES, &typed, today()).err(),
                market.compare(&RATES, &typed, today(), 1).err(),
            ];
            assert!(errors.iter().flatten().all(|errors| !errors.is_empty()), "{id}={text}");
        }
    }
}

#[test]
fn the_network_share_has_the_label_of_its_rates() {
    // (177.04 × 100 / 365 + 10 × 6.13) × 1.1 of 600
    let approved = check("postcode=6000").unwrap().share;
    assert_eq!(
        (&*approved.title, &*approved.parts[0].figure),
        ("The network's share is about 20%", "$120.78")
    );
    let estimated = check("postcode=4000").unwrap().share;
    assert!(estimated.title.starts_with("Estimate: ") && estimated.warning.is_some());
    for (changes, why) in [
        ("", "Enter your postcode"),
        ("postcode=4114", "Choose your distributor"),
        ("postcode=2000", "no rates here for Jemena"),
        ("postcode=6000&daily=10&rate1=1&total=110", "at least the whole price"),
    ] {
        let share = check(changes).unwrap().share;
        assert!(share.parts.is_empty());
        assert_says(&share.sentence, why);
    }
}

#[test]
fn a_link_of_format_1_opens_and_one_that_is_cut_short_is_refused() {
    let link = fs::read_to_string(data("plans/link-1.txt")).unwrap();
    let opened = Typed::from_fragment(link.trim()).unwrap();
    assert_eq!(opened.fragment(), link.trim());
    assert_eq!(BillCheck::of(&RATES, &opened, today()).unwrap().headline.figure, "Your bill adds up");
    for end in link.find('=').unwrap() + 1..link.trim().len() {
        assert!(Typed::from_fragment(&link[..end]).is_err(), "{end}");
    }
}

fn flat(id: &str, daily: &str, rate: &str) -> Value {
    let rates = json!({"daily": daily, "blocks": [{"rate": rate}]});
    json!({"id": id, "gst": "included", "as_at": "2026-11-30", "seasons": [rates]})
}

fn with(mut plan: Value, key: &str, value: Value) -> Value {
    plan[key] = value;
    plan
}

fn plans(plans: Value) -> Vec<Plan> {
    read_plans(&json!({"gas_tariff_plans": 1, "plans": plans}).to_string()).unwrap()
}

fn market(all: Value) -> Market {
    Market { plans: plans(all), source: Source::Site }
}

fn totals(comparison: &Comparison) -> Vec<String> {
    comparison.cards.iter().map(|card| format!("{} {}", card.title, card.total)).collect()
}

#[test]
fn plans_are_ranked_for_a_year_against_what_is_paid_now() {
    let market = market(json!([
        flat("steady", "1", "0.05"),
        flat("small", "0.5", "0.07"),
        with(flat("trade", "0", "0"), "customer", json!("business")),
        with(flat("south", "0", "0"), "postcodes", json!(["3000"])),
        with(flat("gone", "0", "0"), "to", json!("2026-11-30")),
        with(flat("odd", "0", "0"), "not_priced", json!("It is odd.")),
    ]));
    let compare =
        |boxes: &str| market.compare(&RATES, &typed(&format!("postcode=4000&{boxes}")), today(), 10);
    // 7,238 MJ: 182.50 + 506.66, and 365 + 361.90.
    let typical = compare("now_mode=plan&plan=steady").unwrap();
    assert_eq!(totals(&typical), ["small $689.16", "steady $726.90"]);
    assert_eq!(typical.headline.to_string(), "Typical household: $689.16 a year, including GST");
    assert_eq!(typical.cards[0].against_now.as_deref(), Some("$37.74 less than you pay now"));
    assert_eq!(
        typical.not_priced,
        ["gone (gone): It was last offered on 30 November 2026.", "odd (odd): It is odd."]
    );
    assert!(typical.warnings.is_empty());

    // The bill of 100 days is 36,500 MJ and $2,190 a year.
    let onward =
        Typed::from_fragment(&check("postcode=4000&concession=20&total=580").unwrap().to_compare).unwrap();
    let own = market.compare(&RATES, &onward, today(), 10).unwrap();
    assert_eq!(totals(&own), ["steady $2,190.00", "small $2,737.50"]);
    assert_eq!(own.cards[0].against_now.as_deref(), Some("The same as you pay now"));
    assert_says(&own.warnings[0].message, "scaled up from 100 days");

    // (365 + 500) × 1.1
    let by_rates =
        compare("usage_mode=year&year_mj=10000&now_mode=rates&gst=excluded&daily=100&rate1=5").unwrap();
    assert!(by_rates.facts.contains(&("You pay now, per year".into(), "$951.50".into())));
    assert_says(&problems(compare("use=business")), "usage_mode: There is no typical business");
    let stale = market.compare(&RATES, &typed("postcode=4000"), today().add_days(45), 1).unwrap();
    assert_says(&stale.warnings[0].message, "2 plans are more than 45 days old");
}

#[test]
fn the_gas_of_each_bill_is_priced_in_its_own_season() {
    let season = |from, to, rate| {
        let during = json!({"name": "", "from": from, "to": to});
        json!({"during": during, "daily": "0", "blocks": [{"rate": rate}]})
    };
    let seasons = json!([season("06-01", "09-30", "0.10"), season("10-01", "05-31", "0.01")]);
    let market = market(json!([with(flat("a", "0", "0"), "seasons", seasons)]));
    let bills = "postcode=3000&usage_mode=bills&bills=2&from1=1/6/2026&to1=30/9/2026&mj1=30000\
        &from2=1/10/2025&to2=31/5/2026&mj2=2430";
    let compare = |more: &str| market.compare(&RATES, &typed(&format!("{bills}&{more}")), today(), 1);
    let year = compare("").unwrap();
    assert_eq!((totals(&year), year.warnings.len()), (vec!["a $3,024.30".into()], 0));
    assert_says(&problems(compare("to2=2/6/2026")), "from2: These days overlap those of bill 1");
    assert_says(&problems(compare("total1=500")), "total2: Fill this in");
}

#[test]
fn a_postcode_with_several_distributors_asks_which() {
    let on = |id, names: Value| with(flat(id, "1", "0.05"), "distributors", names);
    let market = market(json!([
        on("coast", json!(["Jemena Coastal Network"])),
        on("country", json!(["Jemena Country Network"])),
        on("either", json!(["Jemena Gas Networks"])),
    ]));
    let compare = |boxes: &str| market.compare(&RATES, &typed(&format!("postcode=2000&{boxes}")), today(), 9);
    assert_eq!(market.distributors(&RATES, &typed("postcode=2000")).len(), 2);
    assert_says(&problems(compare("")), "distributor: Choose your distributor");
    // 365 + 18,384 × 0.05
    assert_eq!(
        totals(&compare("distributor=Jemena Coastal").unwrap()),
        ["coast $1,284.20", "either $1,284.20"]
    );
    assert_says(
        &Warning::messages(&compare("distributor=any").unwrap().warnings).concat(),
        "No postcodes are listed for 3 plans",
    );
    assert_says(
        &Warning::messages(&compare("distributor=any").unwrap().warnings).concat(),
        "several distributors",
    );
}

#[test]
fn a_retail_price_is_an_example_until_the_customer_enters_a_bill() {
    let plan = with(flat("west", "1", "0.05"), "distributors", json!(["ATCO"]));
    let ended = with(flat("old", "0", "0"), "to", json!("2026-11-30"));
    let retailer = RetailerPlans { plans: plans(json!([ended, plan])), customer: None, shows_share: true };
    let offer = |boxes: &str| retailer.offer(&RATES, &typed(boxes), today());
    // 365 + 15,000 × 0.05
    assert_eq!(offer("plan=").unwrap().headline.to_string(), "Example: $1,115.00 a year, including GST");
    let own = serde_json::to_value(offer(BILL).unwrap()).unwrap();
    assert_eq!(
        [&own["inc_gst"], &own["year_inc_gst"], &own["network"]["inc_gst"]],
        ["600.00", "2190.00", "120.78"]
    );
    assert_says(&problems(offer("postcode=4000")), "postcode: No plan is offered at that postcode");
    assert_says(&problems(offer("mj=5")), "from: Fill this in");
}

#[test]
fn every_built_in_example_is_dated_and_can_be_priced() {
    let plans = read_plans(include_str!("../../../tariffs/examples/plans.json")).unwrap();
    let market = Market { plans, source: Source::Examples };
    let at = |postcode| market.compare(&RATES, &typed(&format!("postcode={postcode}")), today(), 9).unwrap();
    assert_eq!([4000, 2000, 3000].map(|postcode| at(postcode).priced), [2, 1, 2]);
    assert!(market.plans.iter().all(|plan| plan.as_at.is_some()));
    // (365 × 0.9436 + 7,238 × 0.0612) × 1.1
    assert_eq!(at(4000).headline.to_string(), "Example, Typical household: $866.12 a year, including GST");
}
