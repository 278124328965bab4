//! The generator of a site, with a kit whose scripts hold only their placeholders.

mod pages;
mod refusals;
mod support;
mod theme;
