//! The command line, the REPL and the language server: arguments, streams, files, sentences and exit statuses.

mod cli;
mod console;
mod excerpt;
mod files;
mod lsp;
mod progress;
mod render;
mod repl;
mod results;
mod sentences;
mod status;

pub use cli::main;
