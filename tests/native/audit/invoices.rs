//! Each row's verdict, from the invoice and the retailer's own records.

use gas_tariff_audit::{Audit, InvoiceDates};
use gas_tariff_bills::output::Rows;
use gas_tariff_model::subject::Field;
use gas_tariff_table::{Choices, Purpose, Run};

use super::support::*;

#[test]
fn the_market_invoice_gives_its_stated_result() {
    let ran = run("audit files/market-invoice.csv --network allgas", "");
    assert_eq!(ran.status, 1);
    assert_eq!(
        verdicts(&ran.out),
        ["agrees 0.00", "differs 0.56 BDDF", "differs 353.15 RDFG", "differs 130.12 DUPL"]
    );
    insta::assert_snapshot!(ran.report);
}

#[test]
fn an_invoice_is_checked_against_the_retailers_own_records() {
    let folder = tempfile::tempdir().unwrap();
    let dispute = folder.path().join("dispute.csv");
    let flags = format!(
        "--network allgas --sites audit/sites.csv --reads audit/reads.csv \
         --earlier audit/earlier.csv --dispute {}",
        dispute.display()
    );
    let ran = run(&format!("audit audit/invoice.csv {flags}"), "");
    let expected = [
        "agrees 0.00",          // 31 × (145.645 + 75 × 0.6218 + 15 × 2.1645) = 6,967.17
        "differs 1844.28 NDFG", // DZ03's 31 × 287.333 for DZ02's 31 × 227.84
        "agrees 0.00",          // a special read, 18.96
        "differs 3.63 RDFG",    // 2014-15's 55.70 for 52.07
        "netted off 0.00", // cancels the earlier invoice's T1, not this one's, though its sign is positive
        "agrees 0.00",     // the re-bill: 30 × (0.5539 + 9.1118) = 289.97
        "agrees 0.00",     // the MDQ rises on the 21st: 20 × 145.245 + 11 × 162.881 = 4,696.59
        "not checked",     // negotiated
        "differs 29.00 OTHR", // 289.97 with GST
        "agrees 0.00",
        "differs 2.77 BPDF",  // 5 days of the row above, at 0.5539
        "differs 91.12 QDFG", // 10 GJ more than the reads, at 9.1118
        "differs -9.97 OTHR",
        "not a charge",
    ];
    assert_eq!(verdicts(&ran.out), expected);
    insta::assert_snapshot!("causes", column(&ran.out, "cause").join("\n"));
    assert_eq!(column(&ran.out, "billed_ex_gst")[4], "-400.00");
    assert_eq!(
        [0, 9, 11].map(|row| column(&ran.out, "checked_against")[row].clone()),
        ["site list", "invoice's own figures", "own reads"]
    );
    assert_says(&ran.err, "Overcharged $1,970.80 ex GST");
    assert_says(&ran.err, "Undercharged $9.97 ex GST");
    insta::assert_snapshot!("report", ran.report);

    let dispute = std::fs::read_to_string(dispute).unwrap();
    assert_eq!(column(&dispute, "Transaction_ID"), ["T2", "T4", "T9", "T11", "T12"]);
    assert_says(&dispute, "INV2,T2,2011-09-07,8907.32,9798.05,890.73,NDFG,");
    assert_says(&dispute, "Overcharged by $1,844.28 ex GST.");
}

#[test]
fn a_row_that_cannot_be_priced_never_agrees() {
    let ran = run("audit audit/invoice.csv --network allgas", "");
    let (verdicts, notes) = (verdicts(&ran.out), column(&ran.out, "note"));
    assert_eq!([&verdicts[0], &verdicts[4]], ["not checked", "not checked"]);
    assert_says(&notes[0], "Choose a zone");
    assert_says(&notes[4], "Add the earlier invoice");
}

#[test]
fn a_second_cancellation_outweighs_a_second_rebill() {
    let rows = ["T1,,N,400.00", "T2,T1,C,-400.00", "T3,T1,R,289.97", "T4,T1,C,-400.00", "T5,T3,R,289.97"];
    let text: String =
        rows.iter().map(|row| format!("5400000017,2011-07-01,2011-07-30,30,{row}\n")).collect();
    let ran = run(
        "audit - --network allgas --tariff volume",
        format!(
            "mirn,from,to,gj,transaction_id,old_transaction_id,adjustment_indicator,billed_ex_gst\n{text}"
        ),
    );
    assert_eq!(
        verdicts(&ran.out),
        ["netted off 0.00", "netted off 0.00", "netted off 0.00", "not checked", "agrees 0.00"]
    );
}

