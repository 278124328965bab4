//! What an audit came to.

mod sections;

use gas_tariff_bills::output::{RowStatus, Rows};
use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_model::value::text::{capitalised, count, grouped, listed, quoted};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};
use gas_tariff_table::{Mapping, Role};

use super::ledger::Turnover;
use super::market::Lacking;
use super::tally::{Group, Sum, Tally};
use super::unbilled::Unbilled;
use super::{Audit, InvoiceDates};

/// What an audit came to.
#[derive(Debug, Default)]
pub struct Audited {
    pub(super) tally: Tally,
    /// What the check did and did not cover.
    scope: Section,
    /// The header of a billed amount that may or may not include GST.
    unstated_basis: Option<String>,
    /// A sentence for each thing that was given and could not be used.
    pub unused: Vec<String>,
    turnover: Turnover,
    dates: InvoiceDates,
    pub(super) unbilled: Unbilled,
    pub(super) payments: String,
    /// What the dispute file lacks, and what the payment advice does.
    pub(super) lacking: [Lacking; 2],
    /// What has changed in the register.
    pub(super) opening: Section,
    pub(super) registered: Vec<u32>,
    /// What lines of earlier invoices still overcharge, in the accounts that this one adds to.
    pub(super) earlier: Sum,
    /// The overcharges that are left out of the dispute file, because the register has closed them.
    pub(super) closed: u64,
}

impl Audited {
    pub(super) fn new(audit: &Audit, mapping: &Mapping, has_register: bool) -> Self {
        let states_gst = mapping.has_any(&[Role::BilledGst, Role::BilledExGst, Role::BilledIncGst]);
        let unstated = mapping.column(Role::Billed).filter(|_| !states_gst && !mapping.is_market);
        Self {
            scope: sections::scope(audit, mapping, has_register),
            unstated_basis: unstated.map(|column| column.name.clone()),
            unused: audit.evidence.sites.bad.warnings().chain(audit.evidence.reads.bad.warnings()).collect(),
            turnover: audit.ledger.turnover.clone(),
            dates: audit.dates.clone(),
            ..Self::default()
        }
    }

    /// The numbers in the register of the overcharges that are in the dispute file.
    pub fn registered(&self) -> &[u32] {
        &self.registered
    }

    /// The payment advice, in the market's layout, if the audit was asked for one.
    pub fn payment_advice(&self) -> &str {
        &self.payments
    }

    /// Discards the payment advice, and the warning about what it lacks.
    pub fn drop_payment_advice(&mut self) {
        (self.payments, self.lacking[1]) = Default::default();
    }

    /// Writes the reads that no invoice charges for, each with its amount to accrue.
    pub fn write_unbilled(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        self.unbilled.write_rows(output)
    }

    /// Whether there are any of those.
    pub fn has_unbilled(&self) -> bool {
        !self.unbilled.rows.is_empty()
    }

    fn rows(&self, status: RowStatus) -> u64 {
        self.tally.of(Group::Status(status as u8)).rows
    }

    /// Whether some rows were not checked because no schedule covers their dates.
    pub fn lacks_rates(&self) -> bool {
        self.tally.sums.contains_key(&Group::LacksRates)
    }

    fn adds_up(&self) -> bool {
        self.rows(RowStatus::Differs) + self.rows(RowStatus::NotChecked) + self.earlier.rows == 0
    }

    /// Whether everything given was read and agrees, and any payment advice has all that the market requires.
    pub fn is_clean(&self) -> bool {
        self.adds_up() && self.unused.is_empty() && self.lacking[1].warning("").is_none()
    }

