//! Where texts come from: a source, and the loaders that find the sources that it imports.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::Error;
use crate::diagnostic::{Code, Diagnostic};

/// The most bytes in one source. Spans are 32 bits, and tidying can make a text several times as long.
pub(super) const LARGEST_SOURCE: u64 = 256 << 20;

/// A text to read, in any format and encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(super) name: String,
    /// What its imports are relative to, and what it is imported as.
    pub(super) path: Option<PathBuf>,
    pub(super) bytes: Vec<u8>,
}

impl Source {
    /// A source that is no file. `name` stands in its diagnostics, and an extension there hints at its format.
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Source {
        Source { name: name.into(), path: None, bytes: content.into() }
    }

    /// The content of the file at `path`, perhaps unsaved. Its imports are relative to that file.
    pub fn at(path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Source {
        let path = path.into();
        Source { name: path.display().to_string(), path: Some(path), bytes: content.into() }
    }

    /// Its content as text, from whichever encoding it is in, or `None` if it is binary.
    pub fn text(&self) -> Option<String> {
        crate::read::decode(self.bytes.clone()).map(|decoded| decoded.text)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Reads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Source, Error> {
        let path = path.as_ref();
        match read_file(path) {
            Ok(bytes) => Ok(Source::at(path, bytes)),
            Err(error) => Err(Error::placeless(unreadable(&path.display().to_string(), &error))),
        }
    }

    /// Reads a stream to its end, or to the limit on a source's size.
    pub fn read(name: &str, stream: impl Read) -> Result<Source, Error> {
        let mut bytes = Vec::new();
        match stream.take(LARGEST_SOURCE + 1).read_to_end(&mut bytes) {
            Ok(_) => Ok(Source::new(name, bytes)),
            Err(error) => Err(Error::placeless(unreadable(name, &error))),
        }
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(LARGEST_SOURCE) as usize + 1);
    file.take(LARGEST_SOURCE + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let diagnostic = |reason: &str| Diagnostic::error(Code::CannotRead, format!("cannot read `{name}`: {reason}"));
    match error.kind() {
        io::ErrorKind::NotFound if !name.contains(['.', '/']) || name.contains(['=', '(']) => {
            diagnostic("there is no such file").help("to give the text itself, put `-e` before it")
        }
        io::ErrorKind::NotFound => diagnostic("there is no such file"),
        io::ErrorKind::IsADirectory => {
            diagnostic("it is a folder").help(format!("name the files in it, as in `{}/*`", name.trim_end_matches('/')))
        }
        _ => diagnostic(&error.to_string()),
    }
}

/// Finds what `import` statements name. It is asked once for each file, and only while a source is being read.
pub trait Loader {
    /// The content of the file at `path`, which has been joined to the importing file's folder.
    fn load(&self, path: &Path) -> Result<Vec<u8>, LoadError>;

    /// The one path by which a file is known, however it is reached. By default, `path` with `.` and `..` resolved.
    fn identify(&self, path: &Path) -> PathBuf {
        normalized(path)
    }
}

/// Why a [`Loader`] gave no content.
#[derive(Debug)]
#[non_exhaustive]
pub enum LoadError {
    /// The file is missing or unreadable.
    Io(io::Error),
    /// The file may not be imported, for this reason.
    Refused(String),
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> LoadError {
        LoadError::Io(error)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LoadError::Io(error) => error.fmt(formatter),
            LoadError::Refused(reason) => formatter.write_str(reason),
        }
    }
}

impl std::error::Error for LoadError {}

fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(component),
        }
    }
    plain
}

/// Imports from the file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Files;

impl Loader for Files {
    fn load(&self, path: &Path) -> Result<Vec<u8>, LoadError> {
        // A pipe or a device could keep us waiting for ever.
        if !path.metadata()?.is_file() {
            return Err(LoadError::Refused("it is not a file".to_owned()));
        }
        Ok(read_file(path)?)
    }

    fn identify(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| normalized(path))
    }
}

/// Refuses every import, for text that is not trusted.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoImports;

impl Loader for NoImports {
    fn load(&self, _path: &Path) -> Result<Vec<u8>, LoadError> {
        Err(LoadError::Refused("imports are not allowed here".to_owned()))
    }
}

/// Imports from texts in memory, by path.
#[derive(Clone, Debug, Default)]
pub struct Buffers(BTreeMap<PathBuf, Vec<u8>>);

impl Buffers {
    /// Adds or replaces the content at `path`.
    pub fn with(mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Buffers {
        self.0.insert(normalized(path.as_ref()), content.into());
        self
    }
}

impl Loader for Buffers {
    fn load(&self, path: &Path) -> Result<Vec<u8>, LoadError> {
        self.0.get(&normalized(path)).cloned().ok_or_else(|| io::Error::from(io::ErrorKind::NotFound).into())
    }
}
