//! What must hold for any bytes at all. The fuzz targets call these, and so does the test of their findings.

#[path = "archives.rs"]
pub mod archives;

use std::io::Cursor;
use std::sync::LazyLock;

use gas_tariff::tools::Detail;
use gas_tariff_audit::Audit;
use gas_tariff_audit::register::Register;
use gas_tariff_bills::forecast::{ForecastOptions, forecast};
use gas_tariff_bills::impact::{Side, impact};
use gas_tariff_bills::output::Rows;
use gas_tariff_bills::price::{RowChecks, price};
use gas_tariff_bills::workbook::Workbook;
use gas_tariff_capacity::{CapacityOptions, ListedSites, portfolio};
use gas_tariff_forms::retail::{BillCheck, Market, Source, Typed};
use gas_tariff_forms::{Form, Statement};
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::{Date, DateOrder, DecimalMark, TariffYear, parse_date, parse_number};
use gas_tariff_notice::draft::Draft;
use gas_tariff_notice::{Answer, Destination, Import, Key, Notice};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::request::{Link, RatesOf};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::Document;
use gas_tariff_table::{ALL_SHEETS, Choices, Purpose, Run, Table};

static SHIPPED: LazyLock<Catalogue> = LazyLock::new(Catalogue::shipped);
static RATES: LazyLock<Rates> = LazyLock::new(|| Rates::of(SHIPPED.clone()));

