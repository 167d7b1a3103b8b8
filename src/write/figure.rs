//! An automaton with everything spelled out as text: what the writers and the pictures are given.

use rustc_hash::FxHashMap;

use crate::expr::Label;
use crate::expr::{Alphabet, Notation, Term, Terms};
use crate::solve::Diagram;

/// States are referred to by their position in `states`.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub states: Vec<FigureState>,
    /// At most one arrow for each ordered pair of states.
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
pub struct FigureState {
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The choices that the arrow carries. Never empty.
    pub labels: Vec<Label>,
}

impl Figure {
    /// Transitions between the same two states become one arrow, and a union becomes a list of labels.
    pub fn new(diagram: &Diagram, terms: &Terms, alphabet: &Alphabet) -> Figure {
        let notation = Notation::textbook(alphabet);
        let labels = |member: Term| match terms.symbol(member).and_then(|symbol| alphabet.entry(symbol).spelled_out()) {
            Some(symbols) => symbols.into_iter().map(Label::Symbol).collect(),
            None if member == Term::EPSILON => vec![Label::Epsilon],
            None => vec![Label::Expression(notation.print(terms, member))],
        };
        let (mut members, mut places) = (Vec::<(usize, usize, Vec<Term>)>::new(), FxHashMap::default());
        for &(from, label, to) in diagram.transitions.iter().filter(|transition| transition.1 != Term::EMPTY) {
            let at = *places.entry((from, to)).or_insert_with(|| {
                members.push((from, to, Vec::new()));
                members.len() - 1
            });
            members[at].2.extend_from_slice(terms.members(label));
        }
        let arrows = members.into_iter().map(|(from, to, mut members)| {
            members.sort_unstable();
            members.dedup();
            Arrow { from, to, labels: members.into_iter().flat_map(labels).collect() }
        });
        let states = diagram.names.iter().zip(diagram.marks());
        let states = states.map(|(name, (is_start, is_final))| FigureState { name: name.clone(), is_start, is_final });
        Figure { states: states.collect(), arrows: arrows.collect() }
    }

    /// The same for a picture, in which a label that is more than a choice of symbols stands as one expression.
    pub fn drawn(diagram: &Diagram, terms: &Terms, alphabet: &Alphabet) -> Figure {
        let (mut figure, notation) = (Figure::new(diagram, terms, alphabet), Notation::textbook(alphabet));
        let mut written: FxHashMap<(usize, usize), Vec<Term>> = FxHashMap::default();
        for &(from, label, to) in diagram.transitions.iter().filter(|&&(_, label, _)| label != Term::EMPTY) {
            written.entry((from, to)).or_default().push(label);
        }
        for arrow in &mut figure.arrows {
            let labels = &written[&(arrow.from, arrow.to)];
            if labels.iter().flat_map(|&label| terms.members(label)).any(|&member| !terms.parts(member).is_empty()) {
                let texts: Vec<String> = labels.iter().map(|&label| notation.print(terms, label)).collect();
                arrow.labels = vec![Label::Expression(texts.join("+"))];
            }
        }
        figure
    }

    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.arrows.iter().flat_map(|arrow| &arrow.labels)
    }
}
