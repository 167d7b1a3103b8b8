//! Terms as text with union, concatenation and star, in our own syntax or a relative of it.
//!
//! Our own syntax must read back, so it adds a space or a quote exactly where the text would be misread.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::SPELLED_CLASS;
use super::measure::{Level, Measure, SymbolSize, Widths};
use super::{Alphabet, CharSet, Entry, Kind, Term, Terms, class, constants, spelling};

/// A bracketed part of so many bytes is copied from where it was first printed.
const COPIED_FROM: usize = 12;
const LONGEST_SHORT_CLASS: usize = 20;

/// What must not come right after a symbol's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Clash {
    #[default]
    Nothing,
    /// `A0` would be one parameter.
    Digits,
    /// `X1` and then `a` could start a longer name, and `q` and then `1` could be one.
    Letters,
    /// `//` would open a comment.
    Patterns,
}

#[derive(Clone, Debug)]
struct Spelled {
    text: String,
    level: Level,
    clash: Clash,
}

/// The text of each symbol and operator.
#[derive(Clone, Debug)]
pub struct Notation {
    symbols: Vec<Spelled>,
    /// The characters of each symbol, kept if some class prints as a pattern: its neighbours in a union join it.
    classes: Vec<CharSet>,
    epsilon: &'static str,
    empty: &'static str,
    star: &'static str,
    reads_back: bool,
    ascii: bool,
}

enum Job {
    Sign(&'static str),
    Term(Term, Level),
    Class(Box<CharSet>),
    /// The bracket that closes a term, whose opening one is at this place in the text.
    Close(Term, usize),
}

/// An entry in textbook syntax. A class is a union of its characters, or a pattern if it is large.
fn textbook_entry(entry: &Entry) -> (String, Level) {
    match entry {
        Entry::Chars(set) if set.count() > SPELLED_CLASS => (class::pattern_class(set), Level::Atom),
        Entry::Chars(set) => {
            let texts: Vec<String> = set.chars().map(|c| spelling::symbol(&c.to_string())).collect();
            (texts.join("+"), if texts.len() > 1 { Level::Union } else { Level::Atom })
        }
        Entry::Named(name) => (spelling::symbol(name), Level::Atom),
        Entry::Parameter(name) | Entry::Unknown(name) => (name.clone(), Level::Atom),
    }
}

impl Measure {
    pub fn textbook(alphabet: &Alphabet) -> Measure {
        Notation::textbook(alphabet).measure(alphabet)
    }
}

impl Notation {
    /// For an answer that stands alone.
    pub fn textbook(alphabet: &Alphabet) -> Notation {
        let spell = |entry: &Entry| {
            let (text, level) = textbook_entry(entry);
            let clash = match text.chars().next() {
                Some('/') => Clash::Patterns,
                // A subscript of letters runs on for as long as there are any.
                _ if matches!(entry, Entry::Parameter(name) if name.contains('_')) => Clash::Letters,
                Some(c) if c.is_ascii_uppercase() || matches!(entry, Entry::Parameter(_) | Entry::Unknown(_)) => {
                    Clash::Digits
                }
                _ => Clash::Nothing,
            };
            Spelled { text, level, clash }
        };
        let sets = alphabet.entries().iter().map(|entry| entry.chars().cloned().unwrap_or_default());
        let classes = if sets.clone().any(|set| set.count() > SPELLED_CLASS) { sets.collect() } else { Vec::new() };
        let symbols = alphabet.entries().iter().map(spell).collect();
        let constants::Signs { epsilon, empty } = constants::TEXTBOOK;
        Notation { symbols, classes, epsilon, empty, star: "*", reads_back: true, ascii: false }
    }

    /// For the labels of a program that may declare its alphabet, where `ab` would be the symbol of that name.
    pub fn labels(alphabet: &Alphabet) -> Notation {
        let mut notation = Notation::textbook(alphabet);
        let mut initials = FxHashSet::default();
        for entry in alphabet.entries() {
            if let Entry::Named(name) = entry {
                initials.extend(name.chars().next());
            }
        }
        for (entry, spelled) in alphabet.entries().iter().zip(&mut notation.symbols) {
            if entry.only_char().is_some_and(|c| initials.contains(&c) && spelling::is_bare(c)) {
                spelled.clash = Clash::Letters;
            }
        }
        notation
    }

