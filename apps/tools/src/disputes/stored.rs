//! The register of overcharges, as the browser keeps it.

use gas_tariff_app_web::browser::{download, today};
use gas_tariff_app_web::kit::{Button, When};
use gas_tariff_app_web::storage::REGISTER;
use gas_tariff_audit::register::Register;
use leptos::prelude::*;

/// The name of the register's own file in storage.
const FILE: &str = "";
/// The name of a checksum of that file when it was last downloaded.
const BACKED_UP: &str = ":backed-up";
const FULL: &str = "This browser's storage is full or switched off, so the change was not saved. Download \
    the register, and update it with the command line instead.";

#[derive(Clone, Copy)]
pub struct StoredRegister {
    text: RwSignal<Option<String>>,
    backed_up: RwSignal<Option<String>>,
    pub register: Memo<Result<Register, String>>,
    /// Notified when it has changed from elsewhere, or been replaced.
    pub reloads: Trigger,
}

/// The FNV-1a hash.
pub fn checksum(bytes: impl AsRef<[u8]>) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", bytes.as_ref().iter().copied().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Asks the browser not to clear the site's storage when it is short of space. It may refuse, and without
/// HTTPS it cannot be asked.
fn ask_to_keep() {
    if window().is_secure_context() {
        let _ = window().navigator().storage().persist();
    }
}

fn read(text: Option<&str>) -> Result<Register, String> {
    text.map_or(Ok(Register::default()), |text| Register::from_bytes(text.as_bytes()))
        .map_err(|why| why.to_string())
}

impl StoredRegister {
    pub fn open() -> Self {
        let text = RwSignal::new(REGISTER.get(&REGISTER.key(FILE)));
        let backed_up = RwSignal::new(REGISTER.get(&REGISTER.key(BACKED_UP)));
        let register = Memo::new(move |_| read(text.read().as_deref()));
        let stored = Self { text, backed_up, register, reloads: Trigger::new() };
        REGISTER.on_change_elsewhere(move || stored.reload());
        stored
    }

    fn reload(self) {
        self.backed_up.set(REGISTER.get(&REGISTER.key(BACKED_UP)));
        let text = REGISTER.get(&REGISTER.key(FILE));
        if text != self.text.get_untracked() {
            self.text.set(text);
            self.reloads.notify();
        }
    }

    pub fn problem(self) -> Option<String> {
        let why = self.register.read().as_ref().err()?.clone();
        Some(format!("The register saved in your browser cannot be used. {why}"))
    }

    /// The register's JSON, unless it is damaged.
    pub fn usable_text(self) -> Option<String> {
        self.register.read().as_ref().ok()?.to_json().ok()
    }

    /// Reloads the register before changing it, so that no other tab's work is undone.
    pub fn change(self, change: impl FnOnce(&mut Register) -> Result<(), String>) -> Result<(), String> {
        self.reload();
        let mut register = self.register.get_untracked()?;
        change(&mut register)?;
        self.put(&register)
    }

    fn put(self, register: &Register) -> Result<(), String> {
        let text = register.to_json().map_err(|why| why.to_string())?;
        if !REGISTER.set(&REGISTER.key(FILE), &text) {
            return Err(FULL.into());
        }
        self.text.set(Some(text));
        ask_to_keep();
        Ok(())
    }

    /// Replaces the register with one from a file. That file counts as its backup.
    pub fn replace(self, register: &Register) -> Result<(), String> {
        self.put(register)?;
        self.note_backup();
        self.reloads.notify();
        Ok(())
    }

    /// Whether it has changed since it was last downloaded.
    pub fn needs_backup(self) -> bool {
        let is_empty = self.register.read().as_ref().is_ok_and(Register::is_empty);
        !is_empty && self.text.read().as_deref().map(checksum) != self.backed_up.get()
    }

    fn note_backup(self) {
        let sum = self.text.read_untracked().as_deref().map(checksum);
        self.backed_up.set(sum.filter(|sum| REGISTER.set(&REGISTER.key(BACKED_UP), sum)));
    }

    /// A damaged register can be downloaded too, so that the user can fix it.
    pub fn download(self) {
        self.reload();
        let text = self.text.get_untracked().or_else(|| untrack(|| self.usable_text()));
        download(&format!("register-{}.json", today()), &text.unwrap_or_default());
        self.note_backup();
    }
}

#[component]
pub fn BackupPrompt(stored: StoredRegister, #[prop(optional)] children: Option<ChildrenFn>) -> impl IntoView {
    let children = StoredValue::new(children);
    view! {
        <When is=move || stored.needs_backup()>
            <div class="callout actions no-print">
                <p>"The register has changed since its last backup. Browsers can clear saved data, so \
                    download a copy."</p>
                <Button on_click=move || stored.download()>"Download a backup"</Button>
                {children.get_value().map(|children| children())}
            </div>
        </When>
    }
}
