//! What the flights of one mission have found.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Item;
use super::command::{Action, Target};
use super::track::Track;
use crate::error::Error;

#[derive(Default)]
pub(super) struct Log<'a> {
    pub(super) items: &'a [Item],
    pub(super) targets: HashMap<Target, usize>,
    pub(super) track: Track,
    pub(super) visited: Vec<bool>,
    pub(super) has_returned: bool,
    pub(super) idle: BTreeSet<u32>,
    /// Each with the numbers of the items that it is about.
    pub(super) remarks: BTreeMap<Cow<'static, str>, BTreeSet<usize>>,
    pub(super) faults: BTreeMap<usize, Error>,
}

impl<'a> Log<'a> {
    pub(super) fn new(items: &'a [Item], track: Track) -> Self {
        let mut targets = HashMap::new();
        // Of two items with one name, a jump finds the first.
        for (index, item) in items.iter().enumerate().rev() {
            targets.extend(item.label.map(|label| (Target::Label(label), index)));
            if let Ok(Action::Tag(tag)) = item.action {
                targets.insert(Target::Tag(tag), index);
            }
        }
        let visited = vec![false; items.len()];
        Self { items, targets, visited, track, ..Self::default() }
    }

    pub(super) fn remark(&mut self, remark: impl Into<Cow<'static, str>>, index: usize) {
        self.remarks.entry(remark.into()).or_default().insert(self.items[index].number);
    }

    pub(super) fn fault(&mut self, fault: Error, index: usize) {
        self.faults.insert(self.items[index].number, fault);
    }
}
