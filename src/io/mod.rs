//! Reading instances from files, and writing them for other solvers.
//!
//! Instance JSON, OR-Library, PACE and GeoJSON in longitude and latitude are always read. The `gis`
//! feature adds CSV, spreadsheets, Shapefile, GeoPackage, GPX, KML and other coordinate systems.
//!
//! ```
//! use routecover::io::{self, ReadOptions};
//!
//! let options = ReadOptions::default().radius("6 km".parse()?);
//! let loaded = io::read("tests/fixtures/traps/antimeridian.geojson", &options)?;
//! assert_eq!(loaded.instance().ids().len(), 1);
//! # Ok::<(), routecover::Error>(())
//! ```

mod adjust;
mod assemble;
mod atomic;
mod candidates;
mod format;
mod geojson;
#[cfg_attr(not(feature = "gis"), path = "no_gis.rs")]
mod gis;
mod header;
mod instance;
mod json;
mod layer;
mod limits;
mod loaded;
mod matrix;
mod model;
mod number;
mod options;
mod overwrite;
mod read;
mod source;
mod text;
mod units;

pub use atomic::write_atomically;
pub use instance::{parse_instance, write_instance};
pub use loaded::Loaded;
pub use model::{Format, write_model};
pub use options::{Candidates, ReadOptions};
pub use overwrite::check_not_input;
pub use read::{read, read_bytes};
pub use units::Length;
