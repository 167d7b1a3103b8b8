//! A derivation for a handout: paragraphs, displays, tables and pictures, which each format then frames.

use super::Page;
use super::maths::Maths;
use crate::derive::{Block, Change, Line, Phrase, Piece, Role};
use crate::expr::Label;
use crate::expr::{Notation, Term};
use crate::solve::Diagram;
use crate::write::figure::Figure;
use crate::write::picture::Tex;

/// Beyond these, a picture that fits the page could not be read.
const MOST_DRAWN_STATES: usize = 40;
const MOST_DRAWN_ARROWS: usize = 100;
const LONGEST_GIVEN_LABEL: usize = 80;
/// In a stage of state elimination, a longer label is drawn as a name, and spelled out below the picture.
const LONGEST_DRAWN_LABEL: u64 = 24;

pub enum Span {
    Text(String),
    Maths(String),
}

pub type Inline = Vec<Span>;

/// One line of a display. `right` opens with its sign.
pub struct Step {
    pub left: String,
    pub right: String,
    pub reason: Inline,
}

pub enum Part {
    Paragraph(Inline),
    List(Vec<Inline>),
    Display(Vec<Step>),
    /// The first row is the header.
    Table(Vec<Vec<Inline>>),
    Picture(Figure),
}

struct Setter<'a> {
    maths: Maths<'a>,
    parts: Vec<Part>,
    /// The long labels that have been given names, in order.
    named: Vec<Term>,
    /// The names of the states of the problem's automaton.
    states: Vec<String>,
}

pub fn parts(page: Page, tex: Tex) -> Vec<Part> {
    let mut setter = Setter { maths: Maths::new(page, tex), parts: Vec::new(), named: Vec::new(), states: Vec::new() };
    let mut after_note = false;
    for block in &page.derivation.blocks {
        match block {
            // Text breaks its comments into lines, which a paragraph does by itself.
            Block::Note(phrase) if after_note && let Some(Part::Paragraph(last)) = setter.parts.last_mut() => {
                last.push(Span::Text(" ".to_owned()));
                last.extend(inline(&setter.maths, phrase));
            }
            _ => setter.block(block),
        }
        after_note = matches!(block, Block::Note(_));
    }
    setter.parts
}

fn inline(maths: &Maths, phrase: &[Piece]) -> Inline {
    let mut spans = Vec::new();
    for piece in phrase {
        match (piece, spans.last_mut()) {
            (Piece::Text(text), _) if text.is_empty() => {}
            (Piece::Text(text), _) => spans.push(Span::Text(text.clone())),
            (_, Some(Span::Maths(last))) => *last += &maths.of(piece),
            _ => spans.push(Span::Maths(maths.of(piece))),
        }
    }
    spans
}

fn equation(left: Piece, right: Piece) -> Piece {
    Piece::Row(vec![left, Piece::Formula(" = "), right])
}

