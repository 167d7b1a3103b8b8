//! From a linear system to an expression: the solver, and the three methods that show their steps.
//!
//! An automaton and a right-linear system are the same thing here: a graph whose edges carry terms. A left-linear
//! system is that graph with its edges turned back. Removing a vertex is Arden's lemma and then substitution.

mod arden;
mod derivation;
mod graph;
mod greedy;
mod kleene;
mod removal;
mod sketch;

pub use arden::{Direction, System, by_arden};
pub(crate) use derivation::phrase;
pub use derivation::{Block, Cell, Derivation, Line, Phrase, Piece};
pub use graph::{Graph, Path, Vertex};
pub use greedy::STEPS_PER_PATH;
pub use kleene::by_kleene;
pub use removal::by_elimination;
pub use sketch::Sketch;
