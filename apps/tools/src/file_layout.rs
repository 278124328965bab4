//! Shows how a file is read, and lets the user change that.

use gas_tariff_app_web::browser::{download, first_bytes};
use gas_tariff_app_web::kit::{
    Alternative, Binding, Button, FileButton, Keyed, Menu, MenuItem, TypedMenu, When,
};
use gas_tariff_app_web::section::SectionBody;
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{DateOrder, DecimalMark, GasUnit};
use gas_tariff_report::Section;
use gas_tariff_table::{ALL_SHEETS, Choices, Column, LIKE_SHEETS, Role};
use leptos::prelude::*;

use crate::Announcement;
use crate::file_field::FileField;

const MOST_MAPPING_BYTES: usize = 1 << 20;
const AS_FOUND: &str = "Detect automatically";
const UNITS: &[Alternative<Option<GasUnit>>] = &[
    Alternative::new(None, "", AS_FOUND),
    Alternative::new(Some(GasUnit::Mj), "mj", "MJ"),
    Alternative::new(Some(GasUnit::Gj), "gj", "GJ"),
    Alternative::new(Some(GasUnit::Tj), "tj", "TJ"),
];
const DATE_ORDERS: &[Alternative<Option<DateOrder>>] = &[
    Alternative::new(None, "", AS_FOUND),
    Alternative::new(Some(DateOrder::DayFirst), "day-first", "Day first"),
    Alternative::new(Some(DateOrder::MonthFirst), "month-first", "Month first"),
];
const MARKS: &[Alternative<Option<DecimalMark>>] = &[
    Alternative::new(None, "", AS_FOUND),
    Alternative::new(Some(DecimalMark::Point), "point", "Point: 1,234.5"),
    Alternative::new(Some(DecimalMark::Comma), "comma", "Comma: 1.234,5"),
];
const SEPARATORS: &[Alternative<Option<char>>] = &[
    Alternative::new(None, "", AS_FOUND),
    Alternative::new(Some(','), ",", "Comma"),
    Alternative::new(Some(';'), ";", "Semicolon"),
    Alternative::new(Some('\t'), "\t", "Tab"),
    Alternative::new(Some('|'), "|", "Vertical bar"),
];

#[component]
pub fn FileLayout(file: FileField) -> impl IntoView {
    let choices = file.choices;
    // The warnings stand beside the answer.
    let how_read = move || {
        let section = Section { warnings: Vec::new(), ..file.summary.read().how_read.clone()? };
        Some(view! { <SectionBody section /> })
    };
    let headers = move || file.summary.read().columns.iter().map(|column| column.name.clone()).collect();
    let column_menus = move |headers: Vec<String>| {
        let menu = |(at, header)| view! { <ColumnMenu file at header /> };
        headers.into_iter().enumerate().map(menu).collect_view()
    };
    view! {
        <details class="file-layout titled" open=move || file.has_problem.get()>
            <summary data-printed=move || format!("How {} was read", file.name())>
                "How the file is read: check or change its columns"
            </summary>
            <div class="stack">
                {how_read}
                <div class="pair">
                    <When is=move || { file.summary.read().sheets.len() > 1 }><SheetMenu file /></When>
                    <TypedMenu id=file.id("unit") label="Unit of gas, if not in the header" among=UNITS
                        value=Binding::field(choices, |choices| &mut choices.unit) />
                    <TypedMenu id=file.id("dates") label="Date order" among=DATE_ORDERS
                        value=Binding::field(choices, |choices| &mut choices.dates) />
                    <TypedMenu id=file.id("mark") label="Decimal mark" among=MARKS
                        value=Binding::field(choices, |choices| &mut choices.mark) />
                    <TypedMenu id=file.id("separator") label="Separator" among=SEPARATORS
                        value=Binding::field(choices, |choices| &mut choices.separator) />
                    <HeaderRowMenu file />
                </div>
                <h3>"Columns"</h3>
                <div class="pair"><Keyed key=headers children=column_menus /></div>
                <SavedMapping file />
            </div>
        </details>
    }
}

