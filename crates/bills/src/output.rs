//! Where a tool puts its rows. A row's results stay typed until an [`Output`] writes them.

use gas_tariff_model::Error;
use gas_tariff_report::CellRef;
use gas_tariff_report::csv_text::{CsvText, looks_like_formula};
use gas_tariff_report::listing::Sink;
use gas_tariff_table::columns::{Layout, Row};
use serde::{Deserialize, Serialize};

/// A column that a tool appends to a file's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum ResultColumn {
    /// The days priced.
    Days,
    /// The charge excluding GST.
    ExGst,
    /// Its GST.
    Gst,
    /// The charge including GST.
    IncGst,
    /// Warnings about the row.
    Note,
    /// Why the row was not priced.
    Error,
    /// An audit's [`RowStatus`].
    Status,
    /// What the invoice charges.
    BilledExGst,
    /// What it should charge.
    RightExGst,
    /// Billed less right, excluding GST.
    DifferenceExGst,
    /// Billed less right, including GST.
    DifferenceIncGst,
    /// What explains the difference.
    Cause,
    /// The market's code for the cause.
    ReasonCode,
    /// The records that the row was checked against.
    CheckedAgainst,
}

impl ResultColumn {
    /// Its header.
    pub fn name(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::ExGst => "ex_gst",
            Self::Gst => "gst",
            Self::IncGst => "inc_gst",
            Self::Note => "note",
            Self::Error => "error",
            Self::Status => "status",
            Self::BilledExGst => "billed_ex_gst",
            Self::RightExGst => "right_ex_gst",
            Self::DifferenceExGst => "difference_ex_gst",
            Self::DifferenceIncGst => "difference_inc_gst",
            Self::Cause => "cause",
            Self::ReasonCode => "reason_code",
            Self::CheckedAgainst => "checked_against",
        }
    }

    /// Whether it holds whole sentences, which are too long to stand beside the other columns.
    pub fn is_prose(self) -> bool {
        matches!(self, Self::Note | Self::Error | Self::Cause)
    }

    /// Whether it holds counts or amounts.
    pub fn is_figure(self) -> bool {
        !self.is_prose() && !matches!(self, Self::Status | Self::ReasonCode | Self::CheckedAgainst)
    }
}

/// What an audit made of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowStatus {
    /// The charge is right.
    Agrees,
    /// The charge is wrong.
    Differs,
    /// The right charge cannot be worked out.
    NotChecked,
    /// A charge and its cancellation, which come to nothing.
    Netted,
    /// A row that charges nothing, such as a meter's first read, or a line that is in two of the files.
    NotACharge,
}

impl RowStatus {
    /// How it is written.
    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::NotChecked => "not checked",
            Self::Netted => "netted off",
            Self::NotACharge => "not a charge",
        }
    }
}

/// Takes a tool's rows. Each working thread fills a [`Batch`], and the batches arrive here in order.
pub trait Output {
    /// The rows of one chunk of the file.
    type Batch: Batch;

    /// Called once, before any batch.
    fn start(&mut self, layout: &Layout, results: &[ResultColumn]) -> Result<(), Error>;

    /// Takes the next rows.
    fn append(&mut self, batch: Self::Batch) -> Result<(), Error>;
}

/// Some consecutive rows, on their way to an [`Output`].
pub trait Batch: Send {
    /// An empty batch, for rows that take about so many bytes in their file.
    fn new(source_bytes: usize) -> Self;

    /// Adds a row of the file, with one cell for each result column, and its status if it is audited.
    fn push(&mut self, row: &Row<'_>, status: Option<RowStatus>, results: &[CellRef<'_>]);
}

/// Writes the rows as CSV, as they come.
pub struct CsvOutput<'a> {
    sink: Sink<'a>,
}

impl<'a> CsvOutput<'a> {
    /// An output that writes to `sink`.
    pub fn new(sink: Sink<'a>) -> Self {
        Self { sink }
    }
}

impl Output for CsvOutput<'_> {
    type Batch = CsvText;

    fn start(&mut self, layout: &Layout, results: &[ResultColumn]) -> Result<(), Error> {
        let own = layout.carried.iter().map(|&at| layout.columns[at].name.as_str());
        let mut header = CsvText::default();
        header.row(own.chain(results.iter().map(|column| column.name())));
        (self.sink)(header.bytes())
    }

    fn append(&mut self, batch: CsvText) -> Result<(), Error> {
        (self.sink)(batch.bytes())
    }
}

impl Batch for CsvText {
    fn new(source_bytes: usize) -> Self {
        Self::with_capacity(source_bytes * 2)
    }

    #[inline(always)]
    fn push(&mut self, row: &Row<'_>, _: Option<RowStatus>, results: &[CellRef<'_>]) {
        write_own_cells(self, row);
        self.typed_row(results);
    }
}

/// Writes a cell for each column that is carried over.
#[inline]
fn write_own_cells(csv: &mut CsvText, row: &Row<'_>) {
    let width = row.layout.columns.len();
    if row.layout.separator == b','
        && row.layout.carried.len() == width
        && let Some(written) = row.cells.written(width)
        && !row.cells.iter().any(looks_like_formula)
        && csv.copy_plain(written)
    {
        return;
    }
    for &at in &row.layout.carried {
        csv.text(row.cells.get(at));
    }
}
