//! The tests that need a file system or the command line. They are one program, so that it links once.
//! Each folder tests one part of the library.
//!
//! Every expected figure is from a source document or from the arithmetic written beside it.

#![cfg(not(target_arch = "wasm32"))]

mod audit;
mod bills;
mod capacity;
mod cli;
mod compatibility;
mod forms;
mod fuzz;
mod model;
mod notice;
mod pricing;
mod regulation;
mod report;
mod repository;
mod retail;
mod site;
mod support;
mod table;
mod tools;
