//! Opens a register of format 1. That had no balances, and remembered only the lines of its overcharges.

use std::collections::HashMap;

use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_table::{Component, Mark};
use serde::Deserialize;

use super::file::damaged;
use super::{InvoiceLine, Item, Register};
use crate::account::ROUNDING;
use crate::cause::{Cause, CauseKind};
use crate::evidence::CheckedAgainst::{self, OtherRows, OwnFigures, Reads, SiteList, SiteListAndReads};
use crate::history::Block;
use crate::line::{Line, LineCheck};

#[derive(Deserialize)]
struct File {
    overcharges: Vec<OldItem>,
}

#[derive(Deserialize)]
struct OldItem {
    lines: Vec<OldLine>,
}

#[derive(Deserialize)]
struct OldLine {
    #[serde(flatten)]
    line: InvoiceLine,
    right_ex_gst: Option<Money>,
    checked_against: String,
    /// A digest of its invoice.
    audit: String,
    #[serde(default)]
    replaces: String,
}

impl OldLine {
    fn against(&self) -> CheckedAgainst {
        let all = [OtherRows, Reads, SiteList, SiteListAndReads];
        all.into_iter().find(|one| one.words() == self.checked_against).unwrap_or(OwnFigures)
    }

    fn over(&self) -> Option<Money> {
        Some(self.line.ex_gst - self.right_ex_gst?)
    }

    fn remembered<'a>(&'a self, item: &'a Item, file: u32) -> Line<'a> {
        let InvoiceLine { invoice, transaction, date, period, ex_gst } = &self.line;
        let part = Some(Component::named(&item.charge)).filter(|part| *part != Component::Other);
        let cause = Cause::new(CauseKind::with_code(&item.code), &item.cause);
        Line {
            file,
            network: &item.network,
            site: (&item.site).into(),
            meter: (&item.meter).into(),
            service: if part.is_some() { "" } else { &item.charge }.into(),
            part: part.unwrap_or_default(),
            mark: if self.replaces.is_empty() || *ex_gst < Money::ZERO { Mark::New } else { Mark::Rebill },
            days: *period,
            is_exact: true,
            has_mirn: gas_tariff_model::value::check_digit(&item.site).is_some(),
            date: *date,
            old_id: &self.replaces,
            invoice,
            id: transaction,
            amount: *ex_gst,
            check: LineCheck {
                over: self.over(),
                is_proved: self.over().is_some(),
                against: self.against(),
                cause: Some(cause).filter(|_| self.over() > Some(Money::ZERO)),
                ..LineCheck::default()
            },
            ..Line::default()
        }
    }
}

/// The position of the charge that stands or stood last, and what format 1 gave as outstanding.
fn balance(lines: &[OldLine]) -> Option<(usize, Money)> {
    let (first, amount) = (lines.first()?, |at: usize| lines[at].line.ex_gst);
    let (found, first_over) = (first.right_ex_gst?, first.over().filter(|&over| over > Money::ZERO)?);
    let mut standing = Vec::from_iter((0..lines.len()).filter(|&at| amount(at) > Money::ZERO));
    let last_charge = *standing.last()?;
    for credit in lines {
        standing.iter().position(|&at| amount(at) == -credit.line.ex_gst).map(|at| standing.remove(at));
    }
    let last = standing.last().copied().unwrap_or(last_charge);
    // A re-bill may be in parts, each for some of the days.
    let is_apart = |&&at: &&usize| at != 0 && lines[at].line.period != lines[last].line.period;
    let parts = Vec::from_iter(standing.iter().filter(is_apart).chain([&last]).map(|&at| &lines[at]));
    let charged: Money = parts.iter().map(|part| part.line.ex_gst).sum();
    let as_found = if parts.len() == 1 && parts[0].line.period != first.line.period {
        charged - first_over
    } else {
        found
    };
    let right = match parts.iter().map(|part| part.right_ex_gst).sum::<Option<Money>>() {
        _ if found <= Money::ZERO || (charged, parts[0].line.period) == (amount(0), first.line.period) => {
            found
        }
        Some(own) if parts.iter().all(|part| part.against().includes(first.against())) => own,
        own => own.map_or(as_found, |own| own.min(as_found)),
    };
    let net: Money = lines.iter().map(|line| line.line.ex_gst).sum();
    let over = if net == Money::ZERO && found > Money::ZERO { charged } else { net } - right;
    Some((last, if over > ROUNDING || lines.len() == 1 { over } else { Money::ZERO }))
}

/// Gives each overcharge its amounts, and remembers its lines.
pub(super) fn migrate(json: &[u8], Register { items, history }: &mut Register) -> Result<(), Error> {
    let (old, mut files) =
        (serde_json::from_slice::<File>(json).map_err(damaged)?.overcharges, HashMap::new());
    for (item, OldItem { lines }) in items.iter_mut().zip(&old) {
        // An overcharge that makes no sense is left against no line, for which the file is refused.
        (item.against, item.balance_ex_gst) = balance(lines).unwrap_or((lines.len(), Money::ZERO));
        item.overcharge_ex_gst = lines.iter().filter_map(OldLine::over).fold(item.balance_ex_gst, Money::max);
    }
    let mut lines = Vec::new();
    for (item, line) in
        items.iter().zip(&old).flat_map(|(item, old)| old.lines.iter().map(move |line| (item, line)))
    {
        let next = files.len();
        let file = *files.entry(&line.audit).or_insert(next);
        history.files.resize(files.len(), 0);
        history.files[file] += 1;
        lines.push(line.remembered(item, file as u32));
    }
    history.blocks = lines.chunks(1000).filter_map(Block::of).collect();
    Ok(())
}