/// Saves the choices as a file that the command line takes too, and loads such a file.
#[component]
fn SavedMapping(file: FileField) -> impl IntoView {
    let message = RwSignal::new(None);
    let save = move || download("mapping.json", &file.summary.read_untracked().reusable.to_saved());
    let take = move |chosen| {
        leptos::task::spawn_local(async move {
            let bytes = first_bytes(&chosen, MOST_MAPPING_BYTES).await;
            let saved =
                bytes.and_then(|bytes| Choices::from_saved(&bytes).map_err(|error| error.to_string()));
            let used = saved.map(|saved| {
                file.row_answers.set(Vec::new());
                file.is_another_file.set(false);
                file.is_carried_over.set(true);
                file.choices.set(saved);
                format!("Using {}.", chosen.name())
            });
            message.set(Some(used.map_err(|why| format!("{}: {why}", chosen.name()))));
        });
    };
    view! {
        <p class="hint">"Save these settings as a mapping, to read next month's file in the same way."</p>
        <div class="actions">
            <When is=move || file.summary.read().how_read.is_some()>
                <Button on_click=save>"Save this mapping"</Button>
            </When>
            <FileButton id=file.id("mapping") accept=".json" label="Use a saved mapping" take />
        </div>
        <Announcement message />
    }
}

/// Another sheet has other columns, so choosing one forgets the other choices.
#[component]
fn SheetMenu(file: FileField) -> impl IntoView {
    let get = move || file.choices.read().sheet.as_deref().unwrap_or("").to_owned();
    let set = move |sheet: String| {
        file.row_answers.set(Vec::new());
        file.choices.set(Choices { sheet: (!sheet.is_empty()).then_some(sheet), ..Choices::default() });
    };
    let items = move || {
        let mut items = vec![MenuItem::new("", AS_FOUND), MenuItem::new(ALL_SHEETS, "All sheets with data")];
        items.push(MenuItem::new(LIKE_SHEETS, "The sheets that are laid out alike"));
        items.extend(file.summary.read().sheets.iter().map(|sheet| MenuItem::new(sheet, sheet)));
        items
    };
    view! { <Menu id=file.id("sheet") label="Sheet" value=Binding::new(get, set) items /> }
}

#[component]
fn HeaderRowMenu(file: FileField) -> impl IntoView {
    let get = move || file.choices.read().header_row.map_or(String::new(), |row| row.to_string());
    let set = move |row: String| file.choices.write().header_row = row.parse().ok();
    let mut items = vec![MenuItem::new("", AS_FOUND)];
    items.extend((1..=30).map(|row| MenuItem::new(row, format!("Row {row}"))));
    view! { <Menu id=file.id("header") label="Header row" value=Binding::new(get, set) items /> }
}

#[component]
fn ColumnMenu(file: FileField, at: usize, header: String) -> impl IntoView {
    let number = at + 1;
    let key = StoredValue::new(Column::key(&file.summary.read_untracked().columns, at));
    let is_own = move |name: &String| *name == *key.read_value() || *name == format!("#{number}");
    let get = move || {
        let chosen = file.choices.read().columns.iter().find(|(name, _)| is_own(name)).map(|&(_, role)| role);
        let found = file.summary.read().columns.get(at).map(|column| column.role);
        chosen.or(found).unwrap_or(Role::Ignore).name().into()
    };
    let set = move |role: String| {
        let mut choices = file.choices.write();
        choices.columns.retain(|(name, _)| !is_own(name));
        choices.columns.push((key.get_value(), Role::try_from(role).expect("the menu lists only roles")));
    };
    let hint = move || match file.summary.read().sample.get(at) {
        Some(cell) if !cell.is_empty() => format!("For example, {}", quoted(cell)),
        _ => String::new(),
    };
    let roles = Role::ALL.iter().filter(|role| role.serves(file.input.purpose));
    let items: Vec<_> = roles.map(|role| MenuItem::new(role.name(), role.label())).collect();
    let label = if header.is_empty() { format!("Column {number}") } else { header };
    view! { <Menu id=file.id(&format!("column-{number}")) label value=Binding::new(get, set) hint items /> }
}
