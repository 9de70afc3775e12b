//! Terrain and zones against densely sampled glides.

pub mod landscape;

use proptest::prelude::*;
use routecover::{
    Cause, Engine, Glide, Instance, Network, Question, Reach, Report, Settings, Site, Status,
    Terrain, Zone, questions, solve,
};

use crate::confirmed;
use crate::random::{Dice, bits, config};
use landscape::{Landscape, Probe};

fn gaps_of(instance: &Instance) -> Report {
    solve(instance, &Settings::default().threads(1).allow_gaps(true)).unwrap()
}

fn gap_at<'a>(report: &'a Report, probe: &Probe) -> Option<&'a routecover::Stretch> {
    report.uncovered().iter().find(|gap| {
        let [from, to] = gap.range();
        let is_in_wind = gap.winds().is_empty() || gap.winds().contains(&probe.wind);
        gap.segment() == probe.edge && (from..=to).contains(&probe.at) && is_in_wind
    })
}

/// The least cost of sites that give each probe as many as it needs, or can get.
fn least_cost(land: &Landscape, rows: &[u32], need: u32) -> f64 {
    let meets =
        |set: &u32| rows.iter().all(|row| (row & set).count_ones() >= need.min(row.count_ones()));
    (0..1 << land.fields.len()).filter(meets).map(|set| land.cost(set)).fold(f64::MAX, f64::min)
}

proptest! {
    #![proptest_config(config(40))]

    /// Alone, a site leaves as gaps just what it does not reach.
    #[test]
    fn each_shadow_is_where_sampled_glides_are_blocked(seed: u64) {
        let land = Landscape::new(&mut Dice::new(seed));
        let (instance, probes) = (land.instance(), land.probes());
        for id in instance.ids() {
            let site: usize = id.parse().unwrap();
            let report = gaps_of(&instance.clone().exclude(instance.ids().filter(|&other| other != id)).unwrap());
            for probe in probes.iter().filter(|probe| (probe.surely ^ probe.possibly) >> site & 1 == 0) {
                let is_reached = probe.surely >> site & 1 == 1;
                prop_assert_eq!(gap_at(&report, probe).is_none(), is_reached, "site {}, {:?}", site, probe);
            }
        }
    }

    #[test]
    fn every_question_is_confirmed_and_no_cheaper_than_the_samples_need(seed: u64) {
        let land = Landscape::new(&mut Dice::new(seed));
        let (instance, probes) = (land.instance(), land.probes());
        let rows: Vec<u32> = probes.iter().filter(|probe| probe.surely == probe.possibly).map(|probe| probe.surely).collect();
        for (question, need) in [(Question::Cheapest, 1), (Question::Backup(1), 2)] {
            let report = confirmed(&instance, question, Engine::Auto, true);
            let chosen = bits(report.ids().iter().map(|id| id.parse().unwrap()));
            prop_assert_eq!(report.status(), Status::Optimal);
            prop_assert!(rows.iter().all(|row| (row & chosen).count_ones() >= need.min(row.count_ones())));
            prop_assert!(report.cost() >= Some(least_cost(&land, &rows, need)));
            confirmed(&instance, question, Engine::Auto, false);
        }
        prop_assert_eq!(confirmed(&instance, Question::Budget(3.0), Engine::Auto, false).status(), Status::Optimal);
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_gap_closes_at_its_climb_and_not_below(seed: u64) {
        let land = Landscape::new(&mut Dice::new(seed));
        for gap in gaps_of(&land.instance()).uncovered().iter().take(3) {
            prop_assert!(!gap.causes().is_empty());
            let is_open = |climb: f64| {
                gaps_of(&land.raised(climb).instance()).uncovered().iter().any(|left| {
                    let [from, to] = [left.range()[0].max(gap.range()[0]), left.range()[1].min(gap.range()[1])];
                    left.segment() == gap.segment() && from < to
                })
            };
            match gap.climb() {
                Some(climb) => prop_assert_eq!([is_open(0.99 * climb - 0.01), is_open(climb + 0.01)], [true, false]),
                None => prop_assert!(is_open(4000.0)),
            }
        }
    }
}

/// A level leg at 500 along y = 2,000, over flat ground with one post of this height between it and a field.
fn past_a_post(height: f64) -> Instance {
    let posts = (0..41 * 41).map(|post| if post == 26 * 41 + 21 { height } else { 0.0 });
    let terrain = Terrain::new([0.0; 2], [100.0; 2], 41, posts).unwrap();
    let leg = Network::new([[500.0, 2000.0], [3500.0, 2000.0]], [[0, 1]]).unwrap();
    let field = Site::with_reach("north", [2000.0, 3800.0], Reach::unlimited()).unwrap();
    let instance = Instance::new(leg.with_altitudes([500.0; 2]).unwrap(), [field]).unwrap();
    instance.with_glide_over(Glide::new(10.0).unwrap(), terrain).unwrap()
}

#[test]
fn one_post_casts_a_shadow_of_a_few_metres() {
    assert_eq!(
        confirmed(&past_a_post(439.0), Question::Cheapest, Engine::Auto, false).cost(),
        Some(1.0)
    );
    let report = confirmed(&past_a_post(445.0), Question::Cheapest, Engine::Auto, false);
    let [gap] = report.uncovered() else { panic!("{:?}", report.uncovered()) };
    assert!(gap.start()[0] < 2150.0 && 2150.0 < gap.end()[0] && gap.length() < 5.0, "{gap:?}");
    assert_eq!(gap.causes(), [Cause::Terrain]);
    // The glide over the post has lost a tenth of √(600² + 50²).
    assert!((gap.climb().unwrap() - 5.208).abs() < 0.01, "{gap:?}");
}

#[test]
fn a_gap_behind_a_void_says_so_and_has_no_climb() {
    let report = confirmed(&past_a_post(f64::NAN), Question::Cheapest, Engine::Auto, false);
    let [gap] = report.uncovered() else { panic!("{:?}", report.uncovered()) };
    assert_eq!((gap.causes(), gap.climb()), (&[Cause::UnknownGround][..], None));
    assert!(report.hints().iter().any(|hint| hint.contains("unknown ground")));
}

fn square(name: &str, [x, y]: [f64; 2], side: f64) -> Zone {
    Zone::new(name, [vec![vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]]]])
        .unwrap()
}

