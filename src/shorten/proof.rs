//! Enumerates expressions by length, which finds a shortest one and proves that it is.
//!
//! An expression is known only by its *fingerprint*: which words of a small set it has. If that set holds every factor
//! of its words, the fingerprint of a union, concatenation or star follows from those of the parts, so one expression
//! for each is enough. If no shorter expression has the target's fingerprint, none has its language. If one has, it is
//! either the answer, or it differs from the target on some word, which then joins the set.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bits::Bits;
use super::schedule::BEST;
use super::target::Target;
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Kind, Symbol, Term, Terms, Widths};

/// A fingerprint has 64 times this many bits, one for each sample. A word of twelve letters brings some fifty factors
/// with it, and a proof can need a dozen such words.
const WORDS: usize = 16;
/// The most expressions kept, which bounds the memory.
const MOST_KEPT: usize = 500_000;

type Fingerprint = Bits<WORDS>;

/// The words that fingerprints are over. Word 0 is ε.
struct Samples {
    words: Vec<Vec<Symbol>>,
    numbers: FxHashMap<Vec<Symbol>, usize>,
    /// For each word u, the pairs of v and uv.
    products: Vec<Vec<(usize, usize)>>,
}

impl Samples {
    /// Adds `word` and its factors. Tells whether there was room.
    fn add(&mut self, word: &[Symbol]) -> bool {
        for factor in (1..=word.len()).flat_map(|length| word.windows(length)) {
            if !self.numbers.contains_key(factor) {
                let number = self.words.len();
                if number == 64 * WORDS {
                    return false;
                }
                self.words.push(factor.to_vec());
                self.numbers.insert(factor.to_vec(), number);
                self.products.push(Vec::new());
                for cut in 0..=factor.len() {
                    self.products[self.numbers[&factor[..cut]]].push((self.numbers[&factor[cut..]], number));
                }
            }
        }
        true
    }

    /// For each word v, the words uv with u in `left`.
    fn multiplier(&self, left: Fingerprint) -> Vec<Fingerprint> {
        let mut table = vec![Fingerprint::NONE; self.words.len()];
        left.for_each(|u| self.products[u].iter().for_each(|&(v, uv)| table[v].insert(uv)));
        table
    }

    fn star(&self, body: Fingerprint) -> Fingerprint {
        let table = self.multiplier(body);
        let mut star = Fingerprint::of(0..1);
        // Every word comes after its own factors.
        for (word, &longer) in table.iter().enumerate() {
            if star.has(word) {
                star = star.or(longer);
            }
        }
        star
    }
}

/// An expression: its fingerprint, and how it is made from earlier ones.
#[derive(Clone, Copy)]
struct Item {
    fingerprint: Fingerprint,
    kind: Kind,
    parts: [u32; 2],
}

/// What an expression can be used as, with no brackets beyond those counted in its length.
const FACTOR: usize = 0;
const PRODUCT: usize = 1;
const SUM: usize = 2;

struct Enumeration<'a> {
    samples: &'a Samples,
    wanted: Fingerprint,
    /// The words that are factors of the target's. No part of an expression for it has any other.
    allowed: Fingerprint,
    items: Vec<Item>,
    /// For each use, the fingerprints that have been reached, and by length the items that first reached them.
    reached: [FxHashSet<Fingerprint>; 3],
    by_length: [Vec<Vec<u32>>; 3],
    longest: usize,
    found: Option<u32>,
}

