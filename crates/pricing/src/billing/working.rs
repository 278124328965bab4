//! Turns the steps of pricing into the words and figures of a [`Bill`].

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Block, Charge, ChargedOn, GstBasis, Reference, Schedule, Service};
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{Exact, Money, Number, Overflow, Per};

use super::{
    Amounts, Bill, BlockFill, Fill, Item, Line, LineKind, Note, Observer, OtherReadDay, Outcome, Part,
    Priced, Pricer, ScheduleUsed, TimeCharged,
};
use crate::Request;

const AMOUNT_DECIMALS: u32 = 4;
const QUANTITY_DECIMALS: u32 = 9;

#[derive(Default)]
struct Working {
    title: String,
    network: String,
    tariff: Option<String>,
    zone: Option<String>,
    lines: Vec<Line>,
    blocks: Vec<Fill>,
    /// The GJ in the blocks of the charge being reported.
    filled: Exact,
    schedules: Vec<ScheduleUsed>,
    notes: Vec<String>,
    readings: Vec<String>,
    overflowed: bool,
}

impl Pricer<'_> {
    /// Prices a request, with its working.
    pub fn quote(&mut self, request: &Request) -> Result<Bill, Error> {
        self.quote_observed(request, &mut ())
    }

    /// The same, telling `listener` each item and note.
    pub fn quote_observed<L: Observer>(
        &mut self,
        request: &Request,
        listener: &mut L,
    ) -> Result<Bill, Error> {
        let mut observer = WorkingAndListener { working: Working::default(), listener: Some(listener) };
        let outcome = self.price(request, &mut observer)?;
        let mut bill = observer.working.finish(&outcome, self.catalogue().reference())?;
        if request.previous_read_date.is_some() {
            self.add_other_read_day::<L>(&mut bill, request);
        }
        Ok(bill)
    }

    /// Which way a distributor counts is not known, so a bill gives the other total too.
    fn add_other_read_day<L: Observer>(&mut self, bill: &mut Bill, request: &Request) {
        let read_day = request.read_day.unwrap_or(self.catalogue().read_day(&request.network)).other();
        // The same type of observer as for the bill keeps one copy of the pricer in a bundle.
        let mut silent = WorkingAndListener::<L> { working: Working::default(), listener: None };
        let other = self.price(&Request { read_day: Some(read_day), ..request.clone() }, &mut silent);
        let Ok(Outcome { amounts: Amounts { ex_gst, gst, inc_gst }, is_minimum, .. }) = other else { return };
        if inc_gst != bill.inc_gst {
            let (which, least) = (read_day.word(), if is_minimum { "at least " } else { "" });
            bill.readings.push(format!(
                "If the distributor charges the day of the {which} read instead (read_day {which}), \
                 the total is {least}{} including GST.",
                inc_gst.dollars()
            ));
            bill.other_read_day = Some(OtherReadDay { read_day, ex_gst, gst, inc_gst });
        }
    }
}

/// A bill's working, and whoever else is listening.
struct WorkingAndListener<'a, L> {
    working: Working,
    listener: Option<&'a mut L>,
}

impl<L: Observer> Observer for WorkingAndListener<'_, L> {
    fn part(&mut self, part: &Part<'_>) {
        self.working.part(part);
    }

    fn item(&mut self, item: &Item<'_>) {
        self.working.item(item);
        if let Some(listener) = &mut self.listener {
            listener.item(item);
        }
    }

    fn note(&mut self, note: Note<'_>) {
        self.working.note(note);
        if let Some(listener) = &mut self.listener {
            listener.note(note);
        }
    }
}

impl Observer for Working {
    fn part(&mut self, part: &Part<'_>) {
        let network = part.network;
        let tariff = part.tariff.map_or("ancillary services", |tariff| network.tariff_name(&tariff.id));
        self.title = format!("{}, {tariff}", network.name);
        if let Some(zone) = part.zone {
            self.title += &format!(", {}", network.zone_name(zone));
        }
        self.network.clone_from(&network.id);
        self.tariff = part.tariff.map(|tariff| tariff.id.clone());
        self.zone = part.zone.map(str::to_owned);
        let derivation = part.entry.schedule.source.derivation.clone();
        self.schedules.push(ScheduleUsed { info: part.entry.info(), priced: part.period, derivation });
    }

    fn item(&mut self, item: &Item<'_>) {
        self.overflowed |= self.add_item(item).is_err();
    }

