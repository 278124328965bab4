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
        (&[CANCEL], "0 0.00 10.00"),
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
    assert_says(
        &books.0.run("disputes @r --all").out,
        "Billed again at $100.66 on I2. Credited $100.66 on I3.",
    );
    let last = books.audit(&["I4,T5,,N,10,98.66"], "");
    assert_eq!((last.status, books.totals()), (1, "1 2.00 8.00".into()));
    let last = books.audit(&["I5,T6,,N,,-2.00"], "");
    assert_eq!((last.status, books.totals()), (0, "0 0.00 10.00".into()));
    let summary = last.err.split_whitespace().collect::<Vec<_>>().join(" ");
    let opening = "Audit New $0.00 ex GST on 0 overcharges Still open from before $0.00 ex GST on 0 \
        overcharges Recovered $2.00 ex GST with this invoice, and $10.00 in all";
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
        assert_says(
            &books.0.run("disputes @r --answer @answer").err,
            "no overcharge for 1 line: 5400000017 I1 T9",
        );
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
fn a_register_of_each_format_opens_whole_and_can_be_settled() {
    for format in [1, 2] {
        let whole = std::fs::read_to_string(data(&format!("stored/register-{format}.json"))).unwrap();
        let books = Books(Folder::of(&[("r", &whole)]));
        let item = books.json("")["overcharges"][0].take();
        let facts = [&item["state"], &item["comment"], &item["claim_by"], &item["answer"]["comment"]];
        assert_eq!(facts, ["disputed", "Rang on Friday", "2012-09-07", "Agreed"]);
        assert_eq!((books.totals(), books.0.read("r")), ("1 4.00 6.00".into(), whole));
        books.audit(&["I1,T1,,N,10,106.66"], "");
        assert_eq!(books.totals(), "1 4.00 6.00");
        books.audit(&["I3,T4,T3,C,10,-100.66", "I3,T5,T3,R,10,96.66"], "");
        assert_eq!(books.totals(), "0 0.00 10.00");
    }
}

#[test]
fn a_duplicate_in_a_register_of_format_1_is_settled_by_cancelling_the_line_that_it_repeats() {
    let old = std::fs::read_to_string(data("stored/register-1.json")).unwrap();
    let mut register: Value = serde_json::from_str(&old).unwrap();
    let lines = &mut register["overcharges"][0]["lines"];
    *lines = json!([lines[0].take()]);
    for (key, value) in
        [("ex_gst", "96.66"), ("right_ex_gst", "0.00"), ("checked_against", "other invoice rows")]
    {
        lines[0][key] = json!(value);
    }
    let books = Books(Folder::of(&[("r", &register.to_string())]));
    assert_eq!(books.totals(), "1 96.66 0.00");
    for row in ["I2,T2,T0,C,10,-96.66", "I0,T0,,N,10,96.66"] {
        books.audit(&[row], "");
        assert_eq!(books.totals(), "0 0.00 96.66");
    }
}

