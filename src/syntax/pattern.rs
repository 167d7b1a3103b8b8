//! `/…/` patterns, read by regex-syntax. It limits their nesting to 250, so the walks here may recurse.

use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind};
use regex_syntax::hir::{Class, Hir, HirKind, translate::Translator};

use super::ast::Expr;
use crate::diagnostic::{Code, Diagnostic};
use crate::expr::CharSet;

/// A diagnostic, and the bytes of the pattern that it is about.
type Remark = (Diagnostic, Range<usize>);

fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// The pattern in postfix order, unless one of the remarks is an error.
pub fn read(pattern: &str) -> (Vec<Expr>, Vec<Remark>) {
    let (mut exprs, mut remarks) = (Vec::new(), Vec::new());
    match ast::parse::Parser::new().parse(pattern) {
        Err(error) => remarks.push((refusal(error.kind()), bytes(error.span()))),
        Ok(tree) => {
            vet(&tree, [true, true], &mut remarks);
            match Translator::new().translate(pattern, &tree) {
                Err(error) => remarks.push((
                    Diagnostic::error(Code::BadPattern, format!("in this pattern: {}", error.kind())),
                    bytes(error.span()),
                )),
                Ok(meaning) => lower(&meaning, &mut exprs),
            }
            let is_wide = |expr: &Expr| matches!(expr, Expr::Chars(set) if set.contains('٣') && !set.contains('€'));
            remarks.extend(unicode_shorthand(pattern).filter(|_| exprs.iter().any(is_wide)));
        }
    }
    (exprs, remarks)
}

fn refusal(kind: &ErrorKind) -> Diagnostic {
    let error = |message: &str| Diagnostic::error(Code::BadPattern, message);
    match kind {
        ErrorKind::UnsupportedBackreference => error("a back-reference is not regular")
            .help("no automaton can remember a whole word: spell out the choices, if they are few"),
        ErrorKind::UnsupportedLookAround => error("look-around is not supported")
            .help("write `/A/ & /B/` for a word that matches both, and `/A/ & ~/B/` for one that matches only A"),
        ErrorKind::NestLimitExceeded(limit) => {
            Diagnostic::error(Code::TooLarge, format!("a pattern can nest at most {limit} deep"))
        }
        _ => error(&format!("in this pattern: {kind}")).help("patterns follow the syntax of Rust's `regex` crate"),
    }
}

/// `\d` and `\w` take in every script in Rust and Python, but not in JavaScript, Java or Go.
fn unicode_shorthand(pattern: &str) -> Option<Remark> {
    let mut escapes = pattern.match_indices('\\').map(|(at, _)| at);
    let at = escapes.find(|&at| pattern[at + 1..].starts_with(['d', 'w']) && !pattern[..at].ends_with('\\'))?;
    let (shorthand, ascii) = if pattern[at..].starts_with("\\d") { ("\\d", "[0-9]") } else { ("\\w", "[0-9A-Za-z_]") };
    let warning = Diagnostic::warning(
        Code::TwoReadings,
        format!("`{shorthand}` is read as in Rust and Python, where it takes in every script"),
    );
    Some((warning.help(format!("write `{ascii}` for ASCII alone")), at..at + 2))
}

/// Looks for what means something else in other engines, and for anchors. A pattern matches the whole word, so
/// `^` and `$` say nothing at its two ends. Anywhere else they are refused.
fn vet(tree: &Ast, [at_start, at_end]: [bool; 2], remarks: &mut Vec<Remark>) {
    match tree {
        Ast::Assertion(assertion) => match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText if at_start => {}
            AssertionKind::EndLine | AssertionKind::EndText if at_end => {}
            _ => {
                let error =
                    Diagnostic::error(Code::BadPattern, "an anchor or word boundary is not supported inside a pattern");
                remarks.push((
                    error.help("a pattern always matches the whole word, so it needs no anchors"),
                    bytes(&assertion.span),
                ));
            }
        },
        Ast::Group(group) => vet(&group.ast, [at_start, at_end], remarks),
        Ast::Alternation(choice) => choice.asts.iter().for_each(|part| vet(part, [at_start, at_end], remarks)),
        Ast::Repetition(repetition) => {
            if matches!(*repetition.ast, Ast::Repetition(_)) && repetition.op.kind == ast::RepetitionKind::OneOrMore {
                let warning = Diagnostic::warning(
                    Code::TwoReadings,
                    "this `+` is read as one or more, not as making the repetition possessive",
                );
                remarks.push((
                    warning.help("to confirm it, put the inner repetition in brackets"),
                    bytes(&repetition.op.span),
                ));
            }
            vet(&repetition.ast, [false, false], remarks);
        }
        Ast::Concat(row) => {
            let reads = |part: &Ast| !matches!(part, Ast::Flags(_) | Ast::Assertion(_));
            let (first, last) =
                (row.asts.iter().position(reads).unwrap_or(usize::MAX), row.asts.iter().rposition(reads).unwrap_or(0));
            for (at, part) in row.asts.iter().enumerate() {
                vet(part, [at_start && at <= first, at_end && at >= last], remarks);
            }
        }
        _ => {}
    }
}

fn lower(meaning: &Hir, out: &mut Vec<Expr>) {
    let chars = |set| Expr::Chars(Box::new(set));
    meaning.kind().subs().iter().for_each(|part| lower(part, out));
    let expr = match meaning.kind() {
        HirKind::Empty | HirKind::Look(_) => Expr::Epsilon,
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            out.extend(text.chars().map(|c| chars(CharSet::single(c))));
            Expr::Concat(text.chars().count() as u32)
        }
        HirKind::Class(Class::Unicode(class)) => {
            chars(CharSet::new(class.iter().map(|range| (range.start(), range.end()))))
        }
        HirKind::Class(Class::Bytes(class)) => {
            chars(CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into()))))
        }
        HirKind::Repetition(repetition) => Expr::Repeat { least: repetition.min, most: repetition.max },
        HirKind::Capture(_) => Expr::Group,
        HirKind::Concat(parts) => Expr::Concat(parts.len() as u32),
        HirKind::Alternation(parts) => Expr::Union(parts.len() as u32),
    };
    out.push(expr);
}
