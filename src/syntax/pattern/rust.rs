//! Patterns in the syntax of Rust's `regex` crate, read by regex-syntax, and with look-around added.
//!
//! regex-syntax refuses look-around. So each is masked as a plain group of the same length, and then given a capture
//! number that says its kind, which comes through the translation.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, ErrorKind, GroupKind};
use regex_syntax::hir::{self, Class, Hir, HirKind, translate::TranslatorBuilder};

use super::tree::Tree;
use super::{DEEPEST, Parsed, Remark, anchors, back_reference, refusal, too_deep};
use crate::diagnostic::{Code, Diagnostic};
use crate::expr::{CharSet, Engine};
use crate::syntax::ast::Look;

/// Look number `n` of [`Look::SIGNS`] gets this capture number plus `n`. No real group has one so high.
const FIRST_LOOK: u32 = u32::MAX - 4;

fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

pub fn parse(text: &str, flags: &str) -> Result<Parsed, Box<Remark>> {
    parse_with(text, flags, false)
}

/// The same with every choice kept. regex-syntax joins `\w|\d` into one class, which a backtracking engine does not.
pub fn parse_as_written(text: &str, flags: &str) -> Result<Parsed, Box<Remark>> {
    parse_with(text, flags, true)
}

fn parse_with(text: &str, flags: &str, keeps_choices: bool) -> Result<Parsed, Box<Remark>> {
    let mut openings: Vec<usize> = text.match_indices("(?").map(|(at, _)| at).collect();
    openings.retain(|&at| look_at(text, at).is_some());
    // Some of those stand in a class or after a backslash. Only parsing tells which, and they are then left as they are.
    let (mut syntax, mut walk) = parse_masked(text, flags, &openings, keeps_choices)?;
    if walk.looks.len() < openings.len() {
        (syntax, walk) = parse_masked(text, flags, &walk.looks, keeps_choices)?;
    }
    let mut translator = TranslatorBuilder::new();
    translator.case_insensitive(flags.contains('i')).multi_line(flags.contains('m'));
    let meaning = translator.dot_matches_new_line(flags.contains('s')).build().translate(text, &syntax);
    let meaning =
        meaning.map_err(|error| (refusal(format!("in this pattern: {}", error.kind())), bytes(error.span())))?;
    Ok(Parsed { tree: tree(&meaning), is_choice: matches!(syntax, Ast::Alternation(_)), ..walk.parsed })
}

fn look_at(text: &str, at: usize) -> Option<usize> {
    Look::SIGNS.iter().position(|(sign, _)| text[at..].starts_with(sign))
}

fn parse_masked<'a>(
    text: &'a str,
    flags: &str,
    openings: &[usize],
    keeps_choices: bool,
) -> Result<(Ast, Walk<'a>), Box<Remark>> {
    let mut masked = text.to_owned();
    for &at in openings {
        let mask = if text[at..].starts_with("(?<") { "(?U:" } else { "(?:" };
        masked.replace_range(at..at + mask.len(), mask);
    }
    let mut parser = ast::parse::ParserBuilder::new();
    let syntax = parser.nest_limit(DEEPEST).ignore_whitespace(flags.contains('x')).build().parse(&masked);
    let mut syntax = syntax.map_err(|error| (explain(error.kind()), bytes(error.span())))?;
    let mut walk = Walk { text, keeps_choices, looks: Vec::new(), parsed: Parsed::default() };
    walk.visit(&mut syntax);
    Ok((syntax, walk))
}

fn explain(kind: &ErrorKind) -> Diagnostic {
    match kind {
        ErrorKind::UnsupportedBackreference => back_reference(),
        ErrorKind::NestLimitExceeded(_) => too_deep(),
        _ => refusal(format!("in this pattern: {kind}")).help("patterns follow the syntax of Rust's `regex` crate"),
    }
}

struct Walk<'a> {
    text: &'a str,
    keeps_choices: bool,
    /// Where the look-arounds open.
    looks: Vec<usize>,
    parsed: Parsed,
}

