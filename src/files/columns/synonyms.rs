//! Guesses a column's role from its header.
//!
//! A header must match a known wording whole, once its unit and filler words are gone. Matching on
//! a part would take "Average daily GJ" or "GJ rate" for the period's gas.

use super::month::month_of;
use super::span::{ends_of, spells_date};
use super::{Purpose, Role};
use crate::value::{GasUnit, TariffYear, names};

/// Words that change nothing in a header.
const FILLER: &[&str] =
    &["the", "of", "in", "for", "aud", "dd", "mm", "yy", "yyyy", "aest", "est", "inclusive"];

/// Each role's wordings, without their spaces. A `>` comes before those that are less exact: where two
/// columns have one role, the more exact wins.
#[rustfmt::skip]
const WORDINGS: &[(Role, &str)] = &[
    (Role::Mirn, "mirn nmi > mirnnmi nmimirn mirnnumber mirnno dpi deliverypoint deliverypointid"),
    (Role::Checksum, "nmichecksum mirnchecksum checkdigit"),
    (Role::Site, "siteid > sitename > sitenumber > siteno > premises > account > accountnumber > customer > \
        customername > name > meter > meternumber"),
    (Role::Network, "networkname distributor distributorname distributionnetwork gasnetwork dnsp dist"),
    (Role::Tariff, "networktariffcode networktariff tariffcode tariffclass tariffname tarifftype > class \
        customerclass rateclass"),
    (Role::Zone, "tariffzone demandzone pricingzone networkzone zonecode zoneid"),
    (Role::From, "fromdate datefrom start startdate datestart begin begindate firstday periodstart \
        periodfrom periodstartdate startperiod billfrom billedfrom billstart billstartdate billingfrom \
        billingstart billingstartdate billingperiodstart billingperiodfrom supplyfrom effectivefrom \
        effectivedate effectivestart validfrom"),
    (Role::To, "todate dateto end enddate dateend until finish lastday periodend periodto periodenddate \
        endperiod billto billedto billend billenddate billingto billingend billingenddate billingperiodend \
        billingperiodto supplyto effectiveto effectiveend effectiveuntil validto"),
    (Role::PreviousReadDate, "prevreaddate previousreadingdate prevreadingdate lastreaddate priorreaddate \
        startreaddate openingreaddate previousdate prevdate datepreviousread previousmeterreaddate"),
    (Role::CurrentReadDate, "currreaddate currentreadingdate thisreaddate presentreaddate endreaddate \
        closingreaddate currentdate datecurrentread currentmeterreaddate > readdate readingdate"),
    (Role::Gas, "consumedenergy totaldailyconsumption > gas usage use used consumption consumed energy \
        gasused gasuse gasusage gasconsumption gasconsumed gasdelivered energyused energyusage \
        energyconsumption energyconsumed totalusage totalgas totalconsumption totalenergy billedusage \
        billedconsumption billedenergy throughput > quantity qty gasquantity delivered"),
    (Role::Unit, "units uom unitmeasure energyunit usageunit"),
    (Role::PreviousIndex, "previousindexvalue previndex previousreading prevreading previousread prevread \
        previousmeterreading startreading startread openingreading openingread lastreading"),
    (Role::CurrentIndex, "currentindexvalue currindex currentreading currreading currentread currread \
        currentmeterreading endreading endread closingreading closingread thisreading"),
    (Role::HeatingValue, "averageheatingvalue heatvalue calorificvalue hv hhv"),
    (Role::PressureFactor, "pressurecorrectionfactor correctionfactor pcf"),
    (Role::Dials, "numberdials meterdials nodials"),
    (Role::MeterUnit, "gasmeterunits meterunits"),
    (Role::Mdq, "maximumdailyquantity maxdailyquantity contractmdq contractedmdq agreedmdq nominatedmdq \
        maximumdailyquantitymdq"),
    (Role::Mhq, "maximumhourlyquantity maxhourlyquantity contractmhq agreedmhq nominatedmhq agreeddemand \
        maximumhourlyquantitymhq"),
    (Role::Service, "servicetype servicename servicecode ancillaryservice chargetype chargename \
        chargedescription component chargecomponent"),
    (Role::ServiceCount, "count specialmeterread specialmeterreads specialread specialreads disconnection \
        disconnections reconnection reconnections"),
    (Role::ServiceDate, "completiondate dateservice"),
    (Role::BilledExGst, "exgst"),
    (Role::BilledIncGst, "incgst"),
    (Role::BilledGst, "gstamount gst gstbilled tax"),
    (Role::Billed, "billedamount amountbilled invoiced invoicedamount invoiceamount charged amountcharged \
        billedtotal totalbilled amount charge charges networkcharge networkcharges cost net netamount \
        subtotal > total totalamount totalcharge totalcharges linetotal"),
    (Role::FixedCharge, "fixed basecharge supplycharge dailycharge frccharge"),
    (Role::VariableCharge, "variablepeak variableoffpeak variable usagecharge volumecharge gascharge"),
    (Role::OtherCharge, "demandcharge mdqcharge mhqcharge capacitycharge overruncharge servicecharge \
        servicecharges ancillarycharge"),
    (Role::BillingDays, "billeddays daysbilled > days numberdays nodays"),
    (Role::Invoice, "invoice invoiceno invoiceid"),
    (Role::Transaction, "transaction transactionno transactionnumber txnid lineid"),
    (Role::OldTransaction, "originaltransactionid oldtransaction"),
    (Role::TransactionDate, "invoicedate"),
    (Role::Adjustment, "adjustment adjustmenttype"),
    (Role::Negotiated, "negotiatedtariff isnegotiated negotiatedornot"),
    (Role::GasDay, "gasdate networkday"),
    (Role::Date, "day datetime dateandtime timestamp intervalstart intervalstarting intervalbeginning \
        intervalend intervalending starttime endtime readingtime localtime"),
    (Role::Time, "hour hr hh hourstarting hourbeginning hourending timeday hourday"),
    (Role::Month, "billingmonth billmonth calendarmonth usagemonth"),
    (Role::Period, "billingperiod billperiod supplyperiod chargeperiod readperiod usageperiod daterange \
        dates"),
    (Role::OperatingDays, "daysoperation workingdays daysoperating"),
];

