//! Prices every row of a file.

mod summary;
mod totals;

use std::io::Cursor;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::add_sentence;
use gas_tariff_pricing::billing::{Amounts, Note, Observer, Part, Pricer, RatesUsed};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::CellOf;
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Choices, Chunk, Purpose, Row, Run, Table};
pub use summary::PriceSummary;
use totals::Totals;

pub use super::charges::RowChecks;
use super::charges::{Bills, Tool};
use super::output::{Batch, BatchFormat, ResultColumn, Rows};

/// A file to start from, with one row of each kind.
pub const PRICE_TEMPLATE: &str = "\
site,network,tariff,zone,from,to,gj,mdq,mhq,services
Bakery,allgas,volume,,2011-07-01,2011-09-30,250,,,
Factory,allgas,demand,DZ01,2011-07-01,2011-07-31,,200,15,special-meter-read:1
House,envestra,R,brisbane,2011-07-01,2011-09-30,2.5,,,
";

/// Sends the rows of [`PRICE_TEMPLATE`] to an output, unpriced.
pub fn write_template(output: &mut Rows<'_>) -> Result<(), Error> {
    let (file, run) = (Box::new(Cursor::new(PRICE_TEMPLATE)), Run::default());
    let mut table = Table::open(file, Purpose::Usage, &Choices::default(), &run).map_err(|why| why.error)?;
    let mut rows = output.start(table.mapping(), &[])?.batch(PRICE_TEMPLATE.len());
    table.for_each_row(&run, |row| {
        rows.push(row, None, &[]);
        Ok(())
    })?;
    output.append(rows)
}

/// Prices each row, and writes it to `output` with its results. `defaults` fills in what rows leave blank.
pub fn price(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    checks: RowChecks,
    run: &Run<'_>,
    output: &mut Rows<'_>,
) -> Result<PriceSummary, Error> {
    let bills = Bills { catalogue, table, defaults, checks, run }.checked()?;
    let (all, rows) = bills.through(
        output,
        || RowPricer { pricer: Pricer::new(catalogue) },
        |all: &mut PriceSummary, (rows, summary), output| {
            all.totals.merge(summary.totals);
            all.rates.merge(summary.rates);
            output.append(rows)
        },
    )?;
    Ok(PriceSummary { rows, ..all })
}

/// Prices each row, and writes it to a batch.
struct RowPricer<'a> {
    pricer: Pricer<'a>,
}

impl Tool for RowPricer<'_> {
    type Batch = (Batch, PriceSummary);

    const RESULTS: &'static [ResultColumn] = &[
        ResultColumn::Days,
        ResultColumn::ExGst,
        ResultColumn::Gst,
        ResultColumn::IncGst,
        ResultColumn::Note,
        ResultColumn::Error,
    ];

    fn batch(&self, chunk: &Chunk<'_>, format: BatchFormat) -> Self::Batch {
        (format.batch(chunk.bytes()), PriceSummary::default())
    }

    #[inline]
    fn charge(
        &mut self,
        row: &Row<'_>,
        reader: &mut RowReader<'_>,
        (rows, summary): &mut Self::Batch,
    ) -> Result<(), Error> {
        use CellOf::{Empty, Money, Number, Text};
        let PriceSummary { totals, rates, .. } = summary;
        let mut observer =
            RowObserver { notes: &mut reader.notes, totals, rates, group: 0, is_borrowed: false };
        let outcome = self.pricer.price(&reader.request, &mut observer)?;
        observer.totals.add(observer.group, &outcome, observer.is_borrowed);
        if reader.read_type == Some(ReadType::Estimated) {
            reader.note("The gas is from an estimated read.");
        }
        let Amounts { ex_gst, gst, inc_gst } = outcome.amounts;
        let days = Number(outcome.period.days().into());
        rows.push(row, None, &[days, Money(ex_gst), Money(gst), Money(inc_gst), Text(&reader.notes), Empty]);
        Ok(())
    }

    fn left_out(&self, row: &Row<'_>, note: &str, error: &str, (rows, _): &mut Self::Batch) {
        use CellOf::{Empty, Text};
        rows.push(row, None, &[Empty, Empty, Empty, Empty, Text(note), Text(error)]);
    }
}

/// Keeps a row's warnings and its group. It builds none of the working.
struct RowObserver<'a> {
    notes: &'a mut String,
    totals: &'a mut Totals,
    rates: &'a mut RatesUsed,
    group: usize,
    /// True if the rates are for other dates.
    is_borrowed: bool,
}

impl Observer for RowObserver<'_> {
    #[inline]
    fn part(&mut self, part: &Part<'_>) {
        self.rates.add_part(part);
        self.group = self.totals.group(part);
    }

    #[inline]
    fn note(&mut self, note: Note<'_>) {
        self.is_borrowed |= matches!(note, Note::OtherDates(_));
        if note.is_warning() {
            add_sentence(self.notes, note);
        }
    }
}
