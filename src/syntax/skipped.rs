//! What is said of a text's unread lines as a whole: one warning for the prose, and one error for a foreign file.

use super::ast::{Broken, Document, StatementKind};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, Sources, Span};

/// The most stretches of lines that the warning lists.
const MOST_LISTED: usize = 100;
/// With fewer errors, each is worth showing.
const FEWEST_SUMMED_UP: usize = 8;

/// The one warning that names every skipped line.
pub fn warning(skipped: &[Span], sources: &Sources) -> Option<Diagnostic> {
    let mut skipped: Vec<Span> = skipped.iter().map(|&span| sources.original(span)).collect();
    skipped.sort();
    let first = *skipped.first()?;
    let text = sources.text(first.file);
    let breaks = |bytes: std::ops::Range<usize>| text[bytes].bytes().filter(|&byte| byte == b'\n').count();
    // The first and the last line of each stretch.
    let mut stretches: Vec<[usize; 2]> = Vec::new();
    let (mut line, mut done) = (1, 0);
    for span in &skipped {
        let start = span.range.start as usize;
        (line, done) = (line + breaks(done..start), start);
        let last = line + breaks(start..start + text[span.range.bytes()].trim_end().len());
        match stretches.last_mut() {
            Some([_, end]) if line <= *end + 1 => *end = last.max(*end),
            _ => stretches.push([line, last]),
        }
    }
    let spell =
        |&[first, last]: &[usize; 2]| if first == last { first.to_string() } else { format!("{first}–{last}") };
    let mut list = stretches.iter().take(MOST_LISTED).map(spell).collect::<Vec<_>>().join(", ");
    if stretches.len() > MOST_LISTED {
        list += ", and more";
    }
    let is_one = matches!(stretches[..], [[first, last]] if first == last);
    let message =
        if is_one { format!("prose is skipped on line {list}") } else { format!("prose is skipped on lines {list}") };
    let length = text[first.range.bytes()].find('\n').unwrap_or(first.range.bytes().len());
    let opening = Range { end: first.range.start + length as u32, ..first.range }.of(first.file);
    let warning = Diagnostic::warning(Code::SkippedText, message).at(opening, if is_one { "" } else { "the first" });
    Some(
        warning
            .help("what must count has to be a statement, such as `final q1`; a `#` before a line makes it a comment"),
    )
}

/// When most statements fail, keeps only the first error, and says what the text seems to be. `earlier` is what
/// `diagnostics` held before it was read.
pub fn sum_up_failure(text: &str, document: &mut Document, earlier: Diagnostics, diagnostics: &mut Diagnostics) {
    let failed = diagnostics.error_count() - earlier.error_count();
    let is_read = |kind: &StatementKind| !matches!(kind, StatementKind::Broken(_) | StatementKind::Query(_));
    if failed < FEWEST_SUMMED_UP || failed <= document.statements.iter().filter(|own| is_read(&own.kind)).count() {
        return;
    }
    let first = diagnostics.first_error_after(&earlier);
    *diagnostics = earlier;
    let message = format!("most lines here cannot be read: this seems to be {}", guess(text));
    let error = Diagnostic::error(Code::BadFile, message)
        .flag_help("--from", "if it is in a format that Arden reads, name that with `--from`");
    let place = first
        .as_ref()
        .and_then(|first| first.labels.first())
        .map_or(Range::default().of(document.file), |label| label.span);
    diagnostics.extend(first);
    diagnostics.push(error.at(place, "the first"));
    document.statements.clear();
    document.add(StatementKind::Broken(Broken::Foundation), Range::default());
}

/// A warning for a text that could not be read, and is one line with the signs of a regex engine's pattern.
pub fn bare_pattern(file: FileId, sources: &Sources) -> Option<Diagnostic> {
    const SIGNS: [&str; 8] = ["\\d", "\\w", "\\s", "]+", "]{", "(?:", "(?=", "(?!"];
    let (file, text) = (sources.written(file), sources.text(file));
    let line = text.trim();
    // `\\delta` and `\\sigma` are LaTeX.
    let has =
        |sign: &&str| line.match_indices(sign).any(|(at, _)| !line[at + sign.len()..].starts_with(char::is_lowercase));
    let is_likely = (line.starts_with('^') && line.ends_with('$')) || SIGNS.iter().any(has);
    if !is_likely || line.contains(char::is_whitespace) || line.contains('/') || line.starts_with('$') {
        return None;
    }
    let start = text.len() - text.trim_start().len();
    let span = Range::new(start..start + line.len()).of(file);
    let warning =
        Diagnostic::warning(Code::TwoReadings, "this looks like a regex engine's pattern, but is not read as one");
    Some(warning.at(span, "").help("put it between slashes").fix(span, format!("/{line}/")))
}

fn guess(text: &str) -> &'static str {
    const SIGNS: [(&str, &[&str]); 5] = [
        ("a program's source code", &["def ", "return", "#include", "function", "public ", "+=", "import ", "fn "]),
        ("HTML or XML", &["</", "/>"]),
        ("a LaTeX document with no automaton that can be read", &["\\draw", "\\node", "\\put"]),
        ("a picture made of characters", &["---", "|  ", "│"]),
        ("a list of data", &[",", "\t", ": "]),
    ];
    let sample: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(200).collect();
    for (kind, signs) in SIGNS {
        let count = sample.iter().filter(|line| signs.iter().any(|sign| line.contains(sign))).count();
        if count * 8 > sample.len() {
            return kind;
        }
    }
    "text in another notation"
}
