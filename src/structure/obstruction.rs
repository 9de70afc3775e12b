//! The evidence that a case does not hold.

use crate::model::Stretch;

/// Why a case does not hold. Sites, vertices, edges and rows are counted from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstruction {
    /// The instance is a plain matrix, without routes.
    NoGeometry,
    /// The routes must be covered once in each of several winds, by reaches that differ.
    SeveralWinds,
    /// The routes lie on the Earth or on a line, not in a flat space of two or more dimensions.
    NoLattice,
    /// A vertex has a coordinate that is not a whole number.
    OffLattice {
        /// The vertex.
        vertex: usize,
    },
    /// Two vertices are at one place.
    RepeatedVertex {
        /// The vertices.
        vertices: [usize; 2],
    },
    /// An edge is not one step along an axis.
    NotUnitEdge {
        /// The edge.
        edge: usize,
    },
    /// A vertex lies on no edge.
    IsolatedVertex {
        /// The vertex.
        vertex: usize,
    },
    /// A site is not on a vertex.
    SiteOffVertex {
        /// The site.
        site: usize,
    },
    /// A ball's radius is below 1, or not below √(5/4).
    Radius {
        /// The site.
        site: usize,
    },
    /// A reach other than a ball misses part of an edge at its own vertex.
    ShortReach {
        /// The site.
        site: usize,
        /// The edge.
        edge: usize,
    },
    /// A reach other than a ball holds the midpoint of an edge that is not at its vertex.
    LongReach {
        /// The site.
        site: usize,
        /// The edge.
        edge: usize,
    },
    /// The network has a cycle.
    Cycle {
        /// The vertices around it.
        vertices: Vec<usize>,
        /// The edge from each of them to the next.
        edges: Vec<usize>,
    },
    /// Three or more edges meet.
    Junction {
        /// The vertex where they meet.
        vertex: usize,
    },
    /// The network is not connected.
    Disconnected {
        /// Two vertices that no route joins.
        vertices: [usize; 2],
    },
    /// A site meets the network in more than one piece.
    SplitReach {
        /// The site.
        site: usize,
        /// The stretches of each connected piece.
        pieces: Vec<Vec<Stretch>>,
    },
    /// Two subtrees fork.
    Fork(Fork),
    /// Nothing was shown: the subtrees do not fit in the memory at hand.
    TooLarge,
    /// A row has three or more ones.
    WideRow {
        /// The row.
        row: usize,
    },
    /// A square submatrix of odd order has two ones in each row and column. It is an odd cycle:
    /// its `i`th row has its ones in its `i`th column and the next, the last wrapping round.
    OddSubmatrix(Submatrix),
    /// The ones cannot be made consecutive in either orientation. Each submatrix is shrunk until
    /// no row or column can go, unless it is so large that this would take long.
    NotConsecutive {
        /// No order of this submatrix's rows makes each of its columns' ones consecutive.
        down: Submatrix,
        /// No order of this submatrix's columns makes each of its rows' ones consecutive.
        across: Submatrix,
    },
    /// There are areas or a buffer to cover, and not only lines.
    Region,
    /// The routes end without closing a loop.
    LooseEnd {
        /// A vertex from whose place no second edge leads on.
        vertex: usize,
    },
}

/// Some rows and columns of a matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Submatrix {
    /// The rows.
    pub rows: Vec<usize>,
    /// The columns.
    pub columns: Vec<usize>,
}

/// Two sites and two paths that meet, each with both ends reached by its own site only.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fork {
    /// The sites.
    pub sites: [usize; 2],
    /// The vertices along each site's path. On routes, the path may end part of the way along its
    /// first and last edge.
    pub paths: [Vec<usize>; 2],
    /// On routes, the part of each of those edges that the path takes. Otherwise empty.
    pub stretches: [Vec<Stretch>; 2],
    /// A vertex on both paths.
    pub meeting: usize,
}
