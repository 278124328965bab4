//! Guesses a column's role from its header.
//!
//! A header must match a known wording whole, once its unit and filler words are gone. Matching on
//! a part would take "Average daily GJ" or "GJ rate" for the period's gas.

use std::collections::HashMap;
use std::sync::LazyLock;

use gas_tariff_model::value::words::Unit;
use gas_tariff_model::value::{GasUnit, names};

use super::wording::{MOST_LETTERS, Wording, header_time};
use super::{Purpose, Role};

/// Each role's wordings, without their spaces. A `>` comes before those that are less exact: where two
/// columns have one role, the more exact wins.
#[rustfmt::skip]
const WORDINGS: &[(Role, &str)] = &[
    (Role::Mirn, "mirn nmi > mirnnmi nmimirn mirnnumber mirnno dpi deliverypoint deliverypointid"),
    (Role::Checksum, "nmichecksum mirnchecksum checkdigit"),
    (Role::Site, "siteid > sitename > sitenumber > siteno > premises > account > accountnumber > customer > \
        customername > name"),
    (Role::Meter, "meter > meternumber gasmeternumber meterno meterid meterserial meterserialnumber \
        serial serialno serialnumber"),
    (Role::ReadType, "typeread readingtype typereading readquality qualityflag readstatus readmethod \
        readbasis actualestimate actualestimated actualorestimate actualorestimated estimatedactual ae \
        estimatedread isestimate isestimated > estimated quality"),
    (Role::TimeZone, "tz utcoffset"),
    (Role::Correction, "adjustmentreasoncode adjustmentreason"),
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
        billedconsumption billedenergy throughput amountused > quantity qty gasquantity delivered"),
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
    (Role::OtherCharge, "demandcharge mdqcharge mhqcharge capacitycharge servicecharge \
        servicecharges ancillarycharge"),
    (Role::OverrunCharge, "overruncharges overrunamount"),
    (Role::Job, "workrequestnumber workorder serviceorder serviceordernumber jobnumber"),
    (Role::BillingDays, "billeddays daysbilled > days numberdays nodays"),
    (Role::Invoice, "invoice invoiceno invoiceid"),
    (Role::Transaction, "transaction transactionno transactionnumber txnid lineid"),
    (Role::OldTransaction, "originaltransactionid oldtransaction"),
    (Role::TransactionDate, "invoicedate"),
    (Role::Adjustment, "adjustment adjustmenttype"),
    (Role::Negotiated, "negotiatedtariff isnegotiated negotiatedornot"),
    (Role::GasDay, "gasdate networkday"),
    (Role::Date, "day datetime dateandtime timestamp intervalstart intervalstarting intervalbeginning \
        intervalend intervalending starttime endtime readingtime localtime \
        calendardate calendarday"),
    (Role::Time, "hour hr hh hourstarting hourbeginning hourending timeday hourday"),
    (Role::Month, "billingmonth billmonth calendarmonth usagemonth"),
    (Role::Period, "billingperiod billperiod supplyperiod chargeperiod readperiod usageperiod daterange \
        dates"),
    (Role::OperatingDays, "daysoperation workingdays daysoperating"),
];

/// Headers that mean something only in a log of dates and meter readings.
const IN_A_LOG: [(Role, &str); 2] = [
    (Role::CurrentReadDate, "date dateread datereading meterreaddate"),
    (Role::CurrentIndex, "reading read meterreading meterread index meterindex indexvalue"),
];
/// Headers that mean gas only beside a unit.
const GAS_WITH_UNIT: [&str; 7] = ["", "total", "volume", "gasvolume", "amount", "billed", "value"];
const GAS_OF_AN_INTERVAL: &str = "daily hourly dailyusage dailyuse dailyconsumption hourlyusage \
    hourlyconsumption monthlyusage flow";

/// A guess at a column's role. A lower rank is surer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Guess {
    pub role: Role,
    pub rank: usize,
}

