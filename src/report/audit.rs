//! What an audit finds.

use super::Report;
use crate::model::Spot;

/// How well all the sites together cover, from [`questions::audit`](crate::questions::audit).
#[derive(Clone, Debug, PartialEq)]
pub struct Audit {
    pub(crate) covered_share: f64,
    pub(crate) least_depth: usize,
    pub(crate) worst: Option<Spot>,
}

impl Audit {
    /// The share that is covered in every wind, counted as a budget's [`Coverage`](super::Coverage) is.
    /// Where there are [holes](Report::holes) it is a share of the area, and as approximate as they are.
    pub fn covered_share(&self) -> f64 {
        self.covered_share
    }

    /// The least number of sites that reach any one point, in any wind.
    pub fn least_depth(&self) -> usize {
        self.least_depth
    }

    /// The point to be covered that is farthest from its nearest site. None is further by more than a
    /// billionth of the distance, or in an area or a buffer by more than a millionth.
    ///
    /// That is over the ground to the site's own place, whatever the reaches, the winds and the obstacles.
    /// `None` for a plain matrix, and without sites.
    pub fn worst(&self) -> Option<&Spot> {
        self.worst.as_ref()
    }
}

impl Report {
    /// The figures of an audit, if this is one. Its [sites](Self::sites) are then all of them, even if
    /// they leave gaps.
    pub fn audit(&self) -> Option<&Audit> {
        self.audit.as_ref()
    }
}
