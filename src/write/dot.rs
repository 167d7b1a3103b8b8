//! Writes an automaton as a DOT graph.

use crate::expr::{constants, spelling};
use crate::write::figure::Figure;
use crate::write::label::label_text;

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(text: &str) -> String {
    format!("\"{}\"", spelling::visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

pub fn write(figure: &Figure) -> String {
    let mut out = String::from("digraph {\n  rankdir=LR\n  node [shape=circle]\n");
    for (id, state) in figure.states.iter().enumerate() {
        out += &format!(
            "  s{id} [label={}{}]\n",
            quoted(&state.name),
            if state.is_final { ", shape=doublecircle" } else { "" }
        );
        if state.is_start {
            out += &format!("  start{id} [shape=point, style=invis]\n  start{id} -> s{id}\n");
        }
    }
    for arrow in &figure.arrows {
        let labels: Vec<String> =
            arrow.labels.iter().map(|label| label_text(label, constants::TEXTBOOK.epsilon)).collect();
        out += &format!("  s{} -> s{} [label={}]\n", arrow.from, arrow.to, quoted(&labels.join(", ")));
    }
    out + "}\n"
}
