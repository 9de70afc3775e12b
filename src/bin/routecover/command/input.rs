//! The arguments that say what to read, shared by the commands.

use std::path::{Path, PathBuf};

use routecover::io::{self, Candidates, Edges, Filter, Length, Loaded, ReadOptions};
use routecover::{Earth, Question, Result};

use super::flight::Flight;
use super::question::{self, Asked};

const CHOICE: &str = "Sites and routes";
const COORDINATES: &str = "Coordinates";
const COLUMNS: &str = "Tables and layers";

/// The instance: its files, and how to understand them.
#[derive(Debug, clap::Args)]
pub struct Input {
    /// An instance, a set-cover matrix, or a GIS file or table of routes; - for standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,

    /// Take the sites from this file, instead of from the points of FILE; may be repeated
    #[arg(long, value_name = "FILE")]
    sites: Vec<PathBuf>,

    /// Every site's reach, such as 2.5km (m, km, ft, mi or nmi)
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    radius: Option<Length>,

    /// Every site's cost, whatever the columns say
    #[arg(long, value_name = "C", allow_hyphen_values = true, help_heading = CHOICE)]
    cost: Option<f64>,

    /// Keep the sites that pass, as in "type != closed" (= != < <= > >= in); may be repeated
    #[arg(long = "where", value_name = "TEST", help_heading = CHOICE)]
    sites_where: Vec<Filter>,

    /// Keep the routes that pass, as in "name in A1, A2"; may be repeated
    #[arg(long, value_name = "TEST", help_heading = CHOICE)]
    routes_where: Vec<Filter>,

    /// A site that must be chosen; repeat it or separate ids by commas
    #[arg(long, value_name = "ID", help_heading = CHOICE)]
    require: Vec<String>,

    /// A site that must not be chosen; repeat it or separate ids by commas
    #[arg(long, value_name = "ID", help_heading = CHOICE)]
    exclude: Vec<String>,

    /// Add candidate sites along the routes (2000, or 500m apart) or on a grid (grid:2000, grid:500m)
    #[arg(long, value_name = "HOW", help_heading = CHOICE)]
    candidates: Option<Candidates>,

    /// The reach of those candidates, while other sites keep theirs [default: --radius]
    #[arg(long, value_name = "LENGTH", requires = "candidates", allow_hyphen_values = true, help_heading = CHOICE)]
    candidate_radius: Option<Length>,

    /// What a site reaches [default: radius]
    #[arg(long, value_enum, value_name = "HOW", help_heading = CHOICE)]
    reach: Option<Shape>,

    /// What of FILE must be covered [default: routes]
    #[arg(long, value_enum, value_name = "WHAT", help_heading = CHOICE)]
    cover: Option<Subject>,

    #[command(flatten)]
    asked: Asked,

    #[command(flatten)]
    flight: Flight,

    /// The surface to measure on [default: wgs84]
    #[arg(long, value_enum, conflicts_with = "planar", help_heading = COORDINATES)]
    earth: Option<Surface>,

    /// The coordinate system of a file that states none: a code such as EPSG:32618, WKT or PROJ
    #[arg(long, conflicts_with = "planar", help_heading = COORDINATES)]
    crs: Option<String>,

    /// The coordinate system of FILE, whatever it states
    #[arg(long, value_name = "CRS", conflicts_with = "planar", help_heading = COORDINATES)]
    routes_crs: Option<String>,

    /// The coordinate system of the sites, whatever their file states
    #[arg(long, value_name = "CRS", conflicts_with = "planar", help_heading = COORDINATES)]
    sites_crs: Option<String>,

    /// Take coordinates as they are, as points of a plane
    #[arg(long, help_heading = COORDINATES)]
    planar: bool,

    /// How routes run between their points [default: geodesic]
    #[arg(long, value_enum, value_name = "HOW", help_heading = COORDINATES)]
    edges: Option<Course>,

    /// The column of the sites' ids
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    id_column: Option<String>,

    /// The column of the sites' radii
    #[arg(long, value_name = "NAME", conflicts_with = "radius", help_heading = COLUMNS)]
    radius_column: Option<String>,

    /// The column of the sites' costs
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    cost_column: Option<String>,

    /// The column of the points' or routes' weights, for --budget
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    weight_column: Option<String>,

    /// The column that says whether a site is required
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    required_column: Option<String>,

    /// The column of the sites' longitudes or eastings
    #[arg(long, alias = "lon-column", value_name = "NAME", requires = "y_column", help_heading = COLUMNS)]
    x_column: Option<String>,

    /// The column of the sites' latitudes or northings
    #[arg(long, alias = "lat-column", value_name = "NAME", requires = "x_column", help_heading = COLUMNS)]
    y_column: Option<String>,

    /// Join the points of FILE into one route for each value in this column
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    route_column: Option<String>,

    /// Join all the points of FILE, in order, into one route
    #[arg(long, help_heading = COLUMNS)]
    waypoints: bool,

