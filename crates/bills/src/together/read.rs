//! The 40 bytes that are kept of each row, and the readings of a row that has them.

use gas_tariff_model::subject::CellKind;
use gas_tariff_model::value::{Date, Decimal, Exact, Gigajoules, Period};
use gas_tariff_pricing::Request;
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Mapping, Role, Row};

use crate::sites::{key_of_words, meter_key, site_key};

/// Rows are only compared with each other, so any heating value will do for a volume.
const ROUGH_MJ_PER_M3: u64 = 38;

/// A meter's reading, in millionths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MeterIndex(u64);

impl MeterIndex {
    const DECIMALS: u32 = 6;

    fn of(index: Decimal) -> Option<Self> {
        u64::try_from(Exact::from(index).round_to_units(Self::DECIMALS).ok()?).ok().map(Self)
    }

    pub fn index(self) -> Decimal {
        Decimal::from_i128_with_scale(self.0.into(), Self::DECIMALS).normalize()
    }
}

/// One row's meter readings.
#[derive(Debug, Clone, Copy)]
pub(super) struct Readings {
    pub row: u32,
    pub previous: Option<MeterIndex>,
    pub current: MeterIndex,
    /// A whole turn of the dials, in millionths, or zero if their number is not known.
    pub turn: u64,
}

impl Readings {
    /// Those that the row which `reader` has just read is priced on.
    #[inline]
    pub fn of(row: u32, reader: &RowReader<'_>) -> Option<Self> {
        let request = &reader.request;
        Self::new(row, request.previous_index, request.current_index.filter(|_| !reader.is_volume)?, request)
    }

    fn new(row: u32, previous: Option<Decimal>, current: Decimal, request: &Request) -> Option<Self> {
        let turn =
            request.dials.and_then(|dials| 10_u64.checked_pow(dials.checked_add(MeterIndex::DECIMALS)?));
        Some(Self {
            row,
            previous: previous.and_then(MeterIndex::of),
            current: MeterIndex::of(current)?,
            turn: turn.unwrap_or(0),
        })
    }

    /// How far the meter runs from one reading to another, if it can.
    fn advance(self, from: MeterIndex, to: MeterIndex) -> Option<u64> {
        to.0.checked_sub(from.0).or_else(|| self.turn.checked_sub(from.0 - to.0).filter(|_| self.turn > 0))
    }

    /// Whether one reading comes after another. More than half a turn on is a step back.
    pub fn leads(self, from: MeterIndex, to: MeterIndex) -> bool {
        self.advance(from, to).is_some_and(|advance| self.turn == 0 || advance <= self.turn / 2)
    }

    /// Whether it goes over some of an earlier row's gas again. A new meter starts from zero.
    pub fn starts_within(self, earlier: Self) -> bool {
        let (Some(start), Some(first)) = (self.previous, earlier.previous) else { return false };
        start.0 > 0 && (first..earlier.current).contains(&start) && start < self.current
    }

    pub fn has_dropped(self) -> bool {
        self.previous > Some(self.current)
    }

    /// Whether it steps back. Most of a turn forwards is a step back past zero, if the row before passed it.
    pub fn steps_back(self, before: Option<Self>) -> bool {
        let is_behind = self.previous.is_some_and(|previous| !self.leads(previous, self.current));
        is_behind && (self.has_dropped() || before.is_some_and(Self::has_dropped))
    }

    /// A rollover of more than half the dials' range is more often a misread, or follows a high estimate.
    pub fn has_nearly_turned(self) -> bool {
        self.turn > 0 && self.steps_back(None)
    }

