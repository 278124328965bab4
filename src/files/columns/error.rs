//! What stops a file's cells from being understood.

use super::Role;
use crate::error::error_kinds;
use crate::subject::{Setting, Subject};
use crate::value::GasUnit;
use crate::value::text::{count, listed, quoted};

error_kinds! {
    pub(crate) enum ColumnsError {
        Separator => InvalidFile, Setting::Separator,
            "That character cannot separate cells. Use a comma, semicolon, tab or bar.";
        NoHeader => InvalidFile, Subject::File,
            "The file has no header row. Give a table whose first row names its columns.";
        NotATable => InvalidFile, Subject::File,
            "The file is not a table. Save it as CSV or as an Excel workbook (.xlsx).";
        Lacks { subject: Subject, row: u32, what: String, mend: String, unused: Vec<String> }
            => InvalidFile, *subject,
            "No column of the header in row {row} holds {what}. {mend}{}", candidates(unused);
        NoSuchColumn { name: String, choices: String } => InvalidFile, Setting::Columns,
            "The file has no column {}. {choices}", quoted(name);
        OneMeaningTwice { first: String, second: String, role: Role } => InvalidFile, Setting::Columns,
            "Columns {first} and {second} both mean '{}'. Say which one to ignore.", role.name();
        TwoSpellings { setting: Setting, usual: String, other: String } => InvalidFile, *setting,
            "Row {usual}, but row {other}. Correct one of them, or say which the file uses.";
        NoUnit { header: String, text: String, row: u32 } => InvalidFile, Setting::Unit,
            "Column {} does not give its unit, so {} in row {row} could be MJ or GJ: \
             a thousandfold difference. Say which it is.", quoted(header), quoted(text);

        TwoUnits { role: Role, header: GasUnit, stated: GasUnit } => InvalidFile, *role,
            "The header says {} but the row says {}. Make them agree.", header.symbol(), stated.symbol();
        NotEnergy { text: String } => InvalidFile, Role::Gas,
            "The unit of {} is not MJ, GJ or TJ. Give the gas in one of those.", quoted(text);
        CellsLeftOver { cells: usize, width: usize, extra: String } => InvalidFile, Subject::Row,
            "The row has {} but the header has {width}, leaving over '{extra}'. \
             Put quotes round any cell that holds the separator.", count(cells, "cell");
        SplitNumber { role: Role, text: String } => InvalidFile, *role,
            "The row has more cells than the others, so '{text}' may be one number. \
             Put quotes round it, or remove the row's extra comma.";
        NotAPeriod { text: String } => InvalidDate, Role::Period,
            "{} is not two whole dates. Write it as 1/7/2011 - 30/9/2011, or mark the column as month.",
            quoted(text);
        NotAMonth { text: String } => InvalidDate, Role::Month,
            "{} is not a month. Write it as 2011-07, or give 'from' and 'to'.", quoted(text);
    }
}

fn candidates(unused: &[String]) -> String {
    if unused.is_empty() {
        return String::new();
    }
    format!(" If it is one of {}, say what that column means.", listed(unused, "or"))
}
