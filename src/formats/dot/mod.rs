//! Graphviz DOT.

mod graph;
mod lexer;
mod read;
mod write;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/dot.rs"
);

pub use read::read;
pub use write::write;

use lexer::Token;

/// Whether `text` opens as a graph does.
pub fn is_dot(text: &str) -> bool {
    let opening: Vec<Token> =
        lexer::tokens(text).map(|token| token.1).filter(|&token| token != Token::Strict).take(3).collect();
    matches!(
        opening[..],
        [Token::Digraph | Token::Graph, Token::OpenBrace, ..]
            | [Token::Digraph | Token::Graph, Token::Plain | Token::Quoted, Token::OpenBrace]
    )
}
