//! The comparison of two languages, on which checks, steps and `equiv` all rest.

use crate::automaton::{Difference, Nfa, Side, Words};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::to_nfa::{self, Wiring};
use crate::expr::{Alphabet, Symbol, Word};
use crate::model::{NodeId, Program};

/// How many words of each language are listed before two are compared in full, and in how many steps.
const EARLY_WORDS: usize = 8;
const EARLY_STEPS: u64 = 2_000_000;

/// A word that just one of two languages has.
#[derive(Clone, Debug)]
pub struct Witness {
    pub word: Word,
    pub side: Side,
    /// For a law: the languages that break it, as in `L = {a}, M = {b}`.
    pub languages: Option<String>,
}

/// Whether two languages should be equal, the left should lie within the right, or they should share no word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Equal,
    Within,
    Apart,
}

impl Witness {
    /// For languages with no parameters.
    pub(super) fn of(program: &Program, Difference { word, side }: Difference) -> Witness {
        Witness { word: program.alphabet().word(&word), side, languages: None }
    }

    /// What opens a sentence about the word: for a law, the languages that break it.
    pub(super) fn opening(&self) -> String {
        self.languages.as_ref().map_or(String::new(), |languages| format!("with {languages}, "))
    }

    /// Says which of two sides, given their names, has the word.
    pub(super) fn sentence(&self, left: &str, right: &str) -> String {
        let (has, lacks) = if self.side == Side::Left { (left, right) } else { (right, left) };
        format!("{}{} is in {has} but not in {lacks}", self.opening(), self.word.clipped())
    }

    /// Labels one side with whether it has the word.
    pub(super) fn label(&self, diagnostic: Diagnostic, span: Span, side: Side) -> Diagnostic {
        diagnostic.at(span, format!("{} {}", if side == self.side { "has" } else { "lacks" }, self.word.clipped()))
    }
}

/// The first word on which two nodes fail `test`.
pub fn difference(
    mut wiring: Wiring,
    [left, right]: [NodeId; 2],
    test: Test,
    budget: &mut Budget,
) -> Result<Option<Difference>, Stop> {
    let (left, right) = (wiring.automaton(left, budget)?, wiring.automaton(right, budget)?);
    match test {
        Test::Equal => {
            let early = |budget: &mut Budget| early_difference([&left, &right], wiring.alphabet(), budget);
            match budget.attempt(EARLY_STEPS, early)?.flatten() {
                Some(difference) => Ok(Some(difference)),
                None => left.witness(&right, budget),
            }
        }
        Test::Apart => left.intersection(&right, budget)?.witness(&Nfa::default(), budget),
        Test::Within => Ok(left.excess(&right, budget)?.map(|word| Difference { word, side: Side::Left })),
    }
}

/// The first difference, if it is among the first few words of either language.
///
/// Comparing goes breadth first, through every shorter word. Where all words are long, as in a chain of equations,
/// listing them is far quicker, since it enters no set that is too far from a final state.
fn early_difference(
    [left, right]: [&Nfa; 2],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Option<Difference>, Stop> {
    // Only then are words listed in the order in which witnesses are ranked.
    if !alphabet.entries().iter().all(|entry| entry.only_char().is_some()) {
        return Ok(None);
    }
    let (mut lefts, mut rights) = (Words::new(left, alphabet), Words::new(right, alphabet));
    for _ in 0..EARLY_WORDS {
        let (word, side) = match (lefts.next(budget)?, rights.next(budget)?) {
            (Some(left), Some(right)) if left == right => continue,
            (Some(left), Some(right)) if (right.len(), &right) < (left.len(), &left) => (right, Side::Right),
            (Some(left), _) => (left, Side::Left),
            (None, Some(right)) => (right, Side::Right),
            (None, None) => break,
        };
        let symbols: Option<Vec<Symbol>> = word.symbols().iter().map(|symbol| alphabet.find(symbol)).collect();
        return Ok(symbols.map(|word| Difference { word, side }));
    }
    Ok(None)
}

/// The first word that just one of two languages has. The programs must share their alphabet.
pub fn compare(
    programs: &[Program; 2],
    [left, right]: [NodeId; 2],
    budget: &mut Budget,
) -> Result<Option<Witness>, Stop> {
    let left = to_nfa::automaton(&programs[0], left, budget)?;
    let right = to_nfa::automaton(&programs[1], right, budget)?;
    Ok(left.witness(&right, budget)?.map(|difference| Witness::of(&programs[0], difference)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Analysis, NoImports, Source};

    #[test]
    fn an_early_witness_is_the_first_there_is() {
        let (mut random, mut found) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let mut side = || -> String {
                (0..3).map(|_| random.choice(["a", "b*", "(a+b)", "(ab)*", "b?", "a*"]).unwrap()).collect()
            };
            let analysis = Analysis::new(Source::new("text", format!("X = {}; Y = {}", side(), side())), &NoImports);
            let program = &analysis.linked.program;
            let nodes = ["X", "Y"].map(|name| analysis.definition(name).unwrap().operand.node);
            let budget = &mut Budget::default();
            let [left, right] = nodes.map(|node| to_nfa::automaton(program, node, budget).unwrap());
            let Some(early) = early_difference([&left, &right], program.alphabet(), budget).unwrap() else { continue };
            let first = left.witness(&right, budget).unwrap().unwrap();
            assert_eq!((early.word, early.side), (first.word, first.side));
            found += 1;
        }
        assert!(found > 200);
    }
}
