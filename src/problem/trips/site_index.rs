//! The nearest of some chosen sites, going by the trips.

use super::kd_tree::{AXES, KdTree};
use super::lines::Lines;
use super::matrix::Matrix;
use super::{Source, Trips};
use crate::geography::{NearestIndex, Place};
use crate::problem::{PointId, SiteId};

/// Its answers are positions in the list of sites that it was built from, nearest first.
pub(crate) struct SiteIndex<'a>(Tree<'a>);

enum Tree<'a> {
    Lines(&'a Lines, NearestIndex),
    Matrix(&'a Matrix, KdTree),
}

impl<'a> SiteIndex<'a> {
    pub(crate) fn new(trips: &'a Trips, sites: impl Iterator<Item = SiteId>) -> Self {
        Self(match &*trips.source {
            Source::Lines(lines) => {
                Tree::Lines(lines, NearestIndex::new(sites.map(|site| &lines.sites[site])))
            }
            Source::Matrix(matrix) => {
                Tree::Matrix(matrix, KdTree::new(sites.map(|site| &matrix.sites[site])))
            }
        })
    }

    /// `site` itself is among them, if it is in the index.
    pub(crate) fn near_site(&self, site: SiteId, count: usize) -> Vec<usize> {
        match &self.0 {
            Tree::Lines(lines, tree) => tree.nearest(&lines.sites[site]).take(count).collect(),
            Tree::Matrix(matrix, tree) => tree.nearest(&matrix.sites[site], count),
        }
    }

    pub(crate) fn near_point(&self, point: PointId, count: usize) -> Vec<usize> {
        self.near_middle([(point, 1.0)].into_iter(), count)
    }

    /// Those near the mean of some points, each with its pull. Empty if nothing pulls.
    pub(crate) fn near_middle(
        &self,
        pulls: impl Iterator<Item = (PointId, f64)>,
        count: usize,
    ) -> Vec<usize> {
        match &self.0 {
            Tree::Lines(lines, tree) => {
                let middle = Place::centre(pulls.map(|(point, pull)| (lines.place(point), pull)));
                middle.map_or(Vec::new(), |middle| tree.nearest(&middle).take(count).collect())
            }
            Tree::Matrix(matrix, tree) => {
                let (mut sum, mut total) = ([0.0; AXES], 0.0);
                for (point, pull) in pulls {
                    let Some(site) = matrix.nearest_site[point] else { continue };
                    sum = std::array::from_fn(|axis| sum[axis] + pull * matrix.sites[site][axis]);
                    total += pull;
                }
                if total > 0.0 {
                    tree.nearest(&sum.map(|axis| axis / total), count)
                } else {
                    Vec::new()
                }
            }
        }
    }
}
