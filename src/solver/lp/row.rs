//! The rows of an LP: the matrix's own, and those that the search adds.

use std::sync::Arc;

use crate::model::{Id, RowId, SiteId};

/// `Σ weight × x ≥ need`, over ascending sites: a cut, or the set that a branch asks one site of.
#[derive(Debug)]
pub(crate) struct Added {
    /// Its number, which follows those of the matrix's rows and is never used again.
    pub(crate) id: RowId,
    pub(crate) sites: Box<[SiteId]>,
    pub(crate) weights: Box<[u8]>,
    pub(crate) need: u32,
    /// Whether it follows from the matrix and the branches above, so that the LP may drop it.
    pub(crate) is_cut: bool,
    /// Whether it rests on a branch, and so holds only below that.
    pub(crate) is_local: bool,
}

impl Added {
    /// The row of a branch, which asks for one of these ascending sites.
    pub(crate) fn one_of(id: RowId, sites: Vec<SiteId>) -> Self {
        debug_assert!(sites.is_sorted());
        let weights = vec![1; sites.len()].into();
        Self { id, sites: sites.into(), weights, need: 1, is_cut: false, is_local: true }
    }

    /// The row of a branch that is only tried. No dual of a trial is recorded, so it needs no id.
    pub(crate) fn trial(sites: &[SiteId]) -> Arc<Self> {
        Arc::new(Self::one_of(RowId::NONE, sites.to_vec()))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Row {
    Matrix {
        id: RowId,
        need: u32,
    },
    Added(Arc<Added>),
    /// Holds a site to at most one, where rows need several. It stays within the simplex method, and is
    /// in no proof, since a checker knows that.
    Cap(SiteId),
}

impl Row {
    pub(crate) fn id(&self) -> RowId {
        match self {
            Self::Matrix { id, .. } => *id,
            Self::Added(added) => added.id,
            Self::Cap(_) => RowId::NONE,
        }
    }

    pub(crate) fn need(&self) -> u32 {
        match self {
            Self::Matrix { need, .. } => *need,
            Self::Added(added) => added.need,
            Self::Cap(_) => 1,
        }
    }

    pub(super) fn is_cap(&self) -> bool {
        matches!(self, Self::Cap(_))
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
