//! Correct rows that could be taken for wrong ones. The sites are examples.
//!
//! On Allgas's 2011-12 volume tariff a day is 0.5539, and a GJ is 9.1118 up to 1.7 a day.

use super::support::*;

const VOLUME: &str = "--network allgas --tariff volume";

fn audit(invoice: &str, evidence: &[(&str, &str)], flags: &str) -> Ran {
    let folder = Folder::of(&[&[("invoice", invoice)], evidence].concat());
    let evidence: String = evidence.iter().map(|(flag, _)| format!(" --{flag} @{flag}")).collect();
    folder.run(&format!("audit @invoice {flags}{evidence}"))
}

fn said(invoice: &str, evidence: &[(&str, &str)]) -> Vec<String> {
    verdicts(&audit(invoice, evidence, VOLUME).out)
}

fn august(site: &str, gas: impl Fn(u32) -> u32) -> String {
    (1..=31).map(|day| format!("{site},2011-08-{day:02},2011-08-{day:02},{}\n", gas(day))).collect()
}

#[test]
fn a_charge_that_needs_daily_gas_is_checked_only_with_daily_reads() {
    // The MDQ of 200 is 18,818.85 a month, and an overrun is $15 a GJ. For tariff C a day is 0.36, and its
    // gas is priced day by day.
    let invoice = "mirn,tariff,from,to,gj,mdq,MDQ charge,Overrun charge,Total ex GST\n\
        A,D,2011-08-01,2011-08-31,3210,200,18818.85,150.00,18968.85\n\
        B,D,2011-08-01,2011-08-31,3210,200,,,18968.85\n\
        C,D,2011-08-01,2011-08-31,3210,200,18900.00,150.00,19050.00\n";
    let flags = "--network envestra --zone brisbane";
    assert_eq!(
        verdicts(&audit(invoice, &[], flags).out),
        ["not checked", "not checked", "differs 81.15 OTHR"]
    );
    let days = ["A", "B", "C"].map(|site| august(site, |day| if day == 9 { 210 } else { 100 })).concat();
    let reads = format!("mirn,from,to,gj\n{days}");
    let with_reads = audit(invoice, &[("reads", &reads)], flags);
    assert_eq!(verdicts(&with_reads.out), ["agrees 0.00", "agrees 0.00", "differs 81.15 OTHR"]);

    let on_rows = "mirn,charge type,from,to,mdq,billed_ex_gst\n\
        A,MDQ,2011-08-01,2011-08-31,200,18818.85\nA,Overrun,2011-08-01,2011-08-31,200,150\n";
    let flags = format!("{flags} --tariff D");
    assert_eq!(verdicts(&audit(on_rows, &[], &flags).out), ["agrees 0.00", "not checked"]);
    assert_eq!(verdicts(&audit(on_rows, &[("reads", &reads)], &flags).out), ["agrees 0.00", "agrees 0.00"]);
}

#[test]
fn a_total_that_the_days_of_the_gas_could_explain_is_not_called_wrong() {
    let flags = "--network envestra --zone brisbane --tariff R";
    // 0.36 a day, and 23.63 for a day's first 0.0082 GJ, 16.87 for the next 0.0192 and 8.02 for the rest.
    // A GJ in ten days is 14.60 if it is even, and 11.92 if it is all on one day.
    let row = |amount| {
        verdicts(
            &audit(&format!("from,to,gj,billed_ex_gst\n1/8/2011,10/8/2011,1,{amount}\n"), &[], flags).out,
        )
    };
    assert_eq!(
        [row("13.00"), row("15.00"), row("11.00")].concat(),
        ["not checked", "differs 0.40 OTHR", "differs -3.60 OTHR"]
    );
}

#[test]
fn evidence_is_matched_on_whatever_the_files_share() {
    // It bills 20 GJ for the 10 that were used: 5.54 + 17 × 9.1118 + 3 × 6.6813, for 5.54 + 91.12.
    let invoice = "mirn,site name,meter no,from,to,gj,billed_ex_gst\n\
        5400000017,Bakery,M1,1/8/2011,10/8/2011,20,180.48\n";
    for id in
        ["mirn\n5400000017", "site\nBAKERY", "meter number\nM1", "site id\n5400000017", "site,meter\nShop,M1"]
    {
        let (header, value) = id.split_once('\n').unwrap();
        let reads = format!("{header},from,to,gj\n{value},1/8/2011,10/8/2011,10\n");
        assert_eq!(said(invoice, &[("reads", &reads)]), ["differs 83.82 QDFG"], "{id}");
    }
    let by_readings = "mirn,from,to,previous_index,current_index,heating_value,pressure_factor,\
        billed_ex_gst\n\
        A,1/8/2011,10/8/2011,0,500,40,1,180.48\n";
    assert_eq!(
        said(by_readings, &[("reads", "mirn,from,to,gj\nA,1/8/2011,10/8/2011,10\n")]),
        ["differs 83.82 QDFG"]
    );
}

