//! Whose each file is, and which question it answers. Every file is graded, or is named in a warning.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::folder::{self, Content, Handed, stray};
use super::names;
use super::pairing::{Own, Paired, Stray, pair};
use super::sheet::Sheet;
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::shell::cli::input::Input;

/// What one row of the results is about.
pub struct Entry {
    pub submission: String,
    /// Its position in the sheet.
    pub question: usize,
    pub files: Vec<Handed>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    /// A folder holds the work of many.
    Class,
    OneStudent,
}

#[derive(Default)]
pub struct Class {
    pub entries: Vec<Entry>,
    pub warnings: Vec<Diagnostic>,
}

/// One student's files.
#[derive(Default)]
struct Student {
    name: String,
    files: Vec<Own>,
}

impl Class {
    pub fn find(sheet: &Sheet, submissions: &[Input], grouping: Grouping) -> Result<Class, Box<Diagnostic>> {
        let mut class = Class::default();
        // Files that are named one by one, by the folder that they are in.
        let mut named: Vec<(PathBuf, Handed)> = Vec::new();
        for input in submissions {
            if let Input::File(root) = input
                && root.symlink_metadata().is_ok_and(|own| own.is_dir())
            {
                let students = class.students(sheet, root, grouping, submissions.len() > 1)?;
                for student in students {
                    class.add(sheet, student, grouping);
                }
            } else if let (Input::File(path), Some(_)) = (input, &sheet.folder) {
                named.push((path.clone(), handed(input)?));
            } else if sheet.folder.is_some() {
                let error =
                    Diagnostic::error(Code::Usage, "with a folder of questions, each submission is a file or a folder");
                return Err(error.help("a file's stem says which question it answers").into());
            } else {
                let files = vec![handed(input)?];
                class.entries.push(Entry { submission: input.name(), question: 0, files, notes: Vec::new() });
            }
        }
        for student in owners(named) {
            class.add(sheet, student, grouping);
        }
        if class.entries.is_empty() {
            return Err(Diagnostic::error(Code::Usage, "there is no submission to grade").into());
        }
        Ok(class)
    }

    /// Each subfolder is a student, and so is each name in an export. The other files are one more.
    fn students(
        &mut self,
        sheet: &Sheet,
        root: &Path,
        grouping: Grouping,
        has_rivals: bool,
    ) -> Result<Vec<Student>, Box<Diagnostic>> {
        let is_sheet = |path: &Path| sheet.folder.iter().any(|own| same_file::is_same_file(own, path).unwrap_or(false));
        let (mut students, own_name) = (BTreeMap::<String, Student>::new(), root.display().to_string());
        let named = |part: &str| {
            let name =
                names::exported(part).filter(|own| own.own_name.is_empty()).map_or(part.to_owned(), |own| own.student);
            if has_rivals { root.join(name).display().to_string() } else { name }
        };
        let subfolders = folder::subfolders(root, is_sheet)?;
        match grouping {
            Grouping::Class => students.extend(subfolders.iter().map(|own| (named(own), Student::default()))),
            Grouping::OneStudent => _ = students.insert(own_name.clone(), Student::default()),
        }
        let questions: Vec<PathBuf> =
            sheet.questions.iter().filter_map(|own| own.path.as_ref()?.canonicalize().ok()).collect();
        let real_root = root.canonicalize().map_err(|error| folder::unreadable(root, &error))?;
        for Handed { name, content } in folder::search(root, is_sheet) {
            let path = root.join(&name).display().to_string();
            if questions.contains(&real_root.join(&name)) {
                self.warnings.push(stray(format!("`{path}` is the question, and is not graded")));
                continue;
            }
            let (student, name) = match (name.split_once('/'), names::exported(&name)) {
                _ if grouping == Grouping::OneStudent => (own_name.clone(), name.as_str()),
                (Some((folder, rest)), _) => (named(folder), rest),
                (None, Some(exported)) => (named(&exported.student), exported.own_name),
                (None, None) => (String::new(), name.as_str()),
            };
            let file = Handed { name: name.to_owned(), content };
            students.entry(student).or_default().files.push(Own { path, file });
        }
        if let Some(Student { files, .. }) = students.remove("") {
            self.add_loose(sheet, Student { name: own_name, files }, !students.is_empty());
        }
        Ok(students.into_iter().map(|(name, student)| Student { name, ..student }).collect())
    }

