//! Writes a figure as a Mermaid flowchart.

use super::caption::{label_text, letters, split_subscript, visible};
use crate::write::figure::Figure;

/// A left-to-right flowchart. Nodes are known by number, so that no name can be mistaken for a keyword.
pub fn mermaid(figure: &Figure) -> String {
    let mut chart = "flowchart LR\n".to_string();
    // Mermaid puts what it meets first on the left.
    for (index, _) in figure.states.iter().enumerate().filter(|(_, state)| state.is_start) {
        chart += &format!("    start{index}[\" \"] --> s{index}\n    style start{index} fill:none,stroke:none\n");
    }
    for (index, state) in figure.states.iter().enumerate() {
        let (open, close) = if state.is_final { ("(((", ")))") } else { ("((", "))") };
        chart += &format!("    s{index}{open}\"{}\"{close}\n", name(&state.name));
    }
    let letters = letters(figure);
    for arrow in &figure.arrows {
        let label = escaped(&label_text(&arrow.labels, &letters), is_safe_in_label);
        chart += &format!("    s{} -->|\"{label}\"| s{}\n", arrow.from, arrow.to);
    }
    chart
}

/// A name such as `q, final` has its signs in codes, so that it is not read back as a remark on the state.
fn name(name: &str) -> String {
    match split_subscript(name) {
        (stem, "") => escaped(&visible(stem), char::is_alphanumeric),
        (stem, subscript) => format!("{}<sub>{subscript}</sub>", escaped(stem, char::is_alphanumeric)),
    }
}

fn is_safe_in_label(character: char) -> bool {
    character.is_ascii_alphanumeric() || !character.is_ascii() || character == ','
}

/// Even in quotes Mermaid reads HTML, Markdown, maths and `direction LR`, so nearly all punctuation becomes a code.
fn escaped(text: &str, is_safe: fn(char) -> bool) -> String {
    if text.is_empty() {
        // Empty quotes are a syntax error.
        return " ".to_string();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_safe(character) || (character == ' ' && escaped.ends_with(',')) {
            escaped.push(character);
        } else {
            escaped += &format!("#{};", u32::from(character));
        }
    }
    escaped
}
