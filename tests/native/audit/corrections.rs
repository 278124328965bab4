//! Corrections that do not line up with what they correct. A day is 0.5539, and a GJ is 9.1118.

use super::support::*;

const HEADER: &str =
    "mirn,invoice_number,transaction_id,old_transaction_id,adjustment,from,to,gj,billed_ex_gst";
const VOLUME: &str = "--network allgas --tariff volume";
/// Twenty days and 10 GJ.
const FIRST: &str = "A,I1,T1,,N,1/8/2011,20/8/2011,10,102.20";

/// Audits each invoice in turn. It gives the last one's statuses, and what the register has open.
fn audit(invoices: &[&[&str]], reads: &str) -> (String, String) {
    let folder = Folder::of(&[("reads", &format!("mirn,from,to,gj\n{reads}"))]);
    let mut statuses = Vec::new();
    for rows in invoices {
        folder.write("invoice", format!("{HEADER}\n{}\n", rows.join("\n")));
        statuses = column(
            &folder.run(&format!("audit @invoice {VOLUME} --reads @reads --register @r")).out,
            "status",
        );
    }
    (statuses.join(", "), picked(&folder.run("disputes @r --json").json(0), "open_ex_gst"))
}

fn after_first(rows: &[&str], statuses: &str, open: &str) {
    assert_eq!(audit(&[&[FIRST], rows], ""), (statuses.into(), open.into()), "{rows:?}");
}

#[test]
fn some_of_a_periods_days_are_credited_and_billed_again() {
    let rebill = "A,I2,T3,T1,R,11/8/2011,20/8/2011,7,69.32";
    after_first(&["A,I2,T2,T1,C,11/8/2011,20/8/2011,-5,-51.10", rebill], "netted off, agrees", "0.00");
    after_first(&["A,I2,T2,T1,C,11/8/2011,20/8/2011,-5,-50.00", rebill], "not checked, agrees", "0.00");
}

#[test]
fn a_rebill_replaces_the_line_that_it_names_whatever_its_days() {
    after_first(&["A,I2,T2,T1,R,1/8/2011,19/8/2011,10,101.64"], "differs", "102.20");
    let jobs = "mirn,transaction_id,old_transaction_id,adjustment,service,service date,billed_ex_gst\n\
        A,T1,,N,Special read,1/8/2011,18.96\nA,T2,T1,R,Special read,2/8/2011,18.96\n";
    assert_eq!(verdicts(&run("audit - --network allgas", jobs).out), ["agrees 0.00", "not checked"]);
}

#[test]
fn a_credit_with_no_mirn_may_be_for_any_overcharge() {
    let rebill = "A,I2,T3,,R,1/8/2011,20/8/2011,12,120.42";
    for mirn in ["", "5.4E+09"] {
        let credit = format!("{mirn},I2,T2,,C,1/8/2011,20/8/2011,10,-102.20");
        after_first(&[&credit, rebill], "not checked, not checked", "0.00");
        assert_eq!(audit(&[&[FIRST], &[&credit], &[rebill]], ""), ("not checked".into(), "0.00".into()));
        after_first(&[&credit, "B,I2,T3,,N,1/9/2011,20/9/2011,10,122.20"], "not checked, differs", "20.00");
    }
}

#[test]
fn a_cancellation_can_be_cancelled() {
    let rows = ["A,I2,T2,T1,C,1/8/2011,20/8/2011,10,-102.20", "A,I2,T3,T2,C,1/8/2011,20/8/2011,10,102.20"];
    after_first(&rows, "netted off, agrees", "0.00");
}

#[test]
fn one_bills_estimate_is_made_up_for_by_the_next() {
    let reads = "A,1/8/2011,20/8/2011,8\nA,21/8/2011,9/9/2011,8\n";
    assert_eq!(audit(&[&[FIRST]], reads).1, "18.23");
    let second = "A,I2,T2,,N,21/8/2011,9/9/2011,6,65.75";
    for invoices in [[FIRST, second], [second, FIRST]] {
        assert_eq!(audit(&[&invoices[..1], &invoices[1..]], reads), ("agrees".into(), "0.00".into()));
    }
}

#[test]
fn a_catch_up_is_claimed_only_for_what_it_adds() {
    let reads = "A,1/8/2011,20/8/2011,12\nA,21/8/2011,9/9/2011,8\n";
    // The reads come to 120.42 and 83.97.
    let second = "A,I2,T2,,N,21/8/2011,9/9/2011,10,103.20";
    assert_eq!(audit(&[&[FIRST], &[second]], reads), ("differs".into(), "1.01".into()));
    // Nothing shows whether the first bill was too low.
    let second_only = reads.split_once('\n').unwrap().1;
    assert_eq!(audit(&[&[FIRST], &[second]], second_only), ("not checked".into(), "0.00".into()));
    assert_eq!(audit(&[&[FIRST, second]], second_only), ("agrees, not checked".into(), "0.00".into()));
}

