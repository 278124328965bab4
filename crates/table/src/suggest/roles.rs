//! Gives each column its role, from its header, its values and the columns beside it.

use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::words::{Unit, yes_or_no};
use gas_tariff_model::value::{GasUnit, TariffYear, distinct, names};

use super::header::{Header, is_figure};
use super::synonyms::{Guess, folded, gas_role, guess, in_a_log, is_gas, is_in, look_up};
use super::wording::Wording;
use crate::cell::{Clock, ReadType, StatedUnit, month_of, spells_date, spells_period};
use crate::{Choices, Column, Mark, Purpose, Qualifiers, Role};

const STARTS: [Role; 4] = [Role::From, Role::PreviousReadDate, Role::Period, Role::Month];
const ENDS: [Role; 5] = [Role::To, Role::DayAfter, Role::CurrentReadDate, Role::Period, Role::Month];
/// The headers that pricing adds to a file.
const PRICED_HEADERS: [&str; 6] = ["days", "ex_gst", "gst", "inc_gst", "note", "error"];
/// The rank of the user's own choice, and of a role that only a column's values suggest.
const CHOSEN: usize = 0;
const BY_VALUES: usize = 99;

/// A column whose role is being worked out.
struct Candidate<'a> {
    /// The words that say what it means.
    header: &'a str,
    wording: Wording,
    /// Its first cells that are not blank.
    values: Vec<&'a str>,
    guess: Option<Guess>,
}

impl Candidate<'_> {
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().filter(|value| test(value)).count() * 2 > self.values.len()
    }

    fn is(&self, role: Role) -> bool {
        self.guess.is_some_and(|guess| guess.role == role)
    }

    /// Corrects a guess by the column's values: "Previous read" may hold dates, and "Start" only times.
    fn by_values(&self, guess: Guess, purpose: Purpose) -> Option<Guess> {
        let has_dates = || self.mostly(|cell| cell.contains(['/', '-', ' ', '.']) && spells_date(cell));
        let is_time = |cell: &str| {
            cell.split_once(':').is_some_and(|(hour, _)| hour.parse::<u8>().is_ok())
                && Clock::read(cell).is_some()
        };
        let has_any = |test: &dyn Fn(&str) -> bool| self.values.iter().any(|value| test(value));
        let weakly = |role| Guess { role, rank: guess.rank + 3 };
        let found = match guess.role {
            Role::PreviousIndex if has_dates() => weakly(Role::PreviousReadDate),
            Role::CurrentIndex if has_dates() => weakly(Role::CurrentReadDate),
            Role::Estimate if self.mostly(|cell| ReadType::read(cell).is_some()) => weakly(Role::ReadType),
            // "Quality", "Estimated" and "Meter type" may be about anything.
            Role::ReadType
                if guess.rank > 1
                    && self.mostly(|cell| ReadType::read(cell).is_none() && yes_or_no(cell).is_none()) =>
            {
                return None;
            }
            Role::Fuel if !has_any(&|cell| is_gas(cell).is_some() && (cell.len() > 1 || guess.rank < 2)) => {
                return None;
            }
            Role::Service
                if self.mostly(|cell| is_gas(cell).is_some())
                    && has_any(&|cell| is_in("other_fuel", cell)) =>
            {
                weakly(Role::Fuel)
            }
            // On a bill, "Units" counts them, and "Correction" is a factor. In an address, a unit is a flat.
            Role::Unit
                if names::same(self.header, "unit")
                    && self.mostly(|cell| {
                        cell.len() > 1 && StatedUnit::read(cell) == StatedUnit::Unknown || is_figure(cell)
                    }) =>
            {
                weakly(Role::Place)
            }
            Role::Unit | Role::Correction if self.mostly(is_figure) => return None,
            Role::Month | Role::Period if self.mostly(spells_period) => Guess { role: Role::Period, ..guess },
            // Meter data's single dates may be days, reads or months. Their spacing decides.
            Role::Period if purpose == Purpose::Intervals => {
                weakly(if has_dates() { Role::Date } else { Role::Month })
            }
            // Beside one bill, "2011-12" could as well be a financial year.
            Role::Period
                if has_any(&|cell| month_of(cell).is_some() && TariffYear::parse(cell).is_none()) =>
            {
                weakly(Role::Month)
            }
            // A logger's "Time" has the date too.
            Role::Time if has_dates() => weakly(Role::Date),
            // Where both ends of an interval are given, its start is the one that falls on the row's date.
            Role::Date | Role::From | Role::To if self.mostly(is_time) => Guess {
                role: Role::Time,
                rank: 3 + usize::from(guess.role == Role::To || self.wording.qualifiers.is_end),
            },
            _ => guess,
        };
        Some(if found.role.serves(purpose) { found } else { guess })
    }
}

