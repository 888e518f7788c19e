//! One round of the primal-dual method: a few steps among the sites in contention, and then a look
//! at every site, which gives a bound.

use rayon::prelude::*;

use super::AssignmentRelaxation;
use super::site::{Answer, Scratch, Terms};
use crate::bound::openings::DAMPING;
use crate::clock::Clock;

use crate::problem::{PointId, SiteId, Table};

/// Covers the rounding in sums of floats, so that the bound stays one.
pub(super) const SAFETY: f64 = 1.0 + 1e-12;
/// A site contends if it earns this share of the threshold; once triples make each step dear, the
/// second. Fewer are quicker, and miss newcomers.
const CONTENDS: f64 = 0.95;
const CONTENDS_WITH_TRIPLES: f64 = 0.98;
/// A site that earns less than this share of the threshold with split points is not packed whole.
const PACKS: f64 = 0.99;
/// As prices slow down, sites open faster, by this power of the pace. Past 1 they would swing.
const QUICKENING: f64 = 0.75;
/// How boldly shares move beside the prices of points, and a triple's price and parts beside the
/// shares. Bolder is quicker until it swings, which whole loads do far sooner.
const SHARE_PACE: f64 = 0.15;
const TRIPLE_PACES: (f64, f64) = (1.5, 0.5);
const WHOLE_TRIPLE_PACES: (f64, f64) = (0.5, 0.3);
/// Work for moving a point's price and a triple's, and for adding a share to either's usage.
const PRICE: usize = 5;
const TRIPLE: usize = 12;
const SHARE: usize = 2;
/// Trips for which a second thread pays.
const PARALLEL_TRIPS: usize = 4_000;

/// How far each price and opening moves in one step of a round.
struct Strides {
    contenders: Vec<SiteId>,
    points: Table<PointId, f64>,
    triples: Vec<f64>,
    /// The earnings that open a site whole.
    sites: Table<SiteId, f64>,
}