    fn note(&mut self, note: Note<'_>) {
        let list = if note.is_reading() { &mut self.readings } else { &mut self.notes };
        let text = note.to_string();
        if !list.contains(&text) {
            list.push(text);
        }
    }
}

impl Working {
    fn add_item(&mut self, item: &Item<'_>) -> Result<(), Overflow> {
        let line = |kind, label, unit, rate, clause: &str| {
            Ok(Line {
                kind,
                label,
                quantity: shown(item.quantity)?,
                unit,
                rate,
                amount: Number(item.amount.round(AMOUNT_DECIMALS)?),
                detail: String::new(),
                source: source(item.schedule, clause),
                gst: item.schedule.gst,
                schedule: self.schedules.len().checked_sub(1),
                time: None,
            })
        };
        match item.what {
            Priced::Service(Service { label, rate, clause, .. }) => {
                self.lines.push(line(LineKind::Service, label.clone(), "each".into(), *rate, clause)?);
            }
            Priced::Row { tariff, charge, block, level, length } => {
                let range = charge.row_range(block);
                // An empty block says nothing, but the first row shows that the charge was not forgotten.
                if !item.quantity.is_zero() || block.above.0.is_zero() {
                    let kind = LineKind::Charge(charge.on);
                    let line =
                        line(kind, charge.labelled(&range), charge.unit(block), block.rate, &tariff.clause)?;
                    self.lines.push(with_time(line, item, charge, block, level)?);
                }
                if charge.blocks.len() > 1 {
                    self.add_block(charge, block, range, level, length)?;
                }
            }
        }
        Ok(())
    }

    fn add_block(
        &mut self,
        charge: &Charge,
        block: &Block,
        range: String,
        level: Exact,
        length: Exact,
    ) -> Result<(), Overflow> {
        if block.above.0.is_zero() {
            let schedule = self.schedules.len().saturating_sub(1);
            self.blocks.push(Fill { label: charge.title(), on: charge.on, schedule, blocks: Vec::new() });
            self.filled = Exact::ZERO;
        }
        let used = shown(level)?;
        self.filled += used.into();
        let periods = if charge.on == ChargedOn::Gas { length } else { Exact::ONE };
        let size =
            block.up_to.map(|end| shown((Exact::from(end) - block.above.into()) * periods)).transpose()?;
        let share = Exact::from(used).quotient_to(size.map_or(self.filled, Exact::from), 2);
        let percent = share.map_or(0, |share| share.mantissa() as u32);
        let fill = self.blocks.last_mut().expect("a charge's first block starts at zero");
        let rate_unit = charge.rate_unit(block);
        fill.blocks.push(BlockFill { range, rate: block.rate, rate_unit, used, size, percent });
        Ok(())
    }

    /// Adds the lines that take the amounts as shown to the total, and returns that total's basis.
    fn reconcile(&mut self, outcome: &Outcome, reference: &Reference) -> Result<GstBasis, Overflow> {
        let mixed = outcome.sums.by_basis().count() > 1;
        for (basis, sum) in outcome.sums.by_basis() {
            let total = Money::round(sum)?;
            let as_shown: Exact =
                self.lines.iter().filter(|line| line.gst == basis).map(|line| Exact::from(line.amount)).sum();
            let rounding = Number((Exact::from(total) - as_shown).round(AMOUNT_DECIMALS)?);
            let line = Line {
                kind: LineKind::Rounding,
                label: if mixed {
                    format!("Rounding of charges {}", basis.phrase())
                } else {
                    "Rounding to the cent".into()
                },
                quantity: Number(1.into()),
                unit: "bill".into(),
                rate: rounding,
                amount: rounding,
                detail: String::new(),
                source: "Rounded once, half up".into(),
                gst: basis,
                schedule: None,
                time: None,
            };
            if !rounding.0.is_zero() {
                self.lines.push(line.clone());
            }
            if mixed && basis == GstBasis::Excluded {
                let gst = Amounts::from_total(total, basis, reference)?.gst;
                self.lines.push(Line {
                    kind: LineKind::Gst,
                    label: "GST on the charges that exclude it".into(),
                    quantity: Number(Exact::from(total).round(2)?),
                    unit: "dollar".into(),
                    rate: shown(Exact::percent(reference.gst_percent.0))?,
                    amount: Number(Exact::from(gst).round(AMOUNT_DECIMALS)?),
                    gst: GstBasis::Included,
                    ..line
                });
            }
        }
        Ok(outcome.sums.by_basis().next().map_or(GstBasis::Excluded, |(basis, _)| basis))
    }

