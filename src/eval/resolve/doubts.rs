//! Where a text has two likely readings, we take one and say so. This file keeps the evidence, and gives the warnings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cut::{Meaning, Piece};
use super::{Part, Place, Resolver, Role};
use crate::diagnostic::{Code, Diagnostic, Range, Span, clip, nearest, quote};
use crate::expr::{Entry, spelling};
use crate::syntax::ast::{Expr, Query, StatementKind, Tree};
use crate::syntax::{TRANSITION_HELP, near_keyword};

/// How the scope uses its symbols and names.
#[derive(Default)]
pub struct Usage {
    /// Whether there are symbols besides digits glued after a name, and all are letters.
    pub only_letters: bool,
    /// Whether some unknown is called `L(q)`.
    pub defines_languages: bool,
    /// How often each character is a symbol.
    counts: FxHashMap<char, usize>,
    definitions_hold_symbols: bool,
    /// Each name with no equation, where it first stands, and whether a definition uses it.
    missing: Vec<(String, Span, bool)>,
    missing_places: FxHashMap<String, usize>,
    /// Where `e`, `1` or `0` is a whole term of an equation, or `e` a whole label.
    lone: Vec<(char, Span)>,
    long_powers: Vec<Span>,
    /// Whether a `U` stands between two operands, as a typed ∪ would.
    has_infix_u: bool,
    /// How many runs of the definitions open with a name before a symbol, and how many end with one after a symbol.
    sides: [usize; 2],
}

impl Usage {
    pub(super) fn note_symbol(&mut self, entry: &Entry, place: Place) {
        self.definitions_hold_symbols |= place == Place::Definition;
        if let Some(c) = entry.only_char() {
            *self.counts.entry(c).or_default() += 1;
        }
    }

    pub(super) fn note_missing(&mut self, name: &str, span: Span, place: Place) {
        let at = *self.missing_places.entry(name.to_owned()).or_insert(self.missing.len());
        if at == self.missing.len() {
            self.missing.push((name.to_owned(), span, false));
        }
        self.missing[at].2 |= place == Place::Definition;
    }

    pub fn looks_left_linear(&self) -> bool {
        self.sides[0] > self.sides[1]
    }

    fn has_digits(&self) -> bool {
        self.counts.keys().any(char::is_ascii_digit)
    }
}

/// The sign that a word probably stands for, where it is a whole term or stands between two.
fn meant_sign(word: &str, is_term: bool, is_between: bool) -> Option<&'static str> {
    let is_among = |words: &[&str]| words.iter().any(|own| own.eq_ignore_ascii_case(word));
    match word {
        _ if is_term && (is_among(&["null", "nil"]) || is_among(&spelling::EPSILON_WORDS)) => Some("ε"),
        _ if is_term && is_among(&["empty", "phi", "emptyset"]) => Some("∅"),
        "u" | "or" if is_between => Some("+"),
        _ => None,
    }
}

