//! The fuzz targets' checks, and the inputs that they are run on.

mod corpus;
pub mod invariants;
