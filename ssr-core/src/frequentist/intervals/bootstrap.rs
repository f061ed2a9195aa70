//! The parametric bootstrap: repeat the experiment, censoring included, with the fit as the truth.

use crate::data::Stored;
use crate::error::{
    Advice, Failures, Result, Warning, WarningKind, check_probability, ensure, limits,
};
use crate::frequentist::Fit;
use crate::model::{Bounds, Likelihood, Model, Quantity, Target, Terms};
use crate::numeric::linalg::Vector;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::{normal_cdf, normal_quantile};
use crate::numeric::watch::Task;
use crate::numeric::{parallel, stats};
use serde::{Deserialize, Serialize};

/// The settings of a bootstrap.
///
/// ```
/// use ssr_core::{Bootstrap, BootstrapInterval, Family, Quantity, Weibull, sample};
/// let refits = Weibull.fit(&sample![3, 5, 6, 8, 9]?)?.bootstrap(&Bootstrap::new(500).seed(1))?;
/// assert!(refits.interval_of(&Quantity::mean_life(), BootstrapInterval::Bca, 0.9)?.contains(6.2));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// The result does not depend on the number of threads.
///
/// ```
/// # use ssr_core::*;
/// let (fit, mean) = (Exponential.fit(&sample![2, 4, 9]?)?, Quantity::mean_life());
/// let [one, two] = [1, 2].map(|threads| fit.bootstrap(&Bootstrap::new(200).threads(threads)));
/// assert_eq!(one?.standard_error_of(&mean)?, two?.standard_error_of(&mean)?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bootstrap {
    pub(crate) replicates: usize,
    seed: u64,
    #[serde(skip)]
    threads: usize,
}

/// What is done with one simulated data set. It appends its results.
type Job<'a> = dyn Fn(Likelihood, &mut Vec<f64>) -> Result<()> + Sync + 'a;

impl Bootstrap {
    /// This many replicates, with seed 0, on every core.
    pub fn new(replicates: usize) -> Self {
        Self {
            replicates,
            seed: 0,
            threads: 0,
        }
    }

    /// With this seed.
    pub fn seed(&self, seed: u64) -> Self {
        Self { seed, ..*self }
    }

    /// On this many threads; 0 means every core. The result does not depend on it.
    pub fn threads(&self, threads: usize) -> Self {
        Self { threads, ..*self }
    }

    /// What `job` appends for each simulated repeat of the fit's experiment, and the repeats that failed.
    pub(crate) fn repeat(&self, fit: &Fit, job: &Job<'_>) -> Result<(Vec<f64>, Failures)> {
        self.repeat_at(fit.model(), &fit.free, job)
    }

    /// The same with any values of the parameters as the truth.
    pub(crate) fn repeat_at(
        &self,
        model: &Model,
        truth: &[f64],
        job: &Job<'_>,
    ) -> Result<(Vec<f64>, Failures)> {
        limits::check(
            "the number of bootstrap replicates",
            self.replicates,
            20,
            limits::BOOTSTRAP_REPLICATES,
        )?;
        let repeats = model.likelihood().repeats(truth)?;
        let task = Task::begin("Bootstrap", self.replicates);
        let chunks = parallel::map_chunks(0..self.replicates, 50, self.threads, |replicates| {
            let mut terms = Terms::default();
            let mut values = Vec::new();
            let mut failures = Failures::default();
            for replicate in replicates {
                let mut stream = Stream::new(self.seed, Purpose::Bootstrap, &[replicate as u64]);
                repeats
                    .run(&mut stream, &mut terms)
                    .and_then(|likelihood| job(likelihood, &mut values))
                    .unwrap_or_else(|error| failures.record(&error));
                task.advance(1);
            }
            (values, failures)
        });
        let (mut values, mut failures) = (Vec::new(), Failures::default());
        for (part, failed) in chunks {
            values.extend(part);
            failures.merge(&failed);
        }
        ensure!(
            self.replicates - failures.count() >= 10,
            NoMaximum,
            advice = [Advice::UsePosterior],
            "nearly every bootstrap replicate failed ({failures})"
        );
        Ok((values, failures))
    }
}

