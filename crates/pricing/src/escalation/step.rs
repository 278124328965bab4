//! What decides one year's variation: CPI, X and pass-throughs.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::{ChargedOn, Formula, GstBasis, Loading, Reference, Schedule};
use gas_tariff_model::value::{Decimal, Exact, Number, Period, TariffYear, names};

use super::Cpi;
use super::error::EscalationError;
use crate::catalogue::Catalogue;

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

/// A rate that excludes GST, as a schedule would print it.
fn on_basis_of(schedule: &Schedule, reference: &Reference, rate: Number) -> Number {
    match schedule.gst {
        GstBasis::Excluded => rate,
        GstBasis::Included => {
            let with_gst = reference.restate(rate.into(), GstBasis::Excluded, GstBasis::Included);
            with_gst.round_trimmed(6).map_or(rate, Number)
        }
    }
}

impl Step {
    /// The step to the twelve months after `base`, with the CPI, X and pass-throughs on record.
    pub fn after(catalogue: &Catalogue, base: &Schedule) -> Self {
        let period = Period::months_from(base.whole_year().unwrap_or(base.period()).to.add_days(1), 12);
        let mut step = Self {
            period,
            cpi: None,
            formula: Formula::CpiTimesOneMinusX,
            x: Vec::new(),
            loadings: Vec::new(),
            keep_pass_throughs: false,
        };
        let reference = catalogue.reference();
        if let Some(pair) = reference.cpi.iter().find(|pair| pair.year == step.year()) {
            step.cpi = Some(Cpi::Pair(pair.march.0, pair.march_before.0));
        }
        let Some(arrangement) = catalogue.price_path(&base.network, period.from) else { return step };
        let variation = &arrangement.variation;
        let year = arrangement.year_of(period.from);
        step.formula = variation.formula;
        for tariff in base.tariff_ids() {
            if let Some(x) = variation.x_of(year, tariff)
                && arrangement.period().contains(period.from)
            {
                step.x.push((tariff.into(), x.0));
            }
        }
        if let Some(on_record) = variation.loadings.iter().find(|loadings| loadings.year == year) {
            step.loadings.clone_from(&on_record.add);
        }
        step.loadings
            .retain(|loading| base.tariffs.iter().any(|tariff| !tariff.carriers(loading).is_empty()));
        for loading in &mut step.loadings {
            loading.rate = on_basis_of(base, reference, loading.rate);
        }
        step
    }

    /// Reads an X factor, for one of `base`'s tariffs or for all. Blank text is CPI alone.
    pub fn set_x(&mut self, base: &Schedule, tariff: Option<&str>, text: &str) -> Result<(), Error> {
        let mut ids = base.tariff_ids();
        if let Some(name) = tariff {
            let Some(&id) = ids.iter().find(|id| names::same(id, name)) else {
                let choices = names::choices(name, &ids);
                return Err(EscalationError::UnknownTariff {
                    schedule: base.title(),
                    name: name.into(),
                    choices,
                }
                .into());
            };
            ids = vec![id];
        }
        self.x.retain(|(id, _)| !ids.contains(&id.as_str()));
        if text.trim().is_empty() {
            return Ok(());
        }
        let x = Locale::AUSTRALIAN.read_number(Setting::X, text)?;
        if x.abs() >= Decimal::ONE {
            return Err(EscalationError::XOutOfRange.into());
        }
        self.x.extend(ids.into_iter().map(|id| (id.to_owned(), x)));
        Ok(())
    }

    /// Reads a pass-through: dollars per GJ of `gas`, per GJ of `mhq`, or per day for a `site`. The rate
    /// excludes GST, as announced pass-throughs do. GST is added if `base`'s rates include it.
    pub fn add_loading_ex_gst(
        &mut self,
        catalogue: &Catalogue,
        base: &Schedule,
        name: &str,
        on: &str,
        rate: &str,
    ) -> Result<(), Error> {
        let mut kinds = [ChargedOn::Gas, ChargedOn::Mhq, ChargedOn::Site].into_iter();
        let on = kinds.find(|kind| names::same(kind.word(), on)).ok_or(EscalationError::LoadingOnWhat)?;
        let ex_gst = Number(Locale::AUSTRALIAN.read_number(Setting::PassThrough, rate)?);
        let rate = on_basis_of(base, catalogue.reference(), ex_gst);
        self.loadings.push(Loading { name: name.trim().into(), on, rate });
        Ok(())
    }

    /// The year whose CPI and X apply.
    pub fn year(&self) -> TariffYear {
        TariffYear::financial(self.period.from)
    }

    /// What the new schedule's year is called. ATCO's is a calendar year.
    pub fn new_year(&self) -> TariffYear {
        TariffYear::naming(self.period)
    }

    /// The year's CPI, or the error that asks for it.
    pub fn known_cpi(&self) -> Result<Cpi, Error> {
        let year = self.year();
        self.cpi.ok_or_else(|| Error::from(EscalationError::NoCpi { year }).suggesting(year))
    }

    /// The step, or an error that asks for its CPI by the new schedule's year.
    pub fn with_known_cpi(self) -> Result<Self, Error> {
        let year = self.new_year();
        self.known_cpi().map_err(|_| Error::from(EscalationError::NoCpi { year }).suggesting(year))?;
        Ok(self)
    }

    /// A tariff's X factor, if it has one.
    pub fn x_of(&self, tariff: &str) -> Option<Decimal> {
        self.x.iter().find(|(id, _)| id == tariff).map(|(_, x)| *x)
    }

    /// What a tariff's haulage rates are multiplied by.
    pub fn factor(&self, tariff: &str) -> Result<Exact, Error> {
        let cpi = self.known_cpi()?.factor();
        let x = self.x_of(tariff).map_or(Exact::ZERO, Exact::from);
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
            let name = if alike { "haulage" } else { tariff };
            let x = self.x_of(tariff).map_or("CPI alone".into(), |x| format!("X = {x}"));
            text += &format!("; {name} × {} ({x})", self.factor(tariff)?.round(6)?);
        }
        text += &format!("; services × {}", cpi.factor().round(6)?);
        for Loading { name, on, rate } in &self.loadings {
            let on = if matches!(on, ChargedOn::Mdq | ChargedOn::Mhq) {
                on.word().to_ascii_uppercase()
            } else {
                on.word().into()
            };
            text += &format!("; then {name} of ${rate} added to {on} charges");
        }
        Ok(text + ".")
    }
}
