//! The visitor's last calculation, for the pages that say more about a bill.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::site::has_page;
use gas_tariff_forms::{Form, Statement};
use gas_tariff_model::value::text::grouped;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::catalogue::Rates;
use leptos::prelude::*;

/// An example small business, in a year that has both rates and terms.
const SAMPLE: &str =
    "network=allgas&tariff=volume&from=2011-07-01&to=2011-09-30&gj=250&example=network.from.gj";

#[derive(Clone, PartialEq)]
pub struct LastBill {
    pub request: Request,
    statement: Statement,
    /// Absent for the sample.
    fragment: Option<String>,
}

impl LastBill {
    /// The bill of a calculator's fragment, if it has one total.
    pub fn of(rates: &Rates, fragment: &str) -> Option<Self> {
        let (form, _) = Form::from_fragment(rates, fragment).ok()?;
        let statement = form.answer(rates, today()).ok()?;
        Some(Self {
            request: form.fields(&rates.listing).read().ok()?,
            statement,
            fragment: Some(fragment.into()),
        })
    }

    /// The sample, if the site has its network.
    pub fn sample(rates: &Rates) -> Option<Self> {
        Some(Self { fragment: None, ..Self::of(rates, SAMPLE)? })
    }

    pub fn network(&self) -> &str {
        &self.statement.bill.network
    }

    pub fn is_example(&self) -> bool {
        self.statement.example.is_some()
    }
}

/// Says which bill an answer is about, and leads to the calculator.
#[component]
pub fn WhichBill(bill: LastBill) -> impl IntoView {
    let Statement { bill: priced, site, .. } = &bill.statement;
    let gas = priced.gj.map_or(String::new(), |gj| format!(", {} GJ", grouped(gj)));
    let whose = if bill.is_example() { "An example bill" } else { "Your bill" };
    let about = format!("{whose}: {site}, {}{gas}. ", priced.period());
    let (href, action) = match &bill.fragment {
        Some(fragment) => (format!("index.html#{fragment}"), "Change this bill"),
        None => ("index.html".into(), "Enter your own bill"),
    };
    let link = has_page("index.html").then(|| view! { <a class="no-print" href=href>{action}</a> });
    view! { <p class="hint">{about}{link}</p> }
}
