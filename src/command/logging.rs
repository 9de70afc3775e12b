//! The library's log on standard error.

use std::time::Instant;

use log::{LevelFilter, Log, Metadata, Record};

use super::terminal;
use crate::render::plain;

/// Shows more records for each `-v`, and none without.
pub fn show(verbosity: u8) {
    let level = match verbosity {
        0 => LevelFilter::Off,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    // A process that has run the command before has its logger already.
    let _ = log::set_logger(Box::leak(Box::new(Logger { began: Instant::now() })));
    log::set_max_level(level);
}

struct Logger {
    began: Instant,
}

impl Logger {
    /// The module that a record is from, unless it is of another crate.
    fn module<'a>(metadata: &Metadata<'a>) -> Option<&'a str> {
        metadata.target().strip_prefix("routecover::")
    }
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        Self::module(metadata).is_some()
    }

    fn log(&self, record: &Record) {
        let Some(module) = Self::module(record.metadata()) else { return };
        let seconds = self.began.elapsed().as_secs_f64();
        let message = record.args().to_string();
        terminal::note(&format!("{seconds:8.3} s  {module}: {}", plain(&message)));
    }

    fn flush(&self) {}
}
