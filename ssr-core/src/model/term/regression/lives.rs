//! Lives or strengths with covariates, batches or both.

use super::batches::BatchSums;
use super::columns::Formula;
use super::design::Design;
use super::linear::{Cells, Linear};
use super::predictors::{AtSetting, Baseline, Predictors};
use super::repeat::Repeat;
use super::shortcuts::{BatchedRows, LogNormalSums, WeibullSums};
use crate::data::{Observations, Packed, Record, Sample, Specimens};
use crate::error::{Advice, Result, ensure, error};
use crate::family::{Distribution, Inputs, Member};
use crate::model::law::{Independent, Law};
use crate::model::likelihood::Likelihood;
use crate::model::parameters::{Axis, Coefficient, LinearPredictor, Margin, Parameters, Slot};
use crate::model::quantity::Settings;
use crate::model::specification::{Assembly, ModelKind, Specification};
use crate::model::starts::natural_unit;
use crate::model::term::row_sums::{Factors, add_group_sums};
use crate::model::term::{
    Differentiable, HasCovariates, LawAt, LnFactor, Measured, Pivotal, Pointwise, PriorHints,
    Simulator, Size, Statistic, Term, summaries,
};
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::stats;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// A predictive check looks at each level on its own if there are no more than this.
pub(super) const CHECKED_LEVELS: usize = 6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LifeRegression {
    pub specimens: Specimens,
    #[serde(flatten)]
    pub formula: Formula,
}

impl ModelKind for LifeRegression {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        let family = specification.only_family()?;
        let Self { specimens, formula } = self;
        let scaling = family.scaling().filter(|_| family.threshold().is_none());
        ensure!(
            scaling.is_some()
                || (formula.batches.is_none()
                    && formula
                        .effects
                        .iter()
                        .all(|effect| effect.parameter.is_some())),
            NotApplicable,
            advice = [Advice::CovariatesOnParameter],
            "covariates and batches act on the scale, and the {} family has no plain scale: use \
             another, such as the Weibull or the lognormal",
            family.label()
        );
        let units = specimens.records().iter().map(|record| record.count as f64);
        let design = Design::new(specimens.table(), formula, units)?;
        // With covariates a power is no longer separable.
        let margin = Margin {
            own_power: None,
            ..parameters.add_family(None, family)?
        };
        let has_one_shape = formula
            .effects
            .iter()
            .all(|effect| effect.parameter.is_none());
        let data = specimens.pooled().data();
        let baseline = Baseline {
            slots: &margin.slots,
            parameters: family.parameters(),
            scaling: scaling.unwrap_or_default(),
            weakest_link: (family.traits().weakest_link && has_one_shape).then(|| margin.slots[0]),
            unit_of_values: if has_one_shape {
                1.0
            } else {
                natural_unit(data)
            },
            unit_of_eta: formula
                .batches
                .as_ref()
                .map_or(1.0, |_| data.rough().log_spread),
        };
        let predictors = Predictors::new(
            design,
            &baseline,
            &specification.constraints.named_batches,
            parameters,
        )?;
        let cells = predictors.design.cell_of_row.as_slice().into();
        let shared = Arc::new(Shared { margin, predictors });
        let law = shared.law(shared.predictors.at_z(&shared.predictors.middle(), None));
        Ok(Assembly::of(
            Lives::new(
                shared,
                specimens.shared_records(),
                cells,
                specimens.pooled().clone(),
            ),
            law,
        ))
    }

    fn describe(&self, specification: &Specification) -> String {
        format!(
            "{}{}",
            specification.families[0].label(),
            self.formula.describe()
        )
    }

    fn has_measured_coverage(&self) -> bool {
        self.formula
            .effects
            .iter()
            .all(|effect| effect.parameter.is_none())
    }

    fn contains(&self, smaller: &Specification) -> Option<bool> {
        let other = smaller.kinds.covariates.as_ref();
        Some(other.map_or(smaller.kinds.is_empty(), |other| {
            self.formula.contains(&other.formula)
        }))
    }
}

