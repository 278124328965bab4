//! A row's ancillary services.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::words::is_among;
use gas_tariff_model::value::{Date, Gigajoules, Period, names};
use gas_tariff_pricing::Request;

use super::{RowError, RowReader};
use crate::{Purpose, Role, Row};

impl<'a> RowReader<'a> {
    #[inline]
    pub(super) fn read_services(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let locale = row.mapping.locale;
        for (at, service) in self.counts.iter().filter(|(at, _)| !row.cell(*at).is_empty()) {
            self.request.add_service(service, row.cell(*at), locale)?;
        }
        // An invoice gives a service a row of its own, named in a service column or in place of the tariff.
        let has_gas = self.request.gj.is_some_and(|gas| gas != Gigajoules::ZERO)
            || self.request.daily_gj.is_some()
            || self.request.current_index.is_some();
        let has_haulage = has_gas
            || (!row.text(Role::Mdq).is_empty()
                && self.request.period().is_ok_and(|period| period.days() > 1));
        let named = row.text(Role::Service);
        if has_haulage && named.is_empty() {
            return Ok(());
        }
        let Some(service) = self.service_named(named).or_else(|| self.service_named(row.text(Role::Tariff)))
        else {
            if !named.is_empty() && !has_haulage && Component::named(named) == Component::Other {
                // Priced as haulage with no gas, it would seem to be overcharged.
                if row.mapping.purpose == Purpose::Invoice {
                    return Err(RowError::UnknownCharge { name: named.into() }.into());
                }
                let named = quoted(named);
                self.note(format_args!("{named} is not a known service, so the row is read as haulage."));
            }
            return Ok(());
        };
        let count = match row.mapping.position(Role::ServiceCount) {
            Some(at) if self.counts.iter().all(|&(named, _)| named != at) => row.cell(at),
            _ => "",
        };
        self.request.add_service(service, if count.is_empty() { "1" } else { count }, locale)?;
        if !has_haulage {
            let day = self.service_day(row)?;
            let request = &mut self.request;
            request.set_period(Period { from: day, to: day });
            request.tariff.clear();
            request.zone.clear();
            request.clear_gas();
            request.mdq = None;
            request.mhq = None;
        }
        Ok(())
    }

    fn service_day(&mut self, row: &Row<'_>) -> Result<Date, Error> {
        let Request { from, to, current_read_date, .. } = self.request;
        if let Some(day) = row.date(Role::ServiceDate)?.or(to).or(current_read_date).or(from) {
            return Ok(day);
        }
        self.note("The service has no date, so it is priced on the transaction date.");
        Ok(row.date(Role::TransactionDate)?.ok_or(RowError::NoServiceDate)?)
    }

    /// The id of the service that a header or cell names: "Special reads" is `special-meter-read`.
    pub(super) fn service_named(&self, name: &str) -> Option<&'a str> {
        if name.is_empty() {
            return None;
        }
        let name = bare(name);
        self.services.iter().find(|(known, _)| *known == name).map(|&(_, id)| id)
    }
}

pub(super) fn bare(service: &str) -> String {
    let folded: String = names::folded(service).collect();
    folded.replace("meter", "").replace("reading", "read").trim_end_matches('s').to_owned()
}

/// Which part of a period's charges an invoice's row is for, by its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Component {
    /// It has no name, or one for the whole.
    Whole,
    /// A charge for days or for capacity.
    Time,
    /// A charge for the gas delivered.
    Gas,
    /// A charge for gas above the MDQ.
    Overrun,
    /// A service, or anything else.
    Other,
}

impl Component {
    /// The part that a charge with this name is for.
    pub fn named(name: &str) -> Self {
        const WORDS: [(Component, &str); 5] = [
            (Component::Other, "test read reading late interest penalty connection installation repair"),
            (Component::Overrun, "overrun overruns"),
            (Component::Time, "fixed base supply daily standing access frc mdq mhq capacity demand"),
            (Component::Gas, "usage volume gas variable block step tier consumption energy peak commodity"),
            (Component::Whole, "haulage network distribution transport transportation duos"),
        ];
        if name.is_empty() {
            return Self::Whole;
        }
        let has = |all| name.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, all));
        WORDS.iter().find(|(_, all)| has(all)).map_or(Self::Other, |&(component, _)| component)
    }
}
