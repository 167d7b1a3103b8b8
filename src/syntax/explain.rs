//! Says what is wrong with a statement that the grammar refused, in the user's terms, and how to mend it.

use super::lexer::{Keyword, Spanned, Token, open_brackets};
use super::paste::commands;
use crate::diagnostic::{Code, Diagnostic, FileId, Range, Span, nearest, quote};
use crate::expr::spelling;

pub const TRANSITION_HELP: &str = "a transition is written `q0 -a-> q1`";

struct Failure<'a> {
    text: &'a str,
    file: FileId,
    tokens: &'a [Spanned],
    /// The token that could not be taken. It is one past the last if the statement ended too early.
    at: usize,
}

pub fn explain(text: &str, file: FileId, tokens: &[Spanned], at: usize) -> Diagnostic {
    let failure = Failure { text, file, tokens, at };
    (failure.mistyped_keyword().or_else(|| failure.transition()).or_else(|| failure.inner_slash()))
        .or_else(|| failure.stray())
        .or_else(|| failure.missing_operand())
        .or_else(|| failure.brackets())
        .unwrap_or_else(|| failure.statement())
}

/// The keyword that `word` is probably a slip for.
pub fn near_keyword(word: &str) -> Option<&'static str> {
    nearest(word, spelling::KEYWORDS).filter(|_| word.len() > 3)
}

