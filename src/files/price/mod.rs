//! Prices every row of a file.

mod totals;

use super::sheet::Chunk;
use super::{RowReader, Sink, add_sentence};
use crate::billing::{Amounts, Note, Observer, Part, Pricer};
use crate::csv_text::{CsvText, looks_like_formula};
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

const APPENDED: [&str; 6] = ["days", "ex_gst", "gst", "inc_gst", "note", "error"];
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

/// Writes the header: the file's own columns, and then `appended`.
pub(super) fn header(layout: &Layout, appended: &[&str]) -> CsvText {
    CsvText::with_header(
        &layout
            .columns
            .iter()
            .map(|column| &*column.name)
            .chain(appended.iter().copied())
            .collect::<Vec<_>>(),
    )
}

/// Writes a row's own cells, as many as the header has.
#[inline]
pub(super) fn echo(csv: &mut CsvText, row: &Row<'_>) {
    let width = row.layout.columns.len();
    let written = row.cells.written(width).filter(|_| row.layout.separator == b',');
    if written.is_some_and(|written| !row.cells.iter().any(looks_like_formula) && csv.copy_plain(written)) {
        return;
    }
    for at in 0..width {
        csv.text(row.cells.get(at));
    }
}

/// Prices each row, and writes it with `days,ex_gst,gst,inc_gst,note,error` appended.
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
    RowReader::check(table.layout(), defaults, false)?;
    let reader = RowReader::new(catalogue, table.layout(), defaults);
    sink(header(table.layout(), &APPENDED).bytes())?;
    let mut all = PriceSummary::default();
    table.map_chunks(
        run,
        || (reader.clone(), Pricer::new(catalogue)),
        price_chunk,
        |(csv, priced): (CsvText, PriceSummary)| {
            all.totals.merge(priced.totals);
            all.failed += priced.failed;
            all.first_reads += priced.first_reads;
            all.errors.extend(priced.errors);
            all.errors.truncate(ERRORS_SHOWN);
            sink(csv.bytes())
        },
    )?;
    Ok(all)
}

/// Keeps a row's warnings and its group. It builds none of the working.
struct Watcher<'a> {
    notes: &'a mut String,
    totals: &'a mut Totals,
    group: usize,
}

impl Observer for Watcher<'_> {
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

fn price_chunk(
    (reader, pricer): &mut (RowReader<'_>, Pricer<'_>),
    layout: &Layout,
    chunk: &Chunk,
) -> (CsvText, PriceSummary) {
    let (mut csv, mut priced) = (CsvText::with_capacity(chunk.bytes() * 2), PriceSummary::default());
    layout.data_rows(chunk, |row| {
        echo(&mut csv, row);
        let result = reader.read(row).and_then(|()| {
            if reader.is_first_read()
                && reader.request.mdq.is_none()
                && row.text(Role::PreviousIndex).is_empty()
            {
                priced.first_reads += 1;
                csv.text("")
                    .text("")
                    .text("")
                    .text("")
                    .text("A meter's first read has no previous date, and is not a charge.")
                    .text("");
                return Ok(());
            }
            let mut watcher = Watcher { notes: &mut reader.notes, totals: &mut priced.totals, group: 0 };
            let outcome = pricer.price(&reader.request, &mut watcher)?;
            watcher.totals.add(watcher.group, &outcome);
            let Amounts { ex_gst, gst, inc_gst } = outcome.amounts;
            csv.whole(outcome.period.days().into())
                .money(ex_gst)
                .money(gst)
                .money(inc_gst)
                .text(&reader.notes)
                .text("");
            Ok(())
        });
        if let Err(error) = result {
            let reason = row.explain(&error);
            csv.text("").text("").text("").text("").text(&reader.notes).text(&reason);
            priced.failed += 1;
            priced.errors.extend((priced.errors.len() < ERRORS_SHOWN).then_some(reason));
        }
        csv.end_row();
    });
    (csv, priced)
}

impl PriceSummary {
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
            head.warn(format!("{} could not be priced, and the totals leave them out. Each has its reason in the error column.", count(self.failed, "row")));
            head.notes.clone_from(&self.errors);
        }
        for (rows, standing) in
            [(total.estimated, "estimated"), (total.provisional - total.estimated, "proposed")]
        {
            head.warnings
                .extend((rows > 0).then(|| format!("The rates of {} are {standing}.", count(rows, "row"))));
        }
        head.fact(
            "Rows priced",
            format!("{} of {}", grouped(total.rows), grouped(total.rows + self.failed + self.first_reads)),
        );
        if self.first_reads > 0 {
            head.fact("First reads", format!("{}, which are not charges", grouped(self.first_reads)));
        }
        head.fact("Excluding GST", total.amounts.ex_gst.dollars());
        head.fact("GST", total.amounts.gst.dollars());
        head.fact("Including GST", total.amounts.inc_gst.dollars());
        Document::new(
            std::iter::once(head)
                .chain(self.totals.sections().into_iter().filter(|section| section.table.is_some())),
        )
    }
}
