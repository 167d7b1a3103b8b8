//! The automaton of a node, straight from what was written. It uses no law and no solver, so it can judge them.
//!
//! An unknown at the right end of a term is wired once for each state that it ends in, and one at the left end once
//! for each state that it starts from. That closes the loops of a linear system, and keeps the automaton its size.

use rustc_hash::FxHashMap;

use crate::automaton::{Assertions, Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::expr::{Alphabet, Symbol};
use crate::model::{Node, NodeId, Program, Route, ScopeId, Structure, Transition, UnknownId};
use crate::solve::Direction;
use crate::syntax::ast::Look;

/// The steps that wiring may take before repeated unknowns are reduced first: a base, and so many for each part.
const DIRECT_STEPS: u64 = 100_000;
const DIRECT_STEPS_PER_PART: u64 = 16;
/// The same for finding out that assertions can be left out, for each state and move.
const COMPARING_STEPS: u64 = 2_000_000;
const COMPARING_STEPS_PER_PART: u64 = 200;

/// Languages to put in for parameters and unknowns, and symbols to add to an undeclared Σ.
#[derive(Default)]
pub struct Substitution<'a> {
    pub languages: Vec<(Symbol, &'a Nfa)>,
    pub fresh: &'a [Symbol],
    pub unknowns: Vec<(UnknownId, Nfa)>,
}

pub struct Wiring<'a> {
    program: &'a Program,
    structure: &'a Structure,
    substitution: &'a Substitution<'a>,
    /// The automata of set operations, reversals and patterns with assertions, and of unknowns that were reduced, by
    /// their definitions.
    built: FxHashMap<NodeId, Nfa>,
    assertions: Assertions,
    /// The marker of each assertion, by its body.
    markers: FxHashMap<(Look, NodeId), Symbol>,
}

/// A node to be wired between two states.
#[derive(Clone, Copy)]
struct Wire {
    node: NodeId,
    from: State,
    to: State,
}

/// One automaton under construction.
#[derive(Default)]
struct Site {
    builder: NfaBuilder,
    pending: Vec<Wire>,
    /// From this state, the words to the state in the key are the unknown's; and likewise to it, from the key's.
    entries: FxHashMap<(UnknownId, State), State>,
    exits: FxHashMap<(UnknownId, State), State>,
    /// The first state of the copy of a scope's automaton whose final states lead to the state in the key.
    machines: FxHashMap<(ScopeId, State), State>,
}

pub fn automaton(program: &Program, node: NodeId, budget: &mut Budget) -> Result<Nfa, Stop> {
    Wiring::new(program, &program.structure, &Substitution::default()).automaton(node, budget)
}

/// Whether the pattern `whole` has the same words with its assertions left out, as most have with `\b` at their ends.
pub fn assertions_say_nothing(program: &Program, whole: NodeId, budget: &mut Budget) -> Result<bool, Stop> {
    let substitution = Substitution::default();
    let mut wiring = Wiring::new(program, &program.structure, &substitution);
    let with = wiring.automaton(whole, budget)?;
    let without = wiring.assertions.ignore(&wiring.wire(program.model.children(whole)[0], budget)?);
    let steps = COMPARING_STEPS + COMPARING_STEPS_PER_PART * without.size() as u64;
    Ok(budget.attempt(steps, |budget| with.witness(&without, budget))? == Some(None))
}

/// One automaton with a start for each of `roots`, in which they share the unknowns that stand on the side of
/// `direction`. For the left side, it reads their words backwards.
pub fn shared_automaton(
    program: &Program,
    roots: &[NodeId],
    direction: Direction,
    budget: &mut Budget,
) -> Result<Nfa, Stop> {
    let substitution = Substitution::default();
    let mut wiring = Wiring::new(program, &program.structure, &substitution);
    for node in program.nodes_under(roots) {
        wiring.prepare(node, &mut FxHashMap::default(), budget)?;
    }
    let mut site = Site::default();
    let (common, own) = (site.builder.state(), site.builder.block(roots.len()));
    for (at, &node) in roots.iter().enumerate() {
        site.pending.push(match direction {
            Direction::Right => Wire { node, from: own(at), to: common },
            Direction::Left => Wire { node, from: common, to: own(at) },
        });
    }
    wiring.wire_pending(&mut site, budget)?;
    let ends = (0..roots.len()).map(own);
    Ok(match direction {
        Direction::Right => site.builder.finish(ends.collect(), [common]),
        Direction::Left => site.builder.finish(vec![common], ends).reversed(),
    })
}

