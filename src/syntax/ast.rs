//! What was typed, before any name has a meaning. Every input format is read into a [`Document`].
//!
//! Expressions are kept in postfix order in one list, so nothing recurses on their depth.

use super::marking::Marking;
use super::pattern::TypedPattern;
use crate::diagnostic::{FileId, Range, Span};
use crate::expr::{CharSet, name_key};
use crate::id::id;

id! {
    /// A text that does not stand in the source as it is, such as a quoted name.
    TextId
}

#[derive(Clone, Debug)]
pub struct Document {
    pub file: FileId,
    /// The tidied source, which runs and bare names point into.
    pub text: String,
    pub statements: Vec<Statement>,
    pub exprs: Vec<(Expr, Range)>,
    texts: Vec<String>,
    /// Whether a `/pattern/` takes part, which makes the alphabet all of Unicode.
    pub has_pattern: bool,
    /// Whether `text` holds its statements, as it does not for another tool's file.
    pub is_our_language: bool,
    /// Whether its reader marked a start state because the source marks none.
    pub assumes_start: bool,
}

/// The name of a state or an unknown. A bare name is its own text.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub at: Range,
    pub quoted: Option<TextId>,
}

/// An expression: a stretch of [`Document::exprs`], whose last item is its root.
#[derive(Clone, Copy, Debug)]
pub struct Tree {
    pub exprs: Range,
    pub at: Range,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Epsilon,
    Empty,
    Any,
    /// Letters and digits, to be cut into names and symbols once the names are known.
    Run,
    /// `(q0)` right after a run that ends in `L`: a state, or else only brackets.
    Argument(Name),
    /// `R[i,j,k]`.
    Cell([u32; 3]),
    /// `[…]` around letters, digits and dashes: a class, unless it holds a name.
    Bracket,
    /// An unknown, in a format where names need no cutting.
    Variable(TextId),
    Symbol(TextId),
    Word(TextId),
    Chars(Box<CharSet>),
    /// These take as many operands as they say.
    Union(u32),
    Concat(u32),
    Intersection,
    Difference,
    Complement,
    /// `^R`.
    Reversed,
    /// `reverse(…)`, at the place of its name, which may still turn out to be an unknown's.
    Reverse,
    Group,
    /// An assertion about the text around it, as far as the nearest `Whole` reaches.
    Look(Look),
    Whole,
    /// Its operand is all of one `/…/`.
    Pattern(Box<TypedPattern>),
    /// `most` is `None` for no bound.
    Repeat {
        least: u32,
        most: Option<u32>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Look {
    Ahead,
    NotAhead,
    Behind,
    NotBehind,
}

impl Look {
    pub const SIGNS: [(&str, Look); 4] =
        [("(?=", Look::Ahead), ("(?!", Look::NotAhead), ("(?<=", Look::Behind), ("(?<!", Look::NotBehind)];
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The whole of it, with any label or punctuation around it.
    pub extent: Range,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub start: bool,
    pub accepting: bool,
}

impl Marks {
    pub const START: Marks = Marks { start: true, accepting: false };
    pub const FINAL: Marks = Marks { start: false, accepting: true };

    pub fn add(&mut self, other: Marks) {
        self.start |= other.start;
        self.accepting |= other.accepting;
    }
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Each item is a run, a symbol, a word or a bracket.
    Alphabet(Tree),
    State(Name, Marks),
    /// `start` or `final`, which can also name an unknown.
    Mark(Name, Marks),
    Transition {
        from: Name,
        label: Tree,
        to: Name,
    },
    /// Opens a stage of state elimination. The transitions after it are claims, and no part of the automaton.
    Remove(Vec<Name>),
    /// Two or more sides, joined by `=`.
    Equation(Vec<Tree>),
    Rule(Name, Tree),
    Import {
        path: Name,
        name: Name,
    },
    Query(Box<Query<Tree, Name>>),
    Marking(Box<Marking>),
    Broken(Broken),
}

/// What a statement with a syntax error was meant to be, as far as its opening shows.
#[derive(Clone, Copy, Debug)]
pub enum Broken {
    /// Its name still counts as defined, so that one slip gives one message.
    Equation(Name),
    Rule(Name),
    Query,
    /// An alphabet, or a part of another tool's file: it could change the meaning of anything.
    Foundation,
    Other,
}

/// A question about languages. Names are resolved later, so this serves both before and after.
#[derive(Clone, Debug)]
pub enum Query<E, N> {
    /// An expression with no keyword, which also becomes the main language.
    Bare(E),
    Show(View, Option<E>),
    Steps {
        of: Option<E>,
        method: Method,
        order: Vec<N>,
    },
    Check(E, Vec<(Relation, E)>),
    Run(E),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Solve,
    Words,
    Equations,
    Table,
    Minimize,
    Determinize,
}

/// A way to derive an expression, or to construct an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Substitution and Arden's lemma
    #[default]
    Arden,
    /// Kleene's tables of paths
    Kleene,
    /// Removing one state at a time
    Elimination,
    /// A DFA, by the subset construction
    Subsets,
    /// The minimal DFA, by splitting classes of states
    #[cfg_attr(feature = "cli", value(alias = "minimise"))]
    Minimize,
    /// An NFA with ε moves, from the parts of an expression
    Thompson,
    /// An NFA without ε moves, from the positions of an expression
    Glushkov,
    /// A DFA of pairs, for an intersection, a union or a difference
    Product,
    /// An expression, simplified by one law a line
    Laws,
}

impl Method {
    pub(crate) const NAMES: [(&str, Method); 10] = [
        ("arden", Method::Arden),
        ("kleene", Method::Kleene),
        ("elimination", Method::Elimination),
        ("subsets", Method::Subsets),
        ("minimize", Method::Minimize),
        ("minimise", Method::Minimize),
        ("thompson", Method::Thompson),
        ("glushkov", Method::Glushkov),
        ("product", Method::Product),
        ("laws", Method::Laws),
    ];

