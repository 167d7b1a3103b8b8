//! Proposes places for the states. Places are in steps: any two states are at least one step apart.

use super::geometry::{Point, point};
use super::graph::Graph;
use super::{flow, grid_search};

/// Past these sizes no arrangement is readable, so none is searched for.
const MOST_SEARCHED_STATES: usize = 40;
const MOST_SEARCHED_LINKS: usize = 130;
/// The share of all pairs of states that are linked.
const NEARLY_COMPLETE: f64 = 0.85;
/// A small figure gets several searches, as each is quick and each blemish shows.
const MOST_SEARCHES: usize = 8;
/// Shared out among a figure's links, to give its number of searches.
const SEARCH_BUDGET: usize = 160;

/// At least one proposal, and exactly one for a large figure.
pub fn proposals(graph: &Graph) -> Vec<Vec<Point>> {
    if graph.is_wired {
        return vec![flow::places(graph)];
    }
    if !(2..=MOST_SEARCHED_STATES).contains(&graph.state_count()) {
        return vec![layers(graph)];
    }
    if graph.links.len() > MOST_SEARCHED_LINKS || is_nearly_complete(graph) {
        return vec![ring(&graph.order)];
    }
    // A handful of states have few arrangements, and are drawn anew at each key on the page.
    let most = MOST_SEARCHES.min(graph.state_count() - 1);
    let searches = (SEARCH_BUDGET / graph.links.len().max(1)).clamp(1, most);
    let mut proposals = vec![row(&graph.order), layers(graph), ring(&graph.order), ring(&tour(graph))];
    proposals.extend((0..searches).map(|seed| grid_search::improve(graph, row(&graph.order), seed as u64)));
    proposals
}

/// Such a figure crosses itself however it is drawn, and a ring at least makes the crossings regular.
fn is_nearly_complete(graph: &Graph) -> bool {
    let (states, links) = (graph.state_count(), graph.links.len());
    let must_cross = states > 2 && links > 3 * states - 6;
    must_cross && links as f64 > NEARLY_COMPLETE * (states * (states - 1) / 2) as f64
}

fn row(order: &[usize]) -> Vec<Point> {
    in_order(order, |rank| point(rank as f64, 0.0))
}

/// Clockwise from the left. No straight line between two states of a ring meets a third.
fn ring(order: &[usize]) -> Vec<Point> {
    let (west, turn) = (point(-1.0, 0.0), -360.0 / order.len() as f64);
    let radius = 1.0 / (west.turned(turn) - west).length();
    in_order(order, |rank| west.turned(turn * rank as f64) * radius)
}

fn in_order(order: &[usize], place: impl Fn(usize) -> Point) -> Vec<Point> {
    let mut places = vec![Point::default(); order.len()];
    for (rank, &state) in order.iter().enumerate() {
        places[state] = place(rank);
    }
    places
}

/// An order that follows links while it can, so that a cycle goes round a ring.
fn tour(graph: &Graph) -> Vec<usize> {
    let mut remaining = graph.order.clone();
    let mut tour: Vec<usize> = Vec::new();
    while !remaining.is_empty() {
        let is_linked = |a: usize, b: usize| graph.links.binary_search(&(a.min(b), a.max(b))).is_ok();
        let next = tour.last().and_then(|&last| remaining.iter().position(|&state| is_linked(last, state)));
        tour.push(remaining.remove(next.unwrap_or(0)));
    }
    tour
}

/// A centred column for each distance from the start, in linear time.
fn layers(graph: &Graph) -> Vec<Point> {
    let mut heights = vec![0.0; graph.state_count()];
    let mut places = vec![Point::default(); graph.state_count()];
    for &state in &graph.order {
        let depth = graph.depths[state];
        places[state] = point(depth as f64, heights[depth]);
        heights[depth] += 1.0;
    }
    for (place, &depth) in places.iter_mut().zip(&graph.depths) {
        place.y -= (heights[depth] - 1.0) / 2.0;
    }
    places
}
