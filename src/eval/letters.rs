//! The alphabet of a whole model, and the symbols that each of its atoms and each scope's Σ stand for.

use rustc_hash::FxHashSet;

use super::model::{Model, Node};
use crate::digraph::Rows;
use crate::expr::{Alphabet, CharSet, Entry, Symbol};

#[derive(Debug)]
pub struct Letters {
    pub alphabet: Alphabet,
    atoms: Rows<Symbol>,
    sigmas: Rows<Symbol>,
}

impl Letters {
    pub fn new(model: &Model) -> Letters {
        // An answer prints a capital symbol bare. Beside the file that it came from, it is that symbol again.
        let is_symbol = |name: &str| {
            let in_class =
                || model.atoms.iter().filter_map(Entry::chars).any(|set| name.chars().all(|c| set.contains(c)));
            name.len() == 1
                && model.scopes.len() > 1
                && (model.has_atom(&Entry::of(name)) || (model.is_comparison && in_class()))
        };
        let as_symbol = |entry: &Entry| match entry {
            Entry::Parameter(name) if is_symbol(name) => Entry::of(name),
            _ => entry.clone(),
        };
        let mut used: Vec<Entry> = model.atoms.iter().map(as_symbol).collect();
        if model.has_pattern {
            used.push(Entry::Chars(CharSet::all()));
        }
        let alphabet = Alphabet::new(&used);
        let mut atoms = Rows::default();
        used[..model.atoms.len()].iter().for_each(|entry| atoms.push(alphabet.symbols_of(entry)));
        let mut sigmas = Rows::default();
        for scope in &model.scopes {
            let declared: Option<FxHashSet<Symbol>> = scope
                .declared
                .as_ref()
                .map(|all| all.iter().flat_map(|atom| atoms.row(atom.index())).copied().collect());
            let is_in = |symbol: &Symbol| {
                declared.as_ref().map_or(!matches!(alphabet.entry(*symbol), Entry::Parameter(_)), |declared| {
                    declared.contains(symbol)
                })
            };
            sigmas.push(alphabet.symbols().filter(is_in));
        }
        Letters { alphabet, atoms, sigmas }
    }

    /// The symbols of which `node` is any one. It has none unless it is an atom or Σ.
    pub fn of(&self, node: Node) -> &[Symbol] {
        match node {
            Node::Atom(atom) => self.atoms.row(atom.index()),
            Node::Any(scope) => self.sigmas.row(scope.index()),
            _ => &[],
        }
    }

    pub fn is_parameter(&self, symbol: Symbol) -> bool {
        matches!(self.alphabet.entry(symbol), Entry::Parameter(_))
    }
}