/// A way to turn bootstrap replicates into an interval.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let fit = model.fit()?;
/// let refits = fit.bootstrap(&Bootstrap::new(1000))?;
/// assert!(refits.interval(BootstrapInterval::Percentile, 0.9)?.contains(0.75));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BootstrapInterval {
    /// The quantiles of the replicates.
    Percentile,
    /// The estimate minus the quantiles of (replicate - estimate)/SE, times its own SE.
    Studentized,
    /// The percentile interval, corrected for bias and for skewness.
    Bca,
}

impl BootstrapInterval {
    /// The name in tables.
    pub fn label(self) -> &'static str {
        match self {
            Self::Percentile => "percentile bootstrap",
            Self::Studentized => "studentized bootstrap",
            Self::Bca => "BCa bootstrap",
        }
    }
}

/// A fit with its bootstrap refits.
///
/// ```
/// # use ssr_core::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// let refits = fit.bootstrap(&Bootstrap::new(200).seed(1))?;
/// assert_eq!(refits.values_of(&Quantity::mean_life())?.len(), 200);
/// # Ok::<(), Error>(())
/// ```
///
/// The spread of the refits is a standard error.
///
/// ```
/// # use ssr_core::*;
/// let refits = Exponential.fit(&sample![1, 2, 3, 10]?)?.bootstrap(&Bootstrap::new(4000))?;
/// assert!((refits.standard_error_of(&Quantity::mean_life())? - 2.0).abs() < 0.1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BootstrapFit {
    fit: Fit,
    settings: Bootstrap,
    /// For each refit, its estimates and then its covariance factor.
    refits: Vec<f64>,
    failures: Failures,
}

short_debug!(BootstrapFit);

impl Fit {
    /// Refits the model to simulated repeats of its experiment.
    ///
    /// # Errors
    /// If the model cannot be simulated, or almost no replicate can be fitted.
    pub fn bootstrap(&self, settings: &Bootstrap) -> Result<BootstrapFit> {
        ensure!(
            !self.free.is_empty(),
            NotApplicable,
            "every parameter is fixed: leave one free to bootstrap it"
        );
        let (refits, failures) = settings.repeat(self, &|likelihood, out| {
            let solution = likelihood.solve(Some(&self.free))?;
            out.extend_from_slice(&solution.free);
            solution
                .factor
                .iter()
                .for_each(|column| out.extend_from_slice(column));
            Ok(())
        })?;
        Ok(BootstrapFit {
            fit: self.clone(),
            settings: settings.threads(0),
            refits,
            failures,
        })
    }
}

/// The limit below which a quantity lies with confidence p.
type LimitAt = Box<dyn Fn(f64) -> f64>;

impl BootstrapFit {
    /// The fit to the real data.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// How many replicates were asked for.
    pub fn replicates(&self) -> usize {
        self.settings.replicates
    }

    /// The replicates that could not be fitted.
    pub fn failures(&self) -> &Failures {
        &self.failures
    }

    /// Reasons to read the result with care.
    pub fn warnings(&self) -> Vec<Warning> {
        let overlap = self.fit.model().overlap_warning();
        overlap
            .into_iter()
            .chain(self.failures.warning(self.replicates()))
            .collect()
    }

    /// The quantity in every refit.
    ///
    /// # Errors
    /// If the model has no such quantity.
    pub fn values_of(&self, quantity: &Quantity) -> Result<Vec<f64>> {
        let target = quantity.resolve(self.fit.model())?;
        let values = self.each(&|free, _| target.value(free));
        if let Some(refit) = values.iter().position(|x| x.is_nan()) {
            let size = self.fit.free.len();
            target.explain(&self.refits[refit * size * (size + 1)..][..size])?;
        }
        ensure!(
            values.iter().all(|x| !x.is_nan()),
            Numerical,
            "{quantity} has no value in some refits: ask for a less extreme one"
        );
        Ok(values)
    }

