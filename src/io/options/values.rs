//! The values of the options, and how each is read from text.

use std::str::FromStr;

use super::filter::Filter;
use crate::declare::{Kind, Value, choices};
use crate::error::{Error, Result};
use crate::io::quantity::number::Mark;
use crate::io::quantity::speed::Speed;
use crate::io::quantity::units::{Distance, Height, Length};
use crate::model::{Earth, Wind};

/// How a route runs from one point of its file to the next, on the Earth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// The shortest way, as an aircraft flies it.
    #[default]
    Geodesic,
    /// Straight in the file's own coordinates, as a GIS draws it, to within 10 cm.
    Straight,
}

/// What gives a site its reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReachOf {
    Radius,
    Polygon,
}

/// What of the main input must be covered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cover {
    Routes,
    Points,
    Areas,
}

choices!(ReachOf {
    "radius" => Radius: "The points within its radius",
    "polygon" => Polygon: "Its own polygon, holes and all",
});

choices!(Cover {
    "routes" => Routes: "Every point of its lines",
    "points" => Points: "Its points, such as addresses or tracts",
    "areas" => Areas: "Every point of its polygons, and its lines and points too",
});

choices!(Earth {
    "wgs84" => Wgs84,
    "sphere" => Sphere,
});

choices!(Edges {
    "geodesic" => Geodesic: "The shortest way over the Earth",
    "straight" => Straight: "Straight in the file's coordinates, as a GIS draws them, to within 10 cm",
});

choices!(Mark {
    "point" => Point,
    "comma" => Comma,
});

/// Makes each type a [`Value`] of this kind, which its `FromStr` reads.
macro_rules! parsed {
    ($kind:ident: $($type:ty),+) => {
        $(impl Value for $type {
            const KIND: Kind = Kind::$kind;

            fn parse(text: &str) -> Result<Self> {
                text.parse()
            }
        })+
    };
}

parsed!(Amount: Distance, Height, Length, Speed);
parsed!(Text: Candidates, Filter, Wind);

/// Where to place candidate sites. As text it is a count or a spacing with its unit, after an
/// optional `routes:` or `grid:`; a spacing in coordinate units follows `every:`.
///
/// ```
/// use routecover::io::Candidates;
///
/// assert_eq!("20000".parse(), Ok(Candidates::AlongRoutes(20_000)));
/// assert_eq!("grid:500m".parse(), Ok(Candidates::GridEvery("500 m".parse()?)));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Candidates {
    /// This many, evenly along the routes.
    AlongRoutes(usize),
    /// Along each route, at most this far apart.
    AlongRoutesEvery(Length),
    /// About this many, on the points of a square grid that reach what must be covered.
    Grid(usize),
    /// On the points of a square grid of this spacing that reach what must be covered.
    GridEvery(Length),
}

impl FromStr for Candidates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_lowercase();
        let grid = lower.strip_prefix("grid:");
        let amount = grid.or(lower.strip_prefix("routes:")).unwrap_or(&lower);
        let spacing = amount.strip_prefix("every:");
        let parsed = match (amount.parse::<usize>(), spacing.unwrap_or(amount).parse::<Length>()) {
            (Ok(0), _) => None,
            (Ok(count), _) if grid.is_some() => Some(Self::Grid(count)),
            (Ok(count), _) => Some(Self::AlongRoutes(count)),
            (_, Ok(length)) if grid.is_some() => Some(Self::GridEvery(length)),
            (_, Ok(length)) => Some(Self::AlongRoutesEvery(length)),
            _ => None,
        };
        parsed.ok_or_else(|| {
            Error::input(format!(
                "{text:?} places no candidates; give a count such as 2000 or a spacing such as \
                 500m, and put grid: before it for a grid"
            ))
        })
    }
}
