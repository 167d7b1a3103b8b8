//! What only pasted text needs: LaTeX, styled letters, labels around equations, and habits from other notations.
//!
//! Text that is typed plainly passes through all of this unchanged.

pub mod bnf;
pub mod cells;
pub mod commands;
pub mod comments;
pub mod ellipses;
pub mod habits;
pub mod labels;
pub mod parting;
pub mod tidy;
pub mod verbose;