/// The position of the column with a header, or with a number as in `#3`.
pub(super) fn position_named<'a>(
    headers: impl Iterator<Item = &'a str> + Clone,
    name: &str,
) -> Option<usize> {
    let numbered = || (0..headers.clone().count()).find(|at| name == format!("#{}", at + 1));
    let alike = || headers.clone().position(|header| !name.starts_with('#') && names::same(header, name));
    headers.clone().position(|header| header == trim(name)).or_else(numbered).or_else(alike)
}

/// Whether these are the headers of one of the market's billing files.
pub(super) fn is_market(header: &Header<'_>, purpose: Purpose) -> bool {
    purpose == Purpose::Invoice
        && header.headings.iter().filter(|one| is_in("market", &one.meant)).count() >= 4
}

/// The role of a column of such a file, if its header alone would not give it.
fn market_role(name: &str, header: &Header<'_>) -> Option<Role> {
    let has = |name| header.headings.iter().any(|heading| names::same(&heading.meant, name));
    match look_up("market.", name).map(|guess| guess.role) {
        // Only a demand invoice has no other dates.
        None if names::same(name, "Period") && has("Expected_MHQ") => Some(Role::Month),
        Some(Role::Service | Role::ServiceCount) if !has("Excluded_Services_Code") => None,
        role => role,
    }
}

pub(super) fn assign(
    header: &Header<'_>,
    purpose: Purpose,
    choices: &Choices,
) -> (Vec<Column>, Vec<Qualifiers>) {
    let (is_market, names) =
        (is_market(header, purpose), header.headings.iter().map(|heading| &*heading.name));
    let mut all = Vec::new();
    for (at, heading) in header.headings.iter().enumerate() {
        let values = header.below.iter().filter_map(|(_, cells)| cells.get(at)).map(String::as_str);
        let values = values.filter(|&value| !value.is_empty() && value != heading.name).collect();
        let mut one =
            Candidate { header: &heading.meant, wording: Wording::of(&heading.meant), values, guess: None };
        let guessed = guess(one.header, purpose).and_then(|guess| one.by_values(guess, purpose));
        one.guess = match market_role(one.header, header).filter(|_| is_market) {
            Some(role) => Some(Guess { role, rank: CHOSEN }),
            None => guessed.map(|guess| Guess { rank: guess.rank + 1, ..guess }),
        };
        all.push(one);
    }
    for start in (0..all.len())
        .filter(|&at| purpose == Purpose::Usage && names.clone().skip(at).take(6).eq(PRICED_HEADERS))
    {
        for one in &mut all[start..start + PRICED_HEADERS.len()] {
            (one.guess, one.wording.qualifiers.is_old_result) =
                (Some(Guess { role: Role::Ignore, rank: CHOSEN }), true);
        }
    }
    for (name, role) in &choices.columns {
        if let Some(at) = position_named(names.clone(), name) {
            all[at].guess = Some(Guess { role: *role, rank: CHOSEN });
        }
    }
    fill_gaps(&mut all, purpose, choices.unit.is_some(), !header.lines.is_empty());
    settle(&mut all, purpose);
    if let Some(unit) = header.title_unit().filter(|_| choices.unit.is_none() && !has(&all, &[Role::Unit])) {
        for guess in
            all.iter_mut().filter(|one| one.wording.qualifiers.unit.is_none()).flat_map(|one| &mut one.guess)
        {
            guess.role = if guess.role == Role::Gas { gas_role(Some(unit)) } else { guess.role };
        }
    }
    let finish = |(one, name): (Candidate<'_>, &str)| {
        let role = one.guess.map_or(Role::Ignore, |guess| guess.role);
        let unit = match role {
            Role::Gj => Some(GasUnit::Gj),
            Role::Mj => Some(GasUnit::Mj),
            Role::Tj => Some(GasUnit::Tj),
            Role::Gas | Role::EstimatedGas | Role::HourOfDay | Role::SiteGas => {
                one.wording.energy_unit().or(choices.unit).or_else(|| header.title_unit())
            }
            Role::Mdq if is_market && is_in("market.mdq", one.header) => Some(GasUnit::Mj),
            Role::Mdq | Role::Mhq => one.wording.energy_unit().or(Some(GasUnit::Gj)),
            _ => None,
        };
        let mut qualifiers = one.wording.qualifiers;
        qualifiers.is_chosen = one.guess.is_some_and(|guess| guess.rank == CHOSEN);
        qualifiers.is_certain |= qualifiers.is_chosen;
        // One end of a period is never a range of times.
        qualifiers.dashes_are_zones = purpose != Purpose::Intervals
            || one.values.iter().any(|cell| Clock::read(cell).is_some_and(Clock::is_no_range));
        (Column { name: name.into(), role, unit }, qualifiers)
    };
    all.into_iter().zip(names).map(finish).unzip()
}

