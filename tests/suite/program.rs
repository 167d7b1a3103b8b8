//! Runs the program in a folder of its own.

use std::path::Path;
use std::process::{Command, Stdio};

pub const ARDEN: &str = env!("CARGO_BIN_EXE_arden");

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn outcome(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(self.path()).stdin(Stdio::null()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code().unwrap_or(-1), out, err }
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.outcome(Command::new(ARDEN).args(arguments))
    }

    /// Runs a shell command in which `arden` is our program.
    pub fn shell(&self, script: &str) -> Outcome {
        let path = format!("{}:{}", Path::new(ARDEN).parent().unwrap().display(), std::env::var("PATH").unwrap());
        self.outcome(Command::new("sh").args(["-c", script]).env("PATH", path))
    }
}

/// Runs a command on `source`, saved as `case.dfa`, with short diagnostics.
pub fn on(source: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    Folder::new().with("case.dfa", source).run(&[arguments, &["case.dfa", "--error-format", "short"]].concat())
}

/// What a command prints, when it must succeed.
#[track_caller]
pub fn output(source: impl AsRef<[u8]>, arguments: &[&str]) -> String {
    let outcome = on(&source, arguments);
    assert_eq!(outcome.status, 0, "{}\n{}", String::from_utf8_lossy(source.as_ref()), outcome.err);
    outcome.out
}
