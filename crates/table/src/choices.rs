//! What the user has said about a file, and the saved form of that.

use gas_tariff_model::encoding::text_of;
use gas_tariff_model::subject::{Role, Subject};
use gas_tariff_model::value::{DateOrder, DecimalMark, GasUnit};
use gas_tariff_model::{Error, error_kinds};
use serde::{Deserialize, Serialize};

/// In place of a sheet's name, this reads every visible sheet that has data.
pub const ALL_SHEETS: &str = "all";
/// In place of a sheet's name, this reads the sheets that are laid out alike, and no others.
pub const LIKE_SHEETS: &str = "alike";
/// In place of row numbers, this and a site's name stand for its rows.
pub(crate) const SITE_ROWS: &str = "site:";
/// In place of row numbers, this stands for every row that would be asked about.
pub const DOUBTFUL_ROWS: &str = "doubtful";
/// The version of a saved mapping.
const FORMAT: u32 = 1;

error_kinds! {
    enum SavedError {
        NotAMapping { why: String } => InvalidFile, Subject::File,
            "This is not a saved mapping ({why}). Choose a file that this program saved as a mapping.";
        Newer { format: u32 } => InvalidFile, Subject::File,
            "This mapping is in format {format}, and this release reads format {FORMAT}. Use a newer \
             release.";
    }
}

/// What the user has said about some rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowAnswer {
    /// They are left out.
    Skip,
    /// They are right as they stand.
    Keep,
    /// Their gas is in this unit, whatever the header says.
    In(GasUnit),
}

/// What the user has said about a file. Whatever is left out is suggested from the file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// The workbook's sheet or the zip's file, by name or by number from 1, or [`ALL_SHEETS`].
    pub sheet: Option<String>,
    /// The character between cells.
    pub separator: Option<char>,
    /// The row that holds the column names, from 1.
    pub header_row: Option<u32>,
    /// Which comes first in `3/7/2011`.
    pub dates: Option<DateOrder>,
    /// The decimal mark.
    pub mark: Option<DecimalMark>,
    /// The unit of gas columns whose header has none.
    pub unit: Option<GasUnit>,
    /// What columns mean, each named by its header or as `#3` for the third.
    pub columns: Vec<(String, Role)>,
    /// Whether a file that names no sites is all one site's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub one_site: Option<bool>,
    /// Answers about rows, each named as `7`, `7-9,12`, `7-`, `July!7`, `site:Mill` or [`DOUBTFUL_ROWS`].
    /// A later one prevails.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<(String, RowAnswer)>,
    /// The headers that a file must have, if these choices were saved for files of one mapping.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub headers: Vec<String>,
    /// Every sheet that the file had, if these choices were saved with a choice of sheets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<String>,
    /// How large the file's gas was, if these choices were saved with its unit.
    /// Three more is twice as much.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub usual_size: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    format: u32,
    mapping: T,
}

impl Choices {
    /// The choice of one column's meaning.
    pub fn column(name: impl Into<String>, role: Role) -> Self {
        Self { columns: vec![(name.into(), role)], ..Self::default() }
    }

    /// An answer about some rows.
    pub fn rows(rows: impl Into<String>, answer: RowAnswer) -> Self {
        Self { rows: vec![(rows.into(), answer)], ..Self::default() }
    }

    /// These choices with some later ones, which prevail.
    #[must_use]
    pub fn and(mut self, later: Self) -> Self {
        self.columns.retain(|(name, _)| later.columns.iter().all(|(other, _)| other != name));
        Self {
            sheets: if later.sheet.is_some() { later.sheets } else { self.sheets },
            sheet: later.sheet.or(self.sheet),
            separator: later.separator.or(self.separator),
            header_row: later.header_row.or(self.header_row),
            dates: later.dates.or(self.dates),
            mark: later.mark.or(self.mark),
            usual_size: if later.unit.is_some() { later.usual_size } else { self.usual_size },
            unit: later.unit.or(self.unit),
            one_site: later.one_site.or(self.one_site),
            columns: [self.columns, later.columns].concat(),
            rows: [self.rows, later.rows].concat(),
            headers: if later.headers.is_empty() { self.headers } else { later.headers },
        }
    }

