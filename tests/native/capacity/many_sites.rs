//! Capacity for many sites, in 2011-12. In Allgas's DZ01 a day costs 2.1645 for each GJ of MHQ, and 0.6218
//! for each GJ of MDQ from 125 to 275.

use std::fmt::Write;

use serde_json::Value;

use super::support::*;

/// Ten days of July for each site, with the same gas in every hour. The sites' rows take turns.
fn hourly(sites: &[(&str, &str)]) -> String {
    let mut file = "site,gas_day".to_owned();
    (1..=24).for_each(|hour| write!(file, ",CONSUMPTION_HR{hour:02}").unwrap());
    for day in 1..=10 {
        for (site, mj) in sites {
            write!(file, "\n{site},2011-07-{day:02}{}", format!(",{mj}").repeat(24)).unwrap();
        }
    }
    file + "\n"
}

const LIST: &str = "site,network,tariff,zone,mdq,mhq
Mill,allgas,demand,DZ01,200,15
Kiln,envestra,D,brisbane,100,
Cafe,allgas,volume,DZ01,,
Broken,allgas,demand,DZ01,200,15
Sold,allgas,demand,DZ01,200,15
";

fn folder() -> Folder {
    let gas = hourly(&[("Mill", "6250"), ("Broken", "lots"), ("Kiln", "2500"), ("Cafe", "50")]);
    Folder::of(&[("gas.csv", &gas), ("list.csv", LIST)])
}

fn class(site: &Value, tariff: &str) -> String {
    picked(site["classes"].as_array().unwrap().iter().find(|one| one["tariff"] == tariff).unwrap(), "ex_gst")
}

#[test]
fn each_site_has_its_own_terms_and_one_bad_site_stops_no_other() {
    let answer = folder().run("capacity @gas.csv --sites @list.csv --json").json(1);
    let [mill, broken, kiln, cafe] = [0, 1, 2, 3].map(|at| &answer["sites"][at]);
    // 10 × 50 × 0.6218, and 10 × (15 - 6.875) × 2.1645.
    assert_eq!(picked(&mill["recommendation"], "mdq saving_ex_gst"), "150 310.90");
    assert_eq!(picked(&mill["mhq_options"][2], "percent mhq saving_ex_gst"), "10 6.875 175.87");
    // 10 × (0.5539 + 1.7 × 9.1118 + 8.3 × 6.6813 + 140 × 4.7342), and 10 × (15 × 2.1645 + 192.28).
    assert_eq!([class(mill, "volume"), class(mill, "demand")], ["7342.87", "2247.48"]);
    assert_says(broken["error"]["message"].as_str().unwrap(), "'lots'");
    // 40 × 84.58 × 10 / 31.
    assert_eq!(picked(&kiln["recommendation"], "mdq saving_ex_gst"), "60 1091.35");
    assert_eq!(kiln["mhq_options"], serde_json::json!([]));
    // 10 × (0.5539 + 1.2 × 9.1118), and at its own peaks 10 × (0.05 × 2.1645 + 79.51).
    assert_eq!(
        [picked(cafe, "site class"), class(cafe, "volume"), class(cafe, "demand")],
        ["Cafe volume", "114.88", "796.18"]
    );
    assert_eq!(picked(&answer, "mdq_saving_ex_gst mhq_saving_ex_gst"), "1402.25 175.87");
    assert_says(&answer["notes"].to_string(), "no gas for 1 site of the list: 'Sold'");
}

#[test]
fn a_site_has_the_same_figures_alone_and_among_others() {
    let folder = folder();
    folder.write("mill.csv", hourly(&[("Mill", "6250")]));
    let alone =
        folder.run("capacity @mill.csv --network allgas --zone DZ01 --mdq 200 --mhq 15 --json").json(0);
    let among = folder.run("capacity @gas.csv --sites @list.csv --json").json(1);
    for (name, value) in alone
        .as_object()
        .unwrap()
        .iter()
        .filter(|(name, _)| !["labels", "complete", "questions"].contains(&name.as_str()))
    {
        assert_eq!(&among["sites"][0][name], value, "{name}");
    }
    assert_eq!(folder.run("capacity @gas.csv --sites @list.csv --only mill --json").json(0), alone);
    folder.run("capacity @gas.csv --sites @list.csv --only Mil").asks("Did you mean 'Mill'?");
}

