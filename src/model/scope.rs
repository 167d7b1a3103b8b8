//! What one file defines and asks.

use super::machine::Machine;
use super::{AtomId, NodeId, Operand, UnknownId};
use crate::diagnostic::{Diagnostic, Span};
use crate::solve::Vertex;
use crate::syntax::ast::Query;
use crate::syntax::marking::Marking;

/// A line of a person's own work: each side should equal `head`.
#[derive(Clone, Debug)]
pub struct Claim {
    pub head: UnknownId,
    pub sides: Vec<Operand>,
}

/// One `remove` of a person's own state elimination, with the transitions after it.
#[derive(Clone, Debug)]
pub struct Stage {
    pub removed: Vec<Vertex>,
    pub claims: Vec<LabelClaim>,
}

/// The source and the sink are the new start and the new final state.
#[derive(Clone, Copy, Debug)]
pub struct LabelClaim {
    pub from: Vertex,
    pub label: Operand,
    pub to: Vertex,
}

/// A query with its names resolved. The names of an `order` are looked up when the method is known.
pub type Question = Query<Operand, (String, Span)>;

/// What is in doubt in a scope with errors, besides the expressions that hold them. Each takes in those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Damage {
    #[default]
    None,
    /// The symbols that are in use, and so an undeclared Σ.
    Symbols,
    /// The automaton, the choice of the main language, and the names that have no equation.
    Outline,
    All,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub declared: Option<Vec<AtomId>>,
    pub machine: Machine,
    /// The automaton's language, if there is one.
    pub accepted: Option<Operand>,
    /// The unknowns with equations or rules, in order.
    pub unknowns: Vec<UnknownId>,
    pub imports: Vec<UnknownId>,
    /// The union of the unknowns that `start` or `final` picks.
    pub marked: Option<Operand>,
    pub main: Option<Operand>,
    /// What `--for` asks for.
    pub asked: Option<Operand>,
    /// The expression of the last query that has one.
    pub last_asked: Option<Operand>,
    /// At the prompt, the last expression that was asked about.
    pub topic: Option<Operand>,
    /// Whether the main language is the first unknown for want of any other sign.
    pub main_by_default: bool,
    /// The expressions that stand alone. The last is the main language.
    pub bare: Vec<Bare>,
    /// Whether any cell of Kleene's table is named.
    pub has_cells: bool,
    /// Where `final` first names an unknown.
    pub final_mark: Option<Span>,
    pub claims: Vec<Claim>,
    pub stages: Vec<Stage>,
    /// The names that the stages give to their new start and their new final state.
    pub new_ends: [Option<String>; 2],
    pub questions: Vec<(Question, Span)>,
    /// Whether its source was read as our own language, and not as another tool's file.
    pub is_our_language: bool,
    /// Its `points` and `require` statements.
    pub markings: Vec<(Marking, Span)>,
    /// Whether the automaton's start state was marked by its reader, and not in the source.
    pub assumes_start: bool,
    /// The names that look like unknowns but have no equation.
    pub missing: Vec<String>,
    /// Warnings about names that also read as a shorter name and digits, which hold if the system is not right-linear.
    pub glued: Vec<Diagnostic>,
    /// The first Σ or complement outside a check.
    pub leans_on_alphabet: Option<Span>,
    /// Every name and symbol where it stands, if the model keeps those.
    pub mentions: Vec<Mention>,
    /// The language of each state, if the model keeps mentions.
    pub state_languages: Vec<NodeId>,
    /// How much of the scope the statements with errors may have been meant to change.
    pub damage: Damage,
}

impl Scope {
    /// The language that a command is about. A file that only asks, as in `solve a+b`, is about what it asks last.
    pub fn subject(&self) -> Option<Operand> {
        self.asked.or(self.main).or(self.last_asked)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bare {
    pub expression: Operand,
    /// Whether it is nothing but letters and digits.
    pub is_word: bool,
}

/// A place where something is named.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    pub referent: Referent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    Unknown(UnknownId),
    State(u32),
    /// A symbol or a parameter.
    Atom(AtomId),
}
