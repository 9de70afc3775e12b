//! The region that a site covers.

use std::fmt::Debug;
use std::sync::Arc;

use super::{Area, check_coordinates, check_length};
use crate::error::{Error, Result};

/// Every built-in reach is enlarged by this factor, so that rounding cannot break circles that
/// pass through a junction or just touch each other.
pub(crate) const REACH_FACTOR: f64 = 1.0 + 1e-9;

/// A caller's own closed convex set, for [`Reach::custom`]. It is taken as it is, without the
/// tolerance of the built-in reaches, and a checker cannot know its shape.
///
/// ```
/// use routecover::{ConvexSet, Reach};
///
/// /// The points of a line within 2 of the site.
/// #[derive(Debug)]
/// struct Interval;
///
/// impl ConvexSet for Interval {
///     fn extent(&self) -> f64 {
///         2.0
///     }
///
///     fn intersect(&self, start: &[f64], end: &[f64]) -> Option<[f64; 2]> {
///         let step = end[0] - start[0];
///         if step == 0.0 {
///             return (start[0].abs() <= 2.0).then_some([0.0, 1.0]);
///         }
///         let (a, b) = ((-2.0 - start[0]) / step, (2.0 - start[0]) / step);
///         Some([a.min(b), a.max(b)])
///     }
/// }
///
/// assert_eq!(Reach::custom(Interval)?.radius(), None);
/// # Ok::<(), routecover::Error>(())
/// ```
pub trait ConvexSet: Debug + Send + Sync {
    /// A distance from the site that no point of the set exceeds in any coordinate.
    fn extent(&self) -> f64;

    /// The least and greatest `t` for which `start + t × (end − start)` is in the set, or `None` if
    /// there is none. Both points are relative to the site, and may be equal. Only the part within
    /// `[0, 1]` matters.
    fn intersect(&self, start: &[f64], end: &[f64]) -> Option<[f64; 2]>;
}

/// The closed region that a site covers. All but an [area](Self::area) are convex, and placed at
/// the site's centre.
///
/// On the Earth a reach is a ball, an area, or unlimited.
///
/// ```
/// use routecover::Reach;
///
/// assert_eq!(Reach::ball(2.5)?.radius(), Some(2.5));
/// // A glide range stretched along the x axis, and shifted upwind.
/// let glide = Reach::ellipse([3.0, 2.0], [1.0, 0.0], [-1.0, 0.0])?;
/// assert_eq!(glide.radius(), None);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reach(pub(crate) Shape);

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Ball(f64),
    L1(f64),
    LInfinity(f64),
    Ellipse(Box<Ellipse>),
    /// Corners relative to the site, anticlockwise. The tolerance enlarges it about their mean.
    Polygon(Box<[[f64; 2]]>),
    Custom(Arc<dyn ConvexSet>),
    Area(Arc<Area>),
    Unlimited,
}

/// The tolerance enlarges both semi-axes.
#[derive(Clone, Debug)]
pub(crate) struct Ellipse {
    pub(crate) semi_axes: [f64; 2],
    /// Along the first axis, of any length: unlike an angle, a vector allows exact checking.
    pub(crate) direction: [f64; 2],
    /// The ellipse's centre relative to the site.
    pub(crate) offset: [f64; 2],
}

impl Reach {
    /// The points within `radius`: Euclidean distance, or geodesic metres on the Earth.
    pub fn ball(radius: f64) -> Result<Self> {
        Ok(Self(Shape::Ball(check_length("radius", radius)?)))
    }

    /// The points whose coordinate differences add up to at most `radius`.
    pub fn l1(radius: f64) -> Result<Self> {
        Ok(Self(Shape::L1(check_length("radius", radius)?)))
    }

    /// The points whose coordinate differences are each at most `radius`.
    pub fn l_infinity(radius: f64) -> Result<Self> {
        Ok(Self(Shape::LInfinity(check_length("radius", radius)?)))
    }

    /// An ellipse in the plane, with its first semi-axis along `direction` and its centre `offset`
    /// from the site.
    pub fn ellipse(semi_axes: [f64; 2], direction: [f64; 2], offset: [f64; 2]) -> Result<Self> {
        for semi_axis in semi_axes {
            check_length("semi-axis", semi_axis)?;
        }
        check_length("length of the direction", direction[0].hypot(direction[1]))?;
        check_coordinates(&offset)?;
        Ok(Self(Shape::Ellipse(Box::new(Ellipse { semi_axes, direction, offset }))))
    }