    /// Skip and list the rows that cannot be read
    #[arg(long, help_heading = COLUMNS)]
    skip_invalid: bool,

    /// The layer, sheet, folder or track of the routes, where a file has several
    #[arg(long, alias = "layer", value_name = "NAME", help_heading = COLUMNS)]
    routes_layer: Option<String>,

    /// The layer, sheet or folder of the sites, where a file has several
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    sites_layer: Option<String>,

    /// The encoding of text that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    encoding: Option<String>,

    /// The decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_enum, value_name = "MARK", help_heading = COLUMNS)]
    decimal: Option<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Shape {
    /// The points within its radius
    Radius,
    /// Its own polygon, holes and all
    Polygon,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Subject {
    /// Every point of its lines
    Routes,
    /// Its points, such as addresses or tracts
    Points,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Surface {
    Wgs84,
    Sphere,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Course {
    /// The shortest way over the Earth
    Geodesic,
    /// Straight in the file's coordinates, as a GIS draws them, to within 10 cm
    Straight,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl Input {
    /// Reads the instance. It prints nothing.
    pub fn load(&self) -> Result<Loaded> {
        io::read(&self.file, &self.options())
    }

    /// Reads the instance for a command that knows only the cheapest cover, and says `why` if more is asked.
    pub fn load_plain(&self, why: &str) -> Result<Loaded> {
        if self.question() != Question::Cheapest {
            question::refuse(&format!(
                "{why}, and so cannot be asked for {}; `solve` can",
                self.question()
            ));
        }
        self.load()
    }

    pub fn question(&self) -> Question {
        self.asked.question()
    }

    /// Refuses an output that is an input, a part of one, or a link to either.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        let mut inputs = std::iter::once(&self.file).chain(&self.sites);
        inputs.try_for_each(|input| io::check_not_input(output, input))
    }

    pub fn options(&self) -> ReadOptions {
        let earth = self.earth.map(|surface| match surface {
            Surface::Wgs84 => Earth::Wgs84,
            Surface::Sphere => Earth::Sphere,
        });
        let edges = self.edges.map(|course| match course {
            Course::Geodesic => Edges::Geodesic,
            Course::Straight => Edges::Straight,
        });
        let columns = self.x_column.as_ref().zip(self.y_column.as_ref());
        let mut options = self.flight.add_to(ReadOptions::default().planar(self.planar));
        options = options.open_radius(matches!(self.question(), Question::LeastRadius(_)));
        options = options.merge_twins(matches!(self.question(), Question::Backup(_)));
        options = options.polygon_reach(self.reach == Some(Shape::Polygon));
        options = options.cover_points(self.cover == Some(Subject::Points));
        options = set(options, self.weight_column.as_ref(), ReadOptions::weight_column);
        options = options.require(&self.require).exclude(&self.exclude);
        options = options.waypoints(self.waypoints).skip_invalid(self.skip_invalid);
        options = self.sites.iter().fold(options, ReadOptions::more_sites);
        options = self.sites_where.iter().cloned().fold(options, ReadOptions::sites_where);
        options = self.routes_where.iter().cloned().fold(options, ReadOptions::routes_where);
        options = set(options, self.cost, ReadOptions::cost);
        options = set(options, self.route_column.as_ref(), ReadOptions::route_column);
        options = set(options, self.radius, ReadOptions::radius);
        options = set(options, self.candidates, ReadOptions::candidates);
        options = set(options, self.candidate_radius, ReadOptions::candidate_radius);
        options = set(options, earth, ReadOptions::earth);
        options = set(options, edges, ReadOptions::edges);
        options = set(options, self.crs.as_ref(), ReadOptions::crs);
        options = set(options, self.routes_crs.as_ref(), ReadOptions::routes_crs);
        options = set(options, self.sites_crs.as_ref(), ReadOptions::sites_crs);
        options = set(options, self.id_column.as_ref(), ReadOptions::id_column);
        options = set(options, self.radius_column.as_ref(), ReadOptions::radius_column);
        options = set(options, self.cost_column.as_ref(), ReadOptions::cost_column);
        options = set(options, self.required_column.as_ref(), ReadOptions::required_column);
        options = set(options, columns, |options, (x, y)| options.coordinate_columns(x, y));
        options = set(options, self.routes_layer.as_ref(), ReadOptions::routes_layer);
        options = set(options, self.sites_layer.as_ref(), ReadOptions::sites_layer);
        options = set(options, self.encoding.as_ref(), ReadOptions::encoding);
        set(options, self.decimal.map(|mark| mark == Mark::Comma), ReadOptions::decimal_comma)
    }
}

/// Applies an option if it is given.
pub fn set<T>(
    options: ReadOptions,
    value: Option<T>,
    setter: impl FnOnce(ReadOptions, T) -> ReadOptions,
) -> ReadOptions {
    match value {
        Some(value) => setter(options, value),
        None => options,
    }
}
