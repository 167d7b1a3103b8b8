//! Automata that are drawn in TikZ, Mermaid and DOT.

use arden::Language;
use fastrand::Rng;

use crate::naive::Automaton;
use crate::program::on;

/// `warning` is part of some warning, or is empty if there must be none.
#[track_caller]
fn assert_reads(picture: &str, wanted: &str, warning: &str) {
    let outcome = on(picture, &["solve"]);
    let context = format!("{picture}\n{outcome:?}");
    assert_eq!(outcome.status, 0, "{context}");
    assert!(outcome.err.contains(warning) && outcome.err.is_empty() == warning.is_empty(), "{context}");
    let [read, wanted] = [picture, wanted].map(|text| Language::parse(text).unwrap());
    assert_eq!(read.compare(&wanted).unwrap(), None, "{context}");
}

#[track_caller]
fn assert_refused(picture: &str, message: &str) {
    let outcome = on(picture, &["solve"]);
    assert!(matches!(outcome.status, 2 | 3) && outcome.err.contains(message), "{picture}\n{outcome:?}");
}

fn tikz(body: &str) -> String {
    format!("\\begin{{tikzpicture}}{body}\\end{{tikzpicture}}")
}

/// A start state `p`, a final state `q`, and then `paths`.
fn two_states(paths: &str) -> String {
    tikz(&format!("\\node[state, initial] (p) {{}}; \\node (q) [state, accepting] {{$q_1$}}; {paths}"))
}

