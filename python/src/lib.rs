//! The compiled part of the Python package. `package/routecover/_native.pyi` describes it.

mod background;
#[path = "../../src/bin/routecover/command/mod.rs"]
mod command;
mod errors;
mod given;
mod plan;
mod problem;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{errors::Rejected, plan::Plan, problem::Problem};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| crate::command::run(arguments))
    }

    #[pyfunction]
    fn knows_crs(definition: &str) -> bool {
        routecover::io::Table::knows_crs(definition)
    }

    #[pyfunction]
    fn flags() -> Vec<String> {
        crate::problem::flags()
    }

    #[pyfunction]
    fn examples() -> Vec<(&'static str, &'static str)> {
        routecover::explain::examples().collect()
    }
}
