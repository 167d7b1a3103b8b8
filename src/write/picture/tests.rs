//! What must hold of every picture: nothing on top of a state, and no name read as markup.

use super::caption::{Letters, label_text, text_width};
use super::scene::Scene;
use super::{Tex, mermaid, positions, svg, tikz};
use crate::expr::Label;
use crate::write::figure::{Arrow, Figure, FigureState};

fn symbols(text: &str) -> Vec<Label> {
    text.chars().map(|symbol| Label::Symbol(symbol.to_string())).collect()
}

/// The automaton that reads a number in `base` and keeps its remainder. `base` must not exceed `modulus`.
fn remainders(modulus: usize, base: usize) -> Figure {
    let state = |index| FigureState { name: format!("q{index}"), is_start: index == 0, is_final: index == 0 };
    let arrow = |index: usize| Arrow {
        from: index / base,
        to: index % modulus,
        labels: vec![Label::Symbol((index % base).to_string())],
    };
    Figure { states: (0..modulus).map(state).collect(), arrows: (0..modulus * base).map(arrow).collect() }
}

fn named(name: &str) -> Figure {
    let mut figure = remainders(1, 1);
    figure.states[0].name = name.to_string();
    figure.arrows[0].labels = vec![Label::Symbol(name.to_string())];
    figure
}

#[test]
fn states_arrows_and_labels_keep_clear_of_each_other() {
    for (modulus, base) in [(2, 2), (5, 2), (4, 3), (8, 2)] {
        let scene = Scene::new(&remainders(modulus, base), text_width);
        let labels: Vec<_> = scene.arrows.iter().filter_map(|(_, route)| Some(route.label?.rect.grown(-2.0))).collect();
        for (state, circle) in scene.circles.iter().enumerate() {
            for other in &scene.circles[..state] {
                assert!((circle.centre - other.centre).length() > circle.radius + other.radius);
            }
            for (_, route) in scene.arrows.iter().filter(|(arrow, _)| arrow.from != state && arrow.to != state) {
                assert!(!route.curve.is_within(circle.radius, circle.centre));
            }
            assert!(labels.iter().all(|label| label.distance_to(circle.centre) > circle.radius));
        }
        for (index, &label) in labels.iter().enumerate() {
            assert!(labels[..index].iter().all(|other| !other.overlaps(label)));
            assert!(scene.arrows.iter().all(|(_, route)| !route.curve.cuts(label)));
        }
    }
}

#[test]
fn a_chain_is_a_row_that_begins_at_the_start() {
    let places = positions(&remainders(3, 2));
    assert!(places.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 == pair[1].1));
}

#[test]
fn a_large_figure_has_a_positive_place_for_each_state() {
    let mut places = positions(&remainders(2000, 2));
    assert!(places.iter().all(|&(x, y)| x > 0.0 && y > 0.0));
    places.sort_by(|a, b| a.partial_cmp(b).unwrap());
    places.dedup();
    assert_eq!(places.len(), 2000);
}

#[test]
fn an_empty_figure_is_an_empty_picture() {
    let figure = Figure::default();
    assert!(svg(&figure).ends_with("</svg>\n"));
    assert!(tikz(&figure).ends_with("\\end{tikzpicture}\n"));
    assert_eq!(mermaid(&figure), "flowchart LR\n");
    assert!(positions(&figure).is_empty());
}

#[test]
fn names_stay_text() {
    let figure = named("<script>\"\u{1}\\input%");
    for picture in [svg(&figure), tikz(&figure), mermaid(&figure)] {
        assert!(!picture.contains("<script") && !picture.contains('\u{1}'));
    }
    assert!(!tikz(&figure).contains("\\input"));
    assert!(mermaid(&figure).contains("#60;script#62;#34;"));
}

#[test]
fn labels_are_merged_without_ambiguity() {
    let label_text = |labels: &[Label]| label_text(labels, &Letters::from_iter(['0', '1']));
    assert_eq!(label_text(&symbols("0123456789ab")), "0–9, a, b");
    assert_eq!(label_text(&["open", "10", "eps"].map(|name| Label::Symbol(name.into()))), "open, '10', 'eps'");
    assert_eq!(label_text(&["ab", "ab*", "a'+'"].map(|text| Label::Expression(text.into()))), "a·b, ab*, a·'+'");
    assert_eq!(label_text(&[vec![Label::Epsilon], symbols("ε, \n")].concat()), r"ε, 'ε', ',', ' ', '\n'");
}

#[test]
fn maths_is_plain_ascii() {
    assert_eq!(Tex::Latex.text("εa∅Ω_中"), r"\varepsilon a\emptyset\Omega\_\text{U+4E2D}");
    assert_eq!(Tex::Latex.text("í"), r"\text{\itshape\'{\i}}");
    assert!(Tex::Latex.text(&String::from_iter('\0'..'\u{2400}')).bytes().all(|byte| matches!(byte, b' '..=b'~')));
    assert_eq!(
        ["q0", "even12", "7", "p'"].map(|name| Tex::Latex.name(name)),
        ["q_{0}", r"\mathit{even}_{12}", "7", "p'"]
    );
}
