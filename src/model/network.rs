//! The routes to cover.

use petgraph::EdgeType;
use petgraph::graph::{Graph, IndexType};

use super::region::Region;
use super::{check_amount, check_coordinates, check_height};
use crate::error::{Error, Result};
use crate::limits;

/// The surface on which longitude and latitude are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Earth {
    /// The WGS 84 ellipsoid.
    #[default]
    Wgs84,
    /// A sphere of radius 6,371,008.8 m.
    Sphere,
}

impl Earth {
    /// The equatorial radius in metres, and the flattening.
    pub(crate) fn ellipsoid(self) -> (f64, f64) {
        match self {
            Self::Wgs84 => (6_378_137.0, 1.0 / 298.257_223_563),
            Self::Sphere => (6_371_008.8, 0.0),
        }
    }
}

/// Vertices joined by straight edges in any dimension, or by geodesics on the Earth.
///
/// Every point of every edge must be covered, and every vertex. The *segments* of a network are
/// its edges in order, followed by one point for each vertex that lies on no edge. So must its
/// [areas](Self::with_areas) and its [buffer](Self::with_buffer), if it has any.
///
/// ```
/// use routecover::{Earth, Network};
///
/// let plane = Network::new([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0]], [[0, 1], [1, 2]])?;
/// assert_eq!(plane.dimension(), 2);
///
/// let flight = Network::on_earth(Earth::Wgs84, [[-22.6, 64.0], [2.55, 49.0]], [[0, 1]])?;
/// assert_eq!(flight.earth(), Some(Earth::Wgs84));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    earth: Option<Earth>,
    dimension: usize,
    coordinates: Vec<f64>,
    segments: Vec<[u32; 2]>,
    edge_count: usize,
    route_names: Vec<String>,
    edge_routes: Vec<u32>,
    /// For each vertex, or none.
    altitudes: Vec<f64>,
    altitude_range: [f64; 2],
    /// For each edge, or none.
    weights: Vec<f64>,
    diameter: f64,
    is_points: bool,
    pub(super) region: Region,
}

impl Network {
    /// A network of straight edges. Edges index the vertices from 0, and `[v, v]` is a point.
    pub fn new(
        vertices: impl IntoIterator<Item = impl AsRef<[f64]>>,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self> {
        Self::build(None, vertices, edges)
    }

    /// A network of geodesics between `[longitude, latitude]` pairs in degrees. Lengths are metres.
    pub fn on_earth(
        earth: Earth,
        vertices: impl IntoIterator<Item = impl AsRef<[f64]>>,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self> {
        Self::build(Some(earth), vertices, edges)
    }

    /// Points to be covered, each the edge `[v, v]`: on the Earth if one is given, and otherwise in
    /// any dimension.
    ///
    /// ```
    /// let homes = routecover::Network::of_points(None, [[0.0, 0.0], [4.0, 1.0]])?;
    /// assert!(homes.with_weights([120.0, 45.0])?.is_points());
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn of_points(
        earth: Option<Earth>,
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
    ) -> Result<Self> {
        let points: Vec<_> = points.into_iter().collect();
        Self::build(earth, &points, (0..points.len()).map(|point| [point; 2]))
    }

    /// Gives each vertex an altitude, which a [`Glide`](crate::Glide) needs. It is in metres on the
    /// Earth and in coordinate units otherwise, and changes evenly along an edge.
    pub fn with_altitudes(mut self, altitudes: impl IntoIterator<Item = f64>) -> Result<Self> {
        let check = |altitude| check_height("altitude", altitude);
        let count = self.vertices().len();
        self.altitudes = one_each("vertex", count, altitudes, check)?;
        let [low, high] =
            [f64::min, f64::max].map(|pick| self.altitudes.iter().copied().reduce(pick));
        self.altitude_range = [low.unwrap_or(0.0), high.unwrap_or(0.0)];
        Ok(self)
    }

    /// Gives each edge a weight, for a [budget](crate::questions::budget). A route counts for its
    /// length times its weight. If there are only points, each counts for its weight.
    pub fn with_weights(mut self, weights: impl IntoIterator<Item = f64>) -> Result<Self> {
        let check = |weight| check_amount("weight", weight);
        self.weights = one_each("edge", self.edge_count, weights, check)?;
        Ok(self)
    }

    /// Names the routes: edge `e` belongs to the route `names[edge_routes[e]]`.
    pub fn with_routes(mut self, names: Vec<String>, edge_routes: &[usize]) -> Result<Self> {
        if edge_routes.len() != self.edge_count {
            let given = edge_routes.len();
            let edges = self.edge_count;
            return Err(Error::input(format!("routes are given for {given} of {edges} edges")));
        }
        limits::check("routes", names.len(), limits::COUNT)?;
        if let Some(edge) = edge_routes.iter().position(|&route| route >= names.len()) {
            let cause =
                format!("route {} is not among the {} named", edge_routes[edge], names.len());
            return Err(Error::input(cause).at(format_args!("edge {edge}")));
        }
        self.edge_routes = edge_routes.iter().map(|&route| route as u32).collect();
        self.route_names = names;
        Ok(self)
    }

    /// The surface, if the coordinates are longitude and latitude.
    pub fn earth(&self) -> Option<Earth> {
        self.earth
    }

    /// The number of coordinates a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The coordinates of each vertex.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.chunks_exact(self.dimension)
    }

    /// The two vertices of each edge.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [usize; 2]> + Clone {
        (0..self.edge_count).map(|edge| self.segment(edge))
    }

