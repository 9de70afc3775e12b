//! Timing one whole process.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

use crate::Result;
use crate::case::Case;

/// A run is repeated until the repeats take this many seconds, and the median is reported.
const ENOUGH_SECONDS: f64 = 1.5;
const MOST_REPEATS: usize = 9;

pub const BASELINE: [&str; 4] = ["--fixing", "none", "--engine", "highs"];

pub struct Run {
    pub seconds: f64,
    pub megabytes: f64,
    pub json: Value,
}

impl Run {
    pub fn number(&self, key: &str) -> f64 {
        self.json[key].as_f64().unwrap_or(f64::NAN)
    }

    pub fn is_optimal(&self) -> bool {
        self.json["status"] == "optimal"
    }

    /// One field of a stage; 0 if the stage did not run.
    pub fn stage(&self, name: &str, field: &str) -> f64 {
        let mut stages = self.json["stages"].as_array().into_iter().flatten();
        stages
            .find(|stage| stage["name"] == name)
            .and_then(|stage| stage[field].as_f64())
            .unwrap_or(0.0)
    }

    /// Fails unless each run's cost is at least the other's bound.
    pub fn agree(&self, other: &Self, case: &Case) -> Result<()> {
        let above = |a: &Self, b: &Self| a.number("cost") >= b.number("lower_bound") * (1.0 - 1e-9);
        if above(self, other) && above(other, self) {
            return Ok(());
        }
        Err(format!(
            "{}: the costs {} and {} disagree",
            case.name, self.json["cost"], other.json["cost"]
        )
        .into())
    }
}

pub fn run(folder: &Path, arguments: &[&str]) -> Result<Run> {
    let began = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_routecover"));
    let mut child = command
        .current_dir(folder)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut output = Vec::new();
    child.stdout.take().ok_or("no output")?.read_to_end(&mut output)?;
    let usage = child.wait4()?;
    let seconds = began.elapsed().as_secs_f64();
    if !matches!(usage.status.code(), Some(0 | 4)) {
        return Err(format!("routecover {}: {}", arguments.join(" "), usage.status).into());
    }
    Ok(Run {
        seconds,
        megabytes: usage.rusage.maxrss as f64 / 1e6,
        json: serde_json::from_slice(&output).unwrap_or_default(),
    })
}

/// Runs a command once on a case, with `--json`.
pub fn once(command: &str, case: &Case, flags: &[&str]) -> Result<Run> {
    let input: Vec<&str> = case.input.iter().map(String::as_str).collect();
    run(case.folder(), &[&[command, "--json"], &input[..], flags].concat())
}

pub fn median(command: &str, case: &Case, flags: &[&str]) -> Result<Run> {
    let mut runs = vec![once(command, case, flags)?];
    while runs.len() < MOST_REPEATS
        && runs.iter().map(|run| run.seconds).sum::<f64>() < ENOUGH_SECONDS
    {
        runs.extend([once(command, case, flags)?, once(command, case, flags)?]);
    }
    Ok(middle(runs))
}

pub fn middle(mut runs: Vec<Run>) -> Run {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

/// Plain HiGHS, stopped after `cap` seconds.
pub fn baseline(case: &Case, threads: &str, cap: f64) -> Result<Run> {
    median(
        "solve",
        case,
        &[&BASELINE[..], &["--threads", threads, "--time-limit", &cap.to_string()]].concat(),
    )
}
