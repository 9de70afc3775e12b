//! The language of lower-bound proofs.
//!
//! A proof refutes "some cover costs less than `bound`". Its steps list a tree in preorder. A node
//! of the tree has a *target*, a set of *live* rows, and each site *free*, *out* or *in*; at the
//! root every row is live, the required sites are in and the others are free. Each step keeps this
//! invariant: if a cover cheaper than the target exists, then one exists in a node still open.
//!
//! A row asks that the *weights* of its chosen sites add up to its *need*. Both are 1 except in cuts,
//! and in the needs of a backup.
//! For a dual `u ≥ 0` on live rows let `r(j) = cost(j) − Σ weight(i, j) u(i)`, and
//!
//! ```text
//! L(u) = Σ need × u + Σ r(j) over sites in + Σ min(0, r(j)) over free sites.
//! ```
//!
//! No cover in the node costs less than `L(u)`. A value *meets* the target if it is at least the
//! target, after rounding up to a whole number when the proof has a `unit`.

use serde::{Deserialize, Serialize};

use super::StoredDual;

/// A proof whose duals take more memory than this is packed. A smaller one stays readable.
pub(crate) const PLAIN_BYTES: usize = 8 << 20;

/// Names a row: the sites that reach a point, or a row of a plain matrix.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Witness {
    /// A matrix row, counted from 0.
    Row(u32),
    /// A segment, and the share of the way along it.
    Point(u32, f64),
    /// A wind, and the two coordinates of a point of an area or a buffer.
    Place(u32, f64, f64),
}

