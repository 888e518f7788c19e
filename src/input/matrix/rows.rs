//! The costs in a matrix's rows.

use super::PairCost;
use super::columns::Layout;
use super::ids::IdColumn;
use crate::error::{Result, invalid};
use crate::input::formats::csv::Rows;
use crate::input::limits;
use crate::input::notes::{Notes, grouped, quoted};
use crate::input::number::{Doubt, Mark, Notation, Reading};
use crate::input::value::means_none;

/// Pairs with no route serve only the checks, which the first so many satisfy.
const MOST_UNROUTED: usize = 1 << 20;

/// What routers and people write where there is no route, beside an empty cost.
const NO_ROUTE_CODES: [f64; 7] = [-1.0, -9.0, -99.0, -999.0, -9_999.0, -99_999.0, -999_999.0];
/// So does any cost from here up, such as the largest integer. No trip is that long in any unit.
const NO_ROUTE_FROM: f64 = 999_999_999.0;

/// Until its column's decimal mark is known, a doubtful cost is kept as its smaller reading, with
/// its mark in these spare bits of the first id's number. It is common: every cost under 1000
/// with three decimals is one.
const DOUBTED: [u32; 2] = [1 << 30, 1 << 31];
const _: () = assert!(limits::FEATURES < DOUBTED[0] as usize);

/// A matrix's pairs, with their ids as numbered by its two [`IdColumn`]s.
pub(super) struct Pairs {
    pub(super) costs: Vec<PairCost>,
    /// Every cost below this is kept.
    pub(super) complete_below: f64,
    pub(super) unrouted: Vec<[u32; 2]>,
    /// For each id of each column, whether some row gives it a cost.
    pub(super) has_cost: [Vec<bool>; 2],
}

/// Which costs are held in memory.
#[derive(Clone, Copy)]
pub(super) struct Keeping<'a> {
    /// No cost up to this is dropped.
    pub(super) reach: f64,
    /// Of more than this many past it, the dearer half is.
    pub(super) most_beyond: usize,
    /// Only the pairs of ids that pass this, if it is given.
    pub(super) only: Option<&'a dyn Fn([u32; 2]) -> bool>,
}

struct CostReader<'a> {
    pairs: Pairs,
    keeping: Keeping<'a>,
    beyond: usize,
    count: usize,
    notation: Notation,
    first_doubt: Option<(String, Doubt)>,
    first_code: Option<String>,
}

pub(super) fn read(
    rows: &mut Rows,
    layout: &Layout,
    keeping: Keeping,
    ids: &mut [IdColumn; 2],
    notes: &mut Notes,
) -> Result<Pairs> {
    let mut reader = CostReader::new(keeping);
    let (down, across) = match layout {
        Layout::Long([from, ..]) => (*from, Vec::new()),
        Layout::Wide { ids: down, costs } => {
            let number = |&column: &usize| Ok((column, ids[1].number(&rows.header()[column])?));
            (*down, costs.iter().map(number).collect::<Result<_>>()?)
        }
    };
    while rows.advance()? {
        let at_row = |fault| invalid!("{}: {fault}", rows.place());
        let from = ids[0].number(rows.row().get(down)).map_err(at_row)?;
        if let Layout::Long([_, to, cost]) = *layout {
            let to = ids[1].number(rows.row().get(to)).map_err(at_row)?;
            reader.take(rows, [from, to], cost)?;
        }
        for &(column, to) in &across {
            reader.take(rows, [from, to], column)?;
        }
    }
    if reader.pairs.has_cost[0].is_empty() {
        let lack = match layout {
            _ if reader.count == 0 => "rows".into(),
            Layout::Long([.., cost]) => format!("cost in {}", quoted(&rows.header()[*cost])),
            Layout::Wide { .. } => "cost".into(),
        };
        return Err(invalid!("{} is empty: it has no {lack}; compute it again", rows.file()));
    }
    reader.finish(rows, notes)
}

impl<'a> CostReader<'a> {
    fn new(keeping: Keeping<'a>) -> Self {
        Self {
            pairs: Pairs {
                costs: Vec::new(),
                complete_below: f64::INFINITY,
                unrouted: Vec::new(),
                has_cost: Default::default(),
            },
            keeping,
            beyond: 0,
            count: 0,
            notation: Notation::default(),
            first_doubt: None,
            first_code: None,
        }
    }

