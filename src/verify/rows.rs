//! The instance as the checker sees it: which sites each row holds.

use rayon::prelude::*;

use super::rejection::{Check, Checked, Rejection, ensure};
use super::space::{Place, Reading, Rim, Space, pieces};
use crate::certificate::{Proof, Witness};
use crate::model::{Demand, Instance, Lists, Shape};

/// Rows that are found side by side. No more than these are ever held twice.
const ROWS_A_ROUND: usize = 256;

/// The instance under check.
pub(super) struct Subject<'a> {
    pub(super) instance: &'a Instance,
    pub(super) source: Source<'a>,
}

pub(super) enum Source<'a> {
    Matrix(&'a Lists),
    Routes(Space<'a>),
}

/// How many sites a point needs.
#[derive(Clone, Copy)]
pub(super) struct Needs<'a> {
    pub(super) most: u32,
    /// Whether a point that fewer sites reach needs just those.
    pub(super) allow_gaps: bool,
    /// Ascending pairs `[row, need]` for the rows of a proof that are said to need fewer.
    pub(super) short: &'a [[u32; 2]],
}

impl Needs<'_> {
    pub(super) fn one(allow_gaps: bool) -> Self {
        Self { most: 1, allow_gaps, short: &[] }
    }
}

impl<'a> Subject<'a> {
    pub(super) fn new(instance: &'a Instance) -> Result<Self, Rejection> {
        let source = match &instance.demand {
            Demand::Matrix { problem, .. } => Source::Matrix(&problem.rows),
            Demand::Routes(routes) => {
                let mut sites = routes.sites.iter();
                if let Some(site) = sites.find(|site| matches!(site.reach().0, Shape::Custom(_))) {
                    return Err(Rejection::of(Check::Unsupported)(format!(
                        "site {:?} has a custom reach, whose shape the checker cannot know",
                        site.id()
                    )));
                }
                Source::Routes(Space::new(routes))
            }
        };
        Ok(Self { instance, source })
    }

    /// The outcome of a check, unless some way that it asked about could not be decided. Every use of a
    /// subject goes through this, since such a way counts as blocked in the meantime.
    pub(super) fn if_decided<T>(
        &self,
        check: impl FnOnce(&Self) -> Result<T, Rejection>,
    ) -> Result<T, Rejection> {
        let outcome = check(self);
        if let Source::Routes(space) = &self.source {
            space.check_decided().map_err(Rejection::of(Check::Unsupported))?;
        }
        outcome
    }

    pub(super) fn site_count(&self) -> usize {
        self.instance.site_count()
    }

    pub(super) fn has_region(&self) -> bool {
        self.instance.network().is_some_and(|network| network.has_region())
    }

    /// How messages refer to a site that exists.
    pub(super) fn name(&self, site: u32) -> String {
        format!("site {:?}", self.instance.id(site as usize))
    }

    /// How messages refer to a row that exists.
    pub(super) fn describe(&self, witness: Witness) -> String {
        match (&self.source, witness) {
            (Source::Routes(space), Witness::Point(leg, at)) => {
                describe_point(space, leg as usize, at)
            }
            (Source::Routes(space), Witness::Place(wind, x, y)) => {
                space.name_place(wind as usize, [x, y])
            }
            (_, Witness::Row(row) | Witness::Point(row, _) | Witness::Place(row, ..)) => {
                format!("row {row} of the matrix (counted from 0)")
            }
        }
    }

    /// For each site, whether the list holds it. The list must have no repeats.
    pub(super) fn set_of(&self, sites: &[u32]) -> Checked<Vec<bool>> {
        let mut held = vec![false; self.site_count()];
        for &site in sites {
            let slot = held.get_mut(site as usize).ok_or_else(|| no_such_site(site))?;
            ensure!(!*slot, "{} is listed twice", self.name(site));
            *slot = true;
        }
        Ok(held)
    }

    /// Sets `sites` to all that reach the witness within `rim`, in any order. Returns whether
    /// `need` of them surely reach it. A point of the region has an outline of its own.
    pub(super) fn row(
        &self,
        witness: Witness,
        rim: Rim,
        need: usize,
        sites: &mut Vec<u32>,
    ) -> Checked<bool> {
        sites.clear();
        match (&self.source, witness) {
            (Source::Matrix(rows), Witness::Row(row)) => {
                ensure!((row as usize) < rows.len(), "the matrix has no row {row}");
                sites.extend_from_slice(&rows[row as usize]);
                Ok(sites.len() >= need)
            }
            (Source::Routes(space), Witness::Point(segment, at)) => {
                let count = space.routes.leg_count();
                ensure!((segment as usize) < count, "the network has no segment {segment}");
                ensure!((0.0..=1.0).contains(&at), "the share {at:?} is not between 0 and 1");
                let leg = space.leg(segment as usize, rim);
                leg.sites_at(at, |site| sites.push(site));
                let inner = leg.within(Rim::CERTAIN);
                Ok(sites.iter().filter(|&&site| inner.reaches(site, at)).take(need).count() == need)
            }
            (Source::Routes(space), Witness::Place(wind, x, y)) => {
                let place = space.locate(wind, [x, y])?;
                place.visit_row(|site| sites.push(site));
                let is_sure = |site: &&u32| place.is_reached_by(**site, Place::CERTAIN);
                Ok(sites.iter().filter(is_sure).take(need).count() == need)
            }
            (Source::Matrix(_), _) => Err("it names a point, but the input is a matrix".into()),
            (Source::Routes(_), _) => Err("it names a matrix row, but the input is routes".into()),
        }
    }

