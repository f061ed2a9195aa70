//! The one likelihood: a term for each side of a model that has data.

use super::structure::Structure;
use super::term::{self, Part};
use crate::data::{Column, Observations};
use crate::error::{Result, ensure};
use crate::family::{Inputs, Separated};
use crate::numeric::jet::{Derivatives, Seed};
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use std::ops::Range;

/// A structure with data. A side that is known, or absent, has no rows.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood<'a> {
    pub structure: &'a Structure,
    pub data: [&'a Observations; 2],
}

impl Likelihood<'_> {
    /// The sides that have data.
    pub fn all_sides(&self) -> Range<usize> {
        self.structure.measured()
    }

    #[inline]
    pub fn of_side(&self, side: usize, free: &[f64]) -> f64 {
        let model = &self.structure.sides[side];
        match &self.structure.design {
            Some(design) => design.log_likelihood(model, free),
            None => term::log_likelihood(
                &model.family,
                Inputs::Values(&model.theta(free)),
                self.data[side],
            )
            .value(),
        }
    }

    pub fn at(&self, free: &[f64]) -> f64 {
        self.all_sides().map(|side| self.of_side(side, free)).sum()
    }

    /// Whether every family has exact derivatives.
    pub fn has_derivatives(&self, sides: Range<usize>) -> bool {
        self.structure.sides[sides]
            .iter()
            .all(|side| side.family.kernels().is_some())
    }

    /// Adds a side's log-likelihood, as a function of the coordinates on which the free parameters depend.
    pub fn add_side(&self, side: usize, free: &[Variable], sum: &mut Quadratic) {
        let model = &self.structure.sides[side];
        if let Some(design) = &self.structure.design {
            return design.add_log_likelihood(model, free, sum);
        }
        let (seeds, places) = model.seeds(free);
        sum.add_at(
            1.0,
            &term::log_likelihood(&model.family, Inputs::Seeds(&seeds), self.data[side]),
            &places,
        );
    }

    /// The side's power, if it is free and separable. A power of S is so under right-censoring and
    /// truncation, and a power of F for complete data.
    pub fn separable_power(&self, side: usize) -> Option<usize> {
        let model = &self.structure.sides[side];
        let data = self.data[side];
        let of_survival = model.family.power()?.of_survival;
        model.own_power.filter(|_| {
            if of_survival {
                !data.has_intervals()
            } else {
                data.is_complete()
            }
        })
    }

    /// The sums for a side whose power is separable. The power's own value is not used.
    pub fn power_sums(&self, side: usize, free: &[f64]) -> Separated<f64> {
        let model = &self.structure.sides[side];
        let theta = model.theta(free);
        if let (Some(power), Some(kernels)) = (model.family.power(), model.family.kernels()) {
            let data = self.data[side];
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
        let Separated { base, total } = self.separate(side, &seeds, false);
        Separated {
            base: base.value(),
            total: total.value(),
        }
    }

    /// The same from the family's seeds, with derivatives in them if asked.
    pub fn separate(
        &self,
        side: usize,
        seeds: &[Seed],
        differentiate: bool,
    ) -> Separated<Derivatives> {
        let data = self.data[side];
        let family = &self.structure.sides[side].family;
        if let (true, Some(power), Some(kernels)) =
            (differentiate, family.power(), family.kernels())
            && let Some(sums) = kernels.separate(Inputs::Seeds(seeds), power.index, data)
        {
            return sums;
        }
        let packed = data.packed();
        let of_failures = self.base_hazards(side, seeds, differentiate, &packed.exact);
        let total = of_failures.plus(
            1.0,
            &self.base_hazards(side, seeds, differentiate, &packed.survivors),
        );
        // Any value of the power gives the same base. Near its best value, nothing large cancels.
        let best = Some(data.failures / total.value())
            .filter(|power| power.is_normal())
            .unwrap_or(1.0);
        let densities = self.with_power(side, seeds, best, differentiate, &|inputs| {
            term::density_sum(family, inputs, data)
        });
        let mut base = densities.plus(best, &of_failures);
        base.0[0] -= data.failures * best.ln();
        Separated { base, total }
    }

    /// The sum of -ln G over a column, where G is the function that the side's power raises.
    pub fn base_hazards(
        &self,
        side: usize,
        seeds: &[Seed],
        differentiate: bool,
        column: &Column,
    ) -> Derivatives {
        let family = &self.structure.sides[side].family;
        let of_survival = family.power().is_some_and(|power| power.of_survival);
        let part = if of_survival {
            Part::Survival(column)
        } else {
            Part::Cdf(column)
        };
        if column.is_empty() {
            return Derivatives::default();
        }
        let logs = self.with_power(side, seeds, 1.0, differentiate, &|inputs| {
            term::sum(family, inputs, part)
        });
        (-logs.jet()).derivatives()
    }

    /// Evaluates `f` with the side's power held at this value.
    fn with_power(
        &self,
        side: usize,
        seeds: &[Seed],
        power: f64,
        differentiate: bool,
        f: &dyn Fn(Inputs) -> Derivatives,
    ) -> Derivatives {
        let position = self.structure.sides[side]
            .family
            .power()
            .map(|power| power.index);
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

    /// Refuses values that a family gives no probability.
    pub fn check_support(&self) -> Result<()> {
        for side in self.all_sides() {
            let family = &self.structure.sides[side].family;
            let data = self.data[side];
            let is_possible = || {
                let is_allowed = |row: crate::data::Record| {
                    if row.is_right_censored() {
                        row.lower >= 0.0
                    } else {
                        row.upper > 0.0
                    }
                };
                (data.is_plain() && data.times[0] > 0.0) || data.records().all(is_allowed)
            };
            ensure!(
                family.get().allows_negative() || is_possible(),
                InvalidInput,
                "{} has a value that is not above zero, which the {} family rules out: use a family on \
                 the whole line, such as the normal or the Gumbel, or add a threshold",
                self.structure.sample_name(side),
                family.label()
            );
        }
        Ok(())
    }
}
