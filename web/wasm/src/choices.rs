//! The page's menus, by the names that the command line has for them.

use arden::{Engine, Options, ReadOptions, Syntax};
use serde::Deserialize;

/// An enum that is read from JSON, and stands for the library's enum of the same name.
macro_rules! mirror {
    ($name:ident: $($variant:ident),*) => {
        #[derive(Clone, Copy, Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum $name {
            $($variant),*
        }

        impl From<$name> for arden::$name {
            fn from(choice: $name) -> arden::$name {
                match choice {
                    $($name::$variant => arden::$name::$variant),*
                }
            }
        }
    };
}

mirror!(Effort: Fast, Normal);
mirror!(Method: Arden, Kleene, Elimination, Subsets, Minimize, Thompson, Glushkov, Product, Laws);
mirror!(StepsFormat: Text, Markdown, Latex, Html);
mirror!(Format: Dfa, Equations, Grammar, Table, Csv, Jflap, Dot, Svg, Tikz, Mermaid);

/// Which automaton of the language is written.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Given,
    Deterministic,
    Minimal,
}

/// A `--syntax` or an `--engine`.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Textbook,
    Ascii,
    Latex,
    Jflap,
    Ere,
    Pcre,
    Python,
    JavaScript,
    Java,
    Go,
    Rust,
    Perl,
    Xsd,
}

impl Dialect {
    pub fn options(self) -> Options {
        let options = Options::default();
        match self {
            Dialect::Textbook => options,
            Dialect::Ascii => options.with_syntax(Syntax::Ascii),
            Dialect::Latex => options.with_syntax(Syntax::Latex),
            Dialect::Jflap => options.with_syntax(Syntax::Jflap),
            Dialect::Ere => options.with_syntax(Syntax::Ere),
            Dialect::Pcre => options.with_syntax(Syntax::Pcre),
            Dialect::Python => options.with_engine(Engine::Python),
            Dialect::JavaScript => options.with_engine(Engine::JavaScript),
            Dialect::Java => options.with_engine(Engine::Java),
            Dialect::Go => options.with_engine(Engine::Go),
            Dialect::Rust => options.with_engine(Engine::Rust),
            Dialect::Perl => options.with_engine(Engine::Perl),
            Dialect::Xsd => options.with_engine(Engine::Xsd),
        }
    }

    pub fn reading(self) -> ReadOptions {
        match self.options().engine {
            Some(engine) => ReadOptions::default().with_engine(engine),
            None => ReadOptions::default(),
        }
    }
}
