//! The next unit's strength or life, with the uncertainty about the parameters averaged in.

use crate::numeric::special::normal_quantile;

use super::draws::Draws;
use super::sampled::Posterior;
use crate::data::Stored;
use crate::error::{Result, Warning, check_positive, check_probability, ensure, error};
use crate::family::{AnyFamily, Distribution, Member};
use crate::interference::{Accuracy, Pair};
use crate::model::{Bounds, Law, Quantity, Scale};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::{Probability, parallel, roots, stats};
use serde::{Deserialize, Serialize};

/// A posterior predictive distribution: the mixture of one distribution for each posterior draw.
///
/// ```
/// use ssr_core::{Exponential, Mcmc, OneSample, Priors, sample};
/// let posterior = OneSample::new(Exponential, &sample![1, 2, 6]?).posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?;
/// let next = posterior.predict()?;
/// assert!((next.survival(10.0) - 0.5_f64.powi(4)).abs() < 0.003);
/// assert!(next.interval(0.9)?.contains(3.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Here the next life has the survival function (1 + x/10)⁻⁴.
///
/// ```
/// # use ssr_core::*;
/// let next = OneSample::new(Exponential, &sample![1, 2, 6]?).posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new())?.predict()?;
/// assert!((next.probability_above(10.0) - 0.0625).abs() < 0.005);
/// assert!((next.probability_below(10.0) - 0.9375).abs() < 0.005);
/// assert!((next.density(10.0) - 0.0125).abs() < 0.001);
/// assert!((next.draws(1)?.median() - 1.892).abs() < 0.1);
/// assert!(next.life(0.1)?.median() < 1.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    subject: String,
    measure: Option<String>,
    unit: Option<String>,
    family: AnyFamily,
    /// The family's parameters, one draw after another.
    thetas: Vec<f64>,
    /// The draws in each chain.
    length: usize,
    warnings: Vec<Warning>,
}

short_debug!(Prediction, Forecast);

impl Posterior {
    /// The distribution of the next unit; of a stress-strength model, of the next strength.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = OneSample::new(Exponential, &sample![2, 4]?);
    /// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
    /// assert!((posterior.predict()?.survival(10.0) - 0.125).abs() < 0.01);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model describes no lives or strengths.
    pub fn predict(&self) -> Result<Prediction> {
        let subject = if self.model().has_reliability() {
            "the next strength"
        } else {
            "the next unit"
        };
        self.predict_by(&*self.model().structure().law, 0, subject, Vec::new())
    }

    /// The distribution of the next stress.
    ///
    /// # Errors
    /// If the model has no stress.
    pub fn predict_stress(&self) -> Result<Prediction> {
        let law = &*self.model().structure().law;
        ensure!(
            law.margins().len() != 1,
            NotApplicable,
            "this model has no stress: use predict()"
        );
        self.predict_by(law, 1, "the next stress", Vec::new())
    }

    /// The prediction of one of a law's variables.
    pub(crate) fn predict_by(
        &self,
        law: &dyn Law,
        side: usize,
        subject: &str,
        mut warnings: Vec<Warning>,
    ) -> Result<Prediction> {
        let margin = law.margins().get(side).ok_or_else(|| {
            error!(
                NotApplicable,
                "this model describes no lives or strengths to predict: ask draws_of for a \
                 quantity, or see predictive_check"
            )
        })?;
        let thetas = (0..self.count())
            .flat_map(|draw| margin.theta(self.row(draw)))
            .collect();
        warnings.extend(self.warnings());
        Ok(Prediction::new(
            subject,
            &margin.family,
            thetas,
            self.settings.draws,
            &self.model().samples()[0],
            warnings,
        ))
    }
}

impl Prediction {
    pub(crate) fn new(
        subject: &str,
        family: &AnyFamily,
        thetas: Vec<f64>,
        length: usize,
        like: &crate::data::Sample,
        warnings: Vec<Warning>,
    ) -> Self {
        let [measure, unit] = [like.measure(), like.unit()].map(|label| label.map(String::from));
        Self {
            subject: subject.into(),
            measure,
            unit,
            family: family.clone(),
            thetas,
            length,
            warnings,
        }
    }

