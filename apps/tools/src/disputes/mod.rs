//! The page of the register of overcharges.

mod list;
mod stored;

use gas_tariff_app_web::browser::{download, today};
use gas_tariff_app_web::kit::{Button, Card, DropZone, PrintButton, WarningLine, When};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_audit::register::{MAX_BYTES, Register};
use gas_tariff_tools::Values;
use gas_tariff_tools::audit::{ANSWER, ANSWERS_NAME};
use gloo::file::File;
use leptos::prelude::*;
use leptos::task::spawn_local;
use list::Overcharges;
pub use stored::{BackupPrompt, Stored};

use crate::file::FileBox;
use crate::findings::{JobFindings, ToolLayout};
use crate::slot::FileSlot;
use crate::work::Work;
use crate::{ActionResult, Announcement};

const UNSAVED: &str =
    "This browser's register has changes that are in no backup. Replace it with the file's?";

async fn open(stored: Stored, file: File) -> Result<String, String> {
    let bytes =
        gloo::file::futures::read_as_bytes(&file.slice(0, file.size().min(MAX_BYTES as u64 + 1))).await;
    let bytes = bytes.map_err(|_| "It could not be read. Choose it again.")?;
    let register = Register::from_bytes(&bytes).map_err(|why| format!("{}: {why}", file.name()))?;
    let is_same = stored.register.read_untracked().as_ref() == Ok(&register);
    if !is_same && untrack(|| stored.needs_backup()) && !gloo::dialogs::confirm(UNSAVED) {
        return Ok("Nothing was changed.".into());
    }
    stored.replace(&register).map(|()| format!("Opened {}.", file.name()))
}

/// Takes the distributor's answers into the register as soon as they are read.
fn take_answers(work: Work, stored: Stored, answers: FileSlot, said: ActionResult) {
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
                    "The register changed meanwhile, so the answers are not in it. Choose them again.".into(),
                );
            }
            *register = Register::from_bytes(text.as_bytes()).map_err(|why| why.to_string())?;
            Ok(())
        });
        stored.reloads.notify();
        said.set(Some(saved.map(|()| "The file is read. The register has each answer that matched.".into())));
    };
    Effect::watch(move || work.findings.read().as_ref().and_then(|all| all.register.clone()), take, false);
}

#[component]
pub fn DisputesPage(work: Work) -> impl IntoView {
    let (stored, said) = (Stored::open(), RwSignal::new(None));
    let answers = FileSlot::new("answer", &ANSWER);
    take_answers(work, stored, answers, said);
    let take = move |mut files: Vec<File>| {
        spawn_local(async move { said.set(Some(open(stored, files.remove(0)).await)) });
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
                <div class="invitation">
                    <h2>"No overcharges yet"</h2>
                    <p>"Audit an invoice and add it here, or open a register that you have."</p>
                    <a class="button" href="audit.html">"Audit an invoice"</a>
                </div>
            </When>
            {summary}
            <Announcement said />
            <BackupPrompt stored />
            <JobFindings work />
            <When is=has_items><Overcharges stored said /></When>
        }
    };
    view! {
        <ToolLayout result>
            <When is=has_items>
                <Card title="The distributor's answer">
                    <FileBox file=answers label="Choose an answer" several=true starts_job=true
                        hint="The market's dispute resolution, as CSV or aseXML." />
                </Card>
            </When>
            <Card title="The register's file">
                <DropZone id="register-file" accept=".json" label="Open a register" take
                    hint="It takes the place of this browser's. The command line uses the same file.">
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
