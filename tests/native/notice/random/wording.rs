//! The ways in which a notice names a rate. Some use words that the importer does not know.

use gas_tariff_model::tariff::{Block, Charge, ChargedOn};
use gas_tariff_model::value::{Decimal, Per};

use super::super::support::*;

/// One notice's habits of wording.
pub struct Wording {
    pub is_in_cents: bool,
    is_in_mj: bool,
    blocks: u64,
    rest: &'static str,
    fixed: &'static str,
    usage: &'static str,
    mdq: &'static str,
    slash: &'static str,
    year: &'static str,
}

/// Usually one of the common wordings, and now and then an odd one.
fn usually(random: &mut Random, common: &[&'static str], odd: &[&'static str]) -> &'static str {
    let is_odd = random.one_in(12);
    random.pick(if is_odd { odd } else { common })
}

impl Wording {
    pub fn new(random: &mut Random) -> Self {
        Self {
            is_in_cents: random.one_in(5),
            is_in_mj: random.one_in(5),
            blocks: random.below(4),
            rest: usually(
                random,
                &["Additional gas", "Rest of gas", "Remainder", "All remaining gas"],
                &["Tail", "Any more"],
            ),
            fixed: usually(
                random,
                &["Fixed charge", "Supply charge", "Standing charge", "Base charge"],
                &["Availability fee"],
            ),
            usage: usually(
                random,
                &["Usage", "All gas", "Volume charge", "Consumption"],
                &["Carriage", "Flow"],
            ),
            mdq: usually(
                random,
                &["MDQ", "MDQ", "CD", "maximum daily quantity"],
                &["booked capacity", "ACQ"],
            ),
            slash: random.pick(&["/", "/", " per "]),
            year: usually(
                random,
                &["/year", " per annum", " pa", " p.a."],
                &["/12 months", " each twelvemonth"],
            ),
        }
    }

    fn time(&self, per: Per) -> String {
        if per == Per::Year { self.year.into() } else { format!("{}{}", self.slash, per.word()) }
    }

    pub fn is_per_mj(&self, charge: &Charge) -> bool {
        self.is_in_cents && charge.on == ChargedOn::Gas
    }

    /// What follows the sign of money in a rate's unit.
    pub fn unit(&self, charge: &Charge, block: &Block) -> String {
        let (slash, time) = (self.slash, self.time(charge.per));
        match charge.on {
            ChargedOn::Gas => format!("{slash}{}", if self.is_in_cents { "MJ" } else { "GJ" }),
            ChargedOn::Mdq if !block.flat => format!("{slash}GJ of {}{time}", self.mdq),
            ChargedOn::Mhq => format!("{slash}GJ of MHQ{time}"),
            _ => time,
        }
    }

    pub fn label(&self, charge: &Charge, block: &Block) -> String {
        let is_gas = charge.on == ChargedOn::Gas;
        let (scale, unit) =
            if self.is_in_mj && is_gas { (Decimal::ONE_THOUSAND, "MJ") } else { (Decimal::ONE, "GJ") };
        let (above, up_to) =
            ((block.above.0 * scale).normalize(), block.up_to.map(|end| (end.0 * scale).normalize()));
        let of = if is_gas {
            format!("{unit}{}{}", self.slash, charge.per.word())
        } else {
            format!("GJ of {}", self.mdq)
        };
        match (charge.on, self.blocks, above.is_zero(), up_to) {
            (ChargedOn::Site, ..) if charge.label == "Fixed" => self.fixed.into(),
            (ChargedOn::Site, ..) => charge.label.clone(),
            (ChargedOn::Gas, _, true, None) => self.usage.into(),
            (.., true, None) => "Demand charge".into(),
            (_, 0 | 1, true, Some(end)) => format!("First {end} {of}"),
            (_, 0 | 1, _, Some(end)) => format!("Next {} {of}", (end - above).normalize()),
            (ChargedOn::Gas, 0, _, None) => self.rest.into(),
            (_, 2, true, Some(end)) => format!("0 - {end} {of}"),
            (_, 2, _, Some(end)) => format!("> {above} - {end} {of}"),
            (_, 2, _, None) => format!("> {above} {of}"),
            (.., true, Some(end)) => format!("Up to {end} {of}"),
            (.., Some(end)) => format!("Over {above} and up to {end} {of}"),
            (.., None) => format!("Over {above} {of}"),
        }
    }
}
