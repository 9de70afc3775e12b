//! Covers two routes, and checks the proof: `cargo run --example cover`.

use routecover::{Instance, Network, Settings, Site, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = Network::new([[0.0, 0.0], [8.0, 0.0], [8.0, 6.0]], [[0, 1], [1, 2]])?;
    let sites = [
        Site::new("school", [2.0, 1.0], 3.0)?,
        Site::new("depot", [7.0, 1.0], 3.0)?,
        Site::new("clinic", [9.0, 5.0], 2.5)?,
        Site::new("stadium", [4.0, 3.0], 5.0)?.with_cost(4.0)?,
    ];
    let instance = Instance::new(network, sites)?;

    let report = routecover::solve(&instance, &Settings::default())?;
    println!("{} by the {} case: {:?}", report.status(), report.case(), report.ids());
    println!("{}", verify::verify(&instance, report.certificate())?);
    Ok(())
}