#[test]
fn ambiguous_or_estimated_reads_cause_no_dispute() {
    let two = "customer,meter number,from,to,gj,billed_ex_gst\n\
        Bakery,M1,1/8/2011,10/8/2011,10,96.66\nBakery,M2,1/8/2011,10/8/2011,5,51.10\n";
    let agreeing = ["agrees 0.00", "agrees 0.00"];
    assert_eq!(said(two, &[]), agreeing);
    assert_eq!(said(two, &[("reads", "customer,from,to,gj\nBakery,1/8/2011,10/8/2011,5\n")]), agreeing);
    let one = "mirn,from,to,gj,billed_ex_gst\nA,1/8/2011,10/8/2011,10,96.66\n";
    for reads in [
        "mirn,meter number,from,to,gj\nA,M1,1/8/2011,10/8/2011,4\nA,M2,1/8/2011,10/8/2011,6\n",
        "mirn,meter number,from,to,gj\nA,Old,1/8/2011,4/8/2011,4\nA,New,5/8/2011,10/8/2011,6\n",
        "mirn,from,to,gj,read type\nA,1/8/2011,10/8/2011,4,E\n",
    ] {
        assert_eq!(said(one, &[("reads", reads)]), ["agrees 0.00"], "{reads}");
    }
    let unnamed = "customer,from,to,gj,billed_ex_gst\nBakery,1/8/2011,10/8/2011,10,96.66\n\
        Bakery,3/8/2011,12/8/2011,5,51.10\n";
    assert_eq!(said(unnamed, &[]), ["agrees 0.00", "not checked"]);
}

#[test]
fn a_correction_in_a_later_file_of_reads_replaces_the_read() {
    let header = "NMI,Previous_Read_Date,Current_Read_Date,Consumed_Energy,Adjustment_Reason_Code";
    let folder = Folder::of(&[
        ("invoice", "mirn,from,to,gj,billed_ex_gst\nA,1/8/2011,10/8/2011,10,96.66\n"),
        ("first", &format!("{header}\nA,2011-07-31,2011-08-11,4000,NC\n")),
        ("second", &format!("{header}\nA,2011-07-31,2011-08-10,10000,UR\n")),
    ]);
    let ran = folder.run(&format!("audit @second @invoice @first {VOLUME}"));
    assert_eq!(
        [column(&ran.out, "status"), column(&ran.out, "checked_against")].concat(),
        ["agrees", "own reads"]
    );
}

#[test]
fn a_service_does_not_overlap_haulage() {
    for header in ["charge type", "description"] {
        let invoice = format!(
            "mirn,{header},from,to,gj,billed_ex_gst\nA,Meter test,3/8/2011,3/8/2011,0,80\n\
             A,Special meter read,4/8/2011,4/8/2011,,18.96\nA,Haulage,1/8/2011,10/8/2011,10,96.66\n"
        );
        assert_eq!(said(&invoice, &[]), ["not checked", "agrees 0.00", "agrees 0.00"]);
    }
    let unnamed = "mirn,from,to,gj,billed_ex_gst\nA,3/8/2011,3/8/2011,,80\nA,1/8/2011,10/8/2011,10,96.66\n";
    assert_eq!(said(unnamed, &[]), ["not checked", "agrees 0.00"]);
    let jobs = "mirn,service,service date,work order,billed_ex_gst\n\
        A,special read,4/8/2011,W1,18.96\nA,special read,4/8/2011,W2,18.96\n\
        A,special read,4/8/2011,W2,18.96\n";
    assert_eq!(said(jobs, &[]), ["agrees 0.00", "agrees 0.00", "differs 18.96 DUPL"]);
}

