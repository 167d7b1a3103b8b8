//! The places where a source names something.

use super::link::Linked;
use super::{Analysis, Mention, definition};
use crate::diagnostic::Location;
use crate::expr::name_key;
use crate::model::Referent;
use crate::syntax;

/// No name's spelling is so many bytes longer than the name.
const LONGEST_DRESSING: usize = 64;

/// A place in the source's own text, and what is named there.
#[derive(Debug)]
pub struct Place {
    pub location: Location,
    pub referent: Referent,
}

pub fn name_of(linked: &Linked, referent: Referent) -> String {
    match referent {
        Referent::Unknown(unknown) => linked.program.model.unknown(unknown).name.clone(),
        Referent::State(state) => linked.scope().machine.states[state as usize].name.to_string(),
        Referent::Atom(atom) => linked.program.model.atoms[atom.index()].text(),
    }
}

/// In order, each once. What a translation only implies has no place: a table's cell stands for its column's symbol too.
pub fn places(linked: &Linked) -> &[Place] {
    linked.places.get_or_init(|| list_places(linked))
}

fn list_places(linked: &Linked) -> Vec<Place> {
    let mut places = Vec::new();
    for mention in linked.scope().mentions.iter().filter(|mention| mention.span.file == linked.file) {
        let location = spelling_within(linked.sources.locate(mention.span), &name_of(linked, mention.referent));
        places.extend(location.map(|location| Place { location, referent: mention.referent }));
    }
    places.sort_by_key(|place| (place.location.bytes.start, place.location.bytes.end));
    places.dedup_by(|place, before| place.location.bytes == before.location.bytes && place.referent == before.referent);
    places
}

/// The part of `location` that spells `name` within one line, if any does.
fn spelling_within(mut location: Location, name: &str) -> Option<Location> {
    let text = location.text();
    if text.contains('\n') || name.is_empty() {
        return None;
    }
    if text == name {
        return Some(location);
    }
    if text.len() > name.len() + LONGEST_DRESSING {
        return None;
    }
    if let Some(quoted) = syntax::unquote(text) {
        return quoted.contains(name).then_some(location);
    }
    // A table's cell also holds marks, or the other members of a set.
    let is_whole = |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(|c: char| c.is_alphanumeric() || "_\\".contains(c))
            && !text[at + name.len()..].starts_with(|c: char| c.is_alphanumeric() || "_'′".contains(c))
    };
    if let Some((at, _)) = text.match_indices(name).find(is_whole) {
        let start = location.bytes.start + at;
        location.bytes = start..start + name.len();
        return Some(location);
    }
    // A variable of BNF has angle brackets, and may have been given a prime.
    let inside = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    if inside.is_some_and(|own| syntax::variable_name(own) == name.trim_end_matches('′')) {
        location.bytes = location.bytes.start + 1..location.bytes.end - 1;
        return Some(location);
    }
    // In `\mathbf{X}_1` the place starts at the X.
    if text.matches('}').count() > text.matches('{').count() {
        let before = location.file.text()[..location.bytes.start].strip_suffix('{')?;
        location.bytes.start = before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).strip_suffix('\\')?.len();
    }
    (name_key(syntax::tidied(location.text()).trim()) == name).then_some(location)
}

/// The position of the narrowest place that covers a byte.
pub fn covering(places: &[Place], offset: usize) -> Option<usize> {
    let covers = |&at: &usize| places[at].location.range().contains(&offset);
    (0..places.len()).filter(covers).min_by_key(|&at| places[at].location.bytes.len())
}

fn mention(analysis: &Analysis, place: &Place) -> Mention {
    Mention { location: place.location.clone(), meaning: definition::meaning(&analysis.linked, place.referent) }
}

pub fn at(analysis: &Analysis, offset: usize) -> Option<Mention> {
    let places = places(&analysis.linked);
    Some(mention(analysis, &places[covering(places, offset)?]))
}

pub fn run_at(analysis: &Analysis, offset: usize) -> Vec<Mention> {
    let places = places(&analysis.linked);
    let Some(middle) = covering(places, offset) else { return Vec::new() };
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
    let Some(referent) = covering(places, offset).map(|at| places[at].referent) else { return Vec::new() };
    places.iter().filter(|place| place.referent == referent).map(|place| place.location.clone()).collect()
}
