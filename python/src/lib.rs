//! The compiled part of the Python package. `package/routecover/_native.pyi` describes it.

mod background;
mod errors;
mod given;
mod plan;
mod problem;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use routecover::job::{Kind, Options, Spelling};

    #[pymodule_export]
    use crate::{errors::Rejected, plan::Plan, problem::Problem};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        Spelling::Keywords.adopt();
        Ok(())
    }

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        Spelling::Flags.adopt();
        let code = py.detach(|| routecover::command::run(arguments));
        Spelling::Keywords.adopt();
        code
    }

    #[pyfunction]
    fn knows_crs(definition: &str) -> bool {
        routecover::io::Table::knows_crs(definition)
    }

    /// Each option's name, whether it is a switch, whether it takes a list, and its choices.
    #[pyfunction]
    fn options() -> Vec<(&'static str, bool, bool, Vec<&'static str>)> {
        let all = Options::all().into_iter();
        all.map(|option| {
            let choices = if let Kind::Choice(choices) = option.kind { choices } else { &[] };
            let words = choices.iter().map(|&(word, _)| word).collect();
            (option.name, option.kind == Kind::Switch, option.is_repeated, words)
        })
        .collect()
    }

    #[pyfunction]
    fn examples() -> Vec<(&'static str, &'static str)> {
        routecover::explain::examples().collect()
    }
}
