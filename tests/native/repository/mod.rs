//! Checks on the repository's own files.

mod line_length;
mod typescript_types;
