//! The rows that the search adds to the matrix's own.

use std::sync::Arc;

/// `Σ weight × x ≥ need`, over ascending sites: a cut, or the set that a branch asks one site of.
#[derive(Debug)]
pub(crate) struct Added {
    /// Its number, which follows those of the matrix's rows and is never used again.
    pub(crate) id: u32,
    pub(crate) sites: Box<[u32]>,
    pub(crate) weights: Box<[u8]>,
    pub(crate) need: u32,
    /// Whether it follows from the matrix and the branches above, so that the LP may drop it.
    pub(crate) is_cut: bool,
    /// Whether it rests on a branch, and so holds only below that.
    pub(crate) is_local: bool,
    /// Whether the sum must be at most the need, instead of at least.
    pub(crate) is_cap: bool,
}

impl Added {
    /// The row of a branch, which asks for one of these ascending sites.
    pub(crate) fn one_of(id: u32, sites: Vec<u32>) -> Self {
        let weights = vec![1; sites.len()].into();
        Self {
            id,
            sites: sites.into(),
            weights,
            need: 1,
            is_cut: false,
            is_local: true,
            is_cap: false,
        }
    }

    /// The row that holds a site to at most one. It is in no proof, since a checker knows that.
    pub(crate) fn cap(site: u32) -> Self {
        Self { is_cut: true, is_local: false, is_cap: true, ..Self::one_of(u32::MAX, vec![site]) }
    }
}

/// A row of the LP.
#[derive(Clone, Debug)]
pub(crate) enum Row {
    Matrix(u32),
    Added(Arc<Added>),
}

impl Row {
    pub(crate) fn id(&self) -> u32 {
        match self {
            Self::Matrix(row) => *row,
            Self::Added(added) => added.id,
        }
    }

    pub(crate) fn need(&self) -> u32 {
        match self {
            Self::Matrix(_) => 1,
            Self::Added(added) => added.need,
        }
    }

    pub(crate) fn is_cap(&self) -> bool {
        matches!(self, Self::Added(added) if added.is_cap)
    }

    /// What both sides are multiplied by, to say "at least".
    #[inline]
    pub(super) fn sign(&self) -> f32 {
        if self.is_cap() { -1.0 } else { 1.0 }
    }

    /// The need, times the sign.
    #[inline]
    pub(super) fn floor(&self) -> f64 {
        f64::from(self.sign()) * f64::from(self.need())
    }

    pub(crate) fn is_cut(&self) -> bool {
        matches!(self, Self::Added(added) if added.is_cut)
    }

    pub(crate) fn is_local(&self) -> bool {
        matches!(self, Self::Added(added) if added.is_local)
    }
}
