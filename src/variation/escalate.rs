//! One year's variation of a schedule.

use crate::catalogue::Catalogue;
use crate::request::Spelling;
use crate::tariff::{Arrangement, Charge, ChargedOn, Formula, GstBasis, Loading, Schedule, Source, Status};
use crate::value::text::{listed, quoted};
use crate::value::{
    Decimal, DecimalMark, Exact, Number, Overflow, Per, Period, TariffYear, names, parse_number,
};
use crate::{Error, ErrorCode};

/// Rates are at least in cents, however they were typed.
const LEAST_DECIMALS: u32 = 2;

/// A year's inflation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cpi {
    /// The March quarter's index, and that of the March before. Their ratio is never rounded.
    Pair(Decimal, Decimal),
    /// A percentage that the user gave.
    Percent(Decimal),
}

impl Cpi {
    /// Reads a percentage, with or without its sign.
    pub fn parse(text: &str, mark: DecimalMark) -> Result<Self, Error> {
        let percent = parse_number(text.trim().trim_end_matches('%'), mark)
            .map_err(|why| Error::new(ErrorCode::InvalidNumber, "cpi", why.explain(text)))?;
        if percent.abs() > 100.into() || percent == Decimal::from(-100) {
            return Err(Error::new(
                ErrorCode::OutOfRange,
                "cpi",
                "CPI is a percentage above -100 and at most 100, such as 3.1.",
            ));
        }
        Ok(Self::Percent(percent))
    }

    /// One plus the rise.
    pub fn factor(self) -> Exact {
        match self {
            Self::Pair(march, before) => Exact::from(march) / before.into(),
            Self::Percent(percent) => Exact::ONE + Exact::percent(percent),
        }
    }

    /// As in "1.58% (179.5/176.7)".
    pub fn describe(self) -> String {
        match self {
            Self::Pair(march, before) => {
                let percent = ((self.factor() - Exact::ONE) * 100.into()).round(2).unwrap_or_default();
                format!("{percent}% ({march}/{before})")
            }
            Self::Percent(percent) => format!("{percent}% (as given)"),
        }
    }
}

/// Everything that decides one year's variation.
#[derive(Debug, Clone, PartialEq)]
pub struct Step {
    /// The days of the new schedule.
    pub period: Period,
    /// The year's CPI, if it is known.
    pub cpi: Option<Cpi>,
    /// How CPI and X combine.
    pub formula: Formula,
    /// The X factor of each tariff. A tariff without one moves by CPI alone.
    pub x: Vec<(String, Decimal)>,
    /// Pass-throughs to add after escalation, on the schedule's own GST basis.
    pub loadings: Vec<Loading>,
    /// True to carry the old schedule's pass-throughs over, unescalated.
    pub keep_pass_throughs: bool,
}

impl Step {
    /// The step to the twelve months after `base`, with the CPI, X and pass-throughs on record.
    pub fn after(catalogue: &Catalogue, base: &Schedule) -> Self {
        let period = Period::months_from(base.to.add_days(1), 12);
        let year = TariffYear::financial(period.from);
        let arrangement = catalogue.arrangement(&base.network, period.from);
        let reference = catalogue.reference();
        let x_of = |tariff: &str| Some((tariff.to_owned(), arrangement?.x(year, tariff)?.0));
        let known = arrangement
            .and_then(|known| known.variation.loadings.iter().find(|loadings| loadings.year == year));
        let mut loadings = known.map_or_else(Vec::new, |known| known.add.clone());
        loadings.retain(|loading| base.tariffs.iter().any(|tariff| !tariff.carriers(loading).is_empty()));
        for loading in loadings.iter_mut().filter(|_| base.gst == GstBasis::Included) {
            let with_gst = reference.restate(loading.rate.into(), GstBasis::Excluded, base.gst);
            loading.rate = with_gst.round_trimmed(6).map_or(loading.rate, Number);
        }
        Self {
            period,
            cpi: reference
                .cpi
                .iter()
                .find(|pair| pair.year == year)
                .map(|pair| Cpi::Pair(pair.march.0, pair.march_before.0)),
            formula: arrangement.map_or(Formula::CpiTimesOneMinusX, |known| known.variation.formula),
            x: base.tariff_ids().into_iter().filter_map(x_of).collect(),
            loadings,
            keep_pass_throughs: false,
        }
    }

    /// Reads an X factor, for one of `base`'s tariffs or for all. Blank text is CPI alone.
    pub fn set_x(&mut self, base: &Schedule, tariff: Option<&str>, text: &str) -> Result<(), Error> {
        let mut ids = base.tariff_ids();
        if let Some(name) = tariff {
            let unknown = || {
                Error::new(
                    ErrorCode::UnknownTariff,
                    "x",
                    format!(
                        "{} has no tariff {}. {}",
                        base.title(),
                        quoted(name),
                        names::choices(name, &base.tariff_ids())
                    ),
                )
            };
            ids = vec![ids.into_iter().find(|id| names::same(id, name)).ok_or_else(unknown)?];
        }
        self.x.retain(|(id, _)| !ids.contains(&id.as_str()));
        if text.trim().is_empty() {
            return Ok(());
        }
        let x = Spelling::AUSTRALIAN.number("x", text)?;
        if x.abs() >= Decimal::ONE {
            return Err(Error::new(
                ErrorCode::OutOfRange,
                "x",
                "X is a fraction between -1 and 1. For a rise of 4% above CPI, give -0.04.",
            ));
        }
        self.x.extend(ids.into_iter().map(|id| (id.to_owned(), x)));
        Ok(())
    }

