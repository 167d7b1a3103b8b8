//! Checks a person's own derivation, line by line.
//!
//! A line is right if it equals its unknown. One that does not may still follow from the lines before it, and then it
//! only carries an earlier slip forward. To tell, the line is tested again in the system of the person's latest
//! equations, slips and all.

use rustc_hash::FxHashMap;

use super::compare::{Test, Witness, difference};
use super::elimination::{Elimination, check_elimination};
use super::law::{Comparison, Sigma, decide};
use super::{Judgement, Verdict};
use crate::automaton::{Nfa, Side};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, quote};
use crate::eval::to_nfa::{self, Substitution, Wiring};
use crate::model::{Claim, NodeId, Operand, Origin, Program, Scope, Structure, UnknownId, parameters};
use crate::solve::Direction;

/// The steps that following a slip forward may take for one line.
const FOLLOWING_STEPS: u64 = 20_000_000;
/// The steps for the automaton that all lines share, for each part of the model, and those for one comparison in it.
const SHARED_STEPS_PER_PART: u64 = 32;
const SHARED_COMPARISON_STEPS: u64 = 200_000;

/// One side of a claim.
struct Step {
    head: UnknownId,
    side: Operand,
    /// The side before it in its chain.
    previous: Option<Operand>,
    /// The person's latest right side for the head, before this one.
    latest: NodeId,
    /// Whether the side equals its head, and whether it equals `latest`, where the shared automaton could tell.
    equals_head: Option<bool>,
    equals_latest: Option<bool>,
}

/// A judgement on each step of a scope's working, in order.
pub fn check_steps(program: &Program, scope: &Scope, budget: &Budget) -> Result<Vec<Judgement>, Stop> {
    let Elimination { judgements: labels, believed } = check_elimination(program, scope, budget)?;
    let mut judgements = check_claims(program, &scope.claims, budget)?;
    if let Some(believed) = believed {
        excuse_conclusion(program, scope, &believed, &mut judgements, &mut budget.clone())?;
    }
    if !labels.is_empty() {
        judgements.extend(labels);
        judgements.sort_by_key(|judgement| judgement.span);
    }
    Ok(judgements)
}

/// After a slip in state elimination, a wrong language for the start follows if the labels lead to it.
fn excuse_conclusion(
    program: &Program,
    scope: &Scope,
    believed: &Nfa,
    judgements: &mut [Judgement],
    budget: &mut Budget,
) -> Result<(), Stop> {
    let sides = scope.claims.iter().flat_map(|claim| claim.sides.iter().map(|side| (claim.head, side)));
    for ((head, side), judgement) in sides.zip(judgements) {
        let meaning = program.model.node(program.model.unknown(head).definition);
        let is_conclusion = scope.machine.is_own_language(meaning);
        let compare = |budget: &mut Budget| believed.witness(&to_nfa::automaton(program, side.node, budget)?, budget);
        if is_conclusion
            && judgement.verdict == Verdict::Fails
            && budget.attempt(FOLLOWING_STEPS, compare)? == Some(None)
        {
            *judgement = Judgement::new(side.span, Verdict::Follows);
        }
    }
    Ok(())
}

/// A judgement on each side of each claim. Each gets the whole of `budget`.
fn check_claims(program: &Program, claims: &[Claim], budget: &Budget) -> Result<Vec<Judgement>, Stop> {
    if claims.is_empty() {
        return Ok(Vec::new());
    }
    let mut latest: Vec<NodeId> =
        program.model.unknowns.iter().map(|unknown| unknown.recurrence.unwrap_or(unknown.definition)).collect();
    let mut steps = list_steps(program, claims, latest.clone());
    compare_all_at_once(program, &mut steps, &mut budget.clone())?;
    let (mut judgements, mut has_slipped) = (Vec::new(), false);
    for step in &steps {
        let judgement = judge(program, step, has_slipped.then_some(&latest), &mut budget.allowance(budget.left()))?;
        has_slipped |= judgement.verdict == Verdict::Fails;
        judgements.push(judgement);
        adopt(program, step, &mut latest);
    }
    Ok(judgements)
}

fn list_steps(program: &Program, claims: &[Claim], mut latest: Vec<NodeId>) -> Vec<Step> {
    let mut steps = Vec::new();
    for &Claim { head, ref sides } in claims {
        let mut previous = None;
        for &side in sides {
            let step =
                Step { head, side, previous, latest: latest[head.index()], equals_head: None, equals_latest: None };
            adopt(program, &step, &mut latest);
            steps.push(step);
            previous = Some(side);
        }
    }
    steps
}

/// Makes a step the latest equation of its unknown. `X = X` says nothing, and as an equation would make X empty.
fn adopt(program: &Program, step: &Step, latest: &mut [NodeId]) {
    if program.model.as_unknown(step.side.node) != Some(step.head) && is_checkable(program, step) {
        latest[step.head.index()] = step.side.node;
    }
}

fn is_checkable(program: &Program, step: &Step) -> bool {
    program.is_sound(step.side.node) && program.is_sound(program.model.unknown(step.head).itself.node)
}

