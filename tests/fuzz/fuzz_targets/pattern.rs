//! A pattern in each engine's syntax: the answer written for that engine must read back as the same language.

#![no_main]

use arden::{Analysis, Effort, Engine, NoImports, ReadOptions, Source, Syntax};
use arden_fuzz::{allowed, options};

const ENGINES: [Engine; 6] = [Engine::Python, Engine::JavaScript, Engine::Java, Engine::Go, Engine::Rust, Engine::Perl];

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let (choice, text) = input;
    // Long numbers only make large powers.
    if text.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit)) || text.contains(['/', '\n', '\r'])
    {
        return;
    }
    let read = |source: String, reading: &ReadOptions| {
        allowed(Analysis::with_options(Source::new("pattern", source), &NoImports, reading).main())
    };
    let Some(&engine) = ENGINES.get(usize::from(choice % 8)) else {
        read(format!("/{text}/"), &ReadOptions::default().with_engine(Engine::Xsd));
        return;
    };
    let reading = ReadOptions::default().with_engine(engine);
    let Some(language) = read(format!("/{text}/"), &reading.clone().with_search(choice & 8 != 0)) else { return };
    let options = options(Effort::Fast, Syntax::Pcre).with_engine(engine);
    let Some(answer) = allowed(language.solve(&options)) else { return };
    if answer.expression.contains('/') {
        return;
    }
    let flags = if answer.warnings.iter().any(|warning| warning.code.name() == "needs-flag") { "u" } else { "" };
    let again = read(format!("/{}/{flags}", answer.expression), &reading).expect(&answer.expression);
    assert_eq!(allowed(language.compare_with(&again, &options)).flatten(), None, "{}", answer.expression);
});
