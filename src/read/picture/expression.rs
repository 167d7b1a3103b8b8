//! A label that is an expression, as in the pictures of state elimination. Each letter is a symbol.

use super::caption::Item;
use crate::read::list;
use crate::syntax::ast::Expr;
use crate::syntax::{self, Token};

/// An open bracket: how many members its union has so far, and how many factors the current member.
#[derive(Default)]
struct Level {
    members: u32,
    factors: u32,
}

impl Level {
    fn end_member(&mut self, out: &mut Vec<Item>) -> Option<()> {
        if self.factors == 0 {
            return None;
        }
        out.push(Item::Other(Expr::Concat(std::mem::take(&mut self.factors))));
        self.members += 1;
        Some(())
    }

    fn close(mut self, out: &mut Vec<Item>) -> Option<()> {
        self.end_member(out)?;
        out.push(Item::Other(Expr::Union(self.members)));
        Some(())
    }
}

/// `text` in postfix order, if it has an operator and is well formed. Brackets alone are no operator: see `push(x)`.
pub fn read(text: &str) -> Option<Vec<Item>> {
    let (mut out, mut outer, mut level) = (Vec::new(), Vec::new(), Level::default());
    let mut has_operator = false;
    for (token, at) in syntax::tokens(text) {
        let word = &text[at.bytes()];
        has_operator |= !matches!(token, Token::Run | Token::Open | Token::Close | Token::Epsilon | Token::Optional);
        match token {
            Token::Open => outer.push(std::mem::take(&mut level)),
            Token::Close => {
                std::mem::replace(&mut level, outer.pop()?).close(&mut out)?;
                level.factors += 1;
            }
            Token::Plus | Token::Bar | Token::Cup => level.end_member(&mut out)?,
            Token::Dot if level.factors > 0 => {}
            Token::Star | Token::OneOrMore | Token::Optional if level.factors > 0 => {
                let most = (token == Token::Optional).then_some(1);
                out.push(Item::Other(Expr::Repeat { least: u32::from(token == Token::OneOrMore), most }));
            }
            Token::Run if !word.contains('_') => {
                for c in word.chars() {
                    out.push(Item::Symbol(c.to_string()));
                    level.factors += 1;
                }
            }
            _ => {
                atom(token, word, &mut out)?;
                level.factors += 1;
            }
        }
    }
    level.close(&mut out)?;
    (has_operator && outer.is_empty()).then_some(out)
}

fn atom(token: Token, word: &str, out: &mut Vec<Item>) -> Option<()> {
    let item = match token {
        Token::Symbol => Item::Symbol(syntax::unquote(word).filter(|symbol| !symbol.is_empty())?),
        Token::Epsilon => Item::Other(Expr::Epsilon),
        Token::Empty => Item::Other(Expr::Empty),
        Token::Any => Item::Other(Expr::Any),
        Token::Bracket => {
            let members = list::range(word)?;
            out.extend(members.iter().map(|c| Item::Symbol(c.to_string())));
            Item::Other(Expr::Union(members.len() as u32))
        }
        Token::Pattern if word.starts_with("/[") => {
            let (exprs, remarks) = syntax::read_pattern(word[1..].strip_suffix('/')?, "", Default::default());
            match &exprs[..] {
                [class @ Expr::Chars(_), Expr::Pattern(_)] if !remarks.iter().any(|(remark, _)| remark.is_error()) => {
                    Item::Other(class.clone())
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    out.push(item);
    Some(())
}

/// A run of letters in an expression that may be meant as a name, as in `digit*`.
pub fn likely_name(text: &str) -> Option<&str> {
    let is_formal = |run: &str| ["abcd", "xyz"].iter().any(|letters| run.chars().all(|c| letters.contains(c)));
    for (token, at) in syntax::tokens(text) {
        let run = &text[at.bytes()];
        if token == Token::Run && run.len() > 2 && run.chars().all(char::is_alphabetic) && !is_formal(run) {
            return Some(run);
        }
    }
    None
}
