use gas_tariff::Schedule;
use gas_tariff::controls::{self, Claim, Sold};
use gas_tariff::escalation::{Cpi, Step, changes, vary};
use gas_tariff::files::columns::{Choices, Purpose, Run};
use gas_tariff::files::sum_sold;
use gas_tariff::value::{Decimal, Number, TariffYear};

use crate::support::*;

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn step(base: &Schedule, cpi: &str) -> Step {
    Step { cpi: Some(Cpi::Percent(decimal(cpi))), ..Step::after(&SHIPPED, base) }
}

fn rates(schedule: &Schedule, tariff: usize) -> Vec<String> {
    schedule.tariffs[tariff]
        .charges
        .iter()
        .flat_map(|charge| charge.rows())
        .map(|row| row.rate.to_string())
        .collect()
}

/// The worst miss against the 2014-15 notice, in percent, and how many rates were compared.
fn miss(first_x: Option<&str>) -> (Decimal, usize) {
    let mut schedule = shipped("Allgas 2011-12");
    for cpi in ["1.58", "2.50", "2.75"] {
        let mut step = step(&schedule, cpi);
        first_x.filter(|_| cpi == "1.58").into_iter().for_each(|x| step.set_x(&schedule, None, x).unwrap());
        schedule = vary(&SHIPPED, &schedule, &step).unwrap();
    }
    let pairs: Vec<_> = changes(&schedule, &shipped("Allgas 2014-15"), SHIPPED.reference())
        .into_iter()
        .filter_map(|change| change.old.zip(change.new))
        .collect();
    (
        pairs
            .iter()
            .map(|(ours, notice)| ((ours.0 - notice.0) / notice.0 * Decimal::ONE_HUNDRED).abs())
            .max()
            .unwrap(),
        pairs.len(),
    )
}

#[test]
fn three_variations_land_on_the_2014_15_notice() {
    let (worst, count) = miss(None);
    assert_eq!(count, 67);
    assert!(worst <= decimal("0.04"), "{worst}%");
    assert_eq!(miss(Some("-0.05")).0.round_dp(1), decimal("3.8"));
}

#[test]
fn the_notices_carbon_figures_are_reproduced() {
    let figures = ["1,163,081", "328,070 + 718,843", "972,072 + 54,417", "10,215", "7,015", "2,743", ""];
    let mut claim = Claim::default();
    for (&(setting, _), figure) in Claim::SETTINGS.iter().zip(figures) {
        claim.read(setting, figure).unwrap();
    }
    let recovery = claim.recovery(&SHIPPED, "allgas", TariffYear::parse("2014-15").unwrap()).unwrap();
    assert_eq!(
        [recovery.over_recovery, recovery.to_recover, recovery.threshold.unwrap()]
            .map(|money| money.to_string()),
        ["20424.00", "1142657.00", "805000.00"]
    );
    assert_eq!(
        [recovery.per_gj, recovery.per_gj_mhq_day.unwrap()].map(|rate| rate.to_string()),
        ["0.1119", "0.7838"]
    );
    assert_eq!(recovery.material, Some(true));
    // The notice carries its own rounding of the over-recovery, 20,425, forward.
    let ran = run("pass-through allgas 2014-15 --cost 1163081 --recovered 20425 --total-tj 10215 --json", "");
    assert_says(&ran.out, r#""to_recover":"1142656.00""#);
}

#[test]
fn a_pass_through_warns_of_half_a_settlement_and_of_a_small_cost() {
    let claim = |figures: &str| run(&format!("pass-through allgas 2014-15 --total-tj 10000 {figures}"), "");
    let given_back = claim("--cost 100000 --recovered 500000");
    assert_says(&given_back.err, "The actual cost two years before is taken as $0");
    assert_says(&given_back.out, "under the threshold");
    // (100,000 − 500,000) ÷ 10,000,000 GJ
    assert_says(&given_back.out, "-$0.0400 per GJ");
    assert_says(
        &claim("--cost 900000 --actual-cost 1").err,
        "What was recovered two years before is taken as $0",
    );
    let whole = claim("--cost 900000 --recovered 500000 --actual-cost 450000");
    assert_eq!((&*whole.err, whole.out.contains("under the threshold")), ("", false));
}

#[test]
fn each_arrangement_has_its_own_formula_and_rounding() {
    let base = shipped("Allgas 2006-07");
    let varied = vary(&SHIPPED, &base, &step(&base, "10")).unwrap();
    // × 1.1, and for demand × (1.1 − 0.002), to two decimals.
    assert_eq!(rates(&varied, 0), ["0.42", "9.08", "6.66", "4.24"]);
    assert_eq!(rates(&varied, 1)[..2], ["1.64", "76.45"]);

    let base = shipped("Envestra 2011-12");
    let varied = vary(&SHIPPED, &base, &step(&base, "2")).unwrap();
    // × 1.02 × 1.0904. Services × 1.02: 9.588 to ten cents, and 65.28 to the dollar.
    assert_eq!(rates(&varied, 0), ["0.40", "26.28", "18.76", "8.92"]);
    assert_eq!(
        varied.services.iter().map(|service| service.rate.to_string()).collect::<Vec<_>>(),
        ["9.60", "65.00", "65.00"]
    );
}

#[test]
fn an_estimate_is_labelled_and_shows_each_years_factor() {
    // 179.5/176.7 × 1.0915 = 1.108796: 0.5539 becomes 0.6142,
    // and 9.1118 becomes 10.1031, plus 0.1057 of carbon.
    let bill =
        quote("network=allgas tariff=volume from=2012-07-01 to=2012-07-10 gj=10 estimate=true").unwrap();
    assert_eq!((bill.ex_gst.to_string().as_str(), bill.estimated), ("108.23", true));
    assert_says(bill.derivation()[0], "CPI 1.58% (179.5/176.7); haulage × 1.108796 (X = -0.0915)");
    assert!(bill.to_csv().lines().skip(1).all(|row| row.contains(",estimated,")));

    // FRC is dropped: 0.429 × 166.2/162.2 = 0.440 a day, with GST.
    let bill = quote(
        "network=allgas tariff=volume from=2020-07-01 to=2020-07-10 gj=0 rates_of=2009-10 estimate=true",
    )
    .unwrap();
    assert_eq!(bill.inc_gst.to_string(), "4.40");
    assert_says(&bill.notes.join(" "), "'Provisional FRC charge' of 2008-09 is not carried forward");

    let bill = quote(
        "network=allgas tariff=volume from=2027-07-01 to=2027-07-10 gj=0 estimate=true cpi=2027-28:3.1",
    )
    .unwrap();
    assert_says(&bill.notes.join(" "), "arrangement ended on 30 June 2016");
    assert_says(
        bill.derivation().last().unwrap(),
        "2027-28: CPI 3.1% (as given); haulage × 1.031000 (CPI alone)",
    );
    assert!(
        !quote("network=allgas tariff=volume from=2011-07-01 to=2011-07-10 gj=0 estimate=true")
            .unwrap()
            .estimated
    );
}

fn tests(old: &str, reads: &str, change: impl Fn(&mut Schedule)) -> Vec<String> {
    let (old, mut table) = (shipped(old), table(reads, Purpose::Usage, &Choices::default()).unwrap());
    let mut sold = Sold::none(&old);
    sold.set_all(&sum_sold(&SHIPPED, &old, &mut table, &Default::default(), &Run::default()).unwrap())
        .unwrap();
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
fn a_pass_through_gains_gst_in_a_schedule_that_includes_it() {
    let loading = |year| {
        let ran = run(&format!("vary allgas {year} --cpi 0 --x 0 --pass-through levy:gas=1"), "");
        Schedule::parse(&ran.out).unwrap().pass_throughs[0].rate.0
    };
    assert_eq!([loading("2008-09"), loading("2011-12")], [decimal("1.1"), decimal("1")]);
}

#[test]
fn the_shares_of_many_periods_add_up_without_overflow() {
    let monthly = r#"charges = [{ label = "Gas", on = "gas", per = "month", basis = "actual", blocks = [
        { above = "0", up_to = "10", rate = "5" }, { above = "10", rate = "2" }] }]"#;
    let file = std::fs::read_to_string(data("schedules/atco-2026.toml")).unwrap();
    let schedule = Schedule::parse(&format!("{}{monthly}", file.split("charges").next().unwrap())).unwrap();
    let row = |at: i32| {
        format!("{},{},31.7\n", date("2026-01-01").add_days(at % 31), date("2026-03-01").add_days(at % 97))
    };
    let rows: String = (0..5000).map(row).collect();
    let mut reads = table(format!("from,to,gj\n{rows}"), Purpose::Usage, &Choices::default()).unwrap();
    let sold = sum_sold(&SHIPPED, &schedule, &mut reads, &request("tariff=B2"), &Run::default()).unwrap();
    // 5,000 × 31.7
    assert_eq!(sold.iter().map(|row| row.quantity.0).sum::<Decimal>(), decimal("158500"));
}