#[test]
fn the_tolerance_is_what_rounding_explains_unless_it_is_set() {
    let audit = |header: &str, billed: &str, flags: &str| {
        let ran = run(
            &format!("audit - --network allgas --tariff volume {flags}"),
            format!("from,to,gj,{header}\n2011-07-01,2011-07-30,30,{billed}\n"),
        );
        (ran.status, column(&ran.out, "status").remove(0))
    };
    assert_eq!(audit("billed_ex_gst", "289.98", ""), (0, "agrees".into()));
    assert_eq!(audit("billed_ex_gst", "289.99", ""), (1, "differs".into()));
    assert_eq!(audit("billed_ex_gst", "289.98", "--tolerance 0").0, 1);
    assert_eq!(audit("billed_ex_gst", "290.97", "--tolerance 1").0, 0);
    assert_eq!(audit("Amount (inc GST)", "$318.97", "").0, 0);
    assert_eq!(audit("Amount,GST,Total", "289.97,28.99,318.96", "").0, 0);
    assert_eq!(audit("Amount,GST", "289.97,58.00", "").0, 1);
}

/// Rows of 30 GJ in 30 days, which cost 30 × 0.5539 = 16.62 and 30 × 9.1118 = 273.35.
fn audit_july(header: &str, rows: &[&str]) -> String {
    let rows: String =
        rows.iter().map(|row| format!("5400000017,2011-07-01,2011-07-30,30,{row}\n")).collect();
    run("audit - --network allgas --tariff volume", format!("mirn,from,to,gj,{header}\n{rows}")).out
}

#[test]
fn a_credit_that_names_no_transaction_cancels_the_charge_for_its_period() {
    let netted = ["netted off 0.00", "netted off 0.00", "agrees 0.00"];
    assert_eq!(verdicts(&audit_july("billed_ex_gst,adjustment", &["400,N", "400,C", "289.97,R"])), netted);
    for credit in ["-400", "(400.00)", "400.00 CR", "400.00-", "A$-400"] {
        assert_eq!(
            verdicts(&audit_july("billed_ex_gst", &["AUD 400", credit, "289.97"])),
            netted,
            "{credit}"
        );
    }
    // Until it is billed again, the period is billed less than it should be.
    let short = |rows: &[&str]| verdicts(&audit_july("billed_ex_gst,adjustment", rows));
    assert_eq!(short(&["400,N", "-390,C"]), ["agrees 0.00", "not checked"]);
    assert_eq!(
        short(&["400,N", "-390,C", "289.97,R"]),
        ["netted off 0.00", "differs 10.00 OTHR", "agrees 0.00"]
    );
    let out = audit_july("billed_ex_gst", &["289.97", "-50"]);
    assert_eq!(verdicts(&out), ["agrees 0.00", "not checked"]);
    assert_says(&column(&out, "note")[1], "leaves its days billed too little");
}

#[test]
fn charges_on_rows_of_their_own_are_not_duplicates() {
    let header = "Charge type,billed_ex_gst";
    assert_eq!(
        verdicts(&audit_july(header, &["Fixed,16.62", "Gas,273.35", "Gas,273.35"])),
        ["agrees 0.00", "agrees 0.00", "differs 273.35 DUPL"]
    );
    assert_eq!(
        verdicts(&audit_july(header, &["Fixed,16.62", "Gas,280.00"])),
        ["agrees 0.00", "differs 6.65 RDFG"]
    );
    let out = audit_july(header, &["Fixed,17.00", "Gas,280.00"]);
    assert_eq!(verdicts(&out), ["differs 0.38 FCDF", "differs 6.65 RDFG"]);
    assert_says(&column(&out, "cause")[1], "add up to $297.00 ex GST, and should be $289.97");
}

