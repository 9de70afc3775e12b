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

mod arcs;
mod assemble;
mod attributes;
mod avoid;
mod background;
mod borders;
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
mod memory_estimate;
mod old_sites;
mod options;
mod path;
mod quantity;
mod read;
mod remarks;
mod review;
mod source;
mod table;
mod terrain;
mod text;
mod unused;
mod write;

pub use background::Background;
pub(crate) use borders::{Border, size_of_areas};
#[cfg(feature = "gis")]
pub use data::{Data, Table, read_data, read_data_with_zones};
pub use load::{read, read_bytes};
pub use loaded::Loaded;
pub(crate) use old_sites::read_old_sites;
pub use options::{Candidates, Edges, Filter, ReadOptions};
pub use quantity::speed::Speed;
pub use quantity::units::{Height, Length};
pub use read::instance::parse_instance;
#[cfg(feature = "cli")]
pub(crate) use source::read_unicode;
pub use write::{Format, check_not_input, write_atomically, write_instance, write_model};
#[cfg(feature = "cli")]
pub(crate) use write::{atomic::check_closed, overwrite::is_same_name};
