//! The taught methods, as data: those that lead to an expression, and the constructions that lead to an automaton.

mod arden;
mod construct;
mod derivation;
mod elimination;
mod kleene;
mod laws;
mod order;
mod setup;
mod written;

pub use arden::System;
pub use derivation::{Block, Change, Derivation, Goal, Line, Phrase, Piece, Role};
pub use setup::{Ordered, Plan, Working, derive, equations, rules};
