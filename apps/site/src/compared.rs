//! What the comparison page compares, and how a link's `view` spells it: `classes.included.70`.

use gas_tariff::form::Scope;
use gas_tariff::tariff::GstBasis;
use gas_tariff_app_web::kit::Alternative;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Years,
    Zones,
    Tariffs,
    Curve,
    Classes,
}

pub const KINDS: &[Alternative<Kind>] = &[
    Alternative::new(Kind::Years, "years", "Years"),
    Alternative::new(Kind::Zones, "zones", "Zones"),
    Alternative::new(Kind::Tariffs, "tariffs", "Tariffs"),
    Alternative::new(Kind::Curve, "curve", "More or less gas"),
    Alternative::new(Kind::Classes, "classes", "Volume or demand"),
];
pub const BASES: &[Alternative<GstBasis>] = &[
    Alternative::new(GstBasis::Included, "included", "Included"),
    Alternative::new(GstBasis::Excluded, "excluded", "Excluded"),
];

#[derive(Clone, Copy)]
pub struct Compared {
    pub kind: Kind,
    pub basis: GstBasis,
    /// The average day as a percentage of the MDQ.
    pub load_factor: u32,
}

impl Compared {
    pub const USUAL: Self = Self { kind: Kind::Years, basis: GstBasis::Included, load_factor: 70 };

    pub fn from_link(view: &str) -> Self {
        let mut parts = view.split('.');
        let mut next = || parts.next().unwrap_or("");
        Self {
            kind: Alternative::named(KINDS, next()).unwrap_or(Self::USUAL.kind),
            basis: Alternative::named(BASES, next()).unwrap_or(Self::USUAL.basis),
            load_factor: match next() {
                "" => Self::USUAL.load_factor,
                text => read_load_factor(text),
            },
        }
    }

    /// What the form must ask for.
    pub fn scope(self) -> Scope {
        match self.kind {
            Kind::Tariffs => Scope::EveryTariff,
            Kind::Classes => Scope::AnyZone,
            _ => Scope::OwnTariff,
        }
    }

    pub fn to_link(self) -> String {
        let kind = Alternative::name_of(KINDS, self.kind);
        let basis = Alternative::name_of(BASES, self.basis);
        format!("{kind}.{basis}.{}", self.load_factor)
    }
}

pub fn read_load_factor(text: &str) -> u32 {
    text.parse().unwrap_or(100).clamp(1, 100)
}
