//! The parametric bootstrap: repeat the experiment, censoring included, with the fit as the truth.

use crate::error::{check_probability, ensure};
use crate::model::Likelihood;
use crate::numeric::linalg::Vector;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::{normal_cdf, normal_quantile};
use crate::numeric::watch::Task;
use crate::numeric::{parallel, stats};
use crate::quantity::Target;
use crate::{Bounds, Failures, Fit, Quantity, Result, Stored, Warning, WarningKind, limits};
use serde::{Deserialize, Serialize};

/// The settings of a bootstrap.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bootstrap {
    pub(crate) replicates: usize,
    seed: u64,
    #[serde(skip)]
    threads: usize,
}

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
    pub(super) fn repeat(
        &self,
        fit: &Fit,
        job: &(dyn Fn(&Likelihood, &mut Vec<f64>) -> Result<()> + Sync),
    ) -> Result<(Vec<f64>, Failures)> {
        limits::check(
            "the number of bootstrap replicates",
            self.replicates,
            20,
            limits::BOOTSTRAP_REPLICATES,
        )?;
        let experiment = fit.model().experiment(&fit.free)?;
        let task = Task::begin("Bootstrap", self.replicates);
        let chunks = parallel::map_chunks(0..self.replicates, 50, self.threads, |replicates| {
            let (mut buffers, mut values, mut failures) =
                (Default::default(), Vec::new(), Failures::default());
            for replicate in replicates {
                let mut stream = Stream::new(self.seed, Purpose::Bootstrap, &[replicate as u64]);
                let data = experiment.run(&fit.model().structure, &mut stream, &mut buffers);
                data.and_then(|data| job(&data, &mut values))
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
            "nearly every bootstrap replicate failed ({failures}). Use a posterior with proper priors"
        );
        Ok((values, failures))
    }
}

/// A way to turn bootstrap replicates into an interval.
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
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BootstrapFit {
    fit: Fit,
    settings: Bootstrap,
    /// For each refit, its estimates and then its covariance root.
    refits: Vec<f64>,
    failures: Failures,
}

short_debug!(BootstrapFit);

impl Fit {
    /// Refits the model to simulated repeats of its experiment.
    pub fn bootstrap(&self, settings: &Bootstrap) -> Result<BootstrapFit> {
        ensure!(
            !self.free.is_empty(),
            NotApplicable,
            "every parameter is fixed: leave one free to bootstrap it"
        );
        let (refits, failures) = settings.repeat(self, &|data, out| {
            let solution = data.solve(Some(&self.free))?;
            out.extend(solution.free.iter().copied().chain(solution.flat_root()));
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
type Limit = Box<dyn Fn(f64) -> f64>;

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
    pub fn values_of(&self, quantity: &Quantity) -> Result<Vec<f64>> {
        let target = quantity.resolve(&self.fit.model().structure)?;
        let values = self.each(&|free, _| target.value(free));
        ensure!(
            values.iter().all(|x| !x.is_nan()),
            Numerical,
            "{quantity} has no value in some refits: ask for a less extreme one"
        );
        Ok(values)
    }

    /// The standard deviation of a quantity over the refits.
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
    pub fn interval(&self, method: BootstrapInterval, level: f64) -> Result<Bounds> {
        self.interval_of(&Quantity::reliability(), method, level)
    }

    /// The value that R exceeds with this confidence.
    pub fn lower_bound(&self, method: BootstrapInterval, level: f64) -> Result<f64> {
        self.lower_bound_of(&Quantity::reliability(), method, level)
    }

    /// A two-sided confidence interval for any quantity.
    pub fn interval_of(
        &self,
        quantity: &Quantity,
        method: BootstrapInterval,
        level: f64,
    ) -> Result<Bounds> {
        Ok(self.interval_and_bound(quantity, method, level)?.0)
    }

    /// The value that any quantity exceeds with this confidence.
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
        let target = quantity.resolve(&self.fit.model().structure)?;
        let (estimate, mut warnings) = (self.fit.estimate(quantity)?, self.warnings());
        let limit = match method {
            BootstrapInterval::Percentile => {
                let values = self.values_of(quantity)?;
                Box::new(move |p| stats::quantile(&values, p))
            }
            BootstrapInterval::Studentized => self.studentized(&target, &mut warnings)?,
            BootstrapInterval::Bca => self.corrected(&target)?,
        };
        if 0.5 * (1.0 - level) * (self.replicates() as f64) < 2.0 {
            let text = "Fewer than two replicates lie beyond each end of the interval. Ask for more replicates.";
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

    fn studentized(&self, target: &Target, warnings: &mut Vec<Warning>) -> Result<Limit> {
        let (estimate, error) = (
            self.fit.estimate(target.quantity)?,
            self.fit.standard_error_of(target.quantity)?,
        );
        let mut pivots = self.each(&|free, root| {
            let link = target.link(free);
            (target.scale.value(link) - estimate)
                / (target.link_error(free, root) * target.scale.slope(link))
        });
        let (total, quantity) = (pivots.len(), target.quantity);
        pivots.retain(|t| t.is_finite());
        ensure!(
            2 * pivots.len() > total,
            NotApplicable,
            "{quantity} has no standard error in most refits: use BootstrapInterval::Percentile"
        );
        if pivots.len() < total {
            let lost = total - pivots.len();
            let text = format!(
                "{quantity} has no standard error in {lost} of {total} refits, which the studentized interval leaves out."
            );
            warnings.push(Warning::new(WarningKind::Failures, text));
        }
        Ok(Box::new(move |p| {
            estimate - stats::quantile(&pivots, 1.0 - p) * error
        }))
    }

    fn corrected(&self, target: &Target) -> Result<Limit> {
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
            "the BCa correction for {} is not finite: use BootstrapInterval::Percentile",
            target.quantity
        );
        Ok(Box::new(move |p| {
            let z = bias + normal_quantile(p);
            stats::quantile(
                &values,
                normal_cdf(bias + z / (1.0 - acceleration * z).max(1e-9)),
            )
        }))
    }

    /// A sixth of the skewness of the score along the least favourable direction (Efron 1987).
    fn acceleration(&self, target: &Target) -> Result<f64> {
        let (free, error) = (&self.fit.free, self.fit.link_with_error(target)?.1);
        let add =
            |sum: Vector, column: &[f64]| sum.plus(target.slope(free, column) / error, column);
        let direction = self
            .fit
            .root
            .chunks(free.len())
            .fold(Vector::zeros(free.len()), add);
        let settings = Bootstrap {
            replicates: self.replicates().clamp(2000, 20_000),
            ..self.settings
        };
        let (scores, _) = settings.repeat(&self.fit, &|data, out| {
            out.push(data.structure.slope(free, &direction, |at| data.at(at)));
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
