//! What the released functions of the `files` feature return.

use std::io::Cursor;

use gas_tariff::batch::audit::{Audit, Deadlines, InvoiceDates, late_interest};
use gas_tariff::batch::{self, Query, Results};
use gas_tariff::capacity::read_series;
use gas_tariff::catalogue::terms_on;
use gas_tariff::request::{Field, Spelling};
use gas_tariff::table::{Choices, Purpose, Run, Table};
use gas_tariff::tariff::terms::InvoiceTerms;
use gas_tariff::value::Money;
use gas_tariff::{Catalogue, Error, ErrorCode};

use crate::behaviour::{allgas, blame, date, decimal, fact, request, rows, section};

fn table(text: &str, purpose: Purpose) -> Table<'_> {
    Table::open(Box::new(Cursor::new(text)), purpose, &Choices::default(), &Run::default()).unwrap()
}

fn into(results: &mut Results) -> impl FnMut(&[u8]) -> Result<(), Error> {
    |csv| {
        results.push(csv);
        Ok(())
    }
}

fn invoice_terms() -> &'static InvoiceTerms {
    terms_on("allgas", date("2011-07-01")).unwrap().invoices.as_ref().unwrap()
}

#[test]
fn a_table_says_how_it_was_read() {
    let text = "Gas report\nStart Date,End Date,Usage (GJ),Colour\n3/7/2011,4/8/2011,5,red\nTotal,,5,\n";
    let reading = table(text, Purpose::Usage).reading("Mine");
    assert_eq!(reading.title, "Mine");
    assert_eq!(fact(&reading, "Columns used"), "'Start Date' as from, 'End Date' as to, 'Usage (GJ)' as gj");
    assert_eq!(fact(&reading, "Not used"), "'Colour'");
    assert_eq!(fact(&reading, "Skipped"), "row 4 (a total) and 1 title row");
    assert!(matches!(&reading.warnings[..], [only] if only.contains("3/7/2011")));
}

#[test]
fn priced_rows_can_be_searched_and_sorted() {
    let text = "site,from,to,gj\n=Vacant,2011-07-01,2011-09-30,0\nBakery,2011-07-01,2011-09-30,250\n\
                Wrong,2011-07-01,2011-09-30,-5\n";
    let (mut table, mut results) = (table(text, Purpose::Usage), Results::default());
    let (catalogue, defaults) = (Catalogue::shipped(), request("network=allgas tariff=volume"));
    let priced = batch::price(&catalogue, &mut table, &defaults, &Run::default(), &mut into(&mut results));
    let priced = priced.unwrap();
    results.number(table.row_numbers().unwrap());

    // 92 × 0.5539 = 50.9588 for no gas, and 2,101.41 for 250 GJ.
    assert_eq!((priced.failed(), priced.total().ex_gst), (1, Money::from_cents(215_237)));
    assert_eq!(fact(section(&priced.report(), "Totals"), "Excluding GST"), "$2,152.37");
    assert_eq!(results.row(0), "site,from,to,gj,days,ex_gst,gst,inc_gst,note,error");
    assert_eq!(results.row(1), "'=Vacant,2011-07-01,2011-09-30,0,92,50.96,5.10,56.06,,");
    assert_eq!(results.cells(1)[0], "=Vacant");
    assert!(results.cells(3)[9].starts_with("Row 4, column 'gj': "));
    assert_eq!(results.chunks().collect::<String>().lines().count(), 4);

    let mut numbers = |query| results.page(&query, 0, 10, Spelling::AUSTRALIAN, 4).numbers;
    assert_eq!(numbers(Query { sort: Some((5, true)), ..Query::default() }), [3, 2, 4]);
    assert_eq!(numbers(Query { search: "BAKE".into(), ..Query::default() }), [3]);
    assert_eq!(numbers(Query { only: Some(("error".into(), "*".into())), ..Query::default() }), [4]);
}

#[test]
fn quantities_sold_are_summed_or_read() {
    let (catalogue, run) = (Catalogue::shipped(), Run::default());
    let mut reads = table("from,to,gj\n2011-07-01,2011-09-30,250\n", Purpose::Usage);
    let schedule = allgas(&catalogue, "2011-07-01");
    let sold = batch::sum_sold(&catalogue, schedule, &mut reads, &request("tariff=volume"), &run).unwrap();
    // The first block holds 92 × 1.7 GJ.
    let quantities: Vec<_> = sold[..4].iter().map(|row| row.quantity.to_string()).collect();
    assert_eq!(quantities, ["92", "156.4", "93.6", "0"]);

    let mut given = table("tariff,zone,rate_name,sold\ndemand,DZ01,MDQ,12.5\n", Purpose::Quantities);
    let [row] = &batch::read_sold(&mut given, &run).unwrap()[..] else { panic!("not one row") };
    assert_eq!([&row.tariff, &row.zone, &row.label], ["demand", "DZ01", "MDQ"]);
    assert_eq!(row.quantity.0, decimal("12.5"));
}

#[test]
fn hours_are_grouped_into_gas_days() {
    let text =
        "datetime,gj\n2011-07-02 06:00,1\n2011-07-02 07:00,2\n2011-07-02 08:00,4\n2011-07-02 09:00,x\n";
    let read = |hour| {
        read_series(&Catalogue::shipped(), &mut table(text, Purpose::Intervals), hour, &Run::default())
    };
    let days = |hour| -> Vec<_> {
        read(hour).unwrap().days.iter().map(|(date, day)| format!("{date} {}", day.gas)).collect()
    };
    assert_eq!(days(8), ["2011-07-01 3", "2011-07-02 4"]);
    assert_eq!(days(6), ["2011-07-02 7"]);
    let series = read(8).unwrap();
    assert_eq!(series.start_hour, Some(8));
    assert!(matches!(&series.faults.unreadable[..], [only] if only.starts_with("Row 5")));
    assert_eq!(blame(read(24)), (ErrorCode::InvalidFile, "start_hour".into()));
}

