//! What an import asks about, and what it does meanwhile.
//!
//! The notices here are invented, and each expected rate is the one that its notice prints.

use std::io::Read;

use flate2::Compression;
use flate2::bufread::ZlibEncoder;
use gas_tariff_notice::{Destination, Import, Notice};
use gas_tariff_pricing::catalogue::Rates;

use super::support::*;

fn tariff_r(rows: &str) -> String {
    format!("{HEAD}Tariff R\nFixed ($/day)\t$0.70\n{rows}")
}

#[test]
fn a_damaged_rate_is_confirmed_by_the_next_base_or_asked_about() {
    let with = |old: &str, new: &str| review(letter().replace(old, new), Some(allgas(3)));
    assert_clean(&with("$1.2000/GJ", "$1,2000/GJ"), &[VOLUME, DZ01, DZ02, SERVICES]);
    for (old, new, question) in [
        ("$0.3200/GJ", "$0 3200/GJ", "Its decimal point is damaged"),
        (
            "$0.3200/GJ of MDQ for MDQ over 525",
            "$0.3200/GJ of MDQ for MDQ over 526",
            "The cell says over 526",
        ),
        ("$10.0100", "$10.9100", "with and without GST do not agree for volume: Gas, 1.7 to 10"),
        ("Up to", "Safety levy\t$/day\t$0.02\t$0.022\nUp to", "What is 'Safety levy'?"),
        ("To all", "A levy of $0.05 per GJ is added to every bill.\nTo all", "is in a sentence"),
    ] {
        let review = with(old, new);
        assert_eq!(brief(&review.draft), [VOLUME, DZ01, DZ02, SERVICES]);
        assert_says(&questions(&review), question);
    }
    for (old, new, question) in [
        ("$0.8400", "$0.84O0", "This amount cannot be read"),
        // 197 + 150 × 0.34
        ("$0.8400", "$0.3400", "they add up to $248"),
        ("$3.7500", "$37.500", "far from the earlier rate"),
        ("$59.00", "-$59.00", "A rate must be from $0"),
        ("Up to 1.7", "Up to 17", "starts at 10 GJ, but the blocks before it end at 25.3 GJ"),
        (
            "Next 8.3 GJ a day\t$/GJ\t$9.1000\t$10.0100\n",
            "",
            "No amount was found for volume: Gas, 1.7 to 10 GJ",
        ),
        ("Zone 2\tZone 1", "\t", "cannot tell which header this amount is under"),
        ("Allgas Energy", "Jemena", "seems to be for Jemena in New South Wales, and not for Allgas Energy"),
        (
            "from 1 July 2015 to 30 June 2016. They replace those of 2014-15",
            "soon",
            "The notice gives no dates",
        ),
    ] {
        assert_says(&questions(&with(old, new)), question);
    }
    // (323 - 197) / 150
    let blank = with("$197.0000 + $0.8400/GJ of MDQ for MDQ over 125", "");
    assert_eq!(blank.questions[0].choices[0].label, "Use 0.8400, from the next block's base");
}

#[test]
fn nothing_becomes_a_charge_because_it_fitted_nowhere_else() {
    let blocks = "First 2 GJ a day ($/GJ)\t$9.00\nOver 2 GJ a day ($/GJ)\t$8.00\n";
    for (row, question) in [
        ("Carriage ($/GJ)\t$4.00", "What is 'Carriage'?"),
        ("Usage ($/GJ)\t$4.00", "does not fit the other gas rates"),
        ("Minimum charge ($/day)\t$4.00", "'Minimum charge' may be a discount, a limit or a change"),
        ("Loading on Tariff R\t$/GJ of MHQ/day\t$4.00", "What is 'Loading on Tariff R'?"),
        ("Total ($/day)\t$4.00", "What is 'Total'?"),
        ("Credit ($/GJ)\t(4.00)", "which a schedule cannot hold"),
        ("Metering ($/widget)\t$4.00", "The unit has 'widget'"),
        ("Haulage\t4.00", "Nothing says what kind of charge"),
        ("Rate ($/GJ pa)\t$4.00", "What is this rate charged on?"),
        ("\nLarge sites\nMDQ charge ($/GJ/day)\t$4.00", "are under 'large', which we do not understand"),
        ("\nA surcharge of 2.5% applies to these.", "This note may change the rates"),
    ] {
        let review = review(tariff_r(&format!("{blocks}{row}")), None);
        assert_says(&questions(&review), question);
        assert_eq!(brief(&review.draft), ["R: site/day 0.7; gas/day 9<2 8"], "{row}");
    }
}

