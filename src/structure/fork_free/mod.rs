//! Covering a forest by fork-free subtrees (Bárány, Edmonds and Wolsey, 1986).
//!
//! Without forks, some optimal cover can be trimmed to a partition of the forest, and the best
//! partition follows from one pass from the leaves up.

mod forks;
mod recursion;
mod subdivision;

use super::forest::Forest;
use super::{Cover, Obstruction, Solved, proof_costs};
use crate::certificate::{CaseWitness, Step, Witness};
use crate::control::Stop;
use crate::error::{Error, Result};
use crate::geometry::Spans;
use crate::model::{Instance, Lists, Routes, SetCover};
use crate::{limits, memory};
use forks::{Arm, Subtrees};
use recursion::Family;

/// What the test and the recursion hold for each time that a reach meets an edge.
const BYTES_A_SPAN: u64 = 120;

/// Evidence that the network is a forest, that each site meets it in one subtree or not at all, and
/// that no two subtrees [fork](super::Fork).
///
/// ```
/// use routecover::structure::{ForkFree, Obstruction};
///
/// // A star whose legs are reached in pairs. The linear program gives 1.5; the optimum is 2.
/// let legs = [[0, 1], [0, 2], [0, 3]];
/// let pairs = [[0, 1, 2], [0, 2, 3], [0, 3, 1]];
/// let star = ForkFree::of_subtrees(4, legs, pairs, [1.0; 3])?.expect("three legs cannot fork");
/// assert_eq!(star.solve().map(|cover| cover.cost()), Some(2.0));
///
/// let legs = [[0, 1], [0, 2], [0, 3], [0, 4]];
/// let cross = ForkFree::of_subtrees(5, legs, [[0, 1, 2], [0, 3, 4]], [1.0; 2])?;
/// assert!(matches!(cross, Err(Obstruction::Fork(fork)) if fork.meeting == 0));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ForkFree<'a> {
    source: Source<'a>,
    /// The parent of each vertex.
    parents: Vec<Option<usize>>,
    family: Family,
    /// On routes, the point that each node of the family stands for.
    points: Vec<Witness>,
}

#[derive(Clone, Debug)]
enum Source<'a> {
    Routes(&'a Routes),
    Subtrees { costs: Vec<f64> },
}

impl<'a> ForkFree<'a> {
    /// Tests an instance. An edge `[v, v]` is ignored, and two edges with the same ends are a cycle.
    ///
    /// Only sites that share two junctions, or one of four or more edges, are compared in pairs,
    /// and of those not the ones nested in one another. The rest takes near-linear time.
    ///
    /// ```
    /// use routecover::structure::ForkFree;
    ///
    /// let instance = routecover::explain::example("fork-free")?;
    /// let tree = ForkFree::recognize(&instance).expect("the example has no fork");
    /// assert_eq!(tree.parents().iter().filter(|parent| parent.is_none()).count(), 1);
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn recognize(instance: &'a Instance) -> Result<Self, Obstruction> {
        let routes = super::routes_of(instance)?;
        let forest = Forest::of_network(&routes.network)?;
        Self::test(routes, &Spans::all(routes), &forest, &Stop::default())
            .expect("the default signal never stops")
    }

    /// Tests an abstract forest whose vertices are to be covered. Each subtree lists its vertices.
    ///
    /// It is an error if a vertex is out of range, a subtree is not connected, or the costs are not
    /// one valid cost for each subtree.
    pub fn of_subtrees(
        vertex_count: usize,
        edges: impl IntoIterator<Item = [usize; 2]>,
        subtrees: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
        costs: impl IntoIterator<Item = f64>,
    ) -> Result<Result<Self, Obstruction>> {
        limits::check("vertices", vertex_count, limits::COUNT)?;
        let edges: Vec<[usize; 2]> = edges.into_iter().collect();
        limits::check("edges", edges.len(), limits::COUNT)?;
        let subtrees: Lists<usize> = subtrees.into_iter().collect();
        check_vertices("edge", edges.iter().map(|edge| &edge[..]), vertex_count)?;
        check_vertices("subtree", subtrees.iter(), vertex_count)?;
        let costs = SetCover::new(std::iter::empty::<[usize; 0]>(), costs)?.costs;
        if costs.len() != subtrees.len() {
            let costs = costs.len();
            let subtrees = subtrees.len();
            return Err(Error::input(format!("there are {costs} costs for {subtrees} subtrees")));
        }
        let forest = match Forest::new(vertex_count, edges.into_iter()) {
            Ok(forest) => forest,
            Err(cycle) => return Ok(Err(cycle)),
        };
        let (members, arms) = place_subtrees(&forest, &subtrees)?;
        if let Some(Err(crossing)) = Subtrees::new(&forest, arms).check(&Stop::default()) {
            return Ok(Err(Obstruction::Fork(crossing.into_fork(&forest, None))));
        }
        let parents = forest.nodes.iter().map(|node| node.parent).collect();
        let family = Family { parents, sites: members.transpose(vertex_count) };
        let source = Source::Subtrees { costs };
        Ok(Ok(Self { source, parents: parents_of(&forest), family, points: Vec::new() }))
    }

