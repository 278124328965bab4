//! Takes the distributor's answers to disputes into the register.

use std::collections::HashMap;

use gas_tariff_bills::sites::{key_of_words as key, site_name};
use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::Section;
use gas_tariff_table::{Role, Run, Table};

use super::{Answer, Item, MOST_NAMED, Register, State};
use crate::billed::money_at;
use crate::error::AuditError;

impl Item {
    /// An answer that leaves the line as it was billed rejects it. Any other leaves it open.
    fn take(&mut self, answer: Answer, line: usize, today: Date) {
        if self.answer.as_ref().is_some_and(|known| *known == answer || answer.date < known.date) {
            return;
        } else if self.state.is_open() || self.state == State::Rejected {
            let is_refused = line == self.against && answer.agreed_ex_gst >= self.line().ex_gst;
            self.move_to(if is_refused { State::Rejected } else { State::Disputed }, today);
        }
        self.answer = Some(answer);
    }
}

/// Takes in the answers, and says what they were.
///
/// # Errors
///
/// If the table is of another kind, or has a row that cannot be read. The register is then as it was.
pub fn read_answers(
    table: &mut Table<'_>,
    register: &mut Register,
    today: Date,
    run: &Run<'_>,
) -> Result<Section, Error> {
    let mapping = table.mapping();
    let agreed = mapping.position(Role::Agreed).filter(|_| mapping.has_any(&[Role::Transaction]));
    let (agreed, mut answers, mut unknown) = (agreed.ok_or(AuditError::NotAnAnswer)?, Vec::new(), Vec::new());
    // Either file may lack the site or the invoice's number, so a line is listed with and without each.
    let keys = |site: &str, invoice: &str, id: &str| {
        [(site, invoice), (site, ""), ("", invoice), ("", "")]
            .map(|(site, invoice)| [site, invoice, id].map(key))
    };
    let mut lines = HashMap::new();
    for (at, item) in register.items.iter().enumerate() {
        for (index, line) in item.lines.iter().enumerate().filter(|(_, line)| !line.transaction.is_empty()) {
            for key in keys(&item.site, &line.invoice, &line.transaction) {
                let known = lines.entry(key).or_insert((at, index));
                *known = if index == item.against { (at, index) } else { *known };
            }
        }
    }
    table.for_each_row(run, |row| {
        let answer = || {
            row.check()?;
            let agreed_ex_gst = money_at(row, agreed)?.ok_or(AuditError::NothingAgreed)?;
            let comment = row.text(Role::DisputeComment).into();
            Ok(Answer { date: row.date(Role::Resolved)?, agreed_ex_gst, comment })
        };
        let (site, invoice, id) = (site_name(row), row.text(Role::Invoice), row.text(Role::Transaction));
        let may_be = |one: &str, other: &str| one.is_empty() || other.is_empty() || key(one) == key(other);
        let is_its_own = |&&(at, line): &&(usize, usize)| {
            may_be(&register.items[at].site, site) && may_be(&register.items[at].lines[line].invoice, invoice)
        };
        let answer = answer().map_err(|error| row.locate(error))?;
        match keys(site, invoice, id).iter().filter_map(|key| lines.get(key)).find(is_its_own) {
            Some(&place) => answers.push((place, answer)),
            None => unknown.push(format!("{site} {invoice} {id}")),
        }
        Ok(())
    })?;
    let (mut section, all, mut rejected) =
        (Section::new("The distributor's answers"), answers.len() as u32, 0);
    for ((at, line), answer) in answers {
        register.items[at].take(answer, line, today);
        rejected += u32::from(register.items[at].state == State::Rejected);
    }
    section.fact("Accepted, in whole or in part", all - rejected);
    section.fact("Rejected", rejected);
    if !unknown.is_empty() {
        let (all, names) = (count(unknown.len(), "line"), listed(unknown.iter().take(MOST_NAMED), "and"));
        let text = format!("The register has no overcharge for {all}: {names}. Check each MIRN and id.");
        section.warn(WarningKind::Incomplete, text);
    }
    section.note("An accepted dispute stays open until an audit finds its credit.");
    Ok(section)
}