fn along_x(sites: &[([f64; 2], f64)], zones: impl IntoIterator<Item = Zone>) -> Instance {
    let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]]).unwrap();
    let sites = sites
        .iter()
        .enumerate()
        .map(|(id, &(at, radius))| Site::new(id.to_string(), at, radius).unwrap());
    Instance::new(network, sites).unwrap().with_zones(zones).unwrap()
}

#[test]
fn a_way_may_touch_a_zone_and_run_along_its_border() {
    let beside = along_x(&[([-1.0, 0.0], 11.0)], [square("beside", [2.0, 0.0], 3.0)]);
    assert_eq!(confirmed(&beside, Question::Cheapest, Engine::Auto, false).cost(), Some(1.0));
    let across = along_x(&[([-1.0, 0.0], 11.0)], [square("across", [2.0, -1e-6], 3.0)]);
    let report = confirmed(&across, Question::Cheapest, Engine::Auto, false);
    assert_eq!(
        (report.uncovered_length().round(), report.uncovered()[0].causes()),
        (8.0, &[Cause::Zone][..])
    );
}

#[test]
fn a_site_in_a_zone_is_removed_unless_it_is_in_a_hole() {
    let rings = [square("", [-5.0; 2], 20.0), square("", [-2.0; 2], 14.0)]
        .map(|zone| zone.polygons()[0][0].clone());
    let instance = along_x(
        &[([5.0, 1.0], 9.0), ([5.0, -3.0], 9.0)],
        [Zone::new("moat", [rings.into()]).unwrap()],
    );
    assert_eq!(confirmed(&instance, Question::Cheapest, Engine::Auto, false).ids(), ["0"]);
    assert_eq!(instance.ids().len(), 1);
    let error =
        instance.require(["0"]).unwrap().with_zones([square("base", [4.0, 0.5], 2.0)]).unwrap_err();
    assert!(error.message().contains("\"base\""), "{error}");
}

#[test]
fn a_least_radius_goes_round_a_zone() {
    let sites = [([5.0, 4.0], 1.0), ([5.0, -12.0], 1.0)];
    let mast = || square("mast", [5.0, 2.0], 0.1);
    let report =
        confirmed(&along_x(&sites, [mast()]), Question::LeastRadius(1.0), Engine::Auto, false);
    assert!((report.least_radius().unwrap().radius - 13.0).abs() < 1e-4);
    let error = questions::least_radius(&along_x(&sites[..1], [mast()]), 1.0, &Settings::default())
        .unwrap_err();
    assert!(error.message().contains("zones hide"), "{error}");
}

#[test]
fn a_route_at_just_the_clearance_along_the_edge_of_the_terrain_is_served() {
    let terrain =
        Terrain::new([0.0; 2], [10.0; 2], 101, (0..202).map(|post| f64::from(post % 101) * 5.0))
            .unwrap();
    let slope = Network::new([[0.0, 0.0], [1000.0, 0.0]], [[0, 1]])
        .unwrap()
        .with_altitudes([30.0, 530.0])
        .unwrap();
    let foot = Site::with_reach("foot", [0.0, 0.0], Reach::unlimited()).unwrap();
    let glide = Glide::new(4.0).unwrap().with_clearance(30.0).unwrap();
    let instance = Instance::new(slope, [foot]).unwrap().with_glide_over(glide, terrain).unwrap();
    assert_eq!(confirmed(&instance, Question::Cheapest, Engine::Auto, false).cost(), Some(1.0));
}
