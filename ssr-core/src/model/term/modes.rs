//! Competing modes of failure, where the data say which mode ended each life.
//!
//! A life is the least of one independent life for each mode. So the likelihood is a product over the modes, in
//! each of which the failures from the others are censored.

use super::row_sums;
use super::summaries::{self, Statistic};
use super::{Measured, Pointwise, Simulator, Size, Term};
use crate::data::{Observations, Record, Sample};
use crate::error::{Advice, Result, ensure, error};
use crate::family::{Composite, Form, Inputs, LifeTest, ORDINALS};
use crate::model::law::Independent;
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Margin, Parameters};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::term::Differentiable;
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::stats::normalised_weights;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The specification's sample has all the units, whatever their modes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct LabelledModes {
    pub names: Vec<String>,
    /// For each mode, its failures at each of that sample's distinct values.
    pub failures: Vec<Vec<u64>>,
}

impl ModelKind for LabelledModes {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        let modes = specification
            .only_family()?
            .composite()
            .filter(|composite| {
                composite.form == Form::Competing && composite.parts.len() == self.names.len()
            });
        let modes: &Composite = modes.ok_or_else(|| {
            error!(
                InvalidInput,
                "this model needs one family for each of its {} modes",
                self.names.len()
            )
        })?;
        let margins = specification.margins(parameters)?;
        let agrees = |data: &Observations| {
            let total = |row: usize| {
                self.failures
                    .iter()
                    .map(|of_mode| of_mode[row] as f64)
                    .sum::<f64>()
            };
            data.is_plain()
                && self.failures.len() == self.names.len()
                && self
                    .failures
                    .iter()
                    .all(|of_mode| of_mode.len() == data.times.len())
                && (0..data.times.len()).all(|row| total(row) == data.failed[row])
        };
        let pooled = specification
            .samples
            .first()
            .filter(|sample| agrees(sample.data()));
        let pooled = pooled.ok_or_else(|| {
            error!(
                InvalidInput,
                "the modes' failures do not add up to the sample's"
            )
        })?;
        let part = |mode: usize| {
            Margin::new(
                &modes.parts[mode],
                margins[0].slots[modes.places(mode)].to_vec(),
            )
        };
        let shared = Shared {
            margin: margins[0].clone(),
            parts: (0..self.names.len()).map(part).collect(),
        };
        Ok(Assembly::of(
            ModesTerm::new(Arc::new(shared), self.clone(), pooled.clone()),
            Independent::of(margins),
        ))
    }

    fn describe(&self, specification: &Specification) -> String {
        let roles: Vec<String> = ORDINALS
            .iter()
            .zip(&self.names)
            .map(|(ordinal, name)| format!("{ordinal}: {name}"))
            .collect();
        format!(
            "{} ({})",
            specification.families[0].label(),
            roles.join(", ")
        )
    }

    fn responses(&self) -> Vec<f64> {
        self.failures
            .iter()
            .flatten()
            .map(|&count| count as f64)
            .collect()
    }

    fn has_measured_coverage(&self) -> bool {
        true
    }
}

struct Shared {
    /// The life, whatever ends it.
    margin: Arc<Margin>,
    parts: Vec<Margin>,
}

struct ModesTerm {
    shared: Arc<Shared>,
    labels: LabelledModes,
    pooled: Sample,
    /// The rows as each mode sees them.
    views: Vec<Observations>,
}

impl ModesTerm {
    fn new(shared: Arc<Shared>, labels: LabelledModes, pooled: Sample) -> Self {
        let view = |failures: &Vec<u64>| {
            let rows = pooled.data().rows().zip(failures);
            Observations::from_rows(
                rows.map(|((x, failed, censored), &of_mode)| {
                    (x, of_mode as f64, failed + censored - of_mode as f64)
                })
                .collect(),
            )
        };
        Self {
            views: labels.failures.iter().map(view).collect(),
            shared,
            labels,
            pooled,
        }
    }

    fn modes(&self) -> impl Iterator<Item = (&Margin, &Observations)> {
        self.shared.parts.iter().zip(&self.views)
    }
}

impl Term for ModesTerm {
    fn uses(&self) -> Vec<usize> {
        self.shared.margin.uses().collect()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        self.modes()
            .map(|(mode, data)| {
                row_sums::log_likelihood(&mode.family, Inputs::Values(&mode.theta(free)), data)
                    .value()
            })
            .sum()
    }

