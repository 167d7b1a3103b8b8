//! What the documents mean, with every name resolved: a table of nodes, each of which names a language.
//!
//! A node's children come before it. Only an unknown can lead back, through its definition.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Span};
use crate::digraph::Rows;
use crate::expr::Entry;
use crate::id::id;
use crate::solve::Vertex;
use crate::syntax::ast::{Marks, Query};

id! {
    /// A node of a [`Model`].
    NodeId
}
id! {
    /// A symbol, class or parameter as it was written, before classes are split into an alphabet.
    AtomId
}
id! {
    /// Anything with a name and a definition: an unknown, an import, a state's language or a cell of Kleene's table.
    UnknownId
}
id! {
    /// One file, or all that was typed at the prompt.
    ScopeId
}

impl NodeId {
    pub const EMPTY: NodeId = NodeId::new(0);
    pub const EPSILON: NodeId = NodeId::new(1);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Atom(AtomId),
    /// Any one symbol of the scope's alphabet.
    Any(ScopeId),
    /// With no children these two are ∅ and ε.
    Union,
    Concat,
    Repeat {
        least: u32,
        most: Option<u32>,
    },
    Intersection,
    Difference,
    Unknown(UnknownId, Span),
    /// The words along some paths of the scope's automaton. Its one child gathers the automaton's labels.
    Paths(ScopeId, Route),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    /// From the start states to the final ones.
    Accepted,
    /// From this state to the final ones.
    From(u32),
    /// Between two states, by way of the first `through` only.
    Cell { from: u32, to: u32, through: u32 },
}

/// An expression, and where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub node: NodeId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Equation,
    Rule,
    Import,
    /// A state's language, or a cell of Kleene's table.
    Automaton,
}

#[derive(Clone, Debug)]
pub struct Unknown {
    pub name: String,
    pub origin: Origin,
    /// A node that refers to it, at the place where it is defined.
    pub itself: Operand,
    pub definition: NodeId,
    /// For a state or a cell that a person works out: its equation in terms of others of its kind.
    pub recurrence: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct MachineState {
    pub name: Box<str>,
    /// Where it is first named.
    pub span: Span,
    pub marks: Marks,
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<MachineState>,
    pub transitions: Vec<(u32, NodeId, u32)>,
}

/// A line of a person's own work: each side should equal `head`.
#[derive(Clone, Debug)]
pub struct Claim {
    pub head: UnknownId,
    pub sides: Vec<Operand>,
}

/// A query with its names resolved. The names of an `order` are looked up when the method is known.
pub type Question = Query<Operand, (String, Span)>;

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub declared: Option<Vec<AtomId>>,
    pub machine: Machine,
    /// The automaton's language, if there is one.
    pub accepted: Option<Operand>,
    /// The unknowns with equations or rules, in order.
    pub unknowns: Vec<UnknownId>,
    pub main: Option<Operand>,
    /// What `--for` asks for.
    pub asked: Option<Operand>,
    /// The expression of the last query that has one.
    pub last_asked: Option<Operand>,
    /// Whether the main language is the first unknown for want of any other sign.
    pub main_by_default: bool,
    /// Where `final` first names an unknown.
    pub final_mark: Option<Span>,
    pub claims: Vec<Claim>,
    pub questions: Vec<(Question, Span)>,
    /// The names that look like unknowns but have no equation.
    pub missing: Vec<String>,
    /// Warnings about names that also read as a shorter name and digits, which hold if the system is not right-linear.
    pub glued: Vec<Diagnostic>,
    /// The first Σ or complement outside a check.
    pub leans_on_alphabet: Option<Span>,
}

impl Scope {
    /// The language that a command is about. A file that only asks, as in `solve a+b`, is about what it asks last.
    pub fn subject(&self) -> Option<Operand> {
        self.asked.or(self.main).or(self.last_asked)
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    nodes: Vec<Node>,
    children: Rows<NodeId>,
    pub atoms: Vec<Entry>,
    atom_nodes: FxHashMap<Entry, NodeId>,
    pub unknowns: Vec<Unknown>,
    pub scopes: Vec<Scope>,
    pub has_pattern: bool,
    /// Whether it holds two inputs to be compared.
    pub is_comparison: bool,
}

impl Default for Model {
    fn default() -> Model {
        let mut children = Rows::default();
        children.push([]);
        children.push([]);
        let (nodes, atom_nodes) = (vec![Node::Union, Node::Concat], FxHashMap::default());
        Model {
            nodes,
            children,
            atoms: Vec::new(),
            atom_nodes,
            unknowns: Vec::new(),
            scopes: Vec::new(),
            has_pattern: false,
            is_comparison: false,
        }
    }
}

impl Model {
    pub fn node(&self, node: NodeId) -> Node {
        self.nodes[node.index()]
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        self.children.row(node.index())
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub fn unknown(&self, unknown: UnknownId) -> &Unknown {
        &self.unknowns[unknown.index()]
    }

    pub fn scope(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.index()]
    }

    /// The unknown that `node` refers to, if it is no more than that.
    pub fn as_unknown(&self, node: NodeId) -> Option<UnknownId> {
        if let Node::Unknown(unknown, _) = self.node(node) { Some(unknown) } else { None }
    }

