//! Marks beside naive definitions, and the ways that a submission could fool them.

use std::collections::BTreeSet;

use arden::{Analysis, Grade, Mark, NoImports, Options, Question, ReadOptions, Source};
use fastrand::Rng;

use crate::naive::{self, Automaton};

fn prepared(text: &str) -> Result<Question, arden::Error> {
    Question::new(&Analysis::new(Source::new("q.dfa", text), &NoImports), &Options::default())
}

fn graded(question: &str, answer: &str) -> Grade {
    prepared(question).unwrap().grade(Source::new("answer", answer), &ReadOptions::default())
}

fn targets(machine: &Automaton, state: usize, letter: Option<char>) -> BTreeSet<usize> {
    machine.moves.iter().filter(|own| (own.0, own.1) == (state, letter)).map(|own| own.2).collect()
}

fn is_dfa(machine: &Automaton) -> bool {
    (0..machine.finals.len()).all(|state| {
        targets(machine, state, None).is_empty()
            && ['a', 'b'].iter().all(|&c| targets(machine, state, Some(c)).len() < 2)
    })
}

fn is_complete(machine: &Automaton) -> bool {
    (0..machine.finals.len()).all(|state| ['a', 'b'].iter().all(|&c| targets(machine, state, Some(c)).len() == 1))
}

/// The state that a DFA is in after `word`.
fn after(machine: &Automaton, from: usize, word: &str) -> Option<usize> {
    word.chars().try_fold(from, |state, letter| targets(machine, state, Some(letter)).first().copied())
}

/// What each state that a DFA reaches accepts. `None` is the trap of a partial one. The horizon is past any state here.
fn residuals(machine: &Automaton) -> Vec<(Option<usize>, Vec<bool>)> {
    let words = naive::all_words(&['a', 'b']);
    let reached: BTreeSet<Option<usize>> = words.iter().map(|word| after(machine, 0, word)).collect();
    let accepts = |from: Option<usize>, word| {
        from.and_then(|from| after(machine, from, word)).is_some_and(|to| machine.finals[to])
    };
    reached.into_iter().map(|state| (state, words.iter().map(|word| accepts(state, word)).collect())).collect()
}

fn is_minimal(machine: &Automaton) -> bool {
    let distinct: BTreeSet<_> = residuals(machine).into_iter().filter(|own| own.0.is_some()).map(|own| own.1).collect();
    distinct.len() == machine.finals.len()
}

fn random_dfa(most_states: usize, random: &mut Rng) -> Automaton {
    let mut machine = Automaton::random(most_states, &['a', 'b'], random);
    machine.moves.retain(|own| own.1.is_some());
    machine.moves.dedup_by_key(|own| (own.0, own.1));
    machine
}

#[test]
fn requirements_on_automata_are_their_definitions() {
    let (mut random, mut seen) = (Rng::with_seed(1), BTreeSet::new());
    for round in 0..600 {
        let machine =
            if round % 2 == 0 { random_dfa(4, &mut random) } else { Automaton::random(4, &['a', 'b'], &mut random) };
        let text = format!("alphabet a, b\n{}start q0\n", machine.text());
        for (requirement, holds) in [
            ("nfa", true),
            ("dfa", is_dfa(&machine)),
            ("complete", is_dfa(&machine) && is_complete(&machine)),
            ("minimal", is_dfa(&machine) && is_minimal(&machine)),
            ("states <= 2", machine.finals.len() <= 2),
            ("expression", false),
            ("grammar", false),
        ] {
            let grade = graded(&format!("{text}require {requirement}"), &text);
            assert_eq!(grade.mark, if holds { Mark::Right } else { Mark::WrongForm }, "{requirement}:\n{text}");
            seen.insert((requirement, holds));
        }
    }
    assert_eq!(seen.len(), 11);
}

/// An expression with just the brackets that it needs, and how tightly it binds.
fn tight_expression(size: usize, random: &mut Rng) -> (String, u8) {
    let operand = |size, binding, random: &mut Rng| match tight_expression(size, random) {
        (text, own) if own < binding => format!("({text})"),
        (text, _) => text,
    };
    let left = random.usize(..size.max(1));
    match (size, random.u8(..3)) {
        (0, _) => (random.choice(["a", "b", "ε"]).unwrap().to_owned(), 2),
        (_, 0) => (operand(size - 1, 2, random) + "*", 2),
        (_, 1) => (operand(left, 0, random) + "+" + &operand(size - 1 - left, 0, random), 0),
        _ => (operand(left, 1, random) + &operand(size - 1 - left, 1, random), 1),
    }
}

#[test]
fn a_length_is_the_characters_that_an_expression_needs() {
    let mut random = Rng::with_seed(2);
    for _ in 0..300 {
        let (text, _) = tight_expression(random.usize(..9), &mut random);
        let length = text.chars().count();
        for answer in [format!("({text})"), format!("(({}))", text.replace('+', " + "))] {
            let mark = |most| graded(&format!("({text})\nrequire length <= {most}"), &answer).mark;
            assert_eq!((mark(length), mark(length - 1)), (Mark::Right, Mark::WrongForm), "{answer}");
        }
    }
}

