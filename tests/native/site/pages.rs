//! Which files a site has, and what they say.

use gas_tariff_site::{Files, Section};
use serde_json::Value;

use super::support::*;

fn pages(site: &Files) -> Vec<&str> {
    site.keys().map(String::as_str).filter(|path| path.ends_with(".html")).collect()
}

/// The files of the site that a page links to.
fn links(site: &Files, page: &str) -> Vec<String> {
    let folder = page.rfind('/').map_or("", |at| &page[..=at]);
    let html = file(site, page);
    let values = [" href=\"", " src=\""].into_iter().flat_map(|name| html.split(name).skip(1));
    let paths = values.filter_map(|rest| rest.split(['"', '#']).next());
    let own = paths.filter(|path| !path.is_empty() && !path.contains(':'));
    own.map(|path| path.strip_prefix("../").map_or(format!("{folder}{path}"), String::from)).collect()
}

#[test]
fn the_example_has_only_its_own_sections_and_network() {
    let site = Host::example().site();
    let expected = "changes compare fees glossary index tariffs/example-gas-2025-26 \
        tariffs/example-gas-2026-27 tariffs/example-gas tariffs/index";
    assert_eq!(pages(&site).join(" ").replace(".html", ""), expected);
    for (path, bytes) in &site {
        let text = format!("{path} {}", String::from_utf8_lossy(bytes)).to_lowercase();
        for word in [
            "allgas",
            "atco",
            "envestra",
            "independent",
            "embed/",
            "plans.",
            "assets/worker",
            "assets/notice",
        ] {
            assert!(!text.contains(word), "{path} has {word}");
        }
    }
    assert_says(file(&site, "sitemap.xml"), "<loc>https://example.com/tariffs/fees.html</loc>");
    assert_says(file(&site, "manifest"), "Example Gas network charges");
}

#[test]
fn whatever_the_sections_every_link_and_every_cached_file_is_there() {
    let words = Section::ALL.map(Section::word);
    let alone = words.map(|one| vec![one]);
    let all_but = words.map(|one| words.into_iter().filter(|other| *other != one).collect());
    for (at, sections) in alone.into_iter().chain(all_but).enumerate() {
        let networks = if at % 2 == 0 { "" } else { "networks = ['Envestra']" };
        let site =
            Host::of(&format!("url = 'https://example.com'\nsections = {sections:?}\n{networks}")).site();
        let offline: Value = serde_json::from_str(file(&site, "sw.js")).unwrap();
        let cached: Vec<_> = offline["files"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        assert!(cached.iter().all(|path| site.contains_key(*path)), "{sections:?}");
        for page in pages(&site) {
            assert!(cached.contains(&page), "{page}");
            assert_says(file(&site, page), offline["build"].as_str().unwrap());
            for link in links(&site, page) {
                assert!(site.contains_key(&link), "with {sections:?}, {page} leads to {link}");
            }
        }
        let has = |start: &str| site.keys().any(|path| path.starts_with(start));
        assert_eq!(has("embed/"), sections.contains(&"developers"));
        assert_eq!(has("plans"), sections.contains(&"retail"));
        assert_eq!(has("assets/worker"), sections.contains(&"business"));
        assert!(has("index.html"));
    }
}

#[test]
fn own_rates_replace_built_in_ones_on_their_dates_only() {
    let atco = std::fs::read_to_string(data("schedules/atco-2026.toml")).unwrap().replace("357.85", "400.01");
    let whole = Host::of("").with("rates/ours.TOML", atco.clone()).site();
    for ending in ["html", "csv", "json"] {
        let text = file(&whole, &format!("tariffs/atco-2026.{ending}"));
        assert!(text.contains("400.01") && !text.contains("357.85"));
    }
    let half = Host::of("").with("rates/ours.toml", atco.replace("2026-01-01", "2026-07-01")).site();
    assert_says(file(&half, "tariffs/atco-2026.json"), "\"to\": \"2026-06-30\"");
    assert_says(file(&half, "tariffs/atco-2026-from-2026-07-01.csv"), "400.01");
}

#[test]
fn the_typical_home_is_on_the_tariff_for_homes_and_in_the_networks_state() {
    // Victoria's typical home uses 49.799 GJ: 365 × 0.30 + 36.5 × 9 + 13.299 × 4 = 491.20, and its GST.
    let site = Host::example().site();
    for words in ["$540.32", "a typical home in Victoria", "Residential", "https://example.com/notices/"] {
        assert_says(file(&site, "tariffs/example-gas-2026-27.html"), words);
    }
}

#[test]
fn a_network_may_be_spelled_differently_in_each_file() {
    let host = Host::example().edited(THIS_YEAR, "network = \"example-gas\"", "network = \"Example Gas\"");
    assert_eq!(pages(&host.site()), pages(&Host::example().site()));
}

#[test]
fn settings_as_windows_saves_them_give_the_same_site() {
    let text = format!("\u{feff}{}", Host::example().text("site.toml").replace('\n', "\r\n"));
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), utf16] {
        assert!(Host::example().with("site.toml", bytes).site() == Host::example().site());
    }
}

#[test]
fn settings_of_format_1_still_open_whole() {
    let host = Host::example().with("site.toml", std::fs::read(data("stored/site-1.toml")).unwrap());
    assert_eq!(host.messages_on("2026-12-01"), "");
    let site = host.site();
    for words in ["#fffff0", "#7a1f5c", "#e6a3d0", "#3d0f2e"] {
        assert_says(style_sheet(&site), words);
    }
    for words in
        ["Call 13 00 00", "Your retailer sets", "Example Gas network", "assets/logo-", "assets/icon-"]
    {
        assert_says(file(&site, "fees.html"), words);
    }
}

#[test]
fn example_plans_are_only_for_the_sites_networks() {
    let site = Host::of("networks = ['envestra']").site();
    let plans = file(&site, "examples/plans.json");
    assert!(plans.contains("Brisbane") && !plans.contains("Jemena"));
}