/// The market's columns that are in MJ without saying so.
const MARKET_MJ: [&str; 3] = ["consumedenergy", "totaldailyconsumption", "consumptionhr"];
/// Headers that mean gas only beside an energy unit.
const GAS_WITH_UNIT: [&str; 7] = ["", "total", "volume", "gasvolume", "amount", "billed", "value"];
const GAS_OF_AN_INTERVAL: &str = "daily hourly dailyusage dailyuse dailyconsumption hourlyusage \
    hourlyconsumption monthlyusage flow";

/// A guess at a column's role. A lower rank is surer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Guess {
    pub role: Role,
    pub rank: usize,
}

/// Splits at anything but a letter or digit, and where a capital follows a small letter.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in header.chars().take(200) {
        if after_small && c.is_ascii_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c.to_ascii_lowercase() } else { ' ' });
        after_small = c.is_ascii_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn unit_named(word: &str) -> Option<GasUnit> {
    match word {
        "mj" | "megajoules" | "megajoule" => Some(GasUnit::Mj),
        "gj" | "gigajoules" | "gigajoule" => Some(GasUnit::Gj),
        "tj" | "terajoules" | "terajoule" => Some(GasUnit::Tj),
        _ => None,
    }
}

/// The header's wording without its unit or filler, and the unit.
fn wording(header: &str) -> (String, Option<GasUnit>) {
    let words = words(header);
    let unit = words.iter().find_map(|word| unit_named(word));
    let kept: String = words
        .iter()
        .filter(|word| unit_named(word).is_none() && !FILLER.contains(&word.as_str()))
        .map(String::as_str)
        .collect();
    match GasUnit::split_from(&kept) {
        (rest, Some(joined)) if unit.is_none() => (rest.into(), Some(joined)),
        _ if unit.is_none() && MARKET_MJ.iter().any(|market| kept.starts_with(market)) => {
            (kept, Some(GasUnit::Mj))
        }
        _ => (kept, unit),
    }
}

