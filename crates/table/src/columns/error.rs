//! What stops a file's cells from being understood.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::value::text::{count, listed, quoted};

use super::Role;

error_kinds! {
    pub(crate) enum ColumnsError {
        Separator => InvalidFile, Setting::Separator,
            "That character cannot separate cells. Use a comma, semicolon, tab or bar.";
        TooMuchTogether => InvalidFile, Subject::File,
            "Together the tables are above the limit of 500 MB. Use fewer files or sheets at a time.";
        SheetsAmongFiles => InvalidFile, Subject::File,
            "The workbook has data on several sheets. Use the workbook on its own, or save each sheet as \
             a separate file.";
        NoHeader => InvalidFile, Subject::File,
            "The file has no header row. Add a first row that names the columns.";
        NotATable => InvalidFile, Subject::File,
            "The file is not a table. Save it as CSV or as an Excel workbook (.xlsx).";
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
        MonthsOrDays { header: String } => InvalidFile, Setting::Columns,
            "Every date in column {} is the first of a month, and in an .xls file that may stand for the \
             whole month. If it does, save the file as .xlsx. If not, mark the column as to or day_after.",
            quoted(header);
        OneOddCell { setting: Setting, odd: String, changed: String } => InvalidFile, *setting,
            "Row {odd}, which would change how row {changed} is read. Correct that cell, or choose the \
             format that the file uses.";
        NoSuchColumn { name: String, choices: String } => InvalidFile, Setting::Columns,
            "The file has no column {}. {choices}", quoted(name);
        OneMeaningTwice { first: String, second: String, role: Role } => InvalidFile, Setting::Columns,
            "Columns {first} and {second} both mean '{}'. Say which one to ignore.", role.name();
        TwoSpellings { setting: Setting, typical: String, other: String } => InvalidFile, *setting,
            "Row {typical}, but row {other}. Correct one of them, or choose the format that the file \
             uses.";
        NoUnit { header: String, text: String, row: String } => InvalidFile, Setting::Unit,
            "Column {} does not state its unit, so {} in row {row} could be MJ or GJ: a thousandfold \
             difference. Choose the unit, or mark the column as {}.",
            quoted(header), quoted(text), Role::CubicMetres.both_names();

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
