//! The examples, and the code blocks of the README and the manual, run as tests.
//!
//! A `console` block is a transcript: each `$ ` line is run, and must print the lines after it. A `dfa` block must
//! pass `arden check` with no warning. `repl` blocks are typed into the REPL by the tests of that name.

use std::path::{Path, PathBuf};

use crate::program::{Folder, on};

fn files(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn pages() -> Vec<String> {
    let paths = files("docs").into_iter().chain(files(""));
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|page| std::fs::read_to_string(page).unwrap()).collect()
}

fn blocks_in(page: &str, kind: &str) -> Vec<String> {
    page.split(&format!("```{kind}\n")).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

/// The code blocks of this kind in all pages.
pub fn blocks(kind: &str) -> Vec<String> {
    let found = blocks_in(&pages().concat(), kind);
    assert!(!found.is_empty());
    found
}

pub fn with_examples() -> Folder {
    let (mut folder, root) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    for entry in walkdir::WalkDir::new(root.join("examples")).into_iter().map(Result::unwrap) {
        if entry.file_type().is_file() {
            let name = entry.path().strip_prefix(root).unwrap().to_str().unwrap();
            folder = folder.with(name, std::fs::read(entry.path()).unwrap());
        }
    }
    folder
}

#[test]
#[cfg(unix)]
fn transcripts_are_what_the_program_prints() {
    assert!(!blocks("console").is_empty());
    for page in pages() {
        // A page may use the files that it has written.
        let (folder, block) = (with_examples(), blocks_in(&page, "console").concat());
        for entry in format!("\n{block}").split("\n$ ").skip(1) {
            let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            assert_eq!(folder.shell(&format!("exec 2>&1; {command}")).out.trim_end(), shown.trim_end(), "$ {command}");
        }
    }
}

#[test]
fn programs_in_the_manual_pass_their_checks() {
    for block in blocks("dfa") {
        let outcome = on(&block, &["check"]);
        assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{block}");
    }
}

#[test]
fn every_example_runs_and_the_classics_give_their_answers() {
    let folder = with_examples();
    for path in files("examples").iter().filter(|path| path.is_file() && !path.ends_with("slip.dfa")) {
        let outcome = folder.run(&[path.to_str().unwrap()]);
        assert!(outcome.status == 0 && outcome.err.is_empty() && !outcome.out.is_empty(), "{path:?}: {outcome:?}");
    }
    for (name, answer) in [
        ("even-a", "(b+ab*a)*"),
        ("three-states", "(a+bb+bab*a)*b"),
        ("odd-zeros", "(1+01*0)*01*"),
        ("left-linear", "0*1*"),
    ] {
        assert_eq!(folder.run(&["solve", &format!("examples/{name}.dfa")]).out.trim_end(), answer);
    }
}