/// What all repeats of the experiment have in common.
pub(super) struct Shared {
    /// The family at the mean of the covariates, in the median batch.
    pub margin: Margin,
    pub predictors: Predictors,
}

impl Shared {
    fn law(
        &self,
        AtSetting {
            mut predictors,
            new_batch,
        }: AtSetting,
    ) -> Arc<dyn Law> {
        let mut margin = self.margin.clone();
        if let Some(spread) = new_batch {
            margin.family = margin.family.with_random_scale();
            margin.slots.push(spread);
            predictors.push(LinearPredictor {
                baseline: spread,
                link: Axis::Linear(1.0),
                terms: Vec::new(),
                factor: Vec::new(),
            });
        }
        let is_moved = |predictor: &LinearPredictor| {
            !predictor.terms.is_empty() || !predictor.factor.is_empty()
        };
        if predictors.iter().any(is_moved) {
            margin.predictors = predictors;
        }
        Independent::of(vec![Arc::new(margin)])
    }
}

pub(super) struct Lives {
    pub shared: Arc<Shared>,
    records: Arc<[Record]>,
    cells: Arc<[u32]>,
    pub pooled: Sample,
    /// The rows of each stratum, with their cells.
    packed: Vec<Packed>,
    batched: OnceLock<BatchedRows>,
}

/// Each row that has units, with its cell. Equal neighbours, such as the survivors of one test, are one row.
fn merged<'a>(
    records: &'a [Record],
    cells: &'a [u32],
) -> impl Iterator<Item = (Record, usize)> + 'a {
    let mut rows = records
        .iter()
        .zip(cells)
        .filter(|(record, _)| record.count > 0)
        .peekable();
    std::iter::from_fn(move || {
        let (&(mut record), &cell) = rows.next()?;
        while let Some((same, _)) = rows
            .next_if(|(next, next_cell)| **next_cell == cell && record.times(next.count) == **next)
        {
            record.count += same.count;
        }
        Some((record, cell as usize))
    })
}

impl Lives {
    fn new(shared: Arc<Shared>, records: Arc<[Record]>, cells: Arc<[u32]>, pooled: Sample) -> Self {
        let strata = &shared.predictors.design.strata;
        let packed = match strata.count() {
            1 => vec![Packed::new(
                merged(&records, &cells).map(|(record, cell)| (record, Some(cell as u32))),
            )],
            count => {
                let mut of_strata = vec![Vec::new(); count];
                merged(&records, &cells).for_each(|(record, cell)| {
                    of_strata[strata.of(cell)].push((record, Some(cell as u32)))
                });
                of_strata
                    .into_iter()
                    .map(|rows| Packed::new(rows.into_iter()))
                    .collect()
            }
        };
        Self {
            shared,
            records,
            cells,
            pooled,
            packed,
            batched: OnceLock::new(),
        }
    }

    /// The same model for other rows, each with its cell.
    pub fn with_rows(&self, rows: impl Iterator<Item = (Record, u32)>) -> Box<dyn Term> {
        let (records, cells): (Vec<Record>, Vec<u32>) = rows.unzip();
        let pooled = self
            .pooled
            .with_data(Observations::from_records(records.clone()));
        Box::new(Self::new(
            self.shared.clone(),
            records.into(),
            cells.into(),
            pooled,
        ))
    }

    /// Each row that has units, with its cell.
    pub fn rows(&self) -> impl Iterator<Item = (&Record, usize)> + Clone {
        let cells = self.cells.iter().map(|&cell| cell as usize);
        self.records
            .iter()
            .zip(cells)
            .filter(|(record, _)| record.count > 0)
    }

