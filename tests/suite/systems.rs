//! Systems of equations against the least fixed point, found by iterating from ∅.

use arden::{Effort, Language, Method, Options, StepsFormat};
use fastrand::Rng;

use crate::naive::{self, Words, language};
use crate::program::on;

#[derive(Clone)]
enum Factor {
    Expression(String),
    Unknown(usize),
}

type Product = Vec<Factor>;

/// For each unknown, the products that its right side adds up.
#[derive(Default)]
struct System(Vec<Vec<Product>>);

#[derive(Clone, Copy, PartialEq)]
enum Linearity {
    Right,
    Left,
    /// One unknown, with terms of both kinds.
    TwoSided,
}

impl System {
    /// Adds `count` unknowns that depend on each other linearly, and on the earlier unknowns in any way.
    fn add_component(&mut self, linearity: Linearity, count: usize, random: &mut Rng) {
        let first = self.0.len();
        let coefficient = |random: &mut Rng| {
            let mut product = vec![Factor::Expression(naive::expression(random.usize(..3), random))];
            while first > 0 && random.u8(..5) < 2 {
                product.insert(random.usize(..=product.len()), Factor::Unknown(random.usize(..first)));
            }
            product
        };
        for _ in 0..count {
            let sides = match linearity {
                Linearity::TwoSided => vec![Linearity::Right, Linearity::Left],
                side => vec![side; random.usize(1..3)],
            };
            let mut sum = Vec::new();
            for side in sides {
                let mut product = coefficient(random);
                let position = if side == Linearity::Left { 0 } else { product.len() };
                product.insert(position, Factor::Unknown(first + random.usize(..count)));
                sum.push(product);
            }
            // Some unknowns have no way out but through others, or none at all.
            if random.u8(..5) > 0 {
                sum.push(coefficient(random));
            }
            self.0.push(sum);
        }
    }

    fn text(&self, main: usize) -> String {
        let written = |factor: &Factor| match factor {
            Factor::Expression(text) => text.clone(),
            Factor::Unknown(unknown) => format!("X{unknown}"),
        };
        let mut text = format!("start X{main}\n");
        for (unknown, sum) in self.0.iter().enumerate() {
            let products: Vec<String> = sum.iter().map(|product| product.iter().map(written).collect()).collect();
            text += &format!("X{unknown} = {}\n", products.join(" + "));
        }
        text
    }

    fn least_solution(&self) -> Vec<Words> {
        let mut solution = vec![Words::new(); self.0.len()];
        loop {
            let mut next = Vec::new();
            for sum in &self.0 {
                next.push(sum.iter().flat_map(|product| value(product, &solution)).collect());
            }
            if next == solution {
                return solution;
            }
            solution = next;
        }
    }

    /// Compares each unknown's answer with the least solution, and gives how many of them had words to compare.
    fn assert_solved(&self) -> usize {
        let mut options = Options::default();
        options.effort = Effort::Fast;
        let mut with_words = 0;
        for (unknown, wanted) in self.least_solution().into_iter().enumerate() {
            let source = self.text(unknown);
            let solved = Language::parse(&source).and_then(|language| language.solve(&options));
            let answer = solved.unwrap_or_else(|error| panic!("{source}{error}"));
            assert!(answer.verified, "{source}");
            let found = language(&answer.expression).short_words().unwrap_or_default();
            assert_eq!(found, wanted, "{source}{}", answer.expression);
            with_words += usize::from(!wanted.is_empty());
        }
        with_words
    }
}

fn value(product: &Product, solution: &[Words]) -> Words {
    let mut words = Words::from([String::new()]);
    for factor in product {
        words = match factor {
            Factor::Expression(text) => naive::concat(&words, &language(text).short_words().unwrap()),
            Factor::Unknown(unknown) => naive::concat(&words, &solution[*unknown]),
        };
    }
    words
}

#[test]
fn a_systems_answer_is_its_least_solution() {
    let mut with_words = 0;
    for mut random in (0..200).map(Rng::with_seed) {
        let mut system = System::default();
        let linearity = if random.bool() { Linearity::Left } else { Linearity::Right };
        system.add_component(linearity, random.usize(1..5), &mut random);
        with_words += system.assert_solved();
        let steps = Language::parse(&system.text(0)).unwrap().steps(Method::Arden, StepsFormat::Text).unwrap();
        assert_eq!(on(&steps, &["check"]).status, 0, "{steps}");
    }
    assert!(with_words > 300, "only {with_words} answers had words to compare");
}

#[test]
fn components_of_either_direction_and_a_two_sided_unknown_mix() {
    let mut with_words = 0;
    for mut random in (0..100).map(Rng::with_seed) {
        let mut order = [Linearity::Right, Linearity::Left, Linearity::TwoSided];
        random.shuffle(&mut order);
        let mut system = System::default();
        for linearity in order {
            let count = if linearity == Linearity::TwoSided { 1 } else { random.usize(1..3) };
            system.add_component(linearity, count, &mut random);
        }
        with_words += system.assert_solved();
    }
    assert!(with_words > 200, "only {with_words} answers had words to compare");
}

#[test]
fn final_is_doubted_only_in_a_system_that_leans_right() {
    let is_doubted = |text: &str| arden::Language::parse(text).unwrap().warnings().concat().contains("adds no ε");
    assert!(is_doubted("final X; X = aX + bY; Y = ε") && !is_doubted("final X; X = ε + Ya; Y = Y"));
}
