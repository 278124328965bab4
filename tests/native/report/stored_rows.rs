//! The typed rows that the page shows.

use gas_tariff_bills::output::{ResultColumn, Rows};
use gas_tariff_bills::store::{Filter, Query, Store};
use gas_tariff_model::value::Money;
use gas_tariff_report::Cell;

use crate::support::*;

const FILE: &str = "site;from;to;gj\n\
    =1+1;2011-07-01;2011-09-30;250\n\
    \"Ten; \"\"GJ\"\"\";2011-07-01;2011-07-10;10\n\
    Bad;2011-07-01;2011-07-10;x\n\
    Huge;2011-07-01;2011-07-01;1500\n";

fn store() -> Store {
    stored(FILE, "network=allgas tariff=volume").unwrap()
}

fn numbers(query: &Query) -> Vec<u32> {
    store().page(query, 0, 9).rows.iter().map(|row| row.number).collect()
}

#[test]
fn cells_keep_their_types_and_their_text() {
    let rows = store().page(&Query::default(), 0, 9).rows;
    assert_eq!([&rows[0].cells[0], &rows[1].cells[0]], [&Cell::text("=1+1"), &Cell::text("Ten; \"GJ\"")]);
    assert_eq!(rows[0].cells[5], Cell::Money(Money::from_cents(210_141)));
    // 0.5539 + 1.7 × 9.1118 + 8.3 × 6.6813 + 1,490 × 4.7342
    assert_eq!(rows[3].cells[5].plain(), "7125.46");
}

#[test]
fn rows_are_filtered_searched_and_sorted() {
    let mut query = Query::default();
    query.sort_by(5);
    assert_eq!(numbers(&query), [3, 2, 5, 4]);
    query.sort_by(5);
    assert_eq!(numbers(&query), [5, 2, 3, 4]);
    query.filter = Some(Filter::Has(ResultColumn::Error));
    assert_eq!(numbers(&query), [4]);
    query.filter = None;
    query.search = "2101.41".into();
    assert_eq!(numbers(&query), [2]);
}

#[test]
fn the_download_is_what_the_command_line_writes() {
    let mut csv = Vec::new();
    let mut keep = |bytes: &[u8]| {
        csv.extend_from_slice(bytes);
        Ok(())
    };
    store().write(&mut Rows::Csv(&mut keep)).unwrap();
    assert_eq!(String::from_utf8(csv).unwrap(), run("price - --network allgas --tariff volume", FILE).out);
}

#[test]
fn a_search_ignores_case() {
    let mut store = stored(
        "site,from,to,gj\nVacant,2011-07-01,2011-09-30,0\nBakery,2011-07-01,2011-09-30,250\n",
        "network=allgas tariff=volume",
    )
    .unwrap();
    let query = Query { search: "BAKE".into(), ..Query::default() };
    assert_eq!(Vec::from_iter(store.page(&query, 0, 9).rows.iter().map(|row| row.number)), [3]);
}
