//! The options that say what to read, and how. Those that say what to do with it are in `job/`.

mod builders;
pub(super) mod filter;
mod values;

pub use filter::Filter;
pub use values::{Candidates, Edges};
use values::{Cover, ReachOf};

use std::path::PathBuf;

use super::quantity::number::Mark;
use super::quantity::speed::Speed;
use super::quantity::units::{Distance, Height, Length, Unit};
use crate::declare::declare;
use crate::error::{Error, Result};
use crate::model::{Earth, Wind};
use crate::spelling::{Mention, first_given, option};

declare! {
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
        "Options" {
            /// Sites to choose from; may be repeated [default: the points of FILE]
            sites: Vec<PathBuf> { value: "FILE", for_features: true }
            /// Every site's reach, such as 2.5km (m, km, ft, mi or nmi)
            radius: Option<Length> { value: "LENGTH" }
        }
        "Sites and routes" {
            /// Every site's cost, whatever the columns say
            cost: Option<f64> { value: "C" }
            /// Keep the sites that pass, as in "type != closed" (= != < <= > >= in); may be repeated
            sites_where: Vec<Filter> { name: "where", value: "TEST", for_features: true }
            /// Keep the routes that pass, as in "name in A1, A2"; may be repeated
            routes_where: Vec<Filter> { value: "TEST", for_features: true }
            /// A site that must be chosen; repeat it or separate ids by commas
            require: Vec<String> { value: "ID" }
            /// A site that must not be chosen; repeat it or separate ids by commas
            exclude: Vec<String> { value: "ID" }
            /// Add sites along the routes (2000, 500m) or on a grid (grid:500m)
            candidates: Option<Candidates> { value: "HOW" }
            /// The reach of those candidates, while other sites keep theirs [default: the radius]
            candidate_radius: Option<Length> { value: "LENGTH", requires: Some("candidates") }
            /// What a site reaches [default: radius]
            reach: Option<ReachOf> { value: "HOW" }
            /// What of FILE must be covered [default: routes]
            cover: Option<Cover> { value: "WHAT" }
            /// Also cover everything within this distance of it, to each side: half a corridor's width
            buffer: Option<Distance> { value: "LENGTH" }
            /// No-fly zones: polygons, OpenAir, ED-269 or ED-318; may be repeated
            avoid: Vec<PathBuf> { value: "FILE" }
            /// Keep the zones that pass, as in "class in P,R" or "lower_m < 1500"; may be repeated
            avoid_where: Vec<Filter> { value: "TEST" }
            /// A layer, sheet or folder of zones; may be repeated [default: all]
            avoid_layer: Vec<String> {}
            /// The coordinate system of the zones, whatever their files state
            avoid_crs: Option<String> { value: "CRS", conflicts: &["planar"] }
        }
        "Wind and glide" {
            /// A wind in which the plan must hold: 270/20kt blows from the west; may be repeated
            wind: Vec<Wind> { value: "FROM/SPEED" }
            /// The speed of the flight to a site, such as 60kt (kt, km/h, m/s or mph)
            airspeed: Option<Speed> { value: "SPEED" }
            /// Reach is a glide of this ratio, up to the radius if there is one
            glide_ratio: Option<f64> { value: "G" }
            /// The height to have left over the site [default: 0]
            margin: Option<Height> { value: "LENGTH" }
            /// Ground to clear: GeoTIFF, .hgt, .asc or a folder; may be repeated
            terrain: Vec<PathBuf> { value: "FILE" }
            /// The height to keep above the terrain all the way [default: the margin]
            clearance: Option<Height> { value: "LENGTH" }
            /// The coordinate system of the terrain, whatever its files state
            terrain_crs: Option<String> {
                value: "CRS", conflicts: &["planar"], requires: Some("terrain")
            }
            /// The unit of the terrain's heights, whatever its files state
            terrain_unit: Option<String> { value: "UNIT", requires: Some("terrain") }
            /// Every route's altitude above the sea [default: its third coordinate]
            altitude: Option<Height> { value: "LENGTH" }
            /// The column of the routes' or waypoints' altitudes
            altitude_column: Option<String> { conflicts: &["altitude"], for_features: true }
            /// Every site's elevation [default: its column, or its third coordinate]
            elevation: Option<Height> { value: "LENGTH" }
            /// The column of the sites' elevations
            elevation_column: Option<String> { conflicts: &["elevation"], for_features: true }
            /// The launch point's height above the sea, where a mission's altitudes count from there
            launch_elevation: Option<Height> { value: "LENGTH", for_features: true }
            /// The unit of third coordinates, and of columns of heights that name none [default: m]
            height_unit: Option<String> { value: "UNIT", for_features: true }
        }
        "Coordinates" {
            /// The surface to measure on [default: wgs84]
            earth: Option<Earth> { value: "EARTH", conflicts: &["planar"] }
            /// The coordinate system of a file that states none: a code such as EPSG:32618, WKT or PROJ
            crs: Option<String> { value: "CRS", conflicts: &["planar"], for_features: true }
            /// The coordinate system of FILE, whatever it states
            routes_crs: Option<String> { value: "CRS", conflicts: &["planar"], for_features: true }
            /// The coordinate system of the sites, whatever their file states
            sites_crs: Option<String> { value: "CRS", conflicts: &["planar"], for_features: true }
            /// Take coordinates as they are, as points of a plane
            planar: bool {}
            /// How routes run between their points [default: geodesic]
            edges: Option<Edges> { value: "HOW" }
        }
        "Tables and layers" {
            /// The column of the sites' ids
            id_column: Option<String> { for_features: true }
            /// The column of the sites' radii
            radius_column: Option<String> { conflicts: &["radius"], for_features: true }
            /// The column of the sites' costs
            cost_column: Option<String> { for_features: true }
            /// The column of the points' or routes' weights, for a budget
            weight_column: Option<String> { for_features: true }
            /// The column of each route's or area's buffer: the distance to each side
            buffer_column: Option<String> { for_features: true }
            /// The column that says whether a site is required
            required_column: Option<String> { for_features: true }
            /// The column of the sites' longitudes or eastings
            x_column: Option<String> {
                alias: Some("lon-column"), requires: Some("y_column"), for_features: true
            }
            /// The column of the sites' latitudes or northings
            y_column: Option<String> {
                alias: Some("lat-column"), requires: Some("x_column"), for_features: true
            }
            /// Join the points of FILE into one route for each value in this column
            route_column: Option<String> { for_features: true }
            /// Join all the points of FILE, in order, into one route
            waypoints: bool { for_features: true }
            /// Skip and list the rows that cannot be read
            skip_invalid: bool { for_features: true }
            /// The layer, sheet, folder or track of the routes, where a file has several
            routes_layer: Option<String> { alias: Some("layer"), for_features: true }
            /// The layer, sheet or folder of the sites, where a file has several
            sites_layer: Option<String> { for_features: true }
            /// The encoding of text that is not Unicode [default: windows-1252]
            encoding: Option<String> {}
            /// The decimal mark, where a number such as 1,234 leaves it open
            decimal: Option<Mark> { value: "MARK" }
        }
        ..
        open_radius: bool,
        merge_twins: Option<bool>,
    }
}

