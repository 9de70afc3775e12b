//! What stops and watches a long run: Ctrl-C and the progress line.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::control::{Cancel, Progress};
use crate::error::Result;
use crate::render::number;
use crate::settings::Settings;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

const TICK: Duration = Duration::from_millis(120);

/// Runs `work` with these settings. The first Ctrl-C cancels it, and a second ends the process.
pub fn run<T>(settings: Settings, work: impl FnOnce(&Settings) -> Result<T>) -> Result<T> {
    let settings = settings.cancel(cancel_on_ctrl_c());
    // The log would tear the progress line.
    if !std::io::stderr().is_terminal() || log::log_enabled!(log::Level::Info) {
        return work(&settings);
    }
    let line = spinner();
    let shown = line.clone();
    let result = work(&settings.progress(move |progress| shown.set_message(describe(progress))));
    line.finish_and_clear();
    result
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
