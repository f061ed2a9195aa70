//! The marginal likelihood of batches, with each one's random effect integrated out.
//!
//! Batch j has the effect σZ, with Z standard normal. With ℓⱼ its log-likelihood given that effect,
//! Lⱼ = ∫ e^h(z) dz/√2π, where h(z) = ℓⱼ(σz) - z²/2. The integral is by adaptive Gauss-Hermite quadrature
//! (Liu and Pierce 1994), whose nodes are placed by the Laplace approximation to e^h.
//!
//! A batch that a quantity asks about also has its Z as a parameter, and adds h(Z) - max h. That leaves
//! the other estimates as they are, makes Z's estimate its conditional mode, and lets every interval
//! allow for Z's uncertainty.

use super::linear::{Expansion, Linear};
use crate::error::Result;
use crate::family::Inputs;
use crate::model::parameters::Slot;
use crate::model::quantity::Settings;
use crate::model::term::row_sums::Factors;
use crate::model::term::{GroupSummary, Groups};
use crate::numeric::jet::components;
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::quadrature::gauss_hermite;
use crate::numeric::random::Stream;
use crate::numeric::simd;
use std::sync::LazyLock;

/// Each node, with the log of its weight over the normal density there.
static NODES: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let rule = gauss_hermite(20).into_iter();
    rule.map(|(node, weight)| (node, weight.ln() + 0.5 * node * node))
        .collect()
});

/// Under so large a σ, a batch's effect is estimated from its own rows alone.
const NO_POOLING: f64 = 100.0;

/// The batches' log-likelihoods as functions of their effects, once the other parameters are set.
pub(crate) trait BatchSums: Send {
    fn prepare(&mut self, free: &[f64]);

    /// Writes each batch's log-likelihood at its effect σZ.
    fn log_likelihoods(&mut self, effects: &[f64], out: &mut [f64]);
}

/// The way that suits every family: a pass over all the rows.
struct RowByRow<'a> {
    linear: Linear<'a>,
    thetas: Vec<Vector>,
    /// Each cell's Σ βₖzₖ.
    fixed_parts: Vec<f64>,
    factors: Factors,
    of_cells: Vec<f64>,
}

impl BatchSums for RowByRow<'_> {
    fn prepare(&mut self, free: &[f64]) {
        let design = &self.linear.predictors.design;
        let betas = self.linear.predictors.betas(free);
        self.thetas.clear();
        self.thetas.extend(self.linear.thetas(free));
        self.fixed_parts.clear();
        self.fixed_parts
            .extend((0..design.cells()).map(|cell| betas.dot(design.z(cell))));
    }

    fn log_likelihoods(&mut self, effects: &[f64], out: &mut [f64]) {
        let batches = &self.linear.predictors.design.batches;
        let etas = self
            .fixed_parts
            .iter()
            .enumerate()
            .map(|(cell, fixed)| fixed + effects[batches.of(cell)]);
        self.factors.set(etas);
        self.of_cells.clear();
        self.of_cells.resize(self.fixed_parts.len(), 0.0);
        for (stratum, theta) in self.thetas.iter().enumerate() {
            self.linear.cells.add_sums(
                stratum,
                Inputs::Values(theta),
                &self.factors,
                &mut self.of_cells,
            );
        }
        out.fill(0.0);
        self.of_cells
            .iter()
            .enumerate()
            .for_each(|(cell, log)| out[batches.of(cell)] += log);
    }
}

/// The Laplace approximation of one standardised effect: the peak of h, its width and its height.
#[derive(Clone, Copy)]
pub(crate) struct Laplace {
    pub mode: f64,
    pub sd: f64,
    height: f64,
}

/// Newton's method for one batch's mode, kept within the interval that is known to hold it.
#[derive(Clone, Copy)]
struct ModeSearch {
    found: Laplace,
    /// The step of the differences.
    width: f64,
    bracket: [f64; 2],
    last_step: f64,
    is_settled: bool,
}

