//! What the symbol of a move stands for: itself, ε, or a choice. A listed alphabet settles most doubts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::foreign::Foreign;
use super::{Fault, Machine, Word, automatarium};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::Label;
use crate::read::drawn::Drawn;
use crate::read::label::{doubt_long_label, is_epsilon};
use crate::read::list;
use crate::syntax::ast::{Expr, Tree};

/// Programs use these for ε, and so do we where a listed alphabet lacks them.
const STAND_INS: [&str; 17] =
    ["$", "&", "#", "_", "~", "^", "@", "-", " ", "e", "E", "?", "null", "None", "empty", "landa", "lamda"];
/// These often stand for all the symbols that have no move of their own.
const WILDCARDS: [&str; 9] = ["*", ".", "Σ", "any", "else", "other", "others", "otherwise", "default"];

fn spells_epsilon(text: &str) -> bool {
    text.is_empty() || text == "<eps>" || is_epsilon(text)
}

pub fn may_be_epsilon(text: &str) -> bool {
    STAND_INS.contains(&text) || spells_epsilon(text)
}

pub struct Symbols<'a> {
    machine: &'a Machine,
    listed: Option<FxHashSet<&'a str>>,
    /// What each text has been read as, so that it is judged, and warned of, once.
    known: FxHashMap<&'a str, Vec<Label>>,
    /// Each symbol that a move reads, at its first place.
    used: Vec<Word>,
    has_warned_of_exclusion: bool,
}

impl<'a> Symbols<'a> {
    pub fn new(machine: &'a Machine) -> Symbols<'a> {
        let listed =
            machine.alphabet.as_ref().map(|symbols| symbols.iter().map(|symbol| symbol.text.as_str()).collect());
        Symbols { machine, listed, known: FxHashMap::default(), used: Vec::new(), has_warned_of_exclusion: false }
    }

    fn is_listed(&self, text: &str) -> bool {
        self.listed.as_ref().is_some_and(|listed| listed.contains(text))
    }

    fn is_epsilon(&self, text: &str) -> bool {
        match &self.machine.epsilon {
            Some(sign) if sign == text => true,
            Some(_) if self.is_listed(text) && !text.is_empty() => false,
            _ => spells_epsilon(text),
        }
    }

    pub fn alphabet(&self, drawn: &mut Drawn) -> Option<Tree> {
        let mut symbols: Vec<&Word> = self.machine.alphabet.as_ref()?.iter().collect();
        symbols.retain(|symbol| !self.is_epsilon(&symbol.text));
        let at = symbols.first()?.at;
        let exprs: Vec<Expr> = symbols.iter().map(|symbol| drawn.symbol(&symbol.text)).collect();
        Some(drawn.document.tree(exprs, at))
    }

    pub fn label(&mut self, word: &'a Word, drawn: &mut Drawn) -> Result<Vec<Expr>, Fault> {
        if self.machine.is_automatarium {
            return automatarium::label(word, &mut self.has_warned_of_exclusion, drawn);
        }
        if let Some(labels) = self.known.get(word.text.as_str()) {
            return Ok(drawn.choice(labels));
        }
        let mut labels = Vec::new();
        for text in self.choices(word)? {
            let range = list::range(text).filter(|_| !self.is_listed(text));
            for text in range.map_or(vec![text.to_owned()], |chars| chars.into_iter().map(String::from).collect()) {
                labels.push(self.one(&Word { text, at: word.at }, drawn)?);
            }
        }
        let exprs = drawn.choice(&labels);
        self.known.insert(&word.text, labels);
        Ok(exprs)
    }

    fn choices(&self, word: &'a Word) -> Result<Vec<&'a str>, Fault> {
        let text = word.text.as_str();
        if self.is_listed(text) || text.chars().count() < 2 {
            return Ok(vec![text]);
        }
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let has_arrow = |part: &&str| {
            ["->", "→", "/", ";"]
                .iter()
                .filter_map(|sign| part.split_once(sign))
                .any(|(left, right)| !left.is_empty() && !right.is_empty())
        };
        if !parts.iter().all(|part| self.is_listed(part)) && parts.iter().any(has_arrow) {
            let foreign = match parts[..] {
                [_, .., "L" | "R"] => Foreign::Turing,
                _ if parts.iter().all(has_arrow) => Foreign::Transducer,
                _ => Foreign::Pushdown,
            };
            return Err(foreign.refusal(word.at));
        }
        Ok(if parts.contains(&"") { vec![text] } else { parts })
    }

    fn one(&mut self, word: &Word, drawn: &mut Drawn) -> Result<Label, Fault> {
        let text = word.text.as_str();
        if self.is_epsilon(text) {
            if self.machine.is_automata_lib && !text.is_empty() && self.is_listed(text) {
                let message = format!("{} is read as ε, though automata-lib takes it for a symbol", quote(text));
                Fault::doubt(message, "for an empty move, write `''`", word.at).report(drawn);
            }
            return Ok(Label::Epsilon);
        }
        if let Some(alphabet) = &self.machine.alphabet
            && !self.is_listed(text)
        {
            if STAND_INS.contains(&text) && self.machine.epsilon.is_none() {
                let message = format!("{} is not in the alphabet, so it is read as ε", quote(text));
                Fault::doubt(message, "write `ε`, or add it to the alphabet", word.at).report(drawn);
                return Ok(Label::Epsilon);
            }
            let error = Diagnostic::error(Code::NotInAlphabet, format!("{} is not in the alphabet", quote(text)));
            let symbols = alphabet.iter().map(|symbol| symbol.text.as_str());
            return Err(Fault::new(error.suggest(text, symbols, "add it to the alphabet"), word.at));
        }
        drawn.note_doubtful(text, word.at);
        self.used.push(word.clone());
        Ok(Label::Symbol(word.text.clone()))
    }

    /// Warns of the first symbol that may be meant as something else.
    pub fn doubt(&self, drawn: &mut Drawn) {
        let texts: FxHashSet<&str> = self.used.iter().map(|word| word.text.as_str()).collect();
        // Among other signs, as in a lexer, a sign is just one more symbol.
        let has_one_sign = texts.iter().filter(|text| !text.chars().all(char::is_alphanumeric)).count() == 1;
        for Word { text, at } in &self.used {
            let (is_long, is_listed) = (text.chars().count() > 1, self.is_listed(text));
            let stands_out = is_long || text == "Σ" || (has_one_sign && !text.starts_with(char::is_alphanumeric));
            let may_be_unlisted = !is_listed || ((text == "$" || text == "&") && self.machine.epsilon.is_none());
            let (meaning, help) = if stands_out && may_be_unlisted && STAND_INS.contains(&text.as_str()) {
                ("ε", "for an empty move, write `ε`")
            } else if is_listed {
                continue;
            } else if stands_out && WILDCARDS.contains(&text.as_str()) {
                ("any other symbol", "give each symbol its own move")
            } else if let Some(warning) = doubt_long_label(&[Label::Symbol(text.clone())], "") {
                return drawn
                    .report(warning.help("give each symbol its own move, or list this one in the alphabet"), *at);
            } else if is_long
                && (text.contains(['\\', '…'])
                    || text.chars().all(|c| c.is_ascii_digit() || c == '.' || texts.contains(c.to_string().as_str())))
            {
                ("several", "give each symbol its own move, or list this one in the alphabet")
            } else {
                continue;
            };
            let message = format!("{} is read as one symbol, not as {meaning}", quote(text));
            return Fault::doubt(message, help, *at).report(drawn);
        }
    }
}
