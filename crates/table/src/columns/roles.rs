//! Gives each column its role, from its header, its first cell and the columns beside it.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::words::{is_among, yes_or_no};
use gas_tariff_model::value::{DecimalMark, TariffYear, names, parse_number};

use super::headings::Heading;
use super::synonyms::{Guess, gas_role, guess, in_a_log};
use super::wording::Wording;
use super::{Choices, ColumnsError, Purpose, Role, market};
use crate::cell::{Clock, Figure, ReadType, month_of, spells_date, spells_period};

const STARTS: [Role; 4] = [Role::From, Role::PreviousReadDate, Role::Period, Role::Month];
const ENDS: [Role; 5] = [Role::To, Role::DayAfter, Role::CurrentReadDate, Role::Period, Role::Month];
/// Headers that tell apart the sites of one name.
const PLACES: &str = "address siteaddress supplyaddress serviceaddress street suburb postcode location \
    store storeno storenumber shop branch building property unit units flat lot";
/// Headers that tell apart the supplies at one site.
const METERS: &str = "meter msn submeter supplypoint tenant tenancy account suite apartment";
/// Words that may end a header of either kind, as in "Shop no".
const IDENTIFIERS: &str = "name id no number ref reference code location description";
/// Headers that name a person or a firm, which may have several sites.
const OWNERS: &str = "customer customername name";
/// Words in the header of a column that changes from one of a site's rows to the next.
const OF_A_ROW: &str = "comment comments note notes remarks status invoice bill ref reference date amount \
    cost charge total gst error days sheet quarter qtr month year period";

/// What each column means.
pub(super) struct Roles {
    /// A rank of 0 is the user's own choice.
    pub guesses: Vec<Option<Guess>>,
    /// The columns that together tell one site from another, where there is no MIRN.
    pub site_columns: Vec<usize>,
    /// Those that tell one of a site's meters from another.
    pub meter_columns: Vec<usize>,
}

pub(super) fn assign(
    headings: &[Heading],
    sample: &[String],
    purpose: Purpose,
    choices: &Choices,
) -> Result<Roles, Error> {
    let is_market = market::is_billing(headings, purpose);
    let guessed = |(at, heading): (usize, &Heading)| {
        if let Some(role) = market::role(&heading.meant, headings).filter(|_| is_market) {
            return Some(Guess { role, rank: 0 });
        }
        let named = guess(&heading.meant, purpose)?;
        let seen = by_contents(named, &heading.meant, sample.get(at).map_or("", String::as_str), purpose)?;
        let guess = if seen.role.serves(purpose) { seen } else { named };
        Some(Guess { rank: guess.rank + 1, ..guess })
    };
    let mut guesses: Vec<_> = headings.iter().enumerate().map(guessed).collect();
    for (name, role) in &choices.columns {
        guesses[position_named(headings, name)?] = Some(Guess { role: *role, rank: 0 });
    }
    let site_columns = site_columns(&guesses, headings);
    let names_meter = |&at: &usize| {
        guesses[at]
            .map_or_else(|| names_one_of(&headings[at].meant, METERS), |guess| guess.role == Role::Meter)
    };
    let mut meter_columns: Vec<_> = (0..headings.len()).filter(names_meter).collect();
    promote(&mut guesses, headings);
    if purpose == Purpose::Usage {
        read_as_log(&mut guesses, headings);
    }
    settle(&mut guesses);
    drop_spares(&mut guesses, purpose);
    meter_columns.retain(|&at| guesses[at].is_none_or(|guess| guess.role != Role::Site));
    Ok(Roles { guesses, site_columns, meter_columns })
}

fn names_one_of(header: &str, things: &str) -> bool {
    let words = Wording::of(header).words;
    let without_identifier = words.split_last().filter(|(last, _)| is_among(last, IDENTIFIERS));
    is_among(header, things) || without_identifier.is_some_and(|(_, thing)| is_among(&thing.concat(), things))
}

