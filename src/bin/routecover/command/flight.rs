//! The arguments for wind and glide.

use routecover::Wind;
use routecover::io::{Height, ReadOptions, Speed};

use super::input::set;

const HEADING: &str = "Wind and glide";

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Flight {
    /// A wind in which the plan must hold: 270/20kt blows from the west; may be repeated
    #[arg(long, value_name = "FROM/SPEED", help_heading = HEADING)]
    wind: Vec<Wind>,

    /// The speed of the flight to a site, such as 60kt (kt, km/h, m/s or mph)
    #[arg(long, value_name = "SPEED", allow_hyphen_values = true, help_heading = HEADING)]
    airspeed: Option<Speed>,

    /// Reach follows from altitude, by a glide of this ratio; a radius is then its upper limit
    #[arg(long, value_name = "G", allow_negative_numbers = true, help_heading = HEADING)]
    glide_ratio: Option<f64>,

    /// The height to have left over the site [default: 0]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = HEADING)]
    margin: Option<Height>,

    /// Every route's altitude above the sea [default: its third coordinate]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = HEADING)]
    altitude: Option<Height>,

    /// The column of the routes' or waypoints' altitudes
    #[arg(long, value_name = "NAME", conflicts_with = "altitude", help_heading = HEADING)]
    altitude_column: Option<String>,

    /// Every site's elevation [default: its column, or its third coordinate]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = HEADING)]
    elevation: Option<Height>,

    /// The column of the sites' elevations
    #[arg(long, value_name = "NAME", conflicts_with = "elevation", help_heading = HEADING)]
    elevation_column: Option<String>,

    /// The launch point's height above the sea, where a mission's altitudes count from there
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = HEADING)]
    launch_elevation: Option<Height>,

    /// The unit of third coordinates, and of columns of heights that name none [default: m]
    #[arg(long, value_name = "UNIT", help_heading = HEADING)]
    height_unit: Option<String>,
}

impl Flight {
    pub fn add_to(&self, mut options: ReadOptions) -> ReadOptions {
        options = self.wind.iter().cloned().fold(options, ReadOptions::wind);
        options = set(options, self.airspeed, ReadOptions::airspeed);
        options = set(options, self.glide_ratio, ReadOptions::glide_ratio);
        options = set(options, self.margin, ReadOptions::margin);
        options = set(options, self.altitude, ReadOptions::altitude);
        options = set(options, self.altitude_column.as_ref(), ReadOptions::altitude_column);
        options = set(options, self.elevation, ReadOptions::elevation);
        options = set(options, self.elevation_column.as_ref(), ReadOptions::elevation_column);
        options = set(options, self.launch_elevation, ReadOptions::launch_elevation);
        set(options, self.height_unit.as_ref(), ReadOptions::height_unit)
    }
}
