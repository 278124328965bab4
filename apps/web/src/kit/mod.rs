//! The controls and containers that every page is made of.
//!
//! Props that change are `TextProp`s and `ArcSignal`s, which take a value or a closure. Unlike a plain
//! `Signal`, they can still be read in the moment between a view's removal and its last update.

mod binding;
mod containers;
mod controls;
mod copy;
mod date;
mod drop;
mod figures;
mod menus;

pub use binding::Binding;
pub use containers::{Card, Folded, Keyed, Notes, ScrollBox, WarningLine, Warnings, When};
pub use controls::{Button, PrintButton, TextArea, TextBox, Tick};
pub use copy::CopyButton;
pub use date::DateBox;
pub use drop::{DropZone, FileButton};
pub use figures::{Bars, Facts, HeadlineView, Shares};
pub use menus::{Alternative, Choice, Menu, MenuItem, Radios, TypedMenu};
