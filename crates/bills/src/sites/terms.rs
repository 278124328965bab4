//! What a row says that its site is charged on.

use std::collections::HashMap;
use std::sync::Arc;

use gas_tariff_model::subject::Field;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::{meaning, yes_or_no};
use gas_tariff_model::value::{Gigajoules, names};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Request;
use gas_tariff_table::{Role, Row};

error_kinds! {
    enum TermsError {
        NotYesOrNo { text: String } => InvalidFile, Role::Negotiated,
            "{} is not yes or no. Use one of those.", quoted(text);
    }
}

/// What a row says that its site is charged on. It is shared, as a long file has few that differ.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Terms {
    /// The network, or blank.
    pub network: String,
    tariff: String,
    zone: String,
    mdq: Option<Gigajoules>,
    mhq: Option<Gigajoules>,
    /// True if the tariff is negotiated, so that its rates are not published.
    pub is_negotiated: bool,
}

/// The terms that a file has had so far.
pub type KnownTerms = HashMap<Terms, Arc<Terms>>;

/// Whether a tariff's name, or the market's code for it, is that of a negotiated one.
pub fn is_negotiated(tariff: &str) -> bool {
    ["negotiated", "negvolume"].iter().any(|name| names::same(tariff, name))
}

impl Terms {
    /// Reads a row's terms, and shares them with earlier rows that have the same.
    pub fn of(row: &Row<'_>, known: &mut KnownTerms) -> Result<Arc<Self>, Error> {
        let text = |role| row.text(role).to_owned();
        let capacity = |role| row.mapping.position(role).map_or(Ok(None), |at| row.gas_at(at));
        let answer = row.text(Role::Negotiated);
        let in_words = || meaning(answer, &[(true, "x negotiated"), (false, "reference")]);
        let is_negotiated = match yes_or_no(answer).or_else(in_words) {
            _ if is_negotiated(row.text(Role::Tariff)) => true,
            Some(answer) => answer,
            None if answer.is_empty() => false,
            None => return Err(TermsError::NotYesOrNo { text: answer.into() }.into()),
        };
        let (network, tariff, zone) = (text(Role::Network), text(Role::Tariff), text(Role::Zone));
        let terms = Self {
            network,
            tariff,
            zone,
            mdq: capacity(Role::Mdq)?,
            mhq: capacity(Role::Mhq)?,
            is_negotiated,
        };
        Ok(known.entry(terms).or_insert_with_key(|terms| Arc::new(terms.clone())).clone())
    }

    /// Overrules a request with whatever it gives. One for services alone takes only the network.
    pub fn apply(&self, request: &mut Request, has_haulage: bool) -> Result<(), Error> {
        request.set(Field::Network, &self.network)?;
        if has_haulage {
            request.set(Field::Tariff, &self.tariff)?;
            request.set(Field::Zone, &self.zone)?;
            request.mdq = self.mdq.or(request.mdq);
            request.mhq = self.mhq.or(request.mhq);
        }
        Ok(())
    }
}