impl ModeSearch {
    /// Takes h just below, at and just above the present point.
    fn advance(&mut self, [below, here, above]: [f64; 3]) {
        let z = self.found.mode;
        let slope = (above - below) / (2.0 * self.width);
        let curvature = (2.0 * here - above - below) / self.width.powi(2);
        if !curvature.is_finite() {
            // The likelihood has vanished here, so the last step went too far.
            self.bracket[usize::from(self.last_step > 0.0)] = z;
            self.last_step *= 0.5;
            self.found.mode -= self.last_step;
            self.is_settled = self.last_step == 0.0;
            return;
        }
        // The normal density alone has a curvature of 1.
        let sd = 1.0 / curvature.max(0.5).sqrt();
        let mut step = slope * sd * sd;
        // Differences over far less than a standard deviation may be rounding errors.
        self.is_settled = step.abs() < 1e-3 * sd && self.width > 1e-4 * sd;
        self.found = Laplace {
            mode: z,
            sd,
            height: here + 0.5 * slope * step,
        };
        if !self.is_settled {
            self.bracket[usize::from(slope < 0.0)] = z;
            // Up the steep side of an extreme-value likelihood, Newton's steps hardly shrink.
            if step.abs() > 3.0 * sd && step * self.last_step > 0.0 {
                step = step.abs().max(2.0 * self.last_step.abs()).copysign(step);
            }
            let [low, high] = self.bracket;
            if z + step <= low || z + step >= high {
                step = low.midpoint(high) - z;
            }
        }
        self.found.mode += step;
        self.last_step = step;
        self.width = (1e-2 * sd).max(1e-3 * step.abs());
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Batches<'a> {
    pub linear: Linear<'a>,
    /// σ.
    pub spread: Slot,
}

impl<'a> Batches<'a> {
    pub fn count(&self) -> usize {
        self.linear.predictors.design.batches.count()
    }

    pub fn named_in(&self, settings: &Settings) -> Result<Option<usize>> {
        self.linear.predictors.design.batch_named_in(settings)
    }

    /// They must be prepared before use.
    pub fn sums(&self) -> Box<dyn BatchSums + 'a> {
        self.linear.cells.shortcut().unwrap_or_else(|| {
            Box::new(RowByRow {
                linear: self.linear,
                thetas: Vec::new(),
                fixed_parts: Vec::new(),
                factors: Factors::default(),
                of_cells: Vec::new(),
            })
        })
    }

    /// Each batch's h, at the z that `standardised` gives for it.
    fn heights(
        &self,
        sums: &mut dyn BatchSums,
        spread: f64,
        standardised: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let effects: Vec<f64> = (0..self.count())
            .map(|batch| spread * standardised(batch))
            .collect();
        let mut heights = vec![0.0; effects.len()];
        sums.log_likelihoods(&effects, &mut heights);
        heights
            .iter_mut()
            .enumerate()
            .for_each(|(batch, height)| *height -= 0.5 * standardised(batch).powi(2));
        heights
    }

    fn approximate(&self, sums: &mut dyn BatchSums, spread: f64) -> Vec<Laplace> {
        const MOST_STEPS: usize = 60;
        let start = ModeSearch {
            found: Laplace {
                mode: 0.0,
                sd: 1.0,
                height: f64::NEG_INFINITY,
            },
            width: 1e-3 / (1.0 + 100.0 * spread),
            bracket: [f64::NEG_INFINITY, f64::INFINITY],
            last_step: 0.0,
            is_settled: false,
        };
        let mut searches = vec![start; self.count()];
        for _ in 0..MOST_STEPS {
            let [below, here, above] = [-1.0, 0.0, 1.0].map(|side| {
                self.heights(sums, spread, |batch| {
                    searches[batch].found.mode + side * searches[batch].width
                })
            });
            for (batch, search) in searches
                .iter_mut()
                .enumerate()
                .filter(|(_, search)| !search.is_settled)
            {
                search.advance([below[batch], here[batch], above[batch]]);
            }
            if searches.iter().all(|search| search.is_settled) {
                break;
            }
        }
        searches.into_iter().map(|search| search.found).collect()
    }

    /// Each batch's Laplace approximation when the other parameters have these values, and σ this one.
    pub fn laplace(&self, free: &[f64], spread: f64) -> Vec<Laplace> {
        let mut sums = self.sums();
        sums.prepare(free);
        self.approximate(&mut *sums, spread)
    }