#[test]
fn a_unit_with_any_word_left_over_is_a_question_and_gives_no_rate() {
    for usage in [
        "$2.34 per m3",
        "$2.34/m³",
        "$2.34 per MMBtu",
        "2.34 cents per unit",
        "$2.34/100 MJ",
        "$2.34/GJ of ACQ",
        "$2.34/GJ/km",
        "$2.34 per GJ per billing period",
        "about $2.34/GJ",
        "$2.34/GJ unless the regulator decides on another figure",
    ] {
        let review = review(tariff_r(&format!("Usage\t{usage}")), None);
        assert_says(&questions(&review), "which we do not understand");
        assert!(review.rates.iter().all(|found| found.rate.is_none() || found.name == "Fixed"), "{usage}");
    }
    assert_says(&questions(&review(tariff_r("All gas ($/GJ)\t$8.50 $9.00"), None)), "different amounts");
    assert_says(&questions(&review(tariff_r("All gas (c/MJ)\t$8.50"), None)), "two different units");
    assert_clean(&review(tariff_r("All gas ($/GJ)\t$9.00 ($9.90)"), None), &["R: site/day 0.7; gas/day 9"]);
}

#[test]
fn a_figure_that_a_pdf_does_not_show_plainly_is_a_question() {
    let at = |x: u32, y: f32, size: u32, text: &str| format!("BT /F {size} Tf {x} {y} Td ({text}) Tj ET\n");
    let read = |figure: String| {
        let head = at(50, 740.0, 10, "Tariff R from 1 July 2026, excluding GST")
            + &at(50, 700.0, 10, "Usage per GJ");
        review(pdf_of(&(figure + "0 g 0 Tr\n" + &head)), None)
    };
    let (new, old) = (at(200, 700.0, 10, "$12.40"), at(200, 700.0, 10, "$12.15"));
    // A footnote's mark is dropped, in whatever order it is drawn.
    assert_clean(&read(at(236, 704.0, 7, "1") + &new), &["R: gas/day 12.4"]);
    for (figure, rate, question) in [
        (format!("{old}1 g 198 696 50 14 re f 0 g\n{new}"), "12.4", "'$12.15' is hidden or struck out here"),
        (format!("1 g {old}0 g {new}"), "12.4", "'$12.15' is hidden"),
        (format!("3 Tr {old}0 Tr {new}"), "12.4", "'$12.15' is hidden"),
        (format!("q 0 0 10 10 re W n {old}Q {new}"), "12.4", "'$12.15' is hidden"),
        (
            format!("{old}200 703 m 236 703 l S\n{}", at(240, 700.0, 10, "$12.40")),
            "12.4",
            "'$12.15' is hidden",
        ),
        (format!("{new}1 g {}", at(236, 700.0, 10, "9")), "12.4", "'9' is hidden"),
        (format!("{old}{new}"), "12.145", "Its digits overlap"),
        (format!("{new}{}", at(236, 700.0, 7, "1")), "12.401", "differ in size or height"),
        (format!("{new}{}", at(236, 703.0, 10, "1")), "12.401", "differ in size or height"),
        (at(200, 700.0, 10, "$12") + &at(218, 704.0, 7, "40"), "12", "differ in size or height"),
    ] {
        let review = read(figure);
        assert_says(&questions(&review), question);
        assert_eq!(brief(&review.draft), [format!("R: gas/day {rate}")], "{question}");
    }
    let struck = read(format!("{old}200 703 m 236 703 l S\n"));
    assert_says(&questions(&struck), "This is hidden or struck out in the notice.");
    assert!(brief(&struck.draft).is_empty());
}

#[test]
fn what_a_web_page_hides_or_strikes_out_is_a_question() {
    let page = |rows: &str| {
        let head =
            format!("<html><style>td {{ color: red }} table .old {{ display: none; }}</style><p>{HEAD}");
        review(format!("{head}<h2>Tariff R</h2><table>{rows}<tr><td>Fixed ($/day)<td>$0.70</table>"), None)
    };
    let row = "<td>All gas ($/GJ)<td>$8.50";
    for start in
        ["<tr hidden>", "<tr style='DISPLAY : none'>", "<tr class='a old'>", "<tbody class=d-none><tr>"]
    {
        let review = page(&format!("{start}{row}{}", if start.contains("tbody") { "</tbody>" } else { "" }));
        assert_says(&questions(&review), "This is hidden or struck out");
        assert_eq!(brief(&review.draft), ["R: site/day 0.7"], "{start}");
    }
    let changed = page("<tr><td>All gas ($/GJ)<td><del>$8.50</del> $9.00");
    assert_says(&questions(&changed), "'$8.50' is hidden or struck out here");
    assert_says(&questions(&page("<tr><td>All gas ($/GJ)<td>$9<sup>50</sup>")), "differ in size or height");
    assert_clean(&page("<tr><td>All gas ($/GJ)<td>$9.00<sup>1</sup>"), &["R: gas/day 9; site/day 0.7"]);
}

