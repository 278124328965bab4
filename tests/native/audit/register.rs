//! The register of overcharges, month by month. Ten days and 10 GJ are 96.66, and 11 GJ are 105.77.

use serde_json::{Value, json};

use super::support::*;

const HEADER: &str =
    "mirn,from,to,invoice_number,transaction_id,old_transaction_id,adjustment,gj,billed_ex_gst";

struct Books(Folder);

impl Books {
    /// The first invoice charges $10 too much.
    fn new() -> Self {
        let books = Self(Folder::of(&[]));
        books.audit(&["I1,T1,,N,10,106.66"], "");
        books
    }

    fn audit(&self, rows: &[&str], flags: &str) -> Ran {
        let rows: String = rows.iter().map(|row| format!("5400000017,1/8/2011,10/8/2011,{row}\n")).collect();
        self.0.write("invoice", format!("{HEADER}\n{rows}"));
        self.0.run(&format!("audit @invoice --network allgas --tariff volume --register @r {flags}"))
    }

    fn json(&self, flags: &str) -> Value {
        serde_json::from_str(&self.0.run(&format!("disputes @r --json {flags}")).out).unwrap()
    }

    /// How many are open, for how much, and what is recovered.
    fn totals(&self) -> String {
        let all = self.json("");
        format!("{} {} {}", all["open"], all["open_ex_gst"], all["recovered_ex_gst"]).replace('"', "")
    }
}

const CANCEL: &str = "I2,T2,T1,C,10,-106.66";

#[test]
fn a_right_rebill_settles_an_overcharge_and_a_wrong_one_does_not() {
    for (second, totals) in [
        ([CANCEL, "I2,T3,T1,R,10,96.66"].as_slice(), "0 0.00 10.00"),
        (&["I2,T3,,R,10,96.66", "I2,T2,T1,C,10,106.66"], "0 0.00 10.00"),
        (&[CANCEL, "I2,T3,T1,R,11,105.77"], "0 0.00 10.00"),
        (&[",,,,10,-106.66", ",,,,10,96.66"], "0 0.00 10.00"),
        (&["I2,T2,,N,,-10.00"], "0 0.00 10.00"),
        (&[CANCEL, "I2,T3,T1,R,10,106.66"], "1 10.00 0.00"),
        (&[CANCEL, "I2,T3,T1,R,10,100.66"], "1 4.00 6.00"),
        (&[CANCEL], "1 10.00 0.00"),
        (&["I2,T3,T1,R,10,96.66"], "1 106.66 0.00"),
    ] {
        let books = Books::new();
        books.audit(second, "");
        assert_eq!(books.totals(), totals, "{second:?}");
        let after = books.0.read("r");
        books.audit(second, "");
        books.audit(&["I1,T1,,N,10,106.66"], "");
        assert_eq!(books.0.read("r"), after, "{second:?}");
    }
}

#[test]
fn an_overcharge_is_followed_from_month_to_month() {
    let books = Books::new();
    let second = books.audit(&[CANCEL, "I2,T3,T1,R,10,100.66"], "");
    assert_eq!(column(&second.out, "status"), ["netted off", "differs"]);
    books.audit(&["I3,T4,T3,C,10,-100.66"], "");
    assert_says(&books.0.run("disputes @r").out, "The line has not been billed again yet.");
    let last = books.audit(&["I4,T5,,N,10,96.66"], "");
    assert_eq!((last.status, books.totals()), (0, "0 0.00 10.00".into()));
    let summary = last.err.split_whitespace().collect::<Vec<_>>().join(" ");
    let opening = "Audit New $0.00 ex GST on 0 overcharges Still open from before $0.00 ex GST on 0 \
        overcharges Recovered $4.00 ex GST with this invoice, and $10.00 in all";
    assert!(summary.starts_with(opening), "{summary}");
    // What is over is not disputed again.
    books.audit(&["I1,T1,,N,10,106.66"], "--dispute @d");
    assert_eq!(books.0.read("d").lines().count(), 1);
}

#[test]
fn a_duplicate_is_settled_by_the_cancellation_of_either_line() {
    for rows in [["I1,A,,N,10,96.66", "I1,B,,N,10,96.66"], [",,,,10,96.66"; 2]] {
        for cancelled in ["A", "B"] {
            let books = Books(Folder::of(&[]));
            books.audit(&rows, "");
            books.audit(&rows, "");
            assert_eq!(books.totals(), "1 96.66 0.00");
            books.audit(&[&format!("I2,C,{cancelled},C,10,-96.66")], "");
            assert_eq!(books.totals(), "0 0.00 96.66");
        }
    }
}

#[test]
fn an_overcharge_found_from_your_records_survives_an_audit_without_them() {
    let books = Books(Folder::of(&[("reads", "mirn,from,to,gj\n5400000017,1/8/2011,10/8/2011,10\n")]));
    books.audit(&["I1,T1,,N,12,114.88"], "--reads @reads");
    books.audit(&["I1,T1,,N,12,114.88"], "");
    books.audit(&["I2,T2,T1,C,12,-114.88", "I2,T3,T1,R,11,105.77"], "");
    assert_eq!(books.totals(), "1 9.11 9.11");

    let mistaken = Books::new();
    assert_says(&mistaken.audit(&["I1,T1,,N,10,106.66"], "--tolerance 10").err, "Taken out of the register");
    assert_eq!(mistaken.totals(), "0 0.00 0.00");
}

