//! The cheapest sites that cover every point of every route, with a checkable proof.
//!
//! Build an [`Instance`] from a [`Network`] and its [`Site`]s, or from a plain [`SetCover`] matrix,
//! or [read](io::read) one from files. [`solve`] returns a [`Report`] with the cover, the [`Case`]
//! that applied, and a [`Certificate`] that [`verify::verify`] checks without trusting the solver.
//!
//! ```
//! use routecover::{Instance, Network, Settings, Site, Status};
//!
//! let network = Network::new([[0.0, 0.0], [8.0, 0.0]], [[0, 1]])?;
//! let sites = [Site::new("school", [2.0, 1.0], 3.0)?, Site::new("depot", [7.0, 1.0], 3.0)?];
//! let instance = Instance::new(network, sites)?;
//!
//! let report = routecover::solve(&instance, &Settings::default())?;
//! assert_eq!(report.ids(), ["school", "depot"]);
//! assert_eq!(routecover::verify::verify(&instance, report.certificate())?.status(), Status::Optimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The library never prints. It logs the steps of its work through the [`log`] crate.
//!
//! # Features
//!
//! All are on by default. Without them the crate is pure Rust, and still exact.
//!
//! - `cli`: the `routecover` command.
//! - `gis`: readers for tables, Shapefile, GeoPackage, GPX and KML, and coordinate systems.
//! - `highs`: HiGHS as a second [`Engine`]. Building it takes a C++ compiler, `cmake` and `libclang`.
//!
//! # Data
//!
//! With `gis` the crate holds data from the EPSG Dataset, which IOGP owns. Its
//! [terms of use](https://epsg.org/terms-of-use.html) apply, and whoever passes the data on must
//! tell the recipient of them. The file `NOTICE` says more.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod certificate;
mod control;
mod declare;
mod dispatch;
mod error;
mod geometry;
mod limits;
mod memory;
mod model;
mod random;
mod report;
mod rows;
mod settings;
mod solver;
mod spelling;

pub mod explain;
pub mod generate;
pub mod io;
pub mod plan;
pub mod questions;
pub mod render;
pub mod structure;
pub mod verify;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
#[doc(hidden)]
pub mod job;

pub use certificate::Certificate;
pub use control::{Cancel, Progress};
pub use dispatch::{reduce, solve};
pub use error::{Error, ErrorKind, Result};
pub use model::{
    Cause, ConvexSet, Earth, Glide, Hole, Instance, Network, Question, Reach, SetCover, Site, Spot,
    Stretch, Terrain, Wind, Zone,
};
pub use report::{
    Audit, Case, Component, Coverage, LeastRadius, Method, Reduction, Report, Stage, Status,
};
pub use settings::{Engine, Fixing, Settings};

/// The versions of these crates that the conversions take and give.
pub use {petgraph, sprs};

/// Runs the README's example as a doctest.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