impl Enumeration<'_> {
    /// Notes an item that serves as `role` and as all the looser roles, at `length`.
    fn add(&mut self, item: Item, role: usize, length: usize) {
        let number = self.items.len() as u32;
        let mut is_kept = item.fingerprint == self.wanted && self.found.is_none();
        if is_kept {
            self.found = Some(number);
        }
        if length < self.longest && item.fingerprint.is_within(self.allowed) {
            for role in role..=SUM {
                if !self.reached[role].insert(item.fingerprint) {
                    break;
                }
                self.by_length[role][length].push(number);
                is_kept = true;
            }
        }
        if is_kept {
            self.items.push(item);
        }
    }

    fn take(&self, role: usize, length: usize) -> Vec<(u32, Fingerprint)> {
        self.by_length[role][length].iter().map(|&number| (number, self.items[number as usize].fingerprint)).collect()
    }

    /// Makes the expressions of `length` from shorter ones.
    fn extend(&mut self, length: usize, budget: &mut Budget) -> Result<(), Stop> {
        let bodies = if length == 2 { Some(1) } else { length.checked_sub(3) };
        for (body, fingerprint) in bodies.map_or(Vec::new(), |own| self.take(SUM, own)) {
            budget.spend(self.samples.words.len())?;
            self.add(
                Item { fingerprint: self.samples.star(fingerprint), kind: Kind::Star, parts: [body; 2] },
                FACTOR,
                length,
            );
        }
        for (number, _) in self.take(SUM, length - 2) {
            self.add(self.items[number as usize], FACTOR, length);
        }
        for first in 1..length {
            let rights = self.take(PRODUCT, length - first);
            for (left, fingerprint) in self.take(FACTOR, first) {
                let table = self.samples.multiplier(fingerprint);
                budget.spend((rights.len() + 4) * (10 + table.len() / 16))?;
                for &(right, own) in &rights {
                    let mut product = Fingerprint::NONE;
                    own.for_each(|v| product = product.or(table[v]));
                    self.add(Item { fingerprint: product, kind: Kind::Concat, parts: [left, right] }, PRODUCT, length);
                }
            }
        }
        for first in 1..=(length - 1) / 2 {
            let rights = self.take(SUM, length - 1 - first);
            for (left, fingerprint) in self.take(SUM, first) {
                budget.spend(rights.len() * 6)?;
                for &(right, own) in &rights {
                    let sum = Item { fingerprint: fingerprint.or(own), kind: Kind::Union, parts: [left, right] };
                    self.add(sum, SUM, length);
                }
            }
        }
        if self.items.len() > MOST_KEPT { Err(Stop::OutOfSteps) } else { Ok(()) }
    }

    /// The recursion is no deeper than the expression is long.
    fn term(&self, terms: &mut Terms, number: u32) -> Term {
        let Item { kind, parts, .. } = self.items[number as usize];
        match kind {
            Kind::Symbol => Term::of(Symbol::new(parts[0] as usize)),
            Kind::Epsilon | Kind::Empty => terms.build(kind, &[]),
            _ => {
                let parts = parts.map(|part| self.term(terms, part));
                terms.build(kind, &parts)
            }
        }
    }
}

/// Some shortest expression with the target's fingerprint, if there is one of at most `longest` characters.
fn first_match(
    terms: &mut Terms,
    target: &Target,
    samples: &Samples,
    longest: usize,
    budget: &mut Budget,
) -> Result<Option<Term>, Stop> {
    let those = |fits: &dyn Fn(&[Symbol]) -> bool| {
        Fingerprint::of((0..samples.words.len()).filter(|&word| fits(&samples.words[word])))
    };
    let wanted = those(&|word| target.follow(0, word).is_some_and(|state| target.finals[state]));
    let allowed = those(&|word| (0..target.states()).any(|state| target.follow(state, word).is_some()));
    let by_length = std::array::from_fn(|_| vec![Vec::new(); longest + 1]);
    let mut all = Enumeration {
        samples,
        wanted,
        allowed,
        items: Vec::new(),
        reached: Default::default(),
        by_length,
        longest,
        found: None,
    };
    all.add(Item { fingerprint: Fingerprint::of(0..1), kind: Kind::Epsilon, parts: [0; 2] }, FACTOR, 1);
    for letter in 0..target.letters() {
        all.add(
            Item {
                fingerprint: those(&|word| word == [Symbol::new(letter)]),
                kind: Kind::Symbol,
                parts: [letter as u32; 2],
            },
            FACTOR,
            1,
        );
    }
    for length in 2..=longest {
        if all.found.is_none() {
            all.extend(length, budget)?;
        }
    }
    Ok(all.found.map(|found| all.term(terms, found)))
}

/// A shortest term for the language of `minimal` and of `known`, if finding it is in reach.
pub fn shortest(terms: &mut Terms, minimal: &Nfa, known: Term, budget: &mut Budget) -> Result<Option<Term>, Stop> {
    let length = terms.length(known);
    let is_in_reach = length <= BEST.provable
        && terms.measure().is_textbook()
        && terms.measure().widths == Widths::TEXTBOOK
        && terms.symbols_in(known).into_iter().all(|symbol| terms.length(Term::of(symbol)) == 1);
    if !is_in_reach {
        return Ok(None);
    }
    let Some(target) = Target::ungrouped(minimal) else { return Ok(None) };
    let mut own = target.terms(terms);
    let outcome =
        budget.attempt(BEST.proof_steps, |budget| shorter_than(&mut own, &target, length as usize, budget))?;
    Ok(outcome.map(|shorter| shorter.map_or(known, |shorter| target.export(&own, terms, shorter))))
}

/// A shortest expression for the target if one has fewer than `length` characters, and `None` if there is provably
/// none. Each letter counts as one character.
fn shorter_than(terms: &mut Terms, target: &Target, length: usize, budget: &mut Budget) -> Result<Option<Term>, Stop> {
    let mut samples = Samples {
        words: vec![Vec::new()],
        numbers: FxHashMap::from_iter([(Vec::new(), 0)]),
        products: vec![vec![(0, 0)]],
    };
    while length > 1
        && let Some(term) = first_match(terms, target, &samples, length - 1, budget)?
    {
        let Some(difference) = Nfa::of_term(terms, term, budget)?.witness(&target.dfa, budget)? else {
            return Ok(Some(term));
        };
        if !samples.add(&difference.word) {
            return Err(Stop::OutOfSteps);
        }
    }
    Ok(None)
}