/// Every wording, and each role's own name without its underscores, which is the surest of all.
static KNOWN: LazyLock<HashMap<String, Guess>> = LazyLock::new(|| {
    let mut known = HashMap::new();
    for &(role, wordings) in WORDINGS {
        for (rank, tier) in (1..).zip(wordings.split('>')) {
            known.extend(tier.split_whitespace().map(|wording| (wording.into(), Guess { role, rank })));
        }
    }
    let named = Role::ALL.iter().filter(|&&role| role != Role::Gas);
    known.extend(named.map(|&role| (names::folded(role.name()).collect(), Guess { role, rank: 0 })));
    known
});

fn look_up(wording: &str) -> Option<Guess> {
    KNOWN.get(wording).copied()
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
        let is_part = role == Role::BilledExGst && Role::ITEMISED.contains(&guess.role);
        (guess.role == Role::Billed).then_some(Guess { role, ..guess }).or(is_part.then_some(guess))
    })
}

/// "To (exclusive)" and "From (date/time)".
fn end_of_period(wording: &str) -> Option<Guess> {
    let without = |ends: &[&str]| ends.iter().find_map(|end| look_up(wording.strip_suffix(end)?));
    let exclusive = without(&["exclusive", "excl", "excluded"]).filter(|guess| guess.role == Role::To);
    let timed = without(&["datetime", "dateandtime", "timestamp"])
        .filter(|guess| matches!(guess.role, Role::From | Role::To));
    exclusive.map(|guess| Guess { role: Role::DayAfter, ..guess }).or(timed)
}

/// A column of gas, perhaps said to be actual or estimated.
fn gas(header: &str, wording: &Wording, purpose: Purpose) -> Option<Guess> {
    let is_read_type = |word: &&String| ["actual", "estimate", "estimated"].contains(&word.as_str());
    let text: String = wording.words.iter().filter(|word| !is_read_type(word)).map(String::as_str).collect();
    let has_unit = wording.qualifiers.unit.is_some();
    let by_unit = GAS_WITH_UNIT.contains(&&*text) && has_unit && !header.contains(['$', '/']);
    let of_interval = purpose == Purpose::Intervals
        && (GAS_OF_AN_INTERVAL.split(' ').any(|known| known == text)
            || (has_unit && ["day", "perday", "h", "hr", "hour"].contains(&&*text)));
    let rank =
        if by_unit || of_interval { 2 } else { look_up(&text).filter(|guess| guess.role == Role::Gas)?.rank };
    let role = match wording.qualifiers.unit {
        _ if header.contains('$') => Role::VariableCharge,
        Some(Unit::CubicMetres | Unit::HundredCubicFeet) => Role::CubicMetres,
        _ if wording.qualifiers.is_estimate => Role::EstimatedGas,
        _ => gas_role(wording.energy_unit()),
    };
    Some(Guess { role, rank })
}

pub(super) fn gas_role(unit: Option<GasUnit>) -> Role {
    match unit {
        Some(GasUnit::Gj) => Role::Gj,
        Some(GasUnit::Mj) => Role::Mj,
        Some(GasUnit::Tj) => Role::Tj,
        None => Role::Gas,
    }
}

