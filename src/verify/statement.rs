//! A verdict in words.

use std::fmt;

use super::space::{Measures, Rim};
use super::verdict::{Finding, Verdict};
use crate::model::{Flight, Instance, OPTIMALITY_GAP, Question, RADIUS_GAP, Routes, Shape};
use crate::report::{Case, Status};

/// What a statement says of the instance.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scope {
    geometry: Geometry,
    /// What is to be covered.
    all: &'static str,
    /// Lines on the winds, the glide, the obstacles, the areas and the region.
    conditions: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Geometry {
    None,
    Planar,
    Earth,
}

impl Scope {
    pub(super) fn of(instance: &Instance) -> Self {
        let (geometry, all) = match instance.network() {
            None => (Geometry::None, "every row"),
            Some(network) => (
                if network.earth().is_some() { Geometry::Earth } else { Geometry::Planar },
                match (network.areas().len() > 0, network.buffers().is_some()) {
                    (true, true) => "every point of the areas, the routes and their buffers",
                    (true, false) => "every point of the areas and the routes",
                    (false, true) => "every point of the routes and their buffers",
                    _ if network.is_points() => "every point",
                    _ => "every point of the routes",
                },
            ),
        };
        let winds: Vec<String> =
            instance.winds().iter().map(|wind| format!("{:?}", wind.to_string())).collect();
        let winds = (!winds.is_empty())
            .then(|| format!("winds      this holds in {}, and in no other", winds.join(", ")));
        let [terrain, zones] = instance.routes().map(obstacle_lines).unwrap_or_default();
        let has_terrain = terrain.is_some();
        let glide = instance.glide().map(|glide| {
            let ratio = glide.ratio();
            let margin = glide.margin();
            let unchecked = if has_terrain { "" } else { "; terrain is not checked" };
            format!("glide      ratio {ratio} and margin {margin}{unchecked}")
        });
        let has_area = instance
            .sites()
            .into_iter()
            .flatten()
            .any(|site| matches!(site.reach().0, Shape::Area(_)));
        let areas = has_area.then(|| {
            "areas      each reaches beyond its sides by 1e-9 of its size, and a hair for rounding"
                .to_owned()
        });
        let region = instance.network().filter(|network| network.has_region()).map(|network| {
            let band = match network.earth() {
                Some(_) => "3e-6 m",
                None => "3e-13 of the coordinates and the reaches",
            };
            format!("region     off the routes, borders and rims are placed to within {band}")
        });
        let conditions =
            [winds, glide, terrain, zones, areas, region].into_iter().flatten().collect();
        Self { geometry, all, conditions }
    }
}

/// What was checked of the terrain and of the zones. A cover is let off by under 8 steps of height, and a fence
/// lies 20 steps inside its zone.
fn obstacle_lines(routes: &Routes) -> [Option<String>; 2] {
    let Flight { glide, terrain, zones, .. } = &routes.flight;
    let unit = if routes.network.earth().is_some() { " m" } else { "" };
    let terrain = terrain.as_ref().and(*glide).map(|glide| {
        format!(
            "terrain    each straight glide stays {}{unit} above known ground, to within {:.1e}{unit}",
            glide.clearance(),
            8.0 * Measures::of(routes).height_step(&glide)
        )
    });
    let zones = zones.as_ref().map(|zones| {
        let which = match zones.list.len() {
            1 => "the zone".to_owned(),
            count => format!("any of the {count} zones"),
        };
        format!(
            "zones      no straight way to a site enters {which} by more than {:.1e}{unit}, at any height",
            20.0 * zones.step
        )
    });
    [terrain, zones]
}

