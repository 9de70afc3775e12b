//! Stretches joined end to end, and grouped by route.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::model::{Cause, Network, Spot, Stretch};

/// An unbroken length of one route, which may run over several edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    /// At least one stretch, in order, each with the end (0 or 1) by which the section enters it.
    pub(crate) steps: Vec<(Stretch, usize)>,
}

impl Section {
    /// Its parts on single edges, in order.
    pub fn stretches(&self) -> impl ExactSizeIterator<Item = &Stretch> {
        self.steps.iter().map(|(stretch, _)| stretch)
    }

    /// The coordinates of its first point.
    pub fn start(&self) -> &[f64] {
        let (stretch, entry) = &self.steps[0];
        &stretch.ends[*entry]
    }

    /// The coordinates of its last point.
    pub fn end(&self) -> &[f64] {
        let (stretch, entry) = &self.steps[self.steps.len() - 1];
        &stretch.ends[1 - entry]
    }

    /// The [winds](Stretch::winds) of all its stretches.
    pub fn winds(&self) -> &[usize] {
        self.steps[0].0.winds()
    }

    /// The number of [sites that reach](Stretch::reached_by) each of its stretches.
    pub fn reached_by(&self) -> usize {
        self.steps[0].0.reached_by()
    }

    /// The [causes](Stretch::causes) of any of its stretches.
    pub fn causes(&self) -> Vec<Cause> {
        let causes: BTreeSet<Cause> = self.stretches().flat_map(Stretch::causes).copied().collect();
        causes.into_iter().collect()
    }

    /// The [climb](Stretch::climb) that closes all its stretches.
    pub fn climb(&self) -> Option<f64> {
        self.stretches().try_fold(0.0, |most: f64, stretch| Some(most.max(stretch.climb()?)))
    }

    /// The [worst point](Stretch::worst) of all its stretches.
    pub fn worst(&self) -> Option<&Spot> {
        self.stretches().filter_map(Stretch::worst).max_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Its length, in metres on the Earth and in coordinate units otherwise.
    pub fn length(&self) -> f64 {
        self.stretches().map(Stretch::length).sum()
    }
}

impl From<Stretch> for Section {
    fn from(stretch: Stretch) -> Self {
        Self { steps: vec![(stretch, 0)] }
    }
}

/// Some sections of one route. Routes that share a name count as one.
#[derive(Clone, Debug, PartialEq)]
pub struct RoutePart {
    route: Option<String>,
    sections: Vec<Section>,
    length: f64,
}

impl RoutePart {
    /// The route's name. All edges and vertices without one count as one route.
    pub fn route(&self) -> Option<&str> {
        self.route.as_deref()
    }

    /// The sections, longest first.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The number of its stretches. Where only points are covered, that is the number of points.
    pub(crate) fn count(&self) -> usize {
        self.sections.iter().map(|section| section.steps.len()).sum()
    }

    /// Their total length.
    pub fn length(&self) -> f64 {
        self.length
    }
}

/// The longest part comes first.
pub(super) fn by_route(network: &Network, stretches: Vec<Stretch>) -> Vec<RoutePart> {
    let mut routes: BTreeMap<Option<&str>, Vec<Stretch>> = BTreeMap::new();
    for stretch in stretches {
        routes.entry(network.route_name(stretch.segment)).or_default().push(stretch);
    }
    let part = |(route, stretches): (Option<&str>, _)| {
        let mut sections = join(network, stretches);
        // Floats that are not negative order as their bits do.
        sections.sort_by_cached_key(|section| std::cmp::Reverse(section.length().to_bits()));
        let length = sections.iter().map(Section::length).sum();
        RoutePart { route: route.map(str::to_owned), sections, length }
    };
    let mut parts: Vec<RoutePart> = routes.into_iter().map(part).collect();
    parts.sort_by(|a, b| b.length.total_cmp(&a.length));
    parts
}

/// A stretch's index and one of its ends.
type End = (usize, usize);

fn join(network: &Network, stretches: Vec<Stretch>) -> Vec<Section> {
    let links = links(network, &stretches);
    let mut unused: Vec<Option<Stretch>> = stretches.into_iter().map(Some).collect();
    let ends = |end| (0..links.len()).map(move |index| (index, end));
    let loose = ends(0).chain(ends(1)).filter(|&(index, end)| links[index][end].is_none());
    let mut sections = Vec::new();
    // What is left after the loose ends lies on closed loops.
    for first in loose.chain(ends(0)) {
        let mut next = Some(first);
        let mut steps = Vec::new();
        while let Some((index, entry)) = next {
            let Some(stretch) = unused[index].take() else { break };
            steps.push((stretch, entry));
            next = links[index][1 - entry];
        }
        if !steps.is_empty() {
            sections.push(Section { steps });
        }
    }
    sections
}

/// For both ends of each stretch, the end that continues it. Ends at a vertex pair off in order,
/// among the stretches that have the same winds and as many sites.
fn links(network: &Network, stretches: &[Stretch]) -> Vec<[Option<End>; 2]> {
    let mut links = vec![[None; 2]; stretches.len()];
    let mut waiting: HashMap<_, End> = HashMap::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let vertices = network
            .segment(stretch.segment)
            .map(|vertex| (vertex, &stretch.winds, stretch.reached_by));
        for end in (0..2).filter(|&end| stretch.range[end] == end as f64) {
            if let Some(other) = waiting.remove(&vertices[end]) {
                links[index][end] = Some(other);
                links[other.0][other.1] = Some((index, end));
            } else {
                waiting.insert(vertices[end], (index, end));
            }
        }
    }
    links
}
