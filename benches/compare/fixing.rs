//! Full strong fixing, against the same loop with HiGHS solving each F_j from the last basis.

use std::time::Instant;

use fixedbitset::FixedBitSet;
use highs::{Col, HighsModelStatus, Model, RowProblem, Sense};
use routecover::{Fixing, SetCover, Settings};

use crate::case::Case;
use crate::{Result, geometric_mean, header, short};

pub fn compare(cases: &[Case]) -> Result<()> {
    header(&[
        "Instance",
        "Sites before",
        "After",
        "Seconds",
        "After, in HiGHS",
        "HiGHS seconds",
        "Ratio",
    ]);
    let mut ratios = Vec::new();
    for case in cases {
        let instance = routecover::io::read(&case.input[0], &Default::default())?.into_instance();
        let optimum =
            routecover::solve(&instance, &Settings::default())?.cost().ok_or("infeasible")?;
        let settings = Settings::default().threads(1).upper_bound(optimum);
        let ours = routecover::reduce(&instance, &settings)?;
        let ours = ours.stages().last().ok_or("no stages")?;
        let before = routecover::reduce(&instance, &settings.fixing(Fixing::ReducedCost))?;
        let before = routecover::structure::undominated_rows(before.instance())?;
        let began = Instant::now();
        let kept = fix_in_highs(&before, optimum * (1.0 + 1e-9))?;
        let theirs = began.elapsed().as_secs_f64();
        let seconds = ours.time.as_secs_f64();
        ratios.push(theirs / seconds);
        let [seconds, theirs, ratio] = [seconds, theirs, theirs / seconds].map(short);
        println!(
            "| {} | {} | {} | {seconds} | {kept} | {theirs} | {ratio} |",
            case.name,
            before.costs().len(),
            ours.columns
        );
    }
    println!("\nGeometric mean: {}", short(geometric_mean(&ratios)));
    Ok(())
}

/// Returns the number of sites kept. As in the product, each solution is tried on every site, sites
/// that it shows to be unfixable are skipped, and the next site is the most similar one.
fn fix_in_highs(problem: &SetCover, upper_bound: f64) -> Result<usize> {
    let costs = problem.costs();
    let (mut model, columns) = relaxation(problem);
    let mut supports = vec![FixedBitSet::with_capacity(problem.rows().len()); costs.len()];
    for (row, sites) in problem.rows().enumerate() {
        sites.for_each(|site| supports[site].insert(row));
    }
    let mut open: Vec<usize> = (0..costs.len()).collect();
    let mut fixed = vec![false; costs.len()];
    let mut next = open.pop();
    while let Some(held) = next {
        model.change_column_bounds(columns[held], 1.0..);
        let solved = model.solve();
        if solved.status() != HighsModelStatus::Optimal {
            return Err(format!("HiGHS ended with {:?}", solved.status()).into());
        }
        let value = solved.objective_value();
        let solution = solved.get_solution();
        let bound = value - solution.dual_columns()[held];
        model = solved.into();
        model.change_column_bounds(columns[held], 0.0..);
        for (site, reduced) in solution.dual_columns().iter().enumerate() {
            if bound + reduced > upper_bound && !std::mem::replace(&mut fixed[site], true) {
                model.change_column_bounds(columns[site], 0.0..=0.0);
            }
        }
        open.retain(|&site| {
            !fixed[site]
                && value + costs[site] * (1.0 - solution.columns()[site]).max(0.0) > upper_bound
        });
        let similarity = |index: usize| {
            let a = &supports[held];
            let b = &supports[open[index]];
            (a.intersection_count(b) as f64 / a.union_count(b).max(1) as f64).to_bits()
        };
        next = (0..open.len())
            .max_by_key(|&index| similarity(index))
            .map(|index| open.swap_remove(index));
    }
    Ok(fixed.iter().filter(|fixed| !**fixed).count())
}

fn relaxation(problem: &SetCover) -> (Model, Vec<Col>) {
    let mut lp = RowProblem::default();
    let columns: Vec<Col> =
        problem.costs().iter().map(|&cost| lp.add_column(cost, 0.0..)).collect();
    problem.rows().for_each(|row| lp.add_row(1.0.., row.map(|site| (columns[site], 1.0))));
    let mut model = lp.optimise(Sense::Minimise);
    model.set_option("threads", 1);
    (model, columns)
}
