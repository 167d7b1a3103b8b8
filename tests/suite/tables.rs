//! Transition tables, as people write them.

use arden::Language;
use fastrand::Rng;

use crate::naive::{Automaton, language};
use crate::program::{Folder, Outcome};

/// The language of most tables here: u -x-> v, u -y-> u, v -y-> u, and v is final.
const USUAL: &str = "(y+xy)*x";

fn solve(table: &str) -> Outcome {
    Folder::new().with("notes.txt", table).run(&["solve", "notes.txt", "--error-format", "short"])
}

/// Each table must be read as its language, with a warning that holds `warning`, or with none if that is empty.
#[track_caller]
fn assert_read(tables: &[(&str, &str)], warning: &str) {
    let mut faults = String::new();
    for (table, wanted) in tables {
        let outcome = solve(table);
        let is_told = outcome.err.contains(warning) && outcome.err.is_empty() == warning.is_empty();
        if outcome.status != 0 || !is_told || language(&outcome.out) != language(wanted) {
            faults += &format!("{table}\n{outcome:?}\n\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[track_caller]
fn assert_usual(tables: &[&str]) {
    assert_read(&tables.iter().map(|&table| (table, USUAL)).collect::<Vec<_>>(), "");
}

/// `rows` as Markdown. Each has its cells parted by bars.
fn markdown(rows: &[&str]) -> String {
    let mut lines: Vec<String> = rows.iter().map(|row| format!("| {} |\n", row.replace('|', " | "))).collect();
    lines.insert(1, "|---".repeat(rows[0].split('|').count()) + "|\n");
    lines.concat()
}

#[test]
fn heads_and_cells_may_have_dots_and_any_quotes() {
    for (head, wanted) in [
        ("0, 1, ..., 4", "0+1+2+3+4"),
        ("{0,…,3}", "0+1+2+3"),
        ("\"0\",\"1\"", "0+1"),
        ("“0”, ‘1’", "0+1"),
        ("0，1、2", "0+1+2"),
    ] {
        assert_read(&[(&markdown(&[&format!("S|{head}|z"), "->p|q|-", "*q|-|-"]), wanted)], "");
    }
    assert!(solve(&markdown(&["S|0, 2, ..., 8|z", "->p|q|-", "*q|-|-"])).err.contains("`...` is read as one symbol"));
    assert_read(&[(&markdown(&["S|a|b", "->p|'q'|{'q', q'}", "*q|-|-", "q'|-|q"]), "a+b+bb")], "");
}

#[test]
fn markdown_and_what_is_nearly_markdown() {
    assert_usual(&[
        "<!-- 3 -->\n| | x | y |\n|-|-|-|\n| →u | v | u |\n| *v | | u |\n",
        "> | | x | y |\n> |-|-|-|\n> | →u | v | u |\n> | *v | | u |\n",
        "1. | δ | x | y |\n   |-|-|-|\n   | →u | v | u |\n   | *v | | u |\n",
        "| | `x` | **y** |\n|-|-|-|\n| &rarr; **q<sub>0</sub>** | q₁ | $q_0$ |\n| ***q1** | &nbsp; | \\(q_{0}\\) |\n",
        "| | x | y |\n|-|-|\n| →u | v | u |\n| *v | | u |\n",
        "| | x | y |\n| →u | v | u |\n| *v | | u |\n",
        "δ | x | y\n--|--|--\n> u | v | u\n* v | - | u\n",
        "    | x | y\n----+---+---\n->u | v | u\n *v |   | u\n",
        "| | x | y |\n|-|-|-|\n| →u | v | u |\n\n| *v | | u |\n",
        "| | x | y |\n|-|-|-|\n| $\\large \\to u$ | v | u |\n| $*\\,v$ | $\\{\\}$ | u |\n",
    ]);
}

#[test]
fn boxes_latex_and_html() {
    assert_usual(&[
        "╔════╦═══╦═══╗\n║    ║ x ║ y ║\n╠════╬═══╬═══╣\n║ →u ║ v ║ u ║\n║ *v ║   ║ u ║\n╚════╩═══╩═══╝\n",
        "+------------+\n| The table  |\n+----+---+---+\n|    | x | y |\n+====+===+===+\n| >u | v | u |\n+----+---+---+\n| *v |   | u |\n+----+---+---+\n",
        r"\[\begin{array}{c||c|c} \delta & x & y \\ \hline \to q_0 & q_1 & q_0 \\[2pt] q_1^{\star} & \emptyset & \{q_0\} \end{array}\]",
        "\\begin{tabular}[t]{|l|c|c|}\\hline\n\\multirow{2}{*}{\\textbf{Present state}} & \\multicolumn{2}{c|}{Input} \\\\ \\cline{2-3}\n & \\texttt{x} & $y$ \\\\ % & z\n$u$ \\text{(start)} & v & u \\\\\n${}^*v$ & --- & u \\\\ \\hline\n\\end{tabular}\n",
        "<table><tr><th rowspan=2>State</th><th colspan=\"2\">Input</th></tr>\n<tr><th>x<th>y\n<tr><td>&rarr;u<td>v<td><b>u</b>\n<tr><td>*v</td><td></td><td>u</td></tr></table>",
    ]);
}

#[test]
fn spaces_and_tabs() {
    assert_usual(&[
        "x y\n->u v u\n*v - u\n",
        "State   x   y\n-------------\n-> u    v   u\n * v        u\n",
        "Present state   Input x   Input y\nu (start)       v         u\nv (final)       -         u\n",
        "     | x  y\n-----+-----\n ->u | v  u\n  *v | -  u\n",
        "Durum x y\n→u v u\n*v - u\n",
        "x\ty\n→u\tv\tu\n*v\t\tu\n",
        "State\t\tx\ty\n->u\t\tv\tu\n*v\t\t-\tu\n",
        "Transitions:\n\n```\n     x    y\n->u  {v}  { u }\n *v  {}   {u}\n```\n",
    ]);
    assert_read(&[("     x       y\n->p  {p, q}  p\n *q  ∅       ∅\n", "(x+y)*x")], "");
}

#[test]
fn heads_name_their_symbols() {
    for heads in [
        "State|Input x|Input y",
        "State|Input = x|Input: y",
        "State|On input 'x'|on \"y\"",
        "q|δ(q,x)|$\\delta(q, y)$",
        "Present State|Next state for input x|Next State (y)",
        "|a=x|a = y",
        "Estado|Entrada x|Con y",
        "状态|输入x|输入 y",
        "I|Ix|I<sub>y</sub>",
    ] {
        assert_usual(&[&markdown(&[heads, "→u|v|u", "*v|-|u"])]);
    }
    assert_usual(&[
        &markdown(&["State|Input||Final", "|x|y|", "→u|v|u|no", "v|-|u|yes"]),
        &markdown(&["|Next|Next", "State|x|y", "→u|v|u", "*v|-|u"]),
    ]);
}

#[test]
fn marks_in_signs_and_words() {
    for (start, last) in [
        ("u (start)", "v (accepting state)"),
        ("(inicial) u", "v (F)"),
        ("Start: u", "v — final"),
        ("-u", "v+"),
        ("→ u (even)", "← v"),
        ("u (start, dead end)", "((v))"),
    ] {
        assert_usual(&[&markdown(&["|x|y", &format!("{start}|v|u"), &format!("{last}|-|u")])]);
    }
    assert_usual(&[&markdown(&["|x|y", "→u|*v|→u", "v|-|u"])]);
    assert_read(&[(&markdown(&["|x", "↔u|u"]), "x*"), (&markdown(&["|x", "u (start, accept)|u"]), "x*")], "");
    assert_read(&[(&markdown(&["|x|y", "→u|v|u", "*v*|-|u"]), USUAL)], "the stars");
    assert_read(&[(&markdown(&["|x|y", "*v|-|u", "-u|v|u"]), USUAL)], "`-` is read as");
    let described = markdown(&["|x|y|Notes", "→u|v|u|Still waiting for x", "v|-|u|Accepting state: ends in x"]);
    assert_read(&[(&markdown(&["|x", "→u|v", "v (accepting sink)|v"]), "∅")], "not read as a mark");
    assert_read(&[(&described, USUAL)], "this description is read as marking");
}

#[test]
fn columns_that_hold_no_moves() {
    assert_usual(&[
        "etat;x;y;EI;EF\n0;1;0;1;0\n1;;0;0;1\n",
        &markdown(&["State|x|y|Accepting?", "→u|v|u|❌", "v|-|u|✅"]),
        &markdown(&["Type|State|x|y", "start|u|v|u", "final|v|-|u"]),
        &markdown(&["State|x|y|What it has seen", "→u|v|u|no x yet", "*v|-|u|just an x"]),
        &markdown(&["NFA states|DFA state|x|y", "{1,2}|→1|2|1", "{2}|*2|-|1"]),
        &markdown(&["State|NFA subset|x|y", "→1|{1,2}|2|1", "*2|{2}|-|1"]),
        &markdown(&["#|State|x|y|", "1|→u|v|u|", "2|v|-|u|*"]),
        "state,,x,y\n->u,,v,u\n*v,,,u\n",
    ]);
}

#[test]
fn cells_name_states_in_many_ways() {
    let ends_in_x = |rows: &[&str]| assert_read(&[(&markdown(rows), "(x+y)*x")], "");
    ends_in_x(&["|x|y", "→q0|q0q1|q0", "*q1|none|---"]);
    ends_in_x(&["|x|y", "→p|p<br>q|p", "*q||"]);
    ends_in_x(&["|x|y", "→A|AB|δ(A, y) = A", "*B||"]);
    ends_in_x(&["|x|y", "→p'|p', p''|p'", "*p''||"]);
    ends_in_x(&["|x|y", "→[p]|{q, p}|p", "*[p,q]|p,q|{p}"]);
    ends_in_x(&["|x|y", "→A = {1}|B|A", "*B = {1,2}|B|A"]);
}

#[test]
fn a_row_for_each_move_or_for_each_symbol() {
    assert_usual(&[
        "from,symbol,to\n->u,x,*v\nu,y,u\nv,y,u\n",
        &markdown(&["From|To|Input|Note", "→u|v|x|", "|u|y|stay", "*v|u|y|go back"]),
        &markdown(&["State|Symbol|δ(state, symbol)", "→u|x|v", "u|y|u", "*v|y|u"]),
        "Current state  Input  Next state\n->u            x      v\nu              y      u\n*v             y      u\n",
        &markdown(&["|→u|*v", "x|v|-", "y|u|u"]),
    ]);
}

#[test]
fn any_bare_word_is_a_symbol_in_our_own_tables() {
    for symbol in ["EF", "end", "output", "next", "type", "input", "estado", "F", "from"] {
        let source = format!("0 -'{symbol}'-> 1; 1 -'{symbol}'-> 0; 0 -'symbol'-> 0; final 1");
        let folder = Folder::new().with("in.dfa", source);
        for file in ["out.csv", "out.md"] {
            assert_eq!(folder.run(&["convert", "in.dfa", "-o", file]).status, 0, "{symbol}");
            let outcome = folder.run(&["equiv", "in.dfa", file]);
            assert!(outcome.status == 0 && outcome.err.is_empty(), "{symbol}: {outcome:?}");
        }
    }
}

#[test]
fn other_tables_are_refused_with_one_error() {
    for (table, said) in [
        (markdown(&["|x|B", "→p|(p, x, R)|(h, B, L)", "*h|-|-"]), "Turing"),
        (markdown(&["State|Read|Next state|Write|Move", "→p|x|p|y|R"]), "Turing"),
        (markdown(&["State|Input|Stack top|Next state", "→p|x|Z|p"]), "pushdown"),
        (markdown(&["|x|y", "→p|q/0|p/1", "q|p/1|q/0"]), "Mealy"),
        (markdown(&["State|x|y|Output", "→0|1|0|0", "1|0|1|1"]), "Moore"),
        (markdown(&["Step|State|Input|Next state", "1|p|x|q", "2|q|x|p"]), "steps of a run"),
        (markdown(&["|→p|*q", "→p|x|y", "*q||x"]), "a row and a column for each state"),
        (markdown(&["Name|Room", "Ann|12", "Bo|14"]), "most of its cells"),
        (markdown(&["State|Meaning", "→p|nothing yet", "*q|one x"]), "no column of moves"),
        ("State    x    y\n->u    v    u\n*v   u\n".to_owned(), "do not line up"),
        ("| | x |\n|-|-|\n| →u | u | u |\n| *v | u |\n".to_owned(), "no symbol above it"),
    ] {
        let outcome = solve(&table);
        let is_refused =
            outcome.status == 2 && outcome.err.contains(said) && outcome.err.matches("notes.txt").count() == 1;
        assert!(is_refused, "{table}\n{outcome:?}");
    }
}

#[test]
fn our_own_language_is_no_table() {
    assert_read(
        &[
            ("S -> a\n  | b | c\n  | c | b\n", "a+b+c"),
            ("\\begin{array}{rcl}\nX &=& aX + Y \\\\\nY &=& b\n\\end{array}\n", "a*b"),
            ("state p start\nstate q final\np\t-a->\tq\n", "a"),
            ("#    x  y\n# >u  v  u\n# *v  -  u\nX  = aX + b\n", "a*b"),
        ],
        "",
    );
}

/// Sets a grid of cells in one of the ways that tables are drawn.
fn drawn(rows: &[Vec<String>], style: usize) -> String {
    let lines = |opening: &str, between: &str, closing: &str| -> Vec<String> {
        rows.iter().map(|row| format!("{opening}{}{closing}\n", row.join(between))).collect()
    };
    let ruled = |mut lines: Vec<String>, rule: String| {
        lines.insert(1, rule + "\n");
        lines.concat()
    };
    let width = rows[0].len();
    match style {
        0 => ruled(lines("| ", " | ", " |"), "|---".repeat(width) + "|"),
        1 => ruled(lines("> | ", " | ", " |"), format!("> {}|", "|:-:".repeat(width))),
        2 => ruled(lines("│ ", " │ ", " │"), "├───".repeat(width) + "┤"),
        3 => lines("| ", " | ", " |").concat(),
        4 => lines("", "\t", "").concat(),
        5 => lines("\"", "\";\"", "\"").concat(),
        6 => format!("<table>\n{}</table>", lines("<tr><td>", "</td><td>", "</td></tr>").concat()),
        7 => {
            let body = lines("$", "$ & $", "$ \\\\").concat().replace('{', "\\{").replace('}', "\\}");
            format!("\\begin{{tabular}}{{ccc}}\n{}\\end{{tabular}}", body.replace('→', "\\to "))
        }
        _ => {
            let padded = |row: &Vec<String>| row.iter().map(|cell| format!("{cell:24}")).collect::<String>() + "\n";
            rows.iter().map(padded).collect()
        }
    }
}

const STYLES: usize = 9;

/// The cells of `automaton`, in spellings chosen at random.
fn cells(automaton: &Automaton, random: &mut Rng) -> Vec<Vec<String>> {
    let mut pick = |choices: &[&'static str]| *random.choice(choices).unwrap();
    let (stem, head) = (pick(&["q", "S", "q_", ""]), pick(&["", "", "Input ", "on "]));
    let (start, last) = (pick(&["→_", "-> _", "_ (start)"]), pick(&["*_", "_*", "_ (final)"]));
    let (corner, gap, set) = (pick(&["State", "δ", ""]), pick(&["-", "∅", ""]), pick(&["{_}", "_"]));
    let symbols = [Some('0'), Some('1'), None];
    let mut rows = vec![vec![corner.to_owned()]];
    rows[0].extend(symbols.map(|symbol| format!("{head}{}", symbol.unwrap_or('ε'))));
    for (state, &is_final) in automaton.finals.iter().enumerate() {
        let mut name = format!("{stem}{state}");
        if is_final {
            name = last.replace('_', &name);
        }
        if state == 0 {
            name = start.replace('_', &name);
        }
        let mut row = vec![name];
        for symbol in symbols {
            let moves = automaton.moves.iter().filter(|&&(from, own, _)| from == state && own == symbol);
            let targets: Vec<String> = moves.map(|(_, _, to)| format!("{stem}{to}")).collect();
            row.push(if targets.is_empty() { gap.to_owned() } else { set.replace('_', &targets.join(", ")) });
        }
        rows.push(row);
    }
    random.shuffle(&mut rows[1..]);
    rows
}

#[test]
fn a_random_automaton_reads_back_in_every_style() {
    let mut faults = String::new();
    for mut random in (0..300).map(Rng::with_seed) {
        let automaton = Automaton::random(5, &['0', '1'], &mut random);
        let original = Language::parse(&format!("start q0\n{}", automaton.text())).unwrap();
        let rows = cells(&automaton, &mut random);
        for style in 0..STYLES {
            let table = drawn(&rows, style);
            match Language::parse(&table) {
                Ok(copy) if copy.compare(&original).unwrap().is_none() => {}
                Ok(_) => faults += &format!("{table}\nis another language\n\n"),
                Err(error) => faults += &format!("{table}\n{error}\n\n"),
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_damaged_table_never_panics() {
    let pieces: Vec<&str> =
        "|,\t,\n, ,  ,&,\\\\,\\,{,},(,),[,$,*,→,-,+,<,>,<td>,é,状态,',\",=,I,to".split(',').collect();
    for mut random in (0..4000).map(Rng::with_seed) {
        let automaton = Automaton::random(3, &['0', '1'], &mut random);
        let mut table = drawn(&cells(&automaton, &mut random), random.usize(..STYLES));
        for _ in 0..random.usize(1..8) {
            let start = table.floor_char_boundary(random.usize(..=table.len()));
            let end = table.floor_char_boundary(start + random.usize(..6));
            table.replace_range(start..end, random.choice(&pieces).unwrap());
        }
        _ = Language::parse(&table);
    }
}