    /// Roughly its gas, as a read holds that.
    pub fn gas(self) -> u64 {
        self.previous
            .and_then(|previous| self.advance(previous, self.current))
            .map_or(0, |advance| advance.saturating_mul(ROUGH_MJ_PER_M3))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ReadKind {
    Actual,
    Estimate,
    Correction,
    EstimatedCorrection,
    /// It neither replaces another nor is replaced: its kind is unknown, or it has services.
    Apart,
    /// It has services and no haulage, so it can only repeat another.
    Service,
    /// It is left out, or has no period.
    Dropped,
}

/// One row's haulage.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Read {
    pub(super) site: u64,
    /// Its gas in billionths of a GJ or, if it has an MDQ, that for each of its days.
    pub(super) gas: u64,
    pub(super) period: Period,
    pub(super) row: u32,
    /// A key that is compared only within a site. It is zero if no meter is named.
    pub(super) meter: u32,
    /// A checksum of every cell that the rest of the record does not stand for.
    pub(super) details: u32,
    pub(super) kind: ReadKind,
    /// Whether it has a quantity of gas that a total would add up, and no MIRN that shows it to be a site's.
    pub(super) may_be_total: bool,
    /// Whether it has had its site guessed.
    pub(super) is_guessed: bool,
    /// Whether its gas is far more than its tariff is for.
    pub(super) is_too_much: bool,
}

/// The reads of some rows, in their order.
#[derive(Default)]
pub(crate) struct Reads {
    pub(super) all: Vec<Read>,
    pub(super) readings: Vec<Readings>,
    pub(super) labels: Vec<Label>,
    /// The site of each row that has a name, and leaves a column of MIRNs blank.
    pub(super) without_mirn: Vec<u64>,
}

/// A row whose label, or lack of dates, suggests a total.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub row: u32,
    /// The only site that it could be the total of. "Total Tools" is a site, unless it follows "Tools".
    pub only_of: Option<u64>,
    pub has_dates: bool,
}

impl Reads {
    pub fn for_rows(rows: usize) -> Self {
        Self { all: Vec::with_capacity(rows), ..Self::default() }
    }

    pub fn append(&mut self, later: Self) {
        self.all.extend(later.all);
        self.readings.extend(later.readings);
        self.labels.extend(later.labels);
        self.without_mirn.extend(later.without_mirn);
    }
}

/// Makes reads of a file's rows.
pub(crate) struct Gatherer {
    pub is_log: bool,
    /// The columns of [`Read::details`].
    details: Vec<usize>,
}

impl Gatherer {
    pub fn new(mapping: &Mapping, defaults: &Request) -> Self {
        let is_detail = |&at: &usize| match mapping.columns[at].role {
            Role::Mirn | Role::Site | Role::Meter | Role::Supply => false,
            role if Role::GAS.contains(&role) => mapping.has_any(&[Role::Mdq]),
            role => role.kind() != CellKind::Date || role == Role::ServiceDate,
        };
        let own = mapping.carried.iter().copied().filter(|&at| Some(at) != mapping.sheet_column());
        Self { is_log: RowReader::is_log(mapping, defaults), details: own.filter(is_detail).collect() }
    }

