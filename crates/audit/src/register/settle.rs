//! Brings the register up to date with an audit, or with the distributor's answer to a dispute.

use std::collections::HashMap;

use gas_tariff_bills::sites::key_of_name;
use gas_tariff_model::value::{Date, Money, names};

use super::{Answer, InvoiceLine, Item, Register, State};

/// A line of the audited invoice that overcharges, or whose site is in the register.
#[derive(Debug, Clone, Default)]
pub(crate) struct Seen {
    pub network: String,
    pub site: String,
    pub meter: String,
    pub charge: String,
    /// Its right amount is what it would be if no other line were billed.
    pub line: InvoiceLine,
    pub is_rebill: bool,
    /// The invoice of the line that it replaces, if it names one.
    pub old_invoice: String,
    /// Whether only its GST is too high.
    pub is_over_in_gst: bool,
    pub agrees: bool,
    pub finding: Option<Finding>,
}

/// An overcharge, as an audit has it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Finding {
    pub right_ex_gst: Money,
    pub checked_against: String,
    pub code: &'static str,
    pub cause: String,
    pub invoiced: Option<Date>,
    pub dispute_by: Option<Date>,
    pub claim_by: Option<Date>,
}

/// What an audit did to the register. Each list is of ids.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    pub new: Vec<u32>,
    /// Every overcharge of this invoice, new or not.
    pub of_invoice: Vec<u32>,
    /// Those that have been disputed, though their lines now agree.
    pub doubted: Vec<u32>,
    pub withdrawn: usize,
    /// Those that are of a later re-bill of one of this invoice's lines, which is therefore not added.
    pub of_rebills: Vec<u32>,
    /// The lines that overcharge only in their GST, which the register does not hold.
    pub only_gst: usize,
    pub recovered_before: Money,
    /// Whether this invoice bills days again whose earlier charge has not been credited in full.
    pub bills_twice: bool,
}

/// How surely a later line is a credit or a re-bill of an overcharge. The surest is first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// It gives the id of one of its charges.
    Named,
    /// It has the same days, and is the very credit or re-bill that is due.
    Awaited,
    /// It is a credit of another amount, or a re-bill of some of the days.
    Partial,
    /// It re-bills a charge that was never cancelled.
    Uncancelled,
}

/// Where a line stands among an overcharge's.
enum Place {
    First,
    Later(usize),
    New,
}

/// Blank text may be anything.
fn may_be(one: &str, other: &str) -> bool {
    one.is_empty() || other.is_empty() || names::same(one, other)
}

impl InvoiceLine {
    /// What tells it from other lines of its site.
    fn is(&self, other: &Self) -> bool {
        (&self.invoice, &self.transaction, self.ex_gst) == (&other.invoice, &other.transaction, other.ex_gst)
            && (!self.transaction.is_empty() && !self.invoice.is_empty() || self.has_days_of(other))
    }

    /// Takes a newer check of the same line, if it had as many records. It says whether it changed.
    fn check_again(&mut self, newer: &Self) -> bool {
        let before = self.clone();
        if newer.right_ex_gst.is_some() && newer.is_checked_as_well_as(self) {
            self.right_ex_gst = newer.right_ex_gst;
            self.checked_against.clone_from(&newer.checked_against);
        }
        *self != before
    }

    fn is_named(&self, invoice: &str, transaction: &str) -> bool {
        !transaction.is_empty()
            && names::same(&self.transaction, transaction)
            && may_be(&self.invoice, invoice)
    }
}

impl Item {
    fn is_about(&self, seen: &Seen) -> bool {
        may_be(&self.meter, &seen.meter) && names::same(&self.charge, &seen.charge)
    }

    /// Where it has this line already. Any copy will do if `copy` is not given.
    fn position_of(&self, seen: &Seen, copy: Option<u32>) -> Option<usize> {
        let is_same = |line: &InvoiceLine| line.is(&seen.line) && copy.is_none_or(|copy| copy == line.copy);
        self.lines.iter().position(is_same).filter(|_| self.is_about(seen))
    }

    fn charge_named_by(&self, seen: &Seen) -> Option<&InvoiceLine> {
        let is_named = |line: &&InvoiceLine| line.is_named(&seen.old_invoice, &seen.line.replaces);
        self.lines.iter().filter(|line| line.ex_gst > Money::ZERO).find(is_named)
    }

    /// Whether a line is on a later invoice than the overcharge, and was not audited with it.
    fn is_before(&self, line: &InvoiceLine) -> bool {
        let first = self.first();
        first.audit != line.audit
            && (line.invoice.is_empty() || first.invoice != line.invoice)
            && first.date.zip(line.date).is_none_or(|(own, other)| own <= other)
    }

