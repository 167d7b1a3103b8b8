//! Large input works, and input past a limit is refused. How fast is the benchmark's business.

use crate::program::{Folder, on, output};

const FAST: [&str; 3] = ["solve", "--effort", "fast"];

/// A DFA whose expression grows exponentially with `count`.
fn tangle(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let moves = (0..count)
        .map(|state| format!("q{state} -a-> q{}; q{state} -b-> q{}\n", (state + 1) % count, random.usize(..count)));
    moves.chain(["final q1, q2\n".to_owned()]).collect()
}

#[test]
fn nothing_recurses_on_the_depth_of_the_input() {
    let deep = 100_000;
    assert_eq!(output(format!("{}a{}", "(".repeat(deep), ")".repeat(deep)), &FAST), "a\n");
    assert_eq!(output(format!("a{}", "*".repeat(deep)), &FAST), "a*\n");
    assert_eq!(output(format!("alphabet a; {}a", "~".repeat(deep / 10)), &FAST), "a\n");
    let nested = format!("{}{}\n", "(a".repeat(deep), "b)*".repeat(deep));
    assert_eq!(output(&nested, &FAST), nested);
    assert_eq!(on("(".repeat(deep), &FAST).status, 2);
    assert_eq!(on(format!("<structure>{}", "<a>".repeat(deep)), &FAST).status, 3);
    assert_eq!(on(format!("digraph {}", "{".repeat(deep)), &FAST).status, 3);
}

#[test]
fn long_systems_are_solved_in_either_direction() {
    let count = 20_000;
    let right: String = (0..count).map(|at| format!("X{at} = aX{0} + bX{0}\n", at + 1)).collect();
    let left: String = (0..count).map(|at| format!("X{at} = X{0}a + X{0}b\n", at + 1)).collect();
    for system in [right, left] {
        assert_eq!(output(format!("{system}X{count} = ε"), &FAST), "(a+b)".repeat(count) + "\n");
    }
}

#[test]
fn an_exponential_answer_is_refused_but_can_be_shared() {
    let refused = on(tangle(120), &["solve"]);
    assert!(
        refused.status == 3 && refused.err.contains("--max-length") && refused.err.contains("--shared"),
        "{refused:?}"
    );
    let shared = output(tangle(40), &["solve", "--effort", "fast", "--shared"]);
    assert!(shared.len() < 20_000);
    assert_eq!(
        Folder::new().with("in.dfa", tangle(40)).with("out.dfa", shared).run(&["equiv", "in.dfa", "out.dfa"]).status,
        0
    );
}

#[test]
fn a_subset_construction_is_avoided_where_it_can_be() {
    let source = "(a+b)*a(a+b)^40";
    assert_eq!(on(source, &["convert", "--to", "dfa", "--determinize", "--max-states", "5000"]).status, 3);
    assert_eq!(output(source, &FAST).len(), 208);
    assert_eq!(output(source, &["words", "--limit", "1"]), "a".repeat(41) + "\n");
    assert_eq!(Folder::new().run(&["equiv", "-e", source, "-e", "(a*b*)*a(b+a)^40"]).status, 0);
    let differing = Folder::new().run(&["equiv", "-e", source, "-e", &format!("{source} + b^45a"), "--json"]);
    assert!(differing.out.contains(&format!("\"word\":\"{}a\"", "b".repeat(45))), "{differing:?}");
}

#[test]
fn errors_stay_few_and_short() {
    let many = on("X = a) + @\nY = a\n".repeat(5000), &["check"]);
    assert!(many.err.matches(": error").count() == 100 && many.err.contains("4900 more errors"), "{}", many.err);
    let long = Folder::new().with("x.dfa", format!("X = a{} @", " + b".repeat(50_000))).run(&["x.dfa"]);
    assert!(
        long.err.len() < 1000 && long.err.contains("x.dfa:1:200007") && long.err.contains("…+ b + b"),
        "{}",
        long.err
    );
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sources = [
        "X = a\u{1b}[31m\u{202e}",
        "state \"\u{1b}[2J\" final; run \"\u{7}\"; table; steps; words '\u{9b}'; check '\u{1b}' = a",
    ];
    for (source, format) in sources.iter().flat_map(|source| ["rich", "short", "json"].map(|format| (source, format))) {
        let outcome = Folder::new().with("x.dfa", source).run(&["x.dfa", "--error-format", format]);
        assert!(!outcome.err.is_empty());
        assert!(
            !(outcome.out + &outcome.err).contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{source:?} as {format}"
        );
    }
}

#[test]
fn nesting_in_xml_is_that_of_its_elements() {
    let jflap = |inside: String| {
        let state = r#"<state id="0" name="p"><initial/><final/></state>"#;
        crate::program::on(
            format!("<structure><type>fa</type><automaton>{state}{inside}</automaton></structure>"),
            &["solve"],
        )
    };
    assert_eq!(jflap(format!("<!-- {} -->", "<a>".repeat(300))).out, "ε\n");
    for opening in [r#"<a b="/>">"#, "<a><!-- </a> -->"] {
        assert_eq!(jflap(opening.repeat(100_000)).status, 3, "{opening}");
    }
}
