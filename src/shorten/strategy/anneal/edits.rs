//! Random edits to a term. Some are laws, and the others are guesses that must be tested.

use fastrand::Rng;
use smallvec::SmallVec;

use crate::expr::{Kind, List, Term, Terms};
use crate::shorten::random::{below, pick_weighted};

/// A place in a term: the way down to it, and what stands beside it.
pub struct Place {
    /// The terms above the parent, each with the part that was entered.
    path: SmallVec<[(Term, usize); 16]>,
    kind: Kind,
    /// The parent's parts, in which number `hole` stands for the focus.
    parts: List,
    hole: usize,
    pub focus: Term,
}

pub struct Editor<'a> {
    pub terms: &'a mut Terms,
    pub random: &'a mut Rng,
}

type Edit = fn(&mut Editor, Term, Term) -> Option<Term>;

/// Each edit takes the focus and the whole term. The number is how often it is tried.
const GUESSES: [(u64, Edit); 10] = [
    (3, |editor, focus, _| Some(editor.terms.star(focus))),
    (3, |editor, focus, _| editor.part(focus)),
    (5, |editor, _, whole| Some(editor.donor(whole))),
    (3, |editor, focus, whole| editor.extended(focus, whole)),
    (2, |editor, focus, _| editor.rejoined(focus)),
    (5, |editor, focus, _| editor.rotated(focus)),
    (3, |editor, focus, _| editor.star_moved(focus)),
    (1, |editor, focus, _| editor.repeated(focus)),
    (2, |_, _, _| Some(Term::EPSILON)),
    (2, |_, _, _| Some(Term::EMPTY)),
];

const LAWS: [(u64, Edit); 6] = [
    (4, |editor, focus, _| editor.multiplied(focus)),
    (4, |editor, focus, _| editor.factored(focus)),
    (4, |editor, focus, _| editor.slid(focus)),
    (2, |editor, focus, _| editor.nested(focus)),
    (2, |editor, focus, _| editor.denested(focus)),
    (1, |editor, focus, _| editor.unrolled(focus)),
];

fn weight(edits: &[(u64, Edit)]) -> u64 {
    edits.iter().map(|&(weight, _)| weight).sum()
}

