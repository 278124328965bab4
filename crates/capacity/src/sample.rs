//! An invented year of hourly data, to try the analysis on.

use gas_tariff_model::value::Period;
use gas_tariff_report::csv_text::CsvText;

/// A factory's year in the market's interval layout: busy on weekdays and in winter, with three bad days.
pub fn sample_year(year: Period) -> String {
    let mut csv = CsvText::default();
    csv.text("MIRN").text("GAS_DAY");
    for hour in 1..=24 {
        csv.text(&format!("CONSUMPTION_HR{hour:02}"));
    }
    csv.text("TOTAL_DAILY_CONSUMPTION").end_row();
    let mut seed: u64 = 1;
    let mut wobble = |spread: u64| {
        seed = seed * 48_271 % 2_147_483_647;
        100 - spread + seed % (2 * spread + 1)
    };
    for (index, date) in year.dates().enumerate() {
        let season = 84 + 3 * u64::from(date.month().abs_diff(1).min(13 - date.month()));
        let day = match index {
            48 => 122,
            221 => 166,
            335 => 152,
            _ if date.weekday() >= 5 => 45,
            _ => wobble(7),
        };
        let mut total = 0;
        csv.text("5400000017").cell(date);
        for hour in 0..24 {
            let megajoules = if hour < 12 { 10_400 } else { 4_600 } * season * day * wobble(6) / 1_000_000;
            total += megajoules;
            csv.whole(megajoules);
        }
        csv.whole(total).end_row();
    }
    csv.finish()
}
