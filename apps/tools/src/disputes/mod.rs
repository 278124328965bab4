//! The page of the register of overcharges.

mod list;
mod stored;

use gas_tariff_app_web::browser::{download, first_bytes, today};
use gas_tariff_app_web::kit::{Button, Card, DropZone, PrintButton, WarningLine, When};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_audit::register::{MAX_BYTES, Register};
use gas_tariff_tools::Values;
use gas_tariff_tools::audit::{ANSWER, ANSWERS_NAME};
use gloo::file::File;
use leptos::prelude::*;
use leptos::task::spawn_local;
use list::Overcharges;
pub use stored::{BackupPrompt, StoredRegister, checksum};

use crate::file::FileBox;
use crate::file_field::FileField;
use crate::findings::{JobFindings, ToolLayout};
use crate::work::Work;
use crate::{ActionResult, Announcement};

const UNSAVED: &str =
    "The register saved in your browser has changes that are not backed up. Replace it with this file?";

async fn open(stored: StoredRegister, file: File) -> Result<String, String> {
    let bytes = first_bytes(&file, MAX_BYTES).await?;
    let register = Register::from_bytes(&bytes).map_err(|why| format!("{}: {why}", file.name()))?;
    let is_same = stored.register.read_untracked().as_ref() == Ok(&register);
    if !is_same && untrack(|| stored.needs_backup()) && !gloo::dialogs::confirm(UNSAVED) {
        return Ok("Nothing was changed.".into());
    }
    stored.replace(&register).map(|()| format!("Opened {}.", file.name()))
}

/// Takes the distributor's answers into the register as soon as they are read.
fn take_answers(work: Work, stored: StoredRegister, answers: FileField, message: ActionResult) {
    Effect::new(move || {
        answers.files.track();
        work.register.set(untrack(|| stored.usable_text()));
    });
    work.keep_running(ANSWERS_NAME, Values::default, vec![answers]);
    let take = move |text: &Option<String>, _: Option<&Option<String>>, _| {
        let Some(text) = text else { return };
        let saved = stored.change(|register| {
            if register.to_json().ok() != work.register.get_untracked() {
                return Err(
                    "The register changed while the file was being read, so the responses were not added. \
                     Choose the file again."
                        .into(),
                );
            }
            *register = Register::from_bytes(text.as_bytes()).map_err(|why| why.to_string())?;
            Ok(())
        });
        stored.reloads.notify();
        message.set(Some(
            saved.map(|()| "Each response that matched an overcharge was added to the register.".into()),
        ));
    };
    Effect::watch(move || work.findings.read().as_ref().and_then(|all| all.register.clone()), take, false);
}

#[component]
pub fn DisputesPage(work: Work) -> impl IntoView {
    let (stored, message) = (StoredRegister::open(), RwSignal::new(None));
    let answers = FileField::new("answer", &ANSWER);
    take_answers(work, stored, answers, message);
    let take = move |mut files: Vec<File>| {
        spawn_local(async move { message.set(Some(open(stored, files.remove(0)).await)) });
    };
    let has_items = move || stored.register.read().as_ref().is_ok_and(|all| !all.items().is_empty());
    let summary = move || {
        let section = stored.register.read().as_ref().ok().filter(|_| has_items())?.summary(today());
        Some(view! { <SectionView section /> })
    };
    let to_csv = move || {
        if let Ok(register) = &*stored.register.read_untracked() {
            download("overcharges.csv", &register.document(today(), true).to_csv());
        }
    };
    let result = move || {
        view! {
            {move || view! { <WarningLine text=stored.problem() /> }}
            <When is=move || !has_items() && stored.problem().is_none()>
                <div class="empty-state">
                    <h2>"No overcharges yet"</h2>
                    <p>"Audit an invoice and add it to the register, or open a register file."</p>
                    <a class="button" href="audit.html">"Audit an invoice"</a>
                </div>
            </When>
            {summary}
            <Announcement message />
            <BackupPrompt stored />
            <JobFindings work />
            <When is=has_items><Overcharges stored message /></When>
        }
    };
    view! {
        <ToolLayout result>
            <When is=has_items>
                <Card title="The distributor's response">
                    <FileBox file=answers label="Choose a response file" several=true starts_job=true
                        hint="Use the market's dispute resolution file, as CSV or aseXML." />
                </Card>
            </When>
            <Card title="Register file">
                <DropZone id="register-file" accept=".json" label="Open a register" take
                    hint="This replaces the register saved in your browser. The command line uses the same \
                        file.">
                    ""
                </DropZone>
                <div class="actions">
                    <Button on_click=move || stored.download()>"Download the register"</Button>
                    <When is=has_items><Button on_click=to_csv>"Download CSV"</Button><PrintButton /></When>
                </div>
            </Card>
        </ToolLayout>
    }
}
