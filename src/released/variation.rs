//! The former paths of [`crate::escalation`] and [`crate::controls`].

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

impl pass_through::Recovery {
    /// Each step in words, with its figure.
    #[deprecated = "use `section`"]
    pub fn steps(&self) -> Vec<(String, String)> {
        self.section().facts_as_text()
    }
}
