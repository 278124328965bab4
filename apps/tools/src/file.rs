//! A place for one file: drop it, choose it or paste it, then see and change how it is read.

use leptos::prelude::*;
use web_sys::{Blob, DragEvent, FileList, HtmlInputElement};

use gas_tariff::files::columns::{Choices, Column, Purpose, Role};
use gas_tariff::session::Understood;
use gas_tariff::value::text::quoted;
use gas_tariff_web::browser::blob;
use gas_tariff_web::controls::{Control, button, folded, group, keyed, list, options, shown};
use gas_tariff_web::report::section_body;

#[derive(Clone, Copy)]
pub struct FileSlot {
    id: StoredValue<String>,
    pub purpose: Purpose,
    pub blob: RwSignal<Option<Blob>, LocalStorage>,
    name: RwSignal<String>,
    pub choices: RwSignal<Choices>,
    understood: RwSignal<Understood>,
    /// Opens the columns when the file is what stopped the job.
    at_fault: RwSignal<bool>,
}

/// A choice as its JSON without quotes, which is what the menus hold.
fn word(choice: &impl serde::Serialize) -> String {
    serde_json::from_str::<Option<String>>(&serde_json::to_string(choice).unwrap_or_default())
        .ok()
        .flatten()
        .unwrap_or_default()
}

fn chosen<T: serde::de::DeserializeOwned>(word: &str) -> Option<T> {
    serde_json::from_str(&serde_json::to_string(word).ok()?).ok()
}

impl FileSlot {
    pub fn new(id: impl Into<String>, purpose: Purpose) -> Self {
        let (name, choices, understood, at_fault) = Default::default();
        Self {
            id: StoredValue::new(id.into()),
            purpose,
            blob: RwSignal::new_local(None),
            name,
            choices,
            understood,
            at_fault,
        }
    }

    fn id(self, part: &str) -> String {
        format!("{}-{part}", self.id.read_value())
    }

    pub fn take(self, name: &str, blob: Option<Blob>) {
        self.name.set(if blob.is_some() { name.into() } else { String::new() });
        self.choices.set(Choices::default());
        self.understood.set(Understood::default());
        self.blob.set(blob);
    }

    fn take_first(self, files: Option<FileList>) {
        if let Some(file) = files.and_then(|files| files.get(0)) {
            self.take(&file.name(), Some(file.into()));
        }
    }

    pub fn show(self, understood: Option<&Understood>, at_fault: bool) {
        if let Some(understood) = understood {
            self.understood.set(understood.clone());
        }
        if at_fault {
            self.at_fault.set(true);
        }
    }

    pub fn view(self, label: &str, hint: &str) -> AnyView {
        let (over, pasted) = (RwSignal::new(false), RwSignal::new(String::new()));
        let hover = move |event: DragEvent, is_over| {
            event.prevent_default();
            over.set(is_over);
        };
        let dropped = move |event: DragEvent| {
            self.take_first(event.data_transfer().and_then(|transfer| transfer.files()));
            hover(event, false);
        };
        let picked = move |event: web_sys::Event| {
            let input: HtmlInputElement = event_target(&event);
            self.take_first(input.files());
            // Choosing the same file again, after mending it, must count as a change.
            input.set_value("");
        };
        let paste = Control::new(
            self.id("paste"),
            "Cells copied from a spreadsheet, with their header row",
            move || pasted.get(),
            move |text: String| {
                self.take("Pasted cells", blob(&text).filter(|_| !text.trim().is_empty()));
                pasted.set(text);
            },
        );
        let remove = move || button("Remove", false, move || self.take("", None));
        view! {
            <div class=move || if over.get() { "drop over" } else { "drop" }
                on:dragover=move |event| hover(event, true) on:dragleave=move |event| hover(event, false) on:drop=dropped>
                <input class="visually-hidden" type="file" id=self.id("file") accept=".csv,.tsv,.txt,.xlsx,.xlsm" aria-describedby=self.id("about") on:change=picked />
                <label class="button primary" for=self.id("file")>{label.to_owned()}</label>
                <p class="hint" id=self.id("about")>{format!("Or drop it here. {hint}")}</p>
                <p class="chosen"><strong>{move || self.name.get()}</strong>{shown(move || self.blob.read().is_some(), remove)}</p>
                {folded("Paste cells instead", false, paste.lines())}
            </div>
            {move || list("warnings", self.understood.read().reading.as_ref().map(|reading| reading.warnings.clone()).unwrap_or_default())}
            {shown(move || self.blob.read().is_some(), move || self.reading())}
        }
        .into_any()
    }

