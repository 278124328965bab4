//! Finding the header, and saying which columns were used.
//!
//! From July to September 2011, 92 days cost 50.9588. With 5 GJ that is 96.52, and with 250 GJ 2,101.41.

use gas_tariff_table::{Choices, Purpose, Role};

use super::support::*;

#[test]
fn a_row_of_data_is_never_the_header() {
    let rows = "Consumption,5000,2011-10-01T00:00:00+10:00,2011-12-31T23:59:59+10:00\n\
        Consumption,5000,2011-07-01T00:00:00+10:00,2011-09-30T23:59:59+10:00\n";
    let by_number = "--column #2=mj --column #3=from --column #4=to";
    for (header, flags) in [
        ("Usage Type,Amount Used,From (date/time),To (date/time)\n", "--unit mj"),
        ("Kind,How much,Since,Till\n", by_number),
        ("", by_number),
    ] {
        assert_eq!(price(format!("{header}{rows}"), flags).ex_gst(), ["96.52"; 2], "{header}");
    }
    price(rows, "").asks("Row 1 holds data, so the file has no header");
}

#[test]
fn a_second_row_of_header_is_used() {
    for (header, gas) in [
        ("Site,Billing period,,Usage\n,From,To,MJ", "5000"),
        ("Site,Start,End,Gas used\nname,date,date,(GJ)", "5"),
        (",,,MJ\nSite,From,To,Usage", "5000"),
        ("Site,Period,,Actual,Estimated\n,From,To,GJ,GJ", "5,99"),
    ] {
        let row = format!("Mill,{QUARTER},{gas}");
        assert_eq!(
            price(format!("{header}\n{row}\n{header}\n{}\n", row.replace("Mill", "Kiln")), "").ex_gst(),
            ["96.52"; 2],
            "{header}"
        );
    }
    price(format!("From,To,Usage\n,,kWh\n{QUARTER},5\n"), "--unit mj").asks("'Usage kWh'");
    price(format!("From,To,GJ\n{QUARTER},5\nFrom,To,MJ\n{QUARTER},5000\n"), "")
        .asks("Row 3 is a second header");
    let reworded =
        price(format!("From,To,GJ\n{QUARTER},5\nStart date,End date,Usage (GJ)\n{QUARTER},5\n"), "");
    assert_eq!(reworded.ex_gst(), ["96.52"; 2]);
}

#[test]
fn data_that_is_not_read_is_asked_about() {
    let two_tables = format!("From,To,GJ\n{QUARTER},250\nSite,From,To,GJ\nCafe,{QUARTER},5\n");
    assert_eq!(
        price(&two_tables, "").while_asking("Row 2 looks like data, but is above the header in row 3"),
        ["96.52"]
    );
    assert_eq!(price(&two_tables, "--header-row 3").ex_gst(), ["96.52"]);
    let zero = format!("From,To,GJ,Est GJ\n{QUARTER},0,5\n");
    assert_eq!(price(&zero, "").while_asking("0 gas beside an estimate"), [""]);
    assert_eq!(price(&zero, "--row 2=keep").ex_gst(), ["50.96"]);
}

#[test]
fn extra_columns_in_a_clean_file_get_no_warning() {
    for (header, cells) in [
        ("Unit", "Flat 3B"),
        ("Unit", "M"),
        ("Peak GJ,Budget GJ,Rate ($/GJ)", "1,7,9.11"),
        ("Billed MJ", "5000"),
        ("Meter type,Fuel,Multiplier", "Basic,Natural gas,1"),
        ("Segment", "Hot water"),
        ("Quality", "Good"),
        ("TZ", "Europe/Paris"),
        ("Volume,UOM", "130,m3"),
        ("Comment,Invoice date,Due date", "\"Meter changed\nok\",1/10/2011,15/10/2011"),
    ] {
        let ran = price(format!("From,To,GJ,{header}\n{QUARTER},5,{cells}\n"), "");
        assert!(ran.err.contains("Excluding GST $96.52") && !ran.err.contains('!'), "{header}: {}", ran.err);
    }
    assert_eq!(price(format!("From,To,GJ\n,,GJ\n{QUARTER},5\n"), "").ex_gst(), ["96.52"]);
    let flats: String =
        (1..).zip([1, 1, 2, 1]).map(|(flat, gas)| format!("Flat {flat},{QUARTER},{gas}\n")).collect();
    assert!(!price(format!("Site,From,To,GJ\n{flats}"), "").err.contains('!'));
}

