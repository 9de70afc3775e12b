//! A candidate landing site.

use super::{Reach, check_coordinates, check_cost, check_height};
use crate::error::{Error, Result};

/// A candidate site: its id, where it is, what it reaches and what it costs.
///
/// ```
/// let site = routecover::Site::new("depot", [2.0, 1.0], 2.5)?.with_cost(3.0)?;
/// assert_eq!((site.id(), site.cost()), ("depot", 3.0));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Site {
    id: Box<str>,
    pub(crate) center: Box<[f64]>,
    pub(crate) reach: Reach,
    elevation: Option<f64>,
    cost: f64,
    required: bool,
    /// Its number among the candidates that were placed, from 1, or else 0.
    number: u32,
}

impl Site {
    /// A site of cost 1 that reaches the points within `radius` of `center`.
    pub fn new(id: impl Into<String>, center: impl AsRef<[f64]>, radius: f64) -> Result<Self> {
        let id = id.into();
        let reach = Reach::ball(radius).map_err(|error| at_site(error, &id))?;
        Self::with_reach(id, center, reach)
    }

    /// A site of cost 1 with any reach.
    pub fn with_reach(
        id: impl Into<String>,
        center: impl AsRef<[f64]>,
        reach: Reach,
    ) -> Result<Self> {
        let id = id.into();
        check_coordinates(center.as_ref()).map_err(|error| at_site(error, &id))?;
        Ok(Self {
            id: id.into(),
            center: center.as_ref().into(),
            reach,
            elevation: None,
            cost: 1.0,
            required: false,
            number: 0,
        })
    }

    /// Sets the cost, which must be finite and at least zero.
    pub fn with_cost(mut self, cost: f64) -> Result<Self> {
        self.cost = check_cost(cost).map_err(|error| at_site(error, &self.id))?;
        Ok(self)
    }

    /// Sets the height of its ground, which a [`Glide`](crate::Glide) needs. It is in the network's
    /// unit of length, above the same level as the network's altitudes.
    pub fn with_elevation(mut self, elevation: f64) -> Result<Self> {
        let checked = check_height("elevation", elevation);
        self.elevation = Some(checked.map_err(|error| at_site(error, &self.id))?);
        Ok(self)
    }

    /// Sets whether every cover must hold this site. Its cost counts all the same.
    #[must_use]
    pub fn with_required(mut self, required: bool) -> Self {
        self.required = required;
        self
    }

    /// The name by which results refer to the site.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The site's coordinates.
    pub fn center(&self) -> &[f64] {
        &self.center
    }

    /// What the site covers.
    pub fn reach(&self) -> &Reach {
        &self.reach
    }

    /// The height of its ground, if that is known.
    pub fn elevation(&self) -> Option<f64> {
        self.elevation
    }

    /// What choosing the site costs.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Whether every cover must hold this site.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// Makes it a placed candidate, which `candidate-N` finds by this number.
    pub(crate) fn numbered(self, number: u32) -> Self {
        Self { number, ..self }
    }

    /// Its number, if it is a placed candidate.
    pub(crate) fn number(&self) -> Option<u32> {
        (self.number > 0).then_some(self.number)
    }

    /// The number in `candidate-N`, or in `candidate-N#2` where a listed site has that id.
    pub(crate) fn number_in(id: &str) -> Option<u32> {
        id.strip_prefix("candidate-")?.split('#').next()?.parse().ok()
    }
}

pub(super) fn at_site(error: Error, id: &str) -> Error {
    error.at(format_args!("site {id:?}"))
}
