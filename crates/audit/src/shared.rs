//! Judges together the rows that each hold some of one period's charges.

use gas_tariff_bills::output::RowStatus;
use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::value::{Exact, Money, distinct};
use gas_tariff_table::requests::Component;
use gas_tariff_table::{Role, Row};

use super::billed::{Billed, Itemised};
use super::cause::{Cause, CauseKind};
use super::check::{Check, Outcome};
use super::error::AuditError;
use super::evidence::CheckedAgainst;
use super::judge::Judge;
use super::ledger::Record;
use super::reads::sum;

fn total<'a>(records: impl IntoIterator<Item = &'a Record>) -> Money {
    records.into_iter().map(Record::ex_gst).sum()
}

impl Judge<'_> {
    /// They agree if their sum does. If not, the wrong row is named where only one can be it.
    pub fn share(&mut self, row: &Row<'_>, billed: &Billed, first: u32) -> Result<(), Error> {
        let ledger = &self.audit.ledger;
        let records = ledger.sharing(first);
        let check = self.check_together(row, billed, &records)?;
        let are_whole_bills =
            records.iter().all(|one| one.component == Component::Whole && one.gas == records[0].gas);
        if are_whole_bills && !matches!(check.outcome, Outcome::Agrees) {
            if ledger.is_own_row(first, row.number) {
                return self.alone(row, billed);
            } else if records[0].is_sure {
                self.duplicate(first);
                return Ok(());
            }
        }
        self.learn(&check);
        let rows = format!(
            "This period's charges are on several rows from {}, and add up to {} ex GST",
            ledger.name(first),
            total(records.iter().copied()).dollars()
        );
        match check.outcome {
            Outcome::Agrees => self.verdict.note(format_args!("{rows}, which is right.")),
            Outcome::Unsure(why) => return Err(why),
            Outcome::Differs(_) => return self.blame(row, billed, &records, check, rows),
        }
        self.verdict.alone = Some((billed.amounts.ex_gst, CheckedAgainst::OtherRows));
        self.verdict.settle(RowStatus::Agrees, billed.amounts);
        Ok(())
    }

    /// Each row may repeat the period's gas, or have only that of its own block.
    fn check_together(
        &mut self,
        row: &Row<'_>,
        billed: &Billed,
        records: &[&Record],
    ) -> Result<Check, Error> {
        let mut request = self.reader.request.clone();
        for [mdq, mhq] in records.iter().filter_map(|record| self.audit.ledger.capacity(record)) {
            (request.mdq, request.mhq) = (request.mdq.or(mdq), request.mhq.or(mhq));
        }
        let itemised = Itemised { count: records.len() as u32, ..Itemised::default() };
        let reference = self.checker.pricer.catalogue().reference();
        let together = Billed { itemised, ..*billed }.of_total(total(records.iter().copied()), reference)?;
        let of_blocks =
            records.iter().filter(|one| one.component != Component::Time).filter_map(|one| one.gas());
        let most = records.iter().filter_map(|one| one.gas()).max();
        let mut first = None;
        for gas in distinct([most.and(sum(of_blocks)).max(most), most]) {
            request.gj = gas.or(request.gj);
            let check = self.checker.check(SiteId::of(row), &request, &together)?;
            if matches!(check.outcome, Outcome::Agrees) {
                return Ok(check);
            }
            first.get_or_insert(check);
        }
        Ok(first.expect("there is at least one quantity to try"))
    }

    fn blame(
        &mut self,
        row: &Row<'_>,
        billed: &Billed,
        records: &[&Record],
        check: Check,
        rows: String,
    ) -> Result<(), Error> {
        let of = |component| records.iter().copied().filter(move |one: &&Record| one.component == component);
        let is_wrong = |component, right| {
            Money::round(right).map(|right| (total(of(component)) - right).abs() > check.tolerance)
        };
        let is_sorted = of(Component::Time).count() + of(Component::Gas).count() == records.len()
            && check.right.for_overruns.is_none_or(Exact::is_zero);
        let (wrong, kind) = match (
            is_wrong(Component::Time, check.right.for_time)?,
            is_wrong(Component::Gas, check.right.for_gas)?,
        ) {
            (true, false) if is_sorted && of(Component::Time).count() == 1 => {
                (Component::Time, CauseKind::Fixed)
            }
            (false, true) if is_sorted && of(Component::Gas).count() == 1 => {
                (Component::Gas, CauseKind::Variable)
            }
            _ => return Err(AuditError::SharedRowsDiffer { rows, right: check.due.ex_gst }.into()),
        };
        let mut right = billed.amounts;
        if Component::named(row.text(Role::Service)) == wrong {
            right = self.checker.add_gst(right.ex_gst - total(records.iter().copied()) + check.due.ex_gst)?;
            let text = format!("{rows}. This row's charge should be {}.", right.ex_gst.dollars());
            let cause = match check.outcome {
                Outcome::Differs(cause) if cause.kind != CauseKind::Unknown => cause,
                _ => Cause::new(kind, text),
            };
            self.verdict.differs(right, cause);
        } else {
            self.verdict.note(format_args!("{rows}. This row's charge is right."));
            self.verdict.settle(RowStatus::Agrees, right);
        }
        self.verdict.against = Some(CheckedAgainst::OtherRows);
        self.verdict.alone = Some((right.ex_gst, CheckedAgainst::OtherRows));
        Ok(())
    }
}
