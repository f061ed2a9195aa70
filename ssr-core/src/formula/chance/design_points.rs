//! The design points of a region: those of its points that are nearer to the origin than their neighbours.
//!
//! Each design point β·α accounts for the half-space α·u ≥ β. Far-flung trial points are thrown into the region, and a
//! search starts from each that no half-space accounts for yet. A search stays inside the region, and compares only
//! distances, so it is not led astray when the ways of failing have margins in different units.

use super::scores::{FARTHEST, Region, dot, length, scaled};
use crate::numeric::random::Stream;
use crate::numeric::watch::checkpoint;

/// A half-space also accounts for points that fall short of it by this much.
const SLACK: f64 = 0.5;
const MOST_POINTS: usize = 400;

pub(super) struct DesignPoint {
    /// α, which has length 1.
    pub direction: Vec<f64>,
    /// β.
    pub distance: f64,
}

impl DesignPoint {
    fn accounts_for(&self, point: &[f64]) -> bool {
        dot(&self.direction, point) > self.distance - SLACK
    }

    /// Whether the two would give nearly the same samples.
    fn is_near(&self, other: &Self) -> bool {
        let (a, b) = (self.distance, other.distance);
        a * a + b * b - 2.0 * a * b * dot(&self.direction, &other.direction) < 0.5
    }
}

impl Region<'_> {
    /// `inside` has some points that are known to lie in the region. The search goes on for as long as it keeps finding design
    /// points at a distance that `matters`.
    pub fn design_points(
        &self,
        inside: &[f64],
        trials: usize,
        matters: &dyn Fn(f64) -> bool,
        stream: &mut Stream,
    ) -> Vec<DesignPoint> {
        let dimension = self.dimension();
        let most_points = (dimension * dimension + 16).clamp(24, MOST_POINTS);
        let mut searches_left = dimension + 24;
        let mut found: Vec<DesignPoint> = Vec::new();
        let far_flung = self.trial_points(trials, stream);
        let margins = self.margins(&far_flung);
        let hits = far_flung
            .chunks(dimension)
            .zip(margins)
            .filter(|(_, margin)| *margin <= 0.0);
        let mut starts: Vec<(f64, &[f64])> =
            hits.map(|(point, _)| (length(point), point)).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut starts = inside
            .chunks(dimension)
            .chain(starts.into_iter().map(|(_, point)| point));
        while searches_left > 0 && found.len() < most_points {
            let Some(start) =
                starts.find(|start| !found.iter().any(|known| known.accounts_for(start)))
            else {
                break;
            };
            searches_left -= 1;
            if let Some(point) = self.search(start, &found) {
                searches_left += if matters(point.distance) { 4 } else { 0 };
                found.push(point);
            }
        }
        found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        found
    }

    /// Points far along each axis, and normal points with several wide spreads. A spread of about β hits a half-space at
    /// that distance in one trial of six, whatever the dimension is.
    fn trial_points(&self, trials: usize, stream: &mut Stream) -> Vec<f64> {
        const SPREADS: [f64; 4] = [1.5, 2.5, 4.0, 8.0];
        const ALONG_AXES: [f64; 6] = [5.0, -5.0, 8.5, -8.5, 30.0, -30.0];
        let dimension = self.dimension();
        let mut points = Vec::new();
        for axis in 0..dimension {
            for distance in ALONG_AXES {
                points
                    .extend((0..dimension).map(|place| if place == axis { distance } else { 0.0 }));
            }
        }
        for spread in SPREADS {
            points.extend((0..trials * dimension).map(|_| spread * stream.normal()));
        }
        points
    }

    /// The first point of the region on the ray from the origin to a point inside it.
    fn entry(&self, inside: &[f64]) -> DesignPoint {
        const STEPS: usize = 8;
        let direction = scaled(inside, 1.0 / length(inside));
        let (mut outside, mut distance) = (0.0, length(inside));
        while distance - outside > 0.01 {
            let at = |step: usize| outside + (distance - outside) * step as f64 / STEPS as f64;
            let points: Vec<f64> = (1..STEPS)
                .flat_map(|step| direction.iter().map(move |part| at(step) * part))
                .collect();
            let first = self
                .margins(&points)
                .iter()
                .position(|&margin| margin <= 0.0)
                .map_or(STEPS, |place| place + 1);
            (outside, distance) = (at(first - 1), at(first));
        }
        DesignPoint {
            direction,
            distance,
        }
    }

    /// The direction in which the margin falls fastest, if it has one.
    fn downhill(&self, point: &[f64]) -> Option<Vec<f64>> {
        const STEP: f64 = 1e-4;
        let mut points = point.repeat(point.len() + 1);
        (0..point.len()).for_each(|axis| points[(axis + 1) * point.len() + axis] += STEP);
        let margins = self.margins(&points);
        let falls: Vec<f64> = margins[1..]
            .iter()
            .map(|moved| margins[0] - moved)
            .collect();
        let size = length(&falls);
        size.is_normal().then(|| scaled(&falls, 1.0 / size))
    }

    /// Turns the ray towards the normal of the boundary for as long as that brings the boundary nearer, as Hasofer and
    /// Lind's iteration does. `None` if that leads to a known design point, or ends too far out to matter.
    fn search(&self, start: &[f64], known: &[DesignPoint]) -> Option<DesignPoint> {
        const MOST_STEPS: usize = 30;
        const LEAST_GAIN: f64 = 0.015;
        let mut best = self.entry(start);
        for _ in 0..MOST_STEPS {
            checkpoint();
            if best.distance < 2.0 * LEAST_GAIN || known.iter().any(|other| other.is_near(&best)) {
                break;
            }
            let nearer = best.distance - LEAST_GAIN;
            let mut trials = Vec::new();
            let mut try_direction = |direction: Vec<f64>| {
                trials.extend(scaled(&direction, nearer / length(&direction)))
            };
            if let Some(normal) = self.downhill(&scaled(&best.direction, best.distance)) {
                for share in [1.0, 0.5, 0.2, 0.07] {
                    try_direction(
                        best.direction
                            .iter()
                            .zip(&normal)
                            .map(|(old, new)| old + share * (new - old))
                            .collect(),
                    );
                }
            }
            // A margin with steps or kinks has no useful slope, but it may not need some of the inputs to be extreme.
            for axis in
                (0..start.len()).filter(|&axis| (0.05..0.99).contains(&best.direction[axis].abs()))
            {
                let mut direction = best.direction.clone();
                direction[axis] = 0.0;
                try_direction(direction);
            }
            let is_inside = |&margin: &f64| margin <= 0.0;
            let Some(place) = self.margins(&trials).iter().position(is_inside) else {
                break;
            };
            let trial = &trials[place * start.len()..][..start.len()];
            if !length(trial).is_finite() {
                break;
            }
            best = self.entry(trial);
        }
        (best.distance < FARTHEST && !known.iter().any(|other| other.is_near(&best)))
            .then_some(best)
    }
}
