//! The outcome of every test.

use super::subject::Subject;
use crate::model::Stretch;
use crate::report::Case;
use crate::structure::{
    Balanced, Bipartite, ConsecutiveOnes, Cycle, ForkFree, Obstruction, Order, Path, Submatrix,
    UnitGrid,
};

pub(super) enum Evidence<'a> {
    Grid(UnitGrid<'a>),
    Path(Path<'a>),
    Forest(ForkFree<'a>),
    Sides(Vec<bool>),
    Order(Order),
    Balanced,
    Loop(Cycle<'a>),
}

pub(super) enum Recognition<'a> {
    Yes(Evidence<'a>),
    No(Obstruction),
    /// The routes have the right shape, but the algorithm for it cannot pass over this gap.
    Gap(Stretch),
    Unknown,
}

impl<'a> Recognition<'a> {
    fn new<T>(test: Result<T, Obstruction>, evidence: impl FnOnce(T) -> Evidence<'a>) -> Self {
        match test {
            Ok(found) => Self::Yes(evidence(found)),
            Err(Obstruction::TooLarge) => Self::Unknown,
            Err(obstruction) => Self::No(obstruction),
        }
    }

    pub(super) fn word(&self) -> &'static str {
        match self {
            Self::Yes(_) => "yes",
            Self::No(_) | Self::Gap(_) => "no",
            Self::Unknown => "unknown",
        }
    }
}

/// The verdicts, in the order in which the solver tries the cases.
pub(super) struct Findings<'a>(pub(super) [(Case, Recognition<'a>); 7]);

impl<'a> Findings<'a> {
    pub(super) fn new(subject: &Subject<'a>) -> Self {
        let instance = subject.instance;
        let matrix = &subject.matrix;
        let sides = |graph: Bipartite| Evidence::Sides(graph.sides().to_vec());
        let order = |ones: ConsecutiveOnes| Evidence::Order(ones.order().clone());
        let balanced = match subject.report.case() {
            // The solver's search may have fitted its budget where this one would not.
            Case::Balanced => Some(Ok(())),
            _ => Balanced::recognize(matrix).map(|test| test.map(|_| ())),
        };
        let balanced = balanced.map(|test| Recognition::new(test, |()| Evidence::Balanced));
        let whole = |verdict| match (verdict, subject.report.uncovered().first()) {
            (Recognition::Yes(_), Some(gap)) => Recognition::Gap(gap.clone()),
            (verdict, _) => verdict,
        };
        Self([
            (
                Case::UnitGrid,
                whole(Recognition::new(UnitGrid::recognize(instance), Evidence::Grid)),
            ),
            (Case::Path, whole(Recognition::new(Path::recognize(instance), Evidence::Path))),
            (
                Case::ForkFree,
                whole(Recognition::new(ForkFree::recognize(instance), Evidence::Forest)),
            ),
            (Case::Bipartite, Recognition::new(Bipartite::recognize(matrix), sides)),
            (Case::ConsecutiveOnes, Recognition::new(ConsecutiveOnes::recognize(matrix), order)),
            (Case::Balanced, balanced.unwrap_or(Recognition::Unknown)),
            (Case::Cycle, whole(Recognition::new(Cycle::recognize(instance), Evidence::Loop))),
        ])
    }

    /// The first case that holds.
    pub(super) fn first(&self) -> Option<(Case, &Evidence<'a>)> {
        self.0.iter().find_map(|(case, verdict)| match verdict {
            Recognition::Yes(evidence) => Some((*case, evidence)),
            _ => None,
        })
    }

    pub(super) fn is_balanced(&self) -> bool {
        self.0.iter().any(|(_, verdict)| matches!(verdict, Recognition::Yes(Evidence::Balanced)))
    }

    /// The odd cycle of the last test that found one.
    pub(super) fn odd_cycle(&self) -> Option<&Submatrix> {
        self.obstructions().rev().find_map(|obstruction| match obstruction {
            Obstruction::OddSubmatrix(odd) => Some(odd),
            _ => None,
        })
    }

    /// What ruled out each case that does not hold.
    pub(super) fn obstructions(&self) -> impl DoubleEndedIterator<Item = &Obstruction> {
        self.0.iter().filter_map(|(_, verdict)| match verdict {
            Recognition::No(obstruction) => Some(obstruction),
            _ => None,
        })
    }
}
