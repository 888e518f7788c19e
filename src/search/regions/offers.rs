//! Moving facilities between regions: each offers plans with one fewer, as many and one more.

use crate::problem::{Solution, Units};

/// What a region can do.
pub(super) struct Offer {
    pub(super) fewer: Option<Solution>,
    pub(super) same: Solution,
    pub(super) more: Option<Solution>,
    /// What it took to find them.
    pub(super) work: usize,
}

impl Offer {
    pub(super) fn only(same: Solution) -> Self {
        Self { fewer: None, same, more: None, work: 0 }
    }
}

/// One plan of each offer, with as many facilities in all as before. The region that gains most
/// by one more gets it from the one that loses least, for as long as that pays. Also returns about
/// what a facility is then worth, if any region offered to take one or to give one.
pub(super) fn choose(offers: Vec<Offer>) -> (Vec<Solution>, Option<f64>) {
    let changes = |other: fn(&Offer) -> &Option<Solution>| {
        let change = |(at, offer): (usize, &Offer)| {
            Some((other(offer).as_ref()?.served() - offer.same.served(), at))
        };
        let mut changes: Vec<(Units, usize)> =
            offers.iter().enumerate().filter_map(change).collect();
        changes.sort_unstable();
        changes
    };
    let (mut gains, mut losses) = (changes(|offer| &offer.more), changes(|offer| &offer.fewer));
    let mut steps = vec![0; offers.len()];
    let mut worth = None;
    while let Some((gain, taker)) = gains.pop() {
        if steps[taker] != 0 {
            continue;
        }
        let is_free = |&(_, giver): &(Units, usize)| steps[giver] == 0 && giver != taker;
        let Some(at) = losses.iter().rposition(is_free) else { break };
        let (loss, giver) = losses.remove(at);
        worth = Some((gain - loss) as f64 / 2.0);
        if gain + loss <= 0 {
            break;
        }
        (steps[taker], steps[giver]) = (1, -1);
    }
    let chosen = |(offer, step): (Offer, i32)| match step {
        1 => offer.more,
        -1 => offer.fewer,
        _ => Some(offer.same),
    };
    (offers.into_iter().zip(steps).filter_map(chosen).collect(), worth)
}
