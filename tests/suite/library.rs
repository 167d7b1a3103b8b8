//! The library as another program uses it.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use arden::{
    Analysis, Buffers, Code, DefinitionKind, Effort, Format, Label, Language, LoadError, Loader, Meaning, Method,
    NoImports, Options, Outcome, Progress, ReadOptions, Source, StepsFormat, Syntax, Verdict, Word, WordCount,
};
use fastrand::Rng;

use crate::naive::{Automaton, all_words};
use crate::program::Folder;

fn analyse(text: &str) -> Analysis {
    Analysis::new(Source::new("test", text), &NoImports)
}

fn expression(language: Result<Language, arden::Error>) -> Option<String> {
    Some(language.ok()?.solve(&Options::default()).unwrap().expression)
}

fn solved(analysis: &Analysis, name: &str) -> Option<String> {
    expression(analysis.definition(name).unwrap().language())
}

#[test]
fn everything_can_cross_threads_and_panics() {
    fn is_portable<T: Clone + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_portable::<(Analysis, Language, Options, Outcome, arden::Error, arden::Query, arden::Definition)>();
}

#[test]
fn the_sound_parts_of_a_broken_source_have_answers() {
    let source = "A = aA + b\nB = (c\nC = cB\nD = aDb + ε\nE = dD\nF = fA\nF = fa*b)\nimport \"x\" as G\nH = hG";
    let analysis = analyse(source);
    let answers = ["A", "B", "C", "D", "E", "F", "G", "H"].map(|name| solved(&analysis, name));
    let sound: Vec<&str> = answers.iter().map(|answer| answer.as_deref().unwrap_or("-")).collect();
    assert_eq!(sound, ["a*b", "-", "-", "-", "-", "fa*b", "-", "-"]);
    assert_eq!(expression(analysis.main()).as_deref(), Some("a*b"));
}

#[test]
fn no_answer_is_given_where_a_broken_line_could_change_it() {
    for (source, name) in [
        ("p -a-> q; final q\nq -b> p", "p"),
        ("p -a-> q; final q\nq b p p", "p"),
        ("S -> aS | b\nS -> (c", "S"),
        ("X = (a\nX = a", "X"),
        ("X = ~a\nY = b)", "X"),
        ("alphabet open, (\nX = open", "X"),
        ("alphabet a\nX = ab", "X"),
        ("X = aY\nY + (b", "X"),
        ("digraph { s [shape=point]; s -> p; p -> q [label=a] ", "p"),
    ] {
        let analysis = analyse(source);
        assert!(analysis.definition(name).is_none_or(|found| found.language().is_err()), "{source}");
        assert!(analysis.has_errors() && analysis.main().is_err(), "{source}");
    }
}

/// Breaking one equation of a system must leave each unknown with its old language, or with none.
#[test]
fn a_broken_equation_takes_away_exactly_the_unknowns_that_depend_on_it() {
    for mut random in (0..100).map(Rng::with_seed) {
        let uses: Vec<usize> = (0..5).map(|_| random.usize(..5)).collect();
        let broken = random.usize(..5);
        let system = |slip: &str| -> String {
            (0..5)
                .map(|own| format!("X{own} = aX{} + b{}\n", uses[own], if own == broken { slip } else { "" }))
                .collect()
        };
        let (whole, damaged) = (analyse(&system("")), analyse(&system(random.choice([")", "+", "@"]).unwrap())));
        for own in 0..5 {
            let depends = std::iter::successors(Some(own), |&at| Some(uses[at])).take(6).any(|at| at == broken);
            let name = format!("X{own}");
            assert_eq!(
                solved(&damaged, &name),
                solved(&whole, &name).filter(|_| !depends),
                "{name} of {}",
                system("!")
            );
        }
    }
}

#[test]
fn each_step_has_a_verdict() {
    let analysis = analyse("X = aX + b\n = a*b\n = ab*\n = a(b*)*\nY = (\nY = c\ncheck X = a*b != b = Y");
    let steps = analysis.check_steps(&Options::default()).unwrap();
    let found: Vec<_> = steps.iter().map(|step| (step.location.text(), step.verdict)).collect();
    let wanted =
        [("a*b", Verdict::Holds), ("ab*", Verdict::Fails), ("a(b*)*", Verdict::Follows), ("c", Verdict::Unchecked)];
    assert_eq!(found, wanted);
    assert_eq!(
        (steps[1].witness.clone(), steps[1].diagnostic.as_ref().unwrap().code),
        (Some("a".into()), Code::WrongStep)
    );

    let Outcome::Checks(links) = analysis.queries()[0].answer(&Options::default()).unwrap() else { panic!("no check") };
    assert_eq!(
        links.iter().map(|link| link.verdict).collect::<Vec<_>>(),
        [Verdict::Holds, Verdict::Holds, Verdict::Unchecked]
    );
}

