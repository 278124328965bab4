//! Makes one table of several sheets. Columns are matched by what they mean, in whatever order.

use gas_tariff_model::Error;
use gas_tariff_model::value::names;
use gas_tariff_model::value::text::quoted;

use super::skip::RowKind;
use super::{Row, Run, Table};
use crate::mapping::Part;
use crate::source::{Block, CellType, MAX_COLUMNS, Sheet, SheetError};
use crate::{Choices, Column, Mapping, Qualifiers, Role};

/// The column that is added, to say where each row came from.
const SHEET_COLUMN: &str = "sheet";
/// Sheets with different columns are padded to hold them all, up to this much more than their own size.
const MOST_PADDING: u64 = 16 << 20;

/// All the columns, and where each sheet's own go among them.
fn line_up(tables: &[Table<'_>]) -> (Vec<Column>, Vec<Qualifiers>, Vec<Vec<usize>>) {
    let (mut columns, mut qualifiers) = (Vec::<Column>::new(), Vec::<Qualifiers>::new());
    let mut place_all = |mapping: &Mapping| {
        let mut places = Vec::new();
        let mut is_taken = vec![false; columns.len() + mapping.columns.len()];
        for (own, how) in mapping.columns.iter().zip(&mapping.qualifiers) {
            let is_same = |&at: &usize| match columns[at].role {
                role if is_taken[at] || role != own.role => false,
                role if role.repeats() => names::same(&columns[at].name, &own.name),
                role if Role::GAS.contains(&role) => columns[at].unit == own.unit,
                role => columns[at].unit == own.unit && qualifiers[at].read_alike(how, role),
            };
            let place = (0..columns.len().min(MAX_COLUMNS)).find(is_same).unwrap_or(columns.len());
            if place == columns.len() {
                columns.push(own.clone());
                qualifiers.push(how.clone());
            }
            is_taken[place] = true;
            places.push(place);
        }
        places
    };
    let places = tables.iter().map(|table| place_all(&table.mapping)).collect();
    (columns, qualifiers, places)
}

/// The rows of each table in turn, without their headers.
pub(crate) fn join(mut tables: Vec<Table<'_>>, choices: &Choices) -> Result<Table<'static>, Error> {
    let (mut columns, mut qualifiers, places) = line_up(&tables);
    if columns.len() >= MAX_COLUMNS {
        return Err(SheetError::TooManyColumns { row: tables[0].mapping.header_row }.into());
    }
    let mut room = tables.iter().filter_map(|table| table.sheet.size()).sum::<u64>() * 3 + MOST_PADDING;
    let (mut blocks, mut parts, mut last_row) = (Vec::new(), Vec::new(), 0_u32);
    let run = Run::default();
    for (Table { sheet, mapping, .. }, places) in tables.iter_mut().zip(places) {
        let part = Part {
            name: sheet.full_name(),
            after: last_row,
            header_row: mapping.header_row,
            titles: mapping.titles.clone(),
        };
        let mut copy = |row: Row<'_>| {
            let kind = row.kind()?;
            if matches!(kind, RowKind::Blank | RowKind::Header | RowKind::Heading) {
                return Ok(());
            }
            let mut cells = vec![("", CellType::Text); columns.len()];
            for (at, &place) in places.iter().enumerate() {
                cells[place] = (row.cells.get(at), row.cells.type_at(at));
            }
            cells.push((if kind == RowKind::Data { &part.name } else { "" }, CellType::Text));
            // Cells past the header stay past it, so that the row is still refused.
            cells.extend(
                row.cells
                    .iter()
                    .skip(places.len())
                    .filter(|cell| !cell.is_empty())
                    .map(|cell| (cell, CellType::Text)),
            );
            room = room.checked_sub(cells.len() as u64).ok_or(SheetError::OutOfProportion)?;
            last_row = part.after.saturating_add(row.number - part.header_row);
            Block::with_room(&mut blocks).push(last_row, cells);
            Ok::<_, Error>(())
        };
        let read = super::blocks(sheet, mapping, &run).and_then(|mut own| {
            own.try_for_each(|block| {
                let block = block?;
                (0..block.row_count()).try_for_each(|at| copy(mapping.row(&block, at)))
            })
        });
        read.map_err(|error| error.at(quoted(&part.name)))?;
        parts.push(part);
    }
    let is_own = columns.iter().all(|column| !names::same(&column.name, SHEET_COLUMN));
    let is_named =
        |name: &str| is_own && names::same(name, SHEET_COLUMN) || name == format!("#{}", columns.len() + 1);
    let role =
        choices.columns.iter().rfind(|(name, _)| is_named(name)).map_or(Role::Ignore, |&(_, role)| role);
    columns.push(Column { name: SHEET_COLUMN.into(), role, unit: None });
    qualifiers.push(Qualifiers { is_chosen: true, ..Qualifiers::default() });
    let first = &tables[0].mapping;
    let mut mapping = Mapping::new(columns, qualifiers, first.purpose, first.format);
    mapping.sample =
        blocks.first().map_or(Vec::new(), |block| block.row(0).1.iter().map(String::from).collect());
    (mapping.parts, mapping.separator, mapping.title_unit) = (parts, first.separator, first.title_unit);
    mapping.is_market = tables.iter().any(|table| table.mapping.is_market);
    let mut joined = Table::new(Sheet::of_blocks(first.format, Ok(blocks)), mapping);
    for table in &tables {
        joined.questions.merge(&table.questions);
        joined.warnings.extend_from_slice(&table.warnings);
    }
    joined.also_used.push(joined.mapping.columns.len() - 1);
    Ok(joined)
}
