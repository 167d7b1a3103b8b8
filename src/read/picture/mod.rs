//! What DOT, TikZ and Mermaid share: nodes and arrows, and the conventions by which they are an automaton.

mod caption;
mod expression;
mod machines;
mod markers;
pub mod words;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use caption::{LongLabels, needs_quotes};

use super::drawn::Drawn;
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::syntax::ast::{Document, Marks, Name};
use caption::Caption;
use markers::Roles;

pub const MOST_ARROWS: usize = 10_000_000;
/// One label can serve many arrows, so the size of the input does not bound their total.
const MOST_LABEL_BYTES: usize = 256 << 20;
const MOST_LABEL_ITEMS: usize = 30_000_000;

/// How a node is drawn, as far as that tells a state from the loose end of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outline {
    Drawn,
    /// Invisible, a dot, or bare text.
    None,
    /// No node at all, but a place where a line ends.
    Point,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub id: Rc<str>,
    /// What is written on it, if that is not its id.
    pub text: Option<Rc<str>>,
    pub at: Range,
    pub outline: Outline,
    pub marks: Marks,
    /// What a note or an unusual style suggests. It counts only where nothing is marked, and with a warning.
    pub hints: Marks,
}

impl Node {
    pub fn new(id: &str, outline: Outline, at: Range) -> Node {
        Node { id: id.into(), text: None, at, outline, marks: Marks::default(), hints: Marks::default() }
    }

    fn name(&self) -> &str {
        match self.text.as_deref() {
            Some(text) if !text.is_empty() && !text.contains('\n') => text,
            _ => &self.id,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Trimmed, and with the format's own escapes and markup taken out.
    pub label: Rc<str>,
    pub at: Range,
}

/// A diagnostic that waits until its picture is chosen.
#[derive(Clone, Debug)]
pub struct Remark {
    pub diagnostic: Diagnostic,
    pub at: Range,
}

pub type Fallible<T = ()> = Result<T, Box<Remark>>;

pub fn fail<T>(diagnostic: Diagnostic, at: Range) -> Fallible<T> {
    Err(Box::new(Remark { diagnostic, at }))
}

/// Where the formats differ.
pub struct Conventions {
    pub long_labels: LongLabels,
    /// Whether a node of any shape can be the loose end of the start arrow.
    pub any_shape_starts: bool,
    pub start_help: &'static str,
    pub unlabelled_help: &'static str,
}

#[derive(Default)]
pub struct Picture {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// The first error. What follows one is seldom read as it was meant.
    pub error: Option<Box<Remark>>,
    warnings: Vec<Remark>,
    advice_given: FxHashSet<&'static str>,
}

impl Picture {
    /// Each piece of advice is given once, at the first place that calls for it.
    pub fn warn(&mut self, message: impl Into<String>, help: &'static str, at: Range) {
        if self.advice_given.insert(help) {
            self.warnings.push(Remark { diagnostic: Diagnostic::warning(Code::TwoReadings, message).help(help), at });
        }
    }

    /// Keeps `error`, unless there is an earlier one.
    pub fn refuse(&mut self, error: Diagnostic, at: Range) {
        self.error.get_or_insert(Box::new(Remark { diagnostic: error, at }));
    }

    pub fn add_node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn add_arrow(&mut self, arrow: Arrow) -> Fallible {
        if self.arrows.len() == MOST_ARROWS {
            let message = format!("a picture can have at most {MOST_ARROWS} arrows");
            return fail(Diagnostic::error(Code::TooLarge, message), arrow.at);
        }
        self.arrows.push(arrow);
        Ok(())
    }

    pub fn into_document(mut self, conventions: &Conventions, mut drawn: Drawn) -> Document {
        match self.add_automaton(conventions, &mut drawn) {
            Ok(fallback) => {
                for Remark { diagnostic, at } in self.warnings {
                    drawn.report(diagnostic, at);
                }
                drawn.finish(fallback, conventions.start_help)
            }
            Err(error) => {
                drawn.report(error.diagnostic, error.at);
                drawn.document
            }
        }
    }

    /// Adds the states and transitions, and gives the state to start from if none is marked.
    fn add_automaton(&mut self, conventions: &Conventions, drawn: &mut Drawn) -> Fallible<Option<Name>> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        let mut bytes = 0;
        for arrow in &self.arrows {
            bytes += arrow.label.len();
            if bytes > MOST_LABEL_BYTES {
                return labels_too_large(arrow.at);
            }
        }
        let Roles { is_marker, marks } = markers::roles(self, conventions);
        let mut moves = std::mem::take(&mut self.arrows);
        moves.retain(|arrow| !is_marker[arrow.from] && !is_marker[arrow.to]);
        machines::refuse_others(&moves, self)?;
        markers::doubt_separate_starts(self, &moves, &marks);

        let mut names = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            names.push(if is_marker[index] { None } else { Some(drawn.state(node.name(), node.at, marks[index])) });
        }
        self.add_moves(&moves, &names, conventions, drawn)?;
        Ok(markers::likely_start(&self.nodes, &moves, &is_marker).and_then(|node| names[node]))
    }

    fn add_moves(
        &mut self,
        moves: &[Arrow],
        names: &[Option<Name>],
        conventions: &Conventions,
        drawn: &mut Drawn,
    ) -> Fallible {
        let mut captions: FxHashMap<&str, Caption> = FxHashMap::default();
        let mut letters = FxHashSet::default();
        let mut items = 0;
        for arrow in moves {
            let caption = captions.entry(&arrow.label).or_insert_with(|| {
                let caption = Caption::read(&arrow.label);
                letters.extend(caption.letters());
                caption
            });
            items += caption.size();
            if items > MOST_LABEL_ITEMS {
                return labels_too_large(arrow.at);
            }
        }
        for caption in captions.values_mut() {
            caption.settle_words(&letters, conventions.long_labels);
        }
        for arrow in moves {
            let (Some(from), Some(to)) = (names[arrow.from], names[arrow.to]) else { continue };
            let caption = &captions[&*arrow.label];
            if arrow.label.is_empty() {
                self.warn("an edge with no label is read as an ε move", conventions.unlabelled_help, arrow.at);
            }
            for doubt in &caption.doubts {
                self.warn(&doubt.message, doubt.help, arrow.at);
            }
            if [arrow.from, arrow.to].iter().any(|&end| self.nodes[end].outline == Outline::Point) {
                let message = format!("the arrow {} has an end that is at no state", quote(&arrow.label));
                self.warn(message, "draw it from one named node to another", arrow.at);
            }
            drawn.note_doubtful(&arrow.label, arrow.at);
            let label = caption.exprs(drawn);
            drawn.transition(from, label, to, arrow.at);
        }
        Ok(())
    }
}

fn labels_too_large<T>(at: Range) -> Fallible<T> {
    let message = format!("the labels of a picture can hold at most {MOST_LABEL_ITEMS} symbols, in 256 MiB");
    fail(Diagnostic::error(Code::TooLarge, message), at)
}