#[test]
fn the_json_has_the_labels_of_the_headline() {
    let flags = "capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15 --rates-of 2008-09 --json";
    for gas in ["date,gj\n2011-07-01,150\n", "site,date,gj\nA,2011-07-01,150\nB,2011-07-01,150\n"] {
        assert_eq!(run(flags, gas).json(0)["labels"][0], "2008-09 rates");
    }
}

#[test]
fn a_site_cannot_be_chosen_from_a_file_that_names_none() {
    run("capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15 --only x", "date,gj\n2011-07-01,150\n")
        .asks("The file does not name its sites");
}

#[test]
fn headroom_shows_its_cost_beside_that_of_an_overrun() {
    let answer = folder().run("capacity @gas.csv --sites @list.csv --headroom 50 --json").json(1);
    let at_half = |site: usize| {
        picked(
            &answer["sites"][site]["headroom"][4],
            "mdq extra_ex_gst saving_ex_gst overrun_ex_gst daily_extra_ex_gst",
        )
    };
    // 75 × 0.6218 a day, which is 25 × 0.6218 more than the bills.
    assert_eq!(at_half(0), "225 466.35 -155.45 null 46.64");
    // 30 × 84.58 × 10 / 31, against 30 × 15 for one overrun.
    assert_eq!(at_half(2), "90 818.52 272.84 450.00 81.85");
}

#[test]
fn the_table_keeps_the_two_savings_apart() {
    let folder = folder();
    insta::assert_snapshot!(folder.run("capacity @gas.csv --sites @list.csv").out);
    let csv = folder.run("capacity @gas.csv --sites @list.csv --csv").out;
    assert_eq!(column(&csv, "mdq_saving_ex_gst"), ["310.90", "", "1091.35", ""]);
}

#[test]
fn terms_come_from_columns_or_flags_when_there_is_no_list() {
    let flags = "capacity - --network allgas --mhq 15 --json";
    let file = "mirn,date,gj,Zone,MDQ\n5400000017,2011-07-01,150,DZ01,200\n,2011-07-02,150,,\n\
        5400000025,2011-07-01,150,DZ01,160\n";
    let answer = run(flags, file).json(0);
    assert_eq!(
        [0, 1].map(|at| picked(&answer["sites"][at], "site final_mdq to")),
        ["5400000017 200 2011-07-02", "5400000025 160 2011-07-01"]
    );
    let bare = "site,date,gj\nA,2011-07-01,150\nB,2011-07-01,150\n";
    assert_says(
        &run(&format!("{flags} --zone DZ01 --mdq 200"), bare).out,
        "The default MDQ is assumed for 2 sites: 'A' and 'B'.",
    );
    run(&format!("{flags} --zone DZ01"), bare).asks("A site list can give each site its own");
}

#[test]
fn a_list_that_is_unclear_stops_only_the_sites_that_it_is_unclear_about() {
    let list = "site,zone,mdq,mhq,from,negotiated\nA,DZ01,200,15,,\nA,DZ01,300,15,,\nB,DZ01,200,15,,yes\n\
        C,DZ01,big,15,,\n\
        D,DZ01,300,15,2010-07-01,\nD,DZ01,200,15,2011-07-01,\nD,DZ01,100,15,2012-07-01,\n";
    let gas = "site,date,gj\nA,2011-07-01,150\nB,2011-07-01,150\nC,2011-07-01,150\nD,2011-07-01,150\n";
    let folder = Folder::of(&[("gas.csv", gas), ("list.csv", list)]);
    let answer = folder.run("capacity @gas.csv --sites @list.csv --network allgas --json").json(1);
    insta::assert_snapshot!(
        [0, 1, 2].map(|at| picked(&answer["sites"][at]["error"], "code message")).join("\n")
    );
    assert_eq!(answer["sites"][3]["final_mdq"], "200");
}

