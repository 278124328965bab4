//! What can be done with an audit: its files, and its place in the register.

use gas_tariff_app_web::browser::today;
use gas_tariff_app_web::kit::{Button, WarningLine, When};
use gas_tariff_audit::register::Register;
use gas_tariff_tools::worker::Download;
use leptos::prelude::*;

use crate::disputes::{BackupPrompt, StoredRegister};
use crate::work::Work;
use crate::{ActionResult, Announcement};

/// An audit runs again whenever a setting changes, so it is added to the register only on request.
#[derive(Clone, Copy)]
pub struct Recording {
    work: Work,
    stored: StoredRegister,
    /// The job that has been recorded.
    recorded: RwSignal<Option<u32>>,
    message: ActionResult,
}

impl Recording {
    pub fn of(work: Work) -> Self {
        let (stored, message) = (StoredRegister::open(), RwSignal::new(None));
        // This page's own changes must not run the audit again, or the confirmation would disappear.
        Effect::new(move || {
            stored.reloads.track();
            let text = untrack(|| stored.usable_text());
            if work.register.get_untracked() != text {
                work.register.set(text);
            }
        });
        Effect::watch(move || work.serial.track(), move |_, _, _| message.set(None), false);
        Self { work, stored, recorded: RwSignal::default(), message }
    }

    /// The register with this audit added, unless that changes nothing.
    fn pending(self) -> Option<String> {
        let text = self.work.findings.read().as_ref()?.register.clone()?;
        let is_recorded = self.recorded.get() == Some(self.work.serial.get());
        (!is_recorded && Some(&text) != self.work.register.read().as_ref()).then_some(text)
    }

    fn record(self, is_disputed: bool) {
        let ids = match &*self.work.findings.read() {
            Some(findings) if findings.register.is_some() => findings.registered.clone(),
            _ => return,
        };
        let (pending, base) = (self.pending(), self.work.register.get());
        if pending.is_none() && (!is_disputed || ids.is_empty()) {
            return;
        }
        let saved = self.stored.change(|register| {
            if let Some(text) = pending {
                if register.to_json().ok() != base {
                    return Err(
                        "Another tab has changed the register. Wait for the audit to finish, then try again."
                            .into(),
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
            "The overcharges were added to the register and marked as disputed."
        } else {
            "The audit was added to the register."
        };
        self.message.set(Some(saved.map(|()| news.into())));
    }
}

#[component]
pub fn RegisterPanel(recording: Recording) -> impl IntoView {
    let Recording { work, stored, message, .. } = recording;
    view! {
        <When is=move || work.is_done()>
            <div class="stack no-print">
                {move || view! { <WarningLine text=stored.problem() /> }}
                <When is=move || recording.pending().is_some()>
                    <div class="actions">
                        <Button primary=true on_click=move || untrack(|| recording.record(false))>
                            "Add this audit to the register"
                        </Button>
                        <p class="hint">"Next month's audit can then find repeats and refunds."</p>
                    </div>
                </When>
                <Announcement message />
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
                "Download the unbilled items"
            </Button>
        </When>
        <Button on_click=move || work.download(Download::Rows, "audit.csv")>"Download every row"</Button>
    }
}
