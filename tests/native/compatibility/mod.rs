//! Stored formats and documented names, which must keep working.

mod documented_names;
mod stored_formats;
mod support;
