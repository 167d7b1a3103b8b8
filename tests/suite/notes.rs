//! Notes as people write them: prose around the maths, and the textbook's notation.

use arden::{Analysis, Code, Language, NoImports, Source};
use fastrand::Rng;

use crate::naive::{Automaton, language};
use crate::program::on;

/// Sources that are read with no warning, and their languages.
const QUIET: &[(&str, &str)] = &[
    ("M = ({p, q}, {a, b}, δ, p, {q})\nδ(p, a) = q, δ(q, b) = {p, q}\nδ(p, b) = ∅", "a(b+ba)*"),
    ("A = ⟨Σ, Q, s, F, f⟩\nF = {B}\ns = A\nf(B, 0) = A  f(A, 1) = B", "1(01)*"),
    ("F = {q1}\nδ(q0, a) = δ(q0, b) = q1", "a+b"),
    ("δ = {\n  (q0, a, q1),\n  (q1, b, q1)\n}\nFinal states:\n- q1", "ab*"),
    ("δ({q0}, a) = {q1, q0}\nδ({q0,q1}, b) = {q0}\nF = {{q0,q1}}", "a(ba)*"),
    ("Start: q0, Final: q1 and q2\nq0, a -> q1\nq0 b -> q2\nq2: a -> q2, b -> q1", "a+ba*+ba*b"),
    ("q0 -> q1 on a, b\nq1 -> q1 : c\nq1 -> q0 [d]\nq1 is the final state.", "(a+b)(c+d(a+b))*"),
    ("start 1\nfinal 2\n1 2 a\n2 2 b", "ab*"),
    ("states: 0, 1, 2\nalphabet: 0, 1\nfinal: 2\n0,0,1\n1,1,2", "01"),
    ("q0 (start) -a-> q1 (final)", "a"),
    ("Начальное состояние: p\nКонечные состояния: r\nr -b-> r\np -a-> r", "ab*"),
    ("初始状态：A，接受状态：B\nδ(B, b) = B\nδ(A, a) = B", "ab*"),
    ("**État initial :** $q_0$\n\n**États finaux :** $\\{q_1\\}$\n$\\delta(q_0, a) = q_1$", "a"),
    ("> δ(q<sub>0</sub>, a) = q<sub>1</sub>\n>\n> F = {q<sub>1</sub>}", "a"),
    ("G = ({A, S}, {a, b}, P, S)\nP = { A → bA | ε, S → aA }", "ab*"),
    ("<a> ::= a<a> | b<rest-of-it>\n<rest-of-it> ::= c\n  | d", "a*b(c+d)"),
    ("By Arden's lemma, X = a*b.", "a*b"),
    ("X = aX + b (*)\nX = a*b  (d'après le lemme)", "a*b"),
    ("Hence the regular expression is (a+b)*b.", "(a+b)*b"),
    ("2. a*b", "a*b"),
    ("q1 = ε + q1 0\nq2 = q1 1\nThe initial state is q1 and the final state is q2.", "0*1"),
    ("q1 = 0q1 + 1q2\nq2 = ε\nq2 is the final state", "0*1"),
    ("| | a | b |\n|-|-|-|\n| p | q | |\n| q | | p |\n\nStart state: q\n\nF = {p}", "b(ab)*"),
    ("δ(q0, a) = q1 ← Non-deterministic!\nq0 → a → q2\nq2, b: q1\nF = {q1}", "a+ab"),
    ("t = (q0, 0, q1), (q1, 1, q0)\ni = q1\nf = q0", "1(01)*"),
    ("M = ({0, 1}, {S, A}, S, Φ, {A}), Φ(A, 1) = A, Φ(S, 0) = A", "01*"),
    ("p -a-> q; final q\nNon-accepting states: p\nNon-final: p", "a"),
    ("p -a-> q -b-> r\nr is final and q is dead", "ab"),
    ("q -b-> r; p -a-> q\np is the start state and r is the final state", "ab"),
    ("q -b-> r; p -a-> q\np is initial, r is final", "ab"),
    ("letter = a+b\nword = letter letter*\nword", "(a+b)(a+b)*"),
    ("Sigma = {a,b}\nX = Sigma* a\nX", "(a+b)*a"),
    ("0 -0-> 1 -1-> 0; final 1\nF = {1}\nF", "1"),
    ("<d> ::= 0 | 1 | ... | 3", "0+1+2+3"),
    ("Final: q1\nFrom q0, on a or b, go to q1.\nq1 goes to q0 on input c\nIn q1, on d, stay.", "(a+b)(d+c(a+b))*"),
    ("Let Q = {q0, q1}, q0 start, F = {q1} - δ(q0, a) = q1 - δ(q1, b) = q1", "ab*"),
    ("- $$\\delta(q_0, a) = q_1$$.\n- $$F = \\{q_1\\}$$.", "a"),
    ("p --[a-b_]--> q (final)\np & [a-z]", "a+b"),
    ("== Task ==\n```X = aX + b\n```\n<tex>X = a^*b</tex> => (Arden)", "a*b"),
    ("X = ε (for the start) + Xa (a loop)", "a*"),
    ("início → q1\nq0 -a-> q1    q1 -b-> q0\nStart q1, Endzustand q0", "b(ab)*"),
    ("Q = {q0, q1} Σ = {a, b} q0 = {q0} F = {q1}\nδ: (q0, a) -> q1, (q1, b) -> q1", "ab*"),
    ("o S → aS | b", "a*b"),
    ("idle -a-> busy\nbusy -b-> idle\nFinal state: busy", "a(ba)*"),
    ("X = b *cat* d", "b*cat*d"),
    ("東京都(港区+北区)", "東京都(港区+北区)"),
    ("ab+c東京d", "ab+c東京d"),
    ("X = a東京b", "a東京b"),
    ("states'a'b", "statesab"),
    ("答案是(a+b)*", "(a+b)*"),
    ("per'a'fig+b", "perafig+b"),
    ("S -> aS | &", "a*"),
    ("\\[ X = \\textcolor[rgb]{1,0,0}{a}X \\textcolor{red}{+ b}{\\color[gray]{0.5}c+d}e \\]", "a*(bc+de)"),
    ("\\[ X = {\\bf ab}^* \\]", "ab*"),
    ("reply -> yes\nreply -> no", "yes+no"),
    ("From q0, on a, go to q1\nFrom q1, on b, go to q1\nq1 is the final state", "ab*"),
    ("D -> 1 | 2 | ... | 5", "1+2+3+4+5"),
    ("X = aX +\n  bed\n-----", "a*bed"),
    ("p -a-> q; final q\ncheck \"a\" in p\nSimplify p", "a"),
];