#[test]
fn a_slip_anywhere_in_a_long_chain_of_steps_is_the_one_that_fails() {
    let count = 300;
    for (equation, step, slip) in [("aX{i} + bX{j}", "a*bX{j}", "a*aX{j}"), ("X{i}a + X{j}b", "X{j}ba*", "X{j}aa*")] {
        let line = |right: &str, i: usize| {
            format!("X{i} = {}\n", right.replace("{i}", &i.to_string()).replace("{j}", &(i + 1).to_string()))
        };
        let system: String = (0..count).map(|i| line(equation, i)).collect();
        let working: String = (0..count).map(|i| line(if i == 200 { slip } else { step }, i)).collect();
        let steps = analyse(&format!("{system}X{count} = ε\n{working}")).check_steps(&Options::default()).unwrap();
        let wrong: Vec<usize> = (0..count).filter(|&at| steps[at].verdict != Verdict::Holds).collect();
        assert_eq!(wrong, [200]);
    }
}

#[test]
fn each_query_gives_its_result_as_data() {
    let analysis = analyse("p -a-> q; q -'go'-> p; final q\nsolve\nrun \"a go\"\nwords p & Σ^3\nminimize\nsteps");
    let outcomes: Vec<Outcome> =
        analysis.queries().iter().map(|query| query.answer(&Options::default()).unwrap()).collect();
    let [
        Outcome::Solution(solution),
        Outcome::Run(run),
        Outcome::Words { first, count },
        Outcome::Conversion(minimal),
        Outcome::Derivation(working),
    ] = &outcomes[..]
    else {
        panic!("{outcomes:?}")
    };
    assert!(solution.verified && minimal.verified && working.verified && !run.accepted);
    assert_eq!(run.stages.iter().map(|stage| stage.states.concat()).collect::<Vec<_>>(), ["p", "q", "p"]);
    assert_eq!((&first[..], *count), (&[Word::from(["a", "go", "a"])][..], WordCount::Exactly(1)));
    assert_eq!(analysis.queries()[1].location.to_string(), "test:3:1");
}

#[test]
fn places_are_in_the_users_own_text_whatever_its_line_ends() {
    for (opening, end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r"), ("", "\r\r\n"), ("", "\u{2028}")] {
        let text = format!("{opening}p -c-> q; q -c-> p{end}$X_0 = \\mathtt{{b}}X_{{0}} + Aq$ # note{end}final q");
        let analysis = analyse(&text);
        let at = |part: &str| {
            let mention = analysis.at(text.rfind(part).unwrap())?;
            let meaning = match mention.meaning {
                Meaning::Defined(definition) => {
                    format!("{:?} {} at {}", definition.kind, definition.name, definition.location)
                }
                other => format!("{other:?}"),
            };
            Some(format!("{}: {meaning}", &text[mention.location.range()]))
        };
        assert_eq!(at("X_{0}").unwrap(), "X_{0}: Unknown X0 at test:2:2");
        assert_eq!(at("b}").unwrap(), "b: Symbol(\"b\")");
        assert_eq!(at("c->").unwrap(), "c: Symbol(\"c\")");
        assert_eq!(at("Aq").unwrap(), "A: Parameter(\"A\")");
        assert_eq!(at("q").unwrap(), "q: State q at test:1:8");
        assert_eq!(at("note"), None);
        assert_eq!(solved(&analysis, "q").as_deref(), Some("(cc)*"));
    }
}

#[test]
fn definitions_come_with_their_kinds() {
    let loader = Buffers::default().with("lib.dfa", "a");
    let analysis =
        Analysis::new(Source::new("test", "import \"lib.dfa\" as R; p -a-> p; X = a; Y = b; final X, Y"), &loader);
    let found: Vec<_> = analysis.definitions().into_iter().map(|found| (found.name, found.kind)).collect();
    use DefinitionKind::*;
    let wanted = [("R", Import), ("L(p)", Automaton), ("p", State), ("X", Unknown), ("Y", Unknown), ("X + Y", Marked)];
    assert_eq!(found, wanted.map(|(name, kind)| (name.to_owned(), kind)));
}

