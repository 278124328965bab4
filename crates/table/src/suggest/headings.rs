//! Makes one heading for each column from a header of one row or two.

use gas_tariff_model::subject::CellKind;

use super::header::is_figure;
use super::synonyms::{guess, is_in};
use crate::cell::StatedUnit;
use crate::{Purpose, Role};

pub(super) struct Heading {
    /// What the output calls the column.
    pub name: String,
    /// The words that say what it means.
    pub meant: String,
}

impl Heading {
    pub fn plain(name: &str) -> Self {
        Self { name: name.into(), meant: name.into() }
    }
}

fn is_unit(cell: &str) -> bool {
    cell.len() > 1 && StatedUnit::read(cell) != StatedUnit::Unknown
}

/// One column of two rows. A heading that spans several columns is written only above the first.
struct Stack<'a> {
    upper: &'a str,
    group: &'a str,
    lower: &'a str,
}

fn stacks<'a>(upper: &'a [String], lower: &'a [String]) -> impl Iterator<Item = Stack<'a>> {
    let mut group = "";
    (0..upper.len().max(lower.len())).map(move |at| {
        let [upper, lower] = [upper, lower].map(|row| row.get(at).map_or("", String::as_str));
        if !upper.is_empty() {
            group = upper;
        }
        Stack { upper, group, lower: if lower == upper { "" } else { lower } }
    })
}

impl Stack<'_> {
    /// The two together, in whichever order is understood: "Usage GJ", or "Previous" under "Readings".
    fn understood(&self, purpose: Purpose) -> Option<(String, Role)> {
        let Self { group, lower, .. } = *self;
        let orders = [format!("{group} {lower}"), format!("{lower} {}", group.trim_end_matches('s'))];
        let mut orders = orders.into_iter().filter(|_| !group.is_empty() && !lower.is_empty());
        orders.find_map(|both| guess(&both, purpose).map(|guess| (both, guess.role)))
    }
}

/// The headings of two rows, if they are both part of the header. The first may be a title, and the second
/// data.
pub(super) fn of_two_rows(header: &[String], below: &[String], purpose: Purpose) -> Option<Vec<Heading>> {
    let role = |cell: &str| guess(cell, purpose).map(|guess| guess.role);
    let is_counted = |cell: &str| role(cell).is_some_and(|role| role.kind() != CellKind::Text);
    let is_title = header.iter().skip(1).all(String::is_empty);
    let has_figures = header.iter().any(|cell| is_figure(cell))
        || below
            .iter()
            .filter(|cell| !is_counted(cell))
            .any(|cell| cell.contains(|c: char| c.is_ascii_digit()) && !is_unit(cell));
    let qualifies = |stack: Stack<'_>| {
        let together = stack.understood(purpose).is_some_and(|(_, role)| role.kind() != CellKind::Text);
        together
            || (is_unit(stack.lower) && role(stack.upper) != Some(Role::Unit))
            || (is_counted(stack.lower) && is_counted(stack.group))
            || (is_counted(stack.upper) && is_in("rate", stack.lower))
    };
    let repeats_unit = header.iter().zip(below).any(|(upper, lower)| upper == lower && is_unit(lower));
    if is_title || has_figures || !(repeats_unit || stacks(header, below).any(qualifies)) {
        return None;
    }
    let heading = |stack: Stack<'_>| {
        let Stack { upper, lower, .. } = stack;
        let both = format!("{upper} {lower}").trim().to_owned();
        let is_quantity = role(upper).is_some_and(|role| role.kind() == CellKind::Number);
        match stack.understood(purpose) {
            Some((meant, same)) if role(upper) == Some(same) && !is_unit(lower) => {
                Heading { name: upper.into(), meant }
            }
            Some((meant, same)) if role(lower) == Some(same) && !is_unit(lower) => {
                Heading { name: lower.into(), meant }
            }
            Some((meant, _)) => Heading::plain(&meant),
            // What is not understood stays with its quantity, so that it is asked about.
            None if is_unit(lower) || is_unit(upper) || (is_quantity && role(lower).is_none()) => {
                Heading::plain(&both)
            }
            None if role(lower).is_some() || role(upper).is_none() && !lower.is_empty() => {
                Heading::plain(lower)
            }
            None => Heading::plain(upper),
        }
    };
    Some(stacks(header, below).map(heading).collect())
}
