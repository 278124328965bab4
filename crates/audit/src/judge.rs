//! Checks each row by itself, as if it were the whole bill for its days.

use std::borrow::Cow;

use gas_tariff_bills::output::RowStatus;
use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::words::yes_or_no;
use gas_tariff_model::value::{Money, names};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_pricing::catalogue::NoSchedule;
use gas_tariff_table::requests::{RowReader, read_tariff_code};
use gas_tariff_table::{Component, Mapping, Mark, Role, Row, mirn};

use super::Audit;
use super::account::ROUNDING;
use super::billed::{Billed, money_at};
use super::cause::{Cause, CauseKind};
use super::check::{Check, Checker, Outcome};
use super::error::AuditError;
use super::evidence::{CheckedAgainst, Corrected, has_haulage};
use super::line::{Line, Terms};
use super::reads::{gas_of, total_gas};
use super::sites::is_sound;
use super::verdict::Verdict;

pub(super) struct Judge<'a> {
    audit: &'a Audit,
    pub reader: RowReader<'a>,
    pub checker: Checker<'a>,
    /// Whether a site that is not listed is none of the user's.
    lists_all_sites: bool,
}

/// The row's MIRN, or else its name and address. A MIRN that a spreadsheet has lost names no site.
fn site<'r>(row: &Row<'r>) -> Cow<'r, str> {
    let is_lost = |role| row.mapping.position(role).is_some_and(|at| row.is_error(at));
    match mirn::of(row).0 {
        _ if mirn::site_key(row) == 0 || is_lost(Role::Mirn) => "".into(),
        "" if is_lost(Role::Site) => "".into(),
        "" => joined(row, row.mapping.position(Role::Site).iter().chain(&row.mapping.place_columns)),
        mirn if mirn.starts_with('5') && mirn.contains([' ', '-']) => {
            names::folded(mirn).collect::<String>().into()
        }
        mirn => mirn.into(),
    }
}

fn joined<'r, 'c>(row: &Row<'r>, columns: impl Iterator<Item = &'c usize>) -> Cow<'r, str> {
    let cells = columns.map(|&at| Cow::from(row.cell(at))).filter(|cell| !cell.is_empty());
    cells.reduce(|all, cell| format!("{all}, {cell}").into()).unwrap_or_default()
}

/// An id that a spreadsheet has rounded identifies nothing.
fn id<'r>(row: &Row<'r>, role: Role) -> &'r str {
    let text = row.text(role);
    if mirn::is_rounded(text) { "" } else { text.strip_suffix(".0").unwrap_or(text) }
}

impl<'a> Judge<'a> {
    pub fn new(audit: &'a Audit, catalogue: &'a Catalogue, mapping: &Mapping, lists_all_sites: bool) -> Self {
        let reader = RowReader::new(catalogue, mapping, &audit.defaults);
        Self { audit, reader, checker: Checker::new(audit, catalogue), lists_all_sites }
    }

    /// Reads a row. Its meter readings count as its gas, and the site list overrules its network.
    pub fn read(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let (catalogue, read) = (self.checker.pricer.catalogue(), self.reader.read(row));
        let request = &mut self.reader.request;
        if let Some(listed) = self.audit.evidence.network_of(SiteId::of(row)) {
            request.network = listed.into();
            request.settle_read_day(catalogue);
            read_tariff_code(request, catalogue);
        }
        read?;
        if let Some(gas) = gas_of(request, catalogue)? {
            request.clear_gas();
            request.gj = Some(gas);
        }
        Ok(())
    }

