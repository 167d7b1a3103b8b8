//! `arden grade` on folders as course platforms export them, and its results in each format.

use serde_json::Value;

use crate::manual::with_examples;
use crate::program::{ARDEN, Folder};

fn with_sheet() -> Folder {
    Folder::new().with("sheet/q1.dfa", "a*b").with("sheet/q2.dfa", "(ab)*\npoints 2")
}

/// Each row as `submission question verdict`, the notes of all, and the warnings.
fn rows(folder: &Folder, arguments: &[&str]) -> (Vec<String>, String, String) {
    let outcome = folder.run(&[&["grade", "--format", "json", "--error-format", "short"], arguments].concat());
    assert_eq!(outcome.status, 0, "{outcome:?}");
    let lines: Vec<Value> = outcome.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let brief = |line: &Value| ["submission", "question", "verdict"].map(|key| line[key].as_str().unwrap()).join(" ");
    (lines.iter().map(brief).collect(), lines.iter().map(|line| line["notes"].to_string()).collect(), outcome.err)
}

#[test]
fn a_moodle_export_has_a_row_for_each_student_and_question() {
    let typed = "<!DOCTYPE html><html><head><title>x</title></head><body><p>Q2:</p>\
                 <p>X<sub>0</sub>&nbsp;= abX<sub>0</sub> + &epsilon;<br></p></body></html>";
    let table = "<p>q1)</p><table><tr><th></th><th>a</th><th>b</th></tr><tr><td><p>&rarr;p</p></td><td>p</td><td>r</td></tr>\
                 <tr><td>*r</td><td></td><td></td></tr></table><p>q2: (ab)<sup>*</sup></p>";
    let folder = with_sheet()
        .with("class/Zoë Ñ_7_assignsubmission_file_/hw 3/Q1 (1).txt", "a*b")
        .with("class/Zoë Ñ_7_assignsubmission_file_/scan.pdf", "%PDF")
        .with("class/Zoë Ñ_7_assignsubmission_file_/__MACOSX/._q1.txt", "x")
        .with("class/Zoë Ñ_7_assignsubmission_onlinetext_/onlinetext.html", typed)
        .with("class/Two_8_assignsubmission_file_q1.pdf", "%PDF")
        .with("class/Two_8_assignsubmission_file_answer.txt", "(ab)*")
        .with("class/Web_9_assignsubmission_onlinetext/onlinetext.html", table);
    let (rows, notes, warnings) = rows(&folder, &["sheet", "class"]);
    let wanted = [
        "Two_8 q1 unreadable",
        "Two_8 q2 missing",
        "Web_9 q1 right",
        "Web_9 q2 right",
        "Zoë Ñ_7 q1 right",
        "Zoë Ñ_7 q2 right",
    ];
    assert_eq!(rows, wanted, "{notes}");
    assert!(notes.contains("answer.txt") && warnings.contains("scan.pdf") && !warnings.contains("MACOSX"));
}

#[test]
fn of_two_files_the_lower_counts_and_both_are_named() {
    let folder = with_sheet()
        .with("class/one_11_501_q1.dfa", "a*b")
        .with("class/one_LATE_11_502_q1-1.dfa", "ab*")
        .with("class/one_11_503_q2.dfa", "(ab)*")
        .with("class/one_11_504_q2.pdf", "%PDF");
    let (rows, notes, warnings) = rows(&folder, &["sheet", "class"]);
    assert_eq!(rows, ["one_11 q1 wrong", "one_11 q2 right"]);
    assert!(
        notes.contains("`q1.dfa` is right, `q1-1.dfa` is wrong; `q1-1.dfa` counts") && warnings.contains("2 files")
    );
}

