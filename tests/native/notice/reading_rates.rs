//! Finding the rates, dates and GST basis in a notice.
//!
//! The notices here are invented, and each expected rate is the one that its notice prints.

use std::fs;

use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::TariffYear;
use gas_tariff_notice::draft::Draft;

use super::support::*;

#[test]
fn one_notice_reads_the_same_in_every_form() {
    let text = letter();
    let rows = || text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let joined =
        |row: &dyn Fn(Vec<&str>) -> String| rows().map(row).collect::<Vec<_>>().join("\r\n").into_bytes();
    let html = joined(&|cells| match &cells[..] {
        [only] => format!("</table><p>{only}</p><table>"),
        _ => format!("<tr><td><p>{}", cells.join("<td>").replace(' ', "&nbsp;")),
    });
    let mut forms = vec![
        ("tabs", text.clone().into_bytes()),
        ("UTF-16", format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CSV", joined(&|cells| format!("\"{}\"", cells.join("\",\"")))),
        (
            "Markdown",
            joined(&|cells| {
                if cells.len() > 1 { format!("| {} |", cells.join(" | ")) } else { cells.concat() }
            }),
        ),
        ("one space", text.replace('\t', " ").into_bytes()),
        ("two spaces", text.replace('\t', "  ").into_bytes()),
        ("a cell on each line", text.replace('\t', "\n").into_bytes()),
        (
            "wrapped",
            text.replace('\t', " ")
                .replace(" for MDQ", " for\nMDQ")
                .replace("+ ", "+\n")
                .replace("not more than ", "not more than\n")
                .into_bytes(),
        ),
        ("a web page", [b"<html>", &html[..]].concat()),
    ];
    for name in
        ["ruled.pdf", "unruled.pdf", "across-pages.pdf", "turned.pdf", "no-copying.pdf", "letter.xlsx"]
    {
        forms.push((name, fs::read(data(&format!("notices/{name}"))).unwrap()));
    }
    for (name, bytes) in forms {
        println!("{name}");
        let review = review(bytes, Some(allgas(3)));
        assert_clean(&review, &[VOLUME, DZ01, DZ02, SERVICES]);
        assert_eq!(
            [&*review.draft.from, &review.draft.to, &review.draft.gst],
            ["2015-07-01", "2016-06-30", "excluded"]
        );
    }
}

#[test]
fn each_rate_is_shown_with_its_source_text_and_its_change() {
    let review = review(letter(), Some(allgas(3)));
    let first = &review.rates[0];
    assert_eq!(first.source, "Line 10: \"Base charge $/day | Excl. GST | $0.7500\"");
    // 0.75 / 0.7062 = 1.06202
    assert_eq!(
        rows(&review.rates_section())[0][..5],
        ["volume: Base charge", "0.7500", "$/day", "0.7062", "+6.20%"]
    );
}

#[test]
fn rates_are_matched_by_name_not_position() {
    for table in [
        "Volume\nOver 10 GJ a day\t$6.50\nNext 8.3 GJ a day\t$9.10\nBase charge ($/day)\t$0.75\n\
        First 1.7 GJ a day\t$12.40",
        "Volume tariff\nSupply charge (c/day) 75.00\nFirst 1,700 MJ a day (c/MJ) 1.24\n\
        Next 8,300 MJ a day (c/MJ) 0.91\nRemainder (c/MJ) 0.65",
        "Tariff V\nDaily charge\t75c\n0 - 1.7 GJ/day\t12.40\n>1.7 - 10 GJ/day\t9.10\n>10 GJ/day\t6.50",
        "Tariff\tFixed ($/day)\tFirst 1.7 GJ/day\tNext 8.3 GJ/day\tOver 10 GJ/day\n\
        Volume\t0.75\t12.40\t9.10\t6.50",
        "Volume\nItem\tFrom (GJ/day)\tTo (GJ/day)\tRate ($)\nBase charge per day\t\t\t0.75\n\
        Gas\t0\t1.7\t12.40\nGas\t1.7\t10\t9.10\nGas\t10\t\t6.50",
        "Volume\n\t2014/15\t2015/16\tChange\nBase charge ($/day)\t0.7062\t0.75\t6.2%\n\
        First 1.7 GJ\t11.7306\t12.40\t5.7%\nNext 8.3 GJ\t8.6313\t9.10\t5.4%\nOver 10 GJ\t6.1466\t6.50\t5.7%",
        "Volume\nCharge Incl GST Excl GST\nBase charge ($/day) $0.825 $0.75\nFirst 1.7 GJ $13.64 $12.40\n\
        Next 8.3 GJ $10.01 $9.10\nOver 10 GJ $7.15 $6.50",
        "Volume\nBase charge ($/day)\t$0.75\nFirst 1.7 GJ a day\t$12.40\n\nAllgas Energy\tPage 1 of 2\n\n\
        Next 8.3 GJ a day\t$9.10\nOver 10 GJ a day\t$6.50",
    ] {
        println!("{table}");
        assert_clean(&review(format!("{HEAD}{table}"), Some(allgas(1))), &[VOLUME]);
    }
}

