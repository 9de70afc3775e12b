//! Finds where a flight is too far from an airport, and what range would do:
//! `cargo run --example gaps`.

use routecover::plan::{self, Remedy};
use routecover::{Earth, Instance, Network, Settings, Site};

const RANGE: f64 = 700e3;

fn main() -> routecover::Result<()> {
    let gander = [-54.57, 48.94];
    let shannon = [-8.92, 52.70];
    let network = Network::on_earth(Earth::Wgs84, [gander, shannon], [[0, 1]])?;
    let sites = [
        Site::new("Gander", gander, RANGE)?,
        Site::new("Narsarsuaq", [-45.43, 61.16], RANGE)?,
        Site::new("Keflavík", [-22.61, 63.99], RANGE)?,
        Site::new("Shannon", shannon, RANGE)?,
    ];
    let instance = Instance::new(network, sites)?;
    let report = routecover::solve(&instance, &Settings::default())?;

    println!("{}", report.status());
    for gap in plan::gaps(&instance, &report)?.iter().flat_map(|route| route.sections()) {
        println!("{:.0} km from {:.2?} to {:.2?}", gap.length() / 1e3, gap.start(), gap.end());
    }
    if let Some(Remedy::Radius(metres)) = plan::remedy(&instance, &report)? {
        println!("a range of {} km would do", metres / 1e3);
    }
    Ok(())
}
