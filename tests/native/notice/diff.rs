//! Comparing two schedules.

use std::fs;

use gas_tariff_model::value::Number;

use super::support::*;

#[test]
fn a_diff_has_every_rate_of_either_schedule_and_typical_bills() {
    let mut new = moved("Envestra 2011-12", "2012-07-01", "2013-06-30");
    new.tariffs.truncate(2);
    new.services.remove(0);
    new.tariffs[1].zones.push("riverview".into());
    new.tariffs[0].zones.pop();
    let blocks = &mut new.tariffs[0].charges[1].blocks;
    (blocks[1].up_to, blocks[2].above) =
        (Some(Number("0.03".parse().unwrap())), Number("0.03".parse().unwrap()));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new.toml");
    fs::write(&file, new.to_toml()).unwrap();

    let ran = run(&format!("diff agn 2011-12 {}", file.display()), "");
    let text = ran.out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(ran.status, 0);
    // 131.40 + 2.993 × 23.63 + 4.245 × 16.87 = 273.74, and 131.40 + 2.993 × 25.97 + 4.245 × 18.54 = 287.83.
    // With GST those are 301.11 and 316.61.
    assert_says(&text, "+5.15% +$15.50 $301.11 $316.61");
    insta::assert_snapshot!("changed_zones_and_blocks", ran.out);
    // 0.5539 × 1.1 / 0.429
    assert_says(
        &run("diff allgas 2008-09 2011-12 --json", "").out,
        r#""old":"0.429","new":"0.5539","percent":"42.03""#,
    );
    run("diff allgas 2011-12 2031-32", "").asks("has no schedule for '2031-32'");
}
