//! What a whole text shows about itself: its names, its letters, and the kind of thing that it defines.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::headings::Heading;

pub type Names = FxHashSet<String>;

/// Where the symbol stands in a text's triples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// There are none.
    #[default]
    None,
    SymbolInMiddle,
    SymbolLast,
    Unclear,
}

/// The state that a move leaves, and where that stands.
pub struct Origin {
    pub state: String,
    pub at: u32,
}

#[derive(Default)]
pub struct Vocabulary {
    pub states: Names,
    /// The left sides of equations, and those of rules.
    pub unknowns: Names,
    pub variables: Names,
    /// Where each variable first has a rule on a line with no words before it.
    pub first_rules: FxHashMap<String, u32>,
    /// Labels, and what an alphabet declares.
    pub symbols: Names,
    /// The characters of labels and expressions, those of names among them.
    pub letters: FxHashSet<char>,
    /// What the letters of a tuple stand for.
    pub roles: FxHashMap<String, Heading>,
    /// The names that stand for a set or a state, as in `F = {q}` and `s = p`.
    pub sets: Names,
    /// Those of them that an expression uses, which are therefore unknowns.
    pub used_sets: Names,
    /// The name of the first transition function.
    pub function: Option<String>,
    pub triples: Order,
    /// That of the first move.
    pub first_source: Option<Origin>,
    pub has_moves: bool,
    /// Whether sentences give the moves, as they do only where nothing else does.
    pub has_told_moves: bool,
    pub has_cells: bool,
    /// Whether some line is an expression alone, whether some is one after words such as "Answer", and whether some
    /// sentence holds one.
    pub has_expression: bool,
    pub has_answer: bool,
    pub mentions_expression: bool,
    /// Whether some such line has an operator, and so is more than a sample word.
    pub has_formula: bool,
    /// Whether some line opens with words, which makes the text notes and not a program.
    pub has_sentence: bool,
    /// Where the last line that defines something starts.
    pub last_definition: Option<u32>,
    /// The names and the capitals of the equations that are surely the writer's own, and not those of a lemma.
    pub own: Names,
    /// By how many the terms that open with an unknown outnumber those that end with one.
    pub leftness: isize,
}

impl Vocabulary {
    pub fn is_name(&self, name: &str) -> bool {
        self.is_language(name) || self.symbols.contains(name)
    }

    pub fn is_language(&self, name: &str) -> bool {
        self.states.contains(name) || self.unknowns.contains(name) || self.variables.contains(name)
    }

    pub fn spells(&self, run: &str) -> bool {
        run.chars().all(|c| self.letters.contains(&c))
    }

    pub fn has_definitions(&self) -> bool {
        self.last_definition.is_some()
    }

    /// Whether no line that defines something starts after `at`.
    pub fn follows_working(&self, at: u32) -> bool {
        self.last_definition.is_none_or(|last| last <= at)
    }

    pub fn has_language(&self) -> bool {
        self.has_definitions() || self.has_expression || self.mentions_expression
    }
}
