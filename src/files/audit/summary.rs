//! What an audit came to.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use super::cause::Kind;
use super::deadlines::{self, Stakes};
use super::evidence::CheckedAgainst;
use super::judge::Verdict;
use super::ledger::History;
use super::set_aside::SetAside;
use super::{Audit, InvoiceDates};
use crate::Catalogue;
use crate::billing::Amounts;
use crate::document::{Cell, Chart, Document, Headline, Section};
use crate::files::columns::{Layout, Role};
use crate::files::output::RowStatus;
use crate::value::Money;
use crate::value::text::{capitalised, count, grouped, listed, quoted};

/// A number of rows and their sum.
#[derive(Debug, Clone, Copy, Default)]
struct Sum {
    rows: u64,
    amounts: Amounts,
}

impl AddAssign for Sum {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.amounts += other.amounts;
    }
}

/// A set of rows that the summary reports on. The sum of a status is what its rows bill, and that of
/// any other set is their difference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// By the number of a [`RowStatus`], which has no order of its own.
    Status(u8),
    Overcharged,
    Undercharged,
    Cause(Kind),
    OverchargedBy(Kind),
    Against(CheckedAgainst),
    /// The rows that rest on proposed or estimated rates.
    Provisional,
    ProvisionalDiffering,
    /// The rows that rest on the rates of other days.
    Borrowed,
    LacksRates,
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    sums: BTreeMap<Group, Sum>,
    /// The network of the first row that was priced.
    network: Option<String>,
}

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        let mut add = |group, amounts: Option<Amounts>| {
            *self.sums.entry(group).or_default() +=
                Sum { rows: 1, amounts: amounts.unwrap_or(Amounts::ZERO) };
        };
        add(Group::Status(verdict.status() as u8), verdict.billed);
        let difference = verdict.difference();
        if let Some(cause) = &verdict.cause {
            let is_under = difference.is_some_and(|by| by.inc_gst < Money::ZERO);
            add(if is_under { Group::Undercharged } else { Group::Overcharged }, difference);
            add(Group::Cause(cause.kind), difference);
            if !is_under {
                add(Group::OverchargedBy(cause.kind), difference);
            }
            if verdict.provisional {
                add(Group::ProvisionalDiffering, difference);
            }
        }
        for (is_in, group) in [
            (verdict.provisional, Group::Provisional),
            (verdict.is_borrowed, Group::Borrowed),
            (verdict.lacks_rates, Group::LacksRates),
        ] {
            if is_in {
                add(group, difference);
            }
        }
        if let Some(against) = verdict.against {
            add(Group::Against(against), difference);
        }
        if self.network.is_none() {
            self.network.clone_from(&verdict.network);
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (group, sum) in other.sums {
            *self.sums.entry(group).or_default() += sum;
        }
        self.network = self.network.take().or(other.network);
    }

    fn of(&self, group: Group) -> Sum {
        self.sums.get(&group).copied().unwrap_or(Sum { rows: 0, amounts: Amounts::ZERO })
    }
}

/// What an audit came to.
#[derive(Debug)]
pub struct Audited {
    pub(super) tally: Tally,
    /// What the check did and did not cover.
    scope: Section,
    /// The header of a billed amount that may or may not include GST.
    unstated_basis: Option<String>,
    /// What could not be used of the site list and the reads.
    set_aside: Vec<String>,
    default_network: String,
    history: History,
}

impl Audited {
    pub(super) fn new(audit: &Audit, layout: &Layout) -> Self {
        let states_gst = layout.has_any(&[Role::BilledGst, Role::BilledExGst, Role::BilledIncGst]);
        let unstated = if states_gst { None } else { layout.position(Role::Billed) };
        Self {
            tally: Tally::default(),
            scope: scope(audit, layout),
            unstated_basis: unstated.map(|at| layout.columns[at].name.clone()),
            set_aside: [&audit.evidence.bad_sites, &audit.evidence.bad_reads]
                .into_iter()
                .filter_map(SetAside::warning)
                .collect(),
            default_network: audit.defaults.network.clone(),
            history: audit.ledger.history(),
        }
    }

