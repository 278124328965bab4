//! An invoice's deadlines, and interest on late payment.

use gas_tariff_audit::{Audit, Deadlines, InvoiceDates};
use gas_tariff_bills::output::Rows;
use gas_tariff_model::ErrorCode;
use gas_tariff_model::value::Money;
use gas_tariff_table::{Choices, Purpose, Run};

use super::support::*;

#[test]
fn deadlines_follow_queenslands_business_days() {
    let terms = SHIPPED.arrangement_near("allgas", date("2011-07-01")).unwrap().invoices.as_ref().unwrap();
    let holidays = &SHIPPED.calendar("allgas").holidays;
    // A Monday; a Sunday; Boxing Day on a Monday; and Easter Monday, back past Good Friday.
    for (invoiced, due) in [
        ("2011-11-07", "2011-11-21"),
        ("2011-11-06", "2011-11-18"),
        ("2011-12-12", "2011-12-23"),
        ("2012-03-26", "2012-04-05"),
    ] {
        assert_eq!(Deadlines::of(terms, holidays, date(invoiced), None).due, date(due));
    }
    let deadlines = Deadlines::of(terms, holidays, date("2012-02-29"), Some(date("2012-03-02")));
    assert_eq!((deadlines.dispute, deadlines.claim), (Some(date("2012-03-09")), date("2013-02-28")));

    // $36,500 is $1 a day for each point: 9 days at 10 + 2, and 5 at 8 + 2.
    let rates = InvoiceDates::parse("2011-11-07", "", "", "", "2011-11:10, 2011-12:8%").unwrap().rates;
    let interest = |paid| {
        gas_tariff_audit::interest(
            terms,
            "the rate",
            Money::from_cents(3_650_000),
            date("2011-11-21"),
            date(paid),
            &rates,
        )
        .map(|money| money.to_string())
    };
    assert_eq!([interest("2011-12-05").unwrap(), interest("2011-11-20").unwrap()], ["158.00", "0.00"]);
    assert_says(&interest("2012-01-01").unwrap_err().message, "January 2012");
}

#[test]
fn only_known_terms_give_deadlines() {
    let allgas = run(
        "audit files/market-invoice.csv --network allgas --invoice-date 7/11/2011 --received 8/11/2011",
        "",
    )
    .err;
    assert_says(&allgas, "Pay in full by 21 November 2011 Dispute by 15 November 2011");
    // Three times the month's 3,472.28 + 347.22.
    assert_says(&allgas, "Credit support $11,458.50");
    let invoice = "from,to,gj,billed_ex_gst\n2011-07-01,2011-07-10,0,3.60\n";
    assert_says(
        &run("audit - --network envestra --tariff R --zone brisbane --invoice-date 2011-08-07", invoice).err,
        "no deadlines are shown",
    );
}

#[test]
fn another_states_terms_and_holidays_set_its_deadlines() {
    let catalogue = westgas();
    let invoice = "network,tariff,from,to,gj,billed_ex_gst\nwestgas,volume,2026-04-01,2026-04-30,7,100\n";
    let mut invoice = table(invoice, Purpose::Invoice, &Choices::default()).unwrap();
    let mut audit = Audit::new(request(""), None, None);
    audit.dates = InvoiceDates::parse("2026-05-22", "", "2026-07-01", "", "").unwrap();
    let audited = audit
        .run(&catalogue, &mut invoice, &Run::default(), &mut Rows::Discard, &mut |_| Ok(()), None)
        .unwrap();
    assert!(audited.is_clean());
    // Ten days after 22 May is Monday 1 June, a holiday there.
    let text = audited.document(&catalogue).to_csv();
    for expected in [
        "Pay in full by,29 May 2026",
        "Claim by,22 November 2027",
        "the 90-day bank bill rate",
        "an A rating",
    ] {
        assert_says(&text, expected);
    }
}

#[test]
fn deadlines_say_whether_the_holidays_are_known() {
    let terms = SHIPPED.arrangement_near("allgas", date("2011-07-01")).unwrap().invoices.as_ref().unwrap();
    let deadlines = |day| Deadlines::of(terms, &SHIPPED.calendar("allgas").holidays, date(day), None);
    // The 14th day is 27 December: a holiday, after another and a weekend.
    assert_eq!(deadlines("2011-12-13").due, date("2011-12-23"));
    assert!(deadlines("2011-12-13").holidays_known);
    assert!(!deadlines("2005-03-01").holidays_known);
}

#[test]
fn invoice_dates_are_read_from_text() {
    let dates = InvoiceDates::parse("14/10/2011", "2011-10-17", "", "", "10.5, 2011-11:9%");
    let expected = InvoiceDates {
        invoiced: Some(date("2011-10-14")),
        received: Some(date("2011-10-17")),
        paid: None,
        repaid: None,
        rates: vec![(None, decimal("10.5")), (Some(date("2011-11-01")), decimal("9"))],
    };
    assert_eq!(dates, Ok(expected));
    assert_eq!(InvoiceDates::parse("", "", "", "", ""), Ok(InvoiceDates::default()));
    let undated = InvoiceDates::parse("", "", "2011-11-30", "", "");
    assert_eq!(code_and_field(undated), (ErrorCode::MissingField, "invoice_date".into()));
    let no_rate = InvoiceDates::parse("2011-10-14", "", "", "", "high");
    assert_eq!(code_and_field(no_rate), (ErrorCode::InvalidValue, "interest_rate".into()));
}
