//! A rooted forest whose trees can be cut and joined in constant time.

const NONE: u32 = u32::MAX;

/// A node's children are a doubly linked list.
#[derive(Clone, Copy)]
struct Links {
    parent: u32,
    first_child: u32,
    next: u32,
    previous: u32,
}

pub(super) struct LinkedForest(Vec<Links>);

impl LinkedForest {
    /// Each node is a tree of its own.
    pub(super) fn new(count: usize) -> Self {
        Self(vec![Links { parent: NONE, first_child: NONE, next: NONE, previous: NONE }; count])
    }

    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        present(self.0[node].parent)
    }

    /// Makes a root the child of a node of another tree.
    pub(super) fn link(&mut self, root: usize, parent: usize) {
        let next = std::mem::replace(&mut self.0[parent].first_child, root as u32);
        self.0[root] = Links { parent: parent as u32, next, previous: NONE, ..self.0[root] };
        if let Some(next) = present(next) {
            self.0[next].previous = root as u32;
        }
    }

    /// Makes a node a root, and returns the parent that it had.
    pub(super) fn cut(&mut self, node: usize) -> Option<usize> {
        let parent = self.parent(node)?;
        let Links { next, previous, .. } = self.0[node];
        match present(previous) {
            Some(previous) => self.0[previous].next = next,
            None => self.0[parent].first_child = next,
        }
        if let Some(next) = present(next) {
            self.0[next].previous = previous;
        }
        self.0[node].parent = NONE;
        Some(parent)
    }

    pub(super) fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.list_from(self.0[node].first_child)
    }

    /// The children of a node's parent that come after it.
    pub(super) fn later_siblings(&self, node: usize) -> impl Iterator<Item = usize> {
        self.list_from(self.0[node].next)
    }

    fn list_from(&self, first: u32) -> impl Iterator<Item = usize> {
        std::iter::successors(present(first), |&node| present(self.0[node].next))
    }
}

fn present(link: u32) -> Option<usize> {
    (link != NONE).then_some(link as usize)
}
