//! The choices that are saved for the next file, and what in that file may show that they no longer hold.

use gas_tariff_model::value::text::quoted;

use super::survey::Survey;
use super::{Doubt, roles};
use crate::cell::{is_month_name, month_of};
use crate::{ALL_SHEETS, Choices, Column, LIKE_SHEETS, Mapping, Question, Role};

/// A difference of fifty times, in [`Choices::usual_size`].
/// A change of season can hide the rest of a thousand.
const FAR: u64 = 17;

/// The sheet that a saved choice of one may be out of date for: a new one, or else a later month's.
fn rival_sheet<'a>(choices: &Choices, old: &str, sheets: &'a [String]) -> Option<&'a String> {
    let is_month = |name: &str| {
        let name = name.trim_end_matches(".csv");
        month_of(name).is_some() || is_month_name(name)
    };
    let mut later = sheets.iter().skip_while(|name| *name != old).skip(1);
    let new = sheets.iter().find(|name| !choices.sheets.contains(name));
    new.or_else(|| later.find(|name| is_month(old) && is_month(name)))
}

/// The user's choices with each column named by its header, and the headers that they need.
pub(super) fn reusable(mapping: &Mapping, choices: &Choices, sheets: &[String]) -> Choices {
    let headers = mapping.columns.iter().map(|column| &*column.name);
    let by_header = |(name, role): &(String, Role)| {
        let at = roles::position_named(headers.clone(), name).filter(|_| !mapping.header_lines.is_empty());
        (at.map_or(name.clone(), |at| Column::key(&mapping.columns, at)), *role)
    };
    let used = mapping.columns.iter().filter(|column| column.role != Role::Ignore && !column.name.is_empty());
    let (columns, headers) =
        (choices.columns.iter().map(by_header).collect(), used.map(|column| column.name.clone()).collect());
    let sheets = if choices.sheet.is_some() { sheets.to_vec() } else { Vec::new() };
    Choices { columns, headers, sheets, rows: Vec::new(), ..choices.clone() }
}

/// The doubts about saved choices. What the user says of this very file is not doubted.
pub(super) fn doubts(choices: &Choices, mapping: &Mapping, sheets: &[String], survey: &Survey) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    if choices.headers.is_empty() {
        return doubts;
    }
    if let Some(old) = choices.sheet.as_deref()
        && ![ALL_SHEETS, LIKE_SHEETS].iter().any(|word| word.eq_ignore_ascii_case(old))
        && !choices.sheets.is_empty()
        && let Some(new) = rival_sheet(choices, old, sheets)
    {
        let only = |name: &str| Choices { sheet: Some(name.into()), ..Choices::default() };
        let (old_name, new_name) = (quoted(old), quoted(new));
        let text =
            format!("The saved mapping reads {old_name}, but {new_name} is newer: what should be read?");
        let question = Question::new(text)
            .answer(format!("Only {new_name}"), only(new))
            .answer(format!("Only {old_name}"), only(old))
            .answer("Every sheet whose header is understood", only(ALL_SHEETS));
        doubts.push(Doubt::Withhold(question));
    }
    if let Some(at) = mapping
        .position(Role::DayAfter)
        .filter(|&at| survey.has_only_whole_months(mapping) && mapping.qualifiers[at].is_chosen)
    {
        let question = Question::new(format!(
            "The saved mapping does not charge the date in column {}, but here that is always the last \
             of a month: is it charged?",
            quoted(&mapping.columns[at].name)
        ));
        doubts.push(Doubt::Withhold(question.answer("Yes, it is charged", mapping.choose(at, Role::To))));
    }
    if let Some((saved, own)) = choices.unit.zip(mapping.title_unit).filter(|(saved, own)| saved != own) {
        let [saved, name] = [saved, own].map(|unit| format!("{unit:?}").to_uppercase());
        let text =
            format!("The saved mapping has the gas in {saved}, but the title says {name}: is it in {name}?");
        let answer = Choices { unit: Some(own), ..Choices::default() };
        doubts.push(Doubt::Withhold(Question::new(text).answer(format!("Yes, it is in {name}"), answer)));
    } else if let Some(at) = mapping.position(Role::Gas).filter(|_| choices.unit.is_some())
        && choices.usual_size.zip(survey.usual_size()).is_some_and(|(saved, own)| saved.abs_diff(own) >= FAR)
    {
        let header = quoted(&mapping.columns[at].name);
        let question = Question::new(format!(
            "The figures in column {header} are of quite another size from those that the mapping was saved \
             with: which unit are they in?"
        ));
        let question = question.answer("GJ", mapping.choose(at, Role::Gj));
        doubts.push(Doubt::Withhold(question.answer("MJ", mapping.choose(at, Role::Mj))));
    }
    doubts
}
