//! Tells a `.pbf` that was cut between two blocks of ways, which no checksum or end mark shows.
//!
//! A node with no tags is there only for some way, so the missing ways leave such nodes behind.

use osmpbf::PrimitiveBlock;

/// One node id in so many is followed up.
const SAMPLED: i64 = 64;
/// Orphans, as a share and a count, from which ways are missing. A whole extract has next to none.
const MANY: (f64, usize) = (0.02, 10);
/// The ways in a full block of most writers. A file that is whole seldom ends on one.
const FULL_BLOCK: usize = 8_000;

pub(super) enum Verdict {
    Whole,
    /// Ways are missing, but may have been filtered out on purpose.
    Doubtful,
    CutOff,
}

#[derive(Default)]
pub(super) struct Orphans {
    untagged: Vec<i64>,
    in_ways: Vec<i64>,
    /// Relations come last, so all the ways are there.
    has_relations: bool,
    last_ways: usize,
}

impl Orphans {
    pub(super) fn of(block: &PrimitiveBlock) -> Self {
        let mut found = Self::default();
        for group in block.groups() {
            for way in group.ways() {
                found.in_ways.extend(way.refs().filter(|id| id % SAMPLED == 0));
                found.last_ways += 1;
            }
            found.has_relations |= group.relations().len() > 0;
        }
        found
    }

    pub(super) fn add_node(&mut self, id: i64, tags: usize) {
        if tags == 0 && id % SAMPLED == 0 {
            self.untagged.push(id);
        }
    }

    /// Takes blocks in the file's order.
    pub(super) fn add(&mut self, block: Self) {
        self.untagged.extend(block.untagged);
        self.in_ways.extend(block.in_ways);
        self.has_relations |= block.has_relations;
        self.last_ways = block.last_ways;
    }

    pub(super) fn verdict(mut self) -> Verdict {
        if self.has_relations {
            return Verdict::Whole;
        }
        self.in_ways.sort_unstable();
        let orphans = self.untagged.iter().filter(|id| self.in_ways.binary_search(id).is_err());
        match orphans.count() {
            count if count < MANY.1.max((MANY.0 * self.untagged.len() as f64) as usize) => {
                Verdict::Whole
            }
            _ if self.last_ways == FULL_BLOCK => Verdict::CutOff,
            _ => Verdict::Doubtful,
        }
    }
}
