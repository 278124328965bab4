//! What cannot be proved is never disputed, and what was not read is never passed.

use super::support::*;

const VOLUME: &str = "--network allgas --tariff volume";

/// Audits some of the files in `audit/traps`, and gives the lines that are disputed too.
fn trap(folder: &Folder, files: &str) -> (Ran, Vec<String>) {
    let path = |word: &str| if word.contains('.') { format!("audit/traps/{word}") } else { word.into() };
    let files = Vec::from_iter(files.split(' ').map(path)).join(" ");
    let network = if files.contains("--network") { "" } else { VOLUME };
    let ran = folder.run(&format!("audit {files} {network} --dispute @d"));
    (ran, column(&folder.read("d"), "Transaction_ID"))
}

#[test]
fn right_lines_are_not_disputed() {
    for (files, billed) in [
        ("negative-gas.csv", "$612.95"),
        ("credit-column.csv", "$581.05"),
        ("total-with-gst.csv", "$1,528.06"),
        ("service-name.csv", "$524.83"),
        ("top-up.csv --earlier top-up-earlier.csv --reads top-up-reads.csv", "$133.63"),
        ("invoice-right.csv empty-message.xml", "$671.06"),
        ("invoice-right.csv --earlier empty-message.xml", "$671.06"),
    ] {
        let (ran, disputed) = trap(&Folder::of(&[]), files);
        assert_eq!((ran.status, disputed.len()), (0, 0), "{files}: {}", ran.out);
        assert_says(&ran.err, &format!("Billed {billed} ex GST"));
        assert_eq!(ran.err.contains("is a message with no rows"), files.contains("empty"));
    }
}

#[test]
fn doubtful_lines_are_not_checked() {
    for (files, verdict, why) in [
        ("invoice-right.csv --sites sites-na.csv --all-sites", "not checked", "Row 2, column 'MIRN'"),
        ("proposed-rates.csv", "not checked 33.10", "only proposed"),
        ("invoice.csv --rates-of 2008-09", "not checked", "another year's rates"),
        ("yearly-block.csv --network atco", "not checked", "yearly block"),
    ] {
        let (ran, disputed) = trap(&Folder::of(&[]), files);
        assert_eq!((ran.status, disputed.len()), (1, 0), "{files}");
        assert!(verdicts(&ran.out)[0].starts_with(verdict), "{files}: {}", ran.out);
        assert_says(&column(&ran.out, "note")[0], why);
    }
}

#[test]
fn the_register_holds_the_balance() {
    for (months, open, line) in [
        (["short-credit.csv"].as_slice(), "50.00", "D2"),
        (&["november.csv", "december-rebill.csv"], "140.12", "T9"),
        (&["december-rebill.csv", "november.csv"], "140.12", "T9"),
        (&["invoice.csv", "invoice-resaved.csv"], "100.00", "0000451"),
        (&["invoice-pasted-twice.csv"], "100.00", "0000451"),
        (&["invoice-pasted-twice.csv", "invoice.csv"], "100.00", "0000451"),
    ] {
        let folder = Folder::of(&[]);
        let audits =
            Vec::from_iter(months.iter().map(|month| trap(&folder, &format!("{month} --register @r"))));
        let (last, disputed) = &audits[months.len() - 1];
        assert_eq!((last.status, &disputed[..]), (1, &[line.to_owned()][..]), "{months:?}");
        assert_eq!(folder.run("disputes @r --json").json(0)["open_ex_gst"], open, "{months:?}");
    }
}

/// The verdicts on rows of one site. Ten days and 10 GJ are 96.66, and 106.33 with GST.
fn said(header: &str, rows: &[&str]) -> Vec<String> {
    let rows = String::from_iter(rows.iter().map(|row| format!("5400000017,1/8/2011,10/8/2011,{row}\n")));
    verdicts(&run(&format!("audit - {VOLUME}"), format!("mirn,from,to,gj,{header}\n{rows}")).out)
}

