//! A tool's inputs, as a page stores them and as the worker reports their errors.

use gas_tariff_data::examples::CUSTOMERS;
use gas_tariff_model::subject::Setting;
use gas_tariff_tools::{Given, TOOLS, Values, audit};

use super::support::*;

#[test]
fn each_input_of_a_tool_has_its_own_name_and_excludes_only_others_of_that_tool() {
    for tool in TOOLS {
        let mut names = Vec::from_iter(tool.inputs().iter().map(|input| input.name));
        for excluded in tool.inputs().iter().flat_map(|input| input.excludes) {
            assert!(names.contains(excluded), "{} has no {excluded}", tool.name());
        }
        names.extend(tool.files().iter().map(|file| file.name));
        assert_eq!(gas_tariff_model::value::distinct(names.clone()), names);
    }
}

#[test]
fn settings_that_a_tab_stored_in_version_1_open_whole() {
    let stored = r#"{"tolerance":"0.05","invoice_date":"7/9/2011","received":"","paid":"",
        "interest_rate":"10.5","repaid":"","all_sites":true}"#;
    let values: Values = serde_json::from_str(stored).unwrap();
    let texts =
        [audit::TOLERANCE, audit::INVOICE_DATE, audit::INTEREST_RATE].map(|input| values.text(&input));
    assert_eq!(texts, [Some("0.05"), Some("7/9/2011"), Some("10.5")]);
    assert_eq!(values.is_ticked(&audit::ALL_SITES), Ok(true));

    let question: Given = serde_json::from_str(r#"{"network":"envestra","texts":{"hours":"3"}}"#).unwrap();
    assert_eq!(question.get("hours"), "3");
}

#[test]
fn a_page_is_shown_its_files_columns_while_a_setting_is_wrong() {
    let worked =
        Page::new("forecast", "year=2014-15 gas_growth=lots", "").file("file", "bills", CUSTOMERS).run();
    let error = worked.findings.error.unwrap();
    assert_eq!((error.subject, error.file), (Setting::GasGrowth.into(), None));
    assert_eq!(worked.findings.files[0].columns.len(), CUSTOMERS.lines().next().unwrap().split(',').count());
}

#[test]
fn an_error_in_a_file_says_which_file() {
    let page =
        Page::new("audit", "", "network=allgas").file("sites", "list", "").data("file", "audit/invoice.csv");
    assert_eq!(page.run().findings.error.unwrap().file, Some(0));
}

#[test]
fn a_tool_with_no_file_asks_for_one() {
    assert_says(Page::new("price", "", "").run().error(), "There is no file to read");
}