#[test]
fn a_grammar_is_one_whose_rules_all_lean_one_way() {
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let bodies: Vec<&str> =
            (0..3).map(|_| random.choice(["a", "ab", "aT", "Tb", "T", "aTb", "TT", "a*T"]).unwrap()).collect();
        let text = format!("S -> {}\nT -> a | b", bodies.join(" | "));
        let all_in = |allowed: [&str; 4]| bodies.iter().all(|body| allowed.contains(body));
        let is_regular = all_in(["a", "ab", "T", "aT"]) || all_in(["a", "ab", "T", "Tb"]);
        assert_eq!(graded(&format!("{text}\nrequire grammar"), &text).mark == Mark::Right, is_regular, "{text}");
    }
}

#[test]
fn words_and_partial_credit_are_those_of_a_list_of_all_words() {
    let (mut random, mut partial) = (Rng::with_seed(4), 0);
    for _ in 0..250 {
        let (reference, answer) = (random_dfa(3, &mut random), Automaton::random(3, &['a', 'b'], &mut random));
        let question = prepared(&format!("alphabet a, b\n{}points 7.5", reference.text())).unwrap();
        let source = Source::new("answer", answer.text() + "start q0");
        let grade = question.with_partial_credit().unwrap().grade(source, &ReadOptions::default());
        assert_eq!(grade.mark == Mark::Right, reference.language() == answer.language());

        let states = residuals(&reference).into_iter().map(|own| own.1).collect::<BTreeSet<_>>().len();
        let (mut words, mut sum, mut sides) = (vec![String::new()], 0.0, [Vec::new(), Vec::new()]);
        for _ in 0..=2 * states {
            let wrong: Vec<&String> =
                words.iter().filter(|word| reference.accepts(word) != answer.accepts(word)).collect();
            sum += wrong.len() as f64 / words.iter().filter(|word| reference.accepts(word)).count().max(1) as f64;
            for word in wrong {
                sides[usize::from(answer.accepts(word))].push(word.clone());
            }
            words = words.iter().flat_map(|word| [format!("{word}a"), format!("{word}b")]).collect();
        }
        let score = 7.5 * (1.0 - f64::min(1.0, sum / (2 * states + 1) as f64));
        assert!((grade.score - score).abs() <= 0.005 + 1e-9, "{} for {score}:\n{}", grade.score, answer.text());
        for (found, wanted) in [&grade.lacks, &grade.extra].into_iter().zip(sides) {
            let found: Vec<String> =
                found.iter().map(|word| word.text()).filter(|word| word.len() <= 2 * states).collect();
            assert_eq!(found, wanted[..wanted.len().min(3)]);
        }
        partial += usize::from(score > 0.0 && score < 7.5);
    }
    assert!(partial > 30);
}

#[test]
fn credit_is_counted_past_any_machine_word() {
    // Of 205 lengths, 104 have words, and each lacks half of them.
    let question = prepared("(a+b)^101(a+b)*\npoints 205").unwrap().with_partial_credit().unwrap();
    assert_eq!(question.grade(Source::new("answer", "a(a+b)^100(a+b)*"), &ReadOptions::default()).score, 153.0);
}

#[test]
fn no_trick_earns_a_mark() {
    let no_start = "# expect: no-start-state\n\n| | a | b |\n|-|-|-|\n| p | p | q |\n| *q | | |";
    for (terms, answer, mark, note) in [
        ("", "p -a-> p -b-> q; final q", Mark::WrongForm, "no start state"),
        ("", "final q; p -a-> p -b-> q", Mark::WrongForm, "no start state"),
        ("", "p -a-> q; final q", Mark::Wrong, "the words are those from `p`"),
        ("", no_start, Mark::WrongForm, "no start state"),
        ("", "start p; p -a-> p -b-> q; final q\nL = ab*", Mark::Wrong, "what is graded is an expression"),
        ("", "X = aX + b\nX = ab*\npoints 9", Mark::Wrong, "line 2"),
        ("", "Final answer: ab*\nX = aX + b", Mark::Wrong, ""),
        ("", "a*bb\nAccepted: b, ab", Mark::Wrong, "skipped on line 2"),
        ("", "a*b\naccept b", Mark::Wrong, "`b` is read as a state"),
        ("require expression", "/a*b/", Mark::WrongForm, "`/…/`"),
        ("", "a*b\ncheck a = b", Mark::Wrong, "line 2"),
        ("", "import \"q.dfa\" as R; R", Mark::Unreadable, "cannot be imported"),
        ("require dfa", "start p; p -a-> q; final q\na*b", Mark::Wrong, "what is graded is an automaton"),
        ("require dfa", "start p, r; p -a-> p -b-> q; final q; state r", Mark::WrongForm, "both start states"),
        ("require states <= 2", "start p; p -a*b-> q; final q", Mark::WrongForm, "from `p` to `q`"),
        ("require complete", "start p; p -a-> p -b-> q; final q", Mark::WrongForm, "`q` has no move on `a`"),
        ("require expression", "X = aX + b", Mark::WrongForm, "a system of equations"),
        ("require expression", "start p; p -a-> p -b-> q; final q\nL(p)", Mark::WrongForm, "the language of a state"),
        ("require expression", "a^+b + b", Mark::WrongForm, "`^+`"),
        ("require expression", "a?a*b", Mark::WrongForm, "`?`"),
        ("require length <= 3", "A = a*; Ab", Mark::WrongForm, "the name `A`"),
        ("require grammar", "S -> a*b", Mark::WrongForm, "has an operator"),
    ] {
        let grade = graded(&format!("a*b\n{terms}"), answer);
        assert!(grade.mark == mark && grade.score == 0.0 && grade.notes.concat().contains(note), "{answer}: {grade:?}");
    }
}

