//! What can go wrong in an audit.

use gas_tariff_model::error_kinds;
use gas_tariff_model::subject::{Role, Setting, Subject};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{Date, Money, Period};

error_kinds! {
    pub(super) enum AuditError {
        NegativeTolerance => OutOfRange, Setting::Tolerance,
            "The tolerance cannot be negative. Enter an amount in dollars, such as 0.05.";

        UnclearKind { header: String, text: String } => InvalidValue, Subject::Row,
            "Column {} says {}, so this line may be a charge or a credit. Write N, C or R there, or \
             choose to ignore the column.", quoted(header), quoted(text);
        UnknownName { name: String } => UnknownService, Role::Service,
            "{} is not a charge or a service in the schedule. Check it by hand.", quoted(name);
        UnstatedBasis { header: String } => InvalidValue, Subject::Row,
            "Column {} does not say whether it includes GST. Put 'ex GST' or 'inc GST' in its header, or \
             choose the meaning billed_ex_gst or billed_inc_gst.", quoted(header);
        OtherColumn { header: String } => InvalidValue, Subject::Row,
            "The total is above the schedule's figure by the amount in column {}, which may be another \
             charge. Check it by hand.", quoted(header);
        AdjustsUnknown => MissingField, Subject::Row,
            "This adjusts a charge that is not in the files or the register. Add the earlier invoice.";
        AmountTooLarge { role: Role } => OutOfRange, *role,
            "The amount is too large to be a charge. Check the cell.";
        NoAmount => MissingField, Role::Billed, "The row has no billed amount. Enter one.";
        SetAside { what: &'static str, amount: Money } => MissingField, Subject::Row,
            "The {what} of {} cannot be checked. The row's other charges agree.", amount.dollars();
        Explicable { by: Money, why: &'static str } => MissingField, Subject::Row,
            "The charge is {} {} the schedule's figure, but {why}.",
            by.abs().dollars(), if *by > Money::ZERO { "above" } else { "below" };
        OverrunAlone => MissingField, Setting::Reads,
            "An overrun is checked only with its period's other charges and your daily reads. Add those, or \
             check it by hand.";
        NothingAgreed => MissingField, Role::Agreed, "Enter the amount that was agreed.";
        NotAnAnswer => InvalidFile, Subject::File,
            "This is not an answer to disputes. It needs the columns Transaction_ID and \
             Agreed_Amount_GST_Excl.";

        NoMirn { doubt: Option<String> } => InvalidFile, Role::Mirn,
            "{}", doubt.as_deref().unwrap_or("The MIRN cannot be read. Correct it, or remove the row.");
        Nameless { file: String, reason: String } => InvalidFile, Subject::Row,
            "Nothing can be disputed until {file} is fixed, because one of its rows could be any \
             site's. {reason}";
        OddMirn { row: String } => InvalidFile, Subject::Row,
            "This site is not in the site list, but the MIRN in row {row} of the list has the wrong length \
             or check digit, and could be this one. Correct it.";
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