impl AssignmentRelaxation<'_> {
    /// Returns the bound of the new prices. A `pace` below 1 moves them more gently.
    pub(super) fn round(&mut self, pace: f64, steps: usize, clock: Clock) -> f64 {
        let strides = self.strides(pace);
        let mut sums: Table<PointId, _> = Table::filled(0.0, self.quotes.len());
        let mut taken = 0.0;
        while taken < steps as f64 && (taken == 0.0 || !clock.is_up()) {
            self.answer(&strides.contenders, Answer::step);
            let earns = |site: SiteId| (self.answers[site].packed.earnings, strides.sites[site]);
            self.work += self.openings.step(&strides.contenders, earns);
            self.move_prices(&strides);
            sums.iter_mut().zip(self.quotes.iter()).for_each(|(sum, quote)| *sum += quote.price);
            taken += 1.0;
        }
        // Whole loads make prices chatter, and their means give a better bound.
        if self.packs_whole {
            self.quotes
                .iter_mut()
                .zip(sums.iter())
                .for_each(|(quote, sum)| quote.price = sum / taken);
        }
        let mut resting = self.sites.clone();
        resting.retain(|site| strides.contenders.binary_search(site).is_err());
        self.answer(&resting, Answer::jump);
        self.answer(&strides.contenders, Answer::price);
        self.present_bound()
    }

    /// Returns the bound of the present prices.
    pub(super) fn price_all(&mut self) -> f64 {
        self.answer(&self.sites.clone(), Answer::price);
        self.present_bound()
    }

    pub(super) fn terms(&self) -> Terms<'_> {
        let packs_from =
            if self.packs_whole { PACKS * self.openings.threshold } else { f64::INFINITY };
        Terms { quotes: &self.quotes, triples: &self.triples, packs_from }
    }

    pub(super) fn answer(
        &mut self,
        sites: &[SiteId],
        how: impl Fn(&mut Answer, &super::Listing, Terms, &mut Scratch) + Sync,
    ) {
        let take = |&site: &SiteId| std::mem::take(&mut self.answers[site]);
        let mut answers: Vec<Answer> = sites.iter().map(take).collect();
        let (terms, listings) = (self.terms(), &self.assignment.sites);
        let trips: usize = sites.iter().map(|&site| listings[site].gains.len()).sum();
        let batch = (PARALLEL_TRIPS * sites.len() / trips.max(1)).max(1);
        let each = answers.par_iter_mut().zip(sites).with_min_len(batch);
        each.for_each_init(Scratch::default, |scratch, (answer, &site)| {
            how(answer, &listings[site], terms, scratch);
        });
        for (&site, answer) in sites.iter().zip(answers) {
            self.work += answer.packed.work;
            self.answers[site] = answer;
        }
    }

    /// The more sites answer to a price, the more gently it moves, and they the faster.
    fn strides(&mut self, pace: f64) -> Strides {
        let least = if self.triples.is_empty() { CONTENDS } else { CONTENDS_WITH_TRIPLES }
            * self.openings.threshold;
        let mut contenders = self.sites.clone();
        contenders.retain(|&site| {
            self.openings.of[site] > 0.0 || self.answers[site].packed.earnings >= least
        });
        let mut rivals = Table::filled(DAMPING, self.quotes.len());
        let mut sites = Table::filled(0.0, self.answers.len());
        for &site in &contenders {
            let listing = &self.assignment.sites[site];
            let (mut size, mut load) = (self.least_scale, 0.0);
            for trip in
                listing.gains.iter().filter(|trip| trip.gain >= self.quotes[trip.point].price)
            {
                rivals[trip.point] += 1.0;
                size += self.scales[trip.point];
                load += self.quotes[trip.point].demand;
            }
            sites[site] =
                pace.powf(QUICKENING) * size * (listing.capacity.max(1.0) / load).min(1.0);
        }
        let stride = |point| pace * self.scales[point].max(self.least_scale) / rivals[point];
        let points: Table<PointId, f64> = rivals.ids().map(stride).collect();

        self.quotes
            .iter_mut()
            .zip(points.iter())
            .for_each(|(quote, stride)| quote.rate = SHARE_PACE / stride);

        let mut counts = Table::filled(0.0, self.quotes.len());
        self.triples.iter().flat_map(|triple| triple.points).for_each(|point| counts[point] += 1.0);
        let response = |&point: &PointId| counts[point] * self.quotes[point].rate;
        let triples =
            self.triples.iter().map(|own| 1.0 / own.points.iter().map(response).sum::<f64>());
        Strides { contenders, triples: triples.collect(), points, sites }
    }

    /// A price rises with how far its point or triple is heading to be used more than once.
    fn move_prices(&mut self, strides: &Strides) {
        let mut service = Table::filled(0.0, self.quotes.len());
        let mut usage = vec![0.0; self.triples.len()];
        for &site in strides.contenders.iter().filter(|&&site| self.openings.of[site] > 0.0) {
            let (opening, answer) = (self.openings.of[site], &self.answers[site]);
            for (trip, &share) in self.assignment.sites[site].gains.iter().zip(&answer.shares) {
                service[trip.point] += opening * f64::from(share);
            }
            for own in &answer.contacts {
                usage[own.triple as usize] += opening * own.usage(&answer.shares);
            }
            self.work += SHARE * (answer.shares.len() + 3 * answer.contacts.len());
        }
        for point in service.ids() {
            let excess = 2.0 * service[point] - self.service[point] - 1.0;
            let price = &mut self.quotes[point].price;
            *price = (*price + strides.points[point] * excess).clamp(0.0, self.scales[point]);
        }
        let (price_pace, parts_pace) =
            if self.packs_whole { WHOLE_TRIPLE_PACES } else { TRIPLE_PACES };
        for ((triple, &usage), stride) in self.triples.iter_mut().zip(&usage).zip(&strides.triples)
        {
            let excess = 2.0 * usage - std::mem::replace(&mut triple.usage, usage) - 1.0;
            triple.price = (triple.price + price_pace * stride * excess).max(0.0);
            triple.stride = (parts_pace * stride / triple.price).min(1.0) as f32;
        }
        self.work += PRICE * service.len() + TRIPLE * usage.len();
        self.service = service;
    }

    fn present_bound(&self) -> f64 {
        let points = self.quotes.iter().map(|quote| quote.price);
        let prices: f64 = points.chain(self.triples.iter().map(|triple| triple.price)).sum();
        let earnings = |site: SiteId| self.answers[site].packed.earnings;
        (prices + self.openings.best_earnings(&self.sites, earnings)) * SAFETY
    }
}
