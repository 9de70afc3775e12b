//! What a solve or a reduction returns.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::certificate::{CaseWitness, Certificate, Claim};
use crate::control::Stop;
use crate::model::{Fingerprint, Hole, Id, Instance, Question, SiteId, Stretch, sum};

/// Defines a public enum whose variants print as the names that the JSON output uses.
macro_rules! named_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $text)] $variant,)*
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)* })
            }
        }
    };
}

named_enum! {
    /// How a solve ended.
    Status {
        /// The bound is within a relative 1e-9 of the cover's cost, or of what a budget covers. For
        /// a least radius it is within 1e-6.
        Optimal = "optimal",
        /// The cover is valid, but a limit stopped the solve before the bound met its cost.
        Feasible = "feasible",
        /// Some point is beyond every site's reach. For a backup too few sites reach it, and a
        /// budget is too small for the sites that every plan must have.
        Infeasible = "infeasible",
    }
}

named_enum! {
    /// The first structure, in this order, that the whole instance was shown to have.
    Case {
        /// Sites on a lattice graph's vertices, each reaching its own edges and no other's midpoint.
        UnitGrid = "unit-grid",
        /// A path that each reach meets in one piece.
        Path = "path",
        /// A forest that the reaches meet in subtrees without a fork.
        ForkFree = "fork-free",
        /// Undominated rows of at most two ones that form a bipartite graph.
        Bipartite = "bipartite",
        /// Undominated rows with consecutive ones in some order of the rows or of the columns.
        ConsecutiveOnes = "consecutive-ones",
        /// Undominated rows with no odd square submatrix that has two ones a row and column.
        Balanced = "balanced",
        /// None of the others was shown.
        General = "general",
    }
}

named_enum! {
    /// The algorithm that solved a [`Component`].
    Method {
        /// A minimum cut.
        MinimumCut = "minimum-cut",
        /// A shortest path.
        ShortestPath = "shortest-path",
        /// The recursion over a fork-free tree.
        TreeRecursion = "tree-recursion",
        /// One linear program.
        LinearProgram = "linear-program",
        /// The built-in branch and cut.
        Search = "search",
        /// HiGHS's branch and cut.
        Highs = "highs",
        /// Heuristics alone, because the time ran out before any engine started.
        Heuristic = "heuristic",
    }
}

impl CaseWitness {
    pub(crate) fn case(&self) -> Case {
        match self {
            Self::UnitGrid { .. } => Case::UnitGrid,
            Self::Path { .. } => Case::Path,
            Self::ForkFree { .. } => Case::ForkFree,
            Self::Bipartite { .. } => Case::Bipartite,
            Self::ConsecutiveRows { .. } | Self::ConsecutiveSites { .. } => Case::ConsecutiveOnes,
            Self::Balanced => Case::Balanced,
            Self::General => Case::General,
        }
    }
}

/// The size of the problem after one step of the pipeline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// The step: the paper's `model`, `dominated-rows`, `reduced-cost` and `strong-fixing`, or
    /// `structure`, `presolve`, `upper-bound`, `heuristic`, `cuts` or `search`. More may come.
    pub name: &'static str,
    /// Rows left after it.
    pub rows: usize,
    /// Columns left after it.
    pub columns: usize,
    /// How long it took.
    pub time: Duration,
}

/// An independent part of the problem, and how it was solved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// The structure found in this part.
    pub case: Case,
    /// The algorithm used on it.
    pub method: Method,
    /// Its rows.
    pub rows: usize,
    /// Its columns.
    pub columns: usize,
    /// Search nodes spent on it.
    pub nodes: u64,
}

/// How much a [budget](crate::questions::budget) covers. Routes count by their length times their
/// weight, points by their weight, and the rows of a matrix as one each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// What the chosen sites cover, in every wind.
    pub covered: f64,
    /// No sites within the budget cover more.
    pub bound: f64,
    /// The bound that the certificate proves. It is higher where HiGHS did the work, or where the
    /// proof outgrew its memory.
    pub proved_bound: f64,
    /// All that there is to cover, in reach or not.
    pub total: f64,
}

