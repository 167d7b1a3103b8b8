//! What the layout needs to know of a figure's structure: which states are linked, and how far from the start.

use crate::expr::Label;
use crate::write::figure::Figure;

pub struct Graph {
    /// The pairs of different states with an arrow either way: lower index first, sorted, each once.
    pub links: Vec<(usize, usize)>,
    /// The states in breadth-first order.
    pub order: Vec<usize>,
    /// The fewest arrows that lead to each state from a start state, or from the first of an unreachable part.
    pub depths: Vec<usize>,
    /// The states that belong at the left edge: the start states, or else the first state.
    pub roots: Vec<usize>,
    /// For each state, the others that it has an arrow to.
    pub successors: Vec<Vec<usize>>,
    /// Whether it is wired from parts, as Thompson's NFAs are: a third of its arrows are ε moves, and none forks three ways.
    pub is_wired: bool,
}

impl Graph {
    pub fn new(figure: &Figure) -> Graph {
        let count = figure.states.len();
        let mut successors = vec![Vec::new(); count];
        let mut links = Vec::new();
        for arrow in figure.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
            successors[arrow.from].push(arrow.to);
            links.push((arrow.from.min(arrow.to), arrow.from.max(arrow.to)));
        }
        links.sort_unstable();
        links.dedup();
        let mut roots: Vec<usize> = (0..count).filter(|&state| figure.states[state].is_start).collect();
        if roots.is_empty() && count > 0 {
            roots.push(0);
        }
        let (order, depths) = breadth_first(&successors, &roots);
        let epsilons = figure.arrows.iter().filter(|arrow| arrow.labels == [Label::Epsilon]).count();
        let is_wired = 3 * epsilons >= figure.arrows.len() && successors.iter().all(|targets| targets.len() <= 2);
        Graph { links, order, depths, roots, successors, is_wired }
    }

    pub fn state_count(&self) -> usize {
        self.order.len()
    }
}

fn breadth_first(successors: &[Vec<usize>], roots: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let mut depths = vec![None; successors.len()];
    let mut order = roots.to_vec();
    for &root in roots {
        depths[root] = Some(0);
    }
    let mut spare_roots = 0..successors.len();
    for next in 0..successors.len() {
        if next == order.len() {
            order.extend(spare_roots.find(|&state| depths[state].is_none()));
        }
        let depth = *depths[order[next]].get_or_insert(0);
        for &successor in &successors[order[next]] {
            if depths[successor].is_none() {
                depths[successor] = Some(depth + 1);
                order.push(successor);
            }
        }
    }
    (order, depths.into_iter().flatten().collect())
}