    /// Adds the row that `reader` has just read. In a log, its period is for now only the day of its read.
    #[inline]
    pub fn add(&self, row: &Row<'_>, reader: &RowReader<'_>, reads: &mut Reads) -> Option<()> {
        let request = &reader.request;
        let (site, mut is_undated) = (site_key(row), false);
        let is_service = request.tariff.is_empty() && !request.services.is_empty();
        let (period, readings) = if self.is_log && !is_service {
            let own = request.previous_index.filter(|_| !row.text(Role::PreviousIndex).is_empty());
            let readings =
                reader.reading.and_then(|reading| Readings::new(row.number, own, reading, request));
            let date = request
                .current_read_date
                .filter(|_| readings.is_some() || request.gj.is_some() || reader.is_volume)?;
            (Period { from: date, to: date }, readings)
        } else {
            let has_dates = [request.from, request.to, request.previous_read_date, request.current_read_date]
                != [None; 4];
            let period = if has_dates {
                request.period().ok()?
            } else {
                Period { from: Date::default(), to: Date::default() }
            };
            let only_of = row
                .total_label()
                .map(|label| (!label.is_likely && has_dates).then(|| key_of_words(label.subject())));
            let label = only_of.or((!has_dates && site <= 1).then_some(None));
            reads.labels.extend(label.map(|only_of| Label { row: row.number, only_of, has_dates }));
            is_undated = !has_dates && label.is_none();
            (period, Readings::of(row.number, reader))
        };
        let volume = request.current_index.filter(|_| reader.is_volume).and_then(MeterIndex::of);
        let quantity = request
            .gj
            .map(Gigajoules::billionths)
            .or(volume.map(|volume| volume.0.saturating_mul(ROUGH_MJ_PER_M3)));
        let capacity = request.mdq.filter(|_| !row.text(Role::Mdq).is_empty());
        let capacity = capacity.map(|mdq| mdq.billionths().saturating_mul(period.days().into()));
        let is_whole =
            quantity.is_some() || request.mdq.is_some() || readings.is_some() || request.daily_gj.is_some();
        let kind = match (reader.read_type, reader.is_correction) {
            _ if is_service => ReadKind::Service,
            // It fails by itself, and puts no other row in doubt.
            _ if !is_whole || is_undated => ReadKind::Dropped,
            _ if request.services.iter().any(|&(_, count)| count > 0) => ReadKind::Apart,
            (Some(ReadType::Estimated), true) => ReadKind::EstimatedCorrection,
            (_, true) => ReadKind::Correction,
            (Some(ReadType::Estimated), false) => ReadKind::Estimate,
            (Some(ReadType::Actual), false) => ReadKind::Actual,
            (None, false) => ReadKind::Apart,
        };
        let bytes = self.details.iter().map(|&at| row.cell(at).bytes());
        let mix = |sum: u32, byte: u8| (sum ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(0x0100_0193);
        let meter = meter_key(row);
        let mirn = row.text(Role::Mirn);
        let has_mirn = mirn.as_bytes().first().is_some_and(u8::is_ascii_digit);
        if mirn.is_empty() && site != 0 && row.mapping.has_any(&[Role::Mirn]) {
            reads.without_mirn.push(site);
        }
        let gas = quantity.or(readings.map(Readings::gas));
        reads.all.push(Read {
            site,
            gas: capacity.or(gas).unwrap_or(0),
            period,
            row: row.number,
            meter: (meter.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32,
            details: bytes.fold(0x811c_9dc5, |sum, cell| mix(cell.fold(sum, mix), 0)),
            kind,
            may_be_total: quantity.is_some()
                && capacity.is_none()
                && (!has_mirn || row.mapping.site_above.is_some()),
            is_guessed: false,
            is_too_much: !self.is_log && gas.is_some_and(|gas| reader.is_far_too_much(gas, period.days())),
        });
        reads.readings.extend(readings);
        Some(())
    }
}

impl Read {
    pub(super) fn stands(&self) -> bool {
        self.kind < ReadKind::Dropped
    }

    /// Whether it charges for days of haulage.
    pub(super) fn is_haulage(&self) -> bool {
        self.kind < ReadKind::Service
    }

    pub(super) fn is_estimate(&self) -> bool {
        matches!(self.kind, ReadKind::Estimate | ReadKind::EstimatedCorrection)
    }

    pub(super) fn is_actual(&self) -> bool {
        matches!(self.kind, ReadKind::Actual | ReadKind::Correction)
    }

    pub(super) fn is_correction(&self) -> bool {
        matches!(self.kind, ReadKind::Correction | ReadKind::EstimatedCorrection)
    }

    /// Whether, for the same days, this is the later word. Files come oldest or newest first, so the order
    /// of the rows decides only between two corrections, or a corrected estimate and an actual read.
    pub(super) fn overrules(&self, other: &Self) -> bool {
        use ReadKind::{Actual, Correction, Estimate, EstimatedCorrection};
        match (self.kind, other.kind) {
            (Actual | Correction | EstimatedCorrection, Estimate) | (Correction, Actual) => true,
            (Correction | EstimatedCorrection, Correction | EstimatedCorrection)
            | (Actual, EstimatedCorrection)
            | (EstimatedCorrection, Actual) => self.row > other.row,
            _ => false,
        }
    }
}