#[test]
fn each_amount_is_a_rate_or_is_left_out_for_a_reason_or_is_a_question() {
    let notice = format!(
        "{HEAD}Tariff R\nNo\tCharge\tExcl GST\tGST\tIncl GST\n1\tFixed ($/day)\t0.70\t0.07\t0.77\n\
         2\tLevy ($/day)\t0.10\t0.01\t0.11"
    );
    let review = review(notice, None);
    let outcome = |destination: &Destination| match destination {
        Destination::Rates(titles) => titles.concat(),
        Destination::LeftOut(why) => why.clone(),
        Destination::Question(at) => review.questions[*at].text.clone(),
    };
    let all: Vec<_> = review
        .amounts()
        .map(|one| format!("{} {} {}", one.spot, one.printed, outcome(&one.destination)))
        .collect();
    assert_eq!(
        all,
        [
            "1A1 1 It is a row's number or a reference.",
            "1B1 0.70 R: Fixed",
            "1C1 0.07 It is only the GST.",
            "1D1 0.77 It is R: Fixed, including GST.",
            "1A2 2 It is a row's number or a reference.",
            "1B2 0.10 What is 'Levy'?",
            "1C2 0.01 It is only the GST.",
            "1D2 0.11 What is 'Levy'?",
        ]
    );
}

#[test]
fn one_tables_gst_basis_is_not_applied_to_the_others() {
    let table = |name: &str, rate: &str| format!("Tariff {name}\nUsage\t${rate} per GJ\n\n");
    let (marked, plain) = (table("A (including GST)", "11.00"), table("B", "7.00") + &table("C", "8.00"));
    for rule in [
        "All of these prices exclude GST.",
        "The tariffs below are approved. Unless otherwise stated, all amounts are exclusive of GST.",
    ] {
        for tables in [format!("{marked}{plain}"), format!("{plain}{marked}")] {
            let review = review(format!("Tariffs from 1 July 2026\n{rule}\n{tables}"), None);
            let mut rates = brief(&review.draft);
            rates.sort();
            let rates: Vec<_> = rates.iter().map(|line| line.rsplit(' ').next().unwrap()).collect();
            assert_eq!((&*review.draft.gst, rates), ("excluded", vec!["10", "7", "8"]), "{rule} {tables}");
            assert_says(&questions(&review), "This is printed only including GST");
        }
    }
    let unsaid = review(format!("Tariffs from 1 July 2026\n{marked}{plain}"), None);
    assert_says(&questions(&unsaid), "does not say clearly whether this includes GST. (2A1,");
}

#[test]
fn a_note_or_a_heading_that_may_change_the_rates_is_a_question() {
    let usage = "Usage ($/GJ)\t$9.00\n";
    for note in [
        "The late payment fee includes GST.",
        "* GST inclusive",
        "* Applies from June to August only.",
        "Usage rates are in cents.",
        "The fixed charge is waived this year.",
        "GST of 10% has been added to the fixed charge.",
        "These rates were withdrawn on 31 December 2015.",
        "Blocks are monthly.",
    ] {
        let review = review(tariff_r(&format!("{usage}{note}")), None);
        assert_says(&questions(&review), "This note may change the rates");
        assert_eq!(review.draft.gst, "excluded", "{note}");
    }
    for (heading, question) in [
        ("Change in Tariff R", "the full rates for these dates"),
        ("Archived prices\nTariff R", "the full rates for these dates"),
        ("Tariff R (all zones except Northern)", "the full rates for these dates"),
        ("They apply for six months from 1 July 2015.\nTariff R", "The notice gives no last day."),
        (
            "Tariff C from 1 January 2016\nUsage ($/GJ)\t$8.00\nTariff R from 1 July 2015",
            "start on different days",
        ),
    ] {
        assert_says(&questions(&review(format!("{HEAD}{heading}\n{usage}"), None)), question);
    }
}

