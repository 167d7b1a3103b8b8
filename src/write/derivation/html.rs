//! A derivation as a fragment of a web page. Its formulas are TeX, in elements of the class `math`, as Pandoc leaves them.

use html_escape::encode_text;

use super::Page;
use super::typeset::{Part, Span, Step, parts};
use crate::write::picture::{Tex, svg};

pub fn render(page: Page) -> String {
    parts(page, Tex::MathJax).iter().map(part).collect()
}

fn part(part: &Part) -> String {
    let each = |tag: &str, items: &[Vec<Span>]| -> String {
        items.iter().map(|item| format!("<{tag}>{}</{tag}>", inline(item))).collect()
    };
    match part {
        Part::Paragraph(spans) => format!("<p>{}</p>\n", inline(spans)),
        Part::List(items) => format!("<ul>{}</ul>\n", each("li", items)),
        Part::Display(steps) => {
            format!("<div class=\"steps\">\n{}</div>\n", steps.iter().map(step).collect::<String>())
        }
        Part::Table(rows) => {
            let row = |(number, cells): (usize, &Vec<_>)| {
                format!("<tr>{}</tr>\n", each(if number == 0 { "th" } else { "td" }, cells))
            };
            format!("<table>\n{}</table>\n", rows.iter().enumerate().map(row).collect::<String>())
        }
        Part::Picture(figure) => format!("<figure>{}</figure>\n", svg(figure)),
    }
}

fn maths(tex: &str) -> String {
    format!("<span class=\"math\">{}</span>", encode_text(tex))
}

fn inline(spans: &[Span]) -> String {
    let span = |span: &Span| match span {
        Span::Text(text) => encode_text(text).into_owned(),
        Span::Maths(tex) => maths(tex),
    };
    spans.iter().map(span).collect()
}

/// The empty group keeps the space before the right side's sign.
fn step(Step { left, right, reason }: &Step) -> String {
    format!(
        "<div>{}{}<span class=\"reason\">{}</span></div>\n",
        maths(left),
        maths(&format!("{{}}{right}")),
        inline(reason)
    )
}
