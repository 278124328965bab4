//! The calculator's result, or the way on when there is none.

use leptos::prelude::*;

use super::Calculator;
use crate::bill::bill_view;
use crate::controls::{button, group, list, live, paragraph};
use gas_tariff::request::Field;
use gas_tariff::{Error, ErrorCode};

impl Calculator {
    /// What a screen reader says, and a phone keeps in sight, after each change.
    pub(super) fn announcement(self) -> String {
        match &*self.outcome.read() {
            Ok(bill) => format!(
                "{} {} including GST",
                if bill.estimated { "Estimate:" } else { "Network charges:" },
                bill.inc_gst.dollars()
            ),
            Err(errors) if errors[0].code == ErrorCode::NoSchedule => {
                "No total: there is no schedule for these dates.".into()
            }
            Err(errors) => format!("No total. {}", errors[0].message),
        }
    }

    pub fn result(self) -> AnyView {
        live(move || match &*self.outcome.read() {
            Ok(bill) => bill_view(bill),
            Err(errors) => self.no_total(errors),
        })
    }

    pub fn no_total(self, errors: &[Error]) -> AnyView {
        let uncovered = errors.first().filter(|error| error.code == ErrorCode::NoSchedule);
        let Some((error, year)) =
            uncovered.and_then(|error| Some((error, error.suggestion.as_deref()?.to_owned())))
        else {
            return notice(
                "No total yet",
                vec![list("notes", errors.iter().map(ToString::to_string).collect())],
            );
        };
        let set = move |field, text: &str| self.form.update(|form| form.set(field, text));
        let mut ways = Vec::new();
        if !self.is_fixed(Field::RatesOf) {
            ways.push(button(format!("Use the {year} rates"), true, move || set(Field::RatesOf, &year)));
        }
        if !self.is_fixed(Field::Estimate) && !self.form.read().estimates() {
            ways.push(button("Estimate from CPI", false, move || set(Field::Estimate, "true")));
        }
        if self.on_site {
            let label = "Enter your own rates";
            ways.push(view! { <a class="button" href="schedules.html">{label}</a> }.into_any());
        }
        // The first sentence names the dates. The rest names request fields, for which there are buttons here.
        let dates = error
            .message
            .rsplit_once('.')
            .and_then(|(text, _)| text.rsplit_once('.'))
            .map_or("", |(dates, _)| dates);
        let explained = paragraph(
            "",
            format!(
                "{dates}. You can price the same usage with the nearest year's rates, or with a labelled estimate. Neither is the real price."
            ),
        );
        notice("No schedule for these dates", vec![explained, group("actions", ways)])
    }
}

fn notice(title: &'static str, content: Vec<AnyView>) -> AnyView {
    view! { <div class="no-total" part="no-total"><h2>{title}</h2>{content}</div> }.into_any()
}