#[test]
fn states_deadlines_comments_and_answers_are_kept() {
    let books = Books::new();
    books.audit(&["I1,T1,,N,10,106.66"], "--dispute @d --invoice-date 7/9/2011 --received 8/9/2011");
    let item = |flags| books.json(flags)["overcharges"][0].take();
    let disputed = item("--comment 1==Rang");
    let facts = ["state", "dispute_by", "claim_by", "comment"].map(|key| disputed[key].clone());
    assert_eq!(facts, ["disputed", "2011-09-15", "2012-09-07", "=Rang"]);
    let answer = |agreed, day| {
        let csv = format!(
            "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Dispute_Reason_Code,Dispute_Comment,\
             Resolution_Date,Agreed_Amount_GST_Excl,Agreed_Amount_GST_Incl,Agreed_GST_Amount\n\
             5400000017,1,I1,T1,FCDF,Looked into,2011-09-{day},{agreed},,\n5400000017,1,I1,T9,FCDF,,,1,,\n"
        );
        books.0.write("answer", message(&[csv]));
        assert_says(&books.0.run("disputes @r --answer @answer").err, "no overcharge for 1 line: I1 T9");
        item("")["state"].take()
    };
    assert_eq!(
        [answer("106.66", 20), answer("96.66", 25), answer("106.66", 20)],
        ["rejected", "disputed", "disputed"]
    );
    assert_eq!(books.json("--mark 1=written-off")["written_off_ex_gst"], json!("10.00"));
    assert_eq!(books.totals(), "0 0.00 0.00");
    books.0.run("disputes @r --mark 2=disputed").asks("has no overcharge 2");
}

#[test]
fn a_register_of_format_1_opens_and_a_damaged_one_is_left_as_it_is() {
    let whole = std::fs::read_to_string(data("stored/register-1.json")).unwrap();
    let books = Books(Folder::of(&[("r", &whole)]));
    assert_eq!(books.totals(), "1 4.00 6.00");
    assert_eq!(
        gas_tariff_audit::register::Register::from_bytes(whole.as_bytes()).unwrap().to_json().unwrap(),
        whole
    );
    for (text, why) in [
        (whole[..whole.len() - 9].into(), "not a complete register"),
        (String::new(), "not a complete register"),
        (whole.replace("106.66", "6.66"), "make no sense"),
        (whole.replace("register\":1", "register\":2"), "later release"),
    ] {
        books.0.write("r", &text);
        books.audit(&["I9,T9,,N,10,200"], "").asks(why);
        books.0.run("disputes @r --mark 1=found").asks(why);
        assert_eq!(books.0.read("r"), text);
    }
}

#[test]
fn rebills_in_parts_in_one_audit_or_out_of_turn_are_counted_once() {
    let (wrong, right) = ("I2,T3,T1,R,10,100.66", ["I3,T4,T3,C,10,-100.66", "I3,T5,T3,R,10,96.66"]);
    let together = Books::new();
    together.audit(&[CANCEL, wrong, right[0], right[1]], "");
    assert_eq!(together.totals(), "0 0.00 10.00");

    // Five days and 5 GJ are 48.33.
    for (second, totals) in [("48.33", "0 0.00 10.00"), ("50.33", "1 2.00 8.00")] {
        let books = Books::new();
        let parts = format!(
            "5400000017,1/8/2011,5/8/2011,I2,T3,T1,R,5,48.33\n\
            5400000017,6/8/2011,10/8/2011,I2,T4,T1,R,5,{second}"
        );
        books.audit(&[&format!("{CANCEL}\n{parts}")], "");
        assert_eq!(books.totals(), totals);
    }

    let backwards = Books(Folder::of(&[]));
    backwards.audit(&[CANCEL, wrong], "");
    assert_says(&backwards.audit(&["I1,T1,,N,10,106.66"], "--dispute @d").err, "which was audited first");
    assert_eq!((backwards.totals(), backwards.0.read("d").lines().count()), ("1 4.00 0.00".into(), 1));
    backwards.audit(&right, "");
    assert_eq!(backwards.totals(), "0 0.00 4.00");
}

#[test]
fn a_worse_rebill_opens_a_closed_overcharge_and_all_of_it_can_be_recovered() {
    let books = Books::new();
    books.json("--mark 1=written-off");
    books.audit(&[CANCEL, "I2,T3,T1,R,10,126.66"], "");
    assert_eq!(books.totals(), "1 30.00 0.00");
    books.audit(&["I3,T4,T3,C,10,-126.66", "I3,T5,T3,R,10,96.66"], "");
    assert_eq!(books.totals(), "0 0.00 30.00");
}

#[test]
fn a_corrected_read_corrects_a_disputed_overcharge() {
    let books = Books(Folder::of(&[]));
    for (gj, totals) in [(10, "1 18.22 0.00"), (11, "1 9.11 0.00")] {
        books.0.write("reads", format!("mirn,from,to,gj\n5400000017,1/8/2011,10/8/2011,{gj}\n"));
        books.audit(&["I1,T1,,N,12,114.88"], "--reads @reads --dispute @d");
        assert_eq!(books.totals(), totals);
    }
}

#[test]
fn a_rebill_without_a_whole_cancellation_is_pointed_out() {
    const REBILL: &str = "I2,T3,T1,R,10,96.66";
    for (second, left) in [([REBILL].as_slice(), "$106.66"), (&["I2,T2,T1,C,10,-100.66", REBILL], "$6.00")] {
        let books = Books::new();
        assert_says(&books.audit(second, "").err, "billed again without being cancelled in full: 1.");
        assert_says(&books.0.run("disputes @r").out, &format!("{left} has not been credited."));
    }
    assert!(!Books::new().audit(&[CANCEL, "I2,T3,T1,R,10,100.66"], "").err.contains("cancelled in full"));
}