    /// The name of the route that an edge belongs to, if routes are named.
    pub fn route_name(&self, edge: usize) -> Option<&str> {
        self.edge_routes.get(edge).map(|&route| self.route_names[route as usize].as_str())
    }

    /// The altitude of each vertex, if they are given.
    pub fn altitudes(&self) -> Option<&[f64]> {
        Some(&self.altitudes[..]).filter(|altitudes| !altitudes.is_empty())
    }

    /// The weight of each edge, if they are given.
    pub fn weights(&self) -> Option<&[f64]> {
        Some(&self.weights[..]).filter(|weights| !weights.is_empty())
    }

    /// Whether no edge joins two vertices, so that there are only points to cover.
    pub fn is_points(&self) -> bool {
        self.is_points
    }

    /// The same coordinates on another surface.
    pub(crate) fn moved_to(self, earth: Earth) -> Self {
        Self { earth: Some(earth), ..self }
    }

    /// The lowest and the highest altitude.
    pub(crate) fn altitude_range(&self) -> [f64; 2] {
        self.altitude_range
    }

    /// The altitudes at a segment's ends, or zeros.
    pub(crate) fn segment_altitudes(&self, index: usize) -> [f64; 2] {
        self.segment(index).map(|vertex| self.altitudes.get(vertex).copied().unwrap_or(0.0))
    }

    /// A segment's weight, which is 1 unless it is given.
    pub(crate) fn weight(&self, segment: usize) -> f64 {
        self.weights.get(segment).copied().unwrap_or(1.0)
    }

    /// The sides of the vertices' bounding box, added up.
    pub(crate) fn diameter(&self) -> f64 {
        self.diameter
    }

    /// The route names, and each edge's index into them. Both are empty if routes are unnamed.
    pub(crate) fn routes(&self) -> (&[String], &[u32]) {
        (&self.route_names, &self.edge_routes)
    }

