//! What a student typed into a course platform's box, which is exported as a web page.

use html5gum::{Token, Tokenizer};

use super::names;

const BLOCKS: &str = "p div li tr table pre blockquote ul ol h1 h2 h3 h4 h5 h6 hr";
const UNSHOWN: [&str; 3] = ["script", "style", "title"];

/// The text that `page` shows, with tables between bars, and indices and powers as in LaTeX.
pub fn shown(page: &str) -> String {
    let mut text = String::new();
    let (mut is_unshown, mut is_verbatim, mut in_row) = (false, false, false);
    for Ok(token) in Tokenizer::new(page) {
        let (name, opens) = match token {
            Token::StartTag(tag) => (String::from_utf8_lossy(&tag.name).into_owned(), true),
            Token::EndTag(tag) => (String::from_utf8_lossy(&tag.name).into_owned(), false),
            Token::String(words) if !is_unshown => {
                let words = String::from_utf8_lossy(&words).replace('\u{a0}', " ");
                text += &if is_verbatim { words } else { words.replace(['\n', '\r'], " ") };
                continue;
            }
            _ => continue,
        };
        match name.as_str() {
            "sub" | "sup" if !opens => text.push('}'),
            "sub" => text += "_{",
            "sup" => text += "^{",
            "td" | "th" if opens => text += " | ",
            "tr" if !opens => text += " |",
            "br" => text.push(if in_row { ' ' } else { '\n' }),
            "pre" => is_verbatim = opens,
            name if UNSHOWN.contains(&name) => is_unshown = opens,
            _ => {}
        }
        if name == "tr" || name == "table" {
            in_row = name == "tr" && opens;
        }
        let is_block = BLOCKS.split(' ').any(|block| block == name) && (!in_row || name == "tr");
        if is_block && !text.trim_end_matches(' ').is_empty() && !text.trim_end_matches(' ').ends_with('\n') {
            text.push('\n');
        }
    }
    text
}

/// The answer under each heading such as `q1:` or `Q2)`, with the position of its question among `keys`. It is `None`
/// unless the text opens with such a heading and repeats none, since states can have these names too.
pub fn by_question(text: &str, keys: &[&str]) -> Option<Vec<(usize, String)>> {
    let mut answers: Vec<(usize, String)> = Vec::new();
    for line in text.lines() {
        let (heading, rest) = line.split_once([':', ')']).unwrap_or((line, ""));
        let key = names::key(heading);
        match keys.iter().position(|own| *own == key).filter(|_| !heading.contains(['(', '|', '*', '+', '='])) {
            Some(question) if answers.iter().any(|(earlier, _)| *earlier == question) => return None,
            Some(question) => answers.push((question, format!("{}\n", rest.trim()))),
            None if answers.is_empty() && line.trim().is_empty() => {}
            None => answers.last_mut()?.1 += &format!("{line}\n"),
        }
    }
    Some(answers)
}
