//! Writes a scene for TikZ's `automata` library, in the words a person would use, so that it can be edited.

use super::caption::{FONT_SIZE, character_width, code_point, text_width};
use super::geometry::{Circle, Point};
use super::route::{Connector, Route, START_LENGTH, Shape};
use super::scene::{LABEL_PADDING, SMALLEST_RADIUS, Scene};
use super::tex::{Tex, can_set, exact_math_text};
use crate::read::tikz::IN_FULL;
use crate::write::figure::{Figure, FigureState};

/// Makes the scene's font as large as a ten-point document's.
const POINTS_PER_PIXEL: f64 = 10.0 / FONT_SIZE;
const CENTIMETRES_PER_PIXEL: f64 = POINTS_PER_PIXEL * 2.54 / 72.27;
/// TeX refuses lengths past 575 cm, so larger pictures are squeezed and longer texts are cut short.
const MOST_CENTIMETRES: f64 = 200.0;
/// TikZ overflows as it measures a bend of 36 cm, so from this many on it is given the control points.
const LONGEST_BEND: f64 = 25.0;
const MOST_TEXT_PIXELS: f64 = 2000.0;
const CHARACTERS_PER_LINE: usize = 60;
/// Half the angle between the ends of the library's loops.
const LOOP_SPREAD: i32 = 15;
/// Makes the library's loops as tall as the scene's, however large their state.
const LOOP_DISTANCE: &str = "8mm";

/// From the scene's pixels to centimetres, with `y` growing upwards.
#[derive(Clone, Copy)]
struct Page {
    scale: f64,
    height: f64,
}

impl Page {
    fn place(self, point: Point) -> String {
        format!("({:.2}, {:.2})", point.x * self.scale, (self.height - point.y) * self.scale)
    }

    fn is_long(self, route: &Route) -> bool {
        let [start, .., end] = route.curve.controls;
        (end - start).length() * self.scale > LONGEST_BEND
    }
}

/// A `tikzpicture` environment that plain pdflatex can set.
pub fn tikz(figure: &Figure) -> String {
    let scene = Scene::new(figure, width);
    let mut starts = vec![None; figure.states.len()];
    for (connector, route) in &scene.arrows {
        if let Shape::Start(side) = route.shape {
            starts[connector.to] = Some(side.name);
        }
    }
    let scale = CENTIMETRES_PER_PIXEL.min(MOST_CENTIMETRES / scene.size.x.max(scene.size.y));
    let page = Page { scale, height: scene.size.y };
    let mut body = String::new();
    for (index, (state, &circle)) in figure.states.iter().zip(&scene.circles).enumerate() {
        let (style, name) = (state_style(state, circle, starts[index]), Tex::Latex.name(&shortened(&state.name)));
        body += &format!("  \\node[{style}] (s{index}) at {} {{{}}};\n", page.place(circle.centre), in_maths(&name));
    }
    body.extend(scene.arrows.iter().filter_map(|(connector, route)| edge(connector, route, page)));
    // The picture is a group, so this stand-in for amsmath's command does not leak into the document.
    let stand_in = if body.contains("\\text{") { "  \\providecommand{\\text}{\\mbox}\n" } else { "" };
    let ignored = if body.contains(IN_FULL) { format!("  \\tikzset{{{IN_FULL}/.code={{}}}}\n") } else { String::new() };
    format!("{}{stand_in}{ignored}{body}\\end{{tikzpicture}}\n", opening())
}

fn opening() -> String {
    let (start, padding) = (START_LENGTH * POINTS_PER_PIXEL, LABEL_PADDING * POINTS_PER_PIXEL);
    format!(
        "% Needs \\usepackage{{tikz}} and \\usetikzlibrary{{automata}}\n\
         \\begin{{tikzpicture}}[->, >=stealth, semithick, inner sep={padding:.0}pt, initial text={{}},\n    \
         initial distance={start}pt, every loop/.style={{distance={LOOP_DISTANCE}}},\n    \
         accepting/.style={{double, double distance=1.4pt, outer sep=1.3pt}}]\n"
    )
}

fn state_style(state: &FigureState, circle: Circle, start_side: Option<&str>) -> String {
    let mut style = "state".to_string();
    match start_side {
        Some("left") => style += ", initial",
        Some(side) => style += &format!(", initial {side}"),
        None => {}
    }
    if state.is_final {
        style += ", accepting";
    }
    if circle.radius > SMALLEST_RADIUS {
        style += &format!(", minimum size={:.0}pt", 2.0 * circle.radius * POINTS_PER_PIXEL);
    }
    style
}

/// None for a start arrow, which is part of its state's style.
fn edge(connector: &Connector, route: &Route, page: Page) -> Option<String> {
    let (label, place) = (connector.label.as_ref()?, route.label?);
    let shape = match route.shape {
        Shape::Start(_) | Shape::Bend(0) => String::new(),
        Shape::Bend(_) if page.is_long(route) => {
            let [_, first, second, _] = route.curve.controls.map(|control| page.place(control));
            format!("[controls={{{first} and {second}}}]")
        }
        Shape::Bend(degrees) => format!("[bend {}={}]", if degrees > 0 { "left" } else { "right" }, degrees.abs()),
        Shape::Loop(side) if side.is_corner() => {
            format!("[out={}, in={}, loop]", side.degrees + LOOP_SPREAD, side.degrees - LOOP_SPREAD)
        }
        Shape::Loop(side) => format!("[loop {}]", side.name),
    };
    let position = if place.time == 0.5 { String::new() } else { format!(", pos={}", place.time) };
    let (from, to, side) = (connector.from, connector.to, place.side.name);
    let shown = shortened(&label.text);
    let whole = if shown == label.text { String::new() } else { in_full(&label.text) };
    let text = in_maths(&exact_math_text(&shown));
    Some(format!("  \\path (s{from}) edge{shape} node[{side}{position}{whole}] {{{text}}} (s{to});\n"))
}

/// The option that keeps the whole of a label that is cut short, in lines that TeX has room for.
fn in_full(label: &str) -> String {
    let characters: Vec<char> = label.chars().collect();
    let lines: Vec<String> =
        characters.chunks(CHARACTERS_PER_LINE).map(|line| exact_math_text(&String::from_iter(line))).collect();
    format!(", {IN_FULL}={{${}$}}", lines.join("%\n    "))
}

/// `$$` would open a display.
fn in_maths(maths: &str) -> String {
    if maths.is_empty() { String::new() } else { format!("${maths}$") }
}

fn width(text: &str) -> f64 {
    shortened(text).chars().map(set_width).sum()
}

fn set_width(character: char) -> f64 {
    if can_set(character) { character_width(character) } else { text_width(&code_point(character)) }
}

fn shortened(text: &str) -> String {
    let mut width = 0.0;
    for (at, character) in text.char_indices() {
        width += set_width(character);
        if width > MOST_TEXT_PIXELS {
            return format!("{}…", &text[..at]);
        }
    }
    text.to_string()
}