#[test]
fn a_bad_row_of_evidence_names_its_file_and_stops_only_its_own_site() {
    let folder = tempfile::tempdir().unwrap();
    let invoice =
        "mirn,from,to,gj,billed_ex_gst\nA,2011-07-01,2011-07-10,0,5.54\nB,2011-07-01,2011-07-10,0,5.54\n";
    for (flag, text) in [
        ("sites", "mirn,tariff,mdq\nA,volume,\nB,volume,lots\nC,volume,lots\n"),
        ("sites", "mirn,tariff\nA,volume\nB,volume\nB,demand\nC,volume\nC,demand\n"),
        (
            "reads",
            "mirn,from,to,gj\nA,2011-07-01,2011-07-10,0\nB,2011-07-01,2011-07-10,x\nC,2011-07-01,soon,1\n",
        ),
    ] {
        let path = folder.path().join("ours.csv");
        std::fs::write(&path, text).unwrap();
        let ran =
            run(&format!("audit - --network allgas --tariff volume --{flag} {}", path.display()), invoice);
        assert_eq!(verdicts(&ran.out), ["agrees 0.00", "not checked"], "{text}");
        assert_says(&column(&ran.out, "note")[1], "ours.csv is fixed. Row");
        assert_says(&ran.err, "ours.csv, the rows of 2 sites cannot be used");
    }
}

#[test]
fn an_audit_sums_its_overcharges_and_says_how_each_row_was_priced() {
    let sites = "mirn,tariff,zone,mdq,mhq,from\n5400000017,volume,,,,\n\
                 5400000025,demand,DZ01,200,15,2011-07-01\n5400000025,demand,DZ01,240,15,2011-07-21\n";
    let reads = "mirn,from,to,gj\n5400000017,2011-07-01,2011-09-30,250\n";
    let earlier = "mirn,from,to,gj,billed_ex_gst\n5400000017,2012-01-01,2012-01-10,0,5.54\n\
                   5400000033,2012-01-01,2012-01-10,0,5.54\n";
    // Row 2 bills 10 GJ too many: 2,101.414 + 10 × 6.6813 = 2,168.227.
    // Row 3 is right: 31 × 224.7475 + 11 × 40 × 0.6218 = 7,240.7645. Row 4 was billed before.
    let invoice = "mirn,from,to,gj,billed_ex_gst\n5400000017,2011-07-01,2011-09-30,260,2168.23\n\
                   5400000025,2011-07-01,2011-07-31,,7240.76\n5400000017,2012-01-01,2012-01-10,0,5.54\n";

    let run = Run::default();
    let mut audit = Audit::new(request("network=allgas"), None, None);
    audit.dates = InvoiceDates::parse("2012-02-01", "", "", "", "").unwrap();
    for (text, purpose) in [(sites, Purpose::Sites), (reads, Purpose::Usage), (earlier, Purpose::Invoice)] {
        audit
            .add(
                &SHIPPED,
                purpose,
                "ours".into(),
                &mut table(text, purpose, &Choices::default()).unwrap(),
                &run,
            )
            .unwrap();
    }
    let mut invoice = table(invoice, Purpose::Invoice, &Choices::default()).unwrap();
    let audited = audit.run(&SHIPPED, &mut invoice, &run, &mut Rows::Discard, &mut |_| Ok(()), None).unwrap();
    assert!(!audited.is_clean());

    let report = audited.document(&SHIPPED);
    // 66.82 + 5.54, and GST of 6.68 + 0.55.
    assert_eq!(fact(section(&report, "Audit"), "Overcharged"), "$72.36 ex GST ($79.59 inc GST) on 2 rows");
    assert_eq!(rows(section(&report, "Causes")).len(), 2);
    assert_eq!(fact(report.sections.last().unwrap(), "Pay in full by"), "15 February 2012");

    let mut priced_as = Vec::new();
    let visited = invoice.for_each_row(&run, |row| {
        let requests = audit.requests(&SHIPPED, row)?;
        let shown = [Field::From, Field::Gj, Field::Mdq];
        priced_as.extend(requests.iter().map(|fields| shown.map(|field| fields.get(field)).join("|")));
        Ok(())
    });
    visited.unwrap();
    assert_eq!(priced_as, ["2011-07-01|250|", "2011-07-01||200", "2011-07-21||240", "2012-01-01|0|"]);
}
