//! A strength and a stress that were measured on each unit, and that a copula joins.

use super::row_sums::{self, Part};
use super::sample::SAMPLE_NAMES;
use super::summaries::{self, Statistic};
use super::{Measured, Pointwise, Simulator, Size, Term, WidePrior};
use crate::data::{Block, Pairs, Sample};
use crate::error::{Result, ensure};
use crate::family::{Inputs, Watch};
use crate::interference::{Copula, PairRows, Seen, THETA};
use crate::model::law::Dependent;
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Parameters, Role, Slot};
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::term::Differentiable;
use crate::model::term::PriorHints;
use crate::numeric::Probability;
use crate::numeric::jet::components;
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::random::Stream;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PairedValues {
    pub copula: Copula,
    pub pairs: Pairs,
}

impl ModelKind for PairedValues {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        ensure!(
            !specification.constraints.spacings,
            NotApplicable,
            "pairs have no spacings: use the plain fit"
        );
        let (margins, samples) = (specification.margins(parameters)?, &specification.samples);
        ensure!(
            margins.len() == 2 && samples.len() == 2,
            InvalidInput,
            "pairs need a sample of strengths and one of stresses"
        );
        self.pairs.check()?;
        let theta = parameters.add(THETA, self.copula.parameter(), Role::Other { unit: 1.0 })?;
        let law = Arc::new(Dependent {
            margins: [margins[0].clone(), margins[1].clone()],
            copula: self.copula,
            theta,
        });
        Ok(Assembly::of(
            PairedTerm::new(law.clone(), self.pairs.clone(), [&samples[0], &samples[1]]),
            law,
        ))
    }

    fn describe(&self, specification: &Specification) -> String {
        format!(
            "{}, {} copula",
            super::Samples.describe(specification),
            self.copula
        )
    }

    fn contains(&self, smaller: &Specification) -> Option<bool> {
        Some(
            smaller
                .kinds
                .paired
                .as_ref()
                .map_or(smaller.kinds.is_empty(), |other| **other == *self),
        )
    }

    fn has_measured_coverage(&self) -> bool {
        true
    }
}

pub(crate) struct PairedTerm {
    law: Arc<Dependent>,
    pub pairs: Pairs,
    samples: [Sample; 2],
    blocks: [Vec<Block>; 2],
}

impl PairedTerm {
    /// `like` gives the samples' labels.
    fn new(law: Arc<Dependent>, pairs: Pairs, like: [&Sample; 2]) -> Self {
        Self {
            law,
            samples: [0, 1].map(|side| like[side].with_data(pairs.observations(side))),
            blocks: [0, 1].map(|side| PairRows::blocks(&pairs.values[side])),
            pairs,
        }
    }

    fn rows(&self, inputs: [Inputs; 2]) -> PairRows {
        PairRows::new(
            self.law.copula,
            [0, 1].map(|side| {
                (
                    &self.law.margins[side].family,
                    inputs[side],
                    &self.blocks[side][..],
                )
            }),
        )
    }

    /// A new pair for the unit of a row. A value that was censored keeps its time, and a unit whose two values
    /// share their censoring keeps that too. Other times are drawn from those in the sample.
    fn repeat_row(
        &self,
        row: usize,
        values: [f64; 2],
        watches: &[Watch; 2],
        stream: &mut Stream,
    ) -> [(f64, bool); 2] {
        let (real, is_exact) = self.pairs.row(row);
        let mut end = |side: usize| {
            if is_exact[side] {
                watches[side].end_after(real[side], stream)
            } else {
                real[side]
            }
        };
        let ends = if self.pairs.are_censored_together {
            [end(usize::from(
                is_exact[0] && (!is_exact[1] || real[1] > real[0]),
            )); 2]
        } else {
            [end(0), end(1)]
        };
        [0, 1].map(|side| (values[side].min(ends[side]), values[side] <= ends[side]))
    }
}

