//! The Rust API of version 0.1.0, by its released paths.
//!
//! The `behaviour` modules run it. Each of the others stands for one public module, and stops compiling if
//! an item, a signature, a field, a variant or a trait that a program could rely on has changed.
//! Mend the library, not these files.

#![cfg(not(target_arch = "wasm32"))]
#![allow(deprecated, reason = "a deprecated item must go on working")]
#![allow(dead_code, reason = "compiling is the test")]
#![allow(
    clippy::extra_unused_lifetimes,
    clippy::needless_lifetimes,
    clippy::type_complexity,
    reason = "signatures are spelled out in full"
)]

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The type meets these bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn meets<T: $($bounds)+>() {}
            meets::<$type>();
        };
    };
}

/// These fields can be read and written. There may be others.
macro_rules! has_fields {
    ($name:ident $(<$life:lifetime>)? => $($field:ident: $type:ty),+) => {
        const _: () = {
            fn rewrite$(<$life>)?(mut value: $name$(<$life>)?) -> $name$(<$life>)? {
                $(value.$field = std::convert::identity::<$type>(value.$field);)+
                value
            }
        };
    };
}

/// The struct can be taken apart into these fields, and built from them.
macro_rules! has_only_fields {
    ($name:ident $(<$life:lifetime>)? => $($field:ident: $type:ty),+) => {
        const _: () = {
            fn rebuild$(<$life>)?(value: $name$(<$life>)?) -> $name$(<$life>)? {
                let $name { $($field),+ } = value;
                $(let $field: $type = $field;)+
                $name { $($field),+ }
            }
        };
    };
}

/// The enum has these unit variants. There may be others.
macro_rules! has_variants {
    ($name:ident => $($variant:ident),+) => {
        const _: &[$name] = &[$($name::$variant),+];
    };
}

/// The enum has these unit variants and no others, and a cast numbers them in this order.
macro_rules! has_only_variants {
    ($name:ident => $($variant:ident),+) => {
        const _: () = {
            fn exhaust(value: $name) {
                match value {
                    $($name::$variant => {})+
                }
            }
            let (numbers, mut at) = ([$($name::$variant as usize),+], 0);
            while at < numbers.len() {
                assert!(numbers[at] == at);
                at += 1;
            }
        };
    };
}

/// All five auto traits.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

#[cfg(feature = "files")]
mod batch;
mod behaviour;
#[cfg(feature = "files")]
mod behaviour_of_files;
mod billing;
mod capacity;
mod catalogue;
mod compare;
mod csv_text;
mod entry;
mod report;
mod request;
mod root;
#[cfg(feature = "files")]
mod table;
mod tariff;
mod value;
mod variation;