    /// The standard deviation of a quantity over the refits.
    ///
    /// # Errors
    /// If the model has no such quantity.
    pub fn standard_error_of(&self, quantity: &Quantity) -> Result<f64> {
        let error = stats::variance(&self.values_of(quantity)?).sqrt();
        ensure!(
            error.is_finite(),
            Numerical,
            "{quantity} is infinite in some refits: use a percentile interval"
        );
        Ok(error)
    }

    /// A two-sided confidence interval for R.
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or the refits do not allow the method.
    pub fn interval(&self, method: BootstrapInterval, level: f64) -> Result<Bounds> {
        self.interval_of(&Quantity::reliability(), method, level)
    }

    /// The value that R exceeds with this confidence.
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or the refits do not allow the method.
    pub fn lower_bound(&self, method: BootstrapInterval, level: f64) -> Result<f64> {
        self.lower_bound_of(&Quantity::reliability(), method, level)
    }

    /// A two-sided confidence interval for any quantity.
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or the refits do not allow the method.
    pub fn interval_of(
        &self,
        quantity: &Quantity,
        method: BootstrapInterval,
        level: f64,
    ) -> Result<Bounds> {
        Ok(self.interval_and_bound(quantity, method, level)?.0)
    }

    /// The value that any quantity exceeds with this confidence.
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or the refits do not allow the method.
    pub fn lower_bound_of(
        &self,
        quantity: &Quantity,
        method: BootstrapInterval,
        level: f64,
    ) -> Result<f64> {
        Ok(self.interval_and_bound(quantity, method, level)?.1)
    }

    pub(crate) fn interval_and_bound(
        &self,
        quantity: &Quantity,
        method: BootstrapInterval,
        level: f64,
    ) -> Result<(Bounds, f64)> {
        check_probability("the level", level)?;
        let target = quantity.resolve(self.fit.model())?;
        let estimate = self.fit.estimate(quantity)?;
        let mut warnings = [self.warnings(), target.warnings.clone()].concat();
        // Near 1 a probability has lost its digits, so the limits come from its complement.
        let complement = quantity.complement().filter(|_| estimate > 0.5);
        let smaller = complement.as_ref().map_or_else(
            || Ok(target.clone()),
            |complement| complement.resolve(self.fit.model()),
        )?;
        let of_smaller = match method {
            BootstrapInterval::Percentile => {
                warnings.extend(self.fit.optimism(&target));
                let values = self.values_of(smaller.quantity)?;
                Box::new(move |p| stats::quantile(&values, p))
            }
            BootstrapInterval::Studentized => self.studentized(&smaller, &mut warnings)?,
            BootstrapInterval::Bca => self.corrected(&smaller, level, &mut warnings)?,
        };
        let limit = |p: f64| {
            if complement.is_some() {
                1.0 - of_smaller(1.0 - p)
            } else {
                of_smaller(p)
            }
        };
        if self.is_beyond_replicates(0.5 * (1.0 - level)) {
            let text = "Fewer than two replicates lie beyond each end of the interval. Ask for \
                        more replicates.";
            warnings.push(Warning::new(WarningKind::Approximation, text));
        }
        let bounds =
            Bounds::equal_tailed(quantity, method.label(), estimate, level, |p| Ok(limit(p)))?;
        let (low, high) = target.scale.range();
        Ok((
            Bounds { warnings, ..bounds }.clipped(target.scale),
            limit(1.0 - level).clamp(low, high),
        ))
    }

    /// Whether fewer than two replicates lie beyond their p-quantile.
    fn is_beyond_replicates(&self, p: f64) -> bool {
        p.min(1.0 - p) * (self.replicates() as f64) < 2.0
    }

    fn each(&self, f: &(dyn Fn(&[f64], &[f64]) -> f64 + Sync)) -> Vec<f64> {
        let size = self.fit.free.len();
        let width = size * (size + 1);
        let of = |i: usize| {
            f(
                &self.refits[i * width..][..size],
                &self.refits[i * width..][size..width],
            )
        };
        parallel::map_chunks(0..self.refits.len() / width, 100, 0, |part| {
            part.map(of).collect::<Vec<_>>()
        })
        .concat()
    }

