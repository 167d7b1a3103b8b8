//! Reads a source and the files that it imports, and resolves them into one program.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::mentions::Place;
use super::source::{LARGEST_SOURCE, unreadable};
use super::{Analysis, Error, LoadError, Loader, Options, ReadOptions, Source};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Failure, FileId, Range, Sources, Span, quote};
use crate::model::{Model, Operand, Part, Program, Role, Scope, ScopeId};
use crate::read::{self, InputFormat};
use crate::syntax::Setting;
use crate::syntax::ast::{Broken, Document, Expr, Query, StatementKind};

const DEEPEST_IMPORT: usize = 32;
/// Opens a comment that lists the warnings not to give.
pub const EXPECT: &str = "# expect:";

/// A source that has been parsed, perhaps with errors.
pub struct Parsed {
    pub document: Document,
    /// The file that it came from, which its imports are relative to.
    pub path: Option<PathBuf>,
}

/// A file that has been met.
#[derive(Clone, Copy)]
enum Import {
    BeingRead,
    /// Its main language, if it has one.
    Read(Option<Operand>),
}

/// A model being built.
pub struct Linker<'a> {
    loader: &'a dyn Loader,
    options: &'a ReadOptions,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub model: Model,
    files: FxHashMap<PathBuf, Import>,
    depth: usize,
    /// That of the source itself.
    path: Option<PathBuf>,
}

/// A source with all that it imports: what an analysis and its languages share.
#[derive(Debug)]
pub struct Linked {
    pub program: Program,
    pub sources: Sources,
    pub scope: ScopeId,
    /// The source's own file, as it was parsed.
    pub file: FileId,
    pub diagnostics: Vec<super::Diagnostic>,
    /// What it takes to read a changed text as this one was read.
    pub path: Option<PathBuf>,
    pub reading: ReadOptions,
    /// Listed once an editor asks.
    pub(super) places: OnceLock<Vec<Place>>,
}

impl Linked {
    pub fn scope(&self) -> &Scope {
        self.program.model.scope(self.scope)
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> super::Diagnostic {
        super::Diagnostic::located(diagnostic, &self.sources)
    }

    pub fn error(&self, failure: impl Into<Failure>, options: &Options) -> Error {
        let diagnostic = match failure.into() {
            Failure::Error(diagnostic) => *diagnostic,
            Failure::Stopped(stop) => Diagnostic::stopped(stop, options.limits()),
        };
        Error { diagnostics: vec![self.locate(diagnostic)] }
    }

    /// The source's own errors, if it has any.
    pub fn refusal(&self) -> Option<Error> {
        let diagnostics: Vec<_> = self.diagnostics.iter().filter(|own| own.is_error()).cloned().collect();
        (!diagnostics.is_empty()).then_some(Error { diagnostics })
    }

    /// Refuses an operand that an error bears on.
    pub fn allow(&self, operand: Operand) -> Result<(), Error> {
        if self.program.is_sound(operand.node) { Ok(()) } else { Err(self.refusal().unwrap_or_default()) }
    }
}

impl<'a> Linker<'a> {
    pub fn new(loader: &'a dyn Loader, options: &'a ReadOptions) -> Linker<'a> {
        let mut model = Model::default();
        model.keeps_mentions = !options.skips_places;
        let (sources, diagnostics) = (Sources::default(), Diagnostics::default());
        Linker { loader, options, sources, diagnostics, model, files: FxHashMap::default(), depth: 0, path: None }
    }