#[test]
fn an_amount_whose_gst_basis_is_unknown_can_only_agree() {
    for header in ["Total", "Amount", "Usage charge"] {
        let verdicts = ["10,96.66", "10,106.33", "10,500"].map(|row| said(header, &[row])).concat();
        assert_eq!(verdicts, ["agrees 0.00", "not checked", "not checked"], "{header}");
        assert_eq!(said(header, &["10,96.66"; 2]), ["agrees 0.00", "not checked"]);
    }
    assert_eq!(said("Total,GST", &["10,110,10"]), ["differs 3.34 OTHR"]);
    assert_eq!(said("Total,GST", &["10,100,10"]), ["differs 3.34 OTHR"]);
    assert_eq!(said("Total,GST", &["10,100,0"]), ["not checked"]);
}

#[test]
fn a_line_whose_kind_is_not_understood_stops_the_disputes_of_its_days() {
    for (header, mark) in [
        ("Adjustment", "X"),
        ("Notes", "Reversed by phone"),
        ("Credit?", "Y"),
        ("Description", "Credit card fee"),
    ] {
        let rows = ["10,106.66,", &format!("10,106.66,{mark}"), "10,96.66,"];
        let verdicts = said(&format!("billed_ex_gst,{header}"), &rows);
        assert!(verdicts.iter().all(|verdict| !verdict.starts_with("differs")), "{header}: {verdicts:?}");
        assert_eq!(verdicts[1], "not checked");
    }
    // A charge that is not understood can only add to an overcharge.
    let rows = ["10,106.66,Haulage", "10,25.00,Meter hire"];
    assert_eq!(said("billed_ex_gst,Description", &rows), ["differs 10.00 OTHR", "not checked"]);
    assert_eq!(said("billed_ex_gst", &["10,96.66", "0,25.00"]), ["agrees 0.00", "not checked"]);
}

#[test]
fn the_cancellation_of_a_credit_is_a_charge() {
    let rows = ["10,96.66,T1,,N", ",-20,T2,,N", ",20,T3,T2,C"];
    let rows = String::from_iter(rows.map(|row| format!("A,1/8/2011,10/8/2011,{row}\n")));
    let header = "mirn,from,to,gj,billed_ex_gst,transaction_id,old_transaction_id,adjustment";
    let ran = run(&format!("audit - {VOLUME}"), format!("{header}\n{rows}"));
    assert_eq!(
        (ran.status, column(&ran.out, "billed_ex_gst")),
        (0, ["96.66", "-20.00", "20.00"].map(String::from).into())
    );
}

#[test]
fn a_difference_that_an_assumption_could_explain_is_not_checked() {
    let status =
        |flags: &str, invoice: String| column(&run(&format!("audit - {flags}"), invoice).out, "status");
    let plain = |rows: &[&str]| format!("mirn,from,to,gj,billed_ex_gst\n{}\n", rows.join("\n"));
    // February's 28 days of 177.04 are 13.58, and a twelfth is 14.75.
    let february = plain(&["A,1/2/2026,28/2/2026,0,14.75", "B,1/2/2026,28/2/2026,0,14.00"]);
    assert_eq!(status("--network atco --tariff B3", february), ["not checked", "differs"]);
    // 64 with 2011-12's CPI of 176.7 / 171 is 66.
    let jobs =
        "mirn,service,service date,billed_ex_gst\nA,Disconnection,1/8/2011,66\nB,Disconnection,1/8/2011,70\n";
    assert_eq!(status("--network envestra", jobs.into()), ["not checked", "differs"]);
    // A day is 224.7475, so September is 6,742.43, August is 6,967.17, and both are 13,709.60.
    let demand =
        |(site, amount)| format!("{site},,I1,D1,,,2011-10-07,N,201109,0,0,200000,0,{amount},,X,1Demand\n");
    let months =
        header('D') + &String::from_iter([("A", "6967.17"), ("B", "13709.60"), ("C", "7000.00")].map(demand));
    assert_eq!(
        status("--network allgas --zone DZ01 --mhq 15", months),
        ["not checked", "not checked", "differs"]
    );

    // Across a change of rates, the gas may have been used on either side.
    let folder =
        Folder::of(&[("rates.json", &moved("Allgas 2006-07", "2010-07-01", "2011-06-30").to_json())]);
    // In July alone 10 GJ are 91.12, and the twenty days come to 5.54 and under 5.00.
    folder.write("invoice", plain(&["A,21/6/2011,10/7/2011,10,96.00", "B,21/6/2011,10/7/2011,10,150.00"]));
    let ran = folder.run(&format!("audit @invoice {VOLUME} --tariffs @rates.json"));
    assert_eq!(column(&ran.out, "status"), ["not checked", "differs"]);
}

