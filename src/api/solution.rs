//! A short expression for a language.

use super::Options;
use super::link::Linked;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::eval::answer::{self, Answer, Request};
use crate::eval::shipping::{self, Purpose, Shipped};
use crate::model::Operand;
use crate::shorten::{Ambiguity, Objective, Report, Standing};
use crate::write;
use crate::{Backtracking, Syntax};

/// A regular expression for a language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The expression, in the syntax that was asked for.
    pub expression: String,
    /// Whether an independent check found it equal to the input. It is `false` only where that check would have
    /// outgrown its budget: an expression that fails the check is never given out.
    pub verified: bool,
    /// Whether every shorter expression has been ruled out.
    pub proved_shortest: bool,
    /// For a pattern, how its time can grow in the engines that it is written for. It is `None` in any other syntax, and
    /// for a pattern too large to tell.
    pub backtracking: Option<Backtracking>,
    /// What the user of a pattern should know: that it, or the one typed, can hang an engine, for one.
    pub warnings: Vec<super::Diagnostic>,
    report: Report,
}

impl Solution {
    /// For the benchmark, and with no promise of stability: the name of the strategy that found the answer, and the
    /// steps that each strategy took.
    #[doc(hidden)]
    pub fn search_report(&self) -> (String, Vec<(String, u64)>) {
        let steps = self.report.steps().map(|(strategy, steps)| (format!("{strategy:?}"), steps));
        (format!("{:?}", self.report.found_by), steps.collect())
    }
}

pub fn solve(linked: &Linked, of: Operand, options: &Options, budget: &mut Budget) -> Result<Solution, Failure> {
    let Options { effort, syntax, engine, anchored, golf, shared, .. } = *options;
    let (program, dialect) = (&linked.program, syntax.dialect(engine));
    if shared && !matches!(syntax, Syntax::Textbook | Syntax::Ascii) {
        let error = Diagnostic::error(Code::Usage, "`--shared` prints equations, which only our own syntax has");
        return Err(error.flag_help("--syntax", "use it with `--syntax textbook` or `--syntax ascii`").into());
    }
    if (anchored || golf) && dialect.is_none() {
        let flag = if anchored { "--anchor" } else { "--golf" };
        let error = Diagnostic::error(Code::Usage, format!("`{flag}` is for patterns"));
        return Err(error.flag_help("--syntax", "add `--syntax ere` or `--syntax pcre`, or name an `--engine`").into());
    }
    let purpose = dialect.map(|dialect| Purpose { dialect, anchored, golf });
    let objective = purpose.map_or(Objective::shortest(Standing::Alone), objective);
    let request = Request { effort, measure: &syntax.measure(engine, program.alphabet()), objective, shared };
    let Answer { terms, term, pattern, census, verified, proved_shortest, report } =
        answer::answer(program, of, request, budget)?;
    let text = if shared {
        write::shared_parts(program.alphabet(), &terms, term, syntax == Syntax::Ascii, budget)?
    } else {
        syntax
            .print(program.alphabet(), &terms, term, pattern.as_ref(), anchored)
            .map_err(|error| error.at(of.span, ""))?
    };
    let Shipped { text: expression, backtracking, warnings } = match (purpose, &pattern) {
        (Some(purpose), Some(pattern)) => shipping::ship(program, of, (text, pattern), census, purpose, budget)?,
        _ => Shipped { text, backtracking: None, warnings: Vec::new() },
    };
    let length = expression.chars().count() as u64;
    budget.allow_length(length)?;
    // The proof is about the measured length, which quotes and spaces can exceed.
    let proved_shortest = proved_shortest && length == terms.length(term) && syntax == Syntax::Textbook;
    let warnings = warnings.into_iter().map(|warning| linked.locate(warning)).collect();
    Ok(Solution { expression, verified, proved_shortest, backtracking, warnings, report })
}

fn objective(Purpose { dialect, anchored, golf }: Purpose) -> Objective {
    let has_anchors = anchored && dialect.anchors() != ["", ""];
    Objective {
        ambiguity: if dialect.backtracks() && !golf { Ambiguity::Safe } else { Ambiguity::Any },
        hides_no_word: dialect.takes_first_choice() && !anchored && !golf,
        ..Objective::shortest(if has_anchors { Standing::AsFactor } else { Standing::Alone })
    }
}
