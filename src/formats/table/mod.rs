//! Transition tables, in CSV, TSV or Markdown.

mod grid;
mod read;
mod write;

pub use grid::is_table;
pub use read::read;
pub use write::{csv, markdown};
