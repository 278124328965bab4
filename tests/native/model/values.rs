//! Reading dates, numbers and gas from text.

use gas_tariff_model::ErrorCode;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Date, DateOrder, DecimalMark, GasUnit};

use crate::support::*;

#[test]
fn values_are_read_in_either_locale_and_errors_name_the_field() {
    let own = Locale::AUSTRALIAN;
    let other = Locale { dates: DateOrder::MonthFirst, mark: DecimalMark::Comma, day_numbers: true };
    assert_eq!(own.read_date(Field::From, "3/7/2011").ok(), Date::new(2011, 7, 3));
    assert_eq!(other.read_date(Field::From, "3/7/2011").ok(), Date::new(2011, 3, 7));
    assert_eq!(own.read_number(Field::HeatingValue, "1,234.5"), Ok(decimal("1234.5")));
    assert_eq!(other.read_number(Field::HeatingValue, "1.234,5"), Ok(decimal("1234.5")));
    assert_eq!(own.read_gas(Field::Gj, "4,500", GasUnit::Mj).unwrap().to_string(), "4.5");
    assert_eq!(own.read_gas(Field::Gj, "2 GJ", GasUnit::Mj).unwrap().to_string(), "2");

    assert_eq!(code_and_field(own.read_date(Field::From, "40725")), (ErrorCode::InvalidDate, "from".into()));
    assert_eq!(
        code_and_field(own.read_number(Field::HeatingValue, "lots")),
        (ErrorCode::InvalidNumber, "heating_value".into())
    );
    assert_eq!(
        code_and_field(own.read_gas(Field::Gj, "lots", GasUnit::Gj)),
        (ErrorCode::InvalidNumber, "gj".into())
    );
    assert_eq!(
        code_and_field(own.read_gas(Field::Gj, "-1", GasUnit::Gj)),
        (ErrorCode::OutOfRange, "gj".into())
    );
}
