//! Turns a row into a request.

mod gas;
mod period;
mod services;
mod tariff_code;

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Class, Network};
use gas_tariff_model::value::text::{add_sentence, count, quoted};
use gas_tariff_model::value::words::yes_or_no;
use gas_tariff_model::value::{Date, Decimal, Gigajoules};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::{Catalogue, Request};
use services::bare;
pub use tariff_code::read_tariff_code;

use super::cell::{ReadType, is_correction};
use super::mirn;
use crate::source::Format;
use crate::{Mapping, Purpose, Question, Role, Row, RowAnswer};

error_kinds! {
    enum RowError {
        TwoQuantities { first: Gigajoules, second: Gigajoules } => ConflictingFields, Field::Gj,
            "Two columns have different amounts of gas: {first} GJ and {second} GJ. Correct one, or \
             ignore its column.";
        NegativeVolume => OutOfRange, Role::CubicMetres, "The volume cannot be negative. Enter 0 or more.";
        NotDays { text: String } => OutOfRange, Role::BillingDays,
            "{} is not a number of days. Enter a whole number from 1 to 3,660.", quoted(text);
        EndsAtMidnight { text: String, date: Date } => InvalidDate, Role::To,
            "{} is the midnight at which {} starts here, so that day may or may not be charged. \
             Mark the column as {} if it is not, or as {} if it is.",
            quoted(text), date.long(), Role::DayAfter.both_names(), Role::To.both_names();
        UnknownCharge { name: String } => UnknownService, Role::Service,
            "{} is not a charge or a service in the schedule. Check it by hand.", quoted(name);
        NoServiceDate => MissingField, Role::ServiceDate, "Enter the date of the service.";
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
    /// The columns that each give one end of the period.
    dates: Vec<(usize, Role)>,
    counts: Vec<(usize, &'a str)>,
    meter: Vec<(usize, Field)>,
    /// The role of a column that holds the whole period.
    span: Option<Role>,
    /// Each way of naming a service, with its id.
    services: Vec<(String, &'a str)>,
    limits: Vec<(&'a Network, &'a Class, u64)>,
    /// The request of the row last read.
    pub request: Request,
    /// What is doubtful about that row.
    pub notes: String,
    /// A reason that its own cells give to doubt that row's amount.
    pub doubt: Option<Question>,
    /// How that row's meter was read. It is absent if the row says something that is not understood.
    pub read_type: Option<ReadType>,
    /// Whether that row corrects an earlier one.
    pub is_correction: bool,
    /// Whether the request's readings only stand for a volume.
    pub is_volume: bool,
    /// That row's meter reading, even if its energy is what is priced.
    pub reading: Option<Decimal>,
    /// In a log, the reading before the row that is about to be read.
    pub reading_before: Option<Decimal>,
}

impl<'a> RowReader<'a> {
    /// A reader for a file with this mapping.
    pub fn new(catalogue: &'a Catalogue, mapping: &Mapping, defaults: &'a Request) -> Self {
        let mut reader = Self {
            catalogue,
            defaults,
            fields: Vec::new(),
            gas: Vec::new(),
            dates: Vec::new(),
            counts: Vec::new(),
            meter: Vec::new(),
            span: mapping.span(),
            services: Vec::new(),
            limits: Self::daily_limits(catalogue),
            request: Request::default(),
            notes: String::new(),
            doubt: None,
            read_type: None,
            is_correction: false,
            is_volume: false,
            reading: None,
            reading_before: None,
        };
        for service in catalogue.entries().iter().flat_map(|entry| &entry.schedule.services) {
            reader.services.extend([&service.id, &service.label].map(|name| (bare(name), &*service.id)));
        }
        for (at, column) in mapping.columns.iter().enumerate() {
            match column.role.field() {
                _ if Role::GAS.contains(&column.role) => reader.gas.push(at),
                _ if column.role == Role::DayAfter => reader.dates.push((at, column.role)),
                Some(field) if Field::PERIOD.contains(&field) => reader.dates.push((at, column.role)),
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
        // An end is read in the light of its start.
        reader.dates.sort_by_key(|&(_, role)| role != Role::From);
        reader
    }

    /// Refuses a file from which no row could be priced.
    pub fn check(mapping: &Mapping, defaults: &Request, sites_known: bool) -> Result<(), Error> {
        let has_default = defaults
            .from
            .or(defaults.to)
            .or(defaults.previous_read_date)
            .or(defaults.current_read_date)
            .is_some();
        let has_days = mapping.has_any(&[Role::BillingDays]) && mapping.start().or(mapping.end()).is_some();
        let is_log = mapping.purpose == Purpose::Usage && Self::is_log(mapping, defaults);
        let dated = mapping.has_periods() || mapping.span().is_some() || has_default || has_days || is_log;
        if !dated && !mapping.has_any(&[Role::Service, Role::ServiceDate]) {
            let fix = "Add 'from' and 'to', 'previous_read_date' and 'current_read_date', or 'month'.";
            return Err(mapping.lacks("each end of the period", fix));
        }
        if sites_known {
            return Ok(());
        }
        let has_services = mapping.has_any(&[Role::Services, Role::Service, Role::ServiceCount])
            || !defaults.services.is_empty();
        let has_tariff = !defaults.tariff.is_empty() || has_services;
        for (role, given) in [(Role::Network, !defaults.network.is_empty()), (Role::Tariff, has_tariff)] {
            if !given && !mapping.has_any(&[role]) {
                let what = format!("the {}", role.name());
                return Err(mapping.lacks_for(
                    role.into(),
                    &what,
                    &format!("Add one, or set {what} for every row."),
                ));
            }
        }
        let has_quantity = mapping.has_any(&Role::GAS)
            || mapping.has_any(&[
                Role::DailyGj,
                Role::CurrentIndex,
                Role::CubicMetres,
                Role::EstimatedGas,
                Role::Mdq,
            ])
            || defaults.mdq.or(defaults.gj).or(defaults.mj).is_some();
        if !has_quantity && !has_services {
            return Err(mapping.lacks("the gas in MJ or GJ, or an MDQ", "Add 'gj', 'mj' or 'mdq'."));
        }
        Ok(())
    }

    /// Whether each row has a read's date and reading, and lacks the one before.
    pub fn is_log(mapping: &Mapping, defaults: &Request) -> bool {
        let has = |role| mapping.has_any(&[role]);
        let has_start = mapping.start().is_some() || defaults.from.or(defaults.previous_read_date).is_some();
        let has_gas = has(Role::PreviousIndex) || mapping.has_any(&Role::GAS) || has(Role::CubicMetres);
        let is_whole = (has_start || has(Role::BillingDays)) && has_gas;
        has(Role::CurrentReadDate)
            && has(Role::CurrentIndex)
            && !is_whole
            && !has(Role::From)
            && defaults.from.is_none()
    }

    /// Reads a row into [`RowReader::request`] and [`RowReader::notes`].
    #[inline]
    pub fn read(&mut self, row: &Row<'_>) -> Result<(), Error> {
        self.request.reset_to(self.defaults);
        self.notes.clear();
        self.doubt = None;
        if let Some(doubt) = mirn::doubt(row) {
            self.notes = doubt;
        }
        row.check()?;
        if let Some(RowAnswer::In(unit)) = row.mapping.answer(row.number) {
            self.note(format_args!(
                "The gas is read in {}, as you chose.",
                format!("{unit:?}").to_uppercase()
            ));
        }
        if row.mapping.columns.iter().skip(row.cells.count()).any(|column| !column.name.is_empty())
            && !matches!(row.mapping.format, Format::Workbook { .. })
        {
            let cells = count(row.cells.count(), "cell");
            self.note(format_args!("The row has only {cells}; check that they line up with the header."));
        }
        self.read_kind(row);
        self.read_dates(row)?;
        for index in 0..self.fields.len() {
            let (at, field) = self.fields[index];
            match field {
                Field::Mdq => self.request.mdq = row.gas_at(at)?.or(self.request.mdq),
                Field::Mhq => self.request.mhq = row.gas_at(at)?.or(self.request.mhq),
                Field::ReadDay if self.request.set(field, row.cell(at)).is_err() => {
                    self.unknown_value(row, Role::ReadDay, "current or previous");
                }
                _ => self.request.set_in_locale(field, row.cell(at), row.locale_at(at))?,
            }
        }
        if row.mapping.purpose == Purpose::Invoice {
            read_tariff_code(&mut self.request, self.catalogue);
        }
        self.request.settle_read_day(self.catalogue);
        self.settle_period(row)?;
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

    /// Adds a sentence to the row's notes.
    pub fn note(&mut self, sentence: impl std::fmt::Display) {
        add_sentence(&mut self.notes, sentence);
    }

    /// Doubts a row, and offers to use it as it stands or to leave it out.
    pub fn doubt_row(&mut self, row: &Row<'_>, text: String, keep: &str) {
        let key = row.mapping.row_key(row.number);
        let question = Question::new(text).answer_rows(keep, &key, RowAnswer::Keep);
        self.doubt =
            Some(question.answer_rows(format!("Leave out row {}", row.name()), &key, RowAnswer::Skip));
    }

    /// The market's reason for an adjustment, and the kind of read.
    #[inline]
    fn read_kind(&mut self, row: &Row<'_>) {
        self.read_type = Some(ReadType::Actual);
        self.is_correction = false;
        self.is_volume = false;
        self.reading = None;
        let text = row.text(Role::ReadType);
        if !text.is_empty() {
            let asks_if_estimated =
                row.mapping.qualifiers_of(Role::ReadType).is_some_and(|header| header.is_estimate);
            let answer = yes_or_no(text).filter(|_| asks_if_estimated);
            let answered = answer.map(|yes| if yes { ReadType::Estimated } else { ReadType::Actual });
            self.read_type = answered.or_else(|| ReadType::read(text));
            if self.read_type.is_none() {
                self.unknown_value(row, Role::ReadType, "actual or estimated");
            }
        }
        let text = row.text(Role::Correction);
        if !text.is_empty() {
            match is_correction(text) {
                Some(is_correction) => self.is_correction = is_correction,
                None => self.unknown_value(row, Role::Correction, "NC, UR, OR, UE or OE"),
            }
        }
    }

    /// For a column that a row can be priced without.
    fn unknown_value(&mut self, row: &Row<'_>, role: Role, known: &str) {
        let header = row.mapping.column(role).map_or(role.name(), |column| &column.name);
        self.note(format_args!(
            "{} in column {} is not {known}, and is not used.",
            quoted(row.text(role)),
            quoted(header)
        ));
    }
}
