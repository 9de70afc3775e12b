//! Why an instance is easy or hard, told for a student; and the paper's figures as examples.
//!
//! ```
//! use routecover::explain::{Explanation, example};
//! use routecover::{Case, Settings};
//!
//! let instance = example("figure-1")?;
//! let explanation = Explanation::new(&instance, &Settings::default())?;
//! assert_eq!(explanation.case(), Case::Path);
//! assert!(explanation.to_string().contains("shortest path"));
//! assert_eq!(explanation.to_json()["tests"]["unit-grid"]["verdict"], "no");
//! # Ok::<(), routecover::Error>(())
//! ```

mod cut;
mod examples;
mod findings;
mod fixing;
mod fractions;
mod introduction;
mod json;
mod matrix;
mod page;
mod parts;
mod picture;
mod solver;
mod story;
mod subject;
mod verdicts;
mod work;

pub use examples::{example, examples};

use std::fmt;

use crate::error::{Error, Result};
use crate::model::Instance;
use crate::render::Map;
use crate::report::{Case, Report};
use crate::settings::Settings;
use cut::OddCycleCut;
use findings::{Evidence, Findings};
use fractions::Fractions;
use subject::Subject;

/// Every test on an instance with its witness, and the solution. It prints as plain text.
pub struct Explanation<'a> {
    subject: Subject<'a>,
    findings: Findings<'a>,
    fractions: Option<Fractions>,
}

impl<'a> Explanation<'a> {
    /// Runs all the tests, where [`solve`](crate::solve) stops at the first that holds, and solves
    /// the instance. A limit in `settings` applies to the solve alone. Areas and buffers are refused.
    pub fn new(instance: &'a Instance, settings: &Settings) -> Result<Self> {
        instance.network().map_or(Ok(()), |network| network.refuse_region("`explain`"))?;
        let subject = Subject::new(instance, crate::solve(instance, settings)?)?;
        let findings = Findings::new(&subject);
        let fractions = Fractions::new(&subject, &findings);
        Ok(Self { subject, findings, fractions })
    }

    /// The case that the solve names: the first that holds, or [`Case::General`] if the solver did
    /// not get as far as its test.
    pub fn case(&self) -> Case {
        self.report().case()
    }

    /// The solution.
    pub fn report(&self) -> &Report {
        &self.subject.report
    }

    /// The `case`, the `tests` with each one's `verdict` and `witness`, and the answer.
    ///
    /// The answer is in `status`, `cost`, `lower_bound`, `lp_bound` and `sites`. `cut` is `null` if no test found an
    /// odd cycle, and otherwise has that cycle's `rows`, with `sites`, `coefficients` and `at_least`. A `verdict` is
    /// `yes`, `no` or `unknown`, and comes with a `reason` in words. The `witness` is `null` for `unknown`, and
    /// otherwise has a `kind` and these fields:
    ///
    /// | `kind` | Other fields |
    /// |---|---|
    /// | `two-coloring` | `sides`: two lists of sites |
    /// | `vertex-order`, `repeated-vertex`, `disconnected` | `vertices` |
    /// | `rooted-forest` | `parents`, with `null` at a root |
    /// | `row-order`, `site-order` | `rows`; `sites` |
    /// | `no-odd-submatrix`, `no-geometry`, `no-lattice`, `several-winds` | |
    /// | `off-lattice`, `isolated-vertex`, `junction`, `loose-end` | `vertex` |
    /// | `not-unit-edge` | `edge` |
    /// | `site-off-vertex`, `radius` | `site` |
    /// | `short-reach`, `long-reach` | `site`, `edge` |
    /// | `cycle` | `vertices`, `edges` |
    /// | `split-reach` | `site`, `pieces`: lists of `{segment, range}` |
    /// | `fork` | `sites`, `paths` (vertices), `stretches`, `meeting` |
    /// | `gap` | `segment`, `range`: the routes have the shape, but no site reaches this |
    /// | `wide-row` | `row`, `sites` |
    /// | `odd-submatrix` | `rows`, `sites`: each row holds its own site and the next |
    /// | `not-consecutive` | `down` and `across`, each with `rows` and `sites` |
    ///
    /// Sites are ids. Vertices and edges count from 0. A row is `[segment, share of the way along it]`, or its number
    /// from 1 in a plain matrix.
    pub fn to_json(&self) -> serde_json::Value {
        json::document(self)
    }

    /// A picture of the solution with the deciding witness highlighted, and with the names of the
    /// vertices and rows that the text cites. As a page it also holds the text.
    /// It is an error for a plain matrix, which has nothing to draw.
    pub fn map(&self) -> Result<Map<'_>> {
        let Self { subject, findings, .. } = self;
        let network = subject.instance.network().ok_or_else(|| {
            Error::input("a plain matrix has no routes to draw; its explanation is text or JSON")
        })?;
        let text = self.to_string();
        let map = Map::new(subject.instance).report(self.report()).text(&text);
        let map = map.points(picture::cited(subject, network, &text));
        let map = map.title(&format!("The {} case", self.case()));
        Ok(picture::highlights(subject, network, findings).into_iter().fold(map, Map::highlight))
    }

    /// The evidence for the [`case`](Self::case).
    fn evidence(&self) -> Option<&Evidence<'a>> {
        self.findings.first().filter(|(case, _)| *case == self.case()).map(|found| found.1)
    }

    /// The cut of the odd cycle that a test found, unless there is no cover.
    fn cut(&self) -> Option<OddCycleCut<'_>> {
        let cycle = self.findings.odd_cycle().filter(|_| self.report().cost().is_some());
        cycle.map(|cycle| OddCycleCut::new(&self.subject, cycle))
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&story::tell(self))
    }
}

impl fmt::Debug for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explanation").field("case", &self.case()).finish_non_exhaustive()
    }
}