/// The energy unit that a header states, or that the market's layout implies.
pub(super) fn unit_of(header: &str) -> Option<GasUnit> {
    wording(header).1
}

/// The time in a header such as "08:00", "8:00 am (GJ)" or "08:00-09:00".
pub(crate) fn header_time(header: &str) -> Option<&str> {
    let start = header.split(|c: char| !c.is_ascii_alphanumeric() && !": .".contains(c)).next()?;
    let time = GasUnit::split_from(start.trim()).0;
    let (hour, rest) = time.split_once(':')?;
    (hour.parse::<u8>().is_ok() && rest.starts_with(|c: char| c.is_ascii_digit())).then_some(time)
}

fn look_up(wording: &str) -> Option<Guess> {
    let named = Role::ALL.iter().find(|role| **role != Role::Gas && names::same(role.name(), wording));
    named.map(|&role| Guess { role, rank: 0 }).or_else(|| {
        let rank_in = |wordings: &str| {
            wordings.split('>').position(|tier| tier.split_whitespace().any(|known| known == wording))
        };
        let mut likely = WORDINGS.iter().filter(|(_, wordings)| wordings.contains(wording));
        likely.find_map(|&(role, wordings)| Some(Guess { role, rank: 1 + rank_in(wordings)? }))
    })
}

/// "Amount (inc. GST)" and its kin.
fn billed_with_basis(wording: &str) -> Option<Guess> {
    let ends = [
        (
            Role::BilledExGst,
            "exgst exclgst excgst excludinggst exclusivegst gstexcl gstexclusive gstex beforegst",
        ),
        (Role::BilledIncGst, "incgst inclgst includinggst gstincl gstinc withgst"),
    ];
    ends.into_iter().find_map(|(role, ends)| {
        let rest = ends.split(' ').find_map(|end| wording.strip_suffix(end))?;
        let guess = if rest.is_empty() { Guess { role: Role::Billed, rank: 3 } } else { look_up(rest)? };
        let is_part = role == Role::BilledExGst
            && matches!(guess.role, Role::FixedCharge | Role::VariableCharge | Role::OtherCharge);
        (guess.role == Role::Billed).then_some(Guess { role, ..guess }).or(is_part.then_some(guess))
    })
}

pub(super) fn guess(header: &str, purpose: Purpose) -> Option<Guess> {
    let exact = Role::ALL.iter().find(|role| names::same(role.name(), header) && !header.contains('$'));
    if let Some(&role) = exact.filter(|role| role.serves(purpose)) {
        return Some(Guess { role, rank: usize::from(role == Role::Gas) * 2 });
    }
    let (wording, unit) = wording(header);
    let intervals = purpose == Purpose::Intervals;
    // "MDQ (GJ/day)" and "Heating value (MJ/m3)" state their own units; "Usage (GJ/day)" is not a total.
    let per = |ends: &[&str], roles: &[Role]| {
        ends.iter()
            .find_map(|end| look_up(wording.strip_suffix(end)?))
            .filter(|guess| unit.is_some() && roles.contains(&guess.role))
    };
    let is_hour = ["consumptionhr", "hr", "hour", "h"].iter().any(|start| {
        wording.strip_prefix(start).is_some_and(|rest| rest.parse::<u8>().is_ok_and(|hour| hour <= 24))
    });
    let gas_by_unit = GAS_WITH_UNIT.contains(&&*wording) && unit.is_some() && !header.contains(['$', '/']);
    let gas_of_interval = intervals
        && (GAS_OF_AN_INTERVAL.split(' ').any(|known| known == wording)
            || (unit.is_some() && ["day", "perday", "h", "hr", "hour"].contains(&&*wording)));
    let inclusive = header.to_ascii_lowercase().contains("inclusive") && wording.ends_with("gst");

    let guess = if gas_by_unit || gas_of_interval {
        Guess { role: Role::Gas, rank: 2 }
    } else if is_hour || header_time(header).is_some() {
        Guess { role: Role::HourOfDay, rank: 1 }
    } else {
        look_up(&wording)
            .or_else(|| {
                billed_with_basis(&if inclusive { wording.replace("gst", "incgst") } else { wording.clone() })
            })
            .or_else(|| per(&["day", "perday", "d", "hour", "perhour", "h", "hr"], &[Role::Mdq, Role::Mhq]))
            .or_else(|| per(&["m3", "m³", "perm3", "m"], &[Role::HeatingValue]))
            .or_else(|| {
                look_up(wording.strip_suffix("m3").or(wording.strip_suffix("m³"))?)
                    .filter(|guess| matches!(guess.role, Role::PreviousIndex | Role::CurrentIndex))
            })?
    };
    let role = match (guess.role, unit) {
        (Role::Gas, _) if header.contains('$') => Role::VariableCharge,
        (Role::Gas, Some(GasUnit::Gj)) => Role::Gj,
        (Role::Gas, Some(GasUnit::Mj)) => Role::Mj,
        (Role::Gas, Some(GasUnit::Tj)) => Role::Tj,
        (Role::Mdq | Role::Mhq, _) if header.contains('$') => Role::OtherCharge,
        (Role::Mdq | Role::Mhq | Role::HeatingValue | Role::HourOfDay, _) | (_, None) => guess.role,
        // "Cost per GJ" and the like are rates.
        _ => return None,
    };
    role.serves(purpose).then_some(Guess { role, rank: guess.rank.max(1) })
}

