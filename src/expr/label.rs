//! What an arrow of an automaton reads, as text.

/// One of the choices that an arrow carries.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// Nothing is read.
    Epsilon,
    /// One symbol: any character, or a longer name such as `open`. It is not quoted.
    Symbol(String),
    /// Anything else, in textbook syntax: `ab*`, or a large class such as `/[^a-z]/`.
    Expression(String),
}
