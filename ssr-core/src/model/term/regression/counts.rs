//! Logistic regression for trials, and Poisson regression for counts.
//!
//! With t = θ₀ + η, a row of n trials with d failures has ln L = -(n - d) ln(1 + e^-t) - d ln(1 + e^t), so
//! that t is the log odds of a pass. A row of d failures in a time T has ln L = dt - T e^t, so that t is
//! the log of the rate.

use super::columns::Formula;
use super::design::Design;
use super::linear::{Cells, Linear};
use super::lives::CHECKED_LEVELS;
use super::predictors::{AtSetting, Baseline, Predictors};
use crate::data::{Outcome, Outcomes};
use crate::error::{Advice, Result, ensure, error};
use crate::family::{Inputs, Parameter, Scaling};
use crate::interference::Accuracy;
use crate::model::law::Law;
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Coefficient, LinearPredictor, Parameters, Role, Slot};
use crate::model::quantity::Settings;
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::term::row_sums::Factors;
use crate::model::term::{
    Differentiable, HasCovariates, LawAt, LnFactor, Pointwise, PriorHints, Simulator, Size,
    Statistic, Term, WidePrior, summaries,
};
use crate::numeric::Probability;
use crate::numeric::jet::{Jet, Precise, Real, Scalar};
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::quadrature::integrate;
use crate::numeric::special::{LN_SQRT_2PI, logistic};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CountRegression {
    pub outcomes: Outcomes,
    #[serde(flatten)]
    pub formula: Formula,
}

impl ModelKind for CountRegression {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        let Self { outcomes, formula } = self;
        outcomes.check()?;
        ensure!(
            formula
                .effects
                .iter()
                .all(|effect| effect.parameter.is_none()),
            NotApplicable,
            "a logistic or Poisson regression has one parameter, on which every covariate acts: \
             leave out for_parameter"
        );
        let units = outcomes.rows().iter().map(|row| {
            if outcomes.is_pass_fail() {
                row.size
            } else {
                1.0
            }
        });
        let design = Design::new(outcomes.table(), formula, units)?;
        let parameter = Parameter::real(if outcomes.is_pass_fail() {
            "log odds"
        } else {
            "log rate"
        });
        let baseline = Baseline {
            slots: &[parameters.add(parameter.name(), parameter, Role::Other { unit: 1.0 })?],
            parameters: &[parameter],
            scaling: &[Scaling::Shift],
            weakest_link: None,
            unit_of_values: 1.0,
            unit_of_eta: 2.0,
        };
        let predictors = Predictors::new(
            design,
            &baseline,
            &specification.constraints.named_batches,
            parameters,
        )?;
        let term = Counted {
            predictors: Arc::new(predictors),
            outcomes: outcomes.clone(),
        };
        let law = term.law(term.predictors.at_z(&term.predictors.middle(), None));
        Ok(Assembly::of(term, law))
    }

    fn describe(&self, _specification: &Specification) -> String {
        let kind = if self.outcomes.is_pass_fail() {
            "logistic"
        } else {
            "Poisson"
        };
        format!("{kind} regression{}", self.formula.describe())
    }

    fn responses(&self) -> Vec<f64> {
        self.outcomes
            .rows()
            .iter()
            .flat_map(|row| [row.failures as f64, row.size])
            .collect()
    }

    fn contains(&self, smaller: &Specification) -> Option<bool> {
        Some(
            smaller
                .kinds
                .outcomes
                .as_ref()
                .is_some_and(|other| self.formula.contains(&other.formula)),
        )
    }
}

/// A trial or a count at one setting.
struct CountLaw {
    is_pass_fail: bool,
    /// t.
    predictor: LinearPredictor,
    /// σ, if the batch is a new one.
    new_batch: Option<Slot>,
}

impl CountLaw {
    fn at(&self, free: &[f64]) -> (f64, f64) {
        (
            self.predictor.value(free),
            self.new_batch.map_or(0.0, |spread| spread.value(free)),
        )
    }
}

impl Law for CountLaw {
    fn has_reliability(&self) -> bool {
        self.is_pass_fail
    }

    /// In a new batch, R is the mean of 1/(1 + e^(-t - σZ)).
    fn reliability(&self, free: &[f64], _accuracy: Accuracy) -> Option<Probability> {
        let (log_odds, spread) = self.at(free);
        if spread == 0.0 {
            return Some(Probability::from_logit(log_odds));
        }
        let mut term =
            |z: f64| logistic(spread * z - log_odds.abs()) * (-0.5 * z * z - LN_SQRT_2PI).exp();
        let smaller = Probability::new(integrate(&mut term, -12.0, 12.0, 1e-9).0);
        Some(if log_odds > 0.0 {
            smaller.complement()
        } else {
            smaller
        })
    }

    fn ln_failure_rate(&self, free: &[f64]) -> Option<f64> {
        let (log_rate, spread) = self.at(free);
        (!self.is_pass_fail).then_some(log_rate + 0.5 * spread * spread)
    }
}

