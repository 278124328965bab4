//! Exports an answer as a workbook or a printed page, with the user's own title.

use gas_tariff_app_web::kit::{Button, PrintButton, TextBox, When};
use gas_tariff_tools::worker::{Command, Download, PageError};
use leptos::prelude::*;

use crate::persist::persist;
use crate::work::Work;
use crate::{ActionResult, Announcement};

/// `name` is that of the workbook's file. The children are buttons for other files.
/// `static/js/print.js` heads the printed page with the title.
#[component]
pub fn Export(
    work: Work,
    name: &'static str,
    #[prop(optional)] children: Option<ChildrenFn>,
) -> impl IntoView {
    let (title, message): (_, ActionResult) =
        (persist("title", RwSignal::new(String::new())), RwSignal::new(None));
    Effect::watch(move || work.serial.track(), move |_, _, _| message.set(None), false);
    let workbook = move || {
        let Some(document) = work.findings.read().as_ref().map(|all| all.document.clone()) else { return };
        message.set(Some(Ok("Creating the workbook…".into())));
        work.ask(&Command::Workbook { title: title.get(), document }, move |problem: Option<PageError>| {
            if problem.is_none() {
                work.download(Download::Workbook, name);
            }
            message.set(problem.map(|problem| Err(problem.message)));
        });
    };
    let children = StoredValue::new(children);
    view! {
        <When is=move || work.is_done()>
            <section class="card no-print">
                <h2>"Export"</h2>
                <TextBox id="report-title" label="Title" value=title
                    hint="The title appears at the top of the workbook and the printed page." />
                <div class="actions">
                    <Button primary=true on_click=workbook>"Download the workbook"</Button>
                    {children.read_value().as_ref().map(|children| children())}
                    <PrintButton />
                </div>
                <Announcement message />
            </section>
        </When>
    }
}
