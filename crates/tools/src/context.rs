//! What a tool has while it runs, and the reading of its inputs.

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::Catalogue;

use crate::{FileSummary, Given, Host, Input};

const MOST_PERCENT: i32 = 500;

error_kinds! {
    enum PercentError {
        OutOfRange { subject: Subject, text: String, least: i32 } => OutOfRange, *subject,
            "{} is out of range. Enter a percentage from {least} to {MOST_PERCENT}, \
             with up to four decimals.",
            quoted(text);
    }
}

pub(crate) struct Context<'a> {
    pub given: &'a Given,
    pub host: &'a dyn Host,
    pub catalogue: &'a Catalogue,
    /// One for each of the host's files. It is blank until the file has been opened.
    pub summaries: Vec<FileSummary>,
    /// The file that was being read when the tool stopped.
    pub failed_file: Option<usize>,
}

impl<'a> Context<'a> {
    pub fn new(given: &'a Given, host: &'a dyn Host) -> Self {
        let summaries = vec![FileSummary::default(); host.files().len()];
        Self { given, host, catalogue: host.catalogue(), summaries, failed_file: None }
    }

    /// An input's text, which is blank if it has none.
    pub fn text(&self, input: &Input) -> &'a str {
        self.given.get(input.name)
    }

    pub fn is_ticked(&self, input: &Input) -> Result<bool, Error> {
        self.given.values.is_ticked(input)
    }

    /// A percentage of at least `least`, unless the input is blank.
    pub fn percent(&self, input: &Input, least: i32) -> Result<Option<Decimal>, Error> {
        let Some(text) = self.given.values.text(input) else { return Ok(None) };
        let subject = Subject::named(input.name);
        let percent = Locale::AUSTRALIAN.read_percent(subject, text)?.normalize();
        if percent < least.into() || percent > MOST_PERCENT.into() || percent.scale() > 4 {
            return Err(PercentError::OutOfRange { subject, text: text.into(), least }.into());
        }
        Ok(Some(percent))
    }
}
