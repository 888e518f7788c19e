//! The rows of money, servers and spacing.

use super::Model;
use crate::problem::Level;
use crate::prove::program::Term;

/// Every pair of sites is looked at for the spacing. So many take as long as one term.
const PAIRS_A_TERM: usize = 100;

impl Model<'_> {
    pub(super) fn add_rules(&mut self, most_terms: usize) -> Option<()> {
        let rules = &self.problem.rules;
        if let Some(budget) = rules.budget {
            self.program.at_most(budget as f64, self.outlay(|level| level.cost as f64));
        }
        if let Some(total) = rules.total_servers {
            self.program.at_most(total.into(), self.outlay(|level| level.servers.into()));
        }
        match rules.stated.spacing {
            Some(_) => self.add_spacing(most_terms),
            None => Some(()),
        }
    }

    /// The sum of one `part` of the levels. An overloaded facility has its smallest staff.
    pub(super) fn outlay(&self, part: impl Fn(Level) -> f64) -> Vec<Term> {
        let ways = self.sites.iter().flat_map(|site| {
            let overloaded = site.overloaded.map(|column| (column, site.levels[0].1));
            site.levels.iter().copied().chain(overloaded)
        });
        ways.map(|(column, level)| (column, part(level))).collect()
    }

    /// One row for each group of sites that are all too close to each other. That is far tighter
    /// than a row for each pair.
    fn add_spacing(&mut self, most_terms: usize) -> Option<()> {
        let (problem, sites) = (self.problem, &self.sites);
        let clash = |one: usize, other: usize| problem.too_close(sites[one].id, sites[other].id);

        if sites.len().saturating_mul(sites.len()) / PAIRS_A_TERM > most_terms {
            return None;
        }
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut member_of: Vec<Vec<usize>> = vec![Vec::new(); sites.len()];
        for first in 0..sites.len() {
            let near =
                Vec::from_iter((0..sites.len()).filter(|&at| at != first && clash(first, at)));
            let mut is_barred = vec![false; sites.len()];
            let members = member_of[first].iter().flat_map(|&group| &groups[group]);
            members.for_each(|&member| is_barred[member] = true);
            for &second in &near {
                if is_barred[second] {
                    continue;
                }
                let mut group = vec![first, second];
                let mut others = near.clone();
                others.sort_by_key(|&other| is_barred[other]);
                for other in others.into_iter().filter(|&other| other != second) {
                    if group[1..].iter().all(|&member| clash(member, other)) {
                        group.push(other);
                    }
                }
                for &member in &group {
                    is_barred[member] = true;
                    member_of[member].push(groups.len());
                }
                self.program.at_most(1.0, group.iter().map(|&member| (sites[member].open, 1.0)));
                groups.push(group);
                if self.program.size() > most_terms {
                    return None;
                }
            }
        }
        Some(())
    }
}
