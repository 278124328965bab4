//! Every tool gives the same outcome on the command line as in the page's worker.

use std::collections::BTreeSet;

use gas_tariff_audit::register::Register;
use gas_tariff_capacity::sample_year;
use gas_tariff_data::examples::CUSTOMERS;
use gas_tariff_model::value::TariffYear;
use gas_tariff_regulation::controls::SoldRow;
use gas_tariff_regulation::terms::QUESTIONS;
use gas_tariff_report::Document;
use gas_tariff_tools::worker::Download;
use gas_tariff_tools::{InputKind, TOOLS, Value};

use super::support::*;

const READS: &str = "tariff,from,to,gj\nvolume,2009-07-01,2009-09-30,250\n";
const ANSWER: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Dispute_Reason_Code,Dispute_Comment,\
    Resolution_Date,Agreed_Amount_GST_Excl,Agreed_Amount_GST_Incl,Agreed_GST_Amount\n\
    5400000200,1,INV2,T2,FCDF,Looked into,2011-09-20,8907.32,,\n";

fn words(text: impl ToString) -> String {
    text.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The names of the tools that have been compared.
#[derive(Default)]
struct Compared(BTreeSet<String>);

impl Compared {
    /// The command must print every section that the page shows, word for word. A terminal has no place for a
    /// headline but among the facts.
    #[track_caller]
    fn same(&mut self, ran: &Ran, page: &Page) -> Worked {
        let (worked, printed) = (page.run(), words(format!("{} {}", ran.out, ran.err)));
        assert_eq!(worked.findings.error, None);
        assert_ne!(ran.status, 2, "{}", ran.err);
        for section in &worked.findings.document.sections {
            let [plain, led] = [section.clone(), section.clone().led_by_headline()];
            let [plain, led] = [plain, led].map(|section| words(Document::new([section])));
            assert!(printed.contains(&plain) || printed.contains(&led), "{plain}\nis not in\n{printed}");
        }
        for how_read in worked.findings.files.iter().filter(|_| page.task.tool != "answers") {
            assert_says(&printed, &words(Document::new(how_read.how_read.clone())));
        }
        self.0.insert(page.task.tool.clone());
        worked
    }
}

fn files_of_bills(compared: &mut Compared) {
    let ran = run("price files/bad-rows.csv --rates-of 2014-15", "");
    let worked =
        compared.same(&ran, &Page::new("price", "", "rates_of=2014-15").data("file", "files/bad-rows.csv"));
    assert_eq!(worked.download(Download::Rows), ran.out);

    let folder = Folder::of(&[
        ("bills", CUSTOMERS),
        ("hours", &sample_year(TariffYear::parse("2011-12").unwrap().period())),
    ]);
    for (command, tool, values) in [
        (
            "impact --before 2006-07 --after 2008-09 --by segment",
            "impact",
            "before=2006-07 after=2008-09 by=segment",
        ),
        (
            "forecast --year 2014-15 --site-growth -2% --gas-growth 3",
            "forecast",
            "year=2014-15 site_growth=-2% gas_growth=3",
        ),
    ] {
        let ran = folder.run(&format!("{command} @bills -o @rows.csv"));
        let worked = compared.same(&ran, &Page::new(tool, values, "").file("file", "bills", CUSTOMERS));
        assert_eq!(worked.download(Download::Rows), folder.read("rows.csv"));
    }

    let ran = folder
        .run("capacity @hours --network allgas --zone DZ01 --mdq 200 --mhq 15 --headroom 5 --agreed-mdq");
    let page = Page::new("capacity", "headroom=5", "network=allgas zone=DZ01 mdq=200 mhq=15");
    compared.same(&ran, &page.with("agreed_mdq", true).file("file", "hours", folder.bytes("hours")));
}

fn an_audit_and_its_answer(compared: &mut Compared) {
    let folder = Folder::of(&[("answer", ANSWER)]);
    let ran = folder.run(
        "audit audit/invoice.csv --network allgas --sites audit/sites.csv --reads audit/reads.csv \
         --earlier audit/earlier.csv --invoice-date 2011-09-07 --tolerance 0.05 \
         --register @register --payment @advice",
    );
    let mut page = Page::new("audit", "invoice_date=2011-09-07 tolerance=0.05", "network=allgas")
        .with("advice_if_complete", true)
        .data("sites", "audit/sites.csv")
        .data("reads", "audit/reads.csv")
        .data("earlier", "audit/earlier.csv")
        .data("file", "audit/invoice.csv");
    page.task.register = Some(Register::default().to_json().unwrap());
    let worked = compared.same(&ran, &page);
    assert_eq!(worked.download(Download::Rows), ran.out);
    assert_eq!(worked.download(Download::Payments), folder.read("advice"));
    assert_eq!(worked.findings.register, Some(folder.read("register")));

    let mut page = Page::new("answers", "", "").file("answer", "answer", ANSWER);
    page.task.register = Some(folder.read("register"));
    let worked = compared.same(&folder.run("disputes @register --answer @answer"), &page);
    assert_ne!(worked.findings.register, page.task.register);
    assert_eq!(worked.findings.register, Some(folder.read("register")));
}

fn a_variation(compared: &mut Compared) {
    let file = |text: String| Value::File { text };
    let (folder, base) = (Folder::of(&[("reads", READS)]), file(shipped("Allgas 2011-12").to_json()));
    let ran =
        folder.run("vary allgas 2011-12 --cpi 2 --x volume=-0.01 --pass-through levy:gas=0.1 -o @next.json");
    let page =
        Page::new("vary", "cpi=2 x=volume=-0.01 pass_through=levy:gas=0.1", "").with("year", base.clone());
    compared.same(&ran, &page);

    let ran = folder.run("controls allgas 2011-12 --reads @reads");
    let page = Page::new("quantities", "", "network=allgas")
        .with("year", base.clone())
        .file("reads", "reads", READS);
    let sold = compared.same(&ran, &page).findings.quantities.sold;
    assert_eq!(SoldRow::to_csv(&sold), ran.out);

    let page = Page::new("controls", "cpi=2", "")
        .with("year", base.clone())
        .with("sold", SoldRow::quantities(&sold));
    let ran = folder.run("controls allgas 2011-12 @next.json --cpi 2 --reads @reads");
    compared.same(&ran, &page.with("proposed", file(folder.read("next.json"))));

    let page = Page::new("diff", "", "").with("year", base).with("other", file(folder.read("next.json")));
    compared.same(&folder.run("diff allgas 2011-12 @next.json"), &page);

    let ran = run(
        "pass-through envestra 2012-13 --cost 900000 --total-tj 6000 --demand-tj 4000 --demand-mdq 20000",
        "",
    );
    let values = "network=envestra year=2012-13 cost=900000 total_tj=6000 demand_tj=4000 demand_mdq=20000";
    compared.same(&ran, &Page::new("pass-through", values, ""));
}

fn revenue_and_terms(compared: &mut Compared) {
    let ran = run("revenue allgas --set opex=10 --hold-first-year", "");
    compared.same(&ran, &Page::new("revenue", "set=opex=10", "network=allgas").with("hold_first_year", true));

    for question in QUESTIONS {
        let network =
            SHIPPED.networks().iter().find(|network| question.is_for(&SHIPPED, &network.id)).unwrap();
        let bill = if question.takes_bill { "tariff=volume from=1/7/2011 to=30/9/2011 gj=250" } else { "" };
        let request = format!("network={} {bill}", network.id);
        let mut page = Page::new("terms", "", &request);
        page.task.given.values = question.sample(&SHIPPED, network).values;
        let mut flags = Vec::from_iter(request.split_whitespace().map(|pair| format!("--{pair}")));
        for input in question.inputs.iter().filter(|input| page.task.given.values.has(input.name)) {
            let gap = if matches!(input.kind, InputKind::Numbers) { " " } else { "=" };
            flags.push(format!("--{}{gap}{}", input.name, page.task.given.get(input.name)));
        }
        // The arguments are split at spaces, so each date is written without any.
        let flags = flags.into_iter().map(|flag| match flag.split_once('=') {
            Some((name, value)) if value.contains(' ') => format!("{name}={}", date(value)),
            _ => flag,
        });
        let ran = run(&format!("terms {} {}", question.name, Vec::from_iter(flags).join(" ")), "");
        compared.same(&ran, &page.with("question", question.name));
    }
}

#[test]
fn every_tool_has_the_same_outcome_on_the_command_line_and_in_the_worker() {
    let mut compared = Compared::default();
    files_of_bills(&mut compared);
    an_audit_and_its_answer(&mut compared);
    a_variation(&mut compared);
    revenue_and_terms(&mut compared);
    assert_eq!(compared.0, BTreeSet::from_iter(TOOLS.map(|tool| tool.name().to_owned())));
}

#[test]
fn both_label_a_capacity_analysis_at_another_years_rates() {
    let hours = sample_year(TariffYear::parse("2011-12").unwrap().period());
    let site = "network=allgas zone=DZ01 mdq=200 mhq=15 rates_of=2008-09";
    let findings = Page::new("capacity", "", site).file("file", "hours", &*hours).run().findings;
    assert_says(&findings.document.sections[0].headline.as_ref().unwrap().to_string(), "2008-09 rates: $");
    let ran = run("capacity - --network allgas --zone DZ01 --mdq 200 --mhq 15 --rates-of 2008-09", hours);
    assert_says(&words(ran.out), "Answer 2008-09 rates: $");
}

#[test]
fn neither_adds_a_pass_through_to_a_late_approval() {
    let late =
        Page::new("vary", "network=allgas year=2012-13 pass_through=levy:gas=0.1", "").with("late", true);
    assert_says(late.run().error(), "cannot be used with 'Pass-through'");
    run("vary allgas 2012-13 --late --pass-through levy:gas=0.1", "")
        .asks("'--late' cannot be used with '--pass-through");
}

/// At any moment, these two zones have different dates, so at least one of them is not UTC's.
#[cfg(unix)]
#[test]
fn the_command_lines_today_is_the_local_date() {
    for (zone, hours_ahead) in [("AAA-14", 14), ("AAA+12", -12)] {
        let local_date =
            || (chrono::Utc::now() + chrono::TimeDelta::hours(hours_ahead)).date_naive().to_string();
        let (folder, before) = (tempfile::tempdir().unwrap(), local_date());
        let register = folder.path().join("register.json");
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_gas-tariff"));
        command.args([
            "audit",
            &data("audit/invoice.csv"),
            "--network=allgas",
            "--sites",
            &data("audit/sites.csv"),
        ]);
        command.arg("--register").arg(&register).env("TZ", zone).output().unwrap();
        let listed = run(&format!("disputes {} --json", register.display()), "").json(0);
        let found = listed["overcharges"][0]["found"].as_str().unwrap();
        assert!([before, local_date()].contains(&found.to_owned()), "{found} in {zone}");
    }
}
