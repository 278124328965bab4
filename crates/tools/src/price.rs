//! Prices every row of a file.

pub use gas_tariff_bills::price::PRICE_TEMPLATE;
use gas_tariff_bills::price::{PriceSummary, RowChecks, price};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Purpose;

use crate::context::Context;
use crate::{FileInput, Input, Outcome, Outputs, Tool};

/// The tool's name.
pub const NAME: &str = "price";

/// The bills.
pub const FILE: FileInput = FileInput::main(
    Purpose::Usage,
    "A CSV or TSV file, a zip of one, or a workbook, or - for standard input",
);

const NO_ROW_CHECKS: Input = Input::tick("no_row_checks", "Do not check the rows against each other").help(
    "Price each row alone, even if it repeats, overlaps or is replaced by another. Memory then does not grow \
     with the file",
);

/// Prices every row of a file, and writes each with its amounts.
pub static PRICE: Tool<PriceSummary> = Tool {
    name: NAME,
    about: "Price every row of a CSV file or workbook",
    inputs: &[NO_ROW_CHECKS],
    files: &[FILE],
    run,
};

fn run(context: &mut Context<'_>, mut outputs: Outputs<'_>) -> Result<Outcome<PriceSummary>, Error> {
    let (catalogue, defaults) = (context.catalogue, context.given.request.read()?);
    let checks = if context.is_ticked(&NO_ROW_CHECKS)? { RowChecks::Off } else { RowChecks::On };
    let priced = context.with_table(&FILE, context.file_for(&FILE)?, 1, |table, run| {
        price(catalogue, table, &defaults, checks, run, &mut outputs.rows)
    })?;
    let (is_clean, lacks_rates) = (priced.failed() == 0, priced.rows.lacks_rates);
    Ok(Outcome { is_clean, lacks_rates, ..Outcome::new(priced.document(), priced) })
}
