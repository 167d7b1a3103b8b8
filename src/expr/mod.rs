//! Regular expressions as shared terms: the alphabet, the laws, their length and their printing.
//!
//! This layer knows nothing of automata, spans or files.

mod alphabet;
mod charset;
mod class;
pub mod constants;
mod dialect;
mod engine;
mod ere;
mod factor;
mod label;
mod laws;
mod look_alikes;
mod measure;
mod names;
mod print;
mod records;
mod repeats;
mod rewriting;
pub mod spelling;
mod terms;
mod word;

pub use alphabet::{Alphabet, Entry, Symbol};
pub use charset::CharSet;
pub use constants::Constant;
pub use dialect::Dialect;
pub use engine::Engine;
pub use factor::Build;
pub use label::Label;
pub use laws::{Law, Laws};
pub use look_alikes::{look_alike, looks_alike};
pub use measure::{Level, Measure, Widths};
pub use names::{distinct, name_key, natural_key};
pub use print::Notation;
pub use records::{List, Term};
pub use repeats::{Layout, Stretch};
pub use terms::{Kind, Terms};
pub use word::Word;
