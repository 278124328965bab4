//! Loads and lists a user's own revenue figures.

use gas_tariff_app_web::browser::{download, first_bytes, focus};
use gas_tariff_app_web::kit::{Button, Card, FileButton};
use gas_tariff_app_web::storage;
use gas_tariff_model::tariff::MAX_FILE_BYTES;
use gas_tariff_regulation::revenue::RevenueFigures;
use gloo::file::File;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::stored;
use super::stored::StoredFigures;
use crate::work::Work;
use crate::{ActionResult, Announcement};

const FILE: &str = "figures-file";

/// The id of their network, if it has rates here, or else its name as written.
pub fn network_of(work: Work, figures: &RevenueFigures) -> String {
    let rates = work.rates();
    rates.catalogue.network(figures.network()).map_or(figures.network(), |known| &known.id).to_owned()
}

async fn read(file: File) -> Result<RevenueFigures, String> {
    let bytes = first_bytes(&file, MAX_FILE_BYTES).await?;
    RevenueFigures::parse(&bytes)
        .map_err(|problems| Vec::from_iter(problems.iter().take(5).map(ToString::to_string)).join(" "))
}

#[component]
pub fn OwnFigures(
    work: Work,
    own: RwSignal<Vec<StoredFigures>>,
    /// The one that the template names.
    network: RwSignal<String>,
    #[prop(into)] on_load: Callback<(String,)>,
) -> impl IntoView {
    let message: ActionResult = RwSignal::new(None);
    let take = move |file: File| {
        spawn_local(async move {
            let name = file.name();
            let loaded = read(file).await.and_then(|figures| {
                let network = untrack(|| network_of(work, &figures));
                stored::save(&network, &figures)?;
                own.set(stored::load());
                on_load.run((network,));
                Ok(format!("Loaded {name} and saved it in this browser."))
            });
            message.set(Some(loaded.map_err(|why| format!("Could not load {name}. {why}"))));
        });
    };
    let template = move || download("revenue-figures.toml", &RevenueFigures::template(&network.get()));
    let line = move |StoredFigures { key, figures }| {
        let about = match &figures {
            Ok(figures) => format!("{}, {} ", figures.network(), figures.years_name()),
            Err(why) => format!("These saved figures cannot be used. They have not been deleted. {why} "),
        };
        let export = figures.ok().map(|figures| {
            let export = move || download("revenue-figures.toml", &figures.to_toml());
            view! { <Button quiet=true on_click=export>"Download"</Button>" " }
        });
        let remove = move || {
            storage::REVENUE.remove(&key);
            own.set(stored::load());
            message.set(None);
            focus(FILE);
        };
        view! { <p>{about}{export}<Button quiet=true on_click=remove>"Remove"</Button></p> }
    };
    view! {
        <Card title="Another network's figures">
            <p class="hint">
                "Download the template, fill it in from the network's access arrangement information, then \
                 load the file."
            </p>
            <div class="actions">
                <FileButton id=FILE accept=".toml,.txt" label="Load figures" take />
                <Button quiet=true on_click=template>"Download the template"</Button>
            </div>
            <Announcement message />
            {move || own.get().into_iter().map(line).collect_view()}
        </Card>
    }
}
