//! Pass/fail tests and counts of failures, whose posteriors have formulas.

use crate::bayes::posterior::draws::Draws;
use crate::bayes::prior::single::{ANY, Prior, PriorKind};
use crate::data::Stored;
use crate::error::{Result, check_positive, check_probability, ensure, error, limits};
use crate::model::{Bounds, Quantity, Scale};
use crate::numeric::gamma::gamma_cdf;
use crate::numeric::random::{Purpose, Stream, UnitGamma};
use crate::numeric::special::{beta_cdf_at_logit, ln_beta, ln_gamma, ln_sum_exp, logit};
use crate::numeric::{Probability, roots};
use serde::{Deserialize, Serialize};

/// The most failures that a demonstration test may allow.
const MOST_ALLOWED: usize = 1_000_000;

/// Independent trials, each of which passes with the same probability R.
///
/// ```
/// use ssr_core::{PassFail, Prior};
/// let update = PassFail::new(18, 2).posterior(&Prior::beta(1.0, 1.0))?;
/// assert_eq!(update.posterior(), Prior::beta(19.0, 3.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PassFail {
    passes: usize,
    failures: usize,
}

/// Failures that come at a constant rate, counted over a total time at risk.
///
/// ```
/// use ssr_core::{Counts, Prior};
/// let update = Counts::new(3, 1500.0).posterior(&Prior::gamma(1.0, 500.0))?;
/// assert_eq!(update.mean(), 0.002);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    failures: usize,
    exposure: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Data {
    PassFail(PassFail),
    Counts(Counts),
}

impl PassFail {
    /// This many passes and this many failures.
    pub fn new(passes: usize, failures: usize) -> Self {
        Self { passes, failures }
    }

    /// The posterior of R, from a beta prior.
    ///
    /// # Errors
    /// If the prior is not of the conjugate kind, or the data are not valid.
    pub fn posterior(&self, prior: &Prior) -> Result<Update> {
        let prior = if *prior == Prior::uniform(0.0, 1.0) {
            Prior::beta(1.0, 1.0)
        } else {
            *prior
        };
        let update = Update {
            prior,
            data: Data::PassFail(*self),
        };
        update.check().map(|()| update)
    }
}

impl Counts {
    /// This many failures in this total time at risk.
    pub fn new(failures: usize, exposure: f64) -> Self {
        Self { failures, exposure }
    }

    /// The posterior of the rate, from a gamma or 1/θ prior.
    ///
    /// # Errors
    /// If the prior is not of the conjugate kind, or the data are not valid.
    pub fn posterior(&self, prior: &Prior) -> Result<Update> {
        let update = Update {
            prior: *prior,
            data: Data::Counts(*self),
        };
        update.check().map(|()| update)
    }
}

/// A prior, the data, and the posterior that they give. See [`PassFail`] and [`Counts`] for examples.
///
/// ```
/// # use ssr_core::*;
/// let update = PassFail::new(9, 0).posterior(&Prior::beta(1.0, 1.0))?; // Beta(10, 1)
/// assert!((update.mean() - 10.0 / 11.0).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
///
/// After one success under a flat prior, the posterior density is 2p.
///
/// ```
/// # use ssr_core::*;
/// let update = PassFail::new(1, 0).posterior(&Prior::beta(1.0, 1.0))?;
/// assert!((update.density(0.4) - 0.8).abs() < 1e-9);
/// assert!(update.scaled_likelihood(0.4) < update.scaled_likelihood(0.8));
/// assert!((update.quantile(0.25)? - 0.5).abs() < 1e-6);
/// assert!((update.hpd(0.75)?.lower - 0.5).abs() < 1e-4);
/// assert!((update.draws(10_000, 1)?.mean() - 2.0 / 3.0).abs() < 0.01);
/// assert!((update.log_marginal_likelihood()? - 0.5_f64.ln()).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Update {
    prior: Prior,
    data: Data,
}

impl Stored for Update {
    const KIND: &'static str = "update";

    fn check(&self) -> Result<()> {
        let prior = self.prior;
        prior.check(&ANY)?;
        match self.data {
            Data::PassFail(_) => ensure!(
                matches!(prior.0, PriorKind::Beta { .. }),
                NotApplicable,
                "a pass/fail test updates a beta prior, and this is {prior}: use Prior::beta, or \
                 a Grid for any other"
            ),
            Data::Counts(Counts { failures, exposure }) => {
                check_positive("the time at risk", exposure)?;
                let (shape, _) = prior.conjugate().ok_or_else(|| {
                    error!(
                        NotApplicable,
                        "a count updates a gamma prior, and this is {prior}: use Prior::gamma, or \
                         a Grid for any other"
                    )
                })?;
                ensure!(
                    shape > 0.0 || failures > 0,
                    ImproperPosterior,
                    "the posterior is improper: 1/θ needs at least one failure. Use a gamma prior"
                );
            }
        }
        Ok(())
    }
}

