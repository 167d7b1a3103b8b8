//! A snapshot of each diagnostic, as a person sees it.

use crate::program::Folder;

/// A name, the arguments before the file, and the file.
const CASES: &[(&str, &str, &str)] = &[
    ("usage", "solve --anchor", "a"),
    ("cannot-read", "check missing.dfa", "a"),
    ("cannot-write", "convert -o nowhere/x.svg", "a"),
    ("not-text", "solve", "\0\x01\x02PK\0\x03"),
    ("bad-character", "solve", "X = ε + ∅ + @\nY = a - b\nZ = a^n"),
    ("bad-quote", "solve", "X = 'a\nY = \"\\q\""),
    ("bad-pattern", "solve", "X = /(a*)b\\1/\nY = /[\\w-.]/\nZ = /a(?=b/"),
    ("unbalanced", "solve", "X = (a + bX\nY = a) + b\nZ = (a + b]"),
    ("missing-operand", "solve", "X = (a+)b\nY = *a"),
    ("bad-transition", "solve", "q0 -a-> q1\nq0 -a> q1\nq0 a q1\nq1 -> q0\nq1 -b->"),
    ("bad-statement", "solve", "state q0 fnal\nstrat q1\na+b = b+a\nsteps by klene\ncheck a"),
    ("bad-file", "solve", "digraph { a -> [label=x] }"),
    ("not-finite-automaton", "solve", "<structure><type>pda</type></structure>"),
    ("bad-import", "solve", "import \"case.dfa\" as A; A"),
    ("unknown-name", "solve --for X7", "X0 = aX0 + b"),
    ("not-in-alphabet", "solve", "alphabet open, close\nq0 -opne-> q0\nfinal q0"),
    ("not-linear", "solve", "X = aXb + ε\nY = aZ + ε\nZ = Yb\nV = aV* + b\nW = WW + a"),
    ("nothing-to-solve", "solve", "# empty\n"),
    ("parameter-misuse", "solve", "L ∩ M"),
    ("cannot-express", "solve --syntax pcre", "X = AX + B"),
    ("false-check", "check", "check (L+M)* = L* + M*\ncheck \"ab\" in a*\ncheck a* <= aa*\ncheck a* != (a*)*"),
    ("wrong-step", "check", "X = Xa + b\nX = a*b"),
    ("undecided", "check", "check L(M∩N) <= LM∩LN"),
    ("too-long", "solve --max-length 5", "X0 = bX0 + aX1 + ε; X1 = bX1 + aX0"),
    ("too-many-states", "convert --to dfa --determinize --max-states 100", "(a+b)*a(a+b)^9"),
    ("too-large", "solve", "a^99999999999"),
    ("skipped-text", "solve", "Homework 3\nX = aX + b\nNow use the lemma.\nIt is easy.\nX = a*b"),
    ("two-readings", "solve", "X = 0X + 1X + e"),
    ("look-alike", "solve", "Х = aX + b"),
    ("no-equation", "solve", "S = aS + bT + ε"),
    ("many-solutions", "solve", "X = (a + ε)X + b"),
    ("no-way-out", "solve", "A = 0A + 1B\nB = 0B + 1A"),
    ("unreachable", "solve", "state q0 final\nq0 -a-> q0\nq7 -b-> q0"),
    ("no-final-state", "solve", "q0 -a-> q0"),
    ("no-start-state", "solve", "digraph { a -> a [label=x]; a [shape=doublecircle] }"),
    ("assumed-alphabet", "solve", "~(a*)b"),
    ("backtracking", "solve --syntax pcre", "/([a-z]+ ?)+/"),
    ("dropped-group", "solve --syntax pcre", "/(?P<year>[0-9]{4})/"),
    ("needs-flag", "solve --engine javascript", "/\\p{L}+/u"),
    ("much-longer", "solve --engine go --effort fast", "/(?=.*a)(?=.*b)(?=.*c).{9}/"),
    ("miscopied", "check", "q0 -a-> q1; q1 -b-> q0; final q1\nX0 = aX1\nX1 = aX0 + ε"),
    ("bad-question", "grade case.dfa", "a*b\nrequire dfa, expression"),
    ("stray-file", "grade case.dfa . -e a", "a*b"),
    ("assumed-answer", "solve", "q1 = q21 + ε\nq2 = q10 + q20"),
];

/// These need more than a small file, and are tested with the limits, the REPL, the server and the verifier.
const ELSEWHERE: [&str; 5] = ["cannot-rename", "not-shown", "unverified", "interrupted", "internal"];

fn assert_snapshot(code: &str, arguments: &str, content: &[u8]) {
    let arguments: Vec<&str> = arguments.split(' ').chain(["case.dfa"]).collect();
    let outcome = Folder::new().with("case.dfa", content).run(&arguments);
    assert!(outcome.err.contains(&format!("[{code}]")), "{code}: {outcome:?}");
    insta::assert_snapshot!(code, format!("status {}\n{}", outcome.status, outcome.err));
}

#[test]
fn each_diagnostic_reads_as_it_did() {
    CASES.iter().for_each(|(code, arguments, source)| assert_snapshot(code, arguments, source.as_bytes()));
    assert_snapshot("guessed-encoding", "solve", b"# \xe9tats d\xe9j\xe0 visit\xe9s\nX = \xe9X + a");
}

#[test]
fn each_code_in_the_manual_has_a_case() {
    let codes =
        include_str!("../../docs/errors.md").lines().filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
    for (code, _) in codes.filter(|(code, _)| !ELSEWHERE.contains(code) && *code != "guessed-encoding") {
        assert!(CASES.iter().any(|case| case.0 == code), "{code} has no snapshot");
    }
}

#[test]
fn colour_is_used_only_when_asked_for() {
    for format in ["rich", "short"] {
        let has_colour =
            |when| Folder::new().run(&["-e", "a)", "--error-format", format, "--color", when]).err.contains('\x1b');
        assert_eq!(["always", "auto", "never"].map(has_colour), [true, false, false]);
    }
}
