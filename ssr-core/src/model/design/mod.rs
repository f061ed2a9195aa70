//! Covariates that act on the scale: a unit's variable is e^(z·β) times that of the family.
//!
//! Each z is measured from its mean, so the family's own parameters describe a unit in the middle of
//! the data, and are little correlated with the coefficients.

mod covariates;

pub(crate) use covariates::*;

use super::structure::{Side, Slot, Structure};
use super::term::group_sums;
use crate::data::{Observations, Packed, Record, Setting, Specimens};
use crate::error::{Result, ensure, error, limits, quoted};
use crate::family::{AnyFamily, Inputs, Scaling};
use crate::numeric::jet::{Derivatives, MOST_VARIABLES, Seed};
use crate::numeric::linalg::{Matrix, Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use serde::{Deserialize, Serialize};

/// Below this eigenvalue of their correlations, covariates cannot be told apart.
const COLLINEAR: f64 = 1e-10;

pub(crate) struct Design {
    pub columns: Vec<Column>,
    pub scaling: Vec<Scaling>,
    /// The centred z of each group, one group after another. A group is a run of rows that share them.
    z: Vec<f64>,
    /// The group of each row.
    groups: Vec<u32>,
    /// The rows with their groups. Equal neighbours, such as the survivors of one test, are one row.
    merged: Vec<(Record, u32)>,
    packed: Packed,
    specimens: Specimens,
}

impl Design {
    /// The coefficients are left fixed at zero, for the structure to assign.
    pub fn new(family: &AnyFamily, covariates: &Covariates) -> Result<Self> {
        let Covariates { specimens, effects } = covariates;
        specimens.check()?;
        let scaling = family.scaling().filter(|_| family.threshold().is_none()).ok_or_else(|| {
            error!(NotApplicable, "covariates act on the scale, and the {} family has no plain scale: use another, such as the Weibull or the lognormal", family.label())
        })?;
        ensure!(
            !effects.is_empty(),
            InvalidInput,
            "the regression has no covariate: add one, such as .log(\"length\")"
        );
        let mut columns = Vec::new();
        for effect in effects {
            columns.extend(columns_of(effect, specimens.settings(&effect.covariate)?)?);
        }
        limits::check(
            "the number of coefficients",
            columns.len(),
            1,
            limits::COEFFICIENTS,
        )?;

        let settings = columns
            .iter()
            .map(|column| specimens.settings(&column.effect.covariate));
        let settings: Vec<&[Setting]> = settings.collect::<Result<_>>()?;
        let records = specimens.records();
        let mut z = Vec::new();
        let mut groups = Vec::with_capacity(records.len());
        for row in 0..records.len() {
            if row == 0 || settings.iter().any(|column| column[row] != column[row - 1]) {
                for (column, settings) in columns.iter().zip(&settings) {
                    z.push(column.raw(&settings[row])?);
                }
            }
            groups.push((z.len() / columns.len() - 1) as u32);
        }
        let merged = merge_neighbours(records, &groups);
        let packed = Packed::new(merged.iter().map(|&(record, group)| (record, Some(group))));
        let mut design = Self {
            columns,
            scaling: scaling.to_vec(),
            z,
            groups,
            merged,
            packed,
            specimens: specimens.clone(),
        };
        design.centre()?;
        Ok(design)
    }

    pub fn specimens(&self) -> &Specimens {
        &self.specimens
    }

    /// The rows as if all were at the mean of the covariates.
    pub fn levelled(&self, free: &[f64]) -> Observations {
        let coefficients = self.coefficients(free);
        let level = |(row, record): (usize, &Record)| {
            record.mapped(|x| x * (-coefficients.dot(self.row_z(row))).exp())
        };
        Observations::from_records(
            self.specimens
                .records()
                .iter()
                .enumerate()
                .map(level)
                .collect(),
        )
    }

    fn group_z(&self) -> std::slice::ChunksExact<'_, f64> {
        self.z.chunks_exact(self.columns.len())
    }

    /// The centred z of a row.
    pub fn row_z(&self, row: usize) -> &[f64] {
        &self.z[self.groups[row] as usize * self.columns.len()..][..self.columns.len()]
    }

    /// For each group, the sum of `f` over its units.
    fn group_totals(&self, f: impl Fn(&Record) -> f64) -> Vec<f64> {
        let mut totals = vec![0.0; self.group_z().len()];
        for &(ref record, group) in &self.merged {
            totals[group as usize] += record.count as f64 * f(record);
        }
        totals
    }

    /// The mean product of each pair of centred columns.
    pub fn covariances(&self) -> Matrix {
        let units = self.specimens.pooled().data().units;
        let mut covariances = Matrix::diagonal(self.columns.len(), 0.0);
        for (z, count) in self.group_z().zip(self.group_totals(|_| 1.0)) {
            covariances.add_outer(count / units, z, z);
        }
        covariances
    }

    /// Centres the columns, and refuses those that say nothing or repeat others.
    fn centre(&mut self) -> Result<()> {
        let width = self.columns.len();
        let counts = self.group_totals(|_| 1.0);
        let units: f64 = counts.iter().sum();
        for (k, column) in self.columns.iter_mut().enumerate() {
            column.centre = self.z[k..]
                .iter()
                .step_by(width)
                .zip(&counts)
                .map(|(z, count)| z * count / units)
                .sum();
            self.z[k..]
                .iter_mut()
                .step_by(width)
                .for_each(|z| *z -= column.centre);
        }
        let covariances = self.covariances();
        for (k, column) in self.columns.iter_mut().enumerate() {
            column.spread = covariances[k][k].sqrt();
            ensure!(
                column.spread > 1e-12 * column.centre.abs() && column.spread.is_finite(),
                InvalidInput,
                "{:?} is the same in every row, so its effect cannot be estimated: leave it out",
                column.effect.covariate
            );
        }
        let correlation = |i: usize, j: usize| {
            covariances[i][j] / self.columns[i].spread / self.columns[j].spread
        };
        let correlations: Matrix = (0..width)
            .map(|i| (0..width).map(|j| correlation(i, j)).collect())
            .collect();
        let eigen = correlations.eigen();
        let Some(flat) = eigen.values.iter().position(|&value| value < COLLINEAR) else {
            return Ok(());
        };
        let involved = self
            .columns
            .iter()
            .zip(eigen.vectors[flat].iter())
            .filter(|(_, weight)| weight.abs() > 1e-3);
        Err(error!(
            InvalidInput,
            "the covariates {} are collinear: one follows from the others, so their effects cannot be \
             told apart. Leave one out",
            quoted(involved.map(|(column, _)| &column.name))
        ))
    }

    /// Refuses a level of a category whose life has no upper limit.
    pub fn check_levels(&self) -> Result<()> {
        for column in self.columns.iter().filter(|column| column.level.is_some()) {
            let name = &column.effect.covariate;
            let settings = self.specimens.settings(name)?;
            for level in levels(settings)? {
                let mut rows = self.specimens.records().iter().zip(settings);
                ensure!(
                    rows.any(|(record, setting)| setting == level
                        && record.count > 0
                        && !record.is_right_censored()),
                    NoMaximum,
                    "no maximum exists: the level {:?} of {name:?} has no failures, so the likelihood keeps \
                     rising as its life grows. Merge it with another level, leave it out, or use a posterior",
                    level.level()
                );
            }
        }
        Ok(())
    }

    /// A change that matters, if the free parameter is a coefficient.
    pub fn unit_of(&self, index: usize) -> Option<f64> {
        let is_it = |column: &&Column| matches!(column.coefficient, Coefficient::Own(Slot::Free(own)) if own == index);
        self.columns
            .iter()
            .find(is_it)
            .map(|column| 1.0 / column.spread)
    }

    pub fn coefficients(&self, free: &[f64]) -> Vector {
        self.columns
            .iter()
            .map(|column| column.coefficient.value(free))
            .collect()
    }

    fn sums(&self, family: &AnyFamily, inputs: Inputs, coefficients: &Vector) -> Vec<Derivatives> {
        let ln_factors: Vector = self.group_z().map(|z| coefficients.dot(z)).collect();
        let mut sums = vec![Derivatives::default(); ln_factors.len()];
        group_sums(family, inputs, &self.packed, &ln_factors, &mut sums);
        sums
    }

    pub fn log_likelihood(&self, side: &Side, free: &[f64]) -> f64 {
        let sums = self.sums(
            &side.family,
            Inputs::Values(&side.theta(free)),
            &self.coefficients(free),
        );
        sums.iter().map(Derivatives::value).sum()
    }

    /// Adds the log-likelihood with its derivatives.
    ///
    /// A change in a group's log factor is a change of the family's parameters in a known direction, so
    /// the derivatives in those parameters give the ones in the coefficients too.
    pub fn add_log_likelihood(&self, side: &Side, free: &[Variable], sum: &mut Quadratic) {
        let count = side.slots.len();
        let mut variables: Small<Variable> =
            side.slots.iter().map(|slot| slot.variable(free)).collect();
        let mut seeds = Small::default();
        // How fast each parameter moves with the log factor, and how that speed grows with the parameter.
        let mut speeds = Vector::zeros(count);
        let mut growths = Vector::zeros(count);
        for (i, (variable, scaling)) in variables.iter_mut().zip(&self.scaling).enumerate() {
            let Seed {
                value,
                slope,
                second_derivative,
            } = variable.seed;
            // Each parameter is differentiated in units of its own size, which keeps the results in range.
            let size = if value.abs() > 1e-100 && *scaling != Scaling::Shift {
                value.abs()
            } else {
                1.0
            };
            seeds.push(Seed::linear(value, size));
            variable.seed = Seed {
                value,
                slope: slope / size,
                second_derivative: second_derivative / size,
            };
            [speeds[i], growths[i]] = match *scaling {
                Scaling::Power(power) => [power * value / size, power],
                Scaling::Shift => [1.0, 0.0],
            };
        }
        self.columns
            .iter()
            .for_each(|column| variables.push(column.coefficient.variable(free)));
        let coefficients: Vector = variables[count..]
            .iter()
            .map(|variable| variable.seed.value)
            .collect();

        let mut local = Quadratic::zero(variables.len());
        let mut whole = Derivatives::default();
        let cross = &mut [0.0; MOST_VARIABLES][..count];
        let (speeds, growths) = (&speeds[..], &growths[..]);
        for (group, z) in self
            .sums(&side.family, Inputs::Seeds(&seeds), &coefficients)
            .iter()
            .zip(self.group_z())
        {
            whole = whole.plus(1.0, group);
            let mut slope = 0.0;
            for i in 0..count {
                slope += speeds[i] * group.first(i);
                cross[i] = growths[i] * group.first(i)
                    + (0..count)
                        .map(|j| speeds[j] * group.second(i, j))
                        .sum::<f64>();
            }
            let second_derivative: f64 = speeds
                .iter()
                .zip(&*cross)
                .map(|(speed, cross)| speed * cross)
                .sum();
            for (k, &value) in z.iter().enumerate() {
                local.gradient[count + k] += value * slope;
                let column = &mut local.curvature[count + k];
                column.add(-value, cross);
                column[count..]
                    .iter_mut()
                    .zip(z)
                    .for_each(|(entry, other)| *entry -= value * other * second_derivative);
            }
        }
        for k in count..variables.len() {
            (0..count).for_each(|i| local.curvature[i][k] = local.curvature[k][i]);
        }
        local.add_at(1.0, &whole, &(0..count).map(Some).collect::<Small<_>>());
        sum.add_chained(&local, &variables);
    }

    /// The coefficients by least squares on the logs, and the family's own starts for what is left.
    pub fn starts(&self, structure: &Structure) -> Vec<Vector> {
        let units = self.specimens.pooled().data().units;
        let logs =
            self.group_totals(|record| record.typical().abs().max(f64::MIN_POSITIVE).ln() / units);
        let mut products = Vector::zeros(self.columns.len());
        self.group_z()
            .zip(logs)
            .for_each(|(z, log)| products.add(log, z));
        let is_positive = self.specimens.pooled().data().times[0] > 0.0;
        let slopes = match self.covariances().inverse_factor().filter(|_| is_positive) {
            Some(factor) => factor.combine(&factor.dots(&products)),
            None => Vector::zeros(self.columns.len()),
        };

        let factors: Vec<f64> = self.group_z().map(|z| (-slopes.dot(z)).exp()).collect();
        let levelled = |&(record, group): &(Record, u32)| {
            let count = record.count as f64;
            let failed = if record.is_right_censored() {
                0.0
            } else {
                count
            };
            (
                record.typical() * factors[group as usize],
                failed,
                count - failed,
            )
        };
        let rows = self.merged.iter().map(levelled).collect();
        let side = &structure.sides[0];
        let start = |theta: Vec<f64>| {
            let mut free: Vector = structure.free.iter().map(|_| 1.0).collect();
            let own = self
                .columns
                .iter()
                .zip(slopes.iter())
                .filter_map(|(column, &slope)| match column.coefficient {
                    Coefficient::Own(slot) => Some((slot, slope)),
                    Coefficient::Tied(_) => None,
                });
            for (slot, value) in side.slots.iter().copied().zip(theta).chain(own) {
                if let Slot::Free(index) = slot
                    && structure.free[index].parameter.admits(value)
                {
                    free[index] = value;
                }
            }
            free
        };
        let mut guesses = side
            .family
            .get()
            .starts(&Observations::from_rows(rows).rough());
        guesses.resize(guesses.len().max(1), Vec::new());
        guesses.into_iter().map(start).collect()
    }
}

fn merge_neighbours(records: &[Record], groups: &[u32]) -> Vec<(Record, u32)> {
    let mut merged: Vec<(Record, u32)> = Vec::with_capacity(records.len());
    for (&record, &group) in records
        .iter()
        .zip(groups)
        .filter(|(record, _)| record.count > 0)
    {
        match merged.last_mut() {
            Some((last, own))
                if *own == group
                    && (Record {
                        count: record.count,
                        ..*last
                    }) == record =>
            {
                last.count += record.count;
            }
            _ => merged.push((record, group)),
        }
    }
    merged
}
