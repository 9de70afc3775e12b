//! Setting the options from Rust.

use std::path::PathBuf;

use super::{Candidates, Cover, Edges, Filter, ReachOf, ReadOptions};
use crate::io::quantity::number::Mark;
use crate::io::quantity::speed::Speed;
use crate::io::quantity::units::{Height, Length};
use crate::model::{Earth, Wind};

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
    /// stay. Without this option every site stays, and a [note](crate::io::Loaded::notes) names twins.
    pub fn merge_twins(self, merge: bool) -> Self {
        Self { merge_twins: Some(merge), ..self }
    }

    /// Takes each site's polygons as its [reach](crate::Reach::area), holes and all. Sites that are
    /// points still have a radius.
    pub fn polygon_reach(self, polygon_reach: bool) -> Self {
        Self { reach: polygon_reach.then_some(ReachOf::Polygon), ..self }
    }

    /// Takes the main file's points, and not its lines, as what must be covered.
    pub fn cover_points(self, points: bool) -> Self {
        Self { cover: points.then_some(Cover::Points), ..self }
    }

    /// Takes the main file's polygons as [areas](crate::Network::with_areas) that must be covered,
    /// along with its lines and points.
    pub fn cover_areas(self, areas: bool) -> Self {
        Self { cover: areas.then_some(Cover::Areas), ..self }
    }

    /// Asks to cover everything [within this distance](crate::Network::with_buffer), to each side,
    /// of what must be covered.
    pub fn buffer(self, distance: Length) -> Self {
        Self { buffer: Some(distance.into()), ..self }
    }

    /// Lets no way to a site enter the [zones](crate::Instance::with_zones) of this file, nor those of any given
    /// before. It holds polygons in any format, or OpenAir, ED-269 or ED-318.
    pub fn avoid(mut self, path: impl Into<PathBuf>) -> Self {
        self.avoid.push(path.into());
        self
    }

    /// Keeps the zones that pass this test, and every one given before.
    pub fn avoid_where(mut self, test: Filter) -> Self {
        self.avoid_where.push(test);
        self
    }

    /// Takes the zones from this layer, sheet or folder, and from any given before. By default all are read.
    pub fn avoid_layer(mut self, name: impl Into<String>) -> Self {
        self.avoid_layer.push(name.into());
        self
    }

    /// The coordinate reference system of the zones, whatever their files state.
    pub fn avoid_crs(self, crs: impl Into<String>) -> Self {
        Self { avoid_crs: Some(crs.into()), ..self }
    }

    /// The column of each feature's buffer. The [`buffer`](Self::buffer) fills its empty cells.
    pub fn buffer_column(self, name: impl Into<String>) -> Self {
        Self { buffer_column: Some(name.into()), ..self }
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
    /// [hint](crate::io::Loaded::hints) says when straight lines could give another answer.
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
        Self { x_column: Some(x.into()), y_column: Some(y.into()), ..self }
    }

    /// The encoding of text that is not Unicode, such as `windows-1250`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Whether the decimal mark in tables is a comma, for files that leave it open.
    pub fn decimal_comma(self, comma: bool) -> Self {
        Self { decimal: Some(if comma { Mark::Comma } else { Mark::Point }), ..self }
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

    /// Asks for a plan that holds in this wind, and in each given before. It needs an
    /// [`airspeed`](Self::airspeed).
    pub fn wind(mut self, wind: Wind) -> Self {
        self.wind.push(wind);
        self
    }

    /// The speed at which the aircraft flies to a site.
    pub fn airspeed(self, airspeed: Speed) -> Self {
        Self { airspeed: Some(airspeed), ..self }
    }

    /// Lets each reach follow from a [`Glide`](crate::Glide) of this ratio. The routes' altitudes and the sites'
    /// elevations are then read too, and a radius is an upper limit.
    pub fn glide_ratio(self, ratio: f64) -> Self {
        Self { glide_ratio: Some(ratio), ..self }
    }

    /// The height that a glide must have left over its site.
    pub fn margin(self, margin: Height) -> Self {
        Self { margin: Some(margin), ..self }
    }

    /// Asks that every glide clear the [ground](crate::Terrain) in this file or folder, and in each given
    /// before. GeoTIFF, SRTM `.hgt` and Esri ASCII grids are read. Their heights are read only as glides need
    /// them, so the files must stay while the instance is in use.
    ///
    /// A site without an elevation then takes the ground's, and heights may count from the ground.
    pub fn terrain(mut self, path: impl Into<PathBuf>) -> Self {
        self.terrain.push(path.into());
        self
    }

    /// The height that a glide must keep above the [`terrain`](Self::terrain). By default it is the margin.
    pub fn clearance(self, clearance: Height) -> Self {
        Self { clearance: Some(clearance), ..self }
    }

    /// The coordinate reference system of the terrain, whatever its files state.
    pub fn terrain_crs(self, crs: impl Into<String>) -> Self {
        Self { terrain_crs: Some(crs.into()), ..self }
    }

    /// The unit, such as `ft`, of the terrain's heights, whatever its files state.
    pub fn terrain_unit(self, unit: impl Into<String>) -> Self {
        Self { terrain_unit: Some(unit.into()), ..self }
    }

    /// Gives all routes this altitude above the sea, whatever their file says.
    pub fn altitude(self, altitude: Height) -> Self {
        Self { altitude: Some(altitude), ..self }
    }

    /// The column of the routes' or the waypoints' altitudes.
    pub fn altitude_column(self, name: impl Into<String>) -> Self {
        Self { altitude_column: Some(name.into()), ..self }
    }

    /// Gives every site this elevation, whatever its file says.
    pub fn elevation(self, elevation: Height) -> Self {
        Self { elevation: Some(elevation), ..self }
    }

    /// The column of the sites' elevations.
    pub fn elevation_column(self, name: impl Into<String>) -> Self {
        Self { elevation_column: Some(name.into()), ..self }
    }

    /// The launch point's height above the sea, for a mission whose altitudes count from there.
    pub fn launch_elevation(self, elevation: Height) -> Self {
        Self { launch_elevation: Some(elevation), ..self }
    }

    /// The unit, such as `ft`, of third coordinates and of columns of heights that name none.
    pub fn height_unit(self, unit: impl Into<String>) -> Self {
        Self { height_unit: Some(unit.into()), ..self }
    }
}