    /// Parses a source in any format. `wanted` is where another file asks for this one.
    pub fn parse(&mut self, Source { name, path, bytes }: Source, wanted: Option<Span>) -> Parsed {
        let decoded = if bytes.len() as u64 > LARGEST_SOURCE {
            Err(Diagnostic::error(Code::TooLarge, format!("`{name}` is larger than {} MiB", LARGEST_SOURCE >> 20)))
        } else {
            let help = "save it as plain text, or a spreadsheet as CSV";
            read::decode(bytes)
                .ok_or_else(|| Diagnostic::error(Code::NotText, format!("`{name}` is not a text file")).help(help))
        };
        let decoded = match decoded {
            Ok(decoded) => decoded,
            Err(error) => {
                self.diagnostics.push(if let Some(span) = wanted { error.at(span, "") } else { error });
                return Parsed { document: Document::new(self.sources.add(&name, String::new())), path };
            }
        };
        let file = self.sources.add(&name, decoded.text);
        let &ReadOptions { format, pick, picks_last, literal_labels, .. } = self.options;
        let choices = match wanted {
            None => read::Choices { format, pick, picks_last, literal_labels },
            Some(_) => read::Choices { literal_labels, ..read::Choices::default() },
        };
        let setting = Setting { patterns: self.options.patterns(), ..Setting::default() };
        let document = read::read(&mut self.sources, file, choices, setting, &mut self.diagnostics);
        // A wrong guess matters only where a character beyond ASCII is more than a comment.
        let matters = |text: &str| text.lines().any(|line| !line.split('#').next().unwrap_or("").is_ascii());
        if let Some(encoding) = decoded.guessed
            && matters(self.sources.text(file))
        {
            let message = format!("`{name}` is not UTF-8, so it is read as {encoding}");
            let warning = Diagnostic::warning(Code::GuessedEncoding, message).at(Range::default().of(file), "");
            self.diagnostics.push(warning.help("if a letter comes out wrong, save the file as UTF-8"));
        }
        Parsed { document, path }
    }

    /// Parses text that was typed, and is no file.
    pub fn parse_typed(&mut self, name: &str, text: &str, format: Option<InputFormat>, setting: Setting) -> Parsed {
        let file = self.sources.add(name, text.to_owned());
        let choices = read::Choices { format, ..read::Choices::default() };
        let setting = Setting { patterns: self.options.patterns(), ..setting };
        Parsed { document: read::read(&mut self.sources, file, choices, setting, &mut self.diagnostics), path: None }
    }

    /// Parses the expression that takes the place of the main language.
    fn parse_asked(&mut self, text: &str) -> Parsed {
        let mut parsed = self.parse_typed("<--for>", text, Some(InputFormat::Dfa), Setting::default());
        let is_expression = match &parsed.document.statements[..] {
            [only] => match &only.kind {
                StatementKind::Query(query) => matches!(**query, Query::Bare(_)),
                kind => matches!(kind, StatementKind::Broken(Broken::Other)),
            },
            _ => false,
        };
        if !is_expression {
            let help = "name an unknown or a state, as in `--for X1` or `--for 'L(q1)'`";
            self.diagnostics
                .push(Diagnostic::error(Code::Usage, "`--for` takes one expression").flag_help("--for", help));
            parsed.document.statements.clear();
            parsed.document.add(StatementKind::Broken(Broken::Other), Range::default());
        }
        parsed
    }

    /// Resolves `parts` as one scope, after all that they import.
    pub fn link(&mut self, parts: &[(&Parsed, Role)]) -> ScopeId {
        let identity = parts[0].0.path.as_deref().map(|path| self.loader.identify(path));
        if let Some(identity) = &identity {
            self.files.insert(identity.clone(), Import::BeingRead);
        }
        let mut linked = Vec::new();
        for &(parsed, role) in parts {
            linked.push(Part { document: &parsed.document, role, imports: self.imports(parsed) });
        }
        self.model.numbers_as_first_named = self.keeps_order_first_named(&linked);
        let scope = self.model.resolve(&linked, &mut self.diagnostics);
        if let Some(identity) = identity {
            self.files.insert(identity, Import::Read(self.model.scope(scope).subject()));
        }
        scope
    }

    /// Whether the cells hold only with the states numbered as first named. If so, it warns.
    fn keeps_order_first_named(&mut self, parts: &[Part]) -> bool {
        let first_cell = |part: &Part| {
            let (_, at) = part.document.exprs.iter().find(|(expr, _)| matches!(expr, Expr::Cell(_)))?;
            Some(part.document.span(*at))
        };
        let Some(span) = parts.iter().rev().find_map(first_cell) else { return false };
        let trial = |numbers_as_first_named| {
            let (mut model, mut diagnostics) = (self.model.clone(), Diagnostics::default());
            model.numbers_as_first_named = numbers_as_first_named;
            let scope = model.resolve(parts, &mut diagnostics);
            let (program, sources) = (Program::new(model, &mut diagnostics), self.sources.clone());
            Analysis::of(Linked {
                program,
                sources,
                scope,
                file: span.file,
                diagnostics: Vec::new(),
                path: None,
                reading: self.options.clone(),
                places: OnceLock::new(),
            })
        };
        let by_names = trial(false);
        if by_names.linked.scope().machine.numbers.is_empty() || by_names.all_holds(&self.options.work) {
            return false;
        }
        let as_first_named = trial(true);
        if !as_first_named.all_holds(&self.options.work) {
            return false;
        }
        let numbering = as_first_named.linked.scope().machine.numbering().unwrap_or_default();
        let message = "these cells hold only with the states numbered in the order first named, so that is kept";
        let help = format!("{numbering}; to confirm it, list them all in a `state` line");
        self.diagnostics.push(Diagnostic::warning(Code::TwoReadings, message).at(span, "").help(help));
        true
    }

