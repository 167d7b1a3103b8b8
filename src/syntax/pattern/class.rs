//! Classes in square brackets, with each engine's own operations on them.

use super::escape::Escape;
use super::parser::{Outcome, Parser};
use super::{property, refusal};
use crate::expr::CharSet;
use crate::expr::Engine::*;

/// The error for the `[` at `start`.
fn never_closed<T>(start: usize) -> Outcome<T> {
    Err(Box::new((refusal("this class is never closed"), start..start + 1)))
}

impl Parser<'_> {
    /// What follows the `[` at `start`.
    pub fn class(&mut self, start: usize) -> Outcome<CharSet> {
        self.nested(start, |parser| {
            let is_negated = parser.eat("^");
            let mut set = parser.members(start, true)?;
            let mut subtracted = CharSet::default();
            while !parser.eat("]") {
                let sign = parser.at;
                if parser.eat("-[") {
                    subtracted = parser.class(sign + 1)?;
                } else if parser.eat("&&") {
                    set = set.intersection(&parser.members(start, false)?);
                } else if parser.eat("--") {
                    set = set.without(&parser.members(start, false)?);
                } else {
                    return never_closed(start);
                }
            }
            Ok(if is_negated { set.complement() } else { set }.without(&subtracted))
        })
    }

    fn is_at_operator(&self) -> bool {
        let signs: &[&str] = match self.flags.engine {
            _ if self.flags.has_set_operations => &["&&", "--"],
            Java => &["&&"],
            Xsd => &["-["],
            _ => &[],
        };
        signs.iter().any(|sign| self.rest().starts_with(sign))
    }

    /// The members up to the closing bracket or an operator.
    fn members(&mut self, start: usize, mut is_first: bool) -> Outcome<CharSet> {
        let (mut ranges, mut classes) = (Vec::new(), Vec::new());
        loop {
            self.skip_in_class();
            let is_closed = self.rest().starts_with(']') && (!is_first || self.is(&[JavaScript]));
            if self.rest().is_empty() || (!self.is_quoting && (is_closed || self.is_at_operator())) {
                classes.push(self.flags.cased(CharSet::new(ranges)));
                return Ok(CharSet::union(&classes));
            }
            is_first = false;
            let first = self.at;
            let low = self.member(start)?;
            self.skip_in_class();
            let has_dash = self.rest().starts_with('-') && !self.rest().starts_with("-]") && self.rest().len() > 1;
            let is_nested = self.is(&[Java]) && self.rest().starts_with("-[");
            let is_range = has_dash && !is_nested && !self.is_quoting && !self.is_at_operator();
            match low {
                Escape::Class(_)
                    if is_range && (self.is(&[Python, Xsd]) || (self.is(&[JavaScript]) && self.flags.is_unicode)) =>
                {
                    self.next();
                    return self.class_in_range(first);
                }
                Escape::Class(set) => {
                    classes.push(set);
                    // There the dash is a member, and starts no range of its own.
                    if is_range && self.is(&[JavaScript, Perl]) && self.eat("-") {
                        ranges.push(('-', '-'));
                    }
                }
                Escape::Code(low) if !is_range => ranges.push(self.range(first, low, low)?),
                Escape::Code(low) => {
                    self.next();
                    self.skip_in_class();
                    match self.member(start)? {
                        Escape::Code(high) => ranges.push(self.range(first, low, high)?),
                        Escape::Class(set) if self.flags.is_lenient() || self.is(&[Perl]) => {
                            ranges.extend([self.range(first, low, low)?, ('-', '-')]);
                            classes.push(set);
                        }
                        Escape::Class(_) => return self.class_in_range(first),
                    }
                }
            }
        }
    }

    /// Java alone ignores spaces in a class too.
    fn skip_in_class(&mut self) {
        while self.eat_quote_sign()
            || (self.is(&[Java]) && self.flags.ignores_spaces && !self.is_quoting && self.eat(" "))
        {}
    }

    fn class_in_range<T>(&self, start: usize) -> Outcome<T> {
        let message = format!("{} takes no class at the end of a range", self.flags.engine.name());
        self.refuse(start, refusal(message).help("write `\\-` for a dash"))
    }

    fn range(&self, start: usize, low: u32, high: u32) -> Outcome<(char, char)> {
        let (first, last) = (self.character(start, low)?, self.character(start, high)?);
        if first > last {
            return self.refuse(start, refusal("this range runs backwards").help("write `\\-` for a dash"));
        }
        if self.flags.is_lenient() && last.len_utf16() > 1 {
            let message = "with no flag, JavaScript takes a character beyond U+FFFF in a class for two halves";
            return self.refuse(start, refusal(message).help("add the flag `u` after the pattern"));
        }
        Ok((first, last))
    }

    fn member(&mut self, class_start: usize) -> Outcome<Escape> {
        let start = self.at;
        match self.next() {
            None => never_closed(class_start),
            Some(c) if self.is_quoting => Ok(Escape::Code(c.into())),
            Some('\\') => self.escape(start, true),
            Some('[') if self.is(&[Java]) || self.flags.has_set_operations => self.class(start).map(Escape::Class),
            Some('[') if self.is(&[Go, Perl]) && self.eat(":") => self.posix_class(start),
            Some(c) => Ok(Escape::Code(c.into())),
        }
    }

    /// What follows `[:`. Unless `:]` ends it, the bracket was only a character.
    fn posix_class(&mut self, start: usize) -> Outcome<Escape> {
        let is_negated = self.eat("^");
        let name = self.take(usize::MAX, |c| c.is_ascii_alphabetic());
        if !self.eat(":]") {
            self.at = start + 1;
            return Ok(Escape::Code('['.into()));
        }
        let Some(set) = property::posix(name, self.flags) else { return self.unknown(start, "class") };
        Ok(Escape::Class(if is_negated { set.complement() } else { set }))
    }
}
