//! `/…/` patterns, as each engine reads them.
//!
//! regex-syntax reads Rust's, which are the default. The other engines differ from it, and from one another, in what
//! a class or an escape even is, and no library reads them as they do. So they share one parser of our own.

mod anchors;
mod class;
mod common;
mod escape;
mod flags;
mod parser;
mod property;
mod rust;
mod tree;
mod typed;

use std::ops::Range;

pub use flags::are_flags;
pub use typed::TypedPattern;

use super::ast::Expr;
use crate::diagnostic::{Code, Diagnostic};
use crate::expr::Engine;
use tree::Tree;

/// Both parsers refuse a pattern that nests deeper, so the walks here may recurse.
const DEEPEST: u32 = 250;

/// How patterns are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct PatternReading {
    /// With none, they are read as Rust does, with a warning where other engines differ.
    pub engine: Option<Engine>,
    /// Whether a pattern may match anywhere in the word.
    pub search: bool,
}

/// A diagnostic, and the bytes of the pattern that it is about.
type Remark = (Diagnostic, Range<usize>);

/// What a parser finds.
#[derive(Default)]
struct Parsed {
    tree: Tree,
    warnings: Vec<Remark>,
    /// Where the anchors and look-arounds stand. One may lie within another.
    assertions: Vec<Range<usize>>,
    /// Where each named group has its name, with the signs around it: `?P<year>`.
    names: Vec<Range<usize>>,
    /// Whether it has a `|` outside all brackets.
    is_choice: bool,
}

fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::BadPattern, message.into())
}

fn back_reference() -> Diagnostic {
    refusal("a back-reference is not regular")
        .help("no automaton can remember a whole word: spell out the choices, if they are few")
}

fn too_deep() -> Diagnostic {
    Diagnostic::error(Code::TooLarge, format!("a pattern can nest at most {DEEPEST} deep"))
}

fn parse(text: &str, flags: &str, engine: Option<Engine>) -> Result<Parsed, Box<Remark>> {
    match engine {
        None | Some(Engine::Rust) => rust::parse(text, flags),
        Some(engine) => parser::parse(text, flags, engine),
    }
}

/// The pattern in postfix order, unless one of the remarks is an error. `flags` are the letters after its last slash.
pub fn read(text: &str, flags: &str, reading: PatternReading) -> (Vec<Expr>, Vec<Remark>) {
    let mut parsed = match parse(text, flags, reading.engine) {
        Ok(parsed) => parsed,
        Err(error) => return (vec![Expr::Empty], vec![with_other_engines(*error, text, flags, reading)]),
    };
    let mut remarks = std::mem::take(&mut parsed.warnings);
    let mut tree = std::mem::take(&mut parsed.tree);
    if reading.engine.is_none() {
        remarks.extend(rust::unicode_shorthand(text, &tree));
    }
    if reading.search {
        tree = anchors::anywhere(tree, flags.contains('y'));
    } else {
        remarks.extend(anchors::doubt(&tree).map(|warning| (warning, 0..text.len())));
        anchors::drop_outer(&mut tree);
    }
    let mut exprs = Vec::new();
    tree.lower(&mut exprs);
    if exprs.iter().any(|expr| matches!(expr, Expr::Look(_))) {
        exprs.push(Expr::Whole);
    }
    exprs.push(Expr::Pattern(Box::new(TypedPattern::new(text, flags, reading, parsed))));
    (exprs, remarks)
}

/// Whether `slashed` is one class between its slashes.
pub fn is_lone_class(slashed: &str) -> bool {
    let Some(inside) = slashed.strip_prefix("/[").and_then(|rest| rest.strip_suffix("]/")) else { return false };
    let mut is_escaped = false;
    for c in inside.chars() {
        if c == ']' && !is_escaped {
            return false;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    true
}

/// A pattern that Rust refuses was most likely written for an engine that takes it.
fn with_other_engines((error, bytes): Remark, text: &str, flags: &str, reading: PatternReading) -> Remark {
    let takes = |&engine: &Engine| parse(text, flags, Some(engine)).is_ok_and(|parsed| parsed.warnings.is_empty());
    if reading.engine.is_some() || error.code != Code::BadPattern {
        return (error, bytes);
    }
    let names: Vec<String> = Engine::ALL.into_iter().filter(takes).map(Engine::flag).collect();
    if names.is_empty() {
        return (error, bytes);
    }
    let help = format!("it is read as Rust reads it; name its own with `--engine`, one of: {}", names.join(", "));
    (error.flag_help("--engine", help), bytes)
}
