//! Best effort: many more searches, on all cores.

use super::report::{Report, Strategy};
use super::schedule::{ALL_STEPS, BEST, Scope};
use super::search::Search;
use super::strategy::run_rounds;
use crate::budget::{Budget, Stop};
use crate::threads::on_all_cores;

/// One of the searches.
#[derive(Clone, Copy)]
struct Run {
    seed: u64,
    /// Whether it starts from the DFAs, and not from the best term, so as to find other shapes.
    is_fresh: bool,
}

/// Improves on `search`. `opening` is what it was before its first round. If this is cancelled, what was found is kept.
pub fn search_more(search: &mut Search, opening: &Search, budget: &mut Budget) -> Result<(), Stop> {
    for round in 0..BEST.rounds {
        // In early rounds most start afresh.
        let run = |number| Run { seed: 2 + round * BEST.searches + number, is_fresh: number > 2 * round + 1 };
        let results =
            on_all_cores(BEST.searches as usize, |number| search_apart(search, opening, run(number as u64), budget));
        for found in results {
            if let Some(best) = found.best() {
                search.strategy = best.found_by;
                let lineage = search.new_lineage();
                search.offer_from(&found.terms, lineage, best.term, &mut Budget::uncancellable())?;
            }
            search.report.add_steps(&found.report);
            budget.charge(found.report.steps().map(|(_, steps)| steps).sum());
        }
        budget.check_cancelled()?;
    }
    Ok(())
}

fn search_apart<'a>(search: &Search, opening: &Search<'a>, run: Run, budget: &Budget) -> Search<'a> {
    let mut own = opening.clone();
    (own.scope, own.report) = (Scope::Thorough, Report::default());
    own.random.seed(run.seed);
    let budget = &mut budget.allowance(ALL_STEPS);
    // These can only fail by being cancelled, which the caller hears of too.
    if !run.is_fresh
        && let Some(best) = search.best()
    {
        own.strategy = Strategy::Greedy;
        let lineage = own.new_lineage();
        _ = own.offer_from(&search.terms, lineage, best.term, budget);
    }
    _ = run_rounds(&mut own, budget);
    budget.monitor().advance();
    own
}
