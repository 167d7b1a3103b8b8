//! Checks a person's own derivation, line by line.
//!
//! A line is right if it equals its unknown. One that does not may still follow from the lines before it, and then it
//! only carries an earlier slip forward. To tell, the line is tested again in the system of the person's latest
//! equations, slips and all.

use super::Program;
use super::check::{Comparison, Test, undecided};
use super::linear::Structure;
use super::model::{NodeId, Operand, ScopeId, UnknownId};
use super::wiring::Substitution;
use crate::automaton::Side;
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, quote};

/// The steps that following a slip forward may take for one line.
const FOLLOWING_STEPS: u64 = 20_000_000;

impl Program {
    /// The errors in the scope's claims, and how many steps there are in all. `new_budget` gives each its own.
    pub fn check_claims(
        &self,
        scope: ScopeId,
        new_budget: impl Fn() -> Budget,
    ) -> Result<(Vec<Diagnostic>, usize), Stop> {
        let claims = &self.model.scope(scope).claims;
        let mut latest: Vec<NodeId> =
            self.model.unknowns.iter().map(|unknown| unknown.recurrence.unwrap_or(unknown.definition)).collect();
        let (mut errors, mut slipped) = (Vec::new(), false);
        for claim in claims {
            let mut previous = None;
            for &side in &claim.sides {
                let budget = &mut new_budget();
                let head = self.model.unknown(claim.head).itself;
                match self.test([head.node, side.node], Test::Equal, budget)? {
                    Comparison::Holds => {}
                    Comparison::Undecided => errors.push(undecided().at(side.span, "")),
                    Comparison::Fails(_) if slipped && self.follows(claim.head, previous, side, &latest, budget)? => {}
                    Comparison::Fails(witness) => {
                        let name = quote(&self.model.unknown(claim.head).name);
                        let error = Diagnostic::error(
                            Code::WrongStep,
                            format!("this step is wrong: {}", witness.sentence(&name, "this expression")),
                        );
                        let right_before = previous.filter(|_| !slipped).unwrap_or(head);
                        let help = match previous {
                            Some(_) => "compare it with the step before",
                            None => {
                                "a later equation for a name is a step, and must keep its language; to add a term, put it in the first"
                            }
                        };
                        errors.push(witness.label(error, [(side, Side::Right), (right_before, Side::Left)]).help(help));
                        slipped = true;
                    }
                }
                latest[claim.head.index()] = side.node;
                previous = Some(side);
            }
        }
        Ok((errors, claims.iter().map(|claim| claim.sides.len()).sum()))
    }

    /// Whether `side` equals the side before it, or equals `head` when the `latest` equations are taken as true.
    fn follows(
        &self,
        head: UnknownId,
        previous: Option<Operand>,
        side: Operand,
        latest: &[NodeId],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut equal = |structure: &Structure, other: NodeId| {
            let test = |budget: &mut Budget| {
                self.difference(structure, &Substitution::default(), [other, side.node], Test::Equal, budget)
            };
            Ok(matches!(budget.attempt(FOLLOWING_STEPS, test)?, Some(None)))
        };
        if previous.map_or(Ok(false), |previous| equal(&self.structure, previous.node))? {
            return Ok(true);
        }
        let mut errors = Diagnostics::default();
        let believed = Structure::new(&self.model, latest.to_vec(), &mut errors);
        Ok(errors.error_count() == 0 && equal(&believed, self.model.unknown(head).itself.node)?)
    }
}
