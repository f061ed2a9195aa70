//! Starting values for a family that is only a formula: the member whose quantiles are about those of the data.

use super::compiled::Compiled;
use crate::data::{Block, Rough};
use crate::family::{Domain, Inputs, Parameter, Part, WrittenFormulas};
use crate::numeric::jet::{Seed, components};
use crate::numeric::linalg::{Matrix, Small, Vector};
use crate::numeric::simd::LANES;

/// The shares of the failures that lie below the median less one spread, the median, and the median plus one spread.
const SHARES: [f64; 3] = [0.16, 0.5, 0.84];

/// How far a member is from the data's three quantiles, in ln(-ln S), with the slopes of that in each parameter.
struct Miss {
    residuals: [f64; 3],
    slopes: Matrix,
}

impl Miss {
    fn size(&self) -> f64 {
        self.residuals
            .iter()
            .map(|residual| residual * residual)
            .sum()
    }

    /// The Gauss-Newton step. The ridge keeps it short where three quantiles cannot settle all the parameters.
    fn step(&self) -> Option<Vector> {
        const RIDGE: f64 = 1e-4;
        let mut products: Matrix = self
            .slopes
            .iter()
            .map(|column| self.slopes.dots(column))
            .collect();
        (0..products.len())
            .for_each(|i| products[i][i] = (1.0 + RIDGE) * products[i][i] + RIDGE * RIDGE);
        let factor = products.inverse_factor()?;
        Some(factor.combine(&factor.dots(&self.slopes.dots(&self.residuals))))
    }
}

impl Compiled {
    pub fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let properties = self.properties();
        let in_unit = |(parameter, &typical): (&Parameter, &f64)| match (
            parameter.power_of_unit(),
            parameter.domain(),
        ) {
            (0, _) | (_, Domain::Bounded) => typical,
            (power, Domain::Real) => rough.median.powi(power),
            (power, _) if self.definition.support.low < 0.0 => rough.spread.powi(power),
            (power, _) => rough.median.powi(power),
        };
        let plain: Vector = properties
            .parameters
            .iter()
            .zip(&*properties.typical)
            .map(in_unit)
            .collect();
        let mut starts = Vec::from_iter(self.matched(&plain, rough).map(|theta| theta.to_vec()));
        // With three parameters the likelihood often has a second peak.
        if starts.is_empty() || plain.len() > 2 {
            starts.push(plain.to_vec());
        }
        starts
    }

    fn matched(&self, from: &Vector, rough: &Rough) -> Option<Vector> {
        const MOST_STEPS: usize = 60;
        /// Below this, the quantiles agree more closely than a sample determines them.
        const CLOSE: f64 = 0.1;
        /// The longest step, in the logarithm of a positive parameter.
        const LONGEST: f64 = 4.0;
        let parameters = &self.properties().parameters;
        let (block, goals) = self.quantiles_of(rough);
        let mut out = vec![[0.0; LANES]; components(from.len())];
        let mut miss_at = |theta: &Vector| {
            let seed = |(parameter, &value): (&Parameter, &f64)| match parameter.domain() {
                Domain::Real => Seed::linear(value, rough.spread.powi(parameter.power_of_unit())),
                Domain::Bounded => Seed::constant(value),
                _ => Seed::logarithmic(value),
            };
            let seeds: Small<Seed> = parameters.iter().zip(&**theta).map(seed).collect();
            self.rows(Part::Survival, Inputs::Seeds(&seeds), &[block], &mut out);
            let slopes = |i: usize| {
                (0..3)
                    .map(|row| out[components(i)][row] / out[0][row])
                    .collect()
            };
            let miss = Miss {
                residuals: [0, 1, 2].map(|row| goals[row] - (-out[0][row]).ln()),
                slopes: (0..theta.len()).map(slopes).collect(),
            };
            (miss.size().is_finite() && miss.slopes.is_finite()).then_some(miss)
        };
        let moved = |theta: &Vector, step: &[f64], share: f64| -> Vector {
            let value = |((parameter, &value), step): ((&Parameter, &f64), &f64)| match parameter
                .domain()
            {
                Domain::Real => value + share * step * rough.spread.powi(parameter.power_of_unit()),
                _ => value * (share * step).exp(),
            };
            parameters
                .iter()
                .zip(&**theta)
                .zip(step)
                .map(value)
                .collect()
        };
        // Where the data lie beyond the reach of floating point for the first member, one parameter is moved far.
        let distances = [1.0, -1.0, 3.0, -3.0, 8.0, -8.0, 20.0, -20.0].into_iter();
        let far_moves = distances.flat_map(|distance| {
            let is_movable = |&place: &usize| parameters[place].domain() != Domain::Bounded;
            (0..from.len())
                .filter(is_movable)
                .map(move |place| (place, distance))
        });
        let far = far_moves.map(|(place, distance)| {
            moved(from, &Matrix::diagonal(from.len(), 1.0)[place], distance)
        });
        let mut trials = std::iter::once(from.clone()).chain(far);
        let (mut theta, mut miss) =
            trials.find_map(|theta| miss_at(&theta).map(|miss| (theta, miss)))?;
        for _ in 0..MOST_STEPS {
            let Some(step) = (miss.size() > CLOSE).then(|| miss.step()).flatten() else {
                break;
            };
            let longest = (LONGEST / step.largest()).min(1.0);
            let better = [1.0, 0.3, 0.1, 0.01].into_iter().find_map(|share| {
                let next = moved(&theta, &step, share * longest);
                miss_at(&next)
                    .filter(|there| there.size() < miss.size())
                    .map(|there| (next, there))
            });
            let Some((next, there)) = better else { break };
            let has_stalled = there.size() < 10.0 * CLOSE && there.size() > 0.7 * miss.size();
            (theta, miss) = (next, there);
            if has_stalled {
                break;
            }
        }
        Some(theta)
    }

    /// Three values among the failures, and what ln(-ln S) should be at each.
    fn quantiles_of(&self, rough: &Rough) -> (Block, [f64; 3]) {
        let (support, median) = (self.definition.support, rough.median);
        let is_positive_half = support.low == 0.0 && support.high == f64::INFINITY;
        let [low, high] =
            [(-1.0, support.low), (1.0, support.high)].map(|(sign, end): (f64, f64)| {
                match is_positive_half {
                    true => median * (sign * rough.log_spread).exp(),
                    false => median + sign * rough.spread.min(0.8 * (end - median).abs()),
                }
            });
        let x = std::array::from_fn(|lane| [low, median, high][lane.min(2)]);
        (
            Block::of(x),
            SHARES.map(|share| (-(-share * rough.failed_share).ln_1p()).ln()),
        )
    }
}