impl Verdict {
    fn write_finding(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = self.scope.all;
        let reach = |sites: usize, cost: f64| match sites {
            1 => format!("  cover      1 site of cost {cost:?} reaches"),
            _ => format!("  cover      {sites} sites of cost {cost:?} reach"),
        };
        match self.finding {
            Finding::Infeasible(ref reason) => return writeln!(f, "Proved infeasible: {reason}."),
            Finding::Cover { sites, cost, bound, allow_gaps, .. } => {
                self.write_status(f, OPTIMALITY_GAP, [bound, cost])?;
                let which = match (self.question, allow_gaps) {
                    (Question::Backup(spares), false) => format!(" {} times", spares + 1),
                    (Question::Backup(spares), true) => {
                        format!(" {} times, or as often as sites reach it", spares + 1)
                    }
                    (_, false) => String::new(),
                    (_, true) => " that any site reaches".to_owned(),
                };
                writeln!(f, "{} {all}{which}", reach(sites, cost))?;
                if allow_gaps {
                    writeln!(
                        f,
                        "  gaps       allowed, so not everything need be covered; `solve` lists them"
                    )?;
                }
                writeln!(f, "  bound      no cover costs less than {bound:?}")
            }
            Finding::Budget { sites, cost, coverage, .. } => {
                self.write_status(f, OPTIMALITY_GAP, [coverage.covered, coverage.bound])?;
                writeln!(
                    f,
                    "{} {:?} of {:?}",
                    reach(sites, cost),
                    coverage.covered,
                    coverage.total
                )?;
                writeln!(
                    f,
                    "  bound      no sites within {} reach more than {:?}",
                    self.question, coverage.bound
                )
            }
            Finding::Share { sites, cost, covered: [covered, total], bound, .. } => {
                self.write_status(f, OPTIMALITY_GAP, [bound, cost])?;
                writeln!(f, "{} {covered:?} of {total:?}", reach(sites, cost))?;
                writeln!(
                    f,
                    "  bound      no sites that reach {} cost less than {bound:?}",
                    self.question
                )
            }
            Finding::Radius { sites, cost, least, .. } => {
                self.write_status(f, RADIUS_GAP, [least.bound, least.radius])?;
                writeln!(f, "{} {all} at the radius {:?}", reach(sites, cost), least.radius)?;
                writeln!(
                    f,
                    "  bound      no sites within the budget do at a radius below {:?}",
                    least.bound
                )
            }
        }?;
        self.unproved_bound()
            .map_or(Ok(()), |bound| writeln!(f, "  unproved   the solver's bound of {bound:?}"))
    }

    fn write_status(
        &self,
        f: &mut fmt::Formatter<'_>,
        optimal: f64,
        [low, high]: [f64; 2],
    ) -> fmt::Result {
        if self.status() == Status::Optimal {
            return writeln!(f, "Proved optimal, to a relative gap of {optimal:e}.");
        }
        let gap = match 100.0 * (high - low) / high {
            ..0.001 => "under 0.001".to_owned(),
            percent => format!("{percent:.3}"),
        };
        writeln!(f, "The cover is valid, but not proved optimal: the gap is {gap}%.")
    }

    fn write_tolerance(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("  tolerance  ")?;
        match self.scope.geometry {
            Geometry::None => return f.write_str("none: the matrix is taken as it is"),
            Geometry::Planar => {
                f.write_str("reaches are enlarged by 1 + 1e-9, then decided exactly")
            }
            Geometry::Earth => write!(
                f,
                "radii are enlarged by 1 + 1e-9; a point within {:e} m of that counts as reached for \
                 the bound, and one within {:e} m for the cover",
                Rim::POSSIBLE.metres,
                Rim::COVERED.metres
            ),
        }?;
        if self.allows_gaps() {
            f.write_str(match self.scope.geometry {
                Geometry::Earth => "; a point under 4e-7 m inside every reach may count as a gap",
                _ => "; a point within about 2e-11 of the rim of every reach may count as a gap",
            })?;
        }
        Ok(())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_finding(f)?;
        match self.case {
            Case::General => writeln!(f, "  case       general: no structure is claimed"),
            case => writeln!(f, "  case       {case} holds"),
        }?;
        self.scope.conditions.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        self.write_tolerance(f)
    }
}
