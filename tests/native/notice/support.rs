//! Helpers that this folder's tests share.

use std::fs;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Decimal;
use gas_tariff_notice::draft::Draft;
use gas_tariff_notice::{Import, Notice, Review};
use gas_tariff_pricing::catalogue::Rates;

pub use crate::support::*;

pub const VOLUME: &str = "volume: site/day 0.75; gas/day 12.4<1.7 9.1<10 6.5";
pub const DZ01: &str = "demand, DZ01: mhq/day 3.75; mdq/day flat 107<50 1.2<125 0.84<275 0.36<525 0.32";
pub const DZ02: &str = "demand, DZ02: mhq/day 5; mdq/day flat 155<50 2.2<125 1.8<275 0.86<525 0.34";
pub const SERVICES: &str = "Special meter read 21.5; Inlet disconnection 59; Inlet reconnection 109";
pub const HEAD: &str = "Tariffs from 1 July 2015, excluding GST\n";

pub fn letter() -> String {
    fs::read_to_string(data("notices/letter.txt")).unwrap()
}

/// Allgas 2014-15, with only its first few tariffs.
pub fn allgas(tariffs: usize) -> Schedule {
    let mut guide = shipped("Allgas 2014-15");
    guide.tariffs.truncate(tariffs);
    guide.services.truncate(if tariffs > 2 { 3 } else { 0 });
    guide
}

pub fn import(guide: Option<Schedule>) -> Import {
    let mut import = Import::new(guide.as_ref().map_or("wattle", |guide| &guide.network), date("2026-12-26"));
    import.guide = guide;
    import
}

pub fn review_with(bytes: impl AsRef<[u8]>, import: &Import) -> Result<Review, Error> {
    Notice::from_bytes(bytes.as_ref())?.review(&Rates::of(SHIPPED.clone()), import)
}

pub fn review(bytes: impl AsRef<[u8]>, guide: Option<Schedule>) -> Review {
    review_with(bytes, &import(guide)).unwrap()
}

/// A line for each tariff that has any rate, and one for the services. A blank rate is `_`.
pub fn brief(draft: &Draft) -> Vec<String> {
    let number =
        |text: &str| text.parse().map_or("_".into(), |number: Decimal| number.normalize().to_string());
    let mut lines = Vec::new();
    for tariff in draft.tariffs.iter().filter(|tariff| !tariff.is_blank()) {
        let charges = tariff.charges.iter().map(|charge| {
            let limit =
                |text: &str| if text.is_empty() { String::new() } else { format!("<{}", number(text)) };
            let rows: Vec<_> = charge.rows.iter().map(|row| number(&row.rate) + &limit(&row.up_to)).collect();
            let (flat, season) = (if charge.flat { " flat" } else { "" }, charge.season.join(" "));
            format!("{}/{}{flat} {} {season}", charge.on, charge.per, rows.join(" ")).trim().to_owned()
        });
        lines.push(format!("{}: {}", tariff.title(), charges.collect::<Vec<_>>().join("; ")));
    }
    let services =
        draft.services.iter().map(|service| format!("{} {}", service.label, number(&service.row.rate)));
    lines.extend(Some(services.collect::<Vec<_>>().join("; ")).filter(|line| !line.is_empty()));
    lines
}

#[track_caller]
pub fn assert_clean(review: &Review, expected: &[&str]) {
    assert_eq!(brief(&review.draft), expected, "{}", review.document());
    assert!(review.is_clean(), "{}", review.document());
}

/// A PDF of one large page with these contents, in Courier.
pub fn pdf_of(contents: &str) -> Vec<u8> {
    pdf_with("", contents.as_bytes())
}

pub fn pdf_with(filter: &str, contents: &[u8]) -> Vec<u8> {
    let head = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n\
         2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n\
         3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 5000 3200]/Contents 4 0 R\n\
         /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>>>>> endobj\n\
         4 0 obj <<{filter}/Length {}>> stream\n",
        contents.len()
    );
    [head.as_bytes(), contents, b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF"].concat()
}

/// Each question, with its amounts.
pub fn questions(review: &Review) -> String {
    review.questions.iter().map(|question| question.in_full()).collect::<Vec<_>>().join("\n")
}

/// The review with these answers, each written as on the command line.
pub fn answered(bytes: impl AsRef<[u8]>, guide: Option<Schedule>, answers: &[&str]) -> Review {
    let mut import = import(guide);
    import.answers = answers.iter().map(|answer| answer.parse().unwrap()).collect();
    review_with(bytes, &import).unwrap()
}