    fn imports(&mut self, parsed: &Parsed) -> Vec<Option<Operand>> {
        let folder = parsed.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut languages = Vec::new();
        for statement in &parsed.document.statements {
            if let StatementKind::Import { path, .. } = statement.kind {
                let (span, path) = (parsed.document.span(path.at), folder.join(&*parsed.document.name(path)));
                languages.push(self.import(path, span).unwrap_or_else(|error| {
                    self.diagnostics.push(error.at(span, ""));
                    None
                }));
            }
        }
        languages
    }

    /// The main language of the file at `path`. It is `None` if errors in that file leave it without one.
    fn import(&mut self, path: PathBuf, span: Span) -> Result<Option<Operand>, Box<Diagnostic>> {
        let (name, errors) = (path.display().to_string(), self.diagnostics.error_count());
        let error = |fault: &str| Diagnostic::error(Code::BadImport, format!("{} {fault}", quote(&name)));
        let main = match self.files.get(&self.loader.identify(&path)) {
            Some(&Import::Read(main)) => main,
            Some(Import::BeingRead) => {
                let error = error("imports itself, directly or through other files");
                return Err(error.help("take out one import of the circle").into());
            }
            None if self.depth >= DEEPEST_IMPORT => {
                return Err(Diagnostic::error(
                    Code::TooLarge,
                    format!("imports can nest at most {DEEPEST_IMPORT} deep"),
                )
                .into());
            }
            None => {
                let bytes = self.loader.load(&path).map_err(|failure| match failure {
                    LoadError::Io(failure) => unreadable(&name, &failure),
                    LoadError::Refused(reason) => error(&format!("cannot be imported: {reason}")),
                })?;
                let parsed = self.parse(Source::at(path, bytes), Some(span));
                self.depth += 1;
                let scope = self.link(&[(&parsed, Role::Earlier)]);
                self.depth -= 1;
                self.model.scope(scope).subject()
            }
        };
        if main.is_none() && errors == self.diagnostics.error_count() {
            return Err(error("defines no language").into());
        }
        Ok(main)
    }

    /// The analysis of one parsed source. Its tree is dropped as soon as it can be, since it may be large.
    pub fn analyse(mut self, parsed: Parsed) -> Analysis {
        let asked = self.options.main.as_deref().map(|text| self.parse_asked(text));
        let mut parts = vec![(&parsed, Role::File)];
        parts.extend(asked.iter().map(|asked| (asked, Role::Asked)));
        let (scope, file) = (self.link(&parts), parsed.document.file);
        self.path.clone_from(&parsed.path);
        drop(parsed);
        self.finish(scope, file)
    }

    pub fn finish(self, scope: ScopeId, file: FileId) -> Analysis {
        let Linker { model, sources, mut diagnostics, options, path, .. } = self;
        let program = Program::new(model, &mut diagnostics);
        // A broken line may be the missing equation.
        if diagnostics.error_count() > 0 {
            diagnostics.retain(|diagnostic| diagnostic.code != Code::NoEquation);
        }
        let mut expected = FxHashMap::default();
        diagnostics.retain(|warning| {
            let Some(label) = warning.labels.first() else { return true };
            let read = || expected_codes(sources.locate(label.span).file.text());
            let codes = expected.entry(sources.original(label.span).file).or_insert_with(read);
            !codes.iter().any(|code| code == warning.code.name())
        });
        let diagnostics =
            diagnostics.take(&sources).into_iter().map(|own| super::Diagnostic::located(own, &sources)).collect();
        Analysis::of(Linked {
            program,
            sources,
            scope,
            file,
            diagnostics,
            path,
            reading: options.clone(),
            places: OnceLock::new(),
        })
    }
}

/// The codes in a text's lines such as `# expect: unreachable`.
fn expected_codes(text: &str) -> Vec<String> {
    let lists = text.lines().filter_map(|line| line.strip_prefix(EXPECT));
    lists.flat_map(|codes| codes.split(',')).map(|code| code.trim().to_owned()).collect()
}
