//! Watches a hard solve, and stops it after five seconds: `cargo run --release --example watch`.

use std::time::Duration;

use routecover::Settings;
use routecover::generate::{Family, Generator};
use routecover::render::{Format, Solution};

fn main() -> routecover::Result<()> {
    let instance = Generator::new(Family::Area, 1500).seed(1).generate()?;
    let settings = Settings::default().time_limit(Duration::from_secs(5)).progress(|progress| {
        let elapsed = progress.elapsed;
        let bound = progress.lower_bound;
        eprintln!("{elapsed:.1?}: best {:.5?}, bound {bound:.5}", progress.incumbent);
    });
    let report = routecover::solve(&instance, &settings)?;
    print!("{}", Solution::new(&instance, &report)?.render(Format::Text)?);
    Ok(())
}
