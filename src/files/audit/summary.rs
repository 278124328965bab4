//! What an audit came to.

use std::collections::BTreeMap;

use super::cause::Kind;
use super::judge::{Status, Verdict};
use super::{Audit, Deadlines, InvoiceDates};
use crate::Catalogue;
use crate::billing::Amounts;
use crate::document::{Document, Section};
use crate::files::columns::{Layout, Role};
use crate::value::Money;
use crate::value::text::{count, grouped, listed};

/// A number of rows and their sum.
#[derive(Debug, Clone, Copy, Default)]
struct Sum(u64, Amounts);

impl Sum {
    fn add(&mut self, other: Self) {
        self.0 += other.0;
        self.1 += other.1;
    }
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    /// What is billed, by status.
    billed: [Sum; Status::ALL.len()],
    over: Sum,
    under: Sum,
    causes: BTreeMap<Kind, Sum>,
    against: BTreeMap<&'static str, u64>,
    /// The rows that differ and rest on proposed or estimated rates, and all rows that do.
    provisional: (u64, u64),
    network: Option<String>,
}

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        self.billed[verdict.status as usize].add(Sum(1, verdict.billed.unwrap_or_default()));
        if let Some((cause, difference)) =
            verdict.cause.as_ref().zip(verdict.difference).filter(|_| verdict.status == Status::Differs)
        {
            (if difference.inc_gst < Money::ZERO { &mut self.under } else { &mut self.over })
                .add(Sum(1, difference));
            self.causes.entry(cause.kind).or_default().add(Sum(1, difference));
            self.provisional.0 += u64::from(verdict.provisional);
        }
        self.provisional.1 += u64::from(verdict.provisional);
        if !verdict.against.is_empty() {
            *self.against.entry(verdict.against).or_default() += 1;
        }
        if self.network.is_none() {
            self.network.clone_from(&verdict.network);
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.billed.iter_mut().zip(other.billed).for_each(|(own, theirs)| own.add(theirs));
        self.over.add(other.over);
        self.under.add(other.under);
        other.causes.into_iter().for_each(|(kind, sum)| self.causes.entry(kind).or_default().add(sum));
        other
            .against
            .into_iter()
            .for_each(|(against, rows)| *self.against.entry(against).or_default() += rows);
        self.provisional =
            (self.provisional.0 + other.provisional.0, self.provisional.1 + other.provisional.1);
        self.network = self.network.take().or(other.network);
    }
}

/// What an audit came to.
#[derive(Debug)]
pub struct Audited {
    pub(super) tally: Tally,
    /// What the check did and did not cover.
    scope: Vec<String>,
    assumed_basis: Option<String>,
    default_network: String,
    /// Everything billed in all the files including GST, and the months that it is for.
    history: (Money, u32),
}

