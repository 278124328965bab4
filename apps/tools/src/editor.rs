//! The schedule editor. Rates come first; the structure is there for those who need it.

use leptos::prelude::*;

use super::schedules::{Shelf, calculator_link, export_buttons};
use super::{card, message};
use gas_tariff::Schedule;
use gas_tariff::form::{Draft, DraftCharge, DraftRow, DraftService, DraftTariff};
use gas_tariff::request::Spelling;
use gas_tariff::tariff::{Fault, Status};
use gas_tariff_web::controls::{
    Control, button, folded, group, keyed, list, options, paragraph, shown, ticked,
};
use gas_tariff_web::saved;

#[derive(Clone, Copy)]
struct Editor {
    draft: RwSignal<Draft>,
    /// True while the charges and blocks themselves can be changed.
    structure: RwSignal<bool>,
}

/// A tariff's position, and one of its charges'.
type Place = (usize, usize);

fn charge_at(draft: &mut Draft, (tariff, charge): Place) -> Option<&mut DraftCharge> {
    draft.tariffs.get_mut(tariff)?.charges.get_mut(charge)
}

impl Editor {
    /// Reads through the same path that writes, so that each control names its text once.
    fn peek<T: Default>(self, read: impl FnOnce(&mut Draft) -> Option<T>) -> T {
        self.draft.track();
        self.draft.try_update_untracked(read).flatten().unwrap_or_default()
    }

    fn text(
        self,
        id: String,
        label: &str,
        slot: impl Fn(&mut Draft) -> Option<&mut String> + Copy + Send + Sync + 'static,
    ) -> Control {
        let put = move |text| {
            self.draft.update(|draft| slot(draft).into_iter().for_each(|slot| slot.clone_from(&text)))
        };
        Control::new(format!("draft-{id}"), label, move || self.peek(|draft| slot(draft).cloned()), put)
    }

    fn change(
        self,
        label: &str,
        change: impl Fn(&mut Draft) -> Option<()> + Send + Sync + 'static,
    ) -> AnyView {
        button(label, false, move || self.draft.update(|draft| change(draft).unwrap_or_default()))
    }

    fn rate(
        self,
        id: String,
        row: impl Fn(&mut Draft) -> Option<&mut DraftRow> + Copy + Send + Sync + 'static,
    ) -> Control {
        let was = move || {
            self.peek(|draft| {
                row(draft).filter(|row| !row.was.is_empty()).map(|row| format!("Was {}", row.was))
            })
        };
        let error = move || {
            self.peek(|draft| {
                row(draft).filter(|row| !row.rate.trim().is_empty()).map(|row| {
                    Spelling::AUSTRALIAN.number("", &row.rate).err().map(|error| error.to_string())
                })
            })
        };
        self.text(id, "", move |draft| Some(&mut row(draft)?.rate)).live_hint(was).error(error)
    }

    fn rates(self, place: Place, rows: usize, structure: bool) -> Vec<AnyView> {
        let mut boxes = Vec::new();
        for at in 0..rows {
            let id = format!("{}-{}-{at}", place.0, place.1);
            let label = move || {
                self.peek(|draft| {
                    charge_at(draft, place)
                        .map(|charge| format!("{} ({})", charge.row_label(at), charge.row_unit(at)))
                })
            };
            boxes.push(
                self.rate(format!("rate-{id}"), move |draft| charge_at(draft, place)?.rows.get_mut(at))
                    .live_label(label)
                    .number(),
            );
            if structure && at + 1 < rows {
                boxes.push(
                    self.text(
                        format!("limit-{id}"),
                        &format!("Block {} ends at (GJ)", at + 1),
                        move |draft| Some(&mut charge_at(draft, place)?.rows.get_mut(at)?.up_to),
                    )
                    .number(),
                );
            }
        }
        boxes
    }

