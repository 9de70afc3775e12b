//! A triangle of 300 km with 500 fields, over generated mountains with a post every second of arc.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::case::Case;
use crate::process::{median, once};
use crate::{Result, header, short};

/// The posts along the side of a tile, and the longitude and latitude of the corner of the four under the task.
const POSTS: usize = 3601;
const CORNER: [usize; 2] = [6, 44];

const TASK: &str = r#"{"type": "LineString", "coordinates": [[6.35, 44.55], [7.65, 44.65], [6.95, 45.5], [6.35, 44.55]]}"#;
const FIELDS: i64 = 500;

/// Without cases of its own it makes the task: flown high, low enough to leave gaps, and with ten times the tiles.
pub fn measure(cases: &[Case], scratch: &Path) -> Result<()> {
    header(&["Task", "Cost", "Gaps", "Seconds", "MB", "Verify seconds", "Verify MB"]);
    let generated = if cases.is_empty() { generate(scratch)? } else { Vec::new() };
    let file = scratch.join("certificate.json").display().to_string();
    for case in cases.iter().chain(&generated) {
        let flags = ["--certificate", &file, "--threads", "1"];
        let [solved, checked] = [median("solve", case, &flags)?, once("verify", case, &flags)?];
        if !checked.is_optimal() {
            return Err(format!("{}: the optimum is not proved", case.name).into());
        }
        println!(
            "| {} | {} | {} | {} | {:.0} | {} | {:.0} |",
            case.name,
            solved.number("cost"),
            solved.json["uncovered"].as_array().map_or(0, Vec::len),
            short(solved.seconds),
            solved.megabytes,
            short(checked.seconds),
            checked.megabytes
        );
    }
    Ok(())
}

fn generate(scratch: &Path) -> Result<Vec<Case>> {
    let [few, many] = ["4-tiles", "40-tiles"].map(|name| scratch.join(name));
    [&few, &many].into_iter().try_for_each(fs::create_dir)?;
    let name = |[x, y]: [usize; 2]| format!("N{:02}E{:03}.hgt", CORNER[1] + y, CORNER[0] + x);
    for [x, y] in [[0, 0], [1, 0], [0, 1], [1, 1]] {
        let post = |index: usize| {
            let [right, down] =
                [index % POSTS, index / POSTS].map(|at| at as f64 / (POSTS - 1) as f64);
            (ground([x as f64 + right, y as f64 + 1.0 - down]) as i16).to_be_bytes()
        };
        fs::write(few.join(name([x, y])), (0..POSTS * POSTS).flat_map(post).collect::<Vec<u8>>())?;
    }
    for [x, y] in (0..40).map(|tile| [tile % 8, tile / 8]) {
        fs::hard_link(few.join(name([x % 2, y % 2])), many.join(name([x, y])))?;
    }
    let mut fields = "id,lon,lat,cost\n".to_owned();
    for field in 0..FIELDS {
        // Fields lie in valleys.
        let places =
            (0..6).map(|draw| [100, 101].map(|axis| 0.1 + 1.8 * hash([field, draw], axis)));
        let [x, y] = places.min_by(|&a, &b| ground(a).total_cmp(&ground(b))).unwrap_or_default();
        let cost = (5.0 + 15.0 * hash([field, 0], 102)).round();
        writeln!(fields, "F{field},{},{},{cost}", CORNER[0] as f64 + x, CORNER[1] as f64 + y)?;
    }
    let [task, sites] = ["task.geojson", "fields.csv"].map(|name| scratch.join(name));
    fs::write(&task, TASK)?;
    fs::write(&sites, fields)?;
    let case = |altitude: &str, tiles: &Path| {
        let [task, sites, terrain] = [&task, &sites, tiles].map(|path| path.display().to_string());
        let glide =
            ["--glide-ratio", "35", "--margin", "150m", "--altitude", altitude, "--allow-gaps"];
        let input = [&task, "--sites", &sites, "--terrain", &terrain].into_iter().chain(glide);
        let name = format!("{altitude}, {}", tiles.file_name().unwrap_or_default().display());
        Case { name, input: input.map(String::from).collect(), listed: None }
    };
    Ok(vec![case("2700m", &few), case("2700m", &many), case("2000m", &few)])
}

/// Ridges of ever smaller size, at so many degrees from the corner.
fn ground(place: [f64; 2]) -> f64 {
    let ridges = |size: u8| {
        let level = noise(place.map(|degrees| degrees * 5.0 * 2.1f64.powi(size.into())), size);
        1300.0 * 0.45f64.powi(size.into()) * (1.0 - (2.0 * level - 1.0).abs()).powi(2)
    };
    200.0 + (0..8).map(ridges).sum::<f64>()
}

/// Smooth, between 0 and 1, and random at whole numbers.
fn noise(place: [f64; 2], seed: u8) -> f64 {
    let [x, y] = place.map(|at| at as i64);
    let [u, v] = place.map(|at| at.fract().powi(2) * (3.0 - 2.0 * at.fract()));
    let row = |y: i64| (1.0 - u) * hash([x, y], seed) + u * hash([x + 1, y], seed);
    (1.0 - v) * row(y) + v * row(y + 1)
}

fn hash([x, y]: [i64; 2], seed: u8) -> f64 {
    let mix =
        |bits: u64, more: u64| (bits ^ (bits >> 29) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = [x as u64, y as u64, 0, 0].into_iter().fold(mix(1, seed.into()), mix);
    (bits >> 40) as f64 / f64::from(1 << 24)
}