/// Sources, their languages, and the lines that are named as skipped.
const WITH_PROSE: &[(&str, &str, &str)] = &[
    ("Exercise 3\n\nX = aX + b\nthanks", "a*b", "lines 1, 4"),
    ("Arden's lemma: R = Q + RP gives R = QP*\nX = aX + b\nHere P = a and Q = b\nX = a*b", "a*b", "lines 1, 3"),
    ("L = {w | w ends in b}\nδ: Q × Σ → Q\np -a-> p -b-> q; final q", "a*b", "lines 1–2"),
    (
        "Build a DFA for\n(a+b)*b\np -a-> p -b-> q; final q\nIt accepts, for example:\n- ab\n- b",
        "a*b",
        "lines 1–2, 4–6",
    ),
    ("Start with the first.\nX = aX + b\nSolve for X\nStep 2:\nTable 1", "a*b", "lines 1, 3–5"),
    ("p -a-> q -b-> p; final q\np → q → p", "a(ba)*", "line 2"),
    ("Notes on NFA → DFA\nS → aS | b\nFor example S ⇒ aS ⇒ ab", "a*b", "lines 1, 3"),
    ("X = aX + b\n```python\nx = f(1)\n```", "a*b", "line 3"),
    ("| State | Seen |\n|-|-|\n| p | no b yet |\n\nδ(p, b) = q\nfinal q", "b", "lines 1–3"),
    ("| | a |\n|-|-|\n| →p | q |\n| *q | |\n\nn = 2 +\n\nS → aSb", "a", "lines 6, 8"),
    ("p -a-> q; final q\nIf p is final, ε is in.\nIs p final?\nAll states except p are final.", "a", "lines 2–4"),
    ("p -a-> q; final q\nThere is no move δ(p,b)=q\nδ*(p, a) = q\nIn the complement, p is final.", "a", "lines 2–4"),
    ("(0+1)*01\nAccepted: 01, 001\nRejected: 0, 10", "(0+1)*01", "lines 2–3"),
    ("Answer: a*b\nAccepted: b, ab", "a*b", "line 2"),
    ("(0+1)*01\n01 -> accepted\n10 → no\nε = rejected", "(0+1)*01", "lines 2–4"),
    ("X = aX + b\nab -> accepted\na => rejected\naab (accepted)\nab ∈ X\nba ∉ X", "a*b", "lines 2–6"),
    ("S -> aS | b\nAccepted:\nb\n{ab, aab}\nRejected:\n\"a\"", "a*b", "lines 3–6"),
    ("(a+b)*abb\nAccepted\nabb\naabb\nRejected:\nba", "(a+b)*abb", "lines 3–6"),
    ("X = aX + b(即a*b)", "a*b", "line 1"),
    ("G[S]:\nS -> aS | b\n![a picture](a.png)", "a*b", "line 1"),
    ("δ(p, x) = q for every x\nfinal q", "x", "line 1"),
];

