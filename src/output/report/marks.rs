//! Demand points as marks on the map, merged where there are too many to put in one page.

/// Map coordinates are whole numbers of this many bits: under 3 m across the whole Earth.
pub(super) const GRID_BITS: u32 = 24;

/// Some demand at a place on the map's grid. Only marks of one group are ever merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct MapMark {
    pub(super) group: u16,
    pub(super) at: [u32; 2],
    pub(super) demand: f64,
}

impl MapMark {
    /// The group, then the place in Z-order: each two bits dropped name a cell twice as wide.
    fn key(self) -> u64 {
        u64::from(self.group) << (2 * GRID_BITS) | spread(self.at[0]) << 1 | spread(self.at[1])
    }
}

/// Puts a zero between each two bits.
fn spread(value: u32) -> u64 {
    [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ]
    .iter()
    .fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// Merges each group's marks in the smallest square cells that leave at most `most` marks, or one
/// a group. The result is sorted by group, then in Z-order.
pub(super) fn merge(marks: Vec<MapMark>, most: usize) -> Vec<MapMark> {
    let mut keyed: Vec<_> = marks.into_iter().map(|mark| (mark.key(), mark)).collect();
    keyed.sort_unstable_by_key(|&(key, _)| key);
    let cells = |level: u32| keyed.chunk_by(move |a, b| (a.0 ^ b.0) >> (2 * level) == 0);
    let levels: Vec<u32> = (0..GRID_BITS).collect();
    let level = levels.partition_point(|&level| cells(level).count() > most);
    cells(level as u32)
        .map(|cell| {
            let centre = |axis: usize| {
                let sum: u64 = cell.iter().map(|(_, mark)| u64::from(mark.at[axis])).sum();
                (sum / cell.len() as u64) as u32
            };
            let demand = cell.iter().map(|(_, mark)| mark.demand).sum();
            MapMark { group: cell[0].1.group, at: [centre(0), centre(1)], demand }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lattice() -> impl Iterator<Item = MapMark> {
        (0..10_000).map(|i| MapMark {
            group: (i % 3) as u16,
            at: [i % 100 * 160_000, i / 100 * 160_000],
            demand: f64::from(i % 3 + 1),
        })
    }

    #[test]
    fn marks_that_fit_stay_as_they_are() {
        let merged = merge(lattice().collect(), 10_000);
        assert_eq!(merged.len(), 10_000);
        assert!(lattice().step_by(97).all(|mark| merged.contains(&mark)));
    }

    #[test]
    fn merging_keeps_the_demand_of_each_group() {
        let merged = merge(lattice().collect(), 1_000);
        assert!((250..=1_000).contains(&merged.len()), "{}", merged.len());
        for group in 0..3 {
            let demand = |mark: MapMark| if mark.group == group { mark.demand } else { 0.0 };
            let after: f64 = merged.iter().copied().map(demand).sum();
            assert_eq!(after, lattice().map(demand).sum::<f64>());
        }
    }
}