    /// A row's verdict, and its line unless it is no charge.
    pub fn judge<'r>(&mut self, row: &Row<'r>) -> (Verdict, Option<Line<'r>>)
    where
        'a: 'r,
    {
        let (catalogue, readable) = (self.checker.pricer.catalogue(), self.read(row));
        let network = catalogue.network(&self.reader.request.network).ok();
        let mut verdict = Verdict {
            notes: self.reader.notes.clone(),
            network: network.and_then(|own| catalogue.networks().iter().position(|one| one.id == own.id)),
            ..Verdict::default()
        };
        let billed = row.check().and_then(|()| Billed::of(row, catalogue.reference()));
        let bills_nothing = match &billed {
            Ok(billed) => billed.amounts.inc_gst == Money::ZERO,
            Err(error) => error.code == ErrorCode::MissingField,
        };
        if bills_nothing && readable.is_ok() && self.reader.is_first_read() {
            verdict.status = Some(RowStatus::NotACharge);
            verdict.note("A meter's first read has no previous date.");
            return (verdict, None);
        }
        let mut line = Line { network: network.map_or("", |network| &network.id), ..self.describe(row) };
        line.check.is_unclear = billed.is_err();
        if let Err(error) =
            billed.and_then(|billed| self.decide(row, readable, billed, &mut line, &mut verdict))
        {
            verdict.lacks_rates = error.kind::<NoSchedule>().is_some() && !line.is_credit();
            (verdict.doubt, verdict.against) = (row.explain(&error), None);
            verdict.lacks_something = error.code == ErrorCode::MissingField;
        }
        line.check.is_proved = verdict.status.is_some();
        line.check.cause.clone_from(&verdict.cause);
        (verdict, Some(line))
    }

    /// All of the row's line but its amounts and its check.
    fn describe<'r>(&self, row: &Row<'r>) -> Line<'r> {
        let (request, name) = (&self.reader.request, row.text(Role::Service));
        let is_service = !has_haulage(request) || !request.services.is_empty() && request.period().is_err();
        let part = if is_service { Component::Whole } else { Component::named(name) };
        let services = request.services.iter().map(|(service, _)| service);
        let has_day = !row.text(Role::ServiceDate).is_empty()
            || row.text(Role::From) == row.text(Role::To) && !row.text(Role::To).is_empty();
        // A visit that could not do its job is charged as well as the one that did.
        let job = || {
            let completion = row.mapping.columns.iter().position(|column| column.name == "Completion_Code");
            let attempt = if completion.is_some_and(|at| row.cell(at) == "0") { " (not done)" } else { "" };
            format!("{}{attempt} {}", listed(services, "and"), row.text(Role::Job))
        };
        // A word such as "Pending" in place of a MIRN may stand for many sites.
        let (site, mirn) = (site(row), row.text(Role::Mirn));
        let has_number = !site.is_empty() && (mirn.len() == 1 || mirn.contains(|c: char| c.is_ascii_digit()));
        Line {
            site,
            meter: joined(row, row.mapping.meter_columns.iter()),
            service: if is_service { job().trim_end().to_owned().into() } else { "".into() },
            name: if part == Component::Whole { "" } else { name },
            part,
            days: request.period().ok(),
            is_between_reads: request.current_read_date.is_some(),
            is_exact: if is_service { has_day } else { has_number },
            has_mirn: is_sound(row),
            date: row.date(Role::TransactionDate).ok().flatten(),
            old_invoice: id(row, Role::OldInvoice),
            old_id: id(row, Role::OldTransaction),
            invoice: id(row, Role::Invoice),
            id: id(row, Role::Transaction),
            gas: total_gas(request),
            ..Line::default()
        }
    }

    fn decide(
        &mut self,
        row: &Row<'_>,
        readable: Result<(), Error>,
        billed: Billed,
        line: &mut Line<'_>,
        verdict: &mut Verdict,
    ) -> Result<(), Error> {
        let (mark, unclear) = row.mark();
        let is_credit = mark.is_credit() || billed.amounts.inc_gst < Money::ZERO;
        let (billed, amounts) = if is_credit { billed.as_credit() } else { (billed, billed.amounts) };
        (line.mark, line.amount, verdict.billed) = (mark, amounts.ex_gst, Some(amounts));
        line.extra_gst = amounts.gst - self.checker.add_gst(amounts.ex_gst)?.gst;
        line.check.is_unclear = billed.unstated_basis.is_some();
        let header = |at: usize| row.mapping.columns[at].name.clone();
        if let Some(at) = unclear.filter(|_| !is_credit) {
            line.check.is_unclear = true;
            return Err(AuditError::UnclearKind { header: header(at), text: row.cell(at).into() }.into());
        }
        let checked = self.check(row, readable, &billed, line, verdict);
        if line.check.over != Some(Money::ZERO) || verdict.cause.is_some() {
            let doubt = match billed.unstated_basis {
                Some(at) if line.check.over.is_some() => {
                    Some(AuditError::UnstatedBasis { header: header(at) })
                }
                _ if checked.is_err() => None,
                _ if line.part == Component::Other => {
                    Some(AuditError::UnknownName { name: line.name.into() })
                }
                _ if mark == Mark::TopUp => Some(AuditError::AdjustsUnknown),
                _ => {
                    column_with(row, line.check.over).map(|at| AuditError::OtherColumn { header: header(at) })
                }
            };
            if let Some(doubt) = doubt {
                (verdict.status, verdict.right, verdict.cause) = (None, None, None);
                return Err(doubt.into());
            }
        }
        checked
    }

    fn check(
        &mut self,
        row: &Row<'_>,
        readable: Result<(), Error>,
        billed: &Billed,
        line: &mut Line<'_>,
        verdict: &mut Verdict,
    ) -> Result<(), Error> {
        let (evidence, ids, request) = (&self.audit.evidence, SiteId::of(row), &self.reader.request);
        verdict.is_unlisted = evidence.sites.lacks(ids, &evidence.invoiced)?;
        if verdict.is_unlisted
            && self.lists_all_sites
            && has_haulage(request)
            && evidence.sites.could_have(row)?
        {
            (line.check.over, line.check.against) = (Some(line.amount.abs()), CheckedAgainst::SiteList);
            verdict.against = Some(CheckedAgainst::SiteList);
            verdict.differs(
                Amounts::default(),
                Cause::new(CauseKind::NotOurs, "The site is not in our list of sites."),
            );
            return Ok(());
        }
        readable?;
        if line.part == Component::Overrun {
            return Err(AuditError::OverrunAlone.into());
        }
        let checked = self.checker.check(ids, request, billed);
        let Check { right, due, outcome, corrected, notes, follows, .. } = match checked {
            Ok(check) => check,
            Err(error) => {
                // It may be one of several rows that between them have all that is needed.
                evidence.correct(ids, request).into_iter().for_each(|corrected| learn(line, corrected));
                return Err(error);
            }
        };
        verdict.against = Some(corrected.against);
        (verdict.is_unapproved, verdict.follows) = (right.is_unapproved(), follows);
        if !notes.is_empty() {
            verdict.note(notes);
        }
        learn(line, corrected);
        let over = billed.amounts.ex_gst - due.ex_gst;
        (line.check.over, line.check.for_time) =
            (Some(over), Money::round(right.for_time).ok().filter(|_| right.haulage));
        let is_after_hours =
            row.text(Role::AfterHours) == "1" || yes_or_no(row.text(Role::AfterHours)) == Some(true);
        match outcome {
            Outcome::Agrees => {
                line.check.over = Some(Money::ZERO);
                verdict.settle(RowStatus::Agrees, due);
            }
            Outcome::Differs(_) if !right.haulage && is_after_hours => {
                return Err(
                    AuditError::Explicable { by: over, why: "that figure is for normal hours" }.into()
                );
            }
            Outcome::Differs(cause) => {
                verdict.differs(due, Cause { kind: column_of(row, cause.kind), ..cause })
            }
            Outcome::Unsure(why) => {
                verdict.right = Some(due).filter(|_| right.is_unapproved() && !right.is_estimated);
                return Err(why);
            }
        }
        Ok(())
    }
}