/// Sources that are refused, and a part of the message.
const REFUSED: &[(&str, &str)] = &[
    ("p -a-> q\nfinalq", "did you mean `final`"),
    ("p -a-> q; final q\nsovle p+q", "did you mean `solve`"),
    ("p -a-> q; final q\ncomplement(p)", "write `~A`"),
    ("p -a-> q\nGood ones:\nq", "heading is not understood"),
    ("p -a-> q\nNot final: p", "heading is not understood"),
    ("start 0\nfinal 1\n0 0 1\n1 1 0", "which of these is the symbol"),
    ("δ(p, a) = q\nγ(p, b) = q", "second transition function"),
    ("δ(p, a, Z) = (q, AZ)", "pushdown"),
    ("<n> ::= <digit><n> | 0", "`<digit>` has no rule"),
    ("<n> ::= 1{0}", "terminal or an operator"),
    ("X = (a = b)c", "does not belong inside brackets"),
    ("X = aX + Y\nY = {a^n b^n | n ≥ 0}", "need not be regular"),
    ("D -> 0 | 2 | ... | 8", "nothing after it"),
    ("q0 -a-> q1 -b-> q2\nFinal states: q0 to q2", "no list of states"),
    ("<s> ::= a-z", "a range or terminals"),
    ("p -a-> q; final q\nStart state: p (q is final)", "not understood"),
    ("S -> aS | b\nSo we get S ->", "nothing after it"),
    ("X = aX × b", "has no meaning"),
];

#[test]
fn the_textbooks_notation_is_read_with_no_warning() {
    for &(source, expected) in QUIET {
        let outcome = on(source, &["solve"]);
        assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{source}");
        assert_eq!(language(outcome.out.trim()), language(expected), "{source}");
    }
}

#[test]
fn one_warning_names_the_lines_of_prose() {
    for &(source, expected, lines) in WITH_PROSE {
        let outcome = on(source, &["solve"]);
        let warnings: Vec<&str> = outcome.err.lines().filter(|line| line.starts_with("case.dfa")).collect();
        assert!(
            matches!(warnings[..], [only] if only.ends_with(&format!("skipped on {lines}"))),
            "{source}\n{}",
            outcome.err
        );
        assert_eq!(language(outcome.out.trim()), language(expected), "{source}");
    }
}