#[test]
fn zones_come_as_rows_as_tables_or_over_gst_columns() {
    let mut guide = shipped("Envestra 2011-12");
    guide.tariffs.truncate(2);
    guide.services.clear();
    for tables in [
        "Tariff R\n\
        Zone\tFixed ($/day)\tFirst 8.2 MJ a day ($/GJ)\tNext 19.2 MJ a day ($/GJ)\tAdditional ($/GJ)\n\
        Northern\t0.41\t27\t20\t10\nBrisbane and Riverview\t0.40\t25\t18\t9",
        "Residential\nNorthern Zone\nFixed charge per day\t$0.41\nFirst 0.0082 GJ\t$27\n\
        Next 0.0192 GJ\t$20\nAdditional GJ\t$10\n\nBrisbane & Riverview Zones\n\
        Fixed charge per day\t$0.40\nFirst 0.0082 GJ\t$25\nNext 0.0192 GJ\t$18\nAdditional GJ\t$9",
        "Tariff R\n\tNorthern\t\tBrisbane / Riverview\t\n\tInc GST\tEx GST\tInc GST\tEx GST\n\
        Fixed ($/day)\t0.451\t0.41\t0.44\t0.40\nFirst 0.0082 GJ\t29.70\t27\t27.50\t25\n\
        Next 0.0192 GJ\t22\t20\t19.80\t18\nAdditional GJ\t11\t10\t9.90\t9",
        "Tariff R, Northern\t\tTariff R, Brisbane & Riverview\t\n\
        Fixed ($/day)\t$0.41\tFixed ($/day)\t$0.40\nFirst 0.0082 GJ\t$27\tFirst 0.0082 GJ\t$25\n\
        Next 0.0192 GJ\t$20\tNext 0.0192 GJ\t$18\nAdditional GJ\t$10\tAdditional GJ\t$9",
    ] {
        println!("{tables}");
        let expected = [
            "R, brisbane, riverview: site/day 0.4; gas/day 25<0.0082 18<0.0274 9",
            "R, northern: site/day 0.41; gas/day 27<0.0082 20<0.0274 10",
        ];
        assert_clean(&review(format!("{HEAD}{tables}"), Some(guide.clone())), &expected);
    }
}

