//! Testing proposed rates against the price controls.

use gas_tariff_model::tariff::{MAX_FILE_BYTES, Schedule};
use gas_tariff_model::value::{Decimal, Number};
use gas_tariff_pricing::escalation::{Cpi, Step};
use gas_tariff_regulation::controls;
use gas_tariff_regulation::controls::{Sold, SoldRow};
use gas_tariff_tools::variation::quantities::QUANTITIES;
use gas_tariff_tools::{Choices, Given, MemoryHost, Outputs, Value};

use super::support::*;

/// The quantities that a file of `reads` or of `quantities` gives.
fn quantities(schedule: &Schedule, input: &str, file: &str, defaults: &str) -> Vec<SoldRow> {
    let mut given = Given { request: fields(defaults), ..Given::default() };
    given.set("year", Value::File { text: schedule.to_json() });
    let host = MemoryHost::new(&SHIPPED, schedule.from).with_file(
        input,
        "file",
        file.as_bytes(),
        Choices::default(),
    );
    gas_tariff_tools::run(&QUANTITIES, &given, &host, Outputs::default()).unwrap().detail.sold
}

fn tests(old: &str, reads: &str, change: impl Fn(&mut Schedule)) -> Vec<String> {
    let old = shipped(old);
    let mut sold = Sold::none(&old);
    sold.set_all(&quantities(&old, "reads", reads, "")).unwrap();
    let mut proposed = old.clone();
    change(&mut proposed);
    let report = controls::test(&SHIPPED, &sold, &proposed, &step(&old, "2")).unwrap();
    report
        .tests
        .iter()
        .map(|test| {
            format!(
                "{} {} of {}: {} {}",
                test.name, test.rise_percent, test.limit_percent, test.headroom_percent, test.passes
            )
        })
        .collect()
}

fn set_fixed(rate: &'static str) -> impl Fn(&mut Schedule) {
    move |schedule| schedule.tariffs[0].charges[0].rate = Some(Number(decimal(rate)))
}

#[test]
fn a_proposal_is_tested_against_the_basket_and_the_rebalancing_limit() {
    // The limits are 1.02 × 1.0915 and that × 1.02.
    // The volume tariff rises 20%, which is 1.1078 on 5.539 + 795.10.
    let reads = "tariff,zone,from,to,gj,mdq,mhq\nvolume,,2010-07-01,2010-07-10,0,,\n\
        demand,1,2010-07-01,2010-07-10,,50,0\n";
    assert_eq!(
        tests("Allgas 2011-12", reads, set_fixed("0.66468")),
        [
            "Basket: all tariffs 0.1384 of 11.3330: 11.1946 true",
            "Rebalancing: volume 20.0000 of 13.5597: -6.4403 false",
            "Rebalancing: demand, DZ01 0.0000 of 13.5597: 13.5597 true",
        ]
    );
    // Envestra has a basket for each tariff. 0.36 × 1.02 × 1.0904 = 0.40039488.
    let reads = "tariff,zone,from,to,gj\nR,brisbane,2010-07-01,2010-07-10,0\n";
    assert!(tests("Envestra 2011-12", reads, set_fixed("0.400394"))[0].ends_with("true"));
    assert!(tests("Envestra 2011-12", reads, set_fixed("0.400395"))[0].starts_with("Basket: tariff R"));
    assert!(tests("Envestra 2011-12", reads, set_fixed("0.400395"))[0].ends_with("false"));
}

#[test]
fn the_2006_side_limit_finds_the_worst_placed_customer() {
    // 0.02 on 0.38 is 5.26% for a customer who uses nothing, against 2% + 3%. On average it is 0.02 on 8.63.
    assert_eq!(
        tests("Allgas 2006-07", "tariff,from,to,gj\nvolume,2005-07-01,2005-07-01,1\n", set_fixed("0.40")),
        [
            "Basket: tariff volume 0.2317 of 2.0000: 1.7683 true",
            "Side limit: volume, worst at 0 GJ a day 5.2632 of 5.0000: -0.2632 false"
        ]
    );
}

