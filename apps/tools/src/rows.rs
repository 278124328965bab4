//! The rows of a priced or audited file. The worker holds them; only one page is ever in the document.

use leptos::html::Dialog;
use leptos::prelude::*;

use super::work::Work;
use gas_tariff::document::is_figure;
use gas_tariff::files::{Page, Query};
use gas_tariff::request::Fields;
use gas_tariff::session::{Command, PAGE_ROWS};
use gas_tariff::value::text::grouped;
use gas_tariff_web::bill::bill_view;
use gas_tariff_web::controls::{Control, button, group, list, options, ticked};
use gas_tariff_web::report::LONG_TEXT;

/// Each filter's column and value, joined by `=`, and its label.
pub type Filters = &'static [(&'static str, &'static str)];

/// A column's position and name.
type Column = (usize, String);
const SENTENCES: [&str; 3] = ["cause", "error", "note"];

#[derive(Clone, Copy)]
struct Rows {
    work: Work,
    query: RwSignal<Query>,
    start: RwSignal<usize>,
    page: RwSignal<Page>,
    all_columns: RwSignal<bool>,
    /// The requests of the row whose working is open.
    opened: RwSignal<Option<Result<Vec<Fields>, String>>>,
    dialog: NodeRef<Dialog>,
}

pub fn view(work: Work, filters: Filters, downloads: Vec<AnyView>) -> AnyView {
    let (query, start, page, all_columns, opened, dialog) = Default::default();
    let rows = Rows { work, query, start, page, all_columns, opened, dialog };
    Effect::new(move || {
        work.ask(&Command::Page(query.get(), start.get()), move |answer| drop(page.try_set(answer)))
    });

    let search = Control::new(
        "rows-search",
        "Find",
        move || query.read().search.clone(),
        move |text| rows.ask(|query| query.search = text),
    );
    let only = move || {
        query.read().only.as_ref().map(|(column, value)| format!("{column}={value}")).unwrap_or_default()
    };
    let only = Control::new("rows-only", "Show", only, move |filter: String| {
        rows.ask(|query| {
            query.only = filter.split_once('=').map(|(column, value)| (column.into(), value.into()))
        })
    });
    let every = Control::new(
        "rows-columns",
        "Show every column of the file",
        move || ticked(all_columns.get()),
        move |on: String| all_columns.set(!on.is_empty()),
    );
    let position = move || match page.read().matching {
        0 => "No rows match.".into(),
        matching => format!(
            "Showing {} to {} of {}",
            grouped(start.get() + 1),
            grouped((start.get() + PAGE_ROWS).min(matching)),
            grouped(matching)
        ),
    };
    view! {
        <section class="card stack rows">
            <h2>"Rows"</h2>
            {group("actions", downloads)}
            {group("pair", vec![only.menu(move || options(filters)), search.text(), every.tick()])}
            <div class="scroll" role="group" tabindex="0" aria-label="Table: rows">
                <table><thead>{move || rows.headings()}</thead><tbody>{move || rows.body()}</tbody></table>
            </div>
            <div class="actions">
                <button type="button" disabled=move || start.get() == 0 on:click=move |_| start.update(|start| *start = start.saturating_sub(PAGE_ROWS))>"Previous"</button>
                <button type="button" disabled=move || { start.get() + PAGE_ROWS >= page.read().matching } on:click=move |_| start.update(|start| *start += PAGE_ROWS)>"Next"</button>
                <p role="status" class="position">{position}</p>
            </div>
            <dialog node_ref=dialog aria-label="The row's working">
                {group("actions", vec![button("Close", true, move || dialog.get_untracked().iter().for_each(|dialog| dialog.close()))])}
                <div class="calculator">{move || rows.working()}</div>
            </dialog>
        </section>
    }
    .into_any()
}

impl Rows {
    fn ask(self, change: impl FnOnce(&mut Query)) {
        self.query.update(change);
        self.start.set(0);
    }

