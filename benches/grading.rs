//! `grade` beside `equiv` on a class of JFLAP files, and how it scales. Each time is the least of a few whole processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 5;
/// The targets on 0 and on 1 of each state of a DFA for the multiples of 5. State 0 is the start, and final.
const REFERENCE: [[usize; 2]; 5] = [[0, 1], [2, 3], [4, 0], [1, 2], [3, 4]];

fn jflap(targets: &[[usize; 2]]) -> String {
    let mut text = "<?xml version=\"1.0\"?><structure><type>fa</type><automaton>\n".to_owned();
    for state in 0..targets.len() {
        let marks = if state == 0 { "<initial/><final/>" } else { "" };
        text += &format!("<state id=\"{state}\" name=\"q{state}\"><x>{state}00</x><y>90</y>{marks}</state>\n");
    }
    for (from, row) in targets.iter().enumerate() {
        for (read, to) in row.iter().enumerate() {
            text += &format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>\n");
        }
    }
    text + "</automaton></structure>\n"
}

fn seconds(folder: &Path, arguments: &[&str], files: &[String]) -> f64 {
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_arden"));
        command.current_dir(folder).args(arguments).arg("question.jff").args(files).stderr(Stdio::null());
        let start = Instant::now();
        let output = command.output().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(String::from_utf8_lossy(&output.stdout).lines().count(), files.len());
        seconds
    };
    (0..RUNS).map(run).fold(f64::INFINITY, f64::min)
}

fn main() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    std::fs::write(folder.path().join("question.jff"), jflap(&REFERENCE)).unwrap();
    let files: Vec<String> = (0..10_000).map(|number| format!("s{number}.jff")).collect();
    for name in &files {
        // Half of the class sends one transition to the wrong state.
        let mut targets = REFERENCE;
        if random.bool() {
            let target = &mut targets[random.usize(..5)][random.usize(..2)];
            *target = (*target + random.usize(1..5)) % 5;
        }
        std::fs::write(folder.path().join(name), jflap(&targets)).unwrap();
    }
    let equiv = seconds(folder.path(), &["equiv", "--json"], &files);
    println!("| command | 1,000 files | 10,000 files | ratio | of `equiv` |\n|---|--:|--:|--:|--:|");
    for flags in [
        &["equiv", "--json"][..],
        &["grade", "--format=json", "--require=minimal"],
        &["grade", "--format=json", "--partial"],
    ] {
        let few = seconds(folder.path(), flags, &files[..1_000]);
        let many = if flags[0] == "equiv" { equiv } else { seconds(folder.path(), flags, &files) };
        let (command, few_ms, many_ms) = (flags.join(" "), few * 1e3, many * 1e3);
        println!("| `{command}` | {few_ms:.0} ms | {many_ms:.0} ms | {:.1} | {:.2} |", many / few, many / equiv);
    }
}
