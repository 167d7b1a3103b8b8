//! The constructors that simplify as they build, by the standard laws. No law makes a term longer.
//!
//! Each use of a law is noted, so that a derivation can name it.

use super::{Kind, List, Term, Terms};

/// A list with more parts than this is not copied into a longer one: it becomes a part of it.
const WIDE: usize = 48;
/// In a pattern, a long row must stay flat for its repeats to be found.
const WIDE_IN_PATTERNS: usize = 1000;
/// How far into a term the test for lying within a star looks.
const CONTAINMENT_DEPTH: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    ConcatUnit,
    UnionUnit,
    Zero,
    Idempotence,
    Distribution,
    StarOfStar,
    StarOfNothing,
    StarDropsEpsilon,
    StarDropsStars,
    StarTakesOptional,
    StarTakesStar,
    StarTakesMember,
    EpsilonIsThere,
    Roll,
    StarCoversNone,
    Slide,
    Denest,
    Unroll,
    Commutation,
    StarTwice,
}

impl Law {
    pub const ALL: [(Law, &str); 20] = [
        (Law::ConcatUnit, "εR = Rε = R"),
        (Law::UnionUnit, "R+∅ = R"),
        (Law::Zero, "∅R = R∅ = ∅"),
        (Law::Idempotence, "R+R = R"),
        (Law::Distribution, "RS+RT = R(S+T)"),
        (Law::StarOfStar, "(R*)* = R*"),
        (Law::StarOfNothing, "∅* = ε* = ε"),
        (Law::StarDropsEpsilon, "(ε+R)* = R*"),
        (Law::StarDropsStars, "(R*+S)* = (R*S*)* = (RR*+S)* = (R+S)*"),
        (Law::StarTakesOptional, "(ε+R)R* = R*(ε+R) = R*"),
        (Law::StarTakesStar, "R*(R+S)* = (R+S)*R* = (R+S)*"),
        (Law::StarTakesMember, "R+(R+S)* = (R+S)*"),
        (Law::EpsilonIsThere, "ε+R*S* = R*S*"),
        (Law::Roll, "ε+RR* = ε+R*R = R*"),
        (Law::StarCoversNone, "R*S+S = R*S"),
        (Law::Slide, "R(SR)* = (RS)*R"),
        (Law::Denest, "(R*S)*R* = R*(SR*)* = (R+S)*"),
        (Law::Unroll, "S+RR*S = R*S"),
        (Law::Commutation, "R+S = S+R"),
        (Law::StarTwice, "R*R* = R*"),
    ];

    /// The law in our own language.
    pub fn identity(self) -> &'static str {
        Law::ALL[self as usize].1
    }
}

/// A set of laws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laws(u32);

impl Laws {
    pub(super) fn add(&mut self, law: Law) {
        self.0 |= 1 << law as u32;
    }

    /// Each law of the set, as an identity in our own language.
    pub fn identities(self) -> impl Iterator<Item = &'static str> {
        Law::ALL.into_iter().filter(move |&(law, _)| self.0 >> law as u32 & 1 == 1).map(|(_, identity)| identity)
    }
}

impl Terms {
    /// The laws applied since the last call.
    pub fn take_laws(&mut self) -> Laws {
        std::mem::take(&mut self.applied)
    }

    /// Notes a law that the caller applied by itself.
    pub fn note_law(&mut self, law: Law) {
        self.applied.add(law);
    }

    /// Notes `law` if `used`, and passes `used` on.
    fn by(&mut self, law: Law, used: bool) -> bool {
        if used {
            self.applied.add(law);
        }
        used
    }

    /// Builds any term but a symbol.
    pub fn build(&mut self, kind: Kind, parts: &[Term]) -> Term {
        match kind {
            Kind::Empty | Kind::Union => self.union(parts),
            Kind::Epsilon | Kind::Concat | Kind::Symbol => self.concat(parts),
            Kind::Star => self.star(parts[0]),
        }
    }

    pub fn concat(&mut self, parts: &[Term]) -> Term {
        if let [only] = parts {
            return *only;
        }
        if self.by(Law::Zero, parts.contains(&Term::EMPTY)) {
            return Term::EMPTY;
        }
        let mut factors = List::new();
        for &part in parts {
            if self.by(Law::ConcatUnit, part == Term::EPSILON) {
                continue;
            }
            let count = self.factors(part).len();
            if count > if self.measure.is_textbook() { WIDE } else { WIDE_IN_PATTERNS } {
                factors.push(part);
                continue;
            }
            for i in 0..count {
                self.append_factor(&mut factors, self.factors(part)[i]);
            }
        }
        self.verbatim(Kind::Concat, &factors)
    }

