//! Several tables that arrive together: the transactions of a message, the files of a zip, or files that
//! are given at once. Each is recognised by its header, and those of one kind are read as one table.

use std::io::{Cursor, Read};

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{distinct, names};
use gas_tariff_pricing::diagnostics::WarningKind;
use serde::{Deserialize, Serialize};

use super::{
    ALL_SHEETS, Choices, ColumnsError, Layout, Purpose, Role, Run, Table, Unusable, book, header, joined,
};
use crate::sheet::{Contents, ReadSeek, SheetError, contents};

const MOST_PARTS: usize = 200;
const MOST_BYTES: usize = 500 << 20;

/// What a table holds, for an audit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableKind {
    /// A distributor's charges.
    Invoice,
    /// Meter reads.
    Reads,
    /// A list of sites.
    Sites,
    /// The distributor's answer to disputes.
    Answer,
    /// A dispute or a payment advice, or anything else that an audit has no use for.
    Other,
}

impl TableKind {
    /// What such a table is read for.
    pub fn purpose(self) -> Purpose {
        match self {
            Self::Reads => Purpose::Usage,
            Self::Sites => Purpose::Sites,
            _ => Purpose::Invoice,
        }
    }

    /// The kind that is usually read for a purpose.
    pub fn read_for(purpose: Purpose) -> Self {
        match purpose {
            Purpose::Invoice => Self::Invoice,
            Purpose::Sites => Self::Sites,
            _ => Self::Reads,
        }
    }

    /// `layout` is the table's as an invoice.
    fn of(layout: &Layout) -> Self {
        let is_named = |name| layout.columns.iter().any(|column| names::same(&column.name, name));
        let has_gas = layout.has_any(&Role::GAS)
            || layout.has_any(&[Role::CurrentIndex, Role::CubicMetres, Role::DailyGj, Role::EstimatedGas])
            || is_named("reading");
        if layout.has_any(&[Role::Agreed]) {
            Self::Answer
        } else if is_named("Dispute_Reason_Code") || is_named("GST_Inclusive_Amount_Paid") {
            Self::Other
        } else if layout.has_any(&Role::BILLED) || layout.has_any(&Role::ITEMISED) {
            Self::Invoice
        } else if has_gas {
            Self::Reads
        } else if layout.has_any(&[Role::Invoice, Role::Transaction]) {
            Self::Other
        } else if layout.has_any(&[Role::Mirn, Role::Site]) {
            Self::Sites
        } else {
            Self::Other
        }
    }

    /// The kinds of table in a file, each once.
    ///
    /// # Errors
    ///
    /// If it is damaged, or is no table.
    pub fn all_in(mut input: Box<dyn ReadSeek + '_>) -> Result<Vec<Self>, Error> {
        if let Contents::Text = contents(&mut input, Some(ALL_SHEETS))? {
            return Ok(vec![Self::of(&header::find(&mut input, Purpose::Invoice, &Choices::default())?)]);
        }
        let mut parts = Vec::new();
        gather(String::new(), input, &Choices::default(), 0, &mut parts)?;
        Ok(distinct(parts.iter_mut().map(|part| part.kind(&Choices::default()))))
    }
}

/// One table, as text.
struct Part {
    name: String,
    text: Cursor<Vec<u8>>,
}

impl Part {
    fn kind(&mut self, choices: &Choices) -> TableKind {
        let mut find = |choices| header::find(&mut self.text, Purpose::Invoice, choices);
        let plain = Choices::default();
        find(choices).or_else(|_| find(&plain)).map_or(TableKind::Other, |layout| TableKind::of(&layout))
    }
}

