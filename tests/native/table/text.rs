//! Text files as rows of cells.

use gas_tariff_table::source::sheets_in;

use super::support::*;

/// The size of the pieces in which text is read.
const PIECE: usize = 32 << 10;

fn rows(bytes: impl AsRef<[u8]>) -> Vec<(u32, Vec<String>)> {
    let mut sheets = sheets_in(Box::new(std::io::Cursor::new(bytes)), false).unwrap();
    let blocks: Vec<_> = sheets[0].blocks(b',').unwrap().map(Result::unwrap).collect();
    let rows = blocks.iter().flat_map(|block| block.rows());
    rows.map(|(number, cells)| (number, cells.iter().map(String::from).collect())).collect()
}

#[test]
fn quotes_are_read_as_spreadsheets_write_them() {
    let read = rows("5\" pipe, \"x\",\"a \"\"b\"\"\nc\",=\"007\",\"\",");
    assert_eq!(read[0].1, ["5\" pipe", "x", "a \"b\"\nc", "007", "", ""]);
}

#[test]
fn rows_keep_their_numbers_wherever_a_piece_ends() {
    for (end, short) in ["\n", "\r\n", "\r"].into_iter().flat_map(|end| (0..16).map(move |n| (end, n))) {
        let read = rows(["x".repeat(PIECE - short).as_str(), "", "\"é\n\",é", "", "", "z"].join(end));
        assert_eq!(read[1..], [(3, vec!["é\n".into(), "é".into()]), (6, vec!["z".into()])], "{short}");
    }
}

#[test]
fn the_encoding_is_found_however_late_the_first_accent_is() {
    let plain = "Bakery\n".repeat(20_000);
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{plain}Café").encode_utf16().flat_map(order))
    };
    let in_1252 = [plain.as_bytes(), b"Caf\xe9"].concat();
    for bytes in [format!("{plain}Café").into(), in_1252, utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        let read = rows(bytes);
        assert_eq!([&read[0], &read[20_000]], [&(1, vec!["Bakery".into()]), &(20_001, vec!["Café".into()])]);
    }
    let unmarked = Vec::from_iter("from,to,gj\n".encode_utf16().flat_map(u16::to_le_bytes));
    price(unmarked, "").asks("is UTF-16 with no byte order mark");
}
