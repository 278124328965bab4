//! `gas_tariff::csv_text`.

use std::fmt::{Debug, Display};

use gas_tariff::csv_text::{BYTE_ORDER_MARK, CsvText};
use gas_tariff::value::Money;

use crate::AutoTraits;

const _: &str = BYTE_ORDER_MARK;

implements! { CsvText: Debug + Default + Clone + AutoTraits }

fn csv_text() {
    let _: fn(usize) -> CsvText = CsvText::with_capacity;
    let _: fn(&[&str]) -> CsvText = CsvText::with_header;
    let _: for<'s> fn(&'s mut CsvText, &str) -> &'s mut CsvText = CsvText::text;
    let _: fn(&mut CsvText, u64) -> &mut CsvText = CsvText::whole;
    let _: fn(&mut CsvText, Money) -> &mut CsvText = CsvText::money;
    let _: fn(&mut CsvText) = CsvText::end_row;
    let _: fn(&CsvText) -> &[u8] = CsvText::bytes;
    let _: fn(CsvText) -> String = CsvText::finish;
}

fn csv_text_cell(this: &mut CsvText, value: impl Display) -> &mut CsvText {
    CsvText::cell(this, value)
}

fn csv_text_optional(this: &mut CsvText, value: Option<impl Display>) -> &mut CsvText {
    CsvText::optional(this, value)
}
