//! A part of a route.

/// A connected part of one segment of a [`Network`](crate::Network).
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    pub(crate) segment: usize,
    pub(crate) range: [f64; 2],
    pub(crate) ends: [Vec<f64>; 2],
    pub(crate) length: f64,
    pub(crate) winds: Vec<usize>,
    pub(crate) reached_by: usize,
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
}