impl ReadOptions {
    pub(super) fn has_polygon_reach(&self) -> bool {
        self.reach == Some(ReachOf::Polygon)
    }

    pub(super) fn covers_points(&self) -> bool {
        self.cover == Some(Cover::Points)
    }

    pub(super) fn covers_areas(&self) -> bool {
        self.cover == Some(Cover::Areas)
    }

    /// The option that asks to cover more than lines and points, if one does.
    pub(super) fn region(&self) -> Option<Mention> {
        first_given([
            (option!(cover = "areas"), self.covers_areas()),
            (option!(buffer_column), self.buffer_column.is_some()),
            (option!(buffer), self.buffer.is_some_and(|buffer| !buffer.is_zero())),
        ])
    }

    /// The options that a file of zones is parsed with. Like an area, a zone needs all of its border.
    pub(super) fn for_zones(&self) -> Self {
        let (encoding, decimal) = (self.encoding.clone(), self.decimal);
        Self { encoding, decimal, cover: Some(Cover::Areas), ..Self::default() }
    }

    /// Refuses the options that do not combine with areas or a buffer.
    pub(super) fn check_region(&self) -> Result<()> {
        let other = first_given([
            (option!(glide_ratio), self.has_glide()),
            (option!(weight_column), self.weight_column.is_some()),
        ]);
        other.zip(self.region()).map_or(Ok(()), |(other, region)| {
            Err(Error::input(format!("{other} does not combine with {region}")))
        })
    }

    /// The columns of x and y, if they are named.
    #[cfg(feature = "gis")]
    pub(super) fn axis_columns(&self) -> Option<[&str; 2]> {
        Some([self.x_column.as_deref()?, self.y_column.as_deref()?])
    }

    pub(super) fn has_glide(&self) -> bool {
        self.glide_ratio.is_some()
    }

    pub(super) fn has_terrain(&self) -> bool {
        !self.terrain.is_empty()
    }

    /// Whether the routes' file must give its altitudes.
    pub(super) fn needs_altitudes(&self) -> bool {
        self.has_glide() && self.altitude.is_none()
    }

    /// Whether the sites' files must give their elevations.
    pub(super) fn needs_elevations(&self) -> bool {
        self.has_glide() && self.elevation.is_none()
    }

    pub(super) fn launch_metres(&self) -> Option<f64> {
        self.launch_elevation.map(Height::in_metres)
    }

    pub(super) fn unit_of_heights(&self) -> Result<Option<Unit>> {
        let unknown = |name| format!("{} is {name:?}; give m or ft", option!(height_unit));
        let unit = |name| Unit::named(name).ok_or_else(|| Error::input(unknown(name)));
        self.height_unit.as_deref().map(unit).transpose()
    }
}
