//! What a student typed into a course platform's box, which is exported as a web page.

use html5gum::{Token, Tokenizer};

use super::names::Keys;

const BLOCKS: &str = "p div li tr table pre blockquote ul ol h1 h2 h3 h4 h5 h6 hr";
/// What is struck out counts as unshown.
const UNSHOWN: [&str; 6] = ["script", "style", "title", "s", "del", "strike"];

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

/// A line that opens with a question's name, as in `q1:`, `Q2)` or `Question 3.`.
struct Headed<'a> {
    question: usize,
    name: &'a str,
    rest: &'a str,
}

fn headed<'a>(line: &'a str, keys: &Keys) -> Option<Headed<'a>> {
    let line = line.trim();
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_alphanumeric() && !" _".contains(c)).unwrap_or(line.len()));
    let rest = match rest.strip_prefix([':', ')']).or_else(|| rest.strip_prefix(". ")) {
        Some(rest) => rest,
        // Alone on a line, `1` is a word.
        None if (rest.is_empty() || rest == ".") && name.starts_with(char::is_alphabetic) => "",
        None => return None,
    };
    Some(Headed { question: keys.find(name).filter(|_| !name.ends_with(' '))?, name, rest: rest.trim() })
}

/// The answer under each heading, with the position of its question. It is `None` unless the text opens with a heading
/// and repeats none. States and equations can have such labels too, so only headings like the first one count.
pub fn by_question(text: &str, keys: &Keys) -> Option<Vec<(usize, String)>> {
    let mut answers: Vec<(usize, String)> = Vec::new();
    let mut first_style = None;
    for line in text.lines().skip_while(|line| line.trim().is_empty()) {
        let is_like_first = |own: &Headed| {
            let Some((word, _)) = own.name.split_once(|c: char| c.is_ascii_digit()) else { return true };
            let style = word.trim().to_lowercase();
            *first_style.get_or_insert_with(|| style.clone()) == style
        };
        match headed(line, keys).filter(is_like_first) {
            Some(own) if answers.iter().any(|(earlier, _)| *earlier == own.question) => return None,
            Some(own) => answers.push((own.question, format!("{}\n", own.rest))),
            None => answers.last_mut()?.1 += &format!("{line}\n"),
        }
    }
    Some(answers)
}

/// A file without the heading of its own question that it opens with, unless that could be a state.
pub fn without_heading(bytes: Vec<u8>, question: usize, keys: &Keys) -> Vec<u8> {
    let Ok(text) = str::from_utf8(&bytes) else { return bytes };
    let (first, others) = text.split_at(text.find('\n').unwrap_or(text.len()));
    let Some(Headed { name, rest, .. }) = headed(first, keys).filter(|own| own.question == question) else {
        return bytes;
    };
    let is_named_again = name.starts_with(char::is_alphabetic) && (rest.contains(name) || others.contains(name));
    let has_moves = rest.contains(['>', '→']) && !rest.starts_with(char::is_uppercase);
    let is_all = rest.is_empty() && others.trim().is_empty();
    if is_named_again || has_moves || is_all { bytes } else { format!("{rest}{others}").into_bytes() }
}
