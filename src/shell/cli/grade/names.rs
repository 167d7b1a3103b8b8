//! What a file's name says: whose it is in a course platform's export, and which question it answers.

use std::ffi::OsStr;
use std::ops::Range;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

const BINARY_EXTENSIONS: [&str; 22] = [
    "pdf", "doc", "docx", "odt", "pages", "rtf", "ppt", "pptx", "xls", "xlsx", "png", "jpg", "jpeg", "gif", "heic",
    "webp", "zip", "gz", "tar", "rar", "7z", "jar",
];
const QUESTION_WORDS: &str = "q question p problem ex exercise task aufgabe exercice ejercicio esercizio questão";
/// In a question's name, where it is looked for among other words.
const MOST_WORDS: usize = 6;
const MOST_LISTED: usize = 8;

/// Whether a system or a tool left it, and no person handed it in.
pub fn is_hidden(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    name.starts_with('.') || ["__macosx", "thumbs.db", "desktop.ini"].contains(&name.as_str())
}

pub fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_binary(name: &str) -> bool {
    BINARY_EXTENSIONS.contains(&extension(name).as_str())
}

/// Whether it comes with every repository.
pub fn is_boilerplate(name: &str) -> bool {
    ["readme", "license", "licence"].contains(&key(&stem(name)).as_str())
}

pub fn stem(name: &str) -> String {
    Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The runs of letters and digits, in lower case, with accents composed and no zeros before a number.
fn words(name: &str) -> Vec<String> {
    let plain = name.nfkc().collect::<String>().to_lowercase();
    let mut words = Vec::new();
    for run in plain.split(|c: char| !c.is_alphanumeric()).filter(|run| !run.is_empty()) {
        let (letters, number) = run.split_at(run.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let zeros = (number.len() - number.trim_start_matches('0').len()).min(number.len().saturating_sub(1));
        words.push(format!("{letters}{}", &number[zeros..]));
    }
    words
}

/// The same for `q1`, `Q_1` and `q 01`. Two numbers stay apart, so `q1-1` is not `q11`.
pub fn key(name: &str) -> String {
    let mut key = String::new();
    for word in &words(name) {
        if key.ends_with(|c: char| c.is_ascii_digit()) && word.starts_with(|c: char| c.is_ascii_digit()) {
            key.push('.');
        }
        key += word;
    }
    key
}

pub fn is_backup(name: &str) -> bool {
    name.ends_with('~') || ["bak", "orig", "swp"].contains(&extension(name).as_str())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Without the ` (2)` of a browser's second download, or the `-2` of a second upload to Canvas.
pub fn without_copy_number(stem: &str) -> &str {
    let (opening, rest) = stem.strip_suffix(')').map_or(('-', stem), |rest| ('(', rest));
    rest.rsplit_once(opening).filter(|(_, number)| is_number(number)).map_or(stem, |(name, _)| name)
}

/// The key without a word for "question" before its number.
fn number_in(key: &str) -> Option<&str> {
    let (word, number) = key.split_at(key.find(|c: char| c.is_ascii_digit())?);
    (word.is_empty() || QUESTION_WORDS.split(' ').any(|own| own == word)).then_some(number)
}

/// The [`key`] of each question of a sheet.
pub struct Keys(Vec<String>);

impl Keys {
    pub fn new(keys: Vec<String>) -> Keys {
        Keys(keys)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The question that has this name, or the only one that has its number, as `q2` has that of `Problem 2`.
    pub fn find(&self, name: &str) -> Option<usize> {
        let key = key(name);
        self.0.iter().position(|own| *own == key).or_else(|| {
            let number = number_in(&key)?;
            let mut same = (0..self.0.len()).filter(|&at| number_in(&self.0[at]) == Some(number));
            same.next().filter(|_| same.next().is_none())
        })
    }

    /// The one question that `stem` names among other words, as `hw3_q1` names `q1`. A bare number names none.
    pub fn find_in(&self, stem: &str) -> Option<usize> {
        let words = words(stem);
        let mut found: Vec<(Range<usize>, usize)> = Vec::new();
        for start in (0..words.len()).filter(|&start| words[start].starts_with(char::is_alphabetic)) {
            for end in start + 1..=words.len().min(start + MOST_WORDS) {
                found.extend(self.find(&words[start..end].join(" ")).map(|question| (start..end, question)));
            }
        }
        // `q1_b` holds `q1`, but only as a part of `q1b`.
        let (widest, question) = found.iter().max_by_key(|(stretch, _)| stretch.len())?;
        let is_within = |stretch: &Range<usize>| widest.start <= stretch.start && stretch.end <= widest.end;
        found.iter().all(|(stretch, other)| other == question || is_within(stretch)).then_some(*question)
    }
}

/// A name from an export, taken apart.
pub struct Exported<'a> {
    /// With the platform's number, since two students can share a name.
    pub student: String,
    /// The name that the student gave the file. For a folder it is empty.
    pub own_name: &'a str,
}

/// Moodle writes `Ada Byron_1815_assignsubmission_file_q1.jff`, and Canvas `byronada_LATE_1815_52341_q1.jff`.
pub fn exported(name: &str) -> Option<Exported<'_>> {
    if let Some((student, rest)) = name.split_once("_assignsubmission_") {
        return Some(Exported {
            student: student.to_owned(),
            own_name: rest.split_once('_').map_or("", |(_, own)| own),
        });
    }
    for (end, _) in name.match_indices('_') {
        let Some((id, rest)) = name[end + 1..].split_once('_').filter(|(id, _)| is_number(id)) else { continue };
        let own_name = match rest.split_once('_') {
            Some((file_id, own_name)) if is_number(file_id) => own_name,
            // What was typed into one of Canvas's boxes.
            _ if rest == "text.html" || rest == "link.html" => rest,
            _ => continue,
        };
        let student = name[..end].trim_end_matches("_LATE").trim_end_matches("_late");
        return Some(Exported { student: format!("{student}_{id}"), own_name });
    }
    None
}

/// A list for a sentence, cut short if it is long.
pub fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED).len();
        items.push(format!("and {more} more"));
    }
    items.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stem_names_one_question_or_none() {
        let keys = Keys::new(["q1", "q1b", "2", "q11", "übung3"].map(String::from).to_vec());
        for (stem, question) in [
            ("Q1", Some(0)),
            ("q_01", Some(0)),
            ("hw3-q1 (2)", Some(0)),
            ("q1-1", Some(0)),
            ("q1.dfa", Some(0)),
            ("Q1 b", Some(1)),
            ("q11", Some(3)),
            ("U\u{308}bung 3", Some(4)),
            ("q1 and q2", None),
            ("q12", None),
            ("Problem 2 (1)", Some(2)),
            ("hw 2", None),
            ("q2a", None),
            ("faq1", None),
        ] {
            assert_eq!(keys.find_in(without_copy_number(stem)), question, "{stem}");
        }
    }
}
