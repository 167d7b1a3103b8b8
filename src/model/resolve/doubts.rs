//! Where a text has two likely readings, we take one and say so. This file keeps the evidence, and gives the warnings.
//!
//! It decides nothing: the resolver tells it what was read, and can read none of its fields.

use rustc_hash::FxHashMap;

use super::Context;
use super::cut::Names;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, MOST_SHOWN, Range, Span, nearest, quote};
use crate::expr::{Constant, Entry, spelling};
use crate::model::Machine;
use crate::syntax::RunInTerm;
use crate::syntax::ast::{Document, Tree};

#[derive(Default)]
pub struct Doubts {
    /// How often each character is a symbol.
    counts: FxHashMap<char, usize>,
    definitions_hold_symbols: bool,
    missing: Vec<Missing>,
    missing_positions: FxHashMap<String, usize>,
    /// Where `e`, `1` or `0` is a whole term of an equation, or `e` a whole label.
    lone: FxHashMap<char, Vec<Span>>,
    long_powers: Vec<Span>,
    /// The first state that an expression names, of those whose names could as well be words.
    word_like_state: Option<(String, Span)>,
    /// Whether a `U` stands between two operands, as a typed ∪ would.
    has_infix_u: bool,
    glued: Vec<Diagnostic>,
    /// For each letter that opens what looks like a name, the warnings about that.
    near_misses: FxHashMap<char, Vec<Diagnostic>>,
}

/// A name with no equation.
struct Missing {
    name: String,
    /// Where it first stands.
    span: Span,
    is_in_definition: bool,
}

/// The sign that a word probably stands for, where it is a whole term or stands between two.
fn meant_sign(word: &str, is_term: bool, is_between: bool) -> Option<&'static str> {
    match Constant::suggested_by(word) {
        Some(constant) if is_term => Some(constant.sign()),
        _ if is_between && matches!(word, "u" | "or") => Some("+"),
        _ => None,
    }
}

/// `start = q0` is an equation, which is seldom what is meant.
pub fn keyword_as_name(name: &str, span: Span, machine: &Machine) -> Option<Diagnostic> {
    let is_likely_meant = !machine.states.is_empty() || name.eq_ignore_ascii_case("alphabet");
    (is_likely_meant && spelling::is_keyword(name)).then(|| {
        Diagnostic::warning(Code::TwoReadings, format!("this defines an unknown called `{name}`"))
            .at(span, "")
            .help(format!("for the `{name}` statement, take out the `=`"))
    })
}

impl Doubts {
    pub fn note_symbol(&mut self, entry: &Entry, context: Context) {
        self.definitions_hold_symbols |= context == Context::Definition;
        if let Some(c) = entry.only_char() {
            *self.counts.entry(c).or_default() += 1;
        }
    }

    pub fn note_missing(&mut self, name: &str, span: Span, context: Context) {
        let position = *self.missing_positions.entry(name.to_owned()).or_insert(self.missing.len());
        if position == self.missing.len() {
            self.missing.push(Missing { name: name.to_owned(), span, is_in_definition: false });
        }
        self.missing[position].is_in_definition |= context == Context::Definition;
    }

