//! Terms: regular expressions stored once each, in one table, children before parents.
//!
//! Equal terms have equal ids, and each knows its printed length. An answer of exponential length therefore takes
//! polynomial space, and no walk over a term needs to recurse.

use rustc_hash::FxHashMap;

use super::measure::Level;
use super::records::{EngineTables, List, Memo, Slice, Term};
use super::{Laws, Measure, Symbol};
use crate::id::{Index, Key};

/// Lengths stop growing here, so that sums of them cannot overflow.
const LONGEST: u64 = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Empty,
    Epsilon,
    Symbol,
    Union,
    Concat,
    Star,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    length: u64,
    /// The term's own id stands in the pool just before its parts, so it can be viewed as a list of one.
    parts: Slice,
    /// Its first few symbols, a byte each, for alphabetical order.
    lead: u32,
    /// The first term built that has this one as its newest part, or ∅. That term is not in the index.
    first_parent: Term,
    kind: Kind,
    level: Level,
    nullable: bool,
}

#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    pool: Vec<Term>,
    index: Index<Term>,
    pub(super) measure: Measure,
    pub(super) engine: EngineTables,
    pub(super) memo: Memo,
    pub(super) applied: Laws,
}

impl Terms {
    pub fn new(measure: Measure) -> Terms {
        let mut terms = Terms {
            nodes: Vec::new(),
            pool: Vec::new(),
            index: Index::default(),
            measure,
            engine: EngineTables::default(),
            memo: Memo::default(),
            applied: Laws::default(),
        };
        terms.push(Kind::Empty, &[]);
        terms.push(Kind::Epsilon, &[]);
        for _ in 0..terms.measure.symbol_count() {
            terms.push(Kind::Symbol, &[]);
        }
        terms
    }

    /// A table with the same measure, and only its constants and symbols.
    pub fn emptied(&self) -> Terms {
        Terms::new(self.measure.clone())
    }

    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// How many ids the table holds, parts included: a measure of its memory.
    pub fn size(&self) -> usize {
        self.pool.len()
    }

    pub fn kind(&self, term: Term) -> Kind {
        self.nodes[term.index()].kind
    }

    pub fn symbol(&self, term: Term) -> Option<Symbol> {
        (self.kind(term) == Kind::Symbol).then(|| Symbol::new(term.index() - Term::FIRST_SYMBOL))
    }

    /// Its printed length, standing alone.
    pub fn length(&self, term: Term) -> u64 {
        self.nodes[term.index()].length
    }

    /// Its printed length as a factor of a concatenation.
    pub fn factor_length(&self, term: Term) -> u64 {
        if term == Term::EPSILON { 0 } else { self.length_at(term, Level::Concat) }
    }

    fn length_at(&self, term: Term, level: Level) -> u64 {
        self.length(term) + if self.level(term) < level { self.measure.widths.brackets } else { 0 }
    }

    pub(super) fn level(&self, term: Term) -> Level {
        self.nodes[term.index()].level
    }

    /// Whether it holds the empty word.
    pub fn nullable(&self, term: Term) -> bool {
        self.nodes[term.index()].nullable
    }

    pub fn parts(&self, term: Term) -> &[Term] {
        self.slice(self.nodes[term.index()].parts)
    }

    pub fn star_body(&self, term: Term) -> Option<Term> {
        (self.kind(term) == Kind::Star).then(|| self.parts(term)[0])
    }

    /// The term read as a concatenation: ε has no factors, and most terms are their own.
    pub fn factors(&self, term: Term) -> &[Term] {
        self.slice(self.view(term, Kind::Concat, Kind::Epsilon))
    }

    /// The term read as a union: ∅ has no members, and most terms are their own.
    pub fn members(&self, term: Term) -> &[Term] {
        self.slice(self.view(term, Kind::Union, Kind::Empty))
    }

    pub(super) fn view(&self, term: Term, list: Kind, unit: Kind) -> Slice {
        let node = &self.nodes[term.index()];
        if node.kind == list || node.kind == unit { node.parts } else { self.alone(term) }
    }

    pub(super) fn alone(&self, term: Term) -> Slice {
        Slice { start: self.nodes[term.index()].parts.start - 1, count: 1 }
    }

    pub(super) fn slice(&self, slice: Slice) -> &[Term] {
        &self.pool[slice.start as usize..][..slice.count as usize]
    }

    /// The order of a union's members, as a person would write them: ε, the symbols, then by length and alphabet.
    pub(super) fn rank(&self, term: Term) -> (u64, u32, Term) {
        let node = &self.nodes[term.index()];
        if node.parts.count == 0 { (0, 0, term) } else { (node.length, node.lead, term) }
    }

    /// A union, concatenation or star of exactly these parts, with no law applied.
    pub fn verbatim(&mut self, kind: Kind, parts: &[Term]) -> Term {
        match (kind, parts) {
            (Kind::Union, []) => return Term::EMPTY,
            (Kind::Concat, []) => return Term::EPSILON,
            (Kind::Union | Kind::Concat, [only]) => return *only,
            _ => {}
        }
        // Most terms are the only one over their newest part, which is at hand. Finding them there spares a large
        // table, whose every look-up would miss the cache.
        let newest = parts.iter().max().map_or(0, |part| part.index());
        let first_parent = self.nodes[newest].first_parent;
        if first_parent == Term::EMPTY {
            self.nodes[newest].first_parent = self.push(kind, parts);
            return self.nodes[newest].first_parent;
        }
        let is_it = |term| self.kind(term) == kind && self.parts(term) == parts;
        if is_it(first_parent) {
            return first_parent;
        }
        let key = Key::of((kind, parts));
        if let Some(known) = self.index.find(key, is_it) {
            return known;
        }
        let term = self.push(kind, parts);
        self.index.insert(key, term);
        term
    }