#[test]
fn what_could_change_the_answer_is_refused() {
    for &(source, message) in REFUSED {
        let outcome = on(source, &["solve"]);
        assert!(outcome.status == 2 && outcome.err.contains(message), "{source}\n{outcome:?}");
    }
}

#[test]
fn a_slip_in_a_sentence_is_found_at_its_place() {
    let source =
        "U = aU + bV\nV = b\nPutting **V** in, we get $U = aU + bb$, so $U = a^*b$ by Arden's lemma.\nU + V = a*b + b";
    let outcome = on(source, &["check"]);
    assert!(outcome.err.starts_with("case.dfa:3:49: error[wrong-step]"), "{outcome:?}");
    assert_eq!(outcome.out, "case.dfa: 1 of 3 steps does not hold\n");
}

#[test]
fn a_side_that_recalls_the_lemma_is_no_step() {
    let outcome = on("q1 = ε + q1 0\nWe use the lemma, so q1 = QP* = 0*.\nFor k = 1: q1 = ε0*", &["check"]);
    assert_eq!((outcome.status, outcome.out.as_str()), (0, "case.dfa: 2 steps hold\n"), "{outcome:?}");
}

#[test]
fn a_rule_in_a_sentence_after_the_grammar_is_a_step() {
    let outcome = on("S -> aS | b\nSo we get S -> ab*", &["check"]);
    assert!(outcome.status == 1 && outcome.err.starts_with("case.dfa:2:16: error[wrong-step]"), "{outcome:?}");
}

#[test]
fn tuples_nested_without_end_are_an_error() {
    let source = "G = (V, T, {S -> a, ".repeat(20_000) + &"}, S)".repeat(20_000);
    assert_eq!(on(source, &["solve"]).status, 2);
}

#[test]
fn cells_know_the_states_by_the_numbers_in_their_names() {
    let automaton = "q1 -a-> q3; q1 -b-> q2; q3 -c-> q2; final q2\n";
    for cells in ["R₁₂⁰ = b\nR_{1,2}^{(3)} = b + ac", "r^0_{13} = a\nR12(2) = b", "state q1, q3, q2\nR[1,2,0] = a"]
    {
        let outcome = on(automaton.to_owned() + cells, &["check"]);
        assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{cells}");
    }
    let as_first_named = on(automaton.to_owned() + "R[1,2,0] = a", &["check"]);
    assert!(as_first_named.status == 0 && as_first_named.err.contains("order first named"), "{as_first_named:?}");
    let wrong = on(automaton.to_owned() + "R[1,2,0] = c", &["check"]);
    assert!(wrong.status == 1 && wrong.err.contains("state 1 is `q1`, 2 is `q2`, 3 is `q3`"), "{wrong:?}");
    assert_eq!(on("r12 = a; X = r_{12}^2; X", &["solve"]).out, "aa\n");
}

const PROSE: [&str; 8] = [
    "Homework",
    "This is the automaton of the second exercise.",
    "Let's check it, shall we?",
    "Voici l'automate demandé",
    "Esto es todo, gracias",
    "Это решение задачи",
    "请看下面的自动机",
    "See chapter 3 (page 12) for more",
];

/// The ways to write a move, a start and the final states.
const NOTATIONS: [[&str; 3]; 9] = [
    ["P -A-> Q", "start P", "final P"],
    ["δ(P, A) = Q", "Start state: P", "F = {P}"],
    ["- $\\delta(P, A) = \\{Q\\}$", "- **Estado inicial:** $P$", "- **Estados finales:** $\\{P\\}$"],
    ["(P, A) -> Q", "Startzustand: P", "Endzustände: P"],
    ["(P, A, Q)", "start = P", "Accepting: {P}"],
    ["P,A,Q", "시작 상태: P", "최종 상태: P"],
    ["P A Q", "Starea inițială: P", "Stări finale: P"],
    ["P → Q : A", "The start state is P.", "The final states are P."],
    ["P, A → Q", "Stato iniziale: P", "Stati finali: P"],
];