    /// Reads a pass-through: dollars for each GJ of `gas`, each GJ of `mhq`, or each day of a `site`.
    pub fn add_loading(&mut self, name: &str, on: &str, rate: &str) -> Result<(), Error> {
        let on = [ChargedOn::Gas, ChargedOn::Mhq, ChargedOn::Site]
            .into_iter()
            .find(|kind| names::same(kind.word(), on));
        let on = on.ok_or_else(|| {
            Error::new(
                ErrorCode::InvalidValue,
                "pass_through",
                "Say what the pass-through is on: gas, mhq or site, as in carbon:gas=0.1119.",
            )
        })?;
        self.loadings.push(Loading {
            name: name.trim().into(),
            on,
            rate: Number(Spelling::AUSTRALIAN.number("pass_through", rate)?),
        });
        Ok(())
    }

    /// The year whose CPI and X apply.
    pub fn year(&self) -> TariffYear {
        TariffYear::financial(self.period.from)
    }

    /// The year's CPI, or the error that asks for it.
    pub fn known_cpi(&self) -> Result<Cpi, Error> {
        self.cpi.ok_or_else(|| {
            let year = self.year();
            let message = format!(
                "There is no CPI figure for {year}. Give the percentage to assume for that year, such as 3.1."
            );
            Error::new(ErrorCode::MissingCpi, "cpi", message).suggesting(year)
        })
    }

    /// A tariff's X factor, if it has one.
    pub fn x_of(&self, tariff: &str) -> Option<Decimal> {
        self.x.iter().find(|(id, _)| id == tariff).map(|(_, x)| *x)
    }

    /// What a tariff's haulage rates are multiplied by.
    pub fn factor(&self, tariff: &str) -> Result<Exact, Error> {
        let (cpi, x) = (self.known_cpi()?.factor(), Exact::from(self.x_of(tariff).unwrap_or_default()));
        Ok(match self.formula {
            Formula::CpiMinusX => cpi - x,
            Formula::CpiTimesOneMinusX => cpi * (Exact::ONE - x),
        })
    }

    /// The year's factors in a sentence.
    fn describe(&self, tariffs: &[&str]) -> Result<String, Error> {
        let cpi = self.known_cpi()?;
        let mut text = format!("{}: CPI {}", TariffYear::naming(self.period), cpi.describe());
        let alike = tariffs.iter().all(|tariff| self.x_of(tariff) == self.x_of(tariffs[0]));
        for &tariff in tariffs.iter().take(if alike { 1 } else { tariffs.len() }) {
            let (name, factor) = (if alike { "haulage" } else { tariff }, self.factor(tariff)?.round(6)?);
            let x = self.x_of(tariff).map_or_else(|| "CPI alone".into(), |x| format!("X = {x}"));
            text += &format!("; {name} × {factor} ({x})");
        }
        text += &format!("; services × {}", cpi.factor().round(6)?);
        for loading in &self.loadings {
            text += &format!(
                "; then {} of ${} added to {} charges",
                loading.name,
                loading.rate,
                loading.on.word()
            );
        }
        Ok(text + ".")
    }
}

/// Varies a schedule by one year: takes out its pass-throughs, escalates and rounds each rate, and
/// adds the new year's pass-throughs. The result is marked as estimated.
pub fn vary(catalogue: &Catalogue, base: &Schedule, step: &Step) -> Result<Schedule, Error> {
    let arrangement = catalogue.arrangement(&base.network, step.period.from);
    let mut varied =
        Schedule { from: step.period.from, to: step.period.to, status: Status::Estimated, ..base.clone() };
    if base.status != Status::Estimated {
        varied.notes.clear();
        varied.source = Source {
            title: format!("Estimated from {} ({})", base.title(), base.status.word()),
            ..Source::default()
        };
    }
    let old_loadings = std::mem::take(&mut varied.pass_throughs);
    for loading in &old_loadings {
        shift(&mut varied, loading, -Exact::from(loading.rate))?;
    }
    if !step.keep_pass_throughs {
        drop_pass_throughs(&mut varied, base);
    }

    escalate(&mut varied, step, haulage_decimals(base, arrangement), arrangement)?;
    for loading in old_loadings.iter().filter(|_| step.keep_pass_throughs).chain(&step.loadings) {
        add_loading(&mut varied, loading)?;
    }
    restate_bases(&mut varied)?;

    varied.source.derivation.push(step.describe(&base.tariff_ids())?);
    if let Some(ended) = arrangement.filter(|arrangement| arrangement.to < step.period.from) {
        let note = format!(
            "The access arrangement ended on {}, and a regulator has reset prices since. Actual prices may differ widely from this estimate.",
            ended.to.long()
        );
        if !varied.notes.contains(&note) {
            varied.notes.push(note);
        }
    }
    varied.validated().map_err(|faults| {
        let message =
            format!("The varied rates cannot be used: {} Check the CPI, X and pass-throughs.", faults[0]);
        Error::new(ErrorCode::OutOfRange, "cpi", message)
    })
}

