//! What stops a file's bytes from being read as rows.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::text::{grouped, quoted};

error_kinds! {
    pub enum SheetError {
        Unreadable { why: String } => InvalidFile, Subject::File,
            "The file cannot be read: {why}. Check that it is still there, and try again.";
        ThreadStopped => InvalidFile, Subject::File,
            "A thread stopped before the file was finished. Try again with one thread.";
        Changed => InvalidFile, Subject::File,
            "The file changed while it was being read, so any rows already written are incomplete. \
             Try again once it has been saved.";
        Compressed => InvalidFile, Subject::File, "The file is compressed. Unpack it first.";
        TooManyRows { limit: u32 } => InvalidFile, Subject::File,
            "The file has more than the limit of {} rows. Split it, or use the command line.", grouped(limit);
        TooManyColumns { row: u32 } => InvalidFile, Subject::File,
            "Row {row} has more than the limit of 1,000 columns. Remove those not needed.";
        RowTooLong { row: u32 } => InvalidFile, Subject::File,
            "Row {row} is longer than the limit of 1 MB. \
             Check that the file is a table, with one row a line.";
        UnclosedQuote { row: u32 } => InvalidFile, Subject::File,
            "Row {row} opens a quote (\") that is not closed. Close it or remove it.";
        StrayQuote { row: u32 } => InvalidFile, Subject::File,
            "Row {row} opens a quote (\") that swallows what looks like another row. Close it or remove it.";
        Damaged { why: String } => InvalidFile, Subject::File,
            "The workbook or zip cannot be read ({why}). Open it and save it again as .xlsx or CSV.";
        WorkbookTooLarge => InvalidFile, Subject::File,
            "The workbook or zip is above the limit of 50 MB, or 500 MB unpacked. Save the table as CSV.";
        OutOfProportion => InvalidFile, Subject::File,
            "The workbook or zip holds far more than a file of its size should. Save the table as CSV.";
        Locked => InvalidFile, Subject::File,
            "The file has a password, or is not a workbook. Save it as .xlsx or CSV, without a password.";
        NoTableInZip => InvalidFile, Subject::File,
            "The zip holds no CSV file or workbook. Unpack it, and choose the file that has the table.";
        NotXml { line: usize, why: String } => InvalidFile, Subject::File,
            "Line {line}: the aseXML message cannot be read ({why}). Ask for it again.";
        RecordCount { transaction: usize, stated: String, rows: u64 } => InvalidFile, Subject::File,
            "Transaction {transaction} has a RecordCount of {}, but its row count is {} (event code \
             3665). Ask for the message again.", quoted(stated), grouped(rows);
        EmptyMessage => InvalidFile, Subject::File,
            "The aseXML message has no rows of invoices, reads or disputes. Choose another file.";
        MessageTooLarge => InvalidFile, Subject::File,
            "The aseXML message is above the limit of 250 MB. Save its table as CSV.";
        TooManyTables => InvalidFile, Subject::File,
            "There are more than 1,000 tables, which is the limit. Use fewer files or sheets at a time.";
        TooMuchTogether => InvalidFile, Subject::File,
            "Together the tables are above the limit of 500 MB. Use fewer files or sheets at a time.";
        NoSuchSheet { name: String, choices: String } => InvalidFile, Setting::Sheet,
            "The file has no sheet {}. {choices}", quoted(name);
    }
}

pub(super) fn unreadable(error: std::io::Error) -> SheetError {
    SheetError::Unreadable { why: error.to_string() }
}

pub(super) fn damaged(why: impl ToString) -> SheetError {
    SheetError::Damaged { why: why.to_string() }
}
