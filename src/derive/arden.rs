//! Arden's method as it is taught: substitute, regroup, and apply the lemma, one unknown at a time.
//!
//! Each equation is kept as a coefficient for each unknown and a constant. A left-linear system is the same with
//! every product written in the other order.

use super::derivation::phrase;
use super::order::full_order;
use super::{Derivation, Phrase, Piece};
use crate::budget::{Budget, Stop};
use crate::digraph::Digraph;
use crate::expr::{Kind, Law, List, Term, Terms};
use crate::solve::{Direction, Gnfa, Vertex};

/// The lemma's two letters, its equation, its least solution and its general one: in the usual letters and in spare
/// ones, each for the right and for the left.
const LEMMAS: [[[&str; 5]; 2]; 2] = [
    [["A", "B", "X = AX+B", "A*B", "A*(B+C)"], ["A", "B", "X = XA+B", "BA*", "(B+C)A*"]],
    [["P", "Q", "X = PX+Q", "P*Q", "P*(Q+C)"], ["P", "Q", "X = XP+Q", "QP*", "(Q+C)P*"]],
];

/// A term of an equation.
#[derive(Clone, Copy)]
struct Summand {
    coefficient: Term,
    /// What the coefficient multiplies, unless it is the constant.
    unknown: Option<usize>,
}

/// A right side, multiplied out.
#[derive(Default)]
struct Expansion {
    row: Vec<Summand>,
    /// The coefficients that stand on the far side of their unknown, as B does in `X = AX + XB + C`.
    far: List,
}

/// A system of equations, and the groups that it is solved in.
#[derive(Clone, Debug)]
pub struct System {
    /// The term that prints as each unknown's name.
    pub names: Vec<Term>,
    /// Each right side as it was given, which may use the names.
    pub given: Vec<Term>,
    /// The unknowns whose solutions are wanted.
    pub asked: Vec<usize>,
    /// The unknowns, in groups that depend on each other. No group depends on a later one.
    pub groups: Vec<(Direction, Vec<usize>)>,
    /// Whether the system is one group as far as the order of work goes: all of it is linear on one side.
    pub uniform: Option<Direction>,
    /// Whether an unknown is called A or B, so that the lemma needs other letters.
    pub uses_a_or_b: bool,
}

/// The unknowns in `first` are eliminated first. The derivation goes on from `out`, which states the problem.
pub fn by_arden(
    terms: &mut Terms,
    system: &System,
    first: &[usize],
    out: Derivation,
    budget: &mut Budget,
) -> Result<Derivation, Stop> {
    let numbers = system.names.iter().copied().zip(0..).collect();
    let count = system.names.len();
    let (shown, rows) = (system.given.iter().map(|&given| terms.flattened(given)).collect(), vec![Vec::new(); count]);
    let mut work = Work {
        terms,
        system,
        numbers,
        direction: Direction::Right,
        shown,
        rows,
        solved: vec![false; count],
        current: None,
        stated: [false; 2],
        out,
        budget,
    };
    for (&name, &given) in system.names.iter().zip(&system.given) {
        work.out.line(work.terms, Some(name.into()), given, Vec::new(), work.budget)?;
    }
    // A left-linear system is usually worked from its start, so that each solution can be put into the next.
    match system.uniform.filter(|&direction| direction == Direction::Right || !first.is_empty()) {
        Some(direction) => work.solve_group(direction, &(0..count).collect::<Vec<_>>(), first, &system.asked)?,
        None => {
            let mut is_wanted = work.used_outside();
            system.asked.iter().for_each(|&asked| is_wanted[asked] = true);
            for (direction, members) in &system.groups {
                let wanted: Vec<usize> = members.iter().copied().filter(|&member| is_wanted[member]).collect();
                work.solve_group(*direction, members, first, &wanted)?;
            }
        }
    }
    work.conclude()
}

/// The reason for a line: its `step` if it has one, and then the laws that were used.
fn reason(step: Option<&str>, laws: Phrase) -> Phrase {
    let Some(step) = step else { return laws };
    [phrase![step, if laws.is_empty() { "" } else { "; " }], laws].concat()
}

struct Work<'a> {
    terms: &'a mut Terms,
    system: &'a System,
    numbers: rustc_hash::FxHashMap<Term, usize>,
    direction: Direction,
    /// Each unknown's latest right side, as it was printed and as it is multiplied out.
    shown: Vec<Term>,
    rows: Vec<Vec<Summand>>,
    solved: Vec<bool>,
    /// The unknown of the last line, whose name the next line need not repeat.
    current: Option<usize>,
    /// For each direction, whether the lemma has been stated.
    stated: [bool; 2],
    out: Derivation,
    budget: &'a mut Budget,
}