    /// The conditional mode of each batch's effect.
    pub fn effects(&self, free: &[f64]) -> Vec<f64> {
        let spread = self.spread.value(free);
        self.laplace(free, spread)
            .iter()
            .map(|found| spread * found.mode)
            .collect()
    }

    /// Effects for a repeat of the experiment. They are new, but for those of the batches that are asked about.
    pub fn draw_effects(&self, free: &[f64], stream: &mut Stream) -> Vec<f64> {
        let spread = self.spread.value(free);
        let mut effects: Vec<f64> = (0..self.count())
            .map(|_| spread * stream.normal())
            .collect();
        for (batch, standardised) in &self.linear.predictors.named {
            effects[*batch] = spread * standardised.value(free);
        }
        effects
    }

    pub(super) fn log_likelihood(&self, free: &[f64]) -> f64 {
        let spread = self.spread.value(free);
        let mut sums = self.sums();
        sums.prepare(free);
        let peaks = self.approximate(&mut *sums, spread);
        let mut integrals = vec![0.0; peaks.len()];
        for &(node, ln_weight) in NODES.iter() {
            let mut terms = self.heights(&mut *sums, spread, |batch| {
                peaks[batch].mode + node * peaks[batch].sd
            });
            terms
                .iter_mut()
                .zip(&peaks)
                .for_each(|(term, peak)| *term += ln_weight - peak.height);
            simd::exponentiate(&mut terms);
            integrals
                .iter_mut()
                .zip(terms)
                .for_each(|(integral, term)| *integral += term);
        }
        let mut total: f64 = peaks
            .iter()
            .zip(integrals)
            .map(|(peak, integral)| peak.height + (peak.sd * integral).ln())
            .sum();
        for &(batch, standardised) in &self.linear.predictors.named {
            total += self.heights(&mut *sums, spread, |_| standardised.value(free))[batch]
                - peaks[batch].height;
        }
        total
    }

    /// The nodes stay where they are in z, so σ is one more coefficient, whose covariate is the node.
    /// The derivatives of ln ∫ e^h are then E h′, and E h″ + Var h′, over the nodes.
    pub(super) fn expand(&self, free: &[Variable], sum: &mut Quadratic) {
        /// A lighter node adds nothing, and its derivatives may have overflowed.
        const LEAST_WEIGHT: f64 = 1e-18;
        let values: Vector = free.iter().map(|variable| variable.seed.value).collect();
        let spread = self.spread.value(&values);
        let mut peaks = self.laplace(&values, spread);
        let mut expansion = Expansion::new(self.linear, free);
        let size = expansion.size();
        let width = components(size);
        let mut moments = vec![0.0; peaks.len() * width];
        let mut at_node = moments.clone();
        // A shortcut may have moved a constant between batches, so the heights are taken afresh.
        expansion.add_by_batch(
            &peaks
                .iter()
                .map(|peak| spread * peak.mode)
                .collect::<Vec<_>>(),
            &mut at_node,
        );
        for (peak, parts) in peaks.iter_mut().zip(at_node.chunks_exact(width)) {
            peak.height = parts[0] - 0.5 * peak.mode * peak.mode;
        }
        for &(node, ln_weight) in NODES.iter() {
            let scores: Vec<f64> = peaks
                .iter()
                .map(|peak| peak.mode + node * peak.sd)
                .collect();
            at_node.fill(0.0);
            expansion.add_by_batch(
                &scores.iter().map(|z| spread * z).collect::<Vec<_>>(),
                &mut at_node,
            );
            let batches = at_node
                .chunks_exact_mut(width)
                .zip(moments.chunks_exact_mut(width));
            for ((parts, moments), (peak, z)) in batches.zip(peaks.iter().zip(scores)) {
                let weight = (parts[0] - 0.5 * z * z + ln_weight - peak.height).exp();
                if weight > LEAST_WEIGHT {
                    parts[components(size - 1)..]
                        .iter_mut()
                        .for_each(|part| *part *= z);
                    parts[width - 1] *= z;
                    add_moments(moments, weight, parts, size);
                }
            }
        }
        let mut total = Quadratic::zero(size);
        for (peak, moments) in peaks.iter().zip(moments.chunks_exact(width)) {
            let integral = Quadratic::of_components(moments, size);
            let inverse = 1.0 / integral.value;
            total.add(
                1.0,
                &integral.chain(
                    peak.height + (peak.sd * integral.value).ln(),
                    inverse,
                    -inverse * inverse,
                ),
            );
        }
        let mut variables = std::mem::take(&mut expansion.variables);
        variables.push(self.spread.variable(free));
        sum.add_chained(&total, &variables);
        for &(batch, standardised) in &self.linear.predictors.named {
            let z = standardised.variable(free);
            let mut named =
                expand_height(&mut expansion, self.count(), batch, spread, z.seed.value);
            let at_mode = expand_height(
                &mut expansion,
                self.count(),
                batch,
                spread,
                peaks[batch].mode,
            );
            named.add(-1.0, &at_mode.maximised_over(size));
            sum.add_chained(
                &named,
                &variables.iter().copied().chain([z]).collect::<Vec<_>>(),
            );
        }
    }
}

