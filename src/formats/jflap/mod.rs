//! JFLAP: `.jff` files of versions 4 to 7.1, and JFLAP 8's `.jflap`.

mod label;
mod read;
mod write;

pub use read::read;
pub use write::write;

pub fn is_xml(text: &str) -> bool {
    ["<?xml", "<structure", "<!--", "<!DOCTYPE"].iter().any(|opening| text.trim_start().starts_with(opening))
}
