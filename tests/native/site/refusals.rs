//! What a host is told about their files.

use super::support::*;

fn told(hosts: impl IntoIterator<Item = Host>) -> String {
    let messages = hosts.into_iter().map(|host| host.messages_on("2026-12-01"));
    messages.inspect(|text| assert_ne!(text, "")).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_wrong_setting_is_named_with_its_fix() {
    let settings = [
        "name = Example Gas",
        "name = “Example Gas”",
        "logo = \"C:\\Users\\logo.png\"",
        "name = 1\nacent = 'red'\n[extra]",
        "accent = 'red'\nheader = '#12345'\nlogo_background = 'white;}'",
        "url = 'example.com'",
        "url = 'javascript:alert(1)'",
        "logo = 'gone.svg'\nicon = '../icon.png'",
        "logo = 'site.toml'",
        "sections = 'rates'\nnetworks = []",
        "sections = ['rate']",
        "networks = ['atko']",
    ];
    let versions = ["name = 'x'", "format = 2\nfuture = 1"].map(|text| Host::of("").with("site.toml", text));
    insta::assert_snapshot!(told(settings.map(Host::of).into_iter().chain(versions)));
}

#[test]
fn each_wrong_tariff_file_is_named_with_its_fix() {
    let edits = [
        ("\"0.3500\"", "\"O.35\""),
        ("for = [\"home\"]", "for = [\"homes\"]"),
        ("from = \"2026-07-01\"", "from = \"2026-06-01\""),
        ("network = \"example-gas\"", "network = \"Australian Gas Networks\""),
        ("https://example.com/notices", "javascript://"),
        ("3400-3402", "3400 - 3402"),
        ("id = \"south\"", "id = \"South\""),
        ("name = \"Commercial\"", "name = \"Residential\""),
        ("variant_of = \"reconnection\"", "variant_of = \"connection\""),
    ];
    let edited = edits.map(|(from, to)| Host::example().edited(THIS_YEAR, from, to));
    let earlier = Host::example().text(LAST_YEAR).replace("2025", "2024").replace("2026", "2025");
    let namesake = Host::example().with("rates/Example-Gas-2025-26.json", earlier);
    let misspelled = Host::example().edited(LAST_YEAR, "example-gas", "exmaple-gas");
    let renamed = Host::example().edited(THIS_YEAR, "example-gas", "example-gaz");
    let change = |from: &str, to: &str| {
        let text = Host::example().text(THIS_YEAR).replace("2026-07-01", from).replace("2027-06-30", to);
        Host::example().with("rates/new.toml", text)
    };
    let changes = [
        change("2026-07-01", "2027-06-30"),
        change("2026-07-01", "2026-09-30"),
        change("2027-01-01", "2027-03-31"),
    ];
    insta::assert_snapshot!(told(edited.into_iter().chain([namesake, misspelled, renamed]).chain(changes)));
}

#[test]
fn doubts_are_warnings() {
    let edits = [
        (THIS_YEAR, "\"0.3500\"", "\"35.00\""),
        (THIS_YEAR, "from = \"2026-07-01\"", "from = \"2026-08-01\""),
        (THIS_YEAR, "{ label = \"Gas\", on = \"gas\", per = \"day\", rate = \"6.0000\" },", ""),
        (THIS_YEAR, "id = \"C\"", "id = \"B\""),
        (THIS_YEAR, "2027-06-30", "2072-06-30"),
        (LAST_YEAR, "approved", "negotiated"),
        ("site.toml", "#7a1f5c", "#fc0"),
        ("site.toml", "url", "# url"),
    ];
    let edited = edits.map(|(path, from, to)| Host::example().edited(path, from, to));
    let strays = Host::example().with("rates/notice.pdf", "").with("rates/.DS_Store", "");
    let undescribed =
        Host::example().with(THIS_YEAR, Host::example().text(THIS_YEAR).replace("for = ", "# "));
    insta::assert_snapshot!(told(edited.into_iter().chain([strays, undescribed])));
}

#[test]
fn a_build_warns_from_45_days_before_the_rates_end() {
    assert_eq!(Host::example().messages_on("2027-05-15"), "");
    let warning = format!("{THIS_YEAR}: to: the Example Gas rates run out on 30 June 2027");
    assert_says(&Host::example().messages_on("2027-05-16"), &warning);
    assert_says(&Host::example().messages_on("2027-07-01"), "ran out on 30 June 2027");
    assert_says(&Host::of("networks = ['atco']").messages_on("2026-12-01"), "run out on 31 December 2026");
}
