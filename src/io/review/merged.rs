//! The twins that were left out, and certificates that still count them.
//!
//! A certificate names sites by their position. One that was made with every twin in place proves
//! just as much, as long as its cover uses each place once.

use std::collections::{HashMap, HashSet};

use crate::certificate::{Certificate, Claim};
use crate::model::{Demand, Instance, Site};

/// A site, and one at its place that comes before it. Both are positions among all the sites.
#[derive(Clone, Copy, Debug)]
pub(super) struct Twin {
    pub(super) site: usize,
    pub(super) of: usize,
}

/// The sites that were left out, by ascending position.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Merged(Vec<(Twin, Site)>);

impl Merged {
    /// Takes these twins, which must ascend, out of the sites.
    pub(super) fn take(sites: &mut Vec<Site>, twins: &[Twin]) -> Self {
        let taken = twins.iter().map(|&twin| (twin, sites[twin.site].clone())).collect();
        let mut positions = 0..;
        sites.retain(|_| {
            twins.binary_search_by_key(&positions.next(), |twin| Some(twin.site)).is_err()
        });
        Self(taken)
    }

    /// The instance with its twins back in place, unless the certificate's cover uses a place twice.
    pub(in crate::io) fn undone(
        &self,
        instance: &Instance,
        certificate: &Certificate,
    ) -> Option<Instance> {
        let Claim::Backup(backup) = &certificate.claim else { return None };
        let chosen =
            if let Claim::Cover { sites, .. } = &backup.claim { sites.as_slice() } else { &[] };
        let firsts: HashMap<usize, usize> =
            self.0.iter().map(|(twin, _)| (twin.site, twin.of)).collect();
        let place = |&site: &u32| firsts.get(&(site as usize)).copied().unwrap_or(site as usize);
        if self.0.is_empty()
            || chosen.iter().map(place).collect::<HashSet<_>>().len() < chosen.len()
        {
            return None;
        }
        let mut routes = instance.routes()?.clone();
        let mut kept = std::mem::take(&mut routes.sites).into_iter();
        for (twin, site) in &self.0 {
            let before = twin.site - routes.sites.len();
            routes.sites.extend(kept.by_ref().take(before));
            routes.sites.push(site.clone());
        }
        routes.sites.extend(kept);
        Some(Instance { demand: Demand::Routes(routes) })
    }
}
