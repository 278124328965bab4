//! The quantities sold in a year, which weight the price controls.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Block, Charge, ChargedOn, Schedule, Tariff};
use gas_tariff_model::value::{Exact, Number, Overflow};
use gas_tariff_pricing::billing::{Item, Observer, Priced};
use gas_tariff_report::csv_text::CsvText;
use serde::{Deserialize, Serialize};

use super::error::ControlsError;

/// Far more than the six that a quantity sold is given to.
const SUMMED_DECIMALS: u32 = 15;

/// One rate of a schedule, and how much was sold at it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SoldRow {
    /// The tariff's id.
    pub tariff: String,
    /// The first of its zones, if it has any.
    pub zone: String,
    /// The row's name.
    pub label: String,
    /// The unit of the quantity.
    pub unit: String,
    /// The quantity.
    pub quantity: Number,
}

impl SoldRow {
    /// The text of each quantity.
    pub fn quantities(rows: &[Self]) -> Vec<String> {
        rows.iter().map(|row| row.quantity.to_string()).collect()
    }

    /// The quantities as CSV, to fill in or to check.
    pub fn to_csv(rows: &[Self]) -> String {
        let mut csv = CsvText::with_header(&["tariff", "zone", "rate_name", "sold", "unit"]);
        for row in rows {
            csv.text(&row.tariff).text(&row.zone).text(&row.label);
            csv.cell(row.quantity).text(&row.unit).end_row();
        }
        csv.finish()
    }
}

/// A quantity for each haulage rate of one schedule, in the schedule's order. Whole-charge
/// pass-throughs and overruns are outside the price controls, and have none.
#[derive(Debug, Clone)]
pub struct Sold<'a> {
    pub(super) schedule: &'a Schedule,
    quantities: Vec<Exact>,
}

pub(super) fn is_controlled(charge: &Charge) -> bool {
    !charge.pass_through && charge.on != ChargedOn::Overrun
}

impl<'a> Sold<'a> {
    /// Nothing sold yet.
    pub fn none(schedule: &'a Schedule) -> Self {
        let mut sold = Self { schedule, quantities: Vec::new() };
        sold.quantities = vec![Exact::ZERO; sold.rates().count()];
        sold
    }

    fn rates(&self) -> impl Iterator<Item = (&'a Tariff, &'a Charge, Block)> + use<'a> {
        self.schedule.tariffs.iter().flat_map(|tariff| {
            let charges = tariff.charges.iter().filter(|charge| is_controlled(charge));
            charges.flat_map(move |charge| charge.rows().map(move |row| (tariff, charge, row)))
        })
    }

    /// Whether another schedule has the same charges and blocks, so that these quantities fit it too.
    pub fn fits(&self, other: &Schedule) -> bool {
        let shape = |sold: &Sold<'_>| {
            Vec::from_iter(sold.rates().map(|(tariff, charge, row)| {
                let kind = (charge.on, charge.per, charge.basis, charge.season.clone());
                (tariff.title(), kind, row.above, row.up_to, row.flat)
            }))
        };
        shape(self) == shape(&Sold::none(other))
    }

    /// Each rate with its quantity.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&'a Tariff, &'a Charge, Block, Exact)> {
        self.rates()
            .zip(&self.quantities)
            .map(|((tariff, charge, row), quantity)| (tariff, charge, row, *quantity))
    }

    /// Sets the quantity of each rate that `given` names.
    pub fn set_all(&mut self, given: &[SoldRow]) -> Result<(), Error> {
        let names =
            |row: &SoldRow| [&row.tariff, &row.zone, &row.label].map(|name| name.to_ascii_lowercase());
        let own = self.rows()?;
        let mut seen = Vec::new();
        for row in given {
            let found = (0..own.len()).find(|at| names(&own[*at]) == names(row) && !seen.contains(at));
            let Some(at) = found.filter(|_| !row.quantity.0.is_sign_negative()) else {
                let schedule = self.schedule.title();
                return Err(ControlsError::Quantity { row: row.clone().into(), schedule }.into());
            };
            self.quantities[at] = row.quantity.into();
            seen.push(at);
        }
        Ok(())
    }

    /// Each rate with its quantity, to show or to edit.
    pub fn rows(&self) -> Result<Vec<SoldRow>, Overflow> {
        let row = |(tariff, charge, row, quantity): (&Tariff, &Charge, Block, Exact)| {
            Ok(SoldRow {
                tariff: tariff.id.clone(),
                zone: tariff.zones.first().cloned().unwrap_or_default(),
                label: charge.row_label(&row),
                unit: charge.unit(&row),
                quantity: Number(quantity.round_trimmed(6)?),
            })
        };
        self.iter().map(row).collect()
    }
}

/// Counts what a bill sells. It must be priced with the very schedule that this counts for.
impl Observer for Sold<'_> {
    fn item(&mut self, item: &Item<'_>) {
        let Priced::Row { charge, block, .. } = item.what else { return };
        if let Some(at) =
            self.rates().position(|(_, own, row)| std::ptr::eq(own, charge) && row.above == block.above)
        {
            // Summed as fractions, the shares of many periods would soon have too large a denominator.
            let rounded = item.quantity.round_to_units(SUMMED_DECIMALS);
            self.quantities[at] +=
                rounded.map_or(item.quantity, |units| Exact::scaled(units, SUMMED_DECIMALS));
        }
    }
}