    fn finish(mut self, outcome: &Outcome, reference: &Reference) -> Result<Bill, Overflow> {
        if self.overflowed {
            return Err(Overflow);
        }
        let is_least =
            |line: &&mut Line| outcome.is_minimum && line.kind == LineKind::Charge(ChargedOn::Overrun);
        self.lines.iter_mut().filter(is_least).for_each(|line| line.label += " (minimum)");
        let lines_gst = self.reconcile(outcome, reference)?;
        let Outcome { amounts: Amounts { ex_gst, gst, inc_gst }, period, .. } = *outcome;
        let average = |over: Exact| Exact::from(inc_gst).quotient_to(over, AMOUNT_DECIMALS).map(Number);
        let gj = outcome.gas.map(shown).transpose()?;
        Ok(Bill {
            days: period.days(),
            ex_gst,
            gst,
            inc_gst,
            estimated: outcome.estimated,
            proposed: outcome.is_proposed,
            minimum: outcome.is_minimum,
            title: self.title,
            network: self.network,
            tariff: self.tariff,
            zone: self.zone,
            from: period.from,
            to: period.to,
            gj,
            average_per_day: average(period.days().into())?,
            average_per_gj: gj.and_then(|gj| average(gj.into()).ok()),
            lines_gst,
            lines: self.lines,
            blocks: self.blocks,
            schedules: self.schedules,
            notes: self.notes,
            readings: self.readings,
            other_read_day: None,
        })
    }
}

fn shown(quantity: Exact) -> Result<Number, Overflow> {
    quantity.round_trimmed(QUANTITY_DECIMALS).map(Number)
}

fn source(schedule: &Schedule, clause: &str) -> String {
    match (clause, schedule.source.derivation.is_empty()) {
        ("", _) => schedule.source.title.clone(),
        (_, true) => clause.into(),
        (_, false) => format!("Estimated from {clause}"),
    }
}

/// Says how long a charge is for, as in "75 GJ × 31 days" or "91 days, which is 91/365 of a year".
fn with_time(
    line: Line,
    item: &Item<'_>,
    charge: &Charge,
    block: &Block,
    level: Exact,
) -> Result<Line, Overflow> {
    if matches!(charge.on, ChargedOn::Gas | ChargedOn::Overrun) {
        return Ok(line);
    }
    let (time, whole) = time_charged(item, charge);
    let days = || count(time.days, "day");
    let whole = || count(whole, charge.per.word());
    if matches!(charge.on, ChargedOn::Mdq | ChargedOn::Mhq) && !block.flat {
        let length = time.fraction.as_ref().map_or_else(whole, |fraction| format!("{fraction} ({})", days()));
        return Ok(Line { detail: format!("{} GJ × {length}", grouped(shown(level)?)), ..line });
    }
    let detail = match &time.fraction {
        Some(fraction) => format!("{}, which is {fraction}", days()),
        None if charge.per == Per::Day => String::new(),
        None => whole(),
    };
    Ok(Line { detail, time: Some(time), ..line })
}

/// The time that a charge is for, and how many whole days, months, quarters or years are in it.
fn time_charged(item: &Item<'_>, charge: &Charge) -> (TimeCharged, u32) {
    let (runs, per) = (charge.days_in(item.period), charge.per);
    let days = runs.iter().map(|run| run.days()).sum();
    if per == Per::Day {
        return (TimeCharged { days, per, fraction: None }, days);
    }
    let (mut whole, mut terms) = (0, Vec::new());
    for (piece, around) in runs.iter().flat_map(|run| run.pieces(per, item.schedule.year_start())) {
        if piece == around {
            whole += 1;
        } else {
            terms.push(format!("{}/{}", piece.days(), around.days()));
        }
    }
    let fraction = match (whole, terms.as_slice()) {
        (_, []) => None,
        (0, [only]) => Some(format!("{only} of a {}", per.word())),
        (0, _) => Some(format!("({}) {}s", terms.join(" + "), per.word())),
        _ => Some(format!("({whole} + {}) {}s", terms.join(" + "), per.word())),
    };
    (TimeCharged { days, per, fraction }, whole)
}
