//! Paths and fork-free forests of routes.

use proptest::collection::vec;
use proptest::prelude::*;
use routecover::structure::{ForkFree, Obstruction, Path};
use routecover::{Case, Earth, Instance, Network, Site, Stretch};

use crate::oracle::{
    Graph, assert_is_path, assert_optimal, assert_roots, check, cost, mask, outcome, proved_case,
};

type Point = [f64; 2];

#[derive(Clone, Debug)]
pub struct Plane {
    pub vertices: Vec<Point>,
    pub edges: Vec<[usize; 2]>,
    /// Centre, radius and cost.
    pub sites: Vec<(Point, f64, f64)>,
    /// A site that is required, unless there are fewer.
    pub required: usize,
}

impl Plane {
    pub fn instance(&self) -> Instance {
        let sites = self.sites.iter().enumerate().map(|(index, &(center, radius, cost))| {
            let site = Site::new(format!("s{index}"), center, radius).unwrap();
            site.with_cost(cost).unwrap().with_required(index == self.required)
        });
        Instance::new(Network::new(&self.vertices, self.edges.clone()).unwrap(), sites).unwrap()
    }

    pub fn sites_at(&self, [x, y]: &[f64; 2]) -> u32 {
        let reaches = |&([a, b], radius, _): &(Point, f64, f64)| {
            (x - a).hypot(y - b) <= radius * (1.0 + 1e-9)
        };
        mask((0..self.sites.len()).filter(|&site| reaches(&self.sites[site])))
    }

    /// The vertices, then the pieces of the edges.
    pub fn subdivision(&self) -> Graph {
        let sites = self.vertices.iter().map(|vertex| self.sites_at(vertex)).collect();
        let mut graph = Graph { sites, edges: Vec::new() };
        for &[first, last] in self.edges.iter().filter(|[a, b]| a != b) {
            let [start, end] = [first, last].map(|vertex| self.vertices[vertex]);
            let mut previous = first;
            for ends in self.cuts(start, end).windows(2) {
                let at = (ends[0] + ends[1]) / 2.0;
                graph
                    .edges
                    .push([std::mem::replace(&mut previous, graph.sites.len()), graph.sites.len()]);
                graph
                    .sites
                    .push(self.sites_at(&[0, 1].map(|k| start[k] + at * (end[k] - start[k]))));
            }
            graph.edges.push([previous, last]);
        }
        graph
    }

    fn cuts(&self, start: Point, end: Point) -> Vec<f64> {
        let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
        let step = [end[0] - start[0], end[1] - start[1]];
        let roots = self.sites.iter().flat_map(|&(center, radius, _)| {
            let offset = [center[0] - start[0], center[1] - start[1]];
            let foot = dot(offset, step) / dot(step, step);
            let spare = (radius * (1.0 + 1e-9)).powi(2) - dot(offset, offset);
            let half = (foot * foot + spare / dot(step, step)).sqrt();
            [foot - half, foot + half]
        });
        let mut cuts: Vec<f64> =
            roots.filter(|at| (0.0..1.0).contains(at)).chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts
    }

    /// The rows, with one for the required site, and the costs.
    pub fn problem(&self) -> (Vec<u32>, Vec<f64>) {
        let mut rows = self.subdivision().sites;
        rows.extend((self.required < self.sites.len()).then(|| 1 << self.required));
        (rows, self.sites.iter().map(|site| site.2).collect())
    }

    pub fn assert_obstructs(&self, graph: &Graph, obstruction: &Obstruction) {
        match obstruction {
            Obstruction::Cycle { vertices, edges } => {
                assert_is_path(vertices, &self.edges);
                assert_eq!(mask(edges.iter().copied()).count_ones() as usize, vertices.len());
                for (index, &edge) in edges.iter().enumerate() {
                    let next = vertices[(index + 1) % vertices.len()];
                    assert_eq!(mask(self.edges[edge]), mask([vertices[index], next]));
                }
            }
            Obstruction::Junction { vertex } => assert!(graph.degree(*vertex) > 2),
            Obstruction::LooseEnd { vertex } => assert!(graph.degree(*vertex) < 2),
            Obstruction::Disconnected { vertices } => {
                let edges = [graph.edges.clone(), vec![*vertices]].concat();
                let joined = Graph { sites: graph.sites.clone(), edges };
                assert!(joined.parts(|_| true) < graph.parts(|_| true));
            }
            Obstruction::SplitReach { site, pieces } => {
                assert!(pieces.len() > 1 && pieces.len() == graph.pieces(*site));
                assert!(
                    pieces
                        .iter()
                        .flatten()
                        .all(|part| self.sites_at(&middle(part)) >> site & 1 == 1)
                );
            }
            Obstruction::Fork(fork) => {
                for (side, path) in fork.paths.iter().enumerate() {
                    assert_is_path(path, &self.edges);
                    assert!(path[1..path.len() - 1].contains(&fork.meeting));
                    let stretches = &fork.stretches[side];
                    assert_eq!(stretches.len() + 1, path.len());
                    for stretch in [&stretches[0], &stretches[stretches.len() - 1]] {
                        let tip =
                            if stretch.range()[0] == 0.0 { stretch.end() } else { stretch.start() };
                        assert_eq!(
                            self.sites_at(&[tip[0], tip[1]]) & mask(fork.sites),
                            1 << fork.sites[side]
                        );
                    }
                }
            }
            other => panic!("{other:?}"),
        }
    }
}

