//! Routes with their sites and the conditions of flight.

use super::region::LARGEST_RADIUS;
use super::site::at_site;
use super::{Flight, Glide, Network, Reach, Shape, Site};
use crate::error::{Error, Result};
use crate::limits::LARGEST;
use crate::spelling::option;

/// In metres, how far from its site a glide, or the centre of a disc in a wind, may lie on the Earth.
const FARTHEST_FLIGHT: f64 = 9e6;

/// In metres. Rounding to seconds of arc, or to four decimals of a degree, moves a site by less.
const ROUNDING: f64 = 25.0;
/// Beside short reaches that is a real distance, so it is held to this share of the median reach.
const EARTH_SHARE: f64 = 0.05;
/// The same in the plane, whose unit may be anything.
const PLANE_SHARE: f64 = 0.001;

/// What must be covered is its *legs*: the network's segments, listed once for each wind.
#[derive(Clone, Debug)]
pub(crate) struct Routes {
    pub(crate) network: Network,
    pub(crate) sites: Vec<Site>,
    pub(crate) flight: Flight,
}

impl Routes {
    /// In still air, and without a glide.
    pub(crate) fn plain(network: Network, sites: Vec<Site>) -> Self {
        Self { network, sites, flight: Flight::default() }
    }

    /// How often each segment is a leg.
    pub(crate) fn wind_count(&self) -> usize {
        self.flight.winds.len().max(1)
    }

    pub(crate) fn leg_count(&self) -> usize {
        self.wind_count() * self.network.segment_count()
    }

    /// A leg's wind and its segment.
    #[inline]
    pub(crate) fn leg(&self, leg: usize) -> (usize, usize) {
        (leg / self.network.segment_count(), leg % self.network.segment_count())
    }

    /// The longest that a glide to this site gets in still air.
    pub(crate) fn longest_glide(&self, glide: &Glide, site: &Site) -> f64 {
        let range = glide.range(self.network.altitude_range()[1], site.elevation().unwrap_or(0.0));
        range.clamp(0.0, site.reach().extent())
    }

    /// Sites this close are at one place.
    pub(crate) fn place_tolerance(&self, metres_a_unit: f64) -> f64 {
        let on_earth = self.network.earth().is_some();
        let reach = |site: &Site| match (&site.reach().0, &self.flight.glide) {
            (_, Some(glide)) => self.longest_glide(glide, site),
            // Its size is in degrees.
            (Shape::Area(_), _) if on_earth => f64::INFINITY,
            _ => site.reach().extent(),
        };
        let mut reaches: Vec<f64> = self.sites.iter().map(reach).collect();
        reaches.retain(|&reach| reach > 0.0);
        reaches.sort_unstable_by(f64::total_cmp);
        let median = reaches.get(reaches.len() / 2).copied().unwrap_or(f64::INFINITY);
        let share = if on_earth { EARTH_SHARE } else { PLANE_SHARE };
        (ROUNDING / metres_a_unit).min(share * median)
    }

    /// The same with each site's reach changed.
    pub(crate) fn with_reaches(&self, reach: impl Fn(&Reach) -> Result<Reach>) -> Result<Self> {
        let mut changed = self.clone();
        for site in &mut changed.sites {
            site.reach = reach(&site.reach).map_err(|error| at_site(error, site.id()))?;
        }
        changed.check_flight().map(|()| changed)
    }

    /// Refuses the reaches with which areas and buffers cannot be covered.
    pub(super) fn check_region(&self) -> Result<()> {
        let network = &self.network;
        if !network.has_region() {
            return Ok(());
        }
        self.flight.glide.map_or(Ok(()), |_| network.refuse_region("a glide"))?;
        let check = |site: &Site| match site.reach().0 {
            Shape::Ball(radius) if network.earth().is_some() && radius > LARGEST_RADIUS => {
                network.refuse_region("a radius of over 9,000 km")
            }
            Shape::Ball(_) | Shape::Area(_) | Shape::Unlimited => Ok(()),
            Shape::L1(_) | Shape::LInfinity(_) => {
                network.refuse_region("a reach in another metric")
            }
            Shape::Ellipse(_) => network.refuse_region("an ellipse"),
            Shape::Polygon(_) => {
                network.refuse_region("a convex polygon around the site, unlike an area,")
            }
            Shape::Custom(_) => network.refuse_region("a custom reach"),
        };
        self.sites
            .iter()
            .try_for_each(|site| check(site).map_err(|error| at_site(error, site.id())))
    }

    /// Refuses a network or a site to which the conditions of flight cannot apply.
    pub(crate) fn check_flight(&self) -> Result<()> {
        self.check_region()?;
        self.check_obstacles()?;
        let what = match self.flight.glide {
            Some(_) => "a glide",
            None if self.flight.winds.is_empty() => return Ok(()),
            None => "a wind",
        };
        crate::limits::check("segments in all winds", self.leg_count(), 2 * crate::limits::COUNT)?;
        if self.network.dimension() != 2 {
            return Err(Error::input(format!("{what} needs routes of dimension 2")));
        }
        if self.flight.glide.is_some() && self.network.altitudes().is_none() {
            return Err(Error::input(format!(
                "a glide needs the routes' altitudes; give one with {}",
                option!(altitude)
            )));
        }
        let check =
            |site: &Site| self.check_flight_to(site, what).map_err(|e| at_site(e, site.id()));
        self.sites.iter().try_for_each(check)
    }

    fn check_flight_to(&self, site: &Site, what: &str) -> Result<()> {
        let share = self.flight.strongest();
        let distance = match (&site.reach().0, &self.flight.glide) {
            (Shape::Ball(_) | Shape::Unlimited, Some(_)) if site.elevation().is_none() => {
                return Err(Error::input(format!(
                    "a glide needs its elevation; give one with {}",
                    option!(elevation)
                )));
            }
            (Shape::Ball(_) | Shape::Unlimited, Some(glide)) => {
                self.longest_glide(glide, site) * (1.0 + share)
            }
            (Shape::Ball(radius), None) => radius * share,
            (Shape::Unlimited, None) => 0.0,
            _ => {
                return Err(Error::input(format!(
                    "{what} changes only a reach that is a radius; any other shape is taken as it \
                     was computed"
                )));
            }
        };
        let farthest = if self.network.earth().is_some() { FARTHEST_FLIGHT } else { LARGEST / 4.0 };
        if distance <= farthest {
            return Ok(());
        }
        Err(Error::input(format!(
            "{what} would carry its reach {distance:.3e} away, which is past the limit of \
             {farthest:e}; check the units"
        )))
    }
}
