//! A place with the site that is nearest to it.

/// A place, and the site that is nearest to it over the ground, whether or not that is in reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Spot {
    pub(crate) place: Vec<f64>,
    pub(crate) site: usize,
    pub(crate) distance: f64,
    /// The segment that it lies on, and its share of the way, unless it is off the lines.
    pub(crate) on: Option<(usize, f64)>,
}

impl Spot {
    /// Its coordinates.
    pub fn place(&self) -> &[f64] {
        &self.place
    }

    /// The nearest site, as an index into the instance.
    pub fn site(&self) -> usize {
        self.site
    }

    /// How far that is, in metres on the Earth and in coordinate units otherwise.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The one that is further from its site, or else this one.
    pub(crate) fn or_further(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }
}