#[test]
fn names_and_headings_are_taken_as_students_write_them() {
    let typed = "<h3>Question 1</h3><p>q0: a -&gt; q0, b -&gt; q1</p><p>q1: a -&gt; q2</p><p>start q0; final q1</p>\
                 <p>Question 2. <s>ba</s> (ab)*</p>";
    let folder = with_sheet()
        .with("class/van_der_berg_19_910_Problem 1.txt", "Q1: a*b")
        .with("class/van_der_berg_19_911_2.txt", "2. (ab)*")
        .with("class/repo/q1.txt", "a*b")
        .with("class/repo/q1.txt~", "a")
        .with("class/repo/tests/q1_tests.txt", "b\nab")
        .with("class/repo/q2/answer.txt", "(ab)*")
        .with("class/web_20_text.html", typed);
    let (rows, notes, warnings) = rows(&folder, &["sheet", "class"]);
    assert!(rows.len() == 6 && rows.iter().all(|row| row.ends_with("right")), "{rows:?} {notes}");
    assert!(rows[2].starts_with("van_der_berg_19 ") && warnings.contains("q1.txt~") && warnings.contains("q1_tests"));
}

#[test]
fn one_question_takes_each_file_of_a_folder() {
    let folder = Folder::new()
        .with("q1.dfa", "a*b")
        .with("loose.txt", "ab")
        .with("repo-1/q1.dfa", "a*b")
        .with("repo-1/q2.dfa", "b")
        .with("repo-1/.git/q1", "b")
        .with("repo-2/README.md", "Homework")
        .with("repo-2/mine.txt", "a*b")
        .with("repo-3/photo.jpg", "x");
    std::fs::create_dir(folder.path().join("repo-4")).unwrap();
    let (rows, _, warnings) = rows(&folder, &["q1.dfa", "."]);
    let wanted = [
        "./loose.txt q1 wrong",
        "./repo-1/q1.dfa q1 right",
        "./repo-2/mine.txt q1 right",
        "./repo-3/photo.jpg q1 unreadable",
        "repo-4 q1 missing",
    ];
    assert_eq!(rows, wanted);
    assert!(warnings.contains("`./q1.dfa` is the question") && warnings.contains("q2.dfa"));
}

#[test]
fn a_remark_in_the_box_does_not_hide_the_attached_answer() {
    let folder = Folder::new()
        .with("q.dfa", "a*b")
        .with("class/A_1_assignsubmission_onlinetext_/onlinetext.html", "<p>Please see the file.</p>")
        .with("class/A_1_assignsubmission_file_/mine.txt", "a*b");
    let (rows, notes, _) = rows(&folder, &["q.dfa", "class"]);
    assert!(rows.len() == 2 && rows[1].ends_with("mine.txt q right") && notes.contains("one of 2 files"), "{rows:?}");
}

