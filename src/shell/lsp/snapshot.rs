//! One version of an open file, which is read once, and a piece of work on it that can be cancelled.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use lsp_server::Message;
use lsp_types::Uri;

use super::Refusal;
use super::text::Text;
use crate::{Analysis, Files, LoadError, Loader, Options, ReadOptions, Source};

/// What holds for the whole session.
pub struct Settings {
    pub options: Options,
    pub reading: ReadOptions,
    pub send: Box<dyn Fn(Message) + Send + Sync>,
}

pub struct Snapshot {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    pub imports: OpenFiles,
    path: Option<PathBuf>,
    settings: Arc<Settings>,
    analysis: OnceLock<Analysis>,
    /// Reading cannot be cancelled, so the versions of a file take turns, and those that are outdated by then pass.
    turn: Arc<Mutex<()>>,
    /// A lock, so that nothing is published for this version once a newer one is there.
    is_outdated: Mutex<bool>,
}

/// Imports the text of an open file, saved or not, and any other from the disk.
pub struct OpenFiles(Vec<(PathBuf, Arc<str>)>);

impl Loader for OpenFiles {
    fn load(&self, path: &Path) -> Result<Vec<u8>, LoadError> {
        let wanted = self.identify(path);
        match self.0.iter().find(|(own, _)| self.identify(own) == wanted) {
            Some((_, content)) => Ok(content.as_bytes().to_vec()),
            None => Files.load(path),
        }
    }

    fn identify(&self, path: &Path) -> PathBuf {
        Files.identify(path)
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file://")?;
    let path = percent_encoding::percent_decode_str(&rest[rest.find('/')?..]).decode_utf8().ok()?;
    // Windows writes `file:///c:/notes`.
    Some(if cfg!(windows) { &path[1..] } else { &path }.into())
}

fn locked<T>(lock: &Mutex<T>) -> MutexGuard<'_, T> {
    lock.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Snapshot {
    /// It outdates the `old` version.
    pub fn new<'a>(
        uri: Uri,
        version: i32,
        text: Text,
        old: Option<Arc<Snapshot>>,
        others: impl Iterator<Item = &'a Arc<Snapshot>>,
        settings: Arc<Settings>,
    ) -> Snapshot {
        let turn = old.inspect(|old| old.outdate()).map(|old| old.turn.clone()).unwrap_or_default();
        let imports =
            OpenFiles(others.filter_map(|other| Some((other.path.clone()?, other.text.content.clone()))).collect());
        let (path, analysis) = (path_of(&uri), OnceLock::new());
        Snapshot { uri, version, text, imports, path, settings, analysis, turn, is_outdated: Mutex::new(false) }
    }

    pub fn outdate(&self) {
        *locked(&self.is_outdated) = true;
    }

    pub fn is_outdated(&self) -> bool {
        *locked(&self.is_outdated)
    }

    pub fn send_if_current(&self, message: impl Into<Message>) {
        let is_outdated = locked(&self.is_outdated);
        if !*is_outdated {
            (self.settings.send)(message.into());
        }
    }

    /// This is known before the text is read, and is true too often rather than too seldom.
    pub fn may_import(&self) -> bool {
        ["import", "Import", "IMPORT"].iter().any(|keyword| self.text.content.contains(keyword))
    }

    /// What its own diagnostics give as their source.
    pub fn name(&self) -> String {
        self.path.as_ref().map_or_else(|| "untitled".to_owned(), |path| path.display().to_string())
    }
}

#[derive(Clone)]
pub struct Job {
    pub snapshot: Arc<Snapshot>,
    pub is_cancelled: Arc<AtomicBool>,
}

impl Job {
    pub fn new(snapshot: Arc<Snapshot>) -> Job {
        Job { snapshot, is_cancelled: Arc::default() }
    }

    pub fn is_over(&self) -> bool {
        self.is_cancelled.load(Relaxed) || self.snapshot.is_outdated()
    }

    pub fn analysis(&self) -> Result<&Analysis, Refusal> {
        let snapshot = &*self.snapshot;
        if let Some(analysis) = snapshot.analysis.get() {
            return Ok(analysis);
        }
        let _turn = locked(&snapshot.turn);
        if self.is_over() {
            return Err(Refusal("the text has changed".to_owned()));
        }
        Ok(snapshot.analysis.get_or_init(|| {
            let content = snapshot.text.content.as_bytes();
            let source = match &snapshot.path {
                Some(path) => Source::at(path, content),
                None => Source::new(snapshot.name(), content),
            };
            // The reading is kept in the snapshot, so its watcher must not hold that.
            let watched = Arc::downgrade(&self.snapshot);
            let work =
                stopping(&snapshot.settings.options, move || watched.upgrade().is_none_or(|own| own.is_outdated()));
            Analysis::with_options(
                source,
                &snapshot.imports,
                &ReadOptions { work, ..snapshot.settings.reading.clone() },
            )
        }))
    }

    /// Options for work that ends with this job. `on_progress` is called about once in a millisecond of it.
    pub fn options(&self, on_progress: impl Fn() + Send + Sync + 'static) -> Options {
        let job = self.clone();
        stopping(&self.snapshot.settings.options, move || {
            on_progress();
            job.is_over()
        })
    }

    /// The same for something that is only nice to have, which is given up after a few seconds' worth of steps.
    pub fn brief_options(&self) -> Options {
        const MOST_REPORTS: u64 = 20_000;
        let (job, reports) = (self.clone(), AtomicU64::new(0));
        let options = &self.snapshot.settings.options;
        let smaller = options.clone().with_max_states(options.max_states / 10);
        stopping(&smaller, move || job.is_over() || reports.fetch_add(1, Relaxed) > MOST_REPORTS)
    }
}

fn stopping(options: &Options, must_stop: impl Fn() -> bool + Send + Sync + 'static) -> Options {
    options.clone().with_progress(move |_| if must_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
}
