//! Opens a workbook as a table: one of its sheets, or all that have data.

use std::io::Cursor;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{DecimalMark, names};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};

use super::{Choices, ColumnsError, Layout, Purpose, Role, Run, Table, Unusable, header, joined};
use crate::sheet::workbook::{Style, Workbook, position_named};

/// In place of a sheet's name, this reads every visible sheet that has data.
pub const ALL_SHEETS: &str = "all";

/// A workbook, and how it is to be read.
struct SheetReader<'a> {
    book: Workbook,
    purpose: Purpose,
    choices: Choices,
    run: &'a Run<'a>,
}

pub(super) fn open(
    book: Workbook,
    purpose: Purpose,
    choices: &Choices,
    run: &Run<'_>,
) -> Result<Table<'static>, Unusable> {
    let mut reading =
        SheetReader { book, purpose, choices: Choices { separator: Some(','), ..choices.clone() }, run };
    let (sheets, warnings) = reading.choose_sheets()?;
    // Number cells have no decimal mark of their own, so they are written to match the text cells.
    let mut table = reading.table(&sheets, choices.mark.unwrap_or(DecimalMark::Point));
    let may_use_commas = match &table {
        Ok(table) => table.layout.locale.mark == DecimalMark::Comma,
        Err(unusable) => unusable.error.subject() == Setting::DecimalMark.into(),
    };
    if choices.mark.is_none() && may_use_commas {
        let second = reading.table(&sheets, DecimalMark::Comma)?;
        if second.survey.marks.shows_comma() {
            table = Ok(second);
        }
    }
    let mut table = table?;
    table.survey.warnings.extend(warnings);
    Ok(table)
}

/// The CSV of a workbook's table, to be read among other files.
pub(super) fn text(book: Workbook, choices: &Choices) -> Result<Vec<u8>, Error> {
    let choices = Choices { separator: Some(','), sheet: None, ..choices.clone() };
    let mut reading = SheetReader { book, purpose: Purpose::Invoice, choices, run: &Run::default() };
    let (sheets, warnings) = reading.choose_sheets()?;
    if !warnings.is_empty() {
        return Err(ColumnsError::SheetsAmongFiles.into());
    }
    Ok(reading.sheet(sheets[0], DecimalMark::Point, false)?.0.into_inner())
}

/// What a sheet's opening rows show it to hold, from the least like a table to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SheetContents {
    Nothing,
    /// Dates and figures, under no header that is understood.
    UnknownColumns,
    UndatedRows,
    DatedRows,
}

