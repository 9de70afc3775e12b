//! The ground that must be covered besides the lines: areas, and buffers.

use std::collections::BTreeMap;

use super::{Earth, Network, Polygon, check_amount};
use crate::error::{Error, Result};
use crate::limits;

/// In metres, the widest buffer on the Earth, and the largest radius that may cover a region there.
const WIDEST_BUFFER: f64 = 1e6;
pub(super) const LARGEST_RADIUS: f64 = 9e6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Region {
    /// The edges of each area's rings.
    areas: Vec<Vec<usize>>,
    /// For each segment, or none if all are zero.
    buffers: Vec<f64>,
}

impl Network {
    /// Polygons of which every point must be covered: on the Earth if one is given, and otherwise in the plane.
    ///
    /// Each is a list of rings, and holds what is inside an odd number of them, so holes may come in any order
    /// and direction. The sides become the network's edges. See [`with_areas`](Self::with_areas).
    ///
    /// ```
    /// let park = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    /// let lake = vec![[4.0, 4.0], [5.0, 4.0], [5.0, 5.0]];
    /// let network = routecover::Network::of_areas(None, [vec![park, lake]])?;
    /// assert_eq!((network.areas().len(), network.edges().len()), (1, 7));
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn of_areas(
        earth: Option<Earth>,
        polygons: impl IntoIterator<Item = Vec<Vec<[f64; 2]>>>,
    ) -> Result<Self> {
        let mut vertices = Vec::new();
        let mut edges = Vec::new();
        let mut areas = Vec::new();
        for rings in polygons {
            let first_edge = edges.len();
            for mut ring in rings {
                ring.dedup();
                ring.truncate(
                    ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()),
                );
                let first = vertices.len();
                edges.extend(
                    (0..ring.len())
                        .map(|corner| [first + corner, first + (corner + 1) % ring.len()]),
                );
                vertices.extend(ring);
            }
            areas.push(first_edge..edges.len());
        }
        Self::build(earth, vertices, edges)?.with_areas(areas)
    }

    /// Makes some edges the borders of areas, of which every point must be covered. Each area lists the edges
    /// of its rings, in any order, and holds what is inside an odd number of those.
    ///
    /// Rings may touch, but one that is not closed, or that crosses itself or another of its area, is an error.
    /// So is a ring around a pole. Areas may overlap, and share edges. The network needs two dimensions.
    pub fn with_areas(
        mut self,
        areas: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<Self> {
        self.region.areas.clear();
        let mut sides = 0;
        for (number, edges) in areas.into_iter().enumerate() {
            let edges: Vec<usize> = edges.into_iter().take(limits::COUNT + 1).collect();
            sides += edges.len();
            limits::check("sides of areas", sides, limits::COUNT)?;
            self.check_area(&edges).map_err(|error| error.at(format_args!("area {number}")))?;
            self.region.areas.push(edges);
        }
        Ok(self)
    }

    /// Asks to cover everything within a distance of the edges, the vertices and the areas: a corridor with round
    /// ends. It is in metres on the Earth, where it may be up to 1,000 km. The network needs two dimensions.
    ///
    /// ```
    /// use routecover::{Instance, Network, Settings, Site, Status};
    ///
    /// let line = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
    /// let status = |width| {
    ///     let instance = Instance::new(line.clone().with_buffer(width)?, [Site::new("hub", [2.0, 0.0], 3.0)?])?;
    ///     routecover::solve(&instance, &Settings::default()).map(|report| report.status())
    /// };
    /// assert_eq!([status(1.0)?, status(1.1)?], [Status::Optimal, Status::Infeasible]);
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn with_buffer(self, distance: f64) -> Result<Self> {
        let count = self.segment_count();
        let distance = self.check_buffer(distance)?;
        self.with_buffers(std::iter::repeat_n(distance, count))
    }

    /// As [`with_buffer`](Self::with_buffer), with a distance for each segment: each edge, and then each vertex
    /// that lies on none.
    pub fn with_buffers(mut self, distances: impl IntoIterator<Item = f64>) -> Result<Self> {
        let check = |distance| self.check_buffer(distance);
        let mut buffers =
            super::network::one_each("segment", self.segment_count(), distances, check)?;
        if buffers.iter().all(|&distance| distance == 0.0) {
            buffers.clear();
        }
        self.region.buffers = buffers;
        Ok(self)
    }

    /// The edges of each area.
    pub fn areas(&self) -> impl ExactSizeIterator<Item = &[usize]> + Clone {
        self.region.areas.iter().map(Vec::as_slice)
    }

    /// The buffer of each segment, unless none has one.
    pub fn buffers(&self) -> Option<&[f64]> {
        Some(&self.region.buffers[..]).filter(|buffers| !buffers.is_empty())
    }

    /// Whether there is ground to cover, and not only lines and points.
    pub(crate) fn has_region(&self) -> bool {
        self.region != Region::default()
    }

    pub(crate) fn buffer(&self, segment: usize) -> f64 {
        self.region.buffers.get(segment).copied().unwrap_or(0.0)
    }

    /// Refuses to do `what` if there is a region.
    pub(crate) fn refuse_region(&self, what: impl std::fmt::Display) -> Result<()> {
        match self.has_region() {
            true => Err(Error::input(format!("{what} does not combine with areas or a buffer"))),
            false => Ok(()),
        }
    }

    /// The closed rings that some edges form, without the first corner again. On the Earth no side is longer than
    /// 180 degrees, so a ring may go on past that longitude, and all lie in the turn of the widest.
    pub(crate) fn rings(&self, edges: &[usize]) -> Result<Vec<Vec<[f64; 2]>>> {
        let mut unused = BTreeMap::<usize, Vec<usize>>::new();
        for (index, &edge) in edges.iter().enumerate().rev() {
            self.segment(edge)
                .into_iter()
                .for_each(|vertex| unused.entry(vertex).or_default().push(index));
        }
        let mut is_used = vec![false; edges.len()];
        let mut rings: Vec<Vec<[f64; 2]>> = Vec::new();
        for first in 0..edges.len() {
            if std::mem::replace(&mut is_used[first], true) {
                continue;
            }
            let [start, mut vertex] = self.segment(edges[first]);
            let mut ring = vec![self.corner(start, None)?];
            loop {
                let corner = self.corner(vertex, ring.last().copied())?;
                if vertex == start
                    && (corner[0] - ring[0][0]).abs() > 180.0
                    && self.earth().is_some()
                {
                    return Err(Error::input(format!(
                        "the ring through {} goes around a pole; split it",
                        shown(ring[0])
                    )));
                } else if vertex == start {
                    break;
                }
                ring.push(corner);
                let waiting = unused.entry(vertex).or_default();
                let next = std::iter::from_fn(|| waiting.pop()).find(|&index| !is_used[index]);
                let next = next.ok_or_else(|| {
                    Error::input(format!("a ring is not closed at {}", shown(corner)))
                })?;
                is_used[next] = true;
                vertex = self
                    .segment(edges[next])
                    .into_iter()
                    .find(|&end| end != vertex)
                    .unwrap_or(vertex);
            }
            rings.push(ring);
        }
        let range = |ring: &Vec<[f64; 2]>| {
            [f64::min, f64::max]
                .map(|pick| ring.iter().map(|corner| corner[0]).fold(ring[0][0], pick))
        };
        let widest = rings.iter().map(range).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        if let Some([west, east]) = widest.filter(|_| self.earth().is_some()) {
            for ring in &mut rings {
                let turns = ((west.midpoint(east) - ring[0][0]) / 360.0).round();
                ring.iter_mut().for_each(|corner| corner[0] += 360.0 * turns);
            }
        }
        Ok(rings)
    }

    /// A vertex, on the Earth by the longitude that is nearest to another point's.
    fn corner(&self, vertex: usize, near: Option<[f64; 2]>) -> Result<[f64; 2]> {
        let [x, y] = [0, 1].map(|axis| self.vertex(vertex)[axis]);
        if self.earth().is_none() {
            return Ok([x, y]);
        }
        let turns = near.map_or(0.0, |near| (near[0] - x) / 360.0);
        if y.abs() == 90.0 || turns.fract().abs() == 0.5 {
            return Err(Error::input(format!(
                "the side at {} passes through a pole; keep it clear",
                shown([x, y])
            )));
        }
        Ok([x + 360.0 * turns.round(), y])
    }

    pub(crate) fn check_area(&self, edges: &[usize]) -> Result<()> {
        self.check_flat("an area")?;
        let count = self.edges().len();
        if let Some(edge) = edges.iter().find(|&&edge| edge >= count) {
            return Err(Error::input(format!("edge {edge} is out of range; there are {count}")));
        }
        Polygon::new(self.rings(edges)?).map(drop)
    }

    pub(crate) fn check_buffer(&self, distance: f64) -> Result<f64> {
        self.check_flat("a buffer")?;
        if self.earth().is_some() && distance > WIDEST_BUFFER {
            return Err(Error::input(format!(
                "the buffer is {distance} m; on the Earth it may be up to 1,000 km"
            )));
        }
        check_amount("buffer", distance)
    }

    fn check_flat(&self, what: &str) -> Result<()> {
        match self.dimension() {
            2 => Ok(()),
            _ => Err(Error::input(format!("{what} needs a network of dimension 2"))),
        }
    }
}

fn shown([x, y]: [f64; 2]) -> String {
    format!("({x}, {y})")
}
