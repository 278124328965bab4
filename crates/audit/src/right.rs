//! What the pricer says a row should come to.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, GstBasis, Reference};
use gas_tariff_model::value::text::add_sentence;
use gas_tariff_model::value::{Exact, Gigajoules, Number, Per};
use gas_tariff_pricing::billing::{Amounts, Item, Note, Observer, Part, Priced, Pricer, RatesUsed, Sums};

use super::evidence::Portion;

/// A row's right total, and what it is made of.
#[derive(Default)]
pub(super) struct Right {
    pub amounts: Amounts,
    pub sums: Sums,
    pub days: u32,
    pub provisional: bool,
    /// True if some days are priced with the rates of other days.
    pub is_borrowed: bool,
    pub haulage: bool,
    /// The charges that an invoice might round one by one.
    pub charges: u32,
    /// The charges that accrue with time, whatever the gas, excluding GST.
    pub for_time: Exact,
    /// The same, by what they are charged on.
    pub time_parts: [Exact; ChargedOn::ALL.len()],
    /// The charges for gas, excluding GST.
    pub for_gas: Exact,
    /// The charges for overruns, excluding GST, if each day's gas is known.
    pub for_overruns: Option<Exact>,
    /// True if the tariff charges for overruns, and each day's gas is not known.
    pub lacks_overruns: bool,
    /// True if the total depends on the days on which the gas was used, and those are not known.
    pub spreads_gas: bool,
    /// True if the rates change within the period.
    pub is_split: bool,
    /// True if the blocks of gas are for a longer time than a day.
    pub has_long_blocks: bool,
    /// Those of the charges for time that are stated by the year.
    pub for_years: Exact,
    /// True if a service's price rests on an assumption about CPI.
    pub assumes_service: bool,
    pub is_estimated: bool,
    /// The printed rate of each block of gas, from the first charge that has such a block.
    pub gas_rates: Vec<Number>,
}

impl Right {
    /// Prices the portions of one billing period, and rounds their sum once.
    pub fn of(
        pricer: &mut Pricer<'_>,
        portions: &[Portion],
        notes: &mut String,
        rates: &mut RatesUsed,
    ) -> Result<Self, Error> {
        let reference = pricer.catalogue().reference();
        let mut right = Self::default();
        for portion in portions {
            let has_no_gas = portion.request.gj == Some(Gigajoules::ZERO);
            let mut observer = RightObserver { right: &mut right, reference, notes, rates, has_no_gas };
            let outcome = pricer.price_part(&portion.request, portion.days, &mut observer)?;
            right.sums += outcome.sums;
            right.days += portion.days.days();
            right.provisional |= outcome.provisional;
            right.is_estimated |= outcome.estimated;
        }
        right.amounts = right.sums.settle(reference)?;
        Ok(right)
    }

    /// Whether any rate is estimated, proposed or another year's.
    pub fn is_unapproved(&self) -> bool {
        self.provisional || self.is_borrowed
    }

    pub(crate) fn charges_for_gas(&self) -> bool {
        !self.gas_rates.is_empty()
    }
}

struct RightObserver<'a> {
    right: &'a mut Right,
    reference: &'a Reference,
    notes: &'a mut String,
    rates: &'a mut RatesUsed,
    has_no_gas: bool,
}

impl Observer for RightObserver<'_> {
    fn part(&mut self, part: &Part<'_>) {
        self.rates.add_part(part);
    }

    fn item(&mut self, item: &Item<'_>) {
        let right = &mut *self.right;
        let Priced::Row { charge, block, .. } = item.what else {
            right.charges += 1;
            return;
        };
        right.haulage = true;
        right.charges += u32::from(block.above.0.is_zero() && !block.rate.0.is_zero());
        let ex_gst = self.reference.restate(item.amount, item.schedule.gst, GstBasis::Excluded);
        match charge.on {
            ChargedOn::Overrun => *right.for_overruns.get_or_insert(Exact::ZERO) += ex_gst,
            ChargedOn::Site | ChargedOn::Mdq | ChargedOn::Mhq => {
                right.for_time += ex_gst;
                right.time_parts[charge.on as usize] += ex_gst;
                right.for_years += if charge.per == Per::Year { ex_gst } else { Exact::ZERO };
            }
            ChargedOn::Gas => {
                right.has_long_blocks |= charge.per != Per::Day && charge.blocks.len() > 1;
                right.for_gas += ex_gst;
                let known = right.gas_rates.len();
                right.gas_rates.extend(charge.rows().skip(known).map(|block| block.rate));
            }
        }
    }

    fn note(&mut self, note: Note<'_>) {
        self.right.is_borrowed |= matches!(note, Note::OtherDates(_));
        self.right.lacks_overruns |= matches!(note, Note::OverrunsLeftOut);
        self.right.spreads_gas |= matches!(note, Note::SpreadEvenly);
        self.right.is_split |= matches!(note, Note::Split | Note::Seasons);
        self.right.assumes_service |=
            matches!(note, Note::OfService(service) if service.reading.contains("CPI"));
        // An invoice row often states more than its tariff uses, and a demand row may state no gas as 0.
        let is_idle =
            matches!(note, Note::Unused(_)) || (self.has_no_gas && matches!(note, Note::Misclassed(_)));
        if note.is_warning() && !is_idle {
            add_sentence(self.notes, note);
        }
    }
}
