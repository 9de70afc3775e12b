//! The routes, as marks and as lines that labels keep off.

use std::collections::BTreeMap;

use super::{CROWD, Painter};
use crate::model::Network;
use crate::render::map::layer::{FAINT, INK, Layer, Mark, Style};
use crate::render::map::lines::{chained, distance, simplified};
use crate::render::map::projection::{Figure, Projection};
use crate::render::map::route_names::Strand;
use crate::render::text::plain;
use crate::render::{Point, region};

/// Edges without a route name are drawn as this many paths at most.
const EDGE_GROUPS: usize = 2_000;

/// Routes of more pixels in all leave too little room between them for most labels.
const DENSE: f64 = 12_000.0;

/// Pixels by which the line that labels keep off may stray from the route.
const TOLERANCE: f64 = 0.02;

/// A named route, or an edge or a group of edges that has no name.
pub(super) struct Route<'a> {
    name: Option<&'a str>,
    /// What hovering over it shows.
    tip: String,
    pub(super) figure: Figure,
}

impl Route<'_> {
    fn lines(&self) -> &[Vec<Point>] {
        if let Figure::Lines(lines) = &self.figure { lines } else { &[] }
    }
}

/// The sides of areas are left out.
pub(super) fn all<'a>(network: &'a Network, projection: &Projection) -> Vec<Route<'a>> {
    let group = network.segment_count().div_ceil(EDGE_GROUPS);
    let mut lines: BTreeMap<(Option<&str>, usize), Vec<_>> = BTreeMap::new();
    let is_border = region::borders(network);
    for segment in (0..network.segment_count()).filter(|&segment| !is_border[segment]) {
        let name = network.route_name(segment);
        let [start, end] = network.segment_ends(segment);
        let key = (name, if name.is_some() { 0 } else { segment / group });
        lines.entry(key).or_default().extend(projection.line(start, end));
    }
    let tip = |key| match key {
        (Some(name), _) => plain(name).into_owned(),
        (None, edge) if group == 1 && !network.is_points() && edge < network.edges().len() => {
            format!("Edge {edge}")
        }
        _ => String::new(),
    };
    let route = |(key, lines): ((Option<&'a str>, usize), _)| Route {
        name: key.0,
        tip: tip(key),
        figure: Figure::Lines(lines),
    };
    lines.into_iter().map(route).collect()
}

impl Painter<'_> {
    pub(in crate::render::map) fn route_layer(&self) -> Layer {
        let is_points = self.network().is_points();
        let is_crowd = self.network().segment_count() > CROWD;
        let style = match self.drawn.len() {
            _ if is_points => Style::Dot { colour: INK, size: if is_crowd { 2.0 } else { 4.0 } },
            _ if !self.is_dense() => Style::Line { colour: INK, width: 2.0 },
            count if count <= EDGE_GROUPS => Style::Line { colour: INK, width: 1.0 },
            _ => Style::Line { colour: FAINT, width: 0.5 },
        };
        let mark = |route: &Route| Mark {
            tip: route.tip.clone(),
            ..Mark::new(self.frame.path(&route.figure))
        };
        let caption = if is_points { "Point to cover" } else { "Route" };
        Layer::new("routes", caption, style, self.drawn.iter().map(mark).collect())
    }

    /// Whether there are so many routes, or such long ones, that they are drawn thin.
    pub(in crate::render::map) fn is_dense(&self) -> bool {
        let lines = self.drawn.iter().flat_map(Route::lines);
        let length = lines.flat_map(|line| line.windows(2)).map(|step| distance(step[0], step[1]));
        self.drawn.len() > CROWD || length.sum::<f64>() * self.frame.scale > DENSE
    }

    pub(in crate::render::map) fn strands(&self) -> Vec<Strand> {
        // That is what a reader calls a route without a name, and alone it needs none.
        let tells = |name: &&str| self.drawn.len() > 1 || *name != "route 1";
        let strand = |route: &Route| {
            let pixels = |line: &Vec<_>| line.iter().map(|&at| self.frame.pixel(at)).collect();
            let lines = chained(route.lines().iter().map(pixels).collect());
            let name = route.name.filter(tells).filter(|_| !self.network().is_points());
            let lines = lines.iter().map(|line| simplified(line, TOLERANCE)).collect();
            Strand { name: name.map(Into::into), lines }
        };
        self.drawn.iter().map(strand).collect()
    }
}