fn drop_pass_throughs(varied: &mut Schedule, base: &Schedule) {
    let charges = base.tariffs.iter().flat_map(|tariff| &tariff.charges);
    let charged =
        charges.filter(|charge| charge.pass_through && charge.rows().any(|row| !row.rate.0.is_zero()));
    let mut names: Vec<String> = Vec::new();
    for name in
        base.pass_throughs.iter().map(|loading| &loading.name).chain(charged.map(|charge| &charge.label))
    {
        if !names.contains(&quoted(name)) {
            names.push(quoted(name));
        }
    }
    if !names.is_empty() {
        let (names, year) = (listed(names, "and"), base.year());
        let dropped = format!("The pass-through {names} of {year} is not carried forward");
        varied.source.derivation.push(format!("{dropped}."));
        if base.status != Status::Estimated {
            varied
                .notes
                .push(format!("{dropped}. To add it back, vary that schedule and keep its pass-throughs."));
        }
    }
    for tariff in &mut varied.tariffs {
        tariff.charges.retain(|charge| !charge.pass_through);
    }
}

/// The tables drop some trailing zeros, so a schedule's decimals are the most that any rate shows.
fn haulage_decimals(base: &Schedule, arrangement: Option<&Arrangement>) -> u32 {
    let charges = base.tariffs.iter().flat_map(|tariff| &tariff.charges);
    let printed = charges.flat_map(Charge::rows).map(|row| row.rate.0.scale());
    printed
        .chain(arrangement.and_then(|known| known.variation.haulage_decimals))
        .fold(LEAST_DECIMALS, u32::max)
        .min(6)
}

fn escalate(
    varied: &mut Schedule,
    step: &Step,
    decimals: u32,
    arrangement: Option<&Arrangement>,
) -> Result<(), Error> {
    for tariff in &mut varied.tariffs {
        let factor = step.factor(&tariff.id)?;
        // An overrun rate is set by the terms and conditions, not by the price path.
        let haulage = tariff
            .charges
            .iter_mut()
            .filter(|charge| charge.on != ChargedOn::Overrun && !charge.pass_through);
        for rate in haulage.flat_map(Charge::rates_mut) {
            rate.0 = (Exact::from(*rate) * factor).round(decimals)?;
        }
    }
    let steps = arrangement.map_or(&[][..], |known| &known.variation.service_rounding);
    for service in &mut varied.services {
        let exact = Exact::from(service.rate) * step.known_cpi()?.factor();
        let rounding = steps.iter().find(|rounding| rounding.below.is_none_or(|limit| exact < limit.into()));
        let rounded = exact.round(
            rounding.map_or(service.rate.0.scale().clamp(LEAST_DECIMALS, 6), |rounding| rounding.decimals),
        )?;
        service.rate.0 = Exact::from(rounded).round(rounded.scale().max(LEAST_DECIMALS))?;
    }
    Ok(())
}

/// Moves every rate that carries a loading, and says whether there was one.
fn shift(schedule: &mut Schedule, loading: &Loading, by: Exact) -> Result<bool, Overflow> {
    let mut carried = false;
    for tariff in &mut schedule.tariffs {
        for at in tariff.carriers(loading) {
            for rate in tariff.charges[at].rates_mut() {
                rate.0 = (Exact::from(*rate) + by).round(rate.0.scale().max(loading.rate.0.scale()))?;
                carried = true;
            }
        }
    }
    Ok(carried)
}

fn add_loading(varied: &mut Schedule, loading: &Loading) -> Result<(), Error> {
    if loading.on == ChargedOn::Site {
        for tariff in &mut varied.tariffs {
            let (label, rate) = (loading.name.clone(), Some(loading.rate));
            tariff.charges.push(Charge {
                label,
                rate,
                pass_through: true,
                ..Charge::blank(ChargedOn::Site, Per::Day)
            });
        }
    } else if shift(varied, loading, loading.rate.into())? {
        varied.pass_throughs.push(loading.clone());
    } else {
        let (name, on) = (quoted(&loading.name), loading.on.word());
        let message = format!(
            "The schedule has no rate per GJ of {on} to carry the pass-through {name}. Put it on another charge."
        );
        return Err(Error::new(ErrorCode::InvalidValue, "pass_throughs", message));
    }
    Ok(())
}

fn restate_bases(varied: &mut Schedule) -> Result<(), Overflow> {
    for charge in varied.tariffs.iter_mut().flat_map(|tariff| &mut tariff.charges) {
        for index in 0..charge.blocks.len() {
            let base = charge.base_of(index).round(charge.blocks[index].rate.0.scale())?;
            charge.blocks[index].base = charge.blocks[index].base.and(Some(Number(base)));
        }
    }
    Ok(())
}