/// Where only an owner is named, any column that is not understood might be what tells its sites apart.
fn site_columns(guesses: &[Option<Guess>], headings: &[Heading]) -> Vec<usize> {
    let role = |at: usize| guesses[at].map(|guess| guess.role);
    let named: Vec<_> = (0..headings.len()).filter(|&at| role(at) == Some(Role::Site)).collect();
    let only_owner = !named.is_empty() && named.iter().all(|&at| is_among(&headings[at].meant, OWNERS));
    let tells_apart = |&at: &usize| {
        let header = &headings[at].meant;
        let is_of_a_row = || Wording::of(header).words.iter().any(|word| is_among(word, OF_A_ROW));
        match role(at) {
            Some(role) => matches!(role, Role::Site | Role::Unit),
            None => names_one_of(header, PLACES) || (only_owner && !header.is_empty() && !is_of_a_row()),
        }
    };
    (0..headings.len()).filter(tells_apart).collect()
}

fn position_named(headings: &[Heading], name: &str) -> Result<usize, Error> {
    let headers: Vec<_> = headings.iter().map(|heading| heading.name.as_str()).collect();
    let exact = headers.iter().position(|&header| header == trim(name));
    let numbered = (0..headers.len()).find(|at| name == format!("#{}", at + 1));
    let alike = headers.iter().position(|header| names::same(header, name));
    exact.or(numbered).or(alike).ok_or_else(|| {
        let choices = names::choices(name, &headers[..headers.len().min(40)]);
        ColumnsError::NoSuchColumn { name: name.into(), choices }.into()
    })
}

/// Corrects a guess by the column's first cell: "Previous read" may hold a date, and "Start" only a time.
fn by_contents(guess: Guess, header: &str, cell: &str, purpose: Purpose) -> Option<Guess> {
    let is_date = || cell.contains(['/', '-', ' ', '.']) && spells_date(cell);
    let is_time = cell.split_once(':').is_some_and(|(hour, _)| hour.parse::<u8>().is_ok())
        && Clock::read(cell).is_some();
    let is_number = || parse_number(Figure::read(cell).number, DecimalMark::Point).is_ok();
    let weakly = |role| Guess { role, rank: guess.rank + 3 };
    Some(match guess.role {
        Role::PreviousIndex if is_date() => weakly(Role::PreviousReadDate),
        Role::CurrentIndex if is_date() => weakly(Role::CurrentReadDate),
        Role::Estimate if ReadType::read(cell).is_some() => weakly(Role::ReadType),
        // "Quality" and "Estimated" may be about anything.
        Role::ReadType
            if guess.rank > 1
                && !cell.is_empty()
                && ReadType::read(cell).is_none()
                && yes_or_no(cell).is_none() =>
        {
            return None;
        }
        // On a bill, "Units" counts them, and "Correction" is a factor.
        Role::Unit | Role::Correction if is_number() => return None,
        Role::Month | Role::Period if spells_period(cell) => Guess { role: Role::Period, ..guess },
        // Meter data's single dates may be days, reads or months. Their spacing decides.
        Role::Period if purpose == Purpose::Intervals && is_date() => weakly(Role::Date),
        Role::Period if purpose == Purpose::Intervals => weakly(Role::Month),
        // Beside one bill, "2011-12" could as well be a financial year.
        Role::Period if month_of(cell).is_some() && TariffYear::parse(cell).is_none() => weakly(Role::Month),
        // A logger's "Time" has the date too.
        Role::Time if is_date() => weakly(Role::Date),
        // Where both ends of an interval are given, its start is the one that falls on the row's date.
        Role::Date | Role::From | Role::To if is_time => {
            let is_end = guess.role == Role::To || Wording::of(header).qualifiers.is_end;
            Guess { role: Role::Time, rank: 3 + usize::from(is_end) }
        }
        _ => guess,
    })
}

fn has(guesses: &[Option<Guess>], roles: &[Role]) -> bool {
    guesses.iter().flatten().any(|guess| roles.contains(&guess.role))
}

