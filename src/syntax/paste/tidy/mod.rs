//! Turns pasted notation into ours: LaTeX, subscripts, styled letters, and a word processor's dashes, quotes and spaces.
//!
//! Each change is recorded, so that spans still point at the user's own text. Comments, patterns and what stands in
//! quotes are never changed. A subscript whose extent is certain (`q_{21}`, `q₂₁`) keeps an underscore, which stops
//! it from being cut in two later.

mod latex;
mod markup;

use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, Rewrite};
use crate::expr::{look_alike, name_key, spelling};
use crate::syntax::lexer;

const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ", "0123456789aeoxhklmnpstij");
const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾", "0123456789()");
const SINGLE_QUOTES: &str = "'‘’‚‛＇";
const DOUBLE_QUOTES: &str = "\"“”„‟«»＂";
/// No subscript or argument that is searched for is longer, which keeps tidying linear.
const LONGEST_ARGUMENT: usize = 200;

const SIGNS: [(&str, &str); 11] = [
    ("‐‑‒–—―−─", "-"),
    ("⟶⇒⟹⇾⭢➔➜➝↦\u{F0E0}\u{F0AE}", "→"),
    ("≡≔", "="),
    ("⟨〈〈", "<"),
    ("⟩〉〉", ">"),
    ("…⋯", "..."),
    ("⁺", "^+"),
    ("ᴿ", "^R"),
    ("、", ","),
    ("。", "."),
    ("\u{B}\u{C}\u{85}\u{2028}\u{2029}", "\n"),
];

/// What is open at a `{`.
enum Brace {
    /// Part of the expression.
    Kept,
    /// An argument, whose closing brace becomes this.
    Argument(&'static str),
    /// An argument with a caption under or over it.
    Captioned,
}

struct Tidier<'a> {
    source: &'a str,
    at: usize,
    out: String,
    rewrites: Vec<Rewrite>,
    braces: Vec<Brace>,
    environments: usize,
    /// What will close the formula that is open.
    formula_end: Option<&'static str>,
    /// The names that are defined with a prime, without it.
    primed: Option<Vec<&'a str>>,
    /// The letters that look Latin, and the scripts that are really in use.
    look_alikes: Vec<(char, Range)>,
    scripts: Vec<&'static str>,
    /// Where the stars that close an emphasis stand, and how many they are.
    emphasis_end: Option<(usize, usize)>,
    has_closing_tags: Option<bool>,
    /// Whether look-alikes are being replaced.
    to_latin: bool,
}

pub fn tidy(source: &str, file: FileId, diagnostics: &mut Diagnostics) -> (String, Vec<Rewrite>) {
    let mut tidier = Tidier::run(source, false);
    let is_stray = |tidier: &Tidier, c| look_alike(c).is_some_and(|(script, _)| !tidier.scripts.contains(&script));
    if !tidier.look_alikes.is_empty() && tidier.look_alikes.iter().all(|&(c, _)| is_stray(&tidier, c)) {
        tidier = Tidier::run(source, true);
    }
    for &(c, at) in &tidier.look_alikes {
        let Some((script, latin)) = look_alike(c) else { continue };
        let (message, help) = if tidier.to_latin {
            (
                format!("this `{c}` is a {script} letter, and is read as the Latin `{latin}`"),
                format!("retype it, or write `'{c}'` for the {script} letter itself"),
            )
        } else if tidier.out.lines().any(|line| line.split('#').next().is_some_and(|code| code.contains(latin))) {
            (
                format!("this `{c}` is a {script} letter, and is not the Latin `{latin}`"),
                "retype one of them if they are meant to be the same".to_owned(),
            )
        } else {
            continue;
        };
        diagnostics.push(
            Diagnostic::warning(Code::LookAlike, message).at(at.of(file), format!("U+{:04X}", c as u32)).help(help),
        );
    }
    (tidier.out, tidier.rewrites)
}

fn translate(c: char, (from, to): (&str, &str)) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

fn script_of(c: char) -> Option<&'static str> {
    match c {
        'Ѐ'..='ӿ' => Some("Cyrillic"),
        'Ά'..='ώ' => Some("Greek"),
        _ => None,
    }
}

/// Mathematical and full-width letters and signs, and ligatures: the same text in another style.
fn is_styled(c: char) -> bool {
    matches!(c, '\u{1D400}'..='\u{1D7FF}' | '\u{FF01}'..='\u{FF5E}' | '\u{FB00}'..='\u{FB06}')
        || "ℎℒℛℬℰℱℋℐℳℯℊℴℓ".contains(c)
}

