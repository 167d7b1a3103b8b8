//! The LaTeX export of the Finite State Machine Designer, which is geometry alone.
//!
//! A state is a circle. A link is a line or an arc with its ends on circles, and a triangle at its tip.

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::text::plain_text;
use crate::diagnostic::{Code, Diagnostic, Range};
use crate::expr::name_key;
use crate::read::picture::{Arrow, Fallible, Node, Outline, Picture, fail};

const RADIUS: f64 = 3.0;
const INNER_RADIUS: f64 = 2.4;
/// How far from a rim a link may end. The export rounds, and an arc's end is computed from rounded angles.
const TOLERANCE: f64 = 0.4;
/// States are filed in squares of this side, so that those near a point are found at once.
const CELL: f64 = RADIUS + TOLERANCE;
const MOST_IN_CELL: usize = 32;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn distance(self, other: Point) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    fn cell(self) -> (i64, i64) {
        (i64::from((self.x / CELL).floor() as i32), i64::from((self.y / CELL).floor() as i32))
    }
}

struct Link {
    ends: [Point; 2],
    tip: Option<Point>,
    label: String,
    /// Only a link between two states has its label after its triangle.
    joins_states: bool,
    at: Range,
}

#[derive(Default)]
struct Export {
    picture: Picture,
    /// One for each state.
    centres: Vec<Point>,
    cells: FxHashMap<(i64, i64), Vec<usize>>,
    links: Vec<Link>,
}

pub fn is_export(body: &str) -> bool {
    let has_habits = body.contains("{every node}+=") || (body.contains("circle (2.4);") && body.contains("\\fill ["));
    has_habits && body.contains(") circle (3);") && !body.contains("[state")
}

pub fn read(mut cursor: Cursor) -> Picture {
    let mut export = Export::default();
    let outcome = export.statements(&mut cursor).and_then(|()| export.add_links());
    export.picture.error = outcome.err();
    export.picture
}

fn foreign<T>(message: &str, at: Range) -> Fallible<T> {
    let help = "this picture is read as an export of the Finite State Machine Designer: export it again";
    fail(Diagnostic::error(Code::BadFile, message).help(help), at)
}

fn numbers<const COUNT: usize>(cursor: &mut Cursor, separator: char) -> Option<[f64; COUNT]> {
    let parts = cursor.group('(').ok()??.split(separator);
    let numbers: Option<Vec<f64>> = parts.map(|part| part.trim().parse().ok()).collect();
    numbers?.try_into().ok()
}

fn point(cursor: &mut Cursor) -> Option<Point> {
    numbers(cursor, ',').map(|[x, y]| Point { x, y })
}

impl Export {
    fn statements(&mut self, cursor: &mut Cursor) -> Fallible {
        cursor.group('[')?;
        while cursor.peek().is_some() {
            let start = cursor.offset();
            if cursor.eat("\\tikzstyle") {
                cursor.group('{')?;
                cursor.eat("+=");
                cursor.group('[')?;
                continue;
            }
            let statement = cursor.rest_of_statement();
            let at = cursor.since(start);
            if statement != ";" && self.statement(&mut Cursor::made_at(statement, at), at).is_none() {
                return foreign("this draws no state, link or label", at);
            }
        }
        Ok(())
    }

    fn statement(&mut self, cursor: &mut Cursor, at: Range) -> Option<()> {
        let is_tip = cursor.eat("\\fill");
        if !is_tip && !cursor.eat("\\draw") {
            return None;
        }
        cursor.group('[').ok()?;
        let first = point(cursor)?;
        if is_tip {
            self.links.last_mut()?.tip = Some(first);
            return Some(());
        }
        if cursor.eat("circle") {
            let [radius] = numbers(cursor, ',')?;
            self.circle(first, radius, at)?;
        } else if cursor.eat("node") {
            cursor.group('[').ok()?;
            self.text(first, plain_text(cursor.group('{').ok()??))?;
        } else {
            let second = if cursor.eat("arc") {
                let [from, to, radius] = numbers(cursor, ':')?;
                let (from, to) = (from.to_radians(), to.to_radians());
                Point { x: first.x + radius * (to.cos() - from.cos()), y: first.y + radius * (to.sin() - from.sin()) }
            } else if cursor.eat("--") {
                point(cursor)?
            } else {
                return None;
            };
            self.links.push(Link { ends: [first, second], tip: None, label: String::new(), joins_states: false, at });
        }
        cursor.eat(";").then_some(())
    }

    fn circle(&mut self, centre: Point, radius: f64, at: Range) -> Option<()> {
        if radius == INNER_RADIUS {
            let state = self.state_at(centre, 0.0)?;
            self.picture.nodes[state].marks.accepting = true;
            return Some(());
        }
        let neighbours = self.cells.entry(centre.cell()).or_default();
        if radius != RADIUS || neighbours.len() == MOST_IN_CELL {
            return None;
        }
        neighbours.push(self.centres.len());
        self.picture.add_node(Node::new(&format!("q{}", self.centres.len()), Outline::Drawn, at));
        self.centres.push(centre);
        Some(())
    }

    /// All the states come first, each with its name. Every later text is the label of the latest link.
    fn text(&mut self, place: Point, text: String) -> Option<()> {
        match self.links.last_mut() {
            Some(link) if link.label.is_empty() => (link.label, link.joins_states) = (text, link.tip.is_some()),
            _ => {
                let state = self.state_at(place, 0.0)?;
                self.picture.nodes[state].text = Some(name_key(&text).into());
            }
        }
        Some(())
    }

    /// The state whose centre comes nearest to lying `distance` from `point`.
    fn state_at(&self, point: Point, distance: f64) -> Option<usize> {
        let (column, row) = point.cell();
        let (mut best, mut least_error) = (None, TOLERANCE);
        for column in column - 1..=column + 1 {
            for row in row - 1..=row + 1 {
                for &state in self.cells.get(&(column, row)).into_iter().flatten() {
                    let error = (self.centres[state].distance(point) - distance).abs();
                    if error <= least_error {
                        (best, least_error) = (Some(state), error);
                    }
                }
            }
        }
        best
    }

    fn add_links(&mut self) -> Fallible {
        for Link { ends: [first, second], tip, label, joins_states, at } in std::mem::take(&mut self.links) {
            let Some(tip) = tip else { return foreign("this link has no tip", at) };
            let (tail, head) =
                if tip.distance(first) < tip.distance(second) { (second, first) } else { (first, second) };
            match (self.state_at(tail, RADIUS), self.state_at(head, RADIUS)) {
                (Some(from), Some(to)) => self.picture.add_arrow(Arrow { from, to, label: label.into(), at })?,
                (None, Some(to)) if !joins_states => self.picture.nodes[to].marks.start = true,
                _ => return foreign("this link has an end that is at no state", at),
            }
        }
        Ok(())
    }
}
