//! The posterior of R without sampling, for two powers of one base.
//!
//! Given the base, each power has a gamma posterior, so the odds of R are a scaled ratio of gammas.

use crate::bayes::prior::defaults;
use crate::bayes::prior::propriety::checked_mode;
use crate::bayes::sampler::density::Density;
use crate::bayes::sampler::tabulated::Tabulated;
use crate::bayes::{Draws, Loss, Prior, Priors};
use crate::error::{
    Advice, Result, Warning, WarningKind, check_probability, ensure, error, limits,
};
use crate::model::{Bounds, Model, Quantity, SampleTerm, Scale};
use crate::numeric::optimize::Ending;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::ratio::GammaRatio;
use crate::numeric::special::logistic;
use crate::numeric::{roots, stats};
use serde::{Deserialize, Serialize};

/// The posterior of R as a formula, or as a one-dimensional integral of formulas.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let exact = model.exact_posterior(&Priors::reciprocal())?;
/// assert!((exact.median() - 0.75).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// With two samples of equal sum and size, the posterior of R is Beta(2, 2).
///
/// ```
/// # use ssr_core::*;
/// let model = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![1, 5]?);
/// let exact = model.exact_posterior(&Priors::all(Prior::reciprocal()))?;
/// assert!((exact.density(0.5) - 1.5).abs() < 1e-6);
/// assert!((exact.probability_below(0.25) - 0.15625).abs() < 1e-6);
/// assert!((exact.estimate(Loss::SquaredError)? - 0.5).abs() < 1e-6);
/// assert!((exact.draws(10_000, 1)?.mean() - 0.5).abs() < 0.01);
/// assert_eq!(exact.prior_density(0.5), None);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
pub struct ExactPosterior {
    model: Model,
    priors: Vec<(String, Prior)>,
    method: String,
    plugged_in: Vec<(String, f64)>,
    ratio: GammaRatio,
    warnings: Vec<Warning>,
}

short_debug!(ExactPosterior);

