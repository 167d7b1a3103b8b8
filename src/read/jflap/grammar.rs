//! JFLAP's regular grammars.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::{Reader, child, child_text, place, section};
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::read::label::is_epsilon;
use crate::syntax::ast::{Expr, StatementKind};

struct Production<'a, 'x> {
    node: Node<'a, 'x>,
    left: &'a str,
    right: &'a str,
}

/// One side of a production. A space in it is a terminal, unless it comes of indenting the XML.
fn side<'a>(production: Node<'a, '_>, tags: [&str; 2]) -> &'a str {
    let text = tags.iter().find_map(|tag| child_text(production, tag)).unwrap_or("");
    if text.contains('\n') { text.trim() } else { text }
}

impl Reader<'_> {
    /// Each capital is a variable. One with no production derives nothing.
    pub(super) fn grammar(&mut self, root: Node) {
        let mut productions = Vec::new();
        for node in root.descendants().filter(|node| node.has_tag_name("production")) {
            let (left, right) = (side(node, ["left", "lhs"]).trim(), side(node, ["right", "rhs"]));
            if !left.is_empty() || !right.is_empty() {
                productions.push(Production { node, left, right });
            }
        }
        if let Some(start) = section(root, "start_var").and_then(|node| {
            node.descendants().filter_map(|part| part.text()).map(str::trim).find(|text| !text.is_empty())
        }) {
            productions.sort_by_key(|production| production.left != start);
        }
        let variables: FxHashSet<char> =
            productions.iter().filter_map(|production| production.left.chars().next()).collect();
        if let Some(first) = productions.first()
            && first.left != "S"
            && variables.contains(&'S')
        {
            let warning = Diagnostic::warning(
                Code::AssumedAnswer,
                format!("the start variable is {}, whose production comes first, and not `S`", quote(first.left)),
            );
            self.drawn.report(warning.help("put a production of the start variable first"), place(first.node));
        }
        for Production { node, left, right } in productions {
            if left.chars().count() != 1 || !left.starts_with(char::is_uppercase) {
                let error = Diagnostic::error(
                    Code::NotLinear,
                    format!("this grammar is not regular: {} is not one variable", quote(left)),
                );
                self.drawn.report(error.help("each left side must be one capital letter"), place(node));
                continue;
            }
            let at = place(child(node, "right").unwrap_or(node));
            let exprs = self.production(right, &variables, at);
            let (name, body) = (self.drawn.document.exact_name(left, place(node)), self.drawn.document.tree(exprs, at));
            self.drawn.document.add(StatementKind::Rule(name, body), at);
        }
    }

    fn production(&mut self, right: &str, variables: &FxHashSet<char>, at: Range) -> Vec<Expr> {
        let is_meant = !self.literal_labels
            && (right.contains(' ') || (right.len() > 1 && (right.contains('|') || is_epsilon(right))));
        if is_meant {
            self.warn_once(right, "meant, with no spaces, `|` for a choice and λ for the empty word", at);
        }
        let choices: Vec<String> = if is_meant {
            right.split('|').map(|choice| choice.replace(' ', "")).collect()
        } else {
            vec![right.to_owned()]
        };
        let mut exprs = Vec::new();
        for choice in &choices {
            let choice = if is_meant && is_epsilon(choice) { "" } else { choice };
            exprs.extend(choice.chars().map(|c| match c {
                _ if variables.contains(&c) => Expr::Variable(self.drawn.document.store(c.to_string())),
                _ if c.is_uppercase() => {
                    let warning = Diagnostic::warning(
                        Code::NoEquation,
                        format!("`{c}` has no production, so it derives nothing"),
                    );
                    self.drawn.report(warning.help("add a production for it"), at);
                    Expr::Empty
                }
                _ => self.drawn.symbol(&c.to_string()),
            }));
            exprs.push(Expr::Concat(choice.chars().count() as u32));
        }
        exprs.push(Expr::Union(choices.len() as u32));
        exprs
    }
}