impl Audited {
    pub(super) fn new(audit: &Audit, layout: &Layout) -> Self {
        let (evidence, earlier) = (&audit.evidence, audit.ledger.earlier_files());
        let gaps = [
            (
                !evidence.has_sites,
                "Without a site list, each row's tariff, zone, MDQ and MHQ are taken on trust.",
            ),
            (!evidence.has_reads, "Without your own meter reads, each row's gas is taken on trust."),
            (earlier == 0, "Without earlier invoices, only repeats within this invoice are found."),
            (
                !layout.has_any(&[Role::Mirn, Role::Site]),
                "The invoice has no MIRN or site column, so overlapping periods cannot be found.",
            ),
        ];
        let mut scope: Vec<String> =
            gaps.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.into()).collect();
        scope.extend((earlier > 0).then(|| {
            format!(
                "Repeats and cancellations are also checked against {}.",
                count(earlier, "earlier invoice")
            )
        }));
        scope.push(match audit.tolerance {
            Some(tolerance) => format!("A row agrees if it is within {}.", tolerance.dollars()),
            None => {
                "A row agrees if rounding each of its charges to the cent can explain the difference.".into()
            }
        });
        let unstated = layout
            .position(Role::Billed)
            .filter(|_| !layout.has_any(&[Role::BilledGst, Role::BilledExGst, Role::BilledIncGst]));
        let assumed_basis = unstated.map(|at| {
            let name = crate::value::text::quoted(&layout.columns[at].name);
            format!("Column {name} does not say whether it includes GST. It is taken to exclude it; if not, mark it as billed_inc_gst.")
        });
        let history = (audit.ledger.billed, audit.ledger.months());
        Self {
            tally: Tally::default(),
            scope,
            assumed_basis,
            default_network: audit.defaults.network.clone(),
            history,
        }
    }

    fn rows(&self, status: Status) -> u64 {
        self.tally.billed[status as usize].0
    }

    /// Whether every row agrees or nets off.
    pub fn is_clean(&self) -> bool {
        self.rows(Status::Differs) + self.rows(Status::NotChecked) == 0
    }

    /// The over- and undercharges, their causes, and the invoice's deadlines if `dates` has any.
    pub fn document(&self, catalogue: &Catalogue, dates: &InvoiceDates) -> Document {
        let tally = &self.tally;
        let both = |amounts: Amounts| {
            format!("{} ex GST ({} inc GST)", amounts.ex_gst.dollars(), amounts.inc_gst.dollars())
        };
        let size = |Sum(rows, by): Sum| {
            format!(
                "{} on {}",
                both(Amounts { ex_gst: by.ex_gst.abs(), gst: by.gst.abs(), inc_gst: by.inc_gst.abs() }),
                count(rows, "row")
            )
        };
        let billed = tally.billed.iter().fold(Amounts::default(), |sum, status| sum + status.1);

        let mut head = Section::new("Audit");
        head.warnings.extend(self.assumed_basis.clone());
        if self.rows(Status::NotChecked) > 0 {
            head.warn(format!(
                "{} could not be checked. Each has its reason in the note column.",
                count(self.rows(Status::NotChecked), "row")
            ));
        }
        if tally.provisional.1 > 0 {
            let (differing, all) = (grouped(tally.provisional.0), count(tally.provisional.1, "row"));
            head.warn(format!("Proposed or estimated rates were used for {all}, of which {differing} differ. Confirm the approved rates before you dispute them."));
        }
        head.fact("Overcharged", size(tally.over));
        head.fact("Undercharged", size(tally.under));
        head.fact("Net difference", both(tally.over.1 + tally.under.1));
        head.fact("Billed", both(billed));
        let statuses = Status::ALL.into_iter().filter(|&status| self.rows(status) > 0);
        head.rows(
            &["Status", "Rows", "Billed ex GST"],
            statuses.map(|status| {
                vec![
                    status.word().into(),
                    grouped(self.rows(status)),
                    tally.billed[status as usize].1.ex_gst.dollars(),
                ]
            }),
        );

        let mut causes = Section::new("Causes");
        let rows = tally.causes.iter().map(|(kind, sum)| {
            vec![kind.heading().into(), kind.code().into(), grouped(sum.0), sum.1.ex_gst.dollars()]
        });
        causes.rows(&["Cause", "Code", "Rows", "Difference ex GST"], rows);
        causes.note("The dispute file holds the overcharges. Undercharges are in the results only.");

        let mut scope =
            Section { notes: self.scope.clone(), ..Section::new("What the rows were checked against") };
        if !tally.against.is_empty() {
            scope.fact(
                "Checked against",
                listed(
                    tally.against.iter().map(|(against, rows)| format!("{against} ({})", count(rows, "row"))),
                    "and",
                ),
            );
        }

        let network = catalogue
            .network(tally.network.as_ref().unwrap_or(&self.default_network))
            .map_or("", |network| &network.id);
        let deadlines =
            Deadlines::section(network, dates, billed.inc_gst, tally.over.1.inc_gst, self.history);
        Document::new(
            [Some(head), causes.table.is_some().then_some(causes), Some(scope), deadlines]
                .into_iter()
                .flatten(),
        )
    }
}