    /// For the lines of a program, where symbols stand beside the alphabet's unknowns and capitals are parameters.
    pub fn program(alphabet: &Alphabet) -> Notation {
        let mut notation = Notation::labels(alphabet);
        let names = alphabet.entries().iter().filter(|entry| matches!(entry, Entry::Parameter(_) | Entry::Unknown(_)));
        let names: Vec<String> = names.map(|entry| entry.text()).collect();
        let whole: FxHashSet<&str> = names.iter().map(String::as_str).collect();
        // A name that goes on with a digit is kept apart by `Clash::Digits` already.
        let stems: FxHashSet<&str> = (names.iter())
            .flat_map(|name| {
                name.char_indices()
                    .skip(1)
                    .filter(|(at, c)| !c.is_ascii_digit() || !whole.contains(&name[..*at]))
                    .map(|(at, _)| &name[..at])
            })
            .collect();
        for (entry, spelled) in alphabet.entries().iter().zip(&mut notation.symbols) {
            // After an equation, Chinese or Japanese letters would be a remark.
            let mistaken = |c: char| {
                c.is_ascii_uppercase() || spelling::is_unspaced(c) || whole.contains(c.encode_utf8(&mut [0; 4]))
            };
            match entry {
                Entry::Chars(set) if set.count() <= SPELLED_CLASS && set.chars().any(mistaken) => {
                    let spell = |c: char| {
                        if mistaken(c) {
                            spelling::quoted(&c.to_string(), '\'')
                        } else {
                            spelling::symbol(&c.to_string())
                        }
                    };
                    spelled.text = set.chars().map(spell).collect::<Vec<_>>().join("+");
                    spelled.clash = Clash::Nothing;
                }
                _ if stems.contains(spelled.text.as_str()) => spelled.clash = Clash::Letters,
                _ => {}
            }
        }
        notation
    }

    /// For people alone: each class stands in square brackets, cut short if it is long, and then passed to `spell`.
    pub fn with_short_classes(mut self, alphabet: &Alphabet, spell: impl Fn(&str) -> String) -> Notation {
        for (entry, spelled) in alphabet.entries().iter().zip(&mut self.symbols) {
            if let Some(set) = entry.chars().filter(|set| set.only().is_none()) {
                let mut text = class::common(set);
                if let Some((end, _)) = text.char_indices().nth(LONGEST_SHORT_CLASS) {
                    text.replace_range(end.., "…]");
                }
                *spelled =
                    Spelled { text: spell(&spelling::visible(&text)), level: Level::Atom, clash: Clash::Nothing };
            }
        }
        Notation { classes: Vec::new(), ..self }
    }

    /// The same with every letter and digit in quotes, so that no row of them can be taken for a word.
    pub fn with_letters_quoted(mut self, alphabet: &Alphabet) -> Notation {
        for (entry, spelled) in alphabet.entries().iter().zip(&mut self.symbols) {
            if let Some(set) = entry.chars().filter(|set| set.count() <= SPELLED_CLASS) {
                let texts: Vec<String> = set.chars().map(|c| spelling::quoted(&c.to_string(), '\'')).collect();
                (spelled.text, spelled.clash) = (texts.join("+"), Clash::Nothing);
            }
        }
        self
    }

    /// The same notation in ASCII alone.
    pub fn in_ascii(mut self) -> Notation {
        for spelled in self.symbols.iter_mut().filter(|spelled| !spelled.text.is_ascii()) {
            spelled.text = escape_beyond_ascii(&spelled.text);
        }
        let constants::Signs { epsilon, empty } = constants::ASCII;
        Notation { epsilon, empty, ascii: true, ..self }
    }