impl Walk<'_> {
    fn visit(&mut self, syntax: &mut Ast) {
        match syntax {
            Ast::Assertion(assertion) => self.parsed.assertions.push(bytes(&assertion.span)),
            Ast::Group(group) => {
                let start = group.span.start.offset;
                if let Some(number) = look_at(self.text, start) {
                    group.kind = GroupKind::CaptureIndex(FIRST_LOOK + number as u32);
                    self.looks.push(start);
                    self.parsed.assertions.push(bytes(&group.span));
                } else if let GroupKind::CaptureName { name, .. } = &group.kind {
                    self.parsed.names.push(start + 1..name.span.end.offset + 1);
                }
                self.visit(&mut group.ast);
            }
            Ast::Alternation(choice) => {
                for member in &mut choice.asts {
                    self.visit(member);
                    if self.keeps_choices {
                        end_with_empty_group(member);
                    }
                }
            }
            Ast::Repetition(repetition) => {
                if matches!(*repetition.ast, Ast::Repetition(_)) && repetition.op.kind == ast::RepetitionKind::OneOrMore
                {
                    let message = "this `+` is read as one or more, not as making the repetition possessive";
                    let warning = Diagnostic::warning(Code::TwoReadings, message)
                        .help("to confirm it, put the inner repetition in brackets");
                    self.parsed.warnings.push((warning, bytes(&repetition.op.span)));
                }
                self.visit(&mut repetition.ast);
            }
            Ast::Concat(row) => row.asts.iter_mut().for_each(|part| self.visit(part)),
            _ => {}
        }
    }
}

fn end_with_empty_group(member: &mut Ast) {
    let span = *member.span();
    let group = Ast::group(ast::Group { span, kind: GroupKind::CaptureIndex(0), ast: Box::new(Ast::empty(span)) });
    let asts = vec![std::mem::replace(member, Ast::empty(span)), group];
    *member = Ast::concat(ast::Concat { span, asts });
}

fn tree(meaning: &Hir) -> Tree {
    match meaning.kind() {
        HirKind::Empty => Tree::default(),
        HirKind::Literal(literal) => Tree::word(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => Tree::Chars(class.into()),
        HirKind::Class(Class::Bytes(class)) => {
            Tree::Chars(CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into()))))
        }
        HirKind::Look(look) => assertion(*look),
        HirKind::Repetition(repetition) => tree(&repetition.sub).repeated(repetition.min, repetition.max),
        HirKind::Capture(group) => match group.index.checked_sub(FIRST_LOOK) {
            Some(number) => tree(&group.sub).looked_for(Look::SIGNS[number as usize].1),
            None => tree(&group.sub),
        },
        HirKind::Concat(parts) => Tree::Row(parts.iter().map(tree).collect()),
        HirKind::Alternation(parts) => Tree::Choice(parts.iter().map(tree).collect()),
    }
}

fn assertion(look: hir::Look) -> Tree {
    use hir::Look::*;
    let is_ascii = hir::LookSet::singleton(look).contains_word_ascii();
    let word = || if is_ascii { Engine::Go.shorthand('w') } else { Engine::Rust.shorthand('w') };
    match look {
        Start => anchors::start_of_text(),
        End => anchors::end_of_text(),
        StartLF => anchors::start_of_line(&CharSet::single('\n')),
        EndLF => anchors::end_of_line(&CharSet::single('\n')),
        StartCRLF => anchors::outside_crlf(anchors::start_of_line(&CharSet::of_chars("\r\n"))),
        EndCRLF => anchors::outside_crlf(anchors::end_of_line(&CharSet::of_chars("\r\n"))),
        WordAscii | WordUnicode => anchors::boundary(&word()),
        WordAsciiNegate | WordUnicodeNegate => anchors::no_boundary(&word()),
        WordStartAscii | WordStartUnicode => anchors::start_of_word(&word()),
        WordEndAscii | WordEndUnicode => anchors::end_of_word(&word()),
        WordStartHalfAscii | WordStartHalfUnicode => anchors::not_after(&word()),
        WordEndHalfAscii | WordEndHalfUnicode => anchors::not_before(&word()),
    }
}

/// `\d` and `\w` take in every script in Rust and Python, but not in JavaScript, Java or Go.
pub fn unicode_shorthand(text: &str, tree: &Tree) -> Option<Remark> {
    let mut escapes = text.char_indices();
    let at = loop {
        let (at, _) = escapes.find(|&(_, c)| c == '\\')?;
        if "dwDW".contains(escapes.next()?.1) {
            break at;
        }
    };
    // A flag or a larger class may leave the other scripts no different from the rest of Unicode.
    if !tree.any(&|part| matches!(part, Tree::Chars(set) if set.contains('٣') != set.contains('€'))) {
        return None;
    }
    let shorthand = &text[at..at + 2];
    let (verb, negation) = if shorthand.ends_with(['D', 'W']) { ("leaves out", "^") } else { ("takes in", "") };
    let ascii = if shorthand.ends_with(['d', 'D']) { "0-9" } else { "0-9A-Za-z_" };
    let message = format!("`{shorthand}` is read as in Rust and Python, where it {verb} every script");
    let help = format!("name your engine, as in `--engine javascript`; or write `[{negation}{ascii}]` for ASCII alone");
    Some((Diagnostic::warning(Code::TwoReadings, message).flag_help("--engine", help), at..at + 2))
}
