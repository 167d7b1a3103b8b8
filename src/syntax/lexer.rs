//! Tokens. A run of letters and digits is one token, since only the file's names can tell how to cut it.

use logos::{Lexer, Logos};

use crate::diagnostic::Range;
use crate::expr::{Constant, constants, spelling};

pub type Spanned = (Token, Range);

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t]+")]
pub enum Token {
    #[token("\n")]
    LineBreak,
    #[token(";")]
    Semicolon,
    #[regex("#|//", rest_of_line)]
    Comment,
    #[regex("[A-Za-z0-9]", run)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii, priority = 0)]
    Run,
    #[token("'", |lexer| quoted(lexer, '\''))]
    Symbol,
    #[token("\"", |lexer| quoted(lexer, '"'))]
    Word,
    #[token("/", pattern)]
    Pattern,
    #[regex(r"\[[A-Za-z0-9-]+\]")]
    Bracket,
    #[regex(r"\[ *[0-9]+ *, *[0-9]+ *, *[0-9]+ *\]")]
    Indices,
    #[regex("[Σ∑]")]
    Any,
    #[token("+")]
    Plus,
    #[regex("[|∣]")]
    Bar,
    #[regex("[∪⋃∨]")]
    Cup,
    #[regex("[&∩]")]
    Cap,
    #[token("∖")]
    Without,
    #[token(".")]
    FullStop,
    #[regex("[·⋅∘∙•]")]
    Dot,
    #[regex("[~¬]")]
    Not,
    #[regex(r"[*∗⋆﹡]|\^ *[*∗⋆]|\^ *\{ *[*∗⋆] *\}")]
    Star,
    #[regex(r"\^ *\+|\^ *\{ *\+ *\}")]
    OneOrMore,
    #[regex(r"\^ *[0-9]+|\^ *\{ *[0-9]+ *\}")]
    Power,
    #[regex(r"\^ *R|\^ *\{ *R *\}")]
    Reversed,
    #[token("?")]
    Optional,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex("==?")]
    Equal,
    #[regex("!=|≠")]
    Unequal,
    #[regex("<=|⊆")]
    Subset,
    #[token("∉")]
    NotIn,
    #[regex("-+")]
    Dash,
    #[regex("-+>|-*→|=>")]
    Arrow,
    #[regex(r"\\[A-Za-z]*")]
    Command,
    /// Anything else, or a quote or pattern that is not closed.
    Stray,

    // `constants` has the spellings of these, so `beyond_ascii` gives them out.
    Epsilon,
    Empty,
    /// Membership in a `check`, and ε anywhere else.
    Element,

    // These depend on their place in a statement, so `tagging` gives them out.
    Keyword(Keyword),
    In,
    By,
    Order,
    As,
    Argument,
    Cell,
    /// `{1..255}`.
    Numerals,
    /// The name in `reverse(A)`.
    Reverse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Alphabet,
    State,
    Start,
    Final,
    Import,
    Steps,
    Check,
    Run,
    Remove,
    /// All of a `points` or `require` statement.
    Marking,
    Show(super::ast::View),
}

impl Keyword {
    pub fn of(word: &str) -> Option<Keyword> {
        use super::ast::View;
        if !word.ends_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        Some(match *spelling::KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word))? {
            "alphabet" => Keyword::Alphabet,
            "state" => Keyword::State,
            "start" | "initial" => Keyword::Start,
            "final" | "accept" | "accepting" => Keyword::Final,
            "import" => Keyword::Import,
            "steps" => Keyword::Steps,
            "check" => Keyword::Check,
            "run" => Keyword::Run,
            "words" => Keyword::Show(View::Words),
            "equations" => Keyword::Show(View::Equations),
            "table" => Keyword::Show(View::Table),
            "minimize" | "minimise" => Keyword::Show(View::Minimize),
            "determinize" | "determinise" => Keyword::Show(View::Determinize),
            "solve" | "simplify" => Keyword::Show(View::Solve),
            _ => return None,
        })
    }
}

impl Token {
    pub fn is_union(self) -> bool {
        matches!(self, Token::Plus | Token::Bar | Token::Cup)
    }

    pub fn is_infix(self) -> bool {
        use Token::*;
        self.is_union() || matches!(self, Cap | Without | FullStop | Dot | Equal | Unequal | Subset | In | NotIn)
    }