    fn push(&mut self, kind: Kind, parts: &[Term]) -> Term {
        let term = Term::new(self.nodes.len());
        self.pool.push(term);
        let slice = Slice { start: self.pool.len() as u32, count: parts.len() as u32 };
        self.pool.extend_from_slice(parts);
        let nullable = match kind {
            Kind::Empty | Kind::Symbol => false,
            Kind::Epsilon | Kind::Star => true,
            Kind::Union => parts.iter().any(|&part| self.nullable(part)),
            Kind::Concat => parts.iter().all(|&part| self.nullable(part)),
        };
        let lead = match kind {
            Kind::Symbol => (term.index().min(255) as u32) << 24,
            _ => parts.iter().take(4).rev().fold(0, |lead, part| lead >> 8 | self.nodes[part.index()].lead & !0 << 24),
        };
        self.nodes.push(Node {
            length: 0,
            parts: slice,
            lead,
            first_parent: Term::EMPTY,
            kind,
            level: Level::Atom,
            nullable,
        });
        let (length, level) = match self.measure.dialect {
            Some(dialect) => self.engine_size(term, dialect),
            None => self.textbook_size(term),
        };
        let node = &mut self.nodes[term.index()];
        (node.length, node.level) = (length.min(LONGEST), level);
        term
    }

    pub(super) fn textbook_size(&self, term: Term) -> (u64, Level) {
        let parts = self.parts(term);
        let sum = |level| parts.iter().fold(0, |sum: u64, &part| sum.saturating_add(self.length_at(part, level)));
        match self.kind(term) {
            Kind::Empty => (self.measure.widths.empty, Level::Atom),
            Kind::Epsilon => (self.measure.widths.epsilon, Level::Atom),
            Kind::Symbol => {
                let size = &self.measure.symbols[term.index() - Term::FIRST_SYMBOL];
                (size.width, size.level)
            }
            Kind::Union => (sum(Level::Union).saturating_add(parts.len() as u64 - 1), Level::Union),
            Kind::Concat => (sum(Level::Concat), Level::Concat),
            Kind::Star => (sum(Level::Atom) + self.measure.widths.star, Level::Repeat),
        }
    }

    /// Every distinct subterm of `root`, children before parents, and `root` last.
    pub fn subterms(&self, root: Term) -> Vec<Term> {
        let mut found = vec![root];
        // A table of marks costs as much as the whole store, which is too much for a small term in a large one.
        let mut marks = vec![false; if self.length(root) * 64 > root.index() as u64 { root.index() } else { 0 }];
        let mut seen = rustc_hash::FxHashSet::default();
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            next += 1;
            found.extend(self.parts(term).iter().filter(|&&part| match marks.get_mut(part.index()) {
                Some(mark) => !std::mem::replace(mark, true),
                None => seen.insert(part),
            }));
        }
        found.sort_unstable();
        found
    }

    /// The symbols that occur in `root`, in order.
    pub fn symbols_in(&self, root: Term) -> Vec<Symbol> {
        self.subterms(root).into_iter().filter_map(|term| self.symbol(term)).collect()
    }

    /// Copies a term from another table, with `symbol` giving the term that each symbol becomes.
    pub fn import(&mut self, from: &Terms, root: Term, symbol: impl Fn(Symbol) -> Term) -> Term {
        let mut copies = FxHashMap::default();
        for term in from.subterms(root) {
            let parts: List = from.parts(term).iter().map(|part| copies[part]).collect();
            let copy = match from.symbol(term) {
                Some(own) => symbol(own),
                None => self.build(from.kind(term), &parts),
            };
            copies.insert(term, copy);
        }
        copies[&root]
    }

    /// `root` with lists within lists of the same kind opened. It prints the same, and no law is applied.
    pub fn flattened(&mut self, root: Term) -> Term {
        self.rewrite(root, |_| None, Terms::flat)
    }

    /// Like [`Terms::verbatim`], with each part that is a list of the same kind opened.
    pub(super) fn flat(&mut self, kind: Kind, parts: &[Term]) -> Term {
        let mut flat = List::new();
        for &part in parts {
            if kind != Kind::Star && self.kind(part) == kind {
                flat.extend_from_slice(self.parts(part));
            } else {
                flat.push(part);
            }
        }
        self.verbatim(kind, &flat)
    }

    /// The term of the words of `root` read backwards.
    pub fn reversed(&mut self, root: Term) -> Term {
        self.rewrite(
            root,
            |_| None,
            |terms, kind, parts| {
                let mut parts = List::from_slice(parts);
                if kind == Kind::Concat {
                    parts.reverse();
                }
                terms.verbatim(kind, &parts)
            },
        )
    }

    /// `root` with each term for which `replacement` gives another replaced by it, built anew by `join`.
    pub fn rewrite(
        &mut self,
        root: Term,
        mut replacement: impl FnMut(Term) -> Option<Term>,
        mut join: impl FnMut(&mut Terms, Kind, &[Term]) -> Term,
    ) -> Term {
        let mut results = FxHashMap::default();
        for term in self.subterms(root) {
            let parts: List = self.parts(term).iter().map(|part| results[part]).collect();
            let kind = self.kind(term);
            let result =
                replacement(term).unwrap_or_else(|| if parts.is_empty() { term } else { join(self, kind, &parts) });
            results.insert(term, result);
        }
        results[&root]
    }
}
