//! State elimination as it is taught: a new start and a new final state, then one removal at a time.

use rustc_hash::FxHashMap;

use super::derivation::phrase;
use super::order::full_order;
use super::{Block, Change, Derivation, Line, Piece, Role};
use crate::budget::{Budget, Stop};
use crate::expr::{Build, Kind, Laws, List, Term, Terms};
use crate::solve::{Diagram, Edge, Gnfa, IN, OUT, Vertex};

/// A stage with more states is not drawn: its labels would crowd each other out.
const MOST_DRAWN: usize = 12;

/// The graph at some stage, with the names of all its vertices, and those that are left.
struct Stage {
    graph: Gnfa,
    names: Vec<String>,
    left: Vec<Vertex>,
}

/// The states in `first` are removed first.
pub fn by_elimination(
    terms: &mut Terms,
    diagram: &Diagram,
    first: &[usize],
    budget: &mut Budget,
) -> Result<Derivation, Stop> {
    let (count, edges) = (diagram.names.len(), diagram.edges());
    let mut stage = Stage {
        graph: Gnfa::new(terms, Build::Plain, count, edges.iter().copied()),
        names: ["s", "f"]
            .map(|stem| diagram.unused_name(stem))
            .into_iter()
            .chain(diagram.names.iter().cloned())
            .collect(),
        left: [Vertex::SOURCE, Vertex::SINK].into_iter().chain((0..count).map(Vertex::inner)).collect(),
    };
    let [start, end] = [Vertex::SOURCE, Vertex::SINK].map(|vertex| Piece::State(stage.name(vertex)));
    let mut out = Derivation::default();
    out.blocks.push(Block::Automaton(diagram.clone(), Role::Subject));
    let new_edges = edges.iter().filter(|(from, _, to)| *from == Vertex::SOURCE || *to == Vertex::SINK);
    let moves = new_edges.map(|&(from, label, to)| Piece::Move(stage.name(from), label, stage.name(to)));
    let opening = phrase!["Add a new start state ", start.clone(), " and a new final state ", end.clone(), ": "];
    out.note([opening, Piece::listed(moves), phrase!["."]].concat());
    out.blocks.extend(stage.picture());
    out.note(phrase![
        "When a state is removed, each path through it gives a new label ",
        Piece::Formula("R₁R₂*R₃ + R₄"),
        ":"
    ]);
    out.note(phrase![
        "the way in, the loop, the way out, and the old label. One that is missing is ",
        Term::EMPTY,
        "."
    ]);

    for state in full_order(terms, count, &edges, first, &diagram.starts, budget)? {
        let vertex = Vertex::inner(state);
        budget.spend(stage.graph.paths(vertex) + stage.names.len())?;
        let changes = stage.remove(terms, vertex);
        for change in &changes {
            out.count(terms, change.label, budget)?;
        }
        out.blocks.push(Block::Removal(stage.name(vertex), changes));
        out.blocks.extend(stage.picture());
    }
    out.note(phrase!["The language is the label from ", start, " to ", end, "."]);
    let (language, answer) = (Piece::language_of(diagram), stage.graph.answer());
    let line = vec![Line { left: Some(language.clone()), right: answer.into(), reason: Vec::new() }];
    out.blocks.push(if diagram.starts.len() == 1 { Block::Lines(line) } else { Block::Check(line) });
    out.arrive(language, answer);
    Ok(out)
}

impl Stage {
    fn name(&self, vertex: Vertex) -> String {
        self.names[vertex.index()].clone()
    }

    fn edges(&self) -> Vec<Edge> {
        let mut edges: Vec<Edge> = self.graph.edges().collect();
        edges.sort_by_key(|&(from, _, to)| (from, to == Vertex::SINK, to));
        edges
    }

    /// Gives every transition that is left.
    fn remove(&mut self, terms: &mut Terms, vertex: Vertex) -> Vec<Change> {
        let mut workings = FxHashMap::default();
        for (from, before) in self.graph.neighbours(vertex, IN) {
            for (to, after) in self.graph.neighbours(vertex, OUT) {
                let labels = [before, self.graph.cycle(vertex), after, self.graph.label(from, to)];
                workings.insert([from, to], (put_in(terms, labels), laws(terms, labels)));
            }
        }
        self.graph.remove(terms, vertex);
        self.left.retain(|&other| other != vertex);
        let change = |(from, label, to): Edge| {
            let (put_in, laws) = workings.remove(&[from, to]).unzip();
            Change { from: self.name(from), to: self.name(to), label, put_in, laws: laws.unwrap_or_default() }
        };
        self.edges().into_iter().map(change).collect()
    }

    fn picture(&self) -> Option<Block> {
        if self.left.len() > MOST_DRAWN {
            return None;
        }
        let place = |vertex: Vertex| self.left.partition_point(|&other| other < vertex);
        let diagram = Diagram {
            names: self.left.iter().map(|&vertex| self.name(vertex)).collect(),
            starts: vec![place(Vertex::SOURCE)],
            finals: vec![place(Vertex::SINK)],
            transitions: self.edges().into_iter().map(|(from, label, to)| (place(from), label, place(to))).collect(),
        };
        Some(Block::Automaton(diagram, Role::Illustration))
    }
}

fn put_in(terms: &mut Terms, [before, cycle, after, direct]: [Term; 4]) -> Piece {
    let star = terms.verbatim(Kind::Star, &[cycle]);
    let [before, star, after, direct] = [before, star, after, direct].map(Piece::Factor);
    Piece::Row(vec![before, Piece::Formula("·"), star, Piece::Formula("·"), after, Piece::Formula(" + "), direct])
}

/// The laws that simplify a new label, apart from those that only drop an ε or an ∅.
fn laws(terms: &mut Terms, [before, cycle, after, direct]: [Term; 4]) -> Laws {
    terms.take_laws();
    let star = if cycle == Term::EMPTY { Term::EPSILON } else { terms.star(cycle) };
    let factors: List = [before, star, after].into_iter().filter(|&factor| factor != Term::EPSILON).collect();
    let path = terms.concat(&factors);
    Build::Plain.sum(terms, direct, path);
    terms.take_laws()
}