impl Witness {
    /// The first version of the file that has it.
    pub(super) fn version(&self) -> u64 {
        if matches!(self, Self::Place(..)) { 5 } else { 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Proof {
    /// With a unit, the proof's costs are the whole numbers `round(cost / unit)`, divided in `f64`.
    /// A bound on those, times the least ratio of a site's cost to its whole number, bounds the
    /// real cost.
    pub(crate) unit: Option<f64>,
    /// The target of the root, in the proof's costs.
    pub(crate) bound: f64,
    /// Steps number these from 0. The rows that branches and cuts added on the way to a node
    /// follow, in that order.
    pub(crate) rows: Vec<Witness>,
    /// Pairs `[row, site]` in ascending order: the row holds the site even if it does not quite
    /// reach. A longer row only weakens a bound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) borderline: Vec<[u32; 2]>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Step {
    /// These rows stop being live, which can only lower the optimum.
    Drop { rows: Vec<u32> },
    /// These free sites cost nothing, and go in.
    Costless { sites: Vec<u32> },
    /// For each `[site, row]` in turn: the live row cannot meet its need without the site, which
    /// goes in.
    Forced { pairs: Vec<[u32; 2]> },
    /// For each `[site, by]` in turn: both are free and differ, `by` costs no more, and it is in
    /// every live row that holds `site` and no site that is in. No live cut holds
    /// `site`. So `site` goes out.
    Dominated { pairs: Vec<[u32; 2]> },
    /// The sites are free and differ, and none of `by` costs more than `site`. They are in every live
    /// row that holds it and has a need, and are as many as that need. No row has been added. So
    /// `site` goes out.
    Outdone { site: u32, by: Vec<u32> },
    /// Every live row loses the sites that are in, and as much of its need.
    Settle,
    /// Each free site in `zero` goes out because `L + max(0, r)` meets the target, and each in
    /// `one` goes in because `L − min(0, r)` does. `L` and `r` are taken before any of them moves.
    Fix { dual: StoredDual, zero: Vec<u32>, one: Vec<u32> },
    /// Adds a live row: the sum of `times` each of the live `rows`, over `divisor`, with weights and
    /// need rounded up, and no weight above the need. Without `times`, each row counts once. Each
    /// of the `capped` sites is at most one, and takes one from its weight and from the need first.
    Cut {
        rows: Vec<u32>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        times: Vec<u32>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        capped: Vec<u32>,
        divisor: u32,
    },
    /// Two subtrees follow: in the first those of `sites` that are free go out (none may be in),
    /// and in the second `sites` is a new live row.
    Branch { sites: Vec<u32> },
    /// One subtree for each part follows. The parts' rows are live, hold no site that is in, and
    /// share no free site between parts. The cost of the sites that are in, plus the parts'
    /// bounds, meets the target. In a part only its rows are live, its bound is the target, and the
    /// sites that went in earlier count for nothing.
    Split { parts: Vec<Part> },
    /// One subtree for each part follows. The parts' costs are whole numbers of the `unit`, and those
    /// of a site add up to no more than its own. The cost of the sites that are in, plus the parts'
    /// bounds, meets the target. In a part all rows stay live, the costs are its own, any other site
    /// costs nothing, and its bound is the target. It may not stand within such a part.
    Share { unit: f64, parts: Vec<Share> },
    /// Closes the node: `L` meets the target.
    Bound { dual: StoredDual },
    /// Closes the node: the sites of this live row that are not out fall short of its need.
    Empty { row: u32 },
    /// Closes the root, as the only step. The proof's rows are the nodes of a forest in which
    /// `parents[v]` precedes `v`, or is `v` at a root. Each site's rows are connected, no two sites
    /// fork, and `values[v]` is the recursion's `f(v)` with the required sites costing nothing.
    /// The roots' values and the required sites' cost together meet the target.
    Tree { parents: Vec<u32>, values: Vec<f64> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Part {
    pub(crate) rows: Vec<u32>,
    pub(crate) bound: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Share {
    /// Ascending, and none of them in.
    pub(crate) sites: Vec<u32>,
    pub(crate) costs: Vec<u64>,
    pub(crate) bound: u64,
}

impl Proof {
    /// The first version of the file that can hold it.
    pub(super) fn version(&self) -> u64 {
        let of_rows = self.rows.iter().map(Witness::version);
        let of_rows = of_rows.fold(1 + u64::from(!self.borderline.is_empty()), u64::max);
        self.steps.iter().map(Step::version).fold(of_rows, u64::max)
    }

    /// Packs all duals of a long proof, and none of a short one.
    pub(crate) fn pack_if_long(&mut self) {
        let mut bytes = 0;
        let is_long = self.duals().any(|dual| {
            bytes += dual.unpacked().map_or(0, |dual| 12 * dual.rows.len());
            bytes > PLAIN_BYTES
        });
        self.duals().for_each(if is_long { StoredDual::pack } else { StoredDual::unpack });
    }

    fn duals(&mut self) -> impl Iterator<Item = &mut StoredDual> {
        self.steps.iter_mut().filter_map(|step| match step {
            Step::Fix { dual, .. } | Step::Bound { dual } => Some(dual),
            _ => None,
        })
    }

    /// Leaves out the named rows that no step relies on.
    pub(crate) fn prune(&mut self) {
        if matches!(self.steps[..], [Step::Tree { .. }]) {
            return;
        }
        let mut is_used = vec![false; self.rows.len()];
        for step in self.steps.iter_mut().filter(|step| !matches!(step, Step::Split { .. })) {
            step.visit_rows(|&mut row| {
                if let Some(used) = is_used.get_mut(row as usize) {
                    *used = true;
                }
            });
        }
        let mut unused_before = Vec::with_capacity(is_used.len());
        let mut all_unused = 0;
        for &used in &is_used {
            unused_before.push(all_unused);
            all_unused += u32::from(!used);
        }
        let mut flags = is_used.iter();
        self.rows.retain(|_| flags.next() == Some(&true));
        for step in &mut self.steps {
            if let Step::Split { parts } = step {
                parts.iter_mut().for_each(|part| part.rows.retain(|&row| is_used[row as usize]));
            }
            step.visit_rows(|row| *row -= unused_before.get(*row as usize).unwrap_or(&all_unused));
        }
    }
}

impl Step {
    /// The first version of the file that has it.
    pub(crate) fn version(&self) -> u64 {
        match self {
            Self::Fix { dual: StoredDual::Packed(_), .. }
            | Self::Bound { dual: StoredDual::Packed(_) } => 4,
            Self::Outdone { .. } | Self::Settle | Self::Share { .. } => 3,
            Self::Cut { capped, .. } => 2 + u64::from(!capped.is_empty()),
            _ => 1,
        }
    }

    /// Visits each site that the step names.
    pub(crate) fn visit_sites(&mut self, mut visit: impl FnMut(&mut u32)) {
        match self {
            Self::Fix { zero, one, .. } => zero.iter_mut().chain(one).for_each(visit),
            Self::Outdone { site, by } => by.iter_mut().chain([site]).for_each(visit),
            Self::Branch { sites } | Self::Costless { sites } | Self::Cut { capped: sites, .. } => {
                sites.iter_mut().for_each(visit)
            }
            Self::Forced { pairs } => pairs.iter_mut().for_each(|[site, _]| visit(site)),
            Self::Dominated { pairs } => pairs.iter_mut().flatten().for_each(visit),
            Self::Share { parts, .. } => {
                parts.iter_mut().flat_map(|part| &mut part.sites).for_each(visit)
            }
            Self::Drop { .. }
            | Self::Settle
            | Self::Split { .. }
            | Self::Bound { .. }
            | Self::Empty { .. }
            | Self::Tree { .. } => {}
        }
    }

    /// Visits each row that the step names. A `tree` step, which names all, has none to visit.
    pub(crate) fn visit_rows(&mut self, mut visit: impl FnMut(&mut u32)) {
        match self {
            Self::Drop { rows } | Self::Cut { rows, .. } => rows.iter_mut().for_each(visit),
            Self::Fix { dual, .. } | Self::Bound { dual } => dual.visit_rows(visit),
            Self::Forced { pairs } => pairs.iter_mut().for_each(|[_, row]| visit(row)),
            Self::Split { parts } => {
                parts.iter_mut().flat_map(|part| &mut part.rows).for_each(visit)
            }
            Self::Empty { row } => visit(row),
            Self::Costless { .. }
            | Self::Dominated { .. }
            | Self::Outdone { .. }
            | Self::Settle
            | Self::Branch { .. }
            | Self::Share { .. }
            | Self::Tree { .. } => {}
        }
    }
}
