//! A figure laid out in pixels: sizes the states and labels, routes each proposed placement and keeps the best.

use std::collections::BTreeMap;

use super::caption::{FONT_SIZE, Measure, label_text, letters, name_width};
use super::geometry::{Circle, Point, Rect, point};
use super::graph::Graph;
use super::route::{Caption, Connector, Route};
use super::{grid_search, placement, router};
use crate::write::figure::Figure;

pub const SMALLEST_RADIUS: f64 = 20.0;
pub const LABEL_PADDING: f64 = 3.0;
/// Between a name and the rim, with room for a final state's second circle.
const NAME_PADDING: f64 = 8.0;
/// States whose names fit in this radius are all drawn the same size.
const LARGEST_SHARED_RADIUS: f64 = 36.0;
/// The least room between the rims of neighbouring states.
const GAP: Point = point(64.0, 56.0);
/// The length of arrow that shows on both sides of its label together.
const BARE_ARROW: f64 = 36.0;
const PAGE_MARGIN: f64 = 12.0;
/// A crowded figure is spread out by these factors in turn, while that saves more than it costs.
const STRETCHES: [f64; 5] = [1.25, 1.55, 2.0, 2.8, 4.0];
const STRETCH_COST_PER_STATE: f64 = 1.5;
/// Shared out among a figure's arrows, to give the number of placements that are routed.
const ROUTING_BUDGET: usize = 300;
/// The router counts most costs twice, once for each of two arrows that meet.
const DISORDER_WEIGHT: f64 = 1.5;
/// A picture of more steps across is hard to read once it is shrunk to a page, so each further one has a cost.
const WIDEST_LEGIBLE: f64 = 11.0;
const COLUMN_COST: f64 = 8.0;

pub struct Scene {
    /// One for each state.
    pub circles: Vec<Circle>,
    pub arrows: Vec<(Connector, Route)>,
    /// Everything lies between the origin and this point.
    pub size: Point,
}

impl Scene {
    pub fn new(figure: &Figure, measure: Measure) -> Scene {
        let parts = Parts::new(figure, measure);
        let Draft { mut circles, mut routes, .. } = parts.best_draft(&Graph::new(figure));
        let extents = circles.iter().map(|circle| circle.bounds()).chain(routes.iter().map(Route::bounds));
        let page = extents.reduce(Rect::union).unwrap_or_default().grown(PAGE_MARGIN);
        // Whole pixels keep level lines equally sharp from one picture to the next.
        let shift = point(-page.min.x.floor(), -page.min.y.floor());
        circles.iter_mut().for_each(|circle| circle.centre = circle.centre + shift);
        routes.iter_mut().for_each(|route| route.shift(shift));
        Scene { circles, arrows: parts.connectors.into_iter().zip(routes).collect(), size: page.max + shift }
    }
}

/// What has to be drawn, wherever it goes.
struct Parts {
    radii: Vec<f64>,
    connectors: Vec<Connector>,
    /// The pixels in one step of a placement, across and down.
    step: Point,
}

/// One way to draw the parts.
struct Draft {
    circles: Vec<Circle>,
    routes: Vec<Route>,
    cost: f64,
}

impl Parts {
    fn new(figure: &Figure, measure: Measure) -> Parts {
        let (radii, connectors) = (radii(figure, measure), connectors(figure, measure));
        let diameter = 2.0 * radii.iter().copied().fold(0.0, f64::max);
        let room = |connector: &Connector| {
            let width = connector.label.as_ref().map_or(0.0, |label| label.size.x);
            if connector.from == connector.to { width - diameter } else { width + BARE_ARROW }
        };
        let across = connectors.iter().map(room).fold(GAP.x, f64::max).ceil();
        // A wide label on a slanted arrow needs height as well.
        let down = (across * GAP.y / GAP.x).ceil();
        Parts { radii, connectors, step: point(diameter + across, diameter + down) }
    }

