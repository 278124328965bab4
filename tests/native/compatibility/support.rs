//! Helpers that this folder's tests share.

use serde_json::Value;

pub use crate::support::*;

pub fn released() -> Value {
    serde_json::from_slice(&std::fs::read(data("released/interface.json")).unwrap()).unwrap()
}
