//! A regression's log-likelihood and its derivatives, from those of its cells.
//!
//! A change in a cell's η is a change of the family's parameters θ in a known direction, dθ/dη. So the
//! derivatives in θ, which every family has, give those in η and in the coefficients too.

use super::batches::{BatchSums, Batches};
use super::design::Partition;
use super::predictors::Predictors;
use crate::family::{Inputs, Scaling};
use crate::model::parameters::{Axis, Coefficient, Slot};
use crate::model::term::FEW_FAILURES;
use crate::model::term::row_sums::Factors;
use crate::numeric::jet::{Seed, components, second_at};
use crate::numeric::linalg::{Matrix, Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};

/// What is added to the diagonal of a matrix that may be singular.
const RIDGE: f64 = 1e-9;

/// The responses of a regression, cell by cell.
pub(crate) trait Cells: Sync {
    /// Adds the log-likelihood of each cell in a stratum to its `inputs.width()` entries of `sums`.
    /// The inputs are θ before η acts, and the logs of the factors are the cells' η.
    fn add_sums(&self, stratum: usize, inputs: Inputs, factors: &Factors, sums: &mut [f64]);

    /// The failures in each cell.
    fn failures(&self) -> Vec<f64>;

    /// A quicker way to the batches' log-likelihoods, where a few sums stand in for their rows.
    fn shortcut(&self) -> Option<Box<dyn BatchSums + '_>> {
        None
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Linear<'a> {
    pub predictors: &'a Predictors,
    pub cells: &'a dyn Cells,
}

/// The derivatives in a regression's own variables: g(θ₀) for each parameter, then the coefficients, and
/// last, if there are batches, a batch's effect.
pub(super) struct Expansion<'a> {
    linear: Linear<'a>,
    /// Those variables but the effect, as functions of the model's coordinates.
    pub variables: Small<Variable>,
    betas: Vector,
    strata: Vec<Stratum>,
    /// For each variable, which of a cell's it moves: a parameter, by position, or η, which is last.
    sources: Small<usize>,
    factors: Factors,
    of_cells: Vec<f64>,
}

/// The family's parameters in one stratum, each as a function of a = g(θ).
struct Stratum {
    seeds: Small<Seed>,
    /// da/dη, and its derivative in a.
    speeds: Vector,
    accelerations: Vector,
}

