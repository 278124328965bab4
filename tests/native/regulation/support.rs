//! Helpers that this folder's tests share.

use proptest::prelude::*;
use proptest::sample::select;

pub use crate::support::*;

pub fn extreme() -> impl Strategy<Value = &'static str> {
    select(
        &["0", "-1", "1", "-99.999999", "100", "0.000000001", "-100000000", "100000000", "999999999999", "x"]
            [..],
    )
}
