//! A form's result: a bill, or why there is none.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Date, Money};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::catalogue::{Listing, Rates};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::request::RequestError;
use gas_tariff_report::Headline;

use super::{Bar, Form, Statement, Usage, Visitor};

/// A bill in the visitor's words, or why there is none.
pub type Answer = Result<Statement, Unpriced>;

/// Why a form has no bill.
#[derive(Debug, Clone, PartialEq)]
pub struct Unpriced {
    /// One for each invalid field. There is at least one.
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
pub struct ZoneTotals {
    /// The least and the most.
    pub headline: Headline,
    /// A sentence that says which figures are examples, if any are.
    pub example: Option<String>,
    /// What a bill in any of them would warn of.
    pub warnings: Vec<Warning>,
    /// Each zone.
    pub totals: Vec<ZoneTotal>,
}

/// One zone's total, including GST.
#[derive(Debug, Clone, PartialEq)]
pub struct ZoneTotal {
    /// The zone's id.
    pub zone: String,
    /// Its name and total, against the most expensive.
    pub bar: Bar,
}

impl Form {
    /// Prices what is on screen, for someone who reads it `today`.
    pub fn answer(&self, rates: &Rates, today: Date) -> Answer {
        let request = self.fields(&rates.listing).read_all()?;
        let visitor = Visitor {
            today: Some(today),
            is_home: self.property.usage == Some(Usage::Home),
            example_fields: self.example_fields(&rates.listing),
        };
        let mut answer = match Statement::of(rates, &request, &visitor) {
            Err(error) if error.code == ErrorCode::MissingField && error.subject() == Field::Zone.into() => {
                self.in_each_zone(rates, request, &visitor, error)
            }
            priced => priced.map_err(|error| self.unpriced(rates, error)),
        };
        let warnings = match &mut answer {
            Ok(statement) => Some(&mut statement.warnings),
            Err(unpriced) => unpriced.zones.as_mut().map(|zones| &mut zones.warnings),
        };
        if let Some((warnings, outside)) = warnings.zip(self.outside_only_network(rates)) {
            warnings.insert(0, outside);
        }
        answer
    }

    /// A site with one network prices any property, so it must say when the place is not one of its own.
    fn outside_only_network(&self, rates: &Rates) -> Option<Warning> {
        let name = rates.places.name_of(rates.catalogue.only_network()?);
        let has_whole_place = self.property.postcode().is_some() || !self.property.area.is_empty();
        (has_whole_place && self.property.find(rates).distributors.is_empty()).then(|| {
            WarningKind::Input
                .says(format!("{name} does not list that place, so these charges may not be yours."))
        })
    }

    /// The pricer stops at the first field that is missing, so any others are added.
    fn unpriced(&self, rates: &Rates, error: Error) -> Unpriced {
        let mut errors = vec![self.beside_its_field(error)];
        if errors[0].code == ErrorCode::MissingField {
            let first = errors[0].subject();
            let others = Field::ALL
                .iter()
                .filter(|&&field| first != field.into() && self.lacks(&rates.listing, field));
            errors.extend(others.map(|&field| Error::from(RequestError::Missing { field })));
        }
        errors.into()
    }

    /// Whether a field that the chosen tariff must have is blank.
    fn lacks(&self, listing: &Listing, field: Field) -> bool {
        let on = match field {
            Field::Mdq => ChargedOn::Mdq,
            Field::Mhq => ChargedOn::Mhq,
            Field::Dials | Field::MeterUnit => return false,
            _ if field.is_gas() => ChargedOn::Gas,
            _ => return false,
        };
        self.charges_on(listing, on) && self.needs(listing, field) && !self.typed.has(field)
    }

    /// A zone that makes no difference need not be known.
    fn in_each_zone(&self, rates: &Rates, mut request: Request, visitor: &Visitor, no_zone: Error) -> Answer {
        let mut amounts: Vec<(String, Money)> = Vec::new();
        let mut first = None;
        for zone in self.possible_zones(rates) {
            request.zone.clone_from(&zone);
            match Statement::of(rates, &request, visitor) {
                Ok(statement) => {
                    amounts.push((zone, statement.bill.inc_gst));
                    first.get_or_insert(statement);
                }
                // The menu has the zones of every year.
                Err(error) if error.code == ErrorCode::UnknownZone => {}
                Err(error) => return Err(self.unpriced(rates, error)),
            }
        }
        let (Some(first), Ok(network)) = (first, rates.catalogue.network(&request.network)) else {
            return Err(vec![no_zone].into());
        };
        let all = || amounts.iter().map(|&(_, amount)| amount);
        let own = first.bill.inc_gst;
        let (least, most) = (all().fold(own, Money::min), all().fold(own, Money::max));
        if least == most {
            return Ok(first);
        }
        let Statement { mut headline, warnings, bill, example, .. } = first;
        let name = rates.places.name_of(network);
        headline.figure = Headline::range(least, most);
        headline.sentence = format!("{name} charges for {} depend on the site's zone.", bill.period());
        let total = |(zone, amount): (String, Money)| ZoneTotal {
            bar: Bar::of_money(network.zone_name(&zone), amount, most),
            zone,
        };
        let totals = amounts.into_iter().map(total).collect();
        let zones = Some(Box::new(ZoneTotals { headline, example, warnings, totals }));
        Err(Unpriced { errors: vec![no_zone], zones })
    }
}
