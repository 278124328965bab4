//! Audits an invoice, and takes in the distributor's answers to disputes.

use gas_tariff_audit::register::{Register, read_answers};
use gas_tariff_audit::{Audit, Audited, InvoiceDates, parse_tolerance};
use gas_tariff_model::subject::{Purpose, Role, Setting, Subject};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::{Document, Section};
use gas_tariff_table::TableKind;
use gas_tariff_table::source::is_empty_message;

use crate::context::Context;
use crate::tables::PASSES;
use crate::{FileInput, FileSummary, Input, InputKind, Outcome, Outputs, Syntax, Tool};

/// An invoice is read once more than other files, for its ledger.
const INVOICE_PASSES: u64 = PASSES + 1;

error_kinds! {
    enum AuditToolError {
        InvoiceMissing => InvalidFile, Subject::File,
            "None of the files is an invoice with amounts. Audit the invoice by itself to see why.";
        AnswerWithoutRegister => MissingField, Setting::Register,
            "This file answers disputes, so it needs a register. Name the register, or leave the file out.";
        AllSitesWithoutList => MissingField, Setting::Sites,
            "Charges for other sites can be disputed only against a site list. Add your list of sites.";
    }
}

/// The name of the tool that audits.
pub const NAME: &str = "audit";
/// The name of the tool that takes in answers.
pub const ANSWERS_NAME: &str = "answers";

/// The invoice.
pub const INVOICE: FileInput = FileInput {
    kind: Some(TableKind::Invoice),
    is_repeatable: true,
    called: Some("the invoice"),
    ..FileInput::main(
        Purpose::Invoice,
        "The invoice: CSV, aseXML, a zip or a workbook, or - for standard input. If you name several files, \
         each is recognised as an invoice, reads, a site list or an answer to disputes",
    )
};
/// The user's list of sites.
pub const SITES: FileInput = FileInput {
    kind: Some(TableKind::Sites),
    has_own_layout: true,
    ..FileInput::extra(
        "sites",
        Purpose::Sites,
        "Your list of sites: MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated",
    )
};
/// The user's own meter reads.
pub const READS: FileInput = FileInput {
    kind: Some(TableKind::Reads),
    is_repeatable: true,
    has_own_layout: true,
    ..FileInput::extra("reads", Purpose::Usage, "Your own meter reads")
};
/// An earlier invoice.
pub const EARLIER: FileInput = FileInput {
    kind: Some(TableKind::Invoice),
    is_repeatable: true,
    ..FileInput::extra("earlier", Purpose::Invoice, "An earlier invoice, laid out like this one")
};
/// The distributor's answer to disputes.
pub const ANSWER: FileInput = FileInput {
    kind: Some(TableKind::Answer),
    is_repeatable: true,
    ..FileInput::extra(
        "answer",
        Purpose::Invoice,
        "Record the distributor's answer to disputes: CSV, aseXML or a zip",
    )
};

/// Whether the site list has every site.
pub const ALL_SITES: Input =
    Input::tick("all_sites", "The list has all our sites, so dispute a charge for any other site")
        .help("The site list has all your sites, so dispute a charge for any other site");
/// The dollars by which a row may differ.
pub const TOLERANCE: Input = Input::of(Setting::Tolerance, "Tolerance for each row ($)", InputKind::Number)
    .hint("Leave blank to ignore rounding differences.")
    .help("The difference to accept on a row [default: ignore rounding differences]")
    .value_name("DOLLARS");
/// The date on the invoice.
pub const INVOICE_DATE: Input = Input::of(Setting::InvoiceDate, "Invoice date", InputKind::Date)
    .help("The date on the invoice, for its deadlines");
/// The day the invoice arrived.
pub const RECEIVED: Input =
    Input::of(Setting::Received, "Received on", InputKind::Date).help("The day the invoice arrived");
/// The day of payment.
pub const PAID: Input = Input::of(Setting::Paid, "Paid on", InputKind::Date)
    .hint("For interest on a late payment")
    .help("The day of payment, for late interest");
/// The day on which the overcharges are repaid.
pub const REPAID: Input = Input::of(Setting::Repaid, "Overcharges repaid on", InputKind::Date)
    .hint("For interest on the overcharges")
    .help("The day on which the overcharges are repaid, for their interest");
/// The reference rate for interest.
pub const INTEREST_RATE: Input =
    Input::of(Setting::InterestRate, "Overdraft reference rate (%)", InputKind::Text)
        .hint("One rate, or one for each month, such as 2011-11:10.5, 2011-12:10.25")
        .help("The overdraft reference rate: 10.5, or one for each month as 2011-11:10.5,2011-12:10.25")
        .value_name("PERCENT");
/// Whether a payment advice is wanted, even one whose transaction ids must then be filled in.
pub const PAYMENT_ADVICE: Input =
    Input::tick("payment_advice", "Make a payment advice").syntax(Syntax::Internal);
/// Whether one is wanted if the invoice's lines have transaction ids.
pub const ADVICE_IF_COMPLETE: Input =
    Input::tick("advice_if_complete", "Make a payment advice if the lines have ids").syntax(Syntax::Internal);

/// Whether some of the files that came with the invoice are of no kind that an audit can use.
pub const LEFT_OUT: Input = Input::tick("left_out", "Some files were left out").syntax(Syntax::Internal);

/// Checks an invoice row by row, and writes each row with its verdict.
pub static AUDIT: Tool<AuditResult> = Tool {
    name: NAME,
    about: "Check a distributor's invoice, row by row",
    inputs: &[
        ALL_SITES,
        TOLERANCE,
        INVOICE_DATE,
        RECEIVED,
        PAID,
        REPAID,
        INTEREST_RATE,
        PAYMENT_ADVICE,
        ADVICE_IF_COMPLETE,
        LEFT_OUT,
    ],
    files: &[FileInput { syntax: Syntax::Internal, ..ANSWER }, SITES, READS, EARLIER, INVOICE],
    run: audit,
};

