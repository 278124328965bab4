//! Why a billed amount differs. Each usual mistake is made on purpose, and the one that reproduces
//! the billed amount is the cause.

use super::billed::Billed;
use crate::billing::{Amounts, Item, Note, Observer, Priced, Pricer, Sums, charged_period};
use crate::files::add_sentence;
use crate::request::{Field, RatesOf};
use crate::tariff::{ChargedOn, GstBasis, Reference};
use crate::value::text::{count, grouped, listed};
use crate::value::{Exact, Money, Number, Period, names};
use crate::{Error, Request};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Days,
    OtherYear,
    OtherTariff,
    Capacity,
    Gas,
    OneBlock,
    Gst,
    Duplicate,
    Overlap,
    Cancellation,
    Fixed,
    Variable,
    Total,
    Unknown,
}

impl Kind {
    /// The market's dispute reason code.
    pub fn code(self) -> &'static str {
        match self {
            Self::Days => "BDDF",
            Self::Overlap => "BPDF",
            Self::Fixed => "FCDF",
            Self::OtherYear | Self::OneBlock | Self::Variable => "RDFG",
            Self::OtherTariff => "NDFG",
            Self::Gas => "QDFG",
            Self::Total => "TOTD",
            Self::Duplicate => "DUPL",
            Self::Capacity | Self::Gst | Self::Cancellation | Self::Unknown => "OTHR",
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Days => "Wrong day count",
            Self::OtherYear => "Another year's rates",
            Self::OtherTariff => "Another zone or tariff",
            Self::Capacity => "Another MDQ or MHQ",
            Self::Gas => "Gas differs from your reads",
            Self::OneBlock => "All gas in one block",
            Self::Gst => "GST",
            Self::Duplicate => "Duplicate",
            Self::Overlap => "Overlapping periods",
            Self::Cancellation => "Wrong cancellation",
            Self::Fixed => "Fixed charge",
            Self::Variable => "Charge for gas",
            Self::Total => "Total is not the sum",
            Self::Unknown => "Not explained",
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Cause {
    pub kind: Kind,
    pub text: String,
}

impl Cause {
    pub fn joined(first: Option<Self>, second: Self) -> Self {
        first.map_or_else(
            || second.clone(),
            |first| Self { text: format!("{} {}", first.text, second.text), ..first },
        )
    }
}

/// What a row should come to, and its parts excluding GST.
#[derive(Default)]
pub(super) struct Right {
    pub amounts: Amounts,
    pub sums: Sums,
    pub days: u32,
    pub provisional: bool,
    pub haulage: bool,
    pub gas_charged: bool,
    /// The charges that an invoice might round one by one.
    pub charges: u32,
    /// The charges that accrue with time, whatever the gas.
    pub for_time: Exact,
    for_gas: Exact,
    /// For each gas block: its rate, and what all the gas would cost in it.
    in_one_block: Vec<(Number, Exact)>,
}

struct Parts<'a> {
    right: &'a mut Right,
    reference: &'a Reference,
    notes: Option<&'a mut String>,
    /// The gas charge being reported: each row's rate as printed and without GST, and its gas so far.
    rows: Vec<(Number, Exact)>,
    gas: Exact,
}

impl Observer for Parts<'_> {
    fn item(&mut self, item: &Item<'_>) {
        let net = |amount| self.reference.restate(amount, item.schedule.gst, GstBasis::Excluded);
        let Priced::Row { charge, block, .. } = item.what else { return self.right.charges += 1 };
        self.right.haulage = true;
        self.right.charges += u32::from(block.above.0.is_zero() && !block.rate.0.is_zero());
        match charge.on {
            ChargedOn::Overrun => {}
            ChargedOn::Site | ChargedOn::Mdq | ChargedOn::Mhq => self.right.for_time += net(item.amount),
            ChargedOn::Gas => {
                self.right.gas_charged = true;
                self.right.for_gas += net(item.amount);
                self.gas += item.quantity;
                self.rows.push((block.rate, net(block.rate.into())));
                if block.up_to.is_none() {
                    let gas = std::mem::take(&mut self.gas);
                    for (at, (printed, rate)) in self.rows.drain(..).enumerate() {
                        match self.right.in_one_block.get_mut(at) {
                            Some((_, cost)) => *cost += gas * rate,
                            None => self.right.in_one_block.push((printed, gas * rate)),
                        }
                    }
                }
            }
        }
    }

    fn note(&mut self, note: Note<'_>) {
        // An invoice row often states more than its tariff uses.
        if let Some(notes) =
            self.notes.as_mut().filter(|_| !note.is_reading() && !matches!(note, Note::Unused(_)))
        {
            add_sentence(notes, note);
        }
    }
}

