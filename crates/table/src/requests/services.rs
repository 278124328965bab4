//! A row's ancillary services.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Date, Gigajoules, Period, names};
use gas_tariff_pricing::Request;

use super::{RowError, RowReader};
use crate::suggest::without_fillers;
use crate::{Component, Purpose, Role, Row};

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
        let is_invoice = row.mapping.purpose == Purpose::Invoice;
        let service = self.service_named(named).or_else(|| self.service_named(row.text(Role::Tariff)));
        let in_other_words = || is_invoice.then(|| self.service_named(&without_fillers(named)))?;
        let Some(service) = service.or_else(in_other_words) else {
            if !named.is_empty() && !has_haulage && Component::named(named) == Component::Other {
                // Priced as haulage with no gas, it would seem to be overcharged.
                if is_invoice {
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
        // A cancellation may count backwards.
        let count = if is_invoice { count.trim_start_matches('-') } else { count };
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
