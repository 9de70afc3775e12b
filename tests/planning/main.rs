//! Wind, glide, polygons and points, and the other three questions.

mod areas;
mod backup;
mod budget;
mod defence;
mod forgery;
mod obstacles;
mod radius;
#[path = "../common/random.rs"]
#[expect(dead_code)]
mod random;
mod reach;
mod rounding;
mod scene;
mod stopping;

use routecover::verify::verify_answer;
use routecover::{Certificate, Engine, Instance, Question, Report, Settings, questions};

/// The engines of this build.
fn engines() -> Vec<Engine> {
    [Engine::Auto, Engine::Search]
        .into_iter()
        .chain(cfg!(feature = "highs").then_some(Engine::Highs))
        .collect()
}

/// Answers, and has the checker read the certificate's file and confirm what HiGHS had no part in.
#[track_caller]
fn confirmed(instance: &Instance, question: Question, engine: Engine, allow_gaps: bool) -> Report {
    let settings = Settings::default().threads(1).engine(engine).allow_gaps(allow_gaps);
    let report = questions::answer(instance, question, &settings).unwrap();
    let mut file = Vec::new();
    report.certificate().write_json(&mut file).unwrap();
    let verdict = verify_answer(instance, question, &Certificate::from_json(&file).unwrap());
    let verdict = verdict.unwrap_or_else(|why| panic!("{why}: {question} of {instance:?}"));
    assert!(
        engine == Engine::Highs || verdict.status() == report.status(),
        "{verdict}: {question} of {instance:?}"
    );
    report
}

fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance * expected.abs().max(1e-6)
}

/// Too large for brute force, and hard enough to need cuts and branches.
fn large_matrix(dice: &mut random::Dice) -> Instance {
    let width = 20 + dice.below(8);
    let ones = 4 + dice.below(3);
    let rows: Vec<Vec<usize>> =
        (0..3 * width).map(|_| (0..ones).map(|_| dice.below(width)).collect()).collect();
    let spread = dice.pick(&[1, 4, 50]);
    routecover::SetCover::new(rows, (0..width).map(|_| (spread + dice.below(spread)) as f64))
        .unwrap()
        .into()
}
