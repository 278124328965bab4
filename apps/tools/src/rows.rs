//! The rows of a priced or audited file. The worker holds them; only one page is ever in the document.

use gas_tariff_app_web::BillView;
use gas_tariff_app_web::browser::{focus, today};
use gas_tariff_app_web::kit::{
    Alternative, Binding, Button, Card, Keyed, Notes, ScrollBox, TextBox, Tick, TypedMenu, WarningLine,
};
use gas_tariff_app_web::section::LONG_TEXT;
use gas_tariff_bills::output::{ResultColumn, RowStatus};
use gas_tariff_bills::store::{Filter, Heading, PageRow, Query, RowsPage};
use gas_tariff_forms::{Statement, Visitor};
use gas_tariff_model::value::text::{capitalised, grouped};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_pricing::request::Fields;
use gas_tariff_table::Role;
use gas_tariff_tools::worker::{Command, PAGE_ROWS, RowRequests};
use leptos::html::Dialog;
use leptos::prelude::*;

use crate::work::Work;

pub type Filters = &'static [Alternative<Option<Filter>>];

/// A file with more columns than this shows only those that identify a row.
const NARROW: usize = 7;
const NAMES: [Role; 3] = [Role::Mirn, Role::Site, Role::Transaction];
const DATES: [Role; 2] = [Role::From, Role::PreviousReadDate];

/// The columns on show, each with its position among all of them.
#[derive(Clone, Default, PartialEq)]
struct Columns {
    beside: Vec<(usize, Heading)>,
    /// Those whose sentences go below the row.
    below: Vec<(usize, Heading)>,
}

/// Whether a phone leaves a column out, so that each row's answer is in sight.
fn is_minor(at: usize, heading: &Heading) -> bool {
    use ResultColumn::{DifferenceIncGst, IncGst};
    at > 0 && !matches!(heading, Heading::Result(IncGst | DifferenceIncGst))
}

impl Columns {
    fn of(headings: &[Heading], show_all: bool) -> Self {
        let own_columns = headings.iter().filter(|heading| matches!(heading, Heading::Own(_))).count();
        // A line's own id says enough, and its date would push the amounts out of sight.
        let has_id =
            headings.iter().any(|one| matches!(one, Heading::Own(own) if own.role == Role::Transaction));
        let identifies = |role| NAMES.contains(&role) || (!has_id && DATES.contains(&role));
        let mut columns = Self::default();
        for (at, heading) in headings.iter().cloned().enumerate() {
            let is_beside = match &heading {
                Heading::Result(column) => !column.is_prose(),
                Heading::Own(own) => own_columns <= NARROW || at == 0 || identifies(own.role),
            };
            if is_beside || show_all {
                columns.beside.push((at, heading));
            } else if matches!(heading, Heading::Result(_)) {
                columns.below.push((at, heading));
            }
        }
        columns
    }
}

/// Each finished job gets a new table. The children are its download buttons.
#[component]
pub fn RowsCard(work: Work, filters: Filters, children: ChildrenFn) -> impl IntoView {
    let card = move |job: Option<u32>| {
        let downloads = children();
        job.map(|_| {
            view! {
                <Card title="Rows" class:rows=true>
                    <div class="actions">{downloads}</div>
                    <RowsTable work filters />
                </Card>
            }
        })
    };
    view! { <Keyed key=move || work.is_done().then(|| work.serial.get()) children=card /> }
}

