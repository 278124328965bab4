//! Random damage to a file loses no row.

use gas_tariff_table::{Choices, Purpose};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::support::*;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_data_row_of_a_damaged_file_is_written(
        at: Index,
        length in 0..12_usize,
        noise in prop::collection::vec(select(b"\",;\n\r\xff\0 =0".to_vec()), 0..5),
    ) {
        let mut file = std::fs::read(data("files/bad-rows.csv")).unwrap();
        let start = at.index(file.len() - length);
        file.splice(start..start + length, noise);
        if let Ok(mut store) = stored(&file, "") {
            let mut table = table(file, Purpose::Usage, &Choices::default()).unwrap();
            table.for_each_row(&Default::default(), |_| Ok(())).unwrap();
            prop_assert_eq!(store.page(&Default::default(), 0, 1).matching, table.row_count());
        }
    }
}
