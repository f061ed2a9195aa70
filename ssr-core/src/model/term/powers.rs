//! A sample from a family with a power α, so that S = G^α or F = G^α for a function G free of α.
//!
//! With d failures the log-likelihood is then *separable*: it is d ln α + base - α × total, where
//! total = -Σ ln G. That gives α's estimate d/total, its gamma posterior, and the exact pivots.

use super::row_sums::{self, Part};
use super::sample::SampleTerm;
use crate::data::Column;
use crate::family::{Inputs, Separated};
use crate::numeric::jet::{Derivatives, Seed};
use crate::numeric::linalg::{Small, Vector};

impl SampleTerm {
    /// The power, if it is free and separable. A power of S is so under right-censoring and
    /// truncation, and a power of F for complete data.
    pub fn separable_power(&self) -> Option<usize> {
        let margin = &self.margin;
        let data = self.data();
        let of_survival = margin.family.power()?.of_survival;
        margin.own_power.filter(|_| {
            if of_survival {
                !data.has_intervals() && !data.has_ceilings()
            } else {
                data.is_complete()
            }
        })
    }

    /// The sums for a sample whose power is separable. The power's own value is not used.
    pub fn power_sums(&self, free: &[f64]) -> Separated<f64> {
        let margin = &self.margin;
        let theta = margin.theta(free);
        if let (Some(power), Some(kernels)) = (margin.family.power(), margin.family.kernels()) {
            let data = self.data();
            if let Some(sums) = kernels.separate(Inputs::Values(&theta), power.index, data) {
                return Separated {
                    base: sums.base.value(),
                    total: sums.total.value(),
                };
            }
            if let [first, second] = theta[..]
                && let other = if power.index == 0 { second } else { first }
                && let Some(sums) = kernels.power_sums(data, power.index, other)
            {
                return Separated {
                    base: sums.base[0],
                    total: sums.total[0],
                };
            }
        }
        let seeds: Small<Seed> = theta.iter().map(|&value| Seed::constant(value)).collect();
        let Separated { base, total } = self.separate(&seeds, false);
        Separated {
            base: base.value(),
            total: total.value(),
        }
    }

    /// The same from the family's seeds, with derivatives in them if asked.
    pub fn separate(&self, seeds: &[Seed], differentiate: bool) -> Separated<Derivatives> {
        let data = self.data();
        let family = &self.margin.family;
        if let (true, Some(power), Some(kernels)) =
            (differentiate, family.power(), family.kernels())
            && let Some(sums) = kernels.separate(Inputs::Seeds(seeds), power.index, data)
        {
            return sums;
        }
        let packed = data.packed();
        let of_failures = self.failures_total(seeds, differentiate);
        let total = of_failures.plus(
            1.0,
            &self.base_hazards(seeds, differentiate, &packed.survivors),
        );
        // Any value of the power gives the same base. Near its best value, nothing large cancels.
        let best = Some(data.failures / total.value())
            .filter(|power| power.is_normal())
            .unwrap_or(1.0);
        let densities = self.with_power(seeds, best, differentiate, &|inputs| {
            row_sums::density_sum(family, inputs, data)
        });
        let mut base = densities.plus(best, &of_failures);
        base.0[0] -= data.failures * best.ln();
        Separated { base, total }
    }

    /// The sum of -ln G over the failures.
    fn failures_total(&self, seeds: &[Seed], differentiate: bool) -> Derivatives {
        /// With a smaller total, no value of G is so small that 1 - G has lost its digits.
        const SAFE_TOTAL: f64 = 5.0;
        let (data, family) = (self.data(), &self.margin.family);
        let direct = self.base_hazards(seeds, differentiate, &data.packed().exact);
        let is_of_cdf = family.power().is_some_and(|power| !power.of_survival);
        if !family.is_own()
            || family.is_differentiable()
            || !is_of_cdf
            || direct.value() < SAFE_TOTAL
        {
            return direct;
        }
        // A user's family may give its cdf only as 1 - S, which rounds a small G to zero. But the density has the same
        // total in it: the log-likelihoods at α = 1 and α = ½ differ by d ln 2 - total/2.
        let [at_one, at_half] = [1.0, 0.5].map(|power| {
            self.with_power(seeds, power, differentiate, &|inputs| {
                row_sums::density_sum(family, inputs, data)
            })
        });
        let by_density =
            ((at_half.plus(-1.0, &at_one).jet() + data.failures * std::f64::consts::LN_2) * 2.0)
                .derivatives();
        if by_density.value().is_finite() {
            by_density
        } else {
            direct
        }
    }

    /// The sum of -ln G over a column, where G is the function that the power raises.
    pub fn base_hazards(
        &self,
        seeds: &[Seed],
        differentiate: bool,
        column: &Column,
    ) -> Derivatives {
        let family = &self.margin.family;
        let of_survival = family.power().is_some_and(|power| power.of_survival);
        let part = if of_survival {
            Part::Survival(column)
        } else {
            Part::Cdf(column)
        };
        if column.is_empty() {
            return Derivatives::default();
        }
        let logs = self.with_power(seeds, 1.0, differentiate, &|inputs| {
            row_sums::sum(family, inputs, part)
        });
        (-logs.jet()).derivatives()
    }

    /// Evaluates `f` with the power held at this value.
    fn with_power(
        &self,
        seeds: &[Seed],
        power: f64,
        differentiate: bool,
        f: &dyn Fn(Inputs) -> Derivatives,
    ) -> Derivatives {
        let position = self.margin.family.power().map(|power| power.index);
        let held = seeds.iter().enumerate().map(|(i, &seed)| {
            if Some(i) == position {
                Seed::constant(power)
            } else {
                seed
            }
        });
        if differentiate {
            f(Inputs::Seeds(&held.collect::<Small<Seed>>()))
        } else {
            f(Inputs::Values(
                &held.map(|seed| seed.value).collect::<Vector>(),
            ))
        }
    }
}
