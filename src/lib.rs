//! The cheapest sites that cover every point of every route, with a checkable proof.

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod certificate;
mod control;
mod dispatch;
mod error;
mod geometry;
mod heuristic;
mod limits;
#[cfg(feature = "highs")]
mod mip;
mod model;
mod objective;
mod pipeline;
mod presolve;
mod random;
mod report;
mod rows;
mod search;
mod settings;
mod simplex;

pub mod explain;
pub mod generate;
pub mod io;
pub mod plan;
pub mod render;
pub mod structure;
pub mod verify;

pub use certificate::Certificate;
pub use control::{Cancel, Progress};
pub use dispatch::{reduce, solve};
pub use error::{Error, ErrorKind, Result};
pub use model::{ConvexSet, Earth, Instance, Network, Reach, SetCover, Site, Stretch};
pub use report::{Case, Component, Method, Reduction, Report, Stage, Status};
pub use settings::{Engine, Fixing, Settings};
