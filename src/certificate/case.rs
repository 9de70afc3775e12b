//! The evidence for the case that a certificate claims.

use serde::{Deserialize, Serialize};

use super::Witness;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum CaseWitness {
    /// The sites whose coordinates add up to an odd number: one side of the two-colouring.
    UnitGrid {
        odd: Vec<u32>,
    },
    /// The vertices from one end of the path to the other.
    Path {
        vertices: Vec<u32>,
    },
    /// One vertex of each tree of the forest.
    ForkFree {
        roots: Vec<u32>,
    },
    /// Each undominated row of two sites has exactly one of them in `side`.
    Bipartite {
        side: Vec<u32>,
    },
    /// All undominated rows, in an order that makes each site's ones consecutive.
    ConsecutiveRows {
        rows: Vec<Witness>,
    },
    /// All sites, in an order that makes each undominated row's ones consecutive.
    ConsecutiveSites {
        sites: Vec<u32>,
    },
    /// Balancedness has no short witness, so the checker repeats the search for an odd cycle.
    Balanced,
    /// One vertex at each place of the loop, in order.
    Cycle {
        vertices: Vec<u32>,
    },
    General,
}
