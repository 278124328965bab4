//! The limits on a file's size, each from both sides.

use gas_tariff_table::{Choices, Purpose, Run};

use super::support::*;

#[test]
fn a_row_is_at_most_a_megabyte_and_a_thousand_columns() {
    let open = |text: String| {
        table(text, Purpose::Usage, &Choices::default())
            .map(|table| table.row_count())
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
    let read = |rows: usize| {
        let text = format!("Title\nfrom,to,gj\n{}", "2011-07-01,2011-07-01,1\n".repeat(rows));
        let mut table = table(text, Purpose::Usage, &Choices::default())?;
        table.for_each_row(&Run { max_rows: 3000, ..Run::default() }, |_| Ok(())).map(|()| table.row_count())
    };
    assert_eq!(read(3000), Ok(3000));
    assert_says(&read(3001).unwrap_err().message, "limit of 3,000 rows");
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
