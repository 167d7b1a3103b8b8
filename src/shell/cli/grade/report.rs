//! The results as text, CSV, JSON and Gradescope's file.

use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{Row, page};
use crate::expr::spelling::visible;
use crate::shell::render::visible_json;
use crate::{AnswerKind, Grade, Mark, Word};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum ResultFormat {
    /// Each verdict with its feedback
    Text,
    /// A row for each submission and question
    Csv,
    /// A line for each submission and question
    Json,
    /// One student's results.json
    Gradescope,
    /// One page: the class's table, then each drawing with its feedback
    Html,
}

pub fn write(format: ResultFormat, sheet: &Sheet, rows: &[Row]) -> String {
    match format {
        ResultFormat::Text => text(sheet, rows),
        ResultFormat::Csv => csv(sheet, rows),
        ResultFormat::Json => rows.iter().map(|row| visible_json(&fields(sheet, row)) + "\n").collect(),
        ResultFormat::Gradescope => visible_json(&gradescope(sheet, rows)) + "\n",
        ResultFormat::Html => page::write(sheet, rows),
    }
}

/// The sum of numbers with two decimals, free of the errors that adding them up gathers.
pub fn total(scores: impl Iterator<Item = f64>) -> f64 {
    scores.fold(0.0, |sum, score| sum + (score * 100.0).round()) / 100.0
}

/// The rows of each submission. With one question, that is one row.
pub fn by_submission(rows: &[Row]) -> impl Iterator<Item = &[Row]> {
    rows.chunk_by(|row, next| row.submission == next.submission && row.question < next.question)
}

fn listed(words: &[Word]) -> String {
    words.iter().map(Word::clipped).collect::<Vec<_>>().join(", ")
}

/// All that a student is told, a sentence each.
pub fn feedback(grade: &Grade) -> Vec<String> {
    let mut lines = Vec::new();
    if !grade.lacks.is_empty() {
        lines.push(format!("it should accept {}", listed(&grade.lacks)));
    }
    if !grade.extra.is_empty() {
        lines.push(format!("it should reject {}", listed(&grade.extra)));
    }
    lines.extend(grade.notes.iter().cloned());
    lines.iter().map(|line| visible(line)).collect()
}

/// How many rows have each verdict.
pub fn summary(rows: &[Row]) -> String {
    let mut parts = Vec::new();
    for mark in [Mark::Right, Mark::Wrong, Mark::WrongForm, Mark::Unreadable, Mark::Missing] {
        match rows.iter().filter(|row| row.grade.mark == mark).count() {
            0 => {}
            count => parts.push(format!("{count} {}", mark.name())),
        }
    }
    parts.join(", ")
}

fn text(sheet: &Sheet, rows: &[Row]) -> String {
    let mut out = String::new();
    let points = |row: &Row| sheet.questions[row.question].question.points();
    for own in by_submission(rows) {
        let (name, indent) = (visible(&own[0].submission), if sheet.folder.is_some() { "  " } else { "" });
        if sheet.folder.is_some() {
            out += &format!(
                "{name}: {}/{}\n",
                total(own.iter().map(|row| row.grade.score)),
                total(own.iter().map(points))
            );
        }
        for row in own {
            let head = if sheet.folder.is_some() { visible(&sheet.questions[row.question].name) } else { name.clone() };
            out += &format!("{indent}{head}: {}, {}/{}\n", row.grade.mark.name(), row.grade.score, points(row));
            for line in feedback(&row.grade) {
                out += &format!("{indent}  {line}\n");
            }
        }
    }
    if rows.len() > 1 {
        out += &format!("\n{}\n", summary(rows));
    }
    out
}

/// A whole number has no decimal point.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { json!(value as u64) } else { json!(value) }
}

fn fields(sheet: &Sheet, Row { submission, question, file, grade, .. }: &Row) -> Value {
    let texts = |words: &[Word]| words.iter().map(Word::text).collect::<Vec<_>>();
    json!({
        "submission": submission,
        "question": sheet.questions[*question].name,
        "verdict": grade.mark.name(),
        "score": number(grade.score),
        "points": number(sheet.questions[*question].question.points()),
        "kind": grade.kind.map(AnswerKind::name),
        "states": grade.states,
        "lacks": texts(&grade.lacks),
        "extra": texts(&grade.extra),
        "notes": grade.notes,
        "file": file,
    })
}

/// A spreadsheet runs a cell that opens with one of these signs as a formula, unless an apostrophe stands before it.
fn as_text(cell: &str) -> String {
    let cell = visible(cell);
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

fn csv(sheet: &Sheet, rows: &[Row]) -> String {
    // With quotes, a spreadsheet that cuts at semicolons leaves a name whole.
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    // Writing to memory cannot fail.
    _ = writer.write_record("submission question verdict score points kind states lacks extra notes file".split(' '));
    for Row { submission, question, file, grade, .. } in rows {
        let question = &sheet.questions[*question];
        _ = writer.write_record([
            as_text(submission),
            as_text(&question.name),
            grade.mark.name().to_owned(),
            grade.score.to_string(),
            question.question.points().to_string(),
            grade.kind.map_or("", AnswerKind::name).to_owned(),
            grade.states.map_or(String::new(), |states| states.to_string()),
            as_text(&listed(&grade.lacks)),
            as_text(&listed(&grade.extra)),
            as_text(&grade.notes.join("; ")),
            as_text(file.as_deref().unwrap_or("")),
        ]);
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn gradescope(sheet: &Sheet, rows: &[Row]) -> Value {
    let test = |Row { question, grade, .. }: &Row| {
        let question = &sheet.questions[*question];
        let lines: Vec<String> = std::iter::once(grade.mark.name().to_owned()).chain(feedback(grade)).collect();
        json!({
            "name": question.name,
            "score": number(grade.score),
            "max_score": number(question.question.points()),
            "status": if grade.mark == Mark::Right { "passed" } else { "failed" },
            "output": lines.join("\n"),
            "output_format": "text",
        })
    };
    json!({ "score": number(total(rows.iter().map(|row| row.grade.score))), "tests": rows.iter().map(test).collect::<Value>() })
}