#[test]
fn the_shares_of_many_periods_add_up_without_overflow() {
    let monthly = r#"charges = [{ label = "Gas", on = "gas", per = "month", basis = "actual", blocks = [
        { above = "0", up_to = "10", rate = "5" }, { above = "10", rate = "2" }] }]"#;
    let file = std::fs::read_to_string(data("schedules/atco-2026.toml")).unwrap();
    let schedule = Schedule::parse(&format!("{}{monthly}", file.split("charges").next().unwrap())).unwrap();
    let row = |at: i32| {
        format!("{},{},31.7\n", date("2026-01-01").add_days(at % 31), date("2026-03-01").add_days(at % 163))
    };
    let rows: String = (0..5000).map(row).collect();
    let sold = quantities(&schedule, "reads", &format!("from,to,gj\n{rows}"), "tariff=B2");
    // 5,000 × 31.7
    assert_eq!(sold.iter().map(|row| row.quantity.0).sum::<Decimal>(), decimal("158500"));
}

#[test]
fn a_proposal_with_other_blocks_is_tested_by_pricing_the_same_reads() {
    let folder = tempfile::tempdir().unwrap();
    let [reads, proposal] = ["reads.csv", "proposal.toml"].map(|name| folder.path().join(name));
    std::fs::write(&reads, "tariff,zone,from,to,mdq\nD,brisbane,2009-07-01,2009-07-31,125\n").unwrap();
    let mut proposed = moved("Envestra 2011-12", "2012-07-01", "2013-06-30");
    let blocks = &mut proposed.tariffs.iter_mut().find(|tariff| tariff.id == "D").unwrap().charges[0].blocks;
    blocks[1].up_to = Some(gas_tariff_model::value::Number(100.into()));
    blocks[2].above = blocks[1].up_to.unwrap();
    std::fs::write(&proposal, proposed.to_toml()).unwrap();
    let ran = run(
        &format!("controls envestra 2011-12 {} --reads {} --json", proposal.display(), reads.display()),
        "",
    );
    // 25 GJ move from 84.58 to 46.59: 949.75 less, of 8,981.10 + 75 × 84.58.
    assert_eq!(ran.json(0)["tests"][0]["rise_percent"], "-6.1976");
    assert_says(&ran.out, "priced under both");
}

#[test]
fn the_controls_refuse_a_proposal_for_a_later_year_than_the_next() {
    let ran = run("controls allgas 2011-12 ../../tariffs/schedules/allgas-2014-15.toml", "");
    ran.asks("Allgas 2014-15 starts more than a year after Allgas 2011-12 ends");
}

#[test]
fn controls_show_their_headroom() {
    let old = &shipped("Allgas 2011-12");
    let mut step = Step::after(&SHIPPED, old);
    step.cpi = Some(Cpi::Percent(decimal("9")));
    step.set_x(old, None, "0").unwrap();
    let mut sold = Sold::none(old);
    let quantity = Number(decimal("10000"));
    sold.set_all(&[SoldRow { quantity, ..sold.rows().unwrap().remove(0) }]).unwrap();
    let mut proposed = old.clone();
    proposed.tariffs[0].charges[0].rate = Some(Number(decimal("0.60929")));

    let section = controls::test(&SHIPPED, &sold, &proposed, &step).unwrap().section();
    // The base charge earned $5,539 and rises 10%. The limits are 1.09, and 1.09 × 1.02 = 1.1118.
    assert_eq!(
        row_starting(&section, "Basket")[1..],
        ["Breached", "9.0000%", "10.0000%", "-1.0000%", "-$55.39"]
    );
    assert_eq!(
        row_starting(&section, "Rebalancing")[1..],
        ["Within", "11.1800%", "10.0000%", "1.1800%", "$65.36"]
    );
    assert_eq!(section.warnings.len(), 1);
}

#[test]
fn quantities_sold_are_summed_or_read() {
    let schedule = &shipped("Allgas 2011-12");
    let summed = quantities(schedule, "reads", "from,to,gj\n2011-07-01,2011-09-30,250\n", "tariff=volume");
    // The first block holds 92 × 1.7 GJ.
    assert_eq!(SoldRow::quantities(&summed[..4]), ["92", "156.4", "93.6", "0"]);
    assert_eq!(quantities(schedule, "quantities", &SoldRow::to_csv(&summed), ""), summed);
}

#[test]
fn a_tariff_file_under_the_size_limit_is_taken_although_it_would_be_over_it_as_json() {
    let mut long = shipped("Allgas 2011-12");
    // Each is 5 bytes in TOML and 9 in JSON.
    long.notes = vec!["a".into(); 160_000];
    assert!(long.to_toml().len() < MAX_FILE_BYTES && long.to_json().len() > MAX_FILE_BYTES);
    let ran = Folder::of(&[("long.toml", &long.to_toml())]).run("diff allgas 2011-12 @long.toml");
    assert_eq!(ran.status, 0, "{}", ran.err);
}
