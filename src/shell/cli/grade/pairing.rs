//! Which question each of a student's files answers.

use super::folder::{Content, Handed};
use super::names::{self, Keys};
use super::online_text;

/// One of a student's files.
#[derive(Clone)]
pub struct Own {
    /// As it is reached from the command line.
    pub path: String,
    /// Named as the student named it.
    pub file: Handed,
}

pub struct Stray {
    pub own: Own,
    pub reason: String,
}

pub struct Paired {
    /// For each question.
    pub answers: Vec<Vec<Own>>,
    pub strays: Vec<Stray>,
    /// Whether any file is named for a question.
    pub has_named_file: bool,
}

/// How well a file's name fits its question.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Exact,
    /// It holds the question's name among other words, or only its folder has it.
    Loose,
}

fn question_of(name: &str, keys: &Keys) -> Option<(usize, Fit)> {
    let mut parts = name.rsplit('/');
    let stem = names::stem(parts.next()?);
    let mut folders = parts.peekable();
    let exact = |stem: &str| keys.find(stem).or_else(|| keys.find(names::without_copy_number(stem)));
    // `q1/a.txt` answers `q1a`.
    if let Some(question) = exact(&stem).or_else(|| exact(&format!("{} {stem}", folders.peek()?))) {
        return Some((question, Fit::Exact));
    }
    let loose =
        keys.find_in(names::without_copy_number(&stem)).or_else(|| folders.find_map(|folder| keys.find(folder)));
    Some((loose?, Fit::Loose))
}

pub fn pair(files: Vec<Own>, keys: &Keys) -> Paired {
    let mut paired =
        Paired { answers: (0..keys.count()).map(|_| Vec::new()).collect(), strays: Vec::new(), has_named_file: false };
    let mut loose = Vec::new();
    for own in files {
        let (named, is_backup) = (question_of(&own.file.name, keys), names::is_backup(&own.file.name));
        paired.has_named_file |= named.is_some() && !is_backup;
        match named {
            _ if is_backup => paired.add_stray(own, "it is an editor's backup"),
            Some((question, Fit::Exact)) => paired.answers[question].push(own),
            Some((question, Fit::Loose)) => loose.push((question, own)),
            None if own.file.is_web_page() => paired.add_typed(own, keys),
            None => paired.add_stray(own, "it matches no question"),
        }
    }
    let is_open = |own: &Own| !matches!(own.file.content, Content::Refused(_));
    let is_answered: Vec<bool> = paired.answers.iter().map(|exact| exact.iter().any(is_open)).collect();
    for (question, own) in loose {
        if is_answered[question] {
            paired.add_stray(own, "another file has just the question's name");
        } else {
            paired.answers[question].push(own);
        }
    }
    paired
}

impl Paired {
    fn add_stray(&mut self, own: Own, reason: &str) {
        let reason = if let Content::Refused(refusal) = &own.file.content { refusal } else { reason };
        self.strays.push(Stray { reason: reason.to_owned(), own });
    }

    /// Adds what was typed into a platform's box, which may answer several questions.
    fn add_typed(&mut self, own: Own, keys: &Keys) {
        let text = own.file.bytes().ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let Some(parts) = text.and_then(|text| online_text::by_question(&text, keys)) else {
            if keys.count() == 1 {
                return self.answers[0].push(own);
            }
            let reason = "it must open with a heading such as `Question 1:`, and have one for each answer, once";
            return self.add_stray(own, reason);
        };
        for (question, text) in parts {
            let file = Handed { name: own.file.name.clone(), content: Content::Bytes(text.into_bytes()) };
            self.answers[question].push(Own { path: own.path.clone(), file });
        }
    }

    /// Where there is one question and no file is named for it, any file may be the answer.
    pub fn take_any(&mut self) {
        let is_likely = |Stray { own, .. }: &Stray| {
            let name = &own.file.name;
            !matches!(own.file.content, Content::Refused(_)) && !names::is_boilerplate(name) && !names::is_backup(name)
        };
        let has_likely = !self.answers[0].is_empty() || self.strays.iter().any(is_likely);
        let taken = self.strays.extract_if(.., |stray| is_likely(stray) || !has_likely);
        self.answers[0].extend(taken.map(|stray| stray.own));
    }
}