/// Corrects a guess by the column's first cell: "Previous read" may hold a date, and "Start" only a time.
pub(super) fn by_contents(guess: Guess, header: &str, cell: &str, purpose: Purpose) -> Guess {
    let is_date = || cell.contains(['/', '-', ' ', '.']) && spells_date(cell);
    let is_time = cell.split_once(':').is_some_and(|(hour, _)| hour.parse::<u8>().is_ok());
    match guess.role {
        Role::PreviousIndex if is_date() => Guess { role: Role::PreviousReadDate, rank: guess.rank + 3 },
        Role::CurrentIndex if is_date() => Guess { role: Role::CurrentReadDate, rank: guess.rank + 3 },
        Role::Month if ends_of(cell).is_some() => Guess { role: Role::Period, ..guess },
        // Meter data's single dates may be days, reads or months. Their spacing decides.
        Role::Period if purpose == Purpose::Intervals && is_date() => {
            Guess { role: Role::Date, rank: guess.rank + 3 }
        }
        // Beside one bill, "2011-12" could as well be a financial year.
        Role::Period
            if ends_of(cell).is_none()
                && (purpose == Purpose::Intervals
                    || (month_of(cell).is_some() && TariffYear::parse(cell).is_none())) =>
        {
            Guess { role: Role::Month, rank: guess.rank + 3 }
        }
        // Where both ends of an interval are given, its start is the one that falls on the row's date.
        Role::Date | Role::From | Role::To if is_time => {
            let is_end = guess.role == Role::To || header.to_ascii_lowercase().contains("end");
            Guess { role: Role::Time, rank: 3 + usize::from(is_end) }
        }
        _ => guess,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_are_matched_whole() {
        for (header, role) in [
            ("Usage (GJ)", Some(Role::Gj)),
            ("consumptionMJ", Some(Role::Mj)),
            ("Consumed_Energy", Some(Role::Mj)),
            ("USAGE", Some(Role::Gas)),
            ("Start date (dd/mm/yyyy)", Some(Role::From)),
            ("MDQ (GJ/day)", Some(Role::Mdq)),
            ("Heating value (MJ/m³)", Some(Role::HeatingValue)),
            ("Amount (incl. GST)", Some(Role::BilledIncGst)),
            ("Total, GST inclusive", Some(Role::BilledIncGst)),
            ("Usage ($)", Some(Role::VariableCharge)),
            ("Usage (GJ/day)", None),
            ("Usage (kWh)", None),
            ("Average daily GJ", None),
            ("$/GJ", None),
            ("Cost (GJ)", None),
            ("Volume_Flow", None),
        ] {
            assert_eq!(guess(header, Purpose::Invoice).map(|guess| guess.role), role, "{header}");
        }
    }
}