    fn setting(
        self,
        part: &str,
        label: &str,
        get: fn(&Choices) -> String,
        put: fn(&mut Choices, &str),
    ) -> Control {
        Control::new(
            self.id(part),
            label,
            move || get(&self.choices.read()),
            move |value| self.choices.update(|choices| put(choices, &value)),
        )
    }

    fn reading(self) -> AnyView {
        const FOUND: (&str, &str) = ("", "As found in the file");
        let sheets = move || {
            options(&[FOUND])
                .into_iter()
                .chain(self.understood.read().sheets.iter().map(|sheet| (sheet.clone(), sheet.clone())))
                .collect()
        };
        let sheet = move || {
            let put = |choices: &mut Choices, sheet: &str| {
                *choices =
                    Choices { sheet: Some(sheet.into()).filter(|_| !sheet.is_empty()), ..Choices::default() }
            };
            self.setting("sheet", "Sheet", |choices| word(&choices.sheet), put).menu(sheets)
        };
        let settings = vec![
            shown(move || self.understood.read().sheets.len() > 1, sheet),
            self.setting(
                "unit",
                "Unit of gas, if not in the header",
                |choices| word(&choices.unit),
                |choices, unit| choices.unit = chosen(unit),
            )
            .menu(|| options(&[FOUND, ("mj", "MJ"), ("gj", "GJ"), ("tj", "TJ")])),
            self.setting(
                "dates",
                "Date order",
                |choices| word(&choices.dates),
                |choices, order| choices.dates = chosen(order),
            )
            .menu(|| options(&[FOUND, ("day-first", "Day first"), ("month-first", "Month first")])),
            self.setting(
                "mark",
                "Decimal mark",
                |choices| word(&choices.mark),
                |choices, mark| choices.mark = chosen(mark),
            )
            .menu(|| options(&[FOUND, ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5")])),
            self.setting(
                "separator",
                "Separator",
                |choices| word(&choices.separator),
                |choices, mark| choices.separator = mark.chars().next(),
            )
            .menu(|| options(&[FOUND, (",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar")])),
            self.setting(
                "header",
                "Header row",
                |choices| choices.header_row.map(|row| row.to_string()).unwrap_or_default(),
                |choices, row| choices.header_row = row.parse().ok(),
            )
            .menu(|| {
                options(&[FOUND])
                    .into_iter()
                    .chain((1..=30).map(|row: u32| (row.to_string(), format!("Row {row}"))))
                    .collect()
            }),
        ];
        let names = move || {
            self.understood.read().columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>()
        };
        let columns =
            keyed(names, move |names| group("pair", (0..names.len()).map(|at| self.column(at)).collect()));
        let summary = move || {
            self.understood.read().reading.clone().map(|mut reading| {
                reading.warnings.clear();
                reading.facts.retain(|(name, _)| name != "Columns used" && name != "Not used");
                section_body(&reading)
            })
        };
        view! {
            <details class="reading" open=move || self.at_fault.get()>
                <summary>"How the file is read: check or change its columns"</summary>
                <div class="stack">{summary}{group("pair", settings)}<h3>"Columns"</h3>{columns}</div>
            </details>
        }
        .into_any()
    }

    fn column(self, at: usize) -> AnyView {
        let key = move || format!("#{}", at + 1);
        let of = move |read: fn(&Column) -> String| {
            self.understood.read().columns.get(at).map(read).unwrap_or_default()
        };
        let value = move || {
            self.choices
                .read()
                .columns
                .iter()
                .find(|(name, _)| *name == key())
                .map_or_else(|| of(|column| column.role.name().into()), |(_, role)| role.name().into())
        };
        let put = move |role: String| {
            self.choices.update(|choices| {
                choices.columns.retain(|(name, _)| *name != key());
                choices.columns.extend(Role::try_from(role).map(|role| (key(), role)));
            });
        };
        let sample = move || {
            self.understood
                .read()
                .sample
                .get(at)
                .filter(|cell| !cell.is_empty())
                .map(|cell| format!("Such as {}", quoted(cell)))
                .unwrap_or_default()
        };
        let roles = move || {
            Role::ALL
                .iter()
                .filter(|role| role.serves(self.purpose))
                .map(|role| (role.name().into(), role.label().into()))
                .collect()
        };
        let name = Some(of(|column| column.name.clone()))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("Column {}", at + 1));
        Control::new(self.id(&format!("column-{}", at + 1)), &name, value, put).live_hint(sample).menu(roles)
    }
}
