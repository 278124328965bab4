//! Prices every row of a file.

mod totals;

use super::output::{Batch, CsvOutput, Output, ResultColumn, Value};
use super::sheet::Chunk;
use super::{RowReader, Sink, add_sentence};
use crate::billing::{Amounts, Note, Observer, Outcome, Part, Pricer};
use crate::document::{Document, Section};
use crate::files::columns::{Layout, Role, Row, Run, Table};
use crate::value::text::{count, grouped};
use crate::{Catalogue, Error, Request};
use totals::Totals;

/// A file to start from, with one row of each kind.
pub const PRICE_TEMPLATE: &str = "\
site,network,tariff,zone,from,to,gj,mdq,mhq,services
Bakery,allgas,volume,,2011-07-01,2011-09-30,250,,,
Factory,allgas,demand,DZ01,2011-07-01,2011-07-31,,200,15,special-meter-read:1
House,envestra,R,brisbane,2011-07-01,2011-09-30,2.5,,,
";

const RESULTS: [ResultColumn; 6] = [
    ResultColumn::Days,
    ResultColumn::ExGst,
    ResultColumn::Gst,
    ResultColumn::IncGst,
    ResultColumn::Note,
    ResultColumn::Error,
];
const FIRST_READ: &str = "A meter's first read has no previous date, and is not a charge.";
/// The summary repeats this many errors. All are in the output.
const ERRORS_SHOWN: usize = 5;

/// What pricing a file came to.
#[derive(Debug, Default)]
pub struct PriceSummary {
    totals: Totals,
    failed: u64,
    first_reads: u64,
    errors: Vec<String>,
}

/// Prices each row, and writes it as CSV with `days,ex_gst,gst,inc_gst,note,error` appended.
///
/// ```
/// use gas_tariff::files::price::{PRICE_TEMPLATE, price};
/// use gas_tariff::files::columns::{Choices, Purpose, Run, Table};
/// use gas_tariff::{Catalogue, Request};
///
/// let (input, run) = (Box::new(std::io::Cursor::new(PRICE_TEMPLATE)), Run::default());
/// let mut table = Table::open(input, Purpose::Usage, &Choices::default(), &run).map_err(|why| why.error)?;
/// let mut output = Vec::new();
/// let mut write = |bytes: &[u8]| Ok(output.extend_from_slice(bytes));
/// let priced = price(&Catalogue::shipped(), &mut table, &Request::default(), &run, &mut write)?;
/// assert_eq!(priced.failed(), 0);
/// assert!(String::from_utf8_lossy(&output).contains("92,2101.41,210.14,2311.55"));
/// # Ok::<(), gas_tariff::Error>(())
/// ```
pub fn price(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
    sink: Sink<'_>,
) -> Result<PriceSummary, Error> {
    price_into(catalogue, table, defaults, run, &mut CsvOutput::new(sink))
}

/// As [`price`], with the rows going to any output.
pub fn price_into<O: Output>(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
    output: &mut O,
) -> Result<PriceSummary, Error> {
    RowReader::check(table.layout(), defaults, false)?;
    let reader = RowReader::new(catalogue, table.layout(), defaults);
    output.start(table.layout(), &RESULTS)?;
    let mut all = PriceSummary::default();
    table.map_chunks(
        run,
        || RowPricer { reader: reader.clone(), pricer: Pricer::new(catalogue) },
        RowPricer::price_chunk,
        |(rows, summary)| {
            all.merge(summary);
            output.append(rows)
        },
    )?;
    Ok(all)
}

/// What each thread keeps from row to row.
struct RowPricer<'a> {
    reader: RowReader<'a>,
    pricer: Pricer<'a>,
}

