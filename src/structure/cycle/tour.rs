//! The way round a closed route.
//!
//! Vertices with the same coordinates are one place, whatever their altitudes. So a route that ends by
//! repeating its first point is closed, and a vertical take-off is no part of the way round.

use crate::model::Network;
use crate::structure::Obstruction;

/// The edges from place to place, in order.
pub(super) struct Tour {
    /// Each edge, and whether it points the way of the tour.
    pub(super) steps: Vec<(usize, bool)>,
    /// The vertex at which each begins.
    pub(super) vertices: Vec<usize>,
    /// The edges that stay at one place, and climb or descend.
    pub(super) upright: Vec<usize>,
}

impl Tour {
    pub(super) fn new(network: &Network) -> Result<Self, Obstruction> {
        let places = places(network);
        let mut links = vec![[None; 2]; places.len()];
        let mut upright = Vec::new();
        for (edge, ends) in network.edges().enumerate() {
            if places[ends[0]] == places[ends[1]] {
                let [from, to] = network.segment_altitudes(edge);
                upright.extend((from != to).then_some(edge));
                continue;
            }
            for vertex in ends {
                let free = links[places[vertex]].iter_mut().find(|link| link.is_none());
                *free.ok_or(Obstruction::Junction { vertex })? = Some(edge);
            }
        }
        let (mut steps, mut vertices) = (Vec::new(), Vec::new());
        let mut is_visited = vec![false; places.len()];
        let (mut place, mut last) = (0, None);
        while !std::mem::replace(&mut is_visited[place], true) {
            let onward = links[place].into_iter().flatten().find(|&edge| Some(edge) != last);
            let edge = onward.ok_or(Obstruction::LooseEnd { vertex: place })?;
            let ends = network.segment(edge);
            let forward = places[ends[0]] == place;
            steps.push((edge, forward));
            vertices.push(ends[usize::from(!forward)]);
            (place, last) = (places[ends[usize::from(forward)]], Some(edge));
        }
        match places.iter().position(|&place| !is_visited[place]) {
            Some(other) => Err(Obstruction::Disconnected { vertices: [0, other] }),
            None => Ok(Self { steps, vertices, upright }),
        }
    }
}

/// For each vertex, the first that has its coordinates.
fn places(network: &Network) -> Vec<usize> {
    let coordinates = |vertex: usize| network.vertex(vertex).iter().map(|x| (x + 0.0).to_bits());
    let mut order: Vec<usize> = (0..network.vertices().len()).collect();
    order.sort_by(|&a, &b| coordinates(a).cmp(coordinates(b)));
    let mut places = vec![0; order.len()];
    for same in order.chunk_by(|&a, &b| coordinates(a).eq(coordinates(b))) {
        same.iter().for_each(|&vertex| places[vertex] = same[0]);
    }
    places
}
