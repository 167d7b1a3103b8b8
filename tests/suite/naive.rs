//! Regular languages done the slow and obvious way, as sets of short words. Nothing here is shared with the product.

use std::collections::BTreeSet;

use fastrand::Rng;

/// Languages are compared on the words up to this length.
pub const HORIZON: usize = 6;

pub type Words = BTreeSet<String>;

pub fn words(list: &[&str]) -> Words {
    list.iter().map(|word| word.to_string()).collect()
}

pub fn concat(left: &Words, right: &Words) -> Words {
    let fits = |u: &String, v: &String| u.chars().count() + v.chars().count() <= HORIZON;
    left.iter().flat_map(|u| right.iter().filter(move |v| fits(u, v)).map(move |v| format!("{u}{v}"))).collect()
}

pub fn star(body: &Words) -> Words {
    (0..HORIZON).fold(words(&[""]), |so_far, _| &so_far | &concat(&so_far, body))
}

/// All words over `letters`, shortest first and then by code point.
pub fn all_words(letters: &[char]) -> Vec<String> {
    let mut all: Vec<String> = star(&letters.iter().map(char::to_string).collect()).into_iter().collect();
    all.sort_by_key(|word| word.chars().count());
    all
}

/// The words of an expression in textbook syntax with one-letter symbols.
pub fn language(expression: &str) -> Words {
    type Input<'a> = std::iter::Peekable<std::str::Chars<'a>>;
    fn sum(input: &mut Input) -> Words {
        let mut product = words(&[""]);
        while let Some(c) = input.next_if(|c| !"+)".contains(*c)) {
            let mut factor = match c {
                '(' => (sum(input), assert_eq!(input.next(), Some(')'))).0,
                'ε' => words(&[""]),
                '∅' => Words::new(),
                _ => (words(&[&c.to_string()]), assert!(c.is_alphanumeric(), "{c:?} is not textbook syntax")).0,
            };
            while input.next_if_eq(&'*').is_some() {
                factor = star(&factor);
            }
            product = concat(&product, &factor);
        }
        if input.next_if_eq(&'+').is_some() { &product | &sum(input) } else { product }
    }
    let mut input = expression.trim().chars().peekable();
    (sum(&mut input), assert_eq!(input.next(), None)).0
}

/// A random expression over a and b, with about `size` operators.
pub fn expression(size: usize, random: &mut Rng) -> String {
    if size == 0 {
        return random.choice(["a", "b", "a", "b", "a", "b", "ε", "∅"]).unwrap().to_owned();
    }
    let left = random.usize(..size);
    match random.u8(..5) {
        0 => format!("({})*", expression(size - 1, random)),
        1 | 2 => format!("({}+{})", expression(left, random), expression(size - 1 - left, random)),
        _ => expression(left, random) + &expression(size - 1 - left, random),
    }
}

/// An automaton with ε moves, whose start is state 0.
pub struct Automaton {
    pub finals: Vec<bool>,
    pub moves: Vec<(usize, Option<char>, usize)>,
}

impl Automaton {
    pub fn random(most_states: usize, letters: &[char], random: &mut Rng) -> Automaton {
        let count = random.usize(1..=most_states);
        let mut moves = Vec::new();
        for (from, &letter) in (0..count).flat_map(|from| letters.iter().map(move |letter| (from, letter))) {
            let targets = random.choice([0, 1, 1, 1, 1, 2]).unwrap();
            moves.extend((0..targets).map(|_| (from, Some(letter), random.usize(..count))));
        }
        moves.extend(
            (0..random.choice([0, 0, 1, 2]).unwrap()).map(|_| (random.usize(..count), None, random.usize(..count))),
        );
        Automaton { finals: (0..count).map(|state| state + 1 == count || random.u8(..4) == 0).collect(), moves }
    }

    pub fn text(&self) -> String {
        let states = self
            .finals
            .iter()
            .enumerate()
            .map(|(state, &is_final)| format!("state q{state}{}\n", if is_final { " final" } else { "" }));
        let label = |letter: Option<char>| match letter {
            None => "ε".to_owned(),
            Some(c) if c.is_ascii_alphanumeric() => c.to_string(),
            Some(c) => format!("'{}'", c.escape_unicode()),
        };
        states
            .chain(self.moves.iter().map(|&(from, letter, to)| format!("q{from} -{}-> q{to}\n", label(letter))))
            .collect()
    }

    pub fn accepts(&self, word: &str) -> bool {
        let step = |states: &BTreeSet<usize>, letter| {
            self.moves
                .iter()
                .filter(|own| states.contains(&own.0) && own.1 == letter)
                .map(|own| own.2)
                .collect::<BTreeSet<_>>()
        };
        let close =
            |states| self.finals.iter().fold(states, |states: BTreeSet<usize>, _| &states | &step(&states, None));
        word.chars()
            .fold(close([0].into()), |states, c| close(step(&states, Some(c))))
            .into_iter()
            .any(|state| self.finals[state])
    }

    pub fn words(&self, letters: &[char]) -> Words {
        all_words(letters).into_iter().filter(|word| self.accepts(word)).collect()
    }
}
