//! What stops and watches a long run: the time limit, Ctrl-C and the progress line.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use routecover::render::number;
use routecover::{Cancel, Progress, Result, Settings};

use super::terminal;

const HEADING: &str = "Solver";

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

const TICK: Duration = Duration::from_millis(120);

#[derive(clap::Args)]
pub struct Limits {
    /// Stop with the best result so far, this long after the start; Ctrl-C does the same
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// Threads to use; one gives the same result every time [default: one a core]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    threads: Option<usize>,

    /// A cost that some cover is known not to exceed, which lets fixing rule out more sites
    #[arg(long, value_name = "COST", allow_negative_numbers = true, help_heading = HEADING)]
    upper_bound: Option<f64>,

    /// The time limit counts from when the arguments were read.
    #[arg(skip = Instant::now())]
    began: Instant,
}

impl Limits {
    /// Warns if the bound that was proved contradicts `--upper-bound`.
    pub fn check_upper_bound(&self, lower_bound: Option<f64>) {
        if let Some((promised, _)) =
            self.upper_bound.zip(lower_bound).filter(|(promised, bound)| promised < bound)
        {
            terminal::note(&format!(
                "warning: no cover costs {} or less, so --upper-bound was ignored",
                number(promised)
            ));
        }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()))
    }

    pub fn add_to(&self, mut settings: Settings) -> Settings {
        if let Some(cost) = self.upper_bound {
            settings = settings.upper_bound(cost);
        }
        if let Some(left) = self.time_left() {
            settings = settings.time_limit(left);
        }
        settings.threads(self.threads.unwrap_or(0))
    }

    /// Runs `work` within the limits. The first Ctrl-C cancels it, and a second ends the process.
    pub fn run<T>(
        &self,
        settings: Settings,
        work: impl FnOnce(&Settings) -> Result<T>,
    ) -> Result<T> {
        let settings = self.add_to(settings).cancel(cancel_on_ctrl_c());
        if !std::io::stderr().is_terminal() {
            return work(&settings);
        }
        let line = spinner();
        let shown = line.clone();
        let result =
            work(&settings.progress(move |progress| shown.set_message(describe(progress))));
        line.finish_and_clear();
        result
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("it must be a number of seconds, at least zero")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn cancel_on_ctrl_c() -> Cancel {
    let cancel = Cancel::default();
    let handle = cancel.clone();
    // Where no handler can be set, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || {
        if handle.is_cancelled() {
            std::process::exit(INTERRUPTED);
        }
        handle.cancel();
    });
    cancel
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
    let line = ProgressBar::new_spinner().with_style(style).with_message("preparing");
    line.enable_steady_tick(TICK);
    line
}

fn describe(progress: &Progress) -> String {
    let bound = number(progress.lower_bound);
    let Some(best) = progress.incumbent else { return format!("no cover yet  bound {bound}") };
    // What a budget covers has its bound above it.
    let low = best.min(progress.lower_bound);
    let high = best.max(progress.lower_bound);
    let gap = if high > low { 1.0 - low / high } else { 0.0 };
    let best = number(best);
    let gap = 100.0 * gap;
    let nodes = progress.nodes;
    format!("best {best}  bound {bound}  gap {gap:.2}%  nodes {nodes}")
}
