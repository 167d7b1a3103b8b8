//! The results as one web page, with no script and no outside file: the class's table, then each answer's feedback.

use std::borrow::Cow;

use super::report::{by_submission, feedback, summary, total};
use super::sheet::Sheet;
use super::{Exhibit, Row};
use crate::expr::spelling::visible;

const STYLE: &str = include_str!("page.css");

fn escaped(text: &str) -> String {
    html_escape::encode_text(&visible(text)).into_owned()
}

pub fn write(sheet: &Sheet, rows: &[Row]) -> String {
    let title = match &sheet.folder {
        Some(folder) => folder.file_name().map_or(Cow::from("sheet"), |name| name.to_string_lossy()),
        None => Cow::from(&sheet.questions[0].name),
    };
    let title = format!("Marks for {}", escaped(&title));
    let mut out = format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
<h1>{title}</h1>
<p class="quiet">{}</p>
"#,
        summary(rows)
    );
    out += &table(sheet, rows);
    for (number, own) in by_submission(rows).enumerate() {
        out += &format!("<section id=\"s{number}\">\n<h2>{}</h2>\n", escaped(&own[0].submission));
        for row in own {
            out += &answer(sheet, row, number);
        }
        out += "</section>\n";
    }
    out + "</html>\n"
}

fn table(sheet: &Sheet, rows: &[Row]) -> String {
    let mut out = "<div class=\"wide\"><table>\n<thead><tr><th scope=\"col\">Submission</th>".to_owned();
    for own in &sheet.questions {
        let required = own.question.requirements().iter().map(ToString::to_string);
        let terms: Vec<String> = std::iter::once(format!("of {}", own.question.points())).chain(required).collect();
        out += &format!("<th scope=\"col\">{}<small>{}</small></th>", escaped(&own.name), escaped(&terms.join(", ")));
    }
    let has_total = sheet.questions.len() > 1;
    if has_total {
        let points = total(sheet.questions.iter().map(|own| own.question.points()));
        out += &format!("<th scope=\"col\">Total<small>of {points}</small></th>");
    }
    out += "</tr></thead>\n<tbody>\n";
    for (number, own) in by_submission(rows).enumerate() {
        out += &format!("<tr><th scope=\"row\"><a href=\"#s{number}\">{}</a></th>", escaped(&own[0].submission));
        for Row { question, grade, .. } in own {
            let (mark, score) = (grade.mark.name(), grade.score);
            out += &format!(
                "<td><a href=\"#s{number}q{question}\"><b>{score}</b> <span class=\"mark {mark}\">{mark}</span></a></td>"
            );
        }
        if has_total {
            out += &format!("<td><b>{}</b></td>", total(own.iter().map(|row| row.grade.score)));
        }
        out += "</tr>\n";
    }
    out + "</tbody></table></div>\n"
}

fn answer(sheet: &Sheet, row: &Row, number: usize) -> String {
    let (question, mark) = (&sheet.questions[row.question], row.grade.mark.name());
    let mut out = format!(
        "<article id=\"s{number}q{}\">\n<h3>{} <span class=\"mark {mark}\">{mark}</span> {} of {} <span class=\"quiet\">{}</span></h3>\n",
        row.question,
        escaped(&question.name),
        row.grade.score,
        question.question.points(),
        escaped(row.file.as_deref().unwrap_or("")),
    );
    match &row.exhibit {
        Some(Exhibit::Picture(svg)) => {
            out += &format!("<figure role=\"img\" aria-label=\"The automaton that was read\">{svg}</figure>\n")
        }
        Some(Exhibit::Text(text)) => {
            let lines: Vec<String> = text.trim_end().lines().map(|line| escaped(&line.replace('\t', "    "))).collect();
            out += &format!("<pre>\n{}</pre>\n", lines.join("\n"));
        }
        None => {}
    }
    let items: String = feedback(&row.grade).iter().map(|line| format!("<li>{}</li>\n", with_code(line))).collect();
    if !items.is_empty() {
        out += &format!("<ul>\n{items}</ul>\n");
    }
    out + "</article>\n"
}

/// Escaped, with what stands between backticks set as code.
fn with_code(line: &str) -> String {
    if line.matches('`').count() % 2 == 1 {
        return escaped(line);
    }
    let set = |(position, piece): (usize, &str)| match position % 2 {
        0 => escaped(piece),
        _ => format!("<code>{}</code>", escaped(piece)),
    };
    line.split('`').enumerate().map(set).collect()
}