    /// These choices, which were made for a file with the headers `old`, for one with the headers `new`.
    /// Each column's meaning follows its header. If most headers differ, it is another file, and none hold.
    /// The other choices hold only if no header has gone: a wrong unit or date order gives no error.
    pub fn carried_over(&self, old: &[String], new: &[String]) -> Self {
        let kept = old.iter().filter(|header| new.contains(header)).count();
        if kept * 2 <= old.len() {
            return Self::default();
        }
        let moved = |(name, role): &(String, Role)| {
            let Some(number) = name.strip_prefix('#') else {
                return new.contains(name).then(|| (name.clone(), *role));
            };
            let at = number.parse::<usize>().ok()?.checked_sub(1)?;
            let header = old.get(at)?;
            let now =
                if new.get(at) == Some(header) { at } else { new.iter().position(|one| one == header)? };
            Some((format!("#{}", now + 1), *role))
        };
        let choices = Self { columns: self.columns.iter().filter_map(moved).collect(), ..self.clone() };
        if kept == old.len() {
            return choices;
        }
        Self { unit: None, dates: None, mark: None, one_site: None, headers: Vec::new(), ..choices }
    }

    /// The text of a saved mapping. Answers about rows are left out, as the next file has other rows.
    pub fn to_saved(&self) -> String {
        let saved = Saved { format: FORMAT, mapping: Self { rows: Vec::new(), ..self.clone() } };
        serde_json::to_string_pretty(&saved).expect("choices are plain data") + "\n"
    }

    /// Reads a saved mapping.
    pub fn from_saved(bytes: &[u8]) -> Result<Self, Error> {
        let (text, why) =
            (text_of(bytes), |why: serde_json::Error| SavedError::NotAMapping { why: why.to_string() });
        match serde_json::from_str::<Saved<serde::de::IgnoredAny>>(&text).map_err(why)?.format {
            FORMAT => Ok(Self {
                rows: Vec::new(),
                ..serde_json::from_str::<Saved<Self>>(&text).map_err(why)?.mapping
            }),
            format => Err(SavedError::Newer { format }.into()),
        }
    }

    /// The flags that make these choices, as a shell takes them. Each name starts with `prefix`.
    pub fn flags(&self, prefix: &str) -> String {
        let unit = |unit: GasUnit| format!("{unit:?}").to_lowercase();
        let columns = self.columns.iter().map(|(name, role)| ("column", format!("{name}={}", role.name())));
        let rows = self.rows.iter().map(|(rows, answer)| match *answer {
            RowAnswer::Skip => ("row", format!("{rows}=skip")),
            RowAnswer::Keep => ("row", format!("{rows}=keep")),
            RowAnswer::In(own) => ("row", format!("{rows}={}", unit(own))),
        });
        let others = [
            self.sheet.clone().map(|sheet| ("sheet", sheet)),
            self.header_row.map(|row| ("header-row", row.to_string())),
            self.dates
                .map(|order| ("date-order", if order == DateOrder::DayFirst { "dmy" } else { "mdy" }.into())),
            self.mark.map(|mark| ("decimal-mark", format!("{mark:?}").to_lowercase())),
            self.unit.map(|own| ("unit", unit(own))),
            self.one_site
                .map(|is_one| ("rows-are", if is_one { "one-site" } else { "separate-sites" }.into())),
        ];
        let flag = |(name, value): (&str, String)| {
            let is_plain = value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"=,-_.".contains(&byte));
            let between = if value.starts_with('-') { '=' } else { ' ' };
            let value = if is_plain { value } else { format!("'{}'", value.replace('\'', r"'\''")) };
            format!("--{prefix}{name}{between}{value}")
        };
        Vec::from_iter(columns.chain(rows).chain(others.into_iter().flatten()).map(flag)).join(" ")
    }
}
