//! What an accepted certificate proves.

use super::statement::Scope;
use crate::model::Question;
use crate::report::{Case, Coverage, LeastRadius, Status};

/// What [`verify`](super::verify) confirmed. It prints as a full statement, tolerances included.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub(super) case: Case,
    pub(super) question: Question,
    pub(super) scope: Scope,
    pub(super) finding: Finding,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Finding {
    /// With the reason.
    Infeasible(String),
    Cover {
        sites: usize,
        cost: f64,
        bound: f64,
        optimal: bool,
        unproved: Option<f64>,
        allow_gaps: bool,
    },
    Budget {
        sites: usize,
        cost: f64,
        coverage: Coverage,
        optimal: bool,
        unproved: Option<f64>,
    },
    Share {
        sites: usize,
        cost: f64,
        /// With the weight of everything.
        covered: [f64; 2],
        bound: f64,
        optimal: bool,
        unproved: Option<f64>,
    },
    Radius {
        sites: usize,
        cost: f64,
        least: LeastRadius,
        optimal: bool,
        unproved: Option<f64>,
    },
}

impl Verdict {
    /// `Optimal` or `Infeasible` if that was proved, and `Feasible` for a valid plan with a weaker
    /// bound.
    pub fn status(&self) -> Status {
        match self.plan() {
            None => Status::Infeasible,
            Some((_, true, _)) => Status::Optimal,
            Some(_) => Status::Feasible,
        }
    }

    /// The case that was confirmed to hold.
    pub fn case(&self) -> Case {
        self.case
    }

    /// The question that was answered.
    pub fn question(&self) -> Question {
        self.question
    }

    /// The cost of the chosen sites, unless infeasible.
    pub fn cost(&self) -> Option<f64> {
        self.plan().map(|plan| plan.0)
    }

    /// No cover costs less than this. `None` if infeasible, or if the cost was given as a budget.
    pub fn lower_bound(&self) -> Option<f64> {
        match self.finding {
            Finding::Cover { bound, .. } | Finding::Share { bound, .. } => Some(bound),
            _ => None,
        }
    }

    /// For a budget, what the checker measured as covered, and the bound that is proved.
    pub fn coverage(&self) -> Option<Coverage> {
        if let Finding::Budget { coverage, .. } = self.finding { Some(coverage) } else { None }
    }

    /// For a least radius, that radius and the bound that is proved.
    pub fn least_radius(&self) -> Option<LeastRadius> {
        if let Finding::Radius { least, .. } = self.finding { Some(least) } else { None }
    }

    /// A better bound that the certificate states without proof. It was not checked.
    pub fn unproved_bound(&self) -> Option<f64> {
        self.plan()?.2
    }

    /// Whether cover and bound concern only the points that some site reaches.
    pub fn allows_gaps(&self) -> bool {
        matches!(self.finding, Finding::Cover { allow_gaps: true, .. })
    }

    /// The cost, whether the plan is optimal, and the unproved bound.
    fn plan(&self) -> Option<(f64, bool, Option<f64>)> {
        match self.finding {
            Finding::Infeasible(_) => None,
            Finding::Cover { cost, optimal, unproved, .. }
            | Finding::Budget { cost, optimal, unproved, .. }
            | Finding::Share { cost, optimal, unproved, .. }
            | Finding::Radius { cost, optimal, unproved, .. } => Some((cost, optimal, unproved)),
        }
    }
}