    /// The columns on show, with their names, and then those whose sentences go below the row.
    /// A wide file shows only its ids beside the results.
    fn columns(self) -> (Vec<Column>, Vec<Column>) {
        use gas_tariff::files::columns::Role::{From, Mirn, PreviousReadDate, Site, Transaction};
        let (outcome, all) = (self.work.outcome.read(), self.all_columns.get());
        let Some((outcome, file)) =
            outcome.as_ref().and_then(|outcome| Some((outcome, outcome.files.last()?)))
        else {
            return Default::default();
        };
        let wanted = |at: usize| {
            all || file.columns.len() <= 7
                || file.columns.get(at).is_none_or(|column| {
                    at == 0 || [Mirn, Site, Transaction, From, PreviousReadDate].contains(&column.role)
                })
        };
        let shown = outcome.header.iter().cloned().enumerate().filter(|(at, _)| wanted(*at));
        shown.partition(|(at, name)| all || *at < file.columns.len() || !SENTENCES.contains(&name.as_str()))
    }

    /// The class of a column's cells. One that holds only figures on this page is set to the right.
    fn alignment(self, column: usize) -> &'static str {
        let page = self.page.read();
        let mut cells = page.rows.iter().filter_map(|(_, cells)| cells.get(column));
        if cells.all(|text| text.is_empty() || is_figure(text)) { "figure" } else { "" }
    }

    fn headings(self) -> AnyView {
        let heading = |(column, name): Column| {
            let order = move || {
                self.query
                    .read()
                    .sort
                    .filter(|(sorted, _)| *sorted == column)
                    .map(|(_, descending)| if descending { "descending" } else { "ascending" })
            };
            let sort =
                move |_| self.ask(|query| query.sort = Some((column, query.sort == Some((column, false)))));
            let name = if name.is_empty() {
                format!("Column {}", column + 1)
            } else {
                name.replace('_', " ").replace("gst", "GST")
            };
            view! { <th scope="col" class=move || self.alignment(column) aria-sort=order><button type="button" class="plain" on:click=sort>{name}</button></th> }
        };
        view! { <tr><th scope="col">"Working"</th>{self.columns().0.into_iter().map(heading).collect_view()}</tr> }.into_any()
    }

    fn body(self) -> AnyView {
        let (columns, sentences) = self.columns();
        let alignments: Vec<_> = columns.iter().map(|(at, _)| self.alignment(*at)).collect();
        let row = |((position, cells), number): (&(u32, Vec<String>), &u32)| {
            let position = *position;
            let cell = |((at, name), &alignment): (&Column, &&'static str)| {
                let text = cells.get(*at).cloned().unwrap_or_default();
                let class = match &*text {
                    "differs" | "not checked" if name == "status" => "flag",
                    _ if text.len() > LONG_TEXT => "long",
                    _ => alignment,
                };
                view! { <td class=class>{text}</td> }
            };
            let sentence = |(at, name): &Column| {
                let text = cells.get(*at).filter(|text| !text.is_empty())?.clone();
                let (class, width) = (if name == "note" { "" } else { "fault" }, columns.len());
                Some(
                    view! { <tr class="why" on:click=move |_| self.open(position)><td></td><td colspan=width><p class=class>{text}</p></td></tr> },
                )
            };
            view! {
                <tr on:click=move |_| self.open(position)>
                    <td><button type="button" class="plain link" aria-label=format!("Row {number}: open its working")>{format!("Row\u{a0}{number}")}</button></td>
                    {columns.iter().zip(&alignments).map(cell).collect_view()}
                </tr>
                {sentences.iter().filter_map(sentence).collect_view()}
            }
        };
        let page = self.page.read();
        page.rows.iter().zip(&page.numbers).map(row).collect_view().into_any()
    }

    fn open(self, position: u32) {
        self.work.ask(&Command::Working(position), move |requests| {
            self.opened.set(Some(requests));
            if let Some(dialog) = self.dialog.get_untracked() {
                let _ = dialog.show_modal();
            }
        });
    }

    fn working(self) -> Vec<AnyView> {
        let rates = self.work.rates.get_value();
        let bill = |fields: &Fields| {
            fields
                .read()
                .and_then(|request| gas_tariff::quote(&rates.catalogue, &request))
                .map_or_else(|error| list("warnings", vec![error.to_string()]), |bill| bill_view(&bill))
        };
        match &*self.opened.read() {
            Some(Ok(requests)) => {
                let split = (requests.len() > 1).then(|| "The site's entry changes during this period. The row is the sum of these parts, rounded once.".to_owned());
                std::iter::once(list("notes", split.into_iter().collect()))
                    .chain(requests.iter().map(bill))
                    .collect()
            }
            Some(Err(why)) => vec![list("warnings", vec![why.clone()])],
            None => Vec::new(),
        }
    }
}
