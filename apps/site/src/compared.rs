//! What the comparison page compares, and how a link's `view` spells it: `classes.included.70`.

use gas_tariff_app_web::kit::Alternative;
use gas_tariff_forms::Scope;
use gas_tariff_model::tariff::GstBasis;

#[derive(Clone, Copy, PartialEq)]
pub enum ComparisonKind {
    Years,
    Zones,
    Tariffs,
    Curve,
    Classes,
}

pub const KINDS: &[Alternative<ComparisonKind>] = &[
    Alternative::new(ComparisonKind::Years, "years", "Years"),
    Alternative::new(ComparisonKind::Zones, "zones", "Zones"),
    Alternative::new(ComparisonKind::Tariffs, "tariffs", "Tariffs"),
    Alternative::new(ComparisonKind::Curve, "curve", "More or less gas"),
    Alternative::new(ComparisonKind::Classes, "classes", "Volume or demand"),
];
pub const BASES: &[Alternative<GstBasis>] = &[
    Alternative::new(GstBasis::Included, "included", "Included"),
    Alternative::new(GstBasis::Excluded, "excluded", "Excluded"),
];

#[derive(Clone, Copy)]
pub struct Compared {
    pub kind: ComparisonKind,
    pub basis: GstBasis,
    /// The average day as a percentage of the MDQ.
    pub load_factor: u32,
}

impl Compared {
    pub const TYPICAL: Self =
        Self { kind: ComparisonKind::Years, basis: GstBasis::Included, load_factor: 70 };

    pub fn from_link(view: &str) -> Self {
        let mut parts = view.split('.');
        let mut next = || parts.next().unwrap_or("");
        Self {
            kind: Alternative::named(KINDS, next()).unwrap_or(Self::TYPICAL.kind),
            basis: Alternative::named(BASES, next()).unwrap_or(Self::TYPICAL.basis),
            load_factor: match next() {
                "" => Self::TYPICAL.load_factor,
                text => read_load_factor(text),
            },
        }
    }

    /// What the form must ask for.
    pub fn scope(self) -> Scope {
        match self.kind {
            ComparisonKind::Tariffs => Scope::EveryTariff,
            ComparisonKind::Classes => Scope::AnyZone,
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