#[test]
fn applying_a_fix_mends_its_diagnostic() {
    for (source, mended) in [
        ("X = (a + b", "X = (a + b)"),
        ("X = (a + b]", "X = (a + b)"),
        ("X = a) + b", "X = a + b"),
        ("p -a-> q\r\nfinl q", "p -a-> q\r\nfinal q"),
        ("state p fnal", "state p final"),
        ("a; steps by klene", "a; steps by kleene"),
        ("𝑋 = a \\cpu b", "𝑋 = a \\cup b"),
        ("X = 0X + 1X + e", "X = 0X + 1X + ε"),
        ("X = aX + null", "X = aX + ε"),
        ("Even = aEven + b; start Evn", "Even = aEven + b; start Even"),
    ] {
        let fix = analyse(source).diagnostics().iter().find_map(|diagnostic| diagnostic.fix.clone()).expect(source);
        let mut text = source.to_owned();
        text.replace_range(fix.location.range(), &fix.replacement);
        assert_eq!((text.as_str(), analyse(&text).diagnostics()), (mended, &[][..]));
    }
}

struct Counting(Buffers, RefCell<Vec<PathBuf>>);

impl Loader for Counting {
    fn load(&self, path: &Path) -> Result<Vec<u8>, LoadError> {
        self.1.borrow_mut().push(path.to_owned());
        self.0.load(path)
    }
}

#[test]
fn each_import_is_loaded_once_and_never_again() {
    let buffers = Buffers::default().with("week/a.dfa", "import \"../b.dfa\" as B; aB").with("b.dfa", "b");
    let loader = Counting(buffers, RefCell::default());
    let source = Source::at("week/main.dfa", "import \"a.dfa\" as A; import \"./../b.dfa\" as B; A + B");
    let analysis = Analysis::new(source, &loader);
    assert_eq!(expression(analysis.main()).as_deref(), Some("b+ab"));
    assert_eq!(loader.1.borrow().len(), 2);

    assert_eq!(analyse("import \"Cargo.toml\" as A; A").main().unwrap_err().code(), "bad-import");
    let folder = Folder::new().with("gone.dfa", "a*");
    let language = Language::open(folder.path().join("gone.dfa"));
    drop(folder);
    assert_eq!(expression(language).as_deref(), Some("a*"));
}

#[test]
fn another_expression_can_be_the_main_language() {
    let options = ReadOptions::default().with_main("X Y");
    assert_eq!(
        expression(Analysis::with_options(Source::new("test", "X = a; Y = b"), &NoImports, &options).main()).unwrap(),
        "ab"
    );
}

#[test]
fn a_built_automaton_accepts_lists_and_minimizes_as_the_naive_one_does() {
    let options = Options::default();
    for mut random in (0..100).map(Rng::with_seed) {
        let naive = Automaton::random(4, &['a', '+'], &mut random);
        let mut builder = Language::builder().start(0);
        for &(from, letter, to) in &naive.moves {
            builder = builder.transition(from, String::from_iter(letter), to);
        }
        for state in (0..naive.finals.len()).filter(|&state| naive.finals[state]) {
            builder = builder.accept(state);
        }
        let language = builder.build().unwrap();
        let (accepted, rejected): (Vec<String>, Vec<String>) =
            all_words(&['+', 'a']).into_iter().partition(|word| naive.accepts(word));
        let listed: Vec<String> =
            language.words(&options).unwrap().iter().take(accepted.len()).map(|word| word.unwrap().text()).collect();
        assert_eq!(listed, accepted);
        assert!(accepted.iter().all(|word| language.accepts(word.as_str()).unwrap()));
        assert!(!rejected.iter().map(String::as_str).chain(["z"]).any(|word| language.accepts(word).unwrap()));

        let minimal = language.minimize(&options).unwrap().automaton(&options).unwrap();
        let follow = |state: usize, c: char| {
            let mut ways =
                minimal.transitions.iter().filter(|own| own.from == state && own.label == Label::Symbol(c.into()));
            (ways.next().map(|own| own.to), assert!(ways.next().is_none())).0
        };
        let accepts =
            |word: &String| word.chars().try_fold(0, follow).is_some_and(|state| minimal.states[state].is_final);
        assert!(accepted.iter().all(accepts) && !rejected.iter().any(accepts));
    }
}

#[test]
fn a_word_is_a_list_of_symbols() {
    let [long, letters] = ["'ab'", "ab"].map(|text| text.parse::<Language>().unwrap());
    let difference = long.compare(&letters).unwrap().unwrap();
    assert_eq!(
        (difference.symbols.to_string(), difference.symbols.len(), difference.in_first),
        ("'ab'".to_owned(), 1, true)
    );
    assert_eq!(
        [long.accepts(["ab"]), long.accepts("ab"), letters.accepts("ab")].map(Result::unwrap),
        [true, false, true]
    );
}

