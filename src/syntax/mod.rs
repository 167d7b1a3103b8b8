//! Our own language, from text to a spanned tree.
//!
//! `paste` turns pasted signs into ours, `notes` sets prose aside and translates the textbook's notation, `lexer` cuts
//! the result into tokens, `lines` groups them into statements,
//! `tagging` settles the words that depend on their place, and the grammar parses each statement. All the tolerance is
//! in the stages before the grammar.

mod actions;
pub mod ast;
mod bare_words;
pub mod completion;
mod explain;
mod headings;
pub mod highlight;
mod layout;
mod lexer;
mod lexicon;
mod lines;
pub mod marking;
mod notes;
mod numerals;
mod opening;
mod paste;
mod pattern;
mod plain;
mod rewriter;
mod skipped;
mod tagging;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/arden.rs"
);

use lalrpop_util::ParseError;

pub use bare_words::BareWords;
pub use explain::TRANSITION_HELP;
pub use headings::{Heading, folded};
pub use layout::RunInTerm;
pub use lexer::{Token, tokens};
pub use paste::bnf::variable_name;
pub use paste::commands::{Command, command};
pub use paste::comments::uncommented;
pub use pattern::{PatternReading, TypedPattern, read as read_pattern};

pub use plain::parse_plain;
pub use rewriter::{Replacement, Rewriter, Stage};

use crate::diagnostic::{Diagnostics, FileId, Range, Sources, Span};
use actions::Actions;
use ast::{Broken, Document, StatementKind};
use paste::{bnf, cells, ellipses, tidy, verbose};

/// Where a text stands.
#[derive(Clone, Copy, Default)]
pub struct Setting<'a> {
    /// Other text whose names and letters count too, as the prompt's definitions do for an entry.
    pub context: &'a str,
    /// Whether it was typed at the prompt, where one word alone is never prose.
    pub is_prompt: bool,
    /// Whether it is a page around a table, which may say anything.
    pub is_page: bool,
    /// What has been set aside already.
    pub skipped: &'a [Span],
    pub patterns: PatternReading,
}

/// Parses a whole file in our own language.
#[cfg(any(test, feature = "cli"))]
pub fn parse(sources: &mut Sources, file: FileId, diagnostics: &mut Diagnostics) -> Document {
    parse_in(&Setting::default(), Stage { text: sources.text(file).to_owned(), file }, sources, diagnostics)
}

/// A statement with an error is left out, and the others are still read.
pub fn parse_in(setting: &Setting, stage: Stage, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Document {
    let (earlier, errors) = (diagnostics.clone(), diagnostics.error_count());
    let stage = verbose::rewrite(stage, sources);
    let tidied = sources.rewritten(stage.file, Vec::new());
    let (text, rewrites) = tidy::tidy(&stage.text, tidied, diagnostics);
    drop(stage);
    sources.set_rewrites(tidied, rewrites);
    let stage = cells::rewrite(Stage { text, file: tidied }, sources);
    let stage = ellipses::rewrite(stage, sources);
    let stage = bnf::rewrite(stage, sources, diagnostics);
    let notes::Notes { stage: Stage { text, file }, skipped } = notes::translate(stage, setting, sources, diagnostics);
    diagnostics.extend(skipped::warning(&[setting.skipped, &skipped].concat(), sources));
    let has_unread_lines = diagnostics.error_count() > errors;
    let mut actions = Actions::new(&text, file, diagnostics);
    actions.patterns = setting.patterns;
    lines::each_statement(&text, &mut actions, |actions, tokens, extent| {
        let failure = match parse_statement(actions, tokens, extent) {
            Ok(()) => return actions.end(tokens),
            Err(ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token }) => token.0,
            Err(_) => u32::MAX,
        };
        let at = tokens.partition_point(|token| token.1.start < failure);
        actions.abandon(tokens, explain::explain(&text, file, tokens, at));
    });
    let mut document = actions.finish();
    if has_unread_lines {
        document.add(StatementKind::Broken(Broken::Other), Range::default());
    }
    skipped::sum_up_failure(&text, &mut document, earlier, diagnostics);
    if diagnostics.error_count() > errors || document.statements.is_empty() {
        diagnostics.extend(skipped::bare_pattern(file, sources));
    }
    (document.text, document.is_our_language) = (text, true);
    document
}

fn parse_statement(
    actions: &mut Actions,
    tokens: &[lexer::Spanned],
    extent: Range,
) -> Result<(), ParseError<u32, Token, &'static str>> {
    actions.begin(tokens, extent);
    grammar::StatementParser::new().parse(actions, tokens.iter().map(|&(token, at)| (at.start, token, at.end)))
}

/// `text` with pasted notation turned into ours, for the names and labels in other tools' files.
pub fn tidied(text: &str) -> String {
    tidy::tidy(text, FileId::new(0), &mut Diagnostics::default()).0
}

/// The text inside `quoted`, if that is just one quotation in our own syntax.
pub fn unquote(quoted: &str) -> Option<String> {
    let (mut diagnostics, whole) = (Diagnostics::default(), Range::new(0..quoted.len()));
    tokens(quoted).next().filter(|&(token, at)| matches!(token, Token::Symbol | Token::Word) && at == whole)?;
    let text = Actions::new(quoted, FileId::new(0), &mut diagnostics).unquoted(whole);
    (diagnostics.error_count() == 0).then_some(text)
}

/// Whether a person who typed `text` is in the middle of a statement, which the next line could finish.
#[cfg(feature = "cli")]
pub fn is_unfinished(text: &str) -> bool {
    let (file, mut diagnostics) = (FileId::new(0), Diagnostics::default());
    let (text, _) = tidy::tidy(text, file, &mut diagnostics);
    let last_line = text.lines().next_back().unwrap_or("").trim_end();
    if last_line.ends_with(':') && matches!(Heading::of(last_line), Some(Heading::States(_) | Heading::Alphabet)) {
        return true;
    }
    let mut unfinished = false;
    lines::each_statement(&text, &mut Actions::new(&text, file, &mut diagnostics), |actions, tokens, extent| {
        let result = parse_statement(actions, tokens, extent);
        unfinished = matches!(result, Err(ParseError::UnrecognizedEof { .. })) && lines::goes_on(tokens);
    });
    unfinished
}
