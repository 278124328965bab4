//! Prices the lines that between them make one bill: its separate charges, or a charge and its corrections.

use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::value::{Exact, GasUnit, Gigajoules, Money, distinct};
use gas_tariff_pricing::request::ReadDay;
use gas_tariff_table::{Component, Mark};

use super::{Entry, ROUNDING};
use crate::billed::Billed;
use crate::cause::{Cause, CauseKind};
use crate::check::{Checker, Outcome};
use crate::line::{Line, Terms};

const NO_GAS: &str =
    "It adds to another line for the same days, but states no gas. Add your own reads to check it.";
const NOT_PRICED: &str = "It shares its days with other lines, and their right sum cannot be worked out.";
const AMBIGUOUS: &str = "It shares its days with other lines, and their quantities can be added up in \
    more than one way. Add your own reads or site list to check them.";

/// What some lines come to above their right sum.
#[derive(Default)]
pub(super) struct Balance {
    pub over: Money,
    for_time: Option<Money>,
    time_parts: Vec<Exact>,
    gas_rates: Vec<Exact>,
    cause: Option<Cause>,
}

/// The line whose check had the user's reads. An earlier audit's reads may since have been corrected, so
/// they count only if nothing was billed after them, or they showed a difference.
pub(super) fn read<'a, 'b>(lines: &'a [Entry<'b>], some: &[usize]) -> Option<&'a Line<'b>> {
    let is_current = |&&at: &&usize| {
        let (check, is_last) = (&lines[at].line.check, some.last() == Some(&at));
        check.against.has_reads() && (lines[at].is_given() || is_last || check.over != Some(Money::ZERO))
    };
    some.iter().filter(is_current).max_by_key(|&&at| lines[at].is_given()).map(|&at| &lines[at].line)
}

/// A later line may state the change in a quantity, or its new total. These are the results of each.
fn totals(lines: &[&Line<'_>], of: impl Fn(&Line<'_>) -> Option<Gigajoules>) -> [Option<Gigajoules>; 2] {
    let (mut sum, mut last, mut most) = (None, None, None);
    for (line, own) in lines.iter().filter_map(|line| Some((line, of(line)?))) {
        let so_far = sum.unwrap_or(Exact::ZERO);
        if !line.is_credit() {
            (sum, most) = (Some(so_far + own.into()), most.max(Some(own)));
        } else if Exact::from(own) < so_far && Some(own) != most {
            sum = Some(so_far - own.into());
        }
        last = if own == Gigajoules::ZERO { last.or(Some(own)) } else { Some(own) };
    }
    [sum.and_then(|sum| Gigajoules::new(sum, GasUnit::Gj).ok()), last]
}