impl<'a> Tidier<'a> {
    fn run(source: &'a str, to_latin: bool) -> Tidier<'a> {
        let mut tidier = Tidier {
            source,
            at: 0,
            out: String::with_capacity(source.len()),
            rewrites: Vec::new(),
            braces: Vec::new(),
            environments: 0,
            formula_end: None,
            primed: None,
            look_alikes: Vec::new(),
            scripts: Vec::new(),
            emphasis_end: None,
            has_closing_tags: None,
            to_latin,
        };
        loop {
            let plain = |byte: &u8| matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b' ' | b'\n' | b'(' | b')' | b'+'..=b'.' | b';' | b'?' | b'|');
            tidier.keep(tidier.rest().bytes().take_while(plain).count());
            match tidier.rest().chars().next() {
                Some(c) => tidier.step(c),
                None => return tidier,
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn line_length(&self) -> usize {
        self.rest().find('\n').unwrap_or(self.rest().len())
    }

    fn keep(&mut self, length: usize) {
        self.out.push_str(&self.rest()[..length]);
        self.at += length;
    }

    fn replace(&mut self, length: usize, text: &str) {
        let tidied = Range::new(self.out.len()..self.out.len() + text.len());
        self.rewrites.push(Rewrite { tidied, original: Range::new(self.at..self.at + length) });
        self.out.push_str(text);
        self.at += length;
    }

    fn step(&mut self, c: char) {
        let (rest, width) = (self.rest(), c.len_utf8());
        match c {
            '#' => self.keep(self.line_length()),
            '/' if rest.starts_with("//") => self.keep(self.line_length()),
            '/' => self.keep(lexer::pattern_length(rest).unwrap_or_else(|| self.line_length())),
            '%' if self.in_latex() || self.out.is_empty() || self.out.ends_with('\n') => {
                self.replace(1, " #");
                self.keep(self.line_length());
            }
            '`' if rest.starts_with("```") && !rest[..self.line_length()].contains(['=', '→', '>']) => {
                self.replace(self.line_length(), "")
            }
            '!' if rest.starts_with("![") => self.image(),
            '=' if self.is_wiki_heading() => self.replace(self.line_length(), ""),
            '`' => self.replace(1, ""),
            '$' => self.dollars(),
            '\\' => self.backslash(),
            '>' if self.out.ends_with('-') => self.keep(1),
            '>' => self.quotation_mark(),
            '*' => self.stars(),
            '<' => self.angle_bracket(),
            '&' if let Some((length, c)) = self.entity() => self.replace(length, &c.to_string()),
            '&' if self.is_alignment() => self.replace(1, " "),
            '~' if self.in_latex() && !self.opens_operand() => self.replace(1, " "),
            ':' if rest.starts_with("::=") => self.replace(3, "→"),
            ':' if rest.starts_with(":=") => self.replace(2, "="),
            '_' => self.underscore(),
            '{' if rest.starts_with("{}") && self.in_latex() => self.replace(2, ""),
            '{' if self.opens_style() => {
                self.braces.push(Brace::Argument(""));
                self.replace(1, "");
            }
            '{' => {
                self.braces.push(Brace::Kept);
                self.keep(1);
            }
            '}' => match self.braces.pop() {
                Some(Brace::Argument(closing)) => self.replace(1, closing),
                Some(Brace::Captioned) => self.close_captioned(),
                _ => self.keep(1),
            },
            '\'' | '’' if self.is_inside_word(width) => self.replace(width, "ʼ"),
            '\'' | '’' if self.is_prime() => self.replace(width, "′"),
            _ if SINGLE_QUOTES.contains(c) => self.quote(c, SINGLE_QUOTES),
            _ if DOUBLE_QUOTES.contains(c) => self.quote(c, DOUBLE_QUOTES),
            'ε' | '\t' | '=' => self.keep(width),
            _ => self.other(c),
        }
    }

    fn other(&mut self, c: char) {
        let width = c.len_utf8();
        let run = |table| {
            self.rest()
                .chars()
                .map_while(move |c| Some((c.len_utf8(), translate(c, table)?)))
                .unzip::<_, _, Vec<_>, String>()
        };
        let mut following = self.rest()[width..].chars();
        if let Some(&(_, sign)) = SIGNS.iter().find(|(all, _)| all.contains(c)) {
            self.replace(width, sign);
        } else if translate(c, SUBSCRIPTS).is_some() {
            let (widths, text) = run(SUBSCRIPTS);
            self.subscript(widths.iter().sum(), &text);
        } else if translate(c, SUPERSCRIPTS).is_some() {
            let (widths, text) = run(SUPERSCRIPTS);
            self.replace(widths.iter().sum(), &format!("^{{{text}}}"));
        } else if is_styled(c) {
            self.replace(width, &c.nfkc().collect::<String>());
        } else if c.is_whitespace() {
            self.replace(width, " ");
        } else if (spelling::is_invisible(c) && !c.is_control()) || matches!(c, '①'..='⑳' | '∴' | '\u{FE0F}' | '\u{1A}')
        {
            self.replace(width, "");
        } else if let Some(mark) = following.next().filter(|&mark| unicode_normalization::char::is_combining_mark(mark))
            && let Some(whole) = unicode_normalization::char::compose(c, mark)
        {
            self.replace(width + mark.len_utf8(), &whole.to_string());
        } else if let Some(whole) = self
            .out
            .chars()
            .next_back()
            .filter(char::is_ascii)
            .and_then(|base| unicode_normalization::char::compose(base, c))
            && self.rewrites.last().is_none_or(|last| (last.tidied.end as usize) < self.out.len())
        {
            // The letter before the accent was copied as plain text.
            self.out.pop();
            self.at -= 1;
            self.replace(1 + width, &whole.to_string());
        } else {
            self.letter(c);
        }
    }

    fn letter(&mut self, c: char) {
        // A word of a sentence says nothing about the letters of the maths.
        let word = self
            .rest()
            .chars()
            .take(LONGEST_ARGUMENT)
            .take_while(|&c| script_of(c).is_some() && spelling::is_letter(c));
        if word.clone().nth(2).is_some() && word.clone().any(|c| look_alike(c).is_none()) {
            self.scripts.extend(script_of(c).filter(|script| !self.scripts.contains(script)));
            return self.keep(word.map(char::len_utf8).sum());
        }
        let start = self.out.len();
        match look_alike(c) {
            Some((_, latin)) if self.to_latin => self.replace(c.len_utf8(), &latin.to_string()),
            _ => self.keep(c.len_utf8()),
        }
        if look_alike(c).is_none() {
            self.scripts.extend(script_of(c).filter(|script| spelling::is_letter(c) && !self.scripts.contains(script)));
        } else if self.look_alikes.iter().all(|seen| seen.0 != c) {
            self.look_alikes.push((c, Range::new(start..self.out.len())));
        }
    }

    fn underscore(&mut self) {
        let after = &self.rest()[1..];
        if let Some(length) = Tidier::argument_length(after) {
            let text = latex::subscript_text(&after[..length]);
            self.subscript(1 + length, &name_key(&text));
        } else if self.out.ends_with(char::is_alphabetic) && after.starts_with(|c: char| c.is_ascii_digit()) {
            self.replace(1, "");
        } else {
            self.keep(1);
        }
    }

    fn subscript(&mut self, length: usize, text: &str) {
        let glued =
            self.rest()[length..].starts_with(|c: char| c.is_alphanumeric() && translate(c, SUPERSCRIPTS).is_none());
        self.replace(length, &format!("_{text}{}", if glued { "·" } else { "" }));
    }

    /// Whether this apostrophe is the prime of a name such as `q'`, and opens no quote.
    fn is_prime(&mut self) -> bool {
        let stem = self.out.trim_end_matches('′');
        if !stem.ends_with(spelling::is_letter) {
            return false;
        }
        let primed = self.primed.get_or_insert_with(|| primed_names(self.source));
        let after = self.source[self.at..].chars().skip(1).take_while(|&c| c != '\n');
        primed.iter().any(|name| stem.ends_with(name)) || !after.into_iter().any(|c| SINGLE_QUOTES.contains(c))
    }

    /// Copies a quotation, with plain quotes around it. A plain quote is closed only by its like.
    fn quote(&mut self, opening: char, family: &str) {
        let plain = &family[..1];
        let closes = |c: char| if opening.is_ascii() { c == opening } else { family.contains(c) };
        if opening.is_ascii() {
            self.keep(1)
        } else {
            self.replace(opening.len_utf8(), plain)
        }
        let length = lexer::quoted_length(self.rest(), closes);
        self.keep(length.unwrap_or_else(|| self.line_length()));
        match length.and(self.rest().chars().next()) {
            Some(closing) if closing.is_ascii() => self.keep(1),
            Some(closing) => self.replace(closing.len_utf8(), plain),
            None => {}
        }
    }
}

/// The stems of the names that open a definition with a prime, as in `X' = …` and `q' -a-> …`.
fn primed_names(source: &str) -> Vec<&str> {
    const MOST: usize = 256;
    let stems = source.split(['\n', ';']).filter_map(|statement| {
        let statement = statement.trim_start_matches([' ', '\t', '$']);
        let (stem, rest) = statement.split_at(statement.find(|c| !spelling::is_letter(c))?);
        let after = rest.trim_start_matches(['\'', '’']);
        let defines = after.trim_start().starts_with(['=', '-', '→', '&'])
            && !after.get(1..).is_some_and(|next| next.starts_with('\''));
        (!stem.is_empty() && after.len() < rest.len() && defines).then_some(stem)
    });
    stems.take(MOST).collect()
}