#[test]
fn a_rate_under_a_header_is_asked_about() {
    price(format!("From,To,Usage (GJ)\n,,per day\n{QUARTER},1\n"), "").asks("'Usage (GJ) per day'");
}

#[test]
fn column_choices_follow_their_headers_to_a_corrected_file_but_not_to_another() {
    let headers = |text: &str| Vec::from_iter(text.split(' ').map(String::from));
    let choices =
        Choices { columns: vec![("#3".into(), Role::Mj)], header_row: Some(2), ..Choices::default() };
    let carried = |new| choices.carried_over(&headers("Start End Burnt"), &headers(new));
    assert_eq!(carried("Start End Burnt"), choices);
    assert_eq!(carried("Site Start End Burnt").columns, [("#4".to_owned(), Role::Mj)]);
    assert_eq!(carried("From To Burnt"), Choices::default());

    let in_gj = Choices { unit: Some(gas_tariff_model::value::GasUnit::Gj), ..Choices::default() };
    let carried = |new| in_gj.carried_over(&headers("Start End Usage"), &headers(new));
    assert_eq!(carried("Site Start End Usage"), in_gj);
    assert_eq!(carried("Start End Consumption"), Choices::default());
}

#[test]
fn a_table_says_how_it_was_read() {
    let text = "Gas report\nStart Date,End Date,Usage (GJ),Colour\n3/7/2011,4/8/2011,5,red\nTotal,,5,\n";
    let reading = table(text, Purpose::Usage, &Choices::default()).unwrap().how_read("Mine");
    assert_eq!(reading.title, "Mine");
    assert_eq!(fact(&reading, "Columns used"), "'Start Date' as from, 'End Date' as to, 'Usage (GJ)' as gj");
    assert_eq!(fact(&reading, "Not used"), "'Colour'");
    assert_eq!(fact(&reading, "Skipped"), "row 4 (a total) and 1 title row");
    assert!(matches!(&reading.warnings[..], [only] if only.message.contains("3/7/2011")));
}

#[test]
fn headers_are_matched_whole() {
    for (header, role) in [
        ("Usage (GJ)", Some(Role::Gj)),
        ("consumptionMJ", Some(Role::Mj)),
        ("Consumed_Energy", Some(Role::Mj)),
        ("USAGE", Some(Role::Gas)),
        ("Start date (dd/mm/yyyy)", Some(Role::From)),
        ("MDQ (GJ/day)", Some(Role::Mdq)),
        ("Heating value (MJ/m³)", Some(Role::HeatingValue)),
        ("Amount (incl. GST)", Some(Role::BilledIncGst)),
        ("Total, GST inclusive", Some(Role::BilledIncGst)),
        ("Usage ($)", Some(Role::VariableCharge)),
        ("Usage (GJ/day)", None),
        ("Usage (kWh)", None),
        ("Average daily GJ", None),
        ("$/GJ", None),
        ("Cost (GJ)", None),
        ("Volume_Flow", None),
        ("Usage (m³)", Some(Role::CubicMetres)),
        ("Previous reading (100 cu ft)", Some(Role::PreviousIndex)),
        ("Previous reading (cu ft)", None),
        ("Actual GJ", Some(Role::Gj)),
        ("Est. usage (MJ)", Some(Role::EstimatedGas)),
        ("To (exclusive)", Some(Role::DayAfter)),
        ("From (date/time)", Some(Role::From)),
        ("Usage (MJ/GJ)", Some(Role::Gas)),
        ("Usage (%)", None),
        ("MDQ (GJ/h)", None),
        ("Heating value (GJ/m3)", None),
    ] {
        let file = format!("site,\"{header}\"{}\n", if header.starts_with("Est") { ",gj" } else { "" });
        let found = table(file, Purpose::Invoice, &Choices::default()).unwrap().mapping().columns[1].role;
        assert_eq!(found, role.unwrap_or(Role::Ignore), "{header}");
    }
}