#[test]
fn classes_are_compared_over_the_same_days_and_from_the_sites_own_tariff() {
    let file = "site,tariff,zone,mdq,mhq,date,gj\nGap,demand,DZ01,200,,2011-07-01,150\n\
        Gap,,,160,,2011-07-02,150\nGap,,,,,2011-07-03,150\nGap,,,,,2011-07-10,150\n\
        Big,volume,DZ01,,15,2011-07-01,150\n";
    let ran = run("capacity - --network allgas --mhq 15 --csv", file);
    // Ten days and one day of 734.2865.
    assert_eq!(column(&ran.out, "volume_class_ex_gst"), ["7342.87", "734.29"]);
    let notes = column(&ran.out, "note");
    assert_eq!(column(&ran.out, "mdq"), ["160", ""]);
    // 15 × 2.1645 + 145.645 + 25 × 0.6218
    assert_says(
        &notes[1],
        "The site is on Volume, but its gas use implies Demand, where it would pay $193.66 and not \
         $734.29.",
    );
    assert!(!ran.err.contains("Not used"), "{}", ran.err);
    // 0.36 + 0.008 × 23.63 on tariff R, and not 0.47 on tariff C.
    let home = "site,network,tariff,zone,date,gj\nHome,envestra,R,brisbane,2011-07-01,0.008\n";
    assert_says(&run("capacity -", home).out, "Tariff R (domestic)");
    assert_eq!(class(&run("capacity - --json", home).json(0), "R"), "0.55");
}

#[test]
fn a_lone_site_with_no_mdq_has_its_warnings_in_json() {
    let gas = "site,tariff,date,gj\nCafe,volume,2011-07-01,1\n";
    let folder = Folder::of(&[("gas.csv", gas), ("list.csv", "site,tariff\nShop,volume\n")]);
    let flags = "capacity @gas.csv --sites @list.csv --network allgas --json";
    let notes = folder.run(flags).json(0)["notes"].to_string();
    assert_says(&notes, "The site is not in the site list.");
    assert_says(&notes, "no gas for 1 site of the list: 'Shop'");
}

#[test]
fn a_month_with_no_data_shows_no_gas() {
    let gas = "date,gj\n2011-07-30,150\n2011-07-31,150\n2011-09-01,150\n2011-09-02,150\n";
    let tables = run("capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15 --csv", gas).out;
    assert_says(&tables, "July 2011,2,300,150,200,");
    assert_says(&tables, "August 2011,31,,,200,");
}

#[test]
fn an_mdq_given_for_all_goes_only_to_large_sites_that_lack_one_and_names_them() {
    let gas = "site,date,gj,mdq\nListed,2011-07-01,150,\nOwn,2011-07-01,150,200\nBare,2011-07-01,150,\n\
        Cafe,2011-07-01,1,\n";
    let folder = Folder::of(&[("gas.csv", gas), ("list.csv", "site,mdq\nListed,200\nOwn,\nBare,\nCafe,\n")]);
    let flags = "capacity @gas.csv --sites @list.csv --network allgas --zone DZ01 --mdq 200 --mhq 15";
    let answer = folder.run(&format!("{flags} --json")).json(0);
    // Three sites save 50 × 0.6218 each.
    assert_eq!([&answer["mdq_saving_ex_gst"], &answer["sites"][3]["tariff"]], ["93.27", "volume"]);
    let text = folder.run(flags).out.split_whitespace().collect::<Vec<_>>().join(" ");
    insta::assert_snapshot!(folder.run(flags).out);
    // At 165 GJ, 35 × 0.6218 is still saved, and the headroom costs 15 × 0.6218.
    assert_says(&text, "Bare 150 165 $21.76 $9.33");
    assert_says(&folder.run(&format!("{flags} --only Bare")).out, "The site has no MDQ of its own");
}

#[test]
fn a_lifted_mdq_and_a_list_that_cannot_be_used_are_pointed_out() {
    let gas = "site,date,gj\nA,2011-07-01,110\nA,2011-07-02,120\nA,2011-07-03,90\nB,2011-07-01,90\n";
    let unnamed = "date,gj\n2011-07-01,90\n";
    let folder = Folder::of(&[("gas.csv", gas), ("one.csv", unnamed), ("list.csv", "site,mdq\nA,100\n")]);
    let flags = "--sites @list.csv --network allgas --zone DZ01 --mdq 200 --mhq 15";
    let text = |file| folder.run(&format!("capacity @{file} {flags}")).out;
    assert_says(&text("gas.csv"), "Overruns raised the site's MDQ 1 time, starting from 100 GJ.");
    assert_says(&text("one.csv"), "The file does not name its site, so the site list is not used.");
}
