//! The `import` command, and files that it cannot read.
//!
//! The notices here are invented, and each expected rate is the one that its notice prints.

use std::fs;

use gas_tariff_model::tariff::Schedule;

use super::support::*;

#[test]
fn import_writes_the_rates_it_found_and_never_copies_an_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let [file, json] = ["new.toml", "new.json"].map(|name| folder.path().join(name).display().to_string());
    let ran = run(&format!("import notices/ruled.pdf --network allgas --like 2014-15 -o {file}"), "");
    assert_eq!(ran.status, 1);
    assert_says(&ran.err, "but were not found: tariff demand, DZ03;");
    let quote = |rest: &str| {
        run(&format!("quote --tariffs {file} --network allgas --from 2015-07-01 --to 2015-07-10 {rest}"), "")
    };
    // 7.50 + 17 × 12.40 + 3 × 9.10
    let bill = quote("--tariff volume --gj 20 --json").out;
    assert_says(&bill, r#""ex_gst":"245.60""#);
    assert_says(&bill, "were read from a notice with 1 question still open");
    quote("--tariff demand --zone DZ03 --mdq 60 --mhq 5").asks("has no rates for zone DZ03");

    let gap = letter()
        .replace("Base charge (MHQ)\t$/GJ of MHQ/day\t$5.0000", "Base charge (MHQ)\t$/GJ of MHQ/day\t");
    let written = run("import - --network allgas --like 2014-15", gap).out;
    let zones = |toml: &str| Schedule::parse(toml).unwrap().zones_of("demand").join(" ");
    assert_eq!(zones(&written), "DZ01");
    assert_eq!(
        zones(&written.replace("# Fill", "##").replace("\n# ", "\n").replace("rate = \"\"", "rate = \"5\"")),
        "DZ01 DZ02"
    );

    assert_eq!(run(&format!("import notices/letter.xlsx --network Wattle -o {json}"), "").status, 0);
    assert_eq!(Schedule::from_json(&fs::read_to_string(json).unwrap()).unwrap().title(), "Wattle 2015-16");
}

#[test]
fn a_file_that_cannot_be_read_ends_in_a_message() {
    let pdf = fs::read(data("notices/ruled.pdf")).unwrap();
    let read = |name: &str| fs::read(data(name)).unwrap();
    for (bytes, message) in [
        (read("notices/scan.pdf"), "is a scan or a picture"),
        (read("notices/locked.pdf"), "locked with a password"),
        (b"Minutes\nCakes sold\t300\nTickets\t950".to_vec(), "No gas network rates were found"),
        (pdf[..pdf.len() / 2].to_vec(), "The file is damaged"),
        (Vec::new(), "is empty"),
        (b"a\n".repeat(50_001), "limit of 50,000 lines"),
        (vec![b' '; 31 << 20], "limit of 30 MB"),
    ] {
        for guide in ["--like 2014-15", ""] {
            let ran = run(&format!("import - --network allgas {guide}"), &bytes);
            assert_eq!((ran.status, &*ran.out), (2, ""), "{message}");
            assert_says(&ran.err, message);
        }
    }
    for at in (0..pdf.len()).step_by(pdf.len() / 12) {
        let mut damaged = pdf.clone();
        damaged.iter_mut().skip(at).take(40).for_each(|byte| *byte = b'9');
        let ran = run("import - --network allgas --like 2014-15", damaged);
        assert!(ran.status > 0 && ran.status <= 2 && !ran.err.contains("panicked"), "{}", ran.err);
    }
}

#[test]
fn a_wrong_network_name_or_backwards_dates_stop_the_import() {
    for (flags, message) in [
        ("--network wattle!", "error: network: it needs a short name"),
        ("--network wattle --from 2016-07-01 --to 2016-06-30", "error: dates: the last day"),
    ] {
        let ran = run(&format!("import notices/letter.txt {flags}"), "");
        assert_eq!((ran.status, &*ran.out), (2, ""));
        assert_says(&ran.err, message);
    }
}

#[test]
fn a_second_import_keeps_a_file_that_was_corrected_by_hand() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new.toml");
    fs::write(&file, "# corrected").unwrap();
    for _ in 0..2 {
        run(&format!("import notices/letter.txt --network wattle -o {}", file.display()), "");
    }
    assert_eq!(fs::read_to_string(folder.path().join("new.toml.1.bak")).unwrap(), "# corrected");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn each_question_is_printed_with_its_flags_and_the_status_is_1_until_all_are_answered() {
    let notice = "Tariffs from 1 July 2026\nTariff R\nFixed ($/day)\t0.70\nOwner's levy ($/day)\t0.02";
    let import = |flags: &str| run(&format!("import - --network wattle {flags}"), notice);
    let asked = import("");
    assert_eq!(asked.status, 1);
    assert_says(&asked.err, r"on top of the others: --answer '1.2:charge=Owner'\''s levy'");
    assert_says(&asked.err, "It excludes GST: --answer 1.1:gst=excluded");
    assert_eq!(import("--answer 1.2:charge=Levy").status, 1);
    let settled = import("--answer 1.2:charge=Levy --answer 1:gst=excluded");
    let schedule = Schedule::parse(&settled.out).unwrap();
    assert_eq!((settled.status, schedule.tariffs[0].charges.len(), schedule.notes.len()), (0, 2, 0));

    let minutes = run("import - --network wattle", "Minutes\nCakes\t$300.00\nRaffle\t$950.00");
    assert_eq!((minutes.status, &*minutes.out), (1, ""));
    assert_says(&minutes.err, "We do not recognise these amounts as rates");
}

#[test]
fn a_notice_of_two_years_writes_a_file_for_each() {
    let folder =
        Folder::of(&[("two.txt", "Tariff R, excluding GST\n\t2025-26\t2026-27\nUsage ($/GJ)\t8.00\t9.00")]);
    assert_eq!(folder.run("import @two.txt --network wattle -o @new.toml").status, 0);
    for (name, rate) in [("new.toml", "9.00"), ("new.2025-07-01.toml", "8.00")] {
        assert_eq!(
            Schedule::parse(&folder.read(name)).unwrap().tariffs[0].charges[0].rate.unwrap().to_string(),
            rate
        );
    }
}
