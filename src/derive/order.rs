//! The order in which Arden's method eliminates unknowns, and state elimination removes states.

use crate::budget::{Budget, Stop};
use crate::expr::{Build, Terms};
use crate::solve::{Edge, Gnfa, Vertex};

/// An order for all `count` inner vertices: `first`, then those on no path, then the planned ones, and `last`.
pub fn full_order(
    terms: &mut Terms,
    count: usize,
    edges: &[Edge],
    first: &[usize],
    last: &[usize],
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    let vertices = |numbers: &[usize]| numbers.iter().copied().map(Vertex::inner).collect::<Vec<_>>();
    let graph = Gnfa::trimmed(terms, Build::Plain, count, edges);
    let (planned, _) = graph.plan(terms, &vertices(first), &vertices(last), budget)?;
    let mut place = vec![0; count];
    for (number, at) in planned.iter().filter_map(|vertex| vertex.number()).zip(1..) {
        place[number] = at;
    }
    let mut order: Vec<usize> = (0..count).rev().collect();
    order.sort_by_key(|number| {
        (!first.contains(number), !first.contains(number) && last.contains(number), place[*number])
    });
    Ok(order)
}