    /// The rows that a proof names, and their needs. Each must be one that a cover has to reach.
    pub(super) fn rows(
        &self,
        proof: &Proof,
        Needs { most, allow_gaps, short }: Needs,
    ) -> Checked<(Lists, Vec<u32>)> {
        let mut needs = vec![most; proof.rows.len()];
        for &[row, need] in short {
            let slot = needs.get_mut(row as usize).filter(|_| (1..most).contains(&need));
            *slot.ok_or_else(|| {
                format!("row {row} does not exist, or cannot need {need} sites")
            })? = need;
        }
        let is_known = |&[row, site]: &[u32; 2]| {
            (row as usize) < proof.rows.len() && (site as usize) < self.site_count()
        };
        ensure!(
            proof.borderline.is_sorted_by(|a, b| a < b) && proof.borderline.iter().all(is_known),
            "the borderline pairs must be ascending, and name rows and sites that exist"
        );
        let mut rows = Lists::default();
        for first in (0..needs.len()).step_by(ROWS_A_ROUND) {
            let round = (first..needs.len().min(first + ROWS_A_ROUND)).into_par_iter();
            let found: Vec<_> =
                round.map(|index| self.named_row(proof, index, needs[index], allow_gaps)).collect();
            for (index, sites) in (first..).zip(found) {
                rows.push(sites.map_err(|cause| format!("row {index}: {cause}"))?);
            }
            let limit = crate::limits::ENTRIES;
            ensure!(rows.items().len() <= limit, "the rows have over {limit} entries");
        }
        Ok((rows, needs))
    }

    /// One row of a proof whose borderline pairs are in order.
    fn named_row(
        &self,
        proof: &Proof,
        index: usize,
        need: u32,
        allow_gaps: bool,
    ) -> Checked<Vec<u32>> {
        let witness = proof.rows[index];
        let mut sites = Vec::new();
        let surely = self.row(witness, Rim::POSSIBLE, need as usize, &mut sites)?;
        let first = proof.borderline.partition_point(|pair| (pair[0] as usize) < index);
        let own = proof.borderline[first..].iter().take_while(|pair| pair[0] as usize == index);
        for &[_, site] in own {
            ensure!(self.is_near(site, witness), "{} is not borderline", self.name(site));
            sites.extend((!sites.contains(&site)).then_some(site));
        }
        let demanded = if allow_gaps { surely } else { sites.len() >= need as usize };
        let lack = if need == 1 { "no site reaches" } else { "too few sites reach" };
        ensure!(demanded, "{lack} {}", self.describe(witness));
        Ok(sites)
    }

    /// Whether the site would count as covering a witness that exists.
    fn is_near(&self, site: u32, witness: Witness) -> bool {
        match (&self.source, witness) {
            (Source::Routes(space), Witness::Point(segment, at)) => {
                space.leg(segment as usize, Rim::COVERED).reaches(site, at)
            }
            (Source::Routes(space), Witness::Place(wind, x, y)) => space
                .locate(wind, [x, y])
                .is_ok_and(|place| place.is_reached_by(site, Place::COVERED)),
            _ => false,
        }
    }

    /// The distinct non-empty rows that contain no other, each ascending.
    pub(super) fn undominated_rows(&self, reading: Reading) -> Lists {
        match &self.source {
            Source::Matrix(rows) => minimal(rows, self.site_count()),
            Source::Routes(space) => {
                minimal(&pieces::local_minima(space, reading), self.site_count())
            }
        }
    }
}

pub(super) fn no_such_site(site: u32) -> String {
    format!("the instance has no site with index {site}")
}

pub(super) fn describe_point(space: &Space, leg: usize, at: f64) -> String {
    format!("the point at share {at:?} of {}", space.name(leg))
}

/// Takes the rows shortest first. Each kept row is filed under its rarest site, where every longer
/// row that contains it will look.
fn minimal(rows: &Lists, width: usize) -> Lists {
    let mut frequency = vec![0usize; width];
    rows.items().iter().for_each(|&site| frequency[site as usize] += 1);
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_key(|&row| rows[row].len());
    let mut filed = vec![Vec::new(); width];
    let mut holder = vec![usize::MAX; width];
    let mut kept = Lists::default();
    for index in order {
        let row = &rows[index];
        row.iter().for_each(|&site| holder[site as usize] = index);
        let within =
            |&other: &usize| kept[other].iter().all(|&s: &u32| holder[s as usize] == index);
        let dominated = row.iter().any(|&site| filed[site as usize].iter().any(within));
        let rarest = row.iter().min_by_key(|&&site| frequency[site as usize]);
        if !dominated && let Some(&rarest) = rarest {
            filed[rarest as usize].push(kept.len());
            kept.push(row.iter().copied());
        }
    }
    kept
}
