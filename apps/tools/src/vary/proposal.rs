//! Tests a proposed schedule against the price controls.

use super::{Variation, outcome};
use crate::card;
use crate::file::FileSlot;
use crate::schedules::{chosen_schedule, schedule_options};
use gas_tariff::Error;
use gas_tariff::document::controls_section;
use gas_tariff::escalation::{Sold, SoldRow, controls};
use gas_tariff::files::columns::Purpose;
use gas_tariff::request::{Field, Spelling};
use gas_tariff::session::Job;
use gas_tariff::value::Number;
use gas_tariff_web::controls::{Control, folded, group, options, paragraph};
use leptos::prelude::*;

impl Variation {
    pub(super) fn controls(self) -> AnyView {
        let (work, file, proposal) =
            (self.work, FileSlot::new("sold", Purpose::Usage), RwSignal::new(String::new()));
        let rows = StoredValue::new(Sold::none(&self.base.read_value()).rows().unwrap_or_default());
        let quantities = StoredValue::new(
            rows.read_value().iter().map(|_| RwSignal::new(String::new())).collect::<Vec<_>>(),
        );
        work.defaults.update(|fields| {
            *fields = Default::default();
            fields.set(Field::Network, &*self.base.read_value().network);
        });
        work.keep_running(move || Job::Sold(self.base.read_value().to_json()), move || vec![file]);
        Effect::new(move || {
            for (text, row) in quantities
                .get_value()
                .into_iter()
                .zip(work.outcome.read().iter().flat_map(|outcome| &outcome.sold))
            {
                text.set(row.quantity.to_string());
            }
        });

        let test = move || {
            let (rates, base) = (work.rates.get_value(), self.base.get_value());
            let typed = |(row, text): (SoldRow, RwSignal<String>)| {
                let text = Some(text.get()).filter(|text| !text.trim().is_empty());
                Ok(SoldRow {
                    quantity: Number(
                        text.map(|text| Spelling::AUSTRALIAN.number("quantities", &text))
                            .transpose()?
                            .unwrap_or_default(),
                    ),
                    ..row
                })
            };
            let mut sold = Sold::none(&base);
            sold.set_all(
                &rows
                    .get_value()
                    .into_iter()
                    .zip(quantities.get_value())
                    .map(typed)
                    .collect::<Result<Vec<_>, Error>>()?,
            )?;
            let proposed =
                chosen_schedule(&rates.catalogue, &proposal.get()).map_or_else(|| self.varied(), Ok)?;
            controls::test(&rates.catalogue, &sold, &proposed, &self.step()?).map(|report| report.section())
        };
        let proposals = move || {
            let (rates, base) = (work.rates.get_value(), self.base.get_value());
            let later = schedule_options(&rates.catalogue).into_iter().zip(rates.catalogue.entries()).filter(
                |(_, entry)| entry.schedule.network == base.network && entry.schedule.from > base.from,
            );
            options(&[("", "The varied schedule above")])
                .into_iter()
                .chain(later.map(|(option, _)| option))
                .collect()
        };
        let quantity = |(at, (row, text)): (usize, (SoldRow, RwSignal<String>))| {
            Control::of(
                format!("sold-{at}"),
                &format!("{} {}: {} ({})", row.tariff, row.zone, row.label, row.unit).replace(" :", ":"),
                text,
            )
            .number()
        };
        let boxes =
            rows.get_value().into_iter().zip(quantities.get_value()).enumerate().map(quantity).collect();
        let from_file = vec![
            file.view("Choose a file of reads", "Laid out as for pricing a file."),
            work.default_menu(Field::Tariff, "Tariff", "As each row says"),
            work.status(),
        ];
        let parts = vec![
            paragraph(
                "hint",
                "The controls compare revenue at the old and the proposed rates, on the quantities sold two years before. They use the CPI and X above.",
            ),
            Control::of("proposal", "The proposal", proposal)
                .hint("Enter a proposal under Your schedules to find it here.")
                .menu(proposals),
            group(
                "",
                vec![
                    folded("Sum the quantities from a file of reads", false, group("stack", from_file)),
                    folded("Type or check the quantities sold", false, group("pair", boxes)),
                ],
            ),
            view! { <div class="stack" id="controls">{move || outcome(test())}</div> }.into_any(),
        ];
        card("Test a proposal against the price controls", parts)
    }
}