    /// The method that `word` names, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Method> {
        Method::NAMES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, method)| method)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Subset,
    In,
    NotIn,
}

impl Document {
    pub fn new(file: FileId) -> Document {
        Document {
            file,
            text: String::new(),
            statements: Vec::new(),
            exprs: Vec::new(),
            texts: Vec::new(),
            has_pattern: false,
            is_our_language: false,
            assumes_start: false,
        }
    }

    pub fn span(&self, at: Range) -> Span {
        at.of(self.file)
    }

    pub fn slice(&self, at: Range) -> &str {
        &self.text[at.bytes()]
    }

    pub fn store(&mut self, text: String) -> TextId {
        self.texts.push(text);
        TextId::new(self.texts.len() - 1)
    }

    pub fn stored(&self, text: TextId) -> &str {
        &self.texts[text.index()]
    }

    /// A name that is taken exactly as it is.
    pub fn exact_name(&mut self, text: &str, at: Range) -> Name {
        Name { at, quoted: Some(self.store(text.to_owned())) }
    }

    pub fn name(&self, name: Name) -> std::borrow::Cow<'_, str> {
        match name.quoted {
            Some(text) => self.stored(text).into(),
            None => name_key(self.slice(name.at)),
        }
    }

    pub fn items(&self, tree: Tree) -> &[(Expr, Range)] {
        &self.exprs[tree.exprs.bytes()]
    }

    /// Adds an expression whose parts all stand at one place, as those of a label in another tool's file do.
    pub fn tree(&mut self, exprs: impl IntoIterator<Item = Expr>, at: Range) -> Tree {
        let first = self.exprs.len();
        self.exprs.extend(exprs.into_iter().map(|expr| (expr, at)));
        Tree { exprs: Range::new(first..self.exprs.len()), at }
    }

    pub fn add(&mut self, kind: StatementKind, extent: Range) {
        self.statements.push(Statement { kind, extent });
    }
}