/// Where the quantities can be read in several ways, the balance is the least that any of them leaves.
pub(super) fn balance(
    all: &[Entry<'_>],
    some: &[usize],
    checker: &mut Checker<'_>,
) -> Result<Balance, String> {
    let mut lines = Vec::from_iter(some.iter().map(|&at| &all[at].line));
    // The rows of one invoice may be in any order, and the largest is the one that the others adjust.
    let first_invoice = lines
        .iter()
        .take_while(|line| line.invoice == lines[0].invoice && line.date == lines[0].date)
        .count();
    let largest = (0..first_invoice).rev().max_by_key(|&at| lines[at].amount).unwrap_or(0);
    lines[..=largest].rotate_right(1);
    let of_gas = totals(&lines, |line| line.gas.filter(|_| line.part != Component::Time));
    let gases = match read(all, some) {
        Some(line) => [line.check.read_gas.or(line.gas); 2],
        None => of_gas.map(|gas| gas.or(lines.iter().find_map(|line| line.gas))),
    };
    let mdq = |line: &Line<'_>| line.check.terms.as_ref()?.mdq;
    let mdqs = totals(&lines, mdq);
    // Rows with one name may each be for a block of it.
    let is_block = |line: &&Line<'_>| !line.name.is_empty() && line.name == lines[0].name;
    let is_changed = lines.iter().any(|line| mdq(line).is_some_and(|own| Some(own) != mdqs[1]))
        || lines[1..].iter().any(is_block);
    let readings =
        distinct([(gases[0], mdqs[usize::from(!is_changed)]), (gases[0], mdqs[1]), (gases[1], mdqs[1])]);
    let price = |(gas, mdq)| {
        let stored = read(all, some)
            .or(lines.iter().copied().rfind(|line| line.gas == gas && line.check.over.is_some()));
        price_again(&lines, gas, mdq, checker)
            .or_else(|| from_check(stored?, &lines))
            .unwrap_or(Err(NOT_PRICED.into()))
    };
    let mut results = Vec::from_iter(readings.into_iter().map(price));
    results.sort_by_key(|result| {
        result
            .as_ref()
            .map_or((1, Money::ZERO), |sum| (2 * u8::from(sum.over != Money::ZERO), sum.over.abs()))
    });
    let signs = distinct(results.iter().flatten().map(|sum| sum.over.cmp(&Money::ZERO)));
    let least = results.swap_remove(0)?;
    if least.over != Money::ZERO && signs.len() > 1 { Err(AMBIGUOUS.into()) } else { Ok(least) }
}

fn net(lines: &[&Line<'_>]) -> Money {
    lines.iter().map(|line| line.amount).sum()
}

/// Prices the period on its latest terms, unless those are not enough.
fn price_again(
    lines: &[&Line<'_>],
    gas: Option<Gigajoules>,
    mdq: Option<Gigajoules>,
    checker: &mut Checker<'_>,
) -> Option<Result<Balance, String>> {
    let is_priced_otherwise = |line: &&Line<'_>| line.check.terms.is_none() && line.check.over.is_some();
    let terms = || lines.iter().rev().filter_map(|line| Some((line, line.check.terms.as_ref()?)));
    let (line, Terms { tariff, zone, .. }) =
        terms().find(|(line, terms)| !terms.tariff.is_empty() && line.days.is_some())?;
    let (mut request, days) =
        (checker.audit.defaults.clone(), line.days.filter(|_| !lines.iter().any(is_priced_otherwise))?);
    (request.network, request.tariff, request.zone) =
        (line.network.into(), tariff.to_string(), zone.to_string());
    request.set_period(days);
    if line.is_between_reads {
        let read_day = checker.audit.defaults.read_day;
        let before = i32::from(
            read_day.unwrap_or(checker.pricer.catalogue().read_day(line.network)) == ReadDay::Current,
        );
        (request.from, request.to, request.read_day) = (None, None, read_day);
        request.previous_read_date = Some(days.from.add_days(-before));
        request.current_read_date = Some(days.to.add_days(1 - before));
    }
    request.clear_gas();
    (request.gj, request.mdq, request.mhq) = (gas, mdq, terms().find_map(|(_, terms)| terms.mhq));
    request.services.clear();
    let billed = Billed::of_sum(
        net(lines),
        lines.len(),
        lines.iter().all(|line| !line.name.is_empty()),
        checker.pricer.catalogue().reference(),
    )
    .ok()?;
    let check = checker.check(SiteId::default(), &request, &billed).ok()?;
    let (over, cause) = match check.outcome {
        Outcome::Agrees => (Money::ZERO, None),
        Outcome::Differs(cause) => (net(lines) - check.due.ex_gst, Some(cause)),
        Outcome::Unsure(why) => {
            return Some(Err(format!("With the other lines for its days: {}", why.in_plain_words())));
        }
    };
    let gas_rates = check.right.gas_rates.iter().map(|&rate| rate.into()).collect();
    let (for_time, time_parts) = (Money::round(check.right.for_time).ok(), check.right.time_parts.into());
    Some(Ok(Balance { over, for_time, time_parts, gas_rates, cause }))
}

/// Takes the right charge from one line's own check.
fn from_check(line: &Line<'_>, lines: &[&Line<'_>]) -> Option<Result<Balance, String>> {
    let over = Some(net(lines) - line.right()?).filter(|over| over.abs() > ROUNDING).unwrap_or_default();
    let balance = Balance { over, for_time: line.check.for_time, ..Balance::default() };
    (line.check.is_proved || over == Money::ZERO).then_some(Ok(balance))
}

/// Shares out the balance of some lines, of which `bill` may be a whole bill by itself. A credit that changes
/// no quantity is left as it is, to be set against the result.
pub(super) fn share(lines: &mut [Entry<'_>], some: &[usize], bill: Option<usize>, checker: &mut Checker<'_>) {
    let has_reads = read(lines, some).is_some();
    let mdq = |line: &Line<'_>| line.check.terms.as_ref().and_then(|terms| terms.mdq);
    let is_doubtful_bill = |Entry { line, share, .. }: &Entry<'_>| {
        share.is_in_doubt
            && line.mark != Mark::TopUp
            && line.right().is_some_and(|right| line.amount + line.amount > right)
            && bill.is_some()
    };
    let (mut parts, mut most) = (Vec::new(), (None, None));
    for &at in some {
        let line = &lines[at].line;
        let is_less = |own: Option<Gigajoules>, most| own > Some(Gigajoules::ZERO) && own < most;
        if line.is_credit() {
            parts.extend(
                (!has_reads && is_less(line.gas, most.0) || is_less(mdq(line), most.1)).then_some(at),
            );
        } else if line.part >= Component::Overrun || is_doubtful_bill(&lines[at]) {
            // It is in doubt already, and the other lines are judged without it.
        } else if bill.is_some_and(|bill| bill != at)
            && !(has_reads || line.has_gas() || mdq(line).is_some() || line.part == Component::Time)
        {
            lines[at].doubt(NO_GAS);
        } else {
            most = (most.0.max(line.gas), most.1.max(mdq(line)));
            parts.push(at);
        }
    }
    if parts.len() < 2 {
        return;
    }
    let Balance { over, for_time, time_parts, gas_rates, cause } = match balance(lines, &parts, checker) {
        Ok(balance) => balance,
        Err(why) => {
            // A whole bill that is right stays right, whatever is added to it.
            parts.retain(|&at| Some(at) != bill || lines[at].share.over != Money::ZERO);
            return parts.into_iter().for_each(|at| lines[at].doubt(why.clone()));
        }
    };
    let sum = |part: Option<Component>| -> Money {
        let all = parts.iter().map(|&at| &lines[at].line);
        all.filter(|line| part.is_none_or(|part| part == line.part)).map(|line| line.amount).sum()
    };
    let (billed, fixed) = (sum(None), sum(Some(Component::Time)));
    let text = format!(
        "The lines for these days add up to {} ex GST, and should be {}.",
        billed.dollars(),
        (billed - over).dollars()
    );
    let cause =
        |kind| cause.clone().filter(|cause| !cause.kind.is_vague()).unwrap_or(Cause::new(kind, text.clone()));
    let last = |test: &dyn Fn(&Line<'_>) -> bool| parts.iter().copied().rfind(|&at| test(&lines[at].line));
    // Of several rows for one part, one that comes to a charge of the schedule's is not to blame.
    let suspect = |part| {
        let is_right = |line: &Line<'_>| {
            let by_gas = gas_rates.iter().map(|&rate| rate * line.gas.unwrap_or_default().into());
            by_gas
                .chain(time_parts.iter().copied())
                .flat_map(Money::round)
                .any(|right| (right - line.amount).abs() <= ROUNDING)
        };
        last(&|line| line.part == part && !is_right(line))
    };
    let fixed_row = suspect(Component::Time).or(last(&|line| line.part == Component::Time));

    // A whole bill or a fixed charge answers for its own overcharge, and the latest line for the rest.
    let mut shares = Vec::new();
    if let Some(at) = bill.filter(|&at| lines[at].line.part == Component::Whole && over > Money::ZERO) {
        shares.push((at, lines[at].share.over.min(over), lines[at].share.cause.clone()));
    } else if let Some((at, right)) = fixed_row.zip(for_time)
        && last(&|line| line.part == Component::Whole && !line.is_credit() && bill.is_some()).is_none()
        && (fixed - right).abs() > ROUNDING
    {
        let is_all = (over - fixed + right).abs() <= ROUNDING;
        shares.push((at, if is_all { over } else { fixed - right }, Some(cause(CauseKind::Fixed))));
    }
    let left = over - shares.first().map_or(Money::ZERO, |share| share.1);
    let is_gas = |line: &Line<'_>| line.part != Component::Time;
    let blamed = suspect(Component::Gas)
        .filter(|_| bill.is_none())
        .or(last(&|line| is_gas(line) || bill.is_some()))
        .or(parts.last().copied());
    shares.extend(blamed.filter(|_| left != Money::ZERO).map(|at| {
        let kind = match (lines[at].line.is_credit(), lines[at].line.part) {
            (true, _) => CauseKind::Cancellation,
            (_, Component::Gas) => CauseKind::Variable,
            _ if has_reads && lines[at].line.has_gas() => CauseKind::Gas,
            _ => CauseKind::Unknown,
        };
        (at, left, Some(cause(kind)))
    }));
    parts.iter().for_each(|&at| {
        lines[at].decide(Money::ZERO, None, "It is checked with the other lines for its days.")
    });
    for (at, over, cause) in shares {
        lines[at].decide(lines[at].share.over + over, cause, "");
    }
}
