//! Judges a submitted answer beside a reference: its form, its language, the likely cause of a fault, and partial credit.
//!
//! Only `reference` and `credit` see the reference's automaton, and all that leaves them is words and a number. So no
//! feedback can give the model answer away.

pub mod answer;
pub mod causes;
pub mod credit;
mod expression;
pub mod form;
mod grammar;
pub mod machine;
pub mod reference;

/// The verdict on one submission for one question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// The language and the form are right.
    Right,
    /// The language is wrong, or a step of the working is.
    Wrong,
    /// The language is right, but the form is not the one that was asked for.
    WrongForm,
    /// It has an error, or is past its limits.
    Unreadable,
    /// Nothing was handed in.
    Missing,
}

impl Mark {
    /// Its name in results, such as `wrong-form`.
    pub fn name(self) -> &'static str {
        match self {
            Mark::Right => "right",
            Mark::Wrong => "wrong",
            Mark::WrongForm => "wrong-form",
            Mark::Unreadable => "unreadable",
            Mark::Missing => "missing",
        }
    }
}

/// The form that an answer is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnswerKind {
    /// An automaton with one start, single symbols, no ε move and no choice.
    Dfa,
    /// Any other automaton with single symbols or ε on its transitions.
    Nfa,
    /// An automaton with a word or an expression on a transition.
    Gnfa,
    /// An expression.
    Expression,
    /// Grammar rules.
    Grammar,
    /// A system of equations.
    Equations,
}

impl AnswerKind {
    /// Its name in results, such as `dfa`.
    pub fn name(self) -> &'static str {
        match self {
            AnswerKind::Dfa => "dfa",
            AnswerKind::Nfa => "nfa",
            AnswerKind::Gnfa => "gnfa",
            AnswerKind::Expression => "expression",
            AnswerKind::Grammar => "grammar",
            AnswerKind::Equations => "equations",
        }
    }
}
