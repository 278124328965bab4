//! Prices each row twice, and keeps a small record of it.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{Exact, Money, Overflow, Period};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::billing::{Item, Note, Observer, Part, Priced, Pricer, RatesUsed};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Row, mirn};

use super::{ImpactError, Side};
use crate::charges::{Tool, keep_slip};
use crate::output::BatchFormat;
use crate::sites::{named_site_key, site_name};

/// One row, in cents excluding GST. Each pair is before and after.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bill {
    pub site: u64,
    /// Where the site's name starts and ends among the names.
    pub name: (u32, u32),
    pub group: u32,
    pub row: u32,
    pub total: [i64; 2],
    pub usage: [i64; 2],
}

/// One chunk's bills, with its own names and group numbers.
#[derive(Default)]
pub(super) struct Batch {
    bills: Vec<Bill>,
    names: String,
    groups: BTreeMap<String, u32>,
    rates: [RatesUsed; 2],
    span: Option<Period>,
    unnamed: u64,
    minimums: u64,
    lacks_rates: Option<Setting>,
}

/// The whole file's.
#[derive(Default)]
pub(super) struct Gathered {
    pub bills: Vec<Bill>,
    pub names: String,
    /// As each is first spelled. Those that differ only in case are one.
    pub group_names: Vec<String>,
    groups: HashMap<String, u32>,
    pub rates: [RatesUsed; 2],
    pub span: Option<Period>,
    pub unnamed: u64,
    pub minimums: u64,
    /// A side that had no schedule for some row.
    pub lacks_rates: Option<Setting>,
}

impl Gathered {
    pub fn add(&mut self, batch: Batch) -> Result<(), Error> {
        let mut in_order: Vec<_> = batch.groups.into_iter().collect();
        in_order.sort_unstable_by_key(|&(_, number)| number);
        let number = |(name, _): (String, u32)| {
            *self.groups.entry(name.to_lowercase().replace('\u{a0}', " ")).or_insert_with(|| {
                self.group_names.push(name);
                self.group_names.len() as u32 - 1
            })
        };
        let groups: Vec<u32> = in_order.into_iter().map(number).collect();
        let offset = self.names.len() as u32;
        self.names.push_str(&batch.names);
        u32::try_from(self.names.len()).map_err(|_| ImpactError::TooLarge)?;
        self.bills.extend(batch.bills.iter().map(|bill| Bill {
            name: (bill.name.0 + offset, bill.name.1 + offset),
            group: groups[bill.group as usize],
            ..*bill
        }));
        self.rates.iter_mut().zip(batch.rates).for_each(|(all, more)| all.merge(more));
        self.span = self.span.into_iter().chain(batch.span).reduce(Period::spanning);
        self.unnamed += batch.unnamed;
        self.minimums += batch.minimums;
        self.lacks_rates = self.lacks_rates.or(batch.lacks_rates);
        Ok(())
    }
}

pub(super) struct TwoPrices<'a> {
    sides: [(Side<'a>, Pricer<'a>); 2],
    by: Option<usize>,
    /// The name of the last row's tariff, where rows are grouped by that.
    tariff: String,
}

impl<'a> TwoPrices<'a> {
    pub fn new(sides: [Side<'a>; 2], by: Option<usize>) -> Self {
        Self { sides: sides.map(|side| (side, Pricer::new(side.catalogue))), by, tariff: String::new() }
    }
}

impl Tool for TwoPrices<'_> {
    type Batch = Batch;

    fn batch(&self, chunk: &Chunk<'_>, _: BatchFormat) -> Batch {
        Batch { bills: Vec::with_capacity(chunk.rows().len()), ..Batch::default() }
    }

