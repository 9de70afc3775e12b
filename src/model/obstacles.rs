//! Giving an instance terrain and zones, and what they combine with.

use std::sync::Arc;

use super::site::at_site;
use super::{Demand, Glide, Instance, Routes, Shape, Site, Terrain, Zone, Zones};
use crate::error::{Error, Result};

/// Metres in a degree of latitude, at least, and in a radian of any great circle, at most.
const DEGREE: f64 = 110_500.0;
const RADIAN: f64 = 6.4e6;

/// A glide over terrain is at most this share of its site's distance from the pole.
const POLE_SHARE: f64 = 0.3;

/// Among zones on the Earth, the longest way to a site in metres.
const LONGEST_WAY: f64 = 3e6;

impl Instance {
    /// As [`with_glide`](Self::with_glide), but a site serves a point only if the straight glide stays the
    /// glide's [clearance](Glide::with_clearance) above the ground all the way. Unknown ground is never clear.
    ///
    /// A site without an elevation takes the ground's, which must be known. Every wind must be below the airspeed.
    ///
    /// ```
    /// use routecover::{Glide, Instance, Network, Reach, Settings, Site, Terrain};
    ///
    /// // A ridge of 450 runs along x = 1000.
    /// let row = [0.0, 450.0, 0.0, 0.0, 0.0];
    /// let terrain = Terrain::new([0.0, 0.0], [1000.0, 1000.0], 5, [row, row].concat())?;
    /// let route = Network::new([[2000.0, 0.0], [2000.0, 1000.0]], [[0, 1]])?.with_altitudes([500.0; 2])?;
    /// let field = |id: &str, x: f64| Site::with_reach(id, [x, 500.0], Reach::unlimited());
    /// let fields = [field("west", 0.0)?, field("east", 4000.0)?.with_cost(2.0)?];
    /// let instance = Instance::new(route, fields)?.with_glide_over(Glide::new(10.0)?, terrain)?;
    /// assert_eq!(routecover::solve(&instance, &Settings::default())?.ids(), ["east"]);
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn with_glide_over(mut self, glide: Glide, terrain: Terrain) -> Result<Self> {
        if let Demand::Routes(routes) = &mut self.demand {
            routes.check_flat("terrain")?;
            if terrain.is_on_earth != routes.network.earth().is_some() {
                return Err(Error::input(
                    "the terrain and the routes must both be on the Earth, or both in the plane",
                ));
            }
            for site in routes.sites.iter_mut().filter(|site| site.elevation().is_none()) {
                let unknown = || Error::input("it has no elevation, and its ground is unknown");
                let height = terrain.height([site.center()[0], site.center()[1]])?;
                let height = height.ok_or_else(|| at_site(unknown(), site.id()))?;
                *site = site.clone().with_elevation(height)?;
            }
            routes.flight.terrain = Some(terrain);
        }
        self.with_glide(glide)
    }

    /// Lets a site serve a point only if the straight way between them enters none of these zones, in place of any
    /// that it had. Every reach must be a radius or a glide, in two dimensions.
    ///
    /// The sites inside a zone are removed, as by [`exclude`](Self::exclude). A required one is an error.
    ///
    /// ```
    /// use routecover::{Instance, Network, Settings, Site, Zone};
    ///
    /// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
    /// let sites = [Site::new("north", [5.0, 4.0], 7.0)?, Site::new("south", [5.0, -4.0], 7.0)?.with_cost(3.0)?];
    /// let mast = Zone::new("mast", [vec![vec![[5.0, 2.0], [5.1, 2.0], [5.0, 2.1]]]])?;
    /// let instance = Instance::new(network, sites)?.with_zones([mast])?;
    /// assert_eq!(routecover::solve(&instance, &Settings::default())?.ids(), ["south"]);
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn with_zones(mut self, zones: impl IntoIterator<Item = Zone>) -> Result<Self> {
        let list: Vec<Zone> = zones.into_iter().collect();
        let zones = match &mut self.demand {
            Demand::Routes(routes) if !list.is_empty() => {
                routes.check_flat("a zone")?;
                let zones = Zones::new(&routes.network, list)?;
                let around = |site: &Site| zones.around([site.center()[0], site.center()[1]]);
                let mut required = routes.sites.iter().filter(|site| site.is_required());
                if let Some((site, zone)) = required.find_map(|site| Some((site, around(site)?))) {
                    let cause = format!("it is required, but lies in the zone {:?}", zone.name());
                    return Err(at_site(Error::input(cause), site.id()));
                }
                routes.sites.retain(|site| around(site).is_none());
                Some(Arc::new(zones))
            }
            _ => None,
        };
        self.flown("a zone", |flight| flight.zones = zones)
    }

    /// The ground under the glides, if it is checked.
    pub fn terrain(&self) -> Option<&Terrain> {
        self.routes()?.flight.terrain.as_ref()
    }

    /// The zones that no way to a site may enter.
    pub fn zones(&self) -> &[Zone] {
        self.routes().and_then(|routes| routes.flight.zones.as_deref()).map_or(&[], |all| &all.list)
    }
}

impl Routes {
    fn check_flat(&self, what: &str) -> Result<()> {
        self.network.refuse_region(what)?;
        match self.network.dimension() {
            2 => Ok(()),
            _ => Err(Error::input(format!("{what} needs routes of dimension 2"))),
        }
    }

    /// Refuses the winds and the sites to which the terrain or the zones cannot apply.
    pub(super) fn check_obstacles(&self) -> Result<()> {
        let flight = &self.flight;
        if !flight.has_obstacles() {
            return Ok(());
        }
        if flight.terrain.is_some() && flight.strongest() >= 1.0 {
            return Err(Error::input("over terrain, every wind must be below the airspeed"));
        }
        let first = self.network.vertex(0);
        let spread =
            self.network.vertices().map(|at| rough_distance(first, at)).fold(0.0, f64::max);
        let check = |site: &Site| {
            let reach =
                flight.glide.map_or(site.reach().extent(), |g| self.longest_glide(&g, site));
            let reach = reach * (1.0 + flight.strongest());
            let is_longer = |limit: f64| {
                self.network.earth().is_some()
                    && reach > limit
                    && rough_distance(first, site.center()) + spread > limit
            };
            let from_pole = DEGREE * (90.0 - site.center()[1].abs());
            Err(Error::input(match site.reach().0 {
                Shape::Ellipse(_) | Shape::Polygon(_) | Shape::Custom(_) | Shape::Area(_) => {
                    "zones apply only to a reach that is a radius or a glide"
                }
                _ if flight.terrain.is_some() && is_longer(POLE_SHARE * from_pole) => {
                    "its glides are too long to check against terrain, so near a pole"
                }
                _ if flight.zones.is_some() && is_longer(LONGEST_WAY) => {
                    "among zones, the way to a site may be up to 3,000 km long"
                }
                _ => return Ok(()),
            }))
        };
        self.sites.iter().try_for_each(|site| check(site).map_err(|e| at_site(e, site.id())))
    }
}

/// At least the metres between two longitudes and latitudes.
fn rough_distance(a: &[f64], b: &[f64]) -> f64 {
    let haversine = |k: usize| ((a[k] - b[k]).to_radians() / 2.0).sin().powi(2);
    let across = a[1].to_radians().cos() * b[1].to_radians().cos();
    2.0 * RADIAN * (haversine(1) + across * haversine(0)).sqrt().min(1.0).asin()
}
