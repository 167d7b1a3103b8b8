//! Reads JFLAP's automata, expressions and regular grammars: `.jff` files of versions 4 to 7.1, and JFLAP 8's `.jflap`.
//!
//! States are known by id: names may repeat or be missing.

mod expression;
mod grammar;
mod label;

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Input;
use super::drawn::Drawn;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Range, quote};
use crate::syntax::ast::{Document, Expr, Marks, Name, Query, StatementKind};
use expression::Reading;

/// The XML parser recurses, so deeper files are refused before it sees them.
const DEEPEST: usize = 200;

struct Reader<'a> {
    drawn: Drawn<'a>,
    literal_labels: bool,
    /// Whether the one warning about labels has been given.
    warned: bool,
    first_state: Option<Name>,
}

pub fn is_xml(text: &str) -> bool {
    // A Markdown page can open with a comment too.
    let opens = |opening: &str| text.trim_start().starts_with(opening);
    opens("<?xml") || opens("<structure") || ((opens("<!--") || opens("<!DOCTYPE")) && text.contains("<structure"))
}

pub fn read(Input { text, file, literal_labels, .. }: Input, diagnostics: &mut Diagnostics) -> Document {
    let mut reader = Reader { drawn: Drawn::new(file, diagnostics), literal_labels, warned: false, first_state: None };
    // The parser allows nothing before the declaration, but a pasted file often has a blank line there.
    let is_indented = text.starts_with(char::is_whitespace) && text.trim_start().starts_with("<?xml");
    let padded = text.find("?>").filter(|_| is_indented).map(|end| " ".repeat(end + 2) + &text[end + 2..]);
    match (too_deep(text), padded.as_deref().unwrap_or(text)) {
        (Some(at), _) => reader.drawn.report(
            Diagnostic::error(Code::TooLarge, format!("XML can nest at most {DEEPEST} deep")),
            Range::new(at..at + 1),
        ),
        (None, xml) => match roxmltree::Document::parse(xml) {
            Ok(tree) => reader.structure(tree.root_element()),
            Err(error) => reader.malformed(xml, &error),
        },
    }
    reader.drawn.finish(reader.first_state, "in JFLAP, right-click a state and choose Initial")
}

/// The offset of the first tag that lies deeper than [`DEEPEST`].
fn too_deep(text: &str) -> Option<usize> {
    const WITHOUT_TAGS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let (mut depth, mut done) = (0usize, 0);
    while let Some(distance) = text[done..].find('<') {
        let (at, rest) = (done + distance, &text[done + distance..]);
        if let Some((open, close)) = WITHOUT_TAGS.iter().find(|(open, _)| rest.starts_with(open)) {
            done = at + open.len() + rest[open.len()..].find(close)?;
            continue;
        }
        let tag = &rest[..tag_end(rest)?];
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            return Some(at);
        }
        done = at + tag.len();
    }
    None
}

/// The first `>` that is in no attribute's value.
fn tag_end(tag: &str) -> Option<usize> {
    let mut quote = None;
    for (at, byte) in tag.bytes().enumerate() {
        match (byte, quote) {
            (b'>', None) => return Some(at),
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    None
}

fn place(node: Node) -> Range {
    let Range { start, end } = Range::new(node.range());
    let opening = node.first_element_child().map_or(end, |_| start + 1 + node.tag_name().name().len() as u32);
    Range { start, end: opening }
}

fn child<'a, 'x>(node: Node<'a, 'x>, tag: &str) -> Option<Node<'a, 'x>> {
    node.children().find(|child| child.has_tag_name(tag))
}

fn child_text<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    child(node, tag).map(|child| child.text().unwrap_or(""))
}

/// JFLAP 8 nests `<structure type="…">` for everything.
fn section<'a, 'x>(node: Node<'a, 'x>, kind: &str) -> Option<Node<'a, 'x>> {
    node.descendants().find(|inner| inner.attribute("type") == Some(kind))
}

/// A state's id, which is an attribute, a child, or in an old transition the element's own text.
fn id<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("id").or_else(|| child_text(node, "id")).or_else(|| node.text()).unwrap_or("").trim()
}

