//! Writes a scene as a standalone SVG image.

use super::caption::{FONT_SIZE, SUBSCRIPT_SCALE, split_subscript, text_width, visible};
use super::geometry::{Circle, Curve, Point};
use super::scene::Scene;
use crate::write::figure::{Figure, FigureState};

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const FONTS: &str = "'Latin Modern Roman', 'Times New Roman', Times, serif";
const LINE_WIDTH: f64 = 1.2;
/// Between the two circles of a final state.
const FINAL_GAP: f64 = 3.5;
const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.4;
/// How far behind the tip the line ends, in the notch of the head.
const HEAD_NOTCH: f64 = 6.8;
/// From the middle of a line of text down to its baseline. Not every viewer knows `dominant-baseline`.
const BASELINE_DROP: f64 = 0.28 * FONT_SIZE;
const SUBSCRIPT_DROP: f64 = 0.22 * FONT_SIZE;
/// Halvings in the search for the place where a line meets its head.
const HEAD_SEARCH_STEPS: usize = 16;

/// A complete SVG document, black on white. A page can find each state and arrow by the positions of the states.
pub fn svg(figure: &Figure) -> String {
    let scene = Scene::new(figure, text_width);
    let (width, height) = (scene.size.x.ceil(), scene.size.y.ceil());
    let mut lines = vec![
        format!(r#"<svg xmlns="{NAMESPACE}" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
        format!(r#"<g fill="none" stroke="black" stroke-width="{LINE_WIDTH}">"#),
    ];
    for (connector, route) in &scene.arrows {
        let ends = if connector.label.is_some() {
            format!(r#" data-arrow="{} {}""#, connector.from, connector.to)
        } else {
            String::new()
        };
        lines.push(format!("<g{ends}>{}</g>", arrow(&route.curve)));
    }
    for (number, (state, &circle)) in figure.states.iter().zip(&scene.circles).enumerate() {
        lines.push(format!(r#"<g data-state="{number}">{}</g>"#, outline(state, circle)));
    }
    lines.push("</g>".to_string());
    lines.push(format!(r#"<g font-family="{FONTS}" font-size="{FONT_SIZE}" text-anchor="middle">"#));
    lines.extend(figure.states.iter().zip(&scene.circles).map(|(state, circle)| name(&state.name, circle.centre)));
    for (connector, route) in &scene.arrows {
        if let (Some(label), Some(place)) = (&connector.label, route.label) {
            lines.push(text(&styled(&label.text), place.rect.centre()));
        }
    }
    lines.push("</g>\n</svg>\n".to_string());
    lines.join("\n")
}

fn outline(state: &FigureState, Circle { centre, radius }: Circle) -> String {
    let ring = |radius: f64| format!(r#"<circle cx="{}" cy="{}" r="{radius}" fill="white"/>"#, centre.x, centre.y);
    if state.is_final { ring(radius) + &ring(radius - FINAL_GAP) } else { ring(radius) }
}

/// The head is drawn by hand: a marker would follow the curve's last tangent and sit askew on a tight loop.
fn arrow(curve: &Curve) -> String {
    let [_, tip] = curve.ends();
    let shaft = shaft(curve);
    let back = (shaft[3] - tip).unit();
    let barb = |side: f64| pair(tip + back * HEAD_LENGTH + back.left() * (side * HEAD_HALF_WIDTH));
    let [start, first, second, notch] = shaft.map(pair);
    let head = format!("{} {} {notch} {}", pair(tip), barb(1.0), barb(-1.0));
    format!(r#"<path d="M{start} C{first} {second} {notch}"/><polygon points="{head}" fill="black" stroke="none"/>"#)
}

/// The curve as far as the notch of its head.
fn shaft(curve: &Curve) -> [Point; 4] {
    let [_, tip] = curve.ends();
    let (mut early, mut late) = (0.5, 1.0);
    for _ in 0..HEAD_SEARCH_STEPS {
        let time = (early + late) / 2.0;
        if (curve.until(time)[3] - tip).length() > HEAD_NOTCH { early = time } else { late = time }
    }
    curve.until(late)
}

fn pair(at: Point) -> String {
    format!("{:.1},{:.1}", at.x, at.y)
}

fn name(name: &str, centre: Point) -> String {
    let (stem, subscript) = split_subscript(name);
    let mut content = styled(&visible(stem));
    if subscript.is_empty() {
        return text(&content, centre);
    }
    let size = FONT_SIZE * SUBSCRIPT_SCALE;
    content += &format!(r#"<tspan dy="{SUBSCRIPT_DROP:.1}" font-size="{size:.1}">{subscript}</tspan>"#);
    text(&content, Point { y: centre.y - SUBSCRIPT_DROP / 2.0, ..centre })
}

fn text(content: &str, centre: Point) -> String {
    format!(r#"<text x="{:.1}" y="{:.1}">{content}</text>"#, centre.x, centre.y + BASELINE_DROP)
}

/// Escaped, with letters in italics as in mathematics.
fn styled(text: &str) -> String {
    let is_italic = |character: &char| character.is_lowercase() || character.is_uppercase();
    let characters: Vec<char> = text.chars().collect();
    let run = |run: &[char]| {
        let escaped = html_escape::encode_text(&String::from_iter(run)).into_owned();
        if run.iter().all(is_italic) { format!(r#"<tspan font-style="italic">{escaped}</tspan>"#) } else { escaped }
    };
    characters.chunk_by(|a, b| is_italic(a) == is_italic(b)).map(run).collect()
}
