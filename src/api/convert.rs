//! A language in another format, read back and compared before it is given out.

use super::{Analysis, Language, NoImports, ReadOptions, Source};
use crate::budget::Budget;
use crate::check;
use crate::derive;
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::model::{Capitals, Program, parameters};
use crate::write::{self, Content, Format, Subject};

/// A longer text is not read back, which would more than double the time and the memory.
const LONGEST_READ_BACK: usize = 16 << 20;
/// The steps for the comparison: a base, and so many for each byte of the text.
const COMPARING_STEPS: u64 = 8_000_000;
const COMPARING_STEPS_PER_BYTE: u64 = 64;
const TRAP_REMARK: &str = "# The trap state is left out: each missing transition leads to it.\n";

/// A language, written in some [`Format`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// The content of the file.
    pub text: String,
    /// The format that it is in.
    pub format: Format,
    /// Whether the text was read back, and found equal to the input. It is `false` for a format that
    /// [cannot be read](Format::reads_back), and where the check would have outgrown its budget. A text that fails the
    /// check is never given out.
    pub verified: bool,
}

pub fn convert(language: &Language, format: Format, budget: &mut Budget) -> Result<Conversion, Failure> {
    let text = write(language, format, budget)?;
    let verified = format.reads_back() && text.len() <= LONGEST_READ_BACK && verify(language, &text, format, budget)?;
    Ok(Conversion { text, format, verified })
}

fn write(language: &Language, format: Format, budget: &mut Budget) -> Result<String, Failure> {
    let program = &language.linked.program;
    let declaration = write::alphabet_line(program.alphabet(), program.declared().as_deref());
    match write::content(format) {
        Content::Equations => {
            parameters::refuse_in_set_operations(program, language.operand)?;
            let drawing = language.drawing.as_deref().cloned();
            let (working, system) = derive::equations(program, language.operand.node, drawing, budget)?;
            Ok(declaration + &write::equations(&working.alphabet, &working.terms, &system))
        }
        Content::Grammar => {
            let drawing = language.drawn(budget)?;
            let (working, system) = derive::rules(program, &drawing, budget)?;
            Ok(declaration + &write::grammar(&working.alphabet, &working.terms, &system))
        }
        Content::Automaton(writer) => {
            let drawing = language.drawn(budget)?;
            let subject = Subject {
                diagram: drawing.diagram.clone(),
                terms: &drawing.terms,
                alphabet: program.alphabet(),
                subsets: &drawing.subsets,
            };
            let text = writer(subject, budget)?;
            let remark = if drawing.lacks_trap { TRAP_REMARK } else { "" };
            Ok(if format == Format::Dfa { declaration + &text + remark } else { text })
        }
    }
}

/// `false` if the check would outgrow its budget.
fn verify(language: &Language, text: &str, format: Format, budget: &mut Budget) -> Result<bool, Failure> {
    let source = Source::new(format!("written.{}", format.extensions()[0]), text);
    let analysis = Analysis::with_options(source, &NoImports, &ReadOptions::default().without_places());
    let fault = match Language::of_whole(&analysis) {
        Err(error) => format!("what was written does not read back ({})", error.diagnostics()[0].message),
        Ok(written) => {
            let programs =
                Program::side_by_side([&language.linked.program, &written.linked.program], Capitals::AsWritten);
            let nodes = [language.operand.node, written.operand.node];
            let steps = COMPARING_STEPS + COMPARING_STEPS_PER_BYTE * text.len() as u64;
            match budget.allowance(steps).attempt(steps, |budget| check::compare(&programs, nodes, budget))? {
                None => return Ok(false),
                Some(None) => return Ok(true),
                Some(Some(witness)) => format!("what was written and the input differ on {}", witness.word.clipped()),
            }
        }
    };
    // Only a capital with its index reads as a parameter wherever it stands.
    let program = &language.linked.program;
    if !parameters::under(program, &[language.operand.node]).symbols.is_empty() {
        let error =
            Diagnostic::error(Code::CannotExpress, format!("a name with no equation cannot be written here: {fault}"));
        return Err(error
            .at(language.operand.span, "")
            .help("give each such name an equation, or make it one capital")
            .into());
    }
    Err(Diagnostic::internal(&fault).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_for_another_language_is_withheld() {
        let language = Language::parse("a*b").unwrap();
        let verdict = |text| verify(&language, text, Format::Dfa, &mut Budget::default());
        assert!(verdict("p -a-> p -b-> q; final q").unwrap());
        for (text, fault) in [("p -b-> q; final q", "differ on \"ab\""), ("p -b->", "does not read back")] {
            let Err(Failure::Error(error)) = verdict(text) else { panic!("{text} passed for a*b") };
            assert!(error.code == Code::Internal && error.message.contains(fault), "{error:?}");
        }
    }
}
