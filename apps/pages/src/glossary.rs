//! The terms that the site uses.

use maud::html;

use crate::frame::Page;

const TERMS: [(&str, &str); 27] = [
    (
        "Access arrangement",
        "The document, approved by the regulator, that sets a network's prices and terms for about five years.",
    ),
    (
        "Ancillary service",
        "A one-off job that is charged each time: a special meter read, a disconnection or a reconnection.",
    ),
    (
        "Block",
        "A slice of gas or MDQ with its own rate. The first block fills first, and later ones usually cost less for each GJ.",
    ),
    (
        "Class",
        "The kind of tariff that a site is on. The distributor assigns it, from what the gas is for and how much was used in the last year.",
    ),
    (
        "Demand tariff",
        "The tariff of a large site. It charges for the capacity kept ready for the site, whatever gas it then uses.",
    ),
    (
        "Distributor",
        "The company that owns the pipes and meters in an area. You cannot choose it, and it bills your retailer, not you.",
    ),
    (
        "Estimate",
        "Rates worked out from an earlier year's, by inflation and the arrangement's formula. They can be far from the real ones.",
    ),
    (
        "FRC charge",
        "A daily amount that recovered the cost of letting customers choose their retailer (full retail contestability).",
    ),
    ("Gas day", "The 24 hours from 8 am, Eastern Standard Time. It takes the date on which it starts."),
    (
        "GJ, MJ and TJ",
        "Units of energy. A gigajoule (GJ) is 1,000 megajoules (MJ), and a terajoule (TJ) is 1,000 GJ. Household bills use MJ.",
    ),
    ("GST", "Goods and services tax. Some schedules print their rates with it, and some without."),
    ("Haulage", "Carrying gas through the network to a site."),
    (
        "Heating value",
        "The energy in a cubic metre of gas. It changes a little from bill to bill, and each bill states it.",
    ),
    (
        "Interval metering",
        "A meter that records each hour or day, rather than being read once a month or quarter.",
    ),
    (
        "Load factor",
        "A site's average day as a share of its highest. A steady site has a high one, and pays less for each GJ.",
    ),
    (
        "MDQ",
        "Maximum daily quantity: the gas a demand site is set to take on its busiest day. It is the main thing such a site pays for.",
    ),
    (
        "MHQ",
        "Maximum hourly quantity: the most gas that the distributor has agreed to deliver to a site in an hour.",
    ),
    (
        "MIRN",
        "Meter installation reference number: the ten digits, and a check digit, that identify a gas connection.",
    ),
    (
        "Network charge",
        "What the distributor charges for haulage and services. A retail bill adds the gas itself, its transmission and the retailer's costs.",
    ),
    (
        "Overrun",
        "A day on which a site takes more than its MDQ. One network charges for the excess, and another may raise the MDQ.",
    ),
    (
        "Pass-through",
        "An unforeseen cost, such as a new tax, that the regulator lets the distributor add to a year's rates.",
    ),
    (
        "Pressure factor",
        "The number that corrects a meter's cubic metres for the pressure of the supply. Each bill states it.",
    ),
    ("Ratchet", "The rule that lifts a site's MDQ after repeated overruns."),
    ("Schedule", "One distributor's rates for one run of dates, usually 1 July to 30 June."),
    (
        "Volume tariff",
        "The tariff of a home or a smaller business: a fixed charge for each day, and a rate for each GJ.",
    ),
    (
        "X factor",
        "How far prices may move apart from inflation in a year. A negative X lets them rise faster.",
    ),
    (
        "Zone",
        "A part of a network with its own rates. Only the distributor can say which zone an address is in.",
    ),
];

pub fn page() -> Page {
    let body =
        html! { dl.glossary { @for (term, meaning) in TERMS { div { dt { (term) } dd { (meaning) } } } } };
    Page {
        path: "glossary.html".into(),
        title: "Glossary".into(),
        lead: "The words on a gas network bill, in plain terms.".into(),
        bundle: "static",
        body,
    }
}
