//! The peer's whole job: read the automaton, convert it with regexsolver, and print the pattern.

use regexsolver::CharRange;
use regexsolver::fast_automaton::FastAutomaton;
use regexsolver::fast_automaton::condition::Condition;
use regexsolver::fast_automaton::spanning_set::SpanningSet;
use regexsolver::regex_charclass::char::Char;

/// Reads only the plain form that `families` writes, which is the cheapest parsing that the peer could have.
pub fn convert(text: &str) -> String {
    let state = |name: &str| name[1..].parse::<usize>().unwrap();
    let (mut automaton, mut moves) = (FastAutomaton::new_empty(), Vec::new());
    for line in text.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["state", name, ref marks @ ..] => {
                let own = if state(name) == 0 { 0 } else { automaton.new_state() };
                if marks.contains(&"final") {
                    automaton.accept(own);
                }
            }
            [from, arrow, to] => moves.push((state(from), arrow.as_bytes()[1], state(to))),
            _ => panic!("not a line of a family: {line}"),
        }
    }
    let mut letters: Vec<u8> = moves.iter().map(|step| step.1).collect();
    letters.sort_unstable();
    letters.dedup();
    let ranges: Vec<CharRange> =
        letters.iter().map(|&letter| Char::new(letter.into())).map(|c| CharRange::new_from_range(c..=c)).collect();
    let spanning_set = SpanningSet::compute_spanning_set(&ranges);
    automaton.apply_new_spanning_set(&spanning_set).unwrap();
    let conditions: Vec<Condition> =
        ranges.iter().map(|range| Condition::from_range(range, &spanning_set).unwrap()).collect();
    for (from, letter, to) in moves {
        automaton.add_transition(from, to, &conditions[letters.binary_search(&letter).unwrap()]);
    }
    automaton.to_regex().unwrap().to_string()
}