    fn claim_on(&self, seen: &Seen) -> Option<Claim> {
        let (line, last) = (&seen.line, self.last_charge());
        let is_credit = line.ex_gst < Money::ZERO;
        if !self.is_before(line) || is_credit && self.net() <= Money::ZERO {
            return None;
        }
        if self.charge_named_by(seen).is_some() {
            return Some(Claim::Named);
        }
        let has_its_days = self.is_about(seen) && line.period.is_some() && line.has_days_of(last);
        if is_credit {
            // Of a line and its duplicate, either may be the one that is cancelled.
            let is_for_duplicate = self.first_right() == Money::ZERO && line.ex_gst == -last.ex_gst;
            let rank = if line.ex_gst == -last.ex_gst { Claim::Awaited } else { Claim::Partial };
            return (has_its_days && (seen.line.replaces.is_empty() || is_for_duplicate)).then_some(rank);
        }
        let shared_days = line.period.zip(last.period).and_then(|(one, other)| one.overlap(other));
        let overlaps = self.is_about(seen) && shared_days.is_some_and(|days| days.days() > 1);
        match (self.awaits_rebill(), seen.is_rebill) {
            (true, _) if has_its_days => Some(Claim::Awaited),
            (true, _) if overlaps => Some(Claim::Partial),
            (false, true) if has_its_days && seen.line.replaces.is_empty() => Some(Claim::Uncancelled),
            _ => None,
        }
    }

    /// For a credit that names this overcharge's line, what that line charged.
    pub(crate) fn charge_credited_by(&self, seen: &Seen) -> Option<Money> {
        let is_its_own = self.position_of(seen, None).is_some() || self.claim_on(seen).is_some();
        is_its_own.then(|| self.charge_named_by(seen).unwrap_or(self.last_charge()).ex_gst)
    }

    /// Whether this line's dispute is over.
    pub(crate) fn has_closed(&self, seen: &Seen) -> bool {
        let is_cancelled =
            |at: usize| self.lines[at + 1..].iter().any(|line| line.ex_gst == -seen.line.ex_gst);
        self.position_of(seen, None).is_some_and(|at| !self.state.is_open() || is_cancelled(at))
            || self.is_rebill_of(seen)
    }

    /// Whether it began as the re-bill of this line, in a month that was audited out of turn.
    fn is_rebill_of(&self, seen: &Seen) -> bool {
        let first = self.first();
        self.is_about(seen) && seen.line.is_named("", &first.replaces) && !first.is(&seen.line)
    }

    /// Adds a credit or a re-bill. One that overcharges afresh opens it again.
    fn add(&mut self, seen: &Seen, today: Date) {
        self.lines.push(seen.line.clone());
        if let Some(finding) = seen.finding.as_ref().filter(|_| seen.line.ex_gst > Money::ZERO) {
            (self.code, self.cause) = (finding.code.into(), finding.cause.clone());
            if !self.state.is_open() {
                self.move_to(State::Found, today);
            }
        }
    }

    fn new(id: u32, seen: Seen, finding: Finding, today: Date) -> Self {
        let Seen { network, site, meter, charge, line, .. } = seen;
        let Finding { right_ex_gst, checked_against, code, cause, invoiced, dispute_by, claim_by } = finding;
        Self {
            id,
            network,
            site,
            meter,
            charge,
            code: code.into(),
            cause,
            found: today,
            invoiced,
            dispute_by,
            claim_by,
            state: State::Found,
            since: today,
            comment: String::new(),
            answer: None,
            lines: vec![InvoiceLine { right_ex_gst: Some(right_ex_gst), checked_against, ..line }],
        }
    }

    /// Takes a second look at its first line. It gives false if that no longer overcharges.
    fn review(&mut self, seen: &Seen) -> bool {
        let Some(finding) = &seen.finding else {
            return !(seen.agrees && seen.line.is_checked_as_well_as(self.first()));
        };
        if finding.invoiced.is_some() {
            (self.invoiced, self.claim_by) = (finding.invoiced, finding.claim_by);
            self.dispute_by = finding.dispute_by.or(self.dispute_by);
        }
        let is_untouched = self.state.is_open() && self.lines.len() == 1;
        if is_untouched && finding.checked_against.contains(&self.first().checked_against) {
            self.lines[0].right_ex_gst = Some(finding.right_ex_gst);
            self.lines[0].checked_against.clone_from(&finding.checked_against);
            (self.code, self.cause) = (finding.code.into(), finding.cause.clone());
        }
        true
    }
}

/// Tells apart the lines that are alike in all else. A line that is right is left out if it has a twin that
/// is not, because only the overcharges of an invoice are sure to be here.
fn number_copies(mut seen: Vec<Seen>) -> Vec<Seen> {
    seen.sort_by_key(|one| one.finding.is_none());
    let mut counts = HashMap::new();
    seen.retain_mut(|one| {
        let InvoiceLine { invoice, transaction, period, ex_gst, .. } = &one.line;
        let names = [&one.site, &one.meter, &one.charge, invoice, transaction].map(String::clone);
        let key = (names, period.map(|days| (days.from, days.to)), ex_gst.cents());
        let (copies, has_finding) = counts.entry(key).or_insert((0, one.finding.is_some()));
        one.line.copy = *copies;
        *copies += 1;
        one.finding.is_some() || !*has_finding
    });
    // A re-bill is known by the credit that has made room for it.
    seen.sort_by_key(|one| one.line.ex_gst >= Money::ZERO);
    seen
}

