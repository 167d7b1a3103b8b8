//! Input as people type and paste it: the same answer as for clean input, or a message that names the cause.

use crate::naive::language;
use crate::program::on;

const EVEN: &str = "(b+ab*a)*";

/// Sources that are read with no warning, and their languages.
const PLAIN: &[(&str, &str)] = &[
    ("X0 = {b}X0 ∪ {a}X1 ∪ {λ}\nX1 = {b}X1 ∪ {a}X0", EVEN),
    ("X₀ = b·X_0 | a.X_{1} | eps\nX1 = bX₁ | aX0", EVEN),
    (
        "\\begin{align*}\n L_{q_0} &= b L_{q_0} \\cup a L_{q_1} \\cup \\{\\varepsilon\\} \\tag{1} \\\\[2pt]\n L_{q_1} &= \\mathtt{b} L_{q_1} \\cup a L_{q_0} % loop\n\\end{align*}",
        EVEN,
    ),
    ("$X_0$ = b$X_0$ + a$X_1$ + $\\epsilon$, $X_1 = bX_1 + aX_0$.", EVEN),
    ("𝑋0 ＝ 𝑏𝑋0 ＋ 𝑎𝑋1 ＋ 𝜀；𝑋1\u{a0}=\u{200b} 𝑏𝑋1 + 𝑎𝑋0", EVEN),
    ("(i) X0 = bX0 + aX1 + ε ... (1)\n2. X1 = bX1 + aX0 ---- (ii)", EVEN),
    ("X0 = bX0 + aX1 + ε   (1)\nX1 = bX1 + aX0   (2)", EVEN),
    ("X0 = bX0 + aX1 + ε    X1 = bX1 + aX0", EVEN),
    ("X = bX + aX' + ε and X' = bX' + aX\nX' = b*aX", EVEN),
    ("L(p) = bL(p) + aL(q) + ε\nL(q) = bL(q) + aL(p)", EVEN),
    ("S → bS | aT | ε\nT ::= bT\nT -> aS", EVEN),
    ("Σ = {a, b}\nX0 = bX0 + aX1 + 1\nX1 = bX1 + aX0 + 0", EVEN),
    ("State q0 ﬁnal\nq0 –b–> q0 —a→ q1\nq1 --b--> q1, q1 - a -> q0", EVEN),
    ("X = aX +  // more\n    bY\n  + c\nY = ε", "a*(b+c)"),
    ("q1 = q21 + ε\nq2 = q10 + q20\nfinal q2", "(00*1)*00*"),
    ("q1 = ε + q2(1)\nq2 = q1(0) + q2(0)\nfinal q2", "(00*1)*00*"),
    ("X0 = 0X1\nX1 = 1X10 + 0X1\nX10 = 1X0 + ε", "00*1(100*1)*"),
    ("X = aX + Xb + c", "a*cb*"),
    ("X = N a N; N = D N + D; D = 0 + 1", "(0+1)(0+1)*a(0+1)(0+1)*"),
    ("X = [02]X + [a+bb]*[x-z]", "(0+2)*(a+bb)*(x+y+z)"),
    ("a⁺ b? (cd)² e^{2}", "aa*(ε+b)cdcdee"),
    ("alphabet a, b; ~ab*", "(ε+b+(a+b)(a+b)(a+b)*)b*"),
    ("s1_11 -a-> s11_1; s11_1 -b-> s11_1; final s11_1", "ab*"),
    ("start -a-> final; final -b-> start; final final", "a(ba)*"),
    ("p -a-> q, r; q -b-> f; r -c-> f; final {f}", "ab+ac"),
    ("solve b + aa*b", "a*b"),
    ("q1 0", "q10"),
    ("S = a Rule1 Rule2 + a (State1); Rule1 = b; Rule2 = c; State1 = d", "abc+ad"),
    ("q_{\\alpha} -a-> q_{\\beta}; final q_{\\beta}", "a"),
    ("X_n = aX_{n+1} + b; X_{n+1} = c", "ac+b"),
    ("X = [AB]X + C", "(AB)*C"),
    ("Y = 'ab'; X = \"ab\"; start X", "ab"),
    ("X = aX + bY   [1]\nY = b   [2]", "a*bb"),
    ("X = aX + bY  (2.1)\nY = b  (2.2)", "a*bb"),
    ("X = aX + bY (initial)\nY = b + Ɛ (final)", "a*b(b+ε)"),
    ("X = aX + b ⇒ X = a*b  by Arden", "a*b"),
    ("X &= aX + b \\\\ &= a^*b && \\text{(by Arden's lemma)}", "a*b"),
    ("alphabet a, b; $a^* \\cap ~a~+~b$", "ε+aaa*+b"),
    ("p -a-> q; q -b-> r; start state p, final states q and r", "a+ab"),
];

