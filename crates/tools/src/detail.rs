//! What the tools' own results have in common, so that a front end can treat them alike.

use gas_tariff_bills::forecast::Forecast;
use gas_tariff_bills::impact::Impact;
use gas_tariff_bills::price::PriceSummary;
use gas_tariff_capacity::Portfolio;
use gas_tariff_model::Error;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_notice::diff::Diff;
use gas_tariff_regulation::controls::{Compliance, Recovery};
use gas_tariff_regulation::terms::Reply;

use crate::Rows;
use crate::audit::AuditResult;
use crate::revenue::RevenueReport;
use crate::variation::quantities::Quantities;

/// A tool's result for a program.
pub trait Detail: std::any::Any {
    /// Writes the rows that the tool worked out, if it has any besides the file's own.
    fn write_rows(&self, _output: &mut Rows<'_>) -> Result<(), Error> {
        Ok(())
    }
}

impl Detail for Impact {
    fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        Impact::write_rows(self, output)
    }
}

impl Detail for Forecast {
    fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        Forecast::write_rows(self, output)
    }
}

impl Detail for Portfolio {
    fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        Portfolio::write_rows(self, output)
    }
}

impl Detail for () {}
impl Detail for AuditResult {}
impl Detail for Compliance {}
impl Detail for Diff {}
impl Detail for PriceSummary {}
impl Detail for Quantities {}
impl Detail for Recovery {}
impl Detail for Reply {}
impl Detail for RevenueReport {}
impl Detail for Schedule {}
