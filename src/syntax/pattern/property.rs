//! Classes with names: Unicode's properties, POSIX's classes, and XML's name characters.

use super::flags::Flags;
use crate::expr::{CharSet, Engine};

/// From XML 1.0, fifth edition.
pub const XML_NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}";
pub const XML_NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";

/// The blocks that patterns name most. regex-syntax has no table of them.
const BLOCKS: [(&str, char, char); 16] = [
    ("basiclatin", '\0', '\x7F'),
    ("latin1supplement", '\u{80}', '\u{FF}'),
    ("latinextendeda", '\u{100}', '\u{17F}'),
    ("latinextendedb", '\u{180}', '\u{24F}'),
    ("combiningdiacriticalmarks", '\u{300}', '\u{36F}'),
    ("greek", '\u{370}', '\u{3FF}'),
    ("cyrillic", '\u{400}', '\u{4FF}'),
    ("hebrew", '\u{590}', '\u{5FF}'),
    ("arabic", '\u{600}', '\u{6FF}'),
    ("devanagari", '\u{900}', '\u{97F}'),
    ("thai", '\u{E00}', '\u{E7F}'),
    ("latinextendedadditional", '\u{1E00}', '\u{1EFF}'),
    ("hiragana", '\u{3040}', '\u{309F}'),
    ("katakana", '\u{30A0}', '\u{30FF}'),
    ("cjkunifiedideographs", '\u{4E00}', '\u{9FFF}'),
    ("hangulsyllables", '\u{AC00}', '\u{D7AF}'),
];

/// POSIX's classes over all of Unicode (Unicode Technical Standard 18, annex C).
const POSIX: [(&str, &str); 14] = [
    ("alpha", r"\p{Alphabetic}"),
    ("alnum", r"[\p{Alphabetic}\d]"),
    ("ascii", r"[\x00-\x7F]"),
    ("blank", r"[\t\p{Zs}]"),
    ("cntrl", r"\p{Cc}"),
    ("digit", r"\d"),
    ("graph", r"[^\s\p{Cc}\p{Cn}]"),
    ("lower", r"\p{Lowercase}"),
    ("print", r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]"),
    ("punct", r"\p{P}"),
    ("space", r"\s"),
    ("upper", r"\p{Uppercase}"),
    ("word", r"\w"),
    ("xdigit", r"\p{Hex_Digit}"),
];

fn block(name: &str) -> Option<CharSet> {
    let plain = name.to_lowercase().replace([' ', '_', '-'], "");
    BLOCKS.iter().find(|&&(own, ..)| own == plain).map(|&(_, low, high)| CharSet::new([(low, high)]))
}

fn unicode_posix(name: &str) -> Option<CharSet> {
    CharSet::of_class(POSIX.iter().find(|(own, _)| own.eq_ignore_ascii_case(name))?.1)
}

fn unicode(name: &str) -> Option<CharSet> {
    CharSet::of_class(&format!("\\p{{{name}}}"))
}

/// `[:name:]`, which Java writes as `\p{Name}`.
pub fn posix(name: &str, flags: Flags) -> Option<CharSet> {
    let wide = unicode_posix(name)?;
    let ascii = CharSet::of_class(&format!("[[:{}:]]", name.to_lowercase()))?;
    Some(match flags.engine {
        Engine::Perl if !flags.is_ascii => in_any_case(CharSet::union([&wide, &ascii]), flags),
        Engine::Java if flags.has_unicode_classes => in_any_case(wide, flags),
        Engine::Perl => flags.cased(ascii).intersection(&CharSet::ascii()),
        _ => flags.cased(ascii),
    })
}

/// `\p{name}`.
pub fn named(name: &str, flags: Flags) -> Option<CharSet> {
    let has_caret = !matches!(flags.engine, Engine::JavaScript | Engine::Java | Engine::Xsd);
    if let Some(name) = name.strip_prefix('^').filter(|name| has_caret && !name.starts_with('^')) {
        return Some(named(name, flags)?.complement());
    }
    let in_block = || block(name.strip_prefix("In")?);
    let set = match flags.engine {
        Engine::Xsd => name.strip_prefix("Is").map_or_else(|| unicode(name), block)?,
        Engine::Java if unicode_posix(name).is_some() => return posix(name, flags),
        Engine::Java => in_block().or_else(|| unicode_posix(name.strip_prefix("Is")?)).or_else(|| unicode(name))?,
        // There a script's bare name takes in the characters that it shares with other scripts.
        Engine::Perl => (in_block().or_else(|| unicode_posix(name.trim_start_matches("Is"))))
            .or_else(|| unicode(&format!("scx={name}")))
            .or_else(|| unicode(name))?,
        _ => unicode(name)?,
    };
    Some(in_any_case(set, flags))
}

/// Where case is ignored, Java and Perl fold no property, but take those of one case for those of every case.
fn in_any_case(set: CharSet, flags: Flags) -> CharSet {
    if !flags.ignores_case || !matches!(flags.engine, Engine::Java | Engine::Perl) {
        return flags.cased(set);
    }
    let is_one_of = |names: &[&str]| names.iter().any(|name| unicode(name).as_ref() == Some(&set));
    let widened = if is_one_of(&["Lu", "Ll", "Lt"]) {
        unicode("LC")
    } else if is_one_of(&["Uppercase", "Lowercase"]) {
        unicode("Cased")
    } else {
        None
    };
    widened.unwrap_or(set)
}
