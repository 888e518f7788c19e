//! A run of neighbouring sites with the blocks in their range, and its part in setting prices.

use std::array::from_fn;
use std::ops::Range;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::blocks::{LANES, Lanes, Patch, add_range, renumber, sums, unit};
use super::load::Offers;
use crate::problem::{Problem, SiteId};

/// A site gets a new load once it would earn this share more than it costs. Less finds finer
/// prices, with more loads to move.
const LEAST_PROFIT: f32 = 1e-3;
/// A site that earns less than this share of its cost keeps a rough figure.
const FAR_BEHIND: f32 = 0.9;

pub(super) struct Listed {
    pub(super) site: SiteId,
    range: Range<usize>,
    limit: f32,
    /// `None` if it does not bind.
    capacity: Option<f32>,
    required: bool,
    cutoff: f32,
    /// The weights of its loads together.
    pub(super) opening: f32,
    /// What it pays for being open more than once.
    rent: f32,
    /// No less than it earned when it was last appraised.
    pub(super) earnings: f32,
}

/// One way to fill a site, and how far it is in use.
struct Load {
    listed: usize,
    patches: Box<[Patch]>,
    /// Of each point's demand.
    share: f32,
    /// How fast its earnings fall as its weight rises.
    curvature: f32,
    weight: f32,
}

/// What all regions are told for one step.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// What it costs to open a site that is not required.
    pub(super) threshold: f32,
    /// How fast a site's rent rises once it is open more than once.
    pub(super) rent_stiffness: f32,
}

pub(super) struct Region {
    /// The problem's blocks that its own numbers stand for, in rising order.
    pub(super) blocks: Vec<u32>,
    demand: Vec<Lanes>,
    /// How fast each point's margin falls as it is served.
    pub(super) stiffness: Vec<Lanes>,
    pub(super) listed: Vec<Listed>,
    patches: Vec<Patch>,
    loads: Vec<Load>,
    rng: Xoshiro256PlusPlus,
}

impl Listed {
    fn cost(&self, terms: Terms) -> f32 {
        if self.required { 0.0 } else { terms.threshold }
    }

    /// The rent if it moved with the opening at once; below 0 where there is room to open further.
    fn asking_rent(&self, terms: Terms) -> f32 {
        self.rent + terms.rent_stiffness * (self.opening - 1.0)
    }
}

impl Region {
    pub(super) fn new(problem: &Problem, sites: &[SiteId], demand: &[Lanes]) -> Self {
        // Sites take their turns in no order, since a sweep across the map would push prices along.
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(sites.len() as u64);
        let mut patches = Vec::new();
        let list = |&site: &SiteId| {
            let start = patches.len();
            add_range(problem, site, &mut patches);
            Listed {
                site,
                range: start..patches.len(),
                limit: problem.limit(site) as f32,
                capacity: problem.binds(site).then_some(problem.capacity[site] as f32),
                required: problem.sites[site].required,
                cutoff: 0.0,
                opening: 0.0,
                rent: 0.0,
                earnings: problem.limit(site) as f32,
            }
        };
        let mut listed: Vec<Listed> = sites.iter().map(list).collect();
        listed.shuffle(&mut rng);
        patches.shrink_to_fit();
        let blocks = renumber(&mut patches);
        let demand = blocks.iter().map(|&block| demand[block as usize]).collect();
        Self { blocks, demand, stiffness: Vec::new(), listed, patches, loads: Vec::new(), rng }
    }

    /// Lowers `margins` until no site would earn more than `threshold` if it took all it can.
    pub(super) fn cap(&self, margins: &mut [Lanes], threshold: f32) {
        for listed in &self.listed {
            let most = threshold / listed.limit.max(1.0);
            for patch in &self.patches[listed.range.clone()] {
                let (margins, mask) = (&mut margins[patch.block()], patch.mask());
                *margins = from_fn(|at| margins[at].min(most + (1.0 - mask[at])));
            }
        }
    }

    /// Drops the loads that are out of use, and gives each site that could pay its best load.
    pub(super) fn add_loads(&mut self, margins: &mut [Lanes], terms: Terms) {
        self.loads.retain(|load| load.weight > 0.0);
        self.listed.iter_mut().for_each(|listed| listed.opening = 0.0);
        self.loads.iter().for_each(|load| self.listed[load.listed].opening += load.weight);
        self.loads.shuffle(&mut self.rng);
        for at in 0..self.listed.len() {
            let listed = &self.listed[at];
            let cost = listed.cost(terms) + listed.asking_rent(terms).max(0.0);
            let enough = cost * (1.0 + LEAST_PROFIT);
            if listed.limit <= enough || (listed.capacity.is_none() && listed.opening > 0.0) {
                continue;
            }
            let offers = self.offers(listed, margins);
            let best = offers.earnings(listed.cutoff, enough);
            if best.earnings > enough {
                let (patches, share) = offers.load(best.cutoff);
                let (slope, _) = sums(&patches, |block| {
                    let (demand, stiffness) = (&self.demand[block], &self.stiffness[block]);
                    (from_fn(|at| demand[at] * stiffness[at]), [0.0; LANES])
                });
                if slope > 0.0 {
                    let curvature = share * share * slope;
                    self.loads.push(Load { listed: at, patches, share, curvature, weight: 0.0 });
                    self.weigh(self.loads.len() - 1, margins, terms);
                }
            }
            self.listed[at].cutoff = best.cutoff;
        }
    }

