//! The REPL, on a real pseudo-terminal.

use std::process::Command;

use rexpect::session::PtySession;

use crate::manual::{blocks, with_examples};
use crate::program::{ARDEN, Folder};

/// How long to wait before a test fails. Nothing is timed against it.
const PATIENCE_MS: u64 = 120_000;
/// What the line editor sends when it starts to read an entry.
const READY: &str = "\x1b[?2004h";

struct Repl(PtySession);

impl Repl {
    fn start(folder: &Folder) -> Repl {
        let mut command = Command::new(ARDEN);
        // With no limit in reach, only Ctrl-C ends an exponential construction, however fast the machine.
        command.args(["--max-states", "1000000000"]);
        command
            .current_dir(folder.path())
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("HOME", folder.path())
            .env_remove("XDG_DATA_HOME");
        let mut repl = Repl(rexpect::session::spawn_command(command, Some(PATIENCE_MS)).unwrap());
        repl.printed();
        repl
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// What is printed after the entry, up to the next prompt.
    fn printed(&mut self) -> String {
        let text = self.0.exp_string(READY).unwrap();
        // The terminal's bytes come one to a character.
        let text = String::from_utf8(text.chars().map(|c| c as u8).collect()).unwrap_or(text);
        text.rsplit("\x1b[?2004l").next().unwrap().replace('\r', "").trim().to_owned()
    }

    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.printed()
    }
}

#[test]
fn the_manuals_transcripts_are_what_it_prints() {
    for block in blocks("repl") {
        let folder = with_examples();
        let mut repl = Repl::start(&folder);
        for entry in format!("\n{block}").split("\n> ").skip(1) {
            let (typed, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            assert_eq!(repl.enter(typed), shown.trim(), "> {typed}");
        }
    }
}

#[test]
fn completion_continuation_and_paste() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    assert_eq!(repl.enter("Long = aLong +\r\\eps\t"), "Long = a*");
    assert_eq!(repl.enter("sol\t Lo\t"), "a*");
    assert_eq!(repl.enter("\x1b[200~Y = bZ\nZ = c\x1b[201~"), "Y = bc\nZ = c");
    repl.enter(":clear");
    repl.enter(":undo");
    assert_eq!(repl.enter("solve Lo\t"), "a*");
}

#[test]
fn the_first_state_and_the_first_unknown_stay_first() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    repl.enter("q0 -a-> q1");
    repl.enter("q1 -b-> q0");
    assert_eq!(repl.enter("final q1"), "L(q0) = (ab)*a");
    repl.enter(":clear");
    repl.enter("X = aX + bY");
    repl.enter("Y = b");
    repl.enter("X = aY");
    assert_eq!((repl.enter("solve").as_str(), repl.enter(":show").as_str()), ("ab", "X = aY\nY = b"));
}

#[test]
fn later_lines_never_change_how_an_earlier_one_was_read() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    for entry in ["X = 0 (1)", "Y = 0 (2)", "p -a-> q; final q", "L(p) = a", "X = 1; solve Z & a"] {
        repl.enter(entry);
    }
    assert_eq!(
        (repl.enter("X").as_str(), repl.enter(":show").as_str()),
        ("01", "X = 0·(1)\nY = 0·(2)\np -a-> q; final q")
    );
}

#[test]
fn an_error_keeps_the_definitions_and_undo_takes_back_a_change() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    repl.enter("X = aX + b  # mine");
    assert!(repl.enter("X = aXb + ε").contains("not-linear"));
    repl.press("X = half typed\x03");
    repl.printed();
    repl.enter(":clear");
    repl.enter(":undo");
    assert_eq!(repl.enter(":show"), "X = aX + b  # mine");
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_the_definitions() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    repl.enter("X = aX + b");
    repl.press("minimize (a+b)*a(a+b)^40\r");
    repl.0.exp_string("working").unwrap();
    repl.press("\x03");
    assert!(repl.printed().contains("error[interrupted]"));
    assert_eq!(repl.enter("X"), "a*b");
}

#[test]
fn saving_asks_before_it_overwrites_and_history_outlives_the_process() {
    let folder = Folder::new().with("work.dfa", "precious");
    let mut repl = Repl::start(&folder);
    repl.enter("X = aX + b");
    repl.enter(":save work.dfa");
    assert_eq!((repl.enter("n").as_str(), folder.read("work.dfa").as_str()), ("nothing is written", "precious"));
    repl.enter(":save work.dfa");
    repl.enter("y");
    assert_eq!(folder.read("work.dfa"), "X = aX + b\n");
    assert!(repl.enter(":draw").ends_with("automaton.svg") && folder.read("automaton.svg").contains("<svg"));

    let mut again = Repl::start(&folder);
    assert_eq!(again.enter(&"\x1b[A".repeat(9)), "X = a*b");
}

#[test]
fn an_unwritable_history_is_one_warning() {
    let folder = Folder::new().with(".local", "not a folder").with("Library", "not a folder");
    let mut repl = Repl::start(&folder);
    assert!(repl.enter("a+a").contains("cannot write the history"));
    assert_eq!(repl.enter("b+b"), "b");
}

#[test]
fn a_query_with_no_language_is_about_the_last_one_mentioned() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    repl.enter("p -a-> q; final q");
    assert_eq!(repl.enter("b+bb"), "b+bb");
    assert_eq!(repl.enter("words"), "b, bb  (2 words)");
    assert!(repl.enter("steps by glushkov").contains("b₁+b₂b₃"));
    assert!(repl.enter("run \"b\"").ends_with("accepted"));
    repl.enter("q -c-> r; final r");
    assert_eq!(repl.enter("words"), "a, ac  (2 words)");
    assert_eq!(repl.enter("solve q"), "ε+c");
    assert_eq!(repl.enter("words"), "ε, c  (2 words)");
    repl.enter("X = dY");
    repl.enter("Y = dd");
    assert_eq!(repl.enter("solve"), "ddd");
}

#[test]
fn the_last_language_is_drawn_after_a_removal_too() {
    let folder = Folder::new();
    let mut repl = Repl::start(&folder);
    for entry in ["p -a-> q; final q", "remove q", "z", ":draw last.dot"] {
        repl.enter(entry);
    }
    assert!(folder.read("last.dot").contains("\"z\""), "{}", folder.read("last.dot"));
}