impl Editor<'_> {
    fn below(&mut self, count: usize) -> usize {
        below(count, self.random)
    }

    /// A part of `root`, a run of factors, or some members of a union. Small ones are the likeliest.
    pub fn place(&mut self, root: Term) -> Place {
        let (mut path, mut at) = (SmallVec::<[(Term, usize); 16]>::new(), root);
        while !self.terms.parts(at).is_empty() {
            let (parts, ticket) = (self.terms.parts(at), self.random.u64(..self.terms.length(at)));
            let entered = pick_weighted(parts.iter().map(|&part| self.terms.length(part) + 1), ticket);
            // The ticket can fall on a bracket or a star.
            let entered = entered.unwrap_or((ticket % parts.len() as u64) as usize);
            path.push((at, entered));
            at = parts[entered];
        }
        while self.random.u8(..5) < 3
            && let Some((parent, _)) = path.pop()
        {
            at = parent;
        }
        let Some((parent, mut hole)) = path.pop() else {
            return Place { path, kind: Kind::Concat, parts: List::from_slice(&[root]), hole: 0, focus: root };
        };
        let (kind, mut parts) = (self.terms.kind(parent), List::from_slice(self.terms.parts(parent)));
        let mut run = List::from_slice(&[at]);
        while parts.len() > 2 && self.random.bool() {
            let other = if kind == Kind::Union {
                (hole + 1 + self.below(parts.len() - 1)) % parts.len()
            } else if hole + 1 == parts.len() || (hole > 0 && self.random.bool()) {
                hole - 1
            } else {
                hole + 1
            };
            run.insert(if other < hole { 0 } else { run.len() }, parts.remove(other));
            hole -= usize::from(other < hole);
        }
        let focus = if kind == Kind::Union { self.terms.union(&run) } else { self.terms.verbatim(Kind::Concat, &run) };
        Place { path, kind, parts, hole, focus }
    }

    /// The whole term with `new` in the place.
    pub fn fill(&mut self, mut place: Place, new: Term, join: fn(&mut Terms, Kind, &[Term]) -> Term) -> Term {
        place.parts[place.hole] = new;
        let filled = join(self.terms, place.kind, &place.parts);
        place.path.iter().rev().fold(filled, |filled, &(parent, entered)| {
            let mut parts = List::from_slice(self.terms.parts(parent));
            parts[entered] = filled;
            join(self.terms, self.terms.kind(parent), &parts)
        })
    }

    /// Something to put in place of `focus`, and whether it surely has the same language.
    pub fn edit(&mut self, focus: Term, whole: Term, may_guess: bool) -> Option<(Term, bool)> {
        // An edit that does not fit the focus costs little, so another is tried before a new place is sought.
        for _ in 0..4 {
            let ticket = self.random.u64(..weight(&LAWS) + if may_guess { weight(&GUESSES) } else { 0 });
            let is_law = ticket < weight(&LAWS);
            let (edits, ticket): (&[_], _) = if is_law { (&LAWS, ticket) } else { (&GUESSES, ticket - weight(&LAWS)) };
            let (_, edit) = edits[pick_weighted(edits.iter().map(|&(weight, _)| weight), ticket)?];
            if let Some(new) = edit(self, focus, whole).filter(|&new| new != focus) {
                return Some((new, is_law));
            }
        }
        None
    }

    /// A union or a concatenation as two halves, cut at random.
    fn halves(&mut self, term: Term) -> Option<(Kind, Term, Term)> {
        let (kind, mut parts) = (self.terms.kind(term), List::from_slice(self.terms.parts(term)));
        if parts.len() < 2 {
            return None;
        }
        let cut = 1 + self.below(parts.len() - 1);
        if kind == Kind::Concat {
            return Some((kind, self.terms.verbatim(kind, &parts[..cut]), self.terms.verbatim(kind, &parts[cut..])));
        }
        // Not `shuffle`, whose draws are of another width.
        for at in 1..parts.len() {
            parts.swap(at, self.below(at + 1));
        }
        Some((kind, self.terms.union(&parts[..cut]), self.terms.union(&parts[cut..])))
    }

    fn join(&mut self, kind: Kind, left: Term, right: Term) -> Term {
        self.terms.build(kind, &[left, right])
    }

    fn either(&mut self, a: Term, b: Term) -> (Term, Term) {
        if self.random.bool() { (a, b) } else { (b, a) }
    }

    fn part(&mut self, term: Term) -> Option<Term> {
        self.terms.star_body(term).or_else(|| self.halves(term).map(|(_, left, right)| self.either(left, right).0))
    }

    /// Some other part of the term, or the union of two.
    fn donor(&mut self, whole: Term) -> Term {
        let first = self.place(whole).focus;
        match self.random.u8(..8) {
            0 => self.terms.star(first),
            1 => {
                let (second, kind) =
                    (self.place(whole).focus, if self.random.bool() { Kind::Union } else { Kind::Concat });
                self.join(kind, first, second)
            }
            _ => first,
        }
    }

    fn extended(&mut self, term: Term, whole: Term) -> Option<Term> {
        let more = if self.random.u8(..8) == 0 { Term::EPSILON } else { self.donor(whole) };
        if self.random.bool() {
            return Some(self.join(Kind::Union, term, more));
        }
        let more = if self.random.u8(..4) > 0 { self.terms.star(more) } else { more };
        let (left, right) = self.either(term, more);
        Some(self.join(Kind::Concat, left, right))
    }

    /// One or more of the term, or of its body if it is a star. Engines write that with one sign.
    fn repeated(&mut self, term: Term) -> Option<Term> {
        let body = self.terms.star_body(term).unwrap_or(term);
        if self.terms.measure().is_textbook() {
            return None;
        }
        let star = self.terms.star(body);
        Some(self.join(Kind::Concat, body, star))
    }

    /// The two halves in the other order, or joined by the other operator.
    fn rejoined(&mut self, term: Term) -> Option<Term> {
        let (kind, left, right) = self.halves(term)?;
        let kind = if kind == Kind::Union || self.random.bool() { Kind::Concat } else { Kind::Union };
        Some(self.join(kind, right, left))
    }

    /// Moves a bracket: `(A+B)C` and `A+BC` turn into each other, and likewise on the other side.
    fn rotated(&mut self, term: Term) -> Option<Term> {
        let (outer, left, right) = self.halves(term)?;
        let (inner, other) = self.either(left, right);
        let (kind, a, b) = self.halves(inner).filter(|halves| halves.0 != outer)?;
        let is_on_left = if outer == Kind::Union { self.random.bool() } else { inner == left };
        Some(if is_on_left {
            let moved = self.join(outer, b, other);
            self.join(kind, a, moved)
        } else {
            let moved = self.join(outer, other, a);
            self.join(kind, moved, b)
        })
    }

    /// Moves a star between a pair and its halves.
    fn star_moved(&mut self, term: Term) -> Option<Term> {
        let body = self.terms.star_body(term);
        let (kind, left, right) = self.halves(body.unwrap_or(term))?;
        let kind = if self.random.u8(..3) > 0 {
            kind
        } else if kind == Kind::Union {
            Kind::Concat
        } else {
            Kind::Union
        };
        let [bare_left, bare_right] = [left, right].map(|half| self.terms.star_body(half).unwrap_or(half));
        if body.is_none() && (bare_left, bare_right) == (left, right) {
            return None;
        }
        if body.is_none() && self.random.u8(..3) > 0 {
            let pair = self.join(kind, bare_left, bare_right);
            return Some(self.terms.star(pair));
        }
        let stars = self.random.u8(1..4);
        let [left, right] = [(bare_left, 1), (bare_right, 2)]
            .map(|(half, bit)| if stars & bit != 0 { self.terms.star(half) } else { half });
        Some(self.join(kind, left, right))
    }

    /// A random factor of `term` that is of this kind.
    fn factor_of_kind(&mut self, term: Term, kind: Kind) -> Option<(List, usize)> {
        let factors = List::from_slice(self.terms.factors(term));
        let places: SmallVec<[usize; 16]> =
            (0..factors.len()).filter(|&at| self.terms.kind(factors[at]) == kind).collect();
        if places.is_empty() {
            return None;
        }
        Some((factors, places[self.below(places.len())]))
    }

    /// U(R+S)V = URV + USV.
    fn multiplied(&mut self, term: Term) -> Option<Term> {
        let (mut factors, at) = self.factor_of_kind(term, Kind::Union).filter(|found| found.0.len() > 1)?;
        let (_, left, right) = self.halves(factors[at])?;
        let products = [left, right].map(|half| {
            factors[at] = half;
            if self.random.u8(..4) == 0 && self.terms.kind(half) == Kind::Union {
                self.multiplied_out(&factors, at)
            } else {
                self.terms.concat(&factors)
            }
        });
        Some(self.terms.union(&products))
    }

    fn multiplied_out(&mut self, factors: &[Term], at: usize) -> Term {
        let product = self.terms.verbatim(Kind::Concat, factors);
        self.terms.multiplied_out(product, at)
    }

    /// URV + USV = U(R+S)V, for all the members or for two.
    fn factored(&mut self, term: Term) -> Option<Term> {
        let mut members = List::from_slice(self.terms.members(term));
        if members.len() < 2 {
            return None;
        }
        if self.random.bool()
            && let Some(all) = self.terms.pulled_out(&members, 2)
        {
            return Some(all);
        }
        let one = members.swap_remove(self.below(members.len()));
        let start = self.below(members.len());
        let (at, pair) = (0..members.len())
            .map(|at| (at + start) % members.len())
            .find_map(|at| Some((at, self.terms.pulled_out(&[one, members[at]], 2)?)))?;
        members[at] = pair;
        Some(self.terms.union(&members))
    }

    /// R(SR)* = (RS)*R, in either direction, where R is a common end of the star's members.
    fn slid(&mut self, term: Term) -> Option<Term> {
        let (mut factors, mut at) = self.factor_of_kind(term, Kind::Star)?;
        let rightwards = at == 0 || (at + 1 < factors.len() && self.random.bool());
        let whole_body = self.terms.parts(factors[at])[0];
        let mut members: SmallVec<[List; 4]> =
            self.terms.members(whole_body).iter().map(|&member| self.terms.factors(member).into()).collect();
        let first = at;
        while let Some(next) =
            if rightwards { Some(at + 1) } else { at.checked_sub(1) }.filter(|&next| next < factors.len())
        {
            if factors[next] != whole_body {
                let end = if rightwards { <[Term]>::first } else { <[Term]>::last };
                if !members.iter().all(|member| end(member) == Some(&factors[next])) {
                    break;
                }
                for member in &mut members {
                    if rightwards { member.rotate_left(1) } else { member.rotate_right(1) }
                }
            } else if at != first {
                break;
            }
            factors.swap(at, next);
            at = next;
            if self.random.u8(..3) == 0 {
                break;
            }
        }
        if at == first {
            return None;
        }
        let members: List = members.iter().map(|member| self.terms.concat(member)).collect();
        let body = self.terms.union(&members);
        factors[at] = self.terms.star(body);
        Some(self.terms.concat(&factors))
    }

    /// U(R+S)*V = UR*(SR*)*V = U(R*S)*R*V. The laws undo this at once, unless the new star repeats what is before it.
    fn nested(&mut self, term: Term) -> Option<Term> {
        let (mut factors, at) =
            self.factor_of_kind(term, Kind::Star).filter(|found| found.1 > 0 && !self.terms.measure().is_textbook())?;
        let (_, left, right) =
            self.halves(self.terms.parts(factors[at])[0]).filter(|halves| halves.0 == Kind::Union)?;
        let star = self.terms.star(left);
        let (a, b) = self.either(star, right);
        let inner = self.join(Kind::Concat, a, b);
        factors[at] = self.terms.star(inner);
        factors.insert(at + usize::from(a == star), star);
        Some(self.terms.concat(&factors))
    }

    /// (R*S)* = ε+(R+S)*S, and its mirror image.
    fn denested(&mut self, term: Term) -> Option<Term> {
        let (_, left, right) = self.halves(self.terms.star_body(term)?).filter(|halves| halves.0 == Kind::Concat)?;
        let on_left = self.terms.kind(left) == Kind::Star;
        let (body, rest) =
            if on_left { (self.terms.star_body(left)?, right) } else { (self.terms.star_body(right)?, left) };
        let both = self.join(Kind::Union, body, rest);
        let both = self.terms.star(both);
        let some = if on_left { self.join(Kind::Concat, both, rest) } else { self.join(Kind::Concat, rest, both) };
        Some(self.join(Kind::Union, Term::EPSILON, some))
    }

    /// UR*V = UV + URR*V, and the same with R*R.
    fn unrolled(&mut self, term: Term) -> Option<Term> {
        let (mut factors, at) = self.factor_of_kind(term, Kind::Star).filter(|found| found.0.len() > 1)?;
        let star = std::mem::replace(&mut factors[at], Term::EPSILON);
        let none = self.terms.concat(&factors);
        let (left, right) = self.either(star, self.terms.parts(star)[0]);
        factors[at] = self.join(Kind::Concat, left, right);
        let some = self.terms.concat(&factors);
        Some(self.join(Kind::Union, none, some))
    }
}
