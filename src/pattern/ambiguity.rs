//! How a backtracking engine's time grows on a failing match: as the ambiguity of the position automaton does (Weber
//! and Seidl, 1991).
//!
//! It is exponential if one word goes round a loop in two ways. Otherwise its degree is 1, plus the longest chain of
//! links. A link leads from one loop to a later one, where one word goes round the first, across, and round the second.

use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use super::positions::Positions;
use super::tree::{Pattern, Shape};
use crate::budget::{Budget, Stop};
use crate::digraph::Digraph;

/// So many copies of an ambiguous part hang an engine as a loop would, though their ways have a bound.
const COPIES_LIKE_A_LOOP: u32 = 16;

/// How the time that an engine takes to refuse a text can grow with the length of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Backtracking {
    /// In proportion to it.
    Linear,
    /// With its square.
    Quadratic,
    /// With its cube, or a higher power.
    Polynomial,
    /// A few dozen characters can hang the engine.
    Exponential,
}

impl Backtracking {
    /// Its name in messages and in JSON, such as `linear`.
    pub fn name(self) -> &'static str {
        match self {
            Backtracking::Linear => "linear",
            Backtracking::Quadratic => "quadratic",
            Backtracking::Polynomial => "polynomial",
            Backtracking::Exponential => "exponential",
        }
    }

    /// Whether it is at worst quadratic.
    pub fn is_safe(self) -> bool {
        self <= Backtracking::Quadratic
    }
}

impl Pattern {
    /// The census of its language, where that is known, settles most patterns at once.
    pub fn backtracking(&self, language: Option<Census>, budget: &mut Budget) -> Result<Backtracking, Stop> {
        if language.is_some_and(|language| self.is_unambiguous(language)) {
            return Ok(Backtracking::Linear);
        }
        for part in self.parts() {
            if let &Shape::Repeat { body, least, most } = self.shape(part)
                && most.unwrap_or(least) >= COPIES_LIKE_A_LOOP
                && ((least >= COPIES_LIKE_A_LOOP && self.is_nullable(body))
                    || growth(&Positions::of(self, body, true, budget)?, budget)? == Backtracking::Exponential)
            {
                return Ok(Backtracking::Exponential);
            }
        }
        if self.is_finite() {
            return Ok(Backtracking::Linear);
        }
        growth(&Positions::of(self, self.root, false, budget)?, budget)
    }
}

fn growth(positions: &Positions, budget: &mut Budget) -> Result<Backtracking, Stop> {
    let loops = positions.follow.components();
    if positions.doubled.iter().any(|&(from, to)| loops[from] == loops[to]) {
        return Ok(Backtracking::Exponential);
    }
    let pairs = Pairs::new(positions, &loops, budget)?;
    let mut meets_itself = vec![false; pairs.list.len()];
    for (&[p, q], &component) in pairs.list.iter().zip(&pairs.components) {
        meets_itself[component as usize] |= p == q;
    }
    let (mut links, mut is_tried) = (Vec::new(), vec![false; pairs.list.len()]);
    for (&[p, q], &component) in pairs.list.iter().zip(&pairs.components) {
        if p != q && meets_itself[component as usize] {
            return Ok(Backtracking::Exponential);
        }
        // All the pairs of one component are linked, or none is.
        let link = (loops[p as usize], loops[q as usize]);
        let is_new = !std::mem::replace(&mut is_tried[component as usize], true);
        if is_new && link.0 != link.1 && !links.contains(&link) && pairs.is_link(positions, [p, q], budget)? {
            links.push(link);
        }
    }
    if links.is_empty() {
        return Ok(Backtracking::Linear);
    }
    let ends = (0..loops.len()).filter(|&position| links.iter().any(|&(_, to)| to == loops[position]));
    budget.spend(loops.len().saturating_mul(links.len()) / 4)?;
    let is_after_link = positions.follow.reachable(ends);
    let starts_link = |position: usize| links.iter().any(|&(from, _)| from == loops[position]);
    let has_chain = (0..loops.len()).any(|position| is_after_link[position] && starts_link(position));
    Ok(if has_chain { Backtracking::Polynomial } else { Backtracking::Quadratic })
}

/// The pairs of positions that one word leads to from a position in a loop, with the first staying in that loop.
struct Pairs {
    list: Vec<[u32; 2]>,
    numbers: FxHashMap<[u32; 2], usize>,
    /// The strongly connected component of each.
    components: Vec<u32>,
}

impl Pairs {
    fn new(positions: &Positions, loops: &[u32], budget: &mut Budget) -> Result<Pairs, Stop> {
        let follow = |position: u32| positions.follow.row(position as usize);
        let stays = |from: u32, to: u32| loops[from as usize] == loops[to as usize];
        let in_loops = (0..loops.len() as u32).filter(|&p| follow(p).iter().any(|&next| stays(p, next)));
        let mut list: Vec<[u32; 2]> = in_loops.map(|p| [p, p]).collect();
        let mut numbers: FxHashMap<[u32; 2], usize> = list.iter().copied().zip(0..).collect();
        let (mut graph, mut row) = (Digraph::default(), Vec::new());
        while let Some(&[p, q]) = list.get(graph.count()) {
            budget.spend(2 + follow(p).len().saturating_mul(follow(q).len()) / 2)?;
            for &next in follow(p).iter().filter(|&&next| stays(p, next)) {
                for &other in follow(q).iter().filter(|&&other| positions.share_a_symbol(&[next, other])) {
                    let number = *numbers.entry([next, other]).or_insert(list.len());
                    if number == list.len() {
                        list.push([next, other]);
                    }
                    row.push(number as u32);
                }
            }
            graph.push(row.drain(..));
        }
        Ok(Pairs { list, numbers, components: graph.components() })
    }

    /// Whether one word leads from p to p, from p to q, and from q to q.
    fn is_link(&self, positions: &Positions, [p, q]: [u32; 2], budget: &mut Budget) -> Result<bool, Stop> {
        let follow = |position: u32| positions.follow.row(position as usize);
        let component = |pair: [u32; 2]| self.numbers.get(&pair).map(|&number| self.components[number]);
        let own = component([p, q]);
        let (mut seen, mut pending) = (FxHashSet::default(), vec![[p, p, q]]);
        while let Some([first, middle, last]) = pending.pop() {
            budget.spend(follow(first).len().saturating_mul(follow(last).len()).saturating_add(2))?;
            for &x in follow(first) {
                for &z in follow(last).iter().filter(|&&z| component([x, z]) == own) {
                    budget.spend(follow(middle).len())?;
                    for &y in follow(middle).iter().filter(|&&y| positions.share_a_symbol(&[x, y, z])) {
                        if [x, y, z] == [p, q, q] {
                            return Ok(true);
                        }
                        if seen.insert([x, y, z]) {
                            pending.push([x, y, z]);
                        }
                    }
                }
            }
        }
        Ok(false)
    }
}

impl Positions<'_> {
    fn share_a_symbol(&self, positions: &[u32]) -> bool {
        let class = |&position: &u32| self.classes[position as usize];
        let is_in_all = |symbol| positions[1..].iter().all(|other| class(other).binary_search(symbol).is_ok());
        class(&positions[0]).iter().any(is_in_all)
    }
}