#[test]
fn invoice_dates_are_read_from_text() {
    let dates = InvoiceDates::parse("14/10/2011", "2011-10-17", "", "10.5, 2011-11:9%");
    let expected = InvoiceDates {
        invoiced: Some(date("2011-10-14")),
        received: Some(date("2011-10-17")),
        paid: None,
        rates: vec![(None, decimal("10.5")), (Some(date("2011-11-01")), decimal("9"))],
    };
    assert_eq!(dates, Ok(expected));
    assert_eq!(InvoiceDates::parse("", "", "", ""), Ok(InvoiceDates::default()));
    let undated = InvoiceDates::parse("", "", "2011-11-30", "");
    assert_eq!(blame(undated), (ErrorCode::MissingField, "invoice_date".into()));
    let no_rate = InvoiceDates::parse("2011-10-14", "", "", "high");
    assert_eq!(blame(no_rate), (ErrorCode::InvalidValue, "interest_rate".into()));
}

#[test]
fn payment_is_due_on_a_business_day() {
    // The 14th day is 27 December: a holiday, after another and a weekend.
    let expected = Deadlines {
        due: date("2011-12-23"),
        dispute: Some(date("2011-12-22")),
        claim: date("2012-12-13"),
        holidays_known: true,
    };
    assert_eq!(Deadlines::new(invoice_terms(), date("2011-12-13"), Some(date("2011-12-15"))), expected);
    assert!(!Deadlines::new(invoice_terms(), date("2005-03-01"), None).holidays_known);
}

#[test]
fn interest_takes_each_months_rate() {
    let interest = |paid, rates: &[_]| {
        late_interest(invoice_terms(), Money::from_cents(3_650_000), date("2011-10-28"), date(paid), rates)
    };
    // On $36,500, each point is $1 a day: 3 days at 10 + 2, and 5 at 8 + 2.
    let rates = [(None, decimal("10")), (Some(date("2011-11-01")), decimal("8"))];
    assert_eq!(interest("2011-11-05", &rates), Ok(Money::from_cents(8600)));
    assert_eq!(interest("2011-10-28", &[]), Ok(Money::ZERO));
    assert_eq!(blame(interest("2011-11-05", &rates[1..])), (ErrorCode::MissingField, "interest_rate".into()));
}

#[test]
fn an_audit_weighs_an_invoice_against_its_evidence() {
    let sites = "mirn,tariff,zone,mdq,mhq,from\n5400000017,volume,,,,\n\
                 5400000025,demand,DZ01,200,15,2011-07-01\n5400000025,demand,DZ01,240,15,2011-07-21\n";
    let reads = "mirn,from,to,gj\n5400000017,2011-07-01,2011-09-30,250\n";
    let earlier = "mirn,from,to,gj,billed_ex_gst\n5400000017,2012-01-01,2012-01-10,0,5.54\n";
    // Row 2 bills 10 GJ too many: 2,101.414 + 10 × 6.6813 = 2,168.227.
    // Row 3 is right: 31 × 224.7475 + 11 × 40 × 0.6218 = 7,240.7645. Row 4 was billed before.
    let invoice = "mirn,from,to,gj,billed_ex_gst\n5400000017,2011-07-01,2011-09-30,260,2168.23\n\
                   5400000025,2011-07-01,2011-07-31,,7240.76\n5400000017,2012-01-01,2012-01-10,0,5.54\n";

    let (catalogue, run) = (Catalogue::shipped(), Run::default());
    let mut audit = Audit::new(request("network=allgas"), None);
    for (text, purpose) in [(sites, Purpose::Sites), (reads, Purpose::Usage), (earlier, Purpose::Invoice)] {
        audit.add(&catalogue, purpose, &mut table(text, purpose), &run).unwrap();
    }
    let mut invoice = table(invoice, Purpose::Invoice);
    let (mut results, mut disputes) = (Results::default(), Results::default());
    let audited =
        audit.run(&catalogue, &mut invoice, &run, &mut into(&mut results), &mut into(&mut disputes));
    let audited = audited.unwrap();

    assert_eq!(results.cells(1)[5..9], ["differs", "2168.23", "2101.41", "66.82"]);
    assert_eq!(results.cells(2)[5..9], ["agrees", "7240.76", "7240.76", "0.00"]);
    assert_eq!(results.cells(3)[5..9], ["differs", "5.54", "0.00", "5.54"]);
    assert_eq!([1, 2].map(|at| disputes.cells(at).remove(8)), ["QDFG", "DUPL"]);
    assert!(!audited.is_clean());

    let report = audited.report(&catalogue, &InvoiceDates::parse("2012-02-01", "", "", "").unwrap());
    // 66.82 + 5.54, and GST of 6.68 + 0.55.
    assert_eq!(fact(section(&report, "Audit"), "Overcharged"), "$72.36 ex GST ($79.59 inc GST) on 2 rows");
    assert_eq!(rows(section(&report, "Causes")).len(), 2);
    assert_eq!(fact(report.0.last().unwrap(), "Pay in full by"), "15 February 2012");

    let mut priced_as = Vec::new();
    let visited = invoice.for_each_row(&run, |row| {
        let requests = audit.requests(&catalogue, row)?;
        let shown = [Field::From, Field::Gj, Field::Mdq];
        priced_as.extend(requests.iter().map(|fields| shown.map(|field| fields.get(field)).join("|")));
        Ok(())
    });
    visited.unwrap();
    assert_eq!(priced_as, ["2011-07-01|250|", "2011-07-01||200", "2011-07-21||240", "2012-01-01|0|"]);
}
