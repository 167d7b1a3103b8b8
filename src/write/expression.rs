//! An answer in each output syntax.

use super::picture::Tex;
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::constants::ASCII;
use crate::expr::{Alphabet, Constant, Dialect, Engine, Entry, Measure, Notation, Term, Terms, spelling};
use crate::pattern::Pattern;
use crate::read::is_read_as_typed;

/// How an expression is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Syntax {
    /// Union, concatenation and star, with ε and ∅
    #[default]
    Textbook,
    /// The same in ASCII, with eps and {}
    Ascii,
    /// For LaTeX's maths mode
    Latex,
    /// For JFLAP's expression editor
    Jflap,
    /// For grep -E, awk and sed
    Ere,
    /// For Perl, Python, JavaScript, Java, Go and Rust
    Pcre,
}

/// In bytes. Reading a longer answer would be felt.
const LONGEST_READ_BACK: usize = 1 << 14;

pub fn tex_notation(alphabet: &Alphabet, tex: Tex) -> Notation {
    Notation::foreign(alphabet, ["\\varepsilon ", "\\emptyset ", "^*"], |entry| tex_symbol(entry, tex))
}

fn tex_symbol(entry: &Entry, tex: Tex) -> String {
    let class = |entry: &Entry| entry.chars().map(|set| Dialect::Pcre.class(set).text).unwrap_or_default();
    match entry {
        Entry::Parameter(name) | Entry::Unknown(name) => tex.name(name),
        _ if entry.spelled_out().is_none() => format!("{{{}}}", tex.text(&class(entry))),
        _ if entry.only_char().is_some_and(|c| c.is_ascii_alphanumeric()) => entry.text(),
        _ => format!("{{{}}}", tex.text(&spelling::symbol(&entry.text()))),
    }
}

/// Java holds a character beyond U+FFFF as two halves, and JFLAP would star only the second.
fn jflap_symbol(entry: &Entry) -> String {
    match entry.only_char() {
        Some(c) if c.len_utf16() > 1 => format!("({c})"),
        _ => entry.text(),
    }
}

impl Syntax {
    /// `engine` narrows `Pcre` to one engine.
    pub(crate) fn dialect(self, engine: Option<Engine>) -> Option<Dialect> {
        match self {
            Syntax::Ere => Some(Dialect::Ere),
            Syntax::Pcre => Some(engine.map_or(Dialect::Pcre, Dialect::Of)),
            _ => None,
        }
    }

    /// Why this syntax cannot write `entry`, if it cannot.
    fn objection(self, entry: &Entry) -> Option<&'static str> {
        match (self, entry) {
            (Syntax::Textbook | Syntax::Ascii | Syntax::Latex, _) => None,
            (_, Entry::Parameter(_) | Entry::Unknown(_)) => {
                Some("it stands for any language: give it an equation, or put it in single quotes for a symbol")
            }
            (_, Entry::Named(_)) => {
                Some("each symbol there is one character: put the name in double quotes to spell it out")
            }
            (Syntax::Jflap, Entry::Chars(set)) => {
                let is_sign =
                    |c: char| "+*()[".contains(c) || Constant::of_jflap_char(c).is_some() || spelling::is_invisible(c);
                (entry.spelled_out().is_none() || set.chars().any(is_sign))
                    .then_some("JFLAP has no classes, and no way to quote a sign")
            }
            (_, Entry::Chars(_)) => None,
        }
    }

    /// For a syntax that is no engine's.
    fn notation(self, alphabet: &Alphabet) -> Notation {
        match self {
            Syntax::Ascii => Notation::textbook(alphabet).in_ascii(),
            // In an answer, ε is alone or before a `+`, so its command needs no space after it.
            Syntax::Latex => {
                Notation::foreign(alphabet, ["\\varepsilon", "\\emptyset", "^*"], |entry| tex_symbol(entry, Tex::Latex))
            }
            Syntax::Jflap => Notation::foreign(alphabet, ["!", "ø", "*"], jflap_symbol),
            _ => Notation::textbook(alphabet),
        }
    }

    pub(crate) fn measure(self, engine: Option<Engine>, alphabet: &Alphabet) -> Measure {
        match self.dialect(engine) {
            Some(dialect) => Measure::of_dialect(alphabet, dialect),
            None => self.notation(alphabet).measure(alphabet),
        }
    }

    /// `terms` must have this syntax's measure. For an engine, `pattern` is the tree of `root`.
    pub(crate) fn print(
        self,
        alphabet: &Alphabet,
        terms: &Terms,
        root: Term,
        pattern: Option<&Pattern>,
        anchored: bool,
    ) -> Result<String, Diagnostic> {
        let refusal =
            |what: &str| Diagnostic::error(Code::CannotExpress, format!("{what} cannot be written in this syntax"));
        if matches!(self, Syntax::Jflap | Syntax::Ere | Syntax::Pcre) {
            for entry in terms.symbols_in(root).into_iter().map(|symbol| alphabet.entry(symbol)) {
                if let Some(help) = self.objection(entry) {
                    return Err(refusal(&quote(&entry.text())).help(help));
                }
            }
        }
        if self == Syntax::Jflap && root == Term::EMPTY {
            let help = "JFLAP's editor has no sign for it, and reads `ø` as a letter: use `convert --to jflap`";
            return Err(refusal("the empty language").flag_help("--to", help));
        }
        if let (Some(pattern), Some(dialect)) = (pattern, terms.measure().dialect()) {
            return pattern
                .text(terms.measure(), dialect, anchored)
                .map_err(|help| refusal("a character or class of the answer").help(help));
        }
        let text = self.notation(alphabet).print(terms, root);
        Ok(self.requoted(&text, alphabet, terms, root).unwrap_or(text))
    }

    /// Another spelling of `text`, if that would be taken for prose, a mistyped keyword or pasted notation. Only the
    /// reader can tell, unless the symbols are digits and too few letters to spell anything.
    fn requoted(self, text: &str, alphabet: &Alphabet, terms: &Terms, root: Term) -> Option<String> {
        let chars = || alphabet.entries().iter().map(Entry::only_char);
        let is_plain = chars().all(|c| c.is_some_and(|c| c.is_ascii_alphanumeric()));
        let spells_nothing = is_plain && chars().flatten().filter(char::is_ascii_alphabetic).count() < 3;
        if !matches!(self, Syntax::Textbook | Syntax::Ascii)
            || spells_nothing
            || text.len() > LONGEST_READ_BACK
            || is_read_as_typed(text)
        {
            return None;
        }
        // Mostly it is only the opening that misleads.
        if is_plain && text.starts_with(|c: char| c.is_ascii_alphanumeric()) && !text.starts_with(ASCII.epsilon) {
            let first_quoted = format!("'{}'{}", &text[..1], &text[1..]);
            if is_read_as_typed(&first_quoted) {
                return Some(first_quoted);
            }
        }
        let notation = Notation::textbook(alphabet).with_letters_quoted(alphabet);
        let quoted = if self == Syntax::Ascii { notation.in_ascii() } else { notation }.print(terms, root);
        is_read_as_typed(&quoted).then_some(quoted)
    }
}