impl ExactPosterior {
    /// With `plug_in`, the other parameters are set to their MAP instead of being integrated out.
    pub(crate) fn new(model: Model, priors: &Priors, plug_in: bool) -> Result<Self> {
        let is_default = priors.defaults(&model)?;
        let caution = defaults::caution(&model, &is_default);
        let priors = priors.resolve(&model)?;
        let likelihood = model.likelihood();
        let density =
            Density::with_defaults(likelihood, &model.structure().whole, &priors, &is_default);
        let conjugate = |index: usize| density.integrated.iter().find(|power| power.index == index);
        let (top, bottom) = model
            .powers_in_ratio()
            .and_then(|(i, j)| conjugate(i).zip(conjugate(j)))
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    advice = [Advice::UsePosterior],
                    "R has no exact posterior in this model ({model}): that needs two shapes that \
                     are powers of one base, with gamma or 1/θ priors, and complete samples if \
                     the base is a cdf"
                )
            })?;

        let (mode, ridge) = checked_mode(&density)?;
        let mut warnings: Vec<Warning> =
            model.data_warnings().chain(ridge).chain(caution).collect();
        let shift = |log_rates: &[f64]| log_rates[bottom.index] - log_rates[top.index];
        let mut plugged_in = Vec::new();
        let (method, parts) = if density.dimension() == 0 || plug_in {
            if density.dimension() > 0 {
                ensure!(
                    mode.outcome == Ending::Maximum,
                    NoMaximum,
                    "the posterior has no peak to plug in: tighten the priors"
                );
                let text = "Empirical Bayes treats the plugged-in values as known, so its \
                            intervals can be too narrow.";
                warnings.push(Warning::new(WarningKind::Approximation, text));
            }
            let point = density.space.at(&mode.point);
            plugged_in.extend(density.space.coordinates.iter().map(|coordinate| {
                (
                    model.parameters()[coordinate.index].name.clone(),
                    point.free[coordinate.index],
                )
            }));
            (
                if plugged_in.is_empty() {
                    "exact"
                } else {
                    "empirical Bayes"
                },
                vec![(
                    shift(&point.rates.iter().map(|rate| rate.ln()).collect::<Vec<_>>()),
                    1.0,
                )],
            )
        } else {
            let marginal = [81, 801]
                .into_iter()
                .find_map(|nodes| Tabulated::new(&density, &mode, nodes, 0.3))
                .ok_or_else(|| {
                    error!(
                        NotApplicable,
                        advice = [Advice::UsePosterior],
                        "quadrature needs one unknown besides the shapes, with a peaked \
                         posterior, and this model has {}",
                        density.dimension()
                    )
                })?;
            (
                "quadrature",
                marginal
                    .nodes
                    .iter()
                    .filter(|n| n.weight > 0.0)
                    .map(|n| (shift(&n.log_rates), n.weight))
                    .collect(),
            )
        };
        let ratio = GammaRatio::new(top.shape, bottom.shape, parts);
        drop(density);
        let priors = model.named_priors(&priors);
        Ok(Self {
            model,
            priors,
            method: method.into(),
            plugged_in,
            ratio,
            warnings,
        })
    }

    /// The model and its data.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Each free parameter with its prior.
    pub fn priors(&self) -> &[(String, Prior)] {
        &self.priors
    }

    /// "exact", "quadrature" or "empirical Bayes".
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The values that empirical Bayes plugged in: the mode of the logs of the parameters, with
    /// the shapes integrated out. Under 1/θ priors that is the MLE.
    pub fn plugged_in(&self) -> &[(String, f64)] {
        &self.plugged_in
    }

    /// Reasons to read the posterior with care.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The density of R.
    pub fn density(&self, r: f64) -> f64 {
        self.ratio.density(r)
    }

    /// The prior density of R; `None` under an improper prior.
    pub fn prior_density(&self, r: f64) -> Option<f64> {
        let (i, j) = self.model.powers_in_ratio()?;
        Some(Prior::ratio(&self.priors.get(i)?.1, &self.priors.get(j)?.1)?.density(r))
    }

    /// P(R > r).
    pub fn probability_above(&self, r: f64) -> f64 {
        1.0 - self.probability_below(r)
    }

    /// P(R < r).
    pub fn probability_below(&self, r: f64) -> f64 {
        self.ratio.cdf(r)
    }

    /// The p-quantile.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        self.ratio.quantile(p)
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.ratio.expectation(&|r| r)
    }

    /// The standard deviation.
    pub fn sd(&self) -> f64 {
        let mean = self.mean();
        self.ratio.expectation(&|r| (r - mean).powi(2)).sqrt()
    }

    /// The median.
    pub fn median(&self) -> f64 {
        logistic(self.ratio.logit_quantile(0.5))
    }

    /// The mode.
    pub fn mode(&self) -> f64 {
        logistic(self.peak(|t| self.density(logistic(t))))
    }

    /// Where a function of the logit is largest, among the logits that have any probability.
    fn peak(&self, f: impl Fn(f64) -> f64) -> f64 {
        let (low, high) = (
            self.ratio.logit_quantile(1e-9),
            self.ratio.logit_quantile(1.0 - 1e-9),
        );
        let best = stats::grid(low, high, 101)
            .max_by(|&a, &b| f(a).total_cmp(&f(b)))
            .unwrap_or(low);
        roots::peak(f, best - 0.01 * (high - low), best + 0.01 * (high - low))
    }

    /// The Bayes estimate under a loss.
    ///
    /// # Errors
    /// If the loss's constant is not valid, or the expected loss overflows.
    pub fn estimate(&self, loss: Loss) -> Result<f64> {
        loss.check()?;
        let estimate = match loss {
            Loss::SquaredError => self.mean(),
            Loss::Absolute => self.median(),
            Loss::ZeroOne => self.mode(),
            Loss::Linex(c) => -self.ratio.expectation(&|r| (-c * r).exp()).ln() / c,
            Loss::Entropy(q) if q >= self.ratio.shapes[0] => 0.0,
            Loss::Entropy(q) => self.ratio.expectation(&|r| r.powf(-q)).powf(-1.0 / q),
        };
        ensure!(
            estimate.is_finite(),
            Numerical,
            "the expected loss overflows: use a smaller constant"
        );
        Ok(estimate)
    }

    /// The shortest interval with this probability, and the mean.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn hpd(&self, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        let ends = |below: f64| {
            (
                logistic(self.ratio.logit_quantile(below)),
                logistic(self.ratio.logit_quantile(below + level)),
            )
        };
        let gap = |share: f64| {
            let (low, high) = ends(share * (1.0 - level));
            self.density(low).ln() - self.density(high).ln()
        };
        // The density is equal at the two ends, unless it rises towards 0 or 1.
        let (first, last) = ((1e-9, gap(1e-9)), (1.0 - 1e-9, gap(1.0 - 1e-9)));
        let found = if first.1 < 0.0 && last.1 > 0.0 {
            ends(roots::between(gap, first, last, 1e-9) * (1.0 - level))
        } else {
            let (left, right) = (self.quantile(level)?, self.quantile(1.0 - level)?);
            if left < 1.0 - right {
                (0.0, left)
            } else {
                (right, 1.0)
            }
        };
        Ok(Bounds::new(
            &Quantity::reliability(),
            "HPD",
            self.mean(),
            found,
            level,
        ))
    }

    /// The interval that leaves equal probability on each side, and the mean.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn equal_tailed(&self, level: f64) -> Result<Bounds> {
        Bounds::equal_tailed(
            &Quantity::reliability(),
            "equal-tailed",
            self.mean(),
            level,
            |p| self.quantile(p),
        )
    }

    /// The value that R exceeds with this probability.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn lower_bound(&self, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        self.quantile(1.0 - level)
    }

    /// Independent draws by acceptance-rejection, under a Cauchy envelope on the logit scale.
    ///
    /// # Errors
    /// If the number of draws is outside its limits, or almost none is accepted.
    pub fn draws(&self, count: usize, seed: u64) -> Result<Draws> {
        limits::check("the number of draws", count, 10, limits::DRAWS)?;
        let [low, centre, high] = [0.25, 0.5, 0.75].map(|p| self.ratio.logit_quantile(p));
        let width = 0.75 * (high - low);
        let excess = |t: f64| self.ratio.logit_density(t) * (1.0 + ((t - centre) / width).powi(2));
        let (ceiling, mut stream) = (
            1.01 * excess(self.peak(excess)),
            Stream::new(seed, Purpose::Rejection, &[]),
        );
        let attempt = || {
            let t = centre + width * (std::f64::consts::PI * (stream.uniform() - 0.5)).tan();
            (ceiling * stream.uniform() < excess(t)).then(|| logistic(t))
        };
        let values: Vec<f64> = std::iter::repeat_with(attempt)
            .take(1000 * count)
            .flatten()
            .take(count)
            .collect();
        ensure!(
            values.len() == count,
            Numerical,
            advice = [Advice::UsePosterior],
            "acceptance-rejection accepts almost nothing here"
        );
        Ok(Draws::new(
            &Quantity::reliability(),
            Scale::Logit,
            count,
            values,
        ))
    }
}

