//! Shows how much of an area is left uncovered by a plan that covers only a grid of its points:
//!
//! ```text
//! routecover convert district.geojson --cover areas --sites stations.csv --radius 2km -o district.json
//! cargo run --release --example sampling district.json 1000
//! ```
//!
//! The last argument is the grid's spacing, in metres on the Earth.

use std::error::Error;
use std::time::Duration;

use routecover::io::{self, ReadOptions};
use routecover::{Instance, Network, Settings, solve};

const METRES_A_DEGREE: f64 = 111_195.0;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, spacing] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give an instance with areas, and a spacing".into());
    };
    let loaded = io::read(path, &ReadOptions::default())?;
    let instance = loaded.instance();
    let (network, sites) = instance.network().zip(instance.sites()).ok_or("it has no areas")?;
    let settings = Settings::default().allow_gaps(true).time_limit(Duration::from_secs(60));

    let points = Network::of_points(network.earth(), grid(network, spacing.parse()?))?;
    println!("the grid has {} points", points.vertices().len());
    let sampled = solve(&Instance::new(points, sites.to_vec())?, &settings)?;
    let exact = solve(instance, &settings)?;

    // With only the sites of that plan, the holes are what it leaves.
    let chosen = sampled.sites().iter().map(|&site| sites[site].clone());
    let left = solve(&Instance::new(network.clone(), chosen)?, &settings)?;
    for (name, plan, holes) in [("the grid", &sampled, &left), ("every point", &exact, &exact)] {
        println!(
            "{name}: {} at a cost of {}, with {} holes of {:.0} in all",
            plan.status(),
            plan.cost().unwrap_or_default(),
            holes.holes().len(),
            holes.uncovered_area()
        );
    }
    Ok(())
}

/// The points of a square grid that lie in the areas, whose sides are taken as straight.
fn grid(network: &Network, spacing: f64) -> Vec<[f64; 2]> {
    let vertices: Vec<&[f64]> = network.vertices().collect();
    let sides: Vec<[&[f64]; 2]> =
        network.edges().map(|edge| edge.map(|end| vertices[end])).collect();
    let step = network.earth().map_or(spacing, |_| spacing / METRES_A_DEGREE);
    let lines = |low: f64, high: f64, step: f64| {
        ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(move |line| line as f64 * step)
    };
    let heights = || vertices.iter().map(|vertex| vertex[1]);
    let mut points = Vec::new();
    for y in lines(heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max), step) {
        let across = network.earth().map_or(step, |_| step / y.to_radians().cos());
        for edges in network.areas() {
            let crossed =
                edges.iter().map(|&edge| sides[edge]).filter(|[a, b]| (a[1] > y) != (b[1] > y));
            let mut xs: Vec<f64> =
                crossed.map(|[a, b]| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])).collect();
            xs.sort_by(f64::total_cmp);
            points.extend(
                xs.chunks_exact(2).flat_map(|ends| lines(ends[0], ends[1], across)).map(|x| [x, y]),
            );
        }
    }
    points
}
