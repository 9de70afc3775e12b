//! A result, and the files that it can be written as.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use routecover::io::write_atomically;
use routecover::questions::Curve;
use routecover::render::{Format, Rally, Solution};
use routecover::{Error, Report, Result};

use crate::command::output;
use crate::errors::raised;
use crate::problem::Problem;

#[pyclass(frozen, module = "routecover._native")]
pub struct Plan {
    problem: Problem,
    report: Report,
    curve: Option<Curve>,
}

#[pymethods]
impl Plan {
    /// The content of a file with this extension.
    fn render(&self, py: Python<'_>, extension: &str, details: bool) -> PyResult<String> {
        let format =
            Format::from_path(Path::new("plan").with_extension(extension)).map_err(raised)?;
        py.detach(|| self.solution(Rally::default())?.details(details).render(format))
            .map_err(raised)
    }

    /// Writes a file, and returns the hints for whoever will load it.
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        rally_altitude: Option<&str>,
    ) -> PyResult<Vec<String>> {
        let save = || {
            self.problem.check_output(&path)?;
            let format = Format::from_path(&path)?;
            let altitude = rally_altitude.map(str::parse).transpose()?;
            let solution =
                self.solution(output::rally(self.problem.main_file(), altitude, &[format])?)?;
            output::save(&solution, &self.report, &path, format)
        };
        py.detach(save).map_err(raised)
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut json = Vec::new();
        py.detach(|| self.report.certificate().write_json(&mut json))
            .map_err(Error::output)
            .map_err(raised)?;
        Ok(json)
    }

    fn save_certificate(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.problem.check_output(&path).map_err(raised)?;
        py.detach(|| write_atomically(&path, |out| self.report.certificate().write_json(out)))
            .map_err(raised)
    }

    fn verify(&self, py: Python<'_>) -> PyResult<String> {
        self.problem.check(py, self.report.certificate().clone())
    }
}

impl Plan {
    pub fn new(problem: Problem, report: Report, curve: Option<Curve>) -> Self {
        Self { problem, report, curve }
    }

    fn solution(&self, rally: Rally) -> Result<Solution<'_>> {
        let loaded = self.problem.loaded();
        let solution = Solution::new(loaded.instance(), &self.report)?.source(loaded).rally(rally);
        Ok(self.curve.iter().fold(solution, Solution::curve))
    }
}