/// Adds each table in a file. `depth` counts the zips and messages that it is inside.
fn gather(
    name: String,
    mut input: Box<dyn ReadSeek + '_>,
    choices: &Choices,
    depth: u32,
    parts: &mut Vec<Part>,
) -> Result<(), Error> {
    let placed = |error: Error| if name.is_empty() { error } else { error.at(quoted(&name)) };
    let within = |inner: String| if name.is_empty() { inner } else { format!("{name}, {inner}") };
    let inner = match contents(&mut input, Some(ALL_SHEETS)).map_err(|error| placed(error.into()))? {
        Contents::Several(_) | Contents::Zipped { .. } if depth > 1 => {
            return Err(placed(SheetError::Compressed.into()));
        }
        Contents::Several(inner) => inner,
        Contents::Zipped { name, bytes, .. } => vec![(name, bytes)],
        found => {
            let mut text = Vec::new();
            if let Contents::Workbook(book) = found {
                text = book::text(*book, choices).map_err(placed)?;
            } else {
                let read =
                    input.rewind().and_then(|()| input.take(MOST_BYTES as u64 + 1).read_to_end(&mut text));
                read.map_err(|error| placed(SheetError::Unreadable { why: error.to_string() }.into()))?;
            }
            if parts.len() == MOST_PARTS {
                return Err(SheetError::TooManyTables { limit: MOST_PARTS }.into());
            }
            if parts.iter().map(|part| part.text.get_ref().len()).sum::<usize>() + text.len() > MOST_BYTES {
                return Err(ColumnsError::TooMuchTogether.into());
            }
            parts.push(Part { name, text: Cursor::new(text) });
            return Ok(());
        }
    };
    let is_alone = inner.len() == 1 && !name.is_empty();
    inner.into_iter().try_for_each(|(own, bytes)| {
        let name = if is_alone { name.clone() } else { within(own) };
        gather(name, Box::new(Cursor::new(bytes)), choices, depth + 1, parts)
    })
}

impl<'a> Table<'a> {
    /// Reads as one table all of one kind that some named files hold, in the order given. One plain file is
    /// streamed, as [`Table::open`] does. Anything more is held in memory.
    pub fn open_together(
        mut files: Vec<(String, Box<dyn ReadSeek + 'a>)>,
        kind: TableKind,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        if let [(_, only)] = &mut files[..] {
            let chosen = choices.sheet.as_deref().or(Some(ALL_SHEETS));
            return match contents(only, chosen).map_err(Error::from)? {
                Contents::Several(inner) => Self::of_parts(inner, Some(kind), kind.purpose(), choices, run),
                _ => Self::open(files.remove(0).1, kind.purpose(), choices, run),
            };
        }
        let mut parts = Vec::new();
        for (name, input) in files {
            gather(name, input, choices, 0, &mut parts)?;
        }
        join(parts, Some(kind), kind.purpose(), choices, run)
    }

    /// The tables of a message or a zip. With no `kind`, it is that of the purpose.
    pub(super) fn of_parts(
        inner: Vec<(String, Vec<u8>)>,
        kind: Option<TableKind>,
        purpose: Purpose,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let mut parts = Vec::new();
        let choices = &Choices { sheet: None, ..choices.clone() };
        for (name, bytes) in inner {
            gather(name, Box::new(Cursor::new(bytes)), choices, 1, &mut parts)?;
        }
        join(parts, kind, purpose, choices, run)
    }
}

fn join(
    mut parts: Vec<Part>,
    kind: Option<TableKind>,
    purpose: Purpose,
    choices: &Choices,
    run: &Run<'_>,
) -> Result<Table<'static>, Unusable> {
    let wanted = kind.unwrap_or(TableKind::read_for(purpose));
    let kinds: Vec<_> = parts.iter_mut().map(|part| part.kind(choices)).collect();
    let (mut kept, mut warnings) = (Vec::<Part>::new(), Vec::new());
    let mut left_out = Vec::new();
    for (part, &own) in parts.into_iter().zip(&kinds) {
        match kept.iter().find(|other| other.text.get_ref() == part.text.get_ref()) {
            _ if own != wanted && kinds.contains(&wanted) => left_out.push(quoted(&part.name)),
            Some(twin) => warnings.push(WarningKind::FileLayout.says(format!(
                "{} is the same as {}, and is read once.",
                quoted(&part.name),
                quoted(&twin.name)
            ))),
            None => kept.push(part),
        }
    }
    if !left_out.is_empty() {
        let names = listed(left_out.iter().take(20), "and");
        warnings.push(
            WarningKind::FileLayout
                .says(format!("These tables are of a different kind, so they were not read: {names}.")),
        );
    }
    let mut laid_out = Vec::new();
    let is_alone = kept.len() == 1;
    for Part { name, mut text } in kept {
        let find = if is_alone { header::find } else { header::find_among_others };
        let layout = find(&mut text, purpose, choices).map_err(|error| error.at(quoted(&name)))?;
        laid_out.push((text, Layout { sheet: Some(name).filter(|_| !is_alone), ..layout }));
    }
    let choices = &Choices { separator: choices.separator.filter(|_| is_alone), ..choices.clone() };
    let (text, layout) = if is_alone { laid_out.remove(0) } else { joined::join(laid_out, choices)? };
    let mut table = Table::scanned(Box::new(text), layout, choices, run)?;
    table.survey.warnings.extend(warnings);
    Ok(table)
}
