//! All that is decided about a solve. It is made once, and then only read.

use super::lp::LpSolution;
use super::tuning::strategy::*;
use crate::model::Matrix;
use crate::settings::{Engine, Fixing, Settings};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Strategy {
    pub(crate) easy_cases: EasyCases,
    /// Whether the rows may be made on demand, where they are very many.
    pub(crate) allows_on_demand: bool,
    pub(super) presolves: bool,
    pub(crate) handover: Handover,
    pub(super) fixing: Fixing,
    /// Whether the search leaves a proof, and tells the value of its LP.
    pub(super) proves: bool,
    /// Whether the root goes straight to the simplex method, whatever its size.
    pub(super) starts_exact: bool,
    /// The most rounds of cuts at the root.
    pub(super) cut_rounds: usize,
    /// Cuts are sought below the root if there they gained this share of the gap that they left.
    pub(super) paying_share: f64,
    /// The part of their usual effort that the heuristics get. With none, they find a first cover only.
    pub(super) heuristic_share: f64,
    /// Whether some plunges go on to a leaf, where better covers are found.
    pub(super) dives: bool,
    /// An LP that uses over twice as many sites as this is divided into regions that use no more.
    pub(super) region_sites: f64,
    /// Its tree first has this effort to itself, and unless its gap is wide as much as the root took too.
    /// With none, the regions work whatever the gap.
    pub(super) head_start: u64,
    /// Past this many bytes of stored nodes the search goes depth first, which needs no more memory.
    pub(super) node_memory: usize,
    pub(super) lp_choice: LpChoice,
    /// Makes the arithmetic of both LPs fail.
    #[cfg(test)]
    pub(super) spoils_lps: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EasyCases {
    Skip,
    /// Find out which holds, but solve as if none did.
    Name,
    Solve,
}

/// When HiGHS takes over from the search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Handover {
    Never,
    /// If the arithmetic of an LP fails, or the search of a budget has stalled.
    WhenStuck,
    /// Once the root has a cover and has fixed what it can.
    AfterRoot,
    /// With the undominated rows and no other help, as the baseline of the benchmarks.
    AtOnce,
}

/// Where one LP method gives way to the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct LpChoice {
    pub(super) small_rows: usize,
    pub(super) spreads: [f64; 2],
    pub(super) few_sites: [f64; 2],
    pub(super) many_sites: f64,
    pub(super) large_support: usize,
}

/// How a search goes on from the root's first-order LP.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    /// Whether the first-order method makes rounds of cuts, and whether it bounds the nodes.
    pub(super) cuts_with_pdhg: bool,
    pub(super) branches_with_pdhg: bool,
    /// Whether the kernel takes long to factor.
    pub(super) is_large: bool,
}

impl Strategy {
    /// For a problem whose rows each `need` so many sites. The easy cases are those of set cover.
    pub(crate) fn new(settings: &Settings, need: usize) -> Self {
        let handover = match (settings.engine, settings.fixing) {
            (Engine::Highs, Fixing::None) => Handover::AtOnce,
            (Engine::Highs, _) => Handover::AfterRoot,
            (Engine::Auto, _) if cfg!(feature = "highs") => Handover::WhenStuck,
            _ => Handover::Never,
        };
        let easy_cases = match handover {
            _ if !settings.use_structure || need > 1 => EasyCases::Skip,
            Handover::AtOnce => EasyCases::Name,
            _ => EasyCases::Solve,
        };
        let is_ours = settings.engine != Engine::Highs;
        Self {
            easy_cases,
            // The other fixings, and HiGHS, are asked for to see them work on the whole matrix.
            allows_on_demand: is_ours && matches!(settings.fixing, Fixing::Auto | Fixing::None),
            presolves: handover != Handover::AtOnce,
            handover,
            fixing: settings.fixing,
            // The paper's fixings are those of the exact LP.
            starts_exact: matches!(settings.fixing, Fixing::Full | Fixing::ReducedCost),
            cut_rounds: if is_ours { CUT_ROUNDS } else { 0 },
            region_sites: if is_ours { REGION_SITES } else { f64::INFINITY },
            lp_choice: LpChoice { many_sites: MANY_SITES[usize::from(need > 1)], ..LP_CHOICE },
            ..Self::plain()
        }
    }

    /// A search to the end by ourselves, with no strong fixing.
    pub(super) fn plain() -> Self {
        Self {
            easy_cases: EasyCases::Skip,
            allows_on_demand: false,
            presolves: true,
            handover: Handover::Never,
            fixing: Fixing::None,
            proves: true,
            starts_exact: false,
            cut_rounds: CUT_ROUNDS,
            paying_share: PAYING_SHARE,
            heuristic_share: 1.0,
            dives: true,
            region_sites: REGION_SITES,
            head_start: HEAD_START,
            node_memory: NODE_MEMORY,
            lp_choice: LP_CHOICE,
            #[cfg(test)]
            spoils_lps: false,
        }
    }

    /// For the optimum of a small problem, by the simplex method and with no searches of its own.
    pub(super) fn for_window() -> Self {
        Self {
            proves: false,
            starts_exact: true,
            cut_rounds: WINDOW_CUT_ROUNDS,
            paying_share: f64::INFINITY,
            heuristic_share: 0.0,
            region_sites: f64::INFINITY,
            ..Self::plain()
        }
    }

    /// For a good cover of a core, whose bound says nothing of the other sites.
    pub(super) fn for_core() -> Self {
        Self { proves: false, region_sites: f64::INFINITY, ..Self::plain() }
    }

    /// For as high a bound as the time allows, on one of `count` regions. Covers matter only as its limit.
    pub(super) fn for_region(&self, count: usize) -> Self {
        Self {
            heuristic_share: REGION_HEURISTIC_SHARE,
            dives: false,
            region_sites: f64::INFINITY,
            node_memory: self.node_memory / count,
            paying_share: self.paying_share,
            lp_choice: self.lp_choice,
            ..Self::plain()
        }
    }

    /// Whether the root's first LP is solved by the first-order method.
    pub(super) fn starts_with_pdhg(&self, matrix: &Matrix) -> bool {
        !self.starts_exact && matrix.height().max(matrix.width() / 2) >= self.lp_choice.small_rows
    }

    /// The more sites an LP spreads each one's worth over, the more pivots a branch takes and the less
    /// cuts gain. But only the simplex method goes on cutting below the root, which many sites call for.
    pub(super) fn way(&self, root: &LpSolution, matrix: &Matrix) -> Way {
        let LpChoice { spreads, few_sites, many_sites, large_support, .. } = self.lp_choice;
        let (size, support) = (root.size(), root.support.len());
        let few = few_sites[usize::from(matrix.width() > matrix.height())];
        let gains_by_cuts = size >= few && support as f64 <= spreads[1] * size;
        let branches_with_pdhg =
            !gains_by_cuts || (size < many_sites && support as f64 > spreads[0] * size);
        let is_large = support > large_support;
        let cuts_with_pdhg = is_large || (gains_by_cuts && branches_with_pdhg);
        Way { cuts_with_pdhg, branches_with_pdhg, is_large }
    }

    /// Whether an LP that uses so many sites is worth dividing into regions.
    pub(super) fn decomposes(&self, size: f64) -> bool {
        size > 2.0 * self.region_sites
    }
}
