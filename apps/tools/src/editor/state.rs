//! The draft in the editor, and how controls reach its parts.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::kit::{Binding, TextBox};
use gas_tariff_model::value::{DecimalMark, parse_number};
use gas_tariff_notice::draft::{Draft, DraftRow};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct State {
    pub draft: RwSignal<Draft>,
    /// The key and the text of the saved schedule that it will replace.
    pub replaces: RwSignal<Option<(String, String)>>,
    /// Whether the user has checked the rates that were flagged in its notice.
    pub is_checked: RwSignal<bool>,
    /// True while the charges and blocks themselves can be changed.
    pub restructuring: RwSignal<bool>,
    /// The tariff that is unfolded when the list is next drawn.
    pub opened: StoredValue<usize>,
}

impl State {
    /// Keeps the user's place, after a tariff is added or removed.
    pub fn show_tariff(self, at: usize) {
        let last = self.draft.read_untracked().tariffs.len().checked_sub(1);
        let at = last.map(|last| at.min(last));
        self.opened.set_value(at.unwrap_or(0));
        focus(at.map_or("draft-structure".into(), |at| format!("draft-id-{at}")));
    }

    /// Joins a control to a part of the draft. A part that has been removed reads as blank until its
    /// control goes too.
    pub fn bind<T: Clone + Default>(
        self,
        part: impl Fn(&mut Draft) -> Option<&mut T> + Copy + Send + Sync + 'static,
    ) -> Binding<T> {
        let get = move || {
            // `part` serves for writing too, so even a read borrows the draft mutably.
            self.draft.track();
            self.draft.try_update_untracked(|draft| part(draft).cloned()).flatten().unwrap_or_default()
        };
        let set = move |value| {
            if let Some(part) = part(&mut self.draft.write()) {
                *part = value;
            }
        };
        Binding::new(get, set)
    }
}

#[component]
pub fn RateBox(id: String, #[prop(into)] label: TextProp, row: Binding<DraftRow>) -> impl IntoView {
    let was = row.part(|row| &mut row.was);
    let hint = move || {
        Some(was.get()).filter(|was| !was.is_empty()).map_or(String::new(), |was| format!("Was {was}"))
    };
    let value = row.part(|row| &mut row.rate);
    let typed = value.clone();
    let error = move || match typed.get().trim() {
        "" => None,
        text => Some(parse_number(text, DecimalMark::Point).err()?.explain(text)),
    };
    view! { <TextBox id label hint value error numeric=true /> }
}
