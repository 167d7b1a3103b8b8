//! The library counts bytes of UTF-8, and the editor counts units of UTF-16.

use arden::{Diagnostic, Location};
use serde_json::{Value, json};

/// The page has no flags to offer, and its menu in place of `--engine`.
pub fn help(diagnostic: &Diagnostic) -> Option<&str> {
    match diagnostic.flag {
        Some("--engine") => Some("choose the engine in the menu above the expression"),
        Some(_) => None,
        None => diagnostic.help.as_deref(),
    }
}

pub struct Places {
    /// For each byte of the text, and for its end, the units before it.
    units: Vec<u32>,
}

impl Places {
    pub fn new(text: &str) -> Places {
        let (mut units, mut count) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars() {
            units.extend(std::iter::repeat_n(count, c.len_utf8()));
            count += c.len_utf16() as u32;
        }
        units.push(count);
        Places { units }
    }

    pub fn span(&self, location: &Location) -> [u32; 2] {
        let bytes = location.range();
        [bytes.start, bytes.end].map(|byte| self.units[byte.min(self.units.len() - 1)])
    }

    pub fn problem(&self, diagnostic: &Diagnostic) -> Value {
        let fix =
            diagnostic.fix.as_ref().map(|fix| json!({ "span": self.span(&fix.location), "text": fix.replacement }));
        json!({
            "span": diagnostic.location().map_or([0, 0], |location| self.span(location)),
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "help": help(diagnostic),
            "fix": fix,
        })
    }
}
