//! Tests exactly whether a term is the target's language, in well under a microsecond for most wrong ones.
//!
//! The term's position automaton runs, as bit sets, beside the minimal DFA. A pair of a state and a set needs no visit
//! if a subset has been seen with that state, so that it accepts enough, and each of its positions has, so that it does
//! not accept too much.

use crate::expr::{Kind, Term, Terms};
use crate::shorten::bits::Bits;
use crate::shorten::target::{DEAD, Target};

/// The most positions that a term may have. Only terms of at most this length are tested, which bounds the recursion.
pub const MOST_POSITIONS: usize = 64 * 8 - 1;
/// A test that visits more pairs than this is given up, and counts as failed.
const MOST_PAIRS: usize = 2048;

/// Its sets are of positions, of which number 0 stands for the end of the word.
#[derive(Default)]
struct Machine<const WORDS: usize> {
    /// What may be read after each position, and the positions of each letter.
    follow: Vec<Bits<WORDS>>,
    by_letter: Vec<Bits<WORDS>>,
    pairs: Vec<Pair<WORDS>>,
    /// For each state.
    seen: Vec<Seen<WORDS>>,
}

/// Where one word leads in the DFA and in the term.
#[derive(Clone, Copy)]
struct Pair<const WORDS: usize> {
    state: u16,
    set: Bits<WORDS>,
    /// The pair before it that has the same state.
    previous: u32,
}

/// A state's latest pair, and the positions of all its pairs.
#[derive(Clone, Copy)]
struct Seen<const WORDS: usize> {
    latest: u32,
    all: Bits<WORDS>,
}

const NO_PAIR: u32 = u32::MAX;

impl<const WORDS: usize> Machine<WORDS> {
    /// Adds the positions of `term`, after which comes `next`. Gives its first and last, or `None` if there is no room.
    fn wire(&mut self, terms: &Terms, term: Term, next: Bits<WORDS>) -> Option<[Bits<WORDS>; 2]> {
        let (mut first, mut last) = (Bits::NONE, Bits::NONE);
        match terms.kind(term) {
            Kind::Concat => {
                let (mut next, mut at_end) = (next, true);
                for &part in terms.parts(term).iter().rev() {
                    let [own_first, own_last] = self.wire(terms, part, next)?;
                    last = if at_end { last.or(own_last) } else { last };
                    (first, next) = if terms.nullable(part) {
                        (first.or(own_first), next.or(own_first))
                    } else {
                        (own_first, own_first)
                    };
                    at_end &= terms.nullable(part);
                }
            }
            Kind::Star => {
                [first, last] = self.wire(terms, terms.parts(term)[0], next)?;
                last.for_each(|position| self.follow[position] = self.follow[position].or(first));
            }
            // The symbols of a union share one position.
            _ => {
                let mut shared = None;
                for &member in terms.members(term).iter().filter(|&&member| member != Term::EPSILON) {
                    let [own_first, own_last] = match terms.symbol(member) {
                        None => self.wire(terms, member, next)?,
                        Some(letter) => {
                            let position = *shared.get_or_insert_with(|| {
                                self.follow.push(next);
                                Bits::only(self.follow.len() - 1)
                            });
                            self.by_letter[letter.index()] = self.by_letter[letter.index()].or(position);
                            [position; 2]
                        }
                    };
                    (first, last) = (first.or(own_first), last.or(own_last));
                }
            }
        }
        (self.follow.len() <= 64 * WORDS).then_some([first, last])
    }

    /// `None` if the term has too many positions.
    fn equals(&mut self, target: &Target, terms: &Terms, term: Term) -> Option<bool> {
        let unseen = Seen { latest: NO_PAIR, all: Bits::NONE };
        for pair in self.pairs.drain(..) {
            self.seen[usize::from(pair.state)] = unseen;
        }
        self.seen.resize(target.states(), unseen);
        self.follow.clear();
        self.follow.push(Bits::NONE);
        self.by_letter.clear();
        self.by_letter.resize(target.letters(), Bits::NONE);
        let [first, _] = self.wire(terms, term, Bits::only(0))?;
        Some(self.explore(target, if terms.nullable(term) { first.or(Bits::only(0)) } else { first }))
    }

    fn explore(&mut self, target: &Target, start: Bits<WORDS>) -> bool {
        if !self.meet(target, 0, start) {
            return false;
        }
        for at in 0..MOST_PAIRS {
            let Some(&Pair { state, set, .. }) = self.pairs.get(at) else { return true };
            for (letter, &next) in target.row(state.into()).iter().enumerate() {
                let mut after = Bits::NONE;
                set.and(self.by_letter[letter]).for_each(|position| after = after.or(self.follow[position]));
                // Every position and every state leads on to a word, so one side cannot die alone.
                if (next == DEAD) != (after == Bits::NONE) || (next != DEAD && !self.meet(target, next, after)) {
                    return false;
                }
            }
        }
        false
    }

    /// Notes a pair, and tells whether its two sides agree on accepting.
    fn meet(&mut self, target: &Target, state: u16, set: Bits<WORDS>) -> bool {
        let Seen { latest, all } = self.seen[usize::from(state)];
        let pair = |at: u32| self.pairs.get(at as usize);
        let mut earlier = std::iter::successors(pair(latest), |own| pair(own.previous));
        if !set.is_within(all) || !earlier.any(|own| own.set.is_within(set)) {
            self.seen[usize::from(state)] = Seen { latest: self.pairs.len() as u32, all: all.or(set) };
            self.pairs.push(Pair { state, set, previous: latest });
        }
        target.finals[usize::from(state)] == set.has(0)
    }

    fn steps(&self) -> usize {
        (self.follow.len() + self.pairs.len() * self.by_letter.len()) * (2 + WORDS) / 3
    }
}

/// A machine for each size of term.
#[derive(Default)]
pub struct Tester(Machine<1>, Machine<2>, Machine<4>, Machine<8>);

impl Tester {
    /// Whether `term` is the target's language, and the steps that finding out took.
    pub fn equals(&mut self, target: &Target, terms: &Terms, term: Term) -> (bool, usize) {
        fn on<const WORDS: usize>(
            machine: &mut Machine<WORDS>,
            target: &Target,
            terms: &Terms,
            term: Term,
        ) -> Option<(bool, usize)> {
            // At least a third of a term's characters are positions, as a rule.
            if WORDS < 8 && terms.length(term) >= 64 * 2 * WORDS as u64 {
                return None;
            }
            let is_equal = machine.equals(target, terms, term)?;
            Some((is_equal, machine.steps()))
        }
        let outcome = on(&mut self.0, target, terms, term).or_else(|| on(&mut self.1, target, terms, term));
        outcome
            .or_else(|| on(&mut self.2, target, terms, term))
            .or_else(|| on(&mut self.3, target, terms, term))
            .unwrap_or((false, MOST_POSITIONS))
    }
}
