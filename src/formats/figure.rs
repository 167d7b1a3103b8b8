//! An automaton with everything spelled out as text: what the writers and the pictures are given.

/// States are referred to by their position in `states`.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub states: Vec<FigureState>,
    /// At most one arrow for each ordered pair of states.
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
pub struct FigureState {
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The choices that the arrow carries. Never empty.
    pub labels: Vec<Label>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Epsilon,
    /// One symbol: any character, or a longer name such as `open`. It is not quoted.
    Symbol(String),
    /// Anything else, in textbook syntax: `ab*`, or a large class such as `/[^a-z]/`.
    Expression(String),
}
