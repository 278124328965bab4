//! Turns a row into a request.

use super::{add_sentence, mirn};
use crate::error::error_kinds;
use crate::files::columns::{Layout, Role, Row};
use crate::request::Field;
use crate::value::text::{count, grouped, quoted};
use crate::value::{Date, Exact, Gigajoules, Period, names};
use crate::{Catalogue, Error, Request};

error_kinds! {
    enum RowError {
        TwoQuantities { first: Gigajoules, second: Gigajoules } => ConflictingFields, Field::Gj,
            "Two columns give different gas: {first} GJ and {second} GJ. Correct one, or ignore its column.";
        NoServiceDate => MissingField, Role::ServiceDate, "Give the date of the service.";
    }
}

/// Reads the rows of one file as requests. `defaults` fills in what a row leaves blank.
#[derive(Clone)]
pub struct RowReader<'a> {
    catalogue: &'a Catalogue,
    defaults: &'a Request,
    /// The columns that are read as a field, as a whole period's gas, and as counts of a service.
    fields: Vec<(usize, Field)>,
    gas: Vec<usize>,
    counts: Vec<(usize, &'a str)>,
    meter: Vec<(usize, Field)>,
    /// The role of a column that holds the whole period.
    span: Option<Role>,
    /// Each way of naming a service, with its id.
    services: Vec<(String, &'a str)>,
    /// The request of the row last read.
    pub request: Request,
    /// What is doubtful about that row.
    pub notes: String,
}

impl<'a> RowReader<'a> {
    /// A reader for files with this layout.
    pub fn new(catalogue: &'a Catalogue, layout: &Layout, defaults: &'a Request) -> Self {
        let mut reader = Self {
            catalogue,
            defaults,
            fields: Vec::new(),
            gas: Vec::new(),
            counts: Vec::new(),
            meter: Vec::new(),
            span: layout.span(),
            services: Vec::new(),
            request: Request::default(),
            notes: String::new(),
        };
        for service in catalogue.entries().iter().flat_map(|entry| &entry.schedule.services) {
            reader.services.extend([&service.id, &service.label].map(|name| (bare(name), &*service.id)));
        }
        for (at, column) in layout.columns.iter().enumerate() {
            match column.role.field() {
                _ if Role::GAS.contains(&column.role) => reader.gas.push(at),
                Some(field) if Field::METER.contains(&field) => reader.meter.push((at, field)),
                Some(field) => reader.fields.push((at, field)),
                None => {}
            }
            if column.role == Role::ServiceCount
                && let Some(id) = reader.service_named(&column.name)
            {
                reader.counts.push((at, id));
            }
        }
        reader
    }

    /// Refuses a file from which no row could be priced.
    pub fn check(layout: &Layout, defaults: &Request, sites_known: bool) -> Result<(), Error> {
        let default_date =
            defaults.from.or(defaults.to).or(defaults.previous_read_date).or(defaults.current_read_date);
        let dated = layout.has_periods() || layout.span().is_some() || default_date.is_some();
        if !dated && !layout.has_any(&[Role::Service, Role::ServiceDate]) {
            let mend = "Add 'from' and 'to', 'previous_read_date' and 'current_read_date', or 'month'.";
            return Err(layout.lacks("each end of the period", mend));
        }
        if sites_known {
            return Ok(());
        }
        let has_services = layout.has_any(&[Role::Services, Role::Service, Role::ServiceCount])
            || !defaults.services.is_empty();
        let has_tariff = !defaults.tariff.is_empty() || has_services;
        for (role, given) in [(Role::Network, !defaults.network.is_empty()), (Role::Tariff, has_tariff)] {
            if !given && !layout.has_any(&[role]) {
                let what = format!("the {}", role.name());
                return Err(layout.lacks_for(
                    role.into(),
                    &what,
                    &format!("Add one, or give {what} of every row."),
                ));
            }
        }
        let has_quantity = layout.has_any(&Role::GAS)
            || layout.has_any(&[Role::DailyGj, Role::CurrentIndex, Role::Mdq])
            || defaults.mdq.or(defaults.gj).or(defaults.mj).is_some();
        if !has_quantity && !has_services {
            return Err(layout.lacks("the gas in MJ or GJ, or an MDQ", "Add 'gj', 'mj' or 'mdq'."));
        }
        Ok(())
    }

    /// Reads a row into [`RowReader::request`] and [`RowReader::notes`].
    #[inline]
    pub fn read(&mut self, row: &Row<'_>) -> Result<(), Error> {
        self.request.reset_to(self.defaults);
        self.notes.clear();
        if let Some(doubt) = mirn::doubt(row) {
            self.notes = doubt;
        }
        row.check_width()?;
        if row.layout.columns.iter().skip(row.cells.count()).any(|column| !column.name.is_empty()) {
            let cells = count(row.cells.count(), "cell");
            self.note(format_args!("The row has only {cells}; check that they line up with the header."));
        }
        if let Some(role) = self.span
            && let Some(period) = row.span(role)?
        {
            self.request.set_period(period);
        }
        for &(at, field) in &self.fields {
            match field {
                Field::Mdq => self.request.mdq = row.gas_at(at)?.or(self.request.mdq),
                Field::Mhq => self.request.mhq = row.gas_at(at)?.or(self.request.mhq),
                _ => self.request.set_spelled(field, row.cell(at), row.layout.spelling)?,
            }
        }
        self.settle_period();
        self.read_gas(row)?;
        self.read_services(row)
    }

    /// Whether the row last read is a meter's first read, which has no previous date and is no charge.
    pub fn is_first_read(&self) -> bool {
        let request = &self.request;
        request.current_read_date.is_some()
            && request.previous_read_date.is_none()
            && request.from.is_none()
            && request.gj.is_none_or(|gas| gas == Gigajoules::ZERO)
    }

    fn note(&mut self, sentence: impl std::fmt::Display) {
        add_sentence(&mut self.notes, sentence);
    }

    /// A file may give both kinds of date. They conflict only if they mean different days.
    #[inline]
    fn settle_period(&mut self) {
        let request = &mut self.request;
        if let (Some(from), Some(to), Some(previous)) = (request.from, request.to, request.previous_read_date)
            && (previous.add_days(1), request.current_read_date) == (from, Some(to))
        {
            request.set_period(Period { from, to });
        }
    }

    #[inline]
    fn read_gas(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let mut energy = None;
        for &at in &self.gas {
            let gas = row.gas_at(at)?;
            if let (Some(first), Some(second)) = (energy, gas)
                && first != second
            {
                return Err(RowError::TwoQuantities { first, second }.into());
            }
            energy = energy.or(gas);
        }
        let Some(energy) = energy else { return self.read_meter(row) };
        // The energy is what is billed. Readings beside it only cross-check it.
        if !self.meter.is_empty() {
            if self.read_meter(row).is_ok() {
                self.cross_check(energy);
            }
            self.request.clear_meter();
        }
        self.request.gj = Some(energy);
        self.request.mj = None;
        Ok(())
    }

    fn read_meter(&mut self, row: &Row<'_>) -> Result<(), Error> {
        for &(at, field) in &self.meter {
            self.request.set_spelled(field, row.cell(at), row.layout.spelling)?;
        }
        Ok(())
    }

    fn cross_check(&mut self, energy: Gigajoules) {
        let request = &mut self.request;
        let Some((previous, current)) = request.previous_index.zip(request.current_index) else { return };
        if current < previous && request.dials.is_none() {
            request.dials = Some(previous.trunc().mantissa().max(1).ilog10() + 1);
        }
        let Ok(metered) = request.metered(self.catalogue.reference()) else { return };
        // Market files round the volume to a whole cubic metre on the way, so allow for one.
        let slack = Exact::from(metered.heating_value) * metered.pressure_factor.into() / 1000.into();
        if (Exact::from(metered.gas) - energy.into()).abs() > slack {
            self.note(format_args!(
                "The meter readings give {} GJ, but the energy column's {} GJ is what is priced.",
                grouped(metered.gas),
                grouped(energy)
            ));
        }
    }

    #[inline]
    fn read_services(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let spelling = row.layout.spelling;
        for (at, service) in self.counts.iter().filter(|(at, _)| !row.cell(*at).is_empty()) {
            self.request.add_service(service, row.cell(*at), spelling)?;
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
            if !named.is_empty() && !has_haulage {
                let named = quoted(named);
                self.note(format_args!("{named} is not a known service, so the row is read as haulage."));
            }
            return Ok(());
        };
        let count = match row.layout.position(Role::ServiceCount) {
            Some(at) if self.counts.iter().all(|&(named, _)| named != at) => row.cell(at),
            _ => "",
        };
        self.request.add_service(service, if count.is_empty() { "1" } else { count }, spelling)?;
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
    fn service_named(&self, name: &str) -> Option<&'a str> {
        if name.is_empty() {
            return None;
        }
        let name = bare(name);
        self.services.iter().find(|(known, _)| *known == name).map(|&(_, id)| id)
    }
}

fn bare(service: &str) -> String {
    let folded: String = names::folded(service).collect();
    folded.replace("meter", "").replace("reading", "read").trim_end_matches('s').to_owned()
}