#[test]
fn a_damaged_register_is_left_as_it_is() {
    let [old, whole] = [1, 2]
        .map(|format| std::fs::read_to_string(data(&format!("stored/register-{format}.json"))).unwrap());
    let books = Books(Folder::of(&[]));
    for (text, why) in [
        (whole[..whole.len() - 9].into(), "not a complete register"),
        (String::new(), "not a complete register"),
        (old.replace("106.66", "6.66"), "make no sense"),
        (whole.replace("\"4.00", "\"44.00"), "make no sense"),
        (whole.replace("packed\":\"", "packed\":\"AAAA"), "audited lines cannot be read"),
        (whole.replace("register\":2", "register\":3"), "later release"),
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
    assert_eq!(backwards.audit(&["I1,T1,,N,10,106.66"], "--dispute @d").status, 1);
    assert_eq!(
        (backwards.totals(), column(&backwards.0.read("d"), "Transaction_ID")),
        ("1 4.00 0.00".into(), vec!["T3".into()])
    );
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
fn the_line_that_causes_an_overcharge_is_disputed_even_from_an_earlier_month() {
    let books = Books::new();
    assert_eq!(books.audit(&["I2,T2,T1,C,10,-100.66"], "").status, 1);
    let rebill = books.audit(&["I3,T3,T1,R,10,96.66"], "--dispute @d");
    assert_eq!((rebill.status, verdicts(&rebill.out)), (1, vec!["agrees 0.00".into()]));
    assert_says(&rebill.err, "Overcharged earlier $6.00 ex GST");
    assert_says(&books.0.read("d"), "5400000017,1,I2,T2,,-100.66,-110.73,-10.07,OTHR,");
    assert_eq!(books.totals(), "1 6.00 4.00");
}

#[test]
fn overcharges_are_numbered_in_the_order_of_their_rows() {
    let sites = ["Mill", "5400000033", "Bakery", "5400000017", "Laundry"];
    let rows = String::from_iter(sites.map(|site| format!("{site},1/8/2011,10/8/2011,10,100\n")));
    let books = Books(Folder::of(&[("invoice", &format!("mirn,from,to,gj,billed_ex_gst\n{rows}"))]));
    books.0.run("audit @invoice --network allgas --tariff volume --register @r");
    for (at, site) in sites.iter().enumerate() {
        assert_eq!(picked(&books.json("")["overcharges"][at], "id site"), format!("{} {site}", at + 1));
    }
}

#[test]
fn a_corrected_copy_of_an_invoice_replaces_it() {
    let books = Books::new();
    assert_eq!(books.audit(&["I1,T1,,N,10,96.66"], "").status, 0);
    assert_eq!(books.totals(), "0 0.00 0.00");
    // The same id on another invoice may be the same line or a second one.
    assert_eq!(verdicts(&books.audit(&["I2,T1,,N,10,96.66"], "").out), ["not checked"]);
}

#[test]
fn files_with_no_numbers_are_one_invoice_if_most_of_their_lines_are_the_same() {
    let folder = Folder::of(&[]);
    let audit = |rows: &[(&str, &str)]| {
        let rows = rows.iter().map(|(site, amount)| format!("{site},1/8/2011,10/8/2011,10,{amount}\n"));
        folder.write("invoice", "mirn,from,to,gj,billed_ex_gst\n".to_owned() + &String::from_iter(rows));
        folder.run("audit @invoice --network allgas --tariff volume --register @r");
        folder.run("disputes @r --json").json(0)["open_ex_gst"].take()
    };
    let [a, b, c, d, e] = ["A", "B", "C", "D", "E"].map(|site| (site, "96.66"));
    assert_eq!(audit(&[a, b, ("C", "99.66")]), "3.00");
    assert_eq!(audit(&[a, b, c]), "0.00");
    assert_eq!(audit(&[a, b, c, d, e]), "0.00");
    assert_eq!(audit(&[a, ("F", "96.66"), ("G", "96.66")]), "96.66");
}

#[cfg(unix)]
#[test]
fn a_register_is_one_file_by_any_path() {
    let books = Books::new();
    std::fs::create_dir(books.0.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink(books.0.path("r"), books.0.path("elsewhere/link")).unwrap();
    // While another run holds the lock and changes the file, a run through the link waits and gives way.
    let (lock, before) = (std::fs::File::open(books.0.path("")).unwrap(), books.0.read("r"));
    lock.lock().unwrap();
    books.0.write("invoice", format!("{HEADER}\n5400000025,1/8/2011,10/8/2011,I2,T2,,N,10,200\n"));
    let flags = "--network allgas --tariff volume --register @elsewhere/link --dispute @d";
    std::thread::scope(|scope| {
        let run = scope.spawn(|| books.0.run(&format!("audit @invoice {flags}")));
        let is_written = |file: std::fs::DirEntry| {
            let text = std::fs::read_to_string(file.path()).unwrap_or_default();
            text.contains("gas_tariff_register") && text.contains("5400000025")
        };
        while !run.is_finished() && !std::fs::read_dir(books.0.path("")).unwrap().flatten().any(is_written) {
            std::thread::yield_now();
        }
        books.0.write("other", &before);
        std::fs::rename(books.0.path("other"), books.0.path("r")).unwrap();
        drop(lock);
        run.join().unwrap().asks("changed during this run");
    });
    assert_eq!((books.0.read("r"), books.0.path("d").exists()), (before, false));
}