impl<'a> Linear<'a> {
    pub fn batches(self) -> Option<Batches<'a>> {
        self.predictors.spread.map(|spread| Batches {
            linear: self,
            spread,
        })
    }

    /// Each stratum's θ, before η acts.
    pub(super) fn thetas(&self, free: &[f64]) -> impl Iterator<Item = Vector> {
        let design = &self.predictors.design;
        design
            .strata
            .first_cells
            .iter()
            .map(move |&cell| self.predictors.unscaled(free, design.z(cell)))
    }

    pub fn log_likelihood(&self, free: &[f64]) -> f64 {
        if let Some(batches) = self.batches() {
            return batches.log_likelihood(free);
        }
        let design = &self.predictors.design;
        let betas = self.predictors.betas(free);
        let mut factors = Factors::default();
        factors.set((0..design.cells()).map(|cell| betas.dot(design.z(cell))));
        let mut sums = vec![0.0; design.cells()];
        for (stratum, theta) in self.thetas(free).enumerate() {
            self.cells
                .add_sums(stratum, Inputs::Values(&theta), &factors, &mut sums);
        }
        sums.iter().sum()
    }

    /// The cells whose reliability only the default priors hold down, each with the end of its test.
    ///
    /// Failures at other levels of the covariates pin a level's η if its row of the design matrix is a
    /// linear combination of theirs. One that is not pinned, and has hardly any failures of its own, is
    /// unsupported. Once it has been given a failure, it can pin others in its turn.
    pub fn unsupported(
        &self,
        ends: &[Option<f64>],
        has_default_level: bool,
        is_default: &[bool],
    ) -> Vec<(usize, f64)> {
        let Predictors {
            design,
            coefficients,
            acts_on,
            ..
        } = self.predictors;
        let is_open = |&k: &usize| {
            acts_on[k].is_none()
                && matches!(coefficients[k], Coefficient::Own(Slot::Free(i)) if is_default[i])
        };
        let open: Vec<usize> = (0..coefficients.len()).filter(is_open).collect();
        let row = |cell: usize| -> Vector {
            open.iter()
                .map(|&k| design.z(cell)[k] / design.columns[k].sd)
                .chain(has_default_level.then_some(1.0))
                .collect()
        };
        let levels = Partition::by(design.cells(), |cell| {
            row(cell).iter().map(|z| z.to_bits()).collect::<Vec<_>>()
        });
        let failures = levels.totals(&self.cells.failures());

        // Σ xxᵀ over the levels that have failures. The leverage of a row is 1 if no other pins it.
        let mut pinned = Matrix::diagonal(row(0).len(), RIDGE);
        for (&cell, _) in levels
            .first_cells
            .iter()
            .zip(&failures)
            .filter(|(_, count)| **count > 0.0)
        {
            pinned.add_outer(1.0, &row(cell), &row(cell));
        }
        let mut candidates: Vec<(usize, f64)> = (0..design.cells())
            .filter_map(|cell| Some((cell, ends[cell]?)))
            .collect();
        candidates.retain(|&(cell, _)| failures[levels.of(cell)] < FEW_FAILURES);
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut factor = pinned.inverse_factor();
        candidates.retain(|&(cell, _)| {
            let x = row(cell);
            let leverage = factor
                .as_ref()
                .map_or(0.0, |factor| factor.dots(&x).iter().map(|w| w * w).sum());
            let least = if failures[levels.of(cell)] > 0.0 {
                1.0 - RIDGE.sqrt()
            } else {
                1.0 / RIDGE.sqrt()
            };
            if leverage > least {
                pinned.add_outer(FEW_FAILURES, &x, &x);
                factor = pinned.inverse_factor();
            }
            leverage > least
        });
        candidates
    }

    /// Adds the log-likelihood with its derivatives.
    pub fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        if let Some(batches) = self.batches() {
            return batches.expand(free, sum);
        }
        let mut expansion = Expansion::new(*self, free);
        let size = expansion.variables.len();
        let mut parts = vec![0.0; components(size)];
        expansion.add_by_batch(&[], &mut parts);
        sum.add_chained(
            &Quadratic::of_components(&parts, size),
            &expansion.variables,
        );
    }
}

impl<'a> Expansion<'a> {
    pub fn new(linear: Linear<'a>, free: &[Variable]) -> Self {
        let predictors = linear.predictors;
        let count = predictors.baseline.len();
        let values: Vector = free.iter().map(|variable| variable.seed.value).collect();
        let mut variables = Small::default();
        let mut links = Small::default();
        for (slot, &link) in predictors.baseline.iter().zip(&predictors.links) {
            let variable = slot.variable(free);
            // On the boundary of its range, a parameter has no logarithm.
            let link = if link.coordinate(variable.seed.value).is_finite() {
                link
            } else {
                Axis::Linear(1.0)
            };
            variables.push(link.invert(variable));
            links.push(link);
        }
        let stratum = |&cell: &usize| {
            let changes = predictors.changes(&values, predictors.design.z(cell));
            let seed = |i: usize| links[i].seed(variables[i].seed.value + changes[i]);
            Stratum::new((0..count).map(seed).collect(), &predictors.scaling)
        };
        let strata = predictors
            .design
            .strata
            .first_cells
            .iter()
            .map(stratum)
            .collect();
        predictors
            .coefficients
            .iter()
            .for_each(|coefficient| variables.push(coefficient.variable(free)));
        let of_columns = predictors
            .acts_on
            .iter()
            .map(|position| position.unwrap_or(count));
        Self {
            linear,
            variables,
            betas: predictors.betas(&values),
            strata,
            sources: (0..count)
                .chain(of_columns)
                .chain(predictors.spread.map(|_| count))
                .collect(),
            factors: Factors::default(),
            of_cells: Vec::new(),
        }
    }