    fn linear_model(&self) -> Linear<'_> {
        Linear {
            predictors: &self.shared.predictors,
            cells: self,
        }
    }

    fn measured<'a>(&'a self, data: &'a Observations) -> Measured<'a> {
        Measured {
            margin: &self.shared.margin,
            sample: &self.pooled,
            data,
            name: "the sample",
            has_known_causes: false,
        }
    }

    fn member<'a>(&'a self, theta: &'a [f64]) -> Member<'a> {
        self.shared.margin.member(theta)
    }

    /// The rows of each class, for classes of cells.
    fn pooled_by(&self, classes: usize, class_of: impl Fn(usize) -> usize) -> Vec<Observations> {
        let mut rows = vec![Vec::new(); classes];
        self.rows()
            .for_each(|(record, cell)| rows[class_of(cell)].push(*record));
        rows.into_iter().map(Observations::from_records).collect()
    }

    /// β by least squares on the logs of the values, censored or not.
    fn rough_betas(&self) -> Vector {
        let predictors = &self.shared.predictors;
        let design = &predictors.design;
        let mut products = Vector::zeros(design.columns.len());
        let factor = design
            .covariances()
            .inverse_factor()
            .filter(|_| self.pooled.data().times[0] > 0.0);
        let Some(factor) = factor else {
            return products;
        };
        let mut logs = vec![0.0; design.cells()];
        for (record, cell) in merged(&self.records, &self.cells) {
            logs[cell] += record.count as f64 * record.typical().ln() / self.pooled.data().units;
        }
        logs.iter()
            .enumerate()
            .for_each(|(cell, &log)| products.add(log, design.z(cell)));
        let mut betas = factor.combine(&factor.dots(&products));
        betas
            .iter_mut()
            .zip(&predictors.acts_on)
            .filter(|(_, position)| position.is_some())
            .for_each(|(beta, _)| *beta = 0.0);
        betas
    }
}

impl Cells for Lives {
    fn add_sums(&self, stratum: usize, inputs: Inputs, factors: &Factors, sums: &mut [f64]) {
        add_group_sums(
            &self.shared.margin.family,
            inputs,
            &self.packed[stratum],
            factors,
            sums,
        );
    }

    fn failures(&self) -> Vec<f64> {
        let mut failures = vec![0.0; self.shared.predictors.design.cells()];
        let failed = self
            .rows()
            .filter(|(record, _)| !record.is_right_censored());
        failed.for_each(|(record, cell)| failures[cell] += record.count as f64);
        failures
    }

    fn shortcut(&self) -> Option<Box<dyn BatchSums + '_>> {
        let Shared { margin, predictors } = &*self.shared;
        let (traits, data) = (margin.family.traits(), self.pooled.data());
        let rows = || {
            self.batched
                .get_or_init(|| BatchedRows::new(predictors, self.rows()))
        };
        let is_lognormal = traits.normal_after.is_some() && !margin.family.allows_negative();
        if predictors.acts_on.iter().any(Option::is_some) {
            None
        } else if traits.weakest_link && !data.has_intervals() && !data.has_ceilings() {
            Some(Box::new(WeibullSums::new(rows(), predictors)))
        } else if is_lognormal && data.is_complete() {
            Some(Box::new(LogNormalSums::new(rows(), predictors)))
        } else {
            None
        }
    }
}

impl Term for Lives {
    fn uses(&self) -> Vec<usize> {
        self.shared.predictors.uses()
    }

    fn log_likelihood(&self, free: &[f64]) -> f64 {
        self.linear_model().log_likelihood(free)
    }

