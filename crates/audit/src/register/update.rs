//! Restates the register's overcharges from the balances that an audit has worked out.

use std::collections::{HashMap, HashSet};

use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::value::text::{count, listed};
use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::Section;

use super::{InvoiceLine, Item, MOST_NAMED, Register, State};
use crate::account::{Entry, Source, in_one_account};
use crate::history::{History, Spot};
use crate::line::Line;
use crate::{Deadlines, InvoiceDates};

/// An overcharge lists no more than this of the other lines for its days.
const MOST_LINES: usize = 12;

pub(crate) struct Update<'a> {
    register: &'a mut Register,
    catalogue: &'a Catalogue,
    dates: InvoiceDates,
    today: Date,
    /// The positions of each site's overcharges.
    by_site: HashMap<u64, Vec<usize>>,
    /// Where the line of each new overcharge is, which gives the order of their numbers.
    added: Vec<(Spot, usize)>,
    recovered_before: Money,
    /// What has been added to the open amount, on how many overcharges, and how many of those were not open.
    new: (Money, usize, usize),
    /// The positions of those that are in the dispute file.
    disputed: Vec<usize>,
    /// The lines of those that were disputed and no longer stand.
    doubted: Vec<String>,
}

impl InvoiceLine {
    fn of(line: &Line<'_>) -> Self {
        let Line { invoice, id, date, days, amount, .. } = *line;
        Self { invoice: invoice.into(), transaction: id.into(), date, period: days, ex_gst: amount }
    }

    /// What tells it from the other lines of its site.
    fn key(&self) -> (u64, u64, Money, Option<Date>) {
        (key(&self.invoice), key(&self.transaction), self.ex_gst, self.period.map(|days| days.to))
    }
}

impl<'a> Update<'a> {
    pub fn new(
        register: &'a mut Register,
        catalogue: &'a Catalogue,
        dates: InvoiceDates,
        today: Date,
    ) -> Self {
        let mut by_site = HashMap::<_, Vec<_>>::new();
        register
            .items
            .iter()
            .enumerate()
            .for_each(|(at, item)| by_site.entry(key(&item.site)).or_default().push(at));
        let (recovered_before, (added, new, disputed, doubted)) =
            (register.totals().recovered_ex_gst, Default::default());
        Self { register, catalogue, dates, today, by_site, added, recovered_before, new, disputed, doubted }
    }

