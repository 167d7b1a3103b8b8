//! How a source is read, and how a question is answered.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::budget::{Budget, Limits, Progress, Watcher};
use crate::syntax::PatternReading;
use crate::{Effort, Engine, InputFormat, Syntax};

/// How questions are answered.
///
/// ```
/// use arden::{Effort, Options, Syntax};
///
/// let options = Options::default().with_effort(Effort::Fast).with_syntax(Syntax::Pcre);
/// # assert_eq!(options.effort, Effort::Fast);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How hard to look for a short expression.
    pub effort: Effort,
    /// How the expression is written, and so what is made short.
    pub syntax: Syntax,
    /// The one engine that [`Syntax::Pcre`] is written for, with its own shorthands. Other syntaxes take no notice of it.
    pub engine: Option<Engine>,
    /// Whether a pattern stands between anchors.
    pub anchored: bool,
    /// Whether the shortest pattern is wanted, even if it can hang a backtracking engine.
    pub golf: bool,
    /// Whether an answer's repeated parts are written once, as equations. Only our own two syntaxes have those.
    pub shared: bool,
    /// Whether Kleene's method shows all of its last table, and not only the cells that the answer needs.
    pub all_cells: bool,
    /// The most characters in a result.
    pub max_length: u64,
    /// The most states that a subset or product construction may build.
    pub max_states: usize,
    callback: Option<Callback>,
}

/// We keep no state that a panic in the caller's function could leave half changed.
struct Callback(AssertUnwindSafe<Watcher>);

impl Clone for Callback {
    fn clone(&self) -> Callback {
        Callback(AssertUnwindSafe(self.0.clone()))
    }
}

impl fmt::Debug for Callback {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Callback")
    }
}

impl Default for Options {
    fn default() -> Options {
        let Limits { max_length, max_states } = Limits::default();
        let (effort, syntax) = (Effort::default(), Syntax::default());
        Options {
            effort,
            syntax,
            engine: None,
            anchored: false,
            golf: false,
            shared: false,
            all_cells: false,
            max_length,
            max_states,
            callback: None,
        }
    }
}

impl Options {
    /// Sets [`Options::effort`].
    pub fn with_effort(self, effort: Effort) -> Options {
        Options { effort, ..self }
    }

    /// Sets [`Options::syntax`].
    pub fn with_syntax(self, syntax: Syntax) -> Options {
        Options { syntax, ..self }
    }

    /// Sets [`Options::engine`], and the syntax to [`Syntax::Pcre`].
    pub fn with_engine(self, engine: Engine) -> Options {
        Options { engine: Some(engine), syntax: Syntax::Pcre, ..self }
    }

    /// Sets [`Options::golf`].
    pub fn with_golf(self, golf: bool) -> Options {
        Options { golf, ..self }
    }

    /// Sets [`Options::anchored`].
    pub fn with_anchored(self, anchored: bool) -> Options {
        Options { anchored, ..self }
    }

    /// Sets [`Options::shared`].
    pub fn with_shared(self, shared: bool) -> Options {
        Options { shared, ..self }
    }

    /// Sets [`Options::all_cells`].
    pub fn with_all_cells(self, all_cells: bool) -> Options {
        Options { all_cells, ..self }
    }

    /// Sets [`Options::max_length`].
    pub fn with_max_length(self, max_length: u64) -> Options {
        Options { max_length, ..self }
    }

    /// Sets [`Options::max_states`].
    pub fn with_max_states(self, max_states: usize) -> Options {
        Options { max_states, ..self }
    }

    /// Has `callback` called every few milliseconds of long work, at best effort from several threads. To cancel the
    /// work, it returns [`ControlFlow::Break`]. Otherwise it has no effect on any result.
    pub fn with_progress(self, callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Options {
        Options { callback: Some(Callback(AssertUnwindSafe(Arc::new(callback)))), ..self }
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits { max_length: self.max_length, max_states: self.max_states }
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.limits(), self.callback.as_ref().map(|callback| callback.0.clone()))
    }
}

/// How a source is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether JFLAP's labels are read as JFLAP reads them, so that `0,1` is three symbols in a row.
    pub literal_labels: bool,
    /// The source's format, where it is not to be guessed. Imports are always guessed.
    pub format: Option<InputFormat>,
    /// Which of several automata in the source is read, counting from 1.
    pub pick: Option<usize>,
    /// An expression over the source's names, to take the place of its main language.
    pub main: Option<String>,
    /// The engine whose way of reading `/…/` is followed. With none it is Rust's, with a warning where engines differ.
    pub engine: Option<Engine>,
    /// Whether a `/…/` may match anywhere in a word, as in `grep`, and need not match all of it.
    pub search: bool,
    /// Saves memory on a large automaton, where no one will ask about its states or about a place.
    pub(crate) skips_places: bool,
    /// Whether the last of several automata is read, as the one that some working ends in, and not the first.
    pub(crate) picks_last: bool,
    /// The limits and the watcher for the little checking that reading does.
    pub(crate) work: Options,
}

impl ReadOptions {
    /// Sets [`ReadOptions::literal_labels`].
    pub fn with_literal_labels(self, literal_labels: bool) -> ReadOptions {
        ReadOptions { literal_labels, ..self }
    }

    /// Sets [`ReadOptions::format`].
    pub fn with_format(self, format: InputFormat) -> ReadOptions {
        ReadOptions { format: Some(format), ..self }
    }

    /// Sets [`ReadOptions::pick`].
    pub fn with_pick(self, number: usize) -> ReadOptions {
        ReadOptions { pick: Some(number), ..self }
    }

    /// Sets [`ReadOptions::main`].
    pub fn with_main(self, expression: impl Into<String>) -> ReadOptions {
        ReadOptions { main: Some(expression.into()), ..self }
    }

    /// Sets [`ReadOptions::engine`].
    pub fn with_engine(self, engine: Engine) -> ReadOptions {
        ReadOptions { engine: Some(engine), ..self }
    }

    /// Sets [`ReadOptions::search`].
    pub fn with_search(self, search: bool) -> ReadOptions {
        ReadOptions { search, ..self }
    }

    pub(super) fn patterns(&self) -> PatternReading {
        PatternReading { engine: self.engine, search: self.search }
    }

    pub(crate) fn without_places(self) -> ReadOptions {
        ReadOptions { skips_places: true, ..self }
    }
}
