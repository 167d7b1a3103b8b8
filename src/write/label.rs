//! A label in a graph or a table, quoted where its reader would take it for something else.

use crate::expr::{Label, constants, spelling};
use crate::read::label::is_epsilon;

pub fn label_text(label: &Label, epsilon: &str) -> String {
    match label {
        Label::Epsilon => epsilon.to_owned(),
        Label::Symbol(text)
            if !text.chars().all(spelling::is_bare)
                || is_epsilon(text)
                || spelling::is_keyword(text)
                || constants::DOUBTFUL_EPSILON_LABELS.contains(&text.as_str()) =>
        {
            spelling::quoted(text, '\'')
        }
        Label::Symbol(text) | Label::Expression(text) => text.clone(),
    }
}
