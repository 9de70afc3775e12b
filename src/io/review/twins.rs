//! Sites at one place. They close together, so none of them is a backup for another.
//!
//! A twin is left out only for a site that does all that it does, so the best plan that uses each
//! place once is still there to be found. Twins that reach nothing do no harm, and stay.

use std::collections::{HashMap, HashSet};

use super::merged::Twin;
use super::zones::has_border_within;
use super::{in_space, reaching, squared_distance};
use crate::error::{Error, Result};
use crate::geometry::distance;
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::text::list;
use crate::model::{Routes, Shape, Site};
use crate::spelling::option;

/// Sites of one id may be this many times farther apart, as three decimals of a degree put them.
const NAMESAKES: f64 = 4.0;
/// Up to this many times farther they get a hint: two lists may mark two ends of one airfield.
const SUSPECTS: f64 = 80.0;
/// In metres. Two lists may differ by this much on the elevation of one field.
const SAME_ELEVATION: f64 = 10.0;
/// Sites see past a zone alike if its border is this many times further from them than they are apart.
const CLEAR: f64 = 10.0;
/// Pairs that a hint names.
const NAMED: usize = 8;

/// The twins to leave out, ascending. Those that were given in a whole instance stay.
pub(super) fn settle(
    routes: &Routes,
    is_whole: bool,
    metres_a_unit: Option<f64>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Twin>> {
    if options.merge_twins == Some(false) {
        return Ok(Vec::new());
    }
    let sites = &routes.sites;
    let merges = options.merge_twins == Some(true);
    // Candidates are many, and are looked at only when they may have to go.
    let counts = |&site: &usize| merges || sites[site].number().is_none();
    let places = Places::new(routes, metres_a_unit.unwrap_or(1.0));
    let close = places.twins((0..sites.len()).filter(counts).collect());
    let mut involved: Vec<usize> = close.iter().flat_map(|twin| [twin.site, twin.of]).collect();
    involved.sort_unstable();
    involved.dedup();
    let twins = places.twins(reaching(routes, involved));
    let can_go = |twin: &Twin| merges && (!is_whole || sites[twin.site].number().is_some());
    let (gone, kept): (Vec<Twin>, Vec<Twin>) = twins.into_iter().partition(can_go);
    places.check(&gone)?;

    if !gone.is_empty() {
        let pairs = pairs(sites, &gone, "is left out for");
        remarks.hints.push(format!("sites at one place count once for a backup, so {pairs}"));
    }
    if !kept.is_empty() {
        let both =
            format!("{}, and a backup counts both", pairs(sites, &kept, "is at the place of"));
        match merges {
            true => remarks.hints.push(format!(
                "{both}; an instance is taken as it is written, so give {} for one of them",
                option!(exclude)
            )),
            false => remarks.notes.push(format!("{both}; see `ReadOptions::merge_twins`")),
        }
    }
    if merges && !is_whole {
        remarks.hints.extend(places.suspects(&gone));
    }
    Ok(gone)
}

fn pairs(sites: &[Site], twins: &[Twin], verb: &str) -> String {
    let pair =
        |twin: &Twin| format!("{:?} {verb} {:?}", sites[twin.site].id(), sites[twin.of].id());
    let named = twins.iter().take(NAMED).map(pair).collect::<Vec<_>>().join(", ");
    match twins.len().saturating_sub(NAMED) {
        0 => named,
        more => format!("{named}, and so on for {more} more"),
    }
}

/// The id as its file has it, without the suffix that made it unique.
fn written_id(site: &Site) -> &str {
    match site.id().rsplit_once('#') {
        Some((id, suffix)) if suffix.parse::<usize>().is_ok() => id,
        _ => site.id(),
    }
}

struct Places<'a> {
    routes: &'a Routes,
    /// Sites this close are at one place.
    near: f64,
    same_elevation: f64,
}

impl<'a> Places<'a> {
    fn new(routes: &'a Routes, metres_a_unit: f64) -> Self {
        let near = routes.place_tolerance(metres_a_unit);
        Self { routes, near, same_elevation: SAME_ELEVATION / metres_a_unit }
    }

