//! The page for a demand site's meter data.

use leptos::prelude::*;

use super::card;
use super::file::FileSlot;
use super::work::Work;
use gas_tariff::capacity::{Options, SAMPLE_REQUEST, sample_year};
use gas_tariff::files::columns::Purpose;
use gas_tariff::request::{Field, Fields, Link};
use gas_tariff::session::Job;
use gas_tariff::tariff::ChargedOn;
use gas_tariff_web::browser::{blob, download};
use gas_tariff_web::controls::{button, folded, group, shown};

const OPTIONS: [(&str, &str, &str); 7] = [
    ("start_hour", "Gas day starts at (hour)", "For data with clock times"),
    ("seasonality", "Seasonality factor", "Blank uses the arrangement's"),
    ("operating_days", "Days of operation a week", "Blank is every day"),
    ("request_date", "Reduction requested on", "Blank is the day after the data"),
    ("last_reduction", "MDQ last reduced on", ""),
    ("last_refusal", "Refused request lodged on", ""),
    ("agreed_mdq", "The MDQ is agreed, and is not set afresh each 1 July", ""),
];

pub fn view(work: Work) -> AnyView {
    let file = FileSlot::new("intervals", Purpose::Intervals);
    let texts: [RwSignal<String>; OPTIONS.len()] = Default::default();
    texts[0].set(Options::default().start_hour_for(&work.rates.get_value().catalogue, "").to_string());
    let job = move || {
        Job::Capacity(
            OPTIONS.iter().zip(texts).map(|((name, ..), text)| ((*name).into(), text.get())).collect(),
        )
    };
    work.keep_running(job, move || vec![file]);

    let sample = move || {
        let example = Link::parse(SAMPLE_REQUEST).unwrap_or_default().fields;
        let mut site = Fields::default();
        [Field::Network, Field::Zone, Field::Mdq, Field::Mhq]
            .into_iter()
            .for_each(|field| site.set(field, example.get(field)));
        if let Ok(year) = example.read().and_then(|request| gas_tariff::billing::charged_period(&request)) {
            work.defaults
                .update(|fields| *fields = if fields.has(Field::Mdq) { fields.clone() } else { site });
            file.take("Sample year (an invented factory)", blob(&sample_year(year)));
        }
    };
    let charges_mhq = move || {
        let (rates, fields) = (work.rates.get_value(), work.defaults.get());
        let mut tariffs = rates
            .listing
            .iter()
            .filter(|network| network.id == fields.get(Field::Network))
            .flat_map(|network| &network.tariffs);
        tariffs.any(|tariff| tariff.charged_on.contains(&ChargedOn::Mhq))
    };
    let option = |at: usize| work.setting(OPTIONS[at].0, OPTIONS[at].1, texts[at]).hint(OPTIONS[at].2);
    let site = vec![
        work.default_menu(Field::Network, "Network", "Choose…"),
        work.default_menu(Field::Zone, "Zone", "Choose…"),
        work.default_box(Field::Mdq, "MDQ at the start (GJ)").number(),
        work.default_box(Field::Mhq, "Agreed MHQ (GJ)")
            .live_hint(move || if charges_mhq() { "" } else { "Optional: flags the hours above it" }.into())
            .number(),
        option(0).number(),
    ];
    let more = work
        .rates_boxes()
        .into_iter()
        .chain([option(6).tick(), option(1).number(), option(2).number()])
        .chain((3..6).map(|at| option(at).text()));
    let export = move || {
        let save = move || {
            work.outcome
                .read_untracked()
                .iter()
                .for_each(|outcome| download("capacity.csv", &outcome.report.to_csv()))
        };
        group("actions", vec![button("Download as CSV", true, save)])
    };
    let about = "Hourly or daily interval data, or monthly reads, for one site. It never leaves this device.";
    let inputs = vec![
        card(
            "The meter data",
            vec![
                file.view("Choose a file", about),
                group("actions", vec![button("Try a sample year", false, sample)]),
            ],
        ),
        card(
            "The site",
            vec![
                group("pair", site),
                folded("Rates, MDQ setting and reductions", false, group("pair", more.collect())),
            ],
        ),
    ];
    group(
        "stack",
        vec![
            group("cards", inputs),
            work.status(),
            work.findings(|_| true),
            shown(move || work.is_done(), export),
        ],
    )
}
