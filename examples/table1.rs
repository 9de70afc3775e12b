//! The columns of the paper's Table 1, with the optimum as the upper bound, as there.
//!
//! ```text
//! cargo run --release --example table1 [SECONDS [LARGEST_NOISY [LARGEST_AREA]]]
//! ```
//!
//! HiGHS stands in for Gurobi, and gets SECONDS for each solve: 120 by default, and with 0 its two
//! columns are left out. The default sizes go up to 2500 and 1500 sites.

use std::error::Error;
use std::time::{Duration, Instant};

use routecover::generate::{Family, Generator};
use routecover::{Engine, Fixing, Instance, Settings, Status, reduce, solve};

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |index, default| {
        std::env::args().nth(index).map_or(Ok(default), |text| text.parse::<usize>())
    };
    let cap = Duration::from_secs(argument(1, 120)? as u64);
    let families =
        [("noisy", Family::Noisy, argument(2, 2500)?), ("area", Family::Area, argument(3, 1500)?)];
    println!(
        "| Instance | Model m | n | s | HiGHS s | (a) m | n | s | (b) m | n | s | (c) m | n | s | (d) HiGHS s |"
    );
    println!("|---|{}", "--:|".repeat(14));
    let mut summary = String::new();
    for (name, family, largest) in families {
        for sites in (500..=largest).step_by(500) {
            let row = |seed| {
                print_row(
                    &format!("{name}-{sites}-{seed}"),
                    &Generator::new(family, sites).seed(seed).generate()?,
                    cap,
                )
            };
            let shares = (11..=15).map(row).collect::<Result<Vec<_>, _>>()?;
            let [rows, columns] =
                [0, 1].map(|k| 100.0 * shares.iter().map(|share| share[k]).sum::<f64>() / 5.0);
            summary += &format!("| {name} | {sites} | {rows:.0}% | {columns:.0}% |\n");
        }
    }
    println!(
        "\n| Family | Sites | Rows removed by (c) | Columns removed by (c) |\n|---|--:|--:|--:|\n{summary}"
    );
    Ok(())
}

/// Returns the shares of rows and of columns that strong fixing removed.
fn print_row(name: &str, instance: &Instance, cap: Duration) -> Result<[f64; 2], Box<dyn Error>> {
    let optimum = solve(instance, &Settings::default())?.cost().ok_or("infeasible")?;
    let reduction = reduce(instance, &Settings::default().threads(1).upper_bound(optimum))?;
    let [model, a, b, c] = reduction.stages() else { return Err("unexpected stages".into()) };
    let [model_cells, a_cells, b_cells, c_cells] = [model, a, b, c].map(|stage| {
        format!("{} | {} | {:.3}", stage.rows, stage.columns, stage.time.as_secs_f64())
    });
    let whole = highs(instance, optimum, cap)?;
    let rest = highs(reduction.instance(), optimum, cap)?;
    println!("| {name} | {model_cells} | {whole} | {a_cells} | {b_cells} | {c_cells} | {rest} |");
    Ok([1.0 - c.rows as f64 / b.rows as f64, 1.0 - c.columns as f64 / b.columns as f64])
}

/// The seconds that plain HiGHS takes to confirm the optimum.
fn highs(instance: &Instance, optimum: f64, cap: Duration) -> Result<String, Box<dyn Error>> {
    if cap.is_zero() {
        return Ok("-".into());
    }
    let settings = Settings::default().engine(Engine::Highs).fixing(Fixing::None).proof_memory(0);
    let began = Instant::now();
    let report = solve(instance, &settings.threads(1).time_limit(cap))?;
    match report.cost() {
        _ if report.status() != Status::Optimal => Ok(format!("> {}", cap.as_secs())),
        Some(cost) if (cost - optimum).abs() <= 1e-8 * optimum => {
            Ok(format!("{:.2}", began.elapsed().as_secs_f64()))
        }
        cost => Err(format!("HiGHS found {cost:?}, not {optimum}").into()),
    }
}
