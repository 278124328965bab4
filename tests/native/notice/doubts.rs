//! What an import corrects or flags for review.
//!
//! The notices here are invented, and each expected rate is the one that its notice prints.

use std::io::Read;

use flate2::Compression;
use flate2::bufread::ZlibEncoder;
use gas_tariff_notice::{Import, Review};

use super::support::*;

#[track_caller]
fn assert_doubts(review: &Review, words: &str) {
    let doubts = review
        .rates
        .iter()
        .flat_map(|found| found.doubts.iter().map(|doubt| format!("{}: {doubt}", found.title())));
    assert_says(&review.doubts.iter().cloned().chain(doubts).collect::<Vec<_>>().join("\n"), words);
}

#[test]
fn a_damaged_rate_is_confirmed_by_the_next_base_or_flagged() {
    let with = |old: &str, new: &str| review(letter().replace(old, new), Some(allgas(3)));
    assert_clean(&with("$1.2000/GJ", "$1,2000/GJ"), &[VOLUME, DZ01, DZ02, SERVICES]);
    for (old, new, doubt) in [
        ("$0.3200/GJ", "$0 3200/GJ", "DZ01: MDQ, over 525 GJ: The rate's decimal point is damaged"),
        // (323 - 197) / 150
        (
            "$197.0000 + $0.8400/GJ of MDQ for MDQ over 125",
            "",
            "125 to 275 GJ: The rate is blank or unreadable",
        ),
        ("$0.8400", "$0.84O0", "worked out from the next block's base, $323.0000"),
        (
            "$0.3200/GJ of MDQ for MDQ over 525",
            "$0.3200/GJ of MDQ for MDQ over 526",
            "The cell says over 526",
        ),
        ("$10.0100", "$10.9100", "$10.9100 including GST for this rate, which does not agree"),
    ] {
        let review = with(old, new);
        assert_eq!(brief(&review.draft), [VOLUME, DZ01, DZ02, SERVICES]);
        assert_doubts(&review, doubt);
    }
    for (old, new, doubt) in [
        // 197 + 150 × 0.34
        ("$0.8400", "$0.3400", "printed as $323.0000, but this rate and its limits make it $248.0000"),
        ("$3.7500", "$37.500", "far from the earlier rate"),
        ("$59.00", "-$59.00", "The rate reads as -59.00"),
        ("Up to 1.7", "Up to 17", "starting at 10 GJ, but the blocks before it end at 25.3 GJ"),
        (
            "Next 8.3 GJ a day\t$/GJ\t$9.1000\t$10.0100\n",
            "",
            "Gas, 1.7 to 10 GJ a day: The notice has no row",
        ),
        ("Up to", "Safety levy\t$/day\t$0.02\t$0.022\nUp to", "Safety levy: This charge is new"),
        (
            "To all",
            "A levy of $0.05 per GJ is added to every bill.\nTo all",
            "looks like a rate, but was not imported",
        ),
        ("Zone 2\tZone 1", "\t", "no header says which one is this rate"),
        ("Allgas Energy", "Jemena", "The notice names Jemena, and not Allgas Energy"),
        (
            "from 1 July 2015 to 30 June 2016. They replace those of 2014-15",
            "soon",
            "The notice gives no dates",
        ),
    ] {
        assert_doubts(&with(old, new), doubt);
    }
}

