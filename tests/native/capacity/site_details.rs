//! A column for each site, a site's details beside its gas, and an MDQ or MHQ that changes.
//!
//! In DZ01 with an MHQ of 15, a day of 2011-12 costs 224.7475 at an MDQ of 200. A GJ of MDQ costs 0.6218
//! from 125 to 275, and a GJ of MHQ 2.1645.

use gas_tariff_model::value::Date;
use serde_json::Value;

use super::support::*;

const ZONE: &str = "--network allgas --zone DZ01";

fn ten_days(header: &str, row: impl Fn(Date) -> String) -> String {
    file_of(header, "2011-07-01", "2011-07-10", row)
}

fn each(list: &Value, names: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|one| picked(one, names)).collect()
}

#[test]
fn a_column_for_each_site_takes_flags_a_list_and_a_choice_of_site() {
    let gas = ten_days("Date,Plant 0 (GJ),Plant_1_MJ", |day| format!("{day},150,180000"));
    let list = "site,zone,mdq,mhq\nplant 0,DZ01,160,15\nPlant_1,DZ01,190,15\n";
    let folder = Folder::of(&[("gas.csv", &gas), ("list.csv", list)]);
    let run = |flags: &str| folder.run(&format!("capacity @gas.csv --json {ZONE} {flags}")).json(0);
    let all = run("--mdq 200 --mhq 15");
    assert_eq!(each(&all["sites"], "site final_mdq"), ["Plant 0 200", "Plant_1 200"]);
    // 10 × (50 + 20) × 0.6218, and 10 × (10 + 10) × 0.6218.
    assert_eq!(all["mdq_saving_ex_gst"], "435.26");
    assert_eq!(run("--sites @list.csv")["mdq_saving_ex_gst"], "124.36");
    assert_eq!(run("--sites @list.csv --only plant_1")["recommendation"]["mdq"], "180");
}

#[test]
fn a_column_for_each_site_may_have_hours_or_reads() {
    let hours = |day| Vec::from_iter((0..24).map(|hour| format!("{day} {hour}:00,5,6"))).join("\n");
    for (file, gas) in [
        // Nine whole gas days.
        (ten_days("Timestamp,Mill (GJ),Kiln (GJ)", hours), ["1080", "1296"]),
        ("From,To,Mill (GJ),Kiln (GJ)\n2011-07-01,2011-07-31,3000,4000\n".into(), ["3000", "4000"]),
    ] {
        let all = run(&format!("capacity - --json {ZONE} --mdq 200 --mhq 15"), file).json(0);
        assert_eq!([0, 1].map(|at| picked(&all["sites"][at]["months"][0], "gj")), gas);
    }
}

#[test]
fn details_beside_the_gas_have_a_site_lists_headers_and_overrule_flags() {
    let header = "Date,Usage (GJ),Distributor,Pricing zone,Contract MDQ (MJ),Agreed MHQ";
    let file = ten_days(header, |day| format!("{day},150,Allgas,DZ01,200000,15"));
    assert_eq!(run("capacity - --json", &*file).json(0)["total"]["ex_gst"], "2247.48");
    let overruled = run("capacity - --json --network envestra --mdq 300", file).json(0);
    assert_eq!(overruled["total"]["ex_gst"], "2247.48");
    assert_says(&overruled["notes"].to_string(), "own MDQ of 200 GJ is used, and not the default of 300 GJ");
}

#[test]
fn a_new_mdq_and_mhq_apply_from_their_day_whatever_states_them() {
    let row = |day: Date| format!("A,{day},150,{}", if day.day() < 5 { "200,15" } else { "160,10" });
    let beside = ten_days("site,date,gj,mdq,mhq", row);
    let mut newest_first = Vec::from_iter(beside.lines());
    newest_first[1..].reverse();
    let folder = Folder::of(&[
        ("beside.csv", &beside),
        ("reversed.csv", &newest_first.join("\n")),
        ("gas.csv", &ten_days("site,date,gj", |day| format!("A,{day},150"))),
        ("list.csv", "site,from,mdq,mhq\nA,2011-07-05,160,10\nA,2010-01-01,200,15\n"),
        ("for-a-time.csv", "site,from,to,mdq,mhq\nA,,,160,10\nA,2011-06-01,2011-07-04,200,15\n"),
    ]);
    for files in
        ["@beside.csv", "@reversed.csv", "@gas.csv --sites @list.csv", "@gas.csv --sites @for-a-time.csv"]
    {
        let result = folder.run(&format!("capacity {files} {ZONE} --json")).json(0);
        assert_eq!(each(&result["mdq_changes"], "from mdq"), ["2011-07-01 200", "2011-07-05 160"], "{files}");
        // 10 × 224.7475 - 6 × (40 × 0.6218 + 5 × 2.1645), and (4 × 50 + 6 × 10) × 0.6218.
        assert_eq!(picked(&result["total"], "ex_gst"), "2033.31");
        assert_eq!(picked(&result["recommendation"], "mdq saving_ex_gst"), "150 161.67");
    }
    folder.write("other.csv", "site,mdq\nA,160\n");
    folder.run(&format!("capacity @beside.csv --sites @other.csv {ZONE}")).asks("at another figure");
}

