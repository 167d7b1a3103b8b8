//! The best term so far, in the caller's own table, and the proof that none is shorter.

use super::objective::{Objective, Rank, Standing};
use super::report::{Report, Strategy};
use super::search::Search;
use super::{Found, best, proof};
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};

pub struct Leader {
    pub outcome: Result<Term, Stop>,
    pub rank: Rank,
    pub objective: Objective,
    pub proved_shortest: bool,
    pub report: Report,
}

impl Leader {
    pub fn finish(self) -> Result<Found, Stop> {
        let Leader { outcome, objective, proved_shortest, report, .. } = self;
        Ok(Found { term: outcome?, census: objective.census, proved_shortest, report })
    }

    /// Takes the search's best term if that is better. The laws act on a term as it is copied, so it is ranked again.
    pub fn take_from(&mut self, search: &Search, terms: &mut Terms) -> Result<(), Stop> {
        let found_by = self.report.found_by;
        self.report = search.report.clone();
        self.report.found_by = found_by;
        for candidate in search.pool.candidates() {
            let term = search.export(terms, candidate.term);
            let Some(rank) = self.objective.rank(terms, term, &mut Budget::uncancellable())? else { continue };
            if rank < self.rank {
                (self.outcome, self.rank, self.report.found_by) = (Ok(term), rank, candidate.found_by);
            }
            break;
        }
        Ok(())
    }

    pub fn search_and_prove(
        &mut self,
        search: &mut Search,
        opening: &Search,
        terms: &mut Terms,
        minimal: Option<&Nfa>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // A proof at once saves all the searching.
        self.prove(terms, minimal, budget)?;
        if self.proved_shortest {
            return Ok(());
        }
        search.report = self.report.clone();
        let (earlier, outcome) = (self.outcome, best::search_more(search, opening, budget));
        self.take_from(search, terms)?;
        outcome?;
        if self.outcome != earlier {
            self.prove(terms, minimal, budget)?;
        }
        Ok(())
    }

    fn prove(&mut self, terms: &mut Terms, minimal: Option<&Nfa>, budget: &mut Budget) -> Result<(), Stop> {
        let Some(minimal) = minimal.filter(|_| self.objective.standing == Standing::Alone) else { return Ok(()) };
        let (known, before) = (self.outcome?, budget.left());
        let shortest = proof::shortest(terms, minimal, known, budget)?;
        self.report.charge(Strategy::Proof, before - budget.left());
        if let Some(shortest) = shortest
            && let Some(rank) = self.objective.rank(terms, shortest, budget)?
        {
            if shortest != known {
                self.report.found_by = Strategy::Proof;
            }
            (self.outcome, self.rank, self.proved_shortest) = (Ok(shortest), rank, true);
        }
        Ok(())
    }
}
