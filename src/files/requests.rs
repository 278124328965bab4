//! Turns a row into a request.

use super::{add_sentence, mirn};
use crate::billing::charged_period;
use crate::files::columns::{Layout, Role, Row};
use crate::request::Field;
use crate::value::text::{count, grouped};
use crate::value::{Date, Exact, Gigajoules, Period, names};
use crate::{Catalogue, Error, ErrorCode, Request};

const GAS: [Role; 4] = [Role::Gj, Role::Mj, Role::Tj, Role::Gas];

/// Reads the rows of one file as requests. `defaults` fills in what a row leaves blank.
#[derive(Clone)]
pub struct RowReader<'a> {
    catalogue: &'a Catalogue,
    defaults: &'a Request,
    /// The columns that are read as a field, as a whole period's gas, and as counts of a service.
    fields: Vec<(usize, Field)>,
    gas: Vec<usize>,
    counts: Vec<(usize, String)>,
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
        let columns = || layout.columns.iter().enumerate();
        let fields = columns()
            .filter(|(_, column)| !GAS.contains(&column.role))
            .filter_map(|(at, column)| Some((at, column.role.field()?)));
        let (meter, fields) = fields.partition(|(_, field)| Field::METER.contains(field));
        let counts = columns().filter(|(_, column)| column.role == Role::ServiceCount);
        let services = catalogue.entries().iter().flat_map(|entry| &entry.schedule.services);
        let services: Vec<_> = services
            .flat_map(|service| [&service.id, &service.label].map(|name| (bare(name), &*service.id)))
            .collect();
        Self {
            catalogue,
            defaults,
            fields,
            gas: columns().filter(|(_, column)| GAS.contains(&column.role)).map(|(at, _)| at).collect(),
            counts: counts
                .filter_map(|(at, column)| Some((at, service_named(&services, &column.name)?.into())))
                .collect(),
            meter,
            span: layout.span(),
            services,
            request: Request::default(),
            notes: String::new(),
        }
    }

    /// Refuses a file from which no row could be priced.
    pub fn check(layout: &Layout, defaults: &Request, sites_known: bool) -> Result<(), Error> {
        let dated = layout.has_periods() || layout.span().is_some();
        let has_services = layout.has_any(&[Role::Services, Role::Service, Role::ServiceCount])
            || !defaults.services.is_empty();
        let default_dates =
            [defaults.from, defaults.to, defaults.previous_read_date, defaults.current_read_date]
                .iter()
                .any(Option::is_some);
        if !dated && !default_dates && !layout.has_any(&[Role::Service, Role::ServiceDate]) {
            return Err(layout.lacks(
                "each end of the period",
                "Add 'from' and 'to', 'previous_read_date' and 'current_read_date', or 'month'.",
            ));
        }
        for (role, given) in [
            (Role::Network, !defaults.network.is_empty()),
            (Role::Tariff, !defaults.tariff.is_empty() || has_services),
        ] {
            if !given && !sites_known && !layout.has_any(&[role]) {
                let error = layout.lacks(
                    &format!("the {}", role.name()),
                    &format!("Add one, or give the {} of every row.", role.name()),
                );
                return Err(Error::new(error.code, role.name(), error.to_string()));
            }
        }
        let quantities = [Role::DailyGj, Role::CurrentIndex, Role::Mdq];
        if !(layout.has_any(&GAS)
            || layout.has_any(&quantities)
            || has_services
            || sites_known
            || defaults.mdq.or(defaults.gj).or(defaults.mj).is_some())
        {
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
        if row.cells.count() < row.layout.columns.len()
            && row.layout.columns[row.cells.count()..].iter().any(|column| !column.name.is_empty())
        {
            add_sentence(
                &mut self.notes,
                format_args!(
                    "The row has only {}; check that they line up with the header.",
                    count(row.cells.count(), "cell")
                ),
            );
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
            if let Some((first, second)) = energy.zip(gas).filter(|(first, second)| first != second) {
                let message = format!(
                    "Two columns give different gas: {first} GJ and {second} GJ. Correct one, or ignore its column."
                );
                return Err(Field::Gj.error(ErrorCode::ConflictingFields, message));
            }
            energy = energy.or(gas);
        }
        let read_meter = |request: &mut Request| {
            self.meter
                .iter()
                .try_for_each(|&(at, field)| request.set_spelled(field, row.cell(at), row.layout.spelling))
        };
        let Some(energy) = energy else { return read_meter(&mut self.request) };
        // The energy is what is billed. Readings beside it only cross-check it.
        if !self.meter.is_empty() {
            if read_meter(&mut self.request).is_ok() {
                self.cross_check(energy);
            }
            self.request.clear_meter();
        }
        (self.request.gj, self.request.mj) = (Some(energy), None);
        Ok(())
    }

    fn cross_check(&mut self, energy: Gigajoules) {
        let request = &mut self.request;
        let Some((previous, current)) = request.previous_index.zip(request.current_index) else { return };
        if current < previous && request.dials.is_none() {
            request.dials = Some(previous.trunc().mantissa().max(1).ilog10() + 1);
        }
        let Ok(metered) = crate::billing::metered_gas(request, self.catalogue.reference(), &mut ()) else {
            return;
        };
        // Market files round the volume to a whole cubic metre on the way, so allow for one.
        let slack = request
            .heating_value
            .zip(request.pressure_factor)
            .map_or(Exact::ZERO, |(heat, pressure)| Exact::from(heat) * pressure.into() / 1000.into());
        if (Exact::from(metered) - energy.into()).abs() > slack {
            add_sentence(
                &mut self.notes,
                format_args!(
                    "The meter readings give {} GJ, but the energy column's {} GJ is what is priced.",
                    grouped(metered),
                    grouped(energy)
                ),
            );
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
                && charged_period(&self.request).is_ok_and(|period| period.days() > 1));
        let named = row.text(Role::Service);
        if has_haulage && named.is_empty() {
            return Ok(());
        }
        let Some(service) = service_named(&self.services, named)
            .or_else(|| service_named(&self.services, row.text(Role::Tariff)))
        else {
            if !named.is_empty() && !has_haulage {
                add_sentence(
                    &mut self.notes,
                    format_args!(
                        "{} is not a known service, so the row is read as haulage.",
                        crate::value::text::quoted(named)
                    ),
                );
            }
            return Ok(());
        };
        let plain_count = row
            .layout
            .position(Role::ServiceCount)
            .filter(|at| self.counts.iter().all(|(named, _)| named != at));
        self.request.add_service(
            service,
            plain_count.map(|at| row.cell(at)).filter(|count| !count.is_empty()).unwrap_or("1"),
            spelling,
        )?;
        if !has_haulage {
            let day = self.service_day(row)?;
            let request = &mut self.request;
            request.set_period(Period { from: day, to: day });
            request.tariff.clear();
            request.zone.clear();
            request.clear_gas();
            (request.mdq, request.mhq) = (None, None);
        }
        Ok(())
    }

    fn service_day(&mut self, row: &Row<'_>) -> Result<Date, Error> {
        if let Some(day) = row
            .date(Role::ServiceDate)?
            .or(self.request.to)
            .or(self.request.current_read_date)
            .or(self.request.from)
        {
            return Ok(day);
        }
        add_sentence(&mut self.notes, "The service has no date, so it is priced on the transaction date.");
        row.date(Role::TransactionDate)?.ok_or_else(|| {
            Error::new(ErrorCode::MissingField, "service_date", "Give the date of the service.")
        })
    }
}

/// The id of the service that a header or cell names: "Special reads" is `special-meter-read`.
fn service_named<'c>(services: &[(String, &'c str)], name: &str) -> Option<&'c str> {
    let name = Some(name).filter(|name| !name.is_empty()).map(bare)?;
    services.iter().find(|(known, _)| *known == name).map(|(_, id)| *id)
}

fn bare(service: &str) -> String {
    names::folded(service)
        .collect::<String>()
        .replace("meter", "")
        .replace("reading", "read")
        .trim_end_matches('s')
        .to_owned()
}
