//! The market's own files, in and out. The sites are examples.

use super::support::*;

/// Ten days and 10 GJ are 5.54 and 91.12. The second line's fixed charge is $10 too high.
fn volume() -> String {
    let read = "A,10000,2011-08-11,2011-08-01,X,Volume";
    header('V')
        + &format!("5400000017,1,I1,V1,,,2011-09-07,N,201109,10,0,91.12,5.54,96.66,9.67,{read}\r\n")
        + &format!("5400000025,4,I1,V2,,,2011-09-07,N,201109,10,0,91.12,15.54,106.66,10.67,{read}\r\n")
}

/// 31 days of DZ01 at an MDQ of 200 and an MHQ of 15 are 6,967.17.
fn demand() -> String {
    header('D') + "5500000278,4,I1,D1,,,2011-09-07,N,201108,0,0,200000,0.000,6967.17,696.72,X,1Demand\r\n"
}

/// A special read is 18.96.
fn services() -> String {
    header('S')
        + "5400000017,1,I1,S1,,,2011-09-07,N,W1,,SRF,Special read,2011-08-05,0,1,2,20.00,40.00,4.00,\r\n\
           5400000017,1,I1,S2,,,2011-09-07,N,W2,,SRF,Special read,2011-08-06,1,1,1,60.00,60.00,6.00,\r\n"
}

const SITES: &str = "mirn,zone,mhq\n5500000278,DZ01,15\n";
const ALL: [&str; 5] =
    ["agrees 0.00", "differs 10.00 FCDF", "agrees 0.00", "differs 2.08 ESDF", "not checked"];

#[test]
fn invoices_of_every_kind_are_read_from_a_message_a_zip_or_several_files() {
    let xml = message(&[volume(), String::new(), demand(), services()]);
    let folder = Folder::of(&[
        ("v", &volume()),
        ("d", &demand()),
        ("s", &services()),
        ("xml", &xml),
        ("sites", SITES),
    ]);
    folder.write("one.zip", zipped(&[("a.xml", &xml)]));
    folder.write(
        "all.zip",
        zipped(&[("1.CSV", &volume()), ("2.xml", &message(&[demand(), services()])), ("3.csv", SITES)]),
    );
    folder.write(
        "utf16",
        format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    for files in [
        "@xml --sites @sites",
        "@sites @v @d @s",
        "@one.zip @sites",
        "@all.zip",
        "@utf16 @sites",
        "@v @v @d @s @sites",
        "@v @xml @sites",
    ] {
        assert_eq!(verdicts(&folder.run(&format!("audit {files} --network allgas")).out), ALL, "{files}");
    }
    // The same lines in two forms are not duplicates.
    folder.write("first", volume().lines().take(2).collect::<Vec<_>>().join("\n"));
    let twice = verdicts(&folder.run("audit @v @first @sites --network allgas").out);
    assert_eq!(twice[2..], ["not a charge"]);
    assert_eq!(verdicts(&folder.run("audit @v --earlier @xml --network allgas").out), ALL[..2]);
}

#[test]
fn a_message_that_is_not_whole_is_refused() {
    let xml = message(&[demand(), volume()]);
    for (text, why) in [
        (
            xml.replace("<RecordCount>2", "<RecordCount>3"),
            "Transaction 2 has a RecordCount of '3', but its row count is 2",
        ),
        (xml[..xml.len() - 60].into(), "the aseXML message cannot be read"),
        (xml.replace("<ase:", "<!DOCTYPE a [<!ENTITY x \"1\">]><ase:"), "it declares a document type"),
        (xml.replace("Volume", "&x;"), "it has an unknown entity"),
        (message(&[String::new()]), "has no rows"),
    ] {
        run("audit - --network allgas", text).asks(why);
    }
}

#[test]
fn a_western_australian_line_is_checked_as_far_as_the_schedule_goes() {
    // 177.04 × 73 / 365 = 35.41, and 10 × 6.13.
    let line = |id, usage, own, total| {
        format!(
            "560000001{id},,I1,H{id},,,2026-05-01,N,73,{usage},0,0,0,35.41,{own},0,0,{total},,A,10000,\
             2026-04-15,2026-02-01,X,1B3R123456\r\n"
        )
    };
    let invoice = header('H')
        + &line(1, "61.30", 0, "96.71")
        + &line(2, "61.30", 5, "101.71")
        + &line(3, "70.00", 5, "110.41");
    assert_eq!(
        verdicts(&run("audit - --network atco", invoice).out),
        ["agrees 0.00", "not checked", "differs 8.70 VC1"]
    );
}

#[test]
fn disputes_and_payments_follow_the_market_rules() {
    let folder = Folder::of(&[("v", &volume())]);
    let ran = folder
        .run("audit @v --network allgas --dispute @d --payment @p --invoice-date 7/9/2011 --paid 21/9/2011");
    assert!(!ran.err.contains("lacks cells"));
    let rows =
        |name| folder.read(name).split_terminator("\r\n").skip(1).map(String::from).collect::<Vec<_>>();
    let comment = "\"Overcharged by $10.00 ex GST. The fixed charge is $15.54, and should be $5.54.\"";
    assert_eq!(rows("d"), [format!("5400000025,4,I1,V2,2011-09-07,106.66,117.33,10.67,FCDF,{comment}")]);
    assert_eq!(
        rows("p"),
        [
            "5400000017,1,I1,V1,106.33,9.67,96.66,2011-09-21",
            "5400000025,4,I1,V2,117.33,10.67,106.66,2011-09-21"
        ]
    );
}

#[test]
fn a_cell_that_the_market_would_refuse_is_left_empty_and_reported() {
    let invoice = String::from(
        "site,invoice_number,transaction_id,tariff,zone,from,to,mdq,mhq,billed_ex_gst\n\
        Fish & Chips,=1+1,T<1>,demand,DZ01,1/8/2011,31/8/2011,200,15,6967.17\n",
    );
    let folder = Folder::of(&[("invoice", &invoice), ("sites", "site,mdq\nFish & Chips,150\n")]);
    let ran = folder.run("audit @invoice --sites @sites --network allgas --dispute @d");
    assert_says(&folder.read("d"), "\r\n,,,,,6967.17,7663.89,696.72,MDQ,");
    for column in ["NMI", "NMI_Checksum", "Invoice_Number", "Transaction_ID", "Transaction_Date"] {
        assert_says(&ran.err, &format!("{column} on 1 row, from row 2"));
    }
}

#[test]
fn a_comment_is_plain_and_short() {
    let folder = Folder::of(&[(&"é<&>".repeat(30), &volume()), ("z", &volume().replace("I1,V", "I2,W"))]);
    folder.run(&format!("audit @{} @z --network allgas --dispute @d", "é<&>".repeat(30)));
    let text = folder.read("d");
    assert!(text.is_ascii() && !text.contains(['<', '>', '&', '\t']), "{text}");
    assert!(column(&text, "Dispute_Comment").iter().all(|comment| (1..=240).contains(&comment.len())));
    assert_eq!(column(&text, "Dispute_Reason_Code"), ["FCDF", "DUPL", "DUPL"]);
}
