//! Automata over symbols: building, determinizing, minimizing, combining and comparing them.
//!
//! This layer knows nothing of names or spans, and shares no logic with the solver, whose answers it verifies.

mod boolean;
mod compare;
mod congruence;
mod minimize;
mod nfa;
mod of_term;
mod subsets;
mod words;

pub use compare::{Difference, Side};
pub use nfa::{Nfa, NfaBuilder, State};
pub use subsets::{Set, Subsets};
pub use words::Words;