    /// With batches, leaving a unit out asks how well the rest of its own batch predicts it.
    fn pointwise(&self) -> Vec<Pointwise<'_>> {
        let unit = |(&record, cell): (&Record, usize)| Pointwise {
            count: record.count as f64,
            value: Vector::of(&[record.lower, record.upper]),
            log_likelihood: Box::new(move |free, effects| {
                self.member(&self.shared.predictors.theta_in(free, cell, effects))
                    .log_likelihood(&record)
            }),
        };
        self.rows().map(unit).collect()
    }

    fn simulator(&self, free: &[f64]) -> Result<Simulator<'_>> {
        let repeat = Repeat::new(self)?;
        let free = Vector::of(free);
        Ok(Box::new(move |stream, _| {
            let effects = self
                .linear_model()
                .batches()
                .map_or_else(Vec::new, |batches| batches.draw_effects(&free, stream));
            Ok(self.with_rows(repeat.run(&free, &effects, stream)?.into_iter()))
        }))
    }

    fn store(&self, specification: &mut Specification) {
        let design = &self.shared.predictors.design;
        let rows: Vec<usize> = self
            .cells
            .iter()
            .map(|&cell| design.first_rows[cell as usize])
            .collect();
        let used = design.formula.covariates();
        let table = design.table.select(&rows, &|name| {
            used.iter().any(|column| column.eq_ignore_ascii_case(name))
        });
        let specimens = Specimens::of(self.records.clone(), table, self.pooled.clone());
        specification.kinds.covariates = Some(Arc::new(LifeRegression {
            specimens,
            formula: design.formula.clone(),
        }));
        specification.samples.push(self.pooled.clone());
    }

    fn size(&self) -> Size {
        let Observations {
            units, failures, ..
        } = *self.pooled.data();
        Size {
            units,
            failures,
            effective: self
                .linear_model()
                .batches()
                .map_or(failures, |batches| failures.min(batches.count() as f64)),
        }
    }

    fn margin(&self, number: usize) -> Option<Measured<'_>> {
        (number == 0).then(|| self.measured(self.pooled.data()))
    }

    /// β by least squares, and the family's own starts for the rows as if all were at the mean.
    fn starts(&self, likelihood: &Likelihood) -> Vec<Vector> {
        let predictors = &self.shared.predictors;
        let design = &predictors.design;
        let betas = self.rough_betas();
        let factors: Vec<f64> = (0..design.cells())
            .map(|cell| (-betas.dot(design.z(cell))).exp())
            .collect();
        let levelled = |(record, cell): (Record, usize)| {
            let count = record.count as f64;
            let failed = if record.is_right_censored() {
                0.0
            } else {
                count
            };
            (record.typical() * factors[cell], failed, count - failed)
        };
        let data =
            Observations::from_rows(merged(&self.records, &self.cells).map(levelled).collect());
        let coefficients =
            predictors
                .coefficients
                .iter()
                .zip(betas.iter())
                .filter_map(|(coefficient, &beta)| match *coefficient {
                    Coefficient::Own(slot) => Some((slot, beta)),
                    _ => None,
                });
        let spread = predictors
            .spread
            .map(|slot| (slot, 0.5 * data.rough().log_spread));
        let others: Vec<(Slot, f64)> = coefficients
            .chain(spread)
            .chain(predictors.named.iter().map(|&(_, slot)| (slot, 0.0)))
            .collect();
        let direct = self
            .shared
            .margin
            .family
            .kernels()
            .and_then(|kernels| kernels.direct_fit(&data));
        let mut guesses = match direct.filter(|found| found.log_likelihood.is_finite()) {
            Some(found) => vec![found.theta.to_vec()],
            None => likelihood.guesses(&self.measured(&data)),
        };
        guesses.resize(guesses.len().max(1), Vec::new());
        let start = |theta: Vec<f64>| {
            likelihood.start_with(
                predictors
                    .baseline
                    .iter()
                    .copied()
                    .zip(theta)
                    .chain(others.iter().copied()),
            )
        };
        guesses.into_iter().map(start).collect()
    }

    /// The rows as if all were at the mean of the covariates, and in the median batch.
    fn fitted_samples(&self, free: &[f64]) -> Vec<(Sample, Distribution)> {
        let predictors = &self.shared.predictors;
        let effects = self
            .linear_model()
            .batches()
            .map_or_else(Vec::new, |batches| batches.effects(free));
        let middle = self.shared.margin.distribution(free);
        let adjusted = |(record, cell)| {
            self.member(&predictors.theta_in(free, cell, &effects))
                .transport(record, middle.member())
        };
        let data = Observations::from_records(self.rows().map(adjusted).collect());
        vec![(self.pooled.with_data(data), middle)]
    }

    fn statistics(&self) -> Vec<Statistic> {
        let design = &self.shared.predictors.design;
        let mut all = summaries::of_sample(0, &self.pooled);
        let levels = design.levels();
        if levels.count() <= CHECKED_LEVELS {
            for (data, &cell) in self
                .pooled_by(levels.count(), |cell| levels.of(cell))
                .iter()
                .zip(&levels.first_cells)
            {
                let label = design.label(cell);
                all.push(Statistic::new(
                    format!("failures at {label}"),
                    data.failures,
                ));
                all.push(Statistic::new(
                    format!("median failure at {label}"),
                    summaries::median_failure(data),
                ));
            }
        }
        if design.batches.count() > 1 {
            let batches = self.pooled_by(design.batches.count(), |cell| design.batches.of(cell));
            let medians: Vec<f64> = batches.iter().map(summaries::median_failure).collect();
            all.push(Statistic::new(
                "sd of the batches' median failures",
                stats::variance(&medians).sqrt(),
            ));
        }
        all
    }

    fn check_maximum(&self) -> Result<()> {
        let design = &self.shared.predictors.design;
        let has_category = design.columns.iter().any(|column| column.level.is_some());
        match has_category
            .then(|| design.level_without(&self.failures()))
            .flatten()
        {
            None => Ok(()),
            Some((name, level)) => Err(error!(
                NoMaximum,
                advice = [Advice::UsePosterior],
                "no maximum exists: the level {level:?} of {name:?} has no failures, so the \
                 likelihood keeps rising as its life grows. Merge it with another level, or leave \
                 it out"
            )),
        }
    }

    fn derivatives(&self) -> Option<&dyn Differentiable> {
        (self.shared.margin.family.has_derivatives()).then_some(self)
    }

    fn pivots(&self) -> Option<&dyn Pivotal> {
        (self.pooled.is_complete() && self.linear_model().batches().is_none()).then_some(self)
    }

    fn covariates(&self) -> Option<&dyn HasCovariates> {
        Some(self)
    }

    fn prior_hints(&self) -> Option<&dyn PriorHints> {
        Some(self)
    }
}

