//! How to read.

use std::path::PathBuf;
use std::str::FromStr;

use super::flight::FlightOptions;
use super::table::filter::Filter;
use super::table::number::Mark;
use super::{Edges, Length};
use crate::error::{Error, Result};
use crate::model::Earth;

/// Options for [`read`](super::read). By default everything is taken from the file.
///
/// ```
/// let options = routecover::io::ReadOptions::default()
///     .sites("fire-stations.csv")
///     .radius("2.5 km".parse()?)
///     .cost_column("Rent")
///     .require(["Engine 33"]);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) sites: Vec<PathBuf>,
    pub(super) radius: Option<Length>,
    pub(super) earth: Option<Earth>,
    pub(super) crs: Option<String>,
    pub(super) routes_crs: Option<String>,
    pub(super) sites_crs: Option<String>,
    pub(super) planar: bool,
    pub(super) edges: Option<Edges>,
    pub(super) routes_layer: Option<String>,
    pub(super) sites_layer: Option<String>,
    pub(super) id_column: Option<String>,
    pub(super) radius_column: Option<String>,
    pub(super) cost_column: Option<String>,
    pub(super) required_column: Option<String>,
    pub(super) coordinate_columns: Option<[String; 2]>,
    pub(super) encoding: Option<String>,
    pub(super) decimal_mark: Option<Mark>,
    pub(super) require: Vec<String>,
    pub(super) exclude: Vec<String>,
    pub(super) candidates: Option<Candidates>,
    pub(super) candidate_radius: Option<Length>,
    pub(super) sites_where: Vec<Filter>,
    pub(super) routes_where: Vec<Filter>,
    pub(super) cost: Option<f64>,
    pub(super) route_column: Option<String>,
    pub(super) waypoints: bool,
    pub(super) skip_invalid: bool,
    pub(super) polygon_reach: bool,
    pub(super) open_radius: bool,
    pub(super) merge_twins: Option<bool>,
    pub(super) points: bool,
    pub(super) weight_column: Option<String>,
    pub(super) flight: FlightOptions,
}

impl ReadOptions {
    /// Takes the sites from this file, and only the routes from the main one.
    pub fn sites(self, path: impl Into<PathBuf>) -> Self {
        Self { sites: vec![path.into()], ..self }
    }

    /// Takes sites from this file too, with its own columns and coordinate system.
    pub fn more_sites(mut self, path: impl Into<PathBuf>) -> Self {
        self.sites.push(path.into());
        self
    }

    /// Keeps the sites that pass this test, and every one given before.
    pub fn sites_where(mut self, test: Filter) -> Self {
        self.sites_where.push(test);
        self
    }

    /// Keeps the routes that pass this test, and every one given before. Waypoints are tested
    /// before they are joined.
    pub fn routes_where(mut self, test: Filter) -> Self {
        self.routes_where.push(test);
        self
    }

    /// Gives every site this cost, whatever its file says.
    pub fn cost(self, cost: f64) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// Joins the main file's points into one route for each value in this column.
    pub fn route_column(self, name: impl Into<String>) -> Self {
        Self { route_column: Some(name.into()), ..self }
    }

    /// Joins all of the main file's points into one route, unless a
    /// [`route_column`](Self::route_column) tells routes apart.
    pub fn waypoints(self, waypoints: bool) -> Self {
        Self { waypoints, ..self }
    }

    /// Skips the rows and features that cannot be read, and lists them among the hints.
    pub fn skip_invalid(self, skip_invalid: bool) -> Self {
        Self { skip_invalid, ..self }
    }

    /// Gives every site this radius, whatever its file says.
    pub fn radius(self, radius: Length) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// Reads no radius, and makes every reach [unlimited](crate::Reach::unlimited), for a question
    /// whose answer is the radius.
    pub fn open_radius(self, open_radius: bool) -> Self {
        Self { open_radius, ..self }
    }

    /// Whether sites at one place count once, as a [backup](crate::questions::backup) needs. The one
    /// that serves best stays, and it is an error if none does. The sites of a whole instance all
    /// stay. Without this option every site stays, and a [note](super::Loaded::notes) names twins.
    pub fn merge_twins(self, merge: bool) -> Self {
        Self { merge_twins: Some(merge), ..self }
    }

    /// Takes each site's polygons as its [reach](crate::Reach::area), holes and all. Sites that are
    /// points still have a radius.
    pub fn polygon_reach(self, polygon_reach: bool) -> Self {
        Self { polygon_reach, ..self }
    }