#[test]
fn wordings_that_were_once_misread_need_no_question() {
    let blocks = "First 0.63 GJ per month\t$/GJ\t21.345\nNext 0.62 GJ per month\t$/GJ\t6.712\n";
    let zone = |name: &str, rate: &str| {
        format!("Tariff V Domestic - {name}\nFixed\t$/day\t0.5\nUsage\t$/GJ\t{rate}\n")
    };
    for (tables, expected) in [
        (
            "Demand tariff\nStanding charge\t$/customer pa\t$2,247.37\nDemand rate\t$/GJ of CD \
             pa\t$113.18".into(),
            &["demand: site/year 2247.37; mdq/year 113.18"][..],
        ),
        (format!("Tariff V\n{blocks}Rest of gas\t$/GJ\t2.887"), &["V: gas/month 21.345<0.63 6.712<1.25 \
            2.887"]),
        (zone("Central", "8.9") + &zone("West", "6.2"), &["V, central: site/day 0.5; gas/day 8.9", "V, \
            west: site/day 0.5; gas/day 6.2"]),
        (
            "Tariff D\nRegion\tZone\tMHQ ($/GJ/day)\nBrisbane\tDZ01\t4.85\nBrisbane\tDZ02\t6.45".into(),
            &["D, DZ01: mhq/day 4.85", "D, DZ02: mhq/day 6.45"],
        ),
        ("Tariff V\nCharge\tHaulage\tPass-through\tTotal\nUsage ($/GJ)\t8.42\t0.25\t8.67".into(), &["V: \
            gas/day 8.67"]),
        (
            "Tariff V\nUsage ($/GJ)\t8.42\nAncillary services\nInlet disconnection\t$59.00\n\
             www.example.com.au".into(),
            &["V: gas/day 8.42", "Inlet disconnection 59"],
        ),
        (
            "Tariff V\n\tOff Peak\tPeak\tMay Shoulder\tOctober Shoulder\nUsage ($/GJ)\t8.1\t9.5\t9.05\t9.05\n\
             Peak is June to September, and off peak is all other times. May Shoulder: 1 May to 31 May. \
             October Shoulder: 1 October to 31 October."
                .into(),
            &["V: gas/day 8.1 off-peak 1 November 30 April; gas/day 9.5 peak 1 June 30 September; \
               gas/day 9.05 May shoulder 1 May 31 May; gas/day 9.05 October shoulder 1 October 31 October"],
        ),
    ] {
        assert_clean(&review(format!("{HEAD}{tables}"), None), expected);
    }
}

#[test]
fn a_notice_of_two_years_gives_both_schedules() {
    let notice = "Tariff R, excluding GST\n\tFrom 1 July 2026\tFrom 1 January 2027\nUsage ($/GJ)\t8.00\t9.00";
    let years = |answers: &[&str]| {
        let review = answered(notice, None, answers);
        assert!(review.is_clean(), "{}", review.document());
        review
            .drafts()
            .map(|draft| format!("{} {} {}", draft.from, draft.to, brief(draft)[0]))
            .collect::<Vec<_>>()
    };
    let (second, first) = ("2027-01-01 2027-12-31 R: gas/day 9", "2026-07-01 2026-12-31 R: gas/day 8");
    assert_eq!(years(&[]), [second, first]);
    assert_eq!(years(&["notice:omit=2027"]), [first]);
    let mut import = import(None);
    import.from = Some(date("2026-07-01"));
    let chosen = review_with(notice, &import).unwrap();
    assert_eq!((brief(&chosen.draft), chosen.other_years), (vec!["R: gas/day 8".to_owned()], Vec::new()));
}

#[test]
fn changed_block_limits_are_imported_with_a_remark() {
    let review = review(
        letter().replace("1.7 GJ", "2 GJ").replace("8.3 GJ", "10 GJ").replace("Over 10", "Over 12"),
        Some(allgas(3)),
    );
    assert_clean(&review, &["volume: site/day 0.75; gas/day 12.4<2 9.1<12 6.5", DZ01, DZ02, SERVICES]);
    assert_says(&review.remarks.concat(), "They ended at 1.7 and 10 GJ");
}

#[test]
fn a_draft_is_made_without_an_earlier_schedule() {
    let table = "Reference tariffs from 1 January 2027 (excluding GST)\n\
        | Tariff | Standing charge a year | $/GJ |\n|---|---|---|\n| B3 (small meters) | $180.00 | 6.20 |\n\
        | B1 | $1,450.00 | 5.50 for the first 5 TJ a year, then 4.70 |";
    let draft = review(table, None);
    assert_clean(&draft, &["B3: site/year 180; gas/day 6.2", "B1: site/year 1450; gas/year 5.5<5000 4.7"]);
    assert_eq!([draft.draft.from, draft.draft.to], ["2027-01-01", "2027-12-31"]);

    let seasonal = "Rates for 2026-27. All rates are exclusive of GST.\n\
        The peak period is 1 June to 30 September, \
        and off-peak is October to May.\n\nTariff V Residential\n\tCentral\tWest\nFixed ($/day)\t0.30\t0.32\n\
        Peak, first 0.1 GJ/day\t9.00\t8.00\nPeak, over 0.1 GJ/day\t5.00\t4.00\nOff-peak ($/GJ)\t3.00\t2.00\n\
        Tariff V Non-residential\nFixed ($/day)\t0.50\t0.52\nAll gas ($/GJ)\t2.50\t2.60";
    let lines = brief(&review(seasonal, None).draft);
    let seasons = "gas/day 8<0.1 4 peak 1 June 30 September; gas/day 2 off-peak 1 October 31 May";
    assert_eq!(lines[1], format!("V residential, west: site/day 0.32; {seasons}"));
    assert_eq!(lines[2], "V non-residential, central: site/day 0.5; gas/day 2.5");
}

