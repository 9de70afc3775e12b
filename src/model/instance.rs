//! What the solver is given.
//!
//! The constructors tidy their input, and the checker trusts them for it. They sort a matrix's rows, add a
//! segment for each vertex on no edge, drop a polygon's repeated and straight corners, and turn a convex one
//! anticlockwise. They refuse an area whose rings are not closed, cross, or go around a pole.

use std::collections::{HashMap, HashSet};

use super::site::at_site;
use super::{Flight, Glide, Network, Routes, SetCover, Shape, Site, Wind, check_length};
use crate::error::{Error, Result};
use crate::limits;

/// A problem to solve: routes with candidate sites, or a plain set-cover matrix.
///
/// A matrix's sites are its columns, and their ids are their numbers counted from 1.
///
/// ```
/// use routecover::{Instance, Network, SetCover, Site};
///
/// let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
/// let routes = Instance::new(network, [Site::new("depot", [2.0, 1.0], 2.5)?])?;
/// assert_eq!(routes.ids().collect::<Vec<_>>(), ["depot"]);
///
/// let matrix = Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0, 3.0, 1.0])?);
/// assert_eq!(matrix.exclude(["2"])?.ids().collect::<Vec<_>>(), ["1", "3"]);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) demand: Demand,
}

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "an instance is not kept in bulk")]
pub(crate) enum Demand {
    Routes(Routes),
    Matrix { problem: SetCover, ids: Vec<String>, required: Vec<bool> },
}

impl Instance {
    /// Routes and sites. The sites must lie in the network's space, and their ids must differ.
    pub fn new(network: Network, sites: impl IntoIterator<Item = Site>) -> Result<Self> {
        let sites: Vec<Site> = sites.into_iter().collect();
        limits::check("sites", sites.len(), limits::COUNT)?;
        let mut ids = HashSet::with_capacity(sites.len());
        for site in &sites {
            check_site(&network, site).map_err(|error| at_site(error, site.id()))?;
            if !ids.insert(site.id()) {
                return Err(at_site(
                    Error::input("two sites have this id; ids must differ"),
                    site.id(),
                ));
            }
        }
        let routes = Routes::plain(network, sites);
        routes.check_region()?;
        Ok(Self { demand: Demand::Routes(routes) })
    }

    /// Asks for a plan that holds in each of these winds, and only in those, at an airspeed in
    /// metres a second. Every reach must be a radius, in two dimensions.
    ///
    /// ```
    /// use routecover::{Instance, Network, Settings, Site, Wind};
    ///
    /// let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
    /// let sites = [Site::new("west", [0.0, 0.0], 3.0)?, Site::new("east", [4.0, 0.0], 3.0)?];
    /// let instance = Instance::new(network, sites)?.with_winds(30.0, [Wind::new(270.0, 15.0)?])?;
    /// assert_eq!(routecover::solve(&instance, &Settings::default())?.ids(), ["east"]);
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn with_winds(self, airspeed: f64, winds: impl IntoIterator<Item = Wind>) -> Result<Self> {
        let airspeed = check_length("airspeed", airspeed)?;
        let winds: Vec<Wind> = winds.into_iter().take(limits::WINDS + 1).collect();
        limits::check("winds", winds.len(), limits::WINDS)?;
        self.flown("a wind", |flight| {
            flight.airspeed = airspeed;
            flight.winds = winds;
        })
    }

    /// Lets each reach follow from a glide, with the site's radius as its upper limit. The network
    /// must have altitudes, and every site an elevation.
    ///
    /// ```
    /// use routecover::{Glide, Instance, Network, Reach, Settings, Site};
    ///
    /// let climb = Network::new([[0.0, 0.0], [9e3, 0.0]], [[0, 1]])?.with_altitudes([400.0, 1300.0])?;
    /// let field = Site::with_reach("field", [0.0, 0.0], Reach::unlimited())?.with_elevation(300.0)?;
    /// let instance = Instance::new(climb, [field])?.with_glide(Glide::new(9.0)?)?;
    /// assert_eq!(routecover::solve(&instance, &Settings::default())?.cost(), Some(1.0));
    /// # Ok::<(), routecover::Error>(())
    /// ```
    pub fn with_glide(self, glide: Glide) -> Result<Self> {
        self.flown("a glide", |flight| flight.glide = Some(glide))
    }

    /// The same instance with one radius for every site. A reach of another shape is an error.
    pub fn with_radius(&self, radius: f64) -> Result<Self> {
        let routes = self.routes().ok_or_else(|| Error::input("a plain matrix has no radius"))?;
        let routes = routes.with_reaches(|reach| reach.with_radius(radius))?;
        Ok(Self { demand: Demand::Routes(routes) })
    }

    pub(super) fn flown(mut self, what: &str, change: impl FnOnce(&mut Flight)) -> Result<Self> {
        let Demand::Routes(routes) = &mut self.demand else {
            return Err(Error::input(format!("{what} does not apply to a plain matrix")));
        };
        change(&mut routes.flight);
        routes.check_flight().map(|()| self)
    }

    /// Makes every cover hold the sites with these ids. An unknown id is an error.
    pub fn require(mut self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        for site in self.find(ids, "require")? {
            match &mut self.demand {
                Demand::Routes(Routes { sites, .. }) => {
                    sites[site] = sites[site].clone().with_required(true)
                }
                Demand::Matrix { required, .. } => required[site] = true,
            }
        }
        Ok(self)
    }