impl Register {
    /// Takes in an audit's lines. The same lines again change nothing.
    pub(crate) fn take(&mut self, seen: Vec<Seen>, today: Date) -> Changes {
        let mut changes = Changes { recovered_before: self.totals().recovered_ex_gst, ..Changes::default() };
        let mut by_site: HashMap<u64, Vec<usize>> = HashMap::new();
        for (at, item) in self.items.iter().enumerate() {
            by_site.entry(key_of_name(&item.site)).or_default().push(at);
        }
        let mut next_id = self.items.iter().map(|item| item.id).max().unwrap_or(0) + 1;
        let (mut touched, mut withdrawn, mut rebilled) = (Vec::new(), Vec::new(), Vec::new());
        changes.only_gst = seen.iter().filter(|seen| seen.is_over_in_gst).count();
        let of_site = |seen: &Seen| by_site.get(&key_of_name(&seen.site)).map_or(&[][..], Vec::as_slice);
        // One audit may hold a re-bill and its cancellation, so a line can make a place for another.
        let (mut unplaced, mut before) = (number_copies(seen), usize::MAX);
        while unplaced.len() < before {
            before = unplaced.len();
            unplaced.retain(|seen| {
                let Some((at, place)) = self.place_for(seen, of_site(seen)) else { return true };
                let is_rebill = !matches!(place, Place::First) && seen.line.ex_gst > Money::ZERO;
                rebilled.extend(is_rebill.then_some(at));
                let item = &mut self.items[at];
                match place {
                    Place::First => match (item.review(seen), item.state) {
                        (false, State::Found) if item.lines.len() == 1 => withdrawn.push(item.id),
                        (false, State::Disputed) => changes.doubted.push(item.id),
                        _ => {}
                    },
                    Place::Later(line) => {
                        touched.extend(item.lines[line].check_again(&seen.line).then_some(at))
                    }
                    Place::New => {
                        item.add(seen, today);
                        touched.push(at);
                    }
                }
                changes.of_invoice.extend(seen.finding.is_some().then_some(item.id));
                false
            });
        }
        // A credit that is too small is its charge's affair.
        for mut seen in unplaced.into_iter().filter(|seen| seen.line.ex_gst > Money::ZERO) {
            let Some(finding) = seen.finding.take() else { continue };
            if let Some(later) =
                of_site(&seen).iter().map(|&at| &self.items[at]).find(|item| item.is_rebill_of(&seen))
            {
                changes.of_rebills.push(later.id);
                continue;
            }
            self.items.push(Item::new(next_id, seen, finding, today));
            changes.new.push(next_id);
            changes.of_invoice.push(next_id);
            next_id += 1;
        }
        for at in touched {
            let item = &mut self.items[at];
            if !item.awaits_rebill() && item.outstanding() == Money::ZERO {
                item.move_to(State::Recovered, today);
            }
        }
        changes.bills_twice = rebilled.iter().any(|&at| self.items[at].uncredited().is_some());
        withdrawn.sort_unstable();
        self.items.retain(|item| withdrawn.binary_search(&item.id).is_err());
        Changes { withdrawn: withdrawn.len(), ..changes }
    }

    /// Which of some overcharges a line belongs to, and where.
    fn place_for(&self, seen: &Seen, among: &[usize]) -> Option<(usize, Place)> {
        let held = |&at: &usize| match self.items[at].position_of(seen, Some(seen.line.copy))? {
            0 => Some((at, Place::First)),
            line => Some((at, Place::Later(line))),
        };
        let claim = |&at: &usize| {
            let item = Some(&self.items[at]).filter(|item| item.state != State::Recovered)?;
            Some((item.claim_on(seen)?, at))
        };
        among
            .iter()
            .find_map(held)
            .or_else(|| among.iter().filter_map(claim).min().map(|(_, at)| (at, Place::New)))
    }

    /// Takes the answer to the dispute of a line, and gives its overcharge if there is one. An answer that
    /// leaves the line as it was billed rejects it. Any other leaves it open until the money comes.
    pub(crate) fn answer(
        &mut self,
        [site, invoice, transaction]: [&str; 3],
        answer: Answer,
        today: Date,
    ) -> Option<&Item> {
        let is_named = |line: &InvoiceLine| line.ex_gst > Money::ZERO && line.is_named(invoice, transaction);
        let item =
            self.items.iter_mut().find(|item| item.lines.iter().any(is_named) && may_be(&item.site, site))?;
        let is_stale = item.answer.as_ref().is_some_and(|known| *known == answer || answer.date < known.date);
        if !is_stale {
            let is_refused = answer.agreed_ex_gst >= item.last_charge().ex_gst;
            if item.state.is_open() || item.state == State::Rejected {
                let is_current = is_named(item.last_charge());
                item.move_to(if is_refused && is_current { State::Rejected } else { State::Disputed }, today);
            }
            item.answer = Some(answer);
        }
        Some(item)
    }
}
