//! `grade`: a sheet of questions, a class of submissions, and a row of results for each pair.

mod class;
mod folder;
mod names;
mod online_text;
mod page;
mod pairing;
mod report;
mod sheet;
pub mod trial;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use report::ResultFormat;

use super::args::Grading;
use super::commands::Commands;
use super::input::Input;
use crate::api::grading::PAST_LIMITS;
use crate::diagnostic::{clip_to, quote};
use crate::shell::progress::Indicator;
use crate::threads::on_all_cores;
use crate::{Grade, Mark, ReadOptions};
use class::{Class, Entry, Grouping};
use folder::Handed;
use sheet::Sheet;

/// The most characters of a submission that the page shows.
const LONGEST_SHOWN: usize = 3000;

/// The result for one submission and one question.
struct Row {
    submission: String,
    /// Its position in the sheet.
    question: usize,
    /// The file that the grade is for.
    file: Option<String>,
    grade: Grade,
    exhibit: Option<Exhibit>,
}

/// What the page shows beside the feedback.
enum Exhibit {
    Picture(String),
    Text(String),
}

pub fn run(commands: &mut Commands, question: &Input, submissions: &[Input], grading: &Grading) -> Option<()> {
    let format = if grading.json { ResultFormat::Json } else { grading.format };
    let sheet = Sheet::read(commands, question, grading)?;
    // Gradescope adds up all the rows for one student.
    let grouping = if format == ResultFormat::Gradescope { Grouping::OneStudent } else { Grouping::Class };
    let console = &mut *commands.results.console;
    let Class { entries, warnings } =
        Class::find(&sheet, submissions, grouping).map_err(|error| console.complain(*error)).ok()?;
    for warning in warnings {
        console.complain(warning);
    }
    let grader = Grader { sheet: &sheet, reading: &commands.reading, has_exhibits: format == ResultFormat::Html };
    let rows = grader.all(&entries, console.indicator());
    console.print(&report::write(format, &sheet, &rows));
    Some(())
}

struct Grader<'a> {
    sheet: &'a Sheet,
    reading: &'a ReadOptions,
    has_exhibits: bool,
}

impl Grader<'_> {
    /// Works on all cores. No row depends on another, so the result is the same on any number.
    fn all(&self, entries: &[Entry], indicator: &Indicator) -> Vec<Row> {
        on_all_cores(entries.len(), |position| {
            indicator.count(position, entries.len());
            self.row(&entries[position])
        })
    }

    /// Of several files, the readable one with the lowest score counts, so that handing in many gains nothing.
    fn row(&self, entry: &Entry) -> Row {
        let graded: Vec<(&Handed, Grade)> =
            entry.files.iter().map(|file| (file, self.grade(entry.question, file))).collect();
        let rank = |grade: &Grade| {
            (grade.mark == Mark::Unreadable, (grade.score * 100.0).round() as u64, grade.mark == Mark::Right)
        };
        let counted = graded.iter().min_by_key(|(_, grade)| rank(grade));
        let mut grade =
            counted.map_or_else(|| Grade::without_answer(Mark::Missing, Vec::new()), |(_, own)| own.clone());
        if let (Some((file, _)), [_, _, ..]) = (counted, &graded[..]) {
            let each = graded.iter().map(|(file, grade)| format!("{} is {}", quote(&file.name), grade.mark.name()));
            let (count, list) = (graded.len(), names::listed(each.collect()));
            grade
                .notes
                .push(format!("there are {count} files for this question: {list}; {} counts", quote(&file.name)));
        }
        grade.notes.extend(entry.notes.iter().cloned());
        let file = counted.map(|&(file, _)| file);
        Row {
            submission: entry.submission.clone(),
            question: entry.question,
            file: file.map(|file| file.name.clone()),
            exhibit: file.filter(|_| self.has_exhibits).and_then(|file| exhibit(file, &grade)),
            grade,
        }
    }

    fn grade(&self, position: usize, file: &Handed) -> Grade {
        let question = &self.sheet.questions[position].question;
        let unreadable = |reason: String| Grade::without_answer(Mark::Unreadable, vec![reason]);
        match file.bytes().map(|bytes| online_text::without_heading(bytes, position, &self.sheet.keys)) {
            Ok(bytes) if !trial::is_affordable(&file.name, &bytes, self.reading) => unreadable(PAST_LIMITS.to_owned()),
            Ok(bytes) => catch_unwind(AssertUnwindSafe(|| question.grade(file.source(bytes), self.reading)))
                .unwrap_or_else(|_| unreadable("it met a bug in Arden: please grade it by hand, and report it".into())),
            Err(reason) => unreadable(reason),
        }
    }
}

fn exhibit(file: &Handed, grade: &Grade) -> Option<Exhibit> {
    if let Ok(Some(picture)) = catch_unwind(AssertUnwindSafe(|| grade.picture())) {
        return Some(Exhibit::Picture(picture));
    }
    let text = crate::read::decode(file.bytes().ok()?)?.text;
    Some(Exhibit::Text(clip_to(&text, LONGEST_SHOWN)))
}
