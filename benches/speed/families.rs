//! Five families of large automata, as text in Arden's language.

use std::collections::HashMap;
use std::fmt::Write;

use fastrand::Rng;

struct Automaton {
    states: usize,
    finals: Vec<usize>,
    moves: Vec<(usize, char, usize)>,
}

fn below(random: &mut Rng, count: usize) -> usize {
    random.u32(..count as u32) as usize
}

/// One long word, with a loop on every tenth state.
fn chain(states: usize, random: &mut Rng) -> Automaton {
    let word = (1..states).map(|state| (state - 1, if random.bool() { 'a' } else { 'b' }, state));
    Automaton {
        states,
        finals: vec![states - 1],
        moves: word.chain((0..states).step_by(10).map(|state| (state, 'c', state))).collect(),
    }
}

/// Balanced brackets, whose expression nests one star for each state.
fn nested(states: usize) -> Automaton {
    let moves =
        (1..states).map(|state| (state - 1, 'a', state)).chain((1..states).map(|state| (state, 'b', state - 1)));
    Automaton { states, finals: vec![0], moves: moves.collect() }
}

/// The tree of a list of words, with letters of falling frequency.
fn trie(states: usize, random: &mut Rng) -> Automaton {
    let letters: Vec<char> =
        "etaoinshrdlucmfw".chars().zip((1..=16).rev()).flat_map(|(letter, weight)| vec![letter; weight]).collect();
    let (mut children, mut moves, mut finals) = (HashMap::new(), Vec::new(), Vec::new());
    while moves.len() + 1 < states {
        let mut state = 0;
        for _ in 0..3 + below(random, 8) {
            let letter = letters[below(random, letters.len())];
            state = *children.entry((state, letter)).or_insert_with(|| {
                moves.push((state, letter, moves.len() + 1));
                moves.len()
            });
        }
        finals.push(state);
    }
    Automaton { states: moves.len() + 1, finals, moves }
}

/// Tangles of five states, one after another.
fn blocks(states: usize, random: &mut Rng) -> Automaton {
    let mut moves = Vec::new();
    for first in (0..states / 5).map(|block| 5 * block) {
        for offset in 0..5 {
            moves.extend([
                (first + offset, 'a', first + (offset + 1) % 5),
                (first + offset, 'b', first + below(random, 5)),
            ]);
        }
        moves.push((first + below(random, 5), 'c', first + 5));
    }
    Automaton { states: states / 5 * 5 + 1, finals: vec![states / 5 * 5], moves }
}

/// A random DFA, whose expression grows exponentially.
fn dense(states: usize, random: &mut Rng) -> Automaton {
    let moves = (0..states)
        .flat_map(|state| [(state, 'a', (state + 1) % states), (state, 'b', below(random, states))])
        .collect();
    Automaton { states, finals: (0..states).filter(|_| random.bool()).collect(), moves }
}

pub fn text(family: &str, states: usize) -> String {
    let random = &mut Rng::with_seed(1);
    let automaton = match family {
        "chain" => chain(states, random),
        "nested" => nested(states),
        "trie" => trie(states, random),
        "blocks" => blocks(states, random),
        _ => dense(states, random),
    };
    let mut marks = vec![""; automaton.states];
    automaton.finals.iter().for_each(|&state| marks[state] = " final");
    let mut text = String::new();
    for (state, mark) in marks.iter().enumerate() {
        writeln!(text, "state q{state}{}{mark}", if state == 0 { " start" } else { "" }).unwrap();
    }
    automaton.moves.iter().for_each(|(from, letter, to)| writeln!(text, "q{from} -{letter}-> q{to}").unwrap());
    text
}