impl Prior {
    /// The prior of θ₁/(θ₁ + θ₂), if both have gamma priors.
    pub(crate) fn ratio(first: &Self, second: &Self) -> Option<GammaRatio> {
        let ((a, first), (b, second)) = (first.conjugate()?, second.conjugate()?);
        (a > 0.0 && b > 0.0).then(|| GammaRatio::new(a, b, vec![((second / first).ln(), 1.0)]))
    }
}

impl Model {
    /// The gamma posterior of a power, when the rest of its family is known.
    pub(crate) fn conjugate_update(&self, name: &str, priors: &Priors) -> Result<Prior> {
        let index = self.parameters().free_index(name)?;
        let priors = priors.resolve(self)?;
        let likelihood = self.likelihood();
        let is_alone = |sample: &&SampleTerm| {
            sample.separable_power() == Some(index) && sample.margin.uses().count() == 1
        };
        let (sample, (shape, rate)) = likelihood
            .sample_with_power(index)
            .filter(is_alone)
            .zip(priors[index].conjugate())
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    advice = [Advice::UsePosterior],
                    "{name:?} has no conjugate update: it must be a power, such as an exponential \
                     rate or a GIED shape, with a gamma or 1/θ prior and the family's other \
                     parameters fixed"
                )
            })?;
        for block in self
            .structure()
            .blocks
            .iter()
            .filter(|block| block.uses == [index])
        {
            checked_mode(&Density::new(likelihood, block, &priors))?;
        }
        let total = sample.power_sums(&vec![1.0; priors.len()]).total;
        Ok(Prior::gamma(shape + sample.data().failures, rate + total))
    }
}
