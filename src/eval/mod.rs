//! Gives the syntax its meaning: names, systems, answers, checks and derivations.
//!
//! `resolve` turns documents into a `Model`, in which every state, unknown, import and expression is a node that
//! names a language. Two separate paths lead on from a node: `lowering` to the solver's terms, and `wiring` to an
//! automaton. An answer on which the two disagree is never printed.

mod answer;
mod check;
mod claims;
mod law;
mod letters;
mod linear;
mod lints;
mod lowering;
mod model;
mod parameters;
mod resolve;
mod steps;
mod views;
mod wiring;

pub use answer::Wish;
pub use model::{Model, Operand, Question, ScopeId, UnknownId};
pub use resolve::{Part, Role};
pub use steps::Ordered;
pub use views::{Drawing, Form};

use crate::budget::Stop;
use crate::diagnostic::{Diagnostic, Diagnostics};
use letters::Letters;
use linear::Structure;

/// A model with its alphabet fixed and its systems known to be linear.
#[derive(Debug)]
pub struct Program {
    pub model: Model,
    letters: Letters,
    structure: Structure,
}

impl Program {
    /// `None` if there was any error, here or before. Warnings about the whole come only when there is none.
    pub fn new(model: Model, diagnostics: &mut Diagnostics) -> Option<Program> {
        let letters = Letters::new(&model);
        let structure = Structure::new(&model, model.definitions(), diagnostics);
        let program = Program { model, letters, structure };
        (diagnostics.error_count() == 0).then(|| {
            program.lint(diagnostics);
            program
        })
    }

    pub fn alphabet(&self) -> &crate::expr::Alphabet {
        &self.letters.alphabet
    }
}

/// Why a question has no answer.
#[derive(Debug)]
pub enum Failure {
    Stopped(Stop),
    Error(Box<Diagnostic>),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stopped(stop)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}