impl Coverage {
    /// What is covered, as a share of the total.
    pub fn share(&self) -> f64 {
        if self.total > 0.0 { (self.covered / self.total).min(1.0) } else { 1.0 }
    }
}

/// The radius that a [budget needs](crate::questions::least_radius).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeastRadius {
    /// With this radius the chosen sites cover everything.
    pub radius: f64,
    /// With this one or less, no sites within the budget do.
    pub bound: f64,
    /// The bound that the certificate proves, which may be lower.
    pub proved_bound: f64,
}

/// The result of [`solve`](crate::solve), or of another of the [`questions`](crate::questions).
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) status: Status,
    pub(crate) sites: Vec<usize>,
    pub(crate) ids: Vec<String>,
    pub(crate) cost: Option<f64>,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) proved_bound: Option<f64>,
    pub(crate) lp_bound: Option<f64>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) components: Vec<Component>,
    pub(crate) uncovered: Vec<Stretch>,
    pub(crate) uncovered_rows: Vec<usize>,
    pub(crate) holes: Vec<Hole>,
    pub(crate) certificate: Certificate,
    pub(crate) coverage: Option<Coverage>,
    /// With the instance at that radius.
    pub(crate) radius: Option<(LeastRadius, Arc<Instance>)>,
    /// For a share, what is covered and the weight of everything.
    pub(crate) covered: Option<[f64; 2]>,
    pub(crate) hints: Vec<String>,
    /// What is worked out afterwards keeps to the same limits.
    pub(crate) stop: Stop,
}

impl Report {
    /// A report of no sites, which is infeasible until more is filled in.
    pub(crate) fn new(instance: &Instance, claim: Claim) -> Self {
        let obstacles = instance.routes().and_then(|routes| Fingerprint::of(&routes.flight));
        Self {
            status: Status::Infeasible,
            sites: Vec::new(),
            ids: Vec::new(),
            cost: None,
            lower_bound: None,
            proved_bound: None,
            lp_bound: None,
            stages: Vec::new(),
            components: Vec::new(),
            uncovered: Vec::new(),
            uncovered_rows: Vec::new(),
            holes: Vec::new(),
            certificate: Certificate { case: CaseWitness::General, claim, obstacles },
            coverage: None,
            radius: None,
            covered: None,
            hints: Vec::new(),
            stop: Stop::default(),
        }
    }

    /// A report of these sites, which ascend. It is feasible until a bound is filled in.
    pub(crate) fn of_sites(
        instance: &Instance,
        sites: &[SiteId],
        claim: impl FnOnce(f64) -> Claim,
    ) -> Self {
        let sites: Vec<usize> = sites.iter().map(|&site| site.index()).collect();
        let cost = sum(sites.iter().map(|&site| instance.cost(site)));
        Self {
            status: Status::Feasible,
            ids: sites.iter().map(|&site| instance.id(site).to_owned()).collect(),
            sites,
            cost: Some(cost),
            ..Self::new(instance, claim(cost))
        }
    }

    /// The instance that the chosen sites cover: the one given, or that at the radius found.
    pub(crate) fn subject<'a>(&'a self, given: &'a Instance) -> &'a Instance {
        self.radius.as_ref().map_or(given, |radius| &radius.1)
    }

    /// What was asked.
    pub fn question(&self) -> Question {
        self.certificate.question()
    }

    /// For a budget, what it covers.
    pub fn coverage(&self) -> Option<Coverage> {
        self.coverage
    }

    /// For a budget or a share, the share of everything that is covered. Where a share is infeasible, that is
    /// what all sites cover.
    pub fn covered_share(&self) -> Option<f64> {
        let of_share = |[covered, total]: [f64; 2]| if total > 0.0 { covered / total } else { 1.0 };
        self.coverage.map(|coverage| coverage.share()).or(self.covered.map(of_share))
    }