impl<'a> Resolver<'a> {
    /// Looks over the equations before they are resolved: whether `X12` is a name depends on the other symbols.
    pub(super) fn survey(&mut self, parts: &[Part<'a>]) {
        let mut trees = Vec::new();
        self.each_statement(parts, |resolver, statement, role| match &statement.kind {
            StatementKind::Equation(sides) => {
                trees.extend(sides[1..].iter().map(|&side| (resolver.document, Some(side))))
            }
            StatementKind::Rule(_, body) => trees.push((resolver.document, Some(*body))),
            StatementKind::Query(query) if role != Role::Asked => {
                trees.push((resolver.document, if let Query::Bare(tree) = **query { Some(tree) } else { None }));
            }
            StatementKind::Query(_) => trees.push((resolver.document, None)),
            _ => {}
        });
        // A large automaton with no expression beside it is spared a second table of its names.
        if !trees.is_empty() {
            self.publish_states();
        }
        let mut letters: FxHashSet<char> = self.symbols.clone();
        for (document, tree) in trees {
            self.document = document;
            for &(_, at) in
                tree.iter().flat_map(|&tree| document.items(tree)).filter(|item| matches!(item.0, Expr::Run))
            {
                let mut after_name = false;
                for (piece, _) in self.cut(at) {
                    match piece {
                        Piece::Letter(c) if after_name && c.is_ascii_digit() => {}
                        Piece::Letter(c) => {
                            letters.insert(c);
                            after_name = false;
                        }
                        _ => after_name = true,
                    }
                }
            }
        }
        self.usage.only_letters = !letters.is_empty() && !letters.iter().any(char::is_ascii_digit);
    }

    /// `start = q0` is an equation, which is seldom what is meant.
    pub(super) fn doubt_definition(&mut self, name: &str, span: Span) {
        self.usage.defines_languages |= name.starts_with("L(");
        let has_automaton = !self.scope.machine.states.is_empty();
        if spelling::is_keyword(name) && (has_automaton || name.eq_ignore_ascii_case("alphabet")) {
            let warning = Diagnostic::warning(Code::TwoReadings, format!("this defines an unknown called `{name}`"));
            self.diagnostics.push(warning.at(span, "").help(format!("for the `{name}` statement, take out the `=`")));
        }
    }

    /// `q11` is a name, but in a left-linear system it could as well be `q1` and then `1`.
    pub(super) fn doubt_glued(&mut self, pieces: &[(Piece, Range)]) {
        let Some(&(Piece::Name(Meaning::Unknown(_)), at)) = pieces.first() else { return };
        let (name, span) = (self.document.slice(at), self.span(at));
        let is_symbols = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
        let shorter = self.names.prefixes(name).find(|&(length, _)| is_symbols(&name[length..]));
        if let Some((length, _)) =
            shorter.filter(|_| !self.usage.only_letters && self.scope.glued.len() < crate::diagnostic::MOST_SHOWN)
        {
            let (stem, rest) = name.split_at(length);
            let warning = Diagnostic::warning(
                Code::TwoReadings,
                format!("`{name}` is read as one name, not as `{stem}` and then `{rest}`"),
            );
            let index = name.trim_start_matches(|c: char| !c.is_ascii_digit());
            let certain = format!("{}_{{{index}}}", &name[..name.len() - index.len()]);
            self.scope.glued.push(
                warning
                    .at(span, "")
                    .help(format!("write `{stem} {rest}` for the other reading, or `{certain}` to confirm this one")),
            );
        }
    }

    pub(super) fn note_power(&mut self, at: Range) {
        let text = self.document.text.get(at.bytes()).unwrap_or("");
        if text.starts_with('^') && !text.ends_with('}') && text.bytes().filter(u8::is_ascii_digit).count() > 1 {
            self.usage.long_powers.push(self.span(at));
        }
    }

    /// Notes the terms of `tree` that are a lone `e`, `1` or `0`, and the side that its unknowns stand on.
    pub(super) fn note_terms(&mut self, tree: Tree, place: Place) {
        let document = self.document;
        let runs = || document.items(tree).iter().filter(|item| matches!(item.0, Expr::Run)).map(|item| item.1);
        // Side by side, as in `0 + 1`, they are digits.
        let has_both_digits = ["0", "1"].iter().all(|digit| runs().any(|at| document.slice(at) == *digit));
        for at in runs() {
            let before = document.text[tree.at.start as usize..at.start as usize].trim_end().chars().next_back();
            let after = document.text[at.end as usize..tree.at.end as usize].trim_start().chars().next();
            let [opens, closes] =
                [(before, "+|∪({,"), (after, "+|∪)},")].map(|(c, signs)| c.is_none_or(|c| signs.contains(c)));
            let mut infix = document
                .slice(at)
                .match_indices('U')
                .map(|(own, _)| (own > 0 || !opens) && (at.start + own as u32 + 1 < at.end || !closes));
            self.usage.has_infix_u |= !self.usage.counts.is_empty() && infix.any(|is_infix| is_infix);
            match (document.slice(at), place) {
                (run @ "e", Place::Label | Place::Definition | Place::Question)
                | (run @ ("1" | "0"), Place::Definition | Place::Question)
                    if opens && closes && (run == "e" || !has_both_digits) && self.names.meaning(run).is_none() =>
                {
                    self.usage.lone.extend(run.chars().map(|c| (c, document.span(at))));
                }
                (run, _)
                    if place != Place::Asked
                        && self.names.meaning(run).is_none()
                        && let Some(sign) = meant_sign(
                            run,
                            opens && closes,
                            !opens && !closes && document.text[..at.start as usize].ends_with(' '),
                        ) =>
                {
                    let warning =
                        Diagnostic::warning(Code::TwoReadings, format!("`{run}` is read as symbols, not as {sign}"))
                            .at(document.span(at), "");
                    self.diagnostics.push(warning.help(format!("write `{sign}`, or `\"{run}\"` for the symbols")));
                }
                (_, Place::Definition) if !self.marked.is_empty() => {
                    let is_name: Vec<bool> =
                        self.cut(at).iter().map(|piece| matches!(piece.0, Piece::Name(Meaning::Unknown(_)))).collect();
                    let alone = is_name.len() == 1;
                    self.usage.sides[0] += usize::from(is_name[0] && !(alone && closes));
                    self.usage.sides[1] += usize::from(is_name[is_name.len() - 1] && !(alone && opens));
                }
                _ => {}
            }
        }
    }

    /// `strat q1` and `q0 a q1` are slips, not concatenations. Tells whether `tree` is one.
    pub(super) fn refuse_bare_words(&mut self, tree: Tree) -> bool {
        let [runs @ .., (Expr::Concat(_), _)] = self.document.items(tree) else { return false };
        let text = self.document.slice(tree.at);
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_word =
            |item: &(Expr, Range)| matches!(item.0, Expr::Run) || (matches!(item.0, Expr::Epsilon) && runs.len() == 3);
        if words.len() != runs.len() || !runs.iter().all(is_word) || text.contains(['.', '·', '(']) {
            return false;
        }
        // An answer puts a space between a parameter and a digit, and unknowns can stand in a row.
        let may_be_parameter = |word: &str| {
            word.contains(|c: char| c.is_uppercase() || c == '_')
                || (word.contains(char::is_alphabetic) && word.ends_with(|c: char| c.is_ascii_digit() || c == '′'))
        };
        let is_answer = words.windows(2).all(|pair| {
            may_be_parameter(pair[0])
                && (pair[1].starts_with(|c: char| c.is_ascii_digit()) || pair[0].contains('_') && words.len() != 3)
        });
        let keyword = near_keyword(words[0]);
        let holds_name = runs.iter().any(|item| {
            self.cut(item.1).iter().any(|piece| matches!(piece.0, Piece::Name(Meaning::Unknown(_) | Meaning::Symbol)))
        });
        if keyword.is_none() && (is_answer || (holds_name && self.scope.machine.states.is_empty())) {
            return false;
        }
        let (code, help) = match (keyword, &words[..]) {
            (Some(keyword), _) => (Code::BadStatement, format!("did you mean `{keyword}`?")),
            (None, [from, label, to]) if text == clip(text) => (
                Code::BadTransition,
                format!("for a transition, write `{from} -{label}-> {to}`; for an expression, put `solve` in front"),
            ),
            (None, [name, mark]) if spelling::is_keyword(mark) => {
                (Code::BadStatement, format!("write `{mark} {name}`"))
            }
            _ => (Code::BadStatement, format!("{TRANSITION_HELP}; for an expression, put `solve` in front")),
        };
        self.diagnostics.push(
            Diagnostic::error(code, format!("{} is not a statement", quote(text)))
                .at(self.span(tree.at), "")
                .help(help),
        );
        true
    }

    pub(super) fn voice_doubts(&mut self) {
        self.warn_of_missing_names();
        if self.declared.is_none() {
            ['e', '1', '0'].into_iter().for_each(|c| self.warn_of_lone(c));
        }
        for &span in self.usage.long_powers.iter().filter(|_| self.usage.has_digits()) {
            let warning =
                Diagnostic::warning(Code::TwoReadings, "a power takes all its digits, though digits are symbols here");
            self.diagnostics.push(warning.at(span, "").help("put the power in braces: `0^{21}`, or `0^{2}1`"));
        }
    }

    fn warn_of_missing_names(&mut self) {
        for (name, span, in_definition) in std::mem::take(&mut self.usage.missing) {
            let is_parameter = name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('(');
            let is_stray_union = name == "U" && self.usage.has_infix_u;
            let forgotten = in_definition && self.usage.definitions_hold_symbols;
            if !(forgotten || is_stray_union || !is_parameter || self.names.has_siblings(&name)) {
                continue;
            }
            let code = if is_stray_union { Code::TwoReadings } else { Code::NoEquation };
            let warning =
                Diagnostic::warning(code, format!("{} has no equation, so it stands for any language", quote(&name)))
                    .at(span, "");
            let help = match (name.as_str(), nearest(&name, self.diagnostics.candidates(self.names.all()))) {
                _ if is_stray_union => "for a union, write `∪` or `+`".to_owned(),
                ("E", _) => "for the empty word, write `ε`; otherwise add an equation `E = …`".to_owned(),
                (_, Some(near)) => format!("add an equation for it, or did you mean {}?", quote(near)),
                _ if name.len() == 1 => format!("add an equation `{name} = …`, or write `'{name}'` for a symbol"),
                _ => "add an equation for it".to_owned(),
            };
            self.diagnostics.push(warning.help(help));
            self.scope.missing.extend(in_definition.then_some(name));
        }
    }

    /// Warns if `c` is a symbol only as a whole term, and does not fit in with the other symbols.
    fn warn_of_lone(&mut self, c: char) {
        let (counts, lone) = (&self.usage.counts, &self.usage.lone);
        let only_alone =
            |c: char| counts.get(&c).is_none_or(|&count| count == lone.iter().filter(|own| own.0 == c).count());
        let mut others = counts
            .keys()
            .filter(|&&other| other != c && !("01".contains(other) && c != 'e' && only_alone(other)))
            .peekable();
        let stands_out = others.peek().is_some()
            && others.all(|&other| if c == 'e' { other != 'd' && other != 'f' } else { !other.is_ascii_digit() });
        if let Some(&(_, span)) = lone.iter().find(|own| own.0 == c).filter(|_| stands_out && only_alone(c)) {
            let sign = if c == '0' { "∅" } else { "ε" };
            let warning = Diagnostic::warning(Code::TwoReadings, format!("`{c}` is read as a symbol, not as {sign}"))
                .at(span, "");
            self.diagnostics
                .push(warning.help(format!("write `{sign}`, or declare the `alphabet`, with or without `{c}`")));
        }
    }
}
