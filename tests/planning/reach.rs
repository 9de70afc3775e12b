//! Each kind of reach against dense sampling.

use proptest::prelude::*;
use routecover::verify::{Check, verify};
use routecover::{Engine, Question, Report, Settings, Status, io, solve};

use crate::confirmed;
use crate::random::{Dice, bits, config};
use crate::scene::{Kind, Probe, Scene};

pub const KINDS: [Kind; 5] =
    [Kind::Wind, Kind::Glide, Kind::GlideInWind, Kind::Polygon, Kind::Points];

fn is_in_a_gap(report: &Report, probe: &Probe) -> bool {
    report.uncovered().iter().any(|gap| {
        let [from, to] = gap.range();
        let winds = gap.winds();
        let holds = gap.length() == 0.0 && probe.length == 0.0 || (from..=to).contains(&probe.at);
        gap.segment() == probe.edge && holds && (winds.is_empty() || winds.contains(&probe.wind))
    })
}

fn compare_with_sampling(scene: &Scene) {
    let instance = scene.instance();
    let probes = scene.probes();
    // Alone, a site leaves as gaps just what it does not reach.
    for site in 0..scene.fields.len() {
        let alone = Scene::clone(scene)
            .instance()
            .exclude(instance.ids().filter(|&id| id != site.to_string()))
            .unwrap();
        let report = confirmed(&alone, Question::Cheapest, Engine::Auto, true);
        for probe in &probes {
            assert_eq!(
                is_in_a_gap(&report, probe),
                probe.sites >> site & 1 == 0,
                "site {site}, {probe:?} in {scene:?}"
            );
        }
    }
    let report = confirmed(&instance, Question::Cheapest, Engine::Auto, true);
    let chosen = bits(report.sites().iter().copied());
    assert!(probes.iter().all(|probe| probe.sites == 0 || probe.sites & chosen != 0), "{scene:?}");
    let searched =
        solve(&instance, &Settings::default().threads(1).allow_gaps(true).use_structure(false))
            .unwrap();
    assert_eq!((report.status(), report.cost()), (Status::Optimal, searched.cost()));
    let strict = confirmed(&instance, Question::Cheapest, Engine::Auto, false);
    assert_eq!(strict.status() == Status::Optimal, report.uncovered().is_empty());

    let mut file = Vec::new();
    io::write_instance(&instance, &mut file).unwrap();
    let reread = io::read_bytes(&file, &Default::default()).unwrap();
    assert_eq!(
        verify(reread.instance(), report.certificate()).map(|verdict| verdict.status()),
        Ok(Status::Optimal)
    );
}

fn change(scene: &mut Scene, kind: Kind, dice: &mut Dice) {
    let site = dice.below(scene.fields.len());
    match kind {
        Kind::Wind => scene.winds[0] = [dice.between(0.0, 360.0), dice.between(0.1, 0.9)],
        Kind::Glide | Kind::GlideInWind => {
            let vertex = dice.below(scene.altitudes.len());
            scene.altitudes[vertex] -= scene.scale * dice.between(0.0, 0.1);
        }
        Kind::Polygon | Kind::Points => {
            let field = &mut scene.fields[site];
            let [x, y] = field.center;
            field
                .polygons
                .iter_mut()
                .flatten()
                .flatten()
                .for_each(|p| *p = [x + 0.9 * (p[0] - x), y + 0.9 * (p[1] - y)]);
            field.radius = field.radius.map(|radius| 0.9 * radius);
        }
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn every_kind_of_reach_agrees_with_sampling(seed: u64) {
        KINDS.into_iter().for_each(|kind| compare_with_sampling(&Scene::new(kind, &mut Dice::new(seed))));
    }

    #[test]
    fn a_plan_is_rejected_once_a_wind_an_altitude_or_a_polygon_turns_against_it(seed: u64) {
        let dice = &mut Dice::new(seed);
        for kind in KINDS {
            let (mut scene, report) = std::iter::repeat_with(|| Scene::new(kind, dice))
                .map(|scene| (solve(&scene.instance(), &Settings::default().threads(1)).unwrap(), scene))
                .find_map(|(report, scene)| (report.status() == Status::Optimal).then_some((scene, report)))
                .unwrap();
            let chosen = bits(report.sites().iter().copied());
            while scene.probes().iter().all(|probe| probe.sites & chosen != 0) {
                change(&mut scene, kind, dice);
            }
            let outcome = verify(&scene.instance(), report.certificate());
            prop_assert_eq!(outcome.map_err(|why| why.check()), Err(Check::Cover), "{:?}", scene);
        }
    }
}

#[test]
fn points_cost_what_brute_force_says() {
    for seed in 0..100 {
        let scene = Scene::new(Kind::Points, &mut Dice::new(seed));
        let probes = scene.probes();
        let covers =
            |&set: &u32| probes.iter().all(|probe| probe.sites == 0 || probe.sites & set != 0);
        let least =
            (0..1 << scene.fields.len()).filter(covers).map(|set| scene.cost(set)).reduce(f64::min);
        assert_eq!(
            confirmed(&scene.instance(), Question::Cheapest, Engine::Auto, true).cost(),
            least
        );
    }
}