    fn charge(self, place: Place, rows: usize) -> AnyView {
        let id = move |name: &str| format!("{name}-{}-{}", place.0, place.1);
        let text = move |name: &str, label: &str, slot: fn(&mut DraftCharge) -> &mut String| {
            self.text(id(name), label, move |draft| charge_at(draft, place).map(slot))
        };
        let flat = Control::new(
            id("flat"),
            "The first block is a flat minimum",
            move || self.peek(|draft| charge_at(draft, place).map(|charge| ticked(charge.flat))),
            move |on: String| {
                self.draft.update(|draft| {
                    charge_at(draft, place).into_iter().for_each(|charge| charge.flat = !on.is_empty())
                });
            },
        );
        let kinds = [
            ("site", "The site (fixed)"),
            ("gas", "Gas"),
            ("mdq", "MDQ"),
            ("mhq", "MHQ"),
            ("overrun", "Gas above the MDQ"),
        ];
        let settings = vec![
            text("label", "Charge", |charge| &mut charge.label).text(),
            text("on", "Charged on", |charge| &mut charge.on).menu(move || options(&kinds)),
            text("per", "Rate or blocks are per", |charge| &mut charge.per).menu(|| {
                options(&[("day", "Day"), ("month", "Month"), ("quarter", "Quarter"), ("year", "Year")])
            }),
            text("basis", "Daily readings fill blocks", |charge| &mut charge.basis)
                .menu(|| options(&[("average", "As an average"), ("actual", "Period by period")])),
            text("season", "Season (optional)", |charge| &mut charge.season[0]).text(),
            text("season-from", "Season starts", |charge| &mut charge.season[1]).hint("As 1 June").text(),
            text("season-to", "Season ends", |charge| &mut charge.season[2]).text(),
            flat.tick(),
        ];
        let actions = vec![
            self.change("Add a block", move |draft| {
                charge_at(draft, place).map(|charge| charge.rows.push(DraftRow::default()))
            }),
            self.change("Remove the last block", move |draft| {
                charge_at(draft, place).filter(|charge| charge.rows.len() > 1)?.rows.pop().map(drop)
            }),
            self.change("Remove the charge", move |draft| {
                draft.tariffs.get_mut(place.0).map(|tariff| drop(tariff.charges.remove(place.1)))
            }),
        ];
        group(
            "saved stack",
            vec![
                group("pair", settings),
                group("pair", self.rates(place, rows, true)),
                group("actions", actions),
            ],
        )
    }

    fn tariff_body(self, at: usize, rows: &[usize], structure: bool) -> AnyView {
        let (said, pasted) = (RwSignal::new(None), RwSignal::new(String::new()));
        let paste = Control::new(
            format!("draft-paste-{at}"),
            "Paste its table from the PDF or a spreadsheet",
            move || pasted.get(),
            move |text: String| {
                said.set(
                    (!text.trim().is_empty())
                        .then(|| self.draft.try_update(|draft| draft.paste(at, &text)))
                        .flatten(),
                );
                pasted.set(text);
            },
        );
        let mut parts = vec![
            paste
                .hint(
                    "Or type the rates below. A table with a column for each zone fills the next zones too.",
                )
                .lines(),
            message(said),
        ];
        if !structure {
            parts.push(group(
                "pair",
                rows.iter()
                    .enumerate()
                    .flat_map(|(charge, &rows)| self.rates((at, charge), rows, false))
                    .collect(),
            ));
            return group("stack", parts);
        }
        let text = move |name: &str, label: &str, slot: fn(&mut DraftTariff) -> &mut String| {
            self.text(format!("{name}-{at}"), label, move |draft| draft.tariffs.get_mut(at).map(slot))
        };
        let names = [
            text("id", "Tariff", |tariff| &mut tariff.id),
            text("zones", "Zones", |tariff| &mut tariff.zones).hint("With commas; blank for none"),
            text("clause", "Table or clause", |tariff| &mut tariff.clause),
        ];
        parts.push(group("pair", names.map(Control::text).into()));
        parts.extend(rows.iter().enumerate().map(|(charge, &rows)| self.charge((at, charge), rows)));
        let add = self.change("Add a charge", move |draft| {
            draft.tariffs.get_mut(at).map(|tariff| tariff.charges.push(DraftCharge::new()))
        });
        parts.push(group(
            "actions",
            vec![
                add,
                self.change("Remove the tariff", move |draft| {
                    (at < draft.tariffs.len()).then(|| drop(draft.tariffs.remove(at)))
                }),
            ],
        ));
        group("stack", parts)
    }

    fn tariff(self, at: usize, open: bool) -> AnyView {
        let title = move || {
            self.peek(|draft| {
                draft.tariffs.get(at).map(|tariff| {
                    format!(
                        "Tariff {}{}",
                        tariff.title(),
                        if tariff.is_blank() { " (blank: left out)" } else { "" }
                    )
                })
            })
        };
        let shape = move || {
            (
                self.peek(|draft| {
                    Some(
                        draft
                            .tariffs
                            .get(at)?
                            .charges
                            .iter()
                            .map(|charge| charge.rows.len())
                            .collect::<Vec<_>>(),
                    )
                }),
                self.structure.get(),
            )
        };
        view! { <details open=open><summary>{title}</summary>{keyed(shape, move |(rows, structure)| self.tariff_body(at, &rows, structure))}</details> }.into_any()
    }

    fn services(self, count: usize, structure: bool) -> AnyView {
        let mut boxes = Vec::new();
        for at in 0..count {
            boxes.extend(structure.then(|| {
                self.text(format!("service-name-{at}"), "Service", move |draft| {
                    Some(&mut draft.services.get_mut(at)?.label)
                })
                .text()
            }));
            let label = move || {
                self.peek(|draft| draft.services.get(at).map(|service| format!("{} ($ each)", service.label)))
            };
            boxes.push(
                self.rate(format!("service-{at}"), move |draft| Some(&mut draft.services.get_mut(at)?.row))
                    .live_label(label)
                    .number(),
            );
        }
        let add = structure.then(|| {
            self.change("Add a service", |draft| {
                Some(&mut draft.services).map(|services| services.push(DraftService::default()))
            })
        });
        group("stack", vec![group("pair", boxes), group("actions", add.into_iter().collect())])
    }