    pub fn is_postfix(self) -> bool {
        matches!(self, Token::Star | Token::OneOrMore | Token::Power | Token::Optional | Token::Reversed)
    }

    pub fn is_opening(self) -> bool {
        matches!(self, Token::Open | Token::OpenSquare | Token::OpenBrace)
    }

    pub fn is_closing(self) -> bool {
        matches!(self, Token::Close | Token::CloseSquare | Token::CloseBrace)
    }

    /// What it adds to the number of open brackets.
    pub fn nesting(self) -> isize {
        isize::from(self.is_opening()) - isize::from(self.is_closing())
    }

    pub fn ends_operand(self) -> bool {
        use Token::*;
        self.is_postfix()
            || self.is_closing()
            || matches!(
                self,
                Run | Symbol
                    | Word
                    | Pattern
                    | Bracket
                    | Indices
                    | Epsilon
                    | Element
                    | Empty
                    | Any
                    | Argument
                    | Cell
                    | Numerals
            )
    }
}

/// The tokens of `text`, comments and line breaks among them.
pub fn tokens(text: &str) -> impl Iterator<Item = Spanned> + '_ {
    Token::lexer(text).spanned().map(|(token, bytes)| (token.unwrap_or(Token::Stray), Range::new(bytes)))
}

/// How many more brackets `tokens` open than they close.
pub fn open_brackets(tokens: &[Spanned]) -> isize {
    tokens.iter().map(|(token, _)| token.nesting()).sum()
}

fn rest_of_line(lexer: &mut Lexer<Token>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

/// The token that a character opens, if it is beyond ASCII and no operator.
fn beyond_ascii(lexer: &mut Lexer<Token>) -> Token {
    let Some(c) = lexer.slice().chars().next() else { return Token::Stray };
    match Constant::of_char(c) {
        Some(Constant::Epsilon) => Token::Epsilon,
        Some(Constant::Empty) => Token::Empty,
        None if constants::ELEMENT_SIGNS.contains(c) => Token::Element,
        None if spelling::is_letter(c) => {
            run(lexer);
            Token::Run
        }
        None => Token::Stray,
    }
}

/// Takes the rest of a run, whose first letter is taken already.
fn run(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    let ascii = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let other = rest[ascii..].find(|c| !spelling::is_letter(c) && c != '_' && c != '′');
    lexer.bump(other.map_or(rest.len(), |length| ascii + length));
}

/// The length of `text` before the first unescaped character of its line that `closes`.
pub fn quoted_length(text: &str, mut closes: impl FnMut(char) -> bool) -> Option<usize> {
    let mut escaped = false;
    for (at, c) in text.char_indices().take_while(|&(_, c)| c != '\n') {
        if !escaped && closes(c) {
            return Some(at);
        }
        escaped = c == '\\' && !escaped;
    }
    None
}

/// The length of the `/…/` that `text` opens with. A slash inside a class does not close it, nor do those of a URL's `://`.
pub fn pattern_length(text: &str) -> Option<usize> {
    let up_to_slash = |start: usize| {
        let mut in_class = false;
        let closes = |c| {
            in_class = (in_class || c == '[') && c != ']';
            c == '/' && !in_class
        };
        quoted_length(&text[start..], closes).map(|length| start + length + 1)
    };
    let mut end = up_to_slash(1)?;
    while text.as_bytes()[end - 2..].starts_with(b"://")
        && let Some(later) = up_to_slash(end + 1)
    {
        end = later;
    }
    Some(end)
}

/// Takes `length` more bytes, or the rest of the line as a stray token.
fn take(lexer: &mut Lexer<Token>, length: Option<usize>) -> bool {
    match length {
        Some(length) => lexer.bump(length),
        None => rest_of_line(lexer),
    }
    length.is_some()
}

fn quoted(lexer: &mut Lexer<Token>, quote: char) -> bool {
    take(lexer, quoted_length(lexer.remainder(), |c| c == quote).map(|length| length + 1))
}

fn pattern(lexer: &mut Lexer<Token>) -> bool {
    take(lexer, pattern_length(&lexer.source()[lexer.span().start..]).map(|length| length - 1))
}