    /// For another tool, given its signs for ε, ∅ and star, and how it writes a symbol.
    pub fn foreign(
        alphabet: &Alphabet,
        [epsilon, empty, star]: [&'static str; 3],
        spell: impl Fn(&Entry) -> String,
    ) -> Notation {
        let spell = |entry: &Entry| {
            let (text, level) = match entry.chars().and(entry.spelled_out()) {
                Some(all) if all.len() > 1 => {
                    (all.iter().map(|c| spell(&Entry::of(c))).collect::<Vec<_>>().join("+"), Level::Union)
                }
                _ => (spell(entry), Level::Atom),
            };
            Spelled { text, level, clash: Clash::Nothing }
        };
        let symbols = alphabet.entries().iter().map(spell).collect();
        Notation { symbols, classes: Vec::new(), epsilon, empty, star, reads_back: false, ascii: false }
    }

    /// It leaves out only the rare space or quote that keeps two neighbours from being misread.
    pub fn measure(&self, alphabet: &Alphabet) -> Measure {
        let size = |(spelled, entry): (&Spelled, &Entry)| SymbolSize::of_text(&spelled.text, spelled.level, entry);
        let [epsilon, empty, star] = [self.epsilon, self.empty, self.star].map(|sign| sign.chars().count() as u64);
        let symbols = self.symbols.iter().zip(alphabet.entries()).map(size).collect();
        let widths = Widths { epsilon, empty, star, ..Widths::TEXTBOOK };
        Measure { dialect: None, symbols, widths, written: Default::default() }
    }

    pub fn print(&self, terms: &Terms, root: Term) -> String {
        let mut page = Page { reads_back: self.reads_back, ..Page::default() };
        let mut jobs = vec![Job::Term(root, Level::Union)];
        while let Some(job) = jobs.pop() {
            match job {
                Job::Sign(sign) => page.sign(sign),
                Job::Class(set) => {
                    let text = class::pattern_class(&set);
                    page.symbol(&if self.ascii { escape_beyond_ascii(&text) } else { text }, Clash::Patterns);
                }
                Job::Term(term, level) => self.open(terms, term, level, &mut page, &mut jobs),
                Job::Close(term, start) => {
                    page.sign(")");
                    if page.text.len() - start >= COPIED_FROM {
                        page.bracketed.insert(term, start..page.text.len());
                    }
                }
            }
        }
        page.sign("");
        page.text
    }

    /// Writes the start of `term`, and leaves the rest of it as jobs.
    fn open(&self, terms: &Terms, term: Term, level: Level, page: &mut Page, jobs: &mut Vec<Job>) {
        let spelled = terms.symbol(term).map(|symbol| &self.symbols[symbol.index()]);
        let (class, parts) = self.merged_class(terms, term);
        let own = match terms.kind(term) {
            Kind::Union if !parts.is_empty() => Level::Union,
            Kind::Concat => Level::Concat,
            Kind::Star => Level::Repeat,
            _ => spelled.map_or(Level::Atom, |spelled| spelled.level),
        };
        if own < level {
            page.sign("(");
            if let Some(earlier) = page.bracketed.get(&term) {
                page.text.extend_from_within(earlier.start + 1..earlier.end - 1);
                page.run = page.text.len();
                return page.sign(")");
            }
            jobs.push(Job::Close(term, page.text.len() - 1));
        }
        match (terms.kind(term), spelled) {
            (_, Some(spelled)) => page.symbol(&spelled.text, spelled.clash),
            (Kind::Union, _) => {
                if let Some(class) = class {
                    jobs.extend([Job::Class(Box::new(class)), Job::Sign("+")]);
                }
                for &part in parts.iter().rev() {
                    jobs.extend([Job::Term(part, Level::Union), Job::Sign("+")]);
                }
                // No sign stands before the first.
                jobs.pop();
            }
            (Kind::Concat, _) => jobs.extend(parts.iter().rev().map(|&part| Job::Term(part, Level::Concat))),
            (Kind::Star, _) => jobs.extend([Job::Sign(self.star), Job::Term(parts[0], Level::Atom)]),
            (Kind::Epsilon, _) => page.sign(self.epsilon),
            _ => page.sign(self.empty),
        }
    }

    /// The parts of `term`, with the characters of a union taken out as one class if they are too many to spell.
    fn merged_class<'a>(&self, terms: &'a Terms, term: Term) -> (Option<CharSet>, std::borrow::Cow<'a, [Term]>) {
        let parts = terms.parts(term);
        if !self.classes.is_empty() && terms.kind(term) == Kind::Union {
            let chars =
                |&part: &Term| Some(&self.classes[terms.symbol(part)?.index()]).filter(|set| set.first().is_some());
            let class = CharSet::union(parts.iter().filter_map(chars));
            if class.count() > SPELLED_CLASS {
                return (Some(class), parts.iter().copied().filter(|part| chars(part).is_none()).collect());
            }
        }
        (None, parts.into())
    }
}

/// Our own syntax with every other character as `\u{…}`, in quotes where it had none.
fn escape_beyond_ascii(text: &str) -> String {
    let mut out = String::new();
    let (mut enclosed, mut escaped) = (text.starts_with('/'), false);
    for c in text.chars() {
        match c {
            _ if c.is_ascii() => out.push(c),
            _ if enclosed => out.extend(c.escape_unicode()),
            _ => out += &format!("'{}'", c.escape_unicode()),
        }
        enclosed ^= c == '\'' && !escaped && !text.starts_with('/');
        escaped = c == '\\' && !escaped;
    }
    out
}

/// The text so far, and what the next symbol must keep clear of.
#[derive(Default)]
struct Page {
    text: String,
    /// Where the current run of bare letters starts.
    run: usize,
    clash: Clash,
    reads_back: bool,
    /// Where terms stand in brackets, which keep their text from depending on what is around it.
    bracketed: FxHashMap<Term, Range<usize>>,
}

impl Page {
    fn symbol(&mut self, text: &str, clash: Clash) {
        if let [letter] = *text.as_bytes()
            && letter.is_ascii_alphanumeric()
            && self.clash == Clash::Nothing
        {
            self.text.push(letter.into());
            self.clash = clash;
            return;
        }
        let first = text.chars().next().unwrap_or(' ');
        let clashes = match self.clash {
            Clash::Nothing => false,
            Clash::Digits => first.is_ascii_digit(),
            Clash::Letters => first.is_alphanumeric(),
            Clash::Patterns => first == '/',
        };
        // `a'=b'` would open like the definition of a primed name.
        let like_a_prime = first == '\''
            && self.run < self.text.len()
            && text.len() > 3
            && text[1..].starts_with([' ', '=', '-', '\'', '’', '→', '&']);
        // In `n'in 2'` the quote would be an apostrophe, as in "n'importe", since no quote closes the word after it.
        let like_an_apostrophe = first == '\'' && self.run < self.text.len() && {
            let after_word = text[1..].trim_start_matches(char::is_alphabetic);
            let word = &text[1..text.len() - after_word.len()];
            after_word != "'" && (word.chars().nth(1).is_some() || ["s", "t", "d"].contains(&word))
        };
        if clashes || like_a_prime || like_an_apostrophe {
            self.sign(" ");
        }
        if text.chars().all(char::is_alphanumeric) {
            self.text.push_str(text)
        } else {
            self.sign(text)
        }
        self.clash = clash;
    }

    /// Writes anything that ends a run of letters.
    fn sign(&mut self, sign: &str) {
        let run = &self.text[self.run..];
        if self.reads_back
            && run.len() > 2
            && (constants::EPSILON_WORDS.contains(&run)
                || (self.run == 0 && spelling::is_keyword(run))
                || (sign == "(" && run == spelling::REVERSE))
        {
            self.text.insert(self.run + 1, '\'');
            self.text.insert(self.run, '\'');
        }
        match *sign.as_bytes() {
            [only] => self.text.push(only.into()),
            _ => self.text.push_str(sign),
        }
        self.run = self.text.len();
        self.clash = Clash::Nothing;
    }
}
