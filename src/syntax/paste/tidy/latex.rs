//! The part of tidying that reads LaTeX: formulas, environments, commands and their arguments.

use super::{Brace, LONGEST_ARGUMENT, Tidier};
use crate::expr::spelling;
use crate::syntax::lexicon::is_word_like;
use crate::syntax::paste::commands::{self, Command};

impl Tidier<'_> {
    pub(super) fn in_latex(&self) -> bool {
        self.formula_end.is_some() || self.environments > 0
    }

    /// Two `$$` formulas in a row are two statements. A dollar with no partner is kept, and gets an error.
    pub(super) fn dollars(&mut self) {
        let rest = self.rest();
        let sign = self.formula_end.unwrap_or(if rest.starts_with("$$") { "$$" } else { "$" });
        let Some(after) = rest.strip_prefix(sign) else { return self.keep(1) };
        let may_span_lines = sign == "$$" || after.trim_start().starts_with('\\');
        let closes = || after.chars().take_while(|&c| may_span_lines || c != '\n').any(|c| c == '$');
        if self.formula_end.take().is_none() {
            if !closes() {
                return self.keep(1);
            }
            self.formula_end = Some(sign);
        }
        // Some sites write `$$` for a formula inside a sentence too.
        let before = self.source[..self.at].trim_end_matches([' ', '\t']);
        let is_own_line = self.formula_end.is_some() && before.ends_with('$');
        self.replace(
            sign.len(),
            if sign == "$" {
                ""
            } else if is_own_line {
                "\n"
            } else {
                " "
            },
        );
    }

    /// Whether this `~` stands where only a complement can: between an operator and an operand, and not as the second
    /// of two spaces around that operator.
    pub(super) fn opens_operand(&self) -> bool {
        let before = self.out.trim_end_matches(' ');
        let follows_tilde = self.source[..self.at].chars().rev().take(12).take_while(|&c| c != '\n').any(|c| c == '~');
        let is_due = before.chars().next_back().is_none_or(|c| "\n=+|∪∩∖(".contains(c));
        is_due && !follows_tilde && self.rest()[1..].starts_with(|c: char| c.is_alphanumeric() || "(\\".contains(c))
    }

    /// Whether this `&` only lines up equations.
    pub(super) fn is_alignment(&self) -> bool {
        let before = self.out.trim_end_matches([' ', '\t']);
        let after = self.rest()[1..].trim_start_matches([' ', '\t']);
        let relation = ["=", "\\to", "\\rightarrow", "\\equiv", "\\\\", "& \\text", "&\\text", "\\text"]
            .iter()
            .any(|sign| after.starts_with(sign));
        self.in_latex() || relation || before.ends_with(['=', '→'])
    }

    /// The length of the `{…}` that `text` opens with, spaces before it included.
    pub(super) fn argument_length(text: &str) -> Option<usize> {
        let mut depth = 0;
        let mut bytes =
            text.bytes().enumerate().take(LONGEST_ARGUMENT).skip_while(|&(_, byte)| byte == b' ').peekable();
        bytes.peek().filter(|first| first.1 == b'{')?;
        let closes = |&(_, byte): &(usize, u8)| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        };
        bytes.find(closes).map(|(at, _)| at + 1)
    }

    pub(super) fn backslash(&mut self) {
        let after = &self.rest()[1..];
        let name = &after[..after.bytes().take_while(u8::is_ascii_alphabetic).count()];
        match after.chars().next() {
            Some('\\') => {
                let spacing =
                    after[1..].strip_prefix('[').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
                let spacing = spacing.and_then(|rest| rest.bytes().take(12).position(|byte| byte == b']'));
                self.replace(2 + spacing.map_or(0, |length| length + 2), "\n");
            }
            Some('{') if self.opens_system(2) => self.replace(2, ""),
            Some(c @ ('{' | '}' | '|' | '*')) => self.replace(2, &c.to_string()),
            Some(c @ ('#' | '$' | '%' | '&' | '_')) => self.replace(2, &format!("'{c}'")),
            Some(c @ ('(' | ')' | '[' | ']')) => {
                self.formula_end = "([".contains(c).then_some("\\");
                self.replace(2, if "[]".contains(c) { "\n" } else { "" });
            }
            // A backslash with a space on each side is a set difference, which gets its own message.
            Some(' ') if !self.in_latex() && self.out.ends_with(' ') => self.keep(1),
            Some(',' | ';' | ':' | '!' | ' ') => self.replace(2, " "),
            _ => match commands::command(name) {
                Some(command) => self.command(command, 1 + name.len()),
                None => self.keep(1 + name.len()),
            },
        }
    }

    /// The closing brace of `\underbrace{…}_{caption}`, and the caption after it.
    pub(super) fn close_captioned(&mut self) {
        let caption = self.rest()[1..].strip_prefix(['_', '^']).map_or(0, |after| {
            1 + Tidier::argument_length(after).unwrap_or_else(|| after.chars().next().map_or(0, char::len_utf8))
        });
        self.replace(1 + caption, " ");
    }

    /// Whether this `{` only bounds a change of font or colour, as in `{\bf a}`, and so groups nothing.
    pub(super) fn opens_style(&self) -> bool {
        let Some(after) = self.rest()[1..].trim_start_matches(' ').strip_prefix('\\') else { return false };
        let name = &after[..after.bytes().take_while(u8::is_ascii_alphabetic).count()];
        name == "color" || commands::command(name) == Some(Command::Switch)
    }

    /// Whether an environment follows, so that the brace before it only gathers its equations.
    fn opens_system(&self, length: usize) -> bool {
        self.rest()[length..].trim_start().starts_with("\\begin")
    }

    fn command(&mut self, command: Command, length: usize) {
        let after = &self.rest()[length..];
        let after =
            after.strip_prefix('*').filter(|_| matches!(command, Command::Aside | Command::Heading)).unwrap_or(after);
        let after = if matches!(command, Command::Aside | Command::Wrapper) { without_option(after) } else { after };
        let argument = self.rest().len() - after.len() + Tidier::argument_length(after).unwrap_or(0);
        let brace = after.trim_start_matches(' ').strip_prefix('{').map(|inside| self.rest().len() - inside.len());
        let words = self.rest()[length..argument].split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let has_words = words.into_iter().any(is_word_like);
        let is_phrase = self.rest()[length..argument].contains([' ', '(']);
        let with_empty_group = length + if after.starts_with("{}") { 2 } else { 0 };
        let mut open = |opening, closing| {
            self.braces.extend(brace.map(|_| Brace::Argument(closing)));
            self.replace(brace.unwrap_or(length), opening);
        };
        match command {
            // Words in a formula stand apart from it, though no space was typed.
            Command::Text if has_words && is_phrase => open("\t", " "),
            Command::Font | Command::Text => open("", ""),
            Command::Bar if brace.is_some() => open("(¬(", "))"),
            Command::Bar => match after.trim_start_matches(' ').chars().next().filter(char::is_ascii_alphanumeric) {
                Some(c) => {
                    self.replace(self.rest().len() - after.trim_start_matches(' ').len() + 1, &format!("(¬{c})"))
                }
                None => self.keep(length),
            },
            Command::LabelledArrow => open("-", "->"),
            Command::Sign(sign) => self.replace(with_empty_group, sign),
            Command::Switch => self.replace(with_empty_group, ""),
            Command::Heading => self.replace(argument, "\n"),
            Command::Under => {
                self.braces.extend(brace.map(|_| Brace::Captioned));
                self.replace(brace.unwrap_or(length), " ");
            }
            Command::Aside => self.replace(argument, " "),
            Command::Wrapper => {
                let has_group = self.rest()[argument..].starts_with('{');
                self.braces.extend(has_group.then_some(Brace::Argument("")));
                self.replace(argument + usize::from(has_group), "");
            }
            Command::Size => self.replace(length + usize::from(after.starts_with('.')), ""),
            Command::Begin => {
                // Some environments take the layout of their columns too.
                let has_columns = ["array", "alignat", "alignedat", "tabular"]
                    .iter()
                    .any(|name| self.rest()[..argument].contains(&format!("{{{name}")));
                let columns = Tidier::argument_length(&self.rest()[argument..]).filter(|_| has_columns);
                self.environments += 1;
                self.replace(argument + columns.unwrap_or(0), "\n");
            }
            Command::End => {
                self.environments = self.environments.saturating_sub(1);
                self.replace(argument, "\n");
            }
        }
    }
}