impl SheetReader<'_> {
    fn style(&self, mark: DecimalMark) -> Style {
        Style { mark, rounds_times: self.purpose == Purpose::Intervals }
    }

    /// The sheets to read, and a warning of any with data that the user has not chosen to leave out.
    fn choose_sheets(&mut self) -> Result<(Vec<usize>, Vec<Warning>), Error> {
        if let Some(name) = &self.choices.sheet {
            match position_named(&self.book.names, name) {
                Ok(sheet) => return Ok((vec![sheet], Vec::new())),
                Err(error) if !name.eq_ignore_ascii_case(ALL_SHEETS) => return Err(error.into()),
                Err(_) => {}
            }
        }
        let sampled =
            (0..self.book.names.len()).map(|sheet| self.sample(sheet)).collect::<Result<Vec<_>, _>>()?;
        // The first visible sheet whose header is best understood, or else that has dates and figures.
        let rank = |&sheet: &usize| {
            let (holds, recognised) = sampled[sheet];
            (
                self.book.is_visible[sheet],
                holds >= SheetContents::UndatedRows,
                holds != SheetContents::Nothing,
                recognised,
            )
        };
        let best = (0..sampled.len()).rev().max_by_key(rank).ok_or(ColumnsError::NoHeader)?;
        let others = |test: &dyn Fn(SheetContents) -> bool| -> Vec<usize> {
            (0..sampled.len())
                .filter(|&sheet| sheet != best && self.book.is_visible[sheet] && test(sampled[sheet].0))
                .collect()
        };
        let names = |sheets: &[usize]| {
            listed(sheets.iter().take(20).map(|&sheet| quoted(&self.book.names[sheet])), "and")
        };
        let mut alike = others(&|holds| holds >= sampled[best].0.max(SheetContents::UndatedRows));
        let unknown = others(&|holds| holds == SheetContents::UnknownColumns);

        let mut warnings = Vec::new();
        if self.choices.sheet.is_none() && !alike.is_empty() {
            warnings.push(WarningKind::FileLayout.says(format!(
                "Only sheet {} is read, but there is data in {} too. \
                 To read them together, choose '{ALL_SHEETS}' as the sheet.",
                names(&[best]),
                names(&std::mem::take(&mut alike))
            )));
        }
        if !unknown.is_empty() {
            warnings.push(WarningKind::FileLayout.says(format!(
                "The dates and figures in {} are not read, as they have no header that is understood. \
                 Add one, or choose that sheet and say what its columns mean.",
                names(&unknown)
            )));
        }
        alike.push(best);
        alike.sort_unstable();
        Ok((alike, warnings))
    }

    /// What a sheet holds, and how many of its headers are understood.
    fn sample(&mut self, sheet: usize) -> Result<(SheetContents, usize), Error> {
        let mut sample = Cursor::new(self.book.sample(sheet, self.style(DecimalMark::Point))?);
        let holds =
            match header::find_among_others(&mut sample, self.purpose, &self.choices).ok().filter(has_data) {
                Some(layout) if !layout.date_columns.is_empty() => SheetContents::DatedRows,
                _ if header::has_dated_figures(&mut sample) == Ok(true) => SheetContents::UnknownColumns,
                Some(_) if is_about_the_book(&self.book.names[sheet]) => SheetContents::Nothing,
                Some(_) => SheetContents::UndatedRows,
                None => SheetContents::Nothing,
            };
        Ok((holds, header::recognised(&mut sample, self.purpose, &self.choices)))
    }

    fn table(&mut self, sheets: &[usize], mark: DecimalMark) -> Result<Table<'static>, Unusable> {
        let mut parts = Vec::new();
        for &sheet in sheets {
            let part = self.sheet(sheet, mark, sheets.len() == 1);
            let place = format!("Sheet {}", quoted(&self.book.names[sheet]));
            parts.push(part.map_err(|error| if sheets.len() > 1 { error.at(place) } else { error })?);
        }
        let (text, layout) =
            if parts.len() == 1 { parts.remove(0) } else { joined::join(parts, &self.choices)? };
        let Workbook { names, is_1904, hides_months, .. } = &self.book;
        let layout =
            Layout { sheets: names.clone(), is_1904: *is_1904, hides_months: *hides_months, ..layout };
        Table::scanned(Box::new(text), layout, &self.choices, self.run)
    }

    fn sheet(
        &mut self,
        sheet: usize,
        mark: DecimalMark,
        is_alone: bool,
    ) -> Result<(Cursor<Vec<u8>>, Layout), Error> {
        let read = self.book.text(sheet, self.style(mark))?;
        let mut text = Cursor::new(read.csv);
        let layout = if is_alone {
            header::find(&mut text, self.purpose, &self.choices)
        } else {
            header::find_among_others(&mut text, self.purpose, &self.choices)
        }?;
        for (at, row) in read.filled_down {
            if let Some(column) =
                layout.columns.get(at).filter(|column| column.role.adds_up() && row > layout.header_row)
            {
                return Err(ColumnsError::MergedFigure { row, header: column.name.clone() }.into());
            }
        }
        Ok((text, Layout { sheet: Some(self.book.names[sheet].clone()), ..layout }))
    }
}

/// Such a sheet often lists the names of the columns, and so looks like a table without dates.
fn is_about_the_book(sheet: &str) -> bool {
    "readme notes instructions about cover contents help key".split(' ').any(|name| names::same(name, sheet))
}

fn has_data(layout: &Layout) -> bool {
    !layout.sample.is_empty()
        && layout.columns.iter().filter(|column| column.role != Role::Ignore).count() > 1
}
