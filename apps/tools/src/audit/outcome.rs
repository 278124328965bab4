//! What can be done with an audit: its files, and its place in the register.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{Button, WarningLine, When};
use gas_tariff_audit::register::Register;
use gas_tariff_tools::worker::Download;
use leptos::prelude::*;

use crate::disputes::{BackupPrompt, Stored};
use crate::work::Work;
use crate::{ActionResult, Announcement};

/// An audit runs again whenever a setting changes, so it reaches the register only when the user says.
#[derive(Clone, Copy)]
pub struct Recording {
    work: Work,
    stored: Stored,
    /// The job that has been recorded.
    recorded: RwSignal<Option<u32>>,
    said: ActionResult,
}

impl Recording {
    pub fn of(work: Work) -> Self {
        let (stored, said) = (Stored::open(), RwSignal::new(None));
        // This page's own changes must not run the audit again, or its news would vanish.
        Effect::new(move || {
            stored.reloads.track();
            let text = untrack(|| stored.usable_text());
            if work.register.get_untracked() != text {
                work.register.set(text);
            }
        });
        Effect::watch(move || work.serial.track(), move |_, _, _| said.set(None), false);
        Self { work, stored, recorded: RwSignal::default(), said }
    }

    /// The register as this audit would leave it, if that is not as it is.
    fn pending(self) -> Option<String> {
        let text = self.work.findings.read().as_ref()?.register.clone()?;
        let is_recorded = self.recorded.get() == Some(self.work.serial.get());
        (!is_recorded && Some(&text) != self.work.register.read().as_ref()).then_some(text)
    }

    fn record(self, is_disputed: bool) {
        let Some((ids, has_register)) =
            self.work.findings.read().as_ref().map(|all| (all.registered.clone(), all.register.is_some()))
        else {
            return;
        };
        let (pending, base) = (self.pending(), self.work.register.get());
        if !has_register || pending.is_none() && (!is_disputed || ids.is_empty()) {
            return;
        }
        let saved = self.stored.change(|register| {
            if let Some(text) = pending {
                if register.to_json().ok() != base {
                    return Err(
                        "Another tab has changed the register. Try again once the audit has run.".into()
                    );
                }
                *register = Register::from_bytes(text.as_bytes()).map_err(|error| error.to_string())?;
            }
            register.dispute(if is_disputed { &ids } else { &[] }, today());
            Ok(())
        });
        if saved.is_ok() {
            self.work.register.update_untracked(|text| *text = self.stored.usable_text());
            self.recorded.set(Some(self.work.serial.get()));
        }
        let news = if is_disputed {
            "Its overcharges are in the register, as disputed."
        } else {
            "It is in the register."
        };
        self.said.set(Some(saved.map(|()| news.into())));
    }
}

#[component]
pub fn RegisterPanel(recording: Recording) -> impl IntoView {
    let Recording { work, stored, said, .. } = recording;
    view! {
        <When is=move || work.is_done()>
            <div class="stack no-print">
                {move || view! { <WarningLine text=stored.problem() /> }}
                <When is=move || recording.pending().is_some()>
                    <div class="actions">
                        <Button primary=true on_click=move || untrack(|| recording.record(false))>
                            "Add this audit to the register"
                        </Button>
                        <p class="hint">"Next month's audit then finds what has been recovered."</p>
                    </div>
                </When>
                <Announcement said />
                <BackupPrompt stored><a href="disputes.html">"Open the register"</a></BackupPrompt>
            </div>
        </When>
    }
}

#[component]
pub fn Downloads(recording: Recording) -> impl IntoView {
    let work = recording.work;
    let has = move |which| work.findings.read().as_ref().is_some_and(|all| all.downloads.contains(&which));
    let dispute = move || {
        work.download(Download::Disputes, "dispute.csv");
        untrack(|| recording.record(true));
    };
    view! {
        <Button primary=true on_click=dispute>"Download the dispute file"</Button>
        <When is=move || has(Download::Payments)>
            <Button on_click=move || work.download(Download::Payments, "payment-advice.csv")>
                "Download the payment advice"
            </Button>
        </When>
        <When is=move || has(Download::Unbilled)>
            <Button on_click=move || work.download(Download::Unbilled, "unbilled.csv")>
                "Download what is not billed"
            </Button>
        </When>
        <Button on_click=move || work.download(Download::Rows, "audit.csv")>"Download every row"</Button>
    }
}
