//! Settling a notice by answers, and by pointing.
//!
//! The notices here are invented, and each expected rate is the one that its notice prints.

use gas_tariff_notice::{Answer, Destination};

use super::support::*;

/// No word of this is known.
const FOREIGN: &str = "Gaspreise\nArt\tNord\tSüd\nGrundpreis\t75,0\t80\nStufe eins\t12.40\t13.40\nStufe \
    zwei\t9.10\t10.10\n\
    Stufe drei\t6.50\t7.50";

#[test]
fn a_layout_that_cannot_be_read_is_settled_by_putting_each_amount_in_its_rate() {
    let notice = FOREIGN.replace("75,0", "0.75");
    let unread = review(&notice, Some(allgas(1)));
    assert!(unread.amounts().all(|amount| amount.destination == Destination::Question(0)));
    let pointed: Vec<_> =
        (1..).zip(&unread.rates).map(|(row, rate)| format!("1A{row}:rate={}", rate.title())).collect();
    let mut answers = vec!["1B:drop", "notice:accept=dates", "1:gst=excluded"];
    answers.extend(pointed.iter().map(String::as_str));
    assert_clean(&answered(&notice, Some(allgas(1)), &answers), &[VOLUME]);
}

#[test]
fn without_a_guide_it_is_settled_by_saying_what_its_table_columns_and_rows_are() {
    let answers = [
        "1:tariff=H",
        "1:money=dollars",
        "1:gst=excluded",
        "1:on=gas",
        "1:per=day",
        "1:energy=gj",
        "1A:zone=north",
        "1B:zone=south",
        "1.1:on=site",
        "1.1:money=cents",
        "1A1:value=75",
        "1.2:block=first 1.7",
        "1.3:block=next 8.3",
        "1.4:block=rest",
        "notice:accept=dates",
    ];
    let expected = [
        "H, north: site/day 0.75; gas/day 12.4<1.7 9.1<10 6.5",
        "H, south: site/day 0.8; gas/day 13.4<1.7 10.1<10 7.5",
    ];
    assert_clean(&answered(FOREIGN, None, &answers), &expected);
}

#[test]
fn amounts_can_be_swapped_dropped_and_taken_from_a_column_that_was_left_out() {
    let volume = |answers: &[&str]| {
        let review = answered(letter(), Some(allgas(3)), answers);
        (brief(&review.draft).remove(0), questions(&review))
    };
    let swap = ["1A3:rate=volume: Gas, over 10 GJ a day", "1A4:rate=volume: Gas, 1.7 to 10 GJ a day"];
    assert_eq!(volume(&swap), ("volume: site/day 0.75; gas/day 12.4<1.7 6.5<10 9.1".into(), String::new()));
    // 0.825 / 1.1
    assert_says(&volume(&["1A1:drop"]).1, "printed only including GST");
    assert_eq!(volume(&["1A1:drop", "1B1:accept=gst"]), (VOLUME.into(), String::new()));
    assert_says(&volume(&["1.1:drop"]).1, "No amount was found for volume: Base charge.");
    assert_says(&volume(&["1.1:drop", "notice:enter=volume: Base charge=0.8"]).0, "site/day 0.8;");
    assert_says(&volume(&["1.1:drop", "notice:omit=volume: Base charge"]).0, "volume: gas/day");
    assert_eq!(volume(&["1:drop", "1:use"]), (VOLUME.into(), String::new()));
    assert_says(&volume(&["1A1:rate=volume: Nothing"]).1, "there is no such rate");
}

#[test]
fn the_first_choice_of_each_question_settles_it() {
    let notice = "Tariffs from 1 July 2026\nTariff R\n\tHunter\tRiverina\nAvailability ($/day)\t0.50\t0.60\n\
        Peak ($/GJ)\t9.00\t8.00\nOff-peak ($/GJ)\t5.00\t4.00\nThe peak is 1 June to 30 September.";
    let mut import = import(None);
    for _ in 0..5 {
        let review = review_with(notice, &import).unwrap();
        import
            .answers
            .extend(review.questions.first().into_iter().flat_map(|one| one.choices[0].answers.clone()));
    }
    let seasons = |peak, other| {
        format!("gas/day {peak} peak 1 June 30 September; gas/day {other} off-peak 1 October 31 May")
    };
    let expected = [
        format!("R, hunter: site/day 0.5; {}", seasons(9, 5)),
        format!("R, riverina: site/day 0.6; {}", seasons(8, 4)),
    ];
    assert_clean(&review_with(notice, &import).unwrap(), &expected.each_ref().map(String::as_str));
}

#[test]
fn two_sets_of_blocks_are_a_choice_that_brings_its_own_length_of_time() {
    let notice = format!(
        "{HEAD}Tariff V\nGJ per month\tGJ per quarter\t$/GJ\nFirst 0.63\tFirst 1.89\t20.5\n\
         Next 0.62\tNext 1.86\t6.3\nAll additional\tAll additional\t3.1"
    );
    let asked = review(&notice, None);
    let question =
        asked.questions.iter().find(|one| one.text == "The table gives two sets of blocks.").unwrap();
    let mut import = import(None);
    import.answers.clone_from(&question.choices[1].answers);
    assert_clean(&review_with(notice, &import).unwrap(), &["V: gas/quarter 20.5<1.89 6.3<3.75 3.1"]);
}

#[test]
fn an_amount_that_is_put_in_a_rate_must_still_have_its_unit() {
    let notice =
        format!("{HEAD}Tariff R\nFixed ($/day)\t0.5\nUsage ($/GJ)\t9\nOne (cents)\t1.5\nTwo ($/year)\t180");
    let asked = |answer| questions(&answered(&notice, None, &[answer]));
    assert_says(&asked("1A3:rate=R: Usage"), "What quantity of gas is this rate for?");
    assert_says(
        &asked("1A4:rate=R: Fixed"),
        "This is now a rate in $/day, but the notice gives it another unit.",
    );
}

#[test]
fn columns_can_be_called_blocks() {
    let notice = format!("{HEAD}Tariff R ($/GJ)\nKind\tOne\tTwo\nHearth\t20\t15");
    let answers = ["1:on=gas", "1:per=day", "1A:block=first 50 MJ", "1B:block=rest", "1:accept=heading"];
    assert_clean(&answered(notice, None, &answers), &["R: gas/day 20<0.05 15"]);
}

#[test]
fn an_answer_that_makes_no_sense_says_how_to_write_one() {
    for (text, message) in [
        ("drop", "write it as WHERE:WHAT"),
        ("B4:drop", "'B4' is not a table (2), a column (2B)"),
        ("0:drop", "'0' is not a table"),
        ("1:colour=red", "'colour' is not one of drop, use"),
        ("1:per=week", "per takes day, month, quarter or year, and not 'week'"),
        ("1.2:block=some", "block takes a block such as"),
        ("1:drop=yes", "drop takes no value"),
    ] {
        assert_says(&text.parse::<Answer>().unwrap_err(), message);
    }
    let mut import = import(None);
    import.answers.push("9C:drop".parse().unwrap());
    assert_says(
        &review_with(letter(), &import).unwrap_err().to_string(),
        "An answer is for table 9, column C, but",
    );
}