struct Counted {
    predictors: Arc<Predictors>,
    outcomes: Outcomes,
}

impl Counted {
    fn law(
        &self,
        AtSetting {
            mut predictors,
            new_batch,
        }: AtSetting,
    ) -> Arc<dyn Law> {
        Arc::new(CountLaw {
            is_pass_fail: self.outcomes.is_pass_fail(),
            predictor: predictors.swap_remove(0),
            new_batch,
        })
    }

    fn linear_model(&self) -> Linear<'_> {
        Linear {
            predictors: &self.predictors,
            cells: self,
        }
    }

    fn rows(&self) -> impl Iterator<Item = (Outcome, usize)> {
        let cells = self
            .predictors
            .design
            .cell_of_row
            .iter()
            .map(|&cell| cell as usize);
        self.outcomes.rows().iter().copied().zip(cells)
    }

    fn by_cell(&self, of: impl Fn(Outcome) -> f64) -> Vec<f64> {
        let mut totals = vec![0.0; self.predictors.design.cells()];
        self.rows().for_each(|(row, cell)| totals[cell] += of(row));
        totals
    }

    fn of_row<T: Real>(&self, row: Outcome, t: T) -> T {
        let failures = row.failures as f64;
        if self.outcomes.is_pass_fail() {
            -((-t).softplus() * (row.size - failures) + t.softplus() * failures)
        } else {
            t * failures - t.exp() * row.size
        }
    }

    /// The t of all rows together, with half a failure and half a pass added to keep it finite.
    fn pooled(&self) -> f64 {
        let failures = self.size().failures;
        let size: f64 = self.outcomes.rows().iter().map(|row| row.size).sum();
        match self.outcomes.is_pass_fail() {
            true => ((size - failures + 0.5) / (failures + 0.5)).ln(),
            false => ((failures + 0.5) / size).ln(),
        }
    }
}

impl Cells for Counted {
    fn add_sums(&self, _stratum: usize, inputs: Inputs, factors: &Factors, sums: &mut [f64]) {
        let width = inputs.width();
        for (row, cell) in self.rows() {
            let eta = factors.logs[cell];
            let found = match inputs {
                Inputs::Values(theta) => self
                    .of_row(row, Scalar::constant(theta[0] + eta))
                    .derivatives(),
                Inputs::Seeds(seeds) => self
                    .of_row(row, Jet::<Precise, 1>::variable(0, seeds[0]) + eta)
                    .derivatives(),
            };
            sums[cell * width..][..width]
                .iter_mut()
                .zip(found.0)
                .for_each(|(sum, part)| *sum += part);
        }
    }

    fn failures(&self) -> Vec<f64> {
        self.by_cell(|row| row.failures as f64)
    }
}

impl Term for Counted {
    fn uses(&self) -> Vec<usize> {
        self.predictors.uses()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        self.linear_model().log_likelihood(free)
    }

