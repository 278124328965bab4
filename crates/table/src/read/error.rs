//! What stops a file's cells from being understood.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::text::{count, listed, quoted};

use crate::Role;

error_kinds! {
    pub(crate) enum ReadError {
        Separator => InvalidFile, Setting::Separator,
            "That character cannot separate cells. Use a comma, semicolon, tab or bar.";
        NoHeader => InvalidFile, Subject::File,
            "The file has no header row. Add a first row that names the columns.";
        NotATable => InvalidFile, Subject::File,
            "The file is not a table, or is UTF-16 with no byte order mark. Save it as CSV or as an Excel \
             workbook (.xlsx).";
        OtherLayout { header: String } => InvalidFile, Subject::File,
            "The mapping was saved for a file with a column {}, which this file lacks. Read this file \
             without the mapping.", quoted(header);
        NoSuchRows { text: String, example: String } => InvalidValue, Setting::Rows,
            "{} does not name rows below the header. Name a row as {example}, and several with commas and \
             dashes.", quoted(text);
        Lacks { subject: Subject, row: u32, what: String, fix: String, unused: Vec<String> }
            => InvalidFile, *subject,
            "No column of the header in row {row} holds {what}. {fix}{}", candidates(unused);
        OnlyData { row: u32, what: String } => InvalidFile, Setting::Columns,
            "Row {row} holds data, so the file has no header to say which column has {what}. \
             Add a header row, or say what each column means by its number, as in '#1=from'.";
        OtherHeader { row: String } => InvalidFile, Subject::File,
            "Row {row} is a second header, with other columns or units. Move the rows below it to a \
             separate file.";
        Uncalculated { row: String, header: String } => InvalidFile, Subject::File,
            "Row {row}, column {}, has a formula that was saved without its result. \
             Open the workbook in a spreadsheet, recalculate it and save it.", quoted(header);
        MergedFigure { row: u32, header: String } => InvalidFile, Subject::File,
            "Row {row} shares a merged cell of column {} with the row above, so its own figure is not \
             known. Unmerge the cells, and enter a figure in each row.", quoted(header);
        NoSuchColumn { name: String, choices: String } => InvalidFile, Setting::Columns,
            "The file has no column {}. {choices}", quoted(name);
        TwoUnits { role: Role, stated: String } => InvalidFile, *role,
            "The row's unit, {}, is not the one in the header. Make them agree.",
            quoted(stated);
        NotAUnit { stated: String } => InvalidFile, Role::Unit,
            "{} is not MJ, GJ or TJ, or a meter's unit. Enter the gas in one of those units, or ignore \
             this column.",
            quoted(stated);
        NotEnergy { role: Role, text: String } => InvalidFile, *role,
            "The unit of {} is not MJ, GJ or TJ. Enter the gas in one of those units.", quoted(text);
        NotAMeterUnit { text: String } => InvalidFile, Role::Unit,
            "The meter readings are in {}, which is not cubic metres or hundreds of cubic feet. Convert \
             them, or enter the gas in MJ.", quoted(text);
        UnknownFuel { text: String } => InvalidFile, Role::Fuel,
            "{} is not known to be gas or another fuel. Write 'gas', leave the row out, or ignore \
             this column.",
            quoted(text);
        TwoMeterUnits => InvalidFile, Role::MeterUnit,
            "The meter is said to be both metric and imperial. Make the headers and the row agree.";
        CellsLeftOver { cells: usize, width: usize, extra: String } => InvalidFile, Subject::Row,
            "The row has {} but the header has {width}, so '{extra}' is left over. Put quotes around any \
             cell that holds the separator.", count(cells, "cell");
        SplitNumber { role: Role, text: String } => InvalidFile, *role,
            "The row has more cells than the others, so '{text}' may be one number. Put quotes around it, \
             or remove the row's extra comma.";
        NotAPeriod { text: String } => InvalidDate, Role::Period,
            "{} is not two whole dates. Write it as 1/7/2011 - 30/9/2011, or mark the column as month.",
            quoted(text);
        NotAMonth { text: String } => InvalidDate, Role::Month,
            "{} is not a month. Write it as 2011-07, or add 'from' and 'to' columns.", quoted(text);
    }
}

fn candidates(unused: &[String]) -> String {
    if unused.is_empty() {
        return String::new();
    }
    format!(" If it is one of {}, say what that column means.", listed(unused, "or"))
}
