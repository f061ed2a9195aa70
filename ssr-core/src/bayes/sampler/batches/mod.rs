//! The sampler for a model with random batch effects uⱼ = σzⱼ, where each zⱼ is standard normal.
//!
//! Sampling u (the centred form) fails when σ is near zero, and sampling z (the non-centred form) fails
//! when it is large. So each z is written as mⱼ + sⱼεⱼ, where mⱼ and sⱼ are the mean and the standard
//! deviation of the Laplace approximation to z given the other parameters. Whatever σ, the ε are then
//! nearly standard normal and nearly independent of those parameters, and both can be proposed afresh
//! in every iteration. The approximation only chooses the coordinates: the chain is exact.

mod walk;

use super::density::{Density, nowhere_positive};
use super::metropolis::Walk;
use crate::bayes::Prior;
use crate::bayes::prior::adjustment::Adjustment;
use crate::error::Result;
use crate::model::{Batches, Coordinate, Parameters};
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::optimize::{Optimum, maximize_near};

/// The approximation is refitted around the latest peak until that moves by less than this many standard
/// deviations.
const SETTLED: f64 = 0.5;
const MOST_ROUNDS: usize = 15;
/// The curves' slopes hold only nearby, so in one round no coordinate of the origin moves further than this.
const LONGEST_MOVE: f64 = 1.0;

/// Each batch's likelihood as a normal curve in its effect: ln L ≈ constant - P(u - c)²/2.
#[derive(Default)]
struct NormalCurves {
    /// c.
    centres: Vec<f64>,
    /// ln P.
    ln_precisions: Vec<f64>,
}

pub(super) struct BatchSampler<'a> {
    batches: Batches<'a>,
    parameters: &'a Parameters,
    priors: &'a [Prior],
    adjustment: Adjustment<'a>,
    coordinates: Small<Coordinate>,
    /// The coordinates at which the curves were fitted.
    origin: Vector,
    curves: NormalCurves,
    /// The place of each coordinate but σ's, with the derivatives of the curves in it.
    slopes: Vec<(usize, NormalCurves)>,
}

impl<'a> BatchSampler<'a> {
    /// The sampler, and the peak of the posterior with every ε at zero. That is the peak of the Laplace
    /// approximation to the marginal posterior.
    pub fn fitted(
        density: &Density<'a>,
        batches: Batches<'a>,
        is_default: &[bool],
    ) -> Result<(Self, Optimum)> {
        let space = &density.space;
        let mut sampler = Self {
            batches,
            parameters: space.likelihood.parameters(),
            priors: density.priors,
            adjustment: Adjustment::new(space.likelihood, space.block, is_default),
            coordinates: space.coordinates.iter().copied().collect(),
            origin: space.locate(&space.likelihood.starts(space.block)[0]),
            curves: NormalCurves::default(),
            slopes: Vec::new(),
        };
        let mut mode = sampler.refit(&vec![0.05; density.dimension()])?;
        for _ in 1..MOST_ROUNDS {
            let sd = |place: usize| {
                mode.factor
                    .iter()
                    .map(|column| column[place].powi(2))
                    .sum::<f64>()
                    .sqrt()
            };
            let steps: Vec<f64> = (0..density.dimension())
                .map(|place| sd(place).clamp(1e-6, 0.5))
                .collect();
            let shift = mode.point.plus(-1.0, &sampler.origin);
            let is_settled = (0..shift.len()).all(|place| shift[place].abs() < SETTLED * sd(place));
            sampler
                .origin
                .add((LONGEST_MOVE / shift.largest()).min(1.0), &shift);
            mode = sampler.refit(&steps)?;
            if is_settled {
                break;
            }
        }
        Ok((sampler, mode))
    }

    /// Writes the parameters at these coordinates.
    #[inline]
    fn fill(&self, u: &[f64], free: &mut [f64]) {
        self.coordinates
            .iter()
            .zip(u)
            .for_each(|(coordinate, &u)| free[coordinate.index] = coordinate.axis.value(u));
    }

    /// The curves that match each batch's Laplace approximation at these coordinates. The standardised
    /// effect has the variance s² = 1/(1 + Pσ²) and the mean m = s²Pσc.
    fn curves_at(&self, u: &[f64]) -> NormalCurves {
        /// The least Pσ². The likelihood of a batch that says next to nothing need not curve downwards.
        const LEAST_WEIGHT: f64 = 1e-3;
        let mut free = Vector::zeros(self.parameters.len());
        self.fill(u, &mut free);
        let spread = self.batches.spread.value(&free).max(1e-8);
        let (centres, ln_precisions) = self
            .batches
            .laplace(&free, spread)
            .into_iter()
            .map(|laplace| {
                let weight = (laplace.sd.powi(-2) - 1.0).max(LEAST_WEIGHT);
                (
                    spread * laplace.mode * (1.0 + weight) / weight,
                    (weight / spread.powi(2)).ln(),
                )
            })
            .unzip();
        NormalCurves {
            centres,
            ln_precisions,
        }
    }

    /// Fits the curves at the origin, with central differences of these sizes, and finds the peak.
    fn refit(&mut self, steps: &[f64]) -> Result<Optimum> {
        let slopes_in = |place: usize| {
            let [behind, ahead] = [-1.0, 1.0].map(|side| {
                let mut u = self.origin.clone();
                u[place] += side * steps[place];
                self.curves_at(&u)
            });
            let slopes = |ahead: &[f64], behind: &[f64]| {
                ahead
                    .iter()
                    .zip(behind)
                    .map(|(a, b)| (a - b) / (2.0 * steps[place]))
                    .collect()
            };
            let centres = slopes(&ahead.centres, &behind.centres);
            (
                place,
                NormalCurves {
                    centres,
                    ln_precisions: slopes(&ahead.ln_precisions, &behind.ln_precisions),
                },
            )
        };
        let is_not_spread =
            |&place: &usize| Some(self.coordinates[place].index) != self.batches.spread.index();
        self.slopes = (0..steps.len())
            .filter(is_not_spread)
            .map(slopes_in)
            .collect();
        self.curves = self.curves_at(&self.origin);

        let mut no_effects = Vec::new();
        let mut walk = self.walk(&mut [], &mut no_effects);
        maximize_near(&mut |u: &[f64]| walk.propose(u), self.origin.clone())
            .ok_or_else(nowhere_positive)
    }
}
