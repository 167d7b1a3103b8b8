//! What the documents mean, with every name resolved: a table of nodes, each of which names a language.
//!
//! A node's children come before it. Only an unknown can lead back, through its definition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::Route;
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::digraph::Rows;
use crate::expr::Entry;
use crate::id::id;
use crate::syntax::TypedPattern;
use crate::syntax::ast::Look;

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
    /// The words of its child, read backwards.
    Reverse,
    /// An assertion that its child stands, or does not stand, next to this place. It is only ever under a `Whole`.
    Look(Look),
    /// The words of its child in which every assertion holds.
    Whole,
    Unknown(UnknownId, Span),
    /// The words along some paths of the scope's automaton. Its one child gathers the automaton's labels.
    Paths(ScopeId, Route),
}

impl Node {
    /// Whether it is a union, a concatenation or a repetition.
    pub fn is_operator(self) -> bool {
        matches!(self, Node::Union | Node::Concat | Node::Repeat { .. })
    }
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
pub struct Model {
    nodes: Vec<Node>,
    children: Rows<NodeId>,
    pub atoms: Vec<Entry>,
    atom_nodes: FxHashMap<Entry, NodeId>,
    pub unknowns: Vec<Unknown>,
    pub scopes: Vec<Scope>,
    pub has_pattern: bool,
    pub patterns: Vec<(Operand, TypedPattern)>,
    /// The unions that were written as `?` or as a class, each with what to call it.
    pub shorthands: Vec<(NodeId, &'static str)>,
    /// The nodes of expressions that have an error in them.
    pub broken: Vec<NodeId>,
    /// Whether scopes record their mentions, which takes memory for every name in a large automaton.
    pub keeps_mentions: bool,
    /// Whether cells number the states in the order first named, whatever their names say.
    pub numbers_as_first_named: bool,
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
            patterns: Vec::new(),
            shorthands: Vec::new(),
            broken: Vec::new(),
            keeps_mentions: false,
            numbers_as_first_named: false,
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

    /// The operands of nested unions or concatenations, in order.
    pub fn flattened(&self, root: NodeId, operator: Node) -> Vec<NodeId> {
        let (mut operands, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if self.node(node) == operator {
                pending.extend(self.children(node).iter().rev());
            } else {
                operands.push(node);
            }
        }
        operands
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

    /// Whether any unknown stands in the expression `root`.
    pub fn holds_name(&self, root: NodeId) -> bool {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if self.as_unknown(node).is_some() {
                return true;
            }
            pending.extend(self.children(node));
        }
        false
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

    /// A union that was written as `what`.
    pub fn shorthand(&mut self, members: &[NodeId], what: &'static str) -> NodeId {
        let node = self.union(members);
        if members.len() > 1 {
            self.shorthands.push((node, what));
        }
        node
    }

    pub fn star(&mut self, body: NodeId) -> NodeId {
        let star = Node::Repeat { least: 0, most: None };
        if self.node(body) == star { body } else { self.add(star, &[body]) }
    }

    /// A node for what is left of an expression with an error. No answer is given for anything that depends on it.
    pub fn add_broken(&mut self, remains: NodeId) -> NodeId {
        let node = self.add(Node::Union, &[remains]);
        self.broken.push(node);
        node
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