    /// The over- and undercharges, their causes, and the invoice's deadlines if its date was given.
    pub fn document(&self, catalogue: &Catalogue) -> Document {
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

        bars.extend(
            (self.earlier.rows > 0).then(|| ("Lines billed earlier".into(), self.earlier.amounts.inc_gst)),
        );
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
            section.chart_column("Difference ex GST");
            section.note("The dispute file holds the overcharges. Undercharges are in the results only.");
            if self.closed > 0 {
                section.note(format!(
                    "The dispute file leaves out {} that the register has closed.",
                    count(self.closed, "line")
                ));
            }
            sections.push(section);
        }
        for (lacking, file) in self.lacking.iter().zip(["dispute file", "payment advice"]) {
            let warnings = WarningKind::Output.each(lacking.warning(file).as_slice());
            sections.extend(
                (!warnings.is_empty()).then(|| Section { warnings, ..Section::new(capitalised(file)) }),
            );
        }
        sections.extend(self.not_ours().into_iter().chain(self.unbilled.section()));
        let mut scope = self.scope.clone();
        if !against.is_empty() {
            scope.fact("Checked against", listed(against, "and"));
            scope.fact("Rates", self.tally.rates.names());
        }
        scope.facts.extend(self.read_day().map(|text| ("Days between reads".into(), text.into())));
        sections.push(scope);
        sections.extend(self.deadlines(catalogue));
        Document::new(sections)
    }

    /// Which read's day the invoice charges, by the rows whose totals show it.
    fn read_day(&self) -> Option<String> {
        let rows = |previous| self.tally.of(Group::Follows { previous }).rows;
        let days =
            [("previous", rows(true)), ("current", rows(false))].into_iter().filter(|&(_, rows)| rows > 0);
        let each: Vec<_> =
            days.map(|(day, rows)| format!("the {day} read's day on {}", count(rows, "row"))).collect();
        (!each.is_empty()).then(|| {
            format!(
                "The invoice charges {}. On the other rows, the choice of day makes no difference.",
                listed(each, "and")
            )
        })
    }

    fn headline(&self, billed: Amounts) -> Headline {
        let [over, under] = [Group::Overcharged, Group::Undercharged].map(|group| self.tally.of(group));
        let (agreeing, unchecked) = (self.rows(RowStatus::Agrees), self.rows(RowStatus::NotChecked));
        let checked = agreeing + self.rows(RowStatus::Differs);
        let mut headline = if over.rows + self.earlier.rows > 0 {
            let own = match checked {
                1 => "the row checked".into(),
                _ => format!("{} of the {} checked", grouped(over.rows), count(checked, "row")),
            };
            let earlier = format!("{} billed earlier for the same days", count(self.earlier.rows, "line"));
            let which =
                [(over.rows, own), (self.earlier.rows, earlier)].into_iter().filter(|&(rows, _)| rows > 0);
            let sentence =
                format!("Too much is charged on {}.", listed(which.map(|(_, text)| text), "and on"));
            let amount = over.amounts.inc_gst + self.earlier.amounts.inc_gst;
            Headline::new(amount.dollars(), "overcharged, including GST", sentence)
        } else if checked + self.rows(RowStatus::Netted) == 0 && !self.is_clean() {
            return Headline::new("Not checked", "", "No row of the invoice could be checked.");
        } else if self.adds_up() && self.unused.is_empty() {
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
            headline.labels.push(Label::PartlyChecked);
        }
        headline.labels.extend((!self.unused.is_empty()).then_some(Label::Incomplete));
        headline.labels.extend(self.tally.rates.label(None));
        headline
    }

    fn totals(&self, billed: Amounts) -> Section {
        let mut section = Section { title: "Audit".into(), ..self.opening.clone() };
        section.warnings.extend(WarningKind::Incomplete.each(&self.unused));
        if let Some(header) = &self.unstated_basis {
            section.warn(
                WarningKind::Assumption,
                format!(
                    "Column {} does not say whether it includes GST. A row agrees if it is right without \
                     GST, and no other row is disputed. Put 'ex GST' or 'inc GST' in the header, or choose \
                     that meaning.",
                    quoted(header)
                ),
            );
        }
        if self.rows(RowStatus::NotChecked) > 0 {
            let rows = count(self.rows(RowStatus::NotChecked), "row");
            section.warn(
                WarningKind::Incomplete,
                format!("{rows} could not be checked. The results give the reason for each row."),
            );
        }
        if let Some(Sum { rows, .. }) = self.tally.sums.get(&Group::Unapproved) {
            let text = format!(
                "The rates for {} are proposed, estimated or another year's, so no difference from them is \
                 disputed. Load the approved rates for the invoice's dates.",
                count(*rows, "row")
            );
            section.warn(WarningKind::Rates, text);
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
        if let Sum { rows: rows @ 1.., amounts } = self.earlier {
            let size = both(amounts.ex_gst, amounts.inc_gst);
            section.fact(
                "Overcharged earlier",
                format!("{size} on {}, named in the dispute file", count(rows, "line")),
            );
        }
        section.fact("Billed", both(billed.ex_gst, billed.inc_gst));
        if self.has_unbilled() {
            section.fact("Read, but not billed", self.unbilled.amount());
        }
        section
    }
}
