//! The commands that run a tool. Their flags come from the tool's own list of inputs, so each module here
//! only says where the outcome is written.

pub mod analyses;
pub mod audit;
pub mod disputes;
mod export;
pub mod flags;
mod host;
mod layout;
pub mod price;
mod register;
pub mod revenue;
pub mod terms;
pub mod vary;

use std::path::Path;

use clap::ArgMatches;
use gas_tariff_pricing::Catalogue;
use gas_tariff_tools::{Given, Outcome, Tool, run_without_files};

use crate::clock::today;
use crate::failure::Failure;

/// What every command is called with.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub catalogue: &'a Catalogue,
    pub matches: &'a ArgMatches,
    /// The tariff files of `--tariffs`.
    pub loaded: &'a [&'a Path],
}

impl Call<'_> {
    /// Runs a tool that reads no tables.
    fn run<D>(self, tool: &Tool<D>, given: &Given) -> Result<Outcome<D>, Failure> {
        Ok(run_without_files(tool, given, self.catalogue, today())?)
    }
}