    fn heading(self) -> AnyView {
        let text = move |id: &str, label: &str, slot: fn(&mut Draft) -> &mut String| {
            self.text(id.into(), label, move |draft| Some(slot(draft)))
        };
        let statuses = || Status::ALL.map(|status| (status.word().into(), status.word().into())).into();
        let boxes = vec![
            text("network", "Network", |draft| &mut draft.network)
                .hint("Type a new name for another distributor")
                .text(),
            text("from", "First day", |draft| &mut draft.from).text(),
            text("to", "Last day", |draft| &mut draft.to).text(),
            text("gst", "The rates", |draft| &mut draft.gst)
                .hint("The table's heading says which")
                .menu(|| options(&[("excluded", "Exclude GST"), ("included", "Include GST")])),
            text("status", "Status", |draft| &mut draft.status).menu(statuses),
            text("title", "Source document", |draft| &mut draft.title).text(),
        ];
        group("pair", boxes)
    }
}

fn texts(faults: &[Fault]) -> Vec<String> {
    faults.iter().take(12).map(ToString::to_string).collect()
}

pub fn view(shelf: Shelf) -> AnyView {
    let editor = Editor { draft: shelf.draft, structure: RwSignal::new(false) };
    let others = StoredValue::new(saved::load(&shelf.editing.get_untracked().unwrap_or_default()).0);
    let checked = Memo::new(move |_| -> Result<(Schedule, Vec<Fault>), Vec<Fault>> {
        let (schedule, mut others) = (editor.draft.read().schedule()?, others.get_value());
        let surprises = others.surprises(&schedule);
        others.load(schedule.clone()).map(|()| (schedule, surprises))
    });
    let verdict = move || match &*checked.read() {
        Ok((_, surprises)) if surprises.is_empty() => paragraph("answer", "No faults found."),
        Ok((_, surprises)) => group(
            "stack",
            vec![
                paragraph("answer", "No faults found, but check these rates."),
                list("warnings", texts(surprises)),
            ],
        ),
        Err(faults) => list("warnings", texts(faults)),
    };
    let said = RwSignal::new(None);
    let save = move |then_price: bool| {
        let Ok((schedule, _)) = checked.get_untracked() else { return };
        match saved::save(&schedule, &shelf.editing.get_untracked().unwrap_or_default()) {
            Err(why) => said.set(Some(Err(why))),
            Ok(_) if then_price => drop(window().location().set_href(&calculator_link(&schedule))),
            Ok(_) => {
                shelf.editing.set(None);
                shelf.said.set(Some(Ok("Saved in this browser.".into())));
                shelf.refresh();
                gas_tariff_web::browser::focus("start-from");
            }
        }
    };
    let actions = move || {
        let saves = [
            button("Save and price a bill", true, move || save(true)),
            button("Save", false, move || save(false)),
        ];
        group(
            "actions",
            saves
                .into_iter()
                .chain(export_buttons(move || checked.get().ok().map(|(schedule, _)| schedule)))
                .collect(),
        )
    };

    let tariffs = keyed(
        move || editor.draft.read().tariffs.len(),
        move |count| group("", (0..count).map(|at| editor.tariff(at, at == 0)).collect()),
    );
    let services = keyed(
        move || (editor.draft.read().services.len(), editor.structure.get()),
        move |(count, structure)| editor.services(count, structure),
    );
    let new_tariff =
        || DraftTariff { id: "new".into(), charges: vec![DraftCharge::new()], ..DraftTariff::default() };
    let add = move || {
        editor.change("Add a tariff", move |draft| {
            Some(&mut draft.tariffs).map(|tariffs| tariffs.push(new_tariff()))
        })
    };
    let structure = Control::new(
        "draft-structure",
        "Change the tariffs, charges and blocks themselves",
        move || ticked(editor.structure.get()),
        move |on: String| editor.structure.set(!on.is_empty()),
    );
    let keep =
        button("Fill blanks with the old rates", false, move || editor.draft.update(Draft::keep_old_rates));
    let parts = vec![
        editor.heading(),
        group("actions", vec![structure.tick(), keep, shown(move || editor.structure.get(), add)]),
        group("", vec![tariffs, folded("Ancillary services", false, services)]),
        view! { <div role="status" class="verdict">{verdict}</div> }.into_any(),
        shown(move || checked.read().is_ok(), actions),
        message(said),
    ];
    card("The schedule", parts)
}
