//! The stable names of diagnostics. Scripts depend on them: add new ones, and never rename one.

macro_rules! codes {
    ($($code:ident $name:literal,)*) => {
        /// The kind of a diagnostic. The manual's page on errors says what causes each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $code,)*
        }

        impl Code {
            #[cfg(test)]
            const ALL: &[Code] = &[$(Code::$code,)*];

            /// Its name in messages and in JSON, such as `not-linear`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$code => $name,)*
                }
            }
        }
    };
}

codes! {
    Usage "usage",
    CannotRead "cannot-read",
    CannotWrite "cannot-write",
    NotText "not-text",
    GuessedEncoding "guessed-encoding",
    BadCharacter "bad-character",
    BadQuote "bad-quote",
    BadPattern "bad-pattern",
    Unbalanced "unbalanced",
    MissingOperand "missing-operand",
    BadTransition "bad-transition",
    BadStatement "bad-statement",
    BadFile "bad-file",
    NotFinite "not-finite-automaton",
    BadImport "bad-import",
    UnknownName "unknown-name",
    NotInAlphabet "not-in-alphabet",
    NotLinear "not-linear",
    NothingToSolve "nothing-to-solve",
    ParameterMisuse "parameter-misuse",
    CannotExpress "cannot-express",
    FalseCheck "false-check",
    WrongStep "wrong-step",
    Undecided "undecided",
    TooLong "too-long",
    TooManyStates "too-many-states",
    TooLarge "too-large",
    Interrupted "interrupted",
    Internal "internal",
    SkippedText "skipped-text",
    TwoReadings "two-readings",
    LookAlike "look-alike",
    NoEquation "no-equation",
    ManySolutions "many-solutions",
    NoWayOut "no-way-out",
    Unreachable "unreachable",
    NoFinalState "no-final-state",
    NoStartState "no-start-state",
    AssumedAlphabet "assumed-alphabet",
    AssumedAnswer "assumed-answer",
    Unverified "unverified",
    Backtracking "backtracking",
    DroppedGroup "dropped-group",
    NeedsFlag "needs-flag",
    NotShown "not-shown",
    MuchLonger "much-longer",
    Miscopied "miscopied",
    BadQuestion "bad-question",
    StrayFile "stray-file",
    CannotRename "cannot-rename",
}

impl Code {
    /// Whether work was stopped before its end, by a limit or by cancelling.
    pub(crate) fn is_stop(self) -> bool {
        matches!(self, Code::Interrupted | Code::TooManyStates | Code::TooLong)
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn the_manual_lists_exactly_our_codes() {
        let rows =
            include_str!("../../docs/errors.md").lines().filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
        let mut listed: Vec<&str> = rows.map(|row| row.0).collect();
        let mut ours: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
        listed.sort_unstable();
        ours.sort_unstable();
        assert_eq!(listed, ours);
    }
}
