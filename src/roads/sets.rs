//! Disjoint sets of nodes (union-find).

use rustc_hash::FxHashMap;

/// Few of a network's nodes are ever joined, so it holds only those.
#[derive(Default)]
pub(super) struct Sets {
    parents: FxHashMap<u32, u32>,
}

impl Sets {
    /// The node that stands for this one's set.
    pub(super) fn root(&mut self, mut node: u32) -> u32 {
        while let Some(&parent) = self.parents.get(&node) {
            let Some(&above) = self.parents.get(&parent) else { return parent };
            self.parents.insert(node, above);
            node = above;
        }
        node
    }

    /// Returns whether the two were apart.
    pub(super) fn join(&mut self, first: u32, second: u32) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        if first != second {
            self.parents.insert(first.max(second), first.min(second));
        }
        first != second
    }
}