#[test]
fn rows_for_one_period_are_checked_together() {
    for rows in [
        ["Fixed,0,5.54", "Usage,20,174.94"].as_slice(),
        &["Supply,,5.54", "Usage,17,154.90", "Usage,3,20.04"],
        &["Base,20,5.54", "Block 1,20,154.90", "Block 2,20,20.04"],
        &[",20,5.54", ",20,174.94"],
    ] {
        let text: String = rows.iter().map(|row| format!("A,1/8/2011,10/8/2011,{row}\n")).collect();
        let invoice = format!("mirn,from,to,charge type,gj,billed_ex_gst\n{text}");
        assert_eq!(said(&invoice, &[]), vec!["agrees 0.00"; rows.len()], "{rows:?}");
    }
}

#[test]
fn either_read_day_convention_agrees_and_is_reported() {
    // The MDQ rises on the 21st, and a day of DZ01 is 145.645 + 0.6218 for each GJ over 125 + 2.1645 an MHQ.
    let sites =
        "mirn,tariff,zone,mdq,mhq,from\nA,demand,DZ01,200,0,1/7/2011\nA,demand,DZ01,225,0,21/8/2011\n";
    let row = |amount, flags| {
        let invoice = format!(
            "mirn,previous_read_date,current_read_date,billed_ex_gst\nA,20/8/2011,21/8/2011,{amount}\n"
        );
        audit(&invoice, &[("sites", sites)], &format!("--network allgas {flags}"))
    };
    for (amount, day) in [("192.28", "previous"), ("207.83", "current")] {
        let ran = row(amount, "");
        assert_eq!(verdicts(&ran.out), ["agrees 0.00"]);
        assert_says(&ran.err, &format!("charges the {day} read's day on 1 row"));
    }
    assert_eq!(column(&row("207.83", "--read-day previous").out, "status"), ["differs"]);
    assert_eq!(verdicts(&row("210", "").out), ["differs 2.17 OTHR"]);
}

#[test]
fn a_day_that_ends_one_row_and_starts_the_next_is_disputed_only_if_it_is_charged_twice() {
    let rows = |amount| {
        format!(
            "mirn,from,to,gj,billed_ex_gst\nA,1/8/2011,11/8/2011,0,{amount}\n\
             A,11/8/2011,21/8/2011,0,{amount}\n"
        )
    };
    assert_eq!(said(&rows("5.54"), &[]), ["differs -0.55 BDDF", "differs -0.55 BDDF"]);
    assert_eq!(said(&rows("6.09"), &[]), ["agrees 0.00", "differs 0.55 BPDF"]);
}

#[test]
fn an_estimate_disputes_nothing() {
    let ran = audit(
        "mirn,from,to,gj,billed_ex_gst\nA,1/8/2020,10/8/2020,10,500\n",
        &[],
        &format!("{VOLUME} --estimate"),
    );
    assert_eq!(verdicts(&ran.out), ["not checked"]);
    assert_says(&ran.out, "uses estimated rates");
}

#[test]
fn footers_are_not_charges_and_wrong_gst_is_found() {
    let invoice = "mirn,from,to,gj,Amount ex GST,GST,Total inc GST\n\
        A,1/8/2011,10/8/2011,10,96.66,19.67,106.33\n\
        GST (10%),,,,9.67\nTotal inc GST,,,,106.33\nAmount due,,,,106.33\n";
    let ran = audit(invoice, &[], VOLUME);
    assert_eq!(verdicts(&ran.out), ["differs 0.00 OTHR"]);
    assert_says(&ran.out, "on this total it is $9.67");
    assert_says(&ran.err, "Billed $96.66 ex GST");
}

#[test]
fn interest_runs_from_the_14th_day_under_each_networks_terms() {
    // The 14th day is a Sunday. 36,500 at 12% for 30 days, and its overcharge of 36,493.91 for 60.
    let invoice = "mirn,network,tariff,zone,from,to,gj,billed_inc_gst\n\
        A,envestra,R,brisbane,1/8/2011,10/8/2011,0,500\nB,allgas,volume,,1/8/2011,10/8/2011,0,36500\n";
    let flags = "--invoice-date 2011-10-09 --paid 2011-11-22 --repaid 2011-12-22 --interest-rate 10";
    let summary = audit(invoice, &[], flags).err;
    assert_says(&summary, "Pay in full by 21 October 2011");
    assert_says(&summary, "Interest if paid late $360.00 on $36,500.00");
    assert_says(&summary, "Interest on the overcharge $719.88 on $36,493.91");
    assert_says(&summary, "no deadlines are shown");
}