fn middle(stretch: &Stretch) -> Point {
    [0, 1].map(|axis| (stretch.start()[axis] + stretch.end()[axis]) / 2.0)
}

/// Networks that grow from the latest vertex, or with `branching` from an early one. Edges come in
/// any order and direction; now and then one is missing, and one more may be a point or close a cycle.
fn planes(
    branching: bool,
    coordinate: impl Strategy<Value = f64> + Clone,
    radius: impl Strategy<Value = f64>,
) -> impl Strategy<Value = Plane> {
    let point = [coordinate.clone(), coordinate];
    let steps = vec((point.clone(), 0..40usize), 0..6);
    let sites = vec((0..6usize, point, radius, cost()), 1..8);
    let grown = (steps, sites, [0..14usize, 0..14usize], 0..30usize);
    let grown = grown.prop_map(move |(steps, sites, extra, required)| {
        let (mut vertices, mut edges) = (vec![[0.0, 0.0]], Vec::new());
        for (next, (step, pick)) in (1usize..).zip(steps) {
            let from =
                if branching || pick == 2 || pick == 3 { pick / 2 % next.min(2) } else { next - 1 };
            let drift = if branching { 0.0 } else { 0.5 };
            vertices.push([vertices[from][0] + step[0] + drift, vertices[from][1] + step[1]]);
            edges.extend((pick > 0).then_some(if pick % 2 == 0 {
                [from, next]
            } else {
                [next, from]
            }));
        }
        edges.extend(extra.iter().all(|&vertex| vertex < vertices.len()).then_some(extra));
        let sites =
            sites.into_iter().map(|(near, offset, radius, cost): (usize, Point, f64, f64)| {
                ([0, 1].map(|k| vertices[near % vertices.len()][k] + offset[k] / 2.0), radius, cost)
            });
        Plane { sites: sites.collect(), vertices, edges, required }
    });
    grown.prop_flat_map(|plane| {
        Just(plane.edges.clone())
            .prop_shuffle()
            .prop_map(move |edges| Plane { edges, ..plane.clone() })
    })
}

fn is_path(plane: &Plane, graph: &Graph) -> bool {
    graph.is_forest()
        && graph.parts(|_| true) == 1
        && (0..plane.vertices.len()).all(|vertex| graph.degree(vertex) <= 2)
        && (0..plane.sites.len()).all(|site| graph.pieces(site) <= 1)
}

fn is_fork_free(plane: &Plane, graph: &Graph) -> bool {
    graph.is_forest()
        && (0..plane.sites.len()).all(|site| graph.pieces(site) <= 1)
        && !graph.has_fork(plane.sites.len())
}

#[test]
fn path_follows_its_definition() {
    let outcomes = ["yes", "Cycle", "Junction", "Disconnected", "SplitReach"];
    check(1500, &outcomes, planes(false, -1.0..1.0, 0.3..1.3), |plane| {
        let (instance, graph) = (plane.instance(), plane.subdivision());
        let verdict = Path::recognize(&instance);
        assert_eq!(verdict.is_ok(), is_path(&plane, &graph));
        match &verdict {
            Ok(path) => {
                assert_eq!(path.vertices().len(), plane.vertices.len());
                assert_is_path(path.vertices(), &plane.edges);
                let (rows, costs) = plane.problem();
                assert_optimal(path.solve(), &rows, &costs);
            }
            Err(obstruction) => plane.assert_obstructs(&graph, obstruction),
        }
        outcome(&verdict)
    });
}

#[test]
fn fork_free_follows_its_definition() {
    check(
        1500,
        &["yes", "Cycle", "SplitReach", "Fork"],
        planes(true, -1.0..1.0, 0.5..1.4),
        |plane| {
            let (instance, graph) = (plane.instance(), plane.subdivision());
            let verdict = ForkFree::recognize(&instance);
            assert_eq!(verdict.is_ok(), is_fork_free(&plane, &graph));
            match &verdict {
                Ok(forest) => {
                    assert_roots(forest.parents(), &plane.edges);
                    let (rows, costs) = plane.problem();
                    assert_optimal(forest.solve(), &rows, &costs);
                }
                Err(obstruction) => plane.assert_obstructs(&graph, obstruction),
            }
            outcome(&verdict)
        },
    );
}

#[test]
fn the_checker_accepts_paths_and_forests_with_tangent_and_coincident_parts() {
    let halves = |range: std::ops::RangeInclusive<i32>| range.prop_map(|k| f64::from(k) / 2.0);
    let planes = any::<bool>().prop_flat_map(move |branching| {
        prop_oneof![
            planes(branching, halves(-2..=2), halves(1..=4)),
            planes(branching, -1.0..1.0, 0.5..2.0)
        ]
    });
    check(1000, &["path", "fork-free", "bipartite"], planes, |plane| {
        proved_case(&plane.instance()).to_string()
    });
}

#[test]
fn a_reach_around_the_back_of_the_earth_meets_one_edge_twice() {
    let network = Network::on_earth(Earth::Sphere, [[-60.0, 0.0], [60.0, 0.0]], [[0, 1]]).unwrap();
    let near = Site::new("near", [0.0, 0.0], 7e6).unwrap();
    let far = Site::new("far", [180.0, 0.0], 15e6).unwrap();
    assert_eq!(proved_case(&Instance::new(network.clone(), [near.clone()]).unwrap()), Case::Path);
    let instance = Instance::new(network, [near, far]).unwrap();
    assert!(matches!(Path::recognize(&instance), Err(Obstruction::SplitReach { site: 1, .. })));
}
