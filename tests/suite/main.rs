//! The tests that judge Arden from outside: through its command line and its library.

mod command_line;
mod data_formats;
mod derivations;
mod diagnostics;
mod drivers;
mod engines;
mod flavours;
mod formats;
mod gradebook;
mod grading;
mod handouts;
mod lengths;
mod library;
mod limits;
mod lsp;
mod lsp_client;
mod manual;
mod naive;
mod notes;
mod patterns;
mod pictures;
mod program;
mod properties;
#[cfg(unix)]
mod repl;
mod round_trips;
mod systems;
mod tables;
mod typed;
mod verification;
mod working;
