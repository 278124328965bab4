//! Whatever a host's colour, its text can be read.

use proptest::prelude::*;

use super::support::*;

/// WCAG 2.2's relative luminance of a colour such as "7a1f5c".
fn luminance(hex: &str) -> f64 {
    let channel = |at: usize| f64::from(u8::from_str_radix(&hex[at..at + 2], 16).unwrap()) / 255.0;
    let linear =
        |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    0.2126 * linear(channel(0)) + 0.7152 * linear(channel(2)) + 0.0722 * linear(channel(4))
}

fn contrast(lighter: &str, darker: &str) -> f64 {
    (luminance(lighter) + 0.05) / (luminance(darker) + 0.05)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_accent_has_enough_contrast(accent in "[0-9a-f]{6}|ffffff|000000|ffff00") {
        let site = Host::of(&format!("accent = '#{accent}'")).site();
        let rules = style_sheet(&site);
        let values = |name: &str| Vec::from_iter(rules.split(name).skip(1).map(|rest| &rest[2..8]));
        let (accents, paper) = (values("--own-accent"), values("--paper")[0]);
        prop_assert!(contrast(paper, accents[0]) >= 5.0);
        prop_assert!(contrast(accents[1], "16212b") >= 7.0);
        prop_assert!(contrast("ffffff", values("--glow")[0]) >= 5.5);
        prop_assert!(contrast("ffffff", values("--ink")[0]) >= 8.0);
        prop_assert!(contrast("ffffff", &accent) < 5.5 || accents[0] == accent);
    }
}