impl Term for PairedTerm {
    fn uses(&self) -> Vec<usize> {
        self.law
            .margins
            .iter()
            .flat_map(|margin| margin.uses())
            .chain(self.law.theta.index())
            .collect()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        let thetas = self.law.margins.each_ref().map(|margin| margin.theta(free));
        let inputs = thetas.each_ref().map(|theta| Inputs::Values(theta));
        let (rows, theta) = (self.rows(inputs), self.law.theta.value(free));
        let density = |side: usize| {
            row_sums::sum(
                &self.law.margins[side].family,
                inputs[side],
                Part::Density(&self.samples[side].data().packed().exact),
            )
            .value()
        };
        let joint: f64 = (0..self.pairs.len())
            .map(|row| rows.value(row, Seen::Exact(self.pairs.row(row).1), theta))
            .sum();
        density(0) + density(1) + joint
    }

    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let pair = |row: usize| {
            let (values, is_exact) = self.pairs.row(row);
            Pointwise {
                count: 1.0,
                value: Vector::of(&[values[0], values[1], is_exact[0].into(), is_exact[1].into()]),
                log_likelihood: Box::new(move |free, _| {
                    self.law
                        .with_pair(free, |pair| pair.log_likelihood(values, is_exact))
                }),
            }
        };
        (0..self.pairs.len()).map(pair).collect()
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let (free, watches) = (Vector::of(free), self.samples.each_ref().map(Watch::new));
        Ok(Box::new(move |stream, _| {
            let rows = self.law.with_pair(&free, |pair| {
                let draw = |row: usize| {
                    let values = pair.at_quantiles(
                        Probability::new(stream.uniform()),
                        Probability::new(stream.uniform()),
                    );
                    self.repeat_row(row, values, &watches, stream)
                };
                (0..self.pairs.len()).map(draw).collect::<Vec<_>>()
            });
            let pairs = self.pairs.with_rows(&rows);
            pairs.check()?;
            Ok(Box::new(Self::new(
                self.law.clone(),
                pairs,
                self.samples.each_ref(),
            )))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        specification.samples = self.samples.to_vec();
        specification.kinds.paired = Some(Arc::new(PairedValues {
            copula: self.law.copula,
            pairs: self.pairs.clone(),
        }));
    }

    fn size(&self) -> Size {
        let [x, y] = self.samples.each_ref().map(|sample| sample.data().failures);
        Size {
            units: self.pairs.len() as f64,
            failures: x.min(y),
            effective: x.min(y),
        }
    }

    fn margin(&self, number: usize) -> Option<Measured<'_>> {
        let sample = self.samples.get(number)?;
        Some(Measured {
            margin: &self.law.margins[number],
            sample,
            data: sample.data(),
            name: SAMPLE_NAMES[number],
            has_known_causes: false,
        })
    }

    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let mut starts = likelihood.starts_for(super::margins_in(self));
        if let Slot::Free(index) = self.law.theta {
            let (least, most) = self.law.copula.tau_range();
            let margin = 0.04 * (most - least);
            let theta = self
                .law
                .copula
                .rough_theta(self.pairs.rough_tau().clamp(least + margin, most - margin));
            starts.iter_mut().for_each(|start| start[index] = theta);
        }
        starts
    }

    fn statistics(&self) -> Vec<Statistic> {
        let mut all: Vec<Statistic> = (0..2)
            .flat_map(|side| summaries::of_sample(side, &self.samples[side]))
            .collect();
        let [x, y] = &self.pairs.values;
        all.push(Statistic::new(
            "rank correlation with the stress",
            self.pairs.rank_correlation(),
        ));
        all.push(Statistic::new(
            "units whose stress is the larger",
            x.iter().zip(y).filter(|(x, y)| y > x).count() as f64,
        ));
        all
    }

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        (self.law.has_derivatives()).then_some(self)
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        Some(self)
    }
}

impl Differentiable for PairedTerm {
    fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        let (seeds, theta, places) = self.law.seeds(free);
        let inputs = seeds.each_ref().map(|of_side| Inputs::Seeds(of_side));
        let rows = self.rows(inputs);
        let mut parts = vec![0.0; components(places.len())];
        for row in 0..self.pairs.len() {
            rows.add(row, Seen::Exact(self.pairs.row(row).1), theta, &mut parts);
        }
        sum.add_at(1.0, &parts, &places);
        for (side, first) in [(0, 0), (1, seeds[0].len())] {
            let exact = &self.samples[side].data().packed().exact;
            parts.fill(0.0);
            self.law.margins[side]
                .family
                .row_jets(crate::family::Part::Density, inputs[side], &exact.blocks)
                .add_sum(&exact.weights, &mut parts);
            sum.add_at(1.0, &parts, &places[first..][..seeds[side].len()]);
        }
    }
}

impl PriorHints for PairedTerm {
    /// These are flat near independence, so they do not add dependence, which would add reliability.
    fn wide_prior(&self, index: usize) -> Option<WidePrior> {
        let sd = match self.law.copula {
            Copula::Clayton | Copula::SurvivalClayton | Copula::Gumbel => 10.0,
            Copula::Frank => 20.0,
            _ => return None,
        };
        (self.law.theta == Slot::Free(index)).then_some(WidePrior::Normal {
            mean: self.law.copula.independence(),
            sd,
        })
    }
}