#[test]
fn tikz_paths() {
    for (paths, wanted, warning) in [
        (r"\path (p) edge node {a} (q) edge [loop above] node {b} ();", "b*a", ""),
        (r"\draw (p) to node {a} (q) to[loop] node {b} (q);", "ab*", ""),
        (r"\draw[->] (p.east) -- ++(1,0) -| (q) node[midway] {$a$};", "a", ""),
        (r"\draw[<-] (q) .. controls (1,1) and +(2,2) .. node {a} (p);", "a", ""),
        (r#"\path (p) edge["$a,b$"', bend left] (q) (q) edge[edge label=c] (p);"#, "(a+b)(c(a+b))*", ""),
        (r"\begin{scope}[latex-] \path (q) edge node {a} (p); \end{scope} \path (q) edge node {b} (q);", "ab*", ""),
        (r"\foreach \f/\t/\l in {p/q/a, q/q/{b,c}} \path (\f) edge node {\l} (\t);", "a(b+c)*", ""),
        (r"\path \foreach \i in {1,...,3} {(p) edge node {\i} (q)};", "1+2+3", ""),
        (r"\def\z{0} \path (p) edge node {\z \\ \texttt{1}} node {$\lambda$} (q);", "0+1+ε", ""),
        (r"\path (p) edge node {$(a \cup b)^{*}c$} (q);", "(a+b)*c", ""),
        (r"\path (p) edge node {$ab$} (q);", "ab", "as a word"),
        (r"\node[state, draw=none, fill=red] (r) {}; \path (p) edge (r) edge node {a} (q);", "a", "no label"),
        (r"\path (p) edge (q);", "ε", "no label"),
        (r"\path (p) edge node {a} (q); \trans{p}{q}", "a", "`\\trans` is not understood"),
        (r"\path (p) edge node {a} (q) edge node {b} (3,0);", "a", "at no state"),
    ] {
        assert_reads(&two_states(paths), wanted, warning);
    }
}

#[test]
fn tikz_nodes() {
    let moves = r"\path[->] (p) edge node {a} (q);";
    for nodes in [
        r"[every node/.style={state}] \node[initial] (p) {}; \node[accepting right] (q) {};",
        r"[s/.style={circle, draw}, f/.style={s, double}] \node[s] (p) {}; \node[f] (q) {}; \draw[<-] (p) -- +(-1,0);",
        r"\path (0,0) node[state, initial above] (p) {} (2,0) node[state, accepting, initial text=] (q) {};",
        r"\matrix[column sep=1cm] { \node[state, initial] (p) {}; & \node[state, accepting] (q) {}; \\ };",
        r"\node (i) {start}; \node[state] (p) {}; \node[state, accepting] (q) {}; \path[->] (i) edge (p);",
    ] {
        assert_reads(&tikz(&format!("{nodes}{moves}")), "a", "");
    }
    assert_reads(&format!("\\node[state,initial] (p) {{}};\n\\node[state,accepting] (q) {{}};\n{moves}"), "a", "");
    let plot = tikz(r"\draw (0,0) circle (1);");
    assert_reads(&format!("\\tikzset{{<-}} {plot} {}", two_states(r"\path (q) edge node {a} (p);")), "a", "");
}

#[test]
fn tikz_that_cannot_be_followed_is_refused() {
    for (paths, message) in [
        (r"\path (p) edge node {a} (r);", "no node is called `r`"),
        (r"\path (p) edge node {a} (q); edge node {b} (q);", "outside any path"),
        (r"\foreach \i [evaluate=\i as \j] in {1} {}", "cannot be expanded"),
        (r"\foreach \i in {1,...,2000000000} {}", "too much"),
        (r"\tikzset{a/.style={a,a}} \node[a] {};", "too deep"),
        (r"\path (p) edge node {a (q);", "never closed"),
        (r"\path (p) edge node {1/01} (q);", "transducer"),
        (r"\path (p) edge node {$b,X|XX$} (q);", "pushdown"),
        (r"\path (p) edge node {$0 \to 1, R$} (q);", "Turing"),
    ] {
        assert_refused(&two_states(paths), message);
    }
}

#[test]
fn the_designers_arc_points_to_its_triangle() {
    let body = r"[scale=0.2] \tikzstyle{every node}+=[inner sep=0pt]
        \draw [black] (10,0) circle (3); \draw [black] (10,0) circle (2.4); \draw [black] (30,0) circle (3);
        \draw [black] (40,0) -- (33,0); \fill [black] (33,0) -- (34,1) -- (34,-1);
        \draw [black] (12.4,1.8) arc (120:60:15.2); \fill [black] (12.4,1.8) -- (13,2) -- (13,3);
        \draw (20,5) node [above] {$a,\mbox{ }b$};";
    assert_reads(&tikz(body), "a+b", "");
}

#[test]
fn mermaid_state_diagrams() {
    for (body, wanted, warning) in [
        ("state \"one: 1\" as p; [*] --> p : start; p --> q : a, #59;\nq --> [*]", "a+';'", ""),
        ("[*] --> p\np --> q:::finalState : \"0<br/>1\"", "0+1", ""),
        ("class q accepting\n[*] --> p\np --> q : a\nclass p nonAccepting", "a", ""),
        ("[*] --> p\np --> q : a\nnote right of q\n Accept state\nend note", "a", "`q` is taken as final"),
        ("[*] --> p : a\np --> [*]", "a", "read as a move"),
    ] {
        assert_reads(&format!("---\ntitle: x\n---\n%% y\nstateDiagram-v2\n{body}"), wanted, warning);
    }
    assert_refused("stateDiagram\nstate p {\n[*] --> q\n}", "nested");
    assert_refused("stateDiagram\nstate p <<fork>>", "fork");
    assert_refused("stateDiagram\np -> q : a", "not the name of a state");
}

#[test]
fn mermaid_flowcharts() {
    for (body, wanted, warning) in [
        ("i(( )) --> p((p)) --a--> q(((q))) -. b .-> p;", "a(ba)*", ""),
        ("start(((Start))) --> p; p -->|#43;| q & r; q(((q))); r == \"x|y\" ==> q", "'+'(ε+x+y)", ""),
        ("i@{ shape: sm-circ } --> p\np --> |0-2| q@{ shape: dbl-circ }\np ~~~ q", "0+1+2", ""),
        ("p:::initial -->|a| q\nq --> e[ ]\nstyle e fill:none,stroke:none", "a", ""),
        ("i --> p -->|a| q\nstyle q stroke-width:4px", "a", "`q` is taken as final"),
        ("i --> p\np --o|a| r\nr --x --> s\ns --x|b| q(((q)))", "axb", ""),
        ("i --> p --o|a| r --x|b| s; s ==x|c| t -->|d| q(((q)))", "abcd", ""),
        ("i --> p(p) -->|a| q((q))", "a", "`q` is taken as final"),
        ("i --> p -->|a| q(((q)))\nj --> r -->|b| s(((s)))", "a+b", "their union"),
    ] {
        assert_reads(&format!("graph LR\n{body}"), wanted, warning);
    }
    assert_refused("graph LR\np -->|a q", "never closed");
    let page = "```mermaid\ngraph TD\nA[Go] --> B[Stop]\n```\n\n```mermaid\ngraph LR\ni --> p -->|a| q(((q)))\n```\n";
    assert_reads(page, "a", "skipped on lines 2–3");
}

#[test]
fn dot_labels_and_subgraphs() {
    for (body, wanted, warning) in [
        (r#"p -> q [label="0,1,...,3"]"#, "0+1+2+3", ""),
        (r#"p -> q [label="0,2,...,6"]"#, "0+2+'...'+6", "makes no range"),
        (r#"p -> q [label="(\n)"]"#, "'('+')'", ""),
        (r#"p -> q [label="", xlabel="\+"]"#, "'+'", ""),
        ("subgraph s { q } p -> subgraph s {} [label=gum]", "'gum'", ""),
        (r#"p -> p [label="Σ - {a}"]; p -> q [label="a"]; q -> q [label="b"]"#, "b*ab*", "any symbol"),
    ] {
        assert_reads(&format!("digraph {{ start -> p; q [shape=doublecircle]; {body} }}"), wanted, warning);
    }
}

/// A notation: `#` is a state's number, or the source of a move, whose target is `@` and whose label is `?`.
struct Style {
    opening: &'static str,
    state: &'static str,
    final_state: &'static str,
    start: &'static str,
    moves: &'static [&'static str],
    closing: &'static str,
}

const STYLES: [Style; 4] = [
    Style {
        opening: r"\begin{tikzpicture}[->]",
        state: r"\node[state] (q#) {$q_#$};",
        final_state: r"\node (q#) at (#,0) [accepting, state] {};",
        start: r"\draw (-1,0) -- (q0);",
        moves: &[
            r"\path (q#) edge[bend left] node[above] {$?$} (q@);",
            r#"\draw (q#) to["?"] (q@);"#,
            r"\draw[<-] (q@) -- (q#) node[midway] {?};",
        ],
        closing: r"\end{tikzpicture}",
    },
    Style {
        opening: "stateDiagram-v2",
        state: "state \"s #\" as q#",
        final_state: "q# --> [*]",
        start: "[*] --> q0",
        moves: &["q# --> q@ : ?", "q#-->q@:?;"],
        closing: "",
    },
    Style {
        opening: "flowchart LR",
        state: "q#((q#))",
        final_state: "q#(((\"q#\")))",
        start: "begin[ ] --> q0",
        moves: &["q# -->|?| q@", "q#--?-->q@;", "q# -. \"?\" .-> q@"],
        closing: "",
    },
    Style {
        opening: "digraph {",
        state: "q#",
        final_state: "q# [peripheries=2]",
        start: "start -> q0",
        moves: &["q# -> q@ [label=?]", "q@ -> q# [dir=back, xlabel=<<b>?</b>>]"],
        closing: "}",
    },
];

#[test]
fn a_random_automaton_reads_back_in_each_style() {
    for mut random in (0..100).map(Rng::with_seed) {
        let automaton = Automaton::random(5, &['a', 'o', '0'], &mut random);
        let original = Language::parse(&automaton.text()).unwrap();
        for style in &STYLES {
            let mut lines = vec![style.opening.to_owned()];
            for (state, &is_final) in automaton.finals.iter().enumerate() {
                lines.push(if is_final { style.final_state } else { style.state }.replace('#', &state.to_string()));
            }
            lines.push(style.start.to_owned());
            for &(from, letter, to) in &automaton.moves {
                let line = random.choice(style.moves).unwrap().replace('#', &from.to_string());
                lines.push(line.replace('@', &to.to_string()).replace('?', &letter.unwrap_or('ε').to_string()));
            }
            let text = lines.join("\n") + "\n" + style.closing;
            let copy = Language::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!(copy.compare(&original).unwrap(), None, "{text}");
        }
    }
}

#[test]
fn a_damaged_picture_never_panics() {
    let signs: Vec<char> = "\\{}[]()<>|\"'$%#;:,-.=&é \n".chars().collect();
    for mut random in (0..3000).map(Rng::with_seed) {
        let style = random.choice(&STYLES).unwrap();
        let body = [style.state, style.final_state, style.start, &style.moves.join("\n"), style.closing].join("\n");
        let mut body: Vec<char> = body.replace(['#', '@'], "0").chars().collect();
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..body.len());
            body.splice(at..at + random.usize(..2), random.choice(&signs).copied());
        }
        _ = Language::parse(&format!("{}\n{}", style.opening, String::from_iter(body)));
    }
}

#[test]
fn a_conditional_hides_all_that_is_within_it() {
    let hidden = r"\path (p) edge node {a} (q); \iffalse \ifx\a\b \fi \path (p) edge node {b} (q); \fi";
    assert_reads(&two_states("").replace(r"\end{tikzpicture}", &format!("{hidden}\n\\end{{tikzpicture}}")), "a", "");
}
