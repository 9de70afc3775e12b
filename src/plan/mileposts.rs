//! How far along its route each point lies.
//!
//! A route's segments follow each other in the order of the input, each from its first vertex to its second.
//! One that does not start where the last ended begins a new *part*, and the count runs on without the jump.

use std::collections::HashMap;

use super::Section;
use crate::geometry::length;
use crate::model::Network;

/// A segment's place in its route. Routes that share a name count as one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Post {
    /// In order of first use, from 0.
    pub(super) route: usize,
    /// Both count from 1 in each route.
    pub(super) part: usize,
    pub(super) leg: usize,
    start: f64,
    length: f64,
}

/// By segment.
#[derive(Debug)]
pub(crate) struct Mileposts(pub(super) Vec<Post>);

impl Mileposts {
    pub(crate) fn new(network: &Network) -> Self {
        // For each route its latest segment, and the vertex at which that ends.
        let mut latest: HashMap<Option<&str>, (Post, Option<usize>)> = HashMap::new();
        let post = |segment: usize| {
            let first = (Post { route: latest.len(), ..Post::default() }, None);
            let (post, end) = latest.entry(network.route_name(segment)).or_insert(first);
            let [from, to] = network.segment(segment);
            post.part += usize::from(end.replace(to) != Some(from));
            post.leg += 1;
            post.start += post.length;
            post.length = length(network, segment);
            *post
        };
        Self((0..network.segment_count()).map(post).collect())
    }

    /// The mark of the point at a share of a segment.
    pub(crate) fn at(&self, segment: usize, share: f64) -> f64 {
        self.0[segment].start + share * self.0[segment].length
    }

    /// The marks of a section's start and end. The second is less if it runs over the start of a loop.
    pub(crate) fn of(&self, section: &Section) -> [f64; 2] {
        let (first, entry) = &section.steps[0];
        let (last, last_entry) = &section.steps[section.steps.len() - 1];
        [
            self.at(first.segment, first.range[*entry]),
            self.at(last.segment, last.range[1 - last_entry]),
        ]
    }
}
