//! The calculator's form.

use gas_tariff_forms::{Form, GasMode};
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::catalogue::Rates;

use crate::support::*;

const TODAY: &str = "2026-12-26";

#[test]
fn the_request_has_only_the_visible_fields_and_hidden_ones_are_kept() {
    let rates = Rates::of(SHIPPED.clone());
    let mut form = Form::example(&SHIPPED, &Default::default());
    form.pick(&rates, Field::Network, "allgas");
    form.pick(&rates, Field::Tariff, "demand");
    assert!(!form.fields(&rates.listing).has(Field::Mj));
    for (field, text) in fields("zone=DZ01 mdq=200 mhq=15").iter() {
        form.set(field, text);
    }
    assert_eq!(form.answer(&rates, date(TODAY)).unwrap().bill.notes, [""; 0]);
    form.pick(&rates, Field::Tariff, "volume");
    assert_eq!(form.fields(&rates.listing).get(Field::Mj), "4,500");
    form.gas = GasMode::Meter;
    assert_eq!(form.answer(&rates, date(TODAY)).unwrap_err().errors[0].field, "previous_index");
}

#[test]
fn a_real_sites_usage_is_never_completed_with_an_example() {
    let quote = |given| {
        Form::example(&SHIPPED, &fields(given))
            .answer(&Rates::of(SHIPPED.clone()), date(TODAY))
            .map(|statement| statement.bill)
            .map_err(|unpriced| unpriced.errors[0].field.to_string())
    };
    assert_eq!(
        quote("network=allgas tariff=demand zone=2 from=2011-07-01 to=2011-07-31 mdq=90").unwrap_err(),
        "mhq"
    );
    assert_eq!(
        quote("network=allgas tariff=volume from=2011-07-01 to=2011-07-31 gj=1 mj=5").unwrap_err(),
        "gj"
    );
    assert_eq!(quote("network=allgas tariff=demand").unwrap().zone.unwrap(), "DZ01");
}

#[test]
fn part_of_a_yearly_charge_is_shown_in_days() {
    let form = Form::new(&SHIPPED, &fields("network=atco tariff=B3 from=2026-04-01 to=2026-06-30 mj=4000"));
    let rates = Rates::of(SHIPPED.clone());
    let standing = &form.answer(&rates, date("2026-07-01")).unwrap().rows[0];
    // 177.04 × 91 / 365 = 44.139
    assert_eq!(
        [&standing.quantity, &standing.rate, &standing.amount],
        ["91 days", "$177.04 per year", "$44.14"]
    );
}

#[test]
fn a_demand_sites_total_is_used_and_its_minimum_is_labelled() {
    for gas in ["gj=6200", "mj=6200000"] {
        let site =
            format!("network=envestra tariff=D zone=brisbane from=2011-07-01 to=2011-07-31 mdq=100 {gas}");
        let statement = Form::example(&SHIPPED, &fields(&site))
            .answer(&Rates::of(SHIPPED.clone()), date("2011-08-01"))
            .unwrap();
        // (13,210.10 + 3,100 × 15) × 1.1.
        assert_eq!(statement.headline.to_string(), "Minimum: $65,681.11 including GST");
        assert_says(&statement.to_csv(), "Total including GST,Minimum");
        assert_says(&statement.to_json(), r#""labels":["Minimum"]"#);
    }
}