    #[inline]
    fn charge(&mut self, row: &Row<'_>, reader: &mut RowReader<'_>, batch: &mut Batch) -> Result<(), Error> {
        let (mut total, mut usage) = ([0; 2], [0; 2]);
        // A schedule is named in the result only once a row that it prices is in the totals.
        let mut new_rates = [None, None];
        let cents = |amount: Money| i64::try_from(amount.cents()).map_err(|_| Overflow);
        for (at, (side, pricer)) in self.sides.iter_mut().enumerate() {
            reader.request.rates_of = Some(side.rates);
            let mut parts = Parts {
                usage: None,
                basis: GstBasis::Excluded,
                rates: &batch.rates[at],
                new_rates: &mut new_rates[at],
                notes: &mut reader.notes,
                tariff: (at == 1 && self.by.is_none()).then_some(&mut self.tariff),
            };
            let outcome = pricer.price(&reader.request, &mut parts).inspect_err(|error| {
                if matches!(error.code, ErrorCode::NoSchedule | ErrorCode::MissingCpi) {
                    batch.lacks_rates.get_or_insert([Setting::Before, Setting::After][at]);
                }
            })?;
            total[at] = cents(outcome.amounts.ex_gst)?;
            if let Some(for_gas) = parts.usage {
                let reference = side.catalogue.reference();
                usage[at] =
                    cents(Money::round(reference.restate(for_gas, parts.basis, GstBasis::Excluded))?)?;
            }
            if at == 1 {
                batch.minimums += u64::from(outcome.is_minimum);
                batch.span = Some(batch.span.map_or(outcome.period, |span| span.spanning(outcome.period)));
            }
        }

        for (rates, new) in batch.rates.iter_mut().zip(new_rates) {
            new.into_iter().for_each(|new| rates.merge(new));
        }
        let group = self.by.map_or(&*self.tariff, |at| row.cell(at));
        let group = batch.groups.get(group).copied().unwrap_or_else(|| {
            let number = batch.groups.len() as u32;
            batch.groups.insert(group.into(), number);
            number
        });
        let (site, name) = batch.site_key(row);
        batch.bills.push(Bill { site, name, group, row: row.number, total, usage });
        Ok(())
    }
}

impl Batch {
    /// The key and the name of a row's site. A row that names none is a site of its own.
    #[inline]
    fn site_key(&mut self, row: &Row<'_>) -> (u64, (u32, u32)) {
        let (mut site, start) = (named_site_key(row), self.names.len() as u32);
        if let Some(last) = self.bills.last().filter(|last| last.site == site) {
            return (site, last.name);
        }
        if site == 0 {
            site = (1 << 63) + u64::from(row.number);
            self.unnamed += 1;
            let _ = write!(self.names, "Row {}", row.mapping.row_name(row.number));
        } else {
            self.names.push_str(Some(site_name(row)).filter(|name| !name.is_empty()).unwrap_or("The site"));
            if mirn::of(row).0.is_empty() {
                self.add_places(row);
            }
        }
        (site, (start, self.names.len() as u32))
    }

    /// Adds to a site's name whatever else tells it from another of that name, such as its address.
    fn add_places(&mut self, row: &Row<'_>) {
        for place in
            row.mapping.place_columns.iter().map(|&at| row.cell(at)).filter(|place| !place.is_empty())
        {
            self.names.extend([", ", place]);
        }
    }
}

/// Adds up a bill's charges for gas. With rates chosen, a bill has one schedule and so one GST basis.
struct Parts<'a> {
    usage: Option<Exact>,
    basis: GstBasis,
    rates: &'a RatesUsed,
    new_rates: &'a mut Option<RatesUsed>,
    notes: &'a mut String,
    tariff: Option<&'a mut String>,
}

impl Observer for Parts<'_> {
    #[inline]
    fn part(&mut self, part: &Part<'_>) {
        if !self.rates.has_schedule_of(part) {
            self.new_rates.get_or_insert_default().add_part(part);
        }
        self.basis = part.entry.schedule.gst;
        if let Some(name) = &mut self.tariff {
            part.name_tariff(name);
        }
    }

    #[inline]
    fn item(&mut self, item: &Item<'_>) {
        if let Priced::Row { charge, .. } = item.what
            && matches!(charge.on, ChargedOn::Gas | ChargedOn::Overrun)
            && !item.amount.is_zero()
        {
            self.usage = Some(self.usage.map_or(item.amount, |sum| sum + item.amount));
        }
    }

    #[inline]
    fn note(&mut self, note: Note<'_>) {
        keep_slip(self.notes, note);
    }

    fn wants_class(&self) -> bool {
        false
    }
}
