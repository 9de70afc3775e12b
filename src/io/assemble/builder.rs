//! A network, a line at a time. Equal points become one vertex; an edge that two lines share stays
//! twice.

use std::collections::HashMap;
use std::ops::Range;

use crate::error::Result;
use crate::io::layer::Place;
use crate::model::{Earth, Network};

#[derive(Default)]
pub(super) struct Builder {
    earth: Option<Earth>,
    indices: HashMap<[u64; 3], usize>,
    vertices: Vec<Place>,
    pub(super) edges: Vec<[usize; 2]>,
    /// The edges of each.
    pub(super) areas: Vec<Range<usize>>,
    pub(super) weights: Vec<f64>,
    pub(super) buffers: Vec<f64>,
    pub(super) edge_routes: Vec<usize>,
    pub(super) names: Vec<String>,
}

impl Builder {
    pub(super) fn new(earth: Option<Earth>) -> Self {
        Self { earth, ..Self::default() }
    }

    /// The network of the edges alone.
    pub(super) fn lines(&self) -> Result<Network> {
        let vertices = self.vertices.iter().map(|place| &place[..2]);
        let edges = self.edges.iter().copied();
        match self.earth {
            Some(earth) => Network::on_earth(earth, vertices, edges),
            None => Network::new(vertices, edges),
        }
    }

    pub(super) fn finish(self, has_altitudes: bool) -> Result<Network> {
        let mut network = self.lines()?.with_areas(self.areas)?;
        if has_altitudes {
            network = network.with_altitudes(self.vertices.iter().map(|place| place[2]))?;
        }
        if !self.weights.is_empty() {
            network = network.with_weights(self.weights)?;
        }
        if !self.buffers.is_empty() {
            network = network.with_buffers(self.buffers)?;
        }
        network.with_routes(self.names, &self.edge_routes)
    }

    /// The rings are closed.
    pub(super) fn add_area(&mut self, rings: Vec<Vec<Place>>) {
        let first = self.edges.len();
        rings.into_iter().for_each(|ring| self.add_line(ring));
        self.areas.push(first..self.edges.len());
    }

    /// Repeated points are dropped, and a line of one point stays as that point.
    pub(super) fn add_line(&mut self, points: Vec<Place>) {
        let before = self.edges.len();
        let mut last = None;
        for point in points {
            let vertex = self.vertex(point);
            self.edges.extend(last.filter(|&last| last != vertex).map(|last| [last, vertex]));
            last = Some(vertex);
        }
        if self.edges.len() == before {
            self.edges.extend(last.map(|vertex| [vertex; 2]));
        }
    }

    fn vertex(&mut self, point: Place) -> usize {
        let same_place = match point {
            _ if self.earth.is_none() => point,
            [_, latitude, z] if latitude.abs() == 90.0 => [0.0, latitude, z],
            [longitude, latitude, z] if longitude >= 180.0 => [longitude - 360.0, latitude, z],
            _ => point,
        };
        // Adding zero turns -0 into 0.
        *self.indices.entry(same_place.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }
}