impl RowPricer<'_> {
    fn price_chunk<B: Batch>(&mut self, layout: &Layout, chunk: &Chunk) -> (B, PriceSummary) {
        use Value::{Count, Empty, Money, Text};
        let mut rows = B::new(chunk.bytes());
        let mut summary = PriceSummary::default();
        layout.data_rows(chunk, |row| match self.price_row(row, &mut summary.totals) {
            Ok(Some(outcome)) => {
                let Amounts { ex_gst, gst, inc_gst } = outcome.amounts;
                let days = Count(outcome.period.days());
                let notes = Text(&self.reader.notes);
                rows.push(row, &[days, Money(ex_gst), Money(gst), Money(inc_gst), notes, Empty]);
            }
            Ok(None) => {
                rows.push(row, &[Empty, Empty, Empty, Empty, Text(FIRST_READ), Empty]);
                summary.first_reads += 1;
            }
            Err(error) => {
                let reason = row.explain(&error);
                rows.push(row, &[Empty, Empty, Empty, Empty, Text(&self.reader.notes), Text(&reason)]);
                summary.failed += 1;
                if summary.errors.len() < ERRORS_SHOWN {
                    summary.errors.push(reason);
                }
            }
        });
        (rows, summary)
    }

    /// Prices a row and adds it to `totals`. A meter's first read has no outcome.
    #[inline]
    fn price_row(&mut self, row: &Row<'_>, totals: &mut Totals) -> Result<Option<Outcome>, Error> {
        let reader = &mut self.reader;
        reader.read(row)?;
        if reader.is_first_read() && reader.request.mdq.is_none() && row.text(Role::PreviousIndex).is_empty()
        {
            return Ok(None);
        }
        let mut observer = RowObserver { notes: &mut reader.notes, totals, group: 0 };
        let outcome = self.pricer.price(&reader.request, &mut observer)?;
        observer.totals.add(observer.group, &outcome);
        Ok(Some(outcome))
    }
}

/// Keeps a row's warnings and its group. It builds none of the working.
struct RowObserver<'a> {
    notes: &'a mut String,
    totals: &'a mut Totals,
    group: usize,
}

impl Observer for RowObserver<'_> {
    #[inline]
    fn part(&mut self, part: &Part<'_>) {
        self.group = self.totals.group(part);
    }

    #[inline]
    fn note(&mut self, note: Note<'_>) {
        if !note.is_reading() {
            add_sentence(self.notes, note);
        }
    }
}

impl PriceSummary {
    fn merge(&mut self, other: Self) {
        self.totals.merge(other.totals);
        self.failed += other.failed;
        self.first_reads += other.first_reads;
        self.errors.extend(other.errors);
        self.errors.truncate(ERRORS_SHOWN);
    }

    /// The number of rows that could not be priced.
    pub fn failed(&self) -> u64 {
        self.failed
    }

    /// The sum of the rows that were priced.
    pub fn total(&self) -> Amounts {
        self.totals.overall().amounts
    }

    /// The totals, overall and by tariff, zone and month.
    pub fn document(&self) -> Document {
        let total = self.totals.overall();
        let mut head = Section::new(if total.estimated > 0 { "Totals, with estimates" } else { "Totals" });
        if self.failed > 0 {
            head.warn(format!(
                "{} could not be priced, and the totals leave them out. \
                 Each has its reason in the error column.",
                count(self.failed, "row")
            ));
            head.notes.clone_from(&self.errors);
        }
        if total.estimated > 0 {
            head.warn(format!("The rates of {} are estimated.", count(total.estimated, "row")));
        }
        let proposed = total.provisional - total.estimated;
        if proposed > 0 {
            head.warn(format!("The rates of {} are proposed.", count(proposed, "row")));
        }
        let all_rows = total.rows + self.failed + self.first_reads;
        head.fact("Rows priced", format!("{} of {}", grouped(total.rows), grouped(all_rows)));
        if self.first_reads > 0 {
            head.fact("First reads", format!("{}, which are not charges", grouped(self.first_reads)));
        }
        head.fact("Excluding GST", total.amounts.ex_gst);
        head.fact("GST", total.amounts.gst);
        head.fact("Including GST", total.amounts.inc_gst);
        if total.rows == 0 {
            return Document::new([head]);
        }
        Document::new([head, self.totals.by_tariff(), self.totals.by_month()])
    }
}