/// With nothing better, a meter's number names the site, and estimated gas is the gas.
fn promote(guesses: &mut [Option<Guess>], headings: &[Heading]) {
    let names_site = has(guesses, &[Role::Mirn, Role::Site]);
    let has_gas = has(guesses, &Role::GAS) || has(guesses, &[Role::CurrentIndex, Role::CubicMetres]);
    for (guess, heading) in guesses.iter_mut().zip(headings) {
        match guess {
            Some(Guess { role: role @ Role::Meter, .. }) if !names_site => *role = Role::Site,
            Some(Guess { role: role @ Role::EstimatedGas, .. }) if !has_gas => {
                *role = gas_role(Wording::of(&heading.meant).energy_unit());
            }
            _ => {}
        }
    }
}

/// In a file that has no start to its periods, "Date" and "Reading" are those of each read.
fn read_as_log(guesses: &mut Vec<Option<Guess>>, headings: &[Heading]) {
    let mut log = guesses.clone();
    for (slot, heading) in log.iter_mut().zip(headings).filter(|(slot, _)| slot.is_none()) {
        *slot = in_a_log(&heading.meant).map(|role| Guess { role, rank: 9 });
    }
    let is_log = has(&log, &[Role::CurrentReadDate]) && has(&log, &[Role::CurrentIndex]);
    if is_log && !has(guesses, &STARTS) && !has(guesses, &[Role::To, Role::DayAfter]) {
        *guesses = log;
    }
}

/// Where columns compete for a role, the surer guess keeps it. A tie is left for the user.
fn settle(guesses: &mut [Option<Guess>]) {
    let all: Vec<Guess> = guesses.iter().flatten().copied().collect();
    let has = |roles: &[Role]| all.iter().any(|other| roles.contains(&other.role));
    let dated =
        has(&[Role::From, Role::To, Role::PreviousReadDate, Role::CurrentReadDate, Role::Date, Role::GasDay]);
    let end_is_chosen = all.contains(&Guess { role: Role::DayAfter, rank: 0 });
    for slot in guesses {
        let Some(own) = slot.filter(|guess| guess.rank > 0 && !guess.role.repeats()) else { continue };
        let is_outdone = match own.role {
            // Beside more exact dates, a period or a month is only a label.
            Role::Period => dated,
            Role::Month => dated || has(&[Role::Period]),
            Role::To => end_is_chosen,
            Role::DayAfter => has(&[Role::To]),
            _ => false,
        };
        if is_outdone {
            *slot = None;
        } else if all.iter().any(|other| other.role == own.role && other.rank < own.rank) {
            // In "Amount, GST, Total" the total includes the GST.
            let is_gross = own.role == Role::Billed && has(&[Role::BilledGst]) && !has(&[Role::BilledIncGst]);
            *slot = is_gross.then_some(Guess { role: Role::BilledIncGst, ..own });
        } else if own.role == Role::Gas && has(&[Role::Gj, Role::Mj, Role::Tj]) {
            // Beside a service's name, "Quantity" is how many times it was done.
            let is_count = own.rank > 3 && has(&[Role::Service]);
            *slot = is_count.then_some(Guess { role: Role::ServiceCount, ..own });
        }
    }
}

/// A tie between columns that the rows can be priced without is not worth a question. Neither is used.
fn drop_spares(guesses: &mut [Option<Guess>], purpose: Purpose) {
    let mut spare = vec![
        Role::ReadType,
        Role::Correction,
        Role::Meter,
        Role::EstimatedGas,
        Role::ReadDay,
        Role::TimeZone,
    ];
    if purpose == Purpose::Usage && has(guesses, &STARTS) == has(guesses, &ENDS) {
        spare.push(Role::BillingDays);
    }
    if has(guesses, &Role::GAS) || has(guesses, &[Role::CurrentIndex]) {
        spare.push(Role::CubicMetres);
    }
    for role in spare {
        let is_guessed =
            |slot: &Option<Guess>| slot.is_some_and(|guess| guess.role == role && guess.rank > 0);
        if guesses.iter().filter(|slot| is_guessed(slot)).count() > 1 {
            guesses.iter_mut().filter(|slot| is_guessed(slot)).for_each(|slot| *slot = None);
        }
    }
}
