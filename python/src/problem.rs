//! An input that was read, with the options that say what to do with it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use routecover::Certificate;
use routecover::explain::Explanation;
use routecover::io::Loaded;
use routecover::job::{Job, Options, Refusal, verdict_json};
use routecover::render::Map;
use routecover::verify::Verdict;

use crate::background;
use crate::errors::{Rejected, raised};
use crate::given::Given;
use crate::plan::Plan;

/// As a page and as SVG, if the input can be drawn.
type Pictures = Option<(String, String)>;

#[pyclass(frozen, module = "routecover._native")]
#[derive(Clone)]
pub struct Problem(Arc<Job>);

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python<'_>,
        main: Given<'_>,
        sites: Vec<Given<'_>>,
        zones: Vec<Given<'_>>,
        backgrounds: Vec<Given<'_>>,
        options: Vec<(String, Vec<OsString>)>,
        is_audit: bool,
    ) -> PyResult<Self> {
        let given = options.iter().map(|(name, values)| (name.as_str(), values.clone()));
        let options = Options::new(given).map_err(raised)?;
        let options = if is_audit { options.for_audit().map_err(raised)? } else { options };
        let main = main.into_data()?;
        let sites = sites.into_iter().map(Given::into_data).collect::<PyResult<Vec<_>>>()?;
        let zones = zones.into_iter().map(Given::into_data).collect::<PyResult<Vec<_>>>()?;
        let backgrounds = backgrounds.into_iter().map(Given::into_data).collect::<PyResult<_>>()?;
        background::whole(py, move |_| {
            let job = Job::read_data(main, sites, zones, options)?;
            Ok(Self(job.with_backgrounds(backgrounds)?.into()))
        })
    }

    fn hints(&self) -> Vec<String> {
        self.0.hints()
    }

    fn notes(&self) -> Vec<String> {
        self.loaded().notes().to_vec()
    }

    fn is_on_earth(&self) -> bool {
        self.loaded().instance().network().is_some_and(|network| network.earth().is_some())
    }

    fn is_matrix(&self) -> bool {
        self.loaded().instance().matrix().is_some()
    }

    fn origins(&self, ids: Vec<String>) -> Vec<Option<(usize, usize)>> {
        ids.iter().map(|id| self.loaded().origin(id).map(Into::into)).collect()
    }

    fn solve(&self, py: Python<'_>, listener: Option<&Bound<'_, PyAny>>) -> PyResult<Plan> {
        let problem = self.clone();
        background::anytime(py, listener, move |watch| {
            let answer = problem.job().answer(&watch.add_to(problem.job().settings()))?;
            Ok(Plan::new(problem, answer))
        })
    }

    /// The text, the JSON, and the pictures.
    fn explain(&self, py: Python<'_>) -> PyResult<(String, String, Pictures)> {
        let problem = self.clone();
        background::whole(py, move |watch| {
            let settings = watch.add_to(problem.job().options().settings_to_explain()?);
            let explanation = Explanation::new(problem.loaded().instance(), &settings)?;
            let backgrounds = problem.job().backgrounds().iter();
            let map = explanation.map().map(|map| backgrounds.fold(map, Map::background));
            let pictures = map.and_then(|map| Ok((map.html()?, map.svg()?)));
            Ok((explanation.to_string(), explanation.to_json().to_string(), pictures.ok()))
        })
    }

    fn verify_file(&self, py: Python<'_>, path: PathBuf) -> PyResult<String> {
        let job = self.0.clone();
        as_json(background::whole(py, move |_| job.verify_file(&path))?)
    }

    fn verify_bytes(&self, py: Python<'_>, json: Vec<u8>) -> PyResult<String> {
        let certificate = background::whole(py, move |_| Certificate::from_json(&json))?;
        self.check(py, certificate)
    }
}

impl Problem {
    pub fn job(&self) -> &Job {
        &self.0
    }

    fn loaded(&self) -> &Loaded {
        self.0.loaded()
    }

    /// The verdict as JSON.
    pub fn check(&self, py: Python<'_>, certificate: Certificate) -> PyResult<String> {
        let job = self.0.clone();
        as_json(background::whole(py, move |_| Ok(job.verify(&certificate)))?)
    }
}

fn as_json(outcome: Result<Verdict, Refusal>) -> PyResult<String> {
    match outcome {
        Ok(verdict) => Ok(verdict_json(&verdict).to_string()),
        Err(refusal) => Err(Rejected::new_err(refusal.to_string())),
    }
}