impl Right {
    /// Prices the parts of one billing period, and rounds their sum once.
    pub fn of(
        pricer: &mut Pricer<'_>,
        requests: &[Request],
        mut notes: Option<&mut String>,
    ) -> Result<Self, Error> {
        let (mut right, reference) = (Self::default(), pricer.catalogue().reference());
        for request in requests {
            let mut parts = Parts {
                right: &mut right,
                reference,
                notes: notes.as_deref_mut(),
                rows: Vec::new(),
                gas: Exact::ZERO,
            };
            let outcome = pricer.price(request, &mut parts)?;
            right.sums += outcome.sums;
            right.days += outcome.period.days();
            right.provisional |= outcome.provisional;
        }
        right.amounts = right.sums.settle(reference)?;
        Ok(right)
    }
}

/// One row that differs.
pub(super) struct Case<'a, 'c> {
    pub pricer: &'a mut Pricer<'c>,
    pub billed: &'a Billed,
    /// The row as the invoice states it.
    pub invoiced: &'a Request,
    /// The row as the evidence corrects it.
    pub requests: &'a [Request],
    pub right: &'a Right,
    pub tolerance: Money,
}

impl Case<'_, '_> {
    /// Whether the billed total is this amount, within the tolerance.
    pub fn explains(&self, amounts: Amounts) -> bool {
        (self.billed.amounts.on(self.billed.basis) - amounts.on(self.billed.basis)).abs() <= self.tolerance
    }

    fn explains_net(&self, ex_gst: Exact) -> bool {
        Money::round(ex_gst).is_ok_and(|amount| {
            (self.billed.amounts.ex_gst - amount).abs() <= self.tolerance.max(Money::from_cents(1))
        })
    }

    fn right_net(&self) -> Exact {
        self.right.sums.restated(GstBasis::Excluded, self.pricer.catalogue().reference())
    }

    /// Whether the row comes to the billed total once `mistake` is made in it.
    fn reproduces(&mut self, mistake: impl Fn(&mut Request)) -> bool {
        let mut requests = self.requests.to_vec();
        requests.iter_mut().for_each(mistake);
        Right::of(self.pricer, &requests, None).is_ok_and(|wrong| self.explains(wrong.amounts))
    }

    pub fn find(&mut self) -> Cause {
        let tests = [
            Self::own_figures,
            Self::day_count,
            Self::gst_twice,
            Self::one_block,
            Self::other_year,
            Self::other_tariff,
            Self::columns,
        ];
        let (kind, text) = tests
            .into_iter()
            .find_map(|test| test(self))
            .unwrap_or_else(|| (Kind::Unknown, "The figures do not show the cause.".into()));
        Cause { kind, text }
    }

    fn own_figures(&mut self) -> Option<(Kind, String)> {
        let (invoiced, requests) = (self.invoiced, self.requests);
        if requests == std::slice::from_ref(invoiced) {
            return None;
        }
        let stated = invoiced.to_fields();
        let mut differences = Vec::new();
        for (field, kind) in [
            (Field::Tariff, Kind::OtherTariff),
            (Field::Zone, Kind::OtherTariff),
            (Field::Mdq, Kind::Capacity),
            (Field::Mhq, Kind::Capacity),
            (Field::Gj, Kind::Gas),
        ] {
            let known = requests.iter().map(|request| request.to_fields().get(field).to_owned());
            let mut known: Vec<_> = known.filter(|_| field != Field::Gj || requests.len() == 1).collect();
            known.dedup();
            let same = |value: &String| {
                if kind == Kind::OtherTariff {
                    names::same(value, stated.get(field))
                } else {
                    value == stated.get(field)
                }
            };
            if stated.has(field) && !known.iter().all(same) {
                differences.push((
                    kind,
                    format!(
                        "{} {} where yours is {}",
                        field.label(),
                        stated.get(field),
                        listed(known, "then")
                    ),
                ));
            }
        }
        // What the invoice leaves out, it must have taken from the same facts as the site list.
        let mut own = requests.last()?.clone();
        own.clear_gas();
        own.set_period(charged_period(invoiced).ok()?);
        for (field, text) in stated.iter().filter(|(field, _)| !Field::PERIOD.contains(field)) {
            own.set(field, text).ok()?;
        }
        let kind = differences.first()?.0;
        let wrong = Right::of(self.pricer, &[own], None).ok()?;
        self.explains(wrong.amounts).then(|| {
            (kind, format!("Billed on {}.", listed(differences.into_iter().map(|(_, text)| text), "and")))
        })
    }