    fn append_factor(&mut self, factors: &mut List, mut next: Term) {
        while self.nullable(next)
            && let Some(&last) = factors.last()
            && self.nullable(last)
            && !self.is_one_or_more(factors, next)
            && let Some(joined) = self.join_nullables(last, next)
        {
            factors.pop();
            next = joined;
        }
        factors.push(next);
    }

    /// Whether `next` or the last of `factors` is a star that follows its own body. An engine writes that pair with
    /// one `+`, which is shorter than what a law would make of it.
    fn is_one_or_more(&self, factors: &[Term], next: Term) -> bool {
        let repeats = |before: &[Term], star: Term| {
            self.star_body(star)
                .is_some_and(|body| self.kind(body) == Kind::Concat && before.ends_with(self.parts(body)))
        };
        !self.measure.is_textbook()
            && (repeats(factors, next) || factors.split_last().is_some_and(|(&last, before)| repeats(before, last)))
    }

    /// One factor that equals `left right`, both of which hold ε.
    fn join_nullables(&mut self, left: Term, right: Term) -> Option<Term> {
        if let Some((star, law)) = self.absorbing_star(left, right) {
            self.applied.add(law);
            return Some(star);
        }
        let members = self.denested(left, right)?;
        self.applied.add(Law::Denest);
        let body = self.union(&members);
        Some(self.star(body))
    }

    /// The one of two neighbours, both of which hold ε, that is a star and takes the other in.
    #[inline]
    pub(super) fn absorbing_star(&self, left: Term, right: Term) -> Option<(Term, Law)> {
        for (star, other) in [(left, right), (right, left)] {
            if self.star_body(star).is_some_and(|body| self.lies_within_star(other, body, CONTAINMENT_DEPTH)) {
                let law = match self.kind(other) {
                    _ if other == star => Law::StarTwice,
                    Kind::Star => Law::StarTakesStar,
                    _ => Law::StarTakesOptional,
                };
                return Some((star, law));
            }
        }
        None
    }

    /// R and S, if `left right` is `(R*S)*R*` or `R*(SR*)*`.
    #[inline]
    pub(super) fn denested(&mut self, left: Term, right: Term) -> Option<[Term; 2]> {
        let (left_body, right_body) = (self.star_body(left)?, self.star_body(right)?);
        let (rest, inner) = match (self.factors(left_body), self.factors(right_body)) {
            ([first, rest @ ..], _) if *first == right => (List::from_slice(rest), right_body),
            (_, [rest @ .., last]) if *last == left => (List::from_slice(rest), left_body),
            _ => return None,
        };
        Some([inner, self.verbatim(Kind::Concat, &rest)])
    }

    /// Whether the shape of `term` shows that it lies within `body*`.
    fn lies_within_star(&self, term: Term, body: Term, depth: u32) -> bool {
        let (parts, members) = (self.parts(term), self.members(body));
        term == Term::EPSILON
            || term == body
            || (members.len() <= WIDE && members.contains(&term))
            || (depth > 0
                && (1..=WIDE).contains(&parts.len())
                && parts.iter().all(|&part| self.lies_within_star(part, body, depth - 1)))
    }

    pub fn union(&mut self, parts: &[Term]) -> Term {
        if let [only] = parts {
            return *only;
        }
        let mut members = self.gather_members(parts);
        if members.first() == Some(&Term::EPSILON) {
            self.absorb_epsilon(&mut members);
        }
        if members.len() <= WIDE {
            self.drop_covered(&mut members);
        }
        self.verbatim(Kind::Union, &members)
    }

    /// The members of all of `parts`, in order and once each.
    fn gather_members(&mut self, parts: &[Term]) -> List {
        let mut members = List::new();
        for &part in parts {
            self.by(Law::UnionUnit, part == Term::EMPTY);
            match self.members(part) {
                own if own.len() <= WIDE => members.extend_from_slice(own),
                _ => members.push(part),
            }
        }
        members.sort_unstable_by_key(|&member| self.rank(member));
        let count = members.len();
        members.dedup();
        self.by(Law::Idempotence, members.len() < count);
        members
    }

    fn absorb_epsilon(&mut self, members: &mut List) {
        if let Some((i, star)) = (1..members.len()).find_map(|i| Some((i, self.rolled(members[i])?))) {
            self.applied.add(Law::Roll);
            members[i] = star;
            members.remove(0);
            members.sort_unstable_by_key(|&member| self.rank(member));
            members.dedup();
        } else if self.by(Law::EpsilonIsThere, members[1..].iter().any(|&member| self.nullable(member))) {
            members.remove(0);
        }
    }

