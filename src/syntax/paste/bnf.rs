//! Backus–Naur form: `<word> ::= x<word> | y` becomes `word → x word | y`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic, Diagnostics, Range, Sources, quote};
use crate::expr::{name_key, spelling};
use crate::syntax::lexer::{Token, tokens};
use crate::syntax::rewriter::{Rewriter, Stage};

/// The most bytes between `<` and `>`.
const LONGEST_NAME: usize = 80;

/// The variable that `text` opens with, with its angle brackets.
fn variable(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let length = inside.bytes().take(LONGEST_NAME).position(|byte| byte == b'>')?;
    let is_name = inside[..length].chars().all(|c| c.is_alphanumeric() || " _-′ʼ".contains(c));
    (is_name && inside.starts_with(char::is_alphanumeric)).then(|| &text[..length + 2])
}

/// The name of the variable that has `inside` between its angle brackets, before any prime is added.
pub fn variable_name(inside: &str) -> String {
    inside.trim().replace([' ', '-'], "_")
}

fn head(line: &str) -> Option<&str> {
    let line = &line[line.find('<')?..];
    variable(line).filter(|name| line[name.len()..].trim_start().trim_start_matches('-').starts_with(['→', '>', '=']))
}

/// What one rule is made of.
enum Part<'a> {
    Variable(&'a str),
    Token(Token, &'a str),
}

pub fn rewrite(stage: Stage, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Stage {
    let text = stage.text.as_str();
    let heads: FxHashSet<&str> =
        if text.contains('<') { text.lines().filter_map(head).collect() } else { return stage };
    if heads.is_empty() {
        return stage;
    }
    let parts = parts(text);
    let runs =
        parts.iter().filter_map(|(part, _)| if let Part::Token(Token::Run, run) = part { Some(*run) } else { None });
    let letters: FxHashSet<char> = runs.flat_map(str::chars).collect();
    let mut rewriter = Rewriter::default();
    // Which variable has each name, since `<a b>` and `<a-b>` are spelled alike here.
    let mut owners: FxHashMap<String, &str> = FxHashMap::default();
    for (part, at) in parts {
        let mut refuse = |code, message: String, help: &str| {
            diagnostics.push(Diagnostic::error(code, message).at(at.of(stage.file), "").help(help));
        };
        match part {
            Part::Variable(variable) => {
                if !heads.contains(variable) {
                    refuse(Code::UnknownName, format!("{} has no rule", quote(variable)), "give it one");
                }
                let mut name = variable_name(&variable[1..variable.len() - 1]);
                // A name that terminals spell would be cut out of them.
                if name.chars().all(|c| letters.contains(&c)) || spelling::state(&name) != name {
                    name.push('′');
                }
                while *owners.entry(name_key(&name).into_owned()).or_insert(variable) != variable {
                    name.push('′');
                }
                rewriter.replace_by(at, format!(" {name} "));
            }
            Part::Token(Token::Equal, _) => rewriter.replace_by(at, "→"),
            Part::Token(Token::FullStop | Token::Dash, _) if is_in_range(text, at) => {
                refuse(
                    Code::BadStatement,
                    "this could be a range or terminals".to_owned(),
                    "write `a | ... | z`, or quote each terminal",
                );
            }
            Part::Token(Token::FullStop | Token::Dash | Token::Comma | Token::Colon, sign) if sign.len() == 1 => {
                rewriter.replace_by(at, format!("'{sign}'"));
            }
            Part::Token(Token::Plus | Token::OpenBrace | Token::OpenSquare, sign) => {
                let help = format!("write `'{sign}'` for the terminal, and `?`, `*` or `^+` after what is repeated");
                refuse(
                    Code::BadStatement,
                    format!("in this grammar, `{sign}` could be a terminal or an operator"),
                    &help,
                );
            }
            Part::Token(..) => {}
        }
    }
    rewriter.apply(stage, sources)
}

/// Whether the sign at `at` is that of `a-z`, or the first of two dots.
fn is_in_range(text: &str, at: Range) -> bool {
    let (before, sign, after) = (&text[..at.start as usize], &text[at.bytes()], &text[at.end as usize..]);
    match sign {
        "." => after.starts_with('.') && !before.ends_with('.'),
        _ => before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric),
    }
}

/// The parts of the rules, and of the lines that go on from them with a `|`.
fn parts(text: &str) -> Vec<(Part<'_>, Range)> {
    let (mut parts, mut start, mut in_rule) = (Vec::new(), 0, false);
    for line in text.split_inclusive('\n') {
        in_rule = head(line).is_some() || (in_rule && line.trim_start().starts_with('|'));
        let mut done = line.find('<').filter(|_| head(line).is_some()).unwrap_or(0);
        for (token, at) in tokens(line).filter(|_| in_rule) {
            let (bytes, rest) = (at.bytes(), &line[at.end as usize..]);
            if bytes.start < done {
                continue;
            }
            let ends_line = rest.trim().is_empty()
                && matches!(token, Token::FullStop | Token::Comma)
                && !line[..bytes.start].trim_end().ends_with(['|', '→']);
            let (part, length) = match variable(&line[bytes.start..]) {
                Some(variable) => (Part::Variable(variable), variable.len()),
                None if ends_line => continue,
                None => (Part::Token(token, &line[bytes.clone()]), bytes.len()),
            };
            done = bytes.start + length;
            parts.push((part, Range::new(start + bytes.start..start + done)));
        }
        start += line.len();
    }
    parts
}