#[test]
fn evidence_that_may_be_wrong_proves_nothing() {
    let invoice = "mirn,from,to,gj,billed_ex_gst\n5400000017,1/8/2011,10/8/2011,10,96.66\n";
    for (flags, evidence) in [
        ("--all-sites --sites", "mirn\n540000017\n5400000025\n"),
        ("--all-sites --sites", "mirn,checksum\n5400000071,0\n"),
        ("--all-sites --sites", "mirn,tariff\n5.4E+09,volume\n"),
        (
            "--reads",
            "mirn,from,to,mj\n5400000017,1/8/2011,10/8/2011,10\n5400000025,1/8/2011,10/8/2011,9000\n",
        ),
    ] {
        let ran =
            Folder::of(&[("i", invoice), ("e", evidence)]).run(&format!("audit @i {VOLUME} {flags} @e"));
        assert_eq!((ran.status, verdicts(&ran.out)), (1, vec!["not checked".into()]), "{evidence}");
    }
}

#[test]
fn western_tariff_codes_are_understood_in_invoices_and_site_lists() {
    // 177.04 × 73 / 365 = 35.41, and 10 × 6.13.
    let row = |(site, code)| format!("{site},{code},1/2/2026,14/4/2026,10,96.71\n");
    let codes = [("A", "1B3R004512"), ("B", "1B3R"), ("C", "1B3NX04512"), ("D", "1A1R000001"), ("E", "")];
    let invoice = "mirn,tariff,from,to,gj,billed_ex_gst\n".to_owned() + &String::from_iter(codes.map(row));
    let folder = Folder::of(&[("invoice", &invoice), ("sites", "mirn,tariff\nE,1B3R00AB12\n")]);
    let ran = folder.run("audit @invoice --sites @sites --network atco");
    assert_eq!(column(&ran.out, "status"), ["agrees", "agrees", "not checked", "not checked", "agrees"]);
    assert_says(&column(&ran.out, "note")[2], "negotiated");
    assert_says(&column(&ran.out, "note")[3], "charged by distance");
}

#[test]
fn exit_0_needs_everything_to_be_read_and_fit_for_the_market() {
    let header = "mirn,invoice,transaction_id,from,to,gj,billed_ex_gst\n";
    let right = format!("{header}5400000017,I1,T1,1/8/2011,10/8/2011,10,96.66\n");
    let unknown = "mirn,from,to,gj,Cost to you\n5400000025,1/8/2011,10/8/2011,10,999\n";
    let folder = Folder::of(&[("right", &right), ("header", header), ("unknown", unknown)]);
    folder.write("unnumbered", right.replace("T1", ""));
    folder.write("both.zip", zipped(&[("a.csv", &right), ("b.csv", unknown)]));
    folder.write("pdf.zip", zipped(&[("a.csv", &right), ("b.pdf", "%PDF")]));
    folder.write("fee", format!("{right}Late payment fee $500.00\n"));
    for (files, status) in [
        ("@right --payment @p", 0),
        ("@unnumbered", 0),
        ("@unnumbered --payment @p", 1),
        ("@header", 1),
        ("@right @header", 1),
        ("@right --earlier @header", 1),
        ("@right @unknown", 1),
        ("@both.zip", 1),
        ("@both.zip --sheet all", 1),
        ("@pdf.zip", 1),
        ("@pdf.zip --sheet alike", 0),
        ("@fee", 1),
    ] {
        assert_eq!(folder.run(&format!("audit {files} {VOLUME}")).status, status, "{files}");
    }
}
