//! What must hold for any input: no panic, no internal error, and an answer that reads back as the same language.

use arden::{Effort, Error, Language, Options, Syntax};

pub fn options(effort: Effort, syntax: Syntax) -> Options {
    let mut options = Options::default();
    (options.effort, options.syntax, options.max_length, options.max_states) = (effort, syntax, 2000, 2000);
    options
}

/// The result, unless it is an error that bad input can rightly cause.
pub fn allowed<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(|error| assert!(error.code() != "internal" && !error.code().is_empty(), "{error}")).ok()
}

pub fn exercise(language: Result<Language, Error>, effort: Effort) -> Option<Language> {
    let language = allowed(language)?;
    let answer = allowed(language.solve(&options(effort, Syntax::Textbook)))?.expression;
    let again = Language::parse(&answer).unwrap_or_else(|error| panic!("{answer} does not read back: {error}"));
    // A parameter with a longer name than a capital and digits has no spelling of its own.
    if answer.len() < 100 && !language.warnings().iter().any(|warning| warning.contains("no-equation")) {
        assert_eq!(allowed(language.compare(&again))?, None, "{answer} reads back as another language");
    }
    Some(language)
}

/// Reads `bytes` as a file with this extension, so that the decoder is exercised too.
pub fn file(bytes: &[u8], extension: &str) {
    // Imports would read other files, and long numbers only make large powers.
    let text = String::from_utf8_lossy(bytes).replace('\0', "").to_lowercase();
    let has_large_power = text.contains(['^', '/']) && text.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
    if text.contains("import") || (extension == "dfa" && has_large_power) {
        return;
    }
    let file = tempfile::Builder::new().suffix(&format!(".{extension}")).tempfile().unwrap();
    std::fs::write(&file, bytes).unwrap();
    exercise(Language::open(&file), Effort::Fast);
}
