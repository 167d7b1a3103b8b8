//! The tokens of DOT.

use logos::{Filter, Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0C\x1A\u{A0}\u{2000}-\u{200B}\u{202F}\u{3000}\u{FEFF}]+")]
pub enum Token {
    #[token("strict", ignore(case))]
    Strict,
    #[token("digraph", ignore(case))]
    Digraph,
    #[token("graph", ignore(case))]
    Graph,
    #[token("subgraph", ignore(case))]
    Subgraph,
    #[token("node", ignore(case))]
    Node,
    #[token("edge", ignore(case))]
    Edge,
    #[regex(r"-?[A-Za-z0-9_.[^\x00-\x7F\u{A0}\u{2000}-\u{200B}\u{202F}\u{3000}\u{FEFF}“”]]+", priority = 1)]
    Plain,
    #[token("\"", |lexer| quoted(lexer, &['"']))]
    #[regex("[“”]", |lexer| quoted(lexer, &['"', '“', '”']))]
    Quoted,
    #[token("<", html)]
    Html,
    #[token("->")]
    Arrow,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("=")]
    Equal,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("+")]
    Plus,
    /// Comments are skipped, unless one is never closed.
    #[regex("#|//", |lexer| comment(lexer, "\n"))]
    #[token("/*", |lexer| comment(lexer, "*/"))]
    Stray,
}

pub fn tokens(text: &str) -> impl Iterator<Item = (u32, Token, u32)> + '_ {
    Token::lexer(text)
        .spanned()
        .map(|(token, bytes)| (bytes.start as u32, token.unwrap_or(Token::Stray), bytes.end as u32))
}

fn comment(lexer: &mut Lexer<Token>, end: &str) -> Filter<()> {
    match lexer.remainder().find(end) {
        Some(at) => lexer.bump(at + end.len()),
        None if end == "\n" => lexer.bump(lexer.remainder().len()),
        None => return Filter::Emit(()),
    }
    Filter::Skip
}

/// Takes the rest of a quotation, and fails if none of `quotes` closes it.
fn quoted(lexer: &mut Lexer<Token>, quotes: &[char]) -> bool {
    let mut escaped = false;
    for (at, c) in lexer.remainder().char_indices() {
        if !escaped && quotes.contains(&c) {
            lexer.bump(at + c.len_utf8());
            return true;
        }
        escaped = c == '\\' && !escaped;
    }
    false
}

/// Takes the rest of an HTML string, in which angle brackets nest, and fails if it is never closed.
fn html(lexer: &mut Lexer<Token>) -> bool {
    let mut depth = 1;
    for (at, c) in lexer.remainder().char_indices() {
        depth += i64::from(c == '<') - i64::from(c == '>');
        if depth == 0 {
            lexer.bump(at + 1);
            return true;
        }
    }
    false
}