    /// The least radius, if that was asked for.
    pub fn least_radius(&self) -> Option<LeastRadius> {
        self.radius.as_ref().map(|radius| radius.0)
    }
    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The structure of the whole instance.
    pub fn case(&self) -> Case {
        self.certificate.case.case()
    }

    /// The chosen sites, as ascending indices into the instance. Empty if infeasible.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// The ids of the chosen sites, in the same order.
    pub fn ids(&self) -> &[String] {
        &self.ids
    }

    /// The cost of the chosen sites, unless infeasible.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// No cover costs less than this. `None` if infeasible, or if the cost was given as a budget.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// The part of the lower bound that the certificate proves. It is less where HiGHS did the
    /// work, or where the proof outgrew [`Settings::proof_memory`](crate::Settings::proof_memory).
    pub fn proved_bound(&self) -> Option<f64> {
        self.proved_bound
    }

    /// The value of the linear relaxation, if it was solved exactly on the way. That of a large
    /// problem is only approached.
    pub fn lp_bound(&self) -> Option<f64> {
        self.lp_bound
    }

    /// The distance from the lower bound to the cost, as a share of the cost. For a budget or
    /// a least radius it is the distance between the answer and its bound, as a share of the larger.
    pub fn gap(&self) -> Option<f64> {
        let (high, low) = match (self.coverage, self.least_radius()) {
            (Some(coverage), _) => (coverage.bound, coverage.covered),
            (_, Some(least)) => (least.radius, least.bound),
            _ => self.cost.zip(self.lower_bound)?,
        };
        Some(if high > low { (high - low) / high } else { 0.0 })
    }

    /// The steps taken, in order.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The independent parts that were left to solve. Empty if presolve left nothing.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// Search nodes, over all components.
    pub fn nodes(&self) -> u64 {
        self.components.iter().map(|component| component.nodes).sum()
    }

    /// The stretches that no site reaches, in order of segment and position. For a backup
    /// they are those that too few reach, and for a budget those that no chosen site does.
    pub fn uncovered(&self) -> &[Stretch] {
        &self.uncovered
    }

    /// Their total length. Where segments overlap, each counts.
    pub fn uncovered_length(&self) -> f64 {
        self.uncovered.iter().fold(0.0, |sum, stretch| sum + stretch.length())
    }

    /// The parts of the areas and buffers that are uncovered in that sense, the largest first. Where one meets
    /// a line or a border, that is also among the stretches.
    pub fn holes(&self) -> &[Hole] {
        &self.holes
    }

    /// Their total area.
    pub fn uncovered_area(&self) -> f64 {
        self.holes.iter().fold(0.0, |sum, hole| sum + hole.area())
    }

    /// For a plain matrix, the rows that are uncovered in that sense, counted from 0.
    pub fn uncovered_rows(&self) -> &[usize] {
        &self.uncovered_rows
    }

    /// What the caller should know of how it was found: a setting that had no effect, or a model that
    /// did not fit in memory.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// The proof, for [`verify`](crate::verify::verify).
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }
}

/// The result of [`reduce`](crate::reduce).
#[derive(Clone, Debug)]
pub struct Reduction {
    pub(crate) stages: Vec<Stage>,
    pub(crate) upper_bound: Option<f64>,
    pub(crate) lp_bound: Option<f64>,
    pub(crate) complete: bool,
    pub(crate) instance: Instance,
}

impl Reduction {
    /// The size after each step.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The cost that fixing compared against. `None` if the instance is infeasible.
    pub fn upper_bound(&self) -> Option<f64> {
        self.upper_bound
    }

    /// The value of the linear relaxation, if it was solved.
    pub fn lp_bound(&self) -> Option<f64> {
        self.lp_bound
    }

    /// Whether every step ran to its end, and no limit stopped it.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// What is left, as a matrix: the sites not fixed to zero, under their own ids, and the rows
    /// that are undominated on them. It has every optimal cover of the original.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }
}

// A report never changes once it is made, so no panic can leave it half done.
impl std::panic::UnwindSafe for Report {}
impl std::panic::RefUnwindSafe for Report {}
