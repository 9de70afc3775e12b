//! What an accepted certificate proves.

use std::fmt;


use super::space::Rim;

use crate::model::{Instance, OPTIMALITY_GAP, Shape};
use crate::report::{Case, Status};

/// What [`verify`](super::verify) confirmed. It prints as a full statement, tolerances included.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub(super) case: Case,
    pub(super) geometry: Geometry,
    pub(super) conditions: Vec<String>,
    pub(super) finding: Finding,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Finding {
    /// With the reason.
    Infeasible(String),
    Cover {
        sites: usize,
        cost: f64,
        bound: f64,
        optimal: bool,
        unproved_bound: Option<f64>,
        allow_gaps: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Geometry {
    None,
    Planar,
    Earth,
}

impl Geometry {
    pub(super) fn of(instance: &Instance) -> Self {
        match instance.network() {
            None => Self::None,
            Some(network) if network.earth().is_some() => Self::Earth,
            Some(_) => Self::Planar,
        }
    }
}

/// Lines on the winds, the glide and the areas of an instance.
pub(super) fn conditions(instance: &Instance) -> Vec<String> {
    let winds: Vec<String> = instance.winds().iter().map(|wind| format!("{:?}", wind.to_string())).collect();
    let winds = (!winds.is_empty()).then(|| format!("winds      this holds in {}, and in no other", winds.join(", ")));
    let glide = instance.glide().map(|glide| {
        format!(
            "glide      ratio {} and margin {}, to within four steps; terrain is not checked",
            glide.ratio(),
            glide.margin()
        )
    });
    let has_area = instance.sites().into_iter().flatten().any(|site| matches!(site.reach().0, Shape::Area(_)));
    let areas = has_area.then(|| "areas      each reaches 1e-9 of its size, and up to 14 steps, beyond its sides".to_owned());
    [winds, glide, areas].into_iter().flatten().collect()
}

impl Verdict {
    /// `Optimal` or `Infeasible` if that was proved, and `Feasible` for a valid cover with a weaker
    /// bound.
    pub fn status(&self) -> Status {
        match self.finding {
            Finding::Infeasible(_) => Status::Infeasible,
            Finding::Cover { optimal: true, .. } => Status::Optimal,
            Finding::Cover { .. } => Status::Feasible,
        }
    }

    /// The case that was confirmed to hold.
    pub fn case(&self) -> Case {
        self.case
    }

    /// The cost of the cover, unless infeasible.
    pub fn cost(&self) -> Option<f64> {
        match self.finding {
            Finding::Infeasible(_) => None,
            Finding::Cover { cost, .. } => Some(cost),
        }
    }

    /// No cover costs less than this. `None` if infeasible.
    pub fn lower_bound(&self) -> Option<f64> {
        match self.finding {
            Finding::Infeasible(_) => None,
            Finding::Cover { bound, .. } => Some(bound),
        }
    }

    /// A higher bound that the certificate states without proof. It was not checked.
    pub fn unproved_bound(&self) -> Option<f64> {
        match self.finding {
            Finding::Infeasible(_) => None,
            Finding::Cover { unproved_bound, .. } => unproved_bound,
        }
    }

    /// Whether cover and bound concern only the points that some site reaches.
    pub fn allows_gaps(&self) -> bool {
        matches!(self.finding, Finding::Cover { allow_gaps: true, .. })
    }

    fn write_finding(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.finding {
            Finding::Infeasible(ref reason) => writeln!(f, "Proved infeasible: {reason}."),
            Finding::Cover { sites, cost, bound, optimal, unproved_bound, allow_gaps } => {
                if optimal {
                    writeln!(f, "Proved optimal, to a relative gap of {OPTIMALITY_GAP:e}.")?;
                } else {
                    let gap = match 100.0 * (cost - bound) / cost {
                        ..0.001 => "under 0.001".to_owned(),
                        percent => format!("{percent:.3}"),
                    };
                    writeln!(f, "The cover is valid, but not proved optimal: the gap is {gap}%.")?;
                }
                let (noun, verb) = if sites == 1 { ("site", "es") } else { ("sites", "") };
                let all = match self.geometry {
                    Geometry::None => "every row",
                    _ => "every point of the routes",
                };
                let which = if allow_gaps { " that any site reaches" } else { "" };
                writeln!(
                    f,
                    "  cover      {sites} {noun} of cost {cost:?} reach{verb} {all}{which}"
                )?;
                writeln!(f, "  bound      no cover costs less than {bound:?}")?;
                match unproved_bound {
                    Some(bound) => writeln!(f, "  unproved   the solver's bound of {bound:?}"),
                    None => Ok(()),
                }
            }
        }
    }

    fn write_tolerance(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("  tolerance  ")?;
        match self.geometry {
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
            f.write_str(match self.geometry {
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
        self.conditions.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        self.write_tolerance(f)
    }
}
