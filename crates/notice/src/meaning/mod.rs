//! Makes an entry of every amount in a notice, with all that its row, its column, its headings and the
//! person's answers say of it. An answer overrules whatever was read.

mod charge;
mod columns;
mod guide;
mod headings;
mod labels;
mod names;
mod neighbours;
mod row;

use columns::{ColumnMeaning, columns_of};
pub(super) use guide::{name_in, noun};
use headings::Outline;
use row::RowReader;

use crate::answer::Topic;
use crate::clues::{BlockRange, Vocabulary};
use crate::entry::{Choice, Entry, EntryKind};
use crate::settings::Import;
use crate::spot::Spot;
use crate::tables::{Notice, Row};

/// Whether an amount has both the look of a price and the words of a charge.
fn looks_like_a_rate(entry: &Entry<'_>) -> bool {
    let facts = &entry.facts;
    let has_block = facts.range.is_some_and(BlockRange::has_limits);
    let is_charge = entry.kind.is_some() || facts.for_each.is_some() || has_block;
    let is_service = entry.kind == Some(EntryKind::Service);
    let has_cents = entry.value().is_some_and(|value| value.scale() > 1);
    let is_price = facts.in_cents.is_some() || is_service || has_cents && (has_block || facts.is_fixed);
    entry.left_out.is_none() && entry.amount.is_some() && is_charge && is_price && !facts.is_in_thousands
}

/// A table in which little looks like a rate gets one question, until a person says anything about it.
fn doubt_table(entries: &mut [Entry<'_>]) {
    let is_bare = |entry: &Entry<'_>| entry.kind.is_none() && entry.printed.parse::<u32>().is_ok();
    let is_lone_number = matches!(entries, [only] if is_bare(only));
    for entry in entries.iter_mut().filter(|entry| entry.answers.is_empty()) {
        if is_lone_number {
            entry.leave_out("It is a number by itself, such as a page's.");
        }
        entry.doubts.clear();
        let text = "We do not recognise these amounts as rates. Leave them out, or say what they are.";
        entry.hold(
            Topic::Table,
            text,
            vec![Choice::accept("They are rates, so ask me about them", Topic::Table)],
        );
    }
}

/// The entries in the order of the tables' cells, and the header that each column is taken to have.
pub(super) fn entries<'a>(
    notice: &Notice,
    vocabulary: &Vocabulary<'_>,
    import: &'a Import,
    in_cents: Option<bool>,
) -> (Vec<Entry<'a>>, Vec<Vec<String>>) {
    let (mut outline, mut earlier) = (Outline::default(), Vec::<ColumnMeaning>::new());
    let (mut entries, mut headers) = (Vec::new(), Vec::new());
    for (at, table) in notice.tables.iter().enumerate() {
        let context = outline.enter(vocabulary, table);
        let columns = columns_of(vocabulary, table, if context.may_share_headers { &earlier } else { &[] });
        let rated = || columns.iter().enumerate().filter(|(_, column)| column.kind.is_none());
        let has_several = |row: &Row| rated().filter(|&(at, _)| !row.cells[at].text.is_empty()).count() > 1;
        let has_header = rated().any(|(_, column)| !column.header.is_empty());
        let has_columns = rated().count() > 1 && (has_header || table.rows.iter().any(has_several));
        let reader = RowReader {
            vocabulary,
            import,
            table,
            context: &context,
            columns: &columns,
            has_columns,
            in_cents,
        };
        let spot = |row| Spot { table: Some(at), row: Some(row), ..Spot::default() };
        let mut own: Vec<_> =
            table.rows.iter().enumerate().flat_map(|(at, row)| reader.read(spot(at), row)).collect();
        headers.push(columns.iter().map(|column| column.header.clone()).collect());
        charge::share_kind_among_blocks(&mut own);
        let amounts = own.iter().filter(|entry| entry.amount.is_some() && entry.left_out.is_none()).count();
        if own.iter().filter(|entry| looks_like_a_rate(entry)).count() * 4 >= amounts.max(1)
            || table.is_sentences
        {
            earlier = columns;
        } else {
            doubt_table(&mut own);
        }
        entries.append(&mut own);
    }
    names::settle(vocabulary, import.guide.as_ref(), &mut entries);
    for entry in &mut entries {
        guide::match_guide(vocabulary, import.guide.as_ref(), entry);
    }
    (entries, headers)
}
