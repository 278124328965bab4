//! What a form comes to: a bill, or why there is none.

use super::{Bar, Form, Rates, Reader, Statement, Usage};
use crate::document::Headline;
use crate::request::Field;
use crate::value::{Date, Money};
use crate::{Error, ErrorCode, Request};

/// A bill in the visitor's words, or why there is none.
pub type Answer = Result<Statement, Unpriced>;

/// Why a form has no bill.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Unpriced {
    /// One for each field at fault. There is at least one.
    pub errors: Vec<Error>,
    /// If only the zone is missing, the total in each that is possible.
    pub zones: Option<Box<ZoneTotals>>,
}

impl From<Vec<Error>> for Unpriced {
    fn from(errors: Vec<Error>) -> Self {
        Self { errors, zones: None }
    }
}

/// The same usage in each zone that a site may be in.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ZoneTotals {
    /// The least and the most.
    pub headline: Headline,
    /// What is made up, if anything is.
    pub example: Option<String>,
    /// What a bill in any of them would warn of.
    pub warnings: Vec<String>,
    /// Each zone.
    pub totals: Vec<ZoneTotal>,
}

/// One zone's total, including GST.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ZoneTotal {
    /// The zone's id.
    pub zone: String,
    /// Its name and total, against the dearest.
    pub bar: Bar,
}

impl Form {
    /// Prices what is on show, for someone who reads it `today`.
    pub fn answer(&self, rates: &Rates, today: Date) -> Answer {
        let request = self.fields(&rates.listing).read_all()?;
        let reader = Reader {
            today: Some(today),
            is_home: self.door.usage == Some(Usage::Home),
            invented: self.invented(&rates.listing),
        };
        let unpriced = |error| Unpriced::from(vec![self.beside_its_field(error)]);
        Statement::of(rates, &request, &reader).map_err(|error| {
            if error.code != ErrorCode::MissingField || error.subject() != Field::Zone.into() {
                return unpriced(error);
            }
            match self.zone_totals(rates, request, &reader) {
                Ok(zones) => Unpriced { errors: vec![error], zones },
                Err(other) => unpriced(other),
            }
        })
    }

    fn zone_totals(
        &self,
        rates: &Rates,
        mut request: Request,
        reader: &Reader,
    ) -> Result<Option<Box<ZoneTotals>>, Error> {
        let network = rates.catalogue.network(&request.network)?;
        let mut amounts: Vec<(String, Money)> = Vec::new();
        let mut last = None;
        for zone in self.possible_zones(rates) {
            request.zone.clone_from(&zone);
            match Statement::of(rates, &request, reader) {
                // The menu has the zones of every year.
                Err(error) if error.code == ErrorCode::UnknownZone => {}
                priced => amounts.push((zone, last.insert(priced?).bill.inc_gst)),
            }
        }
        let Some(Statement { mut headline, warnings, bill, example, .. }) = last else { return Ok(None) };
        let all = || amounts.iter().map(|&(_, amount)| amount);
        let (least, most) = (all().fold(bill.inc_gst, Money::min), all().fold(bill.inc_gst, Money::max));
        headline.figure = Headline::range(least, most);
        let name = rates.places.name_of(network);
        headline.sentence = if least == most {
            format!(
                "The charges of {name} for {} are the same in each zone that it may be in.",
                bill.period()
            )
        } else {
            format!("The charges of {name} for {} depend on the site's zone.", bill.period())
        };
        let total = |(zone, amount): &(String, Money)| ZoneTotal {
            zone: zone.clone(),
            bar: Bar::of_money(network.zone_name(zone), *amount, most),
        };
        Ok(Some(Box::new(ZoneTotals {
            headline,
            example,
            warnings,
            totals: amounts.iter().map(total).collect(),
        })))
    }
}