#[component]
fn RowsTable(work: Work, filters: Filters) -> impl IntoView {
    let headings = work.findings.read_untracked().as_ref().expect("the job is done").headings.clone();
    let query = RwSignal::new(Query::default());
    query.write().filter = filters[0].value;
    let is_opening = StoredValue::new(true);
    let start = RwSignal::new(0);
    let page = RwSignal::new(RowsPage::default());
    let show_all = RwSignal::new(false);
    let columns = Memo::new(move |_| Columns::of(&headings, show_all.get()));
    Effect::watch(move || query.track(), move |_, _, _| start.set(0), false);
    Effect::new(move || {
        work.ask(&Command::Page { query: query.get(), start: start.get() }, move |answer: RowsPage| {
            // It opens on the first filter, unless that has nothing to show.
            if is_opening.try_update_value(std::mem::take) == Some(true) && answer.matching == 0 {
                query.write().filter = None;
            }
            page.set(answer);
        });
    });

    let dialog = NodeRef::<Dialog>::new();
    let working = RwSignal::new(None);
    let open = Callback::new(move |position| {
        work.ask(&Command::Working { position }, move |answer| {
            working.set(Some(answer));
            if let Some(dialog) = dialog.get_untracked() {
                let _ = dialog.show_modal();
            }
        });
    });
    let close = move || {
        if let Some(dialog) = dialog.get_untracked() {
            dialog.close();
        }
    };
    let heading = move |(at, heading)| view! { <SortingHeading query at heading /> };
    let row = move |row| view! { <RowView row columns=columns.get() open /> };
    view! {
        <div class="pair no-print">
            <TypedMenu id="rows-only" label="Show" among=filters
                value=Binding::field(query, |query| &mut query.filter) />
            <TextBox id="rows-search" label="Find" value=Binding::field(query, |query| &mut query.search) />
            <Tick id="rows-columns" label="Show every column of the file" value=show_all />
        </div>
        <ScrollBox title="rows">
            <table class:brief-rows=move || !show_all.get()>
                <thead>
                    <tr>
                        <th scope="col">"Working"</th>
                        {move || columns.get().beside.into_iter().map(heading).collect_view()}
                    </tr>
                </thead>
                <tbody>{move || page.get().rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </ScrollBox>
        <Pager start page />
        <dialog node_ref=dialog aria-label="The row's working">
            <div class="actions"><Button primary=true on_click=close>"Close"</Button></div>
            <div class="result">
                {move || working.get().map(|working| view! { <WorkingView work working /> })}
            </div>
        </dialog>
    }
}

#[component]
fn Pager(start: RwSignal<usize>, page: RwSignal<RowsPage>) -> impl IntoView {
    let end = move || (start.get() + PAGE_ROWS).min(page.read().matching);
    let position = move || match page.read().matching {
        0 => "No rows match.".into(),
        all => format!("Showing {} to {} of {}", grouped(start.get() + 1), grouped(end()), grouped(all)),
    };
    // A button that is disabled loses the focus, so the other one takes it.
    let previous = move |_| {
        start.set(start.get().saturating_sub(PAGE_ROWS));
        if start.get() == 0 {
            focus("rows-next");
        }
    };
    let next = move |_| {
        start.set(end());
        if end() == page.read().matching {
            focus("rows-previous");
        }
    };
    view! {
        <div class="pager">
            <button type="button" id="rows-previous" disabled=move || start.get() == 0 on:click=previous>
                "Previous"
            </button>
            <button type="button" id="rows-next" disabled=move || end() == page.read().matching on:click=next>
                "Next"
            </button>
            <p role="status" class="position">{position}</p>
        </div>
    }
}

#[component]
fn SortingHeading(query: RwSignal<Query>, at: usize, heading: Heading) -> impl IntoView {
    let order = move || {
        let sort = query.read().sort.filter(|sort| sort.column == at)?;
        Some(if sort.descending { "descending" } else { "ascending" })
    };
    let name = match heading.name() {
        "" => format!("Column {}", at + 1),
        name if matches!(heading, Heading::Own(_)) => name.to_owned(),
        name => capitalised(&name.replace('_', " ").replace("gst", "GST")),
    };
    view! {
        <th scope="col" class:figure=heading.is_figure() class:minor=is_minor(at, &heading) aria-sort=order>
            <button type="button" class="plain" on:click=move |_| query.write().sort_by(at)>{name}</button>
        </th>
    }
}

#[component]
fn RowView(row: PageRow, columns: Columns, open: Callback<u32>) -> impl IntoView {
    let PageRow { position, number, status, cells, .. } = row;
    let needs_attention = matches!(status, Some(RowStatus::Differs | RowStatus::NotChecked));
    let cell = |(at, heading): &(usize, Heading)| {
        let text = cells[*at].to_string();
        let class = match heading {
            Heading::Result(ResultColumn::Status) if needs_attention => "flag",
            _ if text.len() > LONG_TEXT => "long",
            _ if heading.is_figure() => "figure",
            _ => "",
        };
        view! { <td class=class class:minor=is_minor(*at, heading)>{text}</td> }
    };
    let sentence = |(at, heading): &(usize, Heading)| {
        let text = cells[*at].plain();
        let is_problem = *heading != Heading::Result(ResultColumn::Note);
        (!text.is_empty()).then(|| {
            view! {
                <tr class="why" on:click=move |_| open.run(position)>
                    <td></td>
                    <td colspan=columns.beside.len()><p class:problem=is_problem>{text}</p></td>
                </tr>
            }
        })
    };
    view! {
        <tr on:click=move |_| open.run(position)>
            <td>
                <button type="button" class="plain link" aria-label=format!("Row {number}: open its working")>
                    {format!("Row\u{a0}{number}")}
                </button>
            </td>
            {columns.beside.iter().map(cell).collect_view()}
        </tr>
        {columns.below.iter().filter_map(sentence).collect_view()}
    }
}

#[component]
fn WorkingView(work: Work, working: RowRequests) -> impl IntoView {
    let requests = match working {
        Ok(requests) => requests,
        Err(problem) => return view! { <WarningLine text=problem.message /> }.into_any(),
    };
    let is_example = work.headline().is_some_and(|one| one.labels.contains(&Label::Example));
    let bill = |fields: &Fields| match fields
        .read()
        .and_then(|request| Statement::of(&work.rates(), &request, &Visitor::on(today())))
    {
        Ok(mut statement) => {
            if is_example {
                statement.headline.labels.insert(0, Label::Example);
            }
            view! { <BillView statement /> }.into_any()
        }
        Err(error) => view! { <WarningLine text=error.in_plain_words() /> }.into_any(),
    };
    let split =
        "The site's entry changes during this period. The row is the sum of these parts, rounded once.";
    let items = if requests.len() > 1 { vec![split.into()] } else { Vec::new() };
    view! { <Notes items />{requests.iter().map(bill).collect_view()} }.into_any()
}