/// Brings the register up to date with the distributor's answers.
pub static ANSWERS: Tool<()> = Tool {
    name: ANSWERS_NAME,
    about: "Record the distributor's answers to disputes",
    inputs: &[],
    files: &[ANSWER],
    run: |context, outputs| Ok(Outcome::new(Document::new(answers(context, outputs.register)?), ())),
};

/// What an audit found.
pub struct AuditResult {
    /// Its totals, and the files that go with them.
    pub audited: Audited,
    /// The audit itself, if rows are to be explained.
    pub(crate) audit: Option<Audit>,
}

/// The input that each kind of table in a file is for. A file that comes alone is read as the invoice even
/// if it does not look like one, so that the user is told what it lacks.
pub fn inputs_for(kinds: &[TableKind], is_alone: bool) -> Vec<&'static FileInput> {
    if is_alone && !kinds.contains(&TableKind::Invoice) {
        return vec![&INVOICE];
    }
    let is_held = |input: &&FileInput| input.kind.is_some_and(|kind| kinds.contains(&kind));
    [&INVOICE, &SITES, &READS, &ANSWER].into_iter().filter(is_held).collect()
}

/// What is said of a market's message that has no rows.
pub fn empty_message(name: &str) -> String {
    format!("{name} is a message with no rows, and is skipped.")
}

fn answers(context: &mut Context<'_>, register: Option<&mut Register>) -> Result<Option<Section>, Error> {
    let Some(&file) = context.files_for(&ANSWER).first() else { return Ok(None) };
    context.failed_file = Some(file);
    let (register, today) = (register.ok_or(AuditToolError::AnswerWithoutRegister)?, context.host.today());
    context
        .with_table(&ANSWER, file, PASSES, |table, run| read_answers(table, register, today, run))
        .map(Some)
}

fn audit(context: &mut Context<'_>, outputs: Outputs<'_>) -> Result<Outcome<AuditResult>, Error> {
    let Outputs { mut rows, explains_rows, disputes, mut register } = outputs;
    let catalogue = context.catalogue;
    let [invoiced, received, paid, repaid, rates] =
        [INVOICE_DATE, RECEIVED, PAID, REPAID, INTEREST_RATE].map(|input| context.text(&input));
    let dates = InvoiceDates::parse(invoiced, received, paid, repaid, rates)?;
    let (defaults, tolerance) = (context.given.request.read()?, parse_tolerance(context.text(&TOLERANCE))?);
    let mut audit = Audit::new(defaults, tolerance, register.as_deref());
    (audit.dates, audit.lists_all_sites) = (dates, context.is_ticked(&ALL_SITES)?);
    let wants_advice = context.is_ticked(&PAYMENT_ADVICE)?;
    audit.advises_payment = wants_advice || context.is_ticked(&ADVICE_IF_COMPLETE)?;
    let invoice = context.file_for(&INVOICE).map_err(|_| AuditToolError::InvoiceMissing)?;
    if audit.lists_all_sites && context.files_for(&SITES).is_empty() {
        return Err(AuditToolError::AllSitesWithoutList.into());
    }

    let answered = answers(context, register.as_deref_mut())?;
    // What the answers were has its own section, and the audit does not rest on how they were read.
    context.files_for(&ANSWER).into_iter().for_each(|file| context.summaries[file] = FileSummary::default());
    let (mut empty, mut skipped) = (Vec::new(), Section::new("Skipped"));
    for input in [SITES, READS, EARLIER] {
        for file in context.files_for(&input) {
            let name = context.host.files()[file].name();
            let rows = context.with_table(&input, file, PASSES, |table, run| {
                audit.add(catalogue, input.purpose, name.clone(), table, run).map(|()| table.row_count())
            });
            match rows {
                Err(error) if is_empty_message(&error) => {
                    skipped.warn(WarningKind::FileLayout, empty_message(&name))
                }
                rows => empty.extend((rows? == 0 && input.purpose == Purpose::Invoice).then_some(name)),
            }
        }
    }
    let register = register.map(|register| (register, context.host.today()));
    let mut audited = context.with_table(&INVOICE, invoice, INVOICE_PASSES, |table, run| {
        let disputes = match disputes {
            Some(sink) => sink,
            None => &mut |_: &[u8]| Ok(()),
        };
        empty.extend((table.row_count() == 0).then(|| "The invoice".into()));
        audit.run(catalogue, table, run, &mut rows, disputes, register)
    })?;
    let audit = explains_rows.then_some(audit);

    audited
        .unused
        .extend(empty.iter().map(|name| format!("{name} has a header and no rows. Export it again.")));
    audited.unused.extend(context.is_ticked(&LEFT_OUT)?.then(|| {
        "Some files were left out, so their charges are not checked. Audit each by itself to see why.".into()
    }));
    let is_answered = answered.as_ref().is_none_or(|section| section.warnings.is_empty());
    let has_ids = context.summaries[invoice].columns.iter().any(|column| column.role == Role::Transaction);
    if !wants_advice && !has_ids {
        audited.drop_payment_advice();
    }
    let others = answered.into_iter().chain(Some(skipped).filter(|section| !section.warnings.is_empty()));
    let document = Document::new(audited.document(catalogue).sections.into_iter().chain(others));
    let (is_clean, lacks_rates) = (audited.is_clean() && is_answered, audited.lacks_rates());
    Ok(Outcome { is_clean, lacks_rates, ..Outcome::new(document, AuditResult { audited, audit }) })
}