fn has(all: &[Candidate<'_>], roles: &[Role]) -> bool {
    all.iter().any(|one| roles.iter().any(|&role| one.is(role)))
}

/// Finds the best column there is for each role that the file would otherwise lack.
fn fill_gaps(all: &mut [Candidate<'_>], purpose: Purpose, knows_unit: bool, has_header: bool) {
    let give = |all: &mut [Candidate<'_>], role: Role, suits: &dyn Fn(&Candidate<'_>) -> bool| {
        for one in all.iter_mut().filter(|one| role.serves(purpose) && suits(one)) {
            one.guess = Some(Guess { role, rank: one.guess.map_or(BY_VALUES, |guess| guess.rank) });
        }
    };
    let holds = |one: &Candidate<'_>, test: &dyn Fn(&str) -> bool| {
        one.guess.is_none()
            && !one.values.is_empty()
            && one.values.iter().all(|cell| cell.len() > 1 && test(cell))
    };
    // In a file that has no start to its periods, "Date" and "Reading" are those of each read.
    let in_log = |one: &Candidate<'_>, role| {
        one.guess.map_or_else(|| in_a_log(one.header), |guess| Some(guess.role)) == Some(role)
    };
    let log = [Role::CurrentReadDate, Role::CurrentIndex];
    let is_log = log.iter().all(|&role| all.iter().any(|one| in_log(one, role)));
    if purpose == Purpose::Usage && is_log && !has(all, &STARTS) && !has(all, &[Role::To, Role::DayAfter]) {
        log.into_iter().for_each(|role| give(all, role, &|one| in_log(one, role)));
    }
    if !has(all, &[Role::Mirn, Role::Site]) {
        give(all, Role::Site, &|one| one.is(Role::Meter));
    }
    if !has(all, &Role::GAS)
        && !has(all, &[Role::CurrentIndex, Role::CubicMetres, Role::HourOfDay, Role::SiteGas])
    {
        for one in all.iter_mut().filter(|one| one.is(Role::EstimatedGas)) {
            one.guess = one.guess.map(|guess| Guess { role: gas_role(one.wording.energy_unit()), ..guess });
        }
        let are_bare =
            knows_unit || has_header && all.iter().all(|one| one.wording.qualifiers.unit.is_none());
        let is_a_site = |one: &Candidate<'_>| {
            let has_unit = are_bare || one.wording.energy_unit().is_some();
            one.guess.is_none()
                && has_unit
                && one.mostly(is_figure)
                && !one.wording.is_not_the_gas(one.header)
        };
        if !has(all, &Role::GAS)
            && !has(all, &[Role::Mirn, Role::Site])
            && all.iter().filter(|one| is_a_site(one)).count() > 1
        {
            give(all, Role::SiteGas, &is_a_site);
        }
    }
    if has(all, &[Role::CurrentIndex]) && !has(all, &[Role::MeterUnit, Role::Unit]) {
        give(all, Role::Unit, &|one| {
            holds(one, &|cell| matches!(Unit::read(cell), Some(Unit::CubicMetres | Unit::HundredCubicFeet)))
        });
    }
    if has(all, &[Role::Gas]) && !has(all, &[Role::Unit]) {
        give(all, Role::Unit, &|one| holds(one, &|cell| StatedUnit::read(cell) != StatedUnit::Unknown));
    }
    give(all, Role::Adjustment, &|one| {
        holds(one, &|cell| Mark::read(cell).is_some())
            && one.values.iter().any(|cell| Mark::read(cell).is_some_and(|mark| !mark.is_credit()))
    });
    if !has(all, &[Role::ReadType]) {
        give(all, Role::ReadType, &|one| {
            let letters = distinct(one.values.iter().copied());
            holds(one, &|cell| ["actual", "estimate", "estimated"].contains(&&*folded(cell)))
                || one.guess.is_none() && matches!(letters[..], ["A", "E"] | ["E", "A"])
        });
    }
}