    pub(crate) fn vertex(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    pub(crate) fn segment_count(&self) -> usize {
        self.segments.len()
    }

    pub(crate) fn segment(&self, index: usize) -> [usize; 2] {
        self.segments[index].map(|vertex| vertex as usize)
    }

    pub(crate) fn segment_ends(&self, index: usize) -> [&[f64]; 2] {
        self.segment(index).map(|vertex| self.vertex(vertex))
    }

    /// Refuses a point that does not belong to this network's space.
    pub(crate) fn check_point(&self, point: &[f64]) -> Result<()> {
        check_coordinates(point)?;
        if point.len() != self.dimension {
            let found = point.len();
            let dimension = self.dimension;
            return Err(Error::input(format!(
                "it has {found} coordinates, but the network's dimension is {dimension}"
            )));
        }
        match *point {
            [_, latitude] if self.earth.is_some() && latitude.abs() > 90.0 => Err(Error::input(
                format!("the latitude is {latitude}; it must be between -90 and 90 degrees"),
            )),
            [longitude, _] if self.earth.is_some() && longitude.abs() > 360.0 => Err(Error::input(
                format!("the longitude is {longitude}; it must be between -360 and 360 degrees"),
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn build(
        earth: Option<Earth>,
        vertices: impl IntoIterator<Item = impl AsRef<[f64]>>,
        edges: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self> {
        let mut vertices = vertices.into_iter().peekable();
        let first = vertices
            .peek()
            .ok_or_else(|| Error::input("the network is empty: it has no vertices"))?;
        let dimension = if earth.is_some() { 2 } else { first.as_ref().len().max(1) };
        limits::check("dimensions", dimension, limits::DIMENSION)?;
        let mut network = Self {
            earth,
            dimension,
            coordinates: Vec::new(),
            segments: Vec::new(),
            edge_count: 0,
            route_names: Vec::new(),
            edge_routes: Vec::new(),
            altitudes: Vec::new(),
            altitude_range: [0.0; 2],
            weights: Vec::new(),
            diameter: 0.0,
            is_points: false,
            region: Region::default(),
        };
        for (index, vertex) in vertices.enumerate() {
            limits::check("vertices", index + 1, limits::COUNT)?;
            network
                .check_point(vertex.as_ref())
                .map_err(|e| e.at(format_args!("vertex {index}")))?;
            network.coordinates.extend_from_slice(vertex.as_ref());
        }
        let mut on_an_edge = vec![false; network.vertices().len()];
        for (index, edge) in edges.into_iter().enumerate() {
            limits::check("edges", index + 1, limits::COUNT)?;
            let last = on_an_edge.len() - 1;
            for vertex in edge {
                *on_an_edge.get_mut(vertex).ok_or_else(|| {
                    Error::input(format!(
                        "vertex {vertex} is out of range; vertices run from 0 to {last}"
                    ))
                    .at(format_args!("edge {index}"))
                })? = true;
            }
            network.segments.push(edge.map(|vertex| vertex as u32));
        }
        network.edge_count = network.segments.len();
        let isolated = (0..on_an_edge.len()).filter(|&vertex| !on_an_edge[vertex]);
        network.segments.extend(isolated.map(|vertex| [vertex as u32; 2]));
        network.is_points = network.segments.iter().all(|[a, b]| a == b);
        let side = |axis: usize| {
            let values = network.vertices().map(|vertex| vertex[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        network.diameter = (0..dimension).map(side).sum();
        Ok(network)
    }
}

/// One checked value for each of `count` vertices or edges.
pub(super) fn one_each(
    owner: &str,
    count: usize,
    values: impl IntoIterator<Item = f64>,
    check: impl Fn(f64) -> Result<f64>,
) -> Result<Vec<f64>> {
    let values = values.into_iter().take(count + 1).enumerate();
    let values = values
        .map(|(index, value)| check(value).map_err(|e| e.at(format_args!("{owner} {index}"))));
    let values = values.collect::<Result<Vec<f64>>>()?;
    if values.len() == count {
        return Ok(values);
    }
    Err(Error::input(format!("there must be one value for each {owner}, which makes {count}")))
}

/// A network of straight edges from a graph whose node weights are coordinates.
///
/// ```
/// let mut graph = petgraph::graph::UnGraph::new_undirected();
/// let (a, b) = (graph.add_node([0.0, 0.0]), graph.add_node([4.0, 0.0]));
/// graph.add_edge(a, b, ());
/// assert_eq!(routecover::Network::try_from(&graph)?.edges().len(), 1);
/// # Ok::<(), routecover::Error>(())
/// ```
impl<N: AsRef<[f64]>, E, Ty: EdgeType, Ix: IndexType> TryFrom<&Graph<N, E, Ty, Ix>> for Network {
    type Error = Error;

    fn try_from(graph: &Graph<N, E, Ty, Ix>) -> Result<Self> {
        let edges =
            graph.raw_edges().iter().map(|edge| [edge.source().index(), edge.target().index()]);
        Self::new(graph.node_weights(), edges)
    }
}
