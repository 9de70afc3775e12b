//! What a solve or a reduction returns.

use std::fmt;
use std::time::Duration;

use crate::certificate::{CaseWitness, Certificate};
use crate::model::{Instance, Stretch};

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
        /// The bound is within a relative 1e-9 of the cover's cost.
        Optimal = "optimal",
        /// The cover is valid, but a limit stopped the solve before the bound met its cost.
        Feasible = "feasible",
        /// Some point is beyond every site's reach.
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

/// The result of [`solve`](crate::solve).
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
    pub(crate) certificate: Certificate,
}

impl Report {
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

    /// No cover costs less than this. `None` if infeasible.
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

    /// The distance from the lower bound to the cost, as a share of the cost.
    pub fn gap(&self) -> Option<f64> {
        let (cost, bound) = self.cost.zip(self.lower_bound)?;
        Some(if cost > bound { (cost - bound) / cost } else { 0.0 })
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

    /// The stretches that no site reaches, in order of segment and position.
    pub fn uncovered(&self) -> &[Stretch] {
        &self.uncovered
    }

    /// Their total length. Where segments overlap, each counts.
    pub fn uncovered_length(&self) -> f64 {
        self.uncovered.iter().fold(0.0, |sum, stretch| sum + stretch.length())
    }

    /// For a plain matrix, the rows that have no one, counted from 0.
    pub fn uncovered_rows(&self) -> &[usize] {
        &self.uncovered_rows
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
