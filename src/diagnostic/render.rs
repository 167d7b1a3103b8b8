//! A diagnostic as text: rich for people, short for editors, JSON for scripts.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use serde_json::json;

use super::excerpt::Excerpt;
use super::{Diagnostic, FileId, Sources, Span};
use crate::expr::spelling::visible;

/// ariadne indexes every line up to the one it draws, so beyond this line a diagnostic is shown in short form.
const LAST_DRAWN_LINE: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ErrorFormat {
    /// With the source lines drawn
    Rich,
    /// path:line:column: error[code]: message
    Short,
    /// One JSON object a line
    Json,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub format: ErrorFormat,
    pub color: bool,
}

impl Diagnostic {
    /// The text ends with a line break, and holds no control character from the source.
    pub fn render(&self, sources: &Sources, style: Style) -> String {
        match style.format {
            ErrorFormat::Rich => self.rich(sources, style.color),
            ErrorFormat::Short => self.short(sources, style.color),
            ErrorFormat::Json => format!("{}\n", visible_json(&self.json(sources))),
        }
    }

    fn severity_name(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }

    fn rich(&self, sources: &Sources, color: bool) -> String {
        use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};
        let Some(&(main, _)) = self.labels.first() else { return self.short(sources, color) };
        let labels: Vec<_> = self.labels.iter().filter(|label| label.0.file == main.file).collect();
        if labels.iter().any(|label| sources.start_of(label.0).0 > LAST_DRAWN_LINE) {
            return self.short(sources, color);
        }
        let excerpt =
            Excerpt::new(sources, main.file, &labels.iter().map(|label| sources.locate(label.0)).collect::<Vec<_>>());
        let tint = if self.is_error() { Color::Red } else { Color::Yellow };
        let name = visible(sources.name(main.file));
        let heading = format!("{}[{}]", self.severity_name(), self.code.name());
        let mut report = Report::build(ReportKind::Custom(&heading, tint), (&name, excerpt.labels[0].clone()))
            .with_config(Config::default().with_index_type(IndexType::Byte).with_color(color))
            .with_message(visible(&self.message));
        let mut drawn: Vec<_> = labels.iter().zip(&excerpt.labels).enumerate().collect();
        drawn.sort_by_key(|(_, (_, bytes))| bytes.start);
        for (number, ((_, text), bytes)) in drawn {
            let label = Label::new((&name, bytes.clone())).with_color(if number == 0 { tint } else { Color::Blue });
            report.add_label(label.with_message(if text.is_empty() { "here".to_owned() } else { visible(text) }));
        }
        if let Some(help) = &self.help {
            report.set_help(visible(help));
        }
        let line_start = excerpt.text[..excerpt.labels[0].start].rfind('\n').map_or(0, |at| at + 1);
        let drawn_column = excerpt.text[line_start..excerpt.labels[0].start].chars().count() + 1;
        let mut bytes = Vec::new();
        if report.finish().write((&name, Source::from(&excerpt.text)), &mut bytes).is_err() {
            return self.short(sources, color);
        }
        // ariadne counts the column in the excerpt, which may have left out the start of a long line.
        let (line, column) = sources.start_of(main);
        let text = String::from_utf8_lossy(&bytes).replacen(
            &format!("{name}:{line}:{drawn_column}"),
            &format!("{name}:{line}:{column}"),
            1,
        );
        // ariadne colours a custom heading even when told not to.
        let text = if color {
            text
        } else {
            format!("{heading}:{}", text.split_once(':').map_or("", |split| split.1).replacen("\x1b[0m", "", 1))
        };
        text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    fn short(&self, sources: &Sources, color: bool) -> String {
        use codespan_reporting::diagnostic::{self, Label, Severity};
        use codespan_reporting::term::{self, Config, DisplayStyle, termcolor::Buffer};
        let others = self.labels.iter().skip(1).map(|(span, text)| {
            let (line, column) = sources.start_of(*span);
            format!("note: line {line}, column {column}: {text}")
        });
        let notes = others.chain(self.help.iter().map(|help| format!("help: {help}")));
        let diagnostic = diagnostic::Diagnostic::new(if self.is_error() { Severity::Error } else { Severity::Warning })
            .with_code(self.code.name())
            .with_message(visible(&self.message))
            .with_labels_iter(self.labels.first().map(|(span, _)| Label::primary(span.file, sources.locate(*span))))
            .with_notes_iter(notes.map(|note| visible(&note)));
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        let config = Config { display_style: DisplayStyle::Medium, ..Config::default() };
        match term::emit_to_write_style(&mut buffer, &config, sources, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}[{}]: {}\n", self.severity_name(), self.code.name(), visible(&self.message)),
        }
    }

    fn json(&self, sources: &Sources) -> serde_json::Value {
        let label = |(span, text): &(Span, String)| {
            let ((line, column), (end_line, end_column)) =
                (sources.start_of(*span), sources.position(span.file, sources.locate(*span).end));
            json!({ "file": sources.name(span.file), "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": text })
        };
        json!({
            "severity": self.severity_name(),
            "code": self.code.name(),
            "message": self.message,
            "labels": self.labels.iter().map(label).collect::<Vec<_>>(),
            "help": self.help,
        })
    }
}

/// JSON on one line, with the invisible characters that JSON itself leaves raw escaped too.
pub fn visible_json(value: &serde_json::Value) -> String {
    let escape =
        |c: char| if crate::expr::spelling::is_invisible(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    value.to_string().chars().map(escape).collect()
}

impl<'a> Files<'a> for Sources {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<String, Error> {
        Ok(visible(Sources::name(self, file)))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.text(file))
    }

    fn line_index(&'a self, file: FileId, byte: usize) -> Result<usize, Error> {
        Ok(self.line_of(file, byte))
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, line))
    }

    fn column_number(&'a self, file: FileId, _line: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.position(file, byte).1)
    }
}
