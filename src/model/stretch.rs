//! A part of a route.

use super::Spot;

/// Why too few sites reach a part of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cause {
    /// Too few are in range, even with nothing in the way.
    Range,
    /// Enough are in range, but the ways to them enter zones.
    Zone,
    /// Enough are in range and clear of the zones, but the glides to them come too near the ground.
    Terrain,
    /// Enough would be reached, but for ground that the terrain does not know.
    UnknownGround,
}

impl Cause {
    /// Its name in JSON: `range`, `zone`, `terrain` or `unknown-ground`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Range => "range",
            Self::Zone => "zone",
            Self::Terrain => "terrain",
            Self::UnknownGround => "unknown-ground",
        }
    }
}

/// A connected part of one segment of a [`Network`](crate::Network).
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    pub(crate) segment: usize,
    pub(crate) range: [f64; 2],
    pub(crate) ends: [Vec<f64>; 2],
    pub(crate) length: f64,
    pub(crate) winds: Vec<usize>,
    pub(crate) reached_by: usize,
    pub(crate) causes: Vec<Cause>,
    pub(crate) climb: Option<f64>,
    pub(crate) worst: Option<Box<Spot>>,
}

impl Stretch {
    /// The edge it lies on. Numbers past the last edge count the isolated vertices.
    pub fn segment(&self) -> usize {
        self.segment
    }

    /// Where it starts and ends, as shares of the way from the edge's first vertex to its second.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The coordinates of its first point.
    pub fn start(&self) -> &[f64] {
        &self.ends[0]
    }

    /// The coordinates of its last point.
    pub fn end(&self) -> &[f64] {
        &self.ends[1]
    }

    /// Its length, in metres on the Earth and in coordinate units otherwise.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// For a gap, the [winds](crate::Instance::winds) in which it opens, by their index. Empty in
    /// still air.
    ///
    /// With over 16 winds and very many gaps, these are the winds in which some part of it opens.
    pub fn winds(&self) -> &[usize] {
        &self.winds
    }

    /// For a gap, the sites that reach it all the same, in the worst wind. That is more than none
    /// only where a [backup](crate::questions::backup) asks for more than one.
    pub fn reached_by(&self) -> usize {
        self.reached_by
    }

    /// For a gap among terrain or zones, what causes any part of it, in the order of [`Cause`]. Empty if a limit
    /// left no time to find out.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// For a gap in a glide among terrain or zones, how much higher it would have to be flown to close, rounded up
    /// to four digits. `None` if no climb would do, or on the Earth none of up to 5,000 m.
    pub fn climb(&self) -> Option<f64> {
        self.climb
    }

    /// For a gap of an [audit](crate::questions::audit), its point that is farthest from any site.
    pub fn worst(&self) -> Option<&Spot> {
        self.worst.as_deref()
    }
}