#[test]
#[cfg(unix)]
fn no_link_is_followed_and_no_pipe_is_opened() {
    let folder = with_sheet().with("class/one/notes", "").with("class/two/big/q2.txt", "a".repeat(2 << 20));
    let made = folder.shell(
        "ln -s ../../sheet/q1.dfa class/one/q1.dfa && mkfifo class/one/q2.dfa && ln -s ../../sheet class/two/work",
    );
    assert_eq!(made.status, 0);
    assert_eq!(
        rows(&folder, &["sheet", "class"]).0,
        ["one q1 unreadable", "one q2 unreadable", "two q1 missing", "two q2 unreadable"]
    );
    assert_eq!(rows(&folder, &["sheet/q1.dfa", "class/one/q1.dfa"]).0, ["class/one/q1.dfa q1 unreadable"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_submission_that_explodes_as_it_is_read_harms_no_other() {
    let ranges: String = (0..4000).map(|low| format!("{{{low}..{}}}", "8".repeat(199))).collect();
    let folder =
        with_sheet().with("class/one/q1.txt", ranges).with("class/one/q2.txt", "# padding\n".repeat(200) + "(ab)*");
    let outcome = folder.shell("ulimit -d 2000000; arden grade sheet class");
    assert!(outcome.out.contains("q1: unreadable") && outcome.out.contains("q2: right"), "{outcome:?}");
}

#[test]
fn flags_prevail_for_one_question_and_fill_in_for_a_sheet() {
    let folder = with_sheet().with("class/one/q1.txt", "a*b").with("class/one/q2.txt", "(ab)*");
    assert!(folder.run(&["grade", "sheet", "class", "--points", "5"]).out.starts_with("one: 7/7"));
    assert!(folder.run(&["grade", "sheet/q2.dfa", "class", "--points", "5"]).out.contains("right, 5/5"));
    assert_eq!(folder.run(&["grade", "sheet", "class", "--require", "dfa", "--require", "grammar"]).status, 2);
    assert_eq!(folder.run(&["grade", "sheet", "nowhere"]).status, 2);
    assert_eq!(folder.with("sheet/q3.dfa", "(a").run(&["grade", "sheet", "class"]).out, "");
}

#[test]
#[cfg(target_os = "linux")]
fn marks_depend_on_neither_the_order_nor_the_cores() {
    let mut random = fastrand::Rng::with_seed(5);
    let (mut folder, mut names) = (Folder::new().with("q.dfa", "Σ*ab"), Vec::new());
    for number in 0..80 {
        let letters = if number % 9 == 0 { &['a', 'b', 'c'][..] } else { &['a', 'b'] };
        names.push(format!("s{number}.dfa"));
        folder =
            folder.with(&names[number], crate::naive::Automaton::random(4, letters, &mut random).text() + "start q0");
    }
    let marks = |prefix: &str, names: &[String]| {
        let out = folder.shell(&format!("{prefix} arden grade q.dfa {} --partial --format json", names.join(" "))).out;
        out.lines().map(str::to_owned).collect::<Vec<_>>()
    };
    let mut first = marks("", &names);
    assert_eq!((first.len(), &first), (80, &marks("taskset -c 0", &names)));
    random.shuffle(&mut names);
    let mut shuffled = marks("", &names);
    first.sort();
    shuffled.sort();
    assert_eq!(first, shuffled);
}

#[test]
#[cfg(unix)]
fn names_stay_text() {
    let folder = with_sheet()
        .with("class/@x;=1<img src=x>/q1.txt", "start \"<b>\"; \"<b>\" -'<i>'-> q")
        .with("class/-2/q2.txt", "</pre><u>");
    let csv = folder.run(&["grade", "sheet", "class", "--format", "csv"]).out;
    assert!(csv.contains("\n\"'@x;=1<img src=x>\",") && csv.contains("\n\"'-2\","), "{csv}");
    let page = folder.run(&["grade", "sheet", "class", "--format", "html"]).out;
    assert!(
        page.contains("<svg")
            && page.contains("&lt;img")
            && !["<img", "<i>", "<u>"].iter().any(|tag| page.contains(tag))
    );
}

#[test]
#[cfg(unix)]
fn the_autograder_runs_in_a_mock_of_gradescope() {
    let folder = with_examples();
    let outcome = folder.shell(&format!(
        "set -e; mkdir -p mock/source mock/results; cp -r examples/grading/autograder/* examples/grading/sheet mock/source
         ln -s '{ARDEN}' mock/source/arden; cp -r examples/grading/class/student-b mock/submission
         echo 'b*(ab*ab*)*' > mock/submission/homework/Q2.txt
         export AUTOGRADER=\"$PWD/mock\"; bash mock/source/setup.sh; bash mock/source/run_autograder"
    ));
    assert_eq!(outcome.status, 0, "{outcome:?}");
    let results: Value = serde_json::from_str(&folder.read("mock/results/results.json")).unwrap();
    assert_eq!((&results["score"], &results["tests"][1]["status"]), (&6.into(), &"passed".into()));
    assert!(results["tests"][0]["output"].as_str().unwrap().contains("two moves on `0`"));
    assert_eq!(
        folder.with("mock/source/sheet/q3.dfa", "(").shell("AUTOGRADER=$PWD/mock bash mock/source/setup.sh").status,
        1
    );
}