impl Reader<'_> {
    fn bad(&mut self, node: Node, message: impl Into<String>) {
        self.drawn.report(
            Diagnostic::error(Code::BadFile, message).help("open the file in JFLAP, mend it, and save it again"),
            place(node),
        );
    }

    fn malformed(&mut self, text: &str, error: &roxmltree::Error) {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        let cut_short = matches!(error, UnexpectedEndOfStream | UnclosedRootNode);
        let line: usize = text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let column = text[line..].char_indices().nth(error.pos().col as usize - 1).filter(|_| !cut_short);
        let at = column.map_or(text.trim_end().len(), |(at, _)| line + at);
        let message = if cut_short {
            "this XML file is cut short".to_owned()
        } else {
            format!("this is not well-formed XML: {error}")
        };
        self.drawn
            .report(Diagnostic::error(Code::BadFile, message).help("save it from JFLAP again"), Range::new(at..at));
    }

    fn structure(&mut self, root: Node) {
        let frames = ["editor_panel", "transition_graph"];
        let newer = || {
            root.descendants().find_map(|node| {
                Some((
                    node,
                    node.attribute("type").filter(|kind| node.has_tag_name("structure") && !frames.contains(kind))?,
                ))
            })
        };
        let older = child(root, "type").map(|node| (node, node.text().unwrap_or("").trim()));
        match older.or_else(newer) {
            Some((_, "fa")) => self.automaton(child(root, "automaton").unwrap_or(root)),
            Some((node, "fsa")) => self.automaton(node),
            Some((_, "re" | "regex")) => self.expression(root),
            Some((_, "grammar")) => self.grammar(root),
            Some((node, kind)) => {
                let error = Diagnostic::error(
                    Code::NotFinite,
                    format!("this JFLAP file is of type {}, which is not a finite automaton", quote(kind)),
                );
                self.drawn.report(
                    error.help("only finite automata, regular expressions and regular grammars can be read"),
                    place(node),
                );
            }
            None => self.drawn.report(
                Diagnostic::error(Code::BadFile, "this XML file is not one of JFLAP's: it names no `type`"),
                place(root),
            ),
        }
    }

    fn automaton(&mut self, root: Node) {
        let listed = |kind| {
            section(root, kind)
                .iter()
                .flat_map(Node::children)
                .filter(Node::is_element)
                .map(id)
                .collect::<FxHashSet<&str>>()
        };
        let (starts, finals) = (listed("start_state"), listed("final_states"));
        let nodes: Vec<Node> =
            section(root, "state_set").unwrap_or(root).children().filter(|node| node.has_tag_name("state")).collect();
        let start = self.start(&nodes, &starts);
        let alphabet = label::Alphabet::new(
            section(root, "input_alph")
                .iter()
                .flat_map(Node::children)
                .filter(Node::is_element)
                .filter_map(|symbol| symbol.text()),
        );
        let mut states: FxHashMap<&str, Name> = FxHashMap::default();
        for node in nodes {
            let id = id(node);
            let marks =
                Marks { start: start == Some(node), accepting: child(node, "final").is_some() || finals.contains(id) };
            let given = node
                .attribute("name")
                .or_else(|| child_text(node, "name"))
                .map(str::trim)
                .filter(|name| !name.is_empty());
            let name = self.drawn.state(&given.map_or_else(|| format!("q{id}"), String::from), place(node), marks);
            self.first_state.get_or_insert(name);
            if states.insert(id, name).is_some() {
                self.bad(node, format!("two states have the id {}", quote(id)));
            }
        }
        if states.is_empty() {
            self.bad(root, "this automaton has no states");
        }
        for node in section(root, "transition_set")
            .unwrap_or(root)
            .children()
            .filter(|node| node.has_tag_name("transition") || node.has_tag_name("fsa_trans"))
        {
            let from = self.end_of(node, "from", &states);
            let to = self.end_of(node, "to", &states);
            let read = child(node, "read").or_else(|| child(node, "input"));
            let (text, at) = (read.and_then(|read| read.text()).unwrap_or(""), place(read.unwrap_or(node)));
            let label = match alphabet.cut(text, &mut self.drawn) {
                Some(exprs) => exprs,
                None => self.label(text, at),
            };
            if let Some((from, to)) = from.zip(to) {
                self.drawn.transition(from, label, to, at);
            }
        }
    }

    /// The state that `transition` names under `tag`. If there is none, that is reported.
    fn end_of(&mut self, transition: Node, tag: &str, states: &FxHashMap<&str, Name>) -> Option<Name> {
        let Some(end) = child(transition, tag) else {
            self.bad(transition, format!("this transition has no `{tag}`"));
            return None;
        };
        let state = states.get(id(end)).copied();
        if state.is_none() {
            self.bad(end, format!("no state has the id {}", quote(id(end))));
        }
        state
    }

    /// JFLAP has one initial state, so each that it loads replaces the one before.
    fn start<'a, 'x>(&mut self, states: &[Node<'a, 'x>], listed: &FxHashSet<&str>) -> Option<Node<'a, 'x>> {
        let mut marked =
            states.iter().copied().filter(|&node| child(node, "initial").is_some() || listed.contains(id(node)));
        let last = marked.next_back();
        if let Some(earlier) = marked.next() {
            let warning = Diagnostic::warning(
                Code::TwoReadings,
                "this state is not read as a start: of several initial states, JFLAP keeps the last",
            );
            self.drawn.report(
                warning.help("for several starts, add a new initial state with empty moves to them"),
                place(earlier),
            );
        }
        last
    }

    fn label(&mut self, text: &str, at: Range) -> Vec<Expr> {
        if !self.literal_labels {
            self.drawn.note_doubtful(text, at);
            if let Some((exprs, reading)) = label::meant(text, at, &mut self.drawn) {
                self.warn_once(text, reading, at);
                return exprs;
            }
            label::doubt(text, at, &mut self.drawn);
        }
        label::literal(text, at, &mut self.drawn)
    }

    fn warn_once(&mut self, text: &str, reading: &str, at: Range) {
        if !std::mem::replace(&mut self.warned, true) {
            let warning = Diagnostic::warning(
                Code::TwoReadings,
                format!("{} is read as {reading}, though JFLAP takes each character literally", quote(text)),
            );
            self.drawn.report(
                warning.flag_help(
                    "--literal-labels",
                    "any other such label is read as meant too; `--literal-labels` gives JFLAP's own reading",
                ),
                at,
            );
        }
    }

    fn expression(&mut self, root: Node) {
        let Some(node) = root
            .descendants()
            .find(|node| node.has_tag_name("expression") || node.attribute("type") == Some("expression"))
        else {
            return self.bad(root, "this file has no `expression`");
        };
        let text: String = node
            .descendants()
            .filter(Node::is_text)
            .filter_map(|part| part.text())
            .map(|part| part.trim_matches(['\r', '\n', '\t']))
            .collect();
        let (text, at) = (if text.is_empty() { "!" } else { &text }, place(node));
        let reading = if self.literal_labels { Reading::Literal } else { Reading::Meant };
        if reading == Reading::Meant && text.contains(expression::is_habit) {
            self.warn_once(text, "meant, with no spaces, `|` as a union, and any sign for ε or ∅", at);
        }
        match expression::read(text, reading, &mut self.drawn) {
            Ok(exprs) => {
                let tree = self.drawn.document.tree(exprs, at);
                self.drawn.document.add(StatementKind::Query(Box::new(Query::Bare(tree))), at);
            }
            Err(fault) => self.bad(node, format!("in this expression, {fault}")),
        }
    }
}