    fn studentized(&self, target: &Target, warnings: &mut Vec<Warning>) -> Result<LimitAt> {
        let (estimate, error) = (
            self.fit.estimate(target.quantity)?,
            self.fit.standard_error_of(target.quantity)?,
        );
        let mut pivots = self.each(&|free, factor| {
            let link = target.link(free);
            (target.scale.value(link) - estimate)
                / (target.link_error(free, factor) * target.scale.slope(link))
        });
        let (total, quantity) = (pivots.len(), target.quantity);
        pivots.retain(|t| t.is_finite());
        ensure!(
            2 * pivots.len() > total,
            NotApplicable,
            "{quantity} has no standard error in most refits: use the percentile interval"
        );
        if pivots.len() < total {
            let lost = total - pivots.len();
            let text = format!(
                "{quantity} has no standard error in {lost} of {total} refits, which the \
                 studentized interval leaves out."
            );
            warnings.push(Warning::new(WarningKind::Failures, text));
        }
        Ok(Box::new(move |p| {
            estimate - stats::quantile(&pivots, 1.0 - p) * error
        }))
    }

    fn corrected(
        &self,
        target: &Target,
        level: f64,
        warnings: &mut Vec<Warning>,
    ) -> Result<LimitAt> {
        let (estimate, values) = (
            self.fit.estimate(target.quantity)?,
            self.values_of(target.quantity)?,
        );
        let below: f64 = values
            .iter()
            .map(|&x| f64::from(x < estimate) + 0.5 * f64::from(x == estimate))
            .sum();
        let (bias, acceleration) = (
            normal_quantile(below / values.len() as f64),
            self.acceleration(target)?,
        );
        ensure!(
            bias.is_finite() && acceleration.is_finite(),
            NotApplicable,
            "the BCa correction for {} is not finite: use the percentile interval",
            target.quantity
        );
        let adjusted = move |p: f64| {
            let z = bias + normal_quantile(p);
            normal_cdf(bias + z / (1.0 - acceleration * z).max(1e-9))
        };
        let tail = 0.5 * (1.0 - level);
        if !self.is_beyond_replicates(tail)
            && [tail, 1.0 - tail]
                .into_iter()
                .any(|p| self.is_beyond_replicates(adjusted(p)))
        {
            let text = "The BCa correction moves a limit out to the most extreme replicates, so \
                        that limit is too close and hardly changes with the level.";
            warnings
                .push(Warning::new(WarningKind::Approximation, text).advise([Advice::Calibrate]));
        }
        Ok(Box::new(move |p| stats::quantile(&values, adjusted(p))))
    }

    /// A sixth of the skewness of the score along the least favourable direction (Efron 1987).
    fn acceleration(&self, target: &Target) -> Result<f64> {
        let free = &self.fit.free;

        let (_, error) = self.fit.link_with_error(target)?;
        let mut direction = Vector::zeros(free.len());
        for (column, slope) in self
            .fit
            .factor
            .chunks(free.len())
            .zip(target.slopes(free, &self.fit.factor).iter())
        {
            direction.add(slope / error, column);
        }
        let settings = Bootstrap {
            replicates: self.replicates().clamp(2000, 20_000),
            ..self.settings
        };
        let (scores, _) = settings.repeat(&self.fit, &|likelihood, out| {
            out.push(
                target
                    .parameters
                    .slope(free, &direction, |at| likelihood.at(at)),
            );
            Ok(())
        })?;
        let centre = stats::mean(&scores);
        let third = scores.iter().map(|s| (s - centre).powi(3)).sum::<f64>() / scores.len() as f64;
        Ok(third / stats::variance(&scores).powf(1.5) / 6.0)
    }
}

impl Stored for BootstrapFit {
    const KIND: &'static str = "bootstrap";

    fn check(&self) -> Result<()> {
        self.fit.check()?;
        let (size, kept) = (
            self.fit.free.len(),
            self.replicates().saturating_sub(self.failures.count()),
        );
        ensure!(
            size > 0
                && kept >= 10
                && kept.checked_mul(size * (size + 1)) == Some(self.refits.len()),
            InvalidInput,
            "the refits do not match the number of replicates"
        );
        Ok(())
    }
}
