//! What only the text of an expression shows, and its tree does not.

use super::ast::{Document, Expr, Tree};
use crate::diagnostic::{Code, Diagnostic, Range};

/// A run of an expression, and where it stands in its term.
#[derive(Clone, Copy)]
pub struct RunInTerm {
    pub at: Range,
    pub opens: bool,
    pub closes: bool,
    pub follows_space: bool,
}

impl Document {
    pub fn runs_in_terms(&self, tree: Tree) -> impl Iterator<Item = RunInTerm> + Clone {
        self.items(tree).iter().filter(|(expr, _)| matches!(expr, Expr::Run)).map(move |&(_, at)| {
            let before = self.slice(Range { start: tree.at.start, end: at.start });
            let after = self.slice(Range { start: at.end, end: tree.at.end });
            RunInTerm {
                at,
                opens: before.trim_end().chars().next_back().is_none_or(|c| "+|∪({,".contains(c)),
                closes: after.trim_start().chars().next().is_none_or(|c| "+|∪)},".contains(c)),
                follows_space: before.ends_with(' '),
            }
        })
    }

    /// Whether the repetition at `at` is a power of several digits with no braces, such as `^21`.
    pub fn is_unbraced_power(&self, at: Range) -> bool {
        // A repetition from another tool's file has no text in the document.
        let text = self.text.get(at.bytes()).unwrap_or("");
        text.starts_with('^') && !text.ends_with('}') && text.bytes().filter(u8::is_ascii_digit).count() > 1
    }

    pub fn bracket(&self, at: Range) -> Bracket<'_> {
        let inside = Range { start: at.start + 1, end: at.end - 1 };
        Bracket { inside, text: self.slice(inside).as_bytes() }
    }
}

/// The text of an [`Expr::Bracket`].
pub struct Bracket<'a> {
    pub inside: Range,
    text: &'a [u8],
}

impl Bracket<'_> {
    pub fn has_range(&self) -> bool {
        self.text.contains(&b'-')
    }

    /// Whether it has a symbol twice, which no class would need.
    pub fn repeats_symbol(&self) -> bool {
        const MOST_COMPARED: usize = 64;
        let is_repeated = |(at, symbol)| self.text[..at].contains(symbol);
        !self.has_range() && self.text.iter().enumerate().take(MOST_COMPARED).any(is_repeated)
    }

    /// Its symbols as a class.
    pub fn members(&self) -> Result<Vec<char>, Box<Diagnostic>> {
        let kind = |c: u8| (c.is_ascii_digit(), c.is_ascii_lowercase(), c.is_ascii_uppercase());
        let (mut members, mut rest) = (Vec::new(), self.text);
        while let [first, after @ ..] = rest {
            rest = match (*first, after) {
                (low, [b'-', high, after @ ..]) if low != b'-' && low <= *high && kind(low) == kind(*high) => {
                    members.extend((low..=*high).map(char::from));
                    after
                }
                (b'-', _) | (_, [b'-', ..]) => {
                    let error = Diagnostic::error(Code::BadCharacter, "this class has a dash that makes no range");
                    let help =
                        "a range runs upwards within the digits, the small letters or the capitals, as in `[a-f0-9]`";
                    return Err(error.help(help).into());
                }
                (c, _) => {
                    members.push(char::from(c));
                    after
                }
            };
        }
        Ok(members)
    }
}
