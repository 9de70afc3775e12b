//! An input that was read, with the flags that say what to do with it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{CommandFactory, Parser};
use pyo3::prelude::*;
use routecover::explain::Explanation;
use routecover::io::{self, Loaded};
use routecover::{Certificate, Question};

use crate::background;
use crate::command::input::Input;
use crate::command::solving::Solving;
use crate::command::verify;
use crate::errors::{Rejected, misused};
use crate::given::Given;
use crate::plan::Plan;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    solving: Solving,
}

/// The long names of the flags that keywords stand for.
pub fn flags() -> Vec<String> {
    let command = Flags::command();
    let names = command.get_arguments().filter_map(clap::Arg::get_long);
    names.filter(|&name| name != "sites").map(String::from).collect()
}

/// As a page and as SVG, if the input can be drawn.
type Pictures = Option<(String, String)>;

struct Read {
    flags: Flags,
    files: Vec<PathBuf>,
    loaded: Loaded,
}

#[pyclass(frozen, module = "routecover._native")]
#[derive(Clone)]
pub struct Problem(Arc<Read>);

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python<'_>,
        main: Given<'_>,
        sites: Vec<Given<'_>>,
        flags: Vec<OsString>,
    ) -> PyResult<Self> {
        let files = std::iter::once(&main).chain(&sites).map(Given::name).collect();
        let arguments = flags.into_iter().chain(["--".into(), main.name().into()]);
        let flags = Flags::try_parse_from(arguments).map_err(|error| misused(&error))?;
        let main = main.into_data()?;
        let sites = sites.into_iter().map(Given::into_data).collect::<PyResult<Vec<_>>>()?;
        background::whole(py, move |_| {
            let loaded = io::read_data(main, sites, &flags.input.options())?;
            Ok(Self(Arc::new(Read { flags, files, loaded })))
        })
    }

    fn hints(&self) -> Vec<String> {
        self.loaded().hints().to_vec()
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
            let Flags { input, solving } = &problem.0.flags;
            let settings = watch.add_to(solving.limits.add_to(solving.settings()));
            let (report, curve) =
                solving.answer(problem.loaded().instance(), input.question(), &settings)?;
            Ok(Plan::new(problem, report, curve))
        })
    }

    /// The text, the JSON, and the pictures.
    fn explain(&self, py: Python<'_>) -> PyResult<(String, String, Pictures)> {
        let problem = self.clone();
        let question = self.0.flags.input.question();
        if question != Question::Cheapest {
            let message =
                format!("`explain` tests the easy cases, which do not hold for {question}");
            return Err(pyo3::exceptions::PyValueError::new_err(message));
        }
        background::whole(py, move |watch| {
            let solving = &problem.0.flags.solving;
            let settings = watch.add_to(solving.limits.add_to(solving.settings())).proof_memory(0);
            let explanation = Explanation::new(problem.loaded().instance(), &settings)?;
            let pictures = explanation.map().and_then(|map| Ok((map.html()?, map.svg()?)));
            Ok((explanation.to_string(), explanation.to_json().to_string(), pictures.ok()))
        })
    }

    fn verify_file(&self, py: Python<'_>, path: PathBuf) -> PyResult<String> {
        let certificate = background::whole(py, move |_| Certificate::read(path))?;
        self.check(py, certificate)
    }

    fn verify_bytes(&self, py: Python<'_>, json: Vec<u8>) -> PyResult<String> {
        let certificate = background::whole(py, move |_| Certificate::from_json(&json))?;
        self.check(py, certificate)
    }
}

impl Problem {
    pub fn loaded(&self) -> &Loaded {
        &self.0.loaded
    }

    pub fn main_file(&self) -> &Path {
        &self.0.flags.input.file
    }

    pub fn check_output(&self, path: &Path) -> routecover::Result<()> {
        self.0.files.iter().try_for_each(|input| io::check_not_input(path, input))
    }

    /// The verdict as JSON.
    pub fn check(&self, py: Python<'_>, certificate: Certificate) -> PyResult<String> {
        let problem = self.clone();
        let Flags { input, solving } = &self.0.flags;
        let question = input.question();
        let verdict =
            background::whole(py, move |_| Ok(problem.loaded().verify(question, &certificate)))?;
        match verdict {
            Ok(verdict) if verdict.allows_gaps() && !solving.leaves_gaps() => {
                Err(Rejected::new_err(verify::UNWANTED_GAPS))
            }
            Ok(verdict) => Ok(verify::to_json(&verdict).to_string()),
            Err(why) => Err(Rejected::new_err(why.to_string())),
        }
    }
}
