//! The page that puts two schedules side by side.

use gas_tariff_app_web::browser::{download, today};
use gas_tariff_app_web::kit::{Button, Card, FileButton, Menu, MenuItem, PrintButton, When};
use gas_tariff_app_web::saved;
use gas_tariff_app_web::section::SectionView;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_pricing::catalogue::{Entry, Rates};
use gas_tariff_report::Document;
use gas_tariff_tools::diff::{DIFF, NEW, OLD};
use gas_tariff_tools::{Given, run_without_files};
use leptos::prelude::*;

use crate::Announcement;
use crate::findings::ToolLayout;
use crate::inputs::tariff_file;
use crate::persist::persist;
use crate::schedules::{menu_item, read_tariff_file, schedule_named};

const FILE: &str = "file";

/// The next change of rates or, if none is known, the last.
fn first_pair(rates: &Rates) -> [String; 2] {
    let catalogue = &rates.catalogue;
    let pairs = catalogue.entries().iter().filter_map(|entry| {
        let schedule = &entry.schedule;
        Some([catalogue.latest_before(catalogue.network(&schedule.network).ok()?, schedule.from)?, entry])
    });
    let days_ago = |later: &Entry| today().days_since(later.schedule.from);
    let pair = pairs.min_by_key(|[_, later]| (days_ago(later) >= 0, days_ago(later).abs()));
    pair.unwrap_or([&catalogue.entries()[0]; 2]).map(|entry| menu_item(entry).value)
}

#[component]
pub fn DiffView(document: Document) -> impl IntoView {
    let section = |section| view! { <SectionView section /> };
    view! { <div class="stack diff">{document.sections.into_iter().map(section).collect_view()}</div> }
}

#[component]
pub fn ChangesPage() -> impl IntoView {
    let rates = RwSignal::new(saved::rates());
    saved::on_change_elsewhere(move || rates.set(saved::rates()));
    let [first, second] = first_pair(&rates.read_untracked());
    let (old, new) = (persist("old", RwSignal::new(first)), persist("new", RwSignal::new(second)));
    let file = persist("file", RwSignal::new(None::<(String, Schedule)>));
    let named = move |value: &str| match &*file.read() {
        Some((_, schedule)) if value == FILE => Some(schedule.clone()),
        _ => schedule_named(&rates.read(), value),
    };
    // If a chosen schedule has been deleted, choose another.
    Effect::new(move || {
        for (chosen, first) in [old, new].into_iter().zip(first_pair(&rates.read())) {
            if named(&chosen.read_untracked()).is_none() {
                chosen.set(first);
            }
        }
    });
    let document = Memo::new(move |_| {
        let mut given = Given::default();
        given
            .set(OLD.name, tariff_file(&named(&old.read())?))
            .set(NEW.name, tariff_file(&named(&new.read())?));
        Some(run_without_files(&DIFF, &given, &rates.read().catalogue, today()).ok()?.document)
    });
    let items = move || {
        let own =
            file.get().map(|(name, schedule)| MenuItem::new(FILE, format!("{} ({name})", schedule.title())));
        rates.read().catalogue.entries().iter().map(menu_item).chain(own).collect::<Vec<_>>()
    };
    let message = RwSignal::new(None);
    let take = move |chosen| {
        leptos::task::spawn_local(async move {
            match read_tariff_file(&chosen).await {
                Ok(mut schedule) => {
                    rates.read_untracked().catalogue.name_network(&mut schedule);
                    file.set(Some((chosen.name(), schedule)));
                    new.set(FILE.into());
                    message.set(None);
                }
                Err(why) => message.set(Some(Err(format!("{} cannot be compared. {why}", chosen.name())))),
            }
        });
    };
    let export = move || {
        if let Some(mut document) = document.get_untracked() {
            let headline = document.headline_mut().cloned().unwrap_or_default();
            download(&headline.file_name("changes.csv"), &document.led_by_answer().to_csv());
        }
    };
    let result = move || move || document.get().map(|document| view! { <DiffView document /> });
    view! {
        <ToolLayout result>
            <Card title="The two schedules">
                <Menu id="old" label=OLD.label value=old items />
                <Menu id="new" label=NEW.label value=new items />
                <div class="actions">
                    <FileButton id="other" accept=".toml,.json" label="Compare a tariff file" take />
                    <Button on_click=export>"Download CSV"</Button>
                    <PrintButton />
                </div>
                <Announcement message />
                <When is=saved::are_used()>
                    <p class="hint">
                        <a href="schedules.html">"Import a notice"</a>" to add its rates to these lists."
                    </p>
                </When>
            </Card>
        </ToolLayout>
    }
}
