//! The register of overcharges, as the browser keeps it.

use gas_tariff_app_web::browser::{download, today};
use gas_tariff_app_web::kit::{Button, When};
use gas_tariff_app_web::storage;
use gas_tariff_audit::register::Register;
use leptos::prelude::*;

/// It holds the register's own file, which has its version.
const KEY: &str = "gas-tariff:register";
/// A checksum of that text when it was last downloaded.
const BACKED_UP: &str = "gas-tariff:register:backed-up";
const FULL: &str = "This browser's storage is full or switched off, so the register is as it was. Download \
    it, and keep it with the command line.";

#[derive(Clone, Copy)]
pub struct Stored {
    text: RwSignal<Option<String>>,
    backed_up: RwSignal<Option<String>>,
    pub register: Memo<Result<Register, String>>,
    /// Notified when it has changed from elsewhere, or been replaced.
    pub reloads: Trigger,
}

/// The FNV-1a hash.
fn checksum(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

fn read(text: Option<&str>) -> Result<Register, String> {
    text.map_or(Ok(Register::default()), |text| Register::from_bytes(text.as_bytes()))
        .map_err(|why| why.to_string())
}

impl Stored {
    pub fn open() -> Self {
        let (text, backed_up) = (RwSignal::new(storage::get(KEY)), RwSignal::new(storage::get(BACKED_UP)));
        let register = Memo::new(move |_| read(text.read().as_deref()));
        let stored = Self { text, backed_up, register, reloads: Trigger::new() };
        storage::on_change_elsewhere(KEY, move || stored.reload());
        stored
    }

    fn reload(self) {
        self.backed_up.set(storage::get(BACKED_UP));
        let text = storage::get(KEY);
        if text != self.text.get_untracked() {
            self.text.set(text);
            self.reloads.notify();
        }
    }

    pub fn problem(self) -> Option<String> {
        self.register
            .read()
            .as_ref()
            .err()
            .map(|why| format!("This browser's register cannot be used. {why}"))
    }

    /// Its file, unless it is damaged.
    pub fn usable_text(self) -> Option<String> {
        self.register.read().as_ref().ok()?.to_json().ok()
    }

    /// Changes it as it now is in storage, so that no other tab's work is undone.
    pub fn change(self, change: impl FnOnce(&mut Register) -> Result<(), String>) -> Result<(), String> {
        self.reload();
        let mut register = self.register.get_untracked()?;
        change(&mut register)?;
        self.put(&register)
    }

    fn put(self, register: &Register) -> Result<(), String> {
        let text = register.to_json().map_err(|why| why.to_string())?;
        if !storage::set(KEY, &text) {
            return Err(FULL.into());
        }
        self.text.set(Some(text));
        Ok(())
    }

    /// Puts a file's register in its place. That file is then its backup.
    pub fn replace(self, register: &Register) -> Result<(), String> {
        self.put(register)?;
        self.note_backup();
        self.reloads.notify();
        Ok(())
    }

    /// Whether it has changed since it was last downloaded.
    pub fn needs_backup(self) -> bool {
        let is_empty = self.register.read().as_ref().is_ok_and(|register| register.items().is_empty());
        !is_empty && self.text.read().as_deref().map(checksum) != self.backed_up.get()
    }

    fn note_backup(self) {
        let sum = self.text.read_untracked().as_deref().map(checksum);
        self.backed_up.set(sum.filter(|sum| storage::set(BACKED_UP, sum)));
    }

    /// Even a damaged one can be taken away, to be mended.
    pub fn download(self) {
        self.reload();
        let text = self.text.get_untracked().or_else(|| untrack(|| self.usable_text()));
        download(&format!("register-{}.json", today()), &text.unwrap_or_default());
        self.note_backup();
    }
}

#[component]
pub fn BackupPrompt(stored: Stored, #[prop(optional)] children: Option<ChildrenFn>) -> impl IntoView {
    let children = StoredValue::new(children);
    view! {
        <When is=move || stored.needs_backup()>
            <div class="standing actions no-print">
                <p>"The register has changed since its last backup, and a browser can clear what it \
                    holds."</p>
                <Button on_click=move || stored.download()>"Download a backup"</Button>
                {children.get_value().map(|children| children())}
            </div>
        </When>
    }
}
