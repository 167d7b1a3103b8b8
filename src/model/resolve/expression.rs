//! Turns an expression's postfix items into nodes.
//!
//! A run stays a row of pieces until its neighbours are known, because a postfix operator takes only the last piece
//! and a complement only the first.

use super::cut::Meaning;
use super::{Context, Declared, Resolver};
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::{CharSet, Entry, spelling};
use crate::model::scope::Damage;
use crate::model::{Node, NodeId, Operand, Referent};
use crate::syntax::ast::{Expr, Name, Tree};

const MOST_KEPT_ITEMS: usize = 256;

/// The operands so far. Each is a row of pieces, which stand for their concatenation.
#[derive(Default)]
struct Stack {
    pieces: Vec<NodeId>,
    starts: Vec<usize>,
}

impl Stack {
    fn push(&mut self, pieces: impl IntoIterator<Item = NodeId>) {
        self.starts.push(self.pieces.len());
        self.pieces.extend(pieces);
    }

    fn top(&mut self) -> &mut [NodeId] {
        &mut self.pieces[self.starts[self.starts.len() - 1]..]
    }
}

impl Resolver<'_> {
    /// Takes the last `count` operands off the stack, each as one node.
    fn operands(&mut self, stack: &mut Stack, count: u32) -> Vec<NodeId> {
        let starts = stack.starts.split_off(stack.starts.len() - count as usize);
        let ends = starts.iter().skip(1).copied().chain([stack.pieces.len()]);
        let nodes = starts.iter().zip(ends).map(|(&start, end)| self.concat(&stack.pieces[start..end])).collect();
        stack.pieces.truncate(starts.first().copied().unwrap_or(stack.pieces.len()));
        nodes
    }

    fn concat(&mut self, factors: &[NodeId]) -> NodeId {
        if self.keeps_form && factors.len() > 1 {
            self.model.add(Node::Concat, factors)
        } else {
            self.model.concat(factors)
        }
    }

    /// What a query is about. A derivation may start from it, so a short one keeps its form to the letter.
    pub(super) fn asked_expression(&mut self, tree: Tree, context: Context) -> Operand {
        self.keeps_form = self.document.items(tree).len() <= MOST_KEPT_ITEMS;
        let operand = self.expression(tree, context);
        self.keeps_form = false;
        operand
    }

    pub(super) fn expression(&mut self, tree: Tree, context: Context) -> Operand {
        let (items, errors) = (self.document.items(tree), self.diagnostics.error_count());
        let mut stack = Stack::default();
        let mut rest = items;
        while let [(expr, at), after @ ..] = rest {
            rest = after;
            match (expr, after) {
                (Expr::Run, [(Expr::Argument(name), argument), after @ ..]) => {
                    stack.push(self.applied(*at, *name, *argument, context));
                    rest = after;
                }
                _ => self.item(expr, *at, context, &mut stack),
            }
        }
        self.doubts.note_terms(self.document, tree, context, &self.names, self.diagnostics);
        if context == Context::Definition {
            self.count_sides(tree);
        }
        let mut node = self.operands(&mut stack, 1)[0];
        if self.diagnostics.error_count() > errors || self.scope.damage == Damage::All {
            self.damage(Damage::Symbols);
            node = self.model.add_broken(node);
        }
        Operand { node, span: self.span(tree.at) }
    }

    fn item(&mut self, expr: &Expr, at: Range, context: Context, stack: &mut Stack) {
        let document = self.document;
        let node = match expr {
            Expr::Run | Expr::Argument(_) => return stack.push(self.run_pieces(at, context)),
            Expr::Epsilon => NodeId::EPSILON,
            Expr::Empty => NodeId::EMPTY,
            Expr::Any => self.any(at, context),
            Expr::Cell(indices) if context != Context::Label => self.cell(*indices, self.span(at)),
            Expr::Cell(_) => {
                self.diagnostics.push(
                    Diagnostic::error(Code::BadTransition, "a label cannot be a cell of Kleene's table")
                        .at(self.span(at), "")
                        .help("a label is an expression over symbols"),
                );
                NodeId::EMPTY
            }
            Expr::Variable(name) => match self.names.unknown(document.stored(*name)) {
                Some(unknown) => self.unknown(unknown, self.span(at)),
                None => NodeId::EMPTY,
            },
            Expr::Bracket => self.bracket(at, context),
            Expr::Symbol(text) => self.symbol(document.stored(*text), at, context),
            Expr::Word(text) => self.word(document.stored(*text), at, context),
            Expr::Chars(set) => self.chars(set, at, context),
            Expr::Group => self.operands(stack, 1)[0],
            Expr::Look(look) => {
                let body = self.operands(stack, 1);
                self.model.add(Node::Look(*look), &body)
            }
            Expr::Whole => {
                let body = self.operands(stack, 1);
                self.model.add(Node::Whole, &body)
            }
            Expr::Pattern(typed) => {
                let node = self.operands(stack, 1)[0];
                self.model.patterns.push((Operand { node, span: document.span(at) }, (**typed).clone()));
                node
            }
            Expr::Union(count) => {
                let members = self.operands(stack, *count);
                self.model.union(&members)
            }
            Expr::Concat(count) => {
                let start =
                    stack.starts.drain(stack.starts.len() - *count as usize..).next().unwrap_or(stack.pieces.len());
                let node = self.concat(&stack.pieces[start..]);
                stack.pieces.truncate(start);
                node
            }
            Expr::Intersection | Expr::Difference => {
                let sides = self.operands(stack, 2);
                self.model
                    .add(if matches!(expr, Expr::Difference) { Node::Difference } else { Node::Intersection }, &sides)
            }
            Expr::Complement => {
                let any = self.any(at, context);
                let sides = [self.model.star(any), stack.top()[0]];
                return stack.top()[0] = self.model.add(Node::Difference, &sides);
            }
            Expr::Reversed => {
                let last = stack.pieces.len() - 1;
                return stack.pieces[last] = self.model.add(Node::Reverse, &[stack.pieces[last]]);
            }
            Expr::Reverse => {
                let body = self.operands(stack, 1);
                // A label has no names, and a file may have its own use for this one.
                if context == Context::Label || self.names.meaning(spelling::REVERSE).is_some() {
                    return stack.push(self.run_pieces(at, context).into_iter().chain(body));
                }
                self.model.add(Node::Reverse, &body)
            }
            &Expr::Repeat { least, most } => {
                self.doubts.note_power(document, at);
                let last = stack.pieces.len() - 1;
                let body = stack.pieces[last];
                return stack.pieces[last] = match (least, most) {
                    (0, None) if !self.keeps_form => self.model.star(body),
                    (0, Some(1)) => self.model.shorthand(&[NodeId::EPSILON, body], "`?`"),
                    (1, Some(1)) => body,
                    _ => self.model.add(Node::Repeat { least, most }, &[body]),
                };
            }
        };
        stack.push([node]);
    }

    fn any(&mut self, at: Range, context: Context) -> NodeId {
        if context != Context::Check {
            self.scope.leans_on_alphabet.get_or_insert(self.document.span(at));
        }
        self.model.add(Node::Any(self.id), &[])
    }

    /// A run that ends in `L`, and the name in brackets after it.
    fn applied(&mut self, run: Range, name: Name, argument: Range, context: Context) -> Vec<NodeId> {
        let (text, span) = (self.document.name(name), self.span(Range { start: run.end - 1, end: argument.end }));
        let whole = spelling::language(&text);
        let language = match (self.names.unknown(&whole), self.state(&text)) {
            _ if context == Context::Label || self.names.unknown("L").is_some() => None,
            (Some(unknown), _) => Some(self.unknown(unknown, span)),
            (None, Some(state)) => {
                self.mention(self.span(name.at), Referent::State(state));
                Some(self.state_language(state, span))
            }
            (None, None) if self.conventions.defines_languages || self.names.has_siblings(&text) => {
                Some(self.missing(&whole, span, context))
            }
            (None, None) => None,
        };
        let mut pieces = self.run_pieces(Range { end: run.end - u32::from(language.is_some()), ..run }, context);
        pieces.push(language.unwrap_or_else(|| match name.quoted {
            Some(_) => self.word(&text, name.at, context),
            None => {
                let inside = self.run_pieces(name.at, context);
                self.model.concat(&inside)
            }
        }));
        pieces
    }

    pub(super) fn symbol(&mut self, text: &str, at: Range, context: Context) -> NodeId {
        let entry = Entry::of(text);
        if let Some(Declared { chars, long_names }) = &self.declared
            && !entry.only_char().map_or_else(|| long_names.contains(text), |c| chars.contains(c))
        {
            let known = self.diagnostics.candidates(long_names.iter().map(String::as_str));
            let error = Diagnostic::error(
                Code::NotInAlphabet,
                format!("{} is not in the alphabet", quote(&spelling::symbol(text))),
            );
            self.diagnostics.push(error.at(self.document.span(at), "").suggest(
                text,
                known,
                "add it to the `alphabet` statement",
            ));
        }
        if context == Context::Label {
            self.symbols.extend(entry.only_char());
            self.named_in_labels.extend(matches!(entry, Entry::Named(_)).then(|| text.to_owned()));
        }
        self.doubts.note_symbol(&entry, context);
        self.atom(entry, at)
    }

    pub(super) fn atom(&mut self, entry: Entry, at: Range) -> NodeId {
        let node = self.model.atom(entry);
        if let Node::Atom(atom) = self.model.node(node) {
            self.mention(self.span(at), Referent::Atom(atom));
        }
        node
    }

    /// `"abb"`. Symbols with longer names, from `alphabet` or labels, stand in it with spaces between them.
    fn word(&mut self, text: &str, at: Range, context: Context) -> NodeId {
        let is_named = |part: &str| {
            self.names.meaning(part) == Some(Meaning::Symbol)
                || (context != Context::Label && self.named_in_labels.contains(part))
        };
        let has_long_symbols = |declared: &Declared| !declared.long_names.is_empty() && !declared.chars.contains(' ');
        let is_parted = text.contains(' ') && self.declared.as_ref().is_some_and(has_long_symbols);
        let is_list = (is_parted || text.split(' ').any(is_named))
            && text.split(' ').all(|part| is_named(part) || part.chars().count() == 1);
        let symbols: Vec<String> = if is_list {
            text.split(' ').map(String::from).collect()
        } else {
            text.chars().map(String::from).collect()
        };
        let nodes: Vec<NodeId> = symbols.iter().map(|symbol| self.symbol(symbol, at, context)).collect();
        self.model.concat(&nodes)
    }

    /// A class from a pattern. A declared alphabet limits it.
    fn chars(&mut self, set: &CharSet, at: Range, context: Context) -> NodeId {
        if let Some(c) = set.only() {
            return self.symbol(&c.to_string(), at, context);
        }
        let set =
            self.declared.as_ref().map_or_else(|| set.clone(), |declared| set.without(&declared.chars.complement()));
        if set.first().is_none() {
            return NodeId::EMPTY;
        }
        self.doubts.note_symbol(&Entry::Chars(set.clone()), context);
        self.model.atom(Entry::Chars(set))
    }

    /// `[a-z0]` is a class, and `[bX]`, with a name inside, only groups.
    fn bracket(&mut self, at: Range, context: Context) -> NodeId {
        let bracket = self.document.bracket(at);
        if context != Context::Label && !bracket.has_range() && self.holds_name(bracket.inside) {
            let pieces = self.run_pieces(bracket.inside, context);
            return self.model.concat(&pieces);
        }
        if bracket.repeats_symbol() {
            let warning = Diagnostic::warning(
                Code::TwoReadings,
                format!("{} is read as a class: any one of its symbols", quote(self.document.slice(at))),
            );
            self.diagnostics
                .push(warning.at(self.span(at), "a symbol is repeated").help("to group, use round brackets"));
        }
        let members: Vec<NodeId> =
            self.class_members(at).into_iter().map(|c| self.symbol(&c.to_string(), at, context)).collect();
        self.model.shorthand(&members, "a class")
    }

    pub(super) fn class_members(&mut self, at: Range) -> Vec<char> {
        self.document.bracket(at).members().unwrap_or_else(|error| {
            self.diagnostics.push(error.at(self.span(at), ""));
            Vec::new()
        })
    }
}