/// An unused column that holds this very overcharge.
fn column_with(row: &Row<'_>, over: Option<Money>) -> Option<usize> {
    let over = over.filter(|&over| over > ROUNDING)?;
    let is_unused =
        |at: usize| row.mapping.columns[at].role == Role::Ignore && !row.mapping.qualifiers[at].is_chosen;
    let has_it =
        |at| money_at(row, at).is_ok_and(|own| own.is_some_and(|own| (own.abs() - over).abs() <= ROUNDING));
    (0..row.mapping.columns.len()).find(|&at| is_unused(at) && !row.mapping.is_market && has_it(at))
}

/// Keeps in a line what the evidence says of it.
fn learn(line: &mut Line<'_>, Corrected { mut portions, against, lost, .. }: Corrected) {
    line.check.against = against;
    let Some(request) = portions.pop().map(|portion| portion.request) else { return };
    let gas = total_gas(&request);
    line.check.read_gas = gas.filter(|_| gas != line.gas);
    let is_enough =
        portions.is_empty() && lost.is_none() && request.daily_gj.is_none() && request.services.is_empty();
    line.check.terms = (is_enough && line.service.is_empty()).then(|| Terms::of(request));
}

/// The market has a code for each of its own columns of charges.
fn column_of(row: &Row<'_>, kind: CauseKind) -> CauseKind {
    const COLUMNS: [(CauseKind, &str, CauseKind); 4] = [
        (CauseKind::Variable, "Variable_Peak", CauseKind::Peak),
        (CauseKind::Variable, "Variable_Off_Peak", CauseKind::OffPeak),
        (CauseKind::Variable, "Variable_Charge_1", CauseKind::Usage),
        (CauseKind::Fixed, "Fixed_Charge_1", CauseKind::Standing),
    ];
    let is_charged = |header: &str| {
        let at = row.mapping.columns.iter().position(|column| names::same(&column.name, header));
        at.is_some_and(|at| {
            row.number_at(at).is_ok_and(|amount| amount.is_some_and(|amount| !amount.is_zero()))
        })
    };
    let mut kinds = COLUMNS.iter().filter(|&&(own, header, _)| own == kind && is_charged(header));
    match (kinds.next(), kinds.next()) {
        (Some(&(.., kind)), None) => kind,
        _ => kind,
    }
}