#[test]
fn of_two_rows_for_capacity_the_wrong_one_is_disputed() {
    // DZ01 for 31 days: an MDQ of 120 is 4,378.32 and one of 100 is 3,831.60. An MHQ of 10 is 671.00.
    let invoice = "mirn,charge type,from,to,mdq,mhq,billed_ex_gst\n\
        A,MDQ charge,1/8/2011,31/8/2011,120,10,4378.32\nA,MHQ charge,1/8/2011,31/8/2011,120,10,671.00\n";
    let folder = Folder::of(&[("invoice", invoice), ("sites", "mirn,tariff,zone,mdq\nA,demand,DZ01,100\n")]);
    let ran = folder.run("audit @invoice --sites @sites --network allgas");
    assert_eq!(verdicts(&ran.out), ["differs 546.72 FCDF", "agrees 0.00"]);
}

#[test]
fn a_corrected_invoice_may_move_a_line_to_another_site() {
    let [wrong, moved] = [FIRST.replace("102.20", "112.20"), FIRST.replace("A,", "B,")];
    let later = FIRST.replace("I1,T1", "I2,T2");
    assert_eq!(audit(&[&[&wrong], &[&moved], &[&later]], ""), ("agrees".into(), "0.00".into()));
}

#[test]
fn the_refund_of_a_service_is_not_set_against_haulage() {
    let invoice = "mirn,description,from,to,gj,billed_ex_gst\nA,Haulage,1/8/2011,20/8/2011,10,162.20\n\
        A,Disconnection,20/8/2011,20/8/2011,,52.07\nA,Disconnection,1/9/2011,1/9/2011,,-52.07\n";
    let ran = run(&format!("audit - {VOLUME}"), invoice);
    assert_eq!(verdicts(&ran.out), ["differs 60.00 OTHR", "netted off 0.00", "netted off 0.00"]);
}

#[test]
fn a_corrected_invoice_may_drop_a_duplicate() {
    let twice = [FIRST, "A,I1,T2,,N,1/8/2011,20/8/2011,10,102.20"];
    assert_eq!([audit(&[&twice], "").1, audit(&[&twice, &[FIRST]], "").1], ["102.20", "0.00"]);
    // Its lines may be numbered afresh.
    after_first(&["A,I1,T9,,N,1/8/2011,20/8/2011,10,102.20"], "not checked", "0.00");
}

#[test]
fn a_small_rebill_does_not_answer_for_a_large_overcharge() {
    let rows = ["A,I1,T1,,N,1/8/2011,20/8/2011,10,1102.20", "A,I1,T2,T1,R,1/8/2011,20/8/2011,10,102.20"];
    let ran = run(&format!("audit - {VOLUME}"), format!("{HEADER}\n{}\n", rows.join("\n")));
    assert_eq!(verdicts(&ran.out), ["differs 1000.00 OTHR", "differs 102.20 DUPL"]);
}

#[test]
fn a_difference_that_the_row_itself_may_explain_is_not_checked() {
    for (flags, invoice) in [
        (VOLUME, "from,to,gj,Late fee,Total ex GST\n1/8/2011,20/8/2011,10,15.00,117.20"),
        // 4.249 GJ.
        (VOLUME, "from,to,gj,billed_ex_gst\n1/8/2011,20/8/2011,4.2,49.79"),
        (VOLUME, "service,service date,billed_ex_gst\nSpecial reads,1/8/2011,37.92"),
        // An MDQ of 100 is 13,210.10, and nothing shows that there was no overrun.
        (
            "--network envestra --zone brisbane --tariff D",
            "from,to,mdq,billed_ex_gst\n1/8/2011,31/8/2011,100,13510.10",
        ),
    ] {
        assert_eq!(verdicts(&run(&format!("audit - {flags}"), invoice).out), ["not checked"], "{invoice}");
    }
}

#[test]
fn a_credit_note_needs_no_signs() {
    let invoice = format!("{HEADER}\n{FIRST}\n");
    let folder = Folder::of(&[
        ("a", &invoice),
        ("b", &format!("CREDIT NOTE 55\n{}", invoice.replace("I1,T1", "C55,T2"))),
    ]);
    assert_eq!(column(&folder.run(&format!("audit @a @b {VOLUME}")).out, "status"), ["netted off"; 2]);
}