    fn members(&self) -> impl ExactSizeIterator<Item = Member<'_>> + Clone {
        self.thetas
            .chunks_exact(self.family.parameters().len())
            .map(|theta| Member {
                family: &self.family,
                theta,
            })
    }

    /// The mean over the draws of e^log(member, x, ln c), where the next value is c times the member's.
    ///
    /// c is 1, but for a new batch. There each draw takes one normal score for the batch's effect, from a
    /// sequence that fills their range evenly. That is far quicker than an integral for every draw.
    fn average(&self, x: f64, log: impl Fn(Member, f64, f64) -> f64) -> f64 {
        const GOLDEN_SECTION: f64 = 0.618_033_988_749_894_9;
        let total: f64 = match self.family.without_random_scale() {
            None => self.members().map(|member| log(member, x, 0.0).exp()).sum(),
            Some(family) => {
                let in_one_batch = |(draw, member): (usize, Member)| {
                    let (theta, spread) = member.theta.split_at(family.parameters().len());
                    let effect =
                        spread[0] * normal_quantile((GOLDEN_SECTION * (draw + 1) as f64).fract());
                    log(Member { family, theta }, x * (-effect).exp(), effect).exp()
                };
                self.members().enumerate().map(in_one_batch).sum()
            }
        };
        total / self.members().len() as f64
    }

    /// What is predicted, such as "the next strength".
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// What the values measure and their unit, where known.
    pub fn labels(&self) -> (Option<&str>, Option<&str>) {
        (self.measure.as_deref(), self.unit.as_deref())
    }

    /// Reasons to read it with care.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The density.
    pub fn density(&self, x: f64) -> f64 {
        self.average(x, |member, x, ln_factor| member.log_density(x) - ln_factor)
    }

    /// The chance that the next value is at or below x.
    pub fn cdf(&self, x: f64) -> f64 {
        self.average(x, |member, x, _| member.log_cdf(x))
    }

    /// The chance that it is above x.
    pub fn survival(&self, x: f64) -> f64 {
        self.average(x, |member, x, _| member.log_survival(x))
    }

    /// The same as [`Prediction::cdf`], under the name that every posterior has for it.
    pub fn probability_below(&self, x: f64) -> f64 {
        self.cdf(x)
    }

    /// The same as [`Prediction::survival`].
    pub fn probability_above(&self, x: f64) -> f64 {
        self.survival(x)
    }

    fn scale(&self) -> Scale {
        if self.family.get().allows_negative() {
            Scale::Plain
        } else {
            Scale::Log
        }
    }

    /// The p-quantile.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p)?;
        let scale = self.scale();
        let mut of_members: Vec<f64> = self
            .members()
            .take(101)
            .map(|member| scale.link(member.quantile(Probability::new(p))))
            .collect();
        // Where only a fraction of the units can fail, the quantiles above that fraction are infinite.
        let some_never_fail = of_members.contains(&f64::INFINITY);
        if some_never_fail {
            of_members.retain(|link| link.is_finite());
            if of_members.is_empty() || self.survival(f64::MAX) >= 1.0 - p {
                return Ok(f64::INFINITY);
            }
        }
        let [low, middle, high] =
            [0.25, 0.5, 0.75].map(|share| stats::quantile(&of_members, share));
        if low == high && !some_never_fail {
            return Ok(scale.value(middle));
        }
        let step = if low == high { 1.0 } else { high - low };
        let gap = |link: f64| {
            if p < 0.5 {
                self.cdf(scale.value(link)) / p - 1.0
            } else {
                1.0 - self.survival(scale.value(link)) / (1.0 - p)
            }
        };
        let root = roots::increasing(gap, middle, step, 1e-9 * step);
        root.map(|link| scale.value(link)).ok_or_else(|| {
            error!(
                Numerical,
                "the {p} quantile of {} is beyond floating point: tighten the priors", self.subject
            )
        })
    }

    /// The equal-tailed interval that holds the next value with this probability, and its median.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn interval(&self, level: f64) -> Result<Bounds> {
        let quantity = Quantity::parameter(&self.subject);
        let bounds = Bounds::equal_tailed(
            &quantity,
            "posterior predictive",
            self.quantile(0.5)?,
            level,
            |p| self.quantile(p),
        )?;
        Ok(Bounds {
            warnings: self.warnings.clone(),
            ..bounds
        })
    }

    /// One random value from each draw's distribution.
    ///
    /// # Errors
    /// If a value overflows.
    pub fn draws(&self, seed: u64) -> Result<Draws> {
        let mut stream = Stream::new(seed, Purpose::Predictive, &[u64::MAX]);
        let values = self
            .members()
            .map(|member| member.quantile(Probability::from_ln_complement(-stream.exponential())));
        Draws::named(&self.subject, self.length, values.collect())
    }

    /// The posterior of the distribution's own p-quantile, such as its B10 life for p = 0.1.
    ///
    /// # Errors
    /// If the share is not between 0 and 1.
    pub fn life(&self, failed_share: f64) -> Result<Draws> {
        check_probability("the failed share", failed_share)?;
        let values = self
            .members()
            .map(|member| member.quantile(Probability::new(failed_share)))
            .collect();
        Ok(Draws::new(
            &Quantity::life(failed_share),
            self.scale(),
            self.length,
            values,
        ))
    }

    /// The posterior of R, when this is the strength and the stress is known.
    ///
    /// # Errors
    /// If some draw is too extreme to give an R.
    pub fn reliability_under(&self, stress: &Distribution) -> Result<Draws> {
        self.reliability(&vec![stress.member(); self.members().len()])
    }

    /// The posterior of R, when the stress is another prediction from the same posterior or an independent one.
    ///
    /// # Errors
    /// If the two differ in their number of draws, or some draw is too extreme to give an R.
    pub fn reliability_against(&self, stress: &Self) -> Result<Draws> {
        ensure!(
            self.members().len() == stress.members().len(),
            InvalidInput,
            "the two predictions differ in their number of draws: sample both with the same \
             settings"
        );
        self.reliability(&stress.members().collect::<Vec<_>>())
    }

    fn reliability(&self, stresses: &[Member]) -> Result<Draws> {
        let strengths: Vec<Member> = self.members().collect();
        let of = |draw: usize| {
            Pair {
                strength: strengths[draw],
                stress: stresses[draw],
            }
            .reliability(Accuracy::DRAW)
            .value()
        };
        let values = parallel::map_chunks(0..strengths.len(), 500, 0, |draws| {
            draws.map(of).collect::<Vec<_>>()
        })
        .concat();
        ensure!(
            values.iter().all(|r| !r.is_nan()),
            Numerical,
            "R has no value in some draws, whose parameters are too extreme: tighten the priors"
        );
        Ok(Draws::new(
            &Quantity::reliability(),
            Scale::Logit,
            self.length,
            values,
        ))
    }

    /// How many units in service will fail within `horizon` from now. Each row of `fleet` is an age,
    /// and the number of units that have survived to it.
    ///
    /// ```
    /// use ssr_core::{Mcmc, OneSample, Priors, Weibull, sample};
    /// let next = OneSample::new(Weibull, &sample![3, 5, 6, 9]?).posterior(&Priors::new(), &Mcmc::new())?.predict()?;
    /// let forecast = next.failures_among(&[(0.0, 100)], 4.0, 1)?;
    /// assert!((forecast.expected - 100.0 * next.cdf(4.0)).abs() < 1e-9);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the horizon is not above zero, an age is negative, or there are no units.
    pub fn failures_among(
        &self,
        fleet: &[(f64, usize)],
        horizon: f64,
        seed: u64,
    ) -> Result<Forecast> {
        /// How many fleets are simulated from each draw.
        const REPEATS: usize = 4;
        check_positive("the horizon", horizon)?;
        let units = fleet
            .iter()
            .try_fold(0_usize, |sum, (_, count)| sum.checked_add(*count))
            .unwrap_or(0);
        ensure!(
            units > 0 && fleet.iter().all(|(age, _)| age.is_finite() && *age >= 0.0),
            InvalidInput,
            "the fleet has no units, or an age that is negative or not finite: give rows of (age, \
             units)"
        );
        let mut stream = Stream::new(seed, Purpose::Predictive, &[u64::MAX - 1]);
        let mut expected = 0.0;
        let mut counts = Vec::new();
        for member in self.members() {
            crate::numeric::watch::checkpoint();
            let mut totals = [0; REPEATS];
            for &(age, count) in fleet {
                let log = member.log_survival(age + horizon) - member.log_survival(age);
                // A draw under which no unit could have reached this age says that all fail at once.
                let chance = if log.is_nan() {
                    1.0
                } else {
                    -log.min(0.0).exp_m1()
                };
                expected += chance * count as f64 / self.members().len() as f64;
                totals
                    .iter_mut()
                    .for_each(|total| *total += stream.binomial(count, chance));
            }
            counts.extend(totals);
        }
        counts.sort_unstable();
        let share = |same: &[usize]| (same[0], same.len() as f64 / counts.len() as f64);
        let probabilities = counts.chunk_by(|a, b| a == b).map(share).collect();
        Ok(Forecast {
            units,
            horizon,
            expected,
            probabilities,
            warnings: self.warnings.clone(),
        })
    }
}