/// Sources that get a message, the status, and what the message must say.
const DOUBTFUL: &[(&str, i32, &str)] = &[
    ("X = 0X + 1X + e", 0, "1:15: warning[two-readings]: `e` is read as a symbol"),
    ("X = aX + bX + 1", 0, "`1` is read as a symbol"),
    ("Х = aX + b", 0, "Cyrillic"),
    ("X = aX U b", 2, "write `∪`"),
    ("a+b|c", 0, "`+` and `|` are mixed"),
    ("X = aX + b#c", 0, "starts a comment"),
    ("X = éX + é (1)", 0, "is read as the equation's label"),
    ("q2 = q1 0", 0, "`q1` has no equation"),
    ("a{2,3}", 0, "not as a count"),
    ("(a+b)*[abb]", 0, "is read as a class"),
    ("/[abc]/i", 0, "not as flags"),
    ("/a*+a/", 0, "possessive"),
    ("X = aX + null", 0, "not as ε"),
    ("(0 u 1)*0", 0, "not as +"),
    ("0^21", 0, "takes all its digits"),
    ("X0 = aX1 + bX12\nX1 = a", 0, "1:13: warning[no-equation]: `X12`"),
    ("q1 = q11 + q1 0 + ε\nq11 = q1 0 1", 0, "`q11` is read as one name"),
    ("q1 = q_{21} + ε\nq2 = q10", 0, "`q21` has no equation"),
    ("X = aX + b$", 2, "1:11: error[bad-character]"),
    ("𝑋 = \\varepsilon \\cup 𝑎) + b", 2, "1:23: error[unbalanced]"),
    ("X = a \\cpu b", 2, "did you mean `cup`"),
    ("X = aX + ε\r\n\r\nY = b) + c\r\n", 2, "3:6: error"),
    ("X = ? + aX", 2, "saved in an encoding that lacks it"),
    ("q0 -a-> q1; final q1\nq1 -> q0", 2, "no label"),
    ("δ(q0, a) =", 2, "`q0 -a-> q1`"),
];

#[test]
fn ordinary_input_gives_the_clean_answer_quietly() {
    for (source, wanted) in PLAIN {
        let outcome = on(source, &["solve"]);
        assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{source}");
        assert_eq!(language(&outcome.out), language(wanted), "{source}");
    }
}

#[test]
fn doubtful_input_gets_a_message_that_names_the_cause() {
    for (source, status, message) in DOUBTFUL {
        let outcome = on(source, &["solve"]);
        assert!(outcome.status == *status && outcome.err.contains(message), "{source}\n{outcome:?}");
    }
}

#[test]
fn an_answer_that_could_be_misread_reads_back() {
    for source in [
        "\"eps\"",
        "\"final\"",
        "\"run\"*",
        "A 0 + B",
        "L_x·b",
        "'A''0'",
        "'ε' + 'λ''Σ' + '𝑎' + 'а'",
        "a '=b' + 'open'",
        "a '&b'",
        &format!("a '{}'", "long".repeat(60)),
        "/[^a]/ /[^b]/",
        "'\\n''\\u{202e}''\\''",
    ] {
        for syntax in ["textbook", "ascii"] {
            let answer = crate::program::output(source, &["solve", "--syntax", syntax]);
            let [before, after] = [source, &answer].map(|text| arden::Language::parse(text).unwrap());
            assert_eq!(before.compare(&after).unwrap(), None, "{source} became {answer}");
            assert!(syntax != "ascii" || answer.is_ascii());
        }
    }
}

#[test]
fn variables_that_differ_in_a_dash_stay_apart() {
    let grammar = "<s> ::= <a b><a-b><a_b>\n<a b> ::= x\n<a-b> ::= y\n<a_b> ::= z";
    assert_eq!(crate::program::output(grammar, &["solve"]), "xyz\n");
}

#[test]
fn an_answer_that_opens_like_a_chinese_heading_reads_back() {
    for (answer, word) in [("接受状态'：'b+c", "接受状态：b"), ("状态*b", "状b"), ("状态+b", "状态")] {
        assert!(arden::Language::parse(answer).unwrap().accepts(word).unwrap(), "{answer}");
    }
}

#[test]
fn equations_over_chinese_letters_read_back() {
    let language = arden::Language::parse(r#"a("你好"+"再见")"#).unwrap();
    let shared = language.solve(&arden::Options::default().with_shared(true)).unwrap().expression;
    assert_eq!(arden::Language::parse(&shared).unwrap().compare(&language).unwrap(), None, "{shared}");
}

#[test]
fn a_plain_word_after_definitions_is_the_answer_with_a_warning() {
    let warnings = |text| arden::Language::parse(text).unwrap().diagnostics().len();
    assert_eq!([warnings("X = aX + b\n## Examples\naab"), warnings("X = aX + b\naX")], [1, 0]);
}

#[test]
fn an_answer_is_never_taken_for_prose_or_a_slip() {
    for symbols in [
        "n 'in m'",
        "c 'open_1'",
        "d 'in=m'",
        "state 's 2'",
        "\"accep0\"",
        "\"tabel\"",
        "\"Letʼsch\" 'eck it, ' \"shallw\" e?",
    ] {
        let language = arden::Language::parse(&format!("solve {symbols}")).unwrap();
        let answer = language.solve(&arden::Options::default()).unwrap().expression;
        assert_eq!(arden::Language::parse(&answer).unwrap().compare(&language).unwrap(), None, "{answer}");
    }
}
