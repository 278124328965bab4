//! What decides one year's variation: CPI, X and pass-throughs.

use super::Cpi;
use crate::catalogue::Catalogue;
use crate::request::Spelling;
use crate::tariff::{ChargedOn, Formula, GstBasis, Loading, Schedule};
use crate::value::text::quoted;
use crate::value::{Decimal, Exact, Number, Period, TariffYear, names};
use crate::{Error, ErrorCode};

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
        let arrangement = catalogue.latest_arrangement(&base.network, period.from);
        let reference = catalogue.reference();
        let x_of = |tariff: &str| {
            Some((
                tariff.to_owned(),
                arrangement
                    .filter(|known| known.period().contains(period.from))?
                    .variation
                    .x_of(year, tariff)?
                    .0,
            ))
        };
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
    pub(super) fn describe(&self, tariffs: &[&str]) -> Result<String, Error> {
        let cpi = self.known_cpi()?;
        let mut text = format!("{}: CPI {}", TariffYear::naming(self.period), cpi.describe());
        let alike = tariffs.iter().all(|tariff| self.x_of(tariff) == self.x_of(tariffs[0]));
        for &tariff in tariffs.iter().take(if alike { 1 } else { tariffs.len() }) {
            let (name, factor) =
                (if alike { "haulage" } else { tariff }, Number(self.factor(tariff)?.round(6)?));
            let x = self.x_of(tariff).map_or_else(|| "CPI alone".into(), |x| format!("X = {}", Number(x)));
            text += &format!("; {name} × {factor} ({x})");
        }
        text += &format!("; services × {}", Number(cpi.factor().round(6)?));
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