impl Stored for Prediction {
    const KIND: &'static str = "prediction";

    fn check(&self) -> Result<()> {
        let parameters = self.family.parameters();
        let chain = self.length.saturating_mul(parameters.len());
        ensure!(
            self.length >= 10 && !self.thetas.is_empty() && self.thetas.len().is_multiple_of(chain),
            InvalidInput,
            "the draws do not fill their chains"
        );
        self.thetas
            .iter()
            .zip(parameters.iter().cycle())
            .try_for_each(|(&value, parameter)| parameter.check(value))
    }
}

/// The number of failures to come. See [`Prediction::failures_among`].
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![2, 4]?);
/// let posterior = model.posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?; // Gamma(3, 10)
/// let forecast = posterior.predict()?.failures_among(&[(0.0, 80)], 10.0, 1)?;
/// assert!((forecast.expected - 70.0).abs() < 1.0);
/// # Ok::<(), Error>(())
/// ```
///
/// It gives the chance of any number of failures.
///
/// ```
/// # use ssr_core::*;
/// let posterior = OneSample::new(Exponential, &sample![2, 4]?).posterior(&Priors::gamma(1.0, 4.0), &Mcmc::new())?;
/// let forecast = posterior.predict()?.failures_among(&[(0.0, 80)], 10.0, 1)?;
/// assert!(forecast.probability_above(60) > forecast.probability_below(60));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The units in service.
    pub units: usize,
    /// How far ahead it looks.
    pub horizon: f64,
    /// The mean number of failures.
    pub expected: f64,
    /// Each number of failures that was simulated, in increasing order, with its probability.
    pub probabilities: Vec<(usize, f64)>,
    /// Reasons to read it with care.
    pub warnings: Vec<Warning>,
}