    fn day_count(&mut self) -> Option<(Kind, String)> {
        let ([request], days) = (self.requests, self.right.days) else { return None };
        let period = charged_period(request).ok()?;
        let stated = self.billed.days.filter(|&stated| stated != days && stated <= crate::request::MAX_DAYS);
        let guesses = stated.into_iter().chain(
            [days + 1, days - 1].into_iter().filter(|_| self.billed.days.is_none_or(|stated| stated == days)),
        );
        let wrong =
            guesses.filter(|&wrong| wrong > 0 && self.right.haulage).collect::<Vec<_>>().into_iter().find(
                |&wrong| {
                    let extra = wrong as i32 - days as i32;
                    self.explains_net(
                        self.right_net() + self.right.for_time * (Exact::ratio(wrong, days) - Exact::ONE),
                    ) || self.reproduces(|request| {
                        request.set_period(Period { to: period.to.add_days(extra), ..period })
                    }) || self.reproduces(|request| {
                        request.set_period(Period { from: period.from.add_days(-extra), ..period })
                    })
                },
            )?;
        Some((
            Kind::Days,
            format!("Wrong day count: billed for {}, but the period has {days}.", count(wrong, "day")),
        ))
    }

    fn gst_twice(&mut self) -> Option<(Kind, String)> {
        let reference = self.pricer.catalogue().reference();
        let twice = Amounts::from_total(self.right.amounts.inc_gst, GstBasis::Excluded, reference).ok()?;
        if self.explains(twice) || self.explains_net(self.right.sums.restated(GstBasis::Included, reference))
        {
            return Some((Kind::Gst, "GST added twice: the amount before GST already includes it.".into()));
        }
        let left_out = Amounts::from_total(self.right.amounts.ex_gst, GstBasis::Included, reference).ok()?;
        self.explains(left_out)
            .then(|| (Kind::Gst, "GST left out: the amount with GST is the right amount without it.".into()))
    }

    fn one_block(&mut self) -> Option<(Kind, String)> {
        let rest = self.right_net() - self.right.for_gas;
        let at = self.right.in_one_block.iter().position(|(_, cost)| self.explains_net(rest + *cost))?;
        let block = if at == 0 { "the first block".into() } else { format!("block {}", at + 1) };
        Some((
            Kind::OneBlock,
            format!("All gas is priced in {block}, at ${} a GJ.", grouped(self.right.in_one_block[at].0)),
        ))
    }

    fn other_year(&mut self) -> Option<(Kind, String)> {
        let catalogue = self.pricer.catalogue();
        let network = catalogue.network(&self.requests.first()?.network).ok()?;
        let entry = catalogue.schedules_of(network).find(|entry| {
            self.reproduces(|request| request.rates_of = Some(RatesOf::Day(entry.schedule.from)))
        })?;
        Some((Kind::OtherYear, format!("Priced with another year's rates: {}.", entry.schedule.title())))
    }

    fn other_tariff(&mut self) -> Option<(Kind, String)> {
        let (catalogue, request) =
            (self.pricer.catalogue(), self.requests.first().filter(|_| self.right.haulage)?);
        let entry =
            catalogue.nearest(catalogue.network(&request.network).ok()?, charged_period(request).ok()?.to)?;
        let tariff = entry.schedule.tariffs.iter().find(|tariff| {
            self.reproduces(|request| {
                (request.tariff, request.zone) =
                    (tariff.id.clone(), tariff.zones.first().cloned().unwrap_or_default())
            })
        })?;
        Some((Kind::OtherTariff, format!("Priced on another zone or tariff: {}.", tariff.title())))
    }

    /// With no one mistake found, the itemised columns may still show where it lies.
    fn columns(&mut self) -> Option<(Kind, String)> {
        let (sum, _) = self.billed.parts?;
        if (sum - self.billed.amounts.ex_gst).abs() > self.tolerance {
            return Some((
                Kind::Total,
                format!("The total is not the sum of the row's charges, {}.", sum.dollars()),
            ));
        }
        let wrong = |billed: Option<Money>, right: Exact| {
            billed
                .zip(Money::round(right).ok())
                .filter(|(billed, right)| (*billed - *right).abs() > self.tolerance)
        };
        let (kind, name, (billed, right)) = match (
            wrong(self.billed.fixed, self.right.for_time),
            wrong(self.billed.variable, self.right.for_gas),
        ) {
            (Some(fixed), None) if self.right.gas_charged => (Kind::Fixed, "fixed charge", fixed),
            (None, Some(variable)) if self.right.gas_charged => (Kind::Variable, "charge for gas", variable),
            _ => return None,
        };
        Some((kind, format!("The {name} is {}, and should be {}.", billed.dollars(), right.dollars())))
    }
}