    /// The number of variables, a batch's effect included.
    pub fn size(&self) -> usize {
        self.sources.len()
    }

    /// Adds each batch's log-likelihood and derivatives at its effect to its entries of `out`.
    /// Without batches, `effects` is empty and all cells are in one.
    pub fn add_by_batch(&mut self, effects: &[f64], out: &mut [f64]) {
        let design = &self.linear.predictors.design;
        let count = self.linear.predictors.baseline.len();
        let effect_in = |cell: usize| effects.get(design.batches.of(cell)).copied().unwrap_or(0.0);
        self.factors
            .set((0..design.cells()).map(|cell| self.betas.dot(design.z(cell)) + effect_in(cell)));
        let width = components(count);
        self.of_cells.clear();
        self.of_cells.resize(design.cells() * width, 0.0);
        for (number, stratum) in self.strata.iter().enumerate() {
            self.linear.cells.add_sums(
                number,
                Inputs::Seeds(&stratum.seeds),
                &self.factors,
                &mut self.of_cells,
            );
        }
        let sources = &self.sources[..];
        let mut room = vec![1.0; components(count + 1) + sources.len()];
        let (with_eta, weights) = room.split_at_mut(components(count + 1));
        for (cell, parts) in self.of_cells.chunks_exact(width).enumerate() {
            with_eta[..width].copy_from_slice(parts);
            self.strata[design.strata.of(cell)].append_eta(with_eta);
            weights[count..][..design.columns.len()].copy_from_slice(design.z(cell));
            let sum = &mut out[design.batches.of(cell) * components(sources.len())..];
            sum[0] += with_eta[0];
            for (i, (&source, &weight)) in sources.iter().zip(&*weights).enumerate() {
                let row = &mut sum[components(i)..components(i + 1)];
                row[0] += weight * with_eta[components(source)];
                for ((entry, &other), other_weight) in
                    row[1..].iter_mut().zip(sources).zip(&*weights)
                {
                    *entry += weight * other_weight * with_eta[second_at(source, other)];
                }
            }
        }
    }
}

impl Stratum {
    fn new(seeds: Small<Seed>, scaling: &[Scaling]) -> Self {
        let mut speeds = Vector::zeros(seeds.len());
        let mut accelerations = Vector::zeros(seeds.len());
        for (i, (seed, rule)) in seeds.iter().zip(scaling).enumerate() {
            // dθ/dη, and its derivative in θ.
            let [speed, growth] = match *rule {
                Scaling::Power(power) => [power * seed.value, power],
                Scaling::Shift => [1.0, 0.0],
            };
            speeds[i] = speed / seed.slope;
            accelerations[i] = growth - speeds[i] * seed.second_derivative / seed.slope;
        }
        Self {
            seeds,
            speeds,
            accelerations,
        }
    }

    /// From the derivatives in the parameters, writes those in η after them.
    #[inline]
    fn append_eta(&self, parts: &mut [f64]) {
        let (speeds, accelerations) = (&self.speeds[..], &self.accelerations[..]);
        let (known, of_eta) = parts.split_at_mut(components(speeds.len()));
        let (mut first, mut second) = (0.0, 0.0);
        for (i, speed) in speeds.iter().enumerate() {
            let slope = known[components(i)];
            let along: f64 = speeds
                .iter()
                .enumerate()
                .map(|(j, other)| other * known[second_at(i, j)])
                .sum();
            of_eta[1 + i] = accelerations[i] * slope + along;
            first += speed * slope;
            second += speed * of_eta[1 + i];
        }
        of_eta[0] = first;
        of_eta[1 + speeds.len()] = second;
    }
}