#[test]
fn a_seasons_days_are_taken_only_from_a_clause_that_is_wholly_understood() {
    let read = |note: &str| review(tariff_r(&format!("Peak ($/GJ)\t9\nOff-peak ($/GJ)\t5\n{note}")), None);
    let listed = read("Peak is June, July, August and September. Off-peak is all other months.");
    assert_clean(
        &listed,
        &["R: site/day 0.7; gas/day 9 peak 1 June 30 September; gas/day 5 off-peak 1 October 31 May"],
    );
    for note in [
        "Peak is between June and September. Off-peak is all other months.",
        "Peak has changed from May to October and is now June to September.",
        "Peak is June to September except on public holidays.",
        "The seasons are June to September (peak), October to May (off-peak).",
    ] {
        assert_says(&questions(&read(note)), "Which days are in the peak season?");
    }
}

#[test]
fn what_several_tariffs_may_share_is_a_question() {
    let both = "Tariff R\nUsage ($/GJ)\t9\nTariff C\nUsage ($/GJ)\t8\n";
    for (tables, question) in [
        ("Tariffs R and C\nUsage ($/GJ)\t9".into(), "for each of the tariffs R, C"),
        (format!("{both}Charges for all tariffs\nFixed ($/day)\t0.5"), "for each of the tariffs R, C"),
        (format!("{both}Fixed charges\nFixed ($/day)\t0.5"), "No amount was found for R: Fixed."),
        (
            "\tTariff R\tTariff C\nFixed ($/day)\t0.5\t\nUsage ($/GJ)\t9\t8".into(),
            "No amount was found for C: Fixed.",
        ),
        (format!("{both}Volume tariffs\nFixed ($/day)\t0.5"), "Tariff volume has only a fixed charge."),
    ] {
        assert_says(&questions(&review(format!("{HEAD}{tables}"), None)), question);
    }
    let shared = answered(format!("{HEAD}Tariffs R and C\nUsage ($/GJ)\t9"), None, &["1:tariff=R,C"]);
    assert_clean(&shared, &["R: gas/day 9", "C: gas/day 9"]);
}

#[test]
fn an_electricity_price_list_is_called_one() {
    for rows in ["Usage\t9.8 c/kWh", "Peak (c/kWh)\t31.2\nDemand ($/kVA/month)\t$9.80"] {
        for guide in [None, Some(allgas(3))] {
            let error = review_with(tariff_r(rows), &import(guide)).unwrap_err();
            assert_says(&error.to_string(), "This is an electricity price list");
        }
    }
    assert_says(&questions(&review(tariff_r("Gas used\t9.8 c/kWh"), None)), "The unit has 'kWh'");
}

#[test]
fn a_years_bill_is_shown_beside_the_guides_and_an_absurd_one_is_a_question() {
    // (365 × 0.75 + 7.238 × 12.40) × 1.1 = 399.85, and (365 × 0.7062 + 7.238 × 11.7306) × 1.1 = 376.94
    let bills = rows(&review(letter(), Some(allgas(3))).bills_section());
    assert_eq!(bills[0], ["volume: A home, 7.238 GJ a year", "$399.85", "$376.94", "+6.08%"]);
    // (365 × 70 + 250 × 9) × 1.1, and (0.70 + 250 × 0.009) × 1.1
    for (rows, bill) in [
        ("Fixed ($/day)\t70\nUsage ($/GJ)\t9", "$30,580.00"),
        ("Fixed ($/year)\t0.70\nUsage ($/GJ)\t0.009", "$3.25"),
    ] {
        let review = review(format!("{HEAD}Tariff R\n{rows}"), None);
        assert_says(&questions(&review), &format!("A year's bill looks wrong: {bill} on tariff R"));
    }
}

#[test]
fn a_company_with_several_networks_is_told_apart_by_its_state() {
    let notice =
        |place: &str| format!("Australian Gas Networks\n{place}\n{}", tariff_r("Usage ($/GJ)\t$9.00"));
    let networks = |place| Notice::from_text(&notice(place)).unwrap().networks(&Rates::of(SHIPPED.clone()));
    assert_eq!(networks("South Australian network"), ["agn-south-australia"]);
    assert_eq!(networks("Tariffs for Victoria"), ["agn-victoria"]);
    assert_eq!(networks("").len(), 4);
    let both = notice("South Australia") + "\nQueensland\nTariff C\nUsage ($/GJ)\t$8.00";
    let both = review_with(both, &Import::new("agn-south-australia", date("2026-12-26"))).unwrap();
    assert_says(&questions(&both), "This table is headed Queensland.");
    let as_queensland =
        review_with(notice("South Australia"), &Import::new("envestra", date("2026-12-26"))).unwrap();
    assert_says(
        &questions(&as_queensland),
        "(South Australia), and not for Australian Gas Networks in Queensland",
    );
}

