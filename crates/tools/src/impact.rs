//! Prices a file of bills under two schedules.

use gas_tariff_bills::impact::{Impact, Side, impact};
use gas_tariff_model::subject::{Purpose, Setting};
use gas_tariff_model::{Error, error_kinds};

use crate::context::Context;
use crate::{FileInput, Input, InputKind, Outcome, Outputs, Tool};

error_kinds! {
    enum ImpactError {
        OnlyOwn => NoSchedule, Setting::Before,
            "No published rates of that year price these rows. Choose another year, or allow your own rates.";
    }
}

/// The tool's name.
pub const NAME: &str = "impact";

/// The bills.
pub const FILE: FileInput = FileInput::main(Purpose::Usage, "A file of bills, as for `price`");

/// The rates to start from.
pub const BEFORE: Input = Input::of(Setting::Before, "Before", InputKind::Schedule)
    .help("The rates to start from: a year such as 2011-12, or a tariff file")
    .required();
/// The rates to compare with them.
pub const AFTER: Input = Input::of(Setting::After, "After", InputKind::Schedule)
    .help("The rates to compare with them: a year, or a tariff file")
    .required();
/// The column to group by.
pub const BY: Input = Input::of(Setting::By, "Group the sites by", InputKind::Text)
    .help("Group the sites by this column of the file [default: their tariff]")
    .value_name("COLUMN");
/// Lets the user's own schedule be compared with the published rates of its year.
pub const PUBLISHED_BEFORE: Input =
    Input::tick("published_before", "For Before, use only published rates, and not my own")
        .help("For --before, leave out the schedules that --tariffs loads");

/// Shows what a change of schedule does to each site.
pub static IMPACT: Tool<Impact> = Tool {
    name: NAME,
    about: "Show what a change of schedule does to each site of a file",
    inputs: &[BEFORE, AFTER, BY, PUBLISHED_BEFORE],
    files: &[FILE],
    run,
};

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Impact>, Error> {
    let published = context.is_ticked(&PUBLISHED_BEFORE)?.then(|| context.host.published());
    let (first, before) = context.rates(&BEFORE, published.as_ref().unwrap_or(context.catalogue))?;
    let (second, after) = context.rates(&AFTER, context.catalogue)?;
    let (by, defaults) = (context.text(&BY), context.given.request.read()?);
    let sides = [Side::new(&first, before), Side::new(&second, after)];
    let found = context.with_table(&FILE, context.file_for(&FILE)?, 1, |table, run| {
        impact(sides, by, table, &defaults, run).map_err(|error| {
            let is_about_before = error.subject() == Setting::Before.into();
            if is_about_before && published.is_some() { ImpactError::OnlyOwn.into() } else { error }
        })
    })?;
    Ok(Outcome { is_clean: found.failed() == 0, ..Outcome::new(found.document(), found) })
}