#[test]
fn the_answer_is_found_among_its_working() {
    let machine = "start p; p -a-> p -b-> q; final q\n";
    for (terms, answer) in [
        ("length <= 3", "X = aX + bY\nY = ε\nX = aX + b\nX = a*b".to_owned()),
        ("length <= 3", "R = b + aa*b = a*b".to_owned()),
        ("length <= 3", "check b + aa*b\n= a*b".to_owned()),
        ("expression", format!("{machine}L = a*b")),
        ("expression", format!("{machine}p = ap + bq\nq = ε\np = a*b")),
        ("expression", format!("{machine}remove p\ns -a*b-> q\nremove q\ns -a*b-> f\na*b")),
        ("expression", "a*b\nb\nab".to_owned()),
        ("expression", "Answer: a*b\nWorking:\nX = aX + b".to_owned()),
        (
            "dfa",
            ["p, q", "p"]
                .map(|on_a| format!("| | a | b |\n|-|-|-|\n| ->p | {on_a} | q |\n| *q | | |\n"))
                .join("\nBetter:\n\n"),
        ),
        ("minimal", format!("{machine}q -a,b-> t; t -a,b-> t\nab")),
        ("grammar", format!("{machine}S -> aS | b")),
    ] {
        let grade = graded(&format!("a*b\nrequire {terms}"), &answer);
        assert_eq!(grade.mark, Mark::Right, "{answer}: {grade:?}");
    }
}

#[test]
fn feedback_names_the_cause_and_never_the_answer() {
    for (answer, cause) in [
        ("(O+1)*O1", "letter O"),
        ("(a+b)*ab", "another alphabet"),
        ("start p; p -0,1-> p", "no final state"),
        ("~((0+1)*01)", "the complement"),
        ("10(0+1)*", "the reversal"),
        ("ε + (0+1)*01", "only ε"),
        ("start p; p -0-> q -1-> r; final r", "the run on \"001\" is p -0-> q -0-> ∅: rejected"),
    ] {
        let notes =
            graded("start secret; secret -0,1-> secret -0-> hidden -1-> last; final last", answer).notes.concat();
        assert!(notes.contains(cause) && !notes.contains("secret") && !notes.contains("hidden"), "{answer}: {notes}");
    }
}

#[test]
fn a_submission_does_not_change_the_questions_alphabet() {
    assert_eq!(graded("Σ*ab", "(a+b+c)*ab").mark, Mark::Wrong);
    assert_eq!(graded("(a+b+c)*ab", "Σ*ab").mark, Mark::Right);
    assert_eq!(graded("/[a-z]/", "/[a-m]|[n-z]/").mark, Mark::Right);
    assert_eq!(graded("(A+B)*", "start p; p -A,B-> p; final p").mark, Mark::Right);
}

#[test]
fn work_is_bounded_over_all_the_steps() {
    let grade = graded("a*", &format!("a*\n{}", "check ~((a+b)*a(a+b)^15) = ~((a+b)*a(a+b)^15)\n".repeat(2000)));
    assert!(grade.mark == Mark::Unreadable && grade.notes[0].contains("too large"), "{grade:?}");
}

#[test]
fn terms_are_read_or_refused_and_never_dropped() {
    let table = "state  a  b\n-> p   p  q\n * q   -  -\n";
    for text in [
        "a*b; points 2.5; require minimal dfa",
        &format!("{table}Points: 2.5\nRequire: minimal, DFA."),
        &format!("points 2.5\nrequire minimal, dfa\n{table}"),
    ] {
        let question = prepared(text).unwrap();
        assert_eq!((question.points(), question.requirements().len()), (2.5, 2), "{text}");
        assert_eq!(question.grade(Source::new("answer", table), &ReadOptions::default()).mark, Mark::Right, "{text}");
    }
    for terms in [
        "require dfaa",
        "require states < 4",
        "require a small machine",
        "require dfa, expression",
        "require dfa, states ≤ 1",
        "points 1.234",
        "points five please",
        "points 1; points 2",
    ] {
        assert!(prepared(&format!("X = aX + b\n{terms}")).is_err(), "{terms}");
    }
    assert_eq!(prepared("points = a require; require = b").unwrap().points(), 1.0);
}
