//! The pages that price a file and audit an invoice.

use leptos::prelude::*;

use super::file::FileSlot;
use super::work::Work;
use super::{card, rows};
use gas_tariff::files::PRICE_TEMPLATE;
use gas_tariff::files::columns::Purpose;
use gas_tariff::request::Field;
use gas_tariff::session::Job;
use gas_tariff_web::browser::download;
use gas_tariff_web::controls::{button, folded, group, keyed, shown};

const FORMATS: &str = "CSV, TSV or an Excel workbook. It never leaves this device.";
/// A year of monthly invoices: the time for which a charge can be claimed.
const MOST_EARLIER: usize = 12;

fn defaults(work: Work) -> AnyView {
    let menus = [(Field::Network, "Network"), (Field::Tariff, "Tariff"), (Field::Zone, "Zone")]
        .map(|(field, label)| work.default_menu(field, label, "As each row says"));
    group("pair", menus.into_iter().chain(work.rates_boxes()).collect())
}

fn results(work: Work, filters: rows::Filters, downloads: fn(Work) -> Vec<AnyView>) -> AnyView {
    let table = keyed(
        move || work.is_done().then(|| work.serial.get()),
        move |done| done.map(|_| rows::view(work, filters, downloads(work))).into_any(),
    );
    group("stack", vec![work.status(), work.findings(|at| at == 0), table, work.findings(|at| at > 0)])
}

pub fn price(work: Work) -> AnyView {
    let file = FileSlot::new("usage", Purpose::Usage);
    work.keep_running(|| Job::Price, move || vec![file]);
    let template =
        button("Download a template", false, || download("gas-tariff-template.csv", PRICE_TEMPLATE));
    let filters = &[
        ("", "All rows"),
        ("error=*", "Rows with an error"),
        ("note=*", "Rows with a note"),
        ("inc_gst=*", "Priced rows"),
    ];
    let downloads = |work: Work| {
        vec![button("Download the priced rows", true, move || work.download("priced.csv", false))]
    };
    let inputs = vec![
        card("The file", vec![file.view("Choose a file", FORMATS), group("actions", vec![template])]),
        card("For rows that leave it out", vec![defaults(work)]),
    ];
    group("stack", vec![group("cards", inputs), results(work, filters, downloads)])
}

pub fn audit(work: Work) -> AnyView {
    let (invoice, sites, reads) = (
        FileSlot::new("invoice", Purpose::Invoice),
        FileSlot::new("sites", Purpose::Sites),
        FileSlot::new("reads", Purpose::Usage),
    );
    let earlier: [FileSlot; MOST_EARLIER] =
        std::array::from_fn(|at| FileSlot::new(format!("earlier-{}", at + 1), Purpose::Invoice));
    let texts: [RwSignal<String>; 5] = Default::default();
    work.keep_running(
        move || Job::Audit(texts.map(|text| text.get())),
        move || [sites, reads].into_iter().chain(earlier).chain([invoice]).collect(),
    );

    let earlier_slot = move |at: usize| {
        let wanted = move || at == 0 || earlier[at - 1..].iter().any(|slot| slot.blob.read().is_some());
        shown(wanted, move || {
            earlier[at].view(
                &format!("Choose earlier invoice {}", at + 1),
                "Oldest first. It shows what is cancelled or billed again.",
            )
        })
    };
    let evidence = vec![
        folded(
            "Your site list",
            false,
            sites.view("Choose a site list", "MIRN, tariff, zone, MDQ, MHQ, effective dates, negotiated."),
        ),
        folded("Your own meter reads", false, reads.view("Choose meter reads", "MIRN, dates and gas.")),
        folded("Earlier invoices", false, group("stack", (0..MOST_EARLIER).map(earlier_slot).collect())),
    ];
    let dates = vec![
        work.setting("invoice_date", "Invoice date", texts[1]).hint("Day/month/year").text(),
        work.setting("received", "Received on", texts[2]).text(),
        work.setting("paid", "Paid on", texts[3]).hint("For late interest").text(),
        work.setting("interest_rate", "Overdraft reference rate (%)", texts[4])
            .hint("One rate, or 2011-11:10.5, 2011-12:10.25")
            .text(),
    ];
    let settings = vec![
        defaults(work),
        work.setting("tolerance", "Tolerance for each row ($)", texts[0])
            .hint("Blank allows what rounding each charge to the cent can explain.")
            .number(),
        folded("Deadlines and interest", false, group("pair", dates)),
    ];
    let filters = &[
        ("", "All rows"),
        ("status=differs", "Rows that differ"),
        ("status=not checked", "Rows not checked"),
        ("status=agrees", "Rows that agree"),
        ("status=netted off", "Rows netted off"),
    ];
    let downloads = |work: Work| {
        vec![
            button("Download the dispute file", true, move || work.download("dispute.csv", true)),
            button("Download every row", false, move || work.download("audit.csv", false)),
        ]
    };
    let about = view! { <h3>"Check it against your own records"</h3><p class="hint">"An invoice does not prove its own tariff, zone, MDQ or gas. Each of these is optional."</p> };
    let inputs = vec![
        card(
            "The invoice",
            vec![invoice.view("Choose an invoice", FORMATS), about.into_any(), group("", evidence)],
        ),
        card("Settings", settings),
    ];
    group("stack", vec![group("cards", inputs), results(work, filters, downloads)])
}
