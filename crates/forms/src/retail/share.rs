//! The network's share of a retail price, labelled as the rates behind it are.

use gas_tariff_model::value::{Money, Period};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::diagnostics::Warning;
use gas_tariff_pricing::request::Link;
use gas_tariff_retail::{Plan, Share, Usage};

use crate::Bar;

/// What a page shows of the network's share.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ShareOfBill {
    /// The picture's title, with any label that its figures need.
    pub title: String,
    /// The network's charges and the rest. There are none if the share is not known.
    pub parts: Vec<Bar>,
    /// What it is, or why it is not known.
    pub sentence: String,
    /// The warnings to show with it.
    pub warning: Option<Warning>,
    /// The fragment of the calculator's link to the network's own working.
    pub link: Option<String>,
    pub(super) figure: Option<Share>,
}

impl ShareOfBill {
    pub(super) fn unknown(sentence: impl Into<String>) -> Self {
        Self { sentence: sentence.into(), ..Self::default() }
    }

    /// The share in a price of `whole`, including GST.
    pub(super) fn of(rates: &Rates, usage: &Usage<'_>, plan: &Plan, network: &str, whole: Money) -> Self {
        let name = rates.network_name(network);
        let share = match usage.network_share(plan) {
            Some(Ok(share)) => share,
            Some(Err(error)) => return Self::unknown(why_unknown(name, &error)),
            None => {
                return Self::unknown("The network's share is not known, because no distributor is named.");
            }
        };
        let (Period { from, to }, charges) = (usage.period, share.inc_gst);
        let mut answer = Self {
            warning: share.warning.clone(),
            link: Some(Link::to(share.request.to_fields()).fragment()),
            ..Self::default()
        };
        let label = share.label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        let what = format!("for this gas from {} to {}", from.long(), to.long());
        if charges >= whole {
            answer.sentence = format!(
                "{label}{name} charges the retailer {} {what}. That is at least the whole price, so no share \
                 is shown.",
                charges.dollars()
            );
        } else {
            let network = Bar::of_money(&format!("The network ({name})"), charges, whole);
            let rest = Bar::of_money("The gas, transmission and the retailer", whole - charges, whole);
            answer.title = format!("{label}The network's share is about {}%", network.percent);
            answer.sentence = format!("This is what {name} charges the retailer {what}, including GST.");
            answer.parts = vec![network.clone(), Bar { percent: 100 - network.percent, ..rest }];
        }
        Self { figure: Some(share), ..answer }
    }
}

fn why_unknown(name: &str, error: &Error) -> String {
    let why = match error.code {
        ErrorCode::UnknownNetwork => format!("there are no rates here for {name}"),
        ErrorCode::NoSchedule | ErrorCode::MissingCpi => {
            format!(
                "there are no rates here for {name} that cover the whole period, and they cannot be estimated"
            )
        }
        _ => format!("the amount that {name} charges depends on the site's tariff, zone or capacity"),
    };
    format!("The network's share is not known, because {why}.")
}