/// Adds weight × (1, h′, h″ + h′h′ᵀ).
fn add_moments(moments: &mut [f64], weight: f64, parts: &[f64], size: usize) {
    moments[0] += weight;
    for i in 0..size {
        let start = components(i);
        moments[start] += weight * parts[start];
        for j in 0..=i {
            moments[start + 1 + j] +=
                weight * (parts[start + 1 + j] + parts[start] * parts[components(j)]);
        }
    }
}

/// One batch's h as a function of the regression's variables, then σ, and last z.
fn expand_height(
    expansion: &mut Expansion,
    batches: usize,
    batch: usize,
    spread: f64,
    z: f64,
) -> Quadratic {
    let size = expansion.size();
    let mut parts = vec![0.0; batches * components(size)];
    expansion.add_by_batch(&vec![spread * z; batches], &mut parts);
    let coordinate = |place: usize, value: f64| {
        let mut of_batch = Quadratic {
            value,
            ..Quadratic::zero(size + 1)
        };
        of_batch.gradient[place] = 1.0;
        of_batch
    };
    let standardised = coordinate(size, z);
    let effect = coordinate(size - 1, spread).times(&standardised);
    let arguments: Vec<Quadratic> = (0..size - 1)
        .map(|place| coordinate(place, 0.0))
        .chain([effect])
        .collect();
    let mut height =
        Quadratic::of_components(&parts[batch * components(size)..], size).compose(&arguments);
    height.add(-0.5, &standardised.times(&standardised));
    height
}

impl Groups for Batches<'_> {
    fn varying(&self) -> &str {
        self.linear
            .predictors
            .varying
            .map_or("scale", |(_, name)| name)
    }

    fn summaries(&self, free: &[f64]) -> Vec<GroupSummary> {
        let predictors = self.linear.predictors;
        let failures = predictors
            .design
            .batches
            .totals(&self.linear.cells.failures());
        let position = predictors.varying.map_or(0, |(position, _)| position);
        let summary = |(batch, alone): (usize, Laplace)| GroupSummary {
            name: predictors.design.batch_names[batch].clone(),
            failures: failures[batch] as usize,
            // Where the rows alone bound the effect, they leave it far narrower than σ does.
            alone: Some(
                predictors.theta(free, &predictors.middle(), NO_POOLING * alone.mode)[position],
            )
            .filter(|value| failures[batch] > 0.0 && alone.sd < 0.1 && value.is_finite()),
        };
        self.laplace(free, NO_POOLING)
            .into_iter()
            .enumerate()
            .map(summary)
            .collect()
    }

    fn draw(
        &self,
        free: &[f64],
        effects: &[f64],
        _is_default: &[bool],
        stream: &mut Stream,
        values: &mut Vec<f64>,
    ) -> Option<Vector> {
        let predictors = self.linear.predictors;
        let (position, _) = predictors.varying?;
        let mut theta: Vector = predictors
            .baseline
            .iter()
            .map(|slot| slot.value(free))
            .collect();
        let new_effect = self.spread.value(free) * stream.normal();
        let start = values.len();
        values.extend(effects.iter().chain([&new_effect]));
        predictors.scaling[position].apply_each(theta[position], &mut values[start..]);
        theta
            .iter_mut()
            .zip(&predictors.scaling)
            .for_each(|(value, rule)| *value = rule.apply(*value, new_effect));
        Some(theta)
    }
}