    /// Reads the cost in one cell of the current row.
    fn take(&mut self, rows: &Rows, pair: [u32; 2], column: usize) -> Result<()> {
        self.count += 1;
        if self.count > limits::MATRIX_ROWS {
            return Err(invalid!(
                "{} has more than the limit of {} rows; leave out the pairs beyond the radius",
                rows.file(),
                grouped(limits::MATRIX_ROWS)
            ));
        }
        let text = rows.row().get(column);
        let place = || format!("{}: {}", rows.place(), quoted(&rows.header()[column]));
        let (cost, doubted) = match self.notation.read(text) {
            Some(Reading::Sure(cost)) if (0.0..NO_ROUTE_FROM).contains(&cost) => (cost.abs(), 0),
            Some(Reading::Doubtful(doubt)) if doubt.value(Mark::Point) > 0.0 => {
                self.first_doubt.get_or_insert_with(|| (place(), doubt));
                (doubt.value(doubt.mark), DOUBTED[doubt.mark as usize])
            }
            Some(reading) if is_code(reading) => {
                self.first_code.get_or_insert_with(|| format!("{} is {text}", place()));
                return self.keep_unrouted(pair);
            }
            None if means_no_route(text) => return self.keep_unrouted(pair),
            _ => {
                return Err(invalid!(
                    "{} is {}; a cost must be a number and not negative, or empty where there is \
                     no route",
                    place(),
                    quoted(text)
                ));
            }
        };
        for (has_cost, id) in self.pairs.has_cost.iter_mut().zip(pair) {
            has_cost.resize(has_cost.len().max(id as usize + 1), false);
            has_cost[id as usize] = true;
        }
        if self.keeping.only.is_some_and(|is_wanted| !is_wanted(pair)) {
            return Ok(());
        }
        self.keep(PairCost { point: pair[0] | doubted, site: pair[1], cost })
    }

    fn keep(&mut self, cost: PairCost) -> Result<()> {
        if cost.cost > self.keeping.reach {
            if self.beyond == self.keeping.most_beyond {
                self.drop_dearer_half();
            }
            if cost.cost >= self.pairs.complete_below {
                return Ok(());
            }
            self.beyond += 1;
        }
        limits::push(&mut self.pairs.costs, cost)
    }

    fn drop_dearer_half(&mut self) {
        /// One cost in so many is enough to find the middle one.
        const STRIDE: usize = 1_009;
        let (costs, reach) = (&mut self.pairs.costs, self.keeping.reach);
        let beyond = costs.iter().map(|pair| pair.cost).filter(|&cost| cost > reach);
        let mut sample: Vec<f64> = beyond.step_by(STRIDE).collect();
        sample.sort_by(f64::total_cmp);
        let (middle, before) = (sample[sample.len() / 2], costs.len());
        costs.retain(|pair| pair.cost < middle);
        self.beyond -= before - costs.len();
        self.pairs.complete_below = middle;
    }

    fn keep_unrouted(&mut self, pair: [u32; 2]) -> Result<()> {
        if self.pairs.unrouted.len() == MOST_UNROUTED {
            return Ok(());
        }
        limits::push(&mut self.pairs.unrouted, pair)
    }

    fn finish(mut self, rows: &Rows, notes: &mut Notes) -> Result<Pairs> {
        if let Some(code) = self.first_code {
            notes.notices.push(format!("{code}, which is taken to mean no route"));
        }
        let Some((place, doubt)) = self.first_doubt else { return Ok(self.pairs) };
        let decimal = self.notation.settle(rows.usual_mark(), doubt, &place, notes)?;
        let in_thousands = DOUBTED[1 - decimal as usize];
        for pair in &mut self.pairs.costs {
            if pair.point & in_thousands != 0 {
                pair.cost = (pair.cost * 1000.0).round();
            }
            pair.point &= DOUBTED[0] - 1;
        }
        let complete_below = self.pairs.complete_below;
        self.pairs.costs.retain(|pair| pair.cost < complete_below);
        Ok(self.pairs)
    }
}

fn is_code(reading: Reading) -> bool {
    let value = match reading {
        Reading::Sure(value) => value,
        Reading::Doubtful(doubt) => doubt.value(doubt.mark),
    };
    value.abs() >= NO_ROUTE_FROM || NO_ROUTE_CODES.contains(&value)
}

fn means_no_route(cost: &str) -> bool {
    const WORDS: [&str; 8] = ["", "inf", "infinity", "∞", "-", "–", "unreachable", "no route"];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(cost)) || means_none(cost)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_too_many_costs_beyond_the_radius_the_cheapest_are_all_kept() {
        const MOST_BEYOND: usize = 1 << 18;
        let costs = || (0..MOST_BEYOND + MOST_BEYOND / 4).map(|row| (row * 7 % 1_000) as f64);
        let mut reader =
            CostReader::new(Keeping { reach: 10.0, most_beyond: MOST_BEYOND, only: None });
        costs().for_each(|cost| reader.keep(PairCost { point: 0, site: 0, cost }).unwrap());
        let Pairs { costs: kept, complete_below, .. } = reader.pairs;
        assert!((400.0..600.0).contains(&complete_below), "{complete_below}");
        let cheap = costs().filter(|&cost| cost < complete_below);
        assert!(kept.iter().map(|pair| pair.cost).eq(cheap));
    }
}
