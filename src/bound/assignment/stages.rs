//! The order of the rounds: first the linear program, then triples, then whole points.

use super::AssignmentRelaxation;
use crate::clock::Clock;

/// A run of rounds, whose pace halves after so many idle ones.
#[derive(Clone, Copy)]
struct Stage {
    first_pace: f64,
    last_pace: f64,
    idle_rounds: usize,
    steps: usize,
    adds_triples: bool,
}

const LINEAR: Stage =
    Stage { first_pace: 1.0, last_pace: 0.2, idle_rounds: 3, steps: 10, adds_triples: false };
const TRIPLES: Stage =
    Stage { first_pace: 0.5, last_pace: 0.05, idle_rounds: 4, steps: 25, adds_triples: true };
const WHOLE: Stage =
    Stage { first_pace: 0.1, last_pace: 0.01, idle_rounds: 3, steps: 20, adds_triples: true };
/// Small points leave the prices little to change, and that comes slowly.
const WHOLE_AFTER_TRIPLES: Stage =
    Stage { first_pace: 0.05, last_pace: 0.0025, idle_rounds: 14, steps: 20, adds_triples: false };

/// Where a full site holds fewer points than this, packing them whole gains more than triples do.
/// Elsewhere triples come first, with this share of the work.
const FEW_POINTS: f64 = 25.0;
const TRIPLES_SHARE: f64 = 0.7;
/// A round that closes less than this share of the gap to the floor is idle.
const LEAST_GAIN: f64 = 0.004;
/// Prices must come to rest before work or time runs out. So the pace also falls with this power
/// of the share that is spent, and no triple is added past this share.
const BRAKING: i32 = 3;
const LAST_TRIPLES: f64 = 0.9;

impl AssignmentRelaxation<'_> {
    /// Goes down to about the linear program's bound. `most_work` counts all work so far.
    pub(crate) fn descend(&mut self, most_work: f64, clock: Clock, mut report: impl FnMut(f64)) {
        self.run(LINEAR, most_work, clock, &mut report);
    }

    /// Goes on past it.
    pub(crate) fn tighten(&mut self, most_work: f64, clock: Clock, mut report: impl FnMut(f64)) {
        let whole = match self.points_a_full_site() {
            None => return self.run(TRIPLES, most_work, clock, &mut report),
            Some(points) if points < FEW_POINTS => WHOLE,
            Some(_) => {
                let part = self.work as f64 + TRIPLES_SHARE * (most_work - self.work as f64);
                self.run(TRIPLES, part, clock.share(TRIPLES_SHARE), &mut report);
                WHOLE_AFTER_TRIPLES
            }
        };
        self.packs_whole = true;
        self.run(whole, most_work, clock, &mut report);
    }

    /// `None` if no site packs whole points.
    fn points_a_full_site(&self) -> Option<f64> {
        let (mut points, mut sites) = (0.0, 0.0);
        for &site in self.sites.iter().filter(|&&site| self.answers[site].packed.cutoff > 0.0) {
            let opening = self.openings.of[site];
            points += opening * f64::from(self.answers[site].shares.iter().sum::<f32>());
            sites += opening;
        }
        (sites > 0.0 && !self.assignment.is_split).then(|| points / sites)
    }

    fn run(&mut self, stage: Stage, most_work: f64, clock: Clock, report: &mut dyn FnMut(f64)) {
        let (first_work, time) = (self.work as f64, clock.time_left());
        let (mut pace, mut idle, mut least) = (stage.first_pace, 0, f64::INFINITY);
        while pace > stage.last_pace
            && self.bound >= self.floor
            && (self.work as f64) < most_work
            && !clock.is_up()
        {
            let times = time.zip(clock.time_left());
            let by_time = times.map_or(0.0, |(all, left)| 1.0 - left.div_duration_f64(all));
            let spent = by_time.max((self.work as f64 - first_work) / (most_work - first_work));
            if stage.adds_triples && spent < LAST_TRIPLES {
                self.renew_triples();
            }
            let slowing = (stage.last_pace / stage.first_pace).powf(spent.powi(BRAKING));
            let bound = self.round(pace.min(stage.first_pace * slowing), stage.steps, clock);
            self.close_sites(bound);
            idle = if least - bound > LEAST_GAIN * (bound - self.floor) { 0 } else { idle + 1 };
            if idle == stage.idle_rounds {
                (pace, idle) = (pace / 2.0, 0);
            }
            (least, self.bound) = (least.min(bound), self.bound.min(bound));
            report(self.bound);
        }
    }
}