/// A number or date that is read is read the same from its own text.
pub fn values(bytes: &[u8]) {
    let text = &String::from_utf8_lossy(bytes);
    for number in
        [DecimalMark::Point, DecimalMark::Comma].into_iter().flat_map(|mark| parse_number(text, mark))
    {
        assert_eq!(parse_number(&number.to_string(), DecimalMark::Point), Ok(number));
    }
    for date in
        [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().flat_map(|order| parse_date(text, order))
    {
        assert_eq!(
            [date.to_string(), date.long()].map(|text| parse_date(&text, DateOrder::DayFirst)),
            [Ok(date); 2]
        );
    }
    if let Some(year) = TariffYear::parse(text) {
        assert_eq!(TariffYear::parse(&year.to_string()), Some(year));
    }
}

/// Any file is priced, audited and analysed, or refused. A zip's checksum would stop a fuzzer's changes from
/// reaching its XML, so XML is first wrapped as a workbook.
pub fn tables(bytes: &[u8]) {
    if bytes.starts_with(b"<worksheet") {
        table(&archives::xlsx(&String::from_utf8_lossy(bytes), 2, ""));
    } else if bytes.starts_with(b"<") && !bytes.starts_with(b"<aseXML") {
        table(&archives::zipped(&[("content.xml", bytes)]));
    } else {
        table(bytes);
    }
}

fn table(bytes: &[u8]) {
    let choices = Choices { sheet: Some(ALL_SHEETS.into()), ..Choices::default() };
    let open = |purpose| Table::open(Box::new(Cursor::new(bytes)), purpose, &choices, &Run::default()).ok();
    let site = |pairs: &[(&str, &str)]| {
        Request::from_pairs(pairs.iter().copied().chain([("network", "allgas")])).unwrap()
    };
    let (volume, run) = (site(&[("tariff", "volume")]), Run::default());
    if let Some(mut table) = open(Purpose::Usage) {
        let mut lines = 0;
        let mut count = |csv: &[u8]| {
            lines += csv.iter().filter(|&&byte| byte == b'\n').count();
            Ok(())
        };
        let metered = site(&[("tariff", "volume"), ("heating_value", "38"), ("pressure_factor", "1")]);
        let rows = &mut Rows::Csv(&mut count);
        if let Ok(summary) = price(&SHIPPED, &mut table, &metered, RowChecks::On, &run, rows) {
            summary.document();
            assert!(lines > table.row_count());
        }
        table.how_read("");
    }
    if let Some(mut table) = open(Purpose::Invoice) {
        let mut register = Register::from_bytes(include_bytes!("../../data/stored/register-1.json")).unwrap();
        let mut audit = Audit::new(volume, None, Some(&register));
        for purpose in [Purpose::Sites, Purpose::Usage] {
            let _ = open(purpose).map(|mut own| audit.add(&SHIPPED, purpose, "a".into(), &mut own, &run));
        }
        audit.advises_payment = true;
        let kept = Some((&mut register, Date::new(2026, 12, 26).unwrap()));
        if let Ok(audited) = audit.run(&SHIPPED, &mut table, &run, &mut Rows::Discard, &mut |_| Ok(()), kept)
        {
            audited.document(&SHIPPED);
            assert!(audited.payment_advice().is_ascii());
            assert_eq!(Register::from_bytes(register.to_json().unwrap().as_bytes()), Ok(register));
        }
    }
    let year = |text| RatesOf::Year(TariffYear::parse(text).unwrap());
    if let Some(mut table) = open(Purpose::Usage) {
        let sides = ["2006-07", "2014-15"].map(|text| Side::new(&SHIPPED, year(text)));
        let defaults = site(&[("tariff", "volume")]);
        if let Ok(found) = impact(sides, "#1", &mut table, &defaults, &run) {
            check_workbook(&found, &found.document());
        }
        let mut options = ForecastOptions::new(year("2014-15"));
        options.gas_growth = 7.into();
        if let Ok(found) = forecast(&SHIPPED, options, &mut table, &defaults, &run) {
            check_workbook(&found, &found.document());
        }
    }
    if let Some(mut table) = open(Purpose::Intervals) {
        let demand = site(&[("zone", "1"), ("mdq", "9"), ("mhq", "1")]);
        let list = open(Purpose::Sites).and_then(|mut sites| ListedSites::read(&mut sites, &run).ok());
        let options = CapacityOptions::default();
        if let Ok(found) = portfolio(&SHIPPED, list.as_ref(), &options, &mut table, &demand, &run) {
            check_workbook(&found, &found.document);
        }
    }
}

/// Whatever is found can be written as a workbook.
fn check_workbook(found: &dyn Detail, document: &Document) {
    let mut book = Workbook::default();
    found.write_rows(&mut Rows::Workbook(&mut book)).unwrap();
    assert!(book.finish("", document, &[]).unwrap().starts_with(b"PK"));
}

/// A tariff file that is accepted can be written, read back, edited, varied and priced.
pub fn schedules(bytes: &[u8]) {
    let Ok(schedule) = Schedule::parse_bytes(bytes) else { return };
    assert_eq!(Schedule::parse(&schedule.to_toml()).as_ref(), Ok(&schedule));
    assert_eq!(Schedule::from_json(&schedule.to_json()).as_ref(), Ok(&schedule));
    let _ = Draft::of(&schedule).schedule();
    SHIPPED.surprises(&schedule);
    let catalogue = SHIPPED.with_only(schedule.clone());
    for tariff in &schedule.tariffs {
        let (from, to) =
            (schedule.to.add_days(-40).max(schedule.from).to_string(), schedule.to.add_days(1).to_string());
        let zone = tariff.zones.first().map_or("", String::as_str);
        let pairs = [
            ("network", &*schedule.network),
            ("tariff", &tariff.id),
            ("zone", zone),
            ("from", &from),
            ("to", &to),
            ("gj", "77.7"),
            ("mdq", "60"),
            ("mhq", "6"),
            ("estimate", "true"),
        ];
        let _ =
            Request::from_pairs(pairs).and_then(|request| gas_tariff_pricing::quote(&catalogue, &request));
    }
}

/// Any link or JSON request gives a bill that adds up, or an error.
pub fn links(bytes: &[u8]) {
    let text = &String::from_utf8_lossy(bytes);
    let _ = gas_tariff_pricing::quote_json(&SHIPPED, text);

    if let Ok(typed) = Typed::from_fragment(text) {
        let (today, plans) = (Date::new(2026, 12, 26).unwrap(), include_str!("../../data/plans/own-1.json"));
        let market = Market { plans: gas_tariff_retail::read_plans(plans).unwrap(), source: Source::Site };
        let problems =
            [BillCheck::of(&RATES, &typed, today).err(), market.compare(&RATES, &typed, today, 1).err()];
        assert!(problems.iter().flatten().all(|problems| !problems.is_empty()));
    }

    let Ok(link) = Link::parse(text) else { return };
    if let Ok(Statement { bill, .. }) = Form::new(&SHIPPED, &link.fields).answer(&RATES, Date::default()) {
        assert_eq!(bill.ex_gst + bill.gst, bill.inc_gst);
    }
}

/// Any notice is reviewed or refused. What is written from it can be read back, and has every rate if the
/// review is clean. PDFs are the library's to parse, and it is allowed to panic.
pub fn notices(bytes: &[u8]) {
    let is_pdf = bytes.windows(5).any(|start| start == b"%PDF-");
    let Some(notice) = (!is_pdf).then(|| Notice::from_bytes(bytes).ok()).flatten() else { return };
    let guide =
        SHIPPED.entries().get(bytes.len() % (SHIPPED.entries().len() + 2)).map(|entry| &entry.schedule);
    let mut import =
        Import::new(guide.map_or("wattle", |guide| &guide.network), Date::new(2026, 12, 26).unwrap());
    import.guide = guide.cloned();
    if let Some(guide) = guide.filter(|_| bytes.len() < 400) {
        let _ = Draft::of(guide).paste(0, &String::from_utf8_lossy(bytes));
    }
    let Ok(review) = notice.review(&RATES, &import) else { return };
    assert!(!review.document().to_string().is_empty());
    for draft in review.drafts() {
        if let Ok(schedule) = review.schedule(draft) {
            assert_eq!(Schedule::parse(&review.to_toml(draft)), Ok(schedule));
        }
        assert!(!review.is_clean() || draft.schedule().is_ok(), "{:?}", draft.schedule());
    }
    for amount in review.amounts() {
        match &amount.destination {
            Destination::Rates(titles) => {
                let is_its_own = |title: &String| {
                    review.rates.iter().any(|one| one.title() == *title && one.spot == Some(amount.spot))
                };
                assert!(!titles.is_empty() && titles.iter().all(is_its_own), "{amount:?}");
            }
            Destination::LeftOut(why) => assert!(!why.is_empty()),
            Destination::Question(at) => {
                assert!(review.questions[*at].amounts.iter().any(|own| own.0 == amount.spot))
            }
        }
    }
    // Every choice that is offered can be typed as a flag and is taken, also after the notice is stored.
    let stored: Notice = serde_json::from_str(&serde_json::to_string(&notice).unwrap()).unwrap();
    for (at, question) in review.questions.iter().enumerate().filter(|(_, one)| !one.choices.is_empty()) {
        let choice = &question.choices[(bytes.len() + at) % question.choices.len()];
        for answer in choice.answers.iter().filter(|_| choice.to_type.is_none()) {
            import.answers.push(answer.to_string().parse().unwrap_or_else(|why| panic!("{answer}: {why}")));
        }
    }
    if let Some((amount, rate)) = review.amounts().next().zip(review.rates.last()) {
        import.answers.push(Answer::new(amount.spot, Key::Rate, &rate.title()).unwrap());
    }
    assert!(!stored.review(&RATES, &import).unwrap().document().to_string().is_empty());
}

/// Any plan is priced or refused with a reason, and a bill of its own price agrees with it.
pub fn plans(bytes: &[u8]) {
    let Ok(plans) = gas_tariff_retail::read_plans(&String::from_utf8_lossy(bytes)) else { return };
    let request =
        Request::from_json(r#"{"from": "2027-12-01", "to": "2028-06-30", "mj": "9876.5"}"#).unwrap();
    let usage = gas_tariff_retail::Usage::of(&SHIPPED, &request).unwrap();
    let ranking = usage.rank(&plans);
    assert!(!ranking.document().to_string().contains('\u{1b}'));
    for one in &ranking.plans {
        let Ok(price) = &one.price else { continue };
        assert!(price.inc_gst_if_conditions_met <= price.amounts.inc_gst);
        assert!(usage.check(one.plan, &price.amounts.inc_gst.to_string()).is_ok_and(|check| check.agrees));
        assert!(usage.check(one.plan, "1").is_ok());
    }
}