#[test]
fn overruns_of_a_new_mdq_raise_it_and_the_next_year_resets_it() {
    let file = file_of("date,gj,mdq", "2011-07-01", "2012-07-02", |day| {
        let gas = if [date("2011-09-10"), date("2011-09-20")].contains(&day) { 170 } else { 150 };
        let stated = [("2011-07-01", "200"), ("2011-09-01", "160"), ("2012-01-01", "250")];
        format!("{day},{gas},{}", stated.iter().find(|one| date(one.0) == day).map_or("", |one| one.1))
    });
    let result = run(&format!("capacity - {ZONE} --mhq 15 --rates-of 2011-12 --json"), file).json(0);
    assert_eq!(
        each(&result["mdq_changes"], "from mdq"),
        ["2011-07-01 200", "2011-09-01 160", "2011-09-21 170", "2012-01-01 250", "2012-07-01 170"]
    );
    // The 102 days from 21 September to 31 December, at 10 × 0.6218.
    assert_eq!(each(&result["overruns"], "cost_ex_gst"), ["0.00", "634.24"]);
}

#[test]
fn an_mdq_beside_a_read_holds_for_all_its_days() {
    let file = "Date,GJ,MDQ\n31/7/2011,3100,200\n31/8/2011,3100,160\n";
    let result = run(&format!("capacity - {ZONE} --mhq 15 --json"), file).json(0);
    assert_eq!(each(&result["mdq_changes"], "from mdq"), ["2011-07-01 200", "2011-08-01 160"]);
}

#[test]
fn an_mdq_that_changes_before_the_first_gas_is_the_one_at_the_start() {
    let file = "date,gj,mdq\n2011-07-01,,200\n2011-07-02,,160\n2011-07-03,150,\n";
    let result = run(&format!("capacity - {ZONE} --mhq 15 --accept-gaps --json"), file).json(0);
    assert_eq!(each(&result["mdq_changes"], "from mdq"), ["2011-07-03 160"]);
}

#[test]
fn an_mhq_that_changes_daily_may_be_the_meters_own() {
    let file = ten_days("date,gj,mhq", |day| format!("{day},150,7.{}", day.day() - 1));
    let flags = format!("capacity - {ZONE} --mdq 200 --mhq 15");
    run(&flags, &*file).asks("is it the site's agreed MHQ?");
    assert_eq!(run(&format!("{flags} --column mhq=ignore --json"), &*file).json(0)["final_mhq"], "15");
    assert_eq!(run(&format!("{flags} --column mhq=mhq --json"), &*file).json(0)["final_mhq"], "7.9");
}

#[test]
fn a_change_of_zone_withholds_only_that_site_and_the_table_has_overruns() {
    let file = ten_days("site,date,gj,zone", |day| {
        let (zone, gas) = if day.day() < 9 { ("brisbane", 90) } else { ("riverview", 110) };
        format!("Moved,{day},90,{zone}\nKiln,{day},{gas},brisbane")
    });
    let ran = run("capacity - --network envestra --mdq 100 --csv", file);
    assert_eq!((ran.status, &*column(&ran.out, "charges_ex_gst")[0]), (1, ""));
    assert_says(&column(&ran.out, "note")[0], "zone changes from 'brisbane' to 'riverview' on 9 July 2011");
    // 2 × 10 GJ at $15.
    assert_eq!(
        [column(&ran.out, "overruns"), column(&ran.out, "overrun_cost_ex_gst")],
        [["", "2"], ["", "300.00"]]
    );
}
