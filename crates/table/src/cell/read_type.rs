//! How a meter read was come by.

use gas_tariff_model::value::words::meaning;

/// Whether a meter was really read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReadType {
    /// Someone read the meter, even if it was the customer.
    Actual,
    /// Estimated, substituted or deemed.
    Estimated,
}

impl ReadType {
    /// A word, or the market's letter for it.
    #[inline]
    pub fn read(text: &str) -> Option<Self> {
        const ACTUAL: &str = "a act actual actualread c customer customerread customerownread self selfread";
        const ESTIMATED: &str = "e est estimate estimated estimation estimatedread \
            s sub substitute substituted substitutedread d deemed";
        match text {
            "A" | "Actual" => Some(Self::Actual),
            _ => meaning(text, &[(Self::Actual, ACTUAL), (Self::Estimated, ESTIMATED)]),
        }
    }
}

/// Whether a market's adjustment reason marks a read that corrects an earlier one.
#[inline]
pub fn is_correction(text: &str) -> Option<bool> {
    const CORRECTIONS: &str = "ur or ue oe underread overread underestimated overestimated";
    meaning(text, &[(false, "nc nochange"), (true, CORRECTIONS)])
}