#[test]
fn charges_for_sites_that_are_not_ours_and_reads_with_no_charge_are_found() {
    let row = |mirn| format!("{mirn},1/8/2011,10/8/2011,0,5.54\n");
    let invoice = format!("mirn,from,to,gj,billed_ex_gst\n{}", ["A", "B", "C", "D"].map(row).concat());
    let sites = "mirn,to\nA,\nB,31/7/2011\nC,5/8/2011\nE,\nF,31/7/2011\n";
    let reads = "mirn,from,to,gj\nA,1/8/2011,10/8/2011,0\nA,1/6/2011,31/7/2011,9\nE,1/8/2011,10/8/2011,10\n\
        F,1/8/2011,10/8/2011,10\n";
    let folder = Folder::of(&[("invoice", &invoice), ("sites", sites), ("reads", reads)]);
    let ran = folder.run(&format!("audit @invoice @sites @reads {VOLUME} --unbilled @out"));
    assert_eq!(verdicts(&ran.out), ["agrees 0.00", "differs 5.54 LRTB", "differs 2.77 LRTD", "agrees 0.00"]);
    assert_says(&ran.err, "Not in the site list $5.54 ex GST on 1 row");
    assert_says(&ran.err, "To accrue $96.66 ex GST for 1 period");
    assert_eq!(folder.read("out").lines().skip(1).collect::<Vec<_>>(), ["E,2011-08-01,2011-08-10,10,96.66,"]);
    let whole = folder.run(&format!("audit @invoice @sites {VOLUME} --all-sites"));
    assert_eq!(verdicts(&whole.out)[3], "differs 5.54 NNMI");
}

#[test]
fn a_read_that_an_invoice_only_credits_is_still_accrued() {
    // Ten days and 10 GJ are 5.539 + 91.118.
    let reads = "mirn,from,to,gj\nA,1/8/2011,10/8/2011,0\nE,1/8/2011,10/8/2011,10\n";
    for credit in ["N,-96.66", "C,96.66", "N,0"] {
        let invoice = format!(
            "mirn,from,to,gj,adjustment,billed_ex_gst\nA,1/8/2011,10/8/2011,0,N,5.54\n\
            E,1/8/2011,10/8/2011,10,{credit}\n"
        );
        let ran = audit(&invoice, &[("reads", reads)], VOLUME);
        assert_says(&ran.err, "To accrue $96.66 ex GST for 1 period");
    }
}

#[test]
fn an_amount_that_is_not_known_is_not_given_as_a_figure() {
    let head = "mirn,tariff,from,to,gj,billed_ex_gst\nA,volume,1/8/2011,10/8/2011,0,5.54\n";
    let credit = format!("{head}B,volume,1/7/2011,10/7/2011,,-50\n");
    let reads = "mirn,from,to,gj\nA,1/8/2011,10/8/2011,0\nE,1/8/2011,10/8/2011,10\n";
    let folder = Folder::of(&[("invoice", head), ("credit", &credit), ("reads", reads)]);
    let summary =
        |files| folder.run(&format!("audit {files} --network allgas --invoice-date 2011-09-05")).err;
    let unpriced = summary("@invoice @reads");
    assert_says(&unpriced, "To accrue An unknown amount for 1 period");
    assert_says(&unpriced, "must provide credit support");
    assert!(!summary("@credit").contains("Credit support"));
}

#[test]
fn the_least_overrun_is_not_taken_for_the_right_one() {
    // An MDQ of 100 is 13,210.10, and 6,200 GJ proves 3,100 × 15 = 46,500 of overrun. There may be more,
    // or it may be billed on another row.
    let invoice = "mirn,from,to,gj,billed_ex_gst\nA,1/7/2011,31/7/2011,6200,13210.10\n\
        B,1/7/2011,31/7/2011,6200,59710.10\nC,1/7/2011,31/7/2011,6200,61210.10\n";
    let ran = audit(invoice, &[], "--network envestra --zone brisbane --tariff D --mdq 100");
    assert_eq!(verdicts(&ran.out), ["agrees 0.00", "not checked", "not checked"]);
}

#[test]
fn a_site_lists_network_decides_the_default_read_day() {
    // 92/365 × 177.04 + 4 × 6.13. ATCO has no rates for 1 January 2027.
    let invoice = "mirn,previous_read_date,current_read_date,gj,billed_ex_gst\n\
        A,2026-10-01,2027-01-01,4,69.14\nB,2026-10-01,2027-01-01,4,99.14\n";
    let ran = audit(invoice, &[("sites", "mirn,network,tariff\nA,atco,B3\nB,atco,B3\n")], "");
    assert_eq!(column(&ran.out, "status"), ["agrees", "differs"]);
}
