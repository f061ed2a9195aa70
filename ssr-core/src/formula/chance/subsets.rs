//! Subset simulation (Au and Beck 2001). It follows the margin down into the region, so it finds a region that is narrow
//! in many directions at once. Its own estimate is rough, and only the points that it ends with are used.

use super::scores::Region;
use crate::numeric::random::Stream;
use crate::numeric::watch::checkpoint;

/// One point in this many goes on to the next level.
const KEPT: usize = 5;
/// Enough for a probability of 1e-40.
const MOST_LEVELS: usize = 58;
/// The Metropolis moves of every point at each level.
const MOVES: usize = 4;
const WANTED_ACCEPTANCE: f64 = 0.35;

pub(super) struct Population {
    /// Points that roughly follow the normal distribution within the region.
    pub points: Vec<f64>,
    pub probability: f64,
}

impl Region<'_> {
    /// `None` if the margin stops falling before it reaches zero.
    pub fn populate(&self, count: usize, stream: &mut Stream) -> Option<Population> {
        let dimension = self.dimension();
        let mut points: Vec<f64> = (0..count * dimension).map(|_| stream.normal()).collect();
        let mut margins = self.margins(&points);
        let (mut probability, mut step) = (1.0, 0.6_f64);
        for _ in 0..MOST_LEVELS {
            checkpoint();
            let mut sorted = margins.clone();
            let mut level = sorted
                .select_nth_unstable_by(count / KEPT, f64::total_cmp)
                .1
                .max(0.0);
            if level > 0.0 && margins.iter().all(|&margin| margin <= level) {
                level = margins
                    .iter()
                    .copied()
                    .filter(|&margin| margin < level)
                    .reduce(f64::max)?
                    .max(0.0);
            }
            let seeds: Vec<usize> = (0..count).filter(|&i| margins[i] <= level).collect();
            probability *= seeds.len() as f64 / count as f64;
            let copies = || seeds.iter().cycle().take(count);
            points = copies()
                .flat_map(|&i| &points[i * dimension..][..dimension])
                .copied()
                .collect();
            margins = copies().map(|&i| margins[i]).collect();
            for _ in 0..MOVES {
                // This proposal leaves the normal distribution as it is, so only the level can reject it.
                let kept = (1.0 - step * step).sqrt();
                let proposals: Vec<f64> = points
                    .iter()
                    .map(|u| kept * u + step * stream.normal())
                    .collect();
                let mut accepted = 0;
                for (i, margin) in self
                    .margins(&proposals)
                    .into_iter()
                    .enumerate()
                    .filter(|&(_, margin)| margin <= level)
                {
                    let places = i * dimension..(i + 1) * dimension;
                    points[places.clone()].copy_from_slice(&proposals[places]);
                    margins[i] = margin;
                    accepted += 1;
                }
                step = (step
                    * (2.0 * (f64::from(accepted) / count as f64 - WANTED_ACCEPTANCE)).exp())
                .min(1.0);
            }
            if level == 0.0 {
                return Some(Population {
                    points,
                    probability,
                });
            }
        }
        None
    }
}