    /// The files that lie right in a folder of submissions, with nothing to say whose they are.
    fn add_loose(&mut self, sheet: &Sheet, loose: Student, has_students: bool) {
        if sheet.folder.is_none() {
            for Own { path, file } in loose.files {
                self.entries.push(Entry { submission: path, question: 0, files: vec![file], notes: Vec::new() });
            }
            return;
        }
        if has_students {
            let Paired { answers, .. } = pair(loose.files.clone(), &sheet.keys);
            let is_graded = answers.iter().any(|own| !own.is_empty());
            let fate = if is_graded { format!("counts for `{}`", loose.name) } else { "is not graded".to_owned() };
            let warn = |own: &Own| stray(format!("`{}` is in no student's folder, and {fate}", own.path));
            self.warnings.extend(loose.files.iter().map(warn));
            if !is_graded {
                return;
            }
        }
        self.add(sheet, loose, Grouping::Class);
    }

    fn add(&mut self, sheet: &Sheet, Student { name: student, files }: Student, grouping: Grouping) {
        let mut paired = pair(files, &sheet.keys);
        if sheet.folder.is_none() && !paired.has_named_file {
            paired.take_any();
        }
        let Paired { answers, mut strays, .. } = paired;
        strays.retain(|stray| !names::is_boilerplate(&stray.own.file.name) || answers.iter().any(Vec::is_empty));
        for Stray { own, reason } in &strays {
            self.warnings.push(stray(format!("`{}` is not graded: {reason}", own.path)));
        }
        let explain = |Stray { own, reason }: &Stray| format!("{} ({reason})", quote(&own.file.name));
        let unmatched = names::listed(strays.iter().map(explain).collect());
        for (question, own) in answers.into_iter().enumerate() {
            let mut notes = Vec::new();
            if own.len() > 1 {
                let (count, name) = (own.len(), quote(&sheet.questions[question].name));
                self.warnings.push(stray(format!("`{student}` has {count} files for the question {name}")));
            } else if own.is_empty() && !strays.is_empty() {
                notes.push(format!("no file answers this question, and these are not graded: {unmatched}"));
            }
            if sheet.folder.is_some() || grouping == Grouping::OneStudent || own.is_empty() {
                let files = own.into_iter().map(|own| own.file).collect();
                self.entries.push(Entry { submission: student.clone(), question, files, notes });
                continue;
            }
            // With one question, a subfolder may as well be a section as a student. So each file has its own row.
            if own.len() > 1 {
                notes.push(format!("this is one of {} files of `{student}`, each of which is graded", own.len()));
            }
            for Own { path, file } in own {
                self.entries.push(Entry { submission: path, question, files: vec![file], notes: notes.clone() });
            }
        }
    }
}

/// A submission that the command line names.
fn handed(input: &Input) -> Result<Handed, Box<Diagnostic>> {
    let content = match input {
        Input::File(path) => {
            Content::of(path, path.symlink_metadata().map_err(|error| folder::unreadable(path, &error))?.file_type())
        }
        _ => match input.source() {
            Ok(source) => Content::Bytes(source.into_bytes()),
            Err(error) => Content::Refused(error.to_string()),
        },
    };
    Ok(Handed { name: input.name(), content })
}

/// The files of one folder are one student's, unless an export's names say whose they are.
fn owners(named: Vec<(PathBuf, Handed)>) -> Vec<Student> {
    let mut students = BTreeMap::<String, Vec<Own>>::new();
    for (path, Handed { name: shown, content }) in named {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let (student, name) = match names::exported(&name) {
            Some(exported) => (exported.student, exported.own_name),
            None => (folder.display().to_string(), &*name),
        };
        students.entry(student).or_default().push(Own { path: shown, file: Handed { name: name.to_owned(), content } });
    }
    students.into_iter().map(|(name, files)| Student { name, files }).collect()
}
