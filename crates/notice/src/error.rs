//! What stops a notice from being read.

use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::{Error, error_kinds};

error_kinds! {
    #[cfg_attr(not(feature = "pdf"), allow(dead_code, reason = "some are only about files"))]
    pub(super) enum NoticeError {
        TooLarge { megabytes: usize } => InvalidFile, Subject::File,
            "The notice is above the limit of {megabytes} MB. Use only the pages that have the rates.";
        TooLong { limit: usize, of: &'static str } => InvalidFile, Subject::File,
            "The notice has more than the limit of {} {of}. Use only the part that has the rates.",
            grouped(limit);
        TooSlow => InvalidFile, Subject::File,
            "The notice took too long to read. Use only the pages that have the rates, or paste their text.";
        Damaged => InvalidFile, Subject::File,
            "The file is damaged, or cannot be read here. Download it again, or open it and paste its text.";
        Locked => InvalidFile, Subject::File,
            "The PDF is locked with a password. Open it, print it to a new PDF, and use that.";
        Scan => InvalidFile, Subject::File,
            "The notice is a scan or a picture, and has no text to read. Ask the distributor for the \
             original, run text recognition (OCR) on it, or enter the rates yourself.";
        Unmapped => InvalidFile, Subject::File,
            "The PDF's fonts do not say which letters they draw, so its text cannot be read. \
             Run text recognition (OCR) on it, or enter the rates yourself.";
        OtherFormat => InvalidFile, Subject::File,
            "The file is not a PDF, a workbook, a web page or text. Save it as a PDF, or paste its text.";
        Empty => InvalidFile, Subject::File, "The notice is empty. Choose the file that has the rates.";
        NoAmounts { cautions: String } => InvalidFile, Subject::File,
            "No gas network rates were found: nothing in the file looks like a price. {cautions}Check that \
             this is the distributor's tariff schedule. In text, put a tab between a name and its amount.";
        Electricity => InvalidFile, Subject::File,
            "This is an electricity price list: its rates are per kWh or kVA. Choose the distributor's \
             schedule of gas network tariffs.";
        NoSuchPlace { spot: String } => InvalidFile, Subject::File,
            "An answer is for {spot}, but the notice has no such table, row, column or amount. Use a place \
             that the review shows.";
    }
}

/// The error for a reader that ended without an answer, as a damaged PDF can make it do.
pub fn stopped() -> Error {
    NoticeError::Damaged.into()
}

/// The error for a reader that was given up on.
pub fn too_slow() -> Error {
    NoticeError::TooSlow.into()
}