#[test]
fn the_users_dates_and_gst_basis_override_the_notice() {
    let mut import = import(Some(allgas(1)));
    (import.from, import.gst) = (Some(date("2015-10-01")), Some(GstBasis::Included));
    let draft = review_with(letter(), &import).unwrap().draft;
    assert_eq!(brief(&draft)[0], "volume: site/day 0.825; gas/day 13.64<1.7 10.01<10 7.15");
    assert_eq!([draft.from, draft.to, draft.gst], ["2015-10-01", "2016-06-30", "included"]);
}

#[test]
fn a_table_pasted_into_one_tariff_keeps_its_gst_columns_signs_and_thousands() {
    let year = TariffYear::parse("2015-16").unwrap().period();
    let mut draft = Draft::next_from(&shipped("Envestra 2011-12"), year);
    let table = "\tExcl GST\tIncl GST\nFixed ($/day)\t$0.40\t$0.44\nFirst 0.0082 GJ\t$25\t$27.50\n\
        Next 0.0192 GJ\t$18\t$19.80\nAdditional\t$9\t$9.90";
    draft.paste(0, table).unwrap();
    draft.services.clear();
    assert_eq!(brief(&draft), ["R, brisbane, riverview: site/day 0.4; gas/day 25<0.0082 18<0.0274 9"]);
    assert_says(
        &draft.paste(0, "Excl Incl\n$1 $1.10\n$2 $2.20\n$3 $3.30\n$4 $4.40").unwrap_err(),
        "with and without GST",
    );
    assert_says(&draft.paste(0, "$0,4012 $2 $3 $4").unwrap_err(), "Amount 1 of the text is damaged");
    draft.paste(5, "$8 461.30\n$8.91\n-$3.00\n$7.83\n$7.79\n$7.76\n$7.76\n$15").unwrap();
    assert_says(&brief(&draft)[1], "flat 8461.3<50 8.91<125 -3<275");
}

#[test]
fn the_dates_and_the_gst_basis_are_read_from_their_sentences() {
    let read =
        |head: &str| review(format!("{head}\n\nTariff R\nFixed ($/day)\t$0.70\nAll gas ($/GJ)\t$9.00"), None);
    for (head, expected) in [
        (
            "Valid from 1 July 2026\nValid to 30 September 2026\nNone of the charges below include GST.",
            "2026-07-01 2026-09-30 excluded",
        ),
        (
            "Effective 1 July 2026. These rates expire on 31 December 2026. GST will be added.",
            "2026-07-01 2026-12-31 excluded",
        ),
        (
            "Tariffs for 2026-27, effective 1 October 2026\nPrices are no longer inclusive of GST.",
            "2026-10-01 2027-06-30 excluded",
        ),
        (
            "Tariffs for the year ending 30 June 2027\n\
            All prices include GST unless marked as excluding GST.",
            "2026-07-01 2027-06-30 included",
        ),
        (
            "This replaces the schedule for 1 July 2025 to 30 June 2026 and takes effect on 1 July 2026.\n\
            Invoices will include GST in addition to the rates below.",
            "2026-07-01 2027-06-30 excluded",
        ),
        ("Tariffs 1 Jan 27 - 31 Dec 27 (GST inclusive)", "2027-01-01 2027-12-31 included"),
    ] {
        let review = read(head);
        assert!(review.is_clean(), "{}", review.document());
        assert_eq!([review.draft.from, review.draft.to, review.draft.gst].join(" "), expected, "{head}");
    }
}