/// `text` after an optional argument that comes before the real one, as in `[rgb]{1,0,0}`.
fn without_option(text: &str) -> &str {
    const LONGEST_OPTION: usize = 16;
    let end = text.bytes().take(LONGEST_OPTION).position(|byte| byte == b']').filter(|_| text.starts_with('['));
    end.map(|end| &text[end + 1..]).filter(|after| after.starts_with('{')).unwrap_or(text)
}

/// A subscript as part of a name. Different subscripts stay different, so what is no letter is spelled out.
pub(super) fn subscript_text(argument: &str) -> String {
    let parts = argument.split('\\').enumerate().map(|(at, part)| {
        let (name, rest) =
            part.split_at(if at == 0 { 0 } else { part.bytes().take_while(u8::is_ascii_alphabetic).count() });
        match commands::command(name) {
            Some(Command::Font | Command::Text) => rest.to_owned(),
            _ => part.to_owned(),
        }
    });
    let spelled = |c: char| match c {
        '{' | '}' | ' ' => String::new(),
        ',' | '_' => "_".to_owned(),
        '+' => "plus".to_owned(),
        '-' => "minus".to_owned(),
        _ if spelling::is_letter(c) => c.to_string(),
        _ => format!("u{:x}", c as u32),
    };
    parts.collect::<String>().chars().map(spelled).collect()
}
