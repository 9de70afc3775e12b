use super::{Family, Generator};
use crate::ErrorKind;
use crate::geometry::{Locator, gaps};
use crate::model::{Instance, Routes};
use crate::structure::{ForkFree, Path, UnitGrid};

const FAMILIES: [Family; 6] =
    [Family::Noisy, Family::Area, Family::Grid, Family::Path, Family::Tree, Family::Cycle];

/// Every small size, where the special cases are, and some larger ones.
fn instances(family: Family) -> impl Iterator<Item = Instance> {
    (1..=40).chain([97, 256, 700]).map(move |sites| {
        let instance = Generator::new(family, sites).seed(sites as u64).generate().unwrap();
        assert!(instance.ids().map(str::to_owned).eq((1..=sites).map(|k| format!("s{k}"))));
        instance
    })
}

fn assert_feasible_without_idle_sites(instance: &Instance) {
    let routes = instance.routes().unwrap();
    let locator = Locator::all(routes);
    let mut is_used = vec![false; routes.sites.len()];
    for segment in 0..routes.network.segment_count() {
        let spans = locator.spans_of(segment, |_| true);
        assert!(gaps(&spans).is_empty());
        spans.iter().for_each(|span| is_used[span.site] = true);
    }
    assert!(is_used.iter().all(|&used| used));
}

#[test]
fn every_instance_is_feasible_and_every_site_reaches_something() {
    FAMILIES.into_iter().flat_map(instances).for_each(|i| assert_feasible_without_idle_sites(&i));
    let tiny = Generator::new(Family::Noisy, 400).radii(1e-4, 2e-4).generate().unwrap();
    assert_feasible_without_idle_sites(&tiny);
}

#[test]
fn each_easy_family_is_in_its_case_and_in_no_earlier_one() {
    let cases = |i: &Instance| {
        [UnitGrid::recognize(i).is_ok(), Path::recognize(i).is_ok(), ForkFree::recognize(i).is_ok()]
    };
    for (place, family) in [Family::Grid, Family::Path, Family::Tree].into_iter().enumerate() {
        for instance in instances(family) {
            assert_eq!(cases(&instance).iter().position(|&holds| holds), Some(place), "{family:?}");
        }
    }
}

#[test]
fn a_square_number_of_sites_fills_a_square_grid() {
    let instance = Generator::new(Family::Grid, 900).generate().unwrap();
    let network = instance.network().unwrap();
    assert_eq!((network.vertex(899), network.edges().len()), (&[29.0, 29.0][..], 2 * 29 * 30));
}

#[test]
fn noisy_and_area_differ_only_in_their_costs() {
    let [noisy, area] =
        [Family::Noisy, Family::Area].map(|f| Generator::new(f, 500).seed(3).generate().unwrap());
    assert_eq!(noisy.network(), area.network());
    assert_eq!(noisy.network().unwrap().vertices().len(), 15);
    for (a, b) in noisy.sites().unwrap().iter().zip(area.sites().unwrap()) {
        let radius = a.reach().radius().unwrap();
        assert_eq!((a.center(), Some(radius)), (b.center(), b.reach().radius()));
        assert_eq!(b.cost(), radius * radius);
        assert!((0.5..=1.5).contains(&(a.cost() / b.cost())) && a.cost() != b.cost());
    }
}

/// The hashes change only if a seed's instance does, which it must not.
#[test]
fn a_seed_gives_the_same_instance_for_ever() {
    let hash = |family| {
        let instance = Generator::new(family, 300).generate().unwrap();
        let Routes { network, sites, .. } = instance.routes().unwrap();
        let sites =
            sites.iter().flat_map(|s| [s.center(), &[s.reach().extent(), s.cost()]].concat());
        let numbers = network.vertices().flatten().copied().chain(sites).map(f64::to_bits);
        let words = numbers.chain(network.edges().flatten().map(|vertex| vertex as u64));
        words.fold(0u64, |hash, word| (hash.rotate_left(5) ^ word).wrapping_mul(0x0100_0193)) >> 48
    };
    assert_eq!(FAMILIES.map(hash), [56069, 63546, 50932, 24746, 38259, 10707]);
}

#[test]
fn impossible_requests_are_refused() {
    let kind = |generator: Generator| generator.generate().unwrap_err().kind();
    assert_eq!(kind(Generator::new(Family::Tree, 0)), ErrorKind::Input);
    assert_eq!(kind(Generator::new(Family::Path, usize::MAX)), ErrorKind::Limit);
    assert_eq!(kind(Generator::new(Family::Grid, 9).radii(1.0, 1.1)), ErrorKind::Input);
    assert_eq!(kind(Generator::new(Family::Cycle, 9).radii(1.0, 4.0)), ErrorKind::Input);
    for [min, max] in [[0.2, 0.1], [0.0, 0.1], [-0.2, 0.1], [f64::NAN, 0.1], [0.1, f64::INFINITY]] {
        assert_eq!(kind(Generator::new(Family::Area, 9).radii(min, max)), ErrorKind::Input);
    }
}