    /// A convex polygon in the plane. The corners are relative to the site, in either direction of
    /// travel; repeated corners and corners on a straight side are dropped.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Result<Self> {
        let mut corners: Vec<[f64; 2]> = corners.into_iter().collect();
        check_coordinates(corners.as_flattened())?;
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let count = corners.len();
        let side = |i: usize| [0, 1].map(|k| corners[(i + 1) % count][k] - corners[i % count][k]);
        let turns: Vec<f64> = (0..count)
            .map(|i| (side(i + count - 1), side(i)))
            .map(|(a, b)| (a[0] * b[1] - a[1] * b[0]).atan2(a[0] * b[0] + a[1] * b[1]))
            .collect();
        let total: f64 = turns.iter().sum();
        let once_around = (total.abs() - std::f64::consts::TAU).abs() < 1.0;
        let one_way = turns.iter().all(|t| t * total >= 0.0 && t.abs() < std::f64::consts::PI);
        if !(once_around && one_way) {
            return Err(Error::input(
                "the polygon must be convex, with three or more corners in order around it",
            ));
        }
        let mut kept: Vec<_> =
            (0..count).filter(|&i| turns[i] != 0.0).map(|i| corners[i]).collect();
        if total < 0.0 {
            kept.reverse();
        }
        Ok(Self(Shape::Polygon(kept.into())))
    }

    /// Any polygons, in the network's own coordinates. Each is a list of rings, and holds what is
    /// inside an odd number of them, so holes may come in any order and direction. Rings may touch,
    /// but one that crosses itself or another of its polygon is an error.
    ///
    /// On the Earth the sides are straight in longitude and latitude, as in GeoJSON. To cross the
    /// antimeridian, go on past 180 degrees.
    ///
    /// ```
    /// use routecover::Reach;
    ///
    /// let field = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    /// let pond = vec![[4.0, 4.0], [5.0, 4.0], [5.0, 5.0]];
    /// assert!(Reach::area([vec![field, pond]]).is_ok());
    ///
    /// let bow_tie = vec![[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    /// assert!(Reach::area([vec![bow_tie]]).unwrap_err().message().contains("at (1, 1)"));
    /// ```
    pub fn area(polygons: impl IntoIterator<Item = Vec<Vec<[f64; 2]>>>) -> Result<Self> {
        Ok(Self(Shape::Area(Arc::new(Area::new(polygons.into_iter().collect())?))))
    }

    /// Every point. It is for a site whose reach follows from a [`Glide`](crate::Glide) alone, or
    /// whose radius is still to be found.
    pub fn unlimited() -> Self {
        Self(Shape::Unlimited)
    }

    /// The same kind of reach with another radius.
    pub(crate) fn with_radius(&self, radius: f64) -> Result<Self> {
        match self.0 {
            Shape::Ball(_) | Shape::Unlimited => Self::ball(radius),
            Shape::L1(_) => Self::l1(radius),
            Shape::LInfinity(_) => Self::l_infinity(radius),
            _ => Err(Error::input("its reach has no radius to set")),
        }
    }

    /// A convex set of the caller's own.
    pub fn custom(set: impl ConvexSet + 'static) -> Result<Self> {
        check_length("extent", set.extent())?;
        Ok(Self(Shape::Custom(Arc::new(set))))
    }

    /// The radius, if this is a ball.
    pub fn radius(&self) -> Option<f64> {
        match self.0 {
            Shape::Ball(radius) => Some(radius),
            _ => None,
        }
    }

    /// A distance from the site that the reach, before the tolerance, exceeds in no coordinate. An
    /// area is not placed at its site, and has only its size to give.
    pub(crate) fn extent(&self) -> f64 {
        match &self.0 {
            Shape::Ball(radius) | Shape::L1(radius) | Shape::LInfinity(radius) => *radius,
            Shape::Ellipse(e) => {
                e.semi_axes[0].max(e.semi_axes[1]) + e.offset[0].hypot(e.offset[1])
            }
            Shape::Polygon(corners) => {
                corners.as_flattened().iter().fold(0.0, |most, x| x.abs().max(most))
            }
            Shape::Custom(set) => set.extent(),
            Shape::Area(area) => area.size(),
            Shape::Unlimited => 100.0 * crate::limits::LARGEST,
        }
    }
}
