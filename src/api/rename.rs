//! Renames a state, an unknown or an import, and reads the result to see that nothing else has changed.

use std::ops::Range;

use super::link::Linked;
use super::mentions::{Place, covering, name_of, places};
use super::{Analysis, Diagnostic, Edit, Error, Loader, Note, Source};
use crate::diagnostic::{self, Code, Location, quote};
use crate::expr::name_key;
use crate::model::Referent;
use crate::syntax::{self, Token};

fn refusal(message: String, location: Option<&Location>) -> Error {
    let mut error =
        Diagnostic::located(diagnostic::Diagnostic::error(Code::CannotRename, message), &Default::default());
    error.notes.extend(location.map(|location| Note { location: location.clone(), message: String::new() }));
    Error { diagnostics: vec![error] }
}

pub fn rename(analysis: &Analysis, offset: usize, name: &str, loader: &dyn Loader) -> Result<Vec<Edit>, Error> {
    let (linked, name) = (&analysis.linked, name.trim());
    let before = places(linked);
    let is_name = |referent: &Referent| !matches!(referent, Referent::Atom(_));
    let Some(target) = covering(before, offset).map(|at| before[at].referent).filter(is_name) else {
        return Err(refusal("only a state, an unknown or an import can be renamed".to_owned(), None));
    };
    let (old_name, new_name) = (name_of(linked, target), read_name(name)?);
    if new_name != old_name && analysis.definition(&new_name).is_some() {
        return Err(refusal(format!("there is a {} already", quote(&new_name)), None));
    }
    refuse_unread(analysis, before, &old_name)?;

    // A state and the unknown of its equation share a name, and must go on doing so.
    let is_renamed = |place: &Place| is_name(&place.referent) && name_of(linked, place.referent) == old_name;
    let edit = |place: &Place| Edit { location: place.location.clone(), replacement: name.to_owned() };
    let edits: Vec<Edit> = before.iter().filter(|place| is_renamed(place)).map(edit).collect();
    let changed = reread(linked, &edits, loader);
    let after = places(&changed.linked);
    for position in 0..before.len().max(after.len()) {
        let is_kept = before.get(position).zip(after.get(position)).is_some_and(|(old, new)| {
            old.referent == new.referent
                && (is_renamed(old) || name_of(linked, old.referent) == name_of(&changed.linked, new.referent))
        });
        if !is_kept {
            if !linked.scope().is_our_language {
                return Err(refusal("not every place of this name can be found in this format".to_owned(), None));
            }
            let location = &before[position.min(before.len() - 1)].location;
            let (run, line) = (quote(run_around(location)), location.start().line);
            let message = format!("with the name {}, {run} on line {line} would be read differently", quote(name));
            return Err(refusal(message, Some(location)));
        }
    }
    match other_change(analysis, &changed) {
        Some(change) => Err(refusal(format!("the name {} would {change}", quote(name)), None)),
        None => Ok(edits),
    }
}

/// What `typed` is known by, if it is one name.
fn read_name(typed: &str) -> Result<String, Error> {
    let tidied = syntax::tidied(typed);
    let tokens: Vec<Token> = syntax::tokens(&tidied).map(|(token, _)| token).collect();
    match (&tokens[..], syntax::unquote(typed)) {
        ([Token::Run], _) => Ok(name_key(tidied.trim()).into_owned()),
        ([Token::Word], Some(name)) if !name.is_empty() => Ok(name),
        _ => {
            let rule = "that is letters and digits, or for a state any text in double quotes";
            Err(refusal(format!("{} is no name: {rule}", quote(typed)), None))
        }
    }
}

/// What else names decide, besides how runs are cut.
fn other_change(old: &Analysis, new: &Analysis) -> Option<&'static str> {
    let errors = |own: &Analysis| own.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()).count();
    let compared = |own: &Analysis| own.check_equations(&own.linked.reading.work).map_or(0, |checks| checks.len());
    let (old_scope, new_scope) = (old.linked.scope(), new.linked.scope());
    if errors(new) > errors(old) {
        Some("make an error")
    } else if new.linked.program.model.size() != old.linked.program.model.size() {
        Some("change how the file is read")
    } else if old_scope.has_cells && old_scope.machine.numbers != new_scope.machine.numbers {
        Some("change the numbers of the states in cells")
    } else if compared(old) != compared(new) {
        Some("change which equations are compared with the automaton")
    } else {
        None
    }
}

/// A statement with an error has no mentions, so the name would be left as it is there.
fn refuse_unread(analysis: &Analysis, places: &[Place], name: &str) -> Result<(), Error> {
    let errors = analysis.diagnostics().iter().filter(|own| own.is_error());
    let own_name = analysis.linked.sources.name(analysis.linked.file);
    for location in errors.filter_map(Diagnostic::location).filter(|own| own.source() == own_name) {
        let line: Range<usize> = location.file.line(location.start().line - 1);
        let is_read = |at: usize| places.iter().any(|place| place.location.bytes.contains(&(line.start + at)));
        if location.file.text()[line.clone()].match_indices(name).any(|(at, _)| !is_read(at)) {
            let message = format!("line {} has an error, and may hold this name: mend it first", location.start().line);
            return Err(refusal(message, Some(location)));
        }
    }
    Ok(())
}

fn reread(linked: &Linked, edits: &[Edit], loader: &dyn Loader) -> Analysis {
    let (text, mut changed, mut done) = (linked.sources.text(linked.file), String::new(), 0);
    for Edit { location, replacement } in edits {
        changed += &text[done..location.bytes.start.max(done)];
        changed += replacement;
        done = location.bytes.end.max(done);
    }
    changed += &text[done..];
    let name = linked.sources.name(linked.file).to_owned();
    Analysis::with_options(
        Source { name, path: linked.path.clone(), bytes: changed.into_bytes() },
        loader,
        &linked.reading,
    )
}

/// The letters and digits around a place.
fn run_around(location: &Location) -> &str {
    let (text, is_part) = (location.file.text(), |c: char| c.is_alphanumeric() || c == '_');
    let start = text[..location.bytes.start].trim_end_matches(is_part).len();
    &text[start..text.len() - text[location.bytes.end..].trim_start_matches(is_part).len()]
}
