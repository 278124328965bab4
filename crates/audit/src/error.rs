//! What can go wrong in an audit.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Role, Setting, Subject};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Date, Money, Period};

error_kinds! {
    pub(super) enum AuditError {
        NegativeTolerance => OutOfRange, Setting::Tolerance,
            "The tolerance cannot be negative. Enter an amount in dollars, such as 0.05.";

        NotAnAdjustment { text: String } => InvalidValue, Role::Adjustment,
            "{} is not an adjustment. Use N, C or R.", quoted(text);
        AmountTooLarge { role: Role } => OutOfRange, *role,
            "The amount is too large to be a charge. Check the cell.";
        NoAmount => MissingField, Role::Billed, "The row has no billed amount. Enter one.";
        CancelsUnknown => MissingField, Role::OldTransaction,
            "The transaction that this cancels is not in the files. Add the earlier invoice that has it.";
        UnmatchedCredit => MissingField, Role::OldTransaction,
            "This credit reverses no charge in the files. \
             Add the earlier invoice that has it, or check it by hand.";
        SharedRowsDiffer { rows: String, right: Money } => ConflictingFields, Subject::Row,
            "{rows}, where the schedule gives {}. The figures do not show which row is \
             wrong.", right.dollars();
        MayRepeat { other: String } => ConflictingFields, Subject::Row,
            "This may repeat {other}, or be for another meter or another job. Check it by hand.";
        SetAside { what: &'static str, amount: Money } => MissingField, Subject::Row,
            "The {what} of {} cannot be checked. The row's other charges agree.", amount.dollars();
        Explicable { by: Money, why: &'static str } => MissingField, Subject::Row,
            "The charge is {} {} the schedule's figure, but {why}.",
            by.abs().dollars(), if *by > Money::ZERO { "above" } else { "below" };
        OverrunAlone => MissingField, Setting::Reads,
            "An overrun cannot be checked without the site's MDQ and each day's gas. Add your daily reads.";
        NothingAgreed => MissingField, Role::Agreed, "Enter the amount that was agreed.";
        NotAnAnswer => InvalidFile, Subject::File,
            "This is not an answer to disputes. It needs the columns Transaction_ID and \
             Agreed_Amount_GST_Excl.";

        NoMirn { doubt: Option<String> } => InvalidFile, Role::Mirn,
            "{}", doubt.as_deref().unwrap_or("Enter the MIRN.");
        ListedTwice { first: u32, second: u32 } => InvalidFile, Role::From,
            "Rows {first} and {second} list one site for the same days. \
             Enter separate effective dates for each, or remove one.";
        BadEvidence { file: String, reason: String } => InvalidFile, Subject::Row,
            "This site cannot be checked until {file} is fixed. {reason}";
        NotListed { period: Period } => MissingField, Setting::Sites,
            "The site list does not have this site for all of {period}. Check that it was yours then.";
        Negotiated => NoSchedule, Setting::Sites,
            "The site is on a negotiated tariff, which is not published. \
             Load it as your own schedule and list the site under that.";
        TwoReads { from: Date } => ConflictingFields, Setting::Reads,
            "Your reads have two figures for this site from {from}. Keep one.";

        NotARate { text: String } => InvalidValue, Setting::InterestRate,
            "{} is not a rate. Write a percentage such as 10.5, or one for each month, such as \
             2011-11:10.5.",
            quoted(text);
        RatesWithoutMonths => InvalidValue, Setting::InterestRate,
            "Enter one rate with a decimal point, or name each rate's month as 2011-11:10.5.";
        NoRate { reference: String, month: Date } => MissingField, Setting::InterestRate,
            "Interest needs {reference} for {}. Enter it as a percentage.", month.month_and_year();
        NoInvoiceDate => MissingField, Setting::InvoiceDate,
            "Enter the invoice date. The deadlines and interest count from it.";
        RepaidEarly => InvalidPeriod, Setting::Repaid,
            "An overcharge cannot be repaid before its invoice's date. Check both dates.";
        ReceivedEarly => InvalidPeriod, Setting::Received,
            "The invoice cannot arrive before its own date. Check both dates.";
    }
}