impl Forecast {
    /// The least number that is not exceeded with probability p: the spares to stock.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<usize> {
        check_probability("the probability", p)?;
        let mut below = 0.0;
        let reached = self.probabilities.iter().find(|(_, chance)| {
            below += chance;
            below >= p - 1e-12
        });
        Ok(reached.map_or(self.units, |(count, _)| *count))
    }

    /// The chance of more than this many failures.
    pub fn probability_above(&self, failures: usize) -> f64 {
        self.probabilities
            .iter()
            .filter(|(count, _)| *count > failures)
            .fold(0.0, |sum, (_, chance)| sum + chance)
    }

    /// The chance of fewer than this many failures. Exactly this many is neither above nor below.
    pub fn probability_below(&self, failures: usize) -> f64 {
        self.probabilities
            .iter()
            .filter(|(count, _)| *count < failures)
            .fold(0.0, |sum, (_, chance)| sum + chance)
    }
}

impl Stored for Forecast {
    const KIND: &'static str = "forecast";

    fn check(&self) -> Result<()> {
        let total: f64 = self.probabilities.iter().map(|(_, chance)| chance).sum();
        ensure!(
            (total - 1.0).abs() < 1e-6,
            InvalidInput,
            "the probabilities do not add up to one"
        );
        Ok(())
    }
}
