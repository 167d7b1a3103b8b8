//! Automata that are kept as data: JSON, Python, noam, word lists, and the corners of JFLAP's files.

use arden::Language;
use fastrand::Rng;

use crate::naive::{Automaton, language};
use crate::program::{Folder, on, output};

/// `warning` is a part of the diagnostics, or empty if there must be none.
#[track_caller]
fn assert_reads_with(flags: &[&str], source: &str, wanted: &str, warning: &str) {
    let outcome = on(source, &[&["solve"], flags].concat());
    let is_told_rightly = outcome.err.contains(warning) && outcome.err.is_empty() == warning.is_empty();
    assert!(outcome.status == 0 && is_told_rightly, "{source}\n{outcome:?}");
    assert_eq!(language(&outcome.out), language(wanted), "{source}\n{outcome:?}");
}

#[track_caller]
fn assert_reads(source: &str, wanted: &str, warning: &str) {
    assert_reads_with(&[], source, wanted, warning);
}

#[track_caller]
fn assert_refused(source: &str, error: &str) {
    let outcome = on(source, &["solve"]);
    let is_one_error = outcome.err.contains(error) && outcome.err.matches("error[").count() == 1;
    assert!(outcome.status >= 2 && is_one_error, "{source}\n{outcome:?}");
}

fn joined<T>(items: impl IntoIterator<Item = T>, between: &str, write: impl Fn(T) -> String) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(between)
}