    /// Takes the main file's points, and not its lines, as what must be covered.
    pub fn cover_points(self, points: bool) -> Self {
        Self { points, ..self }
    }

    /// The column of the [weights](crate::Network::with_weights) of the points or routes.
    pub fn weight_column(self, name: impl Into<String>) -> Self {
        Self { weight_column: Some(name.into()), ..self }
    }

    /// Measures georeferenced input on this surface. The default is WGS 84.
    pub fn earth(self, earth: Earth) -> Self {
        Self { earth: Some(earth), ..self }
    }

    /// The coordinate reference system of any file that states none: a code such as `EPSG:32618`,
    /// WKT, or a PROJ string.
    pub fn crs(self, crs: impl Into<String>) -> Self {
        Self { crs: Some(crs.into()), ..self }
    }

    /// The coordinate reference system of the main file, whatever it states.
    pub fn routes_crs(self, crs: impl Into<String>) -> Self {
        Self { routes_crs: Some(crs.into()), ..self }
    }

    /// The coordinate reference system of the sites, whatever their file states.
    pub fn sites_crs(self, crs: impl Into<String>) -> Self {
        Self { sites_crs: Some(crs.into()), ..self }
    }

    /// Takes coordinates as they are, as points of a plane.
    pub fn planar(self, planar: bool) -> Self {
        Self { planar, ..self }
    }

    /// Sets how routes run between their points on the Earth. Without it they are geodesics, and a
    /// [hint](super::Loaded::hints) says when straight lines could give another answer.
    pub fn edges(self, edges: Edges) -> Self {
        Self { edges: Some(edges), ..self }
    }

    /// The layer, sheet, folder or track that holds the routes, where a file has several.
    pub fn routes_layer(self, name: impl Into<String>) -> Self {
        Self { routes_layer: Some(name.into()), ..self }
    }

    /// The layer, sheet, folder or track that holds the sites, where a file has several.
    pub fn sites_layer(self, name: impl Into<String>) -> Self {
        Self { sites_layer: Some(name.into()), ..self }
    }

    /// The column of the sites' ids.
    pub fn id_column(self, name: impl Into<String>) -> Self {
        Self { id_column: Some(name.into()), ..self }
    }

    /// The column of the sites' radii.
    pub fn radius_column(self, name: impl Into<String>) -> Self {
        Self { radius_column: Some(name.into()), ..self }
    }

    /// The column of the sites' costs.
    pub fn cost_column(self, name: impl Into<String>) -> Self {
        Self { cost_column: Some(name.into()), ..self }
    }

    /// The column that says whether a site is required.
    pub fn required_column(self, name: impl Into<String>) -> Self {
        Self { required_column: Some(name.into()), ..self }
    }

    /// The columns of a table of sites that hold longitude and latitude, or easting and northing.
    pub fn coordinate_columns(self, x: impl Into<String>, y: impl Into<String>) -> Self {
        Self { coordinate_columns: Some([x.into(), y.into()]), ..self }
    }

    /// The encoding of text that is not Unicode, such as `windows-1250`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Whether the decimal mark in tables is a comma, for files that leave it open.
    pub fn decimal_comma(self, comma: bool) -> Self {
        Self { decimal_mark: Some(if comma { Mark::Comma } else { Mark::Point }), ..self }
    }

    /// Makes every cover hold the sites with these ids. An unknown id is an error, unless it is
    /// several known ones with commas between.
    pub fn require(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.require.extend(ids.into_iter().map(Into::into));
        self
    }

    /// Removes the sites with these ids, which are given as for [`require`](Self::require).
    pub fn exclude(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.exclude.extend(ids.into_iter().map(Into::into));
        self
    }

    /// Adds candidate sites of cost 1 and of the given [`radius`](Self::radius). Their ids name their
    /// places, as `candidate-50.01234N-10.05000E` does.
    pub fn candidates(self, candidates: Candidates) -> Self {
        Self { candidates: Some(candidates), ..self }
    }

    /// Gives the placed candidates this reach, and leaves the other sites theirs.
    pub fn candidate_radius(self, radius: Length) -> Self {
        Self { candidate_radius: Some(radius), ..self }
    }
}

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
    /// About this many, on the points of a square grid that are within reach of a route.
    Grid(usize),
    /// On the points of a square grid of this spacing that are within reach of a route.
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