    /// Removes the sites with these ids. An unknown id, or a required site's, is an error.
    pub fn exclude(mut self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut kept = vec![true; self.site_count()];
        for site in self.find(ids, "exclude")? {
            if self.is_required(site) {
                return Err(at_site(
                    Error::input("it is both required and excluded"),
                    self.id(site),
                ));
            }
            kept[site] = false;
        }
        match &mut self.demand {
            Demand::Routes(routes) => retain(&mut routes.sites, &kept),
            Demand::Matrix { problem, ids, required } => {
                let mut count = 0;
                let mut renumbered: Vec<Option<u32>> = Vec::new();
                for &keep in &kept {
                    renumbered.push(keep.then_some(count));
                    count += u32::from(keep);
                }
                let rows = problem.rows().map(|row| row.filter_map(|column| renumbered[column]));
                problem.rows = rows.collect();
                retain(&mut problem.costs, &kept);
                retain(ids, &kept);
                retain(required, &kept);
            }
        }
        Ok(self)
    }

    /// The routes, unless this is a plain matrix.
    pub fn network(&self) -> Option<&Network> {
        self.routes().map(|routes| &routes.network)
    }

    /// The candidate sites, unless this is a plain matrix.
    pub fn sites(&self) -> Option<&[Site]> {
        self.routes().map(|routes| routes.sites.as_slice())
    }

    /// The winds in which a plan must hold. Empty in still air.
    pub fn winds(&self) -> &[Wind] {
        self.routes().map_or(&[], |routes| &routes.flight.winds)
    }

    /// The airspeed in metres a second, if there are winds.
    pub fn airspeed(&self) -> Option<f64> {
        self.routes().filter(|_| !self.winds().is_empty()).map(|routes| routes.flight.airspeed)
    }

    /// The glide from which the reaches follow, if they do.
    pub fn glide(&self) -> Option<Glide> {
        self.routes()?.flight.glide
    }

    /// The matrix, if this is a plain one.
    pub fn matrix(&self) -> Option<&SetCover> {
        match &self.demand {
            Demand::Routes(_) => None,
            Demand::Matrix { problem, .. } => Some(problem),
        }
    }

    /// The sites that every cover must hold, ascending.
    pub fn required(&self) -> impl Iterator<Item = usize> {
        (0..self.site_count()).filter(|&site| self.is_required(site))
    }

    /// The id of each site. Results index sites in this order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.site_count()).map(|site| self.id(site))
    }

    /// The cost of each site.
    pub fn costs(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.site_count()).map(|site| self.cost(site))
    }

    pub(crate) fn routes(&self) -> Option<&Routes> {
        match &self.demand {
            Demand::Routes(routes) => Some(routes),
            Demand::Matrix { .. } => None,
        }
    }

    pub(crate) fn site_count(&self) -> usize {
        match &self.demand {
            Demand::Routes(routes) => routes.sites.len(),
            Demand::Matrix { ids, .. } => ids.len(),
        }
    }

    pub(crate) fn id(&self, site: usize) -> &str {
        match &self.demand {
            Demand::Routes(routes) => routes.sites[site].id(),
            Demand::Matrix { ids, .. } => &ids[site],
        }
    }

    pub(crate) fn cost(&self, site: usize) -> f64 {
        match &self.demand {
            Demand::Routes(routes) => routes.sites[site].cost(),
            Demand::Matrix { problem, .. } => problem.costs[site],
        }
    }

    pub(crate) fn is_required(&self, site: usize) -> bool {
        match &self.demand {
            Demand::Routes(routes) => routes.sites[site].is_required(),
            Demand::Matrix { required, .. } => required[site],
        }
    }

    fn find(
        &self,
        ids: impl IntoIterator<Item = impl AsRef<str>>,
        verb: &str,
    ) -> Result<Vec<usize>> {
        let mut ids = ids.into_iter().peekable();
        if ids.peek().is_none() {
            return Ok(Vec::new());
        }
        let known: HashMap<&str, usize> = self.ids().zip(0..).collect();
        let by_number = |id: &str| {
            let number = Site::number_in(id)?;
            self.sites()?.iter().position(|site| site.number() == Some(number))
        };
        ids.map(|id| {
            known.get(id.as_ref()).copied().or_else(|| by_number(id.as_ref())).ok_or_else(|| {
                let some: Vec<&str> = self.ids().take(3).collect();
                Error::input(format!(
                    "cannot {verb} {:?}: no site has this id; the first ids are {some:?}",
                    id.as_ref()
                ))
            })
        })
        .collect()
    }
}

impl From<SetCover> for Instance {
    fn from(problem: SetCover) -> Self {
        let count = problem.costs.len();
        let ids = (1..=count).map(|number| number.to_string()).collect();
        Self { demand: Demand::Matrix { problem, ids, required: vec![false; count] } }
    }
}

fn check_site(network: &Network, site: &Site) -> Result<()> {
    network.check_point(site.center())?;
    match &site.reach().0 {
        Shape::Ball(_) | Shape::Unlimited => Ok(()),
        Shape::Area(area) if network.earth().is_some() => {
            let fits = |[longitude, latitude]: [f64; 2]| {
                longitude.abs() <= 720.0 && latitude.abs() <= 90.0
            };
            match area.bounds().into_iter().all(fits) {
                true => Ok(()),
                false => Err(Error::input("its area's corners are not longitudes and latitudes")),
            }
        }
        _ if network.earth().is_some() => Err(Error::input(
            "on the Earth a reach must be a radius or an area; give planar coordinates for other shapes",
        )),
        Shape::Ellipse(_) | Shape::Polygon(_) | Shape::Area(_) if network.dimension() != 2 => {
            Err(Error::input("an ellipse or a polygon needs a network of dimension 2"))
        }
        _ => Ok(()),
    }
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
