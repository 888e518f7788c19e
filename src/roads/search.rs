//! Dijkstra's search, with buckets in place of a heap (Dial, 1969).
//!
//! A bucket's nodes are taken in any order, and one that is improved afterwards is taken again, so
//! the costs are exact whatever the buckets' width.

use super::graph::Graph;

/// Buckets to the mean arc. Wider ones take nodes twice, and narrower ones are mostly empty.
const BUCKETS_PER_ARC: f64 = 4.0;
const NO_NODE: u32 = u32::MAX;

/// The best way found to a node.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) cost: f64,
    /// As [`Arc::other`](super::graph::Arc::other).
    pub(super) other: f32,
    previous: u32,
}

const UNREACHED: Label = Label { cost: f64::INFINITY, other: 0.0, previous: NO_NODE };

/// The state of a search. The next on that graph reuses it, and clears only what was reached.
pub(super) struct Search {
    labels: Vec<Label>,
    reached: Vec<u32>,
    /// Nodes with the cost at which they were queued.
    buckets: Vec<Vec<(u32, f64)>>,
    buckets_per_cost: f64,
}

impl Search {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            labels: vec![UNREACHED; graph.nodes()],
            reached: Vec::new(),
            buckets: Vec::new(),
            buckets_per_cost: BUCKETS_PER_ARC / graph.mean_cost.max(f64::MIN_POSITIVE),
        }
    }

    /// Labels every node within `limit` of the sources, which are nodes with a cost to start from.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        sources: impl IntoIterator<Item = (u32, f64)>,
        limit: f64,
    ) {
        let Self { labels, reached, buckets, buckets_per_cost } = self;
        reached.drain(..).for_each(|node| labels[node as usize] = UNREACHED);
        // No route has more arcs than there are nodes; a dear start must not ask for more buckets.
        let last_bucket = graph.nodes() * BUCKETS_PER_ARC as usize;
        let bucket_of = |cost: f64| ((cost * *buckets_per_cost) as usize).min(last_bucket);
        let mut improve = |labels: &mut [Label], buckets: &mut Vec<Vec<_>>, node, label: Label| {
            let known = &mut labels[node as usize];
            if label.cost >= known.cost || label.cost > limit {
                return 0;
            }
            if known.cost == f64::INFINITY {
                reached.push(node);
            }
            *known = label;
            let bucket = bucket_of(label.cost);
            if bucket >= buckets.len() {
                buckets.resize(bucket + 1, Vec::new());
            }
            buckets[bucket].push((node, label.cost));
            bucket + 1
        };

        let mut end = 0;
        for (node, cost) in sources {
            end = end.max(improve(labels, buckets, node, Label { cost, ..UNREACHED }));
        }
        let mut bucket = 0;
        while bucket < end {
            let mut at = 0;
            while let Some(&(node, queued)) = buckets[bucket].get(at) {
                at += 1;
                let Label { cost, other, .. } = labels[node as usize];
                if cost < queued {
                    continue;
                }
                for arc in graph.arcs(node) {
                    let (cost, other) = (cost + f64::from(arc.cost), other + arc.other);
                    let label = Label { cost, other, previous: node };
                    end = end.max(improve(labels, buckets, arc.to, label));
                }
            }
            buckets[bucket].clear();
            bucket += 1;
        }
    }

    pub(super) fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// Its cost is infinite if the node was not reached.
    pub(super) fn label(&self, node: u32) -> &Label {
        &self.labels[node as usize]
    }

    /// The node before this one on its route, unless that starts here.
    pub(super) fn previous(&self, node: u32) -> Option<u32> {
        Some(self.label(node).previous).filter(|&previous| previous != NO_NODE)
    }
}
