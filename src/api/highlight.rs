//! What each stretch of a source was read as, for an editor to colour.

use std::collections::BTreeMap;

use super::link::Linked;
use super::mentions::{Place, places};
use crate::diagnostic::{Location, Range};
use crate::expr::Entry;
use crate::model::Referent;
use crate::syntax::highlight::{HighlightKind, of_tokens};

/// A stretch of one line, and what it was read as.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// In `bX0`, there is one for `b` and one for `X0`.
    pub location: Location,
    /// What it is.
    pub kind: HighlightKind,
}

/// In order, and none overlaps another.
pub fn all(linked: &Linked) -> Vec<Highlight> {
    let file = linked.sources.written(linked.file);
    let text = linked.sources.text(file);
    // By its start, the end and the kind of each.
    let mut found: BTreeMap<u32, (u32, HighlightKind)> = BTreeMap::new();
    let mut add = |at: Range, kind| {
        let overlaps = found.range(..at.end).next_back().is_some_and(|(_, &(end, _))| end > at.start);
        if !overlaps && at.start < at.end {
            found.insert(at.start, (at.end, kind));
        }
    };
    for Place { location, referent } in places(linked) {
        add(Range::new(location.bytes.clone()), kind_of(linked, *referent));
    }
    if linked.scope().is_our_language {
        for (at, kind) in of_tokens(text) {
            add(at, kind);
        }
    }
    let highlight =
        |(start, (end, kind))| Highlight { location: linked.sources.locate(Range { start, end }.of(file)), kind };
    found.into_iter().map(highlight).collect()
}

fn kind_of(linked: &Linked, referent: Referent) -> HighlightKind {
    match referent {
        Referent::Unknown(_) => HighlightKind::Unknown,
        Referent::State(_) => HighlightKind::State,
        Referent::Atom(atom) => match linked.program.model.atoms[atom.index()] {
            Entry::Parameter(_) => HighlightKind::Parameter,
            _ => HighlightKind::Symbol,
        },
    }
}