impl Update {
    fn is_of_probability(&self) -> bool {
        matches!(self.data, Data::PassFail(_))
    }

    /// The prior's two numbers.
    fn before(&self) -> [f64; 2] {
        match self.prior.0 {
            PriorKind::Beta { a, b } | PriorKind::Gamma { shape: a, rate: b } => [a, b],
            _ => [0.0; 2],
        }
    }

    /// What the data add to them.
    fn added(&self) -> [f64; 2] {
        match self.data {
            Data::PassFail(PassFail { passes, failures }) => [passes as f64, failures as f64],
            Data::Counts(Counts { failures, exposure }) => [failures as f64, exposure],
        }
    }

    fn after(&self) -> [f64; 2] {
        [0, 1].map(|i| self.before()[i] + self.added()[i])
    }

    /// R, or the failure rate.
    pub fn quantity(&self) -> Quantity {
        if self.is_of_probability() {
            Quantity::reliability()
        } else {
            Quantity::parameter("rate")
        }
    }

    /// The data, in words.
    pub fn data(&self) -> String {
        let counted = |count: usize, one: &str, many: &str| {
            format!("{count} {}", if count == 1 { one } else { many })
        };
        match self.data {
            Data::PassFail(test) => format!(
                "{} and {}",
                counted(test.passes, "pass", "passes"),
                counted(test.failures, "failure", "failures")
            ),
            Data::Counts(test) => format!(
                "{} in a time at risk of {}",
                counted(test.failures, "failure", "failures"),
                test.exposure
            ),
        }
    }

    /// The prior.
    pub fn prior(&self) -> Prior {
        self.prior
    }

    /// The posterior, in a form that can be the prior for the next data.
    pub fn posterior(&self) -> Prior {
        let [a, b] = self.after();
        if self.is_of_probability() {
            Prior::beta(a, b)
        } else {
            Prior::gamma(a, b)
        }
    }

    /// The posterior density.
    pub fn density(&self, value: f64) -> f64 {
        self.posterior()
            .density(&ANY)
            .map_or(0.0, |density| density(value))
    }

    /// The likelihood, scaled to have an area of one so that it can share a chart with the densities.
    pub fn scaled_likelihood(&self, value: f64) -> f64 {
        let [a, b] = self.added();
        let shaped = if self.is_of_probability() {
            Prior::beta(a + 1.0, b + 1.0)
        } else {
            Prior::gamma(a + 1.0, b)
        };
        shaped.density(&ANY).map_or(0.0, |density| density(value))
    }

    /// The posterior mean.
    pub fn mean(&self) -> f64 {
        let [a, b] = self.after();
        if self.is_of_probability() {
            a / (a + b)
        } else {
            a / b
        }
    }

    /// The posterior standard deviation.
    pub fn sd(&self) -> f64 {
        let [a, b] = self.after();
        if self.is_of_probability() {
            (a * b / (a + b + 1.0)).sqrt() / (a + b)
        } else {
            a.sqrt() / b
        }
    }