/// Where columns compete for a role, the surer guess keeps it. A tie that matters is left for the user.
fn settle(all: &mut [Candidate<'_>], purpose: Purpose) {
    let guesses: Vec<Guess> = all.iter().filter_map(|one| one.guess).collect();
    let has = |roles: &[Role]| guesses.iter().any(|other| roles.contains(&other.role));
    let is_dated =
        has(&[Role::From, Role::To, Role::PreviousReadDate, Role::CurrentReadDate, Role::Date, Role::GasDay]);
    for (at, one) in all.iter_mut().filter(|one| one.guess.is_some()).enumerate() {
        let own = guesses[at];
        if own.rank == CHOSEN || own.role.repeats() {
            continue;
        }
        let rivals = || {
            guesses.iter().enumerate().filter(move |&(other, guess)| other != at && guess.role == own.role)
        };
        let is_outranked = rivals().any(|(_, rival)| rival.rank < own.rank);
        let is_tied = rivals().any(|(_, rival)| rival.rank == own.rank);
        let is_second = is_outranked || rivals().any(|(other, rival)| rival.rank == own.rank && other < at);
        let is_spare = match own.role {
            Role::ReadType
            | Role::Correction
            | Role::EstimatedGas
            | Role::ReadDay
            | Role::TimeZone
            | Role::Fuel => true,
            Role::BillingDays => purpose == Purpose::Usage && has(&STARTS) == has(&ENDS),
            Role::CubicMetres => has(&Role::GAS) || has(&[Role::CurrentIndex]),
            _ => false,
        };
        let role = match own.role {
            // Beside more exact dates, a period or a month is only a label.
            Role::Period | Role::Month if is_dated => None,
            Role::Month if has(&[Role::Period]) => None,
            Role::To if guesses.contains(&Guess { role: Role::DayAfter, rank: CHOSEN }) => None,
            Role::DayAfter if has(&[Role::To]) => None,
            Role::Site if is_second => Some(Role::Place),
            Role::Meter if is_second => Some(Role::Supply),
            // In "Amount, GST, Total" the total includes the GST.
            Role::Billed if is_outranked && has(&[Role::BilledGst]) && !has(&[Role::BilledIncGst]) => {
                Some(Role::BilledIncGst)
            }
            _ if is_outranked || (is_tied && is_spare) => None,
            // Beside a service's name, "Quantity" is how many times it was done.
            Role::Gas if has(&[Role::Gj, Role::Mj, Role::Tj]) => {
                (own.rank > 3 && has(&[Role::Service])).then_some(Role::ServiceCount)
            }
            role => Some(role),
        };
        one.guess = role.map(|role| Guess { role, ..own });
    }
}
