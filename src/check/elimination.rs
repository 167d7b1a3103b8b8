//! Checks a person's own state elimination, label by label.
//!
//! A label is right if it has the words of the paths between its two states that pass through removed states only. One
//! that does not may still follow from the person's earlier labels, and then it only carries a slip forward.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::compare::Witness;
use super::paths::Paths;
use super::{Judgement, Verdict};
use crate::automaton::{Difference, Nfa, NfaBuilder, Side, State};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::eval::to_gnfa::Lowering;
use crate::eval::to_nfa;
use crate::expr::{Kind, Measure, Term, Terms};
use crate::model::{LabelClaim, NodeId, Program, Scope, Stage};
use crate::solve::Vertex;

/// The steps that following slips through all the stages may take.
const FOLLOWING_STEPS: u64 = 50_000_000;

type Ends = [Vertex; 2];

#[derive(Default)]
pub struct Elimination {
    /// One for each pair of states in each stage.
    pub judgements: Vec<Judgement>,
    /// After a slip, the language that the person's labels lead to.
    pub believed: Option<Nfa>,
}

/// All that one stage says of one pair of states: the label is the union of these.
struct Label {
    ends: Ends,
    claims: Vec<LabelClaim>,
}

fn labels(stage: &Stage) -> Vec<Label> {
    let mut by_ends: BTreeMap<Ends, Vec<LabelClaim>> = BTreeMap::new();
    for claim in &stage.claims {
        by_ends.entry([claim.from, claim.to]).or_default().push(*claim);
    }
    let mut labels: Vec<Label> = by_ends.into_iter().map(|(ends, claims)| Label { ends, claims }).collect();
    labels.sort_by_key(|label| label.claims[0].label.span);
    labels
}

impl Label {
    fn automaton(&self, program: &Program, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut all = Nfa::default();
        for claim in &self.claims {
            all = all.union(&to_nfa::automaton(program, claim.label.node, budget)?);
        }
        Ok(all)
    }

    /// The first word on which it differs from `wanted`. A loop is only ever starred, so there ε makes no difference.
    fn differs(&self, program: &Program, wanted: &Nfa, budget: &mut Budget) -> Result<Option<Difference>, Stop> {
        let own = self.automaton(program, budget)?;
        if self.ends[0] != self.ends[1] {
            return wanted.witness(&own, budget);
        }
        let epsilon = NfaBuilder::with_states(1).finish(vec![State::new(0)], [State::new(0)]);
        wanted.union(&epsilon).witness(&own.union(&epsilon), budget)
    }
}

pub fn check_elimination(program: &Program, scope: &Scope, budget: &Budget) -> Result<Elimination, Stop> {
    let claims = || scope.stages.iter().flat_map(|stage| &stage.claims);
    if claims().next().is_none() {
        return Ok(Elimination::default());
    }
    let is_sound = scope.accepted.is_some_and(|accepted| program.is_sound(accepted.node))
        && claims().all(|claim| program.is_sound(claim.label.node));
    if !is_sound {
        let judgements = claims().map(|claim| Judgement::new(claim.label.span, Verdict::Unchecked)).collect();
        return Ok(Elimination { judgements, believed: None });
    }
    let budget = &mut budget.clone();
    let paths = Paths::new(program, &scope.machine, budget)?;
    let (mut judgements, mut removed) = (Vec::new(), FxHashSet::default());
    for stage in &scope.stages {
        removed.extend(&stage.removed);
        for label in labels(stage) {
            judgements.push(judge(program, scope, &paths, &removed, &label, budget)?);
        }
    }
    let mut believed = None;
    if judgements.iter().any(|judgement| judgement.verdict == Verdict::Fails) {
        believed = budget.attempt(FOLLOWING_STEPS, |budget| follow(program, scope, &paths, &mut judgements, budget))?;
    }
    Ok(Elimination { judgements, believed })
}