fn other_than_gas(header: &str, wording: &Wording) -> Option<Guess> {
    let text = wording.text();
    let is_hour = ["consumptionhr", "hr", "hour", "h"].iter().any(|start| {
        text.strip_prefix(start).is_some_and(|rest| rest.parse::<u8>().is_ok_and(|hour| hour <= 24))
    });
    if is_hour || header_time(header).is_some() {
        return Some(Guess { role: Role::HourOfDay, rank: 1 });
    }
    // "MDQ (GJ/day)" and "Heating value (MJ/m3)" state their own units; "MDQ (GJ/hour)" is no MDQ.
    let per = |ends: &[&str], role: Role| {
        let found = ends.iter().find_map(|end| look_up(text.strip_suffix(end)?));
        found.filter(|guess| wording.energy_unit().is_some() && guess.role == role)
    };
    let gross = if wording.qualifiers.is_certain { text.replace("gst", "incgst") } else { text.clone() };
    let guess = look_up(&text)
        .or_else(|| billed_with_basis(&gross))
        .or_else(|| end_of_period(&text))
        .or_else(|| per(&["day", "perday", "d"], Role::Mdq))
        .or_else(|| per(&["hour", "perhour", "h", "hr"], Role::Mhq))
        .or_else(|| per(&["m3", "m³", "perm3", "m"], Role::HeatingValue))?;
    match (guess.role, wording.qualifiers.unit) {
        (Role::Mdq | Role::Mhq, _) if header.contains('$') => {
            Some(Guess { role: Role::OtherCharge, ..guess })
        }
        (_, None)
        | (Role::Mdq | Role::Mhq, Some(Unit::Energy(_)))
        | (Role::HeatingValue, Some(Unit::Energy(GasUnit::Mj)))
        | (Role::PreviousIndex | Role::CurrentIndex, Some(Unit::CubicMetres | Unit::HundredCubicFeet)) => {
            Some(guess)
        }
        // "Cost per GJ" and the like are rates.
        _ => None,
    }
}

pub(super) fn guess(header: &str, purpose: Purpose) -> Option<Guess> {
    // "GJ %" is a share of something, and "CPI %" is the CPI.
    let is_plain = |role: Role| !header.contains('$') && (!header.contains('%') || role == Role::Cpi);
    let name: String = names::folded(header).take(MOST_LETTERS).collect();
    let exact = if name == "gas" {
        Some(Role::Gas)
    } else {
        look_up(&name).filter(|guess| guess.rank == 0).map(|guess| guess.role)
    };
    if let Some(role) = exact.filter(|&role| role.serves(purpose) && is_plain(role)) {
        return Some(Guess { role, rank: usize::from(role == Role::Gas) * 2 });
    }
    // It may name a service, which would otherwise seem to be haulage.
    if purpose == Purpose::Invoice && ["description", "linedescription", "itemdescription"].contains(&&*name)
    {
        return Some(Guess { role: Role::Service, rank: 2 });
    }
    if header.contains('%') {
        return None;
    }
    let wording = Wording::of(header);
    let guess = gas(header, &wording, purpose).or_else(|| other_than_gas(header, &wording))?;
    // Beside "Timestamp", "Timestamp UTC" is a copy.
    let rank = guess.rank.max(1) + usize::from(wording.qualifiers.utc_offset == Some(0));
    guess.role.serves(purpose).then_some(Guess { rank, ..guess })
}

/// What a header would mean in a log of dates and meter readings.
pub(super) fn in_a_log(header: &str) -> Option<Role> {
    let wording = Wording::of(header);
    let text = wording.text();
    let found = IN_A_LOG.iter().find(|(_, known)| known.split(' ').any(|known| known == text));
    found.map(|&(role, _)| role).filter(|_| wording.energy_unit().is_none())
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
            ("Usage (m³)", Some(Role::CubicMetres)),
            ("Previous reading (100 cu ft)", Some(Role::PreviousIndex)),
            ("Previous reading (cu ft)", None),
            ("Actual GJ", Some(Role::Gj)),
            ("Est. usage (MJ)", Some(Role::EstimatedGas)),
            ("To (exclusive)", Some(Role::DayAfter)),
            ("From (date/time)", Some(Role::From)),
            ("Usage (MJ/GJ)", Some(Role::Gas)),
            ("Usage (%)", None),
            ("MDQ (GJ/h)", None),
            ("Heating value (GJ/m3)", None),
        ] {
            assert_eq!(guess(header, Purpose::Invoice).map(|guess| guess.role), role, "{header}");
        }
    }
}