#[test]
fn amounts_that_are_not_imported_are_reported() {
    let read = |row: &str| review(format!("{HEAD}Tariff R\nFixed ($/day)\t$0.70\n{row}"), None);
    for (row, doubt) in [
        ("All gas ($/GJ)\t$8.50 $9.00", "was not imported"),
        ("First 2 GJ a day\t$9.00\nOver 2 GJ a day\t$8.50 $8.00", "The cell has two amounts"),
        (
            "All gas ($/GJ)\t$9.00 unless the regulator decides on another figure",
            "has other words beside the amount",
        ),
        ("All gas ($/GJ)\tabout $9.00", "has other words beside the amount"),
        ("All gas ($/GJ)\t$9.00\nCredit ($/GJ)\t(0.12)", "The rate reads as -0.12"),
        ("All gas ($/GJ)\t$9.00\nMetering ($/widget)\t$4.00", "was not imported"),
        ("All gas ($/GJ)\t$9.00\n\nA surcharge of 2.5% applies to these.", "by a percentage"),
    ] {
        assert_doubts(&read(row), doubt);
    }
    assert_clean(&read("All gas ($/GJ)\t$9.00 ($9.90)"), &["R: site/day 0.7; gas/day 9"]);
    let struck = format!(
        "<html><p>{HEAD}<h2>Tariff R</h2><table><tr><td>All gas ($/GJ)<td><del>$8.50</del> $9.00<sup>1</sup>"
    );
    assert_clean(&review(struck, None), &["R: gas/day 9"]);
    assert!(
        review_with(format!("{HEAD}Tariff R\nSupply ($/day)\t$0.70\nUsage ($/kWh)\t$0.20"), &import(None))
            .is_err()
    );
}

#[test]
fn the_table_of_rates_shows_block_periods_and_corrections() {
    let review = review(format!("{HEAD}Tariff R\nFirst 2 GJ a month\t$9.00\nOver 2 GJ a month\t$8.00"), None);
    let mut draft = review.draft.clone();
    draft.tariffs[0].charges[0].rows[1].rate = "8.5".into();
    let csv = gas_tariff_report::Document::new([review.table(draft)]).to_csv();
    assert_says(&csv, "first 2 GJ a month\",9.00,$/GJ,,,,");
    assert_says(&csv, "over 2 GJ a month\",8.5,$/GJ,,,Edited,");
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
            assert_says(&review.document().to_string(), "This rate is printed only including GST");
        }
    }
    let unsaid = review(format!("Tariffs from 1 July 2026\n{marked}{plain}"), None);
    assert_says(&unsaid.doubts.concat(), "Only some tables are marked as including GST.");
}

#[test]
fn a_rate_in_another_unit_is_flagged() {
    let notice = |usage: &str| format!("{HEAD}Tariff A\nFixed charge\t$0.65 per day\nUsage\t{usage}\n");
    for usage in ["9.8 c/kWh", "2.34 cents per unit (kWh)"] {
        let error = review_with(notice(usage), &import(None)).unwrap_err();
        assert_says(&error.to_string(), "No gas network rates were found.");
    }
    assert_says(&review(notice("2.34 cents per unit"), None).document().to_string(), "The rate is in cents");
    for usage in ["$2.34 per m3", "$2.34/m³", "$2.34 per MMBtu", "$2.34 per unit"] {
        assert_says(&review(notice(usage), None).document().to_string(), "The rate is in dollars");
    }
}

#[test]
fn a_damaged_page_and_another_distributor_are_doubts_without_a_guide() {
    let text = "BT /F 10 Tf 50 700 Td (Tariff A) Tj 0 -20 Td (Usage) Tj 150 0 Td ($7.00 per GJ) Tj ET";
    let mut packed = Vec::new();
    ZlibEncoder::new(text.as_bytes(), Compression::default()).read_to_end(&mut packed).unwrap();
    let doubts = |packed: &[u8]| {
        let head = format!(
            "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
             2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n\
             3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R\n\
             /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj\n\
             4 0 obj <</Filter/FlateDecode/Length {}>> stream\n",
            packed.len()
        );
        let pdf = [head.as_bytes(), packed, b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF"].concat();
        review(pdf, None).doubts.concat()
    };
    assert!(!doubts(&packed).contains("damaged"));
    // The checksum comes last.
    *packed.last_mut().unwrap() ^= 1;
    assert_says(&doubts(&packed), "so rates may be missing or misread: 1.");

    let other = format!("Envestra\n{HEAD}Tariff A\nUsage\t$7.00 per GJ\n");
    let review = review_with(other, &Import::new("allgas", date("2026-12-26"))).unwrap();
    assert_says(&review.doubts.concat(), "and not Allgas Energy.");
}
