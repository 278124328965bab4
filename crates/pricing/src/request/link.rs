//! A calculation as the fragment of a URL. Browsers never send a fragment to the host.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;

use super::{Fields, RequestError};

/// Names the sender's own schedules that the calculation used.
const OWN: &str = "own";
/// Chooses what a page shows of the calculation.
const VIEW: &str = "view";
/// The keys that a page keeps beside the request. The forms crate writes and reads them.
const FORM_KEYS: [&str; 4] = ["example", "postcode", "area", "use"];

/// A calculation that can be put in a URL.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Link {
    /// The request, as it was typed.
    pub fields: Fields,
    /// The sender's own schedules that it was priced with, if any.
    pub own: String,
    /// What the page shows of it, if not the default.
    pub view: String,
}

impl Link {
    /// A link to a request.
    pub fn to(fields: Fields) -> Self {
        Self { fields, ..Self::default() }
    }

    /// Reads a fragment, with or without its `#`.
    pub fn parse(fragment: &str) -> Result<Self, Error> {
        let mut link = Self::default();
        for (name, value) in form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()) {
            match &*name {
                OWN => link.own = value.into(),
                VIEW => link.view = value.into(),
                name if FORM_KEYS.contains(&name) => {}
                _ => link.fields.add(&name.replace('-', "_"), value.into())?,
            }
        }
        if !link.fields.has(Field::Network) {
            return Err(RequestError::LinkCutShort.into());
        }
        Ok(link)
    }

    /// The fragment, without its `#`. The network comes last, so that a link cut short by a mail
    /// program is refused rather than priced with half a number.
    pub fn fragment(&self) -> String {
        let extras =
            [(VIEW, &*self.view), (OWN, &*self.own)].into_iter().filter(|(_, value)| !value.is_empty());
        let (last, rest): (Vec<_>, Vec<_>) =
            self.fields.iter().partition(|(field, _)| matches!(field, Field::Network | Field::Tariff));
        let fields = rest.into_iter().chain(last.into_iter().rev()).map(|(field, text)| (field.name(), text));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(extras.chain(fields)).finish()
    }
}
