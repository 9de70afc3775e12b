//! A result, and the files that it can be written as.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use routecover::Error;
use routecover::job::Answer;
use routecover::render::Format;

use crate::errors::raised;
use crate::problem::Problem;

#[pyclass(frozen, module = "routecover._native")]
pub struct Plan {
    problem: Problem,
    answer: Answer,
}

#[pymethods]
impl Plan {
    fn hints(&self) -> Vec<String> {
        self.answer.hints().to_vec()
    }

    /// The content of a file with this extension.
    fn render(&self, py: Python<'_>, extension: &str, details: bool) -> PyResult<String> {
        let format =
            Format::from_path(Path::new("plan").with_extension(extension)).map_err(raised)?;
        py.detach(|| self.problem.job().solution(&self.answer)?.details(details).render(format))
            .map_err(raised)
    }

    /// What a map shows besides the plan, as GeoJSON.
    fn surroundings(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| self.problem.job().solution(&self.answer)?.surroundings()).map_err(raised)
    }

    /// Writes a file, and returns the hints for whoever will load it.
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        rally_altitude: Option<&str>,
    ) -> PyResult<Vec<String>> {
        let job = self.problem.job();
        let save = || {
            job.check_output(&path)?;
            let format = Format::from_path(&path)?;
            let altitude = rally_altitude.map(str::parse).transpose()?;
            let solution = job.solution(&self.answer)?.rally(job.rally(altitude, &[format])?);
            let hints = self.answer.save(&solution, &path, format)?;
            Ok([job.unused_by(&[format], altitude), hints].concat())
        };
        py.detach(save).map_err(raised)
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut json = Vec::new();
        py.detach(|| self.answer.report().certificate().write_json(&mut json))
            .map_err(Error::output)
            .map_err(raised)?;
        Ok(json)
    }

    /// Writes the proof, and returns a warning if it proves less than the solver found.
    fn save_certificate(&self, py: Python<'_>, path: PathBuf) -> PyResult<Option<String>> {
        self.problem.job().check_output(&path).map_err(raised)?;
        py.detach(|| self.answer.save_certificate(&path)).map_err(raised)
    }

    fn verify(&self, py: Python<'_>) -> PyResult<String> {
        self.problem.check(py, self.answer.report().certificate().clone())
    }
}

impl Plan {
    pub fn new(problem: Problem, answer: Answer) -> Self {
        Self { problem, answer }
    }
}
