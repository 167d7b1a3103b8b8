//! Anchors and word boundaries, each defined by look-arounds, and what a whole match or a search makes of them.

use super::tree::{Edge, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::expr::CharSet;
use crate::syntax::ast::Look;

pub fn before(set: &CharSet) -> Tree {
    Tree::Chars(set.clone()).looked_for(Look::Ahead)
}

pub fn not_before(set: &CharSet) -> Tree {
    Tree::Chars(set.clone()).looked_for(Look::NotAhead)
}

pub fn after(set: &CharSet) -> Tree {
    Tree::Chars(set.clone()).looked_for(Look::Behind)
}

pub fn not_after(set: &CharSet) -> Tree {
    Tree::Chars(set.clone()).looked_for(Look::NotBehind)
}

pub fn start_of_text() -> Tree {
    start_of_line(&CharSet::default())
}

pub fn end_of_text() -> Tree {
    end_of_line(&CharSet::default())
}

pub fn start_of_line(breaks: &CharSet) -> Tree {
    Tree::Anchor(Edge::Start, Box::new(not_after(&breaks.complement())))
}

pub fn end_of_line(breaks: &CharSet) -> Tree {
    Tree::Anchor(Edge::End, Box::new(not_before(&breaks.complement())))
}

/// The end of the text, or before a `line_break` that ends it.
pub fn end_of_last_line(line_break: Tree) -> Tree {
    let rest = Tree::Row(vec![line_break.repeated(0, Some(1)), not_before(&CharSet::all())]);
    Tree::Anchor(Edge::End, Box::new(rest.looked_for(Look::Ahead)))
}

/// Perl's `^` under `m`, which does not match after a last line break.
pub fn start_of_filled_line(breaks: &CharSet) -> Tree {
    let inner = Tree::Row(vec![after(breaks), before(&CharSet::all())]);
    Tree::Anchor(Edge::Start, Box::new(Tree::Choice(vec![not_after(&CharSet::all()), inner])))
}

/// `anchor`, except between a carriage return and its line feed.
pub fn outside_crlf(anchor: Tree) -> Tree {
    let outside = Tree::Choice(vec![not_after(&CharSet::single('\r')), not_before(&CharSet::single('\n'))]);
    match anchor {
        Tree::Anchor(edge, meaning) => Tree::Anchor(edge, Box::new(Tree::Row(vec![*meaning, outside]))),
        other => Tree::Row(vec![other, outside]),
    }
}

pub fn start_of_word(word: &CharSet) -> Tree {
    Tree::Row(vec![not_after(word), before(word)])
}

pub fn end_of_word(word: &CharSet) -> Tree {
    Tree::Row(vec![after(word), not_before(word)])
}

pub fn boundary(word: &CharSet) -> Tree {
    Tree::Choice(vec![start_of_word(word), end_of_word(word)])
}

pub fn no_boundary(word: &CharSet) -> Tree {
    let inside = Tree::Row(vec![after(word), before(word)]);
    Tree::Choice(vec![inside, Tree::Row(vec![not_after(word), not_before(word)])])
}

/// The texts in which `tree` matches somewhere, or with `is_sticky`, at the start.
pub fn anywhere(tree: Tree, is_sticky: bool) -> Tree {
    let anything = Tree::Chars(CharSet::all()).repeated(0, None);
    Tree::Row(vec![if is_sticky { Tree::default() } else { anything.clone() }, tree, anything])
}

/// The positions of the parts of a row that stand at `edge`, with nothing read between.
fn outer(parts: &[Tree], edge: Edge) -> std::ops::Range<usize> {
    let reads = |part: &Tree| !part.reads_nothing();
    match edge {
        Edge::Start => 0..parts.iter().position(reads).map_or(parts.len(), |first| first + 1),
        Edge::End => parts.iter().rposition(reads).unwrap_or(0)..parts.len(),
    }
}

/// Takes out the anchors that say nothing in a whole match, so that most patterns need no automaton to be read.
pub fn drop_outer(tree: &mut Tree) {
    drop_at(tree, Edge::Start);
    drop_at(tree, Edge::End);
}

fn drop_at(tree: &mut Tree, edge: Edge) {
    match tree {
        Tree::Anchor(own, _) if *own == edge => *tree = Tree::default(),
        Tree::Choice(parts) => parts.iter_mut().for_each(|part| drop_at(part, edge)),
        Tree::Row(parts) => {
            let at_edge = outer(parts, edge);
            parts[at_edge].iter_mut().for_each(|part| drop_at(part, edge));
        }
        _ => {}
    }
}

/// How many of the ways through a pattern have an anchor at one edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchored {
    Never,
    Sometimes,
    Always,
}

fn anchored(tree: &Tree, edge: Edge) -> Anchored {
    match tree {
        Tree::Anchor(own, _) if *own == edge => Anchored::Always,
        Tree::Row(parts) => {
            parts[outer(parts, edge)].iter().map(|part| anchored(part, edge)).max().unwrap_or(Anchored::Never)
        }
        Tree::Choice(parts) => {
            let each = parts.iter().map(|part| anchored(part, edge));
            each.reduce(|all, own| if all == own { all } else { Anchored::Sometimes }).unwrap_or(Anchored::Never)
        }
        _ => Anchored::Never,
    }
}

/// A pattern with only some of its anchors was written for a search, and means something else as a whole match.
pub fn doubt(tree: &Tree) -> Option<Diagnostic> {
    let (start, end) = (anchored(tree, Edge::Start), anchored(tree, Edge::End));
    if start == end && start != Anchored::Sometimes {
        return None;
    }
    let message = "this pattern is anchored only in part, but is read as matching the whole word";
    let help = "add `--search` to let it match anywhere, as `grep` does; or anchor all of it, as in `^(a|b)$`";
    Some(Diagnostic::warning(Code::TwoReadings, message).flag_help("--search", help))
}