    fn rows(&self, status: RowStatus) -> u64 {
        self.tally.of(Group::Status(status as u8)).rows
    }

    /// Whether some rows were not checked because no schedule covers their dates.
    pub(in crate::files) fn lacks_rates(&self) -> bool {
        self.tally.sums.contains_key(&Group::LacksRates)
    }

    /// Whether every row agrees or nets off.
    pub fn is_clean(&self) -> bool {
        self.rows(RowStatus::Differs) + self.rows(RowStatus::NotChecked) == 0
    }

    /// The over- and undercharges, their causes, and the invoice's deadlines if `dates` has any.
    pub fn document(&self, catalogue: &Catalogue, dates: &InvoiceDates) -> Document {
        let mut causes: Vec<Vec<Cell>> = Vec::new();
        let mut bars = Vec::new();
        let mut against = Vec::new();
        for (group, &Sum { rows, amounts }) in &self.tally.sums {
            match group {
                Group::OverchargedBy(kind) => bars.push((kind.heading().to_owned(), amounts.inc_gst)),
                Group::Cause(kind) => {
                    causes.push(vec![
                        kind.heading().into(),
                        kind.code().into(),
                        rows.into(),
                        amounts.ex_gst.into(),
                    ]);
                }
                Group::Against(source) => {
                    against.push(format!("{} ({})", source.words(), count(rows, "row")))
                }
                _ => {}
            }
        }

        let mut billed = Amounts::default();
        let mut statuses: Vec<Vec<Cell>> = Vec::new();
        let mut billed_bars = Vec::new();
        for status in [
            RowStatus::Agrees,
            RowStatus::Differs,
            RowStatus::NotChecked,
            RowStatus::Netted,
            RowStatus::NotACharge,
        ] {
            if let Some(sum) = self.tally.sums.get(&Group::Status(status as u8)) {
                billed += sum.amounts;
                billed_bars.push((capitalised(status.word()), sum.amounts.inc_gst));
                statuses.push(vec![status.word().into(), sum.rows.into(), sum.amounts.ex_gst.into()]);
            }
        }
        let mut totals = self.totals(billed);
        totals.rows(&["Status", "Rows", "Billed ex GST"], statuses);
        totals.headline = Some(self.headline(billed));
        totals.chart = Some(if bars.is_empty() {
            Chart::bars("Billed, including GST", &billed_bars)
        } else {
            Chart::bars("Overcharges by cause, including GST", &bars)
        });
        let mut sections = vec![totals];
        if !causes.is_empty() {
            let mut section = Section::new("Causes");
            section.rows(&["Cause", "Code", "Rows", "Difference ex GST"], causes);
            section.note("The dispute file holds the overcharges. Undercharges are in the results only.");
            sections.push(section);
        }
        let mut scope = self.scope.clone();
        if !against.is_empty() {
            scope.fact("Checked against", listed(against, "and"));
        }
        sections.push(scope);

        let network = self.tally.network.as_ref().unwrap_or(&self.default_network);
        let overcharged = self.tally.of(Group::Overcharged).amounts.inc_gst;
        let stakes = Stakes { billed: billed.inc_gst, overcharged, history: self.history };
        sections.extend(deadlines::section(catalogue, network, dates, &stakes));
        Document::new(sections)
    }