    /// The name of an unknown, or the names in a union of unknowns.
    pub fn name_of(&self, node: NodeId) -> String {
        let unknowns = std::iter::once(&node).chain(self.children(node)).filter_map(|&member| self.as_unknown(member));
        unknowns.map(|unknown| self.unknown(unknown).name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Its nodes, their operands, and the states and transitions of its automata, together.
    pub fn size(&self) -> usize {
        let machines = self.scopes.iter().map(|scope| scope.machine.states.len() + scope.machine.transitions.len());
        self.nodes.len() + self.children.item_count() + machines.sum::<usize>()
    }

    pub fn definitions(&self) -> Vec<NodeId> {
        self.unknowns.iter().map(|unknown| unknown.definition).collect()
    }

    pub fn add(&mut self, node: Node, children: &[NodeId]) -> NodeId {
        self.nodes.push(node);
        self.children.push(children.iter().copied());
        NodeId::new(self.nodes.len() - 1)
    }

    pub fn union(&mut self, members: &[NodeId]) -> NodeId {
        if let [only] = members { *only } else { self.add(Node::Union, members) }
    }

    /// An ε among the factors is left out, so that `Xε` counts as right-linear.
    pub fn concat(&mut self, factors: &[NodeId]) -> NodeId {
        let factors: smallvec::SmallVec<[NodeId; 8]> =
            factors.iter().copied().filter(|&factor| factor != NodeId::EPSILON).collect();
        match factors[..] {
            [] => NodeId::EPSILON,
            [only] => only,
            _ => self.add(Node::Concat, &factors),
        }
    }

    pub fn star(&mut self, body: NodeId) -> NodeId {
        let star = Node::Repeat { least: 0, most: None };
        if self.node(body) == star { body } else { self.add(star, &[body]) }
    }

    /// The one node of this symbol, class or parameter.
    pub fn atom(&mut self, entry: Entry) -> NodeId {
        if let Some(&node) = self.atom_nodes.get(&entry) {
            return node;
        }
        let node = self.add(Node::Atom(AtomId::new(self.atoms.len())), &[]);
        self.atoms.push(entry.clone());
        self.atom_nodes.insert(entry, node);
        node
    }

    pub fn has_atom(&self, entry: &Entry) -> bool {
        self.atom_nodes.contains_key(entry)
    }

    /// Adds an unknown whose definition is still to come.
    pub fn add_unknown(&mut self, name: String, origin: Origin, span: Span) -> UnknownId {
        let unknown = UnknownId::new(self.unknowns.len());
        let itself = Operand { node: self.add(Node::Unknown(unknown, span), &[]), span };
        self.unknowns.push(Unknown { name, origin, itself, definition: NodeId::EMPTY, recurrence: None });
        unknown
    }

    /// Every node that `roots` depend on, through `definitions` too. Each comes after those that it depends on, except
    /// along a cycle. Nodes for which `is_done` holds are left out, with all that lies under them.
    pub fn post_order(
        &self,
        roots: &[NodeId],
        definitions: &[NodeId],
        is_done: impl Fn(NodeId) -> bool,
    ) -> Vec<NodeId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(NodeId, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((node, opened)) = pending.pop() {
            if opened {
                order.push(node);
            } else if !is_done(node) && seen.insert(node) {
                pending.push((node, true));
                pending.extend(self.children(node).iter().rev().map(|&child| (child, false)));
                pending.extend(self.as_unknown(node).map(|unknown| (definitions[unknown.index()], false)));
            }
        }
        order
    }
}

impl Machine {
    /// The start states. With none marked, that is the first state named.
    pub fn starts(&self) -> Vec<usize> {
        let marked: Vec<usize> = (0..self.states.len()).filter(|&state| self.states[state].marks.start).collect();
        if marked.is_empty() && !self.states.is_empty() { vec![0] } else { marked }
    }

    pub fn finals(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.states.len()).filter(|&state| self.states[state].marks.accepting)
    }

    /// The edges of a graph whose paths from source to sink are those of `route`. Its inner vertices are the states.
    pub fn edges(&self, route: Route) -> Vec<(Vertex, NodeId, Vertex)> {
        let inner = |state: u32| Vertex::inner(state as usize);
        let starts = match route {
            Route::Accepted => self.starts(),
            Route::From(state) => vec![state as usize],
            Route::Cell { from, to, through } => {
                let ends = |state, own, outer| {
                    [(state == own).then_some(outer), (state < through).then(|| inner(state))].into_iter().flatten()
                };
                let copies = self.transitions.iter().flat_map(|&(source, label, target)| {
                    ends(source, from, Vertex::SOURCE).flat_map(move |source| {
                        ends(target, to, Vertex::SINK).map(move |target| (source, label, target))
                    })
                });
                return copies.chain((from == to).then_some((Vertex::SOURCE, NodeId::EPSILON, Vertex::SINK))).collect();
            }
        };
        let entries = starts.into_iter().map(|start| (Vertex::SOURCE, NodeId::EPSILON, Vertex::inner(start)));
        let exits = self.finals().map(|last| (Vertex::inner(last), NodeId::EPSILON, Vertex::SINK));
        entries
            .chain(self.transitions.iter().map(|&(from, label, to)| (inner(from), label, inner(to))))
            .chain(exits)
            .collect()
    }
}
