//! The state behind the pages' forms.

mod calculator;
mod compare;
mod described;
mod property_form;
mod retail;
