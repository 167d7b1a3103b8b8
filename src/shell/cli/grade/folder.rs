//! The files that were handed in. No link is followed, and nothing but a plain file is opened.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{names, online_text};
use crate::Source;
use crate::api::grading::LARGEST_SUBMISSION;
use crate::diagnostic::{Code, Diagnostic};

#[derive(Clone)]
pub enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
    /// Why it is not opened.
    Refused(String),
}

#[derive(Clone)]
pub struct Handed {
    /// Its path, from the student's folder if there is one.
    pub name: String,
    pub content: Content,
}

pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    crate::api::source::unreadable(&path.display().to_string(), error)
}

impl Content {
    pub fn of(path: &Path, kind: std::fs::FileType) -> Content {
        if kind.is_symlink() {
            Content::Refused("it is a link, and links are not followed".to_owned())
        } else if !kind.is_file() {
            Content::Refused("it is not a plain file".to_owned())
        } else if names::is_binary(&path.to_string_lossy()) {
            Content::Refused("it is not a text file".to_owned())
        } else {
            Content::File(path.to_owned())
        }
    }
}

impl Handed {
    pub fn is_web_page(&self) -> bool {
        matches!(self.content, Content::File(_)) && ["html", "htm"].contains(&names::extension(&self.name).as_str())
    }

    /// Its content, which for a web page is the text that it shows, or why it has none.
    pub fn bytes(&self) -> Result<Vec<u8>, String> {
        let path = match &self.content {
            Content::File(path) => path,
            Content::Bytes(bytes) => return Ok(bytes.clone()),
            Content::Refused(reason) => return Err(reason.clone()),
        };
        let mut bytes = Vec::with_capacity(1 << 12);
        let read =
            std::fs::File::open(path).and_then(|file| file.take(LARGEST_SUBMISSION as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| format!("it cannot be read: {}", error.kind()))?;
        if self.is_web_page() && bytes.len() <= LARGEST_SUBMISSION {
            let page = crate::read::decode(bytes).ok_or("it is not a text file")?;
            return Ok(online_text::shown(&page.text).into_bytes());
        }
        Ok(bytes)
    }

    pub fn source(&self, bytes: Vec<u8>) -> Source {
        Source::new(&self.name, bytes)
    }
}

/// All that lies under `root`, in the order of their paths, each named by its path from there.
pub fn search(root: &Path, is_skipped: impl Fn(&Path) -> bool) -> Vec<Handed> {
    let walk = walkdir::WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter();
    let is_wanted = |entry: &walkdir::DirEntry| {
        let is_skipped_folder = entry.file_type().is_dir() && is_skipped(entry.path());
        !names::is_hidden(entry.file_name()) && !is_skipped_folder
    };
    let name = |path: &Path| {
        let parts = path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy());
        parts.collect::<Vec<_>>().join("/")
    };
    let mut found = Vec::new();
    for entry in walk.filter_entry(is_wanted) {
        match entry {
            Ok(folder) if folder.file_type().is_dir() => {}
            Ok(file) => {
                found.push(Handed { name: name(file.path()), content: Content::of(file.path(), file.file_type()) })
            }
            Err(error) => {
                let reason = error.io_error().map_or(io::ErrorKind::Other, io::Error::kind);
                let content = Content::Refused(format!("it cannot be read: {reason}"));
                found.push(Handed { name: name(error.path().unwrap_or(root)), content });
            }
        }
    }
    found
}

/// The names of the folders right under `root`, some of which may be empty.
pub fn subfolders(root: &Path, is_skipped: impl Fn(&Path) -> bool) -> Result<Vec<String>, Box<Diagnostic>> {
    let entries = std::fs::read_dir(root).map_err(|error| unreadable(root, &error))?.flatten();
    let folders = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let wanted = folders.filter(|entry| !names::is_hidden(&entry.file_name()) && !is_skipped(&entry.path()));
    Ok(wanted.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
}

pub fn stray(message: String) -> Diagnostic {
    Diagnostic::warning(Code::StrayFile, message)
}