    /// Sets each load's weight in turn, and then moves the rents by `pace`. Returns how many
    /// facilities are open, but for the required ones.
    pub(super) fn weigh_loads(&mut self, margins: &mut [Lanes], terms: Terms, pace: f32) -> f64 {
        (0..self.loads.len()).for_each(|at| self.weigh(at, margins, terms));
        for listed in &mut self.listed {
            listed.rent = (listed.rent + pace * (listed.asking_rent(terms) - listed.rent)).max(0.0);
        }
        let optional = self.loads.iter().filter(|load| !self.listed[load.listed].required);
        optional.map(|load| f64::from(load.weight)).sum()
    }

    /// Notes what each site earns at these `margins`.
    pub(super) fn appraise(&mut self, margins: &[Lanes], terms: Terms) {
        for at in 0..self.listed.len() {
            let listed = &self.listed[at];
            let enough = FAR_BEHIND * listed.cost(terms);
            self.listed[at].earnings = if listed.limit <= enough {
                listed.limit.next_up()
            } else {
                self.most(listed, margins, enough)
            };
        }
    }

    /// Lowers the margins round each site that earns more than it costs, the richest first. One
    /// such cut brings down all the sites near it, which the bound would otherwise count each.
    pub(super) fn level(&mut self, margins: &mut [Lanes], terms: Terms) {
        let profit = |listed: &Listed| listed.earnings - listed.cost(terms) - listed.rent;
        let mut rich: Vec<usize> = (0..self.listed.len()).collect();
        rich.retain(|&at| profit(&self.listed[at]) > 0.0);
        rich.sort_by(|&a, &b| profit(&self.listed[b]).total_cmp(&profit(&self.listed[a])));
        for at in rich {
            let listed = &self.listed[at];
            let cost = listed.cost(terms) + listed.rent;
            let earnings = self.most(listed, margins, cost);
            // A required site counts whatever it earns.
            let factor = if earnings > cost && !listed.required { cost / earnings } else { 1.0 };
            for patch in self.patches[listed.range.clone()].iter().filter(|_| factor < 1.0) {
                let (margins, mask) = (&mut margins[patch.block()], patch.mask());
                *margins = from_fn(|at| margins[at] * if mask[at] > 0.0 { factor } else { 1.0 });
            }
            self.listed[at].earnings = earnings * factor;
        }
    }

    /// No less than the site earns, whichever way each sum and product was rounded.
    fn most(&self, listed: &Listed, margins: &[Lanes], enough: f32) -> f32 {
        let earnings = self.offers(listed, margins).earnings(listed.cutoff, enough).earnings;
        earnings * (1.0 + f32::EPSILON * (listed.range.len() + 2 * LANES) as f32)
    }

    fn offers<'a>(&'a self, listed: &Listed, margins: &'a [Lanes]) -> Offers<'a> {
        let range = &self.patches[listed.range.clone()];
        Offers { range, demand: &self.demand, margins, capacity: listed.capacity }
    }

    /// Gives a load the weight at which it earns just what it costs, and its points' margins follow.
    fn weigh(&mut self, at: usize, margins: &mut [Lanes], terms: Terms) {
        let load = &mut self.loads[at];
        let listed = &mut self.listed[load.listed];
        let (offered, _) = sums(&load.patches, |block| {
            let (demand, margins) = (&self.demand[block], &margins[block]);
            (from_fn(|at| demand[at] * unit(margins[at])), [0.0; LANES])
        });
        let profit = load.share * offered - listed.cost(terms);
        let with_rent =
            (profit - listed.asking_rent(terms)) / (load.curvature + terms.rent_stiffness);
        let change = (profit / load.curvature).min(with_rent).max(-load.weight);
        if change == 0.0 {
            return;
        }
        load.weight += change;
        listed.opening += change;
        let service = change * load.share;
        for patch in &load.patches {
            let (stiffness, mask) = (self.stiffness[patch.block()], *patch.mask());
            let margins = &mut margins[patch.block()];
            *margins = from_fn(|at| margins[at] - service * stiffness[at] * mask[at]);
        }
    }
}
