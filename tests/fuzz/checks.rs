//! What must hold for any input: no panic, no internal error, and an answer that reads back as the same language.

use std::sync::LazyLock;

use arden::{
    Analysis, Code, Effort, Error, InputFormat, Language, NoImports, Options, Question, ReadOptions, Source, Syntax,
};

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

/// Reads `bytes` as a file with this extension, so that the decoder is exercised too. Every place must be in the text.
pub fn file(bytes: &[u8], extension: &str, format: Option<InputFormat>) {
    // Long numbers only make large powers.
    let has_long_number = bytes.windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
    if format.is_none() && has_long_number && (bytes.contains(&b'^') || bytes.contains(&b'/')) {
        return;
    }
    let mut reading = ReadOptions::default();
    reading.format = format;
    let source = Source::new(format!("input.{extension}"), bytes);
    let analysis = Analysis::with_options(source.clone(), &NoImports, &reading);
    for diagnostic in analysis.diagnostics() {
        assert!(!diagnostic.to_string().is_empty());
    }
    edit(&analysis, bytes.len());
    grade(source, &reading);
    if !analysis.has_errors() {
        allowed(analysis.check_steps(&options(Effort::Fast, Syntax::Textbook)));
        let has_parameter = analysis.diagnostics().iter().any(|warning| warning.code == Code::NoEquation);
        if has_parameter {
            allowed(analysis.main().and_then(|main| main.solve(&options(Effort::Fast, Syntax::Textbook))));
        } else {
            exercise(analysis.main(), Effort::Fast);
        }
    }
}

/// What an editor asks. Colours must be in order and within a line, and a rename's edits must not overlap.
fn edit(analysis: &Analysis, choice: usize) {
    let highlights = analysis.highlights();
    assert!(highlights.windows(2).all(|pair| pair[0].location.range().end <= pair[1].location.range().start));
    assert!(highlights.iter().all(|own| !own.location.text().contains('\n')));
    let Some(chosen) = highlights.get(choice % highlights.len().max(1)) else { return };
    let offset = chosen.location.range().start;
    analysis.completions(chosen.location.text());
    assert_eq!(analysis.run_at(offset).is_empty(), analysis.references(offset).is_empty());
    let edits = allowed(analysis.rename(offset, "Z9", &NoImports)).unwrap_or_default();
    assert!(edits.windows(2).all(|pair| pair[0].location.range().end <= pair[1].location.range().start));
}

fn grade(submission: Source, reading: &ReadOptions) {
    static QUESTIONS: LazyLock<[Question; 4]> = LazyLock::new(|| {
        ["", "require minimal, complete", "require length <= 9", "require grammar"].map(|terms| {
            let analysis = Analysis::new(Source::new("question", format!("(a+b)*ab\n{terms}")), &NoImports);
            Question::new(&analysis, &options(Effort::Fast, Syntax::Textbook)).unwrap().with_partial_credit().unwrap()
        })
    });
    let choice = submission.text().map_or(0, |text| text.len()) % QUESTIONS.len();
    let grade = QUESTIONS[choice].grade(submission, reading);
    assert!((0.0..=1.0).contains(&grade.score) && !grade.notes.concat().contains("internal error"), "{grade:?}");
}