impl Setter<'_> {
    fn paragraph(&mut self, phrase: &[Piece]) {
        self.parts.push(Part::Paragraph(inline(&self.maths, phrase)));
    }

    fn inlines(&self, phrases: &[Phrase]) -> Vec<Inline> {
        phrases.iter().map(|phrase| inline(&self.maths, phrase)).collect()
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Asked(_) => {}
            Block::Note(phrase) => self.paragraph(phrase),
            Block::List(items) if items.is_empty() => {}
            Block::List(items) => self.parts.push(Part::List(self.inlines(items))),
            Block::Grid(rows) => self.parts.push(Part::Table(rows.iter().map(|row| self.inlines(row)).collect())),
            Block::Automaton(diagram, role) => self.automaton(diagram, *role),
            Block::Values(pairs) => {
                self.paragraph(&Piece::listed(pairs.iter().cloned().map(|[left, right]| equation(left, right))))
            }
            Block::Lines(lines) | Block::Check(lines) => {
                let steps: Vec<Step> = lines.iter().map(|line| self.step(line)).collect();
                match self.parts.last_mut() {
                    Some(Part::Display(last)) => last.extend(steps),
                    _ => self.parts.push(Part::Display(steps)),
                }
            }
            Block::Removal(state, changes) => self.removal(state, changes),
        }
    }

    fn step(&self, Line { left, right, reason }: &Line) -> Step {
        Step {
            left: left.as_ref().map_or(String::new(), |left| self.maths.of(left)),
            right: format!("= {}", self.maths.of(right)),
            reason: inline(&self.maths, reason),
        }
    }

    fn removal(&mut self, state: &str, changes: &[Change]) {
        let mut steps = Vec::new();
        for Change { from, to, label, put_in, laws } in changes {
            let Some(put_in) = put_in else { continue };
            let [from, to] = [from, to].map(|name| self.maths.tex.name(name));
            let [put_in, label] = [put_in, &(*label).into()].map(|piece| self.maths.of(piece));
            let reason = inline(&self.maths, &Piece::laws(*laws));
            steps.push(Step { left: format!("{from} \\to {to}"), right: format!(": {put_in} = {label}"), reason });
        }
        let remark = if steps.is_empty() { ": no path leads through it." } else { "." };
        self.paragraph(&["Remove ".into(), Piece::State(state.to_owned()), remark.into()]);
        if !steps.is_empty() {
            self.parts.push(Part::Display(steps));
        }
    }

    fn automaton(&mut self, diagram: &Diagram, role: Role) {
        let Page { terms, alphabet, .. } = self.maths.page;
        let figure = (diagram.names.len() <= MOST_DRAWN_STATES).then(|| Figure::drawn(diagram, terms, alphabet));
        let mut figure = figure.filter(|figure| figure.arrows.len() <= MOST_DRAWN_ARROWS);
        let legend = match &mut figure {
            Some(figure) if role == Role::Illustration => self.name_long_labels(diagram, figure),
            _ => Vec::new(),
        };
        let is_too_long = |label: &Label| matches!(label, Label::Expression(text) if text.len() > LONGEST_GIVEN_LABEL);
        let figure = figure.filter(|figure| !figure.labels().any(is_too_long));
        if role == Role::Subject {
            self.states.clone_from(&diagram.names);
        }
        if matches!(role, Role::Subject | Role::Input) || (role == Role::Output && figure.is_none()) {
            self.describe(diagram);
        }
        let Some(figure) = figure else { return };
        self.parts.push(Part::Picture(figure));
        if !legend.is_empty() {
            self.parts.push(Part::List(legend));
        }
    }

    fn describe(&mut self, diagram: &Diagram) {
        let states =
            |states: &[usize]| Piece::listed(states.iter().map(|&state| Piece::State(diagram.names[state].clone())));
        let moves = Piece::listed(diagram.transitions.iter().map(|&transition| Piece::transition(diagram, transition)));
        let mut phrase = Vec::new();
        for (title, list) in
            [("Start: ", states(&diagram.starts)), (". Final: ", states(&diagram.finals)), (". Transitions: ", moves)]
        {
            phrase.push(title.into());
            phrase.extend(if list.is_empty() { vec!["none".into()] } else { list });
        }
        phrase.push(".".into());
        self.paragraph(&phrase);
    }

    /// Draws each label whole, or as a capital that is free. Gives the equations of the names that are new.
    fn name_long_labels(&mut self, diagram: &Diagram, figure: &mut Figure) -> Vec<Inline> {
        let Page { terms, alphabet, .. } = self.maths.page;
        let (notation, stem, mut legend) =
            (Notation::textbook(alphabet), alphabet.free_capital(&self.states), Vec::new());
        let capitals = ('A'..='Z').filter(|c| !"LRS".contains(*c)).map(String::from);
        let capitals: Vec<String> =
            capitals.filter(|name| alphabet.find(name).is_none() && !self.states.contains(name)).collect();
        // A stage has one transition for each arrow, in the same order.
        for (arrow, &(_, label, _)) in figure.arrows.iter_mut().zip(&diagram.transitions) {
            let mut text = notation.print(terms, label);
            if terms.length(label) > LONGEST_DRAWN_LABEL {
                let known = self.named.iter().position(|&own| own == label);
                let number = known.unwrap_or(self.named.len());
                text = capitals.get(number).cloned().unwrap_or(format!("{stem}{number}"));
                if known.is_none() {
                    self.named.push(label);
                    legend.push(vec![Span::Maths(format!("{text} = {}", self.maths.of(&label.into())))]);
                }
                arrow.labels = vec![Label::Symbol(text)];
            } else if !terms.parts(label).is_empty() {
                arrow.labels = vec![Label::Expression(text)];
            }
        }
        legend
    }
}