    /// The rooted forest: the parent of each vertex, or `None` at a root.
    pub fn parents(&self) -> &[Option<usize>] {
        &self.parents
    }

    /// The cheapest cover, in time linear in the total size of the subtrees. `None` if some point
    /// lies in no subtree.
    pub fn solve(&self) -> Option<Cover> {
        let cover = |costs: &[f64]| Some(self.family.solve(costs, &Stop::default())?.cover);
        Some(match &self.source {
            Source::Routes(Routes { sites, .. }) => {
                Cover::with_required(cover(&proof_costs(sites))?, sites)
            }
            Source::Subtrees { costs } => Cover::new(cover(costs)?, |site| costs[site]),
        })
    }

    /// `None` if stopped.
    pub(super) fn test(
        routes: &'a Routes,
        spans: &Spans,
        forest: &Forest,
        stop: &Stop,
    ) -> Option<Result<Self, Obstruction>> {
        match forest.check_pieces(routes, spans, stop)? {
            Err(split) => return Some(Err(split)),
            Ok(count) if memory::check("the subtrees", BYTES_A_SPAN * count as u64).is_err() => {
                return Some(Err(Obstruction::TooLarge));
            }
            Ok(_) => {}
        }
        let arms = subdivision::arms(routes, spans, forest);
        if let Err(crossing) = Subtrees::new(forest, arms).check(stop)? {
            return Some(Err(Obstruction::Fork(crossing.into_fork(forest, Some(&routes.network)))));
        }
        let (family, points) = subdivision::family(&routes.network, spans, forest, stop)?;
        Some(Ok(Self {
            source: Source::Routes(routes),
            parents: parents_of(forest),
            family,
            points,
        }))
    }

    pub(crate) fn prove(&self, costs: &[f64], stop: &Stop) -> Option<Solved> {
        let table = self.family.solve(costs, stop)?;
        let roots = (0..).zip(&self.parents).filter(|(_, parent)| parent.is_none());
        Some(Solved {
            case: CaseWitness::ForkFree { roots: roots.map(|(vertex, _)| vertex).collect() },
            cover: table.cover,
            rows: self.points.clone(),
            steps: vec![Step::Tree { parents: self.family.parents.clone(), values: table.values }],
            row_count: self.points.len(),
        })
    }

    /// The sites at one of the points that [`prove`](Self::prove) names.
    pub(crate) fn sites_at(&self, point: usize) -> &[u32] {
        &self.family.sites[point]
    }
}

fn parents_of(forest: &Forest) -> Vec<Option<usize>> {
    let parent = |node: usize| (!forest.is_root(node)).then(|| forest.vertex(forest.parent(node)));
    forest.node_of.iter().map(|&node| parent(node as usize)).collect()
}

fn check_vertices<'a>(
    what: &str,
    lists: impl Iterator<Item = &'a [usize]>,
    count: usize,
) -> Result<()> {
    for (index, list) in lists.enumerate() {
        if let Some(vertex) = list.iter().find(|&&vertex| vertex >= count) {
            let cause = format!("vertex {vertex} is out of range for {count} vertices");
            return Err(Error::input(cause).at(format_args!("{what} {index}")));
        }
    }
    Ok(())
}

/// The nodes and the arms of each subtree.
fn place_subtrees(forest: &Forest, subtrees: &Lists<usize>) -> Result<(Lists, Vec<Vec<Arm>>)> {
    let mut members = Lists::default();
    let mut all_arms = Vec::new();
    for (index, vertices) in subtrees.iter().enumerate() {
        let mut nodes: Vec<u32> = vertices.iter().map(|&vertex| forest.node_of[vertex]).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let mut arms: Vec<Arm> = nodes.iter().map(|&node| Arm::whole(node, node)).collect();
        for &node in nodes.iter().skip(1) {
            let parent = forest.nodes[node as usize].parent;
            if parent == node || nodes.binary_search(&parent).is_err() {
                let [a, b] = [nodes[0], node].map(|node| forest.vertex(node as usize));
                let cause = format!("it is not connected: it does not join vertices {a} and {b}");
                return Err(Error::input(cause).at(format_args!("subtree {index}")));
            }
            arms.extend([Arm::whole(node, parent), Arm::whole(parent, node)]);
        }
        members.push(nodes);
        all_arms.push(arms);
    }
    Ok((members, all_arms))
}
