//! Random instances.
//!
//! All randomness comes from ChaCha, and all arithmetic is of the kinds that IEEE 754 rounds
//! exactly, so a seed gives the same instance on every machine.

mod cycle;
mod grid;
mod paper;
mod path;
mod random;
#[cfg(test)]
mod tests;
mod tree;

use crate::error::{Error, Result};
use crate::limits::{self, LARGEST, SMALLEST};
use crate::memory;
use crate::model::{Instance, Site};
use random::StableRandom;

/// The radii of the paper's families, unless others are set.
const DEFAULT_RADII: [f64; 2] = [0.11, 0.19];

/// A kind of random instance. Every instance of every family is feasible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// The paper's Algorithm 1: a planar network in the unit square, with each cost drawn from half
    /// to one and a half times the squared radius.
    #[default]
    Noisy,
    /// The geometry that [`Noisy`](Self::Noisy) has for the same seed, with each cost the squared
    /// radius. It is far harder to solve.
    Area,
    /// A square unit grid, filled row by row, with a site of cost 1 to 100 on each vertex.
    Grid,
    /// A winding path that each reach meets in one piece, with its edges shuffled.
    Path,
    /// A branching tree that the reaches meet in overlapping subtrees without a fork.
    Tree,
    /// A round route with its sites along it, about a unit apart. Unless the radii come near the size
    /// of the loop, each reach meets it in one piece.
    Cycle,
}

impl Family {
    /// The most memory in use while an instance is made, with a fifth to spare.
    fn bytes_a_site(self) -> u64 {
        match self {
            Self::Noisy | Self::Area => 550,
            Self::Grid => 350,
            Self::Path | Self::Tree | Self::Cycle => 220,
        }
    }
}

/// A recipe for a random instance, whose sites are named `s1`, `s2` and so on.
///
/// ```
/// use routecover::generate::{Family, Generator};
///
/// let instance = Generator::new(Family::Noisy, 500).seed(7).generate()?;
/// assert_eq!(instance.ids().len(), 500);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    family: Family,
    sites: usize,
    seed: u64,
    radii: Option<[f64; 2]>,
}

impl Generator {
    /// An instance of this family with this many sites, at least one.
    pub fn new(family: Family, sites: usize) -> Self {
        Self { family, sites, seed: 1, radii: None }
    }

    /// Sets the seed, which is 1 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the range that radii are drawn from, 0.11 to 0.19 by default. They grow afterwards
    /// where they leave a gap or reach nothing. That is for [`Family::Noisy`] and [`Family::Area`].
    /// [`Family::Cycle`] has 3 to 5 by default, and takes any from 3 up. No other family takes it.
    pub fn radii(self, min: f64, max: f64) -> Self {
        Self { radii: Some([min, max]), ..self }
    }

    /// Makes the instance.
    pub fn generate(&self) -> Result<Instance> {
        self.validate()?;
        let random = &mut StableRandom::new(self.seed);
        let radii = self.radii.unwrap_or(DEFAULT_RADII);
        match self.family {
            Family::Noisy => paper::generate(self.sites, radii, [0.5, 1.5], random),
            Family::Area => paper::generate(self.sites, radii, [1.0, 1.0], random),
            Family::Grid => grid::generate(self.sites, random),
            Family::Path => path::generate(self.sites, random),
            Family::Tree => tree::generate(self.sites, random),
            Family::Cycle => {
                cycle::generate(self.sites, self.radii.unwrap_or(cycle::RADII), random)
            }
        }
    }

    fn validate(&self) -> Result<()> {
        if self.sites == 0 {
            return Err(Error::input("the number of sites is 0; it must be at least 1"));
        }
        limits::check("sites", self.sites, limits::COUNT)?;
        let bytes = self.sites as u64 * self.family.bytes_a_site();
        memory::check(format_args!("{} sites", self.sites), bytes)?;
        let Some([min, max]) = self.radii else { return Ok(()) };
        if !matches!(self.family, Family::Noisy | Family::Area | Family::Cycle) {
            return Err(Error::input(
                "radii can be set only for the families noisy, area and cycle",
            ));
        }
        if self.family == Family::Cycle && min < cycle::RADII[0] {
            return Err(Error::input(format!(
                "the least radius is {min:?}; a cycle needs at least 3"
            )));
        }
        // Costs are squared radii, and must be within the limits too.
        if !(min > 0.0 && min <= max && min * min > 2.0 * SMALLEST && max * max < LARGEST / 2.0) {
            return Err(Error::input(format!(
                "the radii are {min:?} to {max:?}; they must be in order, from 1e-49 to 1e49"
            )));
        }
        Ok(())
    }
}

fn site(index: usize, center: [f64; 2], radius: f64, cost: f64) -> Result<Site> {
    Site::new(format!("s{}", index + 1), center, radius)?.with_cost(cost)
}

/// Four decimals keep the files of the large families short.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}