impl<'a> Wiring<'a> {
    pub fn new(program: &'a Program, structure: &'a Structure, substitution: &'a Substitution<'a>) -> Wiring<'a> {
        let assertions = Assertions::new(program.alphabet().entries().len());
        Wiring {
            program,
            structure,
            substitution,
            built: FxHashMap::default(),
            assertions,
            markers: FxHashMap::default(),
        }
    }

    pub fn alphabet(&self) -> &'a Alphabet {
        self.program.alphabet()
    }

    pub fn automaton(&mut self, root: NodeId, budget: &mut Budget) -> Result<Nfa, Stop> {
        let model = &self.program.model;
        let order = model.post_order(&[root], &self.structure.definitions, |node| self.built.contains_key(&node));
        budget.spend(order.len())?;
        let mut uses: FxHashMap<UnknownId, u32> = FxHashMap::default();
        for unknown in order.iter().filter_map(|&node| model.as_unknown(node)) {
            *uses.entry(unknown).or_default() += 1;
        }
        uses.retain(|&unknown, count| *count > 1 && !self.structure.shape(unknown).is_recursive);
        let direct =
            if uses.is_empty() { None } else { Some(DIRECT_STEPS + DIRECT_STEPS_PER_PART * model.size() as u64) };
        let mut build = |uses: &mut FxHashMap<UnknownId, u32>, budget: &mut Budget| {
            for &node in &order {
                self.prepare(node, uses, budget)?;
            }
            self.wire(root, budget)
        };
        if let Some(steps) = direct
            && let Some(nfa) = budget.attempt(steps, |budget| build(&mut FxHashMap::default(), budget))?
        {
            return Ok(nfa);
        }
        build(&mut uses, budget)
    }

    /// Builds what must be an automaton of its own before it is wired. Its operands have been prepared.
    fn prepare(
        &mut self,
        node: NodeId,
        repeated: &mut FxHashMap<UnknownId, u32>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let model = &self.program.model;
        match (model.node(node), model.children(node)) {
            (kind @ (Node::Intersection | Node::Difference), &[left, right]) if !self.built.contains_key(&node) => {
                let (left, right) = (self.compact(left, budget)?, self.compact(right, budget)?);
                let nfa = if kind == Node::Intersection {
                    left.intersection(&right, budget)?
                } else {
                    left.without(&right, budget)?
                };
                let nfa = nfa.reduced(budget)?.unwrap_or(nfa);
                self.built.insert(node, nfa);
            }
            (Node::Reverse, &[body]) if !self.built.contains_key(&node) => {
                let nfa = self.compact(body, budget)?.reversed();
                self.built.insert(node, nfa);
            }
            (Node::Look(look), &[body]) if !self.markers.contains_key(&(look, body)) => {
                let (is_ahead, is_wanted) =
                    (matches!(look, Look::Ahead | Look::NotAhead), matches!(look, Look::Ahead | Look::Behind));
                let marker = self.assertions.add(&self.compact(body, budget)?, is_ahead, is_wanted, budget)?;
                self.markers.insert((look, body), marker);
            }
            (Node::Whole, &[body]) if !self.built.contains_key(&node) => {
                let nfa = self.assertions.enforce(self.compact(body, budget)?, budget)?;
                self.built.insert(node, nfa);
            }
            (Node::Unknown(unknown, _), _) if repeated.remove(&unknown).is_some() => {
                let definition = self.structure.definition(unknown);
                if let Some(minimal) =
                    self.wire(definition, budget)?.reduced(budget)?.filter(|_| !model.children(definition).is_empty())
                {
                    self.built.insert(definition, minimal);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn compact(&self, node: NodeId, budget: &mut Budget) -> Result<Nfa, Stop> {
        let nfa = self.wire(node, budget)?;
        Ok(nfa.reduced(budget)?.unwrap_or(nfa))
    }

    fn wire(&self, root: NodeId, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut site = Site::default();
        let (start, end) = (site.builder.state(), site.builder.state());
        site.pending.push(Wire { node: root, from: start, to: end });
        self.wire_pending(&mut site, budget)?;
        Ok(site.builder.finish(vec![start], [end]))
    }

    fn wire_pending(&self, site: &mut Site, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(wire) = site.pending.pop() {
            site.builder.allow(1, budget)?;
            self.wire_node(site, wire, budget)?;
        }
        Ok(())
    }

    fn wire_node(&self, site: &mut Site, Wire { node, from, to }: Wire, budget: &mut Budget) -> Result<(), Stop> {
        let model = &self.program.model;
        let (kind, children) = (model.node(node), model.children(node));
        if let Some(nfa) = self.built.get(&node) {
            return site.builder.embed(nfa, from, to, budget);
        }
        match kind {
            Node::Atom(_) | Node::Any(_) => {
                let is_open = matches!(kind, Node::Any(scope) if model.scope(scope).declared.is_none());
                for &symbol in
                    self.program.letters.of(kind).iter().chain(if is_open { self.substitution.fresh } else { &[] })
                {
                    match self.substitution.languages.iter().find(|language| language.0 == symbol) {
                        Some((_, language)) => site.builder.embed(language, from, to, budget)?,
                        None => site.builder.add(from, Some(symbol), to),
                    }
                }
            }
            Node::Union => site.pending.extend(children.iter().rev().map(|&node| Wire { node, from, to })),
            Node::Concat => {
                let ends = site.builder.series(from, to, children.len());
                site.pending.extend(children.iter().zip(ends).rev().map(|(&node, (from, to))| Wire { node, from, to }));
            }
            Node::Repeat { least, most } => {
                site.repeat(Wire { node: children[0], from, to }, least as usize, most, budget)?
            }
            Node::Unknown(unknown, _) => match self.substitution.unknowns.iter().find(|value| value.0 == unknown) {
                Some((_, value)) => site.builder.embed(value, from, to, budget)?,
                None => self.wire_unknown(site, unknown, from, to),
            },
            Node::Paths(scope, route) => self.wire_paths(site, scope, route, [from, to], budget)?,
            Node::Look(look) => site.builder.add(from, Some(self.markers[&(look, children[0])]), to),
            // `prepare` has built these.
            Node::Intersection | Node::Difference | Node::Reverse | Node::Whole => {}
        }
        Ok(())
    }

    /// The paths to the final states share one copy of the automaton for each state that they end in.
    fn wire_paths(
        &self,
        site: &mut Site,
        scope: ScopeId,
        route: Route,
        [from, to]: [State; 2],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let machine = &self.program.model.scope(scope).machine;
        let is_cell = matches!(route, Route::Cell { .. });
        let known = site.machines.get(&(scope, to)).copied().filter(|_| !is_cell);
        let first = match known {
            Some(first) => first,
            None => {
                site.builder.allow(machine.states.len() + machine.transitions.len(), budget)?;
                site.builder.block(machine.states.len())(0)
            }
        };
        let inner = |state: usize| State::new(first.index() + state);
        if is_cell {
            for (source, node, target) in machine.edges(route).into_iter().rev() {
                site.pending.push(Wire {
                    node,
                    from: source.number().map_or(from, inner),
                    to: target.number().map_or(to, inner),
                });
            }
            return Ok(());
        }
        for start in machine.starts_of(route) {
            site.builder.add(from, None, inner(start));
        }
        if known.is_none() {
            site.machines.insert((scope, to), first);
            for last in machine.finals() {
                site.builder.add(inner(last), None, to);
            }
            for &Transition { from, label, to } in machine.transitions.iter().rev() {
                site.pending.push(Wire { node: label, from: inner(from as usize), to: inner(to as usize) });
            }
        }
        Ok(())
    }

    fn wire_unknown(&self, site: &mut Site, unknown: UnknownId, from: State, to: State) {
        if let Some(&entry) = site.entries.get(&(unknown, to)) {
            return site.builder.add(from, None, entry);
        }
        if let Some(&exit) = site.exits.get(&(unknown, from)) {
            return site.builder.add(exit, None, to);
        }
        let shape = self.structure.shape(unknown);
        let is_left = shape.direction == Some(Direction::Left);
        let entry = if is_left { from } else { site.builder.state() };
        let exit = if is_left || shape.is_two_sided { site.builder.state() } else { to };
        if !is_left {
            site.builder.add(from, None, entry);
            site.entries.insert((unknown, exit), entry);
        }
        if is_left || shape.is_two_sided {
            site.builder.add(exit, None, to);
            site.exits.insert((unknown, entry), exit);
        }
        site.pending.push(Wire { node: self.structure.definition(unknown), from: entry, to: exit });
    }
}

impl Site {
    fn repeat(
        &mut self,
        Wire { node, from, to }: Wire,
        least: usize,
        most: Option<u32>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let copies = most.map_or(least.max(1), |most| most as usize);
        self.builder.allow(copies.saturating_mul(2), budget)?;
        for (at, (mut start, mut end)) in self.builder.series(from, to, copies).enumerate().rev() {
            match most {
                None if least == 0 => [start, end] = [self.builder.hub(start, end); 2],
                // The last copy leads back to its own start, so that nested repetitions do not double.
                None if at + 1 == copies => {
                    let (first, last) = (self.builder.state(), self.builder.state());
                    for (source, target) in [(start, first), (last, first), (last, end)] {
                        self.builder.add(source, None, target);
                    }
                    (start, end) = (first, last);
                }
                Some(_) if at >= least => self.builder.add(start, None, to),
                _ => {}
            }
            self.pending.push(Wire { node, from: start, to: end });
        }
        Ok(())
    }
}
