//! What must hold for any generated request.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{Decimal, Exact, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::request::{Fields, Link};
use gas_tariff_pricing::{Bill, Request};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

fn billionths(count: u64) -> Option<Gigajoules> {
    Gigajoules::new(Exact::scaled(count.into(), 9), GasUnit::Gj).ok()
}

/// Quantities of every size, up to half the limit.
fn quantity() -> impl Strategy<Value = u64> {
    (0..=500_000_000_000_000_000_u64, 0..13_u32).prop_map(|(most, digits)| most / 10_u64.pow(digits))
}

/// Any tariff, zone and year, over any period, with the edges of its blocks in billionths of a GJ.
fn site() -> impl Strategy<Value = (Request, Vec<u64>)> {
    (any::<Index>(), any::<Index>(), 0..3000, 0..800).prop_map(|(year, zone, start, length)| {
        let schedule = &year.get(SHIPPED.entries()).schedule;
        let tariff = zone.get(&schedule.tariffs);
        let mut request = request(&format!(
            "network={} tariff={} zone={} rates_of={} mhq=12.5",
            schedule.network,
            tariff.id,
            tariff.zones.first().map_or("", String::as_str),
            schedule.year()
        ));
        let from = date("2006-07-01").add_days(start);
        request.set_period(Period { from, to: from.add_days(length) });
        let edges = tariff.charges.iter().flat_map(|charge| {
            let days = if charge.on == ChargedOn::Gas { length as u32 + 1 } else { 1 };
            charge
                .rows()
                .skip(1)
                .map(move |row| (Exact::from(row.above) * days.into()).round_to_units(9).unwrap() as u64)
        });
        (request, edges.collect())
    })
}

/// The bill with this much gas, or this MDQ, whichever the tariff uses.
fn at(request: &Request, amount: u64) -> Bill {
    let mut request = request.clone();
    (request.gj, request.mdq) = (billionths(amount), billionths(amount));
    gas_tariff_pricing::quote(&SHIPPED, &request).unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn more_gas_never_costs_less((request, _) in site(), amount in quantity(), more in quantity()) {
        let (lower, higher) = (at(&request, amount), at(&request, amount + more));
        prop_assert!(lower.ex_gst <= higher.ex_gst && lower.inc_gst <= higher.inc_gst);
    }

    #[test]
    fn there_is_no_jump_at_a_block_edge((request, edges) in site(), edge: Index) {
        prop_assume!(!edges.is_empty());
        let edge = *edge.get(&edges);
        let step = at(&request, edge + 1).inc_gst - at(&request, edge - 1).inc_gst;
        // One cent of rounding, and one more in its GST.
        prop_assert!((0..=2).contains(&step.cents()));
    }

    #[test]
    fn lines_add_up_to_the_total_and_so_does_gst((request, _) in site(), amount in quantity()) {
        let bill = at(&request, amount);
        let total = if bill.lines_gst == GstBasis::Excluded { bill.ex_gst } else { bill.inc_gst };
        let lines: Decimal = bill.lines.iter().map(|line| line.amount.0).sum();
        prop_assert_eq!(Exact::from(lines), Exact::from(total));
        prop_assert_eq!(bill.ex_gst + bill.gst, bill.inc_gst);
    }

    #[test]
    fn any_request_is_priced_or_refused_with_a_reason(
        (request, _) in site(),
        changes in prop::collection::vec((select(Field::ALL), awkward_text()), 0..5),
    ) {
        let mut fields = request.to_fields();
        fields.set(Field::Gj, "5");
        fields.set(Field::Mdq, "60");
        changes.into_iter().for_each(|(field, text)| fields.set(field, text));
        match fields.read().and_then(|request| gas_tariff_pricing::quote(&SHIPPED, &request)) {
            Ok(bill) => prop_assert_eq!(bill.ex_gst + bill.gst, bill.inc_gst),
            Err(error) => prop_assert!(error.message.ends_with('.') && !error.field.is_empty()),
        }
    }

    #[test]
    fn a_link_gives_back_what_was_typed(
        typed in prop::collection::vec((select(Field::ALL), "\\PC{0,8}[a-z]"), 0..8),
    ) {
        let mut fields = Fields::default();
        for (field, text) in typed {
            fields.set(field, text);
        }
        fields.set(Field::Network, "allgas");
        prop_assert_eq!(Link::parse(&Link::to(fields.clone()).fragment()).unwrap().fields, fields);
    }
}
