//! Makes one table of several sheets. Columns are matched by what they mean, in whatever order.

use std::io::Cursor;

use gas_tariff_model::Error;
use gas_tariff_model::value::names;

use super::layout::JoinedSheet;
use super::skip::RowKind;
use super::{Choices, Chunks, Layout, MAX_COLUMNS, Role, SheetError, header};
use crate::sheet::quote;

/// The column that is added, to say where each row came from.
const SHEET_COLUMN: &str = "sheet";
/// Sheets with different columns are padded to hold them all, up to this much more than their own size.
const MOST_PADDING: usize = 64 << 20;

type Part = (Cursor<Vec<u8>>, Layout);

fn is_same_column((a, a_at): (&Layout, usize), (b, b_at): (&Layout, usize)) -> bool {
    let (first, second) = (&a.columns[a_at], &b.columns[b_at]);
    if first.role.repeats() || second.role == Role::Ignore {
        return names::same(&first.name, &second.name);
    }
    (first.role, first.unit) == (second.role, second.unit)
        && a.qualifiers[a_at].read_alike(&b.qualifiers[b_at], first.role)
}

/// One of the joined table's columns, and the role that the user gave it.
type Named = (String, Option<Role>);

/// All the columns, and where each sheet's own go among them.
fn line_up(parts: &[Part]) -> Result<(Vec<Named>, Vec<Vec<usize>>), Error> {
    let mut all: Vec<(&Layout, usize)> = Vec::new();
    let mut places = Vec::new();
    for (_, layout) in parts {
        layout.check()?;
        let mut own = Vec::new();
        let mut is_taken = vec![false; all.len() + layout.columns.len()];
        for at in 0..layout.columns.len() {
            let known =
                (0..all.len()).find(|&place| !is_taken[place] && is_same_column(all[place], (layout, at)));
            let place = known.unwrap_or(all.len());
            all.extend(known.is_none().then_some((layout, at)));
            is_taken[place] = true;
            own.push(place);
        }
        if all.len() >= MAX_COLUMNS {
            return Err(SheetError::TooManyColumns { row: layout.header_row }.into());
        }
        places.push(own);
    }
    let named = |&(layout, at): &(&Layout, usize)| {
        let column = &layout.columns[at];
        (column.name.clone(), layout.qualifiers[at].is_certain.then_some(column.role))
    };
    Ok((all.iter().map(named).collect(), places))
}

fn write_row<'a>(csv: &mut String, cells: impl IntoIterator<Item = &'a str>) {
    *csv += &cells.into_iter().map(|cell| quote(cell, ',')).collect::<Vec<_>>().join(",");
}

pub(super) fn join(mut parts: Vec<Part>, choices: &Choices) -> Result<Part, Error> {
    let (names, places) = line_up(&parts)?;
    let most_bytes = parts.iter().map(|(text, _)| text.get_ref().len() * 2).sum::<usize>() + MOST_PADDING;
    let mut csv = String::new();
    write_row(&mut csv, names.iter().map(|(name, _)| name.as_str()).chain([SHEET_COLUMN]));
    let mut joined = Vec::new();
    let mut next_row = 2;
    for ((text, layout), places) in parts.iter_mut().zip(places) {
        let name = layout.sheet.clone().expect("each part is a sheet");
        joined.push(JoinedSheet { name: name.clone(), start: next_row, own_start: layout.header_row + 1 });
        let mut chunks = Chunks::new(text, layout.separator)?;
        while let Some(chunk) = chunks.next(u32::MAX)? {
            layout.rows(&chunk, |row, kind| {
                next_row += 1;
                csv.push('\n');
                if !matches!(kind, RowKind::Blank | RowKind::Header) && csv.len() <= most_bytes {
                    let mut cells = vec![""; names.len()];
                    places.iter().zip(row.cells.iter()).for_each(|(&place, cell)| cells[place] = cell);
                    cells.push(if kind.is_data() { &*name } else { "" });
                    // Cells past the header stay past it, so that the row is still refused.
                    cells.extend(row.cells.iter().skip(places.len()).filter(|cell| !cell.is_empty()));
                    write_row(&mut csv, cells);
                }
            });
        }
    }
    if csv.len() > most_bytes {
        return Err(SheetError::OutOfProportion.into());
    }
    let mut text = Cursor::new(csv.into_bytes());
    let chosen = (1..).zip(&names).filter_map(|(number, (_, role))| Some((format!("#{number}"), (*role)?)));
    // A name that no sheet has is left for the header to refuse.
    let is_known = |name: &str| {
        parts.iter().flat_map(|(_, layout)| &layout.columns).any(|column| names::same(&column.name, name))
    };
    let unknown = choices.columns.iter().filter(|(name, _)| !is_known(name)).cloned();
    let columns = chosen.chain(unknown).collect();
    let first = parts.swap_remove(0).1;
    let layout =
        header::find(&mut text, first.purpose, &Choices { header_row: Some(1), columns, ..choices.clone() })?;
    Ok((text, Layout { joined, sheet: first.sheet, ..layout }))
}