/// One automaton over a and b, in every layout.
fn layouts(automaton: &Automaton) -> Vec<String> {
    let (all, moves) = (0..automaton.finals.len(), &automaton.moves);
    let is_final = |state: usize| automaton.finals[state];
    let finals = || all.clone().filter(|&state| is_final(state));
    let symbol = |letter: Option<char>, epsilon: &str| letter.map_or(epsilon.to_owned(), String::from);
    let name = |state| format!(r#""q{state}""#);
    let (state_list, final_list) = (joined(all.clone(), ",", name), joined(finals(), ",", name));
    let targets =
        |from, letter| joined(moves.iter().filter(|own| (own.0, own.1) == (from, letter)), ",", |own| name(own.2));
    let cells = |from, write: &dyn Fn(String, String) -> String| {
        joined([Some('a'), Some('b'), None], ",", |letter| write(symbol(letter, ""), targets(from, letter)))
    };
    let row = |from| cells(from, &|symbol, to| format!(r#""{symbol}": [{to}]"#));
    let each = |between, epsilon, write: &dyn Fn(usize, String, usize) -> String| {
        joined(moves, between, |&(from, letter, to)| write(from, symbol(letter, epsilon), to))
    };
    let nested = joined(all.clone(), ",", |from| format!(r#""q{from}": {{{}}}"#, row(from)));
    let keyed = joined(all.clone(), ",", |from| cells(from, &|symbol, to| format!(r#""q{from},{symbol}": [{to}]"#)));
    let tuples =
        joined(all.clone(), ",", |from| cells(from, &|symbol, to| format!("('q{from}', '{symbol}'): set([{to}])")));
    let five = |moves: String| {
        format!(
            r#"{{"states": [{state_list}], "alphabet": ["a", "b"], "initialState": "q0", "accept_states": [{final_list}], "transitions": {moves}}}"#
        )
    };
    let records =
        |write: &dyn Fn(usize, bool) -> String| joined(all.clone(), ",", |state| write(state, is_final(state)));
    vec![
        five(format!("{{{nested}}}")),
        five(format!("{{{keyed}}}")),
        five(format!("[{}]", each(",", "ε", &|p, a, q| format!(r#"["q{p}", "{a}", "q{q}"]"#)))),
        five(format!("[{}]", each(",", "$", &|p, a, q| format!(r#"["q{p}", "q{q}", "{a}"]"#)))),
        five(format!("[{}]", each(",", "eps", &|p, a, q| format!(r#""q{p}->{a}->q{q}""#)))),
        five(format!(
            "[{}]",
            each(",", "λ", &|p, a, q| format!(r#"{{"to": "q{q}", "from": "q{p}", "input": "{a}"}}"#))
        )),
        format!(r#"[{{"nfa": {{"q0": "q0", "F": [{final_list}], "delta": {{{nested}}}}}}}]"#),
        format!(
            r#"{{"startingState": "q0", {}}}"#,
            records(&|p, last| format!(r#""q{p}": {{"isTerminatingState": {last}, {}}}"#, row(p)))
        ),
        format!(
            r#"{{"states": [{}]}}"#,
            records(&|p, last| format!(
                r#"{{"name": "q{p}", "start": {}, "final": {last}, "on": {{{}}}}}"#,
                p == 0,
                row(p)
            ))
        ),
        format!(
            r#"{{"nodes": [{}], "links": [{{"type": "StartLink", "node": 0}}, {}]}}"#,
            records(&|p, last| format!(r#"{{"text": "{}", "isAcceptState": {last}}}"#, p.div_ceil(2))),
            each(",", r"\\epsilon", &|p, a, q| format!(
                r#"{{"type": "Link", "nodeA": {p}, "nodeB": {q}, "text": "{a}"}}"#
            ))
        ),
        format!(
            r#"{{"projectType": "FSA", "initialState": 0, "states": [{}], "transitions": [{}]}}"#,
            records(&|p, last| format!(r#"{{"id": {p}, "isFinal": {last}}}"#)),
            each(",", "", &|p, a, q| format!(r#"{{"from": {p}, "to": {q}, "read": "{a}"}}"#))
        ),
        format!(
            "moves = {{{nested}}}\nNFA(states={{{state_list}}}, input_symbols=set('ab'), transitions=moves, initial_state='q0', final_states={{{final_list}}})"
        ),
        format!("m = NFA({{{state_list}}}, {{'a', 'b'}}, {{{tuples}}}, 'q0', {{{final_list}}})"),
        format!("m = ({{{state_list}}}, {{'a', 'b'}}, {{{tuples}}}, 'q0', {{{final_list}}})"),
        format!("start = 'q0'\nfinal = [{final_list}]\ndelta = {{{tuples}}}"),
        format!("{{'start': 'q0', 'final': {{{final_list}}}, 'delta': {{{tuples}}}}}"),
        format!(
            "#states\n{}\n#initial\nq0\n#accepting\n{}\n#alphabet\na\nb\n#transitions\n{}",
            joined(all.clone(), "\n", |state| format!("q{state}")),
            joined(finals(), ";", |state| format!("q{state}")),
            each("\n", "$", &|p, a, q| format!("q{p}:{a}>q{q}"))
        ),
    ]
}

#[test]
fn a_random_automaton_reads_back_from_every_layout() {
    for mut random in (0..150).map(Rng::with_seed) {
        let automaton = Automaton::random(5, &['a', 'b'], &mut random);
        let original = Language::parse(&automaton.text()).unwrap();
        for text in layouts(&automaton) {
            let copy = Language::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!(copy.compare(&original).unwrap(), None, "{text}");
        }
    }
}

#[test]
fn damaged_text_never_panics() {
    let signs: Vec<char> = "{}[](),:'\"\\=\n #é0".chars().collect();
    for mut random in (0..150).map(Rng::with_seed) {
        for text in layouts(&Automaton::random(3, &['a', 'b'], &mut random)) {
            let mut chars: Vec<char> = text.chars().collect();
            let at = random.usize(..chars.len());
            chars.splice(at..(at + random.usize(..4)).min(chars.len()), random.choice(signs.iter().copied()));
            _ = Language::parse(&String::from_iter(chars));
        }
    }
}

/// An automaton from p to q over a and b.
fn with_moves(moves: &str) -> String {
    format!(r#"{{"states": ["p", "q"], "alphabet": "ab", "start": "p", "final": ["q"], "transitions": {moves}}}"#)
}

#[test]
fn json_moves_have_many_shapes() {
    for moves in [
        r#"{"p": {"q": ["a"]}, "q": {"q": "b"}}"#,
        r#"{"a": {"p": "q"}, "b": {"q": "q"}}"#,
        r#"{"('p', 'a')": "q", "q b": "q", "q,a": null}"#,
        r#"{"p": [["a", "q"]], "q": [["b", "q"]]}"#,
        r#"{"p": [{"symbol": "a", "to": "q"}], "q": {"b": {"target": "q"}}}"#,
        r#"{"p": ["q"], "q": [null, "q"]}"#,
        r#"[["q", "-"], ["-", "q"]]"#,
        r#"[{"state": "p", "a": "q"}, {"state": "q", "b": "q"}]"#,
        r#"[{"p": {"a": "q"}}, {"q": {"b": "q"}},] /* a comment */"#,
        r#"["p,a:q", "(q, b, q)"]"#,
        r#"[{"origen": "p", "simbolo": "a", "destino": "q"}, {"fromState": "q", "symbol": "b", "toStates": ["q"]}]"#,
    ] {
        assert_reads(&with_moves(moves), "ab*", "");
    }
    assert_reads(&with_moves(r#"{"p": {"a, b": "p,q"}}"#), "(a+b)(a+b)*", "");
}

#[test]
fn json_states_have_many_shapes() {
    for source in [
        r#"{"ESTADOS": "{'p','q'}", "INICIO": ["p"], "ACEPTACION": "{'q'}", "TRANSICIONES": ["p a q", "q b q"]}"#,
        r#"{"states": {"p": "I", "q": "F"}, "delta": {"p": {"a": "q"}, "q": {"b": "q"}}}"#,
        r#"{"F": {"start": true, "moves": {"a": "S0"}}, "S0": {"result": "accept", "moves": {"b": "S0"}}}"#,
        r#"{"states": [["p"], ["p", "q"]], "start": [["p"]], "final": [["p", "q"]], "delta": [[["p"], "a", ["p", "q"]], [["p", "q"], "b", ["p", "q"]]]}"#,
        r#"{"states": [{"state": 0, "start": true, "arrows": {"a": 1}}, {"state": 1, "final": true, "arrows": {"b": 1}}]}"#,
        r#"{"vertices": [{"text": "A", "type": "start"}, {"text": "B", "type": "accept"}], "edges": [{"start": "A", "end": "B", "text": "a"}, {"start": "B", "end": "B", "text": "b"}]}"#,
        r#"{"type": "DFA", "dfa": {"transitions": {"start": {"a": "s"}, "s": {"b": "s"}}, "startState": "start", "acceptStates": ["s"]}, "states": {"start": {}, "s": {}}, "transitions": []}"#,
        r#"{"start": "T", "final": ["Q"], "T": {"a": "Q"}, "Q": {"b": "Q"}}"#,
        r#"{"k": ["p", "q"], "e": ["a", "b"], "f": {"p": {"a": "q"}, "q": {"b": "q"}}, "s": ["p"], "z": ["q"]}"#,
        r#"{"start": 0, "final": [0, 0, 1], "delta": {"0": {"a": 2}, "2": {"b": 2, "a": 1}, "1": {}}}"#,
        r#"{"start": 1, "final": [2], "alphabet": ["a", "b"], "table": [[2, -1], [-1, 2]]}"#,
        r#"{"start": 0, "final": [2], "transitions": {"0": {"a": 1}, "2": {"b": 2}}, "epsilon_transitions": {"1": [2]}}"#,
    ] {
        assert_reads(source, "ab*", "");
    }
}

#[test]
fn json_that_could_be_misread_is_warned_of() {
    assert_reads(&with_moves(r#"{"p": {"a": "p", "a": "q"}}"#), "a", "`a` is repeated");
    assert_reads(&with_moves(r#"{"p": {"&": "q"}}"#), "ε", "read as ε");
    assert_reads(&with_moves(r#"[{"from": "p", "to": "q"}]"#), "ε", "no symbol");
    assert_reads(&with_moves(r#"{"p": {"a": "q"}}, "fallback": "q""#), "a", "`fallback` names a state");
    assert_reads(r#"{"start": "p", "final": "q", "delta": {"p": {"a": ["q", "x"]}}}"#, "a", "`x` is read as a state");
    assert_reads(r#"{"Q": [0, 1], "q0": 0, "F": [1], "delta": [[0, 0, 1]]}"#, "0", "before its target");
    let two = format!("[{}, {}]", with_moves(r#"["p a q"]"#), with_moves(r#"["p b q"]"#));
    assert_reads(&two, "a", "2 automata");
    assert_reads_with(&["--pick", "2"], &two, "b", "");
}

#[test]
fn json_that_cannot_be_read_gets_one_error() {
    assert_refused(&with_moves(r#"{"p": {"a": "r"}}"#), "1:99: error[unknown-name]");
    assert_refused(&with_moves(r#"{"p": {"c": "q"}}"#), "1:94: error[not-in-alphabet]");
    assert_refused(&with_moves(r#"[{"from": "p", "to": "q", "read": "a", "push": "Z"}]"#), "pushdown");
    assert_refused(&with_moves(r#"{"p": {"a/b": "q"}}"#), "transducer");
    assert_refused(&format!(r#"{{"type": "TM", "machine": {}}}"#, with_moves("{}")), "Turing");
    assert_refused(&with_moves(r#"{"p": {"a" "q"}}"#), "not well-formed JSON");
    assert_refused(r#"{"name": "shop", "items": [1, 2]}"#, "JSON holds no automaton");
    assert_refused(&with_moves(&"[".repeat(100_000)), "too-large");
}

#[test]
fn our_own_language_is_not_claimed() {
    assert_reads("{a, bb}", "a+bb", "");
    assert_reads(r#"{"ab", "c"}"#, "ab+c", "");
    assert_reads("[a-c]", "a+b+c", "");
    assert_reads("#states\nstate p start\n#initial\n#transitions\np -a-> q; final q", "a", "");
    assert_reads("#transitions\np -a-> q; final q # as in DFA(transitions={'p': 1})", "a", "");
}

#[test]
fn automatarium_has_its_own_labels() {
    let project = |read| {
        format!(
            r#"{{"config": {{"type": "FSA"}}, "initialState": 0, "states": [{{"id": 0}}, {{"id": 1, "isFinal": true}}], "transitions": [{{"from": 0, "to": 1, "read": "{read}"}}]}}"#
        )
    };
    assert_reads(&project("x[8-b]"), "x+8+9+a+b", "");
    assert_eq!(output(project("!(a&b)"), &["solve"]), "/[^ab]/\n");
}

const MOVES: &str = "moves = {'p': {'a': 'q'}, 'q': {}}\n";
const CALL: &str =
    "m = DFA(states={'p', 'q'}, input_symbols={'a'}, transitions=moves, initial_state='p', final_states={'q'})\n";

#[test]
fn python_literals_are_followed_through_variables() {
    for between in [
        "",
        "print(moves['p'], len(moves))\n",
        "def run(moves, word):\n    moves = None\n",
        "'''\nmoves = 3\n'''\n# moves.clear()\n",
        "def copy(d):\n    return DFA(d.states, d.sigma, d.delta, d.start, d.finals)\n",
        "if __name__ == '__main__':\n    ",
    ] {
        assert_reads(&format!("{MOVES}{between}{CALL}moves.clear()"), "a", "");
    }
    let class = "class DFA:\n    def __init__(self, delta, F, q0):\n        self.delta = delta\n        self.F = F\n";
    assert_reads(&format!("{class}DFA({{(0, '\\x61'): 1}}, [1], 0)"), "a", "");
    assert_reads(&format!("# Notes\n\n```python\nprint(1)\n```\n\n```python\n{MOVES}{CALL}```\n"), "a", "");
}

#[test]
fn python_is_never_run() {
    for (between, error) in [
        ("moves['q']['a'] = 'q'\n", "3:1: error[bad-file]: `moves` is changed"),
        ("moves |= more\n", "changed"),
        ("del moves['p']\n", "changed"),
        ("row = moves['q']\nrow.update(a='q')\n", "changed"),
        ("for row in moves.values():\n    row['a'] = 'q'\n", "changed"),
        ("def fill(table):\n    table['q'] = {}\nfill(moves)\n", "changed"),
        ("if quick: moves = {}\n", "depends on how the program runs"),
        ("other = moves = {}\n", "only when the program runs"),
        ("moves = {s: {} for s in 'pq'}\n", "computed"),
        ("moves = {'p': {'a': f'q{n}'}}\n", "computed"),
        (&"moves = [moves, moves]\n".repeat(60), "too-large"),
        (&format!("moves = {}{}\n", "[".repeat(100_000), "]".repeat(100_000)), "too-large"),
    ] {
        assert_refused(&format!("from automata.fa.dfa import DFA\n{MOVES}{between}{CALL}"), error);
    }
    assert_refused(&format!("{MOVES}{}", CALL.replace("DFA", "DTM")), "Turing");
    assert_refused(&format!("{MOVES}{}", CALL.replace("DFA(", "DFA(stack_symbols={'Z'}, ")), "pushdown");
}

#[test]
fn noam_has_lists_in_every_place() {
    let head = "#states\np;q\n#initial\np\n#accepting\nq\n#alphabet\na\nb\n#transitions\n";
    assert_reads(&format!("{head}p, q : a > q\nq:b>p,q"), "a(a+b)*", "");
    assert_refused(&format!("{head}p:a>r"), "11:1: error[unknown-name]");
    assert_refused(&format!("{head}p:a>q\np a q"), "12:1: error[bad-file]");
}

#[test]
fn a_word_list_has_only_letters() {
    assert_reads_with(&["--from", "words"], " ab \n\nabc\r\nab\nb", "ab+abc+b", "");
    let folder = Folder::new().with("list", "lambda\nε\n");
    assert_eq!(folder.run(&["solve", "list", "--from", "words", "--syntax", "pcre"]).out, "lambda|ε\n");
}

fn jflap(label: &str) -> String {
    format!(
        "<structure><type>fa</type><state id=\"0\"><initial/></state><state id=\"1\"><final/></state><transition><from>0</from><to>1</to><read>{label}</read></transition></structure>"
    )
}

#[test]
fn jflap_takes_any_bracket_for_a_range() {
    for (label, meant, literal) in
        [("[a-bX-Y]", "a+b+X+Y", "a+b"), ("[a,c]", "a+c", "a+b+c"), ("[0-1],x", "0+1+x", "0+1")]
    {
        assert_reads(&jflap(label), meant, "is read as");
        assert_reads_with(&["--literal-labels"], &jflap(label), literal, "as JFLAP reads it");
    }
    assert_reads(&jflap("1..3"), "1+2+3", "a range");
    assert_reads(&jflap("x,"), "x", "one comma less");
    assert_eq!(output(jflap("[一-龥]"), &["solve"]), "/[一-龥]/\n");
}

#[test]
fn jflap_keeps_one_start_and_its_own_letters() {
    assert_reads(&jflap("a").replace("<final/>", "<initial/><final/>"), "ε", "keeps the last");
    let literal = |body| output(format!("<structure>{body}</structure>"), &["solve", "--literal-labels"]);
    assert_eq!(literal("<type>re</type><expression>Λø!λ</expression>"), "'Λ''ø'\n");
    assert_eq!(literal("<type>grammar</type><production><left>S</left><right>a </right></production>"), "a' '\n");
    let alphabet = "<structure type=\"input_alph\"><symbol>go</symbol><symbol>g</symbol></structure>";
    assert_eq!(output(jflap("gog").replace("</type>", &format!("</type>{alphabet}")), &["solve"]), "'go'g\n");
}

#[test]
fn a_written_range_needs_no_empty_move_after_it() {
    let written = output("p -'['-> q; q -ε-> r; final r", &["convert", "--to", "jflap"]);
    assert_eq!(written.matches("<read>[[-[]</read>").count(), 2, "{written}");
}

#[test]
fn keys_mean_the_same_in_any_letter_case() {
    let with =
        |fields: &str| format!(r#"{{"start": "p", "final": ["q"], "transitions": [{{"symbol": "a", {fields}}}]}}"#);
    assert_reads(&with(r#""State1": "p", "State2": "q""#), "a", "");
    assert_reads(&with(r#""from": "p", "to": "q", "Guard": "x > 0""#), "a", "can always be taken");
}
