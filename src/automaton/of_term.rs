//! The automaton of a term, by Thompson's construction with shared ends.
//!
//! A term can be exponentially longer than its table of parts. So a large part that occurs more than once is built
//! once, and replaced by its minimal DFA where that is smaller.

use rustc_hash::FxHashMap;

use super::{Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::expr::{Kind, Term, Terms};

/// A repeated part is worth reducing from this many symbols.
const REDUCED_FROM: u64 = 160;
/// The steps that reducing a part may take, for each of its states and moves.
const REDUCTION_STEPS: u64 = 200;

impl Nfa {
    pub fn of_term(terms: &Terms, root: Term, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut reduced = FxHashMap::default();
        if terms.length(root) > 8 * REDUCED_FROM {
            reduce_repeated_parts(terms, root, Nfa::reduced, &mut reduced, budget)?;
        }
        wire(terms, root, &reduced, budget)
    }

    /// An NFA with no ε moves that is often no larger than the one that the term was solved from. It costs far more
    /// than `of_term`, but nothing is determinized.
    pub(super) fn of_term_merged(terms: &Terms, root: Term, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut reduced = FxHashMap::default();
        reduce_repeated_parts(terms, root, |nfa, budget| nfa.merged_both_ways(budget).map(Some), &mut reduced, budget)?;
        wire(terms, root, &reduced, budget)?.merged_both_ways(budget)
    }

    /// The minimal DFA, if that is quick to find and smaller.
    pub fn reduced(&self, budget: &mut Budget) -> Result<Option<Nfa>, Stop> {
        let minimal = budget.attempt(REDUCTION_STEPS * self.size() as u64, |budget| self.minimized(budget))?;
        Ok(minimal.filter(|minimal| minimal.size() < self.size()))
    }
}

/// What is known of a large part.
#[derive(Default)]
struct Facts {
    uses: u32,
    /// Its size once the parts within it are reduced.
    size: u64,
}

fn reduce_repeated_parts(
    terms: &Terms,
    root: Term,
    reduce: fn(&Nfa, &mut Budget) -> Result<Option<Nfa>, Stop>,
    reduced: &mut FxHashMap<Term, Nfa>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let is_large = |term: &Term| terms.length(*term) >= REDUCED_FROM;
    let large: Vec<Term> = terms.subterms(root).into_iter().filter(is_large).collect();
    let mut facts: FxHashMap<Term, Facts> = FxHashMap::default();
    for part in large.iter().flat_map(|&term| terms.parts(term)).copied().filter(is_large) {
        facts.entry(part).or_default().uses += 1;
    }
    for term in large {
        let size = |&part: &Term| if is_large(&part) { facts[&part].size } else { terms.length(part) };
        let mut size = terms.parts(term).iter().map(size).fold(1, u64::saturating_add);
        let own = facts.entry(term).or_default();
        if own.uses > 1
            && size >= REDUCED_FROM
            && let Some(minimal) = reduce(&wire(terms, term, reduced, budget)?, budget)?
        {
            size = minimal.size() as u64 / 2;
            reduced.insert(term, minimal);
        }
        own.size = size;
    }
    Ok(())
}

fn wire(terms: &Terms, root: Term, reduced: &FxHashMap<Term, Nfa>, budget: &mut Budget) -> Result<Nfa, Stop> {
    let mut builder = NfaBuilder::default();
    let (start, end) = (builder.state(), builder.state());
    wire_into(&mut builder, terms, (root, start, end), reduced, budget)?;
    Ok(builder.finish(vec![start], [end]))
}

impl NfaBuilder {
    pub fn add_term(
        &mut self,
        terms: &Terms,
        from: State,
        term: Term,
        to: State,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        wire_into(self, terms, (term, from, to), &FxHashMap::default(), budget)
    }
}

fn wire_into(
    builder: &mut NfaBuilder,
    terms: &Terms,
    first: (Term, State, State),
    reduced: &FxHashMap<Term, Nfa>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut pending = vec![first];
    while let Some((term, from, to)) = pending.pop() {
        let parts = terms.parts(term);
        builder.allow(1 + parts.len(), budget)?;
        if terms.length(term) >= REDUCED_FROM
            && let Some(nfa) = reduced.get(&term)
        {
            builder.embed(nfa, from, to, budget)?;
            continue;
        }
        // Most parts are symbols, which need not wait.
        let mut wire = |builder: &mut NfaBuilder, part, from, to| match terms.symbol(part) {
            None => pending.push((part, from, to)),
            symbol => builder.add(from, symbol, to),
        };
        match terms.kind(term) {
            Kind::Epsilon | Kind::Symbol => builder.add(from, terms.symbol(term), to),
            Kind::Empty | Kind::Union => {
                for &part in parts {
                    wire(builder, part, from, to);
                }
            }
            Kind::Concat => {
                for (&part, (from, to)) in parts.iter().zip(builder.series(from, to, parts.len())) {
                    wire(builder, part, from, to);
                }
            }
            Kind::Star => {
                let hub = builder.hub(from, to);
                wire(builder, parts[0], hub, hub);
            }
        }
    }
    Ok(())
}
