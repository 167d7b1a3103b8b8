//! Moves states about a grid of half steps, seeking short level links that run rightwards and seldom cross.
//!
//! The search is threshold accepting: a move may make things worse by an amount that shrinks to nothing.

use super::geometry::{Point, Segment, point};
use super::graph::Graph;

const MOVES_PER_STATE: usize = 1200;
const FIRST_THRESHOLD: f64 = 5.0;
/// How far a state jumps from the state it is put next to, in half steps.
const JUMP: usize = 3;
/// A link nearer than this to the centre of a third state will have to bend round it.
const BLOCKING_DISTANCE: f64 = 0.36;

// Costs, where a link one step long costs 1.
const CROSSING: f64 = 3.0;
const BLOCKED: f64 = 2.5;
const BLOCKED_ON_A_ROW: f64 = 1.1;
const UPRIGHT: f64 = 0.15;
const SLANTED: f64 = 0.5;
/// Links that fall back several states matter less than those that lead on, which the eye follows.
const RETURN_WEIGHT: f64 = 0.5;
const BACKWARDS: f64 = 1.8;
const NO_PROGRESS: f64 = 0.3;
/// For each state. Textbooks draw states that follow one from another in a single row, even if it needs long arcs.
const FOLDED_CHAIN: f64 = 2.4;
const LEFT_OF_START: f64 = 8.0;
const LEVEL_WITH_START: f64 = 0.15;
const STEP_ABOVE_START: f64 = 0.11;
const STEP_BELOW_START: f64 = 0.08;
const STEP_FROM_START: f64 = 0.02;
/// Places that differ by less than this are in line, though a ring's are rounded.
const IN_LINE: f64 = 0.01;

/// `places` must be on the grid and hold at least one state.
pub fn improve(graph: &Graph, mut places: Vec<Point>, seed: u64) -> Vec<Point> {
    let mut dice = Dice(seed);
    let moves = MOVES_PER_STATE * places.len();
    let mut trial = places.clone();
    // What each state's present place costs, where that is known. Most moves are refused, and leave it as it is.
    let mut known: Vec<Option<f64>> = vec![None; places.len()];
    for moves_left in (0..moves).rev() {
        trial.copy_from_slice(&places);
        let Some(moved) = make_move(&mut trial, &mut dice) else { continue };
        let threshold = FIRST_THRESHOLD * moves_left as f64 / moves as f64 * dice.share() * dice.share();
        let present = || cost_around(graph, &places, moved, f64::INFINITY);
        let limit =
            threshold + if moved[0] == moved[1] { *known[moved[0]].get_or_insert_with(present) } else { present() };
        if cost_around(graph, &trial, moved, limit) <= limit {
            std::mem::swap(&mut places, &mut trial);
            known.fill(None);
        }
    }
    places
}

/// How far an arrangement is from reading left to right along level lines, whatever its collisions.
pub fn disorder(graph: &Graph, places: &[Point]) -> f64 {
    let links: f64 = graph.links.iter().map(|&link| link_cost(graph, places, link)).sum();
    let is_chain = graph.depths.contains(&places.len().saturating_sub(1));
    let is_row = places.windows(2).all(|pair| pair[0].y == pair[1].y);
    links + start_cost(graph, places) + if is_chain && !is_row { FOLDED_CHAIN * places.len() as f64 } else { 0.0 }
}

/// Moves one state or swaps two, and names them; a single state is named twice.
fn make_move(places: &mut [Point], dice: &mut Dice) -> Option<[usize; 2]> {
    let state = dice.below(places.len());
    let anchor = if dice.below(2) == 0 { state } else { dice.below(places.len()) };
    let mut jump = || (dice.below(2 * JUMP + 1) as f64 - JUMP as f64) / 2.0;
    let target = places[anchor] + point(jump(), jump());
    let is_near = |place: Point| (place.x - target.x).abs() < 1.0 && (place.y - target.y).abs() < 1.0;
    match (0..places.len()).find(|&other| other != state && is_near(places[other])) {
        None => {
            places[state] = target;
            Some([state, state])
        }
        Some(other) if other == anchor || places[other] == target => {
            places.swap(state, other);
            Some([state, other])
        }
        Some(_) => None,
    }
}