/// A step about one unknown of a long chain depends on all the rest of it, so an automaton for each step would take
/// quadratic time. In one automaton for all, the two sides of a step soon reach the same states.
fn compare_all_at_once(program: &Program, steps: &mut [Step], budget: &mut Budget) -> Result<(), Stop> {
    let mut checkable: Vec<&mut Step> = steps.iter_mut().filter(|step| is_checkable(program, step)).collect();
    let (mut roots, mut positions) = (Vec::new(), FxHashMap::default());
    let mut position = |node: NodeId| {
        *positions.entry(node).or_insert_with(|| {
            roots.push(node);
            roots.len() - 1
        })
    };
    let with_heads: Vec<(usize, usize)> = checkable
        .iter()
        .map(|step| (position(program.model.unknown(step.head).itself.node), position(step.side.node)))
        .collect();
    let with_latest: Vec<(usize, usize)> =
        checkable.iter().map(|step| (position(step.latest), position(step.side.node))).collect();
    // With a set operation or a reversal, a fresh symbol does not stand for any language.
    let found = parameters::under(program, &roots);
    if found.has_set_operation || found.has_reversal {
        return Ok(());
    }
    let shapes = &program.structure.shapes;
    let lefts = shapes.iter().filter(|shape| shape.direction == Some(Direction::Left)).count();
    let direction = if 2 * lefts > shapes.len() { Direction::Left } else { Direction::Right };
    let allowed = SHARED_STEPS_PER_PART * program.model.size() as u64;
    let shared = budget.attempt(allowed, |budget| to_nfa::shared_automaton(program, &roots, direction, budget))?;
    let Some(shared) = shared else { return Ok(()) };
    let pairs = [with_heads, with_latest].concat();
    let verdicts = budget.attempt(u64::MAX, |budget| shared.equal_starts(&pairs, SHARED_COMPARISON_STEPS, budget))?;
    let Some(verdicts) = verdicts else { return Ok(()) };
    let count = checkable.len();
    for (at, step) in checkable.iter_mut().enumerate() {
        (step.equals_head, step.equals_latest) = (verdicts[at], verdicts[count + at]);
    }
    Ok(())
}

/// `believed` holds the person's latest equations, once there has been a slip among them.
fn judge(
    program: &Program,
    step: &Step,
    believed: Option<&Vec<NodeId>>,
    budget: &mut Budget,
) -> Result<Judgement, Stop> {
    let verdict = |verdict| Ok(Judgement::new(step.side.span, verdict));
    if !is_checkable(program, step) {
        return verdict(Verdict::Unchecked);
    }
    match (step.equals_head, step.equals_latest) {
        (Some(true), _) => return verdict(Verdict::Holds),
        (Some(false), Some(true)) if believed.is_some() => return verdict(Verdict::Follows),
        _ => {}
    }
    let head = program.model.unknown(step.head).itself;
    let witness = match decide(program, [head.node, step.side.node], Test::Equal, Sigma::Fixed, budget)? {
        Comparison::Holds => return verdict(Verdict::Holds),
        Comparison::Undecided => return Ok(Judgement::undecided(step.side.span)),
        Comparison::Fails(witness) => witness,
    };
    if let Some(believed) = believed
        && budget.attempt(FOLLOWING_STEPS, |budget| follows(program, step, believed, budget))? == Some(true)
    {
        return verdict(Verdict::Follows);
    }
    let previous = step.previous.filter(|_| believed.is_none());
    let error = wrong_step(program, step, previous, &witness);
    Ok(Judgement::fails(step.side.span, Some(witness.word), error))
}

/// `previous` is the side before, if that is known to be right.
fn wrong_step(program: &Program, step: &Step, previous: Option<Operand>, witness: &Witness) -> Diagnostic {
    let head = program.model.unknown(step.head);
    let message = format!("this step is wrong: {}", witness.sentence(&quote(&head.name), "this expression"));
    let error = witness.label(Diagnostic::error(Code::WrongStep, message), step.side.span, Side::Right);
    match (previous, head.origin) {
        (Some(previous), _) => witness.label(error, previous.span, Side::Left).help("compare it with the step before"),
        (None, Origin::Automaton) => error.help("follow that word through the automaton"),
        (None, _) => witness
            .label(error, head.itself.span, Side::Left)
            .help("each later equation for a name is a step, and must keep the language of the first"),
    }
}

/// Whether a step follows from the `latest` equations, slips and all.
fn follows(program: &Program, step: &Step, latest: &[NodeId], budget: &mut Budget) -> Result<bool, Stop> {
    let (model, side, plain) = (&*program.model, step.side.node, Substitution::default());
    let mut equals = |structure: &Structure, other: NodeId| {
        difference(Wiring::new(program, structure, &plain), [other, side], Test::Equal, budget)
            .map(|found| found.is_none())
    };
    let believed = Structure::new(model, latest.to_vec(), &mut Diagnostics::default());
    let head = model.unknown(step.head).itself.node;
    let needed = model.post_order(&[head, side], latest, |_| false);
    let is_linear =
        !needed.iter().filter_map(|&node| model.as_unknown(node)).any(|unknown| believed.shape(unknown).is_nonlinear);
    // A slip can leave a system that is not linear, and so has no solution to compare with. The line still follows if
    // it is the last one for its unknown, rewritten, or with the others' last ones put in.
    if (is_linear && equals(&believed, head)?) || equals(&program.structure, step.latest)? {
        return Ok(true);
    }
    let named =
        |root| program.structure.visits(model, root).into_iter().filter_map(|visit| model.as_unknown(visit.node));
    let mut values = Substitution::default();
    for unknown in named(step.latest) {
        let is_put_in = unknown != step.head && !named(side).any(|own| own == unknown);
        let value = if is_put_in { latest[unknown.index()] } else { model.unknown(unknown).itself.node };
        values.unknowns.push((unknown, to_nfa::automaton(program, value, budget)?));
    }
    let put_in = Wiring::new(program, &program.structure, &values).automaton(step.latest, budget)?;
    Ok(put_in.witness(&to_nfa::automaton(program, side, budget)?, budget)?.is_none())
}