    /// The posterior p-quantile.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        self.posterior().quantile(p)
    }

    /// The posterior probability of a value above this one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let update = PassFail::new(9, 0).posterior(&Prior::beta(1.0, 1.0))?; // Beta(10, 1)
    /// assert!((update.probability_above(0.8) - (1.0 - 0.8_f64.powi(10))).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn probability_above(&self, value: f64) -> f64 {
        self.cdf(value).complement().value()
    }

    /// The posterior probability of a value below this one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let update = PassFail::new(9, 0).posterior(&Prior::beta(1.0, 1.0))?; // Beta(10, 1)
    /// assert!((update.probability_below(0.01) / 1e-20 - 1.0).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn probability_below(&self, value: f64) -> f64 {
        self.cdf(value).value()
    }

    fn cdf(&self, value: f64) -> Probability {
        let [a, b] = self.after();
        match self.is_of_probability() {
            _ if value <= 0.0 => Probability::new(0.0),
            true if value >= 1.0 => Probability::new(1.0),
            true => beta_cdf_at_logit(a, b, logit(value)),
            false => gamma_cdf(a, b * value),
        }
    }

    /// The value that is exceeded with this posterior probability.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let update = PassFail::new(9, 0).posterior(&Prior::beta(1.0, 1.0))?; // Beta(10, 1)
    /// assert!((update.lower_bound(0.95)? - 0.05_f64.powf(0.1)).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn lower_bound(&self, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        self.quantile(1.0 - level)
    }

    /// The credible interval that leaves equal probability on each side, and the mean.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn equal_tailed(&self, level: f64) -> Result<Bounds> {
        Bounds::equal_tailed(&self.quantity(), "equal-tailed", self.mean(), level, |p| {
            self.quantile(p)
        })
    }

    /// The shortest credible interval, and the mean.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn hpd(&self, level: f64) -> Result<Bounds> {
        check_probability("the level", level)?;
        let top = if self.is_of_probability() {
            1.0
        } else {
            f64::INFINITY
        };
        let from = |below: f64| {
            (
                self.quantile(below).unwrap_or(0.0),
                self.quantile(below + level).unwrap_or(top),
            )
        };
        let width = |(low, high): (f64, f64)| high - low;
        let inside = from(roots::peak(|below| -width(from(below)), 0.0, 1.0 - level));
        // A density that rises towards an end of its range has its shortest interval there.
        let at_ends = [
            (0.0, self.quantile(level)?),
            (self.quantile(1.0 - level)?, top),
        ];
        let best = at_ends
            .into_iter()
            .filter(|&ends| width(ends) <= width(inside) * (1.0 + 1e-9))
            .min_by(|&a, &b| width(a).total_cmp(&width(b)));
        Ok(Bounds::new(
            &self.quantity(),
            "HPD",
            self.mean(),
            best.unwrap_or(inside),
            level,
        ))
    }

    /// Independent draws from the posterior.
    ///
    /// # Errors
    /// If the number of draws is outside its limits.
    pub fn draws(&self, count: usize, seed: u64) -> Result<Draws> {
        limits::check("the number of draws", count, 10, limits::DRAWS)?;
        let mut stream = Stream::new(seed, Purpose::ByHand, &[]);
        let [a, b] = self.after();
        let [first, second] = [a, b].map(UnitGamma::new);
        let draw = |_| {
            let gamma = first.draw(&mut stream);
            gamma
                / if self.is_of_probability() {
                    gamma + second.draw(&mut stream)
                } else {
                    b
                }
        };
        let scale = if self.is_of_probability() {
            Scale::Logit
        } else {
            Scale::Log
        };
        Ok(Draws::new(
            &self.quantity(),
            scale,
            count,
            (0..count).map(draw).collect(),
        ))
    }

    /// The log of the chance that the prior gave to these data, without combinatorial constants.
    ///
    /// # Errors
    /// If the prior is improper.
    pub fn log_marginal_likelihood(&self) -> Result<f64> {
        ensure!(
            self.prior != Prior::reciprocal(),
            NotApplicable,
            "the marginal likelihood needs a proper prior: use Prior::gamma"
        );
        Ok(self.prior.log_constant(&ANY) - self.posterior().log_constant(&ANY))
    }

    /// The chance, as things now stand, of passing a demonstration test that allows this many failures.
    /// `size` is its number of trials, or for a rate its time at risk.
    ///
    /// ```
    /// use ssr_core::{PassFail, Prior};
    /// let untested = PassFail::new(0, 0).posterior(&Prior::beta(1.0, 1.0))?;
    /// // Under a flat prior, each number of failures from 0 to 9 is equally likely.
    /// assert!((untested.assurance(9, 1)? - 0.2).abs() < 1e-12);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the size of the next test is not valid.
    pub fn assurance(&self, size: impl Into<f64>, allowed_failures: usize) -> Result<f64> {
        self.chance_of_passing(size.into(), allowed_failures)
    }

    fn chance_of_passing(&self, size: f64, allowed: usize) -> Result<f64> {
        check_positive("the size of the test", size)?;
        limits::check("the number of failures allowed", allowed, 0, MOST_ALLOWED)?;
        let [a, b] = self.after();
        if !self.is_of_probability() {
            // The count is negative binomial, whose cdf is a beta's.
            return Ok(beta_cdf_at_logit(a, allowed as f64 + 1.0, (b / size).ln()).value());
        }
        ensure!(
            size.fract() == 0.0,
            InvalidInput,
            "the test has {size} trials: give a whole number"
        );
        let ln_chance = |failures: f64| {
            let ways =
                ln_gamma(size + 1.0) - ln_gamma(failures + 1.0) - ln_gamma(size - failures + 1.0);
            ways + ln_beta(a + size - failures, b + failures) - ln_beta(a, b)
        };
        let logs: Vec<f64> = (0..=allowed.min(size as usize))
            .map(|failures| ln_chance(failures as f64))
            .collect();
        Ok(ln_sum_exp(&logs).exp().min(1.0))
    }
}
