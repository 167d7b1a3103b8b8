//! What a source defines, and what is named at a place in it.

use std::sync::Arc;

use super::link::Linked;
use super::{Error, Language};
use crate::diagnostic::Location;
use crate::expr::{Entry, name_key, spelling};
use crate::model::{Operand, Origin, Referent, UnknownId};

/// Something with a name and a language.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name, such as `X0` or `q1`. The automaton is named for its start, as `L(q0)`.
    pub name: String,
    /// What it is.
    pub kind: DefinitionKind,
    /// Where it is defined, or first named.
    pub location: Location,
    linked: Arc<Linked>,
    pub(crate) operand: Operand,
}

/// What a [`Definition`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DefinitionKind {
    /// The main language of another file.
    Import,
    /// The source's automaton.
    Automaton,
    /// A state, whose language is the words accepted from it.
    State,
    /// A name with an equation or with grammar rules.
    Unknown,
    /// The union of several unknowns that `start` or `final` names as a system's answer.
    Marked,
}

/// A name or a symbol, where it stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mention {
    /// Its own characters: in `bX0`, just `b` or just `X0`.
    pub location: Location,
    /// What it was read as.
    pub meaning: Meaning,
}

/// What a [`Mention`] was read as.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Meaning {
    /// A name that the source defines.
    Defined(Definition),
    /// A symbol, with its text.
    Symbol(String),
    /// A name with no equation, which stands for any language.
    Parameter(String),
}

impl Definition {
    fn new(linked: &Arc<Linked>, name: String, kind: DefinitionKind, operand: Operand) -> Definition {
        Definition { name, kind, location: linked.sources.locate(operand.span), linked: linked.clone(), operand }
    }

    /// Its language, unless an error in the source bears on that.
    pub fn language(&self) -> Result<Language, Error> {
        Language::new(&self.linked, self.operand, Vec::new())
    }
}

fn of_unknown(linked: &Arc<Linked>, unknown: UnknownId) -> Definition {
    let unknown = linked.program.model.unknown(unknown);
    let kind = if unknown.origin == Origin::Import { DefinitionKind::Import } else { DefinitionKind::Unknown };
    Definition::new(linked, unknown.name.clone(), kind, unknown.itself)
}

fn of_state(linked: &Arc<Linked>, number: usize) -> Definition {
    let state = &linked.scope().machine.states[number];
    let operand = Operand { node: linked.scope().state_languages[number], span: state.span };
    Definition::new(linked, state.name.to_string(), DefinitionKind::State, operand)
}

pub fn all(linked: &Arc<Linked>) -> Vec<Definition> {
    let (model, scope) = (&linked.program.model, linked.scope());
    let mut all: Vec<Definition> = scope.imports.iter().map(|&import| of_unknown(linked, import)).collect();
    if let Some(accepted) = scope.accepted {
        let name = |start: usize| spelling::language(&scope.machine.states[start].name);
        let names: Vec<String> = scope.machine.starts().into_iter().map(name).collect();
        all.push(Definition::new(linked, names.join(" + "), DefinitionKind::Automaton, accepted));
    }
    all.extend((0..scope.state_languages.len()).map(|state| of_state(linked, state)));
    all.extend(scope.unknowns.iter().map(|&unknown| of_unknown(linked, unknown)));
    if let Some(marked) = scope.marked
        && model.as_unknown(marked.node).is_none()
    {
        all.push(Definition::new(linked, model.name_of(marked.node), DefinitionKind::Marked, marked));
    }
    all
}

/// An unknown hides a state of the same name, as it does in an expression.
pub fn named(linked: &Arc<Linked>, name: &str) -> Option<Definition> {
    let (scope, key) = (linked.scope(), name_key(name));
    let mut unknowns = scope.unknowns.iter().chain(&scope.imports);
    if let Some(&unknown) = unknowns.find(|&&unknown| linked.program.model.unknown(unknown).name == key) {
        return Some(of_unknown(linked, unknown));
    }
    let state = |name: &str| scope.machine.states.iter().position(|state| *state.name == *name);
    Some(of_state(linked, state(name).or_else(|| state(&key))?))
}

pub fn meaning(linked: &Arc<Linked>, referent: Referent) -> Meaning {
    match referent {
        Referent::Unknown(unknown) => Meaning::Defined(of_unknown(linked, unknown)),
        Referent::State(state) => Meaning::Defined(of_state(linked, state as usize)),
        Referent::Atom(atom) => match &linked.program.model.atoms[atom.index()] {
            Entry::Parameter(name) => Meaning::Parameter(name.clone()),
            symbol => Meaning::Symbol(symbol.text()),
        },
    }
}