fn judge(
    program: &Program,
    scope: &Scope,
    paths: &Paths,
    removed: &FxHashSet<Vertex>,
    label: &Label,
    budget: &mut Budget,
) -> Result<Judgement, Stop> {
    let span = label.claims[0].label.span;
    let name = |vertex: Vertex| match vertex.number() {
        Some(state) => quote(&scope.machine.states[state].name),
        None => {
            let name = quote(scope.new_ends[vertex.index()].as_deref().unwrap_or(""));
            format!("{name} (taken for the new {} state)", if vertex == Vertex::SOURCE { "start" } else { "final" })
        }
    };
    if let Some(&gone) = label.ends.iter().find(|end| removed.contains(end)) {
        let error = Diagnostic::error(Code::WrongStep, format!("this step is wrong: {} has been removed", name(gone)));
        let help = "after `remove`, a transition is a step of the elimination; the automaton's own go before it";
        return Ok(Judgement::fails(span, None, error.at(span, "").help(help)));
    }
    let wanted = paths.between(label.ends, |vertex| removed.contains(&vertex), budget)?;
    let Some(difference) = label.differs(program, &wanted, budget)? else {
        return Ok(Judgement::new(span, Verdict::Holds));
    };
    let witness = Witness::of(program, difference);
    let (word, [from, to]) = (witness.word.clipped(), label.ends.map(name));
    let message = match witness.side {
        Side::Left => format!("this step is wrong: {word} leads from {from} to {to}, but is not in this label"),
        Side::Right => format!("this step is wrong: {word} does not lead from {from} to {to} through removed states"),
    };
    let error = witness.label(Diagnostic::error(Code::WrongStep, message), span, Side::Right);
    let help = "the new label is R1 R2* R3 + R4: into the removed state, round its loop, out of it, or the old label";
    Ok(Judgement::fails(span, Some(witness.word), error.help(help)))
}

/// Does the elimination again with the person's own labels, and excuses each wrong one that this arrives at too. Gives
/// the language that is left.
fn follow(
    program: &Program,
    scope: &Scope,
    paths: &Paths,
    judgements: &mut [Judgement],
    budget: &mut Budget,
) -> Result<Nfa, Stop> {
    let mut terms = Terms::new(Measure::textbook(program.alphabet()));
    let mut graph = Believed { lowering: Lowering::new(program, &mut terms), labels: BTreeMap::new() };
    for &(from, label, to) in &paths.edges {
        graph.add_node([from, to], label, budget)?;
    }
    let mut judgements = judgements.iter_mut();
    for stage in &scope.stages {
        for &vertex in &stage.removed {
            graph.remove(vertex, budget)?;
        }
        for (label, judgement) in labels(stage).into_iter().zip(&mut judgements) {
            let expected = graph.labels.remove(&label.ends).unwrap_or(Term::EMPTY);
            if judgement.witness.is_some() {
                let expected = Nfa::of_term(graph.lowering.terms, expected, budget)?;
                if label.differs(program, &expected, budget)?.is_none() {
                    *judgement = Judgement::new(judgement.span, Verdict::Follows);
                }
            }
            for claim in &label.claims {
                graph.add_node(label.ends, claim.label.node, budget)?;
            }
        }
    }
    let state = |vertex: Vertex| State::new(vertex.index());
    let mut builder = NfaBuilder::with_states(Vertex::inner(scope.machine.states.len()).index());
    for (&[from, to], &label) in &graph.labels {
        builder.add_term(graph.lowering.terms, state(from), label, state(to), budget)?;
    }
    Ok(builder.finish(vec![state(Vertex::SOURCE)], [state(Vertex::SINK)]))
}

/// The automaton as the person believes it to be. It is no `Gnfa`, in which a label cannot be replaced by theirs.
struct Believed<'a> {
    lowering: Lowering<'a>,
    labels: BTreeMap<Ends, Term>,
}

impl Believed<'_> {
    fn add_node(&mut self, ends: Ends, label: NodeId, budget: &mut Budget) -> Result<(), Stop> {
        let label = self.lowering.term(label, budget)?;
        self.add(ends, label);
        Ok(())
    }

    fn add(&mut self, ends: Ends, label: Term) {
        let old = self.labels.entry(ends).or_insert(Term::EMPTY);
        *old = self.lowering.terms.union(&[*old, label]);
    }

    fn remove(&mut self, vertex: Vertex, budget: &mut Budget) -> Result<(), Stop> {
        let cycle = self.labels.remove(&[vertex, vertex]).unwrap_or(Term::EMPTY);
        let star = self.lowering.terms.verbatim(Kind::Star, &[cycle]);
        let ins: Vec<(Ends, Term)> = self.labels.extract_if(.., |&[_, to], _| to == vertex).collect();
        let outs: Vec<(Ends, Term)> = self.labels.extract_if(.., |&[from, _], _| from == vertex).collect();
        budget.spend(self.labels.len() + 16 * ins.len() * outs.len())?;
        for &([from, _], before) in &ins {
            for &([_, to], after) in &outs {
                let path = self.lowering.terms.concat(&[before, star, after]);
                self.add([from, to], path);
            }
        }
        Ok(())
    }
}
