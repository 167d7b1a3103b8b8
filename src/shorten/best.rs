//! Best effort: many more searches, on all cores.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::report::{Report, Strategy};
use super::schedule::{ALL_STEPS, BEST, Scope};
use super::search::Search;
use super::strategy::run_rounds;
use crate::budget::{Budget, Stop};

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
        let results = on_all_cores(|number| search_apart(search, opening, run(number), budget));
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

/// The results of a round's searches, in the order of their numbers however they were scheduled.
fn on_all_cores<T: Send>(search: impl Fn(u64) -> T + Sync) -> Vec<T> {
    let next = AtomicU64::new(0);
    let work = || {
        let mut results = Vec::new();
        while let number = next.fetch_add(1, Relaxed)
            && number < BEST.searches
        {
            results.push((number, search(number)));
        }
        results
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from).min(BEST.searches as usize);
    let mut results = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let threads: Vec<_> =
            (1..cores).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let mut results = work();
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, result)| result).collect()
}