#[test]
fn envestras_demand_share_becomes_a_monthly_charge_on_mdq() {
    // 1,200,000 × 10,000 ÷ 16,000 ÷ 50,000 ÷ 12
    let claim = "pass-through envestra 2012-13 --cost 1200000 --total-tj 16000 --demand-tj 10000 --json";
    assert_says(&run(&format!("{claim} --demand-mdq 50000"), "").out, r#""per_gj_mdq_month":"1.2500""#);
    run(&format!("{claim} --demand-mdq 0"), "").asks("[--demand-mdq]");

    let month = |flags: &str| {
        let varied = Schedule::parse(&run(&format!("vary envestra 2011-12 {flags}"), "").out).unwrap();
        let request = "network=envestra tariff=D zone=brisbane mdq=40 from=2012-07-01 to=2012-07-31";
        quote_with(&with(varied), request).unwrap().ex_gst
    };
    assert_eq!((month("--pass-through levy:mdq=1.25") - month("")).to_string(), "50.00");
}

#[test]
fn a_proposal_with_other_blocks_is_tested_by_pricing_the_same_reads() {
    let folder = tempfile::tempdir().unwrap();
    let [reads, proposal] = ["reads.csv", "proposal.toml"].map(|name| folder.path().join(name));
    std::fs::write(&reads, "tariff,zone,from,to,mdq\nD,brisbane,2009-07-01,2009-07-31,125\n").unwrap();
    let mut proposed = moved("Envestra 2011-12", "2012-07-01", "2013-06-30");
    let blocks = &mut proposed.tariffs.iter_mut().find(|tariff| tariff.id == "D").unwrap().charges[0].blocks;
    blocks[1].up_to = Some(gas_tariff::value::Number(100.into()));
    blocks[2].above = blocks[1].up_to.unwrap();
    std::fs::write(&proposal, proposed.to_toml()).unwrap();
    let ran = run(
        &format!("controls envestra 2011-12 {} --reads {} --json", proposal.display(), reads.display()),
        "",
    );
    // 25 GJ move from 84.58 to 46.59: 949.75 less, of 8,981.10 + 75 × 84.58.
    assert_says(&ran.out, r#""rise_percent":"-6.1976""#);
    assert_says(&ran.out, "priced under both");
}