impl Failure<'_> {
    fn token(&self) -> Option<Token> {
        self.tokens.get(self.at).map(|token| token.0)
    }

    fn word(&self, at: usize) -> &str {
        &self.text[self.tokens[at].1.bytes()]
    }

    /// The place of token number `at`, or the end of the statement.
    fn span(&self, at: usize) -> Span {
        let end = self.tokens[self.tokens.len() - 1].1.end;
        self.tokens.get(at).map_or(Range { start: end, end }, |token| token.1).of(self.file)
    }

    fn error(&self, code: Code, at: usize, message: impl Into<String>, label: &str) -> Diagnostic {
        Diagnostic::error(code, message).at(self.span(at), label)
    }

    fn has(&self, wanted: Token) -> bool {
        self.tokens.iter().any(|token| token.0 == wanted)
    }

    fn mistyped_keyword(&self) -> Option<Diagnostic> {
        let [(Token::Run, _), (Token::Run | Token::Word | Token::Colon, _), ..] = self.tokens else { return None };
        let error = self.error(Code::BadStatement, 0, format!("{} is not a keyword", quote(self.word(0))), "");
        let keyword = near_keyword(self.word(0))?;
        Some(error.help(format!("did you mean `{keyword}`?")).fix(self.span(0), keyword))
    }

    fn transition(&self) -> Option<Diagnostic> {
        use Token::*;
        let error =
            |at, message: &str, label| Some(self.error(Code::BadTransition, at, message, label).help(TRANSITION_HELP));
        let previous = self.at.checked_sub(1).map(|at| self.tokens[at].0);
        match self.tokens {
            [(Run | Word, _), (Dash, _), ..] => match (previous, self.token()) {
                (Some(Arrow), _) => {
                    error(self.at, "this transition has no state to go to", "a state's name belongs here")
                }
                (Some(Dash), Some(Stray)) if self.word(self.at) != ">" => None,
                _ if !self.has(Arrow) && self.tokens.len() == 3 => self.difference(1),
                _ if !self.has(Arrow) => error(self.at, "this transition's arrow is broken", "`->` belongs here"),
                (Some(Dash), Some(Arrow)) => {
                    error(self.at, "this transition has no label", "write `ε` for an empty move")
                }
                (Some(Run | Word), _) if self.at > 1 && self.tokens[self.at - 2].0 == Arrow => Some(
                    self.error(Code::BadTransition, self.at, "a transition ends with its target", "this is left over")
                        .help("put `;` or a line break between statements, and quotes around a name with signs in it"),
                ),
                _ => None,
            },
            [(Run, _), (Open | Stray, _), ..]
                if self.word(0).starts_with('R') && self.has(Equal) && (self.has(Comma) || self.word(1) == "^") =>
            {
                Some(
                    self.error(Code::BadStatement, self.at, "this looks like a cell of Kleene's table", "")
                        .help("write it as `R_{12}^{(0)}` or `R[1,2,0]`"),
                )
            }
            [(Run, _), (Comma, _), (Run | Epsilon, _), (Comma | Arrow | Colon, _), ..]
            | [(Run, _), (Open, _), (Run, _), (Comma, _), _, (Close, _), (Equal | Arrow, _), ..]
            | [(Open, _), (Run, _), (Comma, _), _, (Close, _), (Equal | Arrow, _), ..] => {
                let error =
                    self.error(Code::BadTransition, self.at, "this looks like a transition, but is not whole", "");
                Some(error.help(
                    "write `δ(q0, a) = q1` or `q0 -a-> q1`; triples such as `q0,a,q1` need a `start` or `final` line",
                ))
            }
            [(Run, _), (Run | Epsilon, _), (Arrow, _), ..]
            | [(Run, _), (Arrow, _), (Run, _), (Colon | OpenSquare, _), _, ..]
                if self.token() != Some(Stray) =>
            {
                error(self.at, "a transition's label goes inside its arrow", "")
            }
            [(Arrow, _), (Run, _), ..] => Some(
                self.error(Code::BadStatement, 0, "an arrow does not mark the start here", "").help("write `start q0`"),
            ),
            _ => None,
        }
    }

    /// A pattern that runs straight on, to a slash that nothing closes, was cut short by a slash of its own.
    fn inner_slash(&self) -> Option<Diagnostic> {
        let is_cut = |pair: &[Spanned]| pair[0].0 == Token::Pattern && pair[0].1.end == pair[1].1.start;
        let pattern = self.tokens.windows(2).position(is_cut).filter(|&pattern| pattern < self.at)?;
        let last = self.tokens.len() - 1;
        if self.tokens[last].0 != Token::Stray || !self.word(last).starts_with('/') {
            return None;
        }
        let end = self.tokens[pattern].1.end;
        let slash = Range { start: end - 1, end }.of(self.file);
        let error = Diagnostic::error(Code::BadPattern, "this `/` ends the pattern too early").at(slash, "");
        Some(error.help("write `\\/` for a slash inside a pattern").fix(slash, "\\/"))
    }

    fn difference(&self, at: usize) -> Option<Diagnostic> {
        let sign = self.word(at);
        let help = format!(
            "write `∖` or `\\setminus` for a difference, and {} for the symbol; {TRANSITION_HELP}",
            quote(&spelling::symbol(sign))
        );
        Some(
            self.error(Code::BadCharacter, at, format!("{} has no meaning in an expression", quote(sign)), "")
                .help(help),
        )
    }

    fn stray(&self) -> Option<Diagnostic> {
        let token =
            self.token().filter(|token| matches!(token, Token::Stray | Token::Command | Token::Dash | Token::Colon))?;
        let word = self.word(self.at);
        let c = word.chars().next()?;
        let error = |code, message: String| self.error(code, self.at, message, "");
        Some(match c {
            '\\' if word.len() > 1 => {
                let whole = self.tokens[self.at].1;
                error(Code::BadCharacter, format!("{} is not a command that is understood", quote(word))).correct(
                    Range { start: whole.start + 1, ..whole }.of(self.file),
                    &word[1..],
                    commands::names(),
                    "take it out, or write the sign itself; a letter after a command needs a space before it",
                )
            }
            '\\' | '-' if token != Token::Stray => return self.difference(self.at),
            '\'' | '"' => error(Code::BadQuote, "this quote is not closed on its line".into())
                .help(format!("close it with `{c}`; inside quotes, a backslash is written `\\\\`")),
            '/' => error(Code::BadPattern, "this pattern is not closed on its line".into())
                .help("close it with `/`; write `|` for a choice, and `'/'` for the symbol"),
            '^' => error(Code::BadCharacter, "`^` must be followed by `*`, `+`, `R` or a number".into())
                .help("a power that varies, as in `a^n b^n`, need not be regular; write `a*` for any number, and `ε` for the empty word"),
            '⊇' | '⊂' | '⊃' | '<' | '>' if self.tokens[0].0 == Token::Keyword(Keyword::Check) => {
                error(Code::BadCharacter, format!("`{c}` is not a relation here"))
                    .help("write `A <= B` or `A ⊆ B`, with the smaller language first")
            }
            '%' => error(Code::BadCharacter, "`%` has no meaning here".into())
                .help("a comment starts with `#`; to use it as a symbol, write `'%'`"),
            char::REPLACEMENT_CHARACTER => {
                error(Code::BadCharacter, "a character was lost here when the file was saved".into())
                    .help("retype it, and save the file as UTF-8")
            }
            _ => {
                let symbol = spelling::symbol(&c.to_string());
                let shown = if spelling::is_invisible(c) {
                    format!("the control character U+{:04X}", c as u32)
                } else {
                    format!("`{c}`")
                };
                error(Code::BadCharacter, format!("{shown} has no meaning here"))
                    .help(format!("to use it as a symbol, write `{symbol}`"))
            }
        })
    }

    fn missing_operand(&self) -> Option<Diagnostic> {
        let error = |at, message: String| self.error(Code::MissingOperand, at, message, "");
        let previous = self
            .at
            .checked_sub(1)
            .filter(|&at| self.tokens[at].0.is_infix() || matches!(self.tokens[at].0, Token::Not | Token::Arrow));
        if let Some(at) =
            previous.filter(|&at| self.tokens[at].0 == Token::Plus || !self.token().is_some_and(Token::is_postfix))
        {
            let help = match self.tokens[at].0 {
                Token::Plus => {
                    "`+` is always union: write `a^+` or the pattern `/a+/` for one or more, and `ε` for the empty word"
                }
                Token::FullStop => "`.` is concatenation: write `Σ` for any symbol, and `'.'` for a full stop",
                _ => "write `ε` for the empty word, and `∅` for the empty set",
            };
            return Some(error(at, format!("{} has nothing after it", quote(self.word(at)))).help(help));
        }
        let follows_operand = self.at > 0 && self.tokens[self.at - 1].0.ends_operand();
        let token = self.token().filter(|token| (token.is_infix() || token.is_postfix()) && !follows_operand)?;
        let sign = self.word(self.at);
        let help = match token {
            Token::Optional => "if this was an `ε` or an `∅`, the file was saved in an encoding that lacks it: retype it, and save as UTF-8".to_owned(),
            Token::Equal => "an equation starts with a name, as in `X = aX + b`".to_owned(),
            _ => format!("write `ε` for the empty word, or {} for the symbol", quote(&spelling::symbol(sign))),
        };
        Some(error(self.at, format!("{} has nothing before it", quote(sign))).help(help))
    }

    fn brackets(&self) -> Option<Diagnostic> {
        let mut open = Vec::new();
        for (at, token) in self.tokens[..self.at].iter().enumerate() {
            if token.0.is_opening() {
                open.push(at);
            } else if token.0.is_closing() {
                open.pop();
            }
        }
        let closing = self.token().is_some_and(Token::is_closing);
        let Some(&last) = open.last() else {
            let error = self.error(Code::Unbalanced, self.at, "this bracket closes nothing", "no bracket is open here");
            return closing.then(|| error.help("take it out, or add the opening bracket").fix(self.span(self.at), ""));
        };
        let partner = match self.tokens[last].0 {
            Token::Open => ")",
            Token::OpenSquare => "]",
            _ => "}",
        };
        if closing && self.word(self.at) != partner {
            let error = self.error(
                Code::Unbalanced,
                self.at,
                "these brackets do not match",
                &format!("`{partner}` belongs here"),
            );
            let error = error.at(self.span(last), "opened here").help(format!("close it with `{partner}`"));
            return Some(error.fix(self.span(self.at), partner));
        }
        let is_end = self.token().is_none_or(|token| matches!(token, Token::Equal | Token::Arrow));
        let is_closed_later = open_brackets(&self.tokens[self.at..]) < 0;
        if is_end && is_closed_later {
            let message = format!("{} does not belong inside brackets", quote(self.word(self.at)));
            let error = self.error(Code::BadStatement, self.at, message, "").at(self.span(last), "they open here");
            return Some(error.help("put `#` before a remark, and each equation on a line of its own"));
        }
        let end = self.tokens[self.at - 1].1.end;
        is_end.then(|| {
            self.error(Code::Unbalanced, last, "this bracket is never closed", "opened here")
                .help(format!("add `{partner}`"))
                .fix(Range { start: end, end }.of(self.file), partner)
        })
    }

    fn statement(&self) -> Diagnostic {
        let help = match (self.tokens[0].0, self.token()) {
            (Token::Keyword(Keyword::Alphabet), _) => "write `alphabet a, b`, with quotes around a sign: `'+'`",
            (Token::Keyword(Keyword::State), _) => "write `state q0`, `state q0 start final` or `state q1, q2 final`",
            (Token::Keyword(Keyword::Start), _) => "write `start q0`",
            (Token::Keyword(Keyword::Final), _) => "write `final q1, q2`",
            (Token::Keyword(Keyword::Remove), _) => "write `remove q1`",
            (Token::Keyword(Keyword::Import), _) => "write `import \"file.jff\" as R`",
            (Token::Keyword(Keyword::Steps), _) => "write `steps X by arden order X2, X1`; each part is optional",
            (_, Some(Token::Comma)) => "write `a+b` or `{a, b}` for a choice, and `;` between statements",
            (Token::Keyword(Keyword::Check), _) => "write `check A = B`, with `=`, `!=`, `<=`, `in` or `not in`",
            (Token::Keyword(Keyword::Run), _) => "write `run \"abba\"`",
            (_, Some(Token::Arrow)) => "a rule is written `S -> aS | b`, and a transition `q0 -a-> q1`",
            (_, Some(Token::Unequal | Token::Subset | Token::NotIn)) => "to compare languages, put `check` in front",
            _ => "put `;` or a line break between statements",
        };
        let message = match self.token() {
            Some(_) => format!("{} does not belong here", quote(self.word(self.at))),
            None => "this statement is not finished".to_owned(),
        };
        self.error(Code::BadStatement, self.at, message, "").help(help)
    }
}