    /// Takes in a site's settled lines. It gives the position of each one's overcharge, by the line's order.
    pub fn restate(&mut self, site: &[Entry<'_>]) -> HashMap<usize, usize> {
        let line_key = |entry: &Entry<'_>| InvoiceLine::of(&entry.line).key();
        let (mut items, mut positions) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for &at in self.by_site.get(&key(&site[0].line.site)).into_iter().flatten().rev() {
            items.entry(self.register.items[at].line().key()).or_default().push(at);
        }
        // A credit may be for any of its site's accounts.
        let has_credit = site.iter().any(|entry| entry.line.reach().is_none());
        for account in site
            .chunk_by(in_one_account)
            .filter(|all| has_credit || all.iter().any(|entry| entry.is_given() || entry.is_copy()))
        {
            let found =
                account.iter().filter(|entry| entry.overcharge().is_some_and(|(_, over)| over > Money::ZERO));
            let found = Vec::from_iter(
                found.map(|entry| (entry, items.get_mut(&line_key(entry)).and_then(Vec::pop))),
            );
            // An overcharge whose own line is now right passes to another that is not.
            let mut spare =
                Vec::from_iter(account.iter().filter_map(|entry| items.remove(&line_key(entry))).flatten());
            let is_credited = account.iter().any(|entry| entry.line.is_credit() || entry.is_credited);
            let trail = if account.len() <= MOST_LINES { account } else { &[] };
            for (entry, own) in found {
                let at = own.or_else(|| spare.pop()).unwrap_or_else(|| self.add(entry));
                self.set(at, Some(entry), trail, is_credited);
                positions.insert(entry.order, at);
            }
            spare.into_iter().for_each(|at| self.set(at, None, trail, is_credited));
        }
        positions
    }

    fn add(&mut self, Entry { line, spot, .. }: &Entry<'_>) -> usize {
        self.added.push((*spot, self.register.items.len()));
        self.register.items.push(Item {
            network: line.network.into(),
            site: line.site.to_string(),
            meter: line.meter.to_string(),
            charge: format!("{}{}", line.service, if line.service.is_empty() { line.name } else { "" }),
            found: self.today,
            since: self.today,
            lines: vec![InvoiceLine::of(line)],
            ..Item::default()
        });
        self.register.items.len() - 1
    }

    /// Sets an overcharge to one line's share, or to nothing.
    fn set(&mut self, at: usize, entry: Option<&Entry<'_>>, account: &[Entry<'_>], is_credited: bool) {
        let (item, today) = (&mut self.register.items[at], self.today);
        let (before, was_open, against) = (item.balance_ex_gst, item.state.is_open(), item.against);
        let mut later = Vec::from_iter(
            account.iter().filter(|one| one.line.is_credit() || one.line.invoice != item.lines[0].invoice),
        );
        let first = account.iter().find(|one| InvoiceLine::of(&one.line).key() == item.lines[0].key());
        later.retain(|one| !one.is_copy() && first.is_none_or(|first| one.order > first.order));
        later.sort_by_key(|one| one.order);
        let mut known: HashSet<_> = item.lines.iter().map(InvoiceLine::key).collect();
        item.lines.extend(
            later
                .into_iter()
                .chain(entry)
                .map(|one| InvoiceLine::of(&one.line))
                .filter(|line| known.insert(line.key())),
        );
        item.balance_ex_gst = entry.map_or(Money::ZERO, |entry| entry.share.over);
        // Without a credit, a lower balance is a better finding, and not money back.
        item.overcharge_ex_gst =
            item.balance_ex_gst.max(if is_credited { item.overcharge_ex_gst } else { Money::ZERO });

        let Some(Entry { line, share, source, .. }) = entry else {
            match item.state {
                _ if is_credited => item.move_to(State::Recovered, today),
                State::Disputed if before > Money::ZERO => self.doubted.push(item.line_name()),
                _ => {}
            }
            return;
        };
        let own = InvoiceLine::of(line).key();
        item.against = item.lines.iter().position(|line| line.key() == own).unwrap_or(against);
        if let Some(cause) = &share.cause {
            (item.code, item.cause) = (cause.kind.code().into(), cause.text.clone());
        }
        let (old, new) = (item.lines[against].key(), item.line().key());
        let is_another_line = item.against != against && (new.1 == 0 || (old.0, old.1) != (new.0, new.1));
        if is_another_line || item.balance_ex_gst > before && !was_open {
            item.move_to(State::Found, today);
        }
        let added = item.balance_ex_gst - if was_open { before } else { Money::ZERO };
        if item.state.is_open() && added > Money::ZERO {
            self.new =
                (self.new.0 + added, self.new.1 + 1, self.new.2 + usize::from(added == item.balance_ex_gst));
        }
        let dates =
            Some(&self.dates).filter(|dates| dates.invoiced.is_some() && matches!(source, Source::Own(..)));
        if dates.is_some() || item.against != against || item.claim_by.is_none() {
            // A line is made no later than its invoice, so a deadline from its date is never too late.
            let (invoiced, received) = dates.map_or((None, None), |dates| (dates.invoiced, dates.received));
            let deadlines = invoiced
                .or(line.date)
                .and_then(|day| Deadlines::on(self.catalogue, line.network, day, received));
            let earlier = item.dispute_by.filter(|_| item.against == against);
            (item.invoiced, item.claim_by) = (
                invoiced.or(item.invoiced.filter(|_| item.against == against)),
                deadlines.map(|all| all.claim),
            );
            item.dispute_by = deadlines.and_then(|all| all.dispute).or(earlier);
        }
    }

    /// Whether the overcharge at a position is open. If so, it is noted as being in the dispute file.
    pub fn dispute(&mut self, at: usize) -> bool {
        let item = &self.register.items[at];
        self.disputed.extend(item.state.is_open().then_some(at));
        item.state.is_open()
    }

    /// Gives the register its lines. It returns what has changed, and the overcharges in the dispute file.
    pub fn finish(self, history: History) -> (Section, Vec<u32>) {
        let Self { register, today, new, mut added, .. } = self;
        let last = register.items.iter().map(|item| item.id).max().unwrap_or(0);
        added.sort_unstable();
        (last + 1..).zip(&added).for_each(|(id, &(_, at))| register.items[at].id = id);
        let disputed = self.disputed.iter().map(|&at| register.items[at].id).collect();
        register.items.sort_by_key(|item| item.id);
        let before = register.items.len();
        register.items.retain(|item| item.state != State::Found || item.overcharge_ex_gst > Money::ZERO);
        register.history = history;

        let (mut section, totals) = (Section::default(), register.totals());
        let sum = |amount: Money, all: usize| {
            format!("{} ex GST on {}", amount.dollars(), count(all, "overcharge"))
        };
        section.fact("New", sum(new.0, new.1));
        section.fact("Still open from before", sum(totals.open_ex_gst - new.0, totals.open - new.2));
        let now = (totals.recovered_ex_gst - self.recovered_before).max(Money::ZERO);
        let (now, all) = (now.dollars(), totals.recovered_ex_gst.dollars());
        section.fact("Recovered", format!("{now} ex GST with this invoice, and {all} in all"));
        let withdrawn = (before > register.items.len()).then(|| {
            let all = count(before - register.items.len(), "overcharge");
            format!("Taken out of the register, because they are no longer proved: {all}.")
        });
        let doubted = (!self.doubted.is_empty()).then(|| {
            let ids = listed(self.doubted.iter().take(MOST_NAMED), "and");
            format!("Withdraw the disputes of these lines, which are no longer proved: {ids}.")
        });
        let warnings = [register.deadline_warning(today), withdrawn, doubted];
        section.warnings = WarningKind::ActionNeeded.each(&Vec::from_iter(warnings.into_iter().flatten()));
        (section, disputed)
    }
}