    /// `q11` opens a run and is read as one name, but in a left-linear system it could as well be `q1` and then `1`.
    pub fn note_leading_name(&mut self, name: &str, span: Span, names: &Names) {
        let is_digits = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
        let Some((length, _)) = names.prefixes(name).find(|&(length, _)| is_digits(&name[length..])) else { return };
        if self.glued.len() >= MOST_SHOWN {
            return;
        }
        let (stem, rest) = name.split_at(length);
        let index = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        let certain = format!("{}_{{{index}}}", &name[..name.len() - index.len()]);
        let message = format!("`{name}` is read as one name, not as `{stem}` and then `{rest}`");
        let help = format!("write `{stem} {rest}` for the other reading, or `{certain}` to confirm this one");
        self.glued.push(Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help));
    }

    pub fn note_near_miss(&mut self, letter: char, typed: &str, name: String, span: Span) {
        let message = format!("`{typed}` is read as symbols, not as `{name}`");
        let help = format!("did you mean `{name}`? For the symbols, write `\"{typed}\"`");
        let warning = Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help).fix(span, name);
        self.near_misses.entry(letter).or_default().push(warning);
    }

    pub fn note_state(&mut self, name: &str, span: Span) {
        let is_word = name.chars().all(|c| c.is_ascii_digit()) || name.chars().all(char::is_lowercase);
        if is_word && self.word_like_state.is_none() {
            self.word_like_state = Some((name.to_owned(), span));
        }
    }

    pub fn note_power(&mut self, document: &Document, at: Range) {
        if document.is_unbraced_power(at) {
            self.long_powers.push(document.span(at));
        }
    }

    /// Notes the runs of `tree` that may be meant as signs: a lone `e`, `1` or `0`, a `U`, or a word such as `null`.
    pub fn note_terms(
        &mut self,
        document: &Document,
        tree: Tree,
        context: Context,
        names: &Names,
        diagnostics: &mut Diagnostics,
    ) {
        let runs = document.runs_in_terms(tree);
        // Side by side, as in `0 + 1`, they are digits.
        let has_both_digits = ["0", "1"].iter().all(|digit| runs.clone().any(|run| document.slice(run.at) == *digit));
        for RunInTerm { at, opens, closes, follows_space } in runs {
            let (run, span) = (document.slice(at), document.span(at));
            let is_infix = |(own, _): (usize, &str)| (own > 0 || !opens) && (own + 1 < run.len() || !closes);
            self.has_infix_u |= !self.counts.is_empty() && run.match_indices('U').any(is_infix);
            if names.meaning(run).is_some() || context == Context::Asked {
                continue;
            }
            let may_be_constant = match (run, context) {
                ("e", Context::Label | Context::Definition | Context::Question) => true,
                ("1" | "0", Context::Definition | Context::Question) => !has_both_digits,
                _ => false,
            };
            let is_between = !opens && !closes && follows_space;
            if may_be_constant && opens && closes {
                self.lone.entry(char::from(run.as_bytes()[0])).or_default().push(span);
            } else if let Some(sign) = meant_sign(run, opens && closes, is_between) {
                let message = format!("`{run}` is read as symbols, not as {sign}");
                let help = format!("write `{sign}`, or `\"{run}\"` for the symbols");
                diagnostics
                    .push(Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help).fix(span, sign));
            }
        }
    }

    /// Gives the warnings. Returns the names whose equations seem still to come, and the warnings about glued names,
    /// which hold only if the system turns out not to be right-linear.
    pub fn voice(
        self,
        names: &Names,
        has_alphabet: bool,
        machine: &Machine,
        diagnostics: &mut Diagnostics,
    ) -> (Vec<String>, Vec<Diagnostic>) {
        let mut awaited = Vec::new();
        for missing in &self.missing {
            if let Some(warning) = self.missing_name(missing, names, diagnostics) {
                diagnostics.push(warning);
                awaited.extend(missing.is_in_definition.then(|| missing.name.clone()));
            }
        }
        if !has_alphabet {
            // A letter that is a symbol elsewhere too is probably one here.
            for (letter, warnings) in &self.near_misses {
                if self.counts.get(letter) == Some(&warnings.len()) {
                    diagnostics.extend(warnings.iter().cloned());
                }
            }
            diagnostics.extend(['e', '1', '0'].into_iter().filter_map(|c| self.lone_symbol(c)));
        }
        if self.counts.keys().any(char::is_ascii_digit) {
            for &span in &self.long_powers {
                let message = "a power takes all its digits, though digits are symbols here";
                let help = "put the power in braces: `0^{21}`, or `0^{2}1`";
                diagnostics.push(Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help));
            }
        }
        // `accept 01` beside an expression is more likely a sample word than an automaton.
        if let Some((name, span)) = self.word_like_state.filter(|_| machine.transitions.is_empty()) {
            let message = format!("{} is read as a state, though there is no transition", quote(&name));
            let help = "`start`, `final` and `accept` name states: put `#` before a remark";
            diagnostics.push(Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help));
        }
        (awaited, self.glued)
    }

    /// The warning for a name with no equation, unless it looks meant as a parameter.
    fn missing_name(&self, missing: &Missing, names: &Names, diagnostics: &Diagnostics) -> Option<Diagnostic> {
        let Missing { name, span, is_in_definition } = missing;
        let warning = |code| {
            Diagnostic::warning(code, format!("{} has no equation, so it stands for any language", quote(name)))
                .at(*span, "")
        };
        if let Some(rest) =
            name.strip_prefix('U').filter(|rest| self.has_infix_u && rest.bytes().all(|byte| byte.is_ascii_digit()))
        {
            return Some(
                warning(Code::TwoReadings).help("for a union, write `∪` or `+`").fix(*span, format!("∪{rest}")),
            );
        }
        let is_capital = name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('(');
        let seems_forgotten = *is_in_definition && self.definitions_hold_symbols;
        if is_capital && !seems_forgotten && !names.has_siblings(name) {
            return None;
        }
        let warning = warning(Code::NoEquation);
        Some(if name == "E" {
            warning.help("for the empty word, write `ε`; otherwise add an equation `E = …`").fix(*span, "ε")
        } else if let Some(near) = nearest(name, diagnostics.candidates(names.all())) {
            warning.help(format!("add an equation for it, or did you mean {}?", quote(near))).fix(*span, near)
        } else if name.len() == 1 {
            warning.help(format!("add an equation `{name} = …`, or write `'{name}'` for a symbol"))
        } else {
            warning.help("add an equation for it")
        })
    }

    /// The warning if `c` is a symbol only as a whole term, and does not fit in with the other symbols.
    fn lone_symbol(&self, c: char) -> Option<Diagnostic> {
        let span = *self.lone.get(&c)?.first()?;
        let is_only_alone =
            |c: char| self.counts.get(&c).is_none_or(|&count| count == self.lone.get(&c).map_or(0, Vec::len));
        let is_other_constant = |other: char| c != 'e' && "01".contains(other) && is_only_alone(other);
        let others: Vec<char> =
            self.counts.keys().copied().filter(|&other| other != c && !is_other_constant(other)).collect();
        let fits_in = |other: &char| if c == 'e' { "df".contains(*other) } else { other.is_ascii_digit() };
        if others.is_empty() || others.iter().any(fits_in) || !is_only_alone(c) {
            return None;
        }
        let sign = Constant::borrowing(&c.to_string())?.sign();
        let warning =
            Diagnostic::warning(Code::TwoReadings, format!("`{c}` is read as a symbol, not as {sign}")).at(span, "");
        Some(warning.help(format!("write `{sign}`, or declare the `alphabet`, with or without `{c}`")).fix(span, sign))
    }
}