    fn headline(&self, billed: Amounts) -> Headline {
        let [over, under] = [Group::Overcharged, Group::Undercharged].map(|group| self.tally.of(group));
        let (agreeing, unchecked) = (self.rows(RowStatus::Agrees), self.rows(RowStatus::NotChecked));
        let checked = agreeing + self.rows(RowStatus::Differs);
        let mut headline = if over.rows > 0 {
            let which = match checked {
                1 => "the row checked".into(),
                _ => format!("{} of the {} checked", grouped(over.rows), count(checked, "row")),
            };
            let sentence = format!("The invoice charges too much on {which}.");
            Headline::new(over.amounts.inc_gst.dollars(), "overcharged, including GST", sentence)
        } else if checked == 0 && unchecked > 0 {
            return Headline::new("Not checked", "", "No row of the invoice could be checked.");
        } else if self.is_clean() {
            let sentence = format!("The invoice's {} including GST adds up.", billed.inc_gst.dollars());
            Headline::new("No overcharge", "", sentence)
        } else {
            Headline::new("No overcharge found", "", "No row that was checked charges too much.")
        };
        if under.rows > 0 {
            let (amount, rows) = (under.amounts.inc_gst.abs().dollars(), count(under.rows, "row"));
            headline.sentence += &format!(" It charges {amount} too little on {rows}.");
        }
        if unchecked > 0 {
            headline.labels.push("Partly checked".into());
        }
        if self.tally.sums.contains_key(&Group::Provisional) {
            headline.labels.push("Estimated or proposed rates".into());
        }
        headline
    }

    fn totals(&self, billed: Amounts) -> Section {
        let mut section = Section { warnings: self.set_aside.clone(), ..Section::new("Audit") };
        if let Some(header) = &self.unstated_basis {
            section.warn(format!(
                "Column {} does not say whether it includes GST. \
                 It is taken to exclude it; if not, put 'inc GST' in its header, or choose that meaning.",
                quoted(header)
            ));
        }
        if self.rows(RowStatus::NotChecked) > 0 {
            let rows = count(self.rows(RowStatus::NotChecked), "row");
            section.warn(format!("{rows} could not be checked. Each has its reason beside it."));
        }
        if let Some(provisional) = self.tally.sums.get(&Group::Provisional) {
            section.warn(format!(
                "Proposed or estimated rates were used for {}, of which {} differ. \
                 Confirm the approved rates before you dispute them.",
                count(provisional.rows, "row"),
                grouped(self.tally.of(Group::ProvisionalDiffering).rows)
            ));
        }
        if let Some(borrowed) = self.tally.sums.get(&Group::Borrowed) {
            section.warn(format!(
                "Another year's rates were used for {}, so a difference may be only a change in price. \
                 Enter the rates of the invoice's dates before you dispute it.",
                count(borrowed.rows, "row")
            ));
        }
        let both = |ex: Money, inc: Money| format!("{} ex GST ({} inc GST)", ex.dollars(), inc.dollars());
        let mut net = Amounts::default();
        for (name, group) in [("Overcharged", Group::Overcharged), ("Undercharged", Group::Undercharged)] {
            let Sum { rows, amounts } = self.tally.of(group);
            let size = both(amounts.ex_gst.abs(), amounts.inc_gst.abs());
            section.fact(name, format!("{size} on {}", count(rows, "row")));
            net += amounts;
        }
        section.fact("Net difference", both(net.ex_gst, net.inc_gst));
        section.fact("Billed", both(billed.ex_gst, billed.inc_gst));
        section
    }
}

fn scope(audit: &Audit, layout: &Layout) -> Section {
    let mut scope = Section::new("What the rows were checked against");
    let earlier = audit.ledger.earlier_files();
    if !audit.evidence.has_sites {
        scope.note("Without a site list, each row's tariff, zone, MDQ and MHQ are taken on trust.");
    }
    if !audit.evidence.has_reads {
        scope.note("Without your own meter reads, each row's gas is taken on trust.");
    }
    if earlier == 0 {
        scope.note("Without earlier invoices, only repeats within this invoice are found.");
    }
    if !layout.has_any(&[Role::Mirn, Role::Site]) {
        scope.note("The invoice has no MIRN or site column, so overlapping periods cannot be found.");
    }
    if earlier > 0 {
        let invoices = count(earlier, "earlier invoice");
        scope.note(format!("Repeats and cancellations are also checked against {invoices}."));
    }
    match audit.tolerance {
        Some(tolerance) => scope.note(format!("A row agrees if it is within {}.", tolerance.dollars())),
        None => {
            scope
                .note("A row agrees if rounding each of its charges to the cent can explain the difference.");
        }
    }
    scope
}