/// Every cost that depends on where the moved states are. The dearer tests come last, and stop once it is past `limit`.
fn cost_around(graph: &Graph, places: &[Point], moved: [usize; 2], limit: f64) -> f64 {
    let segment = |(a, b): (usize, usize)| Segment(places[a], places[b]);
    let is_end = |state: usize, (a, b): (usize, usize)| state == a || state == b;
    let has_moved = |link| is_end(moved[0], link) || is_end(moved[1], link);
    let mut cost = start_cost(graph, places);
    for &link in &graph.links {
        if has_moved(link) {
            cost += link_cost(graph, places, link);
        }
    }
    for &link in &graph.links {
        if cost > limit {
            break;
        }
        let line = segment(link);
        if !has_moved(link) {
            cost += blocking_cost(line, places[moved[0]]);
            cost += if moved[0] == moved[1] { 0.0 } else { blocking_cost(line, places[moved[1]]) };
            continue;
        }
        for &other in &graph.links {
            // Links that share a state only touch, and two that have both moved are counted once.
            let may_cross = !is_end(link.0, other) && !is_end(link.1, other) && (other < link || !has_moved(other));
            if may_cross && line.crosses(segment(other)) {
                cost += CROSSING;
            }
        }
        for (state, &place) in places.iter().enumerate() {
            if !is_end(state, link) {
                cost += blocking_cost(line, place);
            }
        }
    }
    cost
}

fn blocking_cost(line: Segment, state: Point) -> f64 {
    // Most states are far from the whole line that the link lies on, which takes no root or division to see.
    let along = line.1 - line.0;
    let across = along.left().dot(state - line.0);
    if across * across >= BLOCKING_DISTANCE * BLOCKING_DISTANCE * along.dot(along) {
        return 0.0;
    }
    if line.distance_to(state) >= BLOCKING_DISTANCE {
        0.0
    } else if line.0.y == line.1.y {
        BLOCKED_ON_A_ROW
    } else {
        BLOCKED
    }
}

fn link_cost(graph: &Graph, places: &[Point], (a, b): (usize, usize)) -> f64 {
    let (near, far) = if graph.depths[a] <= graph.depths[b] { (a, b) } else { (b, a) };
    let along = places[far] - places[near];
    let (slope, direction) = match along {
        Point { x, .. } if x.abs() < IN_LINE => (UPRIGHT, NO_PROGRESS),
        Point { x, y } => (if y.abs() < IN_LINE { 0.0 } else { SLANTED }, if x < 0.0 { BACKWARDS } else { 0.0 }),
    };
    match graph.depths[far] - graph.depths[near] {
        0 => along.length() + slope,
        1 => along.length() + slope + direction,
        _ => RETURN_WEIGHT * (along.length() + slope + direction),
    }
}

/// Keeps the start states at the left edge, and the rest in a band beside them.
fn start_cost(graph: &Graph, places: &[Point]) -> f64 {
    let Some(&first) = graph.roots.first() else { return 0.0 };
    // In WebAssembly `f64::max` is a call, and this is the search's innermost loop.
    let edge = graph.roots.iter().map(|&root| places[root].x).fold(f64::MIN, |most, x| if x > most { x } else { most });
    let cost = |place: &Point| {
        let ahead = place.x - edge;
        let position = match ahead {
            _ if ahead < -IN_LINE => LEFT_OF_START * (1.0 - ahead),
            _ if ahead < IN_LINE => LEVEL_WITH_START,
            _ => STEP_FROM_START * ahead,
        };
        let drop = place.y - places[first].y;
        position + if drop > 0.0 { STEP_BELOW_START * drop } else { STEP_ABOVE_START * -drop }
    };
    places.iter().map(cost).sum()
}

/// Knuth's linear congruential generator, so that the moves are the same everywhere.
struct Dice(u64);

impl Dice {
    fn roll(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as u32
    }

    fn below(&mut self, limit: usize) -> usize {
        self.roll() as usize % limit
    }

    fn share(&mut self) -> f64 {
        f64::from(self.roll()) / f64::from(u32::MAX)
    }
}
