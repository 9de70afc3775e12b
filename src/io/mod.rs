//! Reading instances from files, and writing them for other solvers.
//!
//! Instance JSON, OR-Library, PACE and GeoJSON in longitude and latitude are always read. The `gis`
//! feature adds tables, GIS files, missions, flight plans and other coordinate systems.
//!
//! ```
//! use routecover::io::{self, ReadOptions};
//!
//! let options = ReadOptions::default().radius("6 km".parse()?);
//! let loaded = io::read("tests/fixtures/traps/antimeridian.geojson", &options)?;
//! assert_eq!(loaded.instance().ids().len(), 1);
//! # Ok::<(), routecover::Error>(())
//! ```

mod assemble;
mod candidates;
mod crs;
#[cfg(feature = "gis")]
mod data;
mod flight;
#[cfg(feature = "gis")]
mod guard;
mod layer;
mod limits;
mod load;
mod loaded;
mod options;
mod read;
mod review;
mod room;
mod source;
mod table;
mod text;
mod write;

pub use crs::Edges;
#[cfg(feature = "gis")]
pub use data::{Data, Table, read_data};
pub use load::{read, read_bytes};
pub use loaded::Loaded;
pub use options::{Candidates, ReadOptions};
pub use read::instance::parse_instance;
pub use table::filter::Filter;
pub use table::speed::Speed;
pub use table::units::{Height, Length};
pub use write::{Format, check_not_input, write_atomically, write_instance, write_model};
