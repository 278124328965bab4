//! Opens a workbook as a table: one of its sheets, or all that have data.

use std::io::Cursor;

use super::{Choices, ColumnsError, Layout, Purpose, Role, Run, Table, Unusable, header, joined};
use crate::Error;
use crate::files::sheet::workbook::{Style, Workbook, position_named};
use crate::subject::Setting;
use crate::value::DecimalMark;
use crate::value::text::{listed, quoted};

/// In place of a sheet's name, this reads every visible sheet that has data.
pub const ALL_SHEETS: &str = "all";

/// A workbook, and how it is to be read.
struct Reading<'a> {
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
        Reading { book, purpose, choices: Choices { separator: Some(','), ..choices.clone() }, run };
    let (sheets, left_out) = reading.choose_sheets()?;
    // Number cells have no spelling of their own, so they are written to match the text cells.
    let mut table = reading.table(&sheets, choices.mark.unwrap_or(DecimalMark::Point));
    let may_use_commas = match &table {
        Ok(table) => table.layout.spelling.mark == DecimalMark::Comma,
        Err(unusable) => unusable.error.subject() == Setting::DecimalMark.into(),
    };
    if choices.mark.is_none() && may_use_commas {
        let second = reading.table(&sheets, DecimalMark::Comma)?;
        if second.survey.marks.shows_comma() {
            table = Ok(second);
        }
    }
    let mut table = table?;
    if !left_out.is_empty() {
        let names = listed(left_out.iter().take(20).map(|&sheet| quoted(&reading.book.names[sheet])), "and");
        table.survey.warnings.push(format!(
            "Only sheet {} is read, but there is data in {names} too. \
             To read them together, choose '{ALL_SHEETS}' as the sheet.",
            quoted(&reading.book.names[sheets[0]])
        ));
    }
    Ok(table)
}

impl Reading<'_> {
    fn style(&self, mark: DecimalMark) -> Style {
        Style { mark, rounds_times: self.purpose == Purpose::Intervals }
    }

    /// The sheets to read, and any others with data that the user has not chosen to leave out.
    fn choose_sheets(&mut self) -> Result<(Vec<usize>, Vec<usize>), Error> {
        if let Some(name) = &self.choices.sheet {
            match position_named(&self.book.names, name) {
                Ok(sheet) => return Ok((vec![sheet], Vec::new())),
                Err(error) if !name.eq_ignore_ascii_case(ALL_SHEETS) => return Err(error.into()),
                Err(_) => {}
            }
        }
        let mut sheets = Vec::new();
        for sheet in 0..self.book.names.len() {
            let mut sample = Cursor::new(self.book.sample(sheet, self.style(DecimalMark::Point))?);
            let score = header::recognised(&mut sample, self.purpose, &self.choices);
            let layout = self.layout_of_another(&mut sample).ok().filter(has_data);
            sheets.push((sheet, score, layout.map(|layout| !layout.date_columns.is_empty())));
        }
        // The first visible sheet whose header is best understood.
        let best = sheets
            .iter()
            .rev()
            .max_by_key(|&&(sheet, score, dated)| (self.book.is_visible[sheet], dated.is_some(), score));
        let &(best, _, best_is_dated) = best.ok_or(ColumnsError::NoHeader)?;
        let is_like_best = |&(sheet, _, is_dated): &(usize, usize, Option<bool>)| {
            sheet == best || (self.book.is_visible[sheet] && is_dated.is_some() && is_dated >= best_is_dated)
        };
        let mut with_data: Vec<_> =
            sheets.into_iter().filter(is_like_best).map(|(sheet, ..)| sheet).collect();
        if self.choices.sheet.is_some() {
            return Ok((with_data, Vec::new()));
        }
        with_data.retain(|&sheet| sheet != best);
        Ok((vec![best], with_data))
    }

    /// A column that the user has named need not be on every sheet.
    fn layout_of_another(&self, text: &mut Cursor<Vec<u8>>) -> Result<Layout, Error> {
        header::find(text, self.purpose, &self.choices).or_else(|_| {
            header::find(text, self.purpose, &Choices { columns: Vec::new(), ..self.choices.clone() })
        })
    }

    fn table(&mut self, sheets: &[usize], mark: DecimalMark) -> Result<Table<'static>, Unusable> {
        let mut parts = Vec::new();
        for &sheet in sheets {
            let part = self.sheet(sheet, mark, parts.is_empty());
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
        is_first: bool,
    ) -> Result<(Cursor<Vec<u8>>, Layout), Error> {
        let read = self.book.text(sheet, self.style(mark))?;
        let mut text = Cursor::new(read.csv);
        let layout = if is_first {
            header::find(&mut text, self.purpose, &self.choices)
        } else {
            self.layout_of_another(&mut text)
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

fn has_data(layout: &Layout) -> bool {
    !layout.sample.is_empty()
        && layout.columns.iter().filter(|column| column.role != Role::Ignore).count() > 1
}