#[test]
fn a_damaged_page_is_a_question() {
    let text = "BT /F 10 Tf 50 700 Td (Tariff A) Tj 0 -20 Td (Usage) Tj 150 0 Td ($7.00 per GJ) Tj ET";
    let mut packed = Vec::new();
    ZlibEncoder::new(text.as_bytes(), Compression::default()).read_to_end(&mut packed).unwrap();
    let asked = |packed: &[u8]| questions(&review(pdf_with("/Filter/FlateDecode", packed), None));
    assert!(!asked(&packed).contains("damaged"));
    // The checksum comes last.
    *packed.last_mut().unwrap() ^= 1;
    assert_says(&asked(&packed), "so rates may be missing or misread: 1.");
}

#[test]
fn an_amount_that_is_not_where_rates_are_or_is_yet_to_come_is_a_question() {
    let blocks = "Block\tFrom (GJ/day)\tTo (GJ/day)\tRate ($/GJ)\n1\t0\t0.1\t9.1\n2\t0.1\t\t6.1\n";
    let blocks = format!("{HEAD}Tariff R\n{blocks}");
    assert_clean(&review(&blocks, None), &["R: gas/day 9.1<0.1 6.1"]);
    for (notice, question) in [
        (format!("{blocks}Fixed charge\t$/day\t0.3\n"), "We cannot tell which header this amount is under"),
        (tariff_r("Usage ($/GJ)\t$9.00\nCarbon ($/GJ)\tNot yet set"), "Line 5 has no amount"),
        (tariff_r("Usage ($/GJ)\t9.1E+00"), "This amount cannot be read"),
        (tariff_r("Usage ($/GJ)\tTBA"), "This amount cannot be read"),
        (tariff_r("Usage ($/GJ)\tTo be advised"), "This amount cannot be read"),
        (tariff_r("Usage ($/GJ)\t$9.00\nUsage rates hold for six months only."), "This note may change"),
        (tariff_r("Usage ($/GJ)\t$9.00\nTax inclusive."), "This note may change"),
    ] {
        assert_says(&questions(&review(notice, None)), question);
    }
}

#[test]
fn a_charge_under_all_tariffs_is_not_given_to_the_last_one_alone() {
    let tariffs = "Tariff R\nUsage ($/GJ)\t$9.00\nTariff C\nUsage ($/GJ)\t$8.00";
    let review = review(format!("{HEAD}{tariffs}\nAll tariffs\nFixed ($/day)\t$0.70"), None);
    assert_eq!(brief(&review.draft), ["R: gas/day 9; site/day 0.7", "C: gas/day 8; site/day 0.7"]);
    assert_says(&questions(&review), "Is this for each of the tariffs R, C, and no others?");
}

#[test]
fn rates_that_may_be_only_proposed_are_marked_so_until_a_person_says() {
    let notice = |words| format!("{words}\n{}", tariff_r("Usage ($/GJ)\t$9.00"));
    for words in ["DRAFT", "Pending regulatory approval.", "The AER approved our proposed tariffs."] {
        let asked = review(notice(words), None);
        assert_says(&questions(&asked), "Are these the final, approved rates?");
        assert_eq!(asked.draft.status, "proposed");
        for (answer, status) in
            [("notice:accept=approved", "published"), ("notice:accept=proposed", "proposed")]
        {
            let review = answered(notice(words), None, &[answer]);
            assert_eq!((&*questions(&review), &*review.draft.status), ("", status), "{words}");
        }
    }
    let approved = review(notice("The AER has approved these tariffs."), None);
    assert_eq!((&*questions(&approved), &*approved.draft.status), ("", "published"));
}

#[test]
fn rates_may_stand_before_their_names() {
    let notice = format!("{HEAD}Tariff R\nAmount\tUnit\tCharge\n0.70\t$/day\tFixed\n9.15\t$/GJ\tUsage");
    assert_clean(&review(notice, None), &["R: site/day 0.7; gas/day 9.15"]);
}

#[test]
fn a_warning_above_several_tariffs_holds_them_all() {
    let old = "Superseded rates\nTariff R\nUsage ($/GJ)\t$8.00\nTariff C\nUsage ($/GJ)\t$7.00";
    let review = review(tariff_r(&format!("Usage ($/GJ)\t$9.00\n{old}")), None);
    assert_eq!(brief(&review.draft), ["R: site/day 0.7; gas/day 9"]);
    assert_says(&questions(&review), "Superseded rates");
}
