//! The former paths of [`crate::escalation`] and [`crate::controls`].

use crate::value::TariffYear;
use crate::{Catalogue, Error};

pub use crate::controls::{Sold, SoldRow};
pub use crate::escalation::{Change, Cpi, Step, changes, estimate, vary};

/// The former path of [`crate::controls`].
pub mod controls {
    pub use crate::controls::{Compliance as Report, Test, test};
}

/// The former path of [`crate::controls`].
pub mod pass_through {
    pub use crate::controls::{Claim, Recovery};
}

impl pass_through::Claim {
    /// Each figure's name and its label in a form, in the order that [`Self::parse`] takes them.
    #[deprecated = "use `SETTINGS`"]
    pub const FIGURES: [(&str, &str); 7] = [
        ("cost", Self::SETTINGS[0].1),
        ("recovered", Self::SETTINGS[1].1),
        ("actual_cost", Self::SETTINGS[2].1),
        ("total_tj", Self::SETTINGS[3].1),
        ("demand_tj", Self::SETTINGS[4].1),
        ("demand_mhq", Self::SETTINGS[5].1),
        ("revenue", Self::SETTINGS[6].1),
    ];

    /// Reads typed figures. Blank is none, and `328,070 + 718,843` is their sum.
    #[deprecated = "use `Claim::default` and `read`"]
    pub fn parse(figures: &[String; 7]) -> Result<Self, Error> {
        let mut claim = Self::default();
        for (&(setting, _), text) in Self::SETTINGS.iter().zip(figures) {
            claim.read(setting, text)?;
        }
        Ok(claim)
    }

    /// Works the claim out for one shipped network and year.
    #[deprecated = "use `recovery`"]
    pub fn work_out(&self, network: &str, year: TariffYear) -> Result<pass_through::Recovery, Error> {
        self.recovery(&Catalogue::shipped(), network, year)
    }
}

impl pass_through::Recovery {
    /// Each step in words, with its figure.
    #[deprecated = "use `section`"]
    pub fn steps(&self) -> Vec<(String, String)> {
        self.section().facts_as_text()
    }
}