fn lines_in([step, start, last]: [&str; 3], automaton: &Automaton) -> Vec<String> {
    let finals = (0..automaton.finals.len()).filter(|&state| automaton.finals[state]).map(|state| format!("q{state}"));
    let filled = |pattern: &str, names: &str| {
        let (before, after) = pattern.rsplit_once('P').unwrap();
        format!("{before}{names}{after}")
    };
    let mut lines = vec![filled(start, "q0"), filled(last, &finals.collect::<Vec<_>>().join(", "))];
    for &(from, symbol, to) in &automaton.moves {
        let line = step.replace('P', &format!("q{from}")).replace('Q', &format!("q{to}"));
        lines.push(line.replace('A', &symbol.unwrap_or('ε').to_string()));
    }
    lines
}

/// An automaton in which every state has a move, so that no list names a stranger.
fn random_automaton(random: &mut Rng) -> Automaton {
    let mut automaton = Automaton::random(5, &['a', 'b'], random);
    let count = automaton.finals.len();
    automaton.moves.extend((0..count).map(|state| (state, Some('a'), (state + 1) % count)));
    automaton
}

#[test]
fn a_random_automaton_reads_back_from_each_notation_with_prose_mixed_in() {
    let mut random = Rng::with_seed(11);
    for notation in NOTATIONS.iter().cycle().take(360) {
        let automaton = random_automaton(&mut random);
        let mut lines = lines_in(*notation, &automaton);
        lines.extend((0..3).map(|_| random.choice(PROSE).unwrap().to_owned()));
        random.shuffle(&mut lines);
        let source = lines.join("\n");
        let read = Language::parse(&source).unwrap_or_else(|error| panic!("{source}\n{error}"));
        assert_eq!(read.compare(&Language::parse(&automaton.text()).unwrap()).unwrap(), None, "{source}");
    }
}

#[test]
fn one_changed_character_never_makes_a_statement_prose() {
    const SETTING: &str = "idle -a-> busy\nbusy -b-> idle\nq0 -a-> q1\nq1 -b-> q0\nX = aX + bY\nY = b\nS -> aS\n";
    const STATEMENTS: [&str; 19] = [
        "q0 -b-> q1",
        "idle -b-> busy",
        "state q0 start final",
        "start idle",
        "final q0, q1",
        "alphabet a, b",
        "X = a*bY",
        "X = abba + bY",
        "S -> bS | a",
        "check X = a*bb",
        "check \"ab\" in X",
        "steps X by arden order Y",
        "solve X + Y",
        "minimize q0",
        "δ(q0, b) = q1",
        "(q1, a) -> q1",
        "F = {q0, q1}",
        "Start state: q0",
        "Final states: q0, q1",
    ];
    let mut lost = Vec::new();
    for statement in STATEMENTS {
        let chars: Vec<char> = statement.chars().collect();
        for (position, replacement) in (0..chars.len())
            .flat_map(|at| ["", " ", "e", "x", "Z", "7", "=", "+", "(", ".", ",", "→"].map(|own| (at, own)))
        {
            let [before, after] = [&chars[..position], &chars[position + 1..]].map(String::from_iter);
            let line = format!("{before}{replacement}{after}");
            let analysis =
                Analysis::new(Source::new("notes", format!("{SETTING}{line}\nThat is all we need.")), &NoImports);
            let skipped = analysis.diagnostics().iter().find(|diagnostic| diagnostic.code == Code::SkippedText);
            // The last line is prose, which shows that the warning is there to be read.
            let is_counted = skipped.is_some_and(|warning| warning.message.ends_with("on line 9"));
            if !is_counted && !analysis.has_errors() {
                lost.push(line);
            }
        }
    }
    assert_eq!(lost, Vec::<String>::new());
}
