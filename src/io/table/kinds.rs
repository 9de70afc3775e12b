//! Tables of well-known programs and lists, whose headers leave out what their makers document.

use super::header::Header;
use crate::io::layer::VerticalDatum;
use crate::io::quantity::units::Unit;

/// A kind of table. Names of columns are in lower case, without spaces or remarks in brackets.
pub(in crate::io) struct Kind {
    pub(in crate::io) name: &'static str,
    /// Columns that together tell it from any other table.
    marks: &'static str,
    /// Its column of heights.
    height: &'static str,
    pub(in crate::io) unit: Option<Unit>,
    pub(in crate::io) datum: VerticalDatum,
}

const fn in_feet(name: &'static str, marks: &'static str, height: &'static str) -> Kind {
    Kind { name, marks, height, unit: Some(Unit::FOOT), datum: VerticalDatum::Sea }
}

const FLIGHTRADAR: Kind = in_feet("Flightradar24", "utc callsign position", "altitude");

const KINDS: [Kind; 9] = [
    FLIGHTRADAR,
    in_feet("Flightradar24", "snapshotid radarid squawk", "altitude"),
    in_feet("ForeFlight", "timestamp course bank pitch horizontalerror", "altitude"),
    in_feet("a Garmin flight log", "lcldate lcltime utcofst", "altmsl"),
    in_feet("OpenFlights", "iata icao dst", "altitude"),
    in_feet("the airport lists of mwgg and airportsdata", "icao iata city country tz", "elevation"),
    in_feet("the FAA's NASR", "arptid siteno", "elev"),
    in_feet("the FAA's airport layer", "ident typecode servcity", "elevation"),
    Kind {
        name: "Litchi",
        marks: "curvesize rotationdir",
        height: "altitude",
        unit: None,
        datum: VerticalDatum::Launch,
    },
];

impl Kind {
    /// The kind of a table with these columns, if this one holds that kind's heights.
    pub(in crate::io) fn of_heights(columns: &[String], column: usize) -> Option<&'static Self> {
        let stem = Header::new(&columns[column]).stem();
        KINDS.iter().find(|kind| kind.height == stem && kind.fits(columns))
    }

    fn fits(&self, columns: &[String]) -> bool {
        let stems: Vec<String> = columns.iter().map(|name| Header::new(name).stem()).collect();
        self.marks.split(' ').all(|mark| stems.iter().any(|stem| stem == mark))
    }
}

/// Whether a table with these columns is known to put latitude first in its one column of positions.
#[cfg(feature = "gis")]
pub(super) fn has_latitude_first(columns: &[String]) -> bool {
    FLIGHTRADAR.fits(columns)
}