impl Differentiable for Lives {
    fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        self.linear_model().expand(free, sum);
    }
}

impl Pivotal for Lives {
    fn with_same_pivots(&self, from: &[f64], to: &[f64]) -> Option<Box<dyn Term>> {
        let moved = |(record, cell): (&Record, usize)| {
            let [from, to] =
                [from, to].map(|free| self.shared.predictors.theta_in(free, cell, &[]));
            (
                self.member(&from).transport(record, self.member(&to)),
                cell as u32,
            )
        };
        Some(self.with_rows(self.rows().map(moved)))
    }
}

impl HasCovariates for Lives {
    fn law_at(&self, settings: &Settings) -> Result<LawAt> {
        self.shared
            .predictors
            .at(settings)
            .map(|(at, warnings)| (self.shared.law(at), warnings))
    }

    fn linear(&self) -> Linear<'_> {
        self.linear_model()
    }
}

impl PriorHints for Lives {
    fn missing_failures(&self, is_default: &[bool]) -> Vec<LnFactor<'_>> {
        let Shared { margin, predictors } = &*self.shared;
        let mut ends = vec![None; predictors.design.cells()];
        for (record, cell) in self.rows().filter(|(record, _)| record.is_right_censored()) {
            ends[cell] = Some(record.lower.max(ends[cell].unwrap_or(f64::MIN)));
        }
        let has_default_level = margin.level_parameters().any(|index| is_default[index]);
        let chance = |(cell, end): (usize, f64)| -> LnFactor {
            Box::new(move |free| {
                self.member(&predictors.theta_in(free, cell, &[]))
                    .log_cumulative_hazard(end)
            })
        };
        self.linear_model()
            .unsupported(&ends, has_default_level, is_default)
            .into_iter()
            .map(chance)
            .collect()
    }
}
