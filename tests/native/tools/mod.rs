//! Running a tool, and the agreement of the front ends.

mod front_ends;
mod inputs;
mod support;