    /// The twins among these sites. Of those at one place the first is a required one, else a listed
    /// one, else the cheapest, else the one that reaches farthest.
    fn twins(&self, mut order: Vec<usize>) -> Vec<Twin> {
        let Routes { network, sites, .. } = self.routes;
        let rank = |site: &Site| (!site.is_required(), site.number().is_some());
        order.sort_by(|&a, &b| {
            let [a, b] = [&sites[a], &sites[b]];
            let by_cost = rank(a).cmp(&rank(b)).then(a.cost().total_cmp(&b.cost()));
            by_cost.then(b.reach().extent().total_cmp(&a.reach().extent()))
        });
        let mut firsts: HashMap<[i64; 3], Vec<usize>> = HashMap::new();
        let mut twins = Vec::new();
        for site in order {
            // Cells are twice as wide as twins are apart, so two along each axis hold them all.
            let at =
                in_space(network, sites[site].center()).map(|x| x / (2.0 * NAMESAKES * self.near));
            let cells = (0..8).map(|corner: usize| {
                [0, 1, 2].map(|axis| (at[axis] - 0.5 + (corner >> axis & 1) as f64).floor() as i64)
            });
            let mut around = cells.filter_map(|cell| firsts.get(&cell)).flatten().copied();
            match around.find(|&first| self.are_twins(&sites[first], &sites[site])) {
                Some(of) => twins.push(Twin { site, of }),
                None => firsts.entry(at.map(|x| x.floor() as i64)).or_default().push(site),
            }
        }
        twins.sort_by_key(|twin| twin.site);
        twins
    }

    fn are_twins(&self, a: &Site, b: &Site) -> bool {
        let network = &self.routes.network;
        let squared = match network.earth() {
            Some(_) => {
                squared_distance(&in_space(network, a.center()), &in_space(network, b.center()))
            }
            None => squared_distance(a.center(), b.center()),
        };
        let are_namesakes = written_id(a).eq_ignore_ascii_case(written_id(b));
        squared.sqrt() <= self.near * if are_namesakes { NAMESAKES } else { 1.0 }
    }

    /// Refuses to leave out a listed site that may serve better than its twin.
    fn check(&self, twins: &[Twin]) -> Result<()> {
        let sites = &self.routes.sites;
        let listed = twins.iter().filter(|twin| sites[twin.site].number().is_none());
        let mut rivals = listed.filter_map(|&Twin { site, of }| {
            Some((&sites[site], &sites[of], self.difference(&sites[site], &sites[of])?))
        });
        let Some((site, first, difference)) = rivals.next() else { return Ok(()) };
        let others: Vec<&str> = rivals.map(|rival| rival.0.id()).collect();
        let more = match others.is_empty() {
            true => String::new(),
            false => format!(", and likewise for {}", list(others)),
        };
        Err(Error::input(format!(
            "the sites {:?} and {:?} are at one place, so a backup can count only one, but \
             {difference}; give {} for one of them{more}",
            first.id(),
            site.id(),
            option!(exclude)
        )))
    }

    /// Why the `first` site at a place cannot stand for this one.
    fn difference(&self, site: &Site, first: &Site) -> Option<&'static str> {
        let elevations = site.elevation().zip(first.elevation());
        if elevations.is_some_and(|(a, b)| (a - b).abs() > self.same_elevation) {
            return Some("their elevations differ");
        }
        let apart = distance(&self.routes.network, site.center(), first.center());
        if apart > 0.0 && has_border_within(self.routes, site.center(), CLEAR * apart) {
            return Some("a zone beside them may block the way to one and not to the other");
        }
        match (&site.reach().0, &first.reach().0) {
            (Shape::Area(a), Shape::Area(b))
                if a.polygons.iter().map(|a| &a.rings).eq(b.polygons.iter().map(|b| &b.rings)) =>
            {
                None
            }
            (Shape::Area(_), _) | (_, Shape::Area(_)) => Some("their reaches differ"),
            _ if site.reach().extent() <= first.reach().extent() + self.near => None,
            _ if first.is_required() => {
                Some("the first is required and the second reaches farther")
            }
            _ => Some("the first costs less and the second reaches farther"),
        }
    }

    /// A hint on sites that share an id and are close, but too far apart to be taken for one.
    fn suspects(&self, gone: &[Twin]) -> Option<String> {
        let left_out: HashSet<usize> = gone.iter().map(|twin| twin.site).collect();
        let Routes { network, sites, .. } = self.routes;
        let mut firsts = HashMap::new();
        let mut close = Vec::new();
        for (index, site) in sites.iter().enumerate() {
            if site.number().is_some() || left_out.contains(&index) {
                continue;
            }
            let first: usize = *firsts.entry(written_id(site).to_lowercase()).or_insert(index);
            let apart = || distance(network, sites[first].center(), site.center());
            if first != index && apart() <= SUSPECTS * self.near {
                close.push(Twin { site: index, of: first });
            }
        }
        let reach = reaching(self.routes, close.iter().map(|twin| twin.site));
        close.retain(|twin| reach.binary_search(&twin.site).is_ok());
        (!close.is_empty()).then(|| {
            format!(
                "{}, and a backup counts both; if they are one site, give {} for one of them",
                pairs(sites, &close, "is close to its namesake"),
                option!(exclude)
            )
        })
    }
}