    /// A unit adds ln S, and a failure also the log of its own mode's hazard.
    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let Shared { margin, parts } = &*self.shared;
        let unit = |x: f64, count: f64, mode: Option<usize>| Pointwise {
            count,
            value: Vector::pair(x, mode.map_or(-1.0, |mode| mode as f64)),
            log_likelihood: Box::new(move |free, _| {
                let ln_hazard = mode.map_or(0.0, |mode| {
                    parts[mode].member(&parts[mode].theta(free)).log_hazard(x)
                });
                ln_hazard
                    + margin
                        .member(&margin.theta(free))
                        .log_likelihood(&Record::right_censored(x))
            }),
        };
        let mut all = Vec::new();
        for (row, (x, _, censored)) in self.pooled.data().rows().enumerate() {
            all.extend(
                self.labels
                    .failures
                    .iter()
                    .enumerate()
                    .map(|(mode, of_mode)| unit(x, of_mode[row] as f64, Some(mode))),
            );
            all.push(unit(x, censored, None));
        }
        all.retain(|unit| unit.count > 0.0);
        all
    }

    /// The lives are drawn under the sample's scheme. Each then goes to a mode in proportion to its hazard there.
    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let test = LifeTest::like(&self.shared.margin.distribution(free), &self.pooled)?;
        let modes: Vec<_> = self
            .shared
            .parts
            .iter()
            .map(|mode| mode.distribution(free))
            .collect();
        Ok(Box::new(move |stream, _| {
            let mut data = Observations::default();
            test.run(stream, &mut data)?;
            let mut failures = vec![vec![0; data.times.len()]; modes.len()];
            for (row, (x, failed, _)) in data.rows().enumerate().filter(|(_, row)| row.1 > 0.0) {
                let shares = normalised_weights(
                    &modes
                        .iter()
                        .map(|mode| mode.log_hazard(x))
                        .collect::<Vec<_>>(),
                );
                for _ in 0..failed as usize {
                    let mut left = stream.uniform();
                    let mode = shares.iter().position(|share| {
                        left -= share;
                        left < 0.0
                    });
                    failures[mode.unwrap_or(modes.len() - 1)][row] += 1;
                }
            }
            let labels = LabelledModes {
                names: self.labels.names.clone(),
                failures,
            };
            Ok(Box::new(Self::new(
                self.shared.clone(),
                labels,
                self.pooled.with_data(data),
            )))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        specification.samples = vec![self.pooled.clone()];
        specification.kinds.modes = Some(Arc::new(self.labels.clone()));
    }

    fn size(&self) -> Size {
        let data = self.pooled.data();
        Size {
            units: data.units,
            failures: data.failures,
            effective: self
                .views
                .iter()
                .map(|view| view.failures)
                .fold(data.failures, f64::min),
        }
    }

    fn margin(&self, number: usize) -> Option<Measured<'_>> {
        (number == 0).then(|| Measured {
            margin: &self.shared.margin,
            sample: &self.pooled,
            data: self.pooled.data(),
            name: "the sample",
            has_known_causes: true,
        })
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let values = self
            .modes()
            .flat_map(|(mode, data)| mode.slots.iter().copied().zip(mode.family.start_from(data)));
        vec![likelihood.start_with(values)]
    }

    fn statistics(&self) -> Vec<Statistic> {
        let mut all = summaries::of_sample(0, &self.pooled);
        for (name, data) in self.labels.names.iter().zip(&self.views) {
            all.push(Statistic::new(format!("failures by {name}"), data.failures));
            all.push(Statistic::new(
                format!("median failure by {name}"),
                summaries::median_failure(data),
            ));
        }
        all
    }

    fn check_maximum(&self) -> Result<()> {
        for (name, (mode, data)) in self.labels.names.iter().zip(self.modes()) {
            ensure!(
                data.failures > 0.0 || mode.uses().next().is_none(),
                NoMaximum,
                advice = [Advice::StatePriors],
                "no maximum exists: no unit failed by {name:?}. Leave that mode out"
            );
        }
        Ok(())
    }

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        (self
            .shared
            .parts
            .iter()
            .all(|mode| mode.family.has_derivatives()))
        .then_some(self)
    }
}

impl Differentiable for ModesTerm {
    fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        for (mode, data) in self.modes() {
            let (seeds, places) = mode.seeds(free);
            sum.add_at(
                1.0,
                &row_sums::log_likelihood(&mode.family, Inputs::Seeds(&seeds), data).0,
                &places,
            );
        }
    }
}