#[test]
fn a_minimized_language_is_derived_and_written_from_its_dfa() {
    let options = Options::default().with_syntax(Syntax::Pcre).with_anchored(true);
    let minimal = Language::parse("p -a-> q -a-> p; final p, q").unwrap().minimize(&options).unwrap();
    assert_eq!(minimal.convert(Format::Equations, &options).unwrap().text, "X0 = aX0 + ε\n");
    assert!(
        minimal.steps(Method::Kleene, StepsFormat::Text).unwrap().starts_with("state q0 start final\nq0 -a-> q0\n")
    );
    assert_eq!(minimal.solve(&options).unwrap().expression, "^a*$");
}

#[test]
fn errors_are_structured() {
    let error = Language::parse("X = a)\nY = aYb + ε").unwrap_err();
    let found: Vec<_> = error.diagnostics().iter().map(|own| (own.code, own.location().unwrap().text())).collect();
    assert_eq!(found, [(Code::Unbalanced, ")"), (Code::NotLinear, "Y")]);
}

#[test]
fn a_callback_hears_of_progress_and_cancels() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let options = Options::default().with_max_states(usize::MAX).with_progress(move |_| {
        if counter.fetch_add(1, Relaxed) < 10 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let endless = Language::parse("(a+b)*a(a+b)^60").unwrap();
    assert_eq!((endless.minimize(&options).unwrap_err().code(), calls.load(Relaxed)), ("interrupted", 11));

    // Once it has broken, this one would break again.
    let has_begun = std::sync::atomic::AtomicBool::new(false);
    let options = Options::default().with_effort(Effort::Best).with_progress(move |progress| {
        has_begun.fetch_or(matches!(progress, Progress::Searching { .. }), Relaxed);
        if has_begun.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let so_far = Language::parse("(b+ab*a)*").unwrap().solve(&options).unwrap();
    assert_eq!((so_far.expression.as_str(), so_far.verified, so_far.proved_shortest), ("(b+ab*a)*", true, false));
}

#[test]
fn highlights_stand_on_the_text_as_it_was_written() {
    let analysis =
        Analysis::new(Source::new("notes", "# one\r\n$X_0 = bX_0 \\cup A + ε$\r\ncheck \"b\" in X0"), &NoImports);
    let found: Vec<String> =
        analysis.highlights().iter().map(|own| format!("{} {:?}", own.location.text(), own.kind)).collect();
    let wanted = "# one Comment, X_0 Unknown, = Operator, b Symbol, X_0 Unknown, A Parameter, + Operator, ε Constant, \
                  check Keyword, \"b\" Symbol, in Keyword, X0 Unknown";
    assert_eq!(found.join(", "), wanted);
}

#[test]
fn completions_know_their_place() {
    let analysis = Analysis::new(Source::new("notes", "Even = aOdd + ε; Odd = aEven"), &NoImports);
    let complete =
        |before| analysis.completions(before).into_iter().map(|own| (own.text, own.replaced)).collect::<Vec<_>>();
    for (before, text, replaced) in
        [("X = abOd", "Odd", 2), ("a + \\eps", "ε", 4), ("a; chec", "check", 4), ("steps by kl", "kleene", 2)]
    {
        assert_eq!(complete(before), [(text.to_owned(), replaced)]);
    }
    assert!(complete("# Od").is_empty() && complete("/a\\S").is_empty() && complete("X = chec").is_empty());
}

#[test]
fn a_pattern_with_no_slashes_is_offered_them() {
    let fix = |text: &str| {
        let analysis = Analysis::new(Source::new("text", text), &NoImports);
        let mut fixes = analysis.diagnostics().iter().filter_map(|own| own.fix.clone());
        fixes.find(|fix| fix.replacement.starts_with('/')).map(|fix| (fix.location.text().to_owned(), fix.replacement))
    };
    for pattern in [r"^[a-z]+@[a-z]+\.com$", r"\d{3}-\d{4}", "[a-z]+@[a-z]+"] {
        assert_eq!(fix(&format!(" {pattern}\n")), Some((pattern.to_owned(), format!("/{pattern}/"))));
    }
    assert_eq!([fix(r"\delta(q,a"), fix("[ab]+c")], [None, None]);
}

#[test]
fn no_highlight_runs_over_a_line_break() {
    let analysis = Analysis::new(Source::new("t.csv", ",a\n\"->*p\",\"q\nr\"\n\"q\nr\",p\n"), &NoImports);
    let highlights = analysis.highlights();
    assert!(!highlights.is_empty() && highlights.iter().all(|own| !own.location.text().contains('\n')));
}
