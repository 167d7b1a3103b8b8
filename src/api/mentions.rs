//! The places where a source names something, and renaming there.

use std::ops::Range;

use super::link::Linked;
use super::{Analysis, Diagnostic, Edit, Error, Loader, Mention, Note, Source, definition};
use crate::diagnostic::{self, Code, Location, quote};
use crate::expr::spelling;
use crate::model::Referent;

/// A place in the source's own text, and what is named there.
#[derive(Clone)]
struct Place {
    location: Location,
    referent: Referent,
}

/// In order, each once.
fn places(linked: &Linked) -> Vec<Place> {
    let own = linked.scope().mentions.iter().filter(|mention| mention.span.file == linked.file);
    let mut places = Vec::new();
    for mention in own {
        let (span, referent) = (mention.span, mention.referent);
        let mut location = linked.sources.locate(span);
        if let Referent::State(state) = referent {
            narrow(&mut location, &linked.scope().machine.states[state as usize].name);
        }
        places.push(Place { location, referent });
    }
    places.sort_by_key(|place| (place.location.bytes.start, place.location.bytes.end));
    places.dedup_by(|place, before| place.location.bytes == before.location.bytes && place.referent == before.referent);
    places
}

/// In a table a state's place is its whole cell, with any mark or any other member of a set.
fn narrow(location: &mut Location, name: &str) {
    let (cell, is_part) = (location.text(), |c: char| c.is_alphanumeric() || "_\"'".contains(c));
    let is_whole =
        |&(at, _): &(usize, &str)| !cell[..at].ends_with(is_part) && !cell[at + name.len()..].starts_with(is_part);
    let found = cell.match_indices(name).find(is_whole).filter(|_| !cell.starts_with('"') && !name.is_empty());
    if let Some(start) = found.map(|(at, _)| location.bytes.start + at) {
        location.bytes = start..start + name.len();
    }
}

/// The position of the narrowest place that covers a byte.
fn covering(places: &[Place], offset: usize) -> Option<usize> {
    let covers = |&at: &usize| places[at].location.range().contains(&offset);
    (0..places.len()).filter(covers).min_by_key(|&at| places[at].location.bytes.len())
}

fn mention(analysis: &Analysis, place: &Place) -> Mention {
    Mention { location: place.location.clone(), meaning: definition::meaning(&analysis.linked, place.referent) }
}

pub fn at(analysis: &Analysis, offset: usize) -> Option<Mention> {
    let places = places(&analysis.linked);
    Some(mention(analysis, &places[covering(&places, offset)?]))
}

pub fn run_at(analysis: &Analysis, offset: usize) -> Vec<Mention> {
    let places = places(&analysis.linked);
    let Some(middle) = covering(&places, offset) else { return Vec::new() };
    let touches_next =
        |at: usize| places.get(at + 1).is_some_and(|next| next.location.bytes.start == places[at].location.bytes.end);
    let (mut first, mut last) = (middle, middle);
    while first > 0 && touches_next(first - 1) {
        first -= 1;
    }
    while touches_next(last) {
        last += 1;
    }
    places[first..=last].iter().map(|place| mention(analysis, place)).collect()
}

pub fn references(linked: &Linked, offset: usize) -> Vec<Location> {
    let places = places(linked);
    let Some(referent) = covering(&places, offset).map(|at| places[at].referent) else { return Vec::new() };
    places.into_iter().filter(|place| place.referent == referent).map(|place| place.location).collect()
}

fn refusal(message: String, location: Option<&Location>) -> Error {
    let mut error =
        Diagnostic::located(diagnostic::Diagnostic::error(Code::CannotRename, message), &Default::default());
    error.notes.extend(location.map(|location| Note { location: location.clone(), message: String::new() }));
    Error { diagnostics: vec![error] }
}

/// What a referent is called, with its kind, which is the same in every reading that gives the text one meaning.
fn identity(linked: &Linked, referent: Referent) -> (&'static str, String) {
    match referent {
        Referent::Unknown(unknown) => ("unknown", linked.program.model.unknown(unknown).name.clone()),
        Referent::State(state) => ("state", linked.scope().machine.states[state as usize].name.to_string()),
        Referent::Atom(atom) => ("symbol", linked.program.model.atoms[atom.index()].text()),
    }
}

/// Makes the edits, reads the result, and gives them only if every name and symbol is still read as it was.
pub fn rename(analysis: &Analysis, offset: usize, name: &str, loader: &dyn Loader) -> Result<Vec<Edit>, Error> {
    let linked = &analysis.linked;
    let before = places(linked);
    let target =
        covering(&before, offset).map(|at| before[at].referent).filter(|own| !matches!(own, Referent::Atom(_)));
    let target =
        target.ok_or_else(|| refusal("only a state, an unknown or an import can be renamed".to_owned(), None))?;
    let (kind, old_name) = identity(linked, target);
    let name = name.trim();
    let new_name =
        crate::syntax::unquote(name).unwrap_or_else(|| spelling::name_key(&crate::syntax::tidied(name)).into_owned());
    if new_name.is_empty() {
        return Err(refusal("a name cannot be empty".to_owned(), None));
    }
    if new_name != old_name && analysis.definition(&new_name).is_some() {
        return Err(refusal(format!("there is a {} already", quote(&new_name)), None));
    }
    refuse_unread(analysis, &before, &old_name)?;

    let renamed = before.iter().filter(|place| place.referent == target);
    let edits: Vec<Edit> =
        renamed.map(|place| Edit { location: place.location.clone(), replacement: name.to_owned() }).collect();
    let changed = reread(linked, &edits, loader);
    let after = places(&changed.linked);
    for position in 0..before.len().max(after.len()) {
        let wanted = before.get(position).map(|place| match place.referent == target {
            true => (kind, new_name.clone()),
            false => identity(linked, place.referent),
        });
        if wanted != after.get(position).map(|place| identity(&changed.linked, place.referent)) {
            let location = &before[position.min(before.len() - 1)].location;
            let (run, line) = (run_around(location), location.start().line);
            let message =
                format!("with the name {}, {} on line {line} would be read differently", quote(name), quote(run));
            return Err(refusal(message, Some(location)));
        }
    }
    let errors = |analysis: &Analysis| analysis.diagnostics().iter().filter(|own| own.is_error()).count();
    if errors(&changed) > errors(analysis) {
        return Err(refusal(format!("the name {} would make an error", quote(name)), None));
    }
    if linked.scope().has_cells && linked.scope().machine.numbers != changed.linked.scope().machine.numbers {
        return Err(refusal(format!("the name {} would change the numbers of the states in cells", quote(name)), None));
    }
    Ok(edits)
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
