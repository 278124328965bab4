//! Helpers that this folder's tests share.

use std::io::{Cursor, Write};

pub use crate::support::*;

pub fn verdicts(out: &str) -> Vec<String> {
    let [status, difference, code] =
        ["status", "difference_ex_gst", "reason_code"].map(|name| column(out, name));
    (0..status.len())
        .map(|row| format!("{} {} {}", status[row], difference[row], code[row]).trim().into())
        .collect()
}

pub const OPENING: &str = "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Old_Transaction_ID,\
    Old_Invoice_Number,Transaction_Date,Adjustment_Indicator";

pub const READ: &str = "Total,GST_Amount,Type_of_Read,Consumption_MJ,Current_Read_Date,Previous_Read_Date,\
    Distributor_ID,Network_Tariff_Code";

/// The header of the layout for volume (V), demand (D), Western Australia (H) or services (S).
pub fn header(layout: char) -> String {
    let numbered = |name| (1..=4).map(|number| format!("{name}_Charge_{number},")).collect::<String>();
    let own = match layout {
        'V' => format!("Period,Billing_Days,Variable_Peak,Variable_Off_Peak,Fixed_Charge,{READ}"),
        'H' => format!("Billing_Days,{}{}{READ}", numbered("Variable"), numbered("Fixed")),
        'D' => "Period,Max_MHQTY,Max_MHQTP,Expected_MHQ,Consumption_GJ,Charge_TP,GST_Amount,Distributor_ID,\
            Network_Tariff_Code"
            .into(),
        _ => "Work_Request_Number,RB_Reference_Number,Excluded_Services_Code,Line_Description,Service_Date,\
            After_Hours_Ind,Completion_Code,Quantity,Rate,Excluded_Service_Charge,GST_Amount,\
            Local_Capacity_Expiry_Date"
            .into(),
    };
    format!("{OPENING},{own}\r\n")
}

pub fn message(tables: &[String]) -> String {
    let transaction = |csv: &String| {
        let rows = csv.lines().count().saturating_sub(1);
        let data = if rows == 0 {
            "<CSVData xsi:nil=\"true\"/>".into()
        } else {
            format!("<CSVData>{}</CSVData>", csv.trim_end())
        };
        format!("<Transaction><Billing><RecordCount>{rows}</RecordCount>{data}</Billing></Transaction>\n")
    };
    let all: String = tables.iter().map(transaction).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<ase:aseXML xmlns:ase=\"urn:aseXML:r29\">\n<Transactions>\n\
         {all}</Transactions></ase:aseXML>\n"
    )
}

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
