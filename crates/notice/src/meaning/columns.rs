//! What the headers of a table's columns say.

use gas_tariff_model::value::distinct;

use crate::clues::{Facts, TextPosition, Vocabulary};
use crate::tables::Table;
use crate::words::{any_phrase, words};

/// What a column holds, if not rates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ColumnKind {
    Tariffs,
    Zones,
    Regions,
    LowerLimits,
    UpperLimits,
    Changes,
    Gst,
    References,
}

const HEADERS: [(ColumnKind, &[&str]); 8] = [
    (ColumnKind::Tariffs, &["reference|network? tariff class|code|name|category?", "customer? class"]),
    (ColumnKind::Zones, &["tariff|pricing|demand? zone|zones"]),
    (ColumnKind::Regions, &["tariff|pricing? region|area"]),
    (
        ColumnKind::LowerLimits,
        &["block? from|above|over|lower|start limit|bound? gj|mj|tj? day|month|quarter|year?"],
    ),
    (ColumnKind::UpperLimits, &["block? up? to|upper|end limit|bound? gj|mj|tj? day|month|quarter|year?"]),
    (ColumnKind::Changes, &["price|rate|percentage? change|increase|decrease|difference|movement|variance"]),
    (ColumnKind::Gst, &["gst amount|component?"]),
    (
        ColumnKind::References,
        &["item|tariff|charge|service|block? no|number|ref|code|clause|page", "block|step|tier"],
    ),
];

/// What a column holds, if all of its header says that it is not rates.
pub(super) fn column_kind(header: &str) -> Option<ColumnKind> {
    let all = words(header);
    let words: Vec<_> = all.iter().filter(|word| word.is_letters() && !word.is("per|a")).cloned().collect();
    let &(kind, _) = HEADERS.iter().find(|(_, phrases)| any_phrase(&words, phrases) == Some(words.len()))?;
    let has_figure = all.iter().any(|word| word.is_digits() || word.is("$"));
    (matches!(kind, ColumnKind::Changes | ColumnKind::Gst) || !has_figure).then_some(kind)
}

#[derive(Debug, Clone, Default)]
pub(super) struct ColumnMeaning {
    pub header: String,
    pub facts: Facts,
    pub kind: Option<ColumnKind>,
}

fn rated(columns: &mut [ColumnMeaning]) -> Vec<&mut ColumnMeaning> {
    columns.iter_mut().filter(|column| column.kind.is_none()).collect()
}

fn are_distinct(columns: &[&mut ColumnMeaning]) -> bool {
    let all: Vec<_> = columns.iter().map(|column| &column.facts).collect();
    all.len() < 2
        || distinct(&all).len() == all.len() && columns.iter().all(|one| one.facts != Facts::default())
}

/// A header over several columns is printed over one. Where the headers under it repeat, they show its reach.
fn share_spanning_headers(columns: &mut [&mut ColumnMeaning]) {
    let parts: [fn(&Facts) -> Facts; 4] = [
        |facts| Facts { gst: facts.gst, ..Facts::default() },
        |facts| Facts { rates_year: facts.rates_year, ..Facts::default() },
        |facts| Facts { zones: facts.zones.clone(), ..Facts::default() },
        |facts| Facts {
            range: facts.range,
            is_fixed: facts.is_fixed,
            season: facts.season.clone(),
            ..Facts::default()
        },
    ];
    for part in parts {
        let lower: Vec<_> = columns.iter().map(|column| part(&column.facts)).collect();
        let is_period = |&length: &usize| {
            distinct(&lower[..length]).len() == length
                && lower.chunks(length).all(|group| *group == lower[..length])
        };
        let Some(length) = (2..lower.len()).find(is_period) else { continue };
        for group in columns.chunks_mut(length) {
            let shared = group.iter().fold(Facts::default(), |shared, one| shared.or(&one.facts.identity()));
            let words = distinct(group.iter().flat_map(|one| one.facts.words.clone()));
            for column in group {
                column.facts = Facts { words: words.clone(), ..column.facts.clone().or(&shared) };
            }
        }
    }
}

/// Where positions show nothing, the names in the header go to the columns in order, if their number fits.
fn name_in_order(vocabulary: &Vocabulary<'_>, table: &Table, columns: &mut [&mut ColumnMeaning]) -> bool {
    const MOST_LINES: usize = 4;
    let headers = [&table.corner].into_iter().chain(table.columns.iter().map(|column| &column.header));
    let mut text = headers.cloned().collect::<Vec<_>>().join(" ");
    for line in [&String::new()].into_iter().chain(table.headings.iter().rev().take(MOST_LINES)) {
        text = format!("{line} {text}");
        let mut facts = vec![Facts::default(); columns.len()];
        for sequence in vocabulary.sequences(&text) {
            if sequence.len() > 1 && facts.len().is_multiple_of(sequence.len()) {
                let reach = facts.len() / sequence.len();
                facts =
                    facts.into_iter().enumerate().map(|(at, own)| own.or(&sequence[at / reach])).collect();
            }
        }
        if distinct(&facts).len() == facts.len() {
            for (column, facts) in columns.iter_mut().zip(facts) {
                let names = facts.tariff.iter().chain(facts.zones.iter().flatten()).chain(&facts.season);
                column.header = names
                    .map(String::as_str)
                    .chain(facts.gst.map(|gst| gst.phrase()))
                    .collect::<Vec<_>>()
                    .join(" ");
                column.facts = facts;
            }
            return true;
        }
    }
    false
}

/// `earlier` are the columns of a table whose headers this one may share.
pub(super) fn columns_of(
    vocabulary: &Vocabulary<'_>,
    table: &Table,
    earlier: &[ColumnMeaning],
) -> Vec<ColumnMeaning> {
    let meaning = |(at, column): (usize, &crate::tables::Column)| {
        let has_money = table.rows.iter().any(|row| row.cells[at].text.contains(['$', '.']));
        let is_name =
            |kind: &ColumnKind| matches!(kind, ColumnKind::Tariffs | ColumnKind::Zones | ColumnKind::Regions);
        let kind = column_kind(&column.header).filter(|kind| !(is_name(kind) && has_money));
        ColumnMeaning {
            header: column.header.clone(),
            facts: vocabulary.facts(&column.header, TextPosition::Column),
            kind: kind.or((column.is_numbering && column.header.len() < 5).then_some(ColumnKind::References)),
        }
    };
    let mut all: Vec<_> = table.columns.iter().enumerate().map(meaning).collect();
    let mut columns = rated(&mut all);
    share_spanning_headers(&mut columns);
    let is_named =
        columns.len() > 1 && (are_distinct(&columns) || name_in_order(vocabulary, table, &mut columns));
    if !is_named && earlier.len() == all.len() { earlier.to_vec() } else { all }
}
