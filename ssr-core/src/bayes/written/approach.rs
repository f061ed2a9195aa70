//! Brings a start that is absurdly improbable within reach of the posterior, whatever its units are.
//!
//! Under flat or very wide priors, the log density at a start may be -1e15. Trajectories cannot come down
//! such a slope in a warm-up's time. This moves one coordinate at a time, and stops well short of the
//! peak, so that the chains stay far apart.

use super::coordinates::LogPosterior;

/// A move must gain more log density than this, and it leaves this much ungained.
const MARGIN: f64 = 20.0;
const MOST_SWEEPS: usize = 30;
const MOST_DOUBLINGS: usize = 120;

impl LogPosterior {
    /// The log density with one coordinate moved.
    fn moved(&mut self, position: &mut [f64], place: usize, change: f64) -> f64 {
        let before = position[place];
        position[place] += change;
        let height = self.value(position);
        position[place] = before;
        if height.is_finite() {
            height
        } else {
            f64::NEG_INFINITY
        }
    }

    /// About the distance over which the log density bends by 1 along a coordinate.
    pub fn width(&mut self, position: &mut [f64], place: usize) -> f64 {
        let here = self.value(position);
        // A smaller bend than this would be lost in rounding.
        let goal = 1.0_f64.max(1e-10 * here.abs());
        let mut is_narrow = |width: f64| {
            let sides = self.moved(position, place, width) + self.moved(position, place, -width);
            (2.0 * here - sides).abs() < goal
        };
        let (mut width, was_narrow) = (1.0, is_narrow(1.0));
        for _ in 0..MOST_DOUBLINGS / 2 {
            width *= if was_narrow { 2.0 } else { 0.5 };
            if is_narrow(width) != was_narrow {
                return if was_narrow { 0.5 * width } else { width };
            }
        }
        1.0
    }

    /// Moves one coordinate uphill if that gains much, and gives whether it did.
    fn climb(&mut self, position: &mut [f64], place: usize) -> bool {
        let (here, width) = (self.value(position), self.width(position, place));
        let is_upwards = self.moved(position, place, width) > self.moved(position, place, -width);
        let mut tried = vec![(0.0, here)];
        let mut change = if is_upwards {
            0.25 * width
        } else {
            -0.25 * width
        };
        while tried.len() < MOST_DOUBLINGS {
            let height = self.moved(position, place, change);
            if height < tried[tried.len() - 1].1 {
                break;
            }
            tried.push((change, height));
            change *= 2.0;
        }
        let best = tried[tried.len() - 1].1;
        let enough = tried.iter().find(|(_, height)| *height >= best - MARGIN);
        let change = enough.map_or(0.0, |(change, _)| *change);
        position[place] += change;
        change != 0.0
    }

    /// Moves the first `count` coordinates.
    pub fn approach(&mut self, position: &mut [f64], count: usize) {
        for _ in 0..MOST_SWEEPS {
            if (0..count)
                .filter(|&place| self.climb(position, place))
                .count()
                == 0
            {
                return;
            }
        }
    }
}
