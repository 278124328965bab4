//! The calculator's form.

use gas_tariff_forms::{Form, GasMode};
use gas_tariff_model::subject::Field;

use crate::support::*;

#[test]
fn the_form_sends_only_what_is_on_show_and_keeps_the_rest() {
    let listing = SHIPPED.listing();
    let mut form = Form::example(&SHIPPED, &Default::default());
    form.choose(&listing, Field::Network, "allgas");
    form.choose(&listing, Field::Tariff, "demand");
    assert!(!form.fields(&listing).has(Field::Mj));
    for (field, text) in fields("zone=DZ01 mdq=200 mhq=15").iter() {
        form.set(field, text);
    }
    assert_eq!(form.quote(&SHIPPED, &listing).unwrap().notes, [""; 0]);
    form.choose(&listing, Field::Tariff, "volume");
    assert_eq!(form.fields(&listing).get(Field::Mj), "4,500");
    form.gas = GasMode::Meter;
    assert_eq!(form.quote(&SHIPPED, &listing).unwrap_err()[0].field, "previous_index");
}

#[test]
fn a_real_sites_usage_is_never_completed_with_an_example() {
    let quote = |given| {
        Form::example(&SHIPPED, &fields(given))
            .quote(&SHIPPED, &SHIPPED.listing())
            .map_err(|errors| errors[0].field.to_string())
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