    fn best_draft(&self, graph: &Graph) -> Draft {
        let mut proposals: Vec<(f64, Vec<Point>)> = placement::proposals(graph)
            .into_iter()
            .map(|places| (DISORDER_WEIGHT * grid_search::disorder(graph, &places) + width_cost(&places), places))
            .collect();
        proposals.sort_by(|a, b| a.0.total_cmp(&b.0));
        proposals.truncate((ROUTING_BUDGET / self.connectors.len().max(1)).max(1));
        let mut best = Draft { circles: Vec::new(), routes: Vec::new(), cost: f64::INFINITY };
        for (disorder, places) in proposals {
            if disorder < best.cost {
                let draft = self.roomy_draft(&places);
                if draft.cost + disorder < best.cost {
                    best = Draft { cost: draft.cost + disorder, ..draft };
                }
            }
        }
        best
    }

    fn roomy_draft(&self, places: &[Point]) -> Draft {
        let mut best = self.draft(places, 1.0);
        for stretch in STRETCHES {
            if !router::avoids_states(places.len()) || stretch_cost(places, stretch) >= best.cost {
                break;
            }
            let draft = self.draft(places, stretch);
            if draft.cost < best.cost {
                best = draft;
            } else if best.cost < router::THROUGH_STATE {
                break;
            }
        }
        best
    }

    fn draft(&self, places: &[Point], stretch: f64) -> Draft {
        let step = self.step * stretch;
        let circle = |(place, &radius): (&Point, &f64)| Circle {
            centre: point((place.x * step.x).round(), (place.y * step.y).round()),
            radius,
        };
        let circles: Vec<Circle> = places.iter().zip(&self.radii).map(circle).collect();
        let routing = router::route(&circles, &self.connectors);
        Draft { circles, routes: routing.routes, cost: routing.cost + stretch_cost(places, stretch) }
    }
}

fn width_cost(places: &[Point]) -> f64 {
    let columns = places.iter().map(|place| place.x);
    let width = columns.clone().fold(f64::MIN, f64::max) - columns.fold(f64::MAX, f64::min);
    COLUMN_COST * (width - WIDEST_LEGIBLE).max(0.0)
}

fn stretch_cost(places: &[Point], stretch: f64) -> f64 {
    STRETCH_COST_PER_STATE * places.len() as f64 * (stretch - 1.0)
}

fn radii(figure: &Figure, measure: Measure) -> Vec<f64> {
    let needed = figure.states.iter().map(|state| (name_width(&state.name, measure) / 2.0 + NAME_PADDING).ceil());
    let needed: Vec<f64> = needed.collect();
    let shared =
        needed.iter().copied().filter(|&radius| radius <= LARGEST_SHARED_RADIUS).fold(SMALLEST_RADIUS, f64::max);
    needed.into_iter().map(|radius| radius.max(shared)).collect()
}

/// Start arrows come first and loops last, since loops have the most freedom to give way.
fn connectors(figure: &Figure, measure: Measure) -> Vec<Connector> {
    let letters = letters(figure);
    let starts = figure.states.iter().enumerate().filter(|(_, state)| state.is_start);
    let mut connectors: Vec<Connector> =
        starts.map(|(state, _)| Connector { from: state, to: state, label: None, opposite: None }).collect();
    let (loops, moves): (Vec<_>, Vec<_>) = figure.arrows.iter().partition(|arrow| arrow.from == arrow.to);
    let indices: BTreeMap<_, _> = moves.iter().map(|arrow| (arrow.from, arrow.to)).zip(connectors.len()..).collect();
    connectors.extend(moves.into_iter().chain(loops).map(|arrow| {
        let text = label_text(&arrow.labels, &letters);
        let size = point(measure(&text) + 2.0 * LABEL_PADDING, FONT_SIZE + LABEL_PADDING);
        let opposite = indices.get(&(arrow.to, arrow.from)).copied();
        Connector { from: arrow.from, to: arrow.to, label: Some(Caption { text, size }), opposite }
    }));
    connectors
}
