//! The last steps for a pattern that will be shipped: the typed one wins if it is shorter, and the user hears of
//! anything that could go wrong in the engine.

use super::to_nfa;
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Range, Span};
use crate::expr::{Dialect, Engine};
use crate::model::{Node, NodeId, Operand, Program};
use crate::pattern::{Backtracking, Census, Pattern};
use crate::syntax::TypedPattern;

/// For the ambiguity of one pattern.
const AMBIGUITY_STEPS: u64 = 100_000_000;
/// How many of a typed pattern's parts are tested for that.
const MOST_RUNS: usize = 16;
/// For finding out that a typed pattern matches no word.
const EMPTINESS_STEPS: u64 = 100_000_000;
/// An answer gets a warning beyond so many characters, and so many times those of the typed pattern.
const LONG_ANSWER: usize = 2000;
const MUCH_LONGER: usize = 20;

/// What the pattern is for.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub dialect: Dialect,
    pub anchored: bool,
    /// Whether the shortest is wanted, safe or not.
    pub golf: bool,
}

pub struct Shipped {
    pub text: String,
    /// `None` if the pattern is too large to tell.
    pub backtracking: Option<Backtracking>,
    pub warnings: Vec<Diagnostic>,
}

impl Purpose {
    fn backtracking(
        self,
        pattern: &Pattern,
        census: Option<Census>,
        budget: &Budget,
    ) -> Result<Option<Backtracking>, Stop> {
        if !self.dialect.backtracks() {
            return Ok(Some(Backtracking::Linear));
        }
        budget.allowance(AMBIGUITY_STEPS).attempt(AMBIGUITY_STEPS, |budget| pattern.backtracking(census, budget))
    }
}

/// `text` is that of `found`, which the search gave for the language `of`.
pub fn ship(
    program: &Program,
    of: Operand,
    (text, found): (String, &Pattern),
    census: Option<Census>,
    purpose: Purpose,
    budget: &mut Budget,
) -> Result<Shipped, Stop> {
    let mut shipped =
        Shipped { text, backtracking: purpose.backtracking(found, census, budget)?, warnings: Vec::new() };
    if let Some((whole, typed)) = typed_as(program, of.node) {
        shipped.prefer_typed(program, whole.node, typed, purpose, budget)?;
        let danger = if shipped.is_safe() { typed_danger(typed, purpose, budget)? } else { None };
        let surprise = surprise(program, whole.node, typed, &shipped.text, budget)?;
        shipped.warnings.extend(danger.into_iter().chain(surprise).map(|warning| warning.at(whole.span, "")));
    }
    if !shipped.is_safe() {
        shipped.warnings.push(unsafe_answer(shipped.backtracking, purpose).at(of.span, ""));
    }
    shipped.warnings.extend(dropped_name(program, of.node));
    if purpose.dialect == Dialect::Of(Engine::JavaScript) && needs_unicode_flag(&shipped.text) {
        let warning = Diagnostic::warning(Code::NeedsFlag, "the answer is right only with JavaScript's flag `u`");
        shipped.warnings.push(warning.at(of.span, "").help("it has a `\\p{…}`, or a character beyond U+FFFF"));
    }
    Ok(shipped)
}

impl Shipped {
    fn is_safe(&self) -> bool {
        self.backtracking.is_some_and(Backtracking::is_safe)
    }

    fn prefer_typed(
        &mut self,
        program: &Program,
        whole: NodeId,
        typed: &TypedPattern,
        purpose: Purpose,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // A declared alphabet takes characters out of the typed classes.
        if program.model.scopes.iter().any(|scope| scope.declared.is_some()) {
            return Ok(());
        }
        let Some((text, pattern)) = typed.rewritten(purpose.dialect, purpose.anchored) else { return Ok(()) };
        let backtracking = purpose.backtracking(&pattern, None, budget)?;
        let rank = |text: &str, backtracking: Option<Backtracking>| {
            let is_barred = !purpose.golf && !backtracking.is_some_and(Backtracking::is_safe);
            (is_barred, text.chars().count(), backtracking.unwrap_or(Backtracking::Exponential))
        };
        if rank(&text, backtracking) < rank(&self.text, self.backtracking)
            && (program.model.node(whole) != Node::Whole || to_nfa::assertions_say_nothing(program, whole, budget)?)
        {
            (self.text, self.backtracking) = (text, backtracking);
        }
        Ok(())
    }
}

