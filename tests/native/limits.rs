//! Each limit, from both sides.

use gas_tariff::files::columns::{Choices, Purpose, Run, Table};
use gas_tariff::{ErrorCode, Schedule};

use crate::support::*;

#[test]
fn request_limits() {
    let volume = "network=allgas tariff=volume from=2011-07-01 to=2011-07-01 rates_of=2011-12";
    let meter = "previous_index=0 current_index=1 heating_value=1 pressure_factor=1";
    for (within, past, named) in [
        ("gj=1000000000", "gj=1000000000.00001", "1,000,000,000"),
        ("mj=1000000000000", "mj=1000000000001", "1,000,000,000"),
        ("gj=0", "gj=-0.000000001", "negative"),
        ("gj=0 services=reconnection:1000000", "gj=0 services=reconnection:1000001", "1,000,000"),
        ("gj=0 to=2021-07-07", "gj=0 to=2021-07-08", "3,660"),
        (&format!("{meter} heating_value=1000"), &format!("{meter} heating_value=1000.001"), "at most 1,000"),
        (&format!("{meter} pressure_factor=0.000001"), &format!("{meter} pressure_factor=0"), "above 0"),
        (&format!("{meter} dials=12"), &format!("{meter} dials=13"), "1 to 12"),
        (&format!("{meter} dials=1"), &format!("{meter} dials=0"), "1 to 12"),
    ] {
        quote(&format!("{volume} {within}")).unwrap();
        let error = quote(&format!("{volume} {past}")).unwrap_err();
        assert_eq!(error.code, ErrorCode::OutOfRange, "{past}");
        assert_says(&error.message, named);
    }
}

#[test]
fn the_largest_bill_is_still_exact() {
    let file = std::fs::read_to_string(data("schedules/atco-2026.toml")).unwrap();
    let charge = r#"charges = [{ label = "MDQ", on = "mdq", per = "day", rate = "999999.999999" }]"#;
    let catalogue =
        with(Schedule::parse(&format!("{}{charge}", file.split("charges").next().unwrap())).unwrap());
    let bill = quote_with(
        &catalogue,
        "network=atco tariff=B2 from=2011-07-01 to=2021-07-07 rates_of=2026 mdq=1000000000",
    )
    .unwrap();
    // (10^15 − 10^3) × 3,660
    assert_eq!(bill.ex_gst.to_string(), "3659999999996340000.00");
}

#[test]
fn a_tariff_file_is_at_most_a_megabyte() {
    let mut file = std::fs::read(data("schedules/atco-2026.toml")).unwrap();
    file.resize(1 << 20, b' ');
    Schedule::parse_bytes(&file).unwrap();
    file.push(b' ');
    assert_says(&Schedule::parse_bytes(&file).unwrap_err()[0].message, "1 MB");
}

#[test]
fn a_row_is_at_most_a_megabyte_and_a_thousand_columns() {
    let open = |text: String| {
        table(text, Purpose::Usage, &Choices::default())
            .map(|table| table.survey().rows)
            .map_err(|error| error.to_string())
    };
    let long =
        |bytes: usize| format!("from,to,gj,site\r\n2011-07-01,2011-07-01,1,{}\r\n", "x".repeat(bytes - 24));
    assert_eq!(open(long(1 << 20)), Ok(1));
    assert_says(&open(long((1 << 20) + 1)).unwrap_err(), "Row 2 is longer than the limit of 1 MB");
    let wide = |header: usize, row: usize| {
        format!("from,to,gj{}\n2011-07-01,2011-07-01,1{}\n", ",x".repeat(header - 3), ",x".repeat(row - 3))
    };
    assert_eq!(open(wide(1000, 1000)), Ok(1));
    assert_says(&open(wide(1001, 3)).unwrap_err(), "Row 1 has more than the limit of 1,000 columns");
    assert_says(&open(wide(3, 1001)).unwrap_err(), "Row 2 has more than the limit of 1,000 columns");
}

#[test]
fn a_limit_on_rows_counts_only_those_below_the_header() {
    let open = |rows: usize| {
        let text = format!("Title\nfrom,to,gj\n{}", "2011-07-01,2011-07-01,1\n".repeat(rows));
        Table::open(
            Box::new(std::io::Cursor::new(text)),
            Purpose::Usage,
            &Choices::default(),
            &Run { max_rows: 2000, ..Run::default() },
        )
    };
    assert_eq!(open(2000).unwrap().survey().rows, 2000);
    assert_says(&open(2001).err().unwrap().error.message, "limit of 2,000 rows");
}

#[test]
fn a_workbook_is_at_most_fifty_megabytes_and_five_hundred_unpacked() {
    let refusal = |bytes: &[u8]| table(bytes, Purpose::Usage, &Choices::default()).err().unwrap().to_string();
    let mut workbook = std::fs::read(data("files/workbook.xlsx")).unwrap();
    // The unpacked size of the first part, in the archive's directory.
    let size = workbook.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    workbook[size..size + 4].copy_from_slice(&((500_u32 << 20) + 1).to_le_bytes());
    assert_says(&refusal(&workbook), "500 MB unpacked");
    workbook.resize((50 << 20) + 1, 0);
    assert_says(&refusal(&workbook), "limit of 50 MB");
}