    /// An observation is one trial, or one row of counts.
    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let observation = |count: f64, row: Outcome, cell: usize| Pointwise {
            count,
            value: Vector::of(&[row.failures as f64, row.size]),
            log_likelihood: Box::new(move |free, effects| {
                self.of_row(
                    row,
                    Scalar::constant(self.predictors.theta_in(free, cell, effects)[0]),
                )
                .value()
            }),
        };
        let mut all = Vec::new();
        for (row, cell) in self.rows() {
            if self.outcomes.is_pass_fail() {
                all.push(observation(
                    row.size - row.failures as f64,
                    Outcome {
                        failures: 0,
                        size: 1.0,
                    },
                    cell,
                ));
                all.push(observation(
                    row.failures as f64,
                    Outcome {
                        failures: 1,
                        size: 1.0,
                    },
                    cell,
                ));
            } else {
                all.push(observation(1.0, row, cell));
            }
        }
        all.retain(|unit| unit.count > 0.0);
        all
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let free = Vector::of(free);
        Ok(Box::new(move |stream, _| {
            let effects = self
                .linear_model()
                .batches()
                .map_or_else(Vec::new, |batches| batches.draw_effects(&free, stream));
            let draw = |(row, cell): (Outcome, usize)| {
                let t = self.predictors.theta_in(&free, cell, &effects)[0];
                let failures = match self.outcomes.is_pass_fail() {
                    true => stream.binomial(row.size as usize, logistic(-t)),
                    false => stream.poisson(row.size * t.exp())?,
                };
                Some(Outcome { failures, ..row })
            };
            let rows = self.rows().map(draw).collect::<Option<_>>();
            let rows = rows.ok_or_else(|| {
                error!(
                    Numerical,
                    "a simulated count overflowed: choose less extreme parameters"
                )
            })?;
            Ok(Box::new(Self {
                predictors: self.predictors.clone(),
                outcomes: self.outcomes.with_rows(rows),
            }))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        let formula = self.predictors.design.formula.clone();
        specification.kinds.outcomes = Some(Arc::new(CountRegression {
            outcomes: self.outcomes.clone(),
            formula,
        }));
    }

    fn size(&self) -> Size {
        let units: f64 = self.predictors.design.units.iter().sum();
        let failures: f64 = self
            .outcomes
            .rows()
            .iter()
            .map(|row| row.failures as f64)
            .sum();
        let events = if self.outcomes.is_pass_fail() {
            failures.min(units - failures)
        } else {
            failures
        };
        Size {
            units,
            failures,
            effective: self
                .linear_model()
                .batches()
                .map_or(events, |batches| events.min(batches.count() as f64)),
        }
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let predictors = &self.predictors;
        let coefficients =
            predictors
                .coefficients
                .iter()
                .filter_map(|coefficient| match *coefficient {
                    Coefficient::Own(slot) => Some(slot),
                    _ => None,
                });
        let zeros = coefficients
            .chain(predictors.named.iter().map(|&(_, slot)| slot))
            .map(|slot| (slot, 0.0));
        let spread = predictors.spread.map(|slot| (slot, 0.5));
        vec![
            likelihood.start_with(
                zeros
                    .chain(spread)
                    .chain([(predictors.baseline[0], self.pooled())]),
            ),
        ]
    }

    fn statistics(&self) -> Vec<Statistic> {
        let design = &self.predictors.design;
        let rows = self.outcomes.rows();
        let mut all = vec![
            Statistic::new("number of failures", self.size().failures),
            Statistic::new(
                "rows with no failure",
                rows.iter().filter(|row| row.failures == 0).count() as f64,
            ),
        ];
        let levels = design.levels();
        let failures = levels.totals(&self.failures());
        if levels.count() <= CHECKED_LEVELS {
            let named = |(&cell, failures): (&usize, f64)| {
                Statistic::new(format!("failures at {}", design.label(cell)), failures)
            };
            all.extend(levels.first_cells.iter().zip(failures).map(named));
        }
        let shares: Vec<f64> = rows
            .iter()
            .map(|row| row.failures as f64 / row.size)
            .collect();
        all.extend(summaries::of_values(
            if self.outcomes.is_pass_fail() {
                "share failed"
            } else {
                "failure rate"
            },
            &shares,
        ));
        all
    }

    fn check_maximum(&self) -> Result<()> {
        let passes = self
            .outcomes
            .is_pass_fail()
            .then(|| ("passes", self.by_cell(|row| row.size - row.failures as f64)));
        for (what, of_cells) in std::iter::once(("failures", self.failures())).chain(passes) {
            ensure!(
                of_cells.iter().any(|&count| count > 0.0),
                NoMaximum,
                advice = [Advice::UsePosterior],
                "no maximum exists: there are no {what} at all"
            );
            if let Some((name, level)) = self.predictors.design.level_without(&of_cells) {
                return Err(error!(
                    NoMaximum,
                    advice = [Advice::UsePosterior],
                    "no maximum exists: the level {level:?} of {name:?} has no {what}, so its \
                     coefficient runs off to infinity. Merge it with another level, or leave it \
                     out"
                ));
            }
        }
        Ok(())
    }

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        Some(self)
    }

    fn covariates(&self) -> Option<&dyn HasCovariates> {
        Some(self)
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        Some(self)
    }
}

impl Differentiable for Counted {
    fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        self.linear_model().expand(free, sum);
    }
}

impl HasCovariates for Counted {
    fn law_at(&self, settings: &Settings) -> Result<LawAt> {
        self.predictors
            .at(settings)
            .map(|(at, warnings)| (self.law(at), warnings))
    }

    fn linear(&self) -> Linear<'_> {
        self.linear_model()
    }
}

impl PriorHints for Counted {
    fn wide_prior(&self, index: usize) -> Option<WidePrior> {
        (self.predictors.baseline[0] == Slot::Free(index)).then(|| WidePrior::Normal {
            mean: self.pooled(),
            sd: 10.0,
        })
    }

    fn missing_failures(&self, is_default: &[bool]) -> Vec<LnFactor<'_>> {
        let has_default_level = self.predictors.baseline[0]
            .index()
            .is_some_and(|index| is_default[index]);
        let sizes: Vec<Option<f64>> = self.by_cell(|row| row.size).into_iter().map(Some).collect();
        let failure = Outcome {
            failures: 1,
            size: f64::from(self.outcomes.is_pass_fail()),
        };
        let chance = |(cell, _): (usize, f64)| -> LnFactor {
            Box::new(move |free| {
                self.of_row(
                    failure,
                    Scalar::constant(self.predictors.theta_in(free, cell, &[])[0]),
                )
                .value()
            })
        };
        self.linear_model()
            .unsupported(&sizes, has_default_level, is_default)
            .into_iter()
            .map(chance)
            .collect()
    }
}