/// The pattern that `node` is, if it is just one, perhaps under a name.
fn typed_as(program: &Program, node: NodeId) -> Option<&(Operand, TypedPattern)> {
    let node = program.core(node);
    program.model.patterns.iter().rfind(|(whole, _)| whole.node == node)
}

fn danger(growth: Backtracking) -> String {
    format!("can take {} time in a backtracking engine, on a text that fails to match", growth.name())
}

/// The warning for a typed pattern that is unsafe, beside an answer that is safe.
fn typed_danger(typed: &TypedPattern, purpose: Purpose, budget: &Budget) -> Result<Option<Diagnostic>, Stop> {
    for run in typed.runs().into_iter().take(MOST_RUNS) {
        if let Some(growth) = purpose.backtracking(&run.pattern, None, budget)?.filter(|growth| !growth.is_safe()) {
            let doubt = if run.is_guarded { "unless its assertions prevent it, " } else { "" };
            let warning = Diagnostic::warning(Code::Backtracking, format!("{doubt}this pattern {}", danger(growth)));
            return Ok(Some(warning.help("the answer matches the same words, and is safe")));
        }
    }
    Ok(None)
}

/// The warning for an answer that is right, but hardly what the user of the pattern `whole` hoped for.
fn surprise(
    program: &Program,
    whole: NodeId,
    typed: &TypedPattern,
    answer: &str,
    budget: &mut Budget,
) -> Result<Option<Diagnostic>, Stop> {
    let length = answer.chars().count();
    if length > LONG_ANSWER.max(MUCH_LONGER * typed.length()) {
        let message = format!("the answer has {length} characters, and this pattern only {}", typed.length());
        let help =
            "assertions and safety both cost length: test each look-ahead as a pattern of its own, or try `--golf`";
        return Ok(Some(Diagnostic::warning(Code::MuchLonger, message).flag_help("--golf", help)));
    }
    if program.model.node(whole) != Node::Whole {
        return Ok(None);
    }
    let is_empty = |budget: &mut Budget| Ok(!to_nfa::automaton(program, whole, budget)?.useful().contains(&true));
    if budget.attempt(EMPTINESS_STEPS, is_empty)? != Some(true) {
        return Ok(None);
    }
    let warning =
        Diagnostic::warning(Code::TwoReadings, "this pattern is matched against whole words, and matches none");
    Ok(Some(warning.flag_help("--search", "for the words in which it finds a match, add `--search`")))
}

fn unsafe_answer(growth: Option<Backtracking>, purpose: Purpose) -> Diagnostic {
    let message = match growth {
        Some(growth) => format!("the answer {}", danger(growth)),
        None => "the answer is too large to tell whether it can hang a backtracking engine".to_owned(),
    };
    let warning = Diagnostic::warning(Code::Backtracking, message);
    if purpose.golf {
        return warning.flag_help("--golf", "leave out `--golf` for a safe pattern");
    }
    warning
        .help("no safe pattern was found within the limits: run it in an engine that does not backtrack, such as RE2")
}

/// A program that asks for a group by its name would fail on the answer.
fn dropped_name(program: &Program, root: NodeId) -> Option<Diagnostic> {
    let mut named = program.model.patterns.iter().filter(|(_, typed)| !typed.names().is_empty()).peekable();
    named.peek()?;
    let mut under = program.nodes_under(&[root]);
    under.sort_unstable();
    let (whole, typed) = named.find(|(whole, _)| under.binary_search(&whole.node).is_ok())?;
    let (first, name) = (whole.span.range.start as usize + 1, &typed.names()[0]);
    let span: Span = Range::new(first + name.start..first + name.end).of(whole.span.file);
    let message = match typed.names().len() {
        1 => "the answer has no group with this name".to_owned(),
        count => format!("the answer has none of this pattern's {count} named groups"),
    };
    let help = "it matches the same words, but cannot take them apart in the same way";
    Some(Diagnostic::warning(Code::DroppedGroup, message).at(span, "").help(help))
}

fn needs_unicode_flag(text: &str) -> bool {
    let escapes = text.replace("\\\\", "");
    escapes.contains("\\p{") || escapes.contains("\\u{") || text.chars().any(|c| c.len_utf16() > 1)
}