    /// The position of the star, if `term` is `RR*`, `R*R`, or `U(VU)*V`.
    #[inline]
    pub(super) fn rolling_star(&self, term: Term) -> Option<usize> {
        let factors = self.factors(term);
        if factors.len() > WIDE {
            return None;
        }
        (0..factors.len()).find(|&i| {
            let (before, after) = (&factors[..i], &factors[i + 1..]);
            self.star_body(factors[i]).is_some_and(|body| {
                let body = self.factors(body);
                body.len() + 1 == factors.len() && body.starts_with(after) && body.ends_with(before)
            })
        })
    }

    /// `R*`, if `term` is `RR*`, `R*R`, or `U(VU)*V` with R = UV.
    fn rolled(&mut self, term: Term) -> Option<Term> {
        let (at, factors) = (self.rolling_star(term)?, self.factors(term));
        if at == 0 || at + 1 == factors.len() {
            return Some(factors[at]);
        }
        let body: List = factors[..at].iter().chain(&factors[at + 1..]).copied().collect();
        self.applied.add(Law::Slide);
        let body = self.concat(&body);
        Some(self.star(body))
    }

    /// Drops each member that a longer one visibly contains.
    fn drop_covered(&mut self, members: &mut List) {
        let mut i = members.len();
        while i > 0 {
            i -= 1;
            let wide = members[i];
            if !self.factors(wide).iter().take(WIDE).any(|&factor| self.nullable(factor)) {
                continue;
            }
            while let Some((j, law)) = members.iter().enumerate().find_map(|(j, &m)| Some((j, self.covers(wide, m)?))) {
                self.applied.add(law);
                members.remove(j);
                i -= usize::from(j < i);
            }
        }
    }

    /// The law by which `wide` contains a different term `narrow`, if one does.
    pub(super) fn covers(&self, wide: Term, narrow: Term) -> Option<Law> {
        if wide == narrow {
            return None;
        }
        if let Some(body) = self.star_body(wide) {
            return self.lies_within_star(narrow, body, CONTAINMENT_DEPTH).then_some(Law::StarTakesMember);
        }
        let (factors, mut wanted) = (self.factors(wide), self.factors(narrow));
        if factors.len() <= wanted.len() || factors.len() > WIDE {
            return None;
        }
        for &factor in factors {
            match wanted {
                [first, rest @ ..] if *first == factor => wanted = rest,
                _ if self.nullable(factor) => {}
                _ => return None,
            }
        }
        wanted.is_empty().then_some(Law::StarCoversNone)
    }

    pub fn star(&mut self, body: Term) -> Term {
        if self.by(Law::StarOfNothing, body == Term::EMPTY || body == Term::EPSILON) {
            return Term::EPSILON;
        }
        if self.by(Law::StarOfStar, self.kind(body) == Kind::Star) {
            return body;
        }
        let mut pending = List::from_slice(self.members(body));
        let mut members = List::new();
        let mut changed = false;
        while let Some(member) = pending.pop() {
            if self.by(Law::StarDropsEpsilon, member == Term::EPSILON) {
                changed = true;
            } else if let Some(opened) = if self.nullable(member) { Some(member) } else { self.rolled(member) } {
                // Under a star, a member that holds ε is as good as its parts. The cap keeps shared parts from
                // being opened an exponential number of times.
                if members.len() + pending.len() + self.parts(opened).len() > 4 * WIDE {
                    members.push(member);
                    continue;
                }
                self.applied.add(Law::StarDropsStars);
                changed = true;
                pending.extend_from_slice(self.parts(opened));
            } else {
                members.push(member);
            }
        }
        let body = if changed { self.union(&members) } else { body };
        if self.kind(body) == Kind::Star { body } else { self.verbatim(Kind::Star, &[body]) }
    }
}

#[cfg(test)]
mod tests {
    use super::Law;
    use crate::Language;

    #[test]
    fn the_checker_proves_each_law_and_the_manual_lists_it() {
        let manual = include_str!("../../docs/derivations.md");
        for (law, identity) in Law::ALL {
            assert_eq!(law.identity(), identity);
            let sides: Vec<Language> = identity.split(" = ").map(|side| Language::parse(side).unwrap()).collect();
            for pair in sides.windows(2) {
                assert_eq!(pair[0].compare(&pair[1]).unwrap(), None, "{identity}");
            }
            assert!(manual.contains(&format!("check {identity}\n")), "the manual lacks {identity}");
        }
    }
}
