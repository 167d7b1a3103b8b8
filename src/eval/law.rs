//! Laws: claims about all languages, written with parameters.
//!
//! With union, concatenation and star alone, a law holds exactly when it holds with a fresh symbol for each parameter.
//! With ∩, ∖, ~ or Σ that test is unsound, so we look for small languages that break the law instead.

use super::Program;
use super::check::{Comparison, Test, Witness};
use super::model::{Node, NodeId};
use super::wiring::Substitution;
use crate::automaton::{Difference, Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::expr::{Entry, Symbol, spelling};

/// The finite languages tried for each parameter, over two letters. After them come `0*` and all words.
const FINITE: [&[&str]; 12] = [
    &[],
    &["0"],
    &[""],
    &["1"],
    &["00"],
    &["", "0"],
    &["0", "1"],
    &["0", "00"],
    &["01"],
    &["10"],
    &["", "1"],
    &["0", "01"],
];
/// The most choices of languages that are tried.
const MOST_TRIALS: usize = 4096;

/// A language to try, and how a message shows it.
type Sample = (Nfa, String);

impl Program {
    /// Names for symbols that the alphabet lacks: a, b, c, … as far as those are free.
    fn fresh_names(&self) -> impl Iterator<Item = String> + '_ {
        let is_free =
            |c: &char| !self.alphabet().entries().iter().any(|entry| entry.chars().is_some_and(|set| set.contains(*c)));
        ('a'..='z').filter(is_free).map(String::from).chain((1..).map(|number| format!("x{number}")))
    }

    /// A difference as text, with a fresh letter for each of `parameters`.
    pub(super) fn witness(&self, difference: Difference, parameters: &[Symbol]) -> Witness {
        let letters: Vec<(Symbol, String)> = parameters.iter().copied().zip(self.fresh_names()).collect();
        let languages: Vec<String> = letters
            .iter()
            .map(|(parameter, letter)| format!("{} = {{{letter}}}", self.alphabet().entry(*parameter).text()))
            .collect();
        let word = self.spell(&difference.word, &letters);
        Witness { word, side: difference.side, languages: (!languages.is_empty()).then(|| languages.join(", ")) }
    }

    fn spell(&self, word: &[Symbol], letters: &[(Symbol, String)]) -> String {
        let text = |symbol: &Symbol| {
            letters
                .iter()
                .find(|letter| letter.0 == *symbol)
                .map_or_else(|| self.alphabet().entry(*symbol).text(), |letter| letter.1.clone())
        };
        spelling::join_word(&word.iter().map(text).collect::<Vec<_>>())
    }

    pub(super) fn test_law(
        &self,
        sides: [NodeId; 2],
        test: Test,
        parameters: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Comparison, Stop> {
        let nodes = self.model.post_order(&sides, &self.structure.definitions, |_| false);
        // The last scope is the one with the law in it: its imports come before it.
        let scope = super::ScopeId::new(self.model.scopes.len() - 1);
        let count = if self.model.scope(scope).declared.is_some() || self.model.has_pattern { 0 } else { 2 };
        let fresh: Vec<(Symbol, String)> =
            (self.alphabet().entries().len()..).map(Symbol::new).zip(self.fresh_names()).take(count).collect();
        let fresh_symbols: Vec<Symbol> = fresh.iter().map(|letter| letter.0).collect();
        let mut sigma: Vec<Symbol> = fresh_symbols.iter().chain(self.letters.of(Node::Any(scope))).copied().collect();
        // Letters and digits make the most readable examples.
        sigma[fresh.len()..]
            .sort_by_key(|&symbol| !self.alphabet().entry(symbol).text().starts_with(char::is_alphanumeric));
        let mut samples = self.samples(&sigma, &fresh);
        // A law of sets alone holds if it does for ∅ and Σ*: that is its truth table.
        let is_boolean = nodes.iter().all(|&node| self.is_set_operation(node))
            && !sides.iter().any(|&side| matches!(self.model.node(side), Node::Any(_)))
            && parameters.len() <= MOST_TRIALS.ilog2() as usize;
        // Without ∩, ∖ and ~, larger languages only add words, so a word that Σ* does not bring in never comes in.
        let only_grows = test == Test::Apart
            && !nodes.iter().any(|&node| matches!(self.model.node(node), Node::Intersection | Node::Difference));
        if is_boolean || only_grows {
            samples.drain(usize::from(!only_grows)..samples.len() - 1);
        }
        for choice in choices(samples.len(), parameters.len()) {
            let languages =
                parameters.iter().zip(&choice).map(|(&parameter, &at)| (parameter, &samples[at].0)).collect();
            if let Some(difference) = self.difference(
                &self.structure,
                &Substitution { languages, fresh: &fresh_symbols, unknowns: Vec::new() },
                sides,
                test,
                budget,
            )? {
                let shown = parameters.iter().zip(&choice).map(|(&parameter, &at)| {
                    format!("{} = {}", self.alphabet().entry(parameter).text(), samples[at].1)
                });
                let languages = Some(shown.collect::<Vec<_>>().join(", "));
                return Ok(Comparison::Fails(Witness {
                    word: self.spell(&difference.word, &fresh),
                    side: difference.side,
                    languages,
                }));
            }
        }
        Ok(if is_boolean || only_grows { Comparison::Holds } else { Comparison::Undecided })
    }

    /// Whether `node` is a parameter, Σ*, or a union, intersection or difference of such.
    fn is_set_operation(&self, node: NodeId) -> bool {
        let is_any = |child: &NodeId| matches!(self.model.node(*child), Node::Any(_));
        match self.model.node(node) {
            Node::Atom(atom) => matches!(self.model.atoms[atom.index()], Entry::Parameter(_)),
            Node::Any(_) => true,
            Node::Repeat { least: 0, most: None } => self.model.children(node).iter().all(is_any),
            Node::Union | Node::Intersection | Node::Difference => !self.model.children(node).iter().any(is_any),
            _ => false,
        }
    }

    /// Small languages over the first two symbols of `sigma`. The first is ∅ and the last is Σ*.
    fn samples(&self, sigma: &[Symbol], fresh: &[(Symbol, String)]) -> Vec<Sample> {
        let spelled = |word: &&str| {
            word.bytes().map(|digit| sigma.get(usize::from(digit - b'0')).copied()).collect::<Option<Vec<Symbol>>>()
        };
        let finite =
            FINITE.iter().filter_map(|words| words.iter().map(spelled).collect::<Option<Vec<_>>>()).map(|words| {
                let mut builder = NfaBuilder::with_states(2);
                for word in &words {
                    builder
                        .series(State::new(0), State::new(1), word.len())
                        .zip(word)
                        .for_each(|((from, to), &symbol)| builder.add(from, Some(symbol), to));
                }
                let texts: Vec<String> = words
                    .iter()
                    .map(|word| if word.is_empty() { "ε".to_owned() } else { self.spell(word, fresh) })
                    .collect();
                (
                    builder.finish(vec![State::new(0)], [State::new(1)]),
                    if texts.is_empty() { "∅".to_owned() } else { format!("{{{}}}", texts.join(", ")) },
                )
            });
        let star = |symbols: &[Symbol]| {
            let mut builder = NfaBuilder::with_states(1);
            symbols.iter().for_each(|&symbol| builder.add(State::new(0), Some(symbol), State::new(0)));
            builder.finish(vec![State::new(0)], [State::new(0)])
        };
        let one = sigma.first().map(|&first| (star(&[first]), format!("{}*", self.spell(&[first], fresh))));
        finite.chain(one).chain([(star(sigma), "Σ*".to_owned())]).collect()
    }
}

/// Ways to give each of `places` one of `options`: all of them, simplest first, or a fixed sample if they are too many.
fn choices(options: usize, places: usize) -> Vec<Vec<usize>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut all: Vec<Vec<usize>> = match options.checked_pow(places as u32).filter(|&count| count <= MOST_TRIALS) {
        Some(count) => (0..count)
            .map(|number| (0..places as u32).map(|place| number / options.pow(place) % options).collect())
            .collect(),
        None => {
            (0..MOST_TRIALS).map(|_| (0..places).map(|_| random.u32(..options as u32) as usize).collect()).collect()
        }
    };
    all.sort_by_key(|choice| choice.iter().sum::<usize>());
    all
}
