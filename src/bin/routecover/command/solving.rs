//! The arguments that say how to solve.

use routecover::questions::{self, Curve};
use routecover::{Engine, Fixing, Instance, Question, Report, Result, Settings};

use super::limits::Limits;

const SOLVER: &str = "Solver";

#[derive(clap::Args)]
pub struct Solving {
    /// Cover all that can be covered, if some points are beyond every site's reach
    #[arg(long)]
    allow_gaps: bool,

    /// Tabulate what each budget covers, up to the full cover, and plot it under a map
    #[arg(long, conflicts_with_all = ["backup", "least_radius"], help_heading = "Other questions")]
    curve: bool,

    /// What solves the parts that have no easy structure
    #[arg(long, value_enum, default_value = "auto", help_heading = SOLVER)]
    engine: EngineName,

    /// How hard to try to rule sites out first
    #[arg(long, value_enum, default_value = "auto", help_heading = SOLVER)]
    fixing: FixingName,

    /// Skip the tests for easy cases
    #[arg(long, help_heading = SOLVER)]
    no_structure: bool,

    /// Stop once the bound is within this share of the cost: 0.01 is one per cent
    #[arg(long, value_name = "G", default_value_t = 0.0, allow_negative_numbers = true, help_heading = SOLVER)]
    gap: f64,

    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    Auto,
    Search,
    Highs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FixingName {
    Auto,
    Full,
    ReducedCost,
    None,
}

impl Solving {
    /// Whether the plan may leave out what no site reaches, as the full cover of a curve does.
    #[allow(dead_code, reason = "the Python package calls it")]
    pub fn leaves_gaps(&self) -> bool {
        self.allow_gaps || self.curve
    }
    pub fn settings(&self) -> Settings {
        let engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Search => Engine::Search,
            EngineName::Highs => Engine::Highs,
        };
        let fixing = match self.fixing {
            FixingName::Auto => Fixing::Auto,
            FixingName::Full => Fixing::Full,
            FixingName::ReducedCost => Fixing::ReducedCost,
            FixingName::None => Fixing::None,
        };
        Settings::default()
            .engine(engine)
            .fixing(fixing)
            .gap(self.gap)
            .allow_gaps(self.allow_gaps)
            .use_structure(!self.no_structure)
    }

    /// With a curve and no budget, the plan is the full cover at which the curve ends. With both, the
    /// budget has a third of the time.
    pub fn answer(
        &self,
        instance: &Instance,
        question: Question,
        settings: &Settings,
    ) -> Result<(Report, Option<Curve>)> {
        if !self.curve {
            return Ok((questions::answer(instance, question, settings)?, None));
        } else if question == Question::Cheapest {
            let curve = questions::curve(instance, settings)?;
            return Ok((curve.full_cover().clone(), Some(curve)));
        }
        let with_time = |parts: u32| match self.limits.time_left() {
            Some(left) => settings.clone().time_limit(left / parts),
            None => settings.clone(),
        };
        let report = questions::answer(instance, question, &with_time(3))?;
        Ok((report, Some(questions::curve(instance, &with_time(1))?)))
    }
}