impl Work<'_> {
    fn name(&self, unknown: usize) -> Term {
        self.system.names[unknown]
    }

    fn mentioned(&self, term: Term) -> Vec<usize> {
        self.terms.subterms(term).iter().filter_map(|part| self.numbers.get(part).copied()).collect()
    }

    /// For each unknown, whether an equation outside its group has it.
    fn used_outside(&self) -> Vec<bool> {
        let (mut group_of, mut is_used) = (vec![None; self.shown.len()], vec![false; self.shown.len()]);
        for (group, (_, members)) in self.system.groups.iter().enumerate() {
            members.iter().for_each(|&member| group_of[member] = Some(group));
        }
        for (user, &right) in self.system.given.iter().enumerate() {
            for unknown in self.mentioned(right) {
                is_used[unknown] |= group_of[unknown] != group_of[user];
            }
        }
        is_used
    }

    fn heading(&mut self, phrase: Phrase) {
        self.current = None;
        self.out.note(phrase);
    }

    /// Prints a new right side for `unknown`, unless it reads the same as the last.
    fn write(&mut self, unknown: usize, right: Term, reason: Phrase) -> Result<(), Stop> {
        let right = self.terms.flattened(right);
        if std::mem::replace(&mut self.shown[unknown], right) == right {
            return Ok(());
        }
        let left = (self.current.replace(unknown) != Some(unknown)).then(|| self.name(unknown).into());
        self.out.line(self.terms, left, right, reason, self.budget)
    }

    /// A coefficient and what it multiplies, in the order in which they are written.
    fn ordered(&self, coefficient: Term, rest: Term) -> [Term; 2] {
        if self.direction == Direction::Right { [coefficient, rest] } else { [rest, coefficient] }
    }

    fn times(&mut self, coefficient: Term, rest: Term, join: fn(&mut Terms, Kind, &[Term]) -> Term) -> Term {
        let parts: List = self.ordered(coefficient, rest).into_iter().filter(|&part| part != Term::EPSILON).collect();
        join(self.terms, Kind::Concat, &parts)
    }

    fn sum(&mut self, row: &[Summand]) -> Term {
        let mut summands = List::new();
        for summand in row {
            let name = summand.unknown.map_or(Term::EPSILON, |unknown| self.name(unknown));
            summands.push(self.times(summand.coefficient, name, Terms::verbatim));
        }
        self.terms.verbatim(Kind::Union, &summands)
    }

    /// A right side as its terms, in order.
    fn multiply_out(&mut self, root: Term) -> Result<Expansion, Stop> {
        let mut open = rustc_hash::FxHashSet::default();
        for term in self.terms.subterms(root) {
            if self.numbers.contains_key(&term) || self.terms.parts(term).iter().any(|part| open.contains(part)) {
                open.insert(term);
            }
        }
        let mut expansion = Expansion::default();
        let mut pending = vec![(Term::EPSILON, root, Term::EPSILON)];
        while let Some((before, term, after)) = pending.pop() {
            self.budget.spend(16)?;
            let parts = List::from_slice(self.terms.parts(term));
            if let Some(&unknown) = self.numbers.get(&term) {
                let [near, far] = self.ordered(before, after);
                if far == Term::EPSILON {
                    expansion.row.push(Summand { coefficient: near, unknown: Some(unknown) });
                } else {
                    expansion.far.push(far);
                }
            } else if self.terms.kind(term) == Kind::Union
                && (open.contains(&term) || (before, after) == (Term::EPSILON, Term::EPSILON))
            {
                pending.extend(parts.iter().rev().map(|&part| (before, part, after)));
            } else if let Some(at) = parts.iter().position(|part| open.contains(part)) {
                let before = self.simplified(&[&[before], &parts[..at]].concat());
                pending.push((before, parts[at], self.simplified(&[&parts[at + 1..], &[after]].concat())));
            } else {
                expansion.row.push(Summand { coefficient: self.simplified(&[before, term, after]), unknown: None });
            }
        }
        Ok(expansion)
    }

    fn simplified(&mut self, factors: &[Term]) -> Term {
        let factors = factors.iter().filter(|&&factor| factor != Term::EPSILON);
        let factors: List = factors.map(|&factor| self.terms.rewrite(factor, |_| None, Terms::build)).collect();
        self.terms.concat(&factors)
    }

    /// Joins the terms of each unknown, the equation's own first and the constant last, and prints the result.
    fn regroup(&mut self, unknown: usize, row: Vec<Summand>) -> Result<(), Stop> {
        let mut grouped: Vec<Summand> = Vec::new();
        for &Summand { coefficient, unknown: other } in &row {
            match grouped.iter_mut().find(|summand| summand.unknown == other) {
                _ if coefficient == Term::EMPTY => self.terms.note_law(Law::UnionUnit),
                Some(summand) => summand.coefficient = self.terms.union(&[summand.coefficient, coefficient]),
                None => grouped.push(Summand { coefficient, unknown: other }),
            }
        }
        let laws = Piece::laws(self.terms.take_laws());
        let named = |row: &[Summand]| row.iter().filter(|summand| summand.unknown.is_some()).count();
        let collected = named(&grouped) < named(&row);
        if collected || !laws.is_empty() {
            grouped.sort_by_key(|summand| (summand.unknown != Some(unknown), summand.unknown.is_none()));
            let right = self.sum(&grouped);
            self.write(unknown, right, reason(collected.then_some("regroup"), laws))?;
        }
        self.rows[unknown] = grouped;
        Ok(())
    }

    /// Prints the shown right side of `unknown` multiplied out, and then regrouped.
    fn normalize(&mut self, unknown: usize) -> Result<(), Stop> {
        self.terms.take_laws();
        let Expansion { mut row, far } = self.multiply_out(self.shown[unknown])?;
        if !far.is_empty() {
            return self.both_sides(unknown, row, &far);
        }
        if row.iter().any(|summand| summand.coefficient == Term::EMPTY) && row.len() > 1 {
            self.terms.note_law(Law::UnionUnit);
        }
        row.retain(|summand| summand.coefficient != Term::EMPTY);
        let right = self.sum(&row);
        let right = self.terms.flattened(right);
        let spread = self.terms.members(right).len() > self.terms.members(self.shown[unknown]).len();
        let laws = Piece::laws(self.terms.take_laws());
        if spread || !laws.is_empty() {
            self.write(unknown, right, reason(spread.then_some("multiply out"), laws))?;
        }
        self.regroup(unknown, row)
    }

    /// Solves `X = AX + XB + C`, which only an unknown that is alone in its group can be.
    fn both_sides(&mut self, unknown: usize, row: Vec<Summand>, far: &[Term]) -> Result<(), Stop> {
        let pick = |own: bool| {
            row.iter()
                .filter(|summand| summand.unknown.is_some() == own)
                .map(|summand| summand.coefficient)
                .collect::<List>()
        };
        let [a, b, c] = [&pick(true)[..], far, &pick(false)[..]].map(|parts| self.terms.union(parts));
        let parts = [self.terms.star(a), c, self.terms.star(b)];
        let solution = self.terms.concat(&parts);
        let lemma = Piece::Formula("X = AX+XB+C");
        let reason = phrase![
            "Arden's lemma on both sides: the least solution of ",
            lemma,
            " is ",
            Piece::Formula("A*CB*"),
            ", with A = ",
            a,
            ", B = ",
            b,
            ", C = ",
            c
        ];
        self.rows[unknown] = vec![Summand { coefficient: solution, unknown: None }];
        self.write(unknown, solution, reason)
    }

    fn apply_lemma(&mut self, unknown: usize) -> Result<(), Stop> {
        let Some(at) = self.rows[unknown].iter().position(|summand| summand.unknown == Some(unknown)) else {
            return Ok(());
        };
        let a = self.rows[unknown].remove(at).coefficient;
        let b = self.sum(&self.rows[unknown].clone());
        let star = self.terms.verbatim(Kind::Star, &[a]);
        let solution = self.times(star, b, Terms::verbatim);
        let [coefficient, rest, lemma, least, general] = LEMMAS[usize::from(self.system.uses_a_or_b)]
            [usize::from(self.direction == Direction::Left)]
        .map(Piece::Formula);
        let named = phrase![", with ", coefficient.clone(), " = ", a, " and ", rest, " = ", b];
        let opening = if std::mem::replace(&mut self.stated[self.direction as usize], true) {
            phrase!["Arden's lemma"]
        } else {
            phrase!["Arden's lemma (", lemma, " gives ", least.clone(), ")"]
        };
        self.write(unknown, solution, [opening, named].concat())?;
        if self.terms.nullable(a) {
            self.heading(phrase![
                coefficient,
                " holds ",
                Term::EPSILON,
                ", so ",
                least,
                " is only the least solution: ",
                general,
                " is one for any language C."
            ]);
        }
        self.normalize(unknown)
    }

    /// Puts the shown right sides of `others` into that of `unknown`.
    fn substitute(&mut self, unknown: usize, others: &[usize]) -> Result<(), Stop> {
        if others.is_empty() {
            return Ok(());
        }
        let values: Vec<(Term, Term)> = others.iter().map(|&other| (self.name(other), self.shown[other])).collect();
        let value = |term| values.iter().find(|pair| pair.0 == term).map(|pair| pair.1);
        let right = self.terms.rewrite(self.shown[unknown], value, Terms::verbatim);
        let names = Piece::listed(others.iter().map(|&other| self.name(other).into()));
        self.write(unknown, right, [phrase!["substitute "], names].concat())
    }

    fn substitute_solved(&mut self, unknown: usize) -> Result<(), Stop> {
        let solved: Vec<usize> =
            self.mentioned(self.shown[unknown]).into_iter().filter(|&other| self.solved[other]).collect();
        self.substitute(unknown, &solved)?;
        self.normalize(unknown)
    }

    /// Runs `step` under a heading, which is dropped again if it has nothing to show.
    fn section(&mut self, heading: Phrase, step: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        self.heading(heading);
        let count = self.out.blocks.len();
        step(self)?;
        if self.out.blocks.len() == count {
            self.out.blocks.pop();
        }
        Ok(())
    }

    fn solve_group(
        &mut self,
        direction: Direction,
        members: &[usize],
        first: &[usize],
        wanted: &[usize],
    ) -> Result<(), Stop> {
        self.direction = direction;
        for &member in members {
            self.section(phrase!["Work out the equation for ", self.name(member), "."], |work| {
                work.substitute_solved(member)
            })?;
        }
        let mut order = self.order(members, first, wanted)?;
        let arcs = members
            .iter()
            .flat_map(|&own| self.rows[own].iter().filter_map(move |summand| Some((own, summand.unknown?))));
        let matters = Digraph::of(self.rows.len(), arcs).reachable(wanted.iter().copied());
        order.retain(|&unknown| matters[unknown]);
        for (at, &unknown) in order.iter().enumerate() {
            let verb = if at + 1 == order.len() { "Solve for " } else { "Eliminate " };
            self.section(phrase![verb, self.name(unknown), "."], |work| {
                work.apply_lemma(unknown)?;
                work.budget.spend(order.len())?;
                for &other in &order[at + 1..] {
                    if work.rows[other].iter().any(|summand| summand.unknown == Some(unknown)) {
                        work.substitute(other, &[unknown])?;
                        work.normalize(other)?;
                    }
                }
                Ok(())
            })?;
        }
        self.substitute_back(&order, wanted)
    }

    /// Finishes the wanted unknowns, and those that they still mention, from the last eliminated to the first.
    fn substitute_back(&mut self, order: &[usize], wanted: &[usize]) -> Result<(), Stop> {
        let mut needed: rustc_hash::FxHashSet<usize> = wanted.iter().copied().collect();
        for unknown in order {
            if needed.contains(unknown) {
                needed.extend(self.mentioned(self.shown[*unknown]));
            }
        }
        for &unknown in order.iter().rev().filter(|unknown| needed.contains(unknown)) {
            self.section(phrase!["Substitute back into ", self.name(unknown), "."], |work| {
                work.substitute_solved(unknown)
            })?;
            self.solved[unknown] = true;
        }
        Ok(())
    }

    fn order(&mut self, members: &[usize], first: &[usize], wanted: &[usize]) -> Result<Vec<usize>, Stop> {
        let place = |unknown: usize| members.binary_search(&unknown).ok();
        let vertex = |unknown: Option<usize>| unknown.and_then(place).map_or(Vertex::SINK, Vertex::inner);
        let mut edges: Vec<_> =
            wanted.iter().map(|&unknown| (Vertex::SOURCE, Term::EPSILON, vertex(Some(unknown)))).collect();
        for &own in members {
            for summand in &self.rows[own] {
                edges.push((vertex(Some(own)), summand.coefficient, vertex(summand.unknown)));
            }
        }
        if self.direction == Direction::Left {
            edges.iter_mut().for_each(|edge| *edge = Gnfa::turned(*edge));
        }
        let places = |unknowns: &[usize]| unknowns.iter().copied().filter_map(place).collect::<Vec<_>>();
        let order = full_order(self.terms, members.len(), &edges, &places(first), &places(wanted), self.budget)?;
        Ok(order.into_iter().map(|at| members[at]).collect())
    }

    fn conclude(mut self) -> Result<Derivation, Stop> {
        let [names, values] = [&self.system.names, &self.shown]
            .map(|all| self.system.asked.iter().map(|&unknown| all[unknown]).collect::<List>());
        let (names, mut answer) = (self.terms.verbatim(Kind::Union, &names), self.terms.verbatim(Kind::Union, &values));
        if values.len() > 1 {
            self.heading(phrase!["The language is the union of these."]);
            answer = self.out.conclude(self.terms, names.into(), &values, self.budget)?;
        } else if self.out.last_right() != Some(answer) {
            self.heading(phrase!["The answer."]);
            self.out.line(self.terms, Some(names.into()), answer, Vec::new(), self.budget)?;
        }
        self.out.arrive(names.into(), answer);
        Ok(self.out)
    }
}
