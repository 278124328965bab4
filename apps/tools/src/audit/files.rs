//! Sorts several files into the invoice, the reads and the site list, and keeps the site list for next time.

use gas_tariff_app_web::browser::first_bytes;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_table::TableKind;
use gas_tariff_tools::audit::{ANSWER, empty_message, inputs_for};
use gloo::file::File;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::disputes::checksum;
use crate::file_field::FileField;
use crate::persist::persist;
use crate::site_list::SiteList;
use crate::work::Work;

/// An invoice is told from another by its size and this much of its start.
const COMPARED_BYTES: usize = 1 << 20;

/// Puts each file in the field of every input that it suits.
pub fn sort_into(fields: [FileField; 3], work: Work, files: Vec<File>, left_out: RwSignal<Vec<Warning>>) {
    left_out.set(Vec::new());
    work.recognise(files, move |found| {
        let (mut sorted, mut reasons) = (fields.map(|field| (field, Vec::new())), Vec::new());
        for (file, kinds) in &found {
            let (name, held) = (file.name(), kinds.as_deref().unwrap_or_default());
            // Answers have a page of their own, so a file of them is never tried as the invoice.
            let inputs = inputs_for(held, found.len() == 1 && !held.contains(&TableKind::Answer));
            let is_for = |name| inputs.iter().any(|input| input.name == name);
            for (_, files) in sorted.iter_mut().filter(|(field, _)| is_for(field.input.name)) {
                files.push(file.clone());
            }
            reasons.extend(match kinds {
                _ if is_for(ANSWER.name) => Some(
                    WarningKind::FileLayout
                        .says(format!("{name} is a response to disputes. Open it on the Disputes page.")),
                ),
                _ if !inputs.is_empty() => None,
                Ok(kinds) if kinds.is_empty() => Some(WarningKind::FileLayout.says(empty_message(&name))),
                Err(why) => Some(
                    WarningKind::Incomplete
                        .says(format!("{name} was left out. {why} Try choosing that file on its own.")),
                ),
                Ok(_) => Some(WarningKind::Incomplete.says(format!(
                    "{name} was left out because it is not an invoice, meter reads or a site list."
                ))),
            });
        }
        sorted
            .into_iter()
            .filter(|(_, files)| !files.is_empty())
            .for_each(|(field, files)| field.take_files(files));
        left_out.set(reasons);
    });
}

/// Loads the site list that was last used in any tab, and stores each new one.
pub fn keep_site_list(sites: FileField) {
    let kept = expect_context::<SiteList>();
    Effect::watch(move || sites.files.get(), move |files, _, _| kept.put(files), false);
    spawn_local(async move {
        let files = kept.get().await;
        if !files.is_empty() && !untrack(|| sites.is_filled()) {
            sites.take_files(files);
            sites.is_another_file.set(false);
        }
    });
}

/// Calls `then` whenever the field is given another invoice, whatever its name, even after a reload.
pub fn on_new_invoice(invoice: FileField, then: impl Fn() + Copy + 'static) {
    let last = persist("invoice-checksum", RwSignal::new(String::new()));
    let compare = move |files: Vec<File>| async move {
        let mut own = String::new();
        for file in &files {
            let start = first_bytes(file, COMPARED_BYTES).await.unwrap_or_default();
            own += &format!("{} {} ", file.size(), checksum(&start));
        }
        let before = last.get_untracked();
        if !own.is_empty() && own != before {
            last.set(own);
            (!before.is_empty()).then(then);
        }
    };
    Effect::new(move || spawn_local(compare(invoice.files.get())));
}
